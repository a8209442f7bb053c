//! Price and repair: a dense graph is solved on a *core* of a few edges at each vertex.
//!
//! The engine solves the core, and one pass holds all other edges against its duals. If none has a negative
//! slack, the certificate is one for the whole graph. Otherwise the worst join the core, and the engine goes on
//! from the prices it had. A core without a feasible matching gains the edges that would free its trees.
//!
//! The first core has the best edges of each vertex, which suits weights with no pattern. If its prices turn out
//! far off, an [`auction`] finds better ones, and the core is chosen again by slack.

mod auction;
mod shape;
mod shortlist;
mod slacks;

pub(crate) use shape::Shape;
use shortlist::Shortlists;
use slacks::Slacks;

use crate::certificate::Duals;
use crate::engine::{self, Adjacency, Goal, Halt, Outcome, Start};
use crate::gains::{EdgeList, Gains};
use crate::int::Int;
use crate::weight::Weight;
use crate::{Chosen, Edge, Options, Work, tuning};

pub(crate) fn solve<T: Weight, W: Int>(
    gains: &Gains<'_, T, W>,
    shape: &Shape,
    options: &Options<'_>,
    goal: Goal,
) -> Result<Outcome<W>, Halt> {
    let bounds = &gains.model.bounds;
    let mut core = Core::first(gains, shape);
    let mut may_auction = bounds.vertices().all(|v| bounds.max_degree(v) <= 1);
    for repairs in 0..tuning::MAX_REPAIRS {
        if tuning::CORE_SAVING * core.edges.len() as u64 > bounds.edge_count as u64 {
            break;
        }
        let solved = core.solve(&core.edges, options, goal);
        let mut lists = core.shortlists(repairs / 2);
        let violations = match &solved {
            Ok(outcome) => {
                core.work.add(outcome.work);
                if outcome.cancelled { Violations::default() } else { core.price(&outcome.duals, &mut lists) }
            }
            Err(Halt::Stuck(impasse)) => core.offer(&mut lists, |edge| impasse.is_eased_by(edge.u, edge.v)),
            Err(Halt::Cancelled | Halt::Overflow) => Violations::default(),
        };
        if violations.all == 0 {
            return solved.map(|outcome| Outcome { work: core.work, ..outcome });
        }
        if may_auction && violations.of_prices > tuning::AUCTION_VIOLATIONS * bounds.vertex_count as u64 {
            may_auction = false;
            core.choose_by_auction(options);
            continue;
        }
        if let Ok(Outcome { edges, duals, .. }) = solved {
            (core.prices_x2, core.chosen) = (duals.prices_x2, edges);
        }
        core.admit(lists.into_edges());
    }
    let outcome = core.solve(gains, options, goal)?;
    core.work.add(outcome.work);
    Ok(Outcome { work: core.work, ..outcome })
}

struct Core<'a, T, W> {
    gains: &'a Gains<'a, T, W>,
    shape: &'a Shape,
    edges: Vec<(u32, Edge<W>)>,
    /// One bit for each edge of the graph.
    members: Vec<u64>,
    /// Where the next solve starts. Empty while no prices are known.
    prices_x2: Vec<W>,
    chosen: Vec<Chosen>,
    work: Work,
}

/// Counts of edges outside the core that are wanted in it.
#[derive(Default)]
struct Violations {
    all: u64,
    /// Those that the prices of the vertices would underpay even without blossoms.
    of_prices: u64,
}

impl<'a, T: Weight, W: Int> Core<'a, T, W> {
    fn first(gains: &'a Gains<'a, T, W>, shape: &'a Shape) -> Self {
        let members = vec![0; gains.model.bounds.edge_count.div_ceil(64)];
        let mut core = Self {
            gains,
            shape,
            edges: Vec::new(),
            members,
            prices_x2: Vec::new(),
            chosen: Vec::new(),
            work: Work::default(),
        };
        let (mut lists, best_x2) = (core.shortlists(0), gains.best_x2());
        gains.for_each(|id, edge| lists.offer(id, edge.u, edge.v, (best_x2 - edge.weight).to_f64()));
        core.work.edges_priced += gains.model.bounds.edge_count as u64;
        // The larger side of an assignment keeps many vertices unmatched, so it starts at their price.
        if shape.is_row.is_some() && gains.model.bounds.max_degrees.is_none() {
            let is_row = shape.is_row.iter().flatten();
            core.prices_x2 = is_row.map(|&is_row| if is_row { -gains.largest_x2 } else { W::ZERO }).collect();
        }
        core.admit(lists.into_edges());
        core
    }

