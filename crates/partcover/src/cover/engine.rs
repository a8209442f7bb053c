//! Any cover as an instance of the covering engine. An edge cover is a set cover whose sites are its edges.

use partcover_graph::SetSystem;
use {partcover_edge as edge, partcover_sets as sets, partcover_vertex as vertex};

use super::Covering;
use super::scaling::Integers;
use crate::description::{Covered, items};
use crate::{Error, Task};

/// The engine's options that say what those of a task do.
pub(super) fn options(task: Task) -> Result<sets::Options, Error> {
    let mut options = sets::Options::default();
    let is_exact = match task {
        Task::SetCover(options) => return Ok(options),
        Task::VertexCover(given)
            if matches!(given.algorithm, vertex::Algorithm::Auto | vertex::Algorithm::Exact) =>
        {
            (options.seed, options.limits, options.start) =
                (given.seed, given.limits, given.start.map(Into::into));
            options.proof_bytes = given.proof_bytes;
            given.algorithm == vertex::Algorithm::Exact
        }
        Task::VertexCover(_) => {
            return Err(Error::Unsupported(
                "guess, bicriteria and local-ratio take no locks, overlapping groups, budget or alternatives; \
                 use auto or exact",
            ));
        }
        Task::EdgeCover(given) => {
            (options.seed, options.limits, options.proof_bytes) =
                (given.seed, given.limits, given.proof_bytes);
            given.algorithm == edge::Algorithm::Exact
        }
        Task::DisjointEdgeCover(_) | Task::Matching(..) | Task::TimedMatching(..) => {
            return Err(Error::Unsupported("disjoint edges take no budget and no alternatives"));
        }
    };
    options.algorithm = if is_exact { sets::Algorithm::Exact } else { sets::Algorithm::Auto };
    Ok(options)
}

impl Covering<'_> {
    /// Calls `solve` on the instance with these integers.
    pub(super) fn on_engine<T>(
        &self,
        Integers { costs, demands }: &Integers,
        solve: impl FnOnce(&sets::Instance<'_>) -> Result<T, sets::Error>,
    ) -> Result<T, sets::Error> {
        let (graph, of_edges) = (&self.network.graph, &mut None);
        let sets: sets::Sets = match self.covered {
            Covered::Edges => graph.into(),
            Covered::Items => (&items(self.network).sets).into(),
            Covered::Vertices => (&*of_edges.insert(SetSystem::of_edges(graph))).into(),
        };
        let instance = match self.groups.items {
            Some(members) => sets::Instance::overlapping(sets, costs, demands, members),
            None => sets::Instance::new(sets, costs, demands),
        }?;
        solve(&self.locks.map_or(Ok(instance), |locks| instance.with_locks(locks))?)
    }
}
