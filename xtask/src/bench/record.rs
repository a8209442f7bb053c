//! What a benchmark run records.

use std::collections::BTreeMap;
use std::process::Command;

use serde::{Deserialize, Serialize};

use crate::workspace_root;

#[derive(Serialize)]
pub(super) struct Results {
    pub(super) commit: String,
    pub(super) machine: String,
    pub(super) options: String,
    pub(super) runs: Vec<Run>,
    pub(super) peer_runs: Vec<Run>,
    /// Each with how to install it, or with why it failed.
    pub(super) missing_peers: Vec<String>,
}

/// One algorithm, ours or a peer's, on one case.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Run {
    pub(super) case: String,
    pub(super) algorithm: String,
    pub(super) maximises: bool,
    /// A peer may end without either.
    pub(super) objective: Option<f64>,
    pub(super) bound: Option<f64>,
    /// From the parsed input to the answer.
    pub(super) seconds: f64,
    pub(super) read_seconds: Option<f64>,
    pub(super) peak_bytes: Option<u64>,
    pub(super) edges: usize,
    /// In a set cover, which has no edges.
    pub(super) pairs: Option<usize>,
    /// A local search, which can be compared on its objective alone.
    pub(super) seeks_no_bound: bool,
    pub(super) work: BTreeMap<String, u64>,
    pub(super) trace: Vec<Moment>,
}

/// Where a run stood when its objective or its bound changed. In JSON it is a list of the three numbers.
#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(into = "[f64; 3]")]
pub(super) struct Moment {
    pub(super) seconds: f64,
    pub(super) objective: f64,
    pub(super) bound: f64,
}

impl From<Moment> for [f64; 3] {
    fn from(Moment { seconds, objective, bound }: Moment) -> Self {
        [seconds, objective, bound]
    }
}

impl Results {
    pub(super) fn on_this_machine(options: &str) -> Self {
        let git = Command::new("git")
            .args(["describe", "--always", "--dirty"])
            .current_dir(workspace_root())
            .output();
        let commit = git.ok().filter(|git| git.status.success()).map(|git| git.stdout);
        let cpu_info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
        let cpu = cpu_info.lines().find_map(|line| line.strip_prefix("model name")?.split(": ").nth(1));
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Self {
            commit: commit.map_or("unknown".into(), |text| String::from_utf8_lossy(&text).trim().to_owned()),
            machine: format!(
                "{}, {cores} cores, {}",
                cpu.unwrap_or(std::env::consts::ARCH),
                std::env::consts::OS
            ),
            options: options.to_owned(),
            runs: Vec::new(),
            peer_runs: Vec::new(),
            missing_peers: Vec::new(),
        }
    }

    /// Our default algorithm's run on a case, which is what peers are compared with.
    pub(super) fn reference(&self, case: &str) -> Option<&Run> {
        self.runs.iter().find(|run| run.case == case)
    }
}

impl Run {
    pub(super) fn gap(&self) -> Option<f64> {
        Some(gap(self.objective?, self.bound?))
    }

    /// Seconds and proven gap, from the first answer to the last.
    pub(super) fn gaps(&self) -> impl Iterator<Item = (f64, f64)> {
        let on_the_way =
            self.trace.iter().map(|&Moment { seconds, objective, bound }| (seconds, gap(objective, bound)));
        on_the_way.chain(self.gap().map(|gap| (self.seconds, gap)))
    }

    pub(super) fn seconds_to_reach(&self, wanted_gap: f64) -> Option<f64> {
        // Floating-point solvers call an answer optimal with a little gap left.
        self.gaps().find(|&(_, gap)| gap <= wanted_gap + 1e-9).map(|(seconds, _)| seconds)
    }
}

fn gap(objective: f64, bound: f64) -> f64 {
    (objective - bound).abs() / objective.abs().max(1e-9)
}

pub(super) fn of_median_time(mut runs: Vec<Run>) -> Run {
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    runs.swap_remove(runs.len() / 2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_peers_trace_says_when_it_reached_a_gap() {
        let printed = r#"{"objective": 10, "bound": 10, "seconds": 3, "trace": [[1, 20, 5], [2, 10, 9]]}"#;
        let run: Run = serde_json::from_str(printed).unwrap();
        assert_eq!([0.8, 0.1, 0.0].map(|gap| run.seconds_to_reach(gap)), [1.0, 2.0, 3.0].map(Some));
        assert_eq!(serde_json::to_string(&run.trace).unwrap(), "[[1.0,20.0,5.0],[2.0,10.0,9.0]]");
    }
}
