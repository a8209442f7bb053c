//! Runs the `partcover` command as a user would, and has it verify each answer afterwards.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use tempfile::TempDir;
use wait4::Wait4;

use super::facts::Facts;
use super::process::output_of;
use super::record::{Moment, Run};
use crate::cases::Case;
use crate::problem::Problem;
use crate::workspace_root;

pub(super) struct Partcover {
    binary: PathBuf,
    options: Vec<String>,
    scratch: TempDir,
}

#[derive(Deserialize)]
struct Answer {
    objective: f64,
    bound: f64,
    seconds: Seconds,
    work: BTreeMap<String, u64>,
}

#[derive(Deserialize)]
struct Seconds {
    read: f64,
    solve: f64,
}

/// The default algorithm comes first. Those that can take exponential time get small cases only.
pub(super) fn applicable(problem: Problem, facts: &Facts) -> Vec<&'static str> {
    let size = facts.pairs.unwrap_or(facts.edges);
    let (tiny, small) = (size <= 1_000, size <= 6_000);
    let candidates: &[_] = match problem {
        Problem::VertexCover => &[
            ("auto", true),
            ("bicriteria", true),
            ("local-ratio", facts.edge_groups == 1),
            ("guess", small),
            ("exact", small),
        ],
        Problem::EdgeCover => &[("auto", true), ("exact", facts.has_prizes && tiny)],
        Problem::SetCover => &[("auto", true), ("exact", tiny)],
        Problem::Matching => &[("blossom", true)],
    };
    candidates.iter().filter(|(_, applies)| *applies).map(|&(algorithm, _)| algorithm).collect()
}

impl Partcover {
    /// Builds the command, unless a `binary` is given.
    pub(super) fn new(binary: Option<PathBuf>, options: &str) -> Result<Self> {
        Ok(Self {
            binary: binary.map_or_else(build, Ok)?,
            options: options.split_whitespace().map(String::from).collect(),
            scratch: TempDir::new()?,
        })
    }

    pub(super) fn facts(&self, case: &Case) -> Result<Facts> {
        let mut info = self.on(case, "info");
        Facts::from_info(&output_of(info.args(["--problem", case.problem.command(), "--json"]))?)
    }

    /// Writes a case for a peer: `export` gives its integer program, and `convert` its instance file.
    pub(super) fn write(&self, case: &Case, subcommand: &str, file: &Path) -> Result<()> {
        let mut command = self.on(case, subcommand);
        output_of(command.args(["--problem", case.problem.command(), "--output"]).arg(file)).map(drop)
    }

    pub(super) fn run(&self, case: &Case, facts: &Facts, algorithm: &str) -> Result<Run> {
        let [answer, certificate, trace] =
            ["answer.json", "proof", "trace.csv"].map(|f| self.scratch.path().join(f));
        let mut solve = self.on(case, case.problem.command());
        if case.problem != Problem::Matching {
            solve.args(["--algorithm", algorithm, "--trace"]).arg(&trace);
        }
        solve.args(&self.options).arg("--json").arg("--certificate").arg(&certificate);
        let errors = self.scratch.path().join("errors.txt");
        let ended = solve.stdout(File::create(&answer)?).stderr(File::create(&errors)?).spawn()?.wait4()?;
        ensure!(
            ended.status.success(),
            "{solve:?} ended with {}: {}",
            ended.status,
            fs::read_to_string(errors)?
        );

        let mut verify = Command::new(&self.binary);
        output_of(
            verify
                .arg("verify")
                .arg(&answer)
                .args(case.input.arguments())
                .arg("--certificate")
                .arg(&certificate),
        )?;

        let Answer { objective, bound, seconds, work } = serde_json::from_slice(&fs::read(&answer)?)?;
        Ok(Run {
            case: case.name.clone(),
            algorithm: algorithm.to_owned(),
            maximises: case.problem == Problem::Matching,
            objective: Some(objective),
            bound: Some(bound),
            seconds: seconds.solve,
            read_seconds: Some(seconds.read),
            peak_bytes: Some(ended.rusage.maxrss),
            edges: facts.edges,
            pairs: facts.pairs,
            seeks_no_bound: false,
            work,
            trace: if case.problem == Problem::Matching { Vec::new() } else { read_trace(&trace)? },
        })
    }

    fn on(&self, case: &Case, subcommand: &str) -> Command {
        let mut command = Command::new(&self.binary);
        command.arg(subcommand).args(case.input.arguments());
        command
    }
}

fn build() -> Result<PathBuf> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--release", "--package=partcover", "--message-format=json-render-diagnostics"]);
    let messages = output_of(cargo.current_dir(workspace_root()).stderr(Stdio::inherit()))?;
    let executable =
        |line| Some(serde_json::from_str::<serde_json::Value>(line).ok()?["executable"].as_str()?.into());
    messages.lines().find_map(executable).context("cargo built no executable")
}

/// The rows that have all of seconds, objective and bound.
fn read_trace(path: &Path) -> Result<Vec<Moment>> {
    let row = |line: &str| {
        let mut cells = line.split(',').map(|cell| cell.parse().ok());
        Some(Moment { seconds: cells.next()??, objective: cells.next()??, bound: cells.next()?? })
    };
    Ok(fs::read_to_string(path)?.lines().filter_map(row).collect())
}
