//! Shrinking a cycle of a tree, and expanding an inner blossom.

use super::Search;
use crate::engine::cycles::{Part, Step};
use crate::engine::link::Link;
use crate::engine::node::flag;
use crate::engine::table::{BlossomId, Vertex};
use crate::int::Int;

impl<W: Int> Search<'_, W> {
    /// Makes an outer blossom of the cycle that `link` closes.
    pub(super) fn shrink(&mut self, link: Link<W>, ancestor: Vertex) {
        self.forest.cycle(&self.graph, &self.nesting, link, ancestor, &mut self.cycle);
        for index in 0..self.cycle.len() {
            let v = self.cycle[index].link.from;
            self.set_rate(v, -1);
            if index > 0 {
                self.forest.adopt(ancestor, self.forest.place(&self.graph, v).children);
            }
        }
        let place = self.forest.places[ancestor];
        let id = self.nesting.form(&mut self.graph, &self.cycle, place.up, self.agenda.now());
        self.nesting.blossoms[id].set_rate(1, self.agenda.now());
        self.forest.places[self.graph.nodes[ancestor].leader] = place;
        self.scan_fallen();
    }

    /// Replaces an inner blossom of price 0 by the path through it. Its other children leave the tree.
    pub(super) fn expand(&mut self, id: BlossomId) {
        let base = self.nesting.blossoms[id].base;
        let place = *self.forest.place(&self.graph, base.from);
        if place.up.from == base.from
            && place.up.side == base.side
            && self.nesting.vertices[base.from].slot.blossom == id
        {
            // The path is the whole cycle, which is a blossom with the link from the parent as its base too.
            cov_mark::hit!(inner_blossom_turns_outer);
            self.nesting.replace_base(&mut self.graph, id, place.up);
            self.set_rate(base.from, -1);
            return self.scan_fallen();
        }
        let base_child = self.nesting.blossoms[id].base_child as usize;
        let cycle = self.nesting.open(&mut self.graph, id);
        let entered = self.nesting.part_at(&self.graph, place.up.from);
        let (mut index, inner_base) = match entered {
            Part::Vertex(v) => (self.nesting.vertices[v].slot.index as usize, None),
            Part::Blossom(inner) => {
                cov_mark::hit!(expands_nested_blossom);
                let leader = self.graph.nodes[place.up.from].leader;
                let index = self.nesting.cycles[cycle]
                    .iter()
                    .position(|child| self.graph.nodes[child.link.from].leader == leader);
                (index.expect("the entry is in a child"), Some(self.nesting.blossoms[inner].base))
            }
        };
        let forward = self.nesting.cycles.leaves_forward(cycle, index, place.up.side, inner_base);
        let entry = index;
        self.attach(place.up, place.root);
        while index != base_child {
            let Step { link, next, .. } = self.nesting.cycles.step(cycle, index, forward);
            self.attach(link.reversed(), place.root);
            index = next;
        }
        // An inner blossom is left through its base only.
        self.forest.adopt(self.graph.nodes[base.from].leader, place.children);
        loop {
            let Step { link, next, .. } = self.nesting.cycles.step(cycle, index, forward);
            if next == entry {
                break;
            }
            cov_mark::hit!(expansion_drops_child);
            self.drop_out(link.to);
            index = next;
        }
        self.nesting.cycles.free(cycle);
        self.scan_fallen();
    }

    /// Takes the child at `v` of an expanded blossom out of its tree.
    fn drop_out(&mut self, v: Vertex) {
        let members = self.members_at(v);
        if let Part::Blossom(id) = self.nesting.part_at(&self.graph, v)
            && self.graph.nodes[v].has(flag::INDEXED)
        {
            cov_mark::hit!(takes_link_from_findmin);
            self.nesting.set_rate(&mut self.graph, v, 0, self.agenda.now());
            let (best, base) = (self.agenda.findmin.best(members), self.nesting.blossoms[id].base);
            best.into_iter().chain([base]).for_each(|link| self.schedule(link));
        } else {
            self.set_rate(v, 0);
            self.agenda.findmin.note_drop(&mut self.graph, &self.nesting, members);
        }
    }
}
