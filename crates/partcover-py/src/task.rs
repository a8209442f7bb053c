//! Tasks and goals from Python's keywords, checked by the same code as the command's options.

use partcover::graph::{Decimal, Limits};
use partcover::{Budget, MatchingRules, Method, Problem, Variety};
use pyo3::prelude::*;

use crate::errors::{bad_input, raised};

/// A method with only its seed and its limits set.
#[pyclass(frozen, module = "partcover._native")]
pub(crate) struct Search(Method);

#[pymethods]
impl Search {
    #[new]
    fn new(gap: Option<&str>, time_limit: Option<f64>, seed: i128) -> PyResult<Self> {
        let (mut method, time_limit) = (Method::default(), time_limit.map(Method::time_limit).transpose());
        method.limits.gap = gap.map(Limits::parse_gap).transpose().map_err(raised)?;
        method.limits.time = time_limit.map_err(|cause| bad_input(format!("time_limit: {cause}")))?;
        method.seed = seed.try_into().map_err(|_| bad_input("seed must be from 0 to 2**64 - 1"))?;
        Ok(Self(method))
    }
}

#[pyclass(frozen, module = "partcover._native")]
pub(crate) struct Task {
    pub(crate) task: partcover::Task,
    method: Method,
    proof_bytes: usize,
}

#[pymethods]
impl Task {
    #[staticmethod]
    #[pyo3(signature = (
        problem, search, algorithm = "auto", epsilon = None, repair = true, exhaustive = false, lp = "microlp",
        disjoint = false, certify = true,
    ))]
    #[allow(clippy::too_many_arguments, reason = "they are Python's keywords")]
    fn cover(
        problem: &str,
        search: &Search,
        algorithm: &str,
        epsilon: Option<f64>,
        repair: bool,
        exhaustive: bool,
        lp: &str,
        disjoint: bool,
        certify: bool,
    ) -> PyResult<Self> {
        let problem = match (problem, disjoint) {
            ("set-cover", false) => Problem::SetCover,
            ("vertex-cover", false) => Problem::VertexCover,
            ("edge-cover", false) => Problem::EdgeCover,
            ("edge-cover", true) => Problem::DisjointEdgeCover,
            _ => {
                return Err(bad_input(
                    r#"problem is "set-cover", "vertex-cover" or "edge-cover", which takes disjoint"#,
                ));
            }
        };
        let mut method = search.0.clone();
        method.algorithm = algorithm.parse().map_err(bad_input)?;
        (method.epsilon, method.no_repair, method.exhaustive) = (epsilon, !repair, exhaustive);
        method.lp = lp.parse().map_err(bad_input)?;
        Self::new(method, problem, if certify { partcover::Task::PROOF_BYTES } else { 0 })
    }

    #[staticmethod]
    fn matching(perfect: bool, max_cardinality: bool, minimize: bool, search: &Search) -> Self {
        let mut rules = MatchingRules::default();
        (rules.perfect, rules.max_cardinality, rules.minimize) = (perfect, max_cardinality, minimize);
        Self {
            task: partcover::Task::TimedMatching(rules, search.0.limits.clone()),
            method: search.0.clone(),
            proof_bytes: 0,
        }
    }
}

impl Task {
    fn new(method: Method, problem: Problem, proof_bytes: usize) -> PyResult<Self> {
        Ok(Self {
            task: method.task(problem).map_err(bad_input)?.recording(proof_bytes),
            method,
            proof_bytes,
        })
    }

    /// For an edge cover whose edges have become sites.
    pub(crate) fn as_set_cover(&self) -> PyResult<Self> {
        if self.task.problem() != Problem::EdgeCover {
            return Err(bad_input("disjoint edges take no groups that overlap"));
        }
        Self::new(self.method.clone(), Problem::SetCover, self.proof_bytes)
    }
}

#[pyclass(frozen, module = "partcover._native")]
pub(crate) struct Goal(pub(crate) partcover::Goal);

#[pymethods]
impl Goal {
    #[new]
    fn new(
        budget: Option<&str>,
        maximize: &str,
        alternatives: Option<i64>,
        within: Option<&str>,
    ) -> PyResult<Self> {
        let mut goal = partcover::Goal::default();
        if let Some(limit) = budget {
            goal.budget = Some(Budget::new(cost(limit)?, maximize.parse().map_err(raised)?).map_err(raised)?);
        }
        if let Some(count) = alternatives {
            let within = within.map_or(Ok(Variety::WITHIN), Variety::parse_within).map_err(raised)?;
            goal.variety = Some(Variety::new(count.try_into().unwrap_or(0), within).map_err(raised)?);
        }
        Ok(Self(goal))
    }
}

pub(crate) fn cost(text: &str) -> PyResult<Decimal> {
    text.parse().map_err(|_| bad_input(format!("a budget is a cost, as a plain number, and not {text:?}")))
}
