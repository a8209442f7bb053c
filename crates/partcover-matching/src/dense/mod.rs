//! Price and repair: a dense graph is solved on a *core* of a few edges at each vertex.
//!
//! The engine solves the core, and one pass holds all other edges against its duals. If none has a negative
//! slack, the certificate is one for the whole graph. Otherwise the worst join the core, and the engine goes on
//! from the prices it had. A core without a feasible matching gains the edges that would free its trees.
//!
//! The first core has the best edges of each vertex, which suits weights with no pattern. If its prices turn out
//! far off, an [`auction`] finds better ones, and the core is chosen again by slack.

mod auction;
mod core;
mod shape;
mod shortlist;
mod sides;
mod slacks;

pub(crate) use shape::Shape;
pub(crate) use sides::Sides;

use self::core::Core;
use self::shortlist::Tally;
use crate::engine::{Halt, Outcome, Task};
use crate::gains::Gains;
use crate::int::Int;
use crate::tuning;
use crate::weight::Weight;

pub(crate) fn solve<T: Weight, W: Int>(
    gains: &Gains<'_, T, W>,
    shape: &Shape,
    task: Task<'_>,
) -> Result<Outcome<W>, Halt> {
    let bounds = &gains.model.bounds;
    let mut core = Core::empty(gains, shape);
    if shape.has_core {
        core.choose_by_gain();
    } else {
        core.hold_auction(task.options);
    }
    let mut may_auction = true;
    for repairs in 0..tuning::MAX_REPAIRS {
        if !shape.has_core || tuning::CORE_SAVING * core.edges.len() as u64 > bounds.edge_count as u64 {
            break;
        }
        // Until the auction, searches that take longer than it would are broken off.
        let allowance =
            if may_auction { tuning::AUCTION_PATIENCE * bounds.edge_count as u64 } else { u64::MAX };
        let solved = core.solve(&core.edges, Task { allowance, ..task });
        let mut lists = core.shortlists(repairs / 2);
        core.work.add(solved.as_ref().map(|outcome| outcome.work).unwrap_or_default());
        let tally = match &solved {
            Ok(outcome) if !outcome.cancelled => core.price(&outcome.duals, &mut lists),
            Err(Halt::Stuck(impasse)) => core.offer(&mut lists, |edge| impasse.is_eased_by(edge.u, edge.v)),
            Ok(_) | Err(Halt::Cancelled | Halt::Overflow) => Tally::default(),
        };
        core.work.edges_priced += tally.priced;
        let is_slow =
            solved.as_ref().is_ok_and(|outcome| outcome.cancelled && outcome.work.arcs_scanned >= allowance);
        if tally.wanted == 0 && !is_slow {
            return solved.map(|outcome| Outcome { work: core.work, ..outcome });
        }
        if is_slow || may_auction && tally.underpaid > tuning::AUCTION_VIOLATIONS * bounds.vertex_count as u64
        {
            may_auction = false;
            core.hold_auction(task.options);
            core.choose_by_slack();
        } else {
            solved.into_iter().for_each(|outcome| core.go_on_from(outcome));
            core.admit(lists.edges());
        }
    }
    let outcome = core.solve(gains, task)?;
    core.work.add(outcome.work);
    Ok(Outcome { work: core.work, ..outcome })
}
