//! Partition vertex cover: solvers, certificates and their verifier.
//!
#![doc = include_str!("../README.md")]

mod bicriteria;
mod certificate;
mod engine;
mod error;
mod guess;
mod instance;
mod local_ratio;
mod options;
mod paper_lp;
mod solution;
mod solve;
mod verify;

pub use certificate::{Certificate, Knapsack, Rows, Triangle};
pub use error::Error;
pub use instance::Instance;
pub use options::{Algorithm, Options, Start};
pub use partcover_lp::Backend;
pub use partcover_sets::{Multiplier, Reductions};
pub use solution::{Solution, Work};
pub use solve::solve;
pub use verify::{Fault, Verified, certified_bound, verify};
