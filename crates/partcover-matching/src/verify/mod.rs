//! Checks a matching and its certificate against the problem, with no help from the solver.

mod fault;
mod laminar;
mod slackness;

pub use fault::Fault;

use crate::problem::Model;
use crate::{Certificate, Chosen, Problem};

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
    let model = Model::new(problem)?;
    let usage = Usage::new(&model, edges)?;
    let mut bound = None;
    if let Some(certificate) = certificate {
        let gap = slackness::gap(&model, &usage, certificate)?;
        if gap.total > certificate.gap {
            return Err(Fault::Unproven { claimed: certificate.gap, proven: gap.total, worst: gap.worst });
        }
        bound = Some(usage.weight + model.signed(gap.total as i128));
    }
    Ok(Verified { weight: usage.weight, cardinality: usage.counts.iter().sum(), bound })
}

/// The gap that a certificate proves, whatever it claims. It is below 2¹²⁶.
pub(crate) fn gap(model: &Model<'_>, edges: &[Chosen], certificate: &Certificate) -> Result<u128, Fault> {
    Ok(slackness::gap(model, &Usage::new(model, edges)?, certificate)?.total)
}

/// A matching that is known to be feasible.
struct Usage {
    counts: Vec<u64>,
    degrees: Vec<u128>,
    weight: i128,
}

impl Usage {
    fn new(model: &Model<'_>, edges: &[Chosen]) -> Result<Self, Fault> {
        let mut counts = vec![0; model.edges.len()];
        let mut degrees = vec![0; model.vertex_count];
        for &Chosen { edge, count } in edges {
            let ends = model.edges.get(edge as usize).ok_or(Fault::UnknownEdge { edge })?;
            let capacity = model.stated_capacity(edge);
            if counts[edge as usize] != 0 {
                return Err(Fault::RepeatedEdge { edge });
            } else if count > capacity {
                return Err(Fault::OverCapacity { edge, count, capacity });
            }
            counts[edge as usize] = count;
            degrees[ends.u as usize] += u128::from(count);
            degrees[ends.v as usize] += u128::from(count);
        }
        for (vertex, &degree) in (0..).zip(&degrees) {
            let (min, max) = (model.min_degree(vertex), model.max_degree(vertex));
            if !(min.into()..=max.into()).contains(&degree) {
                return Err(Fault::Degree { vertex, degree, min, max });
            }
        }
        let weight =
            |used: &Chosen| i128::from(model.edges[used.edge as usize].weight) * i128::from(used.count);
        Ok(Self { counts, degrees, weight: edges.iter().map(weight).sum() })
    }
}
