//! Gives turns to the covering engine, for which an edge cover is a set cover whose sites are the edges.
//!
//! The two methods fail in different places. The engine's linear program knows no blossom and no whole knapsack, so
//! it lags where odd cycles or tiny groups decide the bound. The beam cannot merge states while many groups are open,
//! so it stalls where groups are mixed throughout the graph. Which is the case shows in the bounds that they reach.

use partcover_graph::{EdgeId, SetSystem};
use partcover_sets::{self as sets, stages};

use super::model::Plan;
use super::run::Run;
use crate::certificate::Proof;
use crate::tuning::{
    EFFORT_PER_STATE, LAGGING_PAUSE, LAST_TURN_PART, LEADING_SHARE, LEAST_TURN, ROOT_EFFORT,
};
use crate::{Certificate, Instance};

/// The engine's part in a run.
pub(super) struct Engine<'a> {
    instance: &'a Instance<'a>,
    /// The edges at each vertex, from the first turn on.
    sets: Option<SetSystem>,
    proof_bytes: usize,
    /// The bound that its next turn must pass to count as leading: at first that of the root, then that of the search.
    mark: Option<u64>,
    is_leading: bool,
    /// It has no turn until the beam has extended so many states.
    paused_until: u64,
    /// The best proof so far, of either method, and its bound.
    pub(super) certificate: Certificate,
    pub(super) certified_bound: u64,
}

impl<'a> Engine<'a> {
    /// Starts from the certificate of the root.
    pub(super) fn new(
        instance: &'a Instance<'a>,
        proof_bytes: usize,
        certificate: Certificate,
        bound: u64,
    ) -> Self {
        Self {
            instance,
            sets: None,
            proof_bytes,
            mark: Some(bound),
            is_leading: false,
            paused_until: 0,
            certificate,
            certified_bound: bound,
        }
    }

    /// A turn as long as the beam's so far, or longer while the engine leads.
    pub(super) fn take_turn(&mut self, run: &mut Run) {
        if run.work.states < self.paused_until {
            return;
        }
        let share = if self.is_leading { LEADING_SHARE } else { 1 };
        let mark = self.mark.unwrap_or(run.bound);
        if let Some(bound) = self.branch(run, run.work.states.saturating_mul(share * EFFORT_PER_STATE)) {
            (self.mark, self.is_leading) = (None, bound > mark);
            self.paused_until =
                if self.is_leading { 0 } else { run.work.states.saturating_mul(LAGGING_PAUSE) };
        }
    }

    /// A short turn at the end of a run, which settles a small problem.
    pub(super) fn take_last_turn(&mut self, run: &mut Run) {
        self.branch(run, (run.work.states.saturating_mul(EFFORT_PER_STATE) / LAST_TURN_PART).max(LEAST_TURN));
    }

    /// The beam records nothing. So where it has proven the optimum and a proof is wanted, the engine tries again.
    pub(super) fn certify(&mut self, run: &mut Run) {
        if self.proof_bytes > 0 && run.bound == run.cutoff && self.certified_bound < run.bound {
            self.take_last_turn(run);
        }
    }

    /// Searches below the best plan, and returns the bound that it reached. `None` if it cannot take the problem, or
    /// the effort would not even solve the linear program.
    fn branch(&mut self, run: &mut Run, effort: u64) -> Option<u64> {
        let (Instance { graph, costs, demands, disjoint, .. }, watch) = (*self.instance, run.context.watch);
        let root_effort = (run.model.size() as u64).saturating_pow(2).saturating_mul(ROOT_EFFORT);
        if disjoint || effort < root_effort || watch.interrupted().is_some() {
            return None;
        }
        let edges_at = self.sets.get_or_insert_with(|| SetSystem::of_edges(graph));
        let cover = sets::Instance::new(&*edges_at, costs, demands).ok()?;
        let gap = watch.limits().gap.filter(|_| run.bound < run.cutoff).unwrap_or(0.0);
        let found = stages::branch(&cover, run.cutoff, gap, effort, self.proof_bytes, watch).ok()?;
        run.work.nodes += found.nodes;
        if let Some(is_chosen) = found.cover {
            let edges: Vec<_> =
                graph.edges().map(|(edge, _)| edge).filter(|edge: &EdgeId| is_chosen[edge.index()]).collect();
            run.offer(Plan::of_edges(run.model, self.instance, &edges));
        }
        run.raise_bound(found.bound.max(found.certified_bound));
        if found.certified_bound > self.certified_bound {
            self.certificate = Certificate::of(Proof::Sets(found.certificate));
            self.certified_bound = found.certified_bound;
        }
        Some(found.bound)
    }
}
