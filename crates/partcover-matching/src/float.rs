//! Floating-point weights, by rounding them to a binary grid.

use crate::{Chosen, Edge, Error, Options, Problem, solve};

/// The largest weight becomes an integer of this many bits, which the engine holds in an `i64`.
const PRECISION: i32 = 56;

/// The answer to a problem with floating-point weights.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FloatMatching {
    /// The edges used, in order of id.
    pub edges: Vec<Chosen>,
    /// Their total weight, summed in floating point.
    pub weight: f64,
    /// The exact total weight of `edges` is within this of the optimum. It is 0 if no weight was rounded and
    /// the run was not cancelled.
    pub error: f64,
    /// Whether [`Options::cancel`] ended the run early.
    pub cancelled: bool,
}

/// Solves a problem with `f64` weights.
///
/// Each weight is rounded to a multiple of a power of two, `unit ≤ max|weight| / 2⁵⁵`, and that problem is
/// solved exactly. Integers below 2⁵⁶, and weights within a factor of 8 of the largest, are not changed. A
/// matching of at most `k` edges then misses the optimum by at most `k·unit`, which
/// [`error`](FloatMatching::error) reports. Degree bounds and maximum cardinality hold exactly. Hints in
/// `options` are ignored.
///
/// # Errors
///
/// [`Error::NotFinite`] for an infinite or NaN weight, and otherwise as for [`solve()`].
///
/// ```
/// use partcover_matching::{Edge, Options, Problem, solve_f64};
///
/// // 0 ──1.5── 1 ──2.5── 2 ──1.25── 3
/// let edges = [Edge::new(0, 1, 1.5), Edge::new(1, 2, 2.5), Edge::new(2, 3, 1.25)];
/// let matching = solve_f64(&Problem::new(4, &edges), &Options::default())?;
/// assert_eq!((matching.weight, matching.error), (2.75, 0.0));
/// # Ok::<(), partcover_matching::Error>(())
/// ```
pub fn solve_f64(problem: &Problem<'_, f64>, options: &Options<'_>) -> Result<FloatMatching, Error> {
    if let Some(edge) = problem.edges.iter().position(|edge| !edge.weight.is_finite()) {
        return Err(Error::NotFinite { edge: edge as u32 });
    }
    let largest = problem.edges.iter().fold(0.0, |largest, edge| edge.weight.abs().max(largest));
    let leading_power = f64::from_bits(largest.to_bits() & f64::INFINITY.to_bits());
    let unit = (leading_power / (1u64 << (PRECISION - 1)) as f64).max(f64::from_bits(1));
    let round = |edge: &Edge<f64>| Edge::new(edge.u, edge.v, (edge.weight / unit).round() as i64);
    let mut edges: Vec<Edge> = problem.edges.iter().map(round).collect();
    let exact = edges.iter().zip(problem.edges).all(|(new, old)| new.weight as f64 * unit == old.weight);

    // Whole-numbered weights become small again, and run on narrower integers.
    let shift = edges.iter().fold(0, |bits, edge| bits | edge.weight).trailing_zeros() % i64::BITS;
    edges.iter_mut().for_each(|edge| edge.weight >>= shift);

    let rounded = Problem { vertex_count: problem.vertex_count, edges: &edges, rules: problem.rules };
    let matching = solve(&rounded, &Options { cancel: options.cancel, ..Options::default() })?;
    let unproven = matching.certificate.gap as f64 * (1u64 << shift) as f64;
    let units = unproven + if exact { 0.0 } else { most_edges(problem) };
    let weights =
        matching.edges.iter().map(|used| problem.edges[used.edge as usize].weight * used.count as f64);
    Ok(FloatMatching {
        weight: weights.fold(0.0, |sum, weight| sum + weight),
        error: if units == 0.0 { 0.0 } else { (units * (1.0 + 4.0 * f64::EPSILON) * unit).next_up() },
        cancelled: matching.cancelled,
        edges: matching.edges,
    })
}

/// No matching has more edges. Rounding moves both the answer and the optimum by half a unit for each.
fn most_edges(problem: &Problem<'_, f64>) -> f64 {
    let total = |list: Option<&[u64]>, count: usize| {
        list.map_or(count as u128, |values| values.iter().map(|&value| u128::from(value)).sum())
    };
    let by_degree = total(problem.rules.max_degrees, problem.vertex_count) / 2;
    let by_capacity = total(problem.rules.capacities, problem.edges.len());
    by_degree.min(by_capacity) as f64
}
