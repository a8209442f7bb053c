//! Confirms that a problem has no solution.

use partcover_graph::{Lock, Network};

use super::cover::Cover;
use super::matching::Degrees;
use super::{Cause, integers};
use crate::certificate::Proof;
use crate::description::Rules;
use crate::{Budget, Certificate, Error, Infeasibility};

impl Infeasibility {
    /// Confirms the claim, and returns the cause that it found. A quota out of reach needs no
    /// certificate, nor do locks or degree bounds that contradict themselves or the budget.
    ///
    /// # Errors
    /// [`Error::Fault`] if there is a solution or the certificate does not hold; [`Error::BadAnswer`] if only a
    /// certificate could decide it, and there is none; or what is wrong with the network.
    pub fn verify(&self, network: &Network, certificate: Option<&Certificate>) -> Result<Cause, Error> {
        let description = self.terms.problem.description();
        description.check(network)?;
        let cause = match description.rules {
            Rules::Degrees(rules) => Degrees::new(network, rules).why_infeasible(certificate)?,
            Rules::Quotas { covered, disjoint } => {
                let budget = self.terms.budget.as_ref();
                let cover = Cover::new(network, description.chosen, covered, disjoint)?.under(budget);
                why_no_cover(&cover, budget, certificate)?
            }
        };
        cause.ok_or_else(|| {
            Error::bad_answer(
                "it says that there is no solution, which is not verified without a certificate",
            )
        })
    }
}

fn why_no_cover(
    cover: &Cover,
    budget: Option<&Budget>,
    certificate: Option<&Certificate>,
) -> Result<Option<Cause>, Error> {
    let locked: Vec<_> = (0..cover.choice_count).map(|index| cover.lock(index) == Some(Lock::In)).collect();
    if let Some(cause) = evident_cause(cover, budget, &locked) {
        return Ok(Some(cause));
    }
    require!(
        cover.check(&locked, &[], false).is_err(),
        "it takes nothing that is not locked in to meet every quota"
    );
    require!(cover.disjoint || budget.is_some(), "choosing all that is not locked out meets every quota");
    let Some(certificate) = certificate else { return Ok(None) };
    Ok(Some(match (&certificate.0, budget) {
        (Proof::EdgeBarrier(units, barrier), _) => {
            integers::check_barrier(cover, units, barrier)?;
            Cause::TooFewDisjointEdges
        }
        (_, Some(Budget { limit, .. })) => {
            let least = integers::certified_bound(cover, certificate)?;
            require!(
                least > *limit,
                "its certificate proves only that the quotas cost {least}, within the budget"
            );
            Cause::QuotasOverBudget { least }
        }
        (_, None) => return Err(Error::foreign_certificate()),
    }))
}

/// A cause that one pass over the input finds.
fn evident_cause(cover: &Cover, budget: Option<&Budget>, locked: &[bool]) -> Option<Cause> {
    if let Some(vertex) = cover.shared_vertex(locked) {
        return Some(Cause::LockedEdgesMeet { vertex: cover.network.names.get(vertex).to_owned() });
    }
    let paid = cover.cost_of(locked);
    if budget.is_some_and(|budget| paid > budget.limit) {
        return Some(Cause::LocksOverBudget { cost: paid });
    }
    let mut allowed = cover.allowed();
    if cover.disjoint {
        allowed
            .iter_mut()
            .zip(cover.network.graph.all_ends())
            .for_each(|(allowed, [u, v])| *allowed &= u != v);
    }
    let possible = cover.earned_by(&allowed);
    let group = (0..possible.len()).find(|&group| possible[group] < cover.quotas[group])?;
    let (quota, possible) = (cover.quotas[group].clone(), possible[group].clone());
    Some(Cause::QuotaOutOfReach { group: cover.group_name(group).to_owned(), quota, possible })
}
