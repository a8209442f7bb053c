//! Partition edge cover and its relatives: solvers, certificates and a verifier.
//!
#![doc = include_str!("../README.md")]

mod answer;
mod certificate;
mod counting;
mod cover;
mod error;
mod instance;
mod matcher;
mod options;
mod prize;
pub mod reductions;
mod solution;
mod solve;
mod tuning;
mod verify;

pub use certificate::Certificate;
pub use error::Error;
pub use instance::Instance;
pub use options::{Algorithm, Options, Start};
pub use solution::{Solution, Work};
pub use solve::{find_barrier, solve};
pub use verify::{Fault, Verified, certified_bound, verify, verify_barrier};
