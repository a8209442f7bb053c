//! The command `convert`.

use std::path::PathBuf;

use clap::ValueEnum;
use partcover_io::{Input, Problem, instance};

use super::failure::{Exit, Failure};
use super::outputs::{check_destinations, format_of, save};
use super::{print, read, summary};

/// Put an input, with its groups and quotas, into one instance file
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  partcover convert edges.csv --quota 80% --output cover.pcov
  partcover convert roads.gr.xz --problem edge-cover --output roads.json")]
pub(super) struct Convert {
    /// Keep the columns of this problem only [default: those of every problem]
    #[arg(long)]
    problem: Option<Problem>,
    /// The file to write: .json, or .pcov for the binary form that loads fastest
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    /// The format of --output, where its name does not tell
    #[arg(long, value_name = "FORMAT")]
    output_format: Option<Format>,
    #[command(flatten)]
    input: Input,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Json,
    #[value(aliases = ["pcov", "bin"])]
    Binary,
}

impl Convert {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        let format = format_of(&self.output, self.output_format, ".json or .pcov")?;
        check_destinations(&self.input, [Some(&*self.output)])?;
        let loaded = read(&self.input, self.problem)?;
        save(Some(&self.output), |out| match format {
            Format::Json => instance::write_json(out, &loaded.network),
            Format::Binary => instance::write_binary(out, &loaded.network),
        })?;
        // Anything but a plain file may be standard output.
        if self.output.symlink_metadata().is_ok_and(|file| file.is_file()) && self.output != *"-" {
            print(|out| summary::input(out, &loaded))?;
        }
        Ok(Exit::Done)
    }
}
