//! The entry points for floats and decimals, which are solved as the exact numbers they are.
//!
//! All weights are whole multiples of one power of the radix, and the engine runs on integers wide enough for
//! that. But a forbidden pair is often marked with a weight like 1e300, which no good matching touches and
//! which should not set the width. So weights that lose far more than all others are first capped. The capped
//! problem is a relaxation, so an optimum of it that has no capped edge is the true one.

use num_bigint::BigInt;

use crate::dense::Sides;
use crate::engine::Goal;
use crate::model::{Model, Scale};
use crate::run::{Found, Run};
use crate::solution::Pairs;
use crate::weight::{Weight, WideWeight};
use crate::{
    Chosen, Decimal, DecimalMatching, Error, FloatMatching, Options, Problem, WideCertificate, Work, verify,
};

/// Solves a problem with `f64` weights exactly, whatever their range. Hints in `options` are ignored.
///
/// The floats are compared as they are, so 0.1 and 0.2 together beat 0.3. An infinitely bad weight, `inf` when
/// minimising and `-inf` otherwise, means that the edge is not there.
///
/// # Errors
///
/// [`Error::NotFinite`] for NaN and the other infinity, and otherwise as for [`solve()`](crate::solve()).
///
/// ```
/// use partcover_matching::{Edge, Options, Problem, solve_f64, verify_f64};
///
/// // 0 ──1e300── 1 ──1e300── 2 ──1e-30── 3
/// let edges = [Edge::new(0, 1, 1e300), Edge::new(1, 2, 1e300), Edge::new(2, 3, 1e-30)];
/// let problem = Problem::new(4, &edges);
/// let matching = solve_f64(&problem, &Options::default())?;
/// assert_eq!(Vec::from_iter(matching.pairs()), [(0, 1), (2, 3)]);
/// assert_eq!(verify_f64(&problem, &matching.edges, &matching.certificate)?, 0.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve_f64(problem: &Problem<'_, f64>, options: &Options<'_>) -> Result<FloatMatching, Error> {
    let Solved { edges, pairs, certificate, unit, cancelled, work } = solve_wide(problem, options)?;
    let weights = edges.iter().map(|used| problem.edges.at(used.edge).weight * used.count as f64);
    let (weight, error) =
        (weights.fold(0.0, |sum, weight| sum + weight), f64::at_least(&certificate.gap, unit));
    Ok(FloatMatching { edges, weight, error, cancelled, certificate, work, pairs })
}

/// Solves a problem with decimal weights exactly, whatever their range. Hints in `options` are ignored.
///
/// # Errors
///
/// [`Error::TooLarge`] for an exponent past [`Decimal::MAX_EXPONENT`], and otherwise as for
/// [`solve()`](crate::solve()).
///
/// ```
/// use partcover_matching::{Decimal, Edge, Options, Problem, solve_decimal, verify_decimal};
///
/// // 0 ──1e20── 1 ──(1e20 + 0.1)── 2 ──0.2── 3
/// let weights = [Decimal::new(1, 20), Decimal::new(10i128.pow(21) + 1, -1), Decimal::new(2, -1)];
/// let edges = [0, 1, 2].map(|v| Edge::new(v, v + 1, weights[v as usize]));
/// let problem = Problem::new(4, &edges);
/// let matching = solve_decimal(&problem, &Options::default())?;
/// assert_eq!(matching.mate(2), Some(3));
/// assert_eq!(verify_decimal(&problem, &matching.edges, &matching.certificate)?.digits, 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn solve_decimal(
    problem: &Problem<'_, Decimal>,
    options: &Options<'_>,
) -> Result<DecimalMatching, Error> {
    let Solved { edges, pairs, certificate, unit, cancelled, work } = solve_wide(problem, options)?;
    let error = Decimal::at_least(&certificate.gap, unit);
    Ok(DecimalMatching { edges, error, cancelled, certificate, work, pairs })
}

