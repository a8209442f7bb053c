//! The problem that the exact search works on, and how it shrinks and falls apart.

/// A partition vertex cover problem that owns its data: a whole instance, or what is left open of one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Core {
    pub(super) costs: Vec<u64>,
    pub(super) needs: Vec<u64>,
    pub(super) edges: Vec<Edge>,
    /// Edges that every cover covers, each with its smaller end first. They count for no group.
    pub(super) required: Vec<[u32; 2]>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) group: u32,
    /// The smaller first; equal for a loop.
    pub(super) ends: [u32; 2],
    pub(super) profit: u64,
}

/// What has been decided about a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Choice {
    Free,
    In,
    Out,
}

/// A smaller problem, with the vertex of the larger one that each of its own stands for.
#[derive(Default)]
pub(super) struct Part {
    pub(super) core: Core,
    pub(super) vertices: Vec<u32>,
}

impl Core {
    /// Vertices with these costs, groups that need this much profit, and no edges yet.
    pub(crate) fn new(costs: Vec<u64>, needs: Vec<u64>) -> Self {
        Self { costs, needs, ..Self::default() }
    }

    /// Adds an edge. One that only `u` can cover is a loop at `u`.
    pub(crate) fn add_edge(&mut self, u: u32, v: u32, group: u32, profit: u64) {
        if profit > 0 && self.needs[group as usize] > 0 {
            self.edges.push(Edge { group, ends: [u.min(v), u.max(v)], profit });
        }
    }

    pub(super) fn cost_of(&self, vertices: &[u32]) -> u64 {
        vertices.iter().map(|&vertex| self.costs[vertex as usize]).sum()
    }

    pub(super) fn size(&self) -> usize {
        self.costs.len() + self.edges.len() + self.required.len()
    }

    /// The edges of each group, once the problem is simplified.
    pub(super) fn groups(&self) -> impl Iterator<Item = (&[Edge], u64)> {
        self.edges.chunk_by(|a, b| a.group == b.group).zip(self.needs.iter().copied())
    }

    /// An equivalent problem, or `None` if it has no cover. Its edges are sorted by group and ends, with
    /// no two alike. Every group needs something and can spare any one of its edges.
    pub(super) fn simplified(mut self) -> Option<Self> {
        self.edges.sort_unstable_by_key(|edge| (edge.group, edge.ends));
        self.edges.dedup_by(|next, kept| {
            let same = (next.group, next.ends) == (kept.group, kept.ends);
            kept.profit += if same { next.profit } else { 0 };
            same
        });
        let mut totals = vec![0; self.needs.len()];
        self.edges.iter().for_each(|edge| totals[edge.group as usize] += edge.profit);
        if totals.iter().zip(&self.needs).any(|(total, need)| total < need) {
            return None;
        }
        let spare = |edge: &Edge| totals[edge.group as usize] - self.needs[edge.group as usize];
        self.required
            .extend(self.edges.iter().filter(|edge| edge.profit > spare(edge)).map(|edge| edge.ends));
        self.required.sort_unstable();
        self.required.dedup();

        let (mut edges, mut needs) = (Vec::with_capacity(self.edges.len()), Vec::new());
        for group in self.edges.chunk_by(|a, b| a.group == b.group) {
            let is_required = |edge: &&Edge| self.required.binary_search(&edge.ends).is_ok();
            let assured: u64 = group.iter().filter(is_required).map(|edge| edge.profit).sum();
            let need = self.needs[group[0].group as usize].saturating_sub(assured);
            if need > 0 {
                let open = group.iter().filter(|edge| !is_required(edge));
                let unit = open.clone().fold(0, |unit, edge| gcd(unit, edge.profit.min(need)));
                let group = needs.len() as u32;
                edges.extend(open.map(|edge| Edge {
                    group,
                    ends: edge.ends,
                    profit: edge.profit.min(need) / unit,
                }));
                needs.push(need.div_ceil(unit));
            }
        }
        Some(Self { edges, needs, ..self })
    }

    /// The problem on the free vertices. No required edge has both ends out.
    pub(super) fn restricted(&self, choices: &[Choice]) -> Part {
        let vertices: Vec<u32> =
            (0..choices.len() as u32).filter(|&v| choices[v as usize] == Choice::Free).collect();
        let mut renamed = vec![None; choices.len()];
        (0..).zip(&vertices).for_each(|(new, &old)| renamed[old as usize] = Some(new));
        let is_covered = |ends: [u32; 2]| ends.iter().any(|&end| choices[end as usize] == Choice::In);
        let free_ends = |ends: [u32; 2]| {
            let [u, v] = ends.map(|end| renamed[end as usize]);
            Some([u.or(v)?, v.or(u)?])
        };
        let mut core =
            Core::new(vertices.iter().map(|&v| self.costs[v as usize]).collect(), self.needs.clone());
        for edge in &self.edges {
            if is_covered(edge.ends) {
                let need = &mut core.needs[edge.group as usize];
                *need = need.saturating_sub(edge.profit);
            } else if let Some([u, v]) = free_ends(edge.ends) {
                core.add_edge(u, v, edge.group, edge.profit);
            }
        }
        core.required =
            self.required.iter().copied().filter(|&ends| !is_covered(ends)).filter_map(free_ends).collect();
        Part { core, vertices }
    }

    /// The parts of a simplified problem that share no edge and no group, smallest first. `None` if there
    /// is only one.
    pub(super) fn components(&self) -> Option<Vec<Part>> {
        let count = self.costs.len();
        let mut parents: Vec<usize> = (0..count + self.needs.len()).collect();
        let to_groups =
            self.edges.iter().flat_map(|edge| edge.ends.map(|end| [end, count as u32 + edge.group]));
        for ends in self.required.iter().copied().chain(to_groups) {
            let [a, b] = ends.map(|end| root(&mut parents, end as usize));
            parents[a.max(b)] = a.min(b);
        }
        if (0..count).all(|vertex| root(&mut parents, vertex) == 0) {
            return None;
        }
        // For each vertex and each group: its part, and its number there. A root precedes its members.
        let mut places: Vec<(usize, u32)> = Vec::with_capacity(parents.len());
        let mut parts: Vec<Part> = Vec::new();
        for member in 0..parents.len() {
            let at = places.get(root(&mut parents, member)).map_or(parts.len(), |place| place.0);
            parts.resize_with(parts.len().max(at + 1), Part::default);
            let Part { core, vertices } = &mut parts[at];
            if member < count {
                places.push((at, vertices.len() as u32));
                vertices.push(member as u32);
                core.costs.push(self.costs[member]);
            } else {
                places.push((at, core.needs.len() as u32));
                core.needs.push(self.needs[member - count]);
            }
        }
        let renamed = |ends: [u32; 2]| ends.map(|end| places[end as usize].1);
        for edge in &self.edges {
            let (at, group) = places[count + edge.group as usize];
            parts[at].core.edges.push(Edge { group, ends: renamed(edge.ends), profit: edge.profit });
        }
        for &ends in &self.required {
            parts[places[ends[0] as usize].0].core.required.push(renamed(ends));
        }
        parts.sort_by_key(|part| part.core.size());
        Some(parts)
    }
}

fn root(parents: &mut [usize], mut member: usize) -> usize {
    while parents[member] != member {
        parents[member] = parents[parents[member]];
        member = parents[member];
    }
    member
}

pub(super) fn gcd(mut a: u64, mut b: u64) -> u64 {
    while a != 0 {
        (a, b) = (b % a, a);
    }
    b
}
