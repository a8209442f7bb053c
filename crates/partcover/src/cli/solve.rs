//! The commands `vertex-cover`, `set-cover`, `edge-cover` and `matching`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use partcover_graph::{Limits, Network};
use partcover_io::{Input, answer as formats};

use super::failure::{Exit, Failure};
use super::options::{Aim, EdgeMethod, Search, SetMethod, Threads, VertexMethod, seconds};
use super::outputs::{Format, Outputs, Page, check_destinations, save};
use super::{load, plans, print, progress, summary, tell};
use crate::description::Chosen;
use crate::{Certificate, Claim, Error, Goal, Infeasibility, MatchingRules, Problem, Task, geojson};

/// Choose the cheapest vertices whose edges give every group its quota
#[derive(clap::Args)]
#[command(after_help = "\
Default columns: source,target[,profit][,group] for the edges, and id[,cost][,lock] for the vertices.

Examples:
  partcover vertex-cover edges.csv --quota 80%
  partcover vertex-cover edges.csv --vertices costs.csv --quotas quotas.csv --gap 1%
  partcover vertex-cover graph.gr --algorithm exact --time-limit 60 --output cover.vc")]
pub(super) struct VertexCover {
    #[command(flatten)]
    method: VertexMethod,
    #[command(flatten)]
    cover: Cover,
}

/// Choose the cheapest sites whose items give every group its quota
#[derive(clap::Args)]
#[command(after_help = "\
Who covers what comes from a table of pairs, from distances or coordinates with --radius, from an OR-Library or
PACE file, or from a graph with --dominate.
Default columns: site,item[,distance] for the pairs, id[,cost][,lock][,longitude,latitude] for the sites, and
id[,profit][,group][,radius][,longitude,latitude] for the items.

Examples:
  partcover set-cover --items towns.csv --radius 16km --quota 90%
  partcover set-cover --items towns.csv --radius 16km --budget 25 --alternatives 3 --output plan.geojson
  partcover set-cover pairs.csv --sites clinics.csv --items towns.csv --lock-in central --gap 1%
  partcover set-cover minutes.csv --radius 30 --quota 95% --output chosen.csv
  partcover set-cover graph.gr --dominate --algorithm exact")]
pub(super) struct SetCover {
    #[command(flatten)]
    method: SetMethod,
    #[command(flatten)]
    cover: Cover,
}

/// Choose the cheapest edges whose vertices give every group its quota
#[derive(clap::Args)]
#[command(after_help = "\
Default columns: source,target[,cost][,lock] for the edges, and id[,group][,profit] for the vertices.
Without profits the answer is always optimal. With them the problem is prize-collecting, and NP-hard.

Examples:
  partcover edge-cover links.csv --vertices towns.csv --quota 90%
  partcover edge-cover links.csv --vertices towns.csv --quota north=90% --quota south=12 --disjoint")]
pub(super) struct EdgeCover {
    #[command(flatten)]
    method: EdgeMethod,
    #[command(flatten)]
    cover: Cover,
}

/// Find the heaviest matching, b-matching or f-factor, exactly
#[derive(clap::Args)]
#[command(after_help = "\
Default columns: source,target[,weight][,capacity] for the edges, and id[,b][,min_degree] for the vertices.

Examples:
  partcover matching pairs.csv --output matched.csv
  partcover matching distances.csv --perfect --minimize
  partcover matching assignment.csv --bipartite --perfect --minimize
  partcover matching pairs.csv --b 3")]
pub(super) struct Matching {
    #[command(flatten)]
    rules: MatchingRules,
    /// Stop then with a matching and its bound, or with exit code 4 if the minimum degrees are not met yet
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true, help_heading = "Effort")]
    time_limit: Option<Duration>,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
struct Cover {
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    extras: Extras,
}

#[derive(clap::Args)]
struct Extras {
    #[command(flatten)]
    aim: Aim,
    #[command(flatten)]
    page: Page,
    /// Write the cost and the bound over time, as CSV
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    trace: Option<PathBuf>,
}

#[derive(clap::Args)]
struct Common {
    #[command(flatten)]
    threads: Threads,
    #[command(flatten, next_help_heading = None)]
    input: Input,
    #[command(flatten)]
    outputs: Outputs,
    /// Write the proof of the bound, for `partcover verify`
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    certificate: Option<PathBuf>,
    /// The most memory for the proof of a search. A search that needs more goes on, and the proof falls short
    #[arg(long, value_name = "MB", requires = "certificate", default_value_t = Task::PROOF_BYTES as f64 / MEGABYTE)]
    #[arg(value_parser = megabytes, help_heading = "Output")]
    certificate_memory: f64,
}

const MEGABYTE: f64 = (1 << 20) as f64;

fn megabytes(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&size| size >= 0.0).ok_or("give a number of megabytes, 0 or more")
}

impl VertexCover {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        let task = self.method.task(&self.cover.search)?;
        self.cover.common.run(task, Some(&self.cover.extras))
    }
}

impl SetCover {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        self.cover.common.run(self.method.task(&self.cover.search)?, Some(&self.cover.extras))
    }
}

impl EdgeCover {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        self.cover.common.run(self.method.task(&self.cover.search)?, Some(&self.cover.extras))
    }
}

impl Matching {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        let mut limits = Limits::default();
        limits.time = self.time_limit;
        self.common.run(Task::TimedMatching(self.rules, limits), None)
    }
}