    /// Lists with room for `2^doublings` times the quotas, but never for more than all edges.
    fn shortlists(&self, doublings: u32) -> Shortlists {
        let total: usize = self.shape.quotas.iter().map(|&quota| quota as usize).sum();
        let doublings = doublings.min((self.gains.model.bounds.edge_count / total).ilog2() - 1);
        Shortlists::new(self.shape.quotas.iter().map(|&quota| quota << doublings))
    }

    fn contains(&self, id: u32) -> bool {
        self.members[id as usize / 64] >> (id % 64) & 1 != 0
    }

    /// Adds edges. A row that takes one edge at most raises its price to pay for them, and spares its column's.
    fn admit(&mut self, ids: Vec<u32>) {
        for id in ids {
            if let Some(edge) = self.gains.useful(id).filter(|_| !self.contains(id)) {
                self.members[id as usize / 64] |= 1 << (id % 64);
                self.edges.push((id, edge));
                if let Some(is_row) = self.shape.is_row.as_ref().filter(|_| !self.prices_x2.is_empty()) {
                    let (row, column) =
                        if is_row[edge.u as usize] { (edge.u, edge.v) } else { (edge.v, edge.u) };
                    if self.gains.model.bounds.max_degree(row) == 1 {
                        let asked = edge.weight - self.prices_x2[column as usize];
                        self.prices_x2[row as usize] = self.prices_x2[row as usize].max(asked);
                    }
                }
            }
        }
    }

    fn solve(&self, edges: &impl EdgeList<W>, options: &Options<'_>, goal: Goal) -> Result<Outcome<W>, Halt> {
        let bounds = &self.gains.model.bounds;
        let prices_x2 = (0..).zip(self.prices_x2.iter().copied()).collect();
        let start = Start { prices_x2, edges: self.gains.look_up(&self.chosen) };
        engine::solve(bounds, Adjacency::new(bounds.vertex_count, edges), &start, options, goal)
    }

    /// Lists the edges outside the core that have a negative slack.
    fn price(&mut self, duals: &Duals<W>, lists: &mut Shortlists) -> Violations {
        let (slacks, mut violations) = (Slacks::new(duals), Violations::default());
        self.gains.for_each_where(
            |edge| slacks.violation(edge),
            |id, edge, slack| {
                if !self.contains(id) {
                    let paid = duals.prices_x2[edge.u as usize] + duals.prices_x2[edge.v as usize];
                    violations.all += 1;
                    violations.of_prices += u64::from(paid < edge.weight);
                    lists.offer(id, edge.u, edge.v, slack.to_f64());
                }
            },
        );
        self.work.edges_priced += self.gains.model.bounds.edge_count as u64;
        violations
    }

    /// Lists the wanted edges outside the core, by their slack under the starting prices.
    fn offer(&mut self, lists: &mut Shortlists, mut is_wanted: impl FnMut(Edge<W>) -> bool) -> Violations {
        let (mut count, unpriced) = (0, self.gains.best_x2().halved());
        let price = |v: u32| self.prices_x2.get(v as usize).copied().unwrap_or(unpriced);
        self.gains.for_each(|id, edge| {
            if is_wanted(edge) && !self.contains(id) {
                count += 1;
                lists.offer(id, edge.u, edge.v, (price(edge.u) + price(edge.v) - edge.weight).to_f64());
            }
        });
        self.work.edges_priced += self.gains.model.bounds.edge_count as u64;
        Violations { all: count, of_prices: count }
    }

    /// Starts over with the auction's prices and assignment, and the edges of least slack under them.
    fn choose_by_auction(&mut self, options: &Options<'_>) {
        let estimate = auction::estimate(self.gains, self.shape.is_row.as_deref(), options);
        self.work.edges_priced += estimate.arcs_priced;
        self.prices_x2 = estimate.prices_x2;
        self.edges.clear();
        self.members.fill(0);
        self.chosen.clear();
        let mut lists = self.shortlists(0);
        self.offer(&mut lists, |_| true);
        self.admit(lists.into_edges());
        self.admit(estimate.edges.clone());
        self.chosen = estimate.edges.into_iter().map(|edge| Chosen { edge, count: 1 }).collect();
    }
}
