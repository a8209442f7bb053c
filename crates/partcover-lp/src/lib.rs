//! Linear programs: a model, the solvers that take it, and its file formats.
#![doc = include_str!("../README.md")]

mod adapters;
mod backend;
mod error;
#[cfg(feature = "highs")]
mod highs;
mod microlp;
mod model;
mod scaled;
pub mod simplex;
mod solver;
mod write;

pub use backend::Backend;
pub use error::Error;
pub use model::{Model, Relation, RowId, Sense, VariableId};
pub use solver::{Duals, Outcome, Point, Solver};
