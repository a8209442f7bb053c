//! Matchings on a network: from its columns to the matching crate's problem, and back.

use std::borrow::Cow;
use std::panic::RefUnwindSafe;
use std::time::Instant;

use partcover_graph::{Decimal, EdgeId, InfiniteWeights, Network, Stop, Unit};
use partcover_matching as matching;

use crate::answer::work_counts;
use crate::certificate::Proof;
use crate::column::Column;
use crate::text::{counted, edge_name, some_names};
use crate::{Answer, Certificate, Error, MatchingRules, Problem, Status, Task};

/// A matching problem on a network, with defaults filled in.
pub(crate) struct Matchable<'a> {
    network: &'a Network,
    rules: MatchingRules,
    pub(crate) weights: Column<'a>,
    /// `None` means 1 everywhere.
    max_degrees: Option<Cow<'a, [u64]>>,
}

/// An answer of the matching crate, whatever the kind of its weights.
struct Found {
    edges: Vec<matching::Chosen>,
    /// How much better the optimum can be.
    gap: Decimal,
    proof: Proof,
    work: matching::Work,
}

/// What [`matching::Problem::from_fn`] takes.
trait Edges<W>: Fn(u32) -> matching::Edge<W> + Sync + RefUnwindSafe {}

impl<W, F: Fn(u32) -> matching::Edge<W> + Sync + RefUnwindSafe> Edges<W> for F {}

impl<'a> Matchable<'a> {
    pub(crate) fn new(network: &'a Network, rules: MatchingRules) -> Result<Self, Error> {
        Problem::Matching(rules).description().check(network)?;
        let for_all = rules.b.map(|b| Cow::Owned(vec![b; network.graph.vertex_count()]));
        let max_degrees = for_all.or(network.vertices.b.as_deref().map(Cow::Borrowed));
        Ok(Self {
            network,
            rules,
            weights: Column::new(network.graph.edge_count(), &network.edges.weight),
            max_degrees,
        })
    }

    pub(crate) fn solve(&self, task: &Task, started: Instant) -> Result<Answer, Error> {
        let time_limit = if let Task::TimedMatching(_, limits) = task { limits.time } else { None };
        let is_cancelled =
            || task.cancel().is_cancelled() || time_limit.is_some_and(|limit| started.elapsed() >= limit);
        let mut options = matching::Options::default();
        options.cancel = Some(&is_cancelled);
        let found = self.find(&options).map_err(|error| self.explain(error))?;

        let edges: Vec<_> =
            found.edges.iter().map(|chosen| (EdgeId::new(chosen.edge), chosen.count)).collect();
        let objective = self.weight_of(&edges);
        let bound = if self.rules.minimize { &objective - &found.gap } else { &objective + &found.gap };
        let stop = if task.cancel().is_cancelled() { Stop::Cancelled } else { Stop::TimeLimit };
        let status = Status::of_feasible(&objective, &bound);
        let mut notes = Vec::new();
        if self.rules.minimize && edges.is_empty() && self.weights.len() > 0 && !self.rules.max_cardinality {
            notes.push(
                "The answer is empty because nothing forces an edge and no edge lowers the weight. Ask for a \
                 perfect or a maximum-cardinality matching, or give vertices a min_degree."
                    .into(),
            );
        }
        Ok(Answer {
            problem: Problem::Matching(self.rules),
            algorithm: task.algorithm_name(),
            status,
            stop: status.settle(stop),
            objective,
            certified_bound: bound.clone(),
            bound,
            vertices: Vec::new(),
            edges,
            groups: Vec::new(),
            spending: None,
            alternatives: Vec::new(),
            within_cost_promise: None,
            notes,
            work: work_counts(&found.work),
            certificate: Certificate(found.proof),
            solve_time: started.elapsed(),
        })
    }

    /// The proof that no matching meets the degree bounds, if none does.
    pub(crate) fn barrier(&self, task: &Task) -> Result<Option<matching::Barrier>, Error> {
        let is_cancelled = || task.cancel().is_cancelled();
        let mut options = matching::Options::default();
        options.cancel = Some(&is_cancelled);
        matching::find_barrier(&self.problem(&self.edges(|_| 0)), &options)
            .map_err(|error| self.explain(error))
    }

    pub(crate) fn weight_of(&self, edges: &[(EdgeId, u64)]) -> Decimal {
        let once =
            self.weights.sum(edges.iter().filter(|&&(_, count)| count == 1).map(|(edge, _)| edge.index()));
        let repeated = edges.iter().filter(|&&(_, count)| count != 1);
        repeated.fold(once, |sum, &(edge, count)| &sum + &(&self.weights.get(edge.index()) * &count.into()))
    }

