//! The `partcover` command. It is public only so that the Python package can ship it, and is no API.

mod convert;
mod curve;
mod export;
mod failure;
mod findings;
mod frontier;
mod info;
mod options;
mod outputs;
mod plans;
mod progress;
mod rules;
mod signals;
mod solve;
mod summary;
mod verify;

use std::ffi::OsString;
use std::io::{BufWriter, ErrorKind, Write};

use clap::{CommandFactory, Parser};

use crate::text::steers_a_terminal;
use failure::{Exit, Failure};

const EXAMPLES: &str = "\
Examples:
  partcover vertex-cover edges.csv --quota 80%
  partcover set-cover --items towns.csv --radius 16km --quota 90%
  partcover edge-cover links.csv --vertices towns.csv --quota 90% --report cover.html
  partcover matching pairs.csv --output answer.json --certificate proof.bin
  partcover verify answer.json pairs.csv --certificate proof.bin

Exit codes: 0 an answer, 1 verify found a fault, 2 bad usage or input, 3 infeasible,
4 a limit came before any answer, 130 Ctrl-C and 143 SIGTERM (the best answer so far is written).";

/// The cheapest cover of a network or a map that gives every group its quota, with a checkable proof
#[derive(Parser)]
#[command(name = "partcover", bin_name = "partcover", version, after_help = EXAMPLES)]
enum Command {
    VertexCover(solve::VertexCover),
    SetCover(solve::SetCover),
    EdgeCover(solve::EdgeCover),
    Matching(solve::Matching),
    Verify(verify::Verify),
    Frontier(frontier::Sweep),
    Info(info::Info),
    Convert(convert::Convert),
    Export(export::Export),
    /// Print the completion script for a shell
    #[command(
        after_help = "Example:\n  partcover completions bash > ~/.local/share/bash-completion/completions/partcover"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// Runs the command on its arguments, the first of which is its name, and returns the exit code.
pub fn main(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let command = match Command::try_parse_from(arguments) {
        Ok(command) => command,
        Err(usage) => {
            // There is nowhere left to report a failure to print.
            let _ = usage.print();
            return if usage.use_stderr() { Exit::BadInput } else { Exit::Done } as u8;
        }
    };
    let ended = match command {
        Command::VertexCover(command) => command.run(),
        Command::SetCover(command) => command.run(),
        Command::EdgeCover(command) => command.run(),
        Command::Matching(command) => command.run(),
        Command::Verify(command) => command.run(),
        Command::Frontier(command) => command.run(),
        Command::Info(command) => command.run(),
        Command::Convert(command) => command.run(),
        Command::Export(command) => command.run(),
        Command::Completions { shell } => completions(shell),
    };
    ended.unwrap_or_else(|failure| {
        tell(&format!("partcover: {}", failure.message));
        failure.exit
    }) as u8
}

fn completions(shell: clap_complete::Shell) -> Result<Exit, Failure> {
    // The generator panics when a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "partcover", &mut script);
    print(|out| out.write_all(&script))?;
    Ok(Exit::Done)
}

/// Writes to standard output. A reader that has gone away, like `head`, is no failure.
fn print(write: impl FnOnce(&mut dyn Write) -> std::io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::new(std::io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::bad_input(format!("standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error, if that can still be done.
fn tell(line: &str) {
    let _ = line.lines().try_for_each(|line| writeln!(std::io::stderr(), "{}", printable(line)));
}

/// A name from a file must not be able to steer the terminal.
fn printable(text: &str) -> String {
    let shown = |c| if steers_a_terminal(c) { c.escape_default().to_string() } else { c.to_string() };
    text.chars().map(shown).collect()
}

/// Reads the input for a problem, and passes its warnings on.
fn load(input: &partcover_io::Input, problem: crate::Problem) -> Result<partcover_io::Loaded, Failure> {
    read(input, Some(problem.description().input))
}

/// Without a problem, the columns of every problem are read.
fn read(
    input: &partcover_io::Input,
    problem: Option<partcover_io::Problem>,
) -> Result<partcover_io::Loaded, Failure> {
    let mut input = input.clone();
    input.problem = problem;
    let loaded = partcover_io::read(&input)?;
    loaded.warnings.iter().for_each(|warning| tell(&format!("partcover: warning: {warning}")));
    Ok(loaded)
}
