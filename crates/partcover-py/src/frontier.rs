//! Sweeps of the quota and of the budget, kept with their network.

use std::path::PathBuf;

use pyo3::prelude::*;

use crate::answer::{Answer, save};
use crate::subject::Subject;

#[pyclass(frozen, module = "partcover._native")]
pub(crate) struct Frontier {
    pub(crate) subject: Subject,
    pub(crate) frontier: partcover::Frontier,
}

/// Quota, answer, pooled objective, pooled bound, price of fairness, and the groups left short.
type Step = (String, Answer, String, String, f64, Vec<String>);

#[pymethods]
impl Frontier {
    fn steps(&self) -> Vec<Step> {
        let step = |step: &partcover::Step| {
            (
                step.quota.to_string(),
                Answer { subject: self.subject.clone(), answer: step.answer.clone() },
                step.pooled_objective.to_string(),
                step.pooled_bound.to_string(),
                step.price_of_fairness().unwrap_or(f64::INFINITY),
                step.left_short.iter().map(|group| group.name.clone()).collect(),
            )
        };
        self.frontier.steps.iter().map(step).collect()
    }

    fn infeasible(&self) -> Vec<(String, String)> {
        self.frontier.infeasible.iter().map(|(quota, reason)| (quota.to_string(), reason.clone())).collect()
    }

    fn report(&self, title: &str) -> String {
        self.subject.page(title).of_frontier(&self.frontier)
    }

    fn save_report(&self, path: PathBuf, title: &str) -> PyResult<()> {
        save(&path, &self.report(title))
    }
}

#[pyclass(frozen, module = "partcover._native")]
pub(crate) struct BudgetFrontier {
    pub(crate) subject: Subject,
    pub(crate) frontier: partcover::BudgetFrontier,
}

#[pymethods]
impl BudgetFrontier {
    /// Each budget with its answer.
    fn steps(&self) -> Vec<(String, Answer)> {
        let step = |answer: &partcover::Answer| {
            let budget = answer.spending.as_ref()?.budget.limit.to_string();
            Some((budget, Answer { subject: self.subject.clone(), answer: answer.clone() }))
        };
        self.frontier.steps.iter().filter_map(step).collect()
    }

    fn infeasible(&self) -> Vec<(String, String)> {
        self.frontier.infeasible.iter().map(|(budget, reason)| (budget.to_string(), reason.clone())).collect()
    }

    fn report(&self, title: &str) -> String {
        self.subject.page(title).of_budgets(&self.frontier)
    }

    fn save_report(&self, path: PathBuf, title: &str) -> PyResult<()> {
        save(&path, &self.report(title))
    }
}
