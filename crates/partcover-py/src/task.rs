//! Tasks from Python's keywords, checked by the same code as the command's options.

use partcover::MatchingRules;
use partcover::cli::{self, EdgeMethod, VertexMethod, named};
use partcover::graph::Limits;
use pyo3::prelude::*;

use crate::errors::{bad_input, raised};

#[pyclass(frozen, module = "partcover._native")]
pub(crate) struct Search(cli::Search);

#[pymethods]
impl Search {
    #[new]
    fn new(gap: Option<&str>, time_limit: Option<f64>, seed: i128) -> PyResult<Self> {
        let time_limit = time_limit.map(|seconds| cli::seconds(&seconds.to_string())).transpose();
        Ok(Self(cli::Search {
            gap: gap.map(Limits::parse_gap).transpose().map_err(raised)?,
            time_limit: time_limit.map_err(|cause| bad_input(format!("time_limit: {cause}")))?,
            seed: seed.try_into().map_err(|_| bad_input("seed must be from 0 to 2**64 - 1"))?,
        }))
    }
}

#[pyclass(frozen, module = "partcover._native")]
pub(crate) struct Task(pub(crate) partcover::Task);

#[pymethods]
impl Task {
    #[staticmethod]
    #[pyo3(signature = (search, algorithm = "auto", epsilon = None, repair = true, exhaustive = false, lp = "microlp"))]
    fn vertex_cover(
        search: &Search,
        algorithm: &str,
        epsilon: Option<f64>,
        repair: bool,
        exhaustive: bool,
        lp: &str,
    ) -> PyResult<Self> {
        let (algorithm, lp) = (named(algorithm).map_err(bad_input)?, named(lp).map_err(bad_input)?);
        VertexMethod { algorithm, epsilon, no_repair: !repair, exhaustive, lp }
            .task(&search.0)
            .map(Self)
            .map_err(bad_input)
    }

    #[staticmethod]
    fn edge_cover(search: &Search, algorithm: &str, disjoint: bool) -> PyResult<Self> {
        Ok(Self(EdgeMethod { algorithm: named(algorithm).map_err(bad_input)?, disjoint }.task(&search.0)))
    }

    #[staticmethod]
    fn matching(perfect: bool, max_cardinality: bool, minimize: bool, search: &Search) -> Self {
        let mut rules = MatchingRules::default();
        (rules.perfect, rules.max_cardinality, rules.minimize) = (perfect, max_cardinality, minimize);
        let mut limits = Limits::default();
        limits.time = search.0.time_limit;
        Self(partcover::Task::TimedMatching(rules, limits))
    }

    /// What a cover chooses, and what it covers.
    fn sides(&self) -> PyResult<(&'static str, &'static str)> {
        cli::sides(self.0.problem()).ok_or_else(|| bad_input("a matching is no cover"))
    }
}
