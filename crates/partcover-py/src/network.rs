//! The network that the Python side fills column by column, and then solves.

use std::sync::Arc;

use partcover::graph::{self, Graph, GroupId, Labels, Quota, Quotas};
use pyo3::prelude::*;

use crate::answer::{Answer, Frontier};
use crate::columns::{Column, indices, words};
use crate::errors::{bad_input, raised};
use crate::interrupt;
use crate::task::Task;

#[pyclass(module = "partcover._native")]
pub(crate) struct Network(Arc<graph::Network>);

#[pymethods]
impl Network {
    #[new]
    fn new(names: Vec<String>, sources: &[u8], targets: &[u8]) -> PyResult<Self> {
        let graph = Graph::from_pairs(names.len(), indices(sources).zip(indices(targets))).map_err(raised)?;
        Ok(Self(Arc::new(graph::Network::new(graph, names.into()))))
    }

    /// An edge or a vertex, as an error message names it.
    fn describe(&self, side: &str, index: usize) -> String {
        let name = |vertex: usize| self.0.names.get(vertex);
        if side == "edge" {
            let [source, target] = self.0.graph.all_ends()[index].map(|end| name(end.index()));
            format!("edge ({source}, {target})")
        } else {
            format!("vertex {}", name(index))
        }
    }

    fn set_amounts(&mut self, side: &str, role: &str, values: Column<'_>) -> PyResult<()> {
        let graph::Network { edges, vertices, .. } = Arc::make_mut(&mut self.0);
        let stored = match (side, role) {
            ("edge", "cost") => values.amounts().map(|amounts| edges.cost = Some(amounts)),
            ("edge", "profit") => values.amounts().map(|amounts| edges.profit = Some(amounts)),
            ("edge", "weight") => values.weights().map(|amounts| edges.weight = Some(amounts)),
            ("edge", "capacity") => values.counts().map(|counts| edges.capacity = Some(counts)),
            ("vertex", "cost") => values.amounts().map(|amounts| vertices.cost = Some(amounts)),
            ("vertex", "profit") => values.amounts().map(|amounts| vertices.profit = Some(amounts)),
            ("vertex", "b") => values.counts().map(|counts| vertices.b = Some(counts)),
            ("vertex", "min_degree") => values.counts().map(|counts| vertices.min_degree = Some(counts)),
            _ => return Err(bad_input(format!("no {side} has a {role}"))),
        };
        stored.map_err(|(index, cause)| {
            bad_input(format!("the {role} of {}: {cause}", self.describe(side, index)))
        })
    }

    /// To be called once the weights and the capacities are set.
    fn forbid_infinite_weights(&mut self, minimize: bool) -> PyResult<()> {
        let mut rules = partcover::MatchingRules::default();
        rules.minimize = minimize;
        let firsts = Arc::make_mut(&mut self.0).edges.forbid_infinite_weights();
        rules.check_infinite_weights(&self.0, firsts).map_err(bad_input)
    }

    fn set_groups(&mut self, side: &str, names: Vec<String>, groups: &[u8]) {
        let graph::Network { edges, vertices, .. } = Arc::make_mut(&mut self.0);
        let column = if side == "edge" { &mut edges.group } else { &mut vertices.group };
        *column = Some(Labels { names: names.into(), groups: indices(groups).map(GroupId::new).collect() });
    }

    /// Returns the names of the groups that get an edge.
    fn group_edges(&mut self, ends: &str) -> PyResult<Vec<String>> {
        Arc::make_mut(&mut self.0).group_edges(ends.parse().map_err(raised)?).map_err(raised)?;
        let labels = self.0.edges.group.iter().chain(self.0.memberships.iter().map(|both| &both.labels));
        Ok(labels.flat_map(|labels| labels.names.iter().map(String::from)).collect())
    }

    fn set_positions(&mut self, points: &[u8]) {
        let coordinates: Vec<_> = words(points).map(f64::from_ne_bytes).collect();
        let known =
            |&point: &[f64; 2]| point.iter().all(|coordinate| coordinate.is_finite()).then_some(point);
        Arc::make_mut(&mut self.0).vertices.position =
            Some(coordinates.as_chunks().0.iter().map(known).collect());
    }

    fn set_quotas(&mut self, every: Option<String>, named: Vec<(String, String)>) -> PyResult<()> {
        let named =
            named.into_iter().map(|(name, text)| Ok((name, quota(&text)?))).collect::<PyResult<_>>()?;
        Arc::make_mut(&mut self.0).quotas = Quotas { every: every.as_deref().map(quota).transpose()?, named };
        Ok(())
    }

    fn quota_warning(&self) -> Option<String> {
        self.0.quota_warning()
    }

    fn solve(&self, py: Python<'_>, task: &Task, threads: Option<i64>) -> PyResult<Answer> {
        let answer = interrupt::run(py, threads, task.0.cancel(), || partcover::solve(&self.0, &task.0))?;
        Ok(Answer { network: Arc::clone(&self.0), answer })
    }

    fn frontier(
        &self,
        py: Python<'_>,
        task: &Task,
        quotas: Vec<String>,
        threads: Option<i64>,
    ) -> PyResult<Frontier> {
        let quotas = quotas.iter().map(|text| quota(text)).collect::<PyResult<Vec<_>>>()?;
        let frontier =
            interrupt::run(py, threads, task.0.cancel(), || partcover::frontier(&self.0, &task.0, &quotas))?;
        Ok(Frontier { network: Arc::clone(&self.0), frontier })
    }
}

fn quota(text: &str) -> PyResult<Quota> {
    text.parse::<Quota>().map_err(raised)
}
