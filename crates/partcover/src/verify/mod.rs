//! Re-derives everything that an answer claims from the network and the certificate.
//!
//! No code here lies on the solvers' path. It resolves groups and quotas, adds up amounts and rounds them to
//! integers by itself, so that a fault in those steps cannot hide by being made twice. The proof about the
//! integers is then replayed by the verifier of the problem's own crate, which shares nothing with its solver.

/// Fails the verification with a message unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::Error::fault(format_args!($($message)+)));
        }
    };
}

mod alternatives;
mod bound;
mod budget;
mod cause;
mod choice;
mod cover;
mod exact;
mod infeasible;
mod integers;
mod matching;
mod verified;
mod veripb;

use partcover_graph::Network;

use self::bound::Sense;
pub use self::cause::Cause;
use self::cover::Cover;
use self::matching::Degrees;
pub use self::verified::{Unverified, Verified};
use crate::description::{Objective, Rules};
use crate::{Certificate, Claim, Error, Status};

impl Claim<'_> {
    /// Checks feasibility, the objective, the table of groups and the status; and with a certificate, the
    /// bound. What it could not check is in [`Verified::not_verified`], which [`Verified::strict`] refuses.
    /// The time is near-linear in the size of the network and the certificate.
    ///
    /// # Errors
    /// [`Error::Fault`] naming the first thing that does not hold, or what is wrong with the network.
    pub fn verify(&self, network: &Network, certificate: Option<&Certificate>) -> Result<Verified, Error> {
        let (stated, description) = (&self.stated, self.problem.description());
        description.check(network)?;
        let budget = self.budget.as_ref();
        let mut verified = match description.rules {
            Rules::Degrees(rules) => {
                Degrees::new(network, rules).verify(&choice::edges(stated.into(), network)?, certificate)?
            }
            Rules::Quotas { covered, disjoint } => {
                let cover = Cover::new(network, description.chosen, covered, disjoint)?.under(budget);
                let is_chosen = choice::marks(stated.into(), network, description.chosen)?;
                let short_groups =
                    cover.check(&is_chosen, &stated.groups, stated.status == Some(Status::Relaxed))?;
                let objective = budget::objective_of(&cover, budget, &is_chosen, stated.cost.as_ref())?;
                alternatives::check(&cover, budget, stated)?;
                let bound = certificate.map(|certificate| match budget {
                    Some(budget) => budget::certified_bound(&cover, budget, certificate),
                    None => integers::certified_bound(&cover, certificate),
                });
                Verified { short_groups, certified_bound: bound.transpose()?, ..Verified::of(objective) }
            }
        };
        let (objective, claimed) = (&verified.objective, &*stated.objective.0);
        require!(claimed == objective, "its objective is really {objective}, not {claimed}");
        let is_maximised = match description.objective {
            Objective::LowestCost => budget.is_some(),
            Objective::LowestWeight => false,
            Objective::HighestWeight => true,
        };
        let may_search = budget.is_some() || description.may_search(network);
        bound::check(stated, Sense { is_maximised, may_search }, &mut verified)?;
        Ok(verified)
    }
}
