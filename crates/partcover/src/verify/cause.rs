//! Why a problem has no solution, as the verifier confirms it.

use std::fmt;

use partcover_graph::Decimal;

/// A confirmed cause of infeasibility, with its evidence. It prints as a clause for people.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant documents its fields")]
pub enum Cause {
    /// The `group` asks for its `quota`, and all that may be chosen earns it only what is `possible`.
    QuotaOutOfReach { group: String, quota: Decimal, possible: Decimal },
    /// The edges must be disjoint, and two that are locked in meet at the `vertex` with this id.
    LockedEdgesMeet { vertex: String },
    /// Disjoint edges cannot reach as many vertices as the quotas take.
    TooFewDisjointEdges,
    /// What is locked in has a `cost` above the budget.
    LocksOverBudget { cost: Decimal },
    /// Every cover that meets the quotas costs at `least` this, which is above the budget.
    QuotasOverBudget { least: Decimal },
    /// The `vertex` with this id needs a degree of `min`, and may have at most `max`.
    DegreeBounds { vertex: String, min: u64, max: u64 },
    /// In every matching the degrees `lack` at least so much of their minimums, in all.
    DegreesFallShort { lack: u128 },
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Cause::QuotaOutOfReach { group, quota, possible } => {
                write!(f, "group {group:?} asks for {quota}, and all that may be chosen earns it {possible}")
            }
            Cause::LockedEdgesMeet { vertex } => {
                write!(f, "the edges that are locked in use vertex {vertex:?} twice")
            }
            Cause::TooFewDisjointEdges => {
                f.write_str("the certificate shows that disjoint edges cannot reach enough vertices")
            }
            Cause::LocksOverBudget { cost } => write!(f, "what is locked in costs {cost}"),
            Cause::QuotasOverBudget { least } => {
                write!(f, "the certificate shows that the quotas cost at least {least}")
            }
            Cause::DegreeBounds { vertex, min, max } => {
                write!(f, "vertex {vertex:?} needs a degree of {min}, and may have at most {max}")
            }
            Cause::DegreesFallShort { lack } => {
                write!(f, "the certificate shows that the degrees fall short by at least {lack}")
            }
        }
    }
}
