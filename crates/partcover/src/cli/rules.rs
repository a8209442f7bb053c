//! The flags that name a problem and narrow it, for the commands that take any of the problems.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use partcover_graph::Network;
use partcover_io::Input;

use super::failure::Failure;
use crate::terms::{Preamble, Terms};
use crate::{Budget, Error, MatchingRules, Maximize, Problem, description};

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

    /// The problem of this name under these flags alone.
    pub(super) fn alone(&self, problem: Problem) -> Result<Problem, Failure> {
        self.imposed_on(plain(problem))
    }
}

fn plain(problem: Problem) -> Problem {
    Problem::named(problem.name()).expect("every problem has a name")
}

/// The terms to hold an answer to.
///
/// Any flag, or `strict`, makes `asked` the whole of them, and the answer may only leave them unsaid. Otherwise its
/// own stand, but for a `b` that would set the input's column aside.
pub(super) fn agreed(
    answer: &Preamble,
    asked: &Terms,
    strict: bool,
    network: &Network,
) -> Result<Terms, Error> {
    let stated = &answer.terms;
    let own = with_flags(stated);
    if strict || asked.problem != plain(stated.problem) || asked.budget.is_some() {
        let is_same_problem = match answer.states_rules {
            true => in_effect(stated.problem, network) == in_effect(asked.problem, network),
            false => stated.problem.name() == asked.problem.name(),
        };
        let agrees = is_same_problem && (stated.budget.is_none() || stated.budget == asked.budget);
        let fault = || Error::fault(format!("it answers `{own}`, not `{}`", with_flags(asked)));
        return agrees.then(|| asked.clone()).ok_or_else(fault);
    }
    match in_effect(stated.problem, network).description().rules {
        description::Rules::Degrees(MatchingRules { b: Some(b), .. }) if network.vertices.b.is_some() => {
            Err(Error::fault(format!(
                "it answers `{own}`, but the input has a column of other largest degrees; if {b} is meant for \
                 all, give verify the rules of the run"
            )))
        }
        description::Rules::Degrees(_) | description::Rules::Quotas { .. } => Ok(stated.clone()),
    }
}

/// The problem without a `b` that says only what the input does.
fn in_effect(problem: Problem, network: &Network) -> Problem {
    match problem.description().rules {
        description::Rules::Degrees(rules) => {
            let column = network.vertices.b.as_deref().unwrap_or(&[1]);
            let b = rules.b.filter(|b| column.iter().any(|own| own != b));
            Problem::Matching(MatchingRules { b, ..rules })
        }
        description::Rules::Quotas { .. } => problem,
    }
}

/// The command that solves a problem, such as `matching --perfect`.
pub(super) fn with_flags(Terms { problem, budget }: &Terms) -> String {
    let mut words = vec![problem.name().to_owned()];
    match problem.description().rules {
        description::Rules::Quotas { disjoint, .. } => words.extend(disjoint.then(|| "--disjoint".into())),
        description::Rules::Degrees(MatchingRules { b, perfect, max_cardinality, minimize }) => {
            words.extend(b.map(|b| format!("--b {b}")));
            let flags =
                [(perfect, "--perfect"), (max_cardinality, "--max-cardinality"), (minimize, "--minimize")];
            words.extend(flags.into_iter().filter(|&(is_set, _)| is_set).map(|(_, flag)| flag.into()));
        }
    }
    if let Some(Budget { limit, maximize }) = budget {
        words.push(format!("--budget {limit}"));
        words.extend((*maximize != Maximize::default()).then(|| format!("--maximize {maximize}")));
    }
    words.join(" ")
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
