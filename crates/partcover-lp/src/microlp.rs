//! The adapter for microlp.

use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use microlp::{ComparisonOp, OptimizationDirection, Problem, Solution, SolveOptions, SolveOutcome, Variable};

use crate::scaled::Scaled;
use crate::{Backend, Error, Outcome, Relation, Sense, Solver, VariableId};

pub(crate) struct Microlp {
    scaled: Scaled,
    /// The bounds to return to. microlp can fix a variable within them and release it, and no more.
    loaded: Vec<RangeInclusive<f64>>,
    warm: Option<Warm>,
    /// An optimum to edit pays only from the second solve on.
    has_solved: bool,
}

/// An optimum that can be edited.
struct Warm {
    solution: Solution,
    variables: Vec<Variable>,
    /// The value at which `solution` holds each variable.
    fixed: Vec<Option<f64>>,
}

impl Microlp {
    pub(crate) fn new(scaled: Scaled) -> Self {
        let loaded = scaled.model.variables.iter().map(|variable| variable.bounds.clone()).collect();
        Self { scaled, loaded, warm: None, has_solved: false }
    }

    /// The value at which each variable must be fixed to turn the loaded bounds into the current ones, if
    /// that can do it.
    fn wanted_fixings(&self) -> Option<Vec<Option<f64>>> {
        let fixing = |(now, loaded): (&RangeInclusive<f64>, &RangeInclusive<f64>)| {
            if now == loaded {
                return Some(None);
            }
            (now.start() == now.end() && loaded.contains(now.start())).then_some(Some(*now.start()))
        };
        self.scaled
            .model
            .variables
            .iter()
            .map(|variable| &variable.bounds)
            .zip(&self.loaded)
            .map(fixing)
            .collect()
    }

    fn solve_from_scratch(
        &self,
        bounds: impl Iterator<Item = RangeInclusive<f64>>,
        time: Option<Duration>,
    ) -> (Result<SolveOutcome, microlp::Error>, Vec<Variable>) {
        let model = &self.scaled.model;
        let mut problem = Problem::new(match model.sense {
            Sense::Minimize => OptimizationDirection::Minimize,
            Sense::Maximize => OptimizationDirection::Maximize,
        });
        let mut variables = Vec::with_capacity(model.variables.len());
        for (variable, bounds) in model.variables.iter().zip(bounds) {
            let (lower, upper) = bounds.into_inner();
            variables.push(if variable.integer {
                problem.add_integer_var(variable.cost, (lower.ceil() as i32, upper.floor() as i32))
            } else {
                problem.add_var(variable.cost, (lower, upper))
            });
        }
        for row in &model.rows {
            let relation = match row.relation {
                Relation::AtMost => ComparisonOp::Le,
                Relation::Equal => ComparisonOp::Eq,
                Relation::AtLeast => ComparisonOp::Ge,
            };
            let terms = row.terms.iter().map(|&(variable, factor)| (variables[variable], factor));
            problem.add_constraint(terms, relation, row.right);
        }
        let mut options = SolveOptions::default();
        options.time_limit = time;
        // Presolve may drop or tighten what a later edit needs.
        options.presolve = problem.has_integer_vars();
        (problem.solve_with(options), variables)
    }

    /// Reaches the current bounds by edits to an optimum. `None` if an edit ends in anything but another
    /// optimum: that says nothing about the bounds which are wanted in the end.
    fn solve_by_edits(&mut self, left: impl Fn() -> Option<Duration>) -> Option<Warm> {
        let wanted = self.wanted_fixings()?;
        let Warm { mut solution, variables, fixed } = match self.warm.take() {
            Some(warm) => warm,
            None if !self.has_solved || wanted.iter().all(Option::is_none) => return None,
            None => {
                let (outcome, variables) = self.solve_from_scratch(self.loaded.iter().cloned(), left());
                Warm { solution: optimum(outcome)?, variables, fixed: vec![None; wanted.len()] }
            }
        };
        let mut changed: Vec<usize> = (0..wanted.len()).filter(|&at| wanted[at] != fixed[at]).collect();
        // Releases first, then high values before low ones: a covering model stays feasible throughout.
        let height = |at: usize| wanted[at].unwrap_or(f64::INFINITY);
        changed.sort_by(|&a, &b| height(b).total_cmp(&height(a)));
        for at in changed {
            if left() == Some(Duration::ZERO) {
                return None;
            }
            solution = optimum(match wanted[at] {
                Some(value) => solution.fix_var(variables[at], value),
                None => solution.unfix_var(variables[at]).map(|(outcome, _)| outcome),
            })?;
        }
        Some(Warm { solution, variables, fixed: wanted })
    }

    fn point(&self, solution: &Solution) -> crate::Point {
        self.scaled.point(solution.iter().map(|(_, value)| value).collect())
    }
}

fn optimum(outcome: Result<SolveOutcome, microlp::Error>) -> Option<Solution> {
    outcome.ok().filter(SolveOutcome::is_optimal)?.into_solution().ok()
}

impl Solver for Microlp {
    fn set_bounds(&mut self, variable: VariableId, bounds: RangeInclusive<f64>) -> Result<(), Error> {
        self.scaled.set_bounds(variable, bounds)
    }

    fn solve(&mut self, time: Option<Duration>) -> Result<Outcome, Error> {
        let started = Instant::now();
        let left = || time.map(|time| time.saturating_sub(started.elapsed()));
        if let Some(warm) = self.solve_by_edits(left) {
            let point = self.point(&warm.solution);
            self.warm = Some(warm);
            return Ok(Outcome::Optimal(point));
        }
        self.has_solved = true;
        let bounds = || self.scaled.model.variables.iter().map(|variable| variable.bounds.clone());
        match self.solve_from_scratch(bounds(), left()) {
            (Ok(SolveOutcome::Solution(solution)), variables)
                if solution.status() == microlp::SolutionStatus::Optimal =>
            {
                let point = self.point(&solution);
                if bounds().eq(self.loaded.iter().cloned()) {
                    self.warm = Some(Warm { solution, fixed: vec![None; variables.len()], variables });
                }
                Ok(Outcome::Optimal(point))
            }
            (Ok(outcome), _) => Ok(Outcome::TimeLimit(outcome.solution().map(|found| self.point(found)))),
            (Err(microlp::Error::Infeasible), _) => Ok(Outcome::Infeasible),
            (Err(microlp::Error::Unbounded), _) => Ok(Outcome::Unbounded),
            (Err(error), _) => Err(Error::Failed { backend: Backend::Microlp, reason: error.to_string() }),
        }
    }
}
