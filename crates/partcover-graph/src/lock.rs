//! Choices that are fixed before solving.

use serde::{Deserialize, Serialize};

/// A decision about a site, a vertex or an edge that is made before solving.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Lock {
    /// It must be chosen, and is paid for.
    In,
    /// It may not be chosen.
    Out,
}
