//! The choice of solver, and what every solver can do.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;
use std::time::Duration;

use crate::scaled::Scaled;
use crate::{Error, Model, VariableId};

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

/// A loaded model that is solved by the simplex method, again and again as its bounds change.
///
/// A solver stays on the thread that loaded it: load one for each worker.
pub trait Solver {
    /// Replaces the bounds of a variable. The next solve starts from the last basis; with microlp, only
    /// if the variable is fixed within its loaded bounds or given those back.
    ///
    /// # Errors
    /// Bounds with no number between them, or a variable of another model.
    fn set_bounds(&mut self, variable: VariableId, bounds: RangeInclusive<f64>) -> Result<(), Error>;

    /// Solves the model, for at most about `time` from now. An optimum is a basic solution: no more
    /// variables lie strictly between their bounds than there are rows, free variables aside.
    ///
    /// # Errors
    /// [`Error::Failed`]. The solver stays usable.
    fn solve(&mut self, time: Option<Duration>) -> Result<Outcome, Error>;

    /// The dual side, if this solver has one.
    fn duals(&self) -> Option<&dyn Duals> {
        None
    }
}

/// The ability to price rows.
pub trait Duals {
    /// For each row, how fast the objective grows with its right-hand side. `None` unless the last solve
    /// found an optimum.
    fn row_duals(&self) -> Option<&[f64]>;
}

/// How a solve ended.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Outcome {
    /// No point is better.
    Optimal(Point),
    /// No point meets all rows and bounds.
    Infeasible,
    /// There are feasible points, and no best one.
    Unbounded,
    /// Time ran out, perhaps after a feasible point was found.
    TimeLimit(Option<Point>),
}

/// A value for every variable.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// The value of the objective.
    pub objective: f64,
    /// Indexed by [`VariableId::index`].
    pub values: Vec<f64>,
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

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Backend {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = Self::ALL.iter().find(|backend| backend.name().eq_ignore_ascii_case(name));
        known.copied().ok_or_else(|| Error::UnknownBackend(name.to_owned()))
    }
}
