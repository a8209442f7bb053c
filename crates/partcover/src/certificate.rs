//! A solver's proof together with the units it is stated in, and its file.

use std::io::Write;
use std::path::Path;

use partcover_graph::Unit;
use partcover_io::Envelope;
use serde::{Deserialize, Serialize};

use crate::Error;

const FILE: Envelope = Envelope::new(*b"PCOVCERT", 2, "certificate").reading_from(1);

/// The proof of a bound or of infeasibility, which [`Claim::verify`](crate::Claim::verify) or
/// [`Infeasibility::verify`](crate::Infeasibility::verify) checks against the network alone.
#[derive(Clone, Debug)]
pub struct Certificate(pub(crate) Proof);

/// Files store the position of a variant: add new ones at the end, and change none.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Proof {
    VertexCover(Units, partcover_vertex::Certificate),
    EdgeCover(Units, partcover_edge::Certificate),
    Matching(Unit, partcover_matching::Certificate),
    /// Also of a vertex cover with locks or overlapping groups.
    SetCover(Units, partcover_sets::Certificate),
    /// For weights that are not all `i64` counts of one unit.
    WideMatching(partcover_matching::WideCertificate),
    /// That the level after this one costs more than the budget, in the terms of [`partcover_sets::budget`].
    Budget(Units, u64, Option<partcover_sets::Certificate>),
    /// That there is no solution, for a cause that the verifier finds by itself.
    Evident,
    /// That no matching meets the degree bounds.
    Barrier(partcover_matching::Barrier),
    /// That no disjoint edges meet the quotas.
    EdgeBarrier(Units, partcover_matching::Barrier),
}

/// The units of the integer problem that a cover's proof is about. Files store it, so its layout is fixed.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Units {
    pub(crate) cost: Unit,
    /// A higher cost counts as one of this unit.
    pub(crate) cost_cap: Option<Unit>,
    pub(crate) profit: Unit,
}

impl Certificate {
    /// Writes the certificate file format.
    ///
    /// # Errors
    /// Those of the writer.
    pub fn write(&self, out: &mut dyn Write) -> std::io::Result<()> {
        FILE.write(out, &self.0)
    }

    /// Reads a certificate file.
    ///
    /// # Errors
    /// A file that cannot be read, is no certificate, is damaged, or is from a later release.
    pub fn read(path: &Path) -> Result<Self, Error> {
        Ok(Self(FILE.read(path)?))
    }

    /// Reads the bytes of a certificate file.
    ///
    /// # Errors
    /// Bytes that are no certificate, are damaged, or are from a later release.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        Ok(Self(FILE.decode(bytes)?))
    }
}