struct Solved {
    edges: Vec<Chosen>,
    pairs: Pairs,
    certificate: WideCertificate,
    unit: i32,
    cancelled: bool,
    work: Work,
}

fn solve_wide<T: WideWeight>(problem: &Problem<'_, T>, options: &Options<'_>) -> Result<Solved, Error> {
    let mut census = Census::new(problem.rules.minimize);
    let (validated, sides) =
        Sides::beside(problem, || Model::of_wide(problem, |weight| census.count(weight)));
    let ((model, unit), options) = (validated?, &options.without_hints());
    let attempt = |magnitude: i32| {
        let limit_bits = (magnitude - T::whole_bits(unit)).max(0) as u16;
        let scale = Scale { unit, limit: BigInt::from(1) << limit_bits };
        let run = Run { model: &model, scale: &scale, sides: sides.as_ref(), options, goal: Goal::Integral };
        run.on_any_integers().map(|found| (found, limit_bits))
    };
    let capped = census.cap(problem.vertex_count, problem.edges.len()).map(attempt).transpose()?;
    let (found, limit_bits) = match capped {
        Some((found, limit_bits)) if !found.uses_capped || found.cancelled => (found, limit_bits),
        Some(_) => {
            cov_mark::hit!(cap_is_lifted);
            attempt(census.largest())?
        }
        None => attempt(census.largest())?,
    };
    let Found { edges, duals, cancelled, work, .. } = found;
    let mut certificate = WideCertificate { duals, limit_bits, gap: BigInt::ZERO };
    if cancelled {
        certificate.gap =
            verify::wide_gap(&model, unit, &edges, &certificate).map_err(|_| Error::Cancelled)?.total;
    }
    Ok(Solved { pairs: model.pairs(&edges), edges, certificate, unit, cancelled, work })
}

/// How many weights there are of each [magnitude](Weight::magnitude).
struct Census {
    minimize: bool,
    /// From [`Census::LEAST`] up.
    counts: Vec<u32>,
    largest_gaining: i32,
}

impl Census {
    /// Every magnitude is above this, and below its negative.
    const LEAST: i32 = -1500;

    fn new(minimize: bool) -> Self {
        let counts = vec![0; 2 * Self::LEAST.unsigned_abs() as usize];
        Self { minimize, counts, largest_gaining: Self::LEAST }
    }

    #[inline]
    fn count(&mut self, weight: impl Weight) {
        let magnitude = weight.magnitude();
        self.counts[(magnitude - Self::LEAST) as usize] += 1;
        if (weight.parts().0 < 0) == self.minimize {
            self.largest_gaining = self.largest_gaining.max(magnitude);
        }
    }

    fn present(&self) -> impl Iterator<Item = (i32, usize)> {
        (Self::LEAST..)
            .zip(&self.counts)
            .filter(|entry| *entry.1 > 0)
            .map(|(at, &count)| (at, count as usize))
    }

    fn largest(&self) -> i32 {
        self.present().last().map_or(0, |(magnitude, _)| magnitude)
    }

    /// The magnitude to cap the weights at, if they have a wide gap above which all lose, and below which
    /// there are enough for a matching. One capped weight then outweighs a matching of the others.
    fn cap(&self, vertex_count: usize, edge_count: usize) -> Option<i32> {
        /// A weight whose magnitude is this much above the cap's is truly larger, in any unit.
        const MARGIN: i32 = 4;
        let headroom = vertex_count.max(1).ilog2() as i32 + 1;
        let mut above: usize = self.present().map(|(_, count)| count).sum();
        let mut pairs = self.present().zip(self.present().skip(1));
        pairs.find_map(|((magnitude, count), (next, _))| {
            above -= count;
            let is_enough = edge_count - above >= vertex_count / 2;
            let cap = magnitude + headroom;
            (is_enough && magnitude >= self.largest_gaining && next >= cap + MARGIN).then_some(cap)
        })
    }
}
