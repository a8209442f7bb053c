//! Reduced costs from the duals of a relaxation.
//!
//! Let β be a vertex's value less its matching dual, and z the dual of an odd set. Every plan costs
//!
//! ```text
//! β(covered vertices) − Σ z · (size − 1) / 2  +  Σ slack of its edges and lone vertices  +  Σ z · (exits − 1) / 2
//! ```
//!
//! where an exit is a vertex of the set that is not paired inside it. No slack is negative, and an odd
//! set has at least one exit. So the knapsacks on β bound the cost, and each decision adds to that bound.

use partcover_graph::EdgeId;

use super::knapsack::{critical_price, priced_bound};
use super::model::{Model, Role, Vertex};
use super::relaxation::{Relaxation, items};

/// Larger odd sets hand their dual to their vertices, which weakens the bound but keeps nesting shallow.
const MAX_SET_SIZE: usize = 63;
const CENTRING_SWEEPS: usize = 3;

pub(super) struct Duals {
    /// β.
    pub(super) worth: Vec<f64>,
    /// z / 2 for each odd set: what each exit after the first costs.
    pub(super) blossom_duals: Vec<f64>,
    /// Σ z · (size − 1) / 2.
    pub(super) offset: f64,
    /// The sets around vertex v, outermost first, are `sets[starts[v]..starts[v + 1]]`.
    sets: Vec<usize>,
    starts: Vec<usize>,
}

impl Duals {
    pub(super) fn new(model: &Model, relaxation: &Relaxation) -> Self {
        let certificate = &relaxation.matching.certificate;
        let unscale = |price_x2: f64| price_x2 / (2.0 * relaxation.scale);
        let blossoms = &certificate.blossoms;
        let parent = |set: usize| blossoms[set].parent.map(|parent| parent as usize);
        let mut innermost = vec![None; model.len()];
        let mut sizes = vec![0; blossoms.len()];
        for &(vertex, set) in &certificate.innermost {
            innermost[vertex as usize] = Some(set as usize);
            sizes[set as usize] += 1;
        }
        for set in (0..blossoms.len()).rev() {
            if let Some(parent) = parent(set) {
                sizes[parent] += sizes[set];
            }
        }
        let kept = |set: usize| sizes[set] <= MAX_SET_SIZE && sizes[set] % 2 == 1;
        let blossom_duals: Vec<f64> = (blossoms.iter().enumerate())
            .map(|(set, blossom)| if kept(set) { unscale(blossom.price_x2 as f64) } else { 0.0 })
            .collect();
        let offset = blossom_duals.iter().zip(&sizes).map(|(dual, &size)| dual * (size as f64 - 1.0)).sum();

        // The engine prices the edges that leave a set, so its vertex prices include the duals around them.
        let (mut worth, mut sets, mut starts) = (Vec::new(), Vec::new(), vec![0]);
        for (vertex, innermost) in innermost.into_iter().enumerate() {
            let around = std::iter::successors(innermost, |&set| parent(set));
            sets.extend(
                around.take_while(|&set| sizes[set] <= MAX_SET_SIZE).filter(|&set| blossom_duals[set] > 0.0),
            );
            sets[starts[vertex]..].reverse();
            let around: f64 = sets[starts[vertex]..].iter().map(|&set| blossom_duals[set]).sum();
            let price = unscale(certificate.prices_x2[vertex] as f64) - around;
            worth.push(relaxation.values[vertex] - price.max(0.0));
            starts.push(sets.len());
        }

        let mut duals = Self { worth, blossom_duals, offset, sets, starts };
        // The engine may also price an edge's capacity of 1, which has no place here.
        for (edge, [end, _]) in model.graph.edges() {
            duals.worth[end.index()] += duals.slack(model, edge).min(0.0);
        }
        duals.centre(model, relaxation);
        duals
    }

    /// The engine returns a corner of the optimal duals, where many hopeless choices look free. This moves
    /// each pair's split to the middle of its range, and gives vertices left out the slack around them.
    fn centre(&mut self, model: &Model, relaxation: &Relaxation) {
        let roles = &relaxation.plan.roles;
        for _ in 0..CENTRING_SWEEPS {
            for u in 0..model.len() {
                let v = model.mate(u, roles);
                if u < v && self.sets_around(u).is_empty() && self.sets_around(v).is_empty() {
                    let room =
                        |end| self.room(model, end, roles).min(relaxation.values[end] - self.worth[end]);
                    let shift = (room(u) - room(v)) / 2.0;
                    self.worth[u] += shift;
                    self.worth[v] -= shift;
                }
            }
        }
        for share in [0.5, 1.0] {
            for &vertex in model.members.iter().flatten().filter(|&&vertex| roles[vertex] == Role::Out) {
                self.worth[vertex] += share * self.room(model, vertex, roles);
            }
        }
    }

