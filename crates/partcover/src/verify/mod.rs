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

mod bound;
mod choice;
mod cover;
mod exact;
mod integers;
mod matching;
mod verified;

use partcover_graph::Network;

use self::cover::Cover;
use self::matching::Degrees;
pub use self::verified::{Unverified, Verified};
use crate::description::Rules;
use crate::{Certificate, Claim, Error};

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
        if stated.budget.is_some() || network.edges.lock.is_some() {
            return Err(Error::Unsupported("budgets and locks on edges cannot be verified yet"));
        }
        let mut verified = match description.rules {
            Rules::Degrees(rules) => {
                Degrees::new(network, rules).verify(&choice::edges(stated, network)?, certificate)?
            }
            Rules::Quotas { covered, disjoint } => {
                let cover = Cover::new(network, description.chosen, covered, disjoint)?;
                let is_chosen = choice::marks(stated, network, description.chosen)?;
                let mut verified = Verified::of(cover.cost_of(&is_chosen));
                verified.short_groups = cover.check(&is_chosen, stated)?;
                verified.certified_bound = certificate
                    .map(|certificate| integers::certified_bound(&cover, certificate))
                    .transpose()?;
                verified
            }
        };
        let (objective, claimed) = (&verified.objective, &*stated.objective.0);
        require!(claimed == objective, "its objective is really {objective}, not {claimed}");
        bound::check(stated, &description, network, &mut verified)?;
        Ok(verified)
    }
}
