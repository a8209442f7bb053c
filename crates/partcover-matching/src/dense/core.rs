//! The edges that the engine gets to see, and the passes over all others that choose them.

use super::auction;
use super::shape::Shape;
use super::shortlist::{Shortlists, Tally, Wanted};
use super::slacks::Slacks;
use crate::certificate::Duals;
use crate::engine::{self, Adjacency, Halt, Outcome, Start, Task};
use crate::gains::{EdgeList, Gains};
use crate::int::Int;
use crate::weight::Weight;
use crate::{Chosen, Edge, Options, Work};

pub(super) struct Core<'a, T, W> {
    gains: &'a Gains<'a, T, W>,
    shape: &'a Shape,
    pub edges: Vec<(u32, Edge<W>)>,
    /// One bit for each edge of the graph.
    members: Vec<u64>,
    /// By vertex, no edge outside the core gains more. Empty unless the core was chosen by gain.
    ceilings_x2: Vec<W>,
    /// Where the next solve starts. Empty while no prices are known.
    prices_x2: Vec<W>,
    chosen: Vec<Chosen>,
    pub work: Work,
}

impl<'a, T: Weight, W: Int> Core<'a, T, W> {
    pub(super) fn empty(gains: &'a Gains<'a, T, W>, shape: &'a Shape) -> Self {
        let members = vec![0; gains.model.bounds.edge_count.div_ceil(64)];
        Self {
            gains,
            shape,
            edges: Vec::new(),
            members,
            ceilings_x2: Vec::new(),
            prices_x2: Vec::new(),
            chosen: Vec::new(),
            work: Work::default(),
        }
    }

    /// Starts with the best edges of each vertex.
    pub(super) fn choose_by_gain(&mut self) {
        let (gains, shape, best_x2) = (self.gains, self.shape, self.gains.best_x2());
        let mut lists = self.shortlists(0);
        self.work.edges_priced += lists
            .fill(gains, |lists, id, edge| {
                let slack = (best_x2 - edge.weight).to_f64();
                lists.wants(id, edge, slack).then_some(Wanted { slack, is_underpaid: false })
            })
            .priced;
        let (least, most) = (best_x2 - gains.largest_x2, best_x2 + gains.largest_x2);
        let ceiling = |slack| best_x2 - W::from_f64(slack).clamp(least, most);
        self.ceilings_x2 = lists.least_left_out().map(ceiling).collect();
        // The larger side of an assignment keeps many vertices unmatched, so it starts at their price.
        if shape.is_row.is_some() && gains.model.bounds.is_plain() {
            let is_row = shape.is_row.iter().flatten();
            self.prices_x2 = is_row.map(|&is_row| if is_row { -gains.largest_x2 } else { W::ZERO }).collect();
        }
        self.admit(lists.edges());
    }

    /// Lists with room for `2^doublings` times the quotas, but never for more than all edges.
    pub(super) fn shortlists(&self, doublings: u32) -> Shortlists {
        let total: usize = self.shape.quotas.iter().map(|&quota| quota as usize).sum();
        let doublings = doublings.min((self.gains.model.bounds.edge_count / total).ilog2() - 1);
        Shortlists::new(self.shape.quotas.iter().map(|&quota| quota << doublings))
    }

    fn contains(&self, id: u32) -> bool {
        self.members[id as usize / 64] >> (id % 64) & 1 != 0
    }

    /// Adds edges. A row that takes one edge at most raises its price to pay for them, and spares its column's.
    pub(super) fn admit(&mut self, ids: impl IntoIterator<Item = u32>) {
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

    pub(super) fn solve(&self, edges: &impl EdgeList<W>, task: Task<'_>) -> Result<Outcome<W>, Halt> {
        let bounds = &self.gains.model.bounds;
        let prices_x2 = (0..).zip(self.prices_x2.iter().copied()).collect();
        let start = Start { prices_x2, edges: self.gains.look_up(&self.chosen) };
        engine::solve(bounds, Adjacency::new(bounds.vertex_count, edges), &start, task)
    }

    /// Lists the edges outside the core that have a negative slack.
    pub(super) fn price(&self, duals: &Duals<W>, lists: &mut Shortlists) -> Tally {
        let slacks = Slacks::new(duals);
        if self.ceilings_are_paid(&slacks.potentials) {
            cov_mark::hit!(ceilings_spare_the_pass);
            return Tally::default();
        }
        lists.fill(self.gains, |_, id, edge| {
            let slack = slacks.violation(edge).filter(|_| !self.contains(id))?.to_f64();
            let paid = duals.prices_x2[edge.u as usize] + duals.prices_x2[edge.v as usize];
            Some(Wanted { slack, is_underpaid: paid < edge.weight })
        })
    }

    /// Whether each row, with even the cheapest column, pays for every edge that it has left out.
    fn ceilings_are_paid(&self, potentials: &[W]) -> bool {
        let Some(is_row) = self.shape.is_row.as_ref().filter(|_| !self.ceilings_x2.is_empty()) else {
            return false;
        };
        let side = |rows| (0..is_row.len()).filter(move |&v| is_row[v] == rows);
        side(false)
            .map(|column| potentials[column])
            .min()
            .is_some_and(|cheapest| side(true).all(|row| self.ceilings_x2[row] <= potentials[row] + cheapest))
    }

    /// Lists the wanted edges outside the core, by their slack under the starting prices.
    pub(super) fn offer(&self, lists: &mut Shortlists, is_wanted: impl Fn(Edge<W>) -> bool + Sync) -> Tally {
        let unpriced = self.gains.best_x2().halved();
        let price = |v: u32| self.prices_x2.get(v as usize).copied().unwrap_or(unpriced);
        lists.fill(self.gains, |_, id, edge| {
            let slack = (price(edge.u) + price(edge.v) - edge.weight).to_f64();
            (is_wanted(edge) && !self.contains(id)).then_some(Wanted { slack, is_underpaid: true })
        })
    }

    /// Starts over with no edges, and the auction's prices and assignment.
    pub(super) fn hold_auction(&mut self, options: &Options<'_>) {
        let estimate = auction::estimate(self.gains, self.shape, options);
        self.work.edges_priced += estimate.arcs_priced;
        self.edges.clear();
        self.members.fill(0);
        self.ceilings_x2.clear();
        self.prices_x2 = estimate.prices_x2;
        self.chosen = estimate.edges.into_iter().map(|edge| Chosen { edge, count: 1 }).collect();
    }

    /// Takes the edges of least slack under the starting prices, and those to start from.
    pub(super) fn choose_by_slack(&mut self) {
        let mut lists = self.shortlists(0);
        self.work.edges_priced += self.offer(&mut lists, |_| true).priced;
        self.admit(lists.edges());
        self.admit(Vec::from_iter(self.chosen.iter().map(|used| used.edge)));
    }

    pub(super) fn go_on_from(&mut self, outcome: Outcome<W>) {
        (self.prices_x2, self.chosen) = (outcome.duals.prices_x2, outcome.edges);
    }
}
