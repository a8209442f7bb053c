//! Solves for a budget in integers, and makes sure of the result in exact decimals.
//!
//! With costs rounded down and profits up, whatever the exact problem can afford the integer one can, and it is
//! worth no less there. So the bound holds for the amounts as written.

use std::time::Instant;

use partcover_graph::{Decimal, Lock, MAX_TOTAL, Network, Quotas, Rounding, SiteId, Unit};
use partcover_sets as sets;
use partcover_sets::budget::{Objective, Solution};

use super::scaling::Integers;
use super::timing::rest_of;
use super::{Covering, Scaling, engine};
use crate::answer::work_counts;
use crate::certificate::Proof;
use crate::column::Column;
use crate::description::Covered;
use crate::text::{amount, capped_note, counted};
use crate::{Answer, Budget, Certificate, Error, Maximize, Problem, Spending, Status, Task};

/// The unit of a share.
const SHARE: Unit = Unit(-9);
const _: () = assert!(10u64.pow(SHARE.0.unsigned_abs() as u32) == sets::budget::SHARE_LEVELS);

/// A cover problem whose quotas are floors under a budget.
pub(crate) struct Budgeted<'a> {
    pub(super) covering: Covering<'a>,
    budget: &'a Budget,
    /// What each item adds to the total.
    profits: Column<'a>,
    pub(super) scaling: Scaling,
    /// The integers of the objective: the profit of each item, or the total of each group.
    amounts: Vec<u64>,
}

impl<'a> Budgeted<'a> {
    pub(crate) fn new(network: &'a Network, problem: Problem, budget: &'a Budget) -> Result<Self, Error> {
        let none = Quotas { every: Some("0".parse()?), named: Vec::new() };
        let floors = if network.quotas.is_empty() { &none } else { &network.quotas };
        let covering = Covering::with_quotas(network, problem, floors)?;
        let profits = covering.groups.item_profits(network, covering.covered);
        let mut scaling = Scaling::finest(&covering);
        if covering.costs.is_rounded_by(scaling.cost) {
            scaling = scaling.refined(&covering, &budget.limit).unwrap_or(scaling);
        }
        let amounts = match budget.maximize {
            Maximize::Total => {
                // The engine holds both columns as the profits of one instance.
                let both = [&covering.groups.profits, &profits];
                if both.iter().any(|column| column.given().is_some()) {
                    let parts =
                        both.into_iter().flat_map(|column| (0..column.len()).map(|at| column.parts(at)));
                    scaling.profit = Column::from_parts(parts).unit_within(MAX_TOTAL);
                }
                profits.units(scaling.profit, Rounding::Up).into_iter().map(i64::cast_unsigned).collect()
            }
            Maximize::Worst => covering
                .totals
                .iter()
                .map(|total| total.units(scaling.profit, Rounding::Down) as u64)
                .collect(),
        };
        Ok(Self { covering, budget, profits, scaling, amounts })
    }