impl Common {
    fn run(&self, task: Task, extras: Option<&Extras>) -> Result<Exit, Failure> {
        let megabytes = if self.certificate.is_some() { self.certificate_memory } else { 0.0 };
        let task = task.recording((megabytes * MEGABYTE) as usize);
        let problem = task.problem();
        let chosen = problem.description().chosen;
        let output = self.outputs.file(chosen == Chosen::Vertices)?;
        let trace = extras.and_then(|extras| extras.trace.as_deref());
        let report = extras.and_then(|extras| extras.page.report.as_deref());
        check_destinations(
            &self.input,
            [output.map(|(path, _)| path), self.certificate.as_deref(), trace, report],
        )?;

        let goal = extras.map(|extras| extras.aim.goal()).transpose()?.unwrap_or_default();

        let reading = Instant::now();
        let loaded = load(&self.input, problem)?;
        let (network, read_time) = (&loaded.network, reading.elapsed());
        if let Problem::Matching(rules) = problem {
            rules.check_infinite_weights(network, loaded.infinite_weights)?;
        }
        if let Some((path, format)) = output {
            check_format(format, network)
                .map_err(|cause| Failure::bad_input(format!("{}: {cause}", path.display())))?;
        }

        let mut refutation = None;
        let finished = progress::run(task.clone(), &self.threads, |task| {
            crate::solve_for(network, task, &goal).inspect_err(|error| {
                if let (Error::Infeasible { reason }, Some(_)) = (error, &self.certificate) {
                    let claim = Infeasibility::new(task, &goal, reason.clone());
                    refutation = Some((claim.prove(network, task).ok().flatten(), claim));
                }
            })
        })?;
        if let Some((certificate, claim)) = refutation {
            self.save_refutation(&claim, certificate.as_ref(), output)?;
        }
        let exit = finished.exit;
        let answer = finished.result.map_err(|error| no_answer(error, exit, &task, &goal, &self.outputs))?;

        let writing = Instant::now();
        let json = |out: &mut dyn Write| {
            Claim::new(network, &answer).with_read_time(read_time).written_from(writing).write_json(out)
        };
        // Every output is tried, so that one full disk does not lose the others.
        let written = [
            save(output.map(|(path, _)| path), |out| match output.map(|(_, format)| format) {
                Some(Format::Csv) if goal.variety.is_some() => plans::write_csv(out, network, &answer),
                Some(Format::Geojson) => geojson::write(out, network, &answer),
                Some(Format::Csv) => match chosen {
                    Chosen::Vertices | Chosen::Sites => formats::vertices_csv(out, network, &answer.vertices),
                    Chosen::Edges => formats::edges_csv(out, network, &answer.edges),
                },
                Some(Format::Pace) => formats::vertices_pace(out, network, &answer.vertices),
                Some(Format::Json) | None => json(out),
            }),
            save(self.certificate.as_deref(), |out| answer.certificate.write(out)),
            save(trace, |out| finished.trace.write_csv(out)),
            extras.map_or(Ok(()), |extras| {
                extras.page.save(&self.input, &loaded, |page| page.of_answer(&answer))
            }),
            print(|out| match (self.outputs.json, self.outputs.wants_summary()) {
                (true, _) => json(out),
                (_, true) => summary::answer(out, &loaded, &answer, read_time),
                _ => Ok(()),
            }),
        ];
        // The process is about to end, and freeing the results of a million groups takes a noticeable time.
        std::mem::forget(answer);
        written.into_iter().collect::<Result<(), _>>().map(|()| exit)
    }

    /// Writes the answer that there is no solution to a JSON `output`, and its proof to `--certificate`.
    fn save_refutation(
        &self,
        claim: &Infeasibility,
        certificate: Option<&Certificate>,
        output: Option<(&Path, Format)>,
    ) -> Result<(), Failure> {
        let is_printed = |path: &Path| self.outputs.json && path == "-";
        let json_file = output.filter(|&(path, format)| format == Format::Json && !is_printed(path));
        save(json_file.map(|(path, _)| path), |out| claim.write_json(out))?;
        match certificate {
            Some(certificate) => save(self.certificate.as_deref(), |out| certificate.write(out))?,
            None => tell(
                "partcover: warning: no certificate is written: only a search shows that there is no solution",
            ),
        }
        Ok(())
    }
}

/// Refuses a format that could hold no answer on this network, before any time is spent on one.
fn check_format(format: Format, network: &Network) -> Result<(), Box<dyn std::error::Error>> {
    match format {
        Format::Pace => formats::vertices_pace(&mut std::io::sink(), network, &[])?,
        Format::Geojson => geojson::check(network)?,
        Format::Json | Format::Csv => {}
    }
    Ok(())
}

/// The failure for a run without an answer. With --json, infeasibility is also stated on standard output.
pub(super) fn no_answer(error: Error, exit: Exit, task: &Task, goal: &Goal, outputs: &Outputs) -> Failure {
    match &error {
        Error::Infeasible { reason } if outputs.json => {
            let claim = Infeasibility::new(task, goal, reason.clone());
            print(|out| claim.write_json(out)).err().unwrap_or_else(|| error.into())
        }
        Error::Stopped if exit != Exit::Done => Failure { exit, ..error.into() },
        _ => error.into(),
    }
}
