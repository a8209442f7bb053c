//! Joins the nestings of the [regions](crate::engine::regions) into that of the whole graph.

use super::{Member, Nesting};
use crate::engine::blossom::{Blossom, Slot, Span};
use crate::engine::cycles::{Child, Part};
use crate::engine::graph::Graph;
use crate::engine::link::{Link, NO_EDGE, SPARE, Side};
use crate::engine::node::flag;
use crate::engine::table::{BlossomId, Id, Vertex};
use crate::int::Int;
use crate::parallel;

impl<W: Int> Nesting<W> {
    /// Turns each matched edge that leads to the ground into a deficit.
    pub(in crate::engine) fn unmatch_from_ground(&mut self, region: &mut Graph<'_, W>) {
        for Blossom { base, .. } in &mut self.blossoms.items {
            if base.to == region.ground && base.edge != SPARE {
                *base = region.grounded(base.from, NO_EDGE, Side::Remove);
            }
        }
        for v in region.vertices() {
            let node = region.nodes[v];
            if node.mate.edge != NO_EDGE && node.mate.to == region.ground {
                region.unmatch(v);
                if node.has(flag::IN_BLOSSOM) {
                    self.show_base(region, self.outermost(region, v));
                }
            }
        }
    }

    /// Takes one nesting for each region, in order. The first keeps its numbers and its memory.
    pub(in crate::engine) fn fused(regions: Vec<Self>, ground: Vertex) -> Self {
        let mut regions = regions.into_iter();
        let mut whole = regions.next().expect("there is a region");
        let own_ground = whole.ground();
        for blossom in whole.blossoms.items.iter_mut().filter(|blossom| blossom.base.to == own_ground) {
            blossom.base.to = ground;
        }
        regions.for_each(|region| whole.append(region, ground));
        whole
    }

    fn ground(&self) -> Vertex {
        Vertex::at(self.vertices.items.len() - 1)
    }

    fn append(&mut self, region: Self, ground: Vertex) {
        let (first_vertex, first_id) = (self.vertices.items.len(), self.blossoms.items.len());
        let own_ground = region.ground();
        let vertex = |v: Vertex| if v == own_ground { ground } else { Vertex::at(first_vertex + v.index()) };
        let id = |id: BlossomId| BlossomId::at(first_id + id.index());
        let cycle = self.cycles.appended_numbers();
        let slot = |slot: Slot| Slot { blossom: id(slot.blossom), ..slot };
        let link = |link: Link<W>| Link { from: vertex(link.from), to: vertex(link.to), ..link };
        let span = |Span { first, last, size, leader }| Span {
            first: vertex(first),
            last: vertex(last),
            size,
            leader: vertex(leader),
        };
        let child = |child: &Child<W>| Child {
            part: match child.part {
                Part::Vertex(v) => Part::Vertex(vertex(v)),
                Part::Blossom(inner) => Part::Blossom(id(inner)),
            },
            link: link(child.link),
        };
        let member =
            |old: &Member| Member { slot: slot(old.slot), next: vertex(old.next), leads: id(old.leads) };
        let blossom = |old: &Blossom<W>| Blossom {
            cycle: cycle(old.cycle),
            base: link(old.base),
            slot: slot(old.slot),
            span: span(old.span),
            ..*old
        };
        parallel::both(
            region.vertices.items.len(),
            || self.cycles.append(&region.cycles, child),
            || {
                self.vertices.items.extend(region.vertices.items.iter().map(member));
                self.blossoms.items.extend(region.blossoms.items.iter().map(blossom));
            },
        );
        self.unused.extend(region.unused.into_iter().map(id));
    }
}