    /// How far a vertex's worth can rise before a role other than its own gets a negative slack.
    fn room(&self, model: &Model, vertex: usize, roles: &[Role]) -> f64 {
        let edges = model.edges_at(vertex).filter(|&(_, edge)| roles[vertex] != Role::Paired(edge));
        let room =
            edges.map(|(_, edge)| self.slack(model, edge)).fold(self.slack_alone(model, vertex), f64::min);
        // Nothing limits a vertex without edges that cannot stand alone, but its worth must stay in scale.
        if room > (1u64 << 60) as f64 { 0.0 } else { room.max(0.0) }
    }

    pub(super) fn sets_around(&self, vertex: usize) -> &[usize] {
        &self.sets[self.starts[vertex]..self.starts[vertex + 1]]
    }

    /// How many odd sets hold both vertices.
    pub(super) fn shared_depth(&self, u: usize, v: usize) -> usize {
        self.sets_around(u).iter().zip(self.sets_around(v)).take_while(|(a, b)| a == b).count()
    }

    pub(super) fn slack(&self, model: &Model, edge: EdgeId) -> f64 {
        let [u, v] = model.ends(edge);
        let shared: f64 =
            self.sets_around(u)[..self.shared_depth(u, v)].iter().map(|&set| self.blossom_duals[set]).sum();
        model.cost(edge) as f64 - self.worth[u] - self.worth[v] + 2.0 * shared
    }

    pub(super) fn slack_alone(&self, model: &Model, vertex: usize) -> f64 {
        model.vertices[vertex].alone as f64 - self.worth[vertex]
    }
}

/// The bound from a price on each group's need, and what each role adds to it.
pub(super) struct Reduced<'a> {
    pub(super) model: &'a Model,
    pub(super) duals: &'a Duals,
    prices: Vec<f64>,
    pub(super) bound: f64,
    /// The reduced cost of each edge.
    pair_costs: Vec<f64>,
    /// More than the rounding error of the bound and of any sum of reduced costs below a plan's cost.
    pub(super) tolerance: f64,
}

impl<'a> Reduced<'a> {
    pub(super) fn new(model: &'a Model, duals: &'a Duals) -> Self {
        let mut magnitude = 1.0 + duals.offset + duals.worth.iter().map(|worth| worth.abs()).sum::<f64>();
        let profitless = model.vertices.iter().zip(&duals.worth).filter(|(vertex, _)| vertex.profit == 0);
        let mut bound = profitless.map(|(_, worth)| worth.min(0.0)).sum::<f64>() - duals.offset;
        let mut prices = Vec::with_capacity(model.needs.len());
        for (members, &need) in model.members.iter().zip(&model.needs) {
            let items = items(model, members, &duals.worth);
            let price = critical_price(&items, need);
            bound += priced_bound(&items, need, price);
            magnitude += price * items.iter().map(|item| item.profit as f64).sum::<f64>();
            prices.push(price);
        }
        let tolerance = 8.0 * f64::EPSILON * (model.len() + 1) as f64 * magnitude;
        let mut reduced = Self { model, duals, prices, bound, pair_costs: Vec::new(), tolerance };
        let losses: Vec<f64> = (0..model.len()).map(|vertex| reduced.loss(vertex).max(0.0)).collect();
        reduced.pair_costs = (model.graph.edges())
            .map(|(edge, [u, v])| duals.slack(model, edge) + losses[u.index()] + losses[v.index()])
            .collect();
        reduced
    }

    /// How far a vertex's worth is above the price of its profit.
    fn loss(&self, vertex: usize) -> f64 {
        let Vertex { profit, group, .. } = self.model.vertices[vertex];
        self.duals.worth[vertex] - self.prices[group] * profit as f64
    }

    /// What a plan costs above the bound, at least, if it gives the vertex this role.
    pub(super) fn cost(&self, vertex: usize, role: Role) -> f64 {
        match role {
            Role::Out => (-self.loss(vertex)).max(0.0),
            Role::Alone => self.duals.slack_alone(self.model, vertex) + self.loss(vertex).max(0.0),
            Role::Paired(edge) => self.pair_costs[edge.index()],
        }
    }

    /// A bound computed from these numbers, made safe and rounded up.
    pub(super) fn round(&self, bound: f64) -> u64 {
        (bound * (1.0 - 1e-12) - self.tolerance).ceil() as u64
    }

    /// A computed bound above this proves that a plan costs at least `cutoff`.
    pub(super) fn threshold(&self, cutoff: u64) -> f64 {
        (cutoff as f64 - 1.0 + self.tolerance) * (1.0 + 1e-12)
    }
}
