//! The step of z within one group, which ends with a projection onto the group's budget.

use multiversion::multiversion;
use rayon::prelude::*;

use super::step::clip;

/// Items are summed in blocks of a fixed size, so that the sum does not depend on the threads.
const BLOCK: usize = 1 << 14;
/// The independent partial sums that let the loop vectorise.
const WIDTH: usize = 128;
const MAX_NEWTON_STEPS: usize = 40;

/// Where z goes at a price, before it is clipped to 0..=1. `reach` is its step size.
#[inline(always)]
pub(super) fn stepped(z: f32, load: f32, price: f32, profit: f32, reach: f32) -> f32 {
    z + (load - price * profit) * reach
}

/// The items of one group before a step.
pub(super) struct Step<'a> {
    pub(super) z: &'a [f32],
    /// The multipliers of all rows on each z, added up.
    pub(super) loads: &'a [f32],
    pub(super) profits: &'a [f32],
    /// The step size of each z is 1 over this.
    pub(super) weights: &'a [f32],
}

impl Step<'_> {
    /// The least price at which the step leaves at most `budget` uncovered, by Newton's method from `price`.
    pub(super) fn price(&self, budget: f64, mut price: f32, price_scale: f32) -> f32 {
        let (mut low, mut high) = (None, f32::INFINITY);
        for _ in 0..MAX_NEWTON_STEPS {
            let (uncovered, slope) = self.uncovered(price);
            if uncovered > budget {
                low = Some(price);
            } else {
                high = price;
            }
            let newton = (f64::from(price) + (uncovered - budget) / slope) as f32;
            if (newton - price).abs() <= 0.03 * price_scale {
                return newton.max(0.0);
            }
            price = match low {
                _ if high - low.unwrap_or(0.0) <= 1e-6 * price_scale => return high,
                None => newton.max(0.0),
                Some(low) if high.is_infinite() => newton.min(4.0 * low + price_scale),
                Some(low) if low < newton && newton < high => newton,
                Some(low) => low.midpoint(high),
            };
        }
        price
    }

    /// The uncovered profit after a step at this price, and how fast it falls with the price.
    fn uncovered(&self, price: f32) -> (f64, f64) {
        let block = |index: usize| uncovered_in_block(self, index * BLOCK, price);
        if self.z.len() <= BLOCK {
            return block(0);
        }
        let sums: Vec<_> = (0..self.z.len().div_ceil(BLOCK)).into_par_iter().map(block).collect();
        sums.iter().fold((0.0, 0.0), |sum, part| (sum.0 + part.0, sum.1 + part.1))
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn uncovered_in_block(step: &Step, start: usize, price: f32) -> (f64, f64) {
    let end = step.z.len().min(start + BLOCK);
    let (mut uncovered, mut slope) = ([0.0f32; WIDTH], [0.0f32; WIDTH]);
    for start in (start..end).step_by(WIDTH) {
        let count = WIDTH.min(end - start);
        let (z, loads) = (&step.z[start..][..count], &step.loads[start..][..count]);
        let (profits, weights) = (&step.profits[start..][..count], &step.weights[start..][..count]);
        for i in 0..count {
            let reach = 1.0 / weights[i];
            let free = stepped(z[i], loads[i], price, profits[i], reach);
            let (clipped, rate) = (clip(free, 1.0), profits[i] * reach * profits[i]);
            uncovered[i] += profits[i] * clipped;
            slope[i] += if clipped == free { rate } else { 0.0 };
        }
    }
    let total = |sums: &[f32]| sums[..WIDTH.min(end - start)].iter().map(|&sum| f64::from(sum)).sum();
    (total(&uncovered), total(&slope))
}
