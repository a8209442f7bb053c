//! Solves a cover problem in integers, and makes sure of the result in exact decimals.

use std::sync::Arc;
use std::time::Instant;

use partcover_graph::{Decimal, EdgeId, Stop, Unit, VertexId};

use super::solvers::{self, Solved};
use super::{Covering, Scaling, Start};
use crate::text::rounding_note;
use crate::{Answer, Error, Problem, Status, Task};

/// Rounding that hides less than this share of the cost is not worth a second solve.
const NEGLIGIBLE: f64 = 1e-9;

/// A solver's result, with its exact cost and coverage.
pub(crate) struct Cover {
    scaling: Scaling,
    solved: Solved,
    pub(crate) cost: Decimal,
    covered: Vec<Decimal>,
}

impl Covering<'_> {
    pub(crate) fn solve(&self, task: &Task, start: Option<&Start>) -> Result<Cover, Error> {
        let started = Instant::now();
        self.check_reachable()?;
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
        Ok(cover)
    }

    fn check_reachable(&self) -> Result<(), Error> {
        let coverable = self.coverable();
        let all_coverable = !coverable.contains(&false);
        let possible =
            if all_coverable { self.totals.clone() } else { self.profit_of(|item| coverable[item]) };
        let Some(group) = self.first_short(&possible) else { return Ok(()) };
        let stranded = |item: &usize| !coverable[*item] && self.labels.groups[*item].index() == group;
        let why = match (0..coverable.len()).find(stranded) {
            Some(vertex) => {
                format!(", because vertices such as {:?} have no edge", self.network.names.get(vertex))
            }
            None => String::new(),
        };
        let (name, quota, possible) = (self.labels.names.get(group), &self.quotas[group], &possible[group]);
        Err(Error::Infeasible {
            reason: format!("group {name:?} asks for {quota}, but only {possible} is possible{why}"),
        })
    }

    /// With whole profits, a quota of 0.8 is more likely a share that lacks its sign.
    fn fraction_note(&self) -> Option<String> {
        let given = &self.network.quotas;
        let quotas = given.every.iter().chain(given.named.iter().map(|(_, quota)| quota));
        let mut amounts =
            quotas.filter(|quota| quota.percent().is_none()).map(|quota| quota.of(&Decimal::default()));
        let amount = amounts.find(|amount| !amount.is_zero() && *amount < 1.into())?;
        let note = format!(
            "The quota {amount} was taken as an amount. For a share, write {}%.",
            &amount * &100.into()
        );
        (self.profits.exact_unit() == Unit(0)).then_some(note)
    }

    fn solve_scaled(
        &self,
        task: &Task,
        scaling: Scaling,
        start: Option<&Start>,
        started: Instant,
    ) -> Result<Cover, Error> {
        let mut integers = scaling.apply(self)?;
        let mut solved = solvers::solve(self, scaling, &integers, rest_of(task, scaling, started), start)?;
        let mut covered = self.coverage_of(&solved.chosen);
        if solved.meets_quotas && self.first_short(&covered).is_some() {
            // Only rounded-up profits met the quotas. The bound stands; the cover comes from safe quotas.
            integers.demands.set_quotas(scaling.safe_quotas(self, &integers.demands))?;
            let safe = solvers::solve(
                self,
                scaling,
                &integers,
                rest_of(task, scaling, started),
                Some(&solved.start),
            );
            let safe = safe.map_err(|error| match error {
                Error::Infeasible { .. } => {
                    Error::TooPrecise { unit: Decimal::from_units(1, scaling.profit) }
                }
                other => other,
            })?;
            covered = self.coverage_of(&safe.chosen);
            solved = Solved { chosen: safe.chosen, cost: safe.cost, stop: safe.stop, ..solved };
        }
        Ok(Cover { scaling, cost: self.cost_of(&solved.chosen), covered, solved })
    }
}

/// The task with the time that is left, reporting progress in the caller's units.
fn rest_of(task: &Task, scaling: Scaling, started: Instant) -> Task {
    let mut task = task.clone();
    if let Some(limits) = task.limits_mut() {
        let (spent, unit) = (started.elapsed(), scaling.cost_of(1).to_f64());
        limits.time = limits.time.map(|time| time.saturating_sub(spent));
        if let Some(listener) = limits.progress.take() {
            limits.progress = Some(Arc::new(move |mut progress| {
                progress.cost = progress.cost.map(|cost| cost * unit);
                progress.bound *= unit;
                progress.elapsed += spent;
                listener(progress);
            }));
        }
    }
    task
}

impl Cover {
    pub(crate) fn start(&self) -> &Start {
        &self.solved.start
    }

    pub(crate) fn chosen(&self) -> &[u32] {
        &self.solved.chosen
    }

    pub(crate) fn bound(&self) -> Decimal {
        self.scaling.cost_of(self.solved.bound)
    }

    /// Takes the choice of `other` if that costs less and meets the quotas of `covering`.
    pub(crate) fn adopt_if_better(&mut self, covering: &Covering, other: &Cover) {
        if other.cost < self.cost
            && let covered = covering.coverage_of(other.chosen())
            && covering.first_short(&covered).is_none()
        {
            self.solved.chosen.clone_from(&other.solved.chosen);
            (self.cost, self.covered) = (other.cost.clone(), covered);
        }
    }

    /// The share of the exact cost that the solver did not see.
    fn hidden_share(&self) -> f64 {
        (&self.cost - &self.scaling.cost_of(self.solved.cost)).ratio(&self.cost).unwrap_or(0.0)
    }

    pub(crate) fn to_answer(&self, covering: &Covering, started: Instant) -> Answer {
        let Self { scaling, solved, cost, covered } = self;
        let bound = self.bound();
        let status = if covering.first_short(covered).is_some() {
            Status::Relaxed
        } else {
            Status::of_feasible(cost, &bound)
        };
        let chosen = solved.chosen.iter().copied();
        let (vertices, edges) = match covering.problem {
            Problem::VertexCover => (chosen.map(VertexId::new).collect(), Vec::new()),
            _ => (Vec::new(), chosen.map(|edge| (EdgeId::new(edge), 1)).collect()),
        };
        let price_unit = Decimal::from_units(1, Unit(scaling.cost.0 - scaling.profit.0)).to_f64();
        let rounded =
            [("costs", &covering.costs, scaling.cost), ("profits", &covering.profits, scaling.profit)];
        let rounded = rounded.into_iter().filter(|(_, amounts, unit)| amounts.is_rounded_by(*unit));
        Answer {
            problem: covering.problem,
            algorithm: solved.algorithm,
            status,
            stop: status.settle(solved.stop),
            objective: cost.clone(),
            bound,
            certified_bound: scaling.cost_of(solved.certified_bound),
            vertices,
            edges,
            groups: covering.group_results(covered, solved.prices.iter().map(|price| price * price_unit)),
            within_cost_promise: solved.within_cost_promise,
            notes: rounded
                .map(|(what, _, unit)| rounding_note(what, unit))
                .chain(covering.fraction_note())
                .collect(),
            work: solved.work.clone(),
            certificate: solved.certificate.clone(),
            solve_time: started.elapsed(),
        }
    }
}
