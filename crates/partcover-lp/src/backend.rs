//! The names of the solvers.

use std::fmt;

/// An LP solver to use. Every variant exists in every build, and features never change the default.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// Pure Rust. It has no duals, and slows down beyond a few thousand rows.
    #[default]
    Microlp,
    /// HiGHS on one thread. It needs the feature `highs`.
    Highs,
}

impl Backend {
    /// Every backend, whether or not this build has it.
    pub const ALL: &[Backend] = &[Backend::Microlp, Backend::Highs];

    /// The name that [`str::parse`] reads.
    pub fn name(self) -> &'static str {
        match self {
            Backend::Microlp => "microlp",
            Backend::Highs => "highs",
        }
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
