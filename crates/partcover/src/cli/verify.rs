//! The command `verify`.

use std::io::{self, Write};
use std::path::PathBuf;

use partcover_io::Input;
use serde::Serialize;

use super::failure::{Exit, Failure};
use super::rules::Rules;
use super::{load, print};
use crate::json::{self, Exact};
use crate::text::{counted, gap};
use crate::{Certificate, Claim, Error, MatchingRules, Problem, Verified, answer, description};

/// Check an answer, and its bound, from the input and the certificate alone
#[derive(clap::Args)]
#[command(after_help = "\
Give the input options of the run. The answer records its rules, such as --perfect; give them too to insist on them.

Example:
  partcover vertex-cover edges.csv --quota 80% --output answer.json --certificate proof.bin
  partcover verify answer.json edges.csv --quota 80% --certificate proof.bin")]
pub(super) struct Verify {
    /// The answer, as JSON
    #[arg(value_name = "ANSWER.json")]
    answer: PathBuf,
    /// The proof of the bound. Without it, only feasibility and the objective are checked
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Print JSON instead of the summary
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    rules: Rules,
    #[command(flatten, next_help_heading = None)]
    input: Input,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Finding<'a> {
    Holds {
        valid: bool,
        objective: Exact<'a>,
        certified_bound: Option<Exact<'a>>,
        unproven_bound: Option<Exact<'a>>,
        short_groups: &'a [String],
    },
    Fails {
        valid: bool,
        fault: &'a str,
    },
}

impl Verify {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        let in_answer =
            |error: &dyn std::fmt::Display| Failure::bad_input(format!("{}: {error}", self.answer.display()));
        let text = unmarked(std::fs::read(&self.answer).map_err(|error| in_answer(&error))?);
        let text =
            text.ok_or_else(|| in_answer(&"this is not text; the JSON answer comes first, then the input"))?;
        let mut claim = Claim::from_json(&text).map_err(|error| in_answer(&error))?;
        claim.problem = self.rules.imposed_on(claim.problem)?;
        let network = load(&self.input, claim.problem)?.network;
        let certificate = self.certificate.as_deref().map(Certificate::read).transpose();
        // A damaged certificate proves nothing, which is a finding and not a matter of usage.
        let certificate = certificate.map_err(|error| match error {
            Error::File(error) if error.kind() == partcover_io::ErrorKind::Invalid => Error::fault(error),
            other => other,
        });
        let verified = certificate.and_then(|certificate| claim.verify(&network, certificate.as_ref()));
        print(|out| match &verified {
            Ok(verified) if self.json => json::write(out, &holds(verified)),
            Ok(verified) => describe(out, claim.problem, verified),
            Err(Error::Fault { reason }) if self.json => {
                json::write(out, &Finding::Fails { valid: false, fault: reason })
            }
            Err(_) => Ok(()),
        })?;
        verified?;
        Ok(Exit::Done)
    }
}

/// The text without its byte-order mark. PowerShell's `>` writes UTF-16.
fn unmarked(bytes: Vec<u8>) -> Option<String> {
    let text = match bytes.as_chunks() {
        (pairs @ [[0xff, 0xfe], ..], []) => {
            String::from_utf16(&pairs.iter().map(|&pair| u16::from_le_bytes(pair)).collect::<Vec<_>>())
                .ok()?
        }
        _ => String::from_utf8(bytes).ok()?,
    };
    Some(text.strip_prefix('\u{feff}').map(str::to_owned).unwrap_or(text))
}

fn holds(verified: &Verified) -> Finding<'_> {
    Finding::Holds {
        valid: true,
        objective: Exact::from(&verified.objective),
        certified_bound: verified.certified_bound.as_ref().map(Exact::from),
        unproven_bound: verified.unproven_bound.as_ref().map(Exact::from),
        short_groups: &verified.short_groups,
    }
}

fn describe(out: &mut dyn Write, problem: Problem, verified: &Verified) -> io::Result<()> {
    let Verified { objective, certified_bound, unproven_bound, short_groups } = verified;
    let command = with_flags(problem);
    match short_groups.first() {
        None => writeln!(out, "The answer to `{command}` is feasible, and its objective is {objective}.")?,
        Some(first) => writeln!(
            out,
            "The answer to `{command}` is relaxed, as it says: it misses {}, first that of {first:?}. Its objective is {objective}.",
            counted(short_groups.len(), "quota", "quotas"),
        )?,
    }
    match certified_bound {
        None => return writeln!(out, "No bound was checked: that takes --certificate."),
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
    unproven_bound.iter().try_for_each(|bound| {
        writeln!(out, "The answer claims the bound {bound}. That rests on a search, which the certificate does not record.")
    })
}

fn with_flags(problem: Problem) -> String {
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
    words.join(" ")
}
