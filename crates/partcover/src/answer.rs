//! What a solver returns, in the caller's own units.

use std::collections::BTreeMap;
use std::time::Duration;

use partcover_graph::{Decimal, EdgeId, Stop, VertexId};
use serde::{Deserialize, Serialize};

use crate::{Budget, Certificate, Problem};

/// A solution, how far from the best it can be, and the proof.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Answer {
    /// What it answers.
    pub problem: Problem,
    /// The name of the algorithm.
    pub algorithm: &'static str,
    /// What is proven about it.
    pub status: Status,
    /// Why the solver returned.
    pub stop: Stop,
    /// The exact cost or weight; under a budget, the profit or the worst share.
    pub objective: Decimal,
    /// No solution is better than this.
    pub bound: Decimal,
    /// What `certificate` proves by itself. A search can prove a tighter `bound`.
    pub certified_bound: Decimal,
    /// The chosen vertices of a vertex cover, or sites of a set cover, in order.
    pub vertices: Vec<VertexId>,
    /// The chosen edges of the other problems, in order, each with how often it is used.
    pub edges: Vec<(EdgeId, u64)>,
    /// How each group of a cover fares.
    pub groups: Vec<GroupResult>,
    /// The budget, if there was one, and what is spent of it.
    pub spending: Option<Spending>,
    /// Empty unless they were asked for. Then the first is this answer, and the others follow from best to worst.
    pub alternatives: Vec<Alternative>,
    /// For the bi-criteria algorithm: whether the cost stayed within the LP bound divided by epsilon.
    pub within_cost_promise: Option<bool>,
    /// What a person should know about it, such as any rounding.
    pub notes: Vec<String>,
    /// Counts of the solver's steps. Their names may change between releases.
    pub work: BTreeMap<String, u64>,
    /// The proof of `certified_bound`.
    pub certificate: Certificate,
    /// The time from the network to this answer.
    pub solve_time: Duration,
}

/// What an answer makes of a budget.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spending {
    /// What was allowed.
    pub budget: Budget,
    /// The exact cost.
    pub cost: Decimal,
}

/// One of several solutions that are nearly as good as the best. Its fields are as in [`Answer`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Alternative {
    /// The exact objective.
    pub objective: Decimal,
    /// The exact cost, which is the objective unless there is a budget.
    pub cost: Decimal,
    /// The chosen vertices or sites.
    pub vertices: Vec<VertexId>,
    /// The chosen edges.
    pub edges: Vec<(EdgeId, u64)>,
}

/// What is proven about an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// No solution is better.
    Optimal,
    /// It meets every constraint, and is within its gap of the best.
    Feasible,
    /// It misses some quota, as the bi-criteria algorithm may.
    Relaxed,
}

/// How one group fares.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GroupResult {
    /// Its name.
    pub name: String,
    /// The profit it needs.
    pub quota: Decimal,
    /// The profit it gets.
    pub covered: Decimal,
    /// The profit of all its items.
    pub total: Decimal,
    /// About what one more unit of its quota would cost: its multiplier in the relaxation. 0 under a
    /// budget.
    pub price: f64,
}

impl Answer {
    /// |objective − bound| / |objective|, or 1 where that divides by zero.
    pub fn gap(&self) -> f64 {
        gap(&self.objective, &self.bound)
    }

    /// The index of each vertex, site or edge that some alternative chooses, in order, with how many do.
    pub fn frequencies(&self) -> Vec<(u32, usize)> {
        let mut all: Vec<u32> = self.alternatives.iter().flat_map(Alternative::chosen).collect();
        all.sort_unstable();
        all.chunk_by(u32::eq).map(|same| (same[0], same.len())).collect()
    }

    /// The index of each chosen vertex, site or edge, in order.
    pub fn chosen(&self) -> Vec<u32> {
        indices(&self.vertices, &self.edges)
    }
}

impl Alternative {
    /// As [`Answer::chosen`].
    pub fn chosen(&self) -> Vec<u32> {
        indices(&self.vertices, &self.edges)
    }
}

fn indices(vertices: &[VertexId], edges: &[(EdgeId, u64)]) -> Vec<u32> {
    vertices.iter().map(|vertex| vertex.get()).chain(edges.iter().map(|(edge, _)| edge.get())).collect()
}

pub(crate) fn gap(objective: &Decimal, bound: &Decimal) -> f64 {
    if objective == bound { 0.0 } else { (objective - bound).ratio(objective).map_or(1.0, f64::abs) }
}

/// A solver's struct of counters, by name.
pub(crate) fn work_counts(work: &impl Serialize) -> BTreeMap<String, u64> {
    serde_json::to_value(work).and_then(serde_json::from_value).expect("work is a flat struct of counters")
}

impl Status {
    /// Its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Status::Optimal => "optimal",
            Status::Feasible => "feasible",
            Status::Relaxed => "relaxed",
        }
    }

    pub(crate) fn of_feasible(objective: &Decimal, bound: &Decimal) -> Self {
        if objective == bound { Status::Optimal } else { Status::Feasible }
    }

    /// A solver's reason to stop, corrected for what exact arithmetic says of its answer.
    pub(crate) fn settle(self, stop: Stop) -> Stop {
        match (self, stop) {
            (Status::Optimal, _) => Stop::Optimal,
            (_, Stop::Optimal) => Stop::Finished,
            _ => stop,
        }
    }
}

impl GroupResult {
    /// Whether it gets less than its quota.
    pub fn is_short(&self) -> bool {
        self.covered < self.quota
    }

    /// `amount` as a share of the group's total. All of nothing is everything.
    pub(crate) fn share(&self, amount: &Decimal) -> f64 {
        amount.ratio(&self.total).unwrap_or(1.0)
    }

    /// About what one more percentage point of quota would cost.
    pub(crate) fn price_of_a_point(&self) -> f64 {
        if self.price == 0.0 { 0.0 } else { self.price * self.total.to_f64() / 100.0 }
    }
}
