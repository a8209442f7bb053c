//! Holds the bound, gap and status that an answer states against its objective and the proven bound.

use partcover_graph::Decimal;

use super::{Unverified, Verified};
use crate::claim::Stated;
use crate::{Error, Status, answer};

/// Another program may have rounded a gap to four decimals.
const GAP_TOLERANCE: f64 = 1e-4;

/// How to read a problem's bounds.
#[derive(Clone, Copy)]
pub(super) struct Sense {
    pub(super) is_maximised: bool,
    /// Whether a true bound may be tighter than its certificate.
    pub(super) may_search: bool,
}

/// Fails on a claim that is false, and adds to `verified` those that are only unproven.
pub(super) fn check(stated: &Stated, sense: Sense, verified: &mut Verified) -> Result<(), Error> {
    let (objective, proven) = (&verified.objective, verified.certified_bound.as_ref());
    let is_tighter = |a: &Decimal, b: &Decimal| if sense.is_maximised { a < b } else { a > b };
    let certified = stated.certified_bound.as_ref().map(|bound| &*bound.0);
    if let (Some(claimed), Some(proven)) = (certified, proven) {
        require!(!is_tighter(claimed, proven), "its certificate proves the bound {proven}, not {claimed}");
    }
    let is_called_optimal = stated.status == Some(Status::Optimal);
    let bound = stated.bound.as_ref().map(|bound| &*bound.0).or(is_called_optimal.then_some(objective));
    let Some(bound) = bound else {
        let proven_gap = proven.map_or(f64::INFINITY, |proven| answer::gap(objective, proven));
        let gap = stated.gap.filter(|gap| gap + GAP_TOLERANCE < proven_gap);
        let bound = certified.filter(|_| proven.is_none()).cloned();
        verified
            .not_verified
            .extend(bound.map(Unverified::Bound).into_iter().chain(gap.map(Unverified::Gap)));
        return Ok(());
    };
    require!(
        !verified.short_groups.is_empty() || !is_tighter(bound, objective),
        "its bound {bound} passes its objective {objective}"
    );
    require!(!is_called_optimal || bound == objective, "it is called optimal, but its bound is {bound}");
    let gap = answer::gap(objective, bound);
    if let Some(claimed) = stated.gap {
        require!(
            (claimed - gap).abs() <= GAP_TOLERANCE * gap.max(1.0),
            "its gap is really {gap}, not {claimed}"
        );
    }
    if let Some(proven) = proven {
        if !is_tighter(bound, proven) {
            return Ok(());
        }
        require!(sense.may_search, "its certificate proves the bound {proven}, not {bound}");
    }
    verified.not_verified.push(Unverified::Bound(bound.clone()));
    verified.not_verified.extend(is_called_optimal.then_some(Unverified::Optimality));
    verified.unproven_bound = Some(bound.clone());
    Ok(())
}
