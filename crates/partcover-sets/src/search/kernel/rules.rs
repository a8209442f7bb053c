//! The rules of the kernel, stated for the independent set that a cover leaves out.
//!
//! - *Struction* (Ebenegger, Hammer and de Werra), in the weighted form of Gellner, Lamm, Schulz, Strash and Zaválnij.
//!   Some best set has either a vertex, or an independent set of its neighbours that weighs more. So the vertex and its
//!   neighbours give way to a clique with one vertex for each such set, which weighs the difference.
//! - *Exchange.* A neighbour is not needed if the vertex outweighs it together with the other neighbours that it does
//!   not touch.

use std::collections::VecDeque;

use partcover_graph::MAX_TOTAL;

use crate::core::Core;
use crate::effort::Budget;
use crate::lists::{Lists, bits};

/// Some neighbours of a vertex, by their places in its list.
pub(super) type Mask = u32;
/// The search for heavy sets gives up after so many sets of any weight for each neighbour.
const SETS_PER_NEIGHBOUR: usize = 16;

pub(super) struct Step {
    pub(super) centre: u32,
    pub(super) neighbours: Box<[u32]>,
    pub(super) rule: Rule,
}

pub(super) enum Rule {
    /// The sets have become the vertices from `first` on.
    Struction { sets: Box<[Mask]>, first: u32 },
    /// This neighbour is gone.
    Exchange { gone: u32 },
}

pub(super) fn members(set: Mask, neighbours: &[u32]) -> impl Iterator<Item = usize> {
    bits(set.into()).map(|at| neighbours[at] as usize)
}

/// The graph while the rules work on it.
pub(super) struct Graph {
    /// 0 for a vertex that is gone.
    pub(super) weights: Vec<u64>,
    /// Those of all vertices that are left.
    total_weight: u64,
    /// What the centres of all structions weighed.
    pub(super) gained: u64,
    /// They lose the vertices that are gone only when they are next read.
    lists: Vec<Vec<u32>>,
    degrees: Vec<u32>,
    /// For the neighbours of the vertex at hand, their bit; for their own neighbours, which of them they touch.
    marks: Vec<Mask>,
    waiting: VecDeque<u32>,
    is_waiting: Vec<bool>,
    pub(super) steps: Vec<Step>,
}

impl Graph {
    pub(super) fn new(core: &Core) -> Self {
        let mut lists = vec![Vec::new(); core.site_count()];
        for ends in core.sites.iter() {
            lists[ends[0] as usize].push(ends[1]);
            lists[ends[1] as usize].push(ends[0]);
        }
        for list in &mut lists {
            list.sort_unstable();
            list.dedup();
        }
        Self {
            weights: core.costs.clone(),
            total_weight: core.costs.iter().sum(),
            gained: 0,
            degrees: lists.iter().map(|list| list.len() as u32).collect(),
            lists,
            marks: vec![0; core.site_count()],
            waiting: VecDeque::new(),
            is_waiting: vec![false; core.site_count()],
            steps: Vec::new(),
        }
    }

    fn tidy(&mut self, vertex: usize) {
        if self.lists[vertex].len() != self.degrees[vertex] as usize {
            self.lists[vertex].retain(|&other| self.weights[other as usize] > 0);
        }
    }

    fn weight_of(&self, set: Mask, neighbours: &[u32]) -> u64 {
        members(set, neighbours).map(|member| self.weights[member]).sum()
    }

