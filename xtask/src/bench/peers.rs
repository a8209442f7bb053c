//! Runs other solvers on the same cases, through the drivers in xtask/peers.

use std::collections::HashMap;
use std::ffi::OsString;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;
use tempfile::TempDir;

use super::ours::{Facts, Partcover, output_of};
use super::record::{self, Results, Run};
use crate::cases::{Case, Problem};
use crate::workspace_root;

/// The name of a peer, and its package on PyPI.
const MIP_SOLVERS: [(&str, &str); 3] = [("HiGHS", "highspy"), ("SCIP", "pyscipopt"), ("CP-SAT", "ortools")];

/// rustworkx takes cubic time and has no time limit.
const RUSTWORKX_MAX_VERTICES: usize = 6_000;

/// The peers that are installed.
pub(super) struct Peers {
    python: OsString,
    mip_solvers: Vec<&'static str>,
    has_rustworkx: bool,
    lemon: Option<PathBuf>,
    seconds: u64,
    scratch: TempDir,
}

impl Peers {
    pub(super) fn find(seconds: u64, missing: &mut Vec<String>) -> Result<Self> {
        let python = std::env::var_os("PYTHON").unwrap_or_else(|| "python3".into());
        let mut is_installed = |(name, package): (&str, &str)| {
            let found = output_of(Command::new(&python).args(["-c", &format!("import {package}")])).is_ok();
            missing.extend((!found).then(|| format!("{name} is missing: `pip install {package}`.")));
            found
        };
        let mip_solvers =
            MIP_SOLVERS.into_iter().filter(|&peer| is_installed(peer)).map(|(name, _)| name).collect();
        let has_rustworkx = is_installed(("rustworkx", "rustworkx"));

        let scratch = TempDir::new()?;
        let program = scratch.path().join("lemon");
        let mut compile = Command::new("c++");
        compile.args(["-O3", "-w"]).arg(driver("lemon.cpp")).arg("-o").arg(&program).arg("-llemon");
        let lemon = output_of(&mut compile).is_ok().then_some(program);
        missing
            .extend(lemon.is_none().then(|| "LEMON is missing: `apt-get install g++ liblemon-dev`.".into()));
        missing.iter().for_each(|missing| eprintln!("{missing}"));
        Ok(Self { python, mip_solvers, has_rustworkx, lemon, seconds, scratch })
    }

    pub(super) fn run(
        &self,
        partcover: &Partcover,
        case: &Case,
        facts: &Facts,
        repeats: u32,
        results: &mut Results,
    ) -> Result<()> {
        let mut commands = Vec::new();
        let edges = self.scratch.path().join("edges.txt");
        if case.problem == Problem::Matching && facts.is_plain && write_numbered_edges(&case.edges, &edges)? {
            if let Some(lemon) = &self.lemon {
                commands.push(("LEMON", vec![lemon.into(), edges.clone().into()]));
            }
            if self.has_rustworkx && facts.vertices <= RUSTWORKX_MAX_VERTICES {
                commands.push(("rustworkx", vec![self.python.clone(), driver("matching.py"), edges.into()]));
            }
        } else if !self.mip_solvers.is_empty() {
            let model = self.scratch.path().join("model.mps");
            partcover.export(case, &model)?;
            let arguments =
                |solver: &str| [solver.into(), model.clone().into(), self.seconds.to_string().into()];
            let command =
                |solver| [self.python.clone(), driver("mip.py")].into_iter().chain(arguments(solver));
            commands.extend(self.mip_solvers.iter().map(|&solver| (solver, command(solver).collect())));
        }
        for (name, words) in commands {
            let once = |_| {
                let output = output_of(Command::new(&words[0]).args(&words[1..]))?;
                Ok(serde_json::from_str(last_line(&output))?)
            };
            // A peer that cannot take one case must not cost the results of all the others.
            match (0..repeats).map(once).collect::<Result<_>>().map(record::of_median_time) {
                Ok(run) => results.peer_runs.push(Run {
                    case: case.name.clone(),
                    algorithm: name.into(),
                    edges: facts.edges,
                    maximises: case.problem == Problem::Matching,
                    ..run
                }),
                Err(error) => {
                    let cause = error.to_string();
                    results.missing_peers.push(format!(
                        "{name} failed on {}: {}",
                        case.name,
                        last_line(cause.trim())
                    ));
                }
            }
        }
        Ok(())
    }
}

/// Writes `u v weight` lines without loops, if the table is plainly `source,target,weight` with whole weights.
fn write_numbered_edges(table: &Path, numbered: &Path) -> Result<bool> {
    let text = std::fs::read_to_string(table).unwrap_or_default();
    let mut rows = text.lines();
    if rows.next() != Some("source,target,weight") {
        return Ok(false);
    }
    // Numbers are kept as they are, because the order of the vertices changes a matcher's speed.
    let is_numbered = rows
        .clone()
        .flat_map(|row| row.split(',').take(2))
        .all(|id| id.parse::<u32>().is_ok_and(|id| (id as usize) < text.len()));
    let mut ids = HashMap::new();
    let mut out = BufWriter::new(File::create(numbered)?);
    for row in rows {
        let [source, target, weight] = row.split(',').collect::<Vec<_>>()[..] else { return Ok(false) };
        let Ok(weight) = weight.parse::<i64>() else { return Ok(false) };
        let [u, v] = [source, target].map(|id| {
            let next = ids.len();
            id.parse().ok().filter(|_| is_numbered).unwrap_or_else(|| *ids.entry(id).or_insert(next))
        });
        if u != v {
            writeln!(out, "{u} {v} {weight}")?;
        }
    }
    out.flush()?;
    Ok(true)
}

fn driver(name: &str) -> OsString {
    workspace_root().join("xtask/peers").join(name).into()
}

/// Solvers print banners that cannot be switched off.
fn last_line(text: &str) -> &str {
    text.lines().last().unwrap_or_default()
}
