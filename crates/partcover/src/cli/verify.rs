//! The command `verify`.

use std::io::{self, Write};
use std::path::PathBuf;

use partcover_graph::{Decimal, Network};
use partcover_io::{ErrorKind, Input};
use serde::Serialize;

use super::failure::{Exit, Failure};
use super::options::cost;
use super::outputs::check_destinations;
use super::rules::{self, Rules, problem_name, with_flags};
use super::{load, print, veripb};
use crate::json::{self, Exact};
use crate::terms::{Preamble, Terms};
use crate::text::{counted, gap};
use crate::{
    Budget, Certificate, Claim, Error, Infeasibility, MatchingRules, Maximize, Problem, Unverified, Verified,
    answer, description,
};

/// Check an answer, and its bound, from the input and the certificate alone
#[derive(clap::Args)]
#[command(after_help = "\
Give the input options of the run. The answer records its rules, such as --perfect. To insist on them give all of
them here too, as --strict requires.

Example:
  partcover vertex-cover edges.csv --quota 80% --output answer.json --certificate proof.bin
  partcover verify answer.json edges.csv --quota 80% --certificate proof.bin --strict")]
pub(super) struct Verify {
    /// The answer, as JSON
    #[arg(value_name = "ANSWER.json")]
    answer: PathBuf,
    /// The proof of the bound. Without it, only feasibility and the objective are checked
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,
    /// Fail unless every quota is met, all that the answer claims is proven, and its rules are those given here
    #[arg(long)]
    strict: bool,
    /// Also write the proof for the checker VeriPB 3, and the model beside it as FILE.opb
    #[arg(long, value_name = "FILE.pbp", requires = "certificate")]
    veripb: Option<PathBuf>,
    /// The problem that it must answer [default: the one that it names]
    #[arg(long, value_parser = problem_name(|_| true))]
    problem: Option<Problem>,
    /// Print JSON instead of the summary
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    rules: Rules,
    /// The budget that it must keep
    #[arg(long, value_name = "COST", value_parser = cost, allow_negative_numbers = true, help_heading = "Rules")]
    budget: Option<Decimal>,
    /// What it must get for the budget [default: total]
    #[arg(long, requires = "budget", help_heading = "Rules")]
    maximize: Option<Maximize>,
    #[command(flatten, next_help_heading = None)]
    input: Input,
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
        infeasible: &'a str,
    },
    Fails {
        fault: &'a str,
    },
}

/// What holds.
enum Confirmed {
    Solution(Verified),
    /// With the cause.
    Infeasibility(String),
}

