//! Finds cliques whose row a point violates. Their edges are the items with two sites.
//!
//! If k sites of a clique are left out, k (k − 1) / 2 of its items stay uncovered. That is convex in k, so for any
//! whole t it is at least t k − t (t + 1) / 2: the clique inequalities of Padberg's Boolean quadric polytope.

use partcover_graph::Watch;

use crate::core::Core;
use crate::effort::{Budget, Effort};
use crate::lists::{Lists, bits};

const MIN_VIOLATION: f32 = 0.03;
/// The edges that one search may scan from each site.
const MAX_SCAN: usize = 64;
/// The sites of a clique fit the bits of a word.
const MAX_SIZE: usize = 64;
const ABSENT: u32 = u32::MAX;

/// The row `slope` · Σ y + Σ z ≥ [`Clique::right_side`].
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Clique {
    /// Both in ascending order.
    pub(crate) sites: Box<[u32]>,
    pub(crate) items: Box<[u32]>,
    pub(crate) slope: u32,
}

impl Clique {
    #[inline]
    pub(crate) fn right_side(&self) -> u32 {
        self.slope * self.sites.len() as u32 - self.slope * (self.slope + 1) / 2
    }

    #[inline]
    pub(crate) fn violation(&self, y: &[f32], z: &[f32]) -> f32 {
        let sum = |values: &[f32], places: &[u32]| places.iter().map(|&at| values[at as usize]).sum::<f32>();
        self.right_side() as f32 - self.slope as f32 * sum(y, &self.sites) - sum(z, &self.items)
    }
}

/// Violated cliques for which `is_new` holds, and the effort. Dense graphs have far more than the bound needs, so
/// each is grown from an edge that no earlier one has.
pub(crate) fn cliques(
    core: &Core,
    y: &[f32],
    z: &[f32],
    is_new: impl Fn(&Clique) -> bool,
    watch: &Watch,
) -> (Vec<Clique>, Effort) {
    let arcs = fractional_arcs(core, y);
    let mut budget = Budget::new(Effort::MAX, watch);
    budget.spend(10 * core.item_count());
    let (mut is_used, mut places) = (vec![false; core.item_count()], vec![ABSENT; core.site_count()]);
    let (mut found, mut local) = (Vec::new(), Neighbourhood::default());
    for (centre, own) in arcs.iter().enumerate().filter(|(_, own)| own.len() >= 2) {
        if budget.is_spent() {
            break;
        }
        for own in own.chunks(MAX_SIZE - 1) {
            budget.spend(local.load(centre as u32, own, &arcs, &mut places));
            for second in 1..local.sites.len() {
                if local.joined[second] == 1 || is_used[local.item(0, second)] {
                    continue;
                }
                let (clique, effort) = local.grow(second, y, z, &is_used);
                budget.spend(effort);
                if let Some(clique) = clique.filter(&is_new) {
                    clique.items.iter().for_each(|&item| is_used[item as usize] = true);
                    found.push(clique);
                }
            }
        }
    }
    (found, budget.spent)
}

/// The edges that can be in a violated row, as their head and their item. Each points to its end of higher degree,
/// so every clique has one site with arcs to all the others.
///
/// The items' own rows imply that of a triangle unless all three sites are fractional.
fn fractional_arcs(core: &Core, y: &[f32]) -> Lists<(u32, u32)> {
    let edges = (0..).zip(core.sites.iter()).filter_map(|(item, sites)| match *sites {
        [u, v] => Some((item, u as usize, v as usize)),
        _ => None,
    });
    let open =
        edges.filter(|&(_, u, v)| y[u].min(y[v]) > MIN_VIOLATION && y[u].max(y[v]) < 1.0 - MIN_VIOLATION);
    let mut degrees = vec![0u32; core.site_count()];
    open.clone().for_each(|(_, u, v)| [u, v].into_iter().for_each(|end| degrees[end] += 1));
    let arcs = open.map(|(item, u, v)| {
        let (tail, head) = if (degrees[u], u) < (degrees[v], v) { (u, v) } else { (v, u) };
        (tail, (head as u32, item))
    });
    Lists::grouped(core.site_count(), arcs)
}

