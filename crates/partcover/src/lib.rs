//! The library front: from a network to an answer, and from an answer to its verification.
//!
#![doc = include_str!("../README.md")]

mod answer;
mod certificate;
mod claim;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod column;
mod cover;
mod coverage;
mod degrees;
mod description;
mod error;
mod export;
mod frontier;
pub mod geojson;
mod goal;
mod infeasibility;
mod json;
mod method;
mod problem;
pub mod report;
mod solve;
mod terms;
mod text;
mod verify;

pub use answer::{Alternative, Answer, GroupResult, Spending, Status};
pub use certificate::Certificate;
pub use claim::Claim;
pub use coverage::{Contribution, Coverage};
pub use error::Error;
pub use export::integer_program;
pub use frontier::{BudgetFrontier, Frontier, Step, budget_frontier, frontier};
pub use goal::{Budget, Goal, Maximize, Variety};
pub use infeasibility::Infeasibility;
pub use method::{Method, MethodError};
pub use problem::{Algorithm, MatchingRules, Problem, Task};
pub use solve::{solve, solve_for};
pub use verify::{Cause, Unverified, Verified};
pub use {
    partcover_edge as edge, partcover_graph as graph, partcover_io as io, partcover_lp as lp,
    partcover_matching as matching, partcover_sets as sets, partcover_vertex as vertex,
};
