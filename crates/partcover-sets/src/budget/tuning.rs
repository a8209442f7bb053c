//! The values of the schedule under a budget. None of them bears on whether an answer or a bound is right.

use crate::effort::{BySize, Effort};

/// The effort of the first round of search and of the longest, for each pair of a site and an item.
pub(super) const FIRST_ROUND: Effort = 40;
pub(super) const LONGEST_ROUND: Effort = 400;
/// No round of a small instance needs to be shorter than these.
pub(super) const LEAST_ROUND: Effort = 500_000;
pub(super) const LEAST_LONGEST_ROUND: Effort = 100_000_000;
/// What a run without limits spends on branch and cut at its end.
pub(super) const CLOSING_EFFORT: Effort = 1_000_000_000;
/// Branch and cut is tried on cores up to this size, unless a proof is asked for.
pub(super) const SMALL: usize = 30_000;
/// A site is promising if its reduced cost is below this share of its cost. With a seventh of it the best
/// sites are often missing, and with five times as much the tree is no quicker than that of all sites.
pub(super) const PROMISING: f32 = 0.02;
/// The relaxation goes on by so many passes at a time while they close this share of the gap in cost. Past
/// enough of them it needs effort of its own: near the best level the gap is so small that any gain looks useful.
pub(super) const MORE_PASSES: u64 = 120;
pub(super) const ENOUGH_PASSES: u64 = 380;
pub(super) const USEFUL_GAIN: f64 = 0.05;
/// A certificate is moved to within this share of the gap of the lowest level that it rules out.
pub(super) const SLIDE_PRECISION: u64 = 32;
/// About what that takes for each pair.
pub(super) const SLIDE_EFFORT: Effort = 150;

/// What a run without limits spends on the rounds of search.
pub(super) fn default_effort(pairs: usize) -> Effort {
    BySize { when_small: 20_000, base: 500_000_000, when_large: 100 }.at(pairs as Effort)
}
