//! The command `verify`.

use std::path::PathBuf;

use partcover_graph::{Decimal, Network};
use partcover_io::{ErrorKind, Input};

use super::failure::{Exit, Failure};
use super::findings::{self, Confirmed, Translation};
use super::options::cost;
use super::outputs::check_destinations;
use super::rules::{self, Rules, problem_name, with_flags};
use super::{load, print};
use crate::terms::{Preamble, Terms};
use crate::{Budget, Certificate, Claim, Error, Infeasibility, Maximize, Problem};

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

impl Verify {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        if let Some([model, proof]) = &self.veripb_files() {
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
        let confirmed = self.read_certificate().and_then(|certificate| match answer.infeasible {
            Some(_) if self.veripb.is_some() => Err(Error::Unsupported(
                "only an answer with a cover translates to VeriPB; leave out --veripb",
            )),
            Some(reason) => {
                self.confirm_infeasible(&Infeasibility::under(agreed?, reason), &network, certificate)
            }
            None => self.confirm(&Claim::under(agreed?, &text)?, &network, certificate.as_ref()),
        });
        print(|out| match self.json {
            true => findings::write_json(out, &terms, self.strict, &confirmed),
            false => confirmed.iter().try_for_each(|confirmed| findings::describe(out, &terms, confirmed)),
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
        let verified = if self.strict { verified.strict()? } else { verified };
        let Some((files, certificate)) = self.veripb_files().zip(certificate) else {
            return Ok(Confirmed::Solution(verified, None));
        };
        let translation = match claim.save_verified(&verified, network, certificate, [&files[0], &files[1]]) {
            Err(Error::File(error)) if error.is_broken_pipe() => None,
            unit => Some(Translation { files, unit: unit? }),
        };
        Ok(Confirmed::Solution(verified, translation))
    }

    /// The model and the proof.
    fn veripb_files(&self) -> Option<[PathBuf; 2]> {
        self.veripb.clone().map(|proof| [proof.with_extension("opb"), proof])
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
