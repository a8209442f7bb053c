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
mod degrees;
mod description;
mod error;
mod export;
mod frontier;
mod json;
mod problem;
pub mod report;
mod text;
mod verify;

use std::time::Instant;

pub use answer::{Answer, GroupResult, Status};
pub use certificate::Certificate;
pub use claim::Claim;
use description::Rules;
pub use error::Error;
pub use export::integer_program;
pub use frontier::{Frontier, Step, frontier};
pub use problem::{MatchingRules, Problem, Task};
pub use verify::{Unverified, Verified};
pub use {
    partcover_edge as edge, partcover_graph as graph, partcover_io as io, partcover_lp as lp,
    partcover_matching as matching, partcover_sets as sets, partcover_vertex as vertex,
};

/// Solves a task on a network. A cover that a limit stops early is still a cover, with its bound.
///
/// # Errors
/// [`Error::Infeasible`] with what is asked and what is possible; [`Error::Stopped`] if a limit came
/// before any answer; otherwise what is wrong with the network or the options.
pub fn solve(network: &graph::Network, task: &Task) -> Result<Answer, Error> {
    let started = Instant::now();
    match task.problem().description().rules {
        Rules::Degrees(rules) => degrees::Matchable::new(network, rules)?.solve(task, started),
        Rules::Quotas { .. } => {
            let covering = cover::Covering::new(network, task.problem())?;
            Ok(covering.solve(task, None, started)?.into_answer(&covering, started))
        }
    }
}