/// A site and the heads of its arcs, with the edges among them. The site itself is number 0.
#[derive(Default)]
struct Neighbourhood {
    sites: Vec<u32>,
    /// For each, the others that it has an edge to, as bits.
    joined: Vec<u64>,
    /// A square table, which holds where `joined` says so.
    items: Vec<u32>,
}

impl Neighbourhood {
    /// Returns the effort. `places` is [`ABSENT`] for every site, before and after.
    fn load(
        &mut self,
        centre: u32,
        own: &[(u32, u32)],
        arcs: &Lists<(u32, u32)>,
        places: &mut [u32],
    ) -> usize {
        self.sites.clear();
        self.sites.push(centre);
        self.joined.clear();
        self.joined.resize(own.len() + 1, 0);
        self.items.resize(MAX_SIZE * MAX_SIZE, 0);
        for &(head, item) in own {
            if places[head as usize] == ABSENT {
                places[head as usize] = self.sites.len() as u32;
                self.join(0, self.sites.len(), item);
                self.sites.push(head);
            }
        }
        let mut effort = 20;
        for one in 1..self.sites.len() {
            for &(head, item) in arcs[self.sites[one] as usize].iter().take(MAX_SCAN) {
                effort += 4;
                if places[head as usize] != ABSENT {
                    self.join(one, places[head as usize] as usize, item);
                }
            }
        }
        self.sites.iter().for_each(|&site| places[site as usize] = ABSENT);
        effort + 15 * own.len()
    }

    fn join(&mut self, one: usize, other: usize, item: u32) {
        for (from, to) in [(one, other), (other, one)] {
            self.joined[from] |= 1 << to;
            self.items[from * MAX_SIZE + to] = item;
        }
    }

    fn item(&self, one: usize, other: usize) -> usize {
        self.items[one * MAX_SIZE + other] as usize
    }

    /// Grows a clique from the centre and `second`, always by the site that adds most to the violation, and returns
    /// the row on the way that is furthest from the point. It keeps off the items in `is_used`.
    fn grow(&self, second: usize, y: &[f32], z: &[f32], is_used: &[bool]) -> (Option<Clique>, usize) {
        let absence = |at: usize| 1.0 - y[self.sites[at] as usize];
        // For each site, the z of its edges into the clique.
        let (mut members, mut z_towards) = ([0; MAX_SIZE], [0.0; MAX_SIZE]);
        let (mut candidates, mut next) = (self.joined[0], 0);
        let (mut left_out, mut uncovered, mut effort) = (0.0, 0.0, 20);
        let (mut furthest, mut best) = (0.0, None);
        for size in 1..=MAX_SIZE {
            members[size - 1] = next;
            (left_out, uncovered) = (left_out + absence(next), uncovered + z_towards[next]);
            let slope = (left_out as usize).clamp(1, size.saturating_sub(2).max(1));
            let violation = slope as f32 * (left_out - (slope + 1) as f32 / 2.0) - uncovered;
            let distance = violation / ((slope * slope * size) as f32).sqrt();
            if size >= 3 && violation > MIN_VIOLATION && distance > furthest {
                (furthest, best) = (distance, Some((size, slope)));
            }
            candidates &= self.joined[next];
            let mut most = f32::MIN;
            let last = next;
            for other in bits(candidates) {
                effort += 6;
                if is_used[self.item(last, other)] {
                    candidates &= !(1 << other);
                    continue;
                }
                z_towards[other] += z[self.item(last, other)];
                let gain = slope as f32 * absence(other) - z_towards[other];
                let is_next = if size == 1 { other == second } else { gain > most };
                if is_next {
                    (most, next) = (gain, other);
                }
            }
            if next == last {
                break;
            }
        }
        let clique = best.map(|(size, slope)| {
            let members = &members[..size];
            let pairs = (0..size).flat_map(|at| members[..at].iter().map(move |&other| (members[at], other)));
            let mut items: Box<[u32]> = pairs.map(|(one, other)| self.item(one, other) as u32).collect();
            let mut sites: Box<[u32]> = members.iter().map(|&at| self.sites[at]).collect();
            items.sort_unstable();
            sites.sort_unstable();
            Clique { sites, items, slope: slope as u32 }
        });
        (clique, effort)
    }
}
