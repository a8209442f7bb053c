//! Partition vertex cover: solvers, certificates and their verifier.
//!
#![doc = include_str!("../README.md")]

mod auto;
mod bicriteria;
mod certificate;
mod classes;
mod effort;
mod error;
mod exact;
mod guess;
mod halves;
mod instance;
mod local_ratio;
mod options;
mod paper_lp;
mod relaxation;
mod search;
mod solution;
mod solve;
mod verify;

pub use certificate::{Certificate, Knapsack, Multiplier, Rows, Triangle};
pub use error::Error;
pub use instance::Instance;
pub use options::{Algorithm, Options, Start};
pub use partcover_lp::Backend;
pub use solution::{Solution, Work};
pub use solve::solve;
pub use verify::{Fault, Verified, certified_bound, verify};
