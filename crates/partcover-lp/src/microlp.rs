//! The adapter for microlp.

use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use microlp::{
    ComparisonOp, OptimizationDirection, Problem, ResumeOptions, Solution, SolveOptions, SolveOutcome,
    Variable,
};

use crate::scaled::Scaled;
use crate::{Backend, Error, Outcome, Relation, Sense, Solver, VariableId};

/// microlp gives every edit of an optimum the time limit of the solve that found it, and has no way to change
/// that. So under a limit a linear program runs in slices, and an edit that needs more than one is resumed.
const SLICE: Duration = Duration::from_millis(50);

/// microlp's integer variables are `i32`s, and it takes the ends of that range for real bounds.
const INTEGERS: RangeInclusive<f64> = i32::MIN as f64..=i32::MAX as f64;

type Attempt = Result<SolveOutcome, microlp::Error>;

/// The time that is left of a solve.
#[derive(Clone, Copy)]
struct Clock {
    started: Instant,
    time: Option<Duration>,
}

impl Clock {
    fn left(self) -> Option<Duration> {
        self.time.map(|time| time.saturating_sub(self.started.elapsed()))
    }

    fn slice(self) -> Option<Duration> {
        self.left().map(|left| left.min(SLICE))
    }

    fn is_up(self) -> bool {
        self.left() == Some(Duration::ZERO)
    }

