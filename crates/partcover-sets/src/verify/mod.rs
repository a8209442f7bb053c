//! Checks answers and certificates from the input alone, in integers, with no code of the solver.

mod block;
mod fault;
mod node;
mod parts;
mod program;
mod reductions;
mod residual;
mod rows;
mod search;
mod shares;
#[cfg(test)]
mod tests;
mod veripb;

use partcover_graph::{GroupId, Lock, SiteId};

pub use self::fault::Fault;
use self::parts::Splitter;
use self::reductions::Replay;
use self::residual::Residual;
use self::search::Searcher;
pub use self::veripb::{Conclusion, VeriPbError, write_veripb};
use crate::{Certificate, Instance};

/// What the verifier derived.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verified {
    /// The cost of the sites.
    pub cost: u64,
    /// The profit they cover in each group.
    pub covered: Vec<u64>,
    /// No cover costs less; 0 without a certificate.
    pub bound: u64,
}

/// Checks that `sites` keep the locks and meet every quota, and derives their cost and the certificate's bound.
///
/// # Errors
/// The first [`Fault`] of the answer, or else of the certificate.
pub fn verify(
    instance: &Instance<'_>,
    sites: &[SiteId],
    certificate: Option<&Certificate>,
) -> Result<Verified, Fault> {
    let mut chosen = vec![false; instance.costs.len()];
    let mut cost = 0;
    for &site in sites {
        let mark = chosen.get_mut(site.index()).ok_or(Fault::UnknownSite { site })?;
        if std::mem::replace(mark, true) {
            return Err(Fault::RepeatedSite { site });
        }
        cost += instance.costs[site.index()];
    }
    for (site, (&lock, &chosen)) in (0..).map(SiteId::new).zip(instance.locks.iter().zip(&chosen)) {
        if let Some(lock) = lock.filter(|&lock| chosen != (lock == Lock::In)) {
            return Err(Fault::BrokenLock { site, lock });
        }
    }
    let mut own = Vec::new();
    let is_covered = |item| {
        own.clear();
        instance.sets.append_sites(item, &mut own);
        own.iter().any(|&site| chosen[site as usize])
    };
    let is_covered: Vec<bool> = (0..instance.sets.item_count()).map(is_covered).collect();
    let mut covered = vec![0; instance.demands.group_count()];
    for (_, group, profit) in instance.memberships().filter(|&(item, ..)| is_covered[item]) {
        covered[group] += profit;
    }
    for (group, (&quota, &covered)) in
        (0..).map(GroupId::new).zip(instance.demands.quotas().iter().zip(&covered))
    {
        if covered < quota {
            return Err(Fault::QuotaMissed { group, quota, covered });
        }
    }
    let bound = certificate.map_or(Ok(0), |certificate| certified_bound(instance, certificate))?;
    Ok(Verified { cost, covered, bound })
}

/// The bound that a certificate proves. What its rows prove is rounded up to a multiple of the greatest common
/// divisor of the costs that its reductions leave. The time is near-linear in the size of the certificate and of
/// the rows that it names.
///
/// # Errors
/// The first [`Fault`] of the certificate.
pub fn certified_bound(instance: &Instance<'_>, certificate: &Certificate) -> Result<u64, Fault> {
    let mut replay = Replay::new(Residual::new(instance));
    replay.reduce(&certificate.reductions.0)?;
    let paid = replay.residual.paid;
    let bounds = match &certificate.searches.0 {
        None => shares::of_parts(&replay.residual, &certificate.rows, &[parts::cost_unit(&replay.residual)])?,
        Some(searches) => {
            let mut splitter = Splitter::new(&replay.residual);
            let parts = splitter.split_all(&mut replay.residual);
            let shares = shares::of_parts(&replay.residual, &certificate.rows, &parts.units())?;
            Searcher::new(replay, splitter, searches).raise_all(parts, shares)?
        }
    };
    bounds.into_iter().try_fold(paid, u64::checked_add).ok_or(Fault::Overflow)
}
