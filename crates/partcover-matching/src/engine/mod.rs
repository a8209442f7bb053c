//! The primal-dual blossom algorithm, for every kind of problem that the crate solves.
//!
//! It solves the program stated on [`Certificate`](crate::Certificate), with the blossoms of Gabow, *Data
//! Structures for Weighted Matching and Extensions to b-matching and f-factors* (arXiv 1611.07541). Gains and
//! prices are doubled, which keeps all of them whole. A matching is *plain* if every largest degree is 1.
//!
//! **State.** The counts always respect the capacities, and the prices always prove them optimal for the
//! degrees that they happen to give. What is left to do is each vertex's *deficit*: its largest degree, less
//! its degree and its spare degree. Alternating paths of zero slack carry deficits away until none remains.
//!
//! **Potentials.** Let `Z(v)` be the total price of the blossoms around `v`. A vertex has a potential for each
//! [`Side`](link::Side): `y − Z` for adding and `−y − Z` for removing. The slack of a
//! [`Link`](link::Link) between two outermost blossoms is the sum of its ends' potentials, less its gain if
//! it adds and plus its gain if it removes. A link that is a blossom's *base* takes the negative of the other
//! side's potential at that end. No link that the counts allow has a negative slack.
//!
//! **Searches.** Trees grow from vertices with a deficit while a clock runs, and each potential in a tree
//! moves at a rate of ±1. A lone vertex entered by adding is left by removing, and the reverse. A blossom
//! entered through its base is *outer*: it can be left by any link, and its price rises. One entered otherwise
//! is *inner*: it is left through its base, and its price falls. Whatever reaches zero is an
//! [`Event`](agenda::Event).
//!
//! **Stages.** The first stage solves the linear relaxation. It never prices a blossom, so a path carries as
//! many units as its edges allow, and the size of the bounds does not matter. It leaves one unit on each of
//! some disjoint odd cycles, and the second stage carries those away. Where it would not pay, the
//! [`plan`] leaves the first stage out.
//!
//! **Parts.** Each owns its state, and uses only those above it.
//!
//! | Part | Owns |
//! |---|---|
//! | [`graph`] | the arcs, counts, deficits and potentials |
//! | [`nesting`] | the blossoms |
//! | [`forest`] | the shape of the trees |
//! | [`agenda`] | the clock and the events, with [`findmin`] for deep nests |
//! | [`search`] | those four, and acts on each event |
//! | [`plan`] | the order of the searches; has debug builds [`audit`] the state after each phase |
//!
//! **Before the searches.** A graph with geometry is renumbered for [`locality`], and a plain matching on it is first
//! settled in [`regions`], side by side. On any other graph, a plain matching [`start`]s from an [`estimate`].

mod adjacency;
mod agenda;
mod audit;
mod blossom;
mod cycles;
mod due;
mod estimate;
mod extract;
mod findmin;
mod forest;
mod graph;
mod halt;
mod link;
mod locality;
mod nesting;
mod node;
mod plan;
mod queue;
mod regions;
mod search;
mod start;
mod table;

pub(crate) use adjacency::Adjacency;
use estimate::Pairing;
use graph::Store;
pub(crate) use halt::Halt;
use locality::Numbering;
use nesting::Nesting;
use plan::Layout;
use search::Search;
pub(crate) use search::{Goal, Task};
pub(crate) use start::Start;

use crate::bounds::Bounds;
use crate::certificate::Duals;
use crate::int::Int;
use crate::{Chosen, Work, parallel};

pub(crate) struct Outcome<W> {
    /// The counts are doubled for the relaxation. After a cancellation they may break degree bounds.
    pub edges: Vec<Chosen>,
    pub duals: Duals<W>,
    pub cancelled: bool,
    pub work: Work,
}

/// The gains may be up to half of [`Int::LIMIT`].
pub(crate) fn solve<W: Int>(
    bounds: &Bounds<'_>,
    mut adjacency: Adjacency<W>,
    start: &Start<W>,
    task: Task<'_>,
) -> Result<Outcome<W>, Halt> {
    let Some(numbering) = Numbering::improve(&mut adjacency) else {
        return solve_as_numbered(bounds, adjacency, start, task, Layout::Scattered);
    };
    cov_mark::hit!(renumbered);
    let degrees = numbering.degrees(bounds);
    match solve_as_numbered(
        &bounds.with_degrees(&degrees),
        adjacency,
        &numbering.start(start),
        task,
        Layout::Balls,
    ) {
        Ok(mut outcome) => {
            numbering.restore(&mut outcome.duals);
            Ok(outcome)
        }
        Err(Halt::Stuck(impasse)) => Err(Halt::Stuck(impasse.reordered(&numbering.new))),
        Err(halt) => Err(halt),
    }
}

fn solve_as_numbered<W: Int>(
    bounds: &Bounds<'_>,
    adjacency: Adjacency<W>,
    start: &Start<W>,
    task: Task<'_>,
    layout: Layout,
) -> Result<Outcome<W>, Halt> {
    let mut work = Work::default();
    // With geometry, the relaxation is so far from the answer that its estimate saves no more than it costs.
    let is_cold = layout == Layout::Scattered && start.is_empty();
    let pairing =
        if is_cold { estimate::pairing(bounds, &adjacency, task.options, &mut work) } else { Pairing::new() };
    let prices_x2 = start::prices_x2(bounds, &adjacency, start.hints_x2(bounds.vertex_count, &pairing));
    let mut store = Store::new(bounds, adjacency, prices_x2);
    let mut graph = store.graph(*bounds);
    graph.start_from(start, pairing);

    let node_count = graph.nodes.items.len();
    let has_regions = layout == Layout::Balls && bounds.is_plain() && task.goal == Goal::Integral;
    let ((nesting, result), layout) = if has_regions {
        (regions::settle(&mut graph, task, &mut work), Layout::Seams)
    } else {
        ((Nesting::new(node_count, node_count), Ok(())), layout)
    };
    let mut search = Search::new(graph, nesting, task);
    let cancelled = match result.and_then(|()| plan::run(&mut search, layout, task.goal)) {
        Ok(()) => false,
        Err(Halt::Cancelled) => true,
        Err(halt) => return Err(halt),
    };
    let (graph, nesting, own_work) = &search.finish();
    work.add(*own_work);

    let chosen_edges = || extract::chosen_edges(graph);
    let (edges, duals) = match task.goal {
        // Blossoms prove nothing about a matching that has yet to be mended, but the prices alone do.
        _ if cancelled => (chosen_edges(), extract::prices(graph)),
        Goal::Fractional => (extract::doubled_edges(graph, nesting), extract::prices(graph)),
        Goal::Integral => parallel::both(node_count, chosen_edges, || extract::duals(graph, nesting)),
    };
    Ok(Outcome { edges, duals, cancelled, work })
}