    /// Resumes a linear program until it is solved or the time is up.
    fn finish(self, attempt: Attempt) -> Attempt {
        let mut outcome = attempt?;
        while !outcome.is_optimal() && !self.is_up() {
            let mut options = ResumeOptions::default();
            options.time_limit = self.slice();
            outcome = outcome.resume_with(options)?;
        }
        Ok(outcome)
    }
}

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
        clock: Clock,
        keeps_integers: bool,
    ) -> (Attempt, Vec<Variable>) {
        let model = &self.scaled.model;
        let mut problem = Problem::new(match model.sense {
            Sense::Minimize => OptimizationDirection::Minimize,
            Sense::Maximize => OptimizationDirection::Maximize,
        });
        let mut variables = Vec::with_capacity(model.variables.len());
        for (variable, bounds) in model.variables.iter().zip(bounds) {
            let (lower, upper) = bounds.into_inner();
            variables.push(if variable.integer && keeps_integers {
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
        // Presolve may drop or tighten what a later edit needs.
        options.presolve = problem.has_integer_vars();
        if problem.has_integer_vars() {
            options.time_limit = clock.left();
            return (problem.solve_with(options), variables);
        }
        options.time_limit = clock.slice();
        (clock.finish(problem.solve_with(options)), variables)
    }

    fn bounds(&self) -> impl Iterator<Item = RangeInclusive<f64>> {
        self.scaled.model.variables.iter().map(|variable| variable.bounds.clone())
    }

    /// Where some integer variable has a bound past [`INTEGERS`], asks the relaxation whether that matters.
    /// Returns whether the relaxation is unbounded, and fails if its optimum lies outside that range.
    fn check_wide_integers(&self, clock: Clock) -> Result<bool, Error> {
        let variables = &self.scaled.model.variables;
        let is_wide = |bounds: &RangeInclusive<f64>| {
            !INTEGERS.contains(bounds.start()) || !INTEGERS.contains(bounds.end())
        };
        if !variables.iter().any(|variable| variable.integer && is_wide(&variable.bounds)) {
            return Ok(false);
        }
        let relaxation = self.solve_from_scratch(self.bounds(), clock, false).0;
        let is_unbounded = matches!(relaxation, Err(microlp::Error::Unbounded));
        let Some(solution) = optimum(relaxation) else { return Ok(is_unbounded) };
        let mut values = variables.iter().zip(solution.iter());
        match values.position(|(variable, (_, value))| variable.integer && !INTEGERS.contains(&value)) {
            None => Ok(false),
            Some(variable) => Err(Error::Failed {
                backend: Backend::Microlp,
                reason: format!("integer variable {variable} needs more than the 32 bits that it has here"),
            }),
        }
    }

    /// Reaches the current bounds by edits to an optimum. `None` if an edit ends in anything but another
    /// optimum: that says nothing about the bounds which are wanted in the end.
    fn solve_by_edits(&mut self, clock: Clock) -> Option<Warm> {
        let wanted = self.wanted_fixings()?;
        let heeds_the_clock =
            |warm: &Warm| clock.time.is_none() || warm.solution.last_resume_options().time_limit.is_some();
        let Warm { mut solution, variables, fixed } = match self.warm.take().filter(heeds_the_clock) {
            Some(warm) => warm,
            None if !self.has_solved || wanted.iter().all(Option::is_none) => return None,
            None => {
                let (outcome, variables) = self.solve_from_scratch(self.loaded.iter().cloned(), clock, true);
                Warm { solution: optimum(outcome)?, variables, fixed: vec![None; wanted.len()] }
            }
        };
        let mut changed: Vec<usize> = (0..wanted.len()).filter(|&at| wanted[at] != fixed[at]).collect();
        // Releases first, then high values before low ones: a covering model stays feasible throughout.
        let height = |at: usize| wanted[at].unwrap_or(f64::INFINITY);
        changed.sort_by(|&a, &b| height(b).total_cmp(&height(a)));
        for at in changed {
            if clock.is_up() {
                return None;
            }
            solution = optimum(clock.finish(match wanted[at] {
                Some(value) => solution.fix_var(variables[at], value),
                None => solution.unfix_var(variables[at]).map(|(outcome, _)| outcome),
            }))?;
        }
        Some(Warm { solution, variables, fixed: wanted })
    }

    fn point(&self, solution: &Solution) -> crate::Point {
        self.scaled.point(solution.iter().map(|(_, value)| value).collect())
    }
}

fn optimum(outcome: Attempt) -> Option<Solution> {
    outcome.ok().filter(SolveOutcome::is_optimal)?.into_solution().ok()
}

impl Solver for Microlp {
    fn set_bounds(&mut self, variable: VariableId, bounds: RangeInclusive<f64>) -> Result<(), Error> {
        self.scaled.set_bounds(variable, bounds)
    }

    fn solve(&mut self, time: Option<Duration>) -> Result<Outcome, Error> {
        let clock = Clock { started: Instant::now(), time };
        if let Some(warm) = self.solve_by_edits(clock) {
            let point = self.point(&warm.solution);
            self.warm = Some(warm);
            return Ok(Outcome::Optimal(point));
        }
        self.has_solved = true;
        let is_relaxation_unbounded = self.check_wide_integers(clock)?;
        match self.solve_from_scratch(self.bounds(), clock, true) {
            // With rational data, one integer point and an unbounded relaxation leave no best integer point.
            (Ok(SolveOutcome::Solution(_)), _) if is_relaxation_unbounded => Ok(Outcome::Unbounded),
            (Ok(SolveOutcome::Solution(solution)), variables)
                if solution.status() == microlp::SolutionStatus::Optimal =>
            {
                let point = self.point(&solution);
                if self.bounds().eq(self.loaded.iter().cloned()) {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Model;

    #[test]
    fn under_a_time_limit_no_edit_may_run_longer_than_a_slice() {
        let mut model = Model::new(Sense::Minimize);
        let [x, y] = [1.0, 3.0].map(|cost| model.add_variable(cost, 0.0..=1.0));
        model.add_row([(x, 1.0), (y, 1.0)], Relation::AtLeast, 1.0);
        for first in [None, Some(Duration::from_secs(3600))] {
            let mut solver = Microlp::new(Scaled::new(&model).unwrap());
            solver.solve(first).unwrap();
            solver.set_bounds(x, 0.0..=0.0).unwrap();
            let outcome = solver.solve(Some(Duration::from_secs(600))).unwrap();
            assert!(matches!(outcome, Outcome::Optimal(point) if point.objective == 3.0));
            let limit = solver.warm.unwrap().solution.last_resume_options().time_limit;
            assert!(limit.is_some_and(|limit| limit <= SLICE), "{limit:?}");
        }
    }
}
