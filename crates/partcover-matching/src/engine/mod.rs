//! The primal-dual blossom algorithm, for every kind of problem that the crate solves.
//!
//! It solves the program stated on [`Certificate`], with the blossoms of Gabow, *Data Structures for Weighted
//! Matching and Extensions to b-matching and f-factors* (arXiv 1611.07541). Gains and prices are doubled, which
//! keeps all of them whole.
//!
//! **State.** The counts always respect the capacities, and the prices always prove them optimal for the
//! degrees that they happen to give. What is left to do is each vertex's *deficit*: its largest degree, less
//! its degree and its spare degree. Alternating paths of zero slack carry deficits away until none remains.
//!
//! **Potentials.** Let `Z(v)` be the total price of the blossoms around `v`. A vertex has a potential for each
//! [`Side`](graph::Side): `y − Z` for adding and `−y − Z` for removing. The slack of a
//! [`Link`] between two outermost blossoms is the sum of its ends' potentials, less its gain if
//! it adds and plus its gain if it removes. A link that is a blossom's *base* takes the negative of the other
//! side's potential at that end. No link that the counts allow has a negative slack.
//!
//! **Searches.** Trees grow from vertices with a deficit while a clock runs, and each potential in a tree
//! moves at a rate of ±1. A lone vertex entered by adding is left by removing, and the reverse. A blossom
//! entered through its base is *outer*: it can be left by any link, and its price rises. One entered otherwise
//! is *inner*: it is left through its base, and its price falls. Whatever reaches zero is an [`Event`].
//!
//! **Stages.** The first stage solves the linear relaxation. It never prices a blossom, so a path carries as
//! many units as its edges allow, and the size of the bounds does not matter. It leaves one unit on each of
//! some disjoint odd cycles, and the second stage carries those away.

mod augment;
mod blossom;
mod degree;
mod extract;
mod forest;
mod graph;
mod int;
mod memory;
mod motion;
mod nesting;
mod plan;
mod queue;
mod scan;
mod search;
mod setup;
mod shelf;
mod table;

use degree::Degree;
use forest::Forest;
use graph::{Arc, Link, Node};
use int::Int;
use nesting::{Nesting, Span};
use queue::Queue;
use shelf::Shelf;
use table::{BlossomId, Table, Vertex};

use crate::problem::Model;
use crate::{Certificate, Chosen, Error, Options, Work};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The linear relaxation. The outcome's counts are doubled.
    Fractional,
    Integral,
}

pub(crate) struct Outcome {
    /// After a cancellation these may break degree bounds.
    pub edges: Vec<Chosen>,
    pub certificate: Certificate,
    pub cancelled: bool,
    pub work: Work,
}

/// Solves on the narrowest integers that hold the gains, and starts again on wider ones if the prices
/// outgrow them.
pub(crate) fn run(model: &Model<'_>, options: &Options<'_>, goal: Goal) -> Result<Outcome, Error> {
    run_on::<i32>(model, options, goal)
        .or_else(|| run_on::<i64>(model, options, goal))
        .or_else(|| run_on::<i128>(model, options, goal))
        .unwrap_or(Err(Error::TooLarge { what: "a vertex's price", limit: i128::LIMIT as u128 / 2 }))
}

fn run_on<W: Int>(model: &Model<'_>, options: &Options<'_>, goal: Goal) -> Option<Result<Outcome, Error>> {
    let mut engine = Engine::<W>::new(model, options)?;
    match engine.solve(goal) {
        Ok(()) => Some(Ok(engine.outcome(goal))),
        Err(Halt::Cancelled) => Some(Ok(engine.unfinished_outcome())),
        Err(Halt::Stuck) => Some(Err(Error::Infeasible { vertices: engine.starved_vertices() })),
        Err(Halt::Overflow) => None,
    }
}

/// Why the engine gave up.
enum Halt {
    Cancelled,
    /// The trees can grow for ever, so the dual is unbounded.
    Stuck,
    Overflow,
}

/// Something that was due at its time when it was queued. It is checked again when its time comes.
#[derive(Clone, Copy)]
enum Event<W> {
    /// A link's slack reaches zero.
    Tight(Link<W>),
    /// An inner blossom's price reaches zero.
    Expand(BlossomId),
    /// A root has waited one tick for its potential to have the parity of the others.
    Plant(Vertex),
}

struct Engine<'a, W> {
    model: Model<'a>,
    /// The vertices, and after them the ground.
    nodes: Table<Vertex, Node<W>>,
    /// The far end of every spare degree. Its potentials are 0 and it is never in a tree.
    ground: Vertex,
    arcs: Vec<Arc<W>>,
    /// The counts of the edges that have no unit end.
    counts: Vec<i64>,
    degrees: Table<Vertex, Degree>,
    nesting: Nesting<W>,
    forest: Forest<W>,
    shelf: Shelf<W>,
    queue: Queue<W, Event<W>>,
    /// The vertices whose rates have fallen, on which sides, and that still await their scan.
    fallen: Vec<(Span, [bool; 2])>,
    stage: Goal,
    /// Whether one tree grows alone. Its search then ends at its first augmentation.
    alone: bool,
    /// A lone tree's earliest known way to end. Nothing from its time, the `horizon`, on is worth queueing.
    exit: Option<Link<W>>,
    horizon: W,
    /// The count of scanned arcs past which a lone tree is abandoned. `None` once it has been.
    give_up_at: Option<u64>,
    overflowed: bool,
    cancel: Option<&'a (dyn Fn() -> bool + Sync)>,
    next_poll: u64,
    work: Work,
}
