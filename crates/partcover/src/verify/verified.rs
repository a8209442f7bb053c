//! What a verification has established, and what it has not.

use std::fmt;

use partcover_graph::Decimal;

use crate::Error;
use crate::text::counted;

/// What a verification has established.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Verified {
    /// The true cost or weight, which is the claimed one.
    pub objective: Decimal,
    /// What the certificate proves, if there was one.
    pub certified_bound: Option<Decimal>,
    /// The claimed bound, if it is tighter than what was proven: it rests on a search that the certificate
    /// does not record, or on a certificate that was not given.
    pub unproven_bound: Option<Decimal>,
    /// The groups that miss their quota, which only an answer that calls itself relaxed may have.
    pub short_groups: Vec<String>,
    /// What the answer claims that was neither confirmed nor refuted.
    pub not_verified: Vec<Unverified>,
}

/// A claim that only a certificate could confirm. It prints as what is claimed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Unverified {
    /// That the answer is optimal.
    Optimality,
    /// That no solution is better than this.
    Bound(Decimal),
    /// That the answer is this close to the best, where it states no bound.
    Gap(f64),
    /// That no matching has more edges.
    MaxCardinality,
}

impl Verified {
    pub(super) fn of(objective: Decimal) -> Self {
        let (short_groups, not_verified) = (Vec::new(), Vec::new());
        Self { objective, certified_bound: None, unproven_bound: None, short_groups, not_verified }
    }

    /// Insists that every quota is met and every claim is proven.
    ///
    /// # Errors
    /// [`Error::Fault`] naming a missed quota, or the first claim that was not verified.
    pub fn strict(self) -> Result<Self, Error> {
        if let Some(first) = self.short_groups.first() {
            let quotas = counted(self.short_groups.len(), "quota", "quotas");
            return Err(Error::fault(format!("it misses {quotas}, first that of group {first:?}")));
        }
        let Some(claim) = self.not_verified.first() else { return Ok(self) };
        Err(Error::fault(match &self.certified_bound {
            Some(bound) => format!("it claims {claim}, but its certificate proves only the bound {bound}"),
            None => format!("it claims {claim}, which is not verified without a certificate"),
        }))
    }
}

impl Unverified {
    /// Its name in JSON.
    pub fn name(&self) -> &'static str {
        match self {
            Unverified::Optimality => "optimality",
            Unverified::Bound(_) => "bound",
            Unverified::Gap(_) => "gap",
            Unverified::MaxCardinality => "max-cardinality",
        }
    }
}

impl fmt::Display for Unverified {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Unverified::Optimality => f.write_str("to be optimal"),
            Unverified::Bound(bound) => write!(f, "the bound {bound}"),
            Unverified::Gap(gap) => write!(f, "a gap of {}", crate::text::gap(*gap)),
            Unverified::MaxCardinality => f.write_str("maximum cardinality"),
        }
    }
}
