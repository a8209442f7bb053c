//! The instance as the local search reads it: for each vertex, its profit by class and its neighbours.

use std::ops::Range;

use partcover_graph::MAX_TOTAL;

use crate::Instance;
use crate::classes::Classes;

/// A *slot* is a vertex with one class of its edges, so there are at most two for each edge.
///
/// Amounts are whole numbers up to 2^53, which an `f64` adds exactly. The profit of a mandatory edge is
/// replaced by the cost of its cheaper end, in units of [`Model::mandatory_price`].
pub(crate) struct Model {
    pub(super) costs: Vec<f64>,
    slot_starts: Vec<u32>,
    pub(super) slot_classes: Vec<u32>,
    link_starts: Vec<usize>,
    links: Vec<Link>,
    /// The profit that each class needs. The last class is the mandatory one.
    pub(super) quotas: Vec<f64>,
    /// Any mandatory profit can be covered at this price or less.
    pub(super) mandatory_price: f64,
}

/// An edge seen from one end. A profit that an `f32` cannot hold is split over up to three links.
#[derive(Clone, Copy, Default)]
pub(super) struct Link {
    pub(super) neighbour: u32,
    /// The neighbour's slot for this edge.
    pub(super) slot: u32,
    pub(super) profit: f32,
}

/// Where the next slot and link of a vertex go while the model is built.
#[derive(Clone, Copy)]
struct Cursor {
    link: usize,
    slot: u32,
    class: u32,
}

impl Cursor {
    const NO_CLASS: u32 = u32::MAX;

    /// The slot for `class`. Classes come in ascending order.
    #[inline]
    fn enter(&mut self, class: u32) -> u32 {
        self.slot += u32::from(self.class != class);
        self.class = class;
        self.slot - 1
    }
}

impl Model {
    /// The model, and the whole profit of each slot.
    pub(crate) fn new(instance: &Instance<'_>, classes: &Classes) -> (Self, Vec<f64>) {
        let costs = instance.costs();
        let cheaper_end =
            |[u, v]: [u32; 2]| costs[u as usize].min(*costs.get(v as usize).unwrap_or(&u64::MAX));
        let mandatory = classes.classes.last().map_or(0..0, |class| class.positions.clone());
        let total: u128 = classes.ends[mandatory].iter().map(|&ends| u128::from(cheaper_end(ends))).sum();
        let mandatory_price = (total / u128::from(MAX_TOTAL / 2) + 1) as u64;
        let edges = || {
            (0..).zip(&classes.classes).flat_map(|(index, class): (u32, _)| {
                class.positions.clone().map(move |position| {
                    let ends = classes.ends[position];
                    let profit = match class.group {
                        Some(_) => instance.demands().profits()[classes.edges[position].index()],
                        None => cheaper_end(ends).div_ceil(mandatory_price),
                    };
                    (index, ends.map(|end| end as usize), profit)
                })
            })
        };

        let mut cursors = vec![Cursor { link: 0, slot: 0, class: Cursor::NO_CLASS }; costs.len()];
        let mut quotas: Vec<f64> = classes.classes.iter().map(|class| -(class.budget as f64)).collect();
        edges().for_each(|(class, [u, v], profit)| {
            quotas[class as usize] += profit as f64;
            cursors[u].enter(class);
            if v < costs.len() {
                cursors[v].enter(class);
                let links = pieces(profit).count();
                cursors[u].link += links;
                cursors[v].link += links;
            }
        });
        let (mut slot_starts, mut link_starts) =
            (Vec::with_capacity(costs.len() + 1), Vec::with_capacity(costs.len() + 1));
        let (mut slot, mut link) = (0, 0);
        for cursor in &mut cursors {
            slot_starts.push(slot);
            link_starts.push(link);
            let sizes = std::mem::replace(cursor, Cursor { link, slot, class: Cursor::NO_CLASS });
            (slot, link) = (slot + sizes.slot, link + sizes.link);
        }
        slot_starts.push(slot);
        link_starts.push(link);

        let mut links = vec![Link::default(); link];
        let (mut slot_classes, mut slot_profits) = (vec![0; slot as usize], vec![0.0; slot as usize]);
        edges().for_each(|(class, [u, v], profit)| {
            let mut enter = |vertex: usize| {
                let slot = cursors[vertex].enter(class);
                slot_classes[slot as usize] = class;
                slot_profits[slot as usize] += profit as f64;
                slot
            };
            let at_u = enter(u);
            if v < costs.len() {
                let at_v = enter(v);
                for profit in pieces(profit) {
                    for (vertex, neighbour, slot) in [(u, v, at_v), (v, u, at_u)] {
                        links[cursors[vertex].link] = Link { neighbour: neighbour as u32, slot, profit };
                        cursors[vertex].link += 1;
                    }
                }
            }
        });
        let costs = costs.iter().map(|&cost| cost as f64).collect();
        let mandatory_price = mandatory_price as f64;
        (Self { costs, slot_starts, slot_classes, link_starts, links, quotas, mandatory_price }, slot_profits)
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.costs.len()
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
        &self.links[self.link_starts[vertex]..self.link_starts[vertex + 1]]
    }
}

/// Numbers that add up to `profit` and are exact in an `f32`.
#[inline]
fn pieces(mut profit: u64) -> impl Iterator<Item = f32> {
    std::iter::from_fn(move || {
        let dropped = (profit.checked_ilog2()? + 1).saturating_sub(f32::MANTISSA_DIGITS);
        let piece = profit >> dropped << dropped;
        profit -= piece;
        Some(piece as i64 as f32)
    })
}
