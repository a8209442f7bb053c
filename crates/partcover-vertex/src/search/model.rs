//! The instance as the local search reads it: for each vertex, its profit by class and its neighbours.

use std::ops::Range;

use partcover_graph::MAX_TOTAL;

use crate::Instance;
use crate::classes::Classes;

/// A *slot* is a vertex with one class of its edges, so there are at most two for each edge.
///
/// Amounts are whole numbers up to 2^53, which an `f64` adds exactly. The profit of a mandatory edge is
/// replaced by the cost of its cheaper end, in units of [`Model::mandatory_price`].
pub(crate) struct Model<'a> {
    costs: &'a [u64],
    slot_starts: Vec<u32>,
    pub(super) slot_classes: Vec<u32>,
    link_starts: Vec<u32>,
    links: Vec<Link>,
    large_profits: Vec<f64>,
    /// The profit that each class needs. The last class is the mandatory one.
    pub(super) quotas: Vec<f64>,
    /// Any mandatory profit can be covered at this price or less.
    pub(super) mandatory_price: f64,
}

/// An edge seen from one end.
#[derive(Clone, Copy, Default)]
pub(super) struct Link {
    /// For a loop, the vertex itself.
    pub(super) neighbour: u32,
    /// The other end's slot for this edge. For a loop it is a slot that nobody reads.
    pub(super) slot: u32,
    /// The profit, or if negative the complement of its index among the large profits.
    profit: i32,
}

/// A set of vertices with the sums that a [`Cover`](super::cover::Cover) keeps for it.
pub(crate) struct Tally {
    pub(super) chosen: Vec<bool>,
    pub(super) stakes: Vec<f64>,
    pub(super) shortfalls: Vec<f64>,
}

impl<'a> Model<'a> {
    /// Builds the model, and tallies the vertices marked in `chosen` on the way.
    pub(crate) fn new(instance: &Instance<'a>, classes: &Classes, chosen: Vec<bool>) -> (Self, Tally) {
        let mut model = Self {
            costs: instance.costs(),
            slot_starts: vec![0],
            slot_classes: Vec::new(),
            link_starts: vec![0],
            links: Vec::new(),
            large_profits: Vec::new(),
            quotas: classes.classes.iter().map(|class| -(class.budget as f64)).collect(),
            mandatory_price: 1.0,
        };
        let slots = model.number_slots(classes);
        let mut tally =
            Tally { chosen, stakes: vec![0.0; model.slot_classes.len()], shortfalls: model.quotas.clone() };
        model.link_halves(instance, classes, &slots, &mut tally);
        model.sort_links(classes, &slots, &mut tally);
        (model, tally)
    }

    /// Lays out the slots and the links, and returns the slot of each half.
    fn number_slots(&mut self, classes: &Classes) -> Vec<u32> {
        const NO_CLASS: u32 = u32::MAX;
        let halves = &classes.halves;
        // First the class of each half, which its slot then replaces. At each vertex the classes ascend.
        let mut slots = vec![0; halves.len()];
        for (index, class) in (0..).zip(&classes.classes) {
            let of_class = halves.of_edges[class.positions.clone()].as_flattened();
            of_class.iter().for_each(|&half| slots[half as usize] = index);
        }
        self.slot_starts.reserve(self.costs.len() + 1);
        self.link_starts.reserve(self.costs.len() + 1);
        let (mut slot_count, mut link_count) = (0, 0);
        for block in &halves.blocks {
            let owners = halves.owners_in(block);
            let slots = &mut slots[block.halves.clone()];
            // For each vertex: its last class, its slots so far, and its links.
            let mut counts = vec![(NO_CLASS, 0, 0); block.vertices.len()];
            for (owner, &class) in owners.clone().zip(&*slots) {
                let (last, slots, links) = counts[owner];
                counts[owner] = (class, slots + u32::from(class != last), links + 1);
            }
            for count in &mut counts {
                let (_, slots, links) = std::mem::replace(count, (NO_CLASS, slot_count, 0));
                (slot_count, link_count) = (slot_count + slots, link_count + links);
                self.slot_starts.push(slot_count);
                self.link_starts.push(link_count);
            }
            self.slot_classes.resize(slot_count as usize, 0);
            for (owner, slot) in owners.zip(slots) {
                let (last, end, _) = &mut counts[owner];
                *end += u32::from(std::mem::replace(last, *slot) != *slot);
                self.slot_classes[*end as usize - 1] = std::mem::replace(slot, *end - 1);
            }
        }
        slots
    }

