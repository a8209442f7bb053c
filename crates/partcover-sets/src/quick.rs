//! Short runs of the relaxation and the local search, for callers that solve many instances in a row.

use partcover_graph::Watch;

use crate::core::Core;
use crate::effort::Effort;
use crate::presolve::{Presolved, presolve};
use crate::relaxation::Relaxation;
use crate::search::{Guide, Team};
use crate::tuning::FIRST_PASSES_OF_LISTS;
use crate::{Error, Instance, Work};

/// What [`Quick::cover`] may do.
pub(crate) struct Quick<'a> {
    /// Sites to start from.
    pub(crate) start: &'a [bool],
    /// A cost at which it may stop.
    pub(crate) enough: u64,
    /// For each of two walkers.
    pub(crate) effort: Effort,
    pub(crate) seed: u64,
}

impl Quick<'_> {
    /// A cheap cover, and a bound on the cheapest.
    pub(crate) fn cover(
        &self,
        instance: &Instance<'_>,
        work: &mut Work,
        watch: &Watch,
    ) -> Result<(Vec<bool>, u64), Error> {
        let Presolved { core, record, .. } = presolve(instance, watch)?;
        if core.site_count() == 0 {
            return Ok((record.restore(&[]), record.paid));
        }
        let relaxation = first_passes(&core, watch);
        let (guide, bound) = (Guide::of(&relaxation), record.paid + relaxation.bound());
        let mut team = Team::new(&core, &guide, Some(&record.project(self.start)), self.seed, watch);
        for share in [16, 8, 4, 2] {
            if record.paid + team.cost > self.enough.max(bound) && watch.interrupted().is_none() {
                team.round(2, self.effort / share, &guide, watch);
            }
        }
        work.add(&relaxation.work);
        team.add_counts(work);
        Ok((record.restore(&team.best), bound))
    }
}

/// The relaxation, far enough along to guide a search. The core has a site.
pub(crate) fn first_passes<'a>(core: &'a Core, watch: &Watch) -> Relaxation<'a> {
    let mut relaxation = Relaxation::new(core);
    relaxation.advance(FIRST_PASSES_OF_LISTS * relaxation.pass_effort(), watch);
    relaxation
}
