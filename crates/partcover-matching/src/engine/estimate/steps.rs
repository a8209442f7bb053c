//! The scale on which the estimate counts.

use crate::int::Int;
use crate::machine::{larger, smaller};
use crate::tuning;

/// Gains are counted in *steps* from the median gain, and prices from half of that, so that the few digits of an
/// `f32` go to their differences.
pub(super) struct Steps<W> {
    median_x2: W,
    /// Half of what divides all differences of gains. The relaxation has optimal prices that are whole steps.
    step_x2: f64,
    steps_per_unit: f32,
    /// From the least gain to the greatest.
    pub spread: f32,
    pub price_of_zero: f32,
    /// No price gets larger in magnitude. Along a chain of vertices they could otherwise grow without end.
    reach: f32,
}

impl<W: Int> Steps<W> {
    /// Takes a sample of the doubled gains, in rising order. `None` if they are too far apart for an `f32`.
    pub(super) fn of(sample: &[W]) -> Option<Self> {
        let median_x2 = *sample.get(sample.len() / 2)?;
        let divisor = sample.iter().map(|&gain_x2| (gain_x2 - median_x2).to_f64().abs()).fold(0.0, gcd);
        let step_x2 = (if divisor > 0.0 { divisor } else { median_x2.to_f64().abs() } / 2.0).max(1.0);
        let steps_per_unit = step_x2.recip() as f32;
        let spread = ((sample[sample.len() - 1] - sample[0]).to_f64() / step_x2).max(2.0) as f32;
        let price_of_zero = (-median_x2.to_f64() / 2.0 / step_x2) as f32;
        let reach = 4.0 * spread + price_of_zero.abs();
        let fits = steps_per_unit.is_normal() && (reach * reach).is_finite();
        fits.then_some(Self { median_x2, step_x2, steps_per_unit, spread, price_of_zero, reach })
    }

    #[inline]
    pub(super) fn gain(&self, gain_x2: W) -> f32 {
        (gain_x2 - self.median_x2).to_f64() as f32 * self.steps_per_unit
    }

    /// With a little noise that depends on the edge, so that both ends break their ties alike.
    #[inline]
    pub(super) fn perturbed_gain(&self, gain_x2: W, edge: u32) -> f32 {
        let hash = edge.wrapping_mul(edge ^ 0x9E37_79B9).wrapping_mul(0x85EB_CA6B);
        self.gain(gain_x2) + hash as i32 as f32 * (tuning::PERTURBATION / u32::MAX as f32)
    }

    /// Never NaN, even if an outlier has made the price so.
    #[inline]
    pub(super) fn within_reach(&self, price: f32) -> f32 {
        smaller(larger(price, -self.reach), self.reach)
    }

    /// A difference of prices, rounded and in the engine's integers.
    pub(super) fn whole_steps_x2(&self, difference: f32) -> W {
        let limit = W::LIMIT.halved().halved();
        W::from_f64(f64::from(difference.round()) * self.step_x2).clamp(-limit, limit)
    }
}

fn gcd(mut a: f64, mut b: f64) -> f64 {
    while b > 0.0 {
        (a, b) = (b, a % b);
    }
    a
}
