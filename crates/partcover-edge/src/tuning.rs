//! The values that steer the solvers. None of them bears on whether an answer or a bound is right.
//!
//! Tolerances, and limits that only keep one routine within its memory, stand beside that routine. Effort is
//! counted in states that the beam extends.

use std::ops::Range;

// The prices of the groups.

/// A first price is this share of what the last needed vertex costs alone, since it may share its edge.
pub(crate) const FIRST_PRICE_SHARE: f64 = 0.8;
/// The first step in the logarithm of a price: from that guess, and from the price of an earlier solution.
pub(crate) const COLD_PRICE_STEP: f64 = 0.2;
pub(crate) const WARM_PRICE_STEP: f64 = 0.05;
/// The least and the most by which a secant step scales the last: after it overshot, and after it fell short.
pub(crate) const STEP_AFTER_OVERSHOOT: Range<f64> = 0.2..0.6;
pub(crate) const STEP_AFTER_SHORTFALL: Range<f64> = 0.5..1.5;
pub(crate) const LONGEST_PRICE_STEP: f64 = 2.0;
/// The most steps. Each is a matching.
pub(crate) const PRICE_STEPS: usize = 60;
/// Prices are settled once no step changes one by more than this share.
pub(crate) const SETTLED: f64 = 2e-5;
/// While disjoint edges have no plan, the prices are marked up by 2 to each of these powers in turn.
pub(crate) const MARKUP_DOUBLINGS: Range<i32> = -8..20;

// The values of the vertices in small groups.

/// The most subgradient steps. A large model gets the fewest, and as many more as fit this work.
pub(crate) const VALUE_STEPS: usize = 200;
pub(crate) const FEWEST_VALUE_STEPS: usize = 50;
pub(crate) const VALUE_STEP_WORK: usize = 1 << 24;
/// The first and the last step, as shares of a vertex's value.
pub(crate) const VALUE_STEP_LENGTHS: [f64; 2] = [0.3, 0.001];
/// The weight of the newest subgradient in the direction.
pub(crate) const DEFLECTION: f64 = 0.5;
/// The relaxation is rounded to a plan once in so many steps.
pub(crate) const ROUND_EVERY: usize = 8;
/// A group's knapsack is solved at every step if it has at most so many vertices, and cells for each.
pub(crate) const SMALL_GROUP: usize = 256;
pub(crate) const SMALL_CELLS: usize = 1 << 13;
/// The certificate counts a knapsack in whole items if that keeps at most so many sums at once, and while all of
/// them take the verifier at most this work, and so much more for each vertex and edge.
pub(crate) const WHOLE_SUMS: u64 = 1 << 18;
pub(crate) const WHOLE_WORK: u64 = 1 << 24;
pub(crate) const WHOLE_WORK_PER_SIZE: u64 = 64;

// The search.

/// The rounds of a run without limits.
pub(crate) const ROUNDS: u32 = 4;
/// The effort of the first round, over the square root of the vertices: rounding leaves a smaller share to gain
/// the larger the model.
pub(crate) const FIRST_EFFORT: u64 = 2048;
/// The vertices of the core, over the square root of the effort.
pub(crate) const CORE_SIZE: usize = 4;
/// The most effort of a round's neighbourhoods, and that of its blocks, as multiples of the core's.
pub(crate) const NEIGHBOURHOOD_EFFORT: u64 = 8;
pub(crate) const BLOCK_EFFORT: u64 = 2;
/// Neighbourhoods searched side by side. It is fixed so that the answer does not depend on the threads.
pub(crate) const BATCH: usize = 16;
/// The vertices of a neighbourhood, drawn evenly in the logarithm.
pub(crate) const NEIGHBOURHOOD_SIZES: Range<f64> = 40.0..400.0;
/// One neighbourhood gets this effort for each vertex, or this part of the round's if that is more.
pub(crate) const EFFORT_PER_VERTEX: u64 = 64;
pub(crate) const NEIGHBOURHOODS_PER_ROUND: u64 = 1024;

// The turns of the covering engine.

/// A round has stalled if it closes less than this part of the gap.
pub(crate) const STALLED_PART: u64 = 3;
/// What a state costs in the engine's effort, which is about nanoseconds.
pub(crate) const EFFORT_PER_STATE: u64 = 100;
/// What its first linear program costs, over the square of the model's vertices and edges.
pub(crate) const ROOT_EFFORT: u64 = 10;
/// While it leads, a turn is so many times all the beam's effort: it starts afresh each time.
pub(crate) const LEADING_SHARE: u64 = 8;
/// While it lags, it waits until the beam's effort has grown by this factor.
pub(crate) const LAGGING_PAUSE: u64 = 8;
/// The turn at the end of a run is this part of the beam's effort, and at least so long.
pub(crate) const LAST_TURN_PART: u64 = 4;
pub(crate) const LEAST_TURN: u64 = 50_000_000;
