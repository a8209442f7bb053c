//! One set of options for any cover, as the command and Python offer them, and the task that it makes.

use std::str::FromStr;
use std::time::Duration;

use partcover_graph::Limits;
use {partcover_edge as edge, partcover_lp as lp, partcover_sets as sets, partcover_vertex as vertex};

use crate::{Algorithm, Problem, Task};

/// How to solve a cover. Start from [`Method::default`] and set the fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Method {
    /// [`Algorithm::Auto`] by default.
    pub algorithm: Algorithm,
    /// For bicriteria: every group gets 1 − 2ε of its quota; 0.1 by default.
    pub epsilon: Option<f64>,
    /// For bicriteria: the bare rounding, with no topping up.
    pub no_repair: bool,
    /// For guess: try every guess.
    pub exhaustive: bool,
    /// The LP solver of guess and bicriteria.
    pub lp: lp::Backend,
    /// Seeds the random choices.
    pub seed: u64,
    /// When to stop.
    pub limits: Limits,
}

/// Why a [`Method`] makes no task.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message documents its variant")]
pub enum MethodError {
    #[error("{name:?} is none of {}", Algorithm::ALL.map(Algorithm::name).join(", "))]
    UnknownAlgorithm { name: String },
    #[error("{} has no algorithm {algorithm}", problem.name())]
    NotForProblem { algorithm: Algorithm, problem: Problem },
    #[error("{option} is an option of the algorithm {algorithm} only")]
    OptionOfAnother { option: &'static str, algorithm: Algorithm },
    #[error("give a number of seconds from 0 to 1e9")]
    BadTimeLimit,
}

impl FromStr for Algorithm {
    type Err = MethodError;

    fn from_str(name: &str) -> Result<Self, MethodError> {
        let found = Self::ALL.into_iter().find(|algorithm| algorithm.name() == name);
        found.ok_or_else(|| MethodError::UnknownAlgorithm { name: name.to_owned() })
    }
}

impl Method {
    const EPSILON: f64 = 0.1;

    /// The task for a cover problem.
    ///
    /// # Errors
    /// An algorithm that the problem does not have, or an option of another algorithm.
    pub fn task(&self, problem: Problem) -> Result<Task, MethodError> {
        let &Self { algorithm, epsilon, no_repair, exhaustive, lp, seed, ref limits } = self;
        for (option, is_given, of) in [
            ("epsilon", epsilon.is_some(), Algorithm::Bicriteria),
            ("repair", no_repair, Algorithm::Bicriteria),
            ("exhaustive", exhaustive, Algorithm::Guess),
        ] {
            if is_given && algorithm != of {
                return Err(MethodError::OptionOfAnother { option, algorithm: of });
            }
        }
        let (limits, is_exact) = (limits.clone(), algorithm == Algorithm::Exact);
        let is_common = is_exact || algorithm == Algorithm::Auto;
        match problem {
            Problem::VertexCover => {
                let mut options = vertex::Options::default();
                (options.seed, options.limits, options.lp) = (seed, limits, lp);
                options.algorithm = match algorithm {
                    Algorithm::Auto => vertex::Algorithm::Auto,
                    Algorithm::Guess => vertex::Algorithm::Guess { exhaustive },
                    Algorithm::Bicriteria => vertex::Algorithm::Bicriteria {
                        epsilon: epsilon.unwrap_or(Self::EPSILON),
                        repair: !no_repair,
                    },
                    Algorithm::LocalRatio => vertex::Algorithm::LocalRatio,
                    Algorithm::Exact => vertex::Algorithm::Exact,
                };
                Ok(Task::VertexCover(options))
            }
            Problem::SetCover if is_common => {
                let mut options = sets::Options::default();
                (options.seed, options.limits) = (seed, limits);
                options.algorithm = if is_exact { sets::Algorithm::Exact } else { sets::Algorithm::Auto };
                Ok(Task::SetCover(options))
            }
            Problem::EdgeCover | Problem::DisjointEdgeCover if is_common => {
                let mut options = edge::Options::default();
                (options.seed, options.limits) = (seed, limits);
                options.algorithm = if is_exact { edge::Algorithm::Exact } else { edge::Algorithm::Auto };
                Ok(if problem == Problem::EdgeCover {
                    Task::EdgeCover(options)
                } else {
                    Task::DisjointEdgeCover(options)
                })
            }
            Problem::SetCover | Problem::EdgeCover | Problem::DisjointEdgeCover | Problem::Matching(_) => {
                Err(MethodError::NotForProblem { algorithm, problem })
            }
        }
    }

    /// A time limit.
    ///
    /// # Errors
    /// A number outside 0 to 1e9.
    pub fn time_limit(seconds: f64) -> Result<Duration, MethodError> {
        (0.0..=1e9)
            .contains(&seconds)
            .then(|| Duration::from_secs_f64(seconds))
            .ok_or(MethodError::BadTimeLimit)
    }
}
