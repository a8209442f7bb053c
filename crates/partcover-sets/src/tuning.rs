//! The values that were chosen by measurement. None of them bears on whether an answer or a bound is right.
//!
//! Tolerances, and limits that only keep one routine in bounds, stand beside that routine.

use std::ops::{Range, RangeInclusive};

use crate::effort::{BySize, Effort};

// The presolve.

/// Its rules stop after this effort, and so much more for each pair of a site and an item.
pub(crate) const PRESOLVE_EFFORT: Effort = 50_000_000;
pub(crate) const PRESOLVE_EFFORT_PER_PAIR: Effort = 300;
/// A graph is probed on about this many pairs, if it has at least so many times more. The rules then run only
/// if they change this share of the sample's edges.
pub(crate) const SAMPLE_PAIRS: usize = 1 << 13;
pub(crate) const MIN_SAMPLE_RATIO: usize = 64;
pub(crate) const MIN_YIELD: f64 = 0.05;

// The relaxation.

/// The passes before the first restart. Each later epoch is half as long again, unless cuts came in.
pub(crate) const FIRST_EPOCH: u64 = 12;
pub(crate) const LONGEST_EPOCH: u64 = 2000;
/// Cuts found at a rougher point than this many passes give are mostly useless.
pub(crate) const PASSES_BEFORE_CUTS: u64 = 150;
/// The passes between two searches for cuts, while those still add 2 % to the rows.
pub(crate) const CUTTING_EPOCH: u64 = 60;
/// Larger scales speed up the bound, and smaller ones the primal point.
pub(crate) const SCALE_PER_FLOW: f32 = 0.9;
/// The flow of an item is guessed to be at most this many times its even share of the cost of a site.
pub(crate) const ROOM_PER_SHARE: f32 = 16.0;
/// The pairs are stored as runs if those are this long on average. A run takes two reads, and a pair one.
pub(crate) const MIN_RUN: usize = 3;

// The decomposition.

/// A group is a block if it has at most so many pairs, and a short search proves this share of its optimum.
pub(crate) const MAX_BLOCK_PAIRS: usize = 4096;
pub(crate) const MIN_BLOCK_BOUND: f64 = 0.5;
/// The decomposition runs if blocks have this share of the items, and a site is in so many of them on average at most.
/// Otherwise the relaxation's cuts get further in the same time.
pub(crate) const MIN_BLOCK_SHARE: f64 = 0.75;
pub(crate) const MAX_BLOCKS_PER_SITE: f64 = 3.0;
/// The most effort for one block in a step, where a good choice will do; in a cover; and in a proof or a pool.
pub(crate) const STEP_EFFORT_OF_BLOCK: Effort = 30_000;
pub(crate) const COVER_EFFORT_OF_BLOCK: Effort = 300_000;
pub(crate) const PROOF_EFFORT_OF_BLOCK: Effort = 2_000_000;
/// Step k moves a share by up to this part of the site's cost, over (1 + k / scale)².
pub(crate) const FIRST_BLOCK_STEP: f32 = 0.25;
pub(crate) const BLOCK_STEP_SCALE: f32 = 12.0;
/// A direction keeps this much of the last, until less than the least is left.
pub(crate) const DEFLECTION: f32 = 0.4;
pub(crate) const MIN_DIRECTION: f32 = 0.05;
/// The weight of the last step in the average choice.
pub(crate) const BLOCK_AVERAGING: f32 = 0.1;
/// The steps before the first bound, and before the first cover.
pub(crate) const FIRST_STEPS: u32 = 6;
pub(crate) const STEPS_BEFORE_COVERS: u32 = 24;
/// A pool has at most so many choices. None costs more than the best by this share of a site of that.
pub(crate) const POOL_SIZE: usize = 96;
pub(crate) const POOL_WIDTH: f64 = 0.35;
/// For each cover, the costs are scattered over this share, and messages pass in so many sweeps. Then each block
/// chooses so many times.
pub(crate) const CONSENSUS_NOISE: f32 = 0.07;
pub(crate) const CONSENSUS_SWEEPS: u32 = 30;
pub(crate) const SETTLING_PASSES: u32 = 3;
/// An offer keeps this much of the last. A block rests while no message moves by this share of a site's cost.
pub(crate) const CONSENSUS_DAMPING: f32 = 0.3;
pub(crate) const CONSENSUS_TOLERANCE: f32 = 0.005;

// The local search.