    /// Builds on `start`, if that keeps the budget and the floors. The time limit counts from `started`.
    pub(crate) fn solve(
        &self,
        task: &Task,
        start: Option<&Answer>,
        started: Instant,
    ) -> Result<Answer, Error> {
        let (covering, scaling) = (&self.covering, self.scaling);
        covering.check_reachable(&covering.reach())?;
        let is_recorded = engine::options(task.clone())?.proof_bytes > 0;
        let start = match start {
            Some(answer) => Some(answer.chosen()),
            None => self.cheapest_by_matching(task, started)?,
        };
        let start = start.map(|chosen| chosen.into_iter().map(SiteId::new).collect());
        let run = |integers: &Integers, start: Option<Vec<SiteId>>| {
            let mut options = engine::options(rest_of(task, self.value_of(1).to_f64(), started))?;
            options.start = start.map(Into::into).or(options.start);
            let maximize = |instance: &sets::Instance| {
                sets::budget::maximize(instance, self.limit(), self.objective(), &options)
            };
            covering.on_engine(integers, maximize).map_err(Error::SetCover)
        };
        let mut found = run(&scaling.apply(covering)?, start).map_err(|error| self.explain(error))?;
        let numbers = |found: &Solution| found.sites.iter().map(|site| site.get()).collect::<Vec<_>>();
        if self.value(&numbers(&found)).is_none() {
            // Only the rounded amounts allowed it. The bound stands; the sites come from safe ones.
            let safe = run(&self.safe_integers()?, Some(found.sites)).map_err(|_| {
                Error::Unsupported(
                    "whether the budget is enough depends on the last digits of the input; round it",
                )
            })?;
            (found.sites, found.stop) = (safe.sites, safe.stop);
        }
        let chosen = numbers(&found);
        let objective = self.value(&chosen).expect("safe amounts give a valid choice");
        let bound = self.value_of(found.bound);
        let status = Status::of_feasible(&objective, &bound);
        let (vertices, edges) = covering.chosen.lists(&chosen);
        let certified_bound = self.value_of(found.certified_bound);
        let capped = (is_recorded && certified_bound > bound).then(|| capped_note(&certified_bound));
        Ok(Answer {
            problem: covering.problem,
            algorithm: task.algorithm_name(),
            status,
            stop: status.settle(found.stop),
            objective,
            bound,
            certified_bound,
            vertices,
            edges,
            groups: covering.group_results(covering.coverage_of(&chosen), std::iter::repeat(0.0)),
            spending: Some(Spending { budget: self.budget.clone(), cost: covering.cost_of(&chosen) }),
            alternatives: Vec::new(),
            within_cost_promise: None,
            notes: covering.notes(scaling).into_iter().chain(self.note_on_total()).chain(capped).collect(),
            work: work_counts(&found.work),
            certificate: Certificate(Proof::Budget(scaling.into(), found.certified_bound, found.certificate)),
            solve_time: started.elapsed(),
        })
    }

    /// The cheapest cover for the floors, where matching finds that exactly and the engine could only come near.
    fn cheapest_by_matching(&self, task: &Task, started: Instant) -> Result<Option<Vec<u32>>, Error> {
        let Covering { covered, groups, quotas, .. } = &self.covering;
        if *covered != Covered::Vertices
            || groups.profits.given().is_some()
            || quotas.iter().all(Decimal::is_zero)
        {
            return Ok(None);
        }
        let mut task = task.clone();
        task.limits_mut().into_iter().for_each(|limits| (limits.progress, limits.gap) = (None, None));
        let cheapest = self.covering.solve(&task, None, started)?;
        match cheapest.bound() {
            least if least > self.budget.limit => Err(self.too_small(&least, Some(&cheapest.cost), true)),
            _ => Ok(Some(cheapest.chosen().to_vec())),
        }
    }

    /// The exact objective of a choice, unless it breaks the budget or a floor.
    pub(super) fn value(&self, chosen: &[u32]) -> Option<Decimal> {
        let covering = &self.covering;
        let is_chosen = covering.marks(chosen);
        let is_covered = covering.covered.by(covering.network, |index| is_chosen[index]);
        let covered = covering.groups.profit_of(|item| is_covered[item]);
        let is_valid = covering.cost_of(chosen) <= self.budget.limit && covering.is_met_by(&covered);
        is_valid.then(|| match self.budget.maximize {
            Maximize::Total => self.profits.sum((0..is_covered.len()).filter(|&item| is_covered[item])),
            Maximize::Worst => {
                let shares = covered.iter().zip(&covering.totals).filter_map(|(has, all)| share(has, all));
                shares.min().unwrap_or(1.into())
            }
        })
    }

