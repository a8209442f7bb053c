//! Runs other solvers on the same cases, through the drivers in xtask/peers.

use std::collections::HashSet;
use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use anyhow::Result;
use tempfile::TempDir;

use super::edge_list::write_numbered_edges;
use super::facts::Facts;
use super::ours::Partcover;
use super::process::output_of;
use super::record::{self, Results, Run};
use crate::cases::Case;
use crate::problem::Problem;
use crate::workspace_root;

struct Peer {
    name: &'static str,
    /// Its package on PyPI. LEMON has none, and is compiled instead.
    package: Option<&'static str>,
    takes: Takes,
}

#[derive(Clone, Copy)]
enum Takes {
    IntegerProgram,
    /// A cover of this kind that needs everything and locks nothing.
    PlainCover(Problem),
    PlainMatching {
        max_vertices: usize,
    },
}

const PEERS: [Peer; 8] = [
    Peer { name: "HiGHS", package: Some("highspy"), takes: Takes::IntegerProgram },
    Peer { name: "SCIP", package: Some("pyscipopt"), takes: Takes::IntegerProgram },
    Peer { name: "CP-SAT", package: Some("ortools"), takes: Takes::IntegerProgram },
    Peer { name: "CFT", package: Some("pycft"), takes: Takes::PlainCover(Problem::SetCover) },
    Peer { name: "CHILS", package: Some("chszlablib"), takes: Takes::PlainCover(Problem::VertexCover) },
    Peer {
        name: "LearnAndReduce",
        package: Some("chszlablib"),
        takes: Takes::PlainCover(Problem::VertexCover),
    },
    Peer { name: "LEMON", package: None, takes: Takes::PlainMatching { max_vertices: usize::MAX } },
    // It takes cubic time and has no time limit.
    Peer {
        name: "rustworkx",
        package: Some("rustworkx"),
        takes: Takes::PlainMatching { max_vertices: 6_000 },
    },
];

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    PEERS.iter().map(|peer| peer.name)
}

/// The peers that are wanted and installed.
pub(super) struct Peers {
    /// Each with the words that start its driver.
    installed: Vec<(&'static Peer, Vec<OsString>)>,
    seconds: u64,
    scratch: TempDir,
}

impl Peer {
    /// The words that start its driver, or else how to install it.
    fn find(&self, scratch: &Path) -> Result<Vec<OsString>, String> {
        let Some(package) = self.package else {
            let program = scratch.join("lemon");
            let mut compile = Command::new("c++");
            compile.args(["-O3", "-w"]).arg(driver("lemon.cpp")).arg("-o").arg(&program).arg("-llemon");
            output_of(&mut compile).map_err(|_| "apt-get install g++ liblemon-dev")?;
            return Ok(vec![program.into()]);
        };
        let python = std::env::var_os("PYTHON").unwrap_or_else(|| "python3".into());
        output_of(Command::new(&python).args(["-c", &format!("import {package}")]))
            .map_err(|_| format!("pip install {package}"))?;
        Ok(match self.takes {
            Takes::IntegerProgram => vec![python, driver("mip.py"), self.name.into()],
            Takes::PlainCover(_) => vec![python, driver("covers.py"), self.name.into()],
            Takes::PlainMatching { .. } => vec![python, driver("matching.py")],
        })
    }
}

impl Peers {
    /// With no name in `wanted`, all are.
    pub(super) fn find(wanted: &[String], seconds: u64, missing: &mut Vec<String>) -> Result<Self> {
        let scratch = TempDir::new()?;
        let is_wanted = |peer: &&Peer| {
            wanted.is_empty() || wanted.iter().any(|name| name.eq_ignore_ascii_case(peer.name))
        };
        let mut installed = Vec::new();
        for peer in PEERS.iter().filter(is_wanted) {
            match peer.find(scratch.path()) {
                Ok(words) => installed.push((peer, words)),
                Err(remedy) => missing.push(format!("{} is missing: `{remedy}`.", peer.name)),
            }
        }
        missing.iter().for_each(|missing| eprintln!("{missing}"));
        Ok(Self { installed, seconds, scratch })
    }

    /// The name and the command line of each peer that applies, once the files that they read are written.
    fn prepare(
        &self,
        partcover: &Partcover,
        case: &Case,
        facts: &Facts,
    ) -> Result<Vec<(&'static str, Vec<OsString>)>> {
        let [edges, model, instance] =
            ["edges.txt", "model.mps", "instance.json"].map(|file| self.scratch.path().join(file));
        let suits_matchers = match &case.input.main {
            Some(table) if case.problem == Problem::Matching && facts.is_plain_matching => {
                write_numbered_edges(table, &edges)?
            }
            _ => false,
        };
        let mut written = HashSet::new();
        let mut timed_run_on = |subcommand: &'static str, file: &Path| -> Result<Vec<OsString>> {
            if written.insert(subcommand) {
                partcover.write(case, subcommand, file)?;
            }
            Ok(vec![file.into(), self.seconds.to_string().into()])
        };
        let mut commands = Vec::new();
        for (peer, start) in &self.installed {
            let arguments = match peer.takes {
                Takes::IntegerProgram if !suits_matchers => timed_run_on("export", &model)?,
                Takes::PlainCover(problem) if problem == case.problem && facts.is_plain_cover => {
                    timed_run_on("convert", &instance)?
                }
                Takes::PlainMatching { max_vertices } if suits_matchers && facts.vertices <= max_vertices => {
                    vec![edges.clone().into()]
                }
                Takes::IntegerProgram | Takes::PlainCover(_) | Takes::PlainMatching { .. } => continue,
            };
            commands.push((peer.name, [start.clone(), arguments].concat()));
        }
        Ok(commands)
    }

    pub(super) fn run(
        &self,
        partcover: &Partcover,
        case: &Case,
        facts: &Facts,
        repeats: u32,
        results: &mut Results,
    ) -> Result<()> {
        for (name, words) in self.prepare(partcover, case, facts)? {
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
                    pairs: facts.pairs,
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

fn driver(name: &str) -> OsString {
    workspace_root().join("xtask/peers").join(name).into()
}

/// Solvers print banners that cannot be switched off.
fn last_line(text: &str) -> &str {
    text.lines().last().unwrap_or_default()
}
