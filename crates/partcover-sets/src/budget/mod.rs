//! The best coverage for a budget: maximal covering location (Church and ReVelle), with floors and fair shares.
//!
//! Each value of the objective, or *level*, is an instance of partition set cover. A proof that the next level
//! costs more than the budget is a proof that this one is the best, so the engine's certificates serve unchanged.
//!
//! ```
//! use partcover_graph::{Demands, SetSystem};
//! use partcover_sets::budget::{Objective, maximize};
//! use partcover_sets::{Instance, Options};
//!
//! // Site 0 covers the items a and b, site 1 covers b and c, and site 2 covers d.
//! let sets = SetSystem::from_lists(3, [vec![0], vec![0, 1], vec![1], vec![2]])?;
//! let profits = [3, 4, 2, 5];
//! let no_floor = Demands::one_group(profits.to_vec(), 0)?;
//! let instance = Instance::new(&sets, &[1, 1, 1], &no_floor)?;
//! let best = maximize(&instance, 2, Objective::Total(&profits), &Options::default())?;
//! assert_eq!((best.level, best.bound), (3 + 4 + 5, 12));
//! # Ok::<(), partcover_sets::Error>(())
//! ```

mod base;
mod floors;
mod goal;
mod greedy;
mod ladder;
mod schedule;
#[cfg(test)]
mod tests;
mod tuning;

use partcover_graph::{Lock, MAX_TOTAL, SiteId, Stop};

pub use self::goal::{Objective, SHARE_LEVELS, Solution};
use self::ladder::Ladder;
use self::schedule::Run;
use crate::alternatives::alternatives_finished_by;
use crate::effort::muted;
use crate::quick::Quick;
use crate::selection::{Incidence, Selection};
use crate::solution::marked;
use crate::{Error, Instance, Options, Work};

/// Finds sites that cost at most `budget` and have a high level, and a bound on the highest. The instance's
/// quotas are floors.
///
/// Limits work as for [`solve`](crate::solve). The gap is (bound − level) / level, and progress tells the level
/// in place of the cost. A start counts if it keeps the locks, the floors and the budget.
///
/// # Errors
/// As for [`solve`](crate::solve); [`Error::OverBudget`] if the locks and the floors cost more than the budget;
/// [`Error::Undecided`] if the run ends before it knows whether they do.
pub fn maximize(
    instance: &Instance<'_>,
    budget: u64,
    objective: Objective<'_>,
    options: &Options,
) -> Result<Solution, Error> {
    let (watch, budget) = (&options.limits.start()?, budget.min(MAX_TOTAL));
    let ladder = Ladder::new(*instance, objective)?;
    let start = options.start.as_ref().map(|start| start.marks(instance.costs.len())).transpose()?;
    let mut work = Work::default();
    let first = match start.filter(|start| is_allowed(instance, start, budget)) {
        Some(start) => start,
        None => floors::first_cover(instance, budget, options, &mut work, &muted(watch))?,
    };
    let incidence = Incidence::new(ladder.floors());
    let mut run = Run::new(&ladder, budget, Selection::new(&incidence, &first), options, watch);
    let stop = run.follow().err().unwrap_or(Stop::Finished);
    run.add_counts(&mut work);
    let Run { mut best, level, bound, certified: (certified_bound, certificate), .. } = run;

    if matches!(objective, Objective::Total(_)) && level == ladder.top {
        // More money buys nothing, so the question has become how little will do.
        let effort = tuning::default_effort(instance.sets.pair_count());
        let quick = Quick { start: &best.chosen, enough: 0, effort, seed: options.seed };
        let (cover, _) = ladder.at(level, |top| quick.cover(top, &mut work, &muted(watch)))?;
        best = Selection::new(&incidence, &cover);
    }
    let needs = best.covered.iter().zip(&ladder.rates).zip(ladder.quotas(0));
    let needs: Vec<u64> =
        needs.map(|((&has, rate), floor)| if rate.is_some() { has } else { floor }).collect();
    best.prune(&needs);
    let sites = marked(&best.chosen);
    Ok(Solution { sites, cost: best.cost, level, bound, certified_bound, certificate, stop, work })
}

/// Up to `count` sets of sites within `budget` that reach `level`, as unlike `first` and each other as it can find
/// them. Each spends what it can of the budget. Options count as for [`alternatives`](crate::alternatives()).
///
/// # Errors
/// As for [`alternatives`](crate::alternatives()).
pub fn alternatives(
    instance: &Instance<'_>,
    budget: u64,
    (objective, level): (Objective<'_>, u64),
    first: &[SiteId],
    count: usize,
    options: &Options,
) -> Result<Vec<Vec<SiteId>>, Error> {
    let ladder = Ladder::new(*instance, objective)?;
    let spend = |selection: &mut Selection| greedy::spend(selection, &ladder.rates, budget);
    ladder.at(level, |instance| alternatives_finished_by(instance, first, budget, count, options, &spend))
}

fn is_allowed(instance: &Instance<'_>, chosen: &[bool], budget: u64) -> bool {
    let keeps_lock = |site: usize| instance.lock(site).is_none_or(|lock| chosen[site] == (lock == Lock::In));
    let covered = instance.covered_where(|site| chosen[site]);
    instance.cost_of(chosen) <= budget
        && (0..chosen.len()).all(keeps_lock)
        && covered.iter().zip(instance.demands.quotas()).all(|(has, floor)| has >= floor)
}
