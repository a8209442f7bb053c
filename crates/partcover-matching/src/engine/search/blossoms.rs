//! Shrinking a cycle of a tree, and expanding an inner blossom.

use super::Search;
use crate::engine::blossom::Part;
use crate::engine::link::Link;
use crate::engine::node::flag;
use crate::engine::table::{BlossomId, Vertex};
use crate::int::Int;

impl<W: Int> Search<'_, W> {
    /// Makes an outer blossom of the cycle that `link` closes.
    pub(super) fn shrink(&mut self, link: Link<W>, ancestor: Vertex) {
        let children = self.forest.cycle(&self.graph, &mut self.nesting, link, ancestor);
        let place = self.forest.places[ancestor];
        for child in &children {
            self.set_rate(child.link.from, -1);
        }
        let id = self.nesting.form(&mut self.graph, children, place.up, self.agenda.now());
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
            self.nesting.blossoms[id].base = place.up;
            self.set_rate(base.from, -1);
            return self.scan_fallen();
        }
        let children = self.nesting.open(&mut self.graph, id);
        let entered = self.nesting.part_at(&self.graph, place.up.from);
        let (mut index, inner_base) = match entered {
            Part::Vertex(v) => (self.nesting.vertices[v].slot.index as usize, None),
            Part::Blossom(inner) => {
                let leader = self.graph.nodes[place.up.from].leader;
                let index =
                    children.iter().position(|child| self.graph.nodes[child.link.from].leader == leader);
                (index.expect("the entry is in a child"), Some(self.nesting.blossoms[inner].base))
            }
        };
        self.nesting.blossoms[id].children = children;
        let forward = self.nesting.blossoms[id].leaves_forward(index, place.up.side, inner_base);
        let entry = index;
        self.attach(place.up, place.root);
        while index != self.nesting.blossoms[id].base_child {
            let link;
            (_, link, index) = self.nesting.blossoms[id].step(index, forward);
            self.attach(link.reversed(), place.root);
        }
        loop {
            let link;
            (_, link, index) = self.nesting.blossoms[id].step(index, forward);
            if index == entry {
                break;
            }
            self.drop_out(link.to);
        }
        let children = std::mem::take(&mut self.nesting.blossoms[id].children);
        self.nesting.recycle(children);
        self.scan_fallen();
    }

    /// Takes the child at `v` of an expanded blossom out of its tree.
    fn drop_out(&mut self, v: Vertex) {
        let members = self.members_at(v);
        if let Part::Blossom(id) = self.nesting.part_at(&self.graph, v)
            && self.graph.nodes[v].has(flag::SHELVED)
        {
            self.nesting.set_rate(&mut self.graph, v, 0, self.agenda.now());
            let (best, base) = (self.agenda.shelf.best(members), self.nesting.blossoms[id].base);
            best.into_iter().chain([base]).for_each(|link| self.schedule(link));
        } else {
            self.set_rate(v, 0);
            self.agenda.shelf.note_drop(&mut self.graph, &self.nesting, members);
        }
    }
}
