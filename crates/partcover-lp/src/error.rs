//! What can go wrong between a model and its answer.

use crate::Backend;

/// Why a model was not solved or written. Infeasibility is an [`Outcome`](crate::Outcome), not an error.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// This build lacks the feature `highs`.
    #[error(
        "this build has no HiGHS: install cmake, libclang and a C++ compiler, and build again with \
         `--features highs`; or use microlp, which is built in"
    )]
    HighsNotBuilt,
    /// No backend has this name.
    #[error("`{0}` is not an LP backend: use microlp or highs")]
    UnknownBackend(String),
    /// A cost that is not finite, or bounds with no number between them.
    #[error("variable {variable} needs a finite cost, and bounds with a number between them")]
    BadVariable {
        /// Its position, from 0.
        variable: usize,
    },
    /// A coefficient or right-hand side that is not finite.
    #[error("row {row} has a number that is not finite")]
    BadRow {
        /// Its position, from 0.
        row: usize,
    },
    /// An id from another model.
    #[error("variable {variable} is not in this model")]
    UnknownVariable {
        /// Its position, from 0.
        variable: usize,
    },
    /// The solver gave up, most often for numerical reasons.
    #[error("{backend} failed: {reason}")]
    Failed {
        /// The solver.
        backend: Backend,
        /// What it said.
        reason: String,
    },
}
