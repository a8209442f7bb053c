//! Exact weighted matching, b-matching and f-factors in general graphs.
//!
#![doc = include_str!("../README.md")]

mod certificate;
mod engine;
mod error;
mod float;
#[cfg(feature = "petgraph")]
mod interop;
mod problem;
mod solution;
mod solve;
mod verify;

pub use certificate::{Base, Blossom, Certificate};
pub use error::Error;
pub use float::{FloatMatching, solve_f64};
#[cfg(feature = "petgraph")]
pub use interop::from_petgraph;
pub use problem::{Edge, Problem};
pub use solution::{Chosen, Fractional, Matching, Work};
pub use solve::{Options, solve, solve_fractional};
pub use verify::{Fault, Verified, verify};
