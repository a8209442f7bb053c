//! What `verify` prints, as sentences and as JSON.

use std::io::{self, Write};
use std::path::PathBuf;

use partcover_graph::Decimal;
use serde::Serialize;

use super::rules::with_flags;
use crate::description::Rules;
use crate::json::{self, Exact};
use crate::terms::Terms;
use crate::text::{counted, gap};
use crate::{Cause, Error, MatchingRules, Maximize, Unverified, Verified, answer};

/// What holds.
pub(super) enum Confirmed {
    Solution(Verified, Option<Translation>),
    Infeasibility(Cause),
}

/// What was written for VeriPB.
pub(super) struct Translation {
    /// The model and the proof.
    pub(super) files: [PathBuf; 2],
    /// The cost that one unit of the model's objective stands for.
    pub(super) unit: Decimal,
}

/// The JSON that is printed.
#[derive(Serialize)]
struct Report<'a> {
    valid: bool,
    problem: &'static str,
    rules: CheckedRules<'a>,
    strict: bool,
    #[serde(flatten)]
    finding: Finding<'a>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum CheckedRules<'a> {
    Quotas {
        disjoint: bool,
        #[serde(skip_serializing_if = "Option::is_none")]
        budget: Option<Exact<'a>>,
        #[serde(skip_serializing_if = "Option::is_none")]
        maximize: Option<Maximize>,
    },
    Degrees(MatchingRules),
}

#[derive(Serialize)]
#[serde(untagged)]
enum Finding<'a> {
    Holds {
        objective: Exact<'a>,
        certified_bound: Option<Exact<'a>>,
        unproven_bound: Option<Exact<'a>>,
        short_groups: &'a [String],
        not_verified: Vec<&'static str>,
    },
    Infeasible {
        infeasible: String,
    },
    Fails {
        fault: &'a str,
    },
}

/// Writes nothing for an error that is no finding.
pub(super) fn write_json(
    out: &mut dyn Write,
    terms: &Terms,
    strict: bool,
    confirmed: &Result<Confirmed, Error>,
) -> io::Result<()> {
    let finding = match confirmed {
        Ok(Confirmed::Solution(verified, _)) => holds(verified),
        Ok(Confirmed::Infeasibility(cause)) => Finding::Infeasible { infeasible: cause.to_string() },
        Err(Error::Fault { reason }) => Finding::Fails { fault: reason },
        Err(_) => return Ok(()),
    };
    let (problem, budget) = (terms.problem, terms.budget.as_ref());
    let rules = match problem.description().rules {
        Rules::Quotas { disjoint, .. } => CheckedRules::Quotas {
            disjoint,
            budget: budget.map(|budget| Exact::from(&budget.limit)),
            maximize: budget.map(|budget| budget.maximize),
        },
        Rules::Degrees(rules) => CheckedRules::Degrees(rules),
    };
    json::write(out, &Report { valid: confirmed.is_ok(), problem: problem.name(), rules, strict, finding })
}

fn holds(verified: &Verified) -> Finding<'_> {
    Finding::Holds {
        objective: Exact::from(&verified.objective),
        certified_bound: verified.certified_bound.as_ref().map(Exact::from),
        unproven_bound: verified.unproven_bound.as_ref().map(Exact::from),
        short_groups: &verified.short_groups,
        not_verified: verified.not_verified.iter().map(Unverified::name).collect(),
    }
}

pub(super) fn describe(out: &mut dyn Write, terms: &Terms, confirmed: &Confirmed) -> io::Result<()> {
    match confirmed {
        Confirmed::Solution(verified, translation) => {
            describe_solution(out, terms, verified)?;
            translation.iter().try_for_each(|translation| describe_translation(out, terms, translation))
        }
        Confirmed::Infeasibility(cause) => {
            writeln!(out, "`{}` has no solution, as the answer says: {cause}.", with_flags(terms))
        }
    }
}

fn describe_translation(out: &mut dyn Write, terms: &Terms, translation: &Translation) -> io::Result<()> {
    let Translation { files: [model, proof], unit } = translation;
    let about = if terms.budget.is_some() { " on what any better answer costs" } else { "" };
    let units =
        if *unit == 1.into() { String::new() } else { format!(", which counts the cost in units of {unit}") };
    writeln!(out, "For a second opinion{about}, run `veripb {} {}`{units}.", model.display(), proof.display())
}

fn describe_solution(out: &mut dyn Write, terms: &Terms, verified: &Verified) -> io::Result<()> {
    let Verified { objective, certified_bound, short_groups, not_verified, .. } = verified;
    let command = with_flags(terms);
    match short_groups.first() {
        None => writeln!(out, "The answer to `{command}` is feasible, and its objective is {objective}.")?,
        Some(first) => writeln!(
            out,
            "The answer to `{command}` is relaxed, as it says: it misses {}, first that of {first:?}. Its objective is {objective}.",
            counted(short_groups.len(), "quota", "quotas"),
        )?,
    }
    match certified_bound {
        None => writeln!(out, "No bound was checked: that takes --certificate.")?,
        Some(bound) if !short_groups.is_empty() => {
            writeln!(out, "The certificate proves the bound {bound} for covers that meet every quota.")?
        }
        Some(bound) if bound == objective => writeln!(out, "The certificate proves that it is optimal.")?,
        Some(bound) => writeln!(
            out,
            "The certificate proves the bound {bound}, a gap of {}.",
            gap(answer::gap(objective, bound))
        )?,
    }
    not_verified.iter().try_for_each(|claim| writeln!(out, "The answer claims {claim}: not verified."))
}
