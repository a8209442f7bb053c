//! What every solver can do, and how a solve ends.

use std::ops::RangeInclusive;
use std::time::Duration;

use crate::{Error, VariableId};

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
