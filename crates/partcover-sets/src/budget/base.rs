//! One level presolved and relaxed: the core and the guide for the search, and a bound for the levels above.

use partcover_graph::Watch;

use super::ladder::Ladder;
use super::tuning::{ENOUGH_PASSES, MORE_PASSES, PROMISING, SLIDE_PRECISION, USEFUL_GAIN};
use crate::core::{Choice, Core};
use crate::effort::{Budget, Effort};
use crate::exact::{self, Target};
use crate::presolve::{Draft, Presolved, Record, presolve};
use crate::quick::first_passes;
use crate::search::{Guide, Moving};
use crate::{Certificate, Rows, Searches, Work, certified_bound};

/// A cover for a higher level is one for this, so the presolve's steps hold there too. Only the groups that it
/// has settled are missing from the core.
pub(super) struct Base {
    pub(super) level: u64,
    pub(super) core: Core,
    pub(super) record: Record,
    pub(super) guide: Guide,
}

/// What the relaxation of one level proves.
pub(super) struct Tangent {
    level: u64,
    /// No cover for that level costs less.
    least: u64,
    pub(super) certificate: Certificate,
}

impl Base {
    /// The relaxation runs until it passes `budget`, or has had `effort` and stalls. The level is at most the top.
    /// Returns the effort too.
    pub(super) fn new(
        ladder: &Ladder,
        level: u64,
        budget: u64,
        effort: Effort,
        work: &mut Work,
        watch: &Watch,
    ) -> (Self, Tangent, Effort) {
        let presolved = ladder.at(level, |instance| presolve(instance, watch));
        let Presolved { core, record, effort: mut spent } =
            presolved.expect("a level up to the top has a cover");
        let (mut least, mut rows) = (record.paid, Vec::<Rows>::new());
        let mut guide = Guide::default();
        if core.site_count() > 0 {
            let mut relaxation = first_passes(&core, watch);
            let mut gain = f64::INFINITY;
            while let Some(gap) = budget.checked_sub(record.paid + relaxation.bound())
                && watch.interrupted().is_none()
                && ((gain > USEFUL_GAIN * (gap + 1) as f64 && relaxation.work.passes < ENOUGH_PASSES)
                    || relaxation.work.passes * relaxation.pass_effort() < effort)
            {
                let passes = MORE_PASSES.max(relaxation.work.passes / 2);
                gain = relaxation.advance(passes * relaxation.pass_effort(), watch);
            }
            work.add(&relaxation.work);
            spent += relaxation.work.passes * relaxation.pass_effort();
            (least, guide) = (least + relaxation.bound(), Guide::of(&relaxation));
            rows = relaxation.duals.into_rows();
        }
        let certificate = record.clone().into_certificate(rows, Searches::default());
        (Self { level, core, record, guide }, Tangent { level, least, certificate }, spent)
    }

    /// The base of a level a little higher, with the guide of this one. `None` if its presolve leaves no site.
    pub(super) fn moved(&self, ladder: &Ladder, level: u64, watch: &Watch) -> Option<Self> {
        let Presolved { core, record, .. } = ladder.at(level, |instance| presolve(instance, watch)).ok()?;
        let carried = |values: &[f32]| {
            let of_all = self.record.spread(values);
            record.names.sites.iter().map(|&site| of_all[site as usize]).collect()
        };
        let mut prices = vec![0.0; ladder.rates.len()];
        self.record
            .names
            .groups
            .iter()
            .zip(&self.guide.prices)
            .for_each(|(&group, &price)| prices[group as usize] = price);
        let prices = record.names.groups.iter().map(|&group| prices[group as usize]).collect();
        let guide =
            Guide { y: carried(&self.guide.y), reduced_costs: carried(&self.guide.reduced_costs), prices };
        (core.site_count() > 0).then_some(Self { level, core, record, guide })
    }

    /// Branch and cut for a cover of `level` that costs at most `most`, among the sites of `best` and those that the
    /// relaxation favours. Returns the nodes too.
    pub(super) fn search_promising(
        &self,
        ladder: &Ladder,
        level: u64,
        best: &[bool],
        most: u64,
        budget: &mut Budget,
    ) -> (Option<Vec<bool>>, u64) {
        let ((core, _), best) = (self.raised(ladder, level), self.record.project(best));
        let choice = |site: usize| match best[site]
            || self.guide.reduced_costs[site] < PROMISING * core.costs[site] as f32
        {
            true => Choice::Free,
            false => Choice::Out,
        };
        let choices: Vec<_> = (0..core.site_count()).map(choice).collect();
        let target = Target::new(most + 1 - self.record.paid, 0.0);
        let found = exact::solve(Draft::of_core(&core, &choices), target, budget);
        (found.cover.map(|cover| self.record.restore(&cover)), found.nodes)
    }

    /// The core with the quotas of a higher level, and those of its groups that follow the level.
    pub(super) fn raised(&self, ladder: &Ladder, level: u64) -> (Core, Vec<Option<Moving>>) {
        let (before, after) = (ladder.quotas(self.level), ladder.quotas(level));
        let mut core = self.core.clone();
        let raise = |(group, &origin): (&mut crate::core::Group, &u32)| {
            let origin = origin as usize;
            group.budget = group.budget.saturating_sub(after[origin] - before[origin]);
            ladder.rates[origin].map(|rate| Moving { rate, quota: after[origin] })
        };
        let moving = core.groups.iter_mut().zip(&self.record.names.groups).map(raise).collect();
        (core, moving)
    }
}

impl Tangent {
    /// About the lowest level up to `highest` at which the certificate passes `budget`, if it does. `reached` is a
    /// level that can be afforded.
    ///
    /// The least cost of the relaxation is convex in the quotas, and the multipliers are its tangent. So near
    /// this level they prove nearly what a relaxation of its own would.
    pub(super) fn first_out_of_reach(
        &self,
        ladder: &Ladder,
        budget: u64,
        reached: u64,
        highest: u64,
    ) -> Option<u64> {
        if self.least > budget {
            return Some(self.level);
        }
        let proven = |level| ladder.at(level, |at| certified_bound(at, &self.certificate)).unwrap_or(0);
        let mut high =
            (highest > self.level).then(|| (highest, proven(highest))).filter(|high| high.1 > budget)?;
        let mut low = (self.level, self.least);
        // False position, kept away from the ends so that the bracket shrinks on both sides.
        while high.0 - low.0 > ((high.0 - reached) / SLIDE_PRECISION).max(1) {
            let share = ((budget - low.1) as f64 + 0.5) / (high.1 - low.1) as f64;
            let step = ((high.0 - low.0) as f64 * share.clamp(0.05, 0.95)) as u64;
            let level = low.0 + step.clamp(1, high.0 - low.0 - 1);
            let point = (level, proven(level));
            *(if point.1 > budget { &mut high } else { &mut low }) = point;
        }
        Some(high.0)
    }
}
