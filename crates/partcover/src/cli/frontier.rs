//! The command `frontier`.

use partcover_graph::{Decimal, Network, Quota, Rounding, Unit};
use partcover_io::Input;

use super::curve::Curve;
use super::failure::{Exit, Failure};
use super::options::{Search, Threads, cost};
use super::outputs::{Format, Outputs, Page, check_destinations, save};
use super::rules::{default_problem, problem_name};
use super::{load, print, progress, solve, summary};
use crate::description::Rules;
use crate::{Budget, Goal, Maximize, Method, Problem, Task};

const MAX_STEPS: usize = 1001;

/// Sweep the quota, and show the cost and the price of fairness; or sweep the budget, and show the coverage
#[derive(clap::Args)]
#[command(after_help = "\
--time-limit is for the whole sweep, and --gap for each step. --quota picks the step that --report shows in full.

Examples:
  partcover frontier edges.csv
  partcover frontier --items towns.csv --radius 16km --from 50% --to 90%
  partcover frontier --items towns.csv --radius 16km --budget 200 --step 25
  partcover frontier links.csv --vertices towns.csv --problem edge-cover --from 80% --step 2% --output curve.csv")]
pub(super) struct Sweep {
    /// The problem to solve at each step [default: set-cover for sites and items, or else vertex-cover]
    #[arg(long, value_parser = problem_name(|rules| matches!(rules, Rules::Quotas { .. })))]
    problem: Option<Problem>,
    /// For an edge cover: no two edges may share a vertex
    #[arg(long)]
    disjoint: bool,
    /// Sweep the budget up to this cost, or through a list such as 10,20,50. Quotas become floors
    #[arg(long, value_name = "COST", value_parser = cost, value_delimiter = ',', conflicts_with = "to")]
    budget: Vec<Decimal>,
    /// What to get for each budget [default: total]
    #[arg(long, requires = "budget")]
    maximize: Option<Maximize>,
    /// The first quota or budget [default: 10%, or one step of the budget]
    #[arg(long, value_name = "SHARE|COST")]
    from: Option<String>,
    /// The last quota [default: 100%]
    #[arg(long, value_name = "SHARE")]
    to: Option<String>,
    /// The distance between quotas or budgets [default: 10%, or about a tenth of the budget]
    #[arg(long, value_name = "SHARE|COST")]
    step: Option<String>,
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
        .ok_or("give a share from 0% to 100%, with its per cent sign, or sweep a cost with --budget")
}

impl Sweep {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        if self.budget.is_empty() {
            let quotas = self.quotas()?;
            return self.sweep(|network, task| crate::frontier(network, task, &quotas));
        }
        let (budgets, maximize) = (self.budgets()?, self.maximize.unwrap_or_default());
        self.sweep(|network, task| crate::budget_frontier(network, task, maximize, &budgets))
    }

    fn sweep<C: Curve + Send>(
        &self,
        solve: impl FnOnce(&Network, &Task) -> Result<C, crate::Error> + Send,
    ) -> Result<Exit, Failure> {
        let task = self.task()?;
        let problem = task.problem();
        let output = self.outputs.file(false)?;
        if let Some((_, Format::Geojson)) = output {
            return Err(Failure::bad_input("GeoJSON holds one answer, and no frontier: use .json or .csv"));
        }
        check_destinations(&self.input, [output.map(|(path, _)| path), self.page.report.as_deref()])?;
        let loaded = load(&self.input, problem)?;
        let finished = progress::run(task.clone(), &self.threads, |task| solve(&loaded.network, task))?;
        let exit = finished.exit;
        let largest = self
            .budget
            .iter()
            .max()
            .map(|limit| Budget::new(limit.clone(), self.maximize.unwrap_or_default()));
        let goal = Goal { budget: largest.transpose()?, ..Goal::default() };
        let curve =
            finished.result.map_err(|error| solve::no_answer(error, exit, &task, &goal, &self.outputs))?;

        let written = [
            save(output.map(|(path, _)| path), |out| match output {
                Some((_, Format::Csv)) => curve.write_csv(out),
                _ => curve.write_json(out, problem),
            }),
            self.page.save(&self.input, &loaded, |page| curve.page(page)),
            print(|out| match (self.outputs.json, self.outputs.wants_summary()) {
                (true, _) => curve.write_json(out, problem),
                (_, true) => summary::input(out, &loaded).and_then(|()| curve.write_table(out)),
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
        self.search.task(problem, Method::default())
    }

    fn quotas(&self) -> Result<Vec<Quota>, Failure> {
        let [from, to, step] = [("from", &self.from, 10), ("to", &self.to, 100), ("step", &self.step, 10)]
            .map(|(name, text, default)| {
                given(name, text, share).map(|given| given.unwrap_or(default.into()))
            });
        let shares = steps(from?, to?, step?, ("--to", "%"))?;
        Ok(shares
            .iter()
            .map(|share| format!("{share}%").parse())
            .collect::<Result<_, _>>()
            .map_err(crate::Error::Data)?)
    }

    fn budgets(&self) -> Result<Vec<Decimal>, Failure> {
        let (from, step) = (given("from", &self.from, cost)?, given("step", &self.step, cost)?);
        match (&self.budget[..], from.is_some() || step.is_some()) {
            ([last], _) => {
                let step = step.unwrap_or_else(|| round_tenth(last));
                steps(
                    from.unwrap_or_else(|| step.clone().min(last.clone())),
                    last.clone(),
                    step,
                    ("--budget", ""),
                )
            }
            (list, false) => Ok(list.to_vec()),
            (_, true) => {
                Err(Failure::bad_input("--from and --step go with one --budget, and not with a list"))
            }
        }
    }
}

fn given(
    name: &str,
    text: &Option<String>,
    parse: fn(&str) -> Result<Decimal, &'static str>,
) -> Result<Option<Decimal>, Failure> {
    let parse = |text| parse(text).map_err(|cause| Failure::bad_input(format!("--{name} {text}: {cause}")));
    text.as_deref().map(parse).transpose()
}

/// The last value is included even where the steps do not land on it.
fn steps(
    from: Decimal,
    to: Decimal,
    step: Decimal,
    (last, unit): (&str, &str),
) -> Result<Vec<Decimal>, Failure> {
    if from > to {
        return Err(Failure::bad_input(format!("--from {from}{unit} is above {last} {to}{unit}")));
    }
    let below =
        std::iter::successors(Some(from), |value| Some(value + &step)).take_while(|value| *value < to);
    let values: Vec<_> = below.take(MAX_STEPS).chain([to.clone()]).collect();
    if values.len() > MAX_STEPS {
        return Err(Failure::bad_input(format!(
            "--step {step}{unit} makes more than {MAX_STEPS} steps; give a larger one"
        )));
    }
    Ok(values)
}

/// The least of 1, 2 or 5 times a power of ten that is a tenth of `budget` or more. It is whole if that is.
fn round_tenth(budget: &Decimal) -> Decimal {
    let is_whole = budget.units(Unit(0), Rounding::Down) == budget.units(Unit(0), Rounding::Up);
    let powers = if is_whole { 0 } else { -4000 }..;
    let round = powers.flat_map(|power| [1, 2, 5].map(|digit| Decimal::from_units(digit, Unit(power))));
    round.into_iter().find(|step| step * &10.into() >= *budget).expect("the steps grow without end")
}
