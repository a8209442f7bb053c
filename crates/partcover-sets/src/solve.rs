//! The entry point: presolve, the schedule on the core, and the way back.

use partcover_graph::Stop;

use crate::effort::shortened;
use crate::presolve::{Presolved, presolve};
use crate::solution::marked;
use crate::{Error, Instance, Options, Solution, Work, auto, prices};

/// Finds a cheap cover and a bound on the cheapest.
///
/// On a time limit or a cancellation it returns the best cover so far. Work runs on the ambient rayon pool.
/// Without a time limit, the same seed gives the same answer at any thread count.
///
/// # Errors
/// [`Error::Infeasible`] if the sites that may be chosen cannot meet a quota, and options that are out of range.
pub fn solve(instance: &Instance<'_>, options: &Options) -> Result<Solution, Error> {
    let watch = &options.limits.start()?;
    let start = options.start.as_ref().map(|start| start.marks(instance.costs.len())).transpose()?;
    let Presolved { core, record, .. } = presolve(instance, &shortened(watch, |left| left / 2))?;
    let start = start.map(|start| record.project(&start));
    let outcome = auto::run(&core, record.paid, start.as_deref(), options, watch);
    let work =
        Work { core_sites: core.site_count() as u64, core_items: core.item_count() as u64, ..outcome.work };
    drop(core);

    let mut chosen = record.restore(&outcome.chosen);
    instance.drop_idle_free_sites(&mut chosen);
    let (cost, bound) = (instance.cost_of(&chosen), record.paid + outcome.bound);
    let covered = instance.covered_where(|site| chosen[site]);
    Ok(Solution {
        sites: marked(&chosen),
        cost,
        bound,
        certified_bound: record.paid + outcome.certified_bound,
        prices: prices::of_groups(instance, &record.names.groups, &outcome.prices, &chosen, &covered),
        covered,
        certificate: record.into_certificate(outcome.duals.into_rows(), outcome.searches),
        stop: watch.satisfied(cost, bound).or(watch.interrupted()).or(outcome.stop).unwrap_or(Stop::Finished),
        work,
    })
}
