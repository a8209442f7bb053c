//! Partition set cover: the covering engine, its certificates and their verifier.
//!
#![doc = include_str!("../README.md")]

mod alternatives;
mod auto;
pub mod budget;
#[cfg(test)]
mod cases;
mod certificate;
mod core;
mod crossover;
mod decomposition;
mod effort;
mod error;
mod exact;
mod floats;
mod instance;
mod lists;
mod options;
mod presolve;
mod prices;
mod quick;
mod relaxation;
mod search;
mod selection;
mod separation;
mod solution;
mod solve;
pub mod stages;
mod transcript;
mod tuning;
mod verify;

pub use alternatives::alternatives;
pub use certificate::{Blocks, Certificate, Clique, Knapsack, Multiplier, Reductions, Rows, Searches};
pub use error::Error;
pub use instance::{Instance, Sets};
pub use options::{Algorithm, Options, Start};
pub use solution::{Solution, Work};
pub use solve::solve;
pub use verify::{Conclusion, Fault, VeriPbError, Verified, certified_bound, verify, write_veripb};