    /// Applies a rule at a vertex if one fits. A struction must remove more vertices than it adds, and may add
    /// `growth` edges more than it removes.
    fn reduce(&mut self, centre: u32, growth: usize, budget: &mut Budget) {
        let (weight, degree) = (self.weights[centre as usize], self.degrees[centre as usize] as usize);
        budget.spend(10);
        if weight == 0 || degree >= Mask::BITS as usize {
            return;
        }
        self.tidy(centre as usize);
        let neighbours: Box<[u32]> = self.lists[centre as usize][..].into();
        let touches = self.touches(&neighbours, budget);
        let all = (1 << degree) - 1;
        if let Some(at) = (0..degree).find(|&at| self.weight_of(all & !touches[at], &neighbours) <= weight) {
            self.remove(neighbours[at] as usize);
            return self.steps.push(Step {
                centre,
                rule: Rule::Exchange { gone: neighbours[at] },
                neighbours,
            });
        }
        let Some(sets) = self.heavy_sets(&neighbours, &touches, weight, budget) else { return };

        // The vertices next to the neighbours, each with those that it touches.
        let mut outer = Vec::new();
        for (at, &neighbour) in neighbours.iter().enumerate() {
            self.tidy(neighbour as usize);
            budget.spend(5 * self.lists[neighbour as usize].len());
            for &other in &self.lists[neighbour as usize] {
                if other != centre && neighbours.binary_search(&other).is_err() {
                    outer.extend((self.marks[other as usize] == 0).then_some(other));
                    self.marks[other as usize] |= 1 << at;
                }
            }
        }
        outer.sort_unstable();
        let outer: Vec<(u32, Mask)> =
            outer.into_iter().map(|other| (other, std::mem::take(&mut self.marks[other as usize]))).collect();
        budget.spend(outer.len() * (10 + sets.len()));
        let count = |masks: &mut dyn Iterator<Item = Mask>| {
            masks.map(|mask| mask.count_ones() as usize).sum::<usize>()
        };
        let removed =
            degree + count(&mut touches.iter().copied()) / 2 + count(&mut outer.iter().map(|other| other.1));
        let to_outer = |&set: &Mask| outer.iter().filter(|other| other.1 & set != 0).count();
        let added = sets.len() * sets.len().saturating_sub(1) / 2 + sets.iter().map(to_outer).sum::<usize>();
        let weights: Vec<u64> = sets.iter().map(|&set| self.weight_of(set, &neighbours) - weight).collect();
        let fits = self.total_weight + weights.iter().sum::<u64>() <= MAX_TOTAL
            && self.weights.len() < i32::MAX as usize;
        if added <= removed + growth && fits {
            budget.spend(200 + 30 * (added + removed));
            self.replace(centre, neighbours, sets.into_iter().zip(weights).collect(), &outer);
        }
    }

    /// For each of some vertices, those of them that it touches.
    fn touches(&mut self, vertices: &[u32], budget: &mut Budget) -> Vec<Mask> {
        let mut touches = vec![0; vertices.len()];
        vertices.iter().enumerate().for_each(|(at, &vertex)| self.marks[vertex as usize] = 1 << at);
        // Each edge has an end besides the one with the longest list.
        let hub = (0..vertices.len()).max_by_key(|&at| self.degrees[vertices[at] as usize]);
        for at in (0..vertices.len()).filter(|&at| Some(at) != hub) {
            let list = &self.lists[vertices[at] as usize];
            budget.spend(30 + 2 * list.len() + 2 * vertices.len());
            touches[at] = list.iter().fold(0, |mask, &other| mask | self.marks[other as usize]);
            if let Some(hub) = hub.filter(|&hub| touches[at] >> hub & 1 == 1) {
                touches[hub] |= 1 << at;
            }
        }
        vertices.iter().for_each(|&vertex| self.marks[vertex as usize] = 0);
        touches
    }

    /// The independent sets of some neighbours that outweigh `weight`, unless there are more of those than neighbours.
    fn heavy_sets(
        &self,
        neighbours: &[u32],
        touches: &[Mask],
        weight: u64,
        budget: &mut Budget,
    ) -> Option<Vec<Mask>> {
        let (mut heavy, mut visits) = (Vec::new(), 0);
        // Each set with its weight, and the later neighbours that could join it.
        let mut waiting: Vec<(Mask, u64, Mask)> = vec![(0, 0, (1 << neighbours.len()) - 1)];
        while let Some((set, own, mut candidates)) = waiting.pop() {
            heavy.extend((own > weight).then_some(set));
            visits += 1;
            budget.spend(10);
            if heavy.len() > neighbours.len() || visits > 1 + SETS_PER_NEIGHBOUR * neighbours.len() {
                return None;
            }
            for at in bits(candidates.into()) {
                candidates ^= 1 << at;
                waiting.push((
                    set | 1 << at,
                    own + self.weights[neighbours[at] as usize],
                    candidates & !touches[at],
                ));
            }
        }
        Some(heavy)
    }

