//! Gives the cover crates one interface.

use std::collections::BTreeMap;

use partcover_edge as edge;
use partcover_graph::{Decimal, GroupId, Lock, SiteId, Stop, VertexId};
use partcover_sets as sets;
use partcover_vertex as vertex;

use super::locked_edges::Unlocked;
use super::scaling::Integers;
use super::{Covering, Scaling, engine};
use crate::answer::work_counts;
use crate::certificate::Proof;
use crate::text::some_names;
use crate::{Certificate, Error, Task};

/// A solver's result, in its integer units.
#[derive(Clone)]
pub(super) struct Solved {
    pub(super) algorithm: &'static str,
    pub(super) chosen: Vec<u32>,
    pub(super) meets_quotas: bool,
    pub(super) cost: u64,
    pub(super) bound: u64,
    pub(super) certified_bound: u64,
    /// Whether the proof of a search has outgrown its memory.
    pub(super) is_proof_capped: bool,
    pub(super) prices: Vec<f64>,
    pub(super) within_cost_promise: Option<bool>,
    pub(super) stop: Stop,
    pub(super) work: BTreeMap<String, u64>,
    /// The edge solver builds on more than `chosen`.
    pub(super) edge_start: Option<edge::Start>,
    pub(super) certificate: Certificate,
}

/// `start` is an earlier result on the same network, to build on.
pub(super) fn solve(
    covering: &Covering,
    scaling: Scaling,
    integers: &Integers,
    task: Task,
    start: Option<&Solved>,
) -> Result<Solved, Error> {
    let run = Run { covering, scaling, integers, start, algorithm: task.algorithm_name() };
    match task {
        Task::VertexCover(options) if covering.locks.is_none() && covering.groups.items.is_none() => {
            run.vertex_cover(options)
        }
        // With locks or overlapping groups, a vertex cover is solved as the set cover that it is.
        Task::VertexCover(_) | Task::SetCover(_) => run.set_cover(engine::options(task)?),
        Task::EdgeCover(options) | Task::DisjointEdgeCover(options) => match covering.locks {
            None => run.edge_cover(options),
            Some(locks) => run.locked_edge_cover(options, locks),
        },
        Task::Matching(..) | Task::TimedMatching(..) => unreachable!("a matching is no cover"),
    }
}

struct Run<'a> {
    covering: &'a Covering<'a>,
    scaling: Scaling,
    integers: &'a Integers,
    start: Option<&'a Solved>,
    algorithm: &'static str,
}