    /// Makes one link for each half, in the order of the halves, and adds up the classes.
    fn link_halves(&mut self, instance: &Instance<'_>, classes: &Classes, slots: &[u32], tally: &mut Tally) {
        let (halves, costs) = (&classes.halves, self.costs);
        let cheaper_end = |[u, v]: [usize; 2]| costs[u].min(*costs.get(v).unwrap_or(&u64::MAX));
        let mandatory = classes.classes[self.mandatory()].positions.clone();
        let total: u128 = mandatory.map(|position| u128::from(cheaper_end(halves.ends(position)))).sum();
        let mandatory_price = (total / u128::from(MAX_TOTAL / 2) + 1) as u64;
        self.mandatory_price = mandatory_price as f64;
        self.links = vec![Link::default(); slots.len()];
        for (index, class) in classes.classes.iter().enumerate() {
            let (mut total, mut uncovered) = (0, 0);
            for position in class.positions.clone() {
                let [u, v] = halves.ends(position);
                let profit = match class.group {
                    Some(_) => instance.demands().profits()[classes.edges[position].index()],
                    None => cheaper_end([u, v]).div_ceil(mandatory_price),
                };
                let v = if v < costs.len() { v } else { u };
                total += profit;
                uncovered += profit * u64::from(!(tally.chosen[u] | tally.chosen[v]));
                let profit = i32::try_from(profit).unwrap_or_else(|_| {
                    self.large_profits.push(profit as f64);
                    -(self.large_profits.len() as i32)
                });
                let [at_u, at_v] = halves.of_edges[position].map(|half| half as usize);
                self.links[at_u] = Link { neighbour: v as u32, slot: slots[at_v], profit };
                self.links[at_v] = Link { neighbour: u as u32, slot: slots[at_u], profit };
            }
            self.quotas[index] += total as f64;
            tally.shortfalls[index] += uncovered as f64;
        }
    }

    /// Sorts the links of each block by vertex, and adds up the stakes.
    fn sort_links(&mut self, classes: &Classes, slots: &[u32], tally: &mut Tally) {
        let mut unsorted = Vec::new();
        for block in &classes.halves.blocks {
            self.links[block.halves.clone()].clone_into(&mut unsorted);
            let mut cursors = self.link_starts[block.vertices.clone()].to_vec();
            let halves = classes.halves.owners_in(block).zip(&slots[block.halves.clone()]);
            for ((owner, &slot), &link) in halves.zip(&unsorted) {
                let is_open = !tally.chosen[link.neighbour as usize]
                    | (link.neighbour as usize == block.vertices.start + owner);
                tally.stakes[slot as usize] += self.profit(link) * f64::from(is_open);
                let cursor = &mut cursors[owner];
                self.links[*cursor as usize] = link;
                *cursor += 1;
            }
        }
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.costs.len()
    }

    #[inline]
    pub(super) fn cost(&self, vertex: usize) -> f64 {
        // The signed conversion is a single instruction.
        self.costs[vertex] as i64 as f64
    }

    #[inline]
    pub(super) fn profit(&self, link: Link) -> f64 {
        if link.profit >= 0 { link.profit.into() } else { self.large_profits[!link.profit as usize] }
    }

    /// The index of the mandatory class, which is also the number of the others.
    #[inline]
    pub(super) fn mandatory(&self) -> usize {
        self.quotas.len() - 1
    }

    #[inline]
    pub(super) fn slots(&self, vertex: usize) -> Range<usize> {
        self.slot_starts[vertex] as usize..self.slot_starts[vertex + 1] as usize
    }

    #[inline]
    pub(super) fn links(&self, vertex: usize) -> &[Link] {
        &self.links[self.link_starts[vertex] as usize..self.link_starts[vertex + 1] as usize]
    }
}
