//! The distributions that several generators share.
//!
//! Floats go through `libm`, so that a seed gives the same instance on every machine.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus as Rng;

/// Close to standard normal: three uniform draws stand in for it.
pub(super) fn bell(rng: &mut Rng) -> f64 {
    (0..3).map(|_| rng.random_range(-1.0..1.0)).sum()
}

/// Close to log-normal, around a median of `exp(log_median)`.
pub(super) fn skewed_amount(log_median: f64, rng: &mut Rng) -> u32 {
    libm::exp(log_median + bell(rng)).ceil() as u32
}

/// The sites of an item: `usual`, or fewer where that would leave a small instance with hardly any items.
pub(super) fn sites_of_item(usual: usize, pair_count: usize) -> usize {
    usual.min(pair_count.isqrt() / 3).max(1)
}
