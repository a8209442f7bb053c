//! From the name of a backend to its adapter.

use std::str::FromStr;
use std::time::Duration;

use crate::scaled::Scaled;
use crate::{Backend, Error, Model, Outcome, Solver};

impl Backend {
    /// Checks that this build has the backend.
    ///
    /// # Errors
    /// [`Error::HighsNotBuilt`], which says how to get it.
    pub fn available(self) -> Result<(), Error> {
        if self == Backend::Highs && !cfg!(feature = "highs") { Err(Error::HighsNotBuilt) } else { Ok(()) }
    }

    /// Loads the linear relaxation of a model: its integer variables count as real.
    ///
    /// # Errors
    /// A backend that this build lacks, or a bad number in the model.
    pub fn load(self, model: &Model) -> Result<Box<dyn Solver>, Error> {
        self.adapter(Scaled::new(model)?.relaxed())
    }

    /// Solves a model with its integer variables, by the backend's branch and bound with no gap allowed.
    ///
    /// # Errors
    /// As for [`Backend::load`] and [`Solver::solve`].
    pub fn solve_integer(self, model: &Model, time: Option<Duration>) -> Result<Outcome, Error> {
        self.adapter(Scaled::new(model)?)?.solve(time)
    }

    fn adapter(self, model: Scaled) -> Result<Box<dyn Solver>, Error> {
        match self {
            Backend::Microlp => Ok(Box::new(crate::microlp::Microlp::new(model))),
            #[cfg(feature = "highs")]
            Backend::Highs => Ok(Box::new(crate::highs::Highs::new(model))),
            #[cfg(not(feature = "highs"))]
            Backend::Highs => Err(Error::HighsNotBuilt),
        }
    }
}

impl FromStr for Backend {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = Self::ALL.iter().find(|backend| backend.name().eq_ignore_ascii_case(name));
        known.copied().ok_or_else(|| Error::UnknownBackend(name.to_owned()))
    }
}
