//! Checks a matching and its certificate against the problem, with no help from the solver.

mod barrier;
mod exact;
mod fault;
mod laminar;
mod slackness;
mod usage;

pub use barrier::verify_barrier;
pub use fault::Fault;
use num_bigint::BigInt;
use slackness::Gap;
use usage::Usage;

use crate::certificate::Duals;
use crate::model::{Model, Scale};
use crate::weight::WideWeight;
use crate::{Base, Certificate, Chosen, Decimal, Problem, WideCertificate};

/// What [`verify`] has established.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verified {
    /// The matching's total weight.
    pub weight: i128,
    /// Its number of edges, each counted as often as it is used.
    pub cardinality: u64,
    /// The optimum's weight is no better than this. It equals `weight` exactly when the certificate proves
    /// the matching optimal, in cardinality too if that comes first. `None` without a certificate.
    pub bound: Option<i128>,
}

/// Checks that `edges`, in any order, are a feasible matching, and that the certificate proves its claim.
///
/// Takes O((n + m) log n) time in exact arithmetic. Corrupt input of any kind gives a [`Fault`].
///
/// ```
/// use partcover_matching::{Chosen, Edge, Options, Problem, solve, verify};
///
/// // 0 ──2── 1 ──5── 2
/// let edges = [Edge::new(0, 1, 2), Edge::new(1, 2, 5)];
/// let problem = Problem::new(3, &edges);
/// let best = solve(&problem, &Options::default())?;
/// assert_eq!(verify(&problem, &best.edges, Some(&best.certificate))?.bound, Some(5));
///
/// let worse = [Chosen { edge: 0, count: 1 }];
/// assert_eq!(verify(&problem, &worse, None)?.weight, 2);
/// assert!(verify(&problem, &worse, Some(&best.certificate)).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn verify(
    problem: &Problem<'_>,
    edges: &[Chosen],
    certificate: Option<&Certificate>,
) -> Result<Verified, Fault> {
    let (model, scale) = Model::of_whole(problem)?;
    let gap = match certificate {
        None => Usage::new(&model, edges).map(|_| None)?,
        Some(certificate) => {
            let Gap { total, worst } = whole_gap(&model, &scale, edges, &certificate.duals())?;
            if total.unsigned_abs() > certificate.gap {
                return Err(Fault::Unproven {
                    claimed: certificate.gap,
                    proven: total.unsigned_abs(),
                    worst,
                });
            }
            Some(total)
        }
    };
    let (weight, cardinality) = (model.total_weight(edges), edges.iter().map(|used| used.count).sum());
    Ok(Verified { weight, cardinality, bound: gap.map(|gap| weight + model.sign() * gap) })
}

/// As [`verify()`], for [`solve_f64`](crate::solve_f64). Returns how far from the optimum the matching can be,
/// rounded up: 0 exactly when the certificate proves it optimal.
pub fn verify_f64(
    problem: &Problem<'_, f64>,
    edges: &[Chosen],
    certificate: &WideCertificate,
) -> Result<f64, Fault> {
    verify_wide(problem, edges, certificate)
}

/// As [`verify_f64`], for [`solve_decimal`](crate::solve_decimal).
pub fn verify_decimal(
    problem: &Problem<'_, Decimal>,
    edges: &[Chosen],
    certificate: &WideCertificate,
) -> Result<Decimal, Fault> {
    verify_wide(problem, edges, certificate)
}

fn verify_wide<T: WideWeight>(
    problem: &Problem<'_, T>,
    edges: &[Chosen],
    certificate: &WideCertificate,
) -> Result<T, Fault> {
    let (model, unit) = Model::of_wide(problem, |_| ())?;
    let Gap { total, worst } = wide_gap(&model, unit, edges, certificate)?;
    if total > certificate.gap {
        let short = |gap: &BigInt| gap.max(&BigInt::ZERO).try_into().unwrap_or(u128::MAX);
        return Err(Fault::Unproven { claimed: short(&certificate.gap), proven: short(&total), worst });
    }
    Ok(T::at_least(&total, unit))
}

/// The gap that the duals prove for a matching, which is checked too. It is below 2¹²⁶.
pub(crate) fn whole_gap(
    model: &Model<'_, i64>,
    scale: &Scale,
    edges: &[Chosen],
    duals: &Duals<i128>,
) -> Result<Gap<i128>, Fault> {
    let bonus = i128::try_from(model.bonus(scale)).map_err(|_| Fault::Overflow)?;
    let gain = |_, weight| Ok(model.sign() * i128::from(weight) + bonus);
    slackness::gap(model, &Usage::new(model, edges)?, duals, gain)
}

/// The same in counts of the unit, whatever gap the certificate claims.
pub(crate) fn wide_gap<T: WideWeight>(
    model: &Model<'_, T>,
    unit: i32,
    edges: &[Chosen],
    certificate: &WideCertificate,
) -> Result<Gap<BigInt>, Fault> {
    let usage = Usage::new(model, edges)?;
    let scale = Scale { unit, limit: BigInt::from(1) << certificate.limit_bits };
    if !exact::Exact::is_in_range(&scale.limit) {
        return Err(Fault::Overflow);
    }
    let mut powers = vec![BigInt::from(model.sign())];
    let mut count = |weight: T| match weight.parts() {
        (digits, exponent) if digits != 0 && !weight.is_absent() => {
            let exponent = (exponent - unit) as usize;
            while powers.len() <= exponent {
                powers.push(&powers[powers.len() - 1] * T::RADIX);
            }
            &powers[exponent] * digits
        }
        _ => BigInt::ZERO,
    };
    let (bonus, floor) = (model.bonus(&scale), -&scale.limit);
    let gain = |edge, weight| match count(weight) {
        count if count > scale.limit => Err(Fault::Limit { edge }),
        count if count < floor => Ok(&floor + &bonus),
        count => Ok(count + &bonus),
    };
    let mut gap = slackness::gap(model, &usage, &certificate.duals, gain)?;
    // That is the gap with capped weights. The matching itself pays in full.
    for used in edges {
        let excess = (&floor - count(model.edges.at(used.edge).weight)) * used.count;
        if excess > gap.total {
            gap.worst = Base::Edge(used.edge);
        }
        gap.total += excess.max(BigInt::ZERO);
    }
    Ok(gap)
}
