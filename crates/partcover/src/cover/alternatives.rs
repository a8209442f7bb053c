//! Adds alternatives to an answer, each checked and valued in exact decimals.

use std::time::Instant;

use partcover_graph::{Decimal, MAX_TOTAL, Rounding, SiteId};
use partcover_sets as sets;

use super::timing::rest_of;
use super::{Budgeted, Covering, Scaling, engine};
use crate::{Alternative, Answer, Error, Status, Task, Variety};

/// What is asked for. The time limit of `task` counts from `started`.
pub(crate) struct Request<'a> {
    pub(crate) task: &'a Task,
    pub(crate) variety: &'a Variety,
    pub(crate) started: Instant,
}

impl Request<'_> {
    /// Refuses a task that has no alternatives, before any time is spent on it.
    pub(crate) fn check(&self) -> Result<(), Error> {
        Variety::new(self.variety.count, self.variety.within)?;
        self.options().map(drop)
    }

    pub(crate) fn of_cheapest(&self, covering: &Covering, answer: Answer) -> Result<Answer, Error> {
        let most = |best: &Decimal| best + &(best * &self.within());
        let mut scaling = Scaling::finest(covering);
        if covering.costs.is_rounded_by(scaling.cost) {
            scaling = scaling.refined(covering, &most(&answer.objective)).unwrap_or(scaling);
        }
        let limit = most(&answer.objective).units(scaling.cost, Rounding::Down).min(MAX_TOTAL.into()) as u64;
        let options = self.options()?;
        let found = covering.on_engine(&scaling.apply_safely(covering)?, |instance| {
            sets::alternatives(instance, &sites(&answer), limit, self.variety.count - 1, &options)
        });
        let cost = |chosen: &[u32]| {
            covering.is_met_by(&covering.coverage_of(chosen)).then(|| covering.cost_of(chosen))
        };
        let mut all = valued(&answer, found, cost)?;
        all.sort_by(|a, b| a.0.cmp(&b.0));
        let most = most(&all[0].0);
        all.retain(|(cost, _)| *cost <= most);
        Ok(self.restated(covering, answer, all))
    }

    pub(crate) fn under_budget(&self, budgeted: &Budgeted, answer: Answer) -> Result<Answer, Error> {
        let least = |best: &Decimal| best - &(best * &self.within());
        let level = least(&answer.objective).units(budgeted.unit(), Rounding::Up) as u64;
        let (covering, options) = (&budgeted.covering, self.options()?);
        let found = covering.on_engine(&budgeted.safe_integers()?, |instance| {
            let (goal, count) = ((budgeted.objective(), level), self.variety.count - 1);
            sets::budget::alternatives(instance, budgeted.limit(), goal, &sites(&answer), count, &options)
        });
        let mut all = valued(&answer, found, |chosen| budgeted.value(chosen))?;
        all.sort_by(|a, b| b.0.cmp(&a.0));
        let least = least(&all[0].0);
        all.retain(|(objective, _)| *objective >= least);
        Ok(self.restated(covering, answer, all))
    }

    fn options(&self) -> Result<sets::Options, Error> {
        engine::options(rest_of(self.task, 1.0, self.started))
    }

    /// As it was most likely written.
    fn within(&self) -> Decimal {
        format!("{:.12}", self.variety.within).parse().expect("a share is a finite number")
    }

    /// The answer with all these as its alternatives. The first takes its place: it can be a better one.
    fn restated(&self, covering: &Covering, mut answer: Answer, all: Vec<(Decimal, Vec<u32>)>) -> Answer {
        for (group, covered) in answer.groups.iter_mut().zip(covering.coverage_of(&all[0].1)) {
            group.covered = covered;
        }
        let alternative = |(objective, chosen): (Decimal, Vec<u32>)| {
            let (vertices, edges) = covering.chosen.lists(&chosen);
            Alternative { objective, cost: covering.cost_of(&chosen), vertices, edges }
        };
        answer.alternatives = all.into_iter().map(alternative).collect();
        let Alternative { objective, cost, vertices, edges } = answer.alternatives[0].clone();
        answer.spending.iter_mut().for_each(|spending| spending.cost = cost.clone());
        let status = Status::of_feasible(&objective, &answer.bound);
        let (stop, solve_time) = (status.settle(answer.stop), self.started.elapsed());
        Answer { objective, vertices, edges, status, stop, solve_time, ..answer }
    }
}

fn sites(answer: &Answer) -> Vec<SiteId> {
    answer.chosen().into_iter().map(SiteId::new).collect()
}

/// The answer's choice, and then those that were found and have a value, each with that.
fn valued(
    answer: &Answer,
    found: Result<Vec<Vec<SiteId>>, sets::Error>,
    value: impl Fn(&[u32]) -> Option<Decimal>,
) -> Result<Vec<(Decimal, Vec<u32>)>, Error> {
    let others = found.map_err(Error::SetCover)?.into_iter().filter_map(|sites| {
        let chosen: Vec<u32> = sites.into_iter().map(SiteId::get).collect();
        Some((value(&chosen)?, chosen))
    });
    Ok([(answer.objective.clone(), answer.chosen())].into_iter().chain(others).collect())
}
