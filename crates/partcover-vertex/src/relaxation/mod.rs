//! The linear relaxation: solved without a matrix, tightened by cuts, and turned into certificates.
//!
//! ```text
//! min cost·y   with   y(u) + y(v) + z(uv) ≥ 1,   Σ profit · z ≤ budget in each group,   0 ≤ y, z ≤ 1
//! ```

mod cuts;
mod duals;
mod exchange;
mod knapsacks;
mod passes;
mod point;
mod projection;
mod triangles;

use partcover_graph::Watch;

use self::cuts::Cuts;
use self::point::Point;
use crate::classes::Classes;
use crate::effort::Effort;
use crate::solution::Proof;
use crate::{Instance, Work, verify};

/// The passes before the first restart. Each later epoch is half as long again, unless cuts came in.
const FIRST_EPOCH: u64 = 14;
/// Cuts found at a rougher point than this many passes give are mostly useless.
const PASSES_BEFORE_CUTS: u64 = 160;
/// The passes between two searches for cuts, while those still add 2 % to the rows.
const CUTTING_EPOCH: u64 = 60;
const LONGEST_EPOCH: u64 = 2000;

/// A nearly optimal, nearly feasible point of the relaxation, and the bound from its dual.
pub(crate) struct Fractional {
    pub(crate) y: Vec<f32>,
    pub(crate) proof: Proof,
    pub(crate) work: Work,
}

/// Solves the relaxation of a feasible instance until its bound stalls, with or without cuts.
pub(crate) fn fractional(instance: &Instance<'_>, cuts: bool, watch: &Watch) -> Fractional {
    let classes = Classes::new(instance);
    let mut relaxation = Relaxation::new(instance, &classes);
    relaxation.separates = cuts;
    let mut passes = PASSES_BEFORE_CUTS;
    while relaxation.advance(passes * relaxation.pass_effort(), watch) > 1e-4 * relaxation.bound
        && passes < LONGEST_EPOCH
    {
        passes *= 2;
    }
    Fractional { y: relaxation.y().to_vec(), work: relaxation.work, proof: relaxation.proof }
}

/// The relaxation of one instance, which can be advanced a slice at a time.
pub(crate) struct Relaxation<'a> {
    instance: &'a Instance<'a>,
    classes: &'a Classes,
    point: Point,
    cuts: Cuts,
    separates: bool,
    epoch: u64,
    /// The price of each class before any cut took over a part of it.
    plain_prices: Vec<f32>,
    /// The best bound so far, before it is rounded up.
    bound: f64,
    certified_passes: u64,
    pub(crate) proof: Proof,
    pub(crate) work: Work,
    /// All the effort spent.
    pub(crate) effort: Effort,
}

impl<'a> Relaxation<'a> {
    pub(crate) fn new(instance: &'a Instance<'a>, classes: &'a Classes) -> Self {
        let point = Point::new(instance, classes);
        Self {
            instance,
            classes,
            plain_prices: point.prices.clone(),
            point,
            cuts: Cuts::default(),
            separates: true,
            epoch: FIRST_EPOCH,
            bound: 0.0,
            certified_passes: 0,
            proof: Proof::trivial(instance),
            work: Work::default(),
            effort: 0,
        }
    }

    /// The share of each vertex that the relaxation takes.
    pub(crate) fn y(&self) -> &[f32] {
        &self.point.y[..self.instance.costs().len()]
    }

    /// The cost of one more unit of profit in each class.
    pub(crate) fn prices(&self) -> &[f32] {
        &self.plain_prices
    }

    /// The effort of one pass.
    pub(crate) fn pass_effort(&self) -> Effort {
        (8 * self.classes.edges.len() + self.point.y.len() + 40 * self.classes.classes.len()) as Effort
            + 3 * self.cuts.entry_count() as Effort
    }

    /// Runs whole epochs for about `effort`, updates the proof, and returns how much the bound rose.
    pub(crate) fn advance(&mut self, effort: Effort, watch: &Watch) -> f64 {
        self.iterate(effort, watch);
        self.certify()
    }

    /// The first half of [`Relaxation::advance`].
    pub(crate) fn iterate(&mut self, effort: Effort, watch: &Watch) {
        let end = self.effort + effort;
        while self.effort < end && watch.interrupted().is_none() {
            if self.separates && self.work.passes >= PASSES_BEFORE_CUTS {
                self.effort += self.separate(watch);
            }

            let passes = passes::run_epoch(&mut self.point, self.classes, &mut self.cuts, self.epoch, watch);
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
        let before = self.cuts.drop_idle(&self.point);
        let effort = triangles::separate(self.classes, &self.point, &mut self.cuts, watch)
            + knapsacks::separate(self.instance, self.classes, &self.point, &mut self.cuts, watch);
        let added = self.cuts.len() - before;
        self.work.cuts += added as u64;
        if added * 50 > before {
            self.epoch = self.epoch.min(CUTTING_EPOCH);
        }
        effort
    }

    /// The second half of [`Relaxation::advance`].
    pub(crate) fn certify(&mut self) -> f64 {
        if std::mem::replace(&mut self.certified_passes, self.work.passes) == self.work.passes {
            return 0.0;
        }
        let certificate = duals::certificate(self.instance, self.classes, &self.point, &self.cuts);
        // The rows are valid, so the only fault could be multipliers too large to add up.
        let Ok((bound, unrounded)) = verify::bounds(self.instance, &certificate) else { return 0.0 };
        let gain = unrounded - self.bound;
        if gain > 0.0 {
            let prices = duals::group_prices(self.instance, self.classes, &self.point, &self.plain_prices);
            self.proof = Proof { certificate, bound, prices };
            self.bound = unrounded;
        }
        gain.max(0.0)
    }
}
