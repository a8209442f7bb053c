//! The flags that narrow a problem, for the commands that take any of the problems.

use super::failure::Failure;
use crate::{MatchingRules, Problem};

#[derive(clap::Args)]
#[command(next_help_heading = "Rules")]
pub(super) struct Rules {
    /// For an edge cover: no two edges may share a vertex
    #[arg(long)]
    disjoint: bool,
    #[command(flatten)]
    matching: MatchingRules,
}

impl Rules {
    /// The problem with these rules in place of its own, if any is given.
    pub(super) fn imposed_on(&self, problem: Problem) -> Result<Problem, Failure> {
        match (problem, self.disjoint, self.matching != MatchingRules::default()) {
            (_, false, false) => Ok(problem),
            (Problem::EdgeCover | Problem::DisjointEdgeCover, true, false) => Ok(Problem::DisjointEdgeCover),
            (Problem::Matching(_), false, true) => Ok(Problem::Matching(self.matching)),
            _ => Err(Failure::bad_input(format!(
                "--disjoint is for edge-cover, and --b, --perfect, --max-cardinality and --minimize are for matching; \
                 the problem here is {}",
                problem.name()
            ))),
        }
    }
}
