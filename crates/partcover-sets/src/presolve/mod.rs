//! The presolve: rules that shrink a problem and keep its optimum, run to a fixed point within a work limit.
//!
//! [`Reduction`](crate::certificate::Reduction) has the argument for each rule. The [`Record`] of their steps
//! maps a cover back, and is the first part of the certificate.

mod arena;
mod compact;
mod draft;
mod graph;
mod items;
mod layout;
mod probe;
mod record;
mod sites;
mod state;
#[cfg(test)]
mod tests;

use partcover_graph::Watch;

pub(crate) use self::draft::Draft;
use self::items::EqualItems;
pub(crate) use self::record::{Record, through_fractions};
use self::state::State;
use crate::core::Core;
use crate::effort::{Budget, Effort};
use crate::tuning::{PRESOLVE_EFFORT, PRESOLVE_EFFORT_PER_PAIR};
use crate::{Error, Instance};

/// A problem after the presolve.
pub(crate) struct Presolved {
    pub(crate) core: Core,
    pub(crate) record: Record,
    pub(crate) effort: Effort,
}

/// The presolve of a whole instance.
pub(crate) fn presolve(instance: &Instance<'_>, watch: &Watch) -> Result<Presolved, Error> {
    instance.check_feasible()?;
    let in_full = || Draft::of_instance(instance).presolve(watch);
    Ok(probe::bypass(instance, watch).or_else(in_full).expect("a feasible instance has a core"))
}

/// Does only what a [`Core`] demands: takes the free sites, and drops what no quota needs.
pub(crate) fn tidy(instance: &Instance<'_>, watch: &Watch) -> Result<Presolved, Error> {
    instance.check_feasible()?;
    let in_full = || Draft::of_instance(instance).reduce(Budget::new(0, watch));
    Ok(probe::as_given(instance).or_else(in_full).expect("a feasible instance has a core"))
}

impl Draft {
    /// Applies all rules. `None` if the problem has no cover.
    pub(crate) fn presolve(self, watch: &Watch) -> Option<Presolved> {
        let limit = PRESOLVE_EFFORT + PRESOLVE_EFFORT_PER_PAIR * self.pair_count() as Effort;
        self.reduce(Budget::new(limit, watch))
    }

    fn reduce(self, budget: Budget) -> Option<Presolved> {
        let mut state = State::new(self, budget)?;
        let (mut equal_items, mut batch) = (EqualItems::default(), Vec::new());
        loop {
            state.settle_groups();
            while state.next_sites(&mut batch) {
                batch.iter().for_each(|&site| state.reduce_site(site as usize));
            }
            if !state.budget.is_spent() {
                equal_items.merge(&mut state);
                state.drop_implied_items();
            }
            if state.is_at_rest() {
                return Some(state.compact());
            }
        }
    }
}