impl Verify {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        let veripb = self.veripb.as_deref().map(|proof| (proof.with_extension("opb"), proof));
        if let Some((model, proof)) = &veripb {
            let own = [Some(&*self.answer), self.certificate.as_deref(), Some(proof), Some(model)];
            check_destinations(&self.input, own)?;
        }
        let in_answer =
            |error: &dyn std::fmt::Display| Failure::bad_input(format!("{}: {error}", self.answer.display()));
        let text = unmarked(std::fs::read(&self.answer).map_err(|error| in_answer(&error))?);
        let text =
            text.ok_or_else(|| in_answer(&"this is not text; the JSON answer comes first, then the input"))?;
        let answer = Preamble::from_json(&text).map_err(|error| in_answer(&error))?;
        let budget = self.budget.clone().map(|limit| Budget::new(limit, self.maximize.unwrap_or_default()));
        let asked =
            Terms::new(self.rules.alone(self.problem.unwrap_or(answer.terms.problem))?, budget.transpose()?)?;
        let network = load(&self.input, asked.problem)?.network;
        let agreed = rules::agreed(&answer, &asked, self.strict, &network);
        let terms = agreed.as_ref().unwrap_or(&asked).clone();
        let mut translated = Ok(None);
        let confirmed = self.read_certificate().and_then(|certificate| match answer.infeasible {
            Some(_) if veripb.is_some() => Err(Error::Unsupported(
                "only an answer with a cover translates to VeriPB; leave out --veripb",
            )),
            Some(reason) => {
                self.confirm_infeasible(&Infeasibility::under(agreed?, reason), &network, certificate)
            }
            None => {
                let claim = Claim::under(agreed?, &text)?;
                let confirmed = self.confirm(&claim, &network, certificate.as_ref())?;
                if let (Some((model, proof)), Some(certificate)) = (&veripb, &certificate) {
                    translated = veripb::write(&claim, &network, certificate, model, proof).map(Some);
                }
                Ok(confirmed)
            }
        });
        let translated = translated?;
        print(|out| match (&confirmed, self.json) {
            (Ok(Confirmed::Solution(verified)), true) => self.write_json(out, &terms, holds(verified)),
            (Ok(Confirmed::Solution(verified)), false) => {
                describe(out, &terms, verified)?;
                translated.iter().try_for_each(|how| writeln!(out, "{how}"))
            }
            (Ok(Confirmed::Infeasibility(cause)), true) => {
                self.write_json(out, &terms, Finding::Infeasible { infeasible: cause })
            }
            (Ok(Confirmed::Infeasibility(cause)), false) => {
                writeln!(out, "`{}` has no solution, as the answer says: {cause}.", with_flags(&terms))
            }
            (Err(Error::Fault { reason }), true) => {
                self.write_json(out, &terms, Finding::Fails { fault: reason })
            }
            (Err(_), _) => Ok(()),
        })?;
        confirmed.map(|_| Exit::Done).map_err(|error| match error {
            Error::Fault { reason } => Failure {
                exit: Exit::Fault,
                message: format!("the answer does not hold for `{}`: {reason}", with_flags(&terms)),
            },
            Error::BadAnswer { .. } => in_answer(&error),
            other => other.into(),
        })
    }

    fn confirm(
        &self,
        claim: &Claim,
        network: &Network,
        certificate: Option<&Certificate>,
    ) -> Result<Confirmed, Error> {
        let verified = claim.verify(network, certificate)?;
        Ok(Confirmed::Solution(if self.strict { verified.strict()? } else { verified }))
    }

    fn confirm_infeasible(
        &self,
        claim: &Infeasibility,
        network: &Network,
        certificate: Option<Certificate>,
    ) -> Result<Confirmed, Error> {
        claim.verify(network, certificate.as_ref()).map(Confirmed::Infeasibility).map_err(|error| match error
        {
            Error::BadAnswer { reason } if self.strict => Error::Fault { reason },
            other => other,
        })
    }

    fn read_certificate(&self) -> Result<Option<Certificate>, Error> {
        self.certificate.as_deref().map(Certificate::read).transpose().map_err(|error| match error {
            // A damaged certificate proves nothing, which is a finding. Naming some other file is a slip.
            Error::File(error) if error.kind() == ErrorKind::Invalid && !error.is_another_kind_of_file() => {
                Error::fault(error)
            }
            other => other,
        })
    }

    fn write_json(&self, out: &mut dyn Write, terms: &Terms, finding: Finding) -> io::Result<()> {
        let (problem, budget) = (terms.problem, terms.budget.as_ref());
        let rules = match problem.description().rules {
            description::Rules::Quotas { disjoint, .. } => CheckedRules::Quotas {
                disjoint,
                budget: budget.map(|budget| Exact::from(&budget.limit)),
                maximize: budget.map(|budget| budget.maximize),
            },
            description::Rules::Degrees(rules) => CheckedRules::Degrees(rules),
        };
        let valid = !matches!(finding, Finding::Fails { .. });
        json::write(out, &Report { valid, problem: problem.name(), rules, strict: self.strict, finding })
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
        objective: Exact::from(&verified.objective),
        certified_bound: verified.certified_bound.as_ref().map(Exact::from),
        unproven_bound: verified.unproven_bound.as_ref().map(Exact::from),
        short_groups: &verified.short_groups,
        not_verified: verified.not_verified.iter().map(Unverified::name).collect(),
    }
}

fn describe(out: &mut dyn Write, terms: &Terms, verified: &Verified) -> io::Result<()> {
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
