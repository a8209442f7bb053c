//! Finds sites within the budget that keep the locks and the floors, or says what those cost.

use partcover_graph::{Lock, Watch};

use super::tuning::{CLOSING_EFFORT, default_effort};
use crate::exact::{self, Target};
use crate::quick::Quick;
use crate::{Algorithm, Error, Instance, Options, Start, Work, solve, stages};

pub(super) fn first_cover(
    instance: &Instance<'_>,
    budget: u64,
    options: &Options,
    work: &mut Work,
    watch: &Watch,
) -> Result<Vec<bool>, Error> {
    instance.check_feasible()?;
    let mut cover: Vec<bool> =
        (0..instance.costs.len()).map(|site| instance.lock(site) == Some(Lock::In)).collect();
    let mut least = instance.cost_of(&cover);
    if instance.demands.quotas().iter().any(|&floor| floor > 0) {
        cover = stages::complete(instance, &cover, watch)?;
    }
    let persists = options.algorithm == Algorithm::Exact || watch.remaining().is_some();
    let (mut effort, mut closing) = (default_effort(instance.sets.pair_count()), CLOSING_EFFORT);
    for seed in options.seed.. {
        if instance.cost_of(&cover) > budget.max(least) {
            let (found, bound) =
                Quick { start: &cover, enough: budget, effort, seed }.cover(instance, work, watch)?;
            (cover, least) = (found, least.max(bound));
        }
        let cost = instance.cost_of(&cover);
        if cost > budget.max(least) {
            // Once the budget is known to be too small, the effort goes to saying by how much.
            let cutoff = if least > budget { cost } else { budget + 1 };
            let (probed, _) = exact::solve_instance(instance, Target::new(cutoff, 0.0), closing, 0, watch);
            work.nodes += probed.nodes;
            (cover, least) = (probed.cover.unwrap_or(cover), least.max(probed.bound));
            if least == cutoff && cutoff < cost {
                continue;
            }
        }
        if instance.cost_of(&cover) <= budget || least > budget || !persists || watch.interrupted().is_some()
        {
            break;
        }
        (effort, closing) = (effort.saturating_mul(2), closing.saturating_mul(3));
    }
    if instance.cost_of(&cover) > budget && least <= budget && !persists {
        // A budget is often what a run without one has found to be enough, so that run gets the last word.
        let plain =
            solve(instance, &Options { limits: watch.limits().clone(), proof_bytes: 0, ..options.clone() })?;
        least = least.max(plain.bound);
        if plain.cost < instance.cost_of(&cover) {
            cover = Start::from(&plain).marks(cover.len())?;
        }
    }
    match instance.cost_of(&cover) {
        cost if cost <= budget => Ok(cover),
        enough if least > budget => Err(Error::OverBudget { budget, least, enough }),
        enough => Err(Error::Undecided { budget, least, enough }),
    }
}
