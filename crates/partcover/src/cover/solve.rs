//! Solves a cover problem in integers, and makes sure of the result in exact decimals.

use std::time::Instant;

use partcover_graph::{Decimal, Stop, Unit};

use super::solvers::{self, Solved};
use super::ties::Ties;
use super::timing::rest_of;
use super::{Covering, Scaling};
use crate::text::{capped_note, rounding_note};
use crate::{Algorithm, Answer, Error, Status, Task, answer};

/// Rounding that hides less than this share of the cost is not worth a second solve.
const NEGLIGIBLE: f64 = 1e-9;

/// A solver's result, with its exact cost and coverage.
#[derive(Clone)]
pub(crate) struct Cover {
    scaling: Scaling,
    solved: Solved,
    pub(crate) cost: Decimal,
    covered: Vec<Decimal>,
    /// Whether a search in the exact amounts has proven that no cover costs less.
    is_proven: bool,
}

impl Covering<'_> {
    /// Builds on `start`, an earlier cover of the same network. The time limit counts from `started`.
    /// [`Covering::check_reachable`] has passed.
    pub(crate) fn solve(&self, task: &Task, start: Option<&Cover>, started: Instant) -> Result<Cover, Error> {
        let start = start.map(|cover| &cover.solved);
        let mut cover = self.solve_scaled(task, Scaling::finest(self), start, started)?;
        // A few huge costs can force a unit that drowns those that matter.
        while cover.hidden_share() > NEGLIGIBLE
            && !matches!(cover.solved.stop, Stop::TimeLimit | Stop::Cancelled)
            && let Some(finer) = cover.scaling.refined(self, &cover.cost)
        {
            let coarse = cover;
            cover = self.solve_scaled(task, finer, None, started)?;
            cover.adopt_if_better(self, &coarse);
        }
        let allowed_gap = task.clone().limits_mut().and_then(|limits| limits.gap).unwrap_or(0.0);
        if task.algorithm() == Some(Algorithm::Exact)
            && cover.solved.stop == Stop::Optimal
            && answer::gap(&cover.cost, &cover.bound()) > allowed_gap
        {
            let mut ties = Ties { covering: self, task, started, best: cover.solved.chosen };
            cover.solved.stop = ties.settle()?;
            (cover.cost, cover.covered) = (self.cost_of(&ties.best), self.coverage_of(&ties.best));
            cover.solved.chosen = ties.best;
            cover.is_proven =
                cover.solved.stop == Stop::Optimal && self.problem.description().may_search(self.network);
        }
        Ok(cover)
    }

    /// What a person should know about how the input was read into integers.
    pub(super) fn notes(&self, scaling: Scaling) -> Vec<String> {
        let rounded =
            [("costs", &self.costs, scaling.cost), ("profits", &self.groups.profits, scaling.profit)];
        let rounded = rounded.into_iter().filter(|(_, amounts, unit)| amounts.is_rounded_by(*unit));
        rounded.map(|(what, _, unit)| rounding_note(what, unit)).chain(self.network.quota_warning()).collect()
    }

    fn solve_scaled(
        &self,
        task: &Task,
        scaling: Scaling,
        start: Option<&Solved>,
        started: Instant,
    ) -> Result<Cover, Error> {
        let (mut integers, unit) = (scaling.apply(self)?, scaling.cost_of(1).to_f64());
        let mut solved = solvers::solve(self, scaling, &integers, rest_of(task, unit, started), start)?;
        let mut covered = self.coverage_of(&solved.chosen);
        if solved.meets_quotas && !self.is_met_by(&covered) {
            // Only rounded-up profits met the quotas. The bound stands; the cover comes from safe quotas.
            integers.demands.set_quotas(scaling.safe_quotas(self, &integers.demands))?;
            let safe = solvers::solve(self, scaling, &integers, rest_of(task, unit, started), Some(&solved));
            let safe = safe.map_err(|error| match error {
                Error::Infeasible { .. } => {
                    Error::TooPrecise { unit: Decimal::from_units(1, scaling.profit) }
                }
                other => other,
            })?;
            covered = self.coverage_of(&safe.chosen);
            solved = Solved { chosen: safe.chosen, cost: safe.cost, stop: safe.stop, ..solved };
        }
        Ok(Cover { scaling, cost: self.cost_of(&solved.chosen), covered, solved, is_proven: false })
    }
}

impl Cover {
    pub(crate) fn chosen(&self) -> &[u32] {
        &self.solved.chosen
    }

    pub(crate) fn bound(&self) -> Decimal {
        if self.is_proven { self.cost.clone() } else { self.scaling.cost_of(self.solved.bound) }
    }

    /// Takes the choice of `other` if that costs less and meets the quotas of `covering`.
    pub(crate) fn adopt_if_better(&mut self, covering: &Covering, other: &Cover) {
        if other.cost < self.cost
            && let covered = covering.coverage_of(other.chosen())
            && covering.is_met_by(&covered)
        {
            self.solved.chosen.clone_from(&other.solved.chosen);
            (self.cost, self.covered) = (other.cost.clone(), covered);
        }
    }

    /// The share of the exact cost that the solver did not see.
    fn hidden_share(&self) -> f64 {
        (&self.cost - &self.scaling.cost_of(self.solved.cost)).ratio(&self.cost).unwrap_or(0.0)
    }

    pub(crate) fn into_answer(self, covering: &Covering, started: Instant) -> Answer {
        let bound = self.bound();
        let Self { scaling, solved, cost, covered, .. } = self;
        let status =
            if covering.is_met_by(&covered) { Status::of_feasible(&cost, &bound) } else { Status::Relaxed };
        let (vertices, edges) = covering.chosen.lists(&solved.chosen);
        let price_unit = Decimal::from_units(1, Unit(scaling.cost.0 - scaling.profit.0)).to_f64();
        let (certified_bound, mut notes) = (scaling.cost_of(solved.certified_bound), covering.notes(scaling));
        notes.extend(solved.is_proof_capped.then(|| capped_note(&certified_bound)));
        Answer {
            problem: covering.problem,
            algorithm: solved.algorithm,
            status,
            stop: status.settle(solved.stop),
            objective: cost,
            bound,
            certified_bound,
            vertices,
            edges,
            groups: covering.group_results(covered, solved.prices.iter().map(|price| price * price_unit)),
            within_cost_promise: solved.within_cost_promise,
            spending: None,
            alternatives: Vec::new(),
            notes,
            work: solved.work,
            certificate: solved.certificate,
            solve_time: started.elapsed(),
        }
    }
}
