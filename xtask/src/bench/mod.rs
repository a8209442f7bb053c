//! `cargo xtask bench`: runs the suite, writes the results, and holds them against the baseline.

mod baseline;
mod edge_list;
mod facts;
mod ours;
mod peers;
mod plot;
mod process;
mod record;
mod table;

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::builder::PossibleValuesParser;
use indicatif::{ProgressBar, ProgressStyle};

use crate::cases::Selection;
use crate::workspace_root;
use ours::Partcover;
use peers::Peers;
use record::Results;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    selection: Selection,
    /// Run only these algorithms
    #[arg(long, value_delimiter = ',')]
    algorithms: Vec<String>,
    /// Run each this often, and keep the run of median time
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    repeats: u32,
    /// More options for every run, such as "--gap 1% --threads 1"
    #[arg(long, allow_hyphen_values = true, default_value = "", conflicts_with_all = ["check", "bless"])]
    options: String,
    /// Also run the peers that apply, or only those named, with the Python named by $PYTHON or python3
    #[arg(long, value_name = "NAME", num_args = 0.., require_equals = true, value_delimiter = ',')]
    #[arg(ignore_case = true, value_parser = PossibleValuesParser::new(peers::names()))]
    peers: Option<Vec<String>>,
    /// The time limit of each peer
    #[arg(long, default_value_t = 60, value_name = "SECONDS")]
    peer_seconds: u64,
    /// Fail if an objective, a bound or a work count is worse than in benches/baseline.json
    #[arg(long)]
    check: bool,
    /// Renew benches/baseline.json
    #[arg(long, conflicts_with_all = ["check", "algorithms"])]
    bless: bool,
    /// Measure this partcover, such as one of another commit, and build none
    #[arg(long, value_name = "FILE", conflicts_with = "bless")]
    binary: Option<PathBuf>,
    /// The folder for the results [default: target/bench]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    let whole_suite = arguments.selection.is_default_suite() && arguments.algorithms.is_empty();
    ensure!(
        whole_suite || !arguments.bless,
        "--bless takes the whole default suite: drop the other selections"
    );
    let results = measure(arguments)?;

    let out = arguments.out.clone().unwrap_or_else(|| workspace_root().join("target/bench"));
    let stem = out.join(format!("results{}", arguments.selection.shard_suffix()));
    let markdown = table::markdown(&results);
    fs::create_dir_all(&out).with_context(|| format!("creating {}", out.display()))?;
    fs::write(stem.with_extension("json"), serde_json::to_string_pretty(&results)?)?;
    fs::write(stem.with_extension("md"), &markdown)?;
    if let Some(plot) = plot::gap_against_time(&results) {
        fs::write(stem.with_extension("svg"), plot)?;
    }
    println!("{markdown}\nWritten to {}.*", stem.display());

    let baseline = workspace_root().join("benches/baseline.json");
    if arguments.bless {
        baseline::bless(&baseline, &results.runs)?;
    } else if arguments.check {
        baseline::check(&baseline, &results.runs, whole_suite)?;
        println!("No regression in {} runs.", results.runs.len());
    }
    Ok(())
}

fn measure(arguments: &Arguments) -> Result<Results> {
    let cases = arguments.selection.cases()?;
    let partcover = Partcover::new(arguments.binary.clone(), &arguments.options)?;
    let mut results = Results::on_this_machine(&arguments.options);
    if let Some(binary) = &arguments.binary {
        results.commit = format!("unknown ({})", binary.display());
    }
    let peers = arguments
        .peers
        .as_ref()
        .map(|wanted| Peers::find(wanted, arguments.peer_seconds, &mut results.missing_peers))
        .transpose()?;
    let progress = ProgressBar::new(cases.len() as u64)
        .with_style(ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {msg}")?);
    for case in &cases {
        progress.set_message(case.name.clone());
        case.ensure_files()?;
        let facts = partcover.facts(case)?;
        let wanted =
            |name: &&str| arguments.algorithms.is_empty() || arguments.algorithms.iter().any(|a| a == name);
        for algorithm in ours::applicable(case.problem, &facts).into_iter().filter(wanted) {
            progress.set_message(format!("{} {algorithm}", case.name));
            let repeated = (0..arguments.repeats).map(|_| partcover.run(case, &facts, algorithm));
            let runs =
                repeated.collect::<Result<_>>().with_context(|| format!("{} {algorithm}", case.name))?;
            results.runs.push(record::of_median_time(runs));
        }
        if let Some(peers) = &peers {
            progress.set_message(format!("{} peers", case.name));
            peers.run(&partcover, case, &facts, arguments.repeats, &mut results)?;
        }
        progress.inc(1);
    }
    progress.finish_and_clear();
    ensure!(
        cases.is_empty() || !results.runs.is_empty(),
        "none of {:?} applies to these cases",
        arguments.algorithms
    );
    Ok(results)
}
