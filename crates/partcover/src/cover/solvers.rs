//! Gives the two cover crates one interface.

use std::collections::BTreeMap;

use partcover_edge as edge;
use partcover_graph::{Decimal, GroupId, Stop};
use partcover_vertex as vertex;

use super::scaling::Integers;
use super::{Covering, Scaling};
use crate::answer::work_counts;
use crate::certificate::Proof;
use crate::text::some_names;
use crate::{Certificate, Error, Problem, Task};

/// An earlier result on the same network, to build on.
pub(crate) enum Start {
    Vertices(vertex::Start),
    Edges(edge::Start),
}

/// A solver's result, in its integer units.
pub(super) struct Solved {
    pub(super) algorithm: &'static str,
    pub(super) chosen: Vec<u32>,
    pub(super) meets_quotas: bool,
    pub(super) cost: u64,
    pub(super) bound: u64,
    pub(super) certified_bound: u64,
    pub(super) prices: Vec<f64>,
    pub(super) within_cost_promise: Option<bool>,
    pub(super) stop: Stop,
    pub(super) work: BTreeMap<String, u64>,
    pub(super) start: Start,
    pub(super) certificate: Certificate,
}

pub(super) fn solve(
    covering: &Covering,
    scaling: Scaling,
    integers: &Integers,
    task: Task,
    start: Option<&Start>,
) -> Result<Solved, Error> {
    let algorithm = task.algorithm();
    match task {
        Task::VertexCover(mut options) => {
            if let Some(Start::Vertices(start)) = start {
                options.start = Some(start.clone());
            }
            let found =
                vertex::solve(&vertex_instance(covering, integers)?, &options).map_err(Error::VertexCover)?;
            Ok(Solved {
                algorithm,
                chosen: found.vertices.iter().map(|vertex| vertex.get()).collect(),
                meets_quotas: found
                    .covered
                    .iter()
                    .zip(integers.demands.quotas())
                    .all(|(covered, quota)| covered >= quota),
                start: Start::Vertices((&found).into()),
                cost: found.cost,
                bound: found.bound,
                certified_bound: found.certified_bound,
                prices: found.prices,
                within_cost_promise: found.within_cost_promise,
                stop: found.stop,
                work: work_counts(&found.work),
                certificate: Certificate(Proof::VertexCover(scaling, found.certificate)),
            })
        }
        Task::EdgeCover(mut options) | Task::DisjointEdgeCover(mut options) => {
            if let Some(Start::Edges(start)) = start {
                options.start = Some(start.clone());
            }
            let found = edge::solve(&edge_instance(covering, integers)?, &options);
            let found = found.map_err(|error| explain(covering, scaling, error))?;
            Ok(Solved {
                algorithm,
                chosen: found.edges.iter().map(|edge| edge.get()).collect(),
                meets_quotas: true,
                start: Start::Edges((&found).into()),
                cost: found.cost,
                bound: found.bound,
                certified_bound: found.certified_bound,
                prices: found.prices,
                within_cost_promise: None,
                stop: found.stop,
                work: work_counts(&found.work),
                certificate: Certificate(Proof::EdgeCover(scaling, found.certificate)),
            })
        }
        Task::Matching(..) => unreachable!("a matching is no cover"),
    }
}

impl Covering<'_> {
    /// What a certificate proves about this problem.
    pub(crate) fn certified_bound(&self, certificate: &Certificate) -> Result<Decimal, Error> {
        let scaled = |scaling: &Scaling| scaling.apply(self).map_err(|_| Error::foreign_certificate());
        match (&certificate.0, self.problem) {
            (Proof::VertexCover(scaling, proof), Problem::VertexCover) => {
                let integers = scaled(scaling)?;
                let instance = vertex_instance(self, &integers).map_err(|_| Error::foreign_certificate())?;
                Ok(scaling.cost_of(vertex::certified_bound(&instance, proof).map_err(Error::fault)?))
            }
            (Proof::EdgeCover(scaling, proof), Problem::EdgeCover | Problem::DisjointEdgeCover) => {
                let integers = scaled(scaling)?;
                let instance = edge_instance(self, &integers).map_err(|_| Error::foreign_certificate())?;
                Ok(scaling.cost_of(edge::certified_bound(&instance, proof).map_err(Error::fault)?))
            }
            _ => Err(Error::foreign_certificate()),
        }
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
    Ok(instance.map_err(Error::EdgeCover)?.disjoint(covering.problem == Problem::DisjointEdgeCover))
}

/// Puts names and the caller's units into the edge solver's errors.
fn explain(covering: &Covering, scaling: Scaling, error: edge::Error) -> Error {
    let names = |groups: &[GroupId]| {
        let word = if groups.len() == 1 { "group" } else { "groups" };
        format!("{word} {}", some_names(groups.iter().map(|group| covering.labels.names.get(group.index()))))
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
