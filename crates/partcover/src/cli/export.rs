//! The command `export`.

use std::path::PathBuf;

use clap::ValueEnum;
use partcover_io::Input;

use super::failure::{Exit, Failure};
use super::load;
use super::outputs::{check_destinations, format_of, save};
use super::rules::{Rules, default_problem, problem_name};
use crate::{Problem, integer_program};

/// Write the problem as an integer program for another solver
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  partcover export edges.csv --quota 80% --output cover.lp
  partcover export --items towns.csv --radius 16km --quota 90% --output towns.lp
  partcover export pairs.csv --problem matching --perfect --minimize --output pairs.mps")]
pub(super) struct Export {
    /// The problem [default: set-cover for sites and items, or else vertex-cover]
    #[arg(long, value_parser = problem_name(|_| true))]
    problem: Option<Problem>,
    /// The .lp or .mps file to write
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    /// The format of --output, where its name does not tell
    #[arg(long, value_name = "FORMAT")]
    output_format: Option<Format>,
    #[command(flatten)]
    rules: Rules,
    #[command(flatten, next_help_heading = None)]
    input: Input,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Lp,
    Mps,
}

impl Export {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        let problem = self.rules.imposed_on(self.problem.unwrap_or_else(|| default_problem(&self.input)))?;
        let format = format_of(&self.output, self.output_format, ".lp or .mps")?;
        check_destinations(&self.input, [Some(&*self.output)])?;
        let model = integer_program(&load(&self.input, problem)?.network, problem)?;
        save(Some(&self.output), |out| match format {
            Format::Lp => model.write_lp(out),
            Format::Mps => model.write_mps(out),
        })?;
        Ok(Exit::Done)
    }
}
