//! A sweep of the quota or of the budget in each form of output.

use std::borrow::Cow;
use std::io::{self, Write};

use partcover_graph::Quota;
use serde::Serialize;

use super::summary;
use crate::json::{self, Exact};
use crate::report::Page;
use crate::{Answer, BudgetFrontier, Frontier, Maximize, Problem, Status, Step, text};

pub(super) trait Curve {
    fn page(&self, page: &Page) -> String;
    fn write_json(&self, out: &mut dyn Write, problem: Problem) -> io::Result<()>;
    fn write_table(&self, out: &mut dyn Write) -> io::Result<()>;
    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()>;
}

impl Curve for Frontier {
    fn page(&self, page: &Page) -> String {
        page.of_frontier(self)
    }

    fn write_json(&self, out: &mut dyn Write, problem: Problem) -> io::Result<()> {
        json::write(out, &Stated::new(problem.name(), self))
    }

    fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        summary::table(out, text::STEP_COLUMNS, Some(7), self.steps.iter().map(text::step_cells))?;
        self.infeasible
            .iter()
            .try_for_each(|(quota, reason)| writeln!(out, "{quota} cannot be met: {reason}."))
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(
            out,
            "quota_percent,status,objective,bound,gap,pooled_objective,pooled_bound,price_of_fairness,groups_left_short"
        )?;
        for step in &self.steps {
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
        self.infeasible
            .iter()
            .try_for_each(|(quota, _)| writeln!(out, "{},infeasible,,,,,,,", percent(quota).0))
    }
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

impl Curve for BudgetFrontier {
    fn page(&self, page: &Page) -> String {
        page.of_budgets(self)
    }

    fn write_json(&self, out: &mut dyn Write, problem: Problem) -> io::Result<()> {
        let unmet = self.infeasible.iter().map(|(budget, reason)| TooSmall { budget: budget.into(), reason });
        let stated = StatedBudgets {
            format_version: json::FORMAT_VERSION,
            problem: problem.name(),
            maximize: self.steps.first().and_then(text::maximized),
            steps: self.steps.iter().filter_map(BudgetStep::new).collect(),
            infeasible: unmet.collect(),
        };
        json::write(out, &stated)
    }

    fn write_table(&self, out: &mut dyn Write) -> io::Result<()> {
        if let Some(first) = self.steps.first() {
            summary::table(
                out,
                text::budget_columns(first),
                Some(6),
                self.steps.iter().map(text::budget_cells),
            )?;
        }
        self.infeasible
            .iter()
            .try_for_each(|(budget, reason)| writeln!(out, "No answer at {budget}: {reason}."))
    }

    fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "budget,status,cost,objective,bound,gap")?;
        self.infeasible.iter().try_for_each(|(budget, _)| writeln!(out, "{budget},infeasible,,,,"))?;
        self.steps.iter().filter_map(BudgetStep::new).try_for_each(|step| {
            let [budget, cost, objective, bound] =
                [step.budget.0, step.cost.0, step.objective.0, step.bound.0];
            writeln!(out, "{budget},{},{cost},{objective},{bound},{}", step.status.name(), step.gap)
        })
    }
}

#[derive(Serialize)]
struct StatedBudgets<'a> {
    format_version: u32,
    problem: &'a str,
    maximize: Option<Maximize>,
    steps: Vec<BudgetStep<'a>>,
    infeasible: Vec<TooSmall<'a>>,
}

#[derive(Serialize)]
struct BudgetStep<'a> {
    budget: Exact<'a>,
    status: Status,
    cost: Exact<'a>,
    objective: Exact<'a>,
    bound: Exact<'a>,
    gap: f64,
}

#[derive(Serialize)]
struct TooSmall<'a> {
    budget: Exact<'a>,
    reason: &'a str,
}

impl<'a> BudgetStep<'a> {
    fn new(answer: &'a Answer) -> Option<Self> {
        let spending = answer.spending.as_ref()?;
        let [budget, cost, objective, bound] =
            [&spending.budget.limit, &spending.cost, &answer.objective, &answer.bound].map(Exact::from);
        Some(Self { budget, status: answer.status, cost, objective, bound, gap: answer.gap() })
    }
}
