//! The command `frontier`.

use std::borrow::Cow;
use std::io::{self, Write};

use partcover_graph::{Decimal, Quota};
use partcover_io::{Input, Loaded};
use serde::Serialize;

use super::failure::{Exit, Failure};
use super::options::{EdgeMethod, Search, SetMethod, Threads, VertexMethod};
use super::outputs::{Format, Outputs, Page, check_destinations, save};
use super::rules::{default_problem, problem_name};
use super::{load, print, progress, solve, summary};
use crate::description::Rules;
use crate::json::{self, Exact};
use crate::{Frontier, Problem, Status, Step, Task, report, text};

const MAX_STEPS: usize = 1001;

/// Sweep the quota of every group, and show the cost and the price of fairness at each step
#[derive(clap::Args)]
#[command(after_help = "\
--time-limit is for the whole sweep, and --gap for each step. --quota picks the step that --report shows in full.

Examples:
  partcover frontier edges.csv
  partcover frontier --items towns.csv --radius 16km --from 50% --to 90%
  partcover frontier links.csv --vertices towns.csv --problem edge-cover --from 80% --step 2% --output curve.csv")]
pub(super) struct Sweep {
    /// The problem to solve at each step [default: set-cover for sites and items, or else vertex-cover]
    #[arg(long, value_parser = problem_name(|rules| matches!(rules, Rules::Quotas { .. })))]
    problem: Option<Problem>,
    /// For an edge cover: no two edges may share a vertex
    #[arg(long)]
    disjoint: bool,
    /// The first quota
    #[arg(long, default_value = "10%", value_parser = share, value_name = "SHARE")]
    from: Decimal,
    /// The last quota
    #[arg(long, default_value = "100%", value_parser = share, value_name = "SHARE")]
    to: Decimal,
    /// The distance between quotas
    #[arg(long, default_value = "10%", value_parser = share, value_name = "SHARE")]
    step: Decimal,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten, next_help_heading = None)]
    input: Input,
    #[command(flatten)]
    outputs: Outputs,
    #[command(flatten)]
    page: Page,
}

fn share(text: &str) -> Result<Decimal, &'static str> {
    let quota = text.parse::<Quota>().ok();
    quota
        .and_then(|quota| quota.percent().cloned())
        .ok_or("give a share from 0% to 100%, with its per cent sign")
}

impl Sweep {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        let (task, quotas) = (self.task()?, self.quotas()?);
        let (problem, algorithm) = (task.problem(), task.algorithm());
        let output = self.outputs.file(false)?;
        check_destinations(&self.input, [output.map(|(path, _)| path), self.page.report.as_deref()])?;
        let loaded = load(&self.input, problem)?;
        let network = &loaded.network;
        let finished = progress::run(task, &self.threads, |task| crate::frontier(network, task, &quotas))?;
        let exit = finished.exit;
        let frontier = finished
            .result
            .map_err(|error| solve::no_answer(error, exit, problem, algorithm, &self.outputs))?;

        let json = |out: &mut dyn Write| json::write(out, &Stated::new(problem.name(), &frontier));
        let written = [
            save(output.map(|(path, _)| path), |out| match output {
                Some((_, Format::Csv)) => write_csv(out, &frontier),
                _ => json(out),
            }),
            self.page.save(&self.input, |title| report::frontier_page(title, network, &frontier)),
            print(|out| match (self.outputs.json, self.outputs.wants_summary()) {
                (true, _) => json(out),
                (_, true) => write_table(out, &loaded, &frontier),
                _ => Ok(()),
            }),
        ];
        written.into_iter().collect::<Result<(), _>>().map(|()| exit)
    }

    fn task(&self) -> Result<Task, Failure> {
        let mut problem = self.problem.unwrap_or_else(|| default_problem(&self.input));
        if self.disjoint {
            problem = problem
                .disjoint()
                .ok_or_else(|| Failure::bad_input("--disjoint needs --problem edge-cover"))?;
        }
        match problem {
            Problem::VertexCover => VertexMethod::default().task(&self.search).map_err(Failure::bad_input),
            Problem::SetCover => Ok(SetMethod::default().task(&self.search)),
            Problem::EdgeCover | Problem::DisjointEdgeCover => {
                Ok(EdgeMethod { disjoint: self.disjoint, ..Default::default() }.task(&self.search))
            }
            Problem::Matching(_) => unreachable!("--problem takes only covers"),
        }
    }

    /// The last quota is included even where the steps do not land on it.
    fn quotas(&self) -> Result<Vec<Quota>, Failure> {
        let Self { from, to, step, .. } = self;
        if from > to {
            return Err(Failure::bad_input(format!("--from {from}% is above --to {to}%")));
        }
        let below = std::iter::successors(Some(from.clone()), |share| Some(share + step))
            .take_while(|share| share < to);
        let shares: Vec<_> = below.take(MAX_STEPS).chain([to.clone()]).collect();
        if shares.len() > MAX_STEPS {
            return Err(Failure::bad_input(format!(
                "--step {step}% makes more than {MAX_STEPS} steps; give a larger one"
            )));
        }
        Ok(shares
            .iter()
            .map(|share| format!("{share}%").parse())
            .collect::<Result<_, _>>()
            .map_err(crate::Error::Data)?)
    }
}

