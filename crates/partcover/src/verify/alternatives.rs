//! Checks the other answers that an answer lists beside itself.

use std::collections::HashSet;

use partcover_graph::Decimal;

use super::budget;
use super::choice::{self, Lists};
use super::cover::Cover;
use crate::claim::{Stated, StatedAlternative};
use crate::{Budget, Error};

/// Each must be feasible, have the objective and cost that it states, be within the bound, and be unlike the others.
pub(super) fn check(cover: &Cover, budget: Option<&Budget>, stated: &Stated) -> Result<(), Error> {
    let mut seen = HashSet::new();
    let bound = stated.bound.as_ref().map(|bound| &*bound.0);
    for (alternative, number) in stated.alternatives.iter().zip(1..) {
        let checked = check_one(cover, budget, bound, alternative).and_then(|chosen| {
            require!(seen.insert(chosen), "it is the same as an earlier one");
            Ok(())
        });
        checked.map_err(|error| match error {
            Error::Fault { reason } => Error::fault(format!("alternative {number}: {reason}")),
            other => other,
        })?;
    }
    Ok(())
}

/// Returns what it chooses.
fn check_one(
    cover: &Cover,
    budget: Option<&Budget>,
    bound: Option<&Decimal>,
    stated: &StatedAlternative,
) -> Result<Vec<usize>, Error> {
    let StatedAlternative { vertices, sites, edges, objective, cost } = stated;
    let lists = Lists { vertices: vertices.as_deref(), sites: sites.as_deref(), edges: edges.as_deref() };
    let is_chosen = choice::marks(lists, cover.network, cover.chosen)?;
    cover.check(&is_chosen, &[], false)?;
    let (real, claimed) = (budget::objective_of(cover, budget, &is_chosen, cost.as_ref())?, &*objective.0);
    require!(real == *claimed, "its objective is really {real}, not {claimed}");
    if let Some(bound) = bound {
        let is_within = if budget.is_some() { real <= *bound } else { real >= *bound };
        require!(is_within, "its objective {real} passes the bound {bound}");
    }
    Ok((0..is_chosen.len()).filter(|&index| is_chosen[index]).collect())
}
