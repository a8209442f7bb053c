//! What an answer says that it answers: the problem, its rules and its budget.

use serde::Deserialize;

use crate::description::Rules;
use crate::json::{Exact, FORMAT_VERSION};
use crate::{Budget, Error, MatchingRules, Maximize, Problem};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Terms {
    pub(crate) problem: Problem,
    pub(crate) budget: Option<Budget>,
}

/// What is read first of an answer, because it decides how the rest is.
pub(crate) struct Preamble {
    pub(crate) terms: Terms,
    /// Whether it says under which rules it answers its problem.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command has rules to compare"))]
    pub(crate) states_rules: bool,
    /// If it says that there is no solution, the reason that it gives.
    pub(crate) infeasible: Option<String>,
}

/// A later version may give the other fields another shape.
#[derive(Deserialize)]
struct Version {
    format_version: Option<u32>,
}

#[derive(Deserialize)]
struct Fields<'a> {
    format_version: Option<u32>,
    problem: String,
    disjoint: Option<bool>,
    rules: Option<MatchingRules>,
    budget: Option<Exact<'a>>,
    maximize: Option<Maximize>,
    status: Option<String>,
    reason: Option<serde_json::Value>,
}

impl Preamble {
    pub(crate) fn from_json(json: &str) -> Result<Self, Error> {
        let fields = serde_json::from_str::<Fields>(json);
        let version = match &fields {
            Ok(fields) => fields.format_version,
            Err(_) => serde_json::from_str::<Version>(json).ok().and_then(|own| own.format_version),
        };
        if let Some(version) = version.filter(|&version| version > FORMAT_VERSION) {
            return Err(Error::bad_answer(format!(
                "it has format version {version}; upgrade partcover to read it"
            )));
        }
        let Fields { problem, disjoint, rules, budget, maximize, status, reason, .. } =
            fields.map_err(Error::bad_answer)?;
        let named = Problem::named(&problem).ok_or_else(|| {
            let names = Problem::all().map(Problem::name).join(", ");
            Error::bad_answer(format!("its problem {problem:?} is none of {names}"))
        })?;
        let problem = match named.description().rules {
            Rules::Quotas { .. } => named.disjoint().filter(|_| disjoint == Some(true)).unwrap_or(named),
            Rules::Degrees(_) => Problem::Matching(rules.unwrap_or_default()),
        };
        let budget = budget.map(|limit| Budget::new(limit.0.into_owned(), maximize.unwrap_or_default()));
        let terms = budget.transpose().and_then(|budget| Terms::new(problem, budget));
        let reason = reason.as_ref().and_then(|reason| reason.as_str()).unwrap_or_default();
        Ok(Self {
            terms: terms.map_err(Error::bad_answer)?,
            states_rules: rules.is_some() || disjoint.is_some(),
            infeasible: (status.as_deref() == Some("infeasible")).then(|| reason.to_owned()),
        })
    }
}

impl Terms {
    pub(crate) fn new(problem: Problem, budget: Option<Budget>) -> Result<Self, Error> {
        match (problem.description().rules, &budget) {
            (Rules::Degrees(_), Some(_)) => Err(Error::Unsupported("a matching takes no budget")),
            (Rules::Degrees(_), None) | (Rules::Quotas { .. }, _) => Ok(Self { problem, budget }),
        }
    }
}
