//! Compares runs with the committed baseline, on the figures that machine noise cannot move.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use super::record::Run;

/// A change may trade this share of one work count for a gain elsewhere without a new baseline.
const WORK_TOLERANCE: f64 = 0.02;

#[derive(Serialize, Deserialize)]
struct Figures {
    objective: f64,
    bound: f64,
    work: BTreeMap<String, u64>,
}

fn figures(run: &Run) -> Result<(String, Figures)> {
    let name = format!("{} {}", run.case, run.algorithm);
    let (objective, bound) = run.objective.zip(run.bound).with_context(|| format!("{name} has no answer"))?;
    Ok((name, Figures { objective, bound, work: run.work.clone() }))
}

/// Writes one line a run, so that a diff shows what moved.
pub(super) fn bless(path: &Path, runs: &[Run]) -> Result<()> {
    let line = |run| {
        figures(run).and_then(|(name, now)| Ok(format!("  {name:?}: {}", serde_json::to_string(&now)?)))
    };
    let lines = runs.iter().map(line).collect::<Result<Vec<_>>>()?;
    Ok(fs::write(path, format!("{{\n{}\n}}\n", lines.join(",\n")))?)
}

pub(super) fn check(path: &Path, runs: &[Run], whole_suite: bool) -> Result<()> {
    let text = fs::read_to_string(path).with_context(|| format!("reading {}", path.display()))?;
    let mut baseline: BTreeMap<String, Figures> = serde_json::from_str(&text)?;
    let mut faults = Vec::new();
    for run in runs {
        let (name, now) = figures(run)?;
        match baseline.remove(&name) {
            Some(before) => {
                faults.extend(regressions(&before, &now, run.maximises).map(|r| format!("{name}: {r}")))
            }
            None => faults.push(format!("{name}: not in the baseline")),
        }
    }
    if whole_suite {
        faults.extend(baseline.keys().map(|name| format!("{name}: no longer runs")));
    }
    ensure!(
        faults.is_empty(),
        "{}\nIf that is intended, run `cargo xtask bench --bless`.",
        faults.join("\n")
    );
    Ok(())
}

fn regressions(before: &Figures, now: &Figures, maximises: bool) -> impl Iterator<Item = String> {
    let sign = if maximises { -1.0 } else { 1.0 };
    let quality =
        [("objective", before.objective, now.objective, sign), ("bound", before.bound, now.bound, -sign)];
    let quality = quality.into_iter().filter(|(_, before, now, worse)| worse * (now - before) > 0.0);
    let work = now.work.iter().filter_map(|(name, &count)| {
        let before = before.work.get(name).copied().unwrap_or(0);
        let grew = count as f64 > before as f64 * (1.0 + WORK_TOLERANCE);
        grew.then(|| format!("{name} went from {before} to {count}"))
    });
    quality.map(|(name, before, now, _)| format!("the {name} went from {before} to {now}")).chain(work)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn run(objective: f64, bound: f64, passes: u64, maximises: bool) -> Run {
        let (objective, bound, work) = (Some(objective), Some(bound), [("passes".into(), passes)].into());
        Run {
            case: "case".into(),
            algorithm: "auto".into(),
            objective,
            bound,
            work,
            maximises,
            ..Run::default()
        }
    }

    fn verdict(before: &[Run], now: &[Run]) -> String {
        let file = tempfile::NamedTempFile::new().unwrap();
        bless(file.path(), before).unwrap();
        check(file.path(), now, true).map_or_else(|error| error.to_string(), |()| "passes".into())
    }

    #[test]
    fn each_kind_of_regression_fails_the_check() {
        let before = [run(100.0, 90.0, 1000, false)];
        assert!(
            verdict(&before, &[run(101.0, 90.0, 1000, false)]).contains("objective went from 100 to 101")
        );
        assert!(verdict(&before, &[run(100.0, 89.0, 1000, false)]).contains("bound went from 90 to 89"));
        assert!(verdict(&before, &[run(100.0, 90.0, 1021, false)]).contains("passes went from 1000 to 1021"));
        assert!(verdict(&before, &[]).contains("no longer runs"));
        assert!(verdict(&[], &before).contains("not in the baseline"));
        assert!(
            verdict(&[run(9.0, 9.0, 1, true)], &[run(8.0, 9.0, 1, true)])
                .contains("objective went from 9 to 8")
        );
    }

    #[test]
    fn gains_and_other_times_pass_the_check() {
        let slower = Run { seconds: 99.0, ..run(99.0, 91.0, 900, false) };
        assert_eq!(verdict(&[run(100.0, 90.0, 1000, false)], &[slower]), "passes");
    }
}