    /// Carries out a struction. Each set comes with its new weight.
    fn replace(
        &mut self,
        centre: u32,
        neighbours: Box<[u32]>,
        sets: Vec<(Mask, u64)>,
        outer: &[(u32, Mask)],
    ) {
        self.gained += self.weights[centre as usize];
        neighbours.iter().chain([&centre]).for_each(|&vertex| self.remove(vertex as usize));
        let first = self.weights.len() as u32;
        for (vertex, &(set, weight)) in (first..).zip(&sets) {
            let mut list: Vec<u32> =
                outer.iter().filter(|other| other.1 & set != 0).map(|other| other.0).collect();
            for &other in &list {
                self.lists[other as usize].push(vertex);
                self.degrees[other as usize] += 1;
            }
            list.extend((first..first + sets.len() as u32).filter(|&other| other != vertex));
            self.degrees.push(list.len() as u32);
            self.lists.push(list);
            self.weights.push(weight);
            self.total_weight += weight;
            self.marks.push(0);
            self.is_waiting.push(true);
            self.waiting.push_front(vertex);
        }
        let sets = sets.into_iter().map(|set| set.0).collect();
        self.steps.push(Step { centre, neighbours, rule: Rule::Struction { sets, first } });
    }

    fn remove(&mut self, vertex: usize) {
        self.total_weight -= std::mem::take(&mut self.weights[vertex]);
        for other in std::mem::take(&mut self.lists[vertex])
            .into_iter()
            .filter(|&other| self.weights[other as usize] > 0)
        {
            self.degrees[other as usize] -= 1;
            if !std::mem::replace(&mut self.is_waiting[other as usize], true) {
                self.waiting.push_front(other);
            }
        }
    }

    /// Applies the rules wherever they fit, while the budget lasts.
    pub(super) fn reduce_all(&mut self, growth: usize, budget: &mut Budget) {
        self.waiting = (0..self.weights.len() as u32).filter(|&at| self.weights[at as usize] > 0).collect();
        self.is_waiting.fill(true);
        while let Some(vertex) = self.waiting.pop_front().filter(|_| !budget.is_spent()) {
            self.is_waiting[vertex as usize] = false;
            self.reduce(vertex, growth, budget);
        }
    }

    /// What is left as a core, with the vertex of each of its sites.
    pub(super) fn compact(&mut self) -> (Core, Vec<u32>) {
        // A core has no site without an item.
        for vertex in 0..self.weights.len() {
            if self.weights[vertex] > 0 && self.degrees[vertex] == 0 {
                self.replace(vertex as u32, [].into(), Vec::new(), &[]);
            }
        }
        let vertices: Vec<u32> =
            (0..).zip(&self.weights).filter(|vertex| *vertex.1 > 0).map(|vertex| vertex.0).collect();
        let (mut places, mut sites) = (vec![0; self.weights.len()], Lists::default());
        (0..).zip(&vertices).for_each(|(place, &vertex)| places[vertex as usize] = place);
        for &vertex in &vertices {
            for &other in self.lists[vertex as usize]
                .iter()
                .filter(|&&other| other > vertex && self.weights[other as usize] > 0)
            {
                sites.push([vertex, other].map(|end| places[end as usize]));
            }
        }
        let costs = vertices.iter().map(|&vertex| self.weights[vertex as usize]).collect();
        (Core { costs, sites, ..Core::default() }, vertices)
    }
}