    /// Reads the network's columns in place. Weights of any length are solved as they are written.
    fn find(&self, options: &matching::Options<'_>) -> Result<Found, matching::Error> {
        let counts = match self.weights.given() {
            None => return self.find_whole(&self.edges(|_| 1), options),
            Some(amounts) => amounts.counts(),
        };
        if let Some(counts) = counts {
            return self.find_whole(&self.edges(move |edge| counts[edge]), options);
        }
        let decimal = |(digits, Unit(exponent))| matching::Decimal::new(digits, exponent);
        let edges = self.edges(|edge| decimal(self.weights.parts(edge)));
        let found = matching::solve_decimal(&self.problem(&edges), options)?;
        let gap = Decimal::from_units(found.error.digits, Unit(found.error.exponent));
        Ok(Found { edges: found.edges, gap, proof: Proof::WideMatching(found.certificate), work: found.work })
    }

    fn find_whole(
        &self,
        edges: &impl Edges<i64>,
        options: &matching::Options<'_>,
    ) -> Result<Found, matching::Error> {
        let (found, unit) = (matching::solve(&self.problem(edges), options)?, self.weights.exact_unit());
        let gap = Decimal::from_units((found.bound - found.weight).abs(), unit);
        Ok(Found {
            edges: found.edges,
            gap,
            proof: Proof::Matching(unit, found.certificate),
            work: found.work,
        })
    }

    fn edges<W>(&self, weight: impl Fn(usize) -> W + Sync + RefUnwindSafe) -> impl Edges<W> {
        let ends = self.network.graph.all_ends();
        move |id: u32| {
            let [u, v] = ends[id as usize];
            matching::Edge::new(u.get(), v.get(), weight(id as usize))
        }
    }

    fn problem<'p, W>(&'p self, edges: &'p impl Edges<W>) -> matching::Problem<'p, W> {
        let MatchingRules { perfect, max_cardinality, minimize, .. } = self.rules;
        let graph = &self.network.graph;
        let mut problem = matching::Problem::from_fn(graph.vertex_count(), graph.edge_count(), edges);
        if let Some(max_degrees) = &self.max_degrees {
            problem = problem.max_degrees(max_degrees);
        }
        if let Some(min_degrees) = &self.network.vertices.min_degree {
            problem = problem.min_degrees(min_degrees);
        }
        if let Some(capacities) = &self.network.edges.capacity {
            problem = problem.capacities(capacities);
        }
        problem.perfect(perfect).max_cardinality(max_cardinality).minimize(minimize)
    }

    fn explain(&self, error: matching::Error) -> Error {
        let name = |vertex: u32| self.network.names.get(vertex as usize);
        match error {
            matching::Error::Cancelled => Error::Stopped,
            matching::Error::DegreeBounds { vertex, min, max } => Error::Infeasible {
                reason: format!("vertex {:?} needs a degree of {min}, but its b is {max}", name(vertex)),
            },
            matching::Error::Infeasible { vertices } => {
                let asked: u128 =
                    vertices.iter().map(|&vertex| u128::from(self.min_degree(vertex as usize))).sum();
                let need = counted(vertices.len(), "vertex needs", "vertices need");
                let names = some_names(vertices.iter().map(|&vertex| name(vertex)));
                Error::Infeasible {
                    reason: format!(
                        "{need} a total degree of {asked}, and every matching gives less: {names}"
                    ),
                }
            }
            other => Error::Matching(other),
        }
    }

    pub(crate) fn max_degree(&self, vertex: usize) -> u64 {
        self.max_degrees.as_ref().map_or(1, |degrees| degrees[vertex])
    }

    pub(crate) fn min_degree(&self, vertex: usize) -> u64 {
        let given = self.network.vertices.min_degree.as_ref().map_or(0, |degrees| degrees[vertex]);
        if self.rules.perfect { given.max(self.max_degree(vertex)) } else { given }
    }
}

impl MatchingRules {
    /// Takes what [`EdgeData::forbid_infinite_weights`](partcover_graph::EdgeData::forbid_infinite_weights)
    /// has returned. Only the infinity that no matching would want stands for a missing edge.
    ///
    /// # Errors
    /// [`Error::WrongInfinity`] for an edge with the other one.
    pub fn check_infinite_weights(self, network: &Network, firsts: InfiniteWeights) -> Result<(), Error> {
        match if self.minimize { firsts.negative } else { firsts.positive } {
            Some(edge) => {
                Err(Error::WrongInfinity { of: edge_name(network, edge.index()), minimize: self.minimize })
            }
            None => Ok(()),
        }
    }
}
