//! Answers and frontiers, kept with their network so that they can be verified and reported.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use partcover::graph::Network;
use partcover::{Claim, GroupResult, io, report};
use pyo3::prelude::*;

use crate::errors::raised;

#[pyclass(frozen, module = "partcover._native")]
pub(crate) struct Answer {
    pub(crate) network: Arc<Network>,
    pub(crate) answer: partcover::Answer,
}

#[pyclass(frozen, get_all, module = "partcover._native")]
pub(crate) struct Figures {
    status: &'static str,
    stop: &'static str,
    objective: String,
    bound: String,
    gap: f64,
    vertices: Vec<u32>,
    edges: Vec<u32>,
    counts: Vec<u64>,
    /// Name, quota, covered, total and price.
    groups: Vec<(String, String, String, String, f64)>,
    notes: Vec<String>,
    seconds: f64,
}

#[pymethods]
impl Answer {
    fn figures(&self) -> Figures {
        let answer = &self.answer;
        let group = |GroupResult { name, quota, covered, total, price, .. }: &GroupResult| {
            (name.clone(), quota.to_string(), covered.to_string(), total.to_string(), *price)
        };
        Figures {
            status: answer.status.name(),
            stop: answer.stop.name(),
            objective: answer.objective.to_string(),
            bound: answer.bound.to_string(),
            gap: answer.gap(),
            vertices: answer.vertices.iter().map(|vertex| vertex.get()).collect(),
            edges: answer.edges.iter().map(|(edge, _)| edge.get()).collect(),
            counts: answer.edges.iter().map(|&(_, count)| count).collect(),
            groups: answer.groups.iter().map(group).collect(),
            notes: answer.notes.clone(),
            seconds: answer.solve_time.as_secs_f64(),
        }
    }

    /// The objective and the certified bound.
    fn verify(&self, py: Python<'_>) -> PyResult<(String, String)> {
        let Self { network, answer } = self;
        let verified = py
            .detach(|| Claim::new(network, answer).verify(network, Some(&answer.certificate)))
            .map_err(raised)?;
        let bound = verified.certified_bound.expect("a certificate was given");
        Ok((verified.objective.to_string(), bound.to_string()))
    }

    fn to_json(&self) -> PyResult<String> {
        let mut json = Vec::new();
        Claim::new(&self.network, &self.answer).write_json(&mut json)?;
        Ok(String::from_utf8(json).expect("JSON is UTF-8"))
    }

    fn save_certificate(&self, path: PathBuf) -> PyResult<()> {
        io::write_file(&path, |out| self.answer.certificate.write(out)).map_err(raised)
    }

    fn save_report(&self, path: PathBuf, title: &str) -> PyResult<()> {
        save(&path, &report::answer_page(title, &self.network, &self.answer))
    }
}

#[pyclass(frozen, module = "partcover._native")]
pub(crate) struct Frontier {
    pub(crate) network: Arc<Network>,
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
                Answer { network: Arc::clone(&self.network), answer: step.answer.clone() },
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

    fn save_report(&self, path: PathBuf, title: &str) -> PyResult<()> {
        save(&path, &report::frontier_page(title, &self.network, &self.frontier))
    }
}

fn save(path: &Path, page: &str) -> PyResult<()> {
    io::write_file(path, |out| out.write_all(page.as_bytes())).map_err(raised)
}
