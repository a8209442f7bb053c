//! What follows from a set of choices, in integers: forced vertices, dominated ones, and a nearby cover.

use super::core::{Choice, Core};

/// A simplified problem with the edges at each vertex.
pub(super) struct Rules<'a> {
    pub(super) core: &'a Core,
    /// For each vertex, the other ends of its required edges, in order.
    pub(super) neighbours: Vec<Vec<u32>>,
    /// For each vertex, its other edges, in the order of their groups.
    links: Vec<Vec<Link>>,
    /// The profit that each group can do without.
    spare: Vec<u64>,
}

#[derive(Clone, Copy)]
struct Link {
    other: u32,
    group: u32,
    profit: u64,
}

impl<'a> Rules<'a> {
    pub(super) fn new(core: &'a Core) -> Self {
        let mut neighbours = vec![Vec::new(); core.costs.len()];
        let mut links = vec![Vec::new(); core.costs.len()];
        let both_ways =
            |[u, v]: [u32; 2]| [(u as usize, v), (v as usize, u)].into_iter().take(1 + usize::from(u != v));
        for (at, other) in core.required.iter().copied().flat_map(both_ways) {
            neighbours[at].push(other);
        }
        for edge in &core.edges {
            for (at, other) in both_ways(edge.ends) {
                links[at].push(Link { other, group: edge.group, profit: edge.profit });
            }
        }
        let spare =
            core.groups().map(|(edges, need)| edges.iter().map(|edge| edge.profit).sum::<u64>() - need);
        Self { core, neighbours, links, spare: spare.collect() }
    }

    /// Adds choices that keep a cheapest cover within reach, and tells whether there is any. If so, the
    /// vertices that are not out form one.
    pub(super) fn propagate(&self, choices: &mut [Choice]) -> bool {
        // Long chains of pendant vertices would take a round each, and the LP settles those anyway.
        for _ in 0..8 {
            if !self.force(choices) {
                return false;
            }
            if !self.drop_dominated(choices) {
                return true;
            }
        }
        self.force(choices)
    }

    /// Takes the vertices that cost nothing, and those without which no cover is left.
    fn force(&self, choices: &mut [Choice]) -> bool {
        let Some(spare) = self.spare_without(|vertex| choices[vertex] == Choice::Out) else { return false };
        for vertex in 0..choices.len() {
            if choices[vertex] == Choice::Free
                && (self.core.costs[vertex] == 0
                    || self.is_needed(vertex, &spare, |v| choices[v] == Choice::Out))
            {
                choices[vertex] = Choice::In;
            }
        }
        true
    }

    /// Leaves out each vertex that adds nothing, or only edges to one neighbour that costs no more. Tells
    /// whether there was one of the second kind, which may force that neighbour.
    fn drop_dominated(&self, choices: &mut [Choice]) -> bool {
        let mut needs = self.core.needs.clone();
        for edge in
            self.core.edges.iter().filter(|edge| edge.ends.iter().any(|&v| choices[v as usize] == Choice::In))
        {
            needs[edge.group as usize] = needs[edge.group as usize].saturating_sub(edge.profit);
        }
        let mut found = false;
        for vertex in 0..choices.len() {
            if choices[vertex] != Choice::Free {
                continue;
            }
            let useful = self.links[vertex].iter().filter(|link| needs[link.group as usize] > 0);
            let others = self.neighbours[vertex].iter().copied().chain(useful.map(|link| link.other));
            let mut open = others.map(|other| other as usize).filter(|&other| choices[other] != Choice::In);
            let first = open.next();
            let stands_in = |other: usize| {
                other != vertex
                    && choices[other] == Choice::Free
                    && self.core.costs[other] <= self.core.costs[vertex]
            };
            if first.is_none_or(|first| stands_in(first) && open.all(|other| other == first)) {
                choices[vertex] = Choice::Out;
                found |= first.is_some();
            }
        }
        found
    }

    /// Takes each vertex `u` that dominates a neighbour `v`: all the other edges of `v` are required and
    /// lead to neighbours of `u`, and `u` costs no more. A cover without `u` holds `v` and all of those, so
    /// it can trade `v` for `u`.
    pub(super) fn take_dominating(&self, choices: &mut [Choice]) {
        for v in (0..choices.len()).filter(|&v| self.links[v].is_empty()) {
            let open = || self.neighbours[v].iter().filter(|&&other| choices[other as usize] != Choice::In);
            let dominates = |&&u: &&u32| {
                let shared =
                    |other: &u32| *other == u || self.neighbours[u as usize].binary_search(other).is_ok();
                choices[u as usize] == Choice::Free
                    && self.core.costs[u as usize] <= self.core.costs[v]
                    && open().all(shared)
            };
            if choices[v] == Choice::Free
                && let Some(&u) = open().find(dominates)
            {
                choices[u as usize] = Choice::In;
            }
        }
    }

    /// A cover near the fractional point `y`, after `choices` have been propagated: it starts from the
    /// support of `y`, and drops what it can, smallest values first.
    pub(super) fn round(&self, choices: &[Choice], y: &[f64]) -> Vec<u32> {
        let start = |is_out: Vec<bool>| Some((self.spare_without(|vertex| is_out[vertex])?, is_out));
        let (mut spare, mut is_out) = start(y[..choices.len()].iter().map(|&value| value < 1e-6).collect())
            .or_else(|| start(choices.iter().map(|&choice| choice == Choice::Out).collect()))
            .expect("propagated choices leave a cover");
        let mut cover: Vec<u32> = (0..choices.len() as u32).filter(|&v| !is_out[v as usize]).collect();
        cover.sort_by_key(|&v| {
            ((y[v as usize] * 1e4).round() as i32, std::cmp::Reverse(self.core.costs[v as usize]))
        });
        cover.retain(|&vertex| {
            let vertex = vertex as usize;
            if self.is_needed(vertex, &spare, |v| is_out[v]) {
                return true;
            }
            is_out[vertex] = true;
            for link in self.links[vertex].iter().filter(|link| is_out[link.other as usize]) {
                spare[link.group as usize] -= link.profit;
            }
            false
        });
        cover
    }

    /// What each group can still spare when some vertices are out, or `None` if the rest is no cover.
    fn spare_without(&self, is_out: impl Fn(usize) -> bool) -> Option<Vec<u64>> {
        let is_lost = |[u, v]: [u32; 2]| is_out(u as usize) & is_out(v as usize);
        let left = |((edges, _), &spare): ((&[super::core::Edge], u64), &u64)| {
            spare.checked_sub(edges.iter().map(|edge| edge.profit * u64::from(is_lost(edge.ends))).sum())
        };
        if self.core.required.iter().any(|&ends| is_lost(ends)) {
            return None;
        }
        self.core.groups().zip(&self.spare).map(left).collect()
    }

    /// Whether leaving out one more vertex loses a required edge, or more than a group can spare.
    fn is_needed(&self, vertex: usize, spare: &[u64], is_out: impl Fn(usize) -> bool) -> bool {
        let is_alone = |other: u32| other as usize == vertex || is_out(other as usize);
        self.neighbours[vertex].iter().any(|&other| is_alone(other))
            || self.links[vertex].chunk_by(|a, b| a.group == b.group).any(|links| {
                let lost: u64 = links.iter().map(|link| link.profit * u64::from(is_alone(link.other))).sum();
                lost > spare[links[0].group as usize]
            })
    }
}
