//! The two files of `verify --veripb`.

use std::io;
use std::path::Path;

use partcover_graph::{Decimal, Network, Unit};

use super::failure::Failure;
use super::outputs::save;
use crate::{Certificate, Claim, Error};

/// Writes both files or neither, and says how to check them.
pub(super) fn write(
    claim: &Claim,
    network: &Network,
    certificate: &Certificate,
    model: &Path,
    proof: &Path,
) -> Result<String, Failure> {
    let (mut outcome, mut inner) = (None, Ok(()));
    let outer = save(Some(model), |model| {
        inner = save(Some(proof), |proof| {
            match outcome.insert(claim.write_veripb(network, certificate, model, proof)) {
                Ok(_) => Ok(()),
                Err(Error::Write(cause)) => Err(io::Error::new(cause.kind(), cause.to_string())),
                Err(_) => Err(io::ErrorKind::Other.into()),
            }
        });
        inner.as_ref().map_err(|_| io::ErrorKind::Other.into()).copied()
    });
    let unit = match outcome {
        Some(Err(error)) if !matches!(error, Error::Write(_)) => return Err(error.into()),
        outcome => inner.and(outer).map(|()| outcome.and_then(Result::ok))?,
    };
    let units = unit.filter(|unit| *unit != Decimal::from_units(1, Unit(0)));
    let units = units.map(|unit| format!(", which counts the cost in units of {unit}")).unwrap_or_default();
    let about = if claim.budget.is_some() { " on what any better answer costs" } else { "" };
    Ok(format!("For a second opinion{about}, run `veripb {} {}`{units}.", model.display(), proof.display()))
}
