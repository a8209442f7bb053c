//! The best plan and bound so far. `root`, `search` and `blocks` add the steps that improve them.

use partcover_graph::Stop;

use super::model::{Model, Plan};
use super::relaxation::Context;
use super::repair;
use crate::{Instance, Work};

pub(super) struct Run<'a> {
    pub(super) model: &'a Model,
    pub(super) context: &'a Context<'a>,
    pub(super) best: Option<Plan>,
    /// The optimum, if there is one, is below this or is the best plan.
    pub(super) cutoff: u64,
    pub(super) bound: u64,
    pub(super) work: Work,
}

impl<'a> Run<'a> {
    pub(super) fn new(instance: &Instance, model: &'a Model, context: &'a Context) -> Self {
        // A plan may pay for a cheapest edge at both ends, but an optimal one costs what its edges do.
        Self { model, context, best: None, cutoff: instance.total_cost + 1, bound: 0, work: Work::default() }
    }

    /// Repairs any plan, and keeps it if it is the best.
    pub(super) fn offer(&mut self, plan: Plan) {
        if let Some(plan) = repair::repair(self.model, plan)
            && self.best.as_ref().is_none_or(|best| plan.cost < best.cost)
        {
            self.best = Some(plan);
            self.note_progress();
        }
    }

    pub(super) fn raise_bound(&mut self, bound: u64) {
        self.bound = self.bound.max(bound.min(self.cutoff));
        self.note_progress();
    }

    pub(super) fn note_progress(&mut self) {
        let cost = self.best.as_ref().map(|plan| plan.cost);
        self.cutoff = self.cutoff.min(cost.unwrap_or(u64::MAX));
        self.context.watch.report(cost, self.bound);
    }

    /// Why to stop now. [`Stop::Optimal`] without a plan means that there is none.
    pub(super) fn stop(&self) -> Option<Stop> {
        let watch = self.context.watch;
        match &self.best {
            Some(plan) => watch.satisfied(plan.cost, self.bound),
            None => (self.bound >= self.cutoff).then_some(Stop::Optimal),
        }
        .or_else(|| watch.interrupted())
    }
}