impl Run<'_> {
    fn vertex_cover(self, mut options: vertex::Options) -> Result<Solved, Error> {
        options.start = self.start_as(VertexId::new).or(options.start);
        let instance = vertex_instance(self.covering, self.integers)?;
        let found = vertex::solve(&instance, &options).map_err(Error::VertexCover)?;
        let quotas = self.integers.demands.quotas();
        Ok(Solved {
            algorithm: self.algorithm,
            chosen: found.vertices.into_iter().map(VertexId::get).collect(),
            meets_quotas: found.covered.iter().zip(quotas).all(|(covered, quota)| covered >= quota),
            cost: found.cost,
            bound: found.bound,
            certified_bound: found.certified_bound,
            is_proof_capped: options.proof_bytes > 0
                && found.certified_bound < found.bound
                && options.algorithm != vertex::Algorithm::LocalRatio,
            prices: found.prices,
            within_cost_promise: found.within_cost_promise,
            stop: found.stop,
            work: work_counts(&found.work),
            edge_start: None,
            certificate: Certificate(Proof::VertexCover(self.scaling.into(), found.certificate)),
        })
    }

    fn set_cover(self, mut options: sets::Options) -> Result<Solved, Error> {
        options.start = self.start_as(SiteId::new).or(options.start);
        let found = self.covering.on_engine(self.integers, |instance| sets::solve(instance, &options));
        let found = found.map_err(Error::SetCover)?;
        Ok(Solved {
            algorithm: self.algorithm,
            chosen: found.sites.into_iter().map(SiteId::get).collect(),
            meets_quotas: true,
            cost: found.cost,
            bound: found.bound,
            certified_bound: found.certified_bound,
            is_proof_capped: options.proof_bytes > 0 && found.certified_bound < found.bound,
            prices: found.prices,
            within_cost_promise: None,
            stop: found.stop,
            work: work_counts(&found.work),
            edge_start: None,
            certificate: Certificate(Proof::SetCover(self.scaling.into(), found.certificate)),
        })
    }

    fn edge_cover(self, mut options: edge::Options) -> Result<Solved, Error> {
        options.start = self.start.and_then(|start| start.edge_start.clone()).or(options.start);
        let found = edge::solve(&edge_instance(self.covering, self.integers)?, &options);
        let found = found.map_err(|error| explain(self.covering, self.scaling, error))?;
        Ok(Solved {
            algorithm: self.algorithm,
            chosen: found.edges.iter().map(|edge| edge.get()).collect(),
            meets_quotas: true,
            edge_start: Some((&found).into()),
            cost: found.cost,
            bound: found.bound,
            certified_bound: found.certified_bound,
            is_proof_capped: false,
            prices: found.prices,
            within_cost_promise: None,
            stop: found.stop,
            work: work_counts(&found.work),
            certificate: Certificate(Proof::EdgeCover(self.scaling.into(), found.certificate)),
        })
    }

    fn locked_edge_cover(self, mut options: edge::Options, locks: &[Option<Lock>]) -> Result<Solved, Error> {
        let Unlocked { network, integers, origins, paid } =
            Unlocked::new(self.covering, self.integers, locks)?;
        // The caller's start is for the whole graph.
        options.start = None;
        let covering = &Covering { network: &network, ..self.covering.clone() };
        let mut found = Run { covering, integers: &integers, ..self }.edge_cover(options)?;
        let locked = (0..).zip(locks).filter(|edge| *edge.1 == Some(Lock::In)).map(|edge| edge.0);
        found.chosen = found.chosen.iter().map(|&edge| origins[edge as usize]).chain(locked).collect();
        found.chosen.sort_unstable();
        found.chosen.dedup();
        [&mut found.cost, &mut found.bound, &mut found.certified_bound]
            .into_iter()
            .for_each(|sum| *sum += paid);
        Ok(found)
    }

    fn start_as<Id, Start: From<Vec<Id>>>(&self, id: fn(u32) -> Id) -> Option<Start> {
        self.start.map(|start| start.chosen.iter().copied().map(id).collect::<Vec<_>>().into())
    }
}

fn vertex_instance<'a>(
    covering: &Covering<'a>,
    integers: &'a Integers,
) -> Result<vertex::Instance<'a>, Error> {
    vertex::Instance::new(&covering.network.graph, &integers.costs, &integers.demands)
        .map_err(Error::VertexCover)
}

fn edge_instance<'a>(covering: &Covering<'a>, integers: &'a Integers) -> Result<edge::Instance<'a>, Error> {
    let instance = edge::Instance::new(&covering.network.graph, &integers.costs, &integers.demands);
    Ok(instance.map_err(Error::EdgeCover)?.disjoint(covering.disjoint))
}

/// Puts names and the caller's units into the edge solver's errors.
fn explain(covering: &Covering, scaling: Scaling, error: edge::Error) -> Error {
    let names = |groups: &[GroupId]| {
        let word = if groups.len() == 1 { "group" } else { "groups" };
        format!("{word} {}", some_names(groups.iter().map(|group| covering.groups.names.get(group.index()))))
    };
    let reason = match error {
        edge::Error::Interrupted(_) => return Error::Stopped,
        edge::Error::Infeasible { group, possible, .. } => {
            let (quota, possible) =
                (&covering.quotas[group.index()], Decimal::from_units(possible.into(), scaling.profit));
            format!(
                "{} asks for {quota}, but only {possible} is possible with disjoint edges",
                names(&[group])
            )
        }
        edge::Error::NoMatching { groups, needed, possible } => {
            format!(
                "{needed} vertices of {} must be covered, but disjoint edges cover at most {possible}",
                names(&groups)
            )
        }
        edge::Error::NoProfitableMatching { groups } => {
            format!("no disjoint edges meet the quotas of {}", names(&groups))
        }
        other => return Error::EdgeCover(other),
    };
    Error::Infeasible { reason }
}
