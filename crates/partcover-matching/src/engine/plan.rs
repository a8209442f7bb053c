//! The order of the searches.
//!
//! Most deficits are settled close to where they are, and a lone tree does that fastest. Those that would take
//! it far are left for a search from all of them at once.
//!
//! A *hub* has so many arcs that no search can afford to pass through it. So its price is held and paths end
//! at it, as if its degree were free. Then the hubs are the roots, and each one's price sweeps to where its
//! degree is right, in one tree that outlives its augmentations. A hub that is done absorbs again and may be
//! put off balance, so the sweep is repeated for as long as it helps.

use std::cmp::Reverse;

use super::audit::audit;
use super::halt::Halt;
use super::node::flag;
use super::search::{Goal, Search};
use super::table::Vertex;
use crate::int::Int;
use crate::tuning;

pub(super) fn solve<W: Int>(search: &mut Search<'_, W>, goal: Goal) -> Result<(), Halt> {
    let threshold = tuning::HUB_ARCS.max(tuning::HUB_FACTOR * average_arcs(search));
    let is_hub =
        |&v: &Vertex| !search.graph.nodes[v].has(flag::UNIT) && search.graph.arc_range(v).len() >= threshold;
    let hubs: Vec<Vertex> = search.graph.vertices().filter(is_hub).collect();
    settle_others(search, &hubs)?;
    // The second stage may move one unit at a time, so it must be left no more than the graph's size.
    if goal == Goal::Fractional || total_deficit(search, &hubs) > search.graph.arcs.len() as u128 {
        settle_hubs(search, &hubs)?;
    }
    if goal == Goal::Integral {
        search.stage = Goal::Integral;
        settle_others(search, &hubs)?;
        settle_hubs(search, &hubs)?;
    }
    if search.graph.overflowed { Err(Halt::Overflow) } else { Ok(()) }
}

fn average_arcs<W: Int>(search: &Search<'_, W>) -> usize {
    search.graph.arcs.len() / search.graph.nodes.items.len()
}

fn total_deficit<W: Int>(search: &Search<'_, W>, vertices: &[Vertex]) -> u128 {
    vertices.iter().map(|&v| u128::from(search.graph.degrees[v].deficit.unsigned_abs())).sum()
}

/// Settles every deficit but those of the hubs.
fn settle_others<W: Int>(search: &mut Search<'_, W>, hubs: &[Vertex]) -> Result<(), Halt> {
    hubs.iter().for_each(|&hub| search.graph.nodes[hub].set(flag::ABSORBS, true));
    let is_due = |search: &Search<'_, W>, v| search.is_root(v) && !search.graph.nodes[v].has(flag::ABSORBS);
    let allowance = tuning::ALLOWED_ARCS + tuning::ALLOWED_VERTICES * average_arcs(search) as u64;
    let mut roots = Vec::new();
    for v in search.graph.vertices() {
        if is_due(search, v) {
            let give_up_at = search.work().arcs_scanned + allowance + search.graph.arc_range(v).len() as u64;
            while is_due(search, v) && search.alone(v, give_up_at)? {}
            roots.extend(is_due(search, v).then_some(v));
        }
    }
    // What several trees reach at once goes to the first. Let that be the one whose price lasts longest,
    // or it would be handed on, and rescanned, each time that one runs out.
    roots.sort_by_cached_key(|&v| Reverse(search.graph.motion(v).potential[0]));
    settle_together(search, roots, is_due)
}

fn settle_together<W: Int>(
    search: &mut Search<'_, W>,
    mut roots: Vec<Vertex>,
    is_due: impl Fn(&Search<'_, W>, Vertex) -> bool,
) -> Result<(), Halt> {
    loop {
        roots.retain(|&v| is_due(search, v));
        if roots.is_empty() {
            debug_assert!(search.graph.overflowed || audit(&search.graph, &search.nesting));
            return Ok(());
        }
        search.together(&roots)?;
    }
}

fn settle_hubs<W: Int>(search: &mut Search<'_, W>, hubs: &[Vertex]) -> Result<(), Halt> {
    let mut deficit = total_deficit(search, hubs);
    while deficit > 0 {
        let roots: Vec<Vertex> = hubs.iter().copied().filter(|&hub| search.is_root(hub)).collect();
        search.together(&roots)?;
        let before = std::mem::replace(&mut deficit, total_deficit(search, hubs));
        if 16 * deficit > 15 * before {
            break;
        }
    }
    hubs.iter().for_each(|&hub| search.graph.nodes[hub].set(flag::ABSORBS, false));
    settle_together(search, hubs.to_vec(), |search, v| search.is_root(v))
}