    /// Integers under which every choice keeps the exact budget and floors.
    pub(super) fn safe_integers(&self) -> Result<Integers, Error> {
        let mut integers = self.scaling.apply_safely(&self.covering)?;
        if self.covering.costs.is_rounded_by(self.scaling.cost) {
            for (index, cost) in integers.costs.iter_mut().enumerate() {
                *cost += u64::from(self.scaling.cost_of(*cost) < self.covering.costs.get(index));
            }
        }
        Ok(integers)
    }

    pub(super) fn limit(&self) -> u64 {
        self.budget.limit.units(self.scaling.cost, Rounding::Down).clamp(0, MAX_TOTAL.into()) as u64
    }

    pub(super) fn objective(&self) -> Objective<'_> {
        match self.budget.maximize {
            Maximize::Total => Objective::Total(&self.amounts),
            Maximize::Worst => Objective::Worst(&self.amounts),
        }
    }

    /// The unit of the engine's levels.
    pub(super) fn unit(&self) -> Unit {
        match self.budget.maximize {
            Maximize::Total => self.scaling.profit,
            Maximize::Worst => SHARE,
        }
    }

    fn value_of(&self, level: u64) -> Decimal {
        Decimal::from_units(level.into(), self.unit())
    }

    fn note_on_total(&self) -> Option<String> {
        let Covering { network, covered, groups, .. } = &self.covering;
        let is_guessed = groups.items.is_some()
            && groups.profits.given().is_some()
            && covered.columns(network).1.is_none();
        (is_guessed && self.budget.maximize == Maximize::Total).then(|| {
            "The items have no profit of their own, so each adds to the total the most that it earns one group.".into()
        })
    }

    /// Puts the caller's units into the engine's errors.
    fn explain(&self, error: Error) -> Error {
        let (least, enough, is_decided) = match error {
            Error::SetCover(sets::Error::OverBudget { least, enough, .. }) => (least, enough, true),
            Error::SetCover(sets::Error::Undecided { least, enough, .. }) => (least, enough, false),
            other => return other,
        };
        let [least, enough] = [least, enough].map(|units| self.scaling.cost_of(units));
        let is_exact = !self.covering.costs.is_rounded_by(self.scaling.cost);
        self.too_small(&least, is_exact.then_some(&enough), is_decided)
    }

    /// Says what the locks and the floors cost.
    fn too_small(&self, least: &Decimal, enough: Option<&Decimal>, is_decided: bool) -> Error {
        let Covering { costs, quotas, chosen, .. } = &self.covering;
        let locked: Vec<u32> = (0..costs.len() as u32)
            .filter(|&index| self.covering.lock(index as usize) == Some(Lock::In))
            .collect();
        let [one, many] = chosen.nouns();
        let locks = format!("the {} locked in", counted(locked.len(), one, many));
        let (limit, paid) = (amount(&self.budget.limit), amount(&self.covering.cost_of(&locked)));
        let (enough, bound) = (enough.filter(|&enough| enough != least).map(amount), amount(least));
        let mut what = match (quotas.iter().all(Decimal::is_zero), locked.is_empty()) {
            (true, _) => format!("keeping {locks} costs at least {paid}"),
            (false, true) => format!("meeting the quotas costs at least {bound}"),
            (false, false) => {
                format!("meeting the quotas costs at least {bound}, of which {paid} is for {locks}")
            }
        };
        what.extend(enough.map(|enough| format!(", and {enough} is enough")));
        match is_decided {
            true => Error::Infeasible { reason: format!("the budget {limit} is too small: {what}") },
            false => Error::Undecided {
                least: least.clone(),
                reason: format!(
                    "{what}; raise the budget from {limit}, or allow more time or the algorithm exact"
                ),
            },
        }
    }
}

/// `part` as a share of `all`, rounded down, unless `all` is 0.
fn share(part: &Decimal, all: &Decimal) -> Option<Decimal> {
    let near = (part.ratio(all)? * sets::budget::SHARE_LEVELS as f64) as i128;
    let shares = (0..=near + 1).rev().map(|level| Decimal::from_units(level, SHARE));
    shares.into_iter().find(|share| share * all <= *part)
}
