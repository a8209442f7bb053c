//! Matchings on a network: from its columns to the matching crate's problem, and back.

use std::borrow::Cow;
use std::time::Instant;

use partcover_graph::{Cancel, Decimal, EdgeId, Network, Rounding, Stop, Unit};
use partcover_matching as matching;

use crate::answer::work_counts;
use crate::certificate::Proof;
use crate::column::Column;
use crate::text::{counted, rounding_note, some_names};
use crate::{Answer, Certificate, Error, MatchingRules, Problem, Status};

pub(crate) const ALGORITHM: &str = "blossom";

/// Every whole number of this many digits fits an `i64`.
const WEIGHT_DIGITS: i16 = 18;

/// A matching problem on a network, with defaults filled in.
pub(crate) struct Matchable<'a> {
    network: &'a Network,
    rules: MatchingRules,
    pub(crate) weights: Column<'a>,
    /// `None` means 1 everywhere.
    max_degrees: Option<Cow<'a, [u64]>>,
}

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

    pub(crate) fn solve(&self, cancel: &Cancel, started: Instant) -> Result<Answer, Error> {
        let unit = self.finest_unit();
        let is_cancelled = || cancel.is_cancelled();
        let mut options = matching::Options::default();
        options.cancel = Some(&is_cancelled);
        let found = matching::solve(&self.problem(&self.edges_in(unit)), &options)
            .map_err(|error| self.explain(error))?;

        let edges: Vec<_> =
            found.edges.iter().map(|chosen| (EdgeId::new(chosen.edge), chosen.count)).collect();
        let (objective, bound) = (self.weight_of(&edges), Decimal::from_units(found.bound, unit));
        let status = Status::of_feasible(&objective, &bound);
        let mut notes =
            Vec::from_iter(self.weights.is_rounded_by(unit).then(|| rounding_note("weights", unit)));
        if self.rules.minimize && edges.is_empty() && self.weights.len() > 0 && !self.rules.max_cardinality {
            notes.push(
                "The answer is empty because nothing forces an edge and no edge lowers the weight. Ask for a \
                 perfect or a maximum-cardinality matching, or give vertices a min_degree."
                    .into(),
            );
        }
        Ok(Answer {
            problem: Problem::Matching(self.rules),
            algorithm: ALGORITHM,
            status,
            stop: status.settle(if found.cancelled { Stop::Cancelled } else { Stop::Optimal }),
            objective,
            certified_bound: bound.clone(),
            bound,
            vertices: Vec::new(),
            edges,
            groups: Vec::new(),
            within_cost_promise: None,
            notes,
            work: work_counts(&found.work),
            certificate: Certificate(Proof::Matching(unit, found.certificate)),
            solve_time: started.elapsed(),
        })
    }

    pub(crate) fn weight_of(&self, edges: &[(EdgeId, u64)]) -> Decimal {
        let once =
            self.weights.sum(edges.iter().filter(|&&(_, count)| count == 1).map(|(edge, _)| edge.index()));
        let repeated = edges.iter().filter(|&&(_, count)| count != 1);
        repeated.fold(once, |sum, &(edge, count)| &sum + &(&self.weights.get(edge.index()) * &count.into()))
    }

    /// The finest unit in which every weight fits an `i64`.
    fn finest_unit(&self) -> Unit {
        let exact = self.weights.exact_unit();
        let too_long = |&(count, unit): &(i128, Unit)| {
            count != 0 && (unit != exact || count.unsigned_abs() >= i64::MAX as u128)
        };
        let needed = |(count, unit): (i128, Unit)| {
            Unit(unit.0 + count.unsigned_abs().ilog10() as i16 + 1 - WEIGHT_DIGITS)
        };
        (0..self.weights.len())
            .map(|edge| self.weights.parts(edge))
            .filter(too_long)
            .map(needed)
            .fold(exact, Unit::max)
    }

    /// Weights are rounded in the matching's favour, so that a bound on them holds for the exact ones.
    fn edges_in(&self, unit: Unit) -> Vec<matching::Edge> {
        let weights =
            self.weights.units(unit, if self.rules.minimize { Rounding::Down } else { Rounding::Up });
        let edge = |(&[u, v], weight): (&[partcover_graph::VertexId; 2], i64)| {
            matching::Edge::new(u.get(), v.get(), weight)
        };
        self.network.graph.all_ends().iter().zip(weights).map(edge).collect()
    }

    fn problem<'p>(&'p self, edges: &'p [matching::Edge]) -> matching::Problem<'p> {
        let MatchingRules { perfect, max_cardinality, minimize, .. } = self.rules;
        let mut problem = matching::Problem::new(self.network.graph.vertex_count(), edges);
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