/// The first cover takes the sites with more y than this.
pub(crate) const ROUND_UP_ABOVE: f32 = 0.7;
/// The share of the rounds that go to row weighting where it applies, while no method gains more than another.
pub(crate) const WEIGHTING_SHARE: f64 = 0.75;
/// The share of any other round that goes to exact re-solves, likewise.
pub(crate) const EXACT_SHARE: f64 = 0.35;
/// The most that they get. Their steady gains would otherwise crowd out the rare and large ones of a long annealing.
pub(crate) const MAX_EXACT_SHARE: f64 = 0.5;
/// Their share under a budget, in rounds in which the annealing gains nothing.
pub(crate) const CLIMBING_EXACT_SHARE: f64 = 0.25;
/// The share of the annealing that goes to its hot run.
pub(crate) const HOT_SHARE: f64 = 0.6;
/// How often a round on a graph starts from a new rounding of y, which can reach what no local change does.
pub(crate) const RESTART_CHANCE: f64 = 0.3;
/// The temperatures at which the two runs start and end, as shares of the typical cost of a site. No one setting
/// suits all instances, so each round draws its own from such ranges.
pub(crate) const HOT_RUN: (Range<f64>, f64) = (0.12..0.3, 0.05);
pub(crate) const COLD_RUN: (Range<f64>, f64) = (0.015..0.04, 0.005);
/// The stiffness of a large group for each unit of temperature, and what its granularity adds.
pub(crate) const HOT_STIFFNESS: f64 = 0.5;
pub(crate) const COLD_STIFFNESS: Range<f64> = 1.0..4.0;
pub(crate) const STIFFNESS_PER_GRANULARITY: Range<f64> = 1.0..8.0;
/// A short group's price rises in a sweep by this over the root of the number of sweeps. Any other falls so many
/// times as fast in the hot run.
pub(crate) const PRICE_RISE: f64 = 1.5;
pub(crate) const PRICE_FALL: Range<f64> = 0.25..0.6;
/// A group that is off its quota by more typical sites than this moves its price faster in proportion.
pub(crate) const SITES_PER_PACE: f64 = 4.0;
/// No price moves by more than this share of its stiffness in a sweep, so none jumps past where its group is in balance.
pub(crate) const MAX_PACE: f64 = 0.3;
/// The stiffest groups keep this much of what their price would fall. With ten items a group, that gains 1 %.
pub(crate) const PRICE_HOLD: f64 = 0.95;

/// A view keeps so many sites of an item that may stay uncovered, rounded down, and of a required one. Most draws of
/// the first are small: a large core has time for few views, and gains most from narrow ones.
pub(crate) const VIEW_SITES_PER_ITEM: Range<f64> = 1.0..6.0;
pub(crate) const VIEW_SITES_PER_REQUIRED: RangeInclusive<usize> = 3..=5;
/// It also keeps all that have more y than this.
pub(crate) const VIEW_Y_ABOVE: f32 = 0.01;
/// The chance in the order of the sites, as a share of their costs.
pub(crate) const VIEW_NOISE: f32 = 0.05;
/// Each walker makes a new view before any round that takes this many times as long as that does.
pub(crate) const ROUND_PER_RENEWAL: Effort = 3;

/// Plain vertex cover is shrunk to a kernel with at most this effort for each unit of size, once so many rounds take as
/// long. The walkers move there if it has at most this share of the sites.
pub(crate) const KERNEL_EFFORT: Effort = 2000;
pub(crate) const ROUNDS_PER_KERNEL: Effort = 8;
pub(crate) const KERNEL_SHARE: f64 = 0.9;
/// In each phase, the edges that a struction may add beyond those that it removes. More leave a denser kernel that is
/// no easier, and structions that keep the number of vertices gain nothing.
pub(crate) const STRUCTION_GROWTH: [usize; 2] = [0, 10];

/// Row weighting starts every item at this weight, so that the first raises change little.
pub(crate) const FIRST_WEIGHT: u32 = 10;
/// The steps between two raises; and those for which a site that was dropped is not taken again.
pub(crate) const STEPS_PER_RAISE: Range<f64> = 1.0..16.0;
pub(crate) const TABU_TENURE: Range<u32> = 1..4;
/// The length of one spell of row weighting, in sweeps of the annealing.
pub(crate) const SWEEPS_PER_SPELL: Effort = 20;

// The schedule.

/// The passes that the first cover of a graph is rounded from, and those that the first view of any other core
/// is chosen by.
pub(crate) const FIRST_PASSES: u64 = 30;
pub(crate) const FIRST_PASSES_OF_LISTS: u64 = 150;
/// Efforts for each unit of size: of setting up the search, of winding up after a round, and of the first round.
pub(crate) const SETUP: Effort = 100;
pub(crate) const WIND_UP: Effort = 30;
pub(crate) const FIRST_ROUND: Effort = 60;
/// The longest round, and all rounds of a run without limits. Small cores get thousands of sweeps, which are cheap;
/// large ones a few dozen.
pub(crate) const LONGEST_ROUND: BySize = BySize { when_small: 5000, base: 300_000_000, when_large: 2000 };
pub(crate) const DEFAULT_TOTAL: BySize = BySize { when_small: 40_000, base: 500_000_000, when_large: 300 };
/// The effort of the rounds, for each unit of size, before the decomposition is tried.
pub(crate) const BEFORE_DECOMPOSITION: Effort = 400;
/// The relaxation takes a walker's place until its cuts have had some passes, and then while each of its
/// turns closes this much of the gap.
pub(crate) const TRIAL_PASSES: u64 = 400;
pub(crate) const USEFUL_GAIN: f64 = 0.02;
/// Those first passes come before any branching if they take no more than this.
pub(crate) const CHEAP_TRIAL: Effort = 30_000_000;
/// A stalled relaxation or decomposition gets another try once in this many rounds.
pub(crate) const RETRY_EVERY: u32 = 6;
/// Branch and cut tries the parts that reduced costs leave at most this size, with so much effort for each unit of it and in all.
pub(crate) const SMALL: usize = 10_000;
pub(crate) const CLOSING_EFFORT: Effort = 1_000_000;
pub(crate) const MAX_CLOSING_EFFORT: Effort = 1_000_000_000;
