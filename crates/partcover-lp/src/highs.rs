//! The adapter for HiGHS.

use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use highs::{Col, HighsModelStatus, HighsSolutionStatus, RowProblem, SolvedModel};

use crate::scaled::Scaled;
use crate::{Backend, Duals, Error, Outcome, Relation, Sense, Solver, VariableId};

pub(crate) struct Highs {
    scaled: Scaled,
    /// Holds the last basis. Absent before the first solve and after a failed one.
    native: Option<(highs::Model, Vec<Col>)>,
    row_duals: Option<Vec<f64>>,
}

impl Highs {
    pub(crate) fn new(scaled: Scaled) -> Self {
        Self { scaled, native: None, row_duals: None }
    }

    fn load(&self, cost_factor: f64) -> Result<(highs::Model, Vec<Col>), Error> {
        let model = &self.scaled.model;
        let mut problem = RowProblem::default();
        let columns: Vec<Col> = (model.variables.iter())
            .map(|v| problem.add_column_with_integrality(v.cost * cost_factor, v.bounds.clone(), v.integer))
            .collect();
        for row in &model.rows {
            let terms = row.terms.iter().map(|&(variable, factor)| (columns[variable], factor));
            problem.add_row(activity_range(row.relation, row.right), terms);
        }
        let sense = match model.sense {
            Sense::Minimize => highs::Sense::Minimise,
            Sense::Maximize => highs::Sense::Maximise,
        };
        let mut native = problem.try_optimise(sense).map_err(|_| failure("it refused the model"))?;
        // Callers run one solver on each of their own threads.
        native.set_option("threads", 1);
        native.set_option("mip_rel_gap", 0.0);
        native.set_option("mip_abs_gap", 0.0);
        if !model.variables.iter().any(|variable| variable.integer) {
            native.set_option("solver", "simplex");
        }
        Ok((native, columns))
    }

    /// Tells an unbounded model from an infeasible one, by solving it with no objective.
    fn unbounded_or_infeasible(&self, time: Option<Duration>) -> Result<Outcome, Error> {
        match run(self.load(0.0)?.0, time)?.status() {
            HighsModelStatus::Optimal => Ok(Outcome::Unbounded),
            HighsModelStatus::Infeasible | HighsModelStatus::UnboundedOrInfeasible => Ok(Outcome::Infeasible),
            HighsModelStatus::ReachedTimeLimit => Ok(Outcome::TimeLimit(None)),
            other => Err(failure(format!("its status is {other:?}"))),
        }
    }
}

impl Solver for Highs {
    fn set_bounds(&mut self, variable: VariableId, bounds: RangeInclusive<f64>) -> Result<(), Error> {
        self.scaled.set_bounds(variable, bounds.clone())?;
        if let Some((native, columns)) = &mut self.native {
            native.change_column_bounds(columns[variable.index()], bounds);
        }
        Ok(())
    }

    fn solve(&mut self, time: Option<Duration>) -> Result<Outcome, Error> {
        let started = Instant::now();
        let left = || time.map(|time| time.saturating_sub(started.elapsed()));
        self.row_duals = None;
        let (native, columns) = self.native.take().map_or_else(|| self.load(1.0), Ok)?;
        let solved = run(native, left())?;
        let point = || self.scaled.point(solved.get_solution().columns().to_vec());
        let rows = &self.scaled.model.rows;
        let outcome = match solved.status() {
            HighsModelStatus::Optimal => {
                self.row_duals = Some(self.scaled.duals(solved.get_solution().dual_rows()));
                Outcome::Optimal(point())
            }
            // With no variables HiGHS does not look at the rows.
            HighsModelStatus::ModelEmpty => {
                if rows.iter().all(|row| activity_range(row.relation, row.right).contains(&0.0)) {
                    self.row_duals = Some(vec![0.0; rows.len()]);
                    Outcome::Optimal(self.scaled.point(Vec::new()))
                } else {
                    Outcome::Infeasible
                }
            }
            HighsModelStatus::Infeasible => Outcome::Infeasible,
            HighsModelStatus::Unbounded => Outcome::Unbounded,
            HighsModelStatus::UnboundedOrInfeasible => self.unbounded_or_infeasible(left())?,
            HighsModelStatus::ReachedTimeLimit => Outcome::TimeLimit(
                (solved.primal_solution_status() == HighsSolutionStatus::Feasible).then(point),
            ),
            other => return Err(failure(format!("its status is {other:?}"))),
        };
        self.native = Some((solved.into(), columns));
        Ok(outcome)
    }

    fn duals(&self) -> Option<&dyn Duals> {
        Some(self)
    }
}

impl Duals for Highs {
    fn row_duals(&self) -> Option<&[f64]> {
        self.row_duals.as_deref()
    }
}

fn run(mut native: highs::Model, time: Option<Duration>) -> Result<SolvedModel, Error> {
    // HiGHS compares its limit with the time of all its solves together, which only its C API tells.
    #[expect(unsafe_code)]
    // SAFETY: the pointer is to a live HiGHS instance, and the call only reads its clock.
    let spent = unsafe { highs_sys::Highs_getRunTime(native.as_ptr()) };
    native.set_option("time_limit", time.map_or(f64::INFINITY, |time| spent + time.as_secs_f64()));
    native.try_solve().map_err(|_| failure("its run ended in an error"))
}

fn activity_range(relation: Relation, right: f64) -> RangeInclusive<f64> {
    match relation {
        Relation::AtMost => f64::NEG_INFINITY..=right,
        Relation::Equal => right..=right,
        Relation::AtLeast => right..=f64::INFINITY,
    }
}

fn failure(reason: impl Into<String>) -> Error {
    Error::Failed { backend: Backend::Highs, reason: reason.into() }
}
