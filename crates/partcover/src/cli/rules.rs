//! The flags that name a problem and narrow it, for the commands that take any of the problems.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use partcover_io::Input;

use super::failure::Failure;
use crate::{MatchingRules, Problem, description};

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
        let has_matching_rules = self.matching != MatchingRules::default();
        let narrowed = match problem.description().rules {
            _ if !self.disjoint && !has_matching_rules => Some(problem),
            description::Rules::Quotas { .. } => problem.disjoint().filter(|_| !has_matching_rules),
            description::Rules::Degrees(_) => (!self.disjoint).then_some(Problem::Matching(self.matching)),
        };
        narrowed.ok_or_else(|| {
            Failure::bad_input(format!(
                "--disjoint is for edge-cover, and --b, --perfect, --max-cardinality and --minimize are for matching; \
                 the problem here is {}",
                problem.name()
            ))
        })
    }
}

/// Reads the name of a problem whose rules a command takes.
pub(super) fn problem_name(takes: fn(description::Rules) -> bool) -> impl TypedValueParser<Value = Problem> {
    let problems = Problem::all().into_iter().filter(|problem| takes(problem.description().rules));
    PossibleValuesParser::new(problems.map(Problem::name))
        .map(|name| Problem::named(&name).expect("clap passes only the possible values"))
}

/// The problem for an input when `--problem` is left out.
pub(super) fn default_problem(input: &Input) -> Problem {
    let is_suggested = |problem: &Problem| Some(problem.description().input) == input.suggested_problem();
    Problem::all().into_iter().find(is_suggested).unwrap_or(Problem::VertexCover)
}
