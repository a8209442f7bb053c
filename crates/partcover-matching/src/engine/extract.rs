//! Reads the answer, the certificate, or the reason for infeasibility out of the engine.

use super::graph::{NO_EDGE, SPARE, Side, flag};
use super::int::Int;
use super::nesting::Part;
use super::table::{BlossomId, Id};
use super::{Engine, Goal, Outcome};
use crate::{Base, Blossom, Certificate, Chosen};

impl<W: Int> Engine<'_, W> {
    pub(super) fn outcome(&self, goal: Goal) -> Outcome {
        let mut certificate = self.prices();
        let edges = match goal {
            Goal::Fractional => self.doubled_edges(),
            Goal::Integral => {
                self.list_blossoms(&mut certificate);
                self.chosen_edges()
            }
        };
        Outcome { edges, certificate, cancelled: false, work: self.work }
    }

    /// Blossoms prove nothing about a matching that has yet to be mended, but the prices alone do.
    pub(super) fn unfinished_outcome(&mut self) -> Outcome {
        self.clear_forest();
        Outcome { edges: self.chosen_edges(), certificate: self.prices(), cancelled: true, work: self.work }
    }

    /// The vertices whose minimum degree holds back trees that are stuck. Had any other vertex no minimum,
    /// the trees would be stuck all the same, for they cannot leave it by adding to its spare degree.
    pub(super) fn starved_vertices(&self) -> Vec<u32> {
        let starved = self.vertices().filter(|&v| self.motion(v).rate[Side::Add as usize] < 0);
        starved.map(|v| v.0).filter(|&v| self.model.min_degree(v) > 0).collect()
    }

    fn prices(&self) -> Certificate {
        let price = |v| {
            let [add, remove]: [W; 2] = self.motion(v).potential;
            (add - remove).halved_if(true).into()
        };
        Certificate { prices_x2: self.vertices().map(price).collect(), ..Certificate::default() }
    }

    fn chosen_edges(&self) -> Vec<Chosen> {
        let mut used = vec![0u64; self.model.edges.len().div_ceil(64)];
        let mates = self.nodes.items.iter().map(|node| node.mate.edge).filter(|&edge| edge != NO_EDGE);
        let counted = (0..).zip(&self.counts).filter(|&(_, &count)| count != 0).map(|(edge, _)| edge);
        mates.chain(counted).for_each(|edge| used[edge as usize / 64] |= 1 << (edge % 64));
        let mut edges = Vec::with_capacity(used.iter().map(|word| word.count_ones() as usize).sum());
        for (index, mut word) in (0..).zip(used) {
            while word != 0 {
                let edge = 64 * index + word.trailing_zeros();
                let count = self.counts.get(edge as usize).map_or(1, |&count| count.max(1));
                edges.push(Chosen { edge, count: count as u64 });
                word &= word - 1;
            }
        }
        edges
    }

    /// After the first stage, each blossom stands for half a unit on every link of its cycle.
    fn doubled_edges(&self) -> Vec<Chosen> {
        let mut counts_x2 = vec![0; self.model.edges.len()];
        for Chosen { edge, count } in self.chosen_edges() {
            counts_x2[edge as usize] = 2 * count as i64;
        }
        for child in self.nesting.blossoms.items.iter().flat_map(|blossom| &blossom.children) {
            counts_x2[child.link.edge as usize] += child.link.side.signed(1);
        }
        let used = (0..).zip(counts_x2).filter(|&(_, count)| count != 0);
        used.map(|(edge, count)| Chosen { edge, count: count as u64 }).collect()
    }

    /// Lists the blossoms that have a price, each after its parent.
    fn list_blossoms(&self, certificate: &mut Certificate) {
        let holders = self.vertices().filter(|&v| self.nodes[v].has(flag::BASE));
        let mut stack: Vec<(BlossomId, Option<u32>)> = holders.map(|v| (self.outermost(v), None)).collect();
        while let Some((id, mut parent)) = stack.pop() {
            let blossom = &self.nesting.blossoms[id];
            if blossom.price_x2 > W::ZERO {
                let base = blossom.base;
                certificate.blossoms.push(Blossom {
                    parent,
                    price_x2: blossom.price_x2.into() as u128,
                    base: if base.edge == SPARE { Base::Vertex(base.from.0) } else { Base::Edge(base.edge) },
                    below_capacity: base.side == Side::Add,
                });
                parent = Some(certificate.blossoms.len() as u32 - 1);
            }
            for child in &blossom.children {
                match child.part {
                    Part::Vertex(v) => {
                        certificate.innermost.extend(parent.map(|parent| (v.index() as u32, parent)))
                    }
                    Part::Blossom(inner) => stack.push((inner, parent)),
                }
            }
        }
    }
}
