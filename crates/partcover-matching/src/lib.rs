//! Exact weighted matching, b-matching and f-factors in general graphs.
//!
#![doc = include_str!("../README.md")]

// What goes in and what comes out.
mod certificate;
mod edges;
mod error;
#[cfg(feature = "petgraph")]
mod interop;
mod options;
mod problem;
mod solution;
mod weight;

// The validated problem, which the verifier shares with the solver.
mod bounds;
mod model;
mod verify;

// The solver. `solve` and `solve_wide` call `run`, which calls `engine` directly or through `dense`.
mod dense;
mod engine;
mod gains;
mod int;
mod machine;
mod parallel;
mod run;
mod solve;
mod solve_wide;
mod tuning;

pub use certificate::{Barrier, Base, Blossom, Certificate, WideCertificate};
pub use edges::Edge;
pub use error::Error;
#[cfg(feature = "petgraph")]
pub use interop::from_petgraph;
pub use options::Options;
pub use problem::Problem;
pub use solution::{Chosen, DecimalMatching, FloatMatching, Fractional, Matching, Work};
pub use solve::{find_barrier, solve, solve_fractional};
pub use solve_wide::{solve_decimal, solve_f64};
pub use verify::{Fault, Verified, verify, verify_barrier, verify_decimal, verify_f64};
pub use weight::Decimal;
