//! An edge cover with locks as one without, so that matching still solves it exactly.
//!
//! Edges that are locked out go. Those that are locked in cost nothing, so adding them to a cover never hurts.
//! Among disjoint edges that is so once the edges that touch them have gone too.

use partcover_graph::{Graph, Lock, Names, Network};

use super::Covering;
use super::scaling::Integers;
use crate::Error;
use crate::text::{edge_name, vertex_name};

pub(super) struct Unlocked {
    /// The edges that are left, in their order.
    pub(super) network: Network,
    pub(super) integers: Integers,
    /// The index that each had.
    pub(super) origins: Vec<u32>,
    /// The cost of the edges that are locked in.
    pub(super) paid: u64,
}

impl Unlocked {
    pub(super) fn new(
        covering: &Covering,
        integers: &Integers,
        locks: &[Option<Lock>],
    ) -> Result<Self, Error> {
        let (network, ends) = (covering.network, covering.network.graph.all_ends());
        let locked_in = (0..locks.len()).filter(|&edge| locks[edge] == Some(Lock::In));
        let mut is_taken = vec![false; network.graph.vertex_count()];
        for edge in locked_in.clone().filter(|_| covering.disjoint) {
            if let Some(end) =
                ends[edge].iter().find(|end| std::mem::replace(&mut is_taken[end.index()], true))
            {
                let (edge, end) = (edge_name(network, edge), vertex_name(network, end.index()));
                let reason =
                    format!("the edges that are locked in are not disjoint: {edge} uses {end} again");
                return Err(Error::Infeasible { reason });
            }
        }
        let is_left = |&edge: &usize| match locks[edge] {
            Some(lock) => lock == Lock::In,
            None => ends[edge].iter().all(|end| !is_taken[end.index()]),
        };
        let left = (0..locks.len()).filter(is_left);
        let graph = Graph::new(is_taken.len(), left.clone().map(|edge| ends[edge]).collect())?;
        let costs = left.clone().map(|edge| if locks[edge].is_some() { 0 } else { integers.costs[edge] });
        Ok(Self {
            network: Network::new(graph, Names::new()),
            integers: Integers { costs: costs.collect(), demands: integers.demands.clone() },
            origins: left.map(|edge| edge as u32).collect(),
            paid: locked_in.map(|edge| integers.costs[edge]).sum(),
        })
    }
}
