//! Hands a verified cover and its certificate to the writer of VeriPB proofs.

use std::borrow::Cow;
use std::io::Write;
use std::num::NonZeroU64;
use std::path::Path;

use partcover_graph::{Decimal, Network, Rounding, SiteId, Unit};
use partcover_io::OutputFile;
use partcover_sets::{Conclusion, VeriPbError};

use super::cover::Cover;
use super::integers::Integers;
use super::{budget, choice};
use crate::certificate::Proof;
use crate::description::Rules;
use crate::{Certificate, Claim, Error, Verified};

const ONLY_THE_ENGINE: Error = Error::Unsupported(
    "only the certificates of the covering engine translate to VeriPB: those of vertex cover, set cover and budgets, \
     and of a prize-collecting edge cover without locks where the engine has proven the bound",
);

impl Claim<'_> {
    /// Writes the problem as a pseudo-Boolean `model`, and a `proof` from which VeriPB 3 confirms the objective and as
    /// much of the claimed bound as the certificate proves. Under a budget, the model is the problem of doing
    /// better than the certified bound, and the proof shows that this costs more than the budget.
    ///
    /// Returns the cost that one unit of the model's objective stands for, which is 1 if all costs are whole. Amounts
    /// with too many digits are rounded so that the model is a relaxation.
    ///
    /// # Errors
    /// As for [`Claim::verify`], [`Error::Unsupported`] for a certificate of a matching or of a solver built on
    /// matchings, and [`Error::Write`].
    pub fn write_veripb(
        &self,
        network: &Network,
        certificate: &Certificate,
        model: &mut dyn Write,
        proof: &mut dyn Write,
    ) -> Result<Decimal, Error> {
        self.translate(&self.verify(network, None)?, network, certificate, model, proof)
    }

    /// [`Claim::write_veripb`] into two files, of which an error leaves neither.
    ///
    /// # Errors
    /// As for that, with [`Error::File`] for a file that cannot be written.
    pub fn save_veripb(
        &self,
        network: &Network,
        certificate: &Certificate,
        model: &Path,
        proof: &Path,
    ) -> Result<Decimal, Error> {
        self.save_verified(&self.verify(network, None)?, network, certificate, [model, proof])
    }

    /// [`Claim::save_veripb`] for a caller that has `verified` the claim already.
    pub(crate) fn save_verified(
        &self,
        verified: &Verified,
        network: &Network,
        certificate: &Certificate,
        [model, proof]: [&Path; 2],
    ) -> Result<Decimal, Error> {
        let (mut model, mut proof) = (OutputFile::create(model)?, OutputFile::create(proof)?);
        let unit =
            self.translate(verified, network, certificate, &mut model, &mut proof).map_err(|error| {
                match error {
                    Error::Write(cause) => Error::File(cause.into()),
                    other => other,
                }
            })?;
        proof.finish().and_then(|()| model.finish())?;
        Ok(unit)
    }

    fn translate(
        &self,
        verified: &Verified,
        network: &Network,
        certificate: &Certificate,
        model: &mut dyn Write,
        proof: &mut dyn Write,
    ) -> Result<Decimal, Error> {
        let description = self.problem.description();
        let Rules::Quotas { covered, disjoint } = description.rules else { return Err(ONLY_THE_ENGINE) };
        let cover = Cover::new(network, description.chosen, covered, disjoint)?.under(self.budget.as_ref());
        let (units, integers, certificate) = match &certificate.0 {
            Proof::SetCover(units, own) => (units, Integers::new(&cover, units)?, Cow::Borrowed(own)),
            Proof::VertexCover(units, own) => {
                let integers = Integers::new(&cover, units)?;
                let own = own.for_sets(integers.vertex()?.demands());
                (units, integers, Cow::Owned(own))
            }
            Proof::Budget(units, level, own) => {
                let budget = self.budget.as_ref().ok_or_else(Error::foreign_certificate)?;
                let integers = budget::beyond(&cover, budget, units, *level)?;
                let evident =
                    Error::Unsupported("no choice at all does better, so there is no proof to translate");
                (units, integers.ok_or(evident)?, own.as_ref().map_or_else(Cow::default, Cow::Borrowed))
            }
            // With locks, its proof is about the edges that they leave.
            Proof::EdgeCover(units, own)
                if let Some(own) = own.as_set_cover()
                    && cover.locks.iter().all(Option::is_none) =>
            {
                (units, Integers::new(&cover, units)?, Cow::Borrowed(own))
            }
            Proof::EdgeCover(..)
            | Proof::Matching(..)
            | Proof::WideMatching(_)
            | Proof::Evident
            | Proof::Barrier(_)
            | Proof::EdgeBarrier(..) => return Err(ONLY_THE_ENGINE),
        };
        let is_chosen = choice::marks((&self.stated).into(), network, description.chosen)?;
        let sites: Vec<SiteId> = (0..)
            .zip(is_chosen)
            .filter_map(|(site, is_chosen)| is_chosen.then_some(SiteId::new(site)))
            .collect();

        let mut conclusion = Conclusion::default();
        if self.budget.is_none() {
            let in_units =
                |bound: &Decimal| bound.units(units.cost, Rounding::Down).clamp(0, u64::MAX.into()) as u64;
            conclusion.sites = verified.short_groups.is_empty().then_some(&sites);
            conclusion.bound = self.stated.bound.as_ref().map(|bound| in_units(&bound.0));
        }
        let factor = u32::try_from(units.cost.0).ok().and_then(|exponent| 10u64.checked_pow(exponent));
        conclusion.cost_factor = factor.and_then(NonZeroU64::new);
        match partcover_sets::write_veripb(&integers.sets()?, &certificate, conclusion, model, proof) {
            Ok(()) => Ok(Decimal::from_units(1, if factor.is_some() { Unit(0) } else { units.cost })),
            Err(VeriPbError::Io(cause)) => Err(Error::Write(cause)),
            Err(fault) => Err(Error::fault(fault)),
        }
    }
}
