//! The linear relaxation: solved by passes over the pairs, tightened by cuts, and turned into exact bounds.
//!
//! ```text
//! min cost·y   with   Σ y + z ≥ 1 for each item,   Σ profit · z ≤ budget in each group,   0 ≤ y, z ≤ 1
//! ```

mod cuts;
mod duals;
mod exchange;
mod halves;
mod passes;
mod point;
mod projection;
mod runs;
mod step;

use partcover_graph::Watch;

use self::cuts::Cuts;
pub(crate) use self::duals::{Duals, PricedBlock, Proven, rounded_up};
use self::exchange::Layout;
use self::point::Point;
use crate::Work;
use crate::certificate::{FRACTION_BITS, Fixed};
use crate::core::Core;
use crate::effort::Effort;
use crate::tuning::{CUTTING_EPOCH, FIRST_EPOCH, LONGEST_EPOCH, PASSES_BEFORE_CUTS};

/// The relaxation of one core, which can be advanced a slice at a time.
pub(crate) struct Relaxation<'a> {
    core: &'a Core,
    layout: Layout,
    point: Point,
    cuts: Cuts,
    pub(crate) separates: bool,
    epoch: u64,
    /// What the last search for cuts took.
    separation_effort: Effort,
    /// The price of each group before any cut took over a part of it.
    plain_prices: Vec<f32>,
    certified_passes: u64,
    /// The multipliers of the best bound so far.
    pub(crate) duals: Duals,
    exact_bound: Fixed,
    /// The cost of each site less the multipliers on it, when the point was last certified.
    pub(crate) reduced_costs: Vec<f32>,
    pub(crate) work: Work,
    /// All the effort spent.
    effort: Effort,
}

impl<'a> Relaxation<'a> {
    pub(crate) fn new(core: &'a Core) -> Self {
        let layout = Layout::new(core);
        let point = Point::new(core, &layout);
        Self {
            core,
            layout,
            plain_prices: point.prices.clone(),
            point,
            cuts: Cuts::new(core),
            separates: true,
            epoch: FIRST_EPOCH,
            separation_effort: 0,
            certified_passes: 0,
            duals: Duals::default(),
            exact_bound: 0,
            reduced_costs: Vec::new(),
            work: Work::default(),
            effort: 0,
        }
    }

    /// The share of each site that the relaxation takes.
    pub(crate) fn y(&self) -> &[f32] {
        &self.point.y[..self.core.site_count()]
    }

    /// The cost of one more unit of profit in each group.
    pub(crate) fn prices(&self) -> &[f32] {
        &self.plain_prices
    }

    /// No cover of the core costs less.
    pub(crate) fn bound(&self) -> u64 {
        rounded_up(self.exact_bound, self.core.cost_unit())
    }

    /// The effort of one pass.
    pub(crate) fn pass_effort(&self) -> Effort {
        let core = self.core;
        let for_rows = 8 * core.item_count()
            + 150 * (core.groups.len() + 1)
            + 2 * self.cuts.entry_count()
            + 25 * self.cuts.len();
        (core.site_count() + for_rows + self.layout.effort(core)) as Effort
    }

    /// About the least effort that [`Relaxation::advance`] takes.
    pub(crate) fn least_turn(&self) -> Effort {
        CUTTING_EPOCH * self.pass_effort() + self.separation_effort
    }

    /// Runs epochs for about `effort`, updates the bound, and returns how much it rose.
    pub(crate) fn advance(&mut self, effort: Effort, watch: &Watch) -> f64 {
        self.iterate(effort, watch);
        self.certify()
    }

    /// The first half of [`Relaxation::advance`].
    pub(crate) fn iterate(&mut self, effort: Effort, watch: &Watch) {
        let end = self.effort + effort;
        while self.effort < end && watch.interrupted().is_none() {
            if self.separates && self.work.passes >= PASSES_BEFORE_CUTS {
                self.separation_effort = self.separate(watch);
                self.effort += self.separation_effort;
            }
            let fitting = end.saturating_sub(self.effort) / self.pass_effort();
            let length = self.epoch.min(fitting.max(CUTTING_EPOCH));
            let passes =
                passes::run_epoch(self.core, &self.layout, &mut self.point, &mut self.cuts, length, watch);
            if self.work.cuts == 0 {
                self.plain_prices.clone_from(&self.point.prices);
            }
            self.work.passes += passes;
            self.effort += passes * self.pass_effort();
            self.epoch = (self.epoch * 3 / 2).min(LONGEST_EPOCH);
        }
    }

    /// Replaces idle cuts by violated ones, and returns the effort.
    fn separate(&mut self, watch: &Watch) -> Effort {
        let (added, effort) = self.cuts.renew(self.core, &self.point, watch);
        self.work.cuts += added as u64;
        if added * 50 > self.cuts.len() - added {
            self.epoch = self.epoch.min(CUTTING_EPOCH);
        }
        effort
    }

    /// The second half of [`Relaxation::advance`].
    pub(crate) fn certify(&mut self) -> f64 {
        if std::mem::replace(&mut self.certified_passes, self.work.passes) == self.work.passes {
            return 0.0;
        }
        let duals;
        (duals, self.reduced_costs) = Duals::new(self.core, &self.point, &self.cuts);
        let bound = duals.evaluate(self.core, 1, |_| 0).and_then(|proven| proven.bounds[0]).unwrap_or(0);
        let gain = bound.saturating_sub(self.exact_bound);
        if gain > 0 {
            (self.duals, self.exact_bound) = (duals, bound);
        }
        gain as f64 / (1u128 << FRACTION_BITS) as f64
    }
}