fn write_table(out: &mut dyn Write, loaded: &Loaded, frontier: &Frontier) -> io::Result<()> {
    summary::input(out, loaded)?;
    summary::table(out, text::STEP_COLUMNS, 7, frontier.steps.iter().map(text::step_cells))?;
    frontier
        .infeasible
        .iter()
        .try_for_each(|(quota, reason)| writeln!(out, "{quota} cannot be met: {reason}."))
}

fn write_csv(out: &mut dyn Write, frontier: &Frontier) -> io::Result<()> {
    writeln!(
        out,
        "quota_percent,status,objective,bound,gap,pooled_objective,pooled_bound,price_of_fairness,groups_left_short"
    )?;
    for step in &frontier.steps {
        let Step { answer, pooled_objective, pooled_bound, left_short, .. } = step;
        let price = step.price_of_fairness().map_or(String::new(), |price| price.to_string());
        write!(
            out,
            "{},{},{},{},",
            percent(&step.quota).0,
            answer.status.name(),
            answer.objective,
            answer.bound
        )?;
        writeln!(out, "{},{pooled_objective},{pooled_bound},{price},{}", answer.gap(), left_short.len())?;
    }
    frontier
        .infeasible
        .iter()
        .try_for_each(|(quota, _)| writeln!(out, "{},infeasible,,,,,,,", percent(quota).0))
}

fn percent(quota: &Quota) -> Exact<'static> {
    Exact(Cow::Owned(quota.of(&100.into())))
}

#[derive(Serialize)]
struct Stated<'a> {
    format_version: u32,
    problem: &'a str,
    steps: Vec<StatedStep<'a>>,
    infeasible: Vec<Unmet<'a>>,
}

#[derive(Serialize)]
struct StatedStep<'a> {
    quota_percent: Exact<'a>,
    status: Status,
    objective: Exact<'a>,
    bound: Exact<'a>,
    gap: f64,
    pooled_objective: Exact<'a>,
    pooled_bound: Exact<'a>,
    price_of_fairness: Option<f64>,
    left_short: Vec<&'a str>,
}

#[derive(Serialize)]
struct Unmet<'a> {
    quota_percent: Exact<'a>,
    reason: &'a str,
}

impl<'a> Stated<'a> {
    fn new(problem: &'a str, frontier: &'a Frontier) -> Self {
        let steps = frontier.steps.iter().map(|step| StatedStep {
            quota_percent: percent(&step.quota),
            status: step.answer.status,
            objective: Exact::from(&step.answer.objective),
            bound: Exact::from(&step.answer.bound),
            gap: step.answer.gap(),
            pooled_objective: Exact::from(&step.pooled_objective),
            pooled_bound: Exact::from(&step.pooled_bound),
            price_of_fairness: step.price_of_fairness(),
            left_short: step.left_short.iter().map(|group| group.name.as_str()).collect(),
        });
        let infeasible =
            frontier.infeasible.iter().map(|(quota, reason)| Unmet { quota_percent: percent(quota), reason });
        Self {
            format_version: json::FORMAT_VERSION,
            problem,
            steps: steps.collect(),
            infeasible: infeasible.collect(),
        }
    }
}
