//! What searches do with blossoms: shrink a cycle, expand an inner blossom, and pass a path through one.

use super::Engine;
use super::graph::{Link, flag};
use super::int::Int;
use super::nesting::{Child, Part};
use super::table::{BlossomId, Vertex};

impl<W: Int> Engine<'_, W> {
    /// The cycle that `link` closes in its tree, starting at the leader `ancestor`.
    pub(super) fn cycle(&mut self, link: Link<W>, ancestor: Vertex) -> Vec<Child<W>> {
        let mut children = self.nesting.empty_list();
        let mut onward = link;
        loop {
            children.push(Child { part: self.part_at(onward.from), link: onward });
            if self.nodes[onward.from].leader == ancestor {
                break;
            }
            onward = self.place(onward.from).up.reversed();
        }
        children.reverse();
        let mut v = link.to;
        while self.nodes[v].leader != ancestor {
            let up = self.place(v).up;
            children.push(Child { part: self.part_at(v), link: up });
            v = up.to;
        }
        children
    }

    /// Makes an outer blossom of the cycle that `link` closes.
    pub(super) fn shrink(&mut self, link: Link<W>, ancestor: Vertex) {
        let children = self.cycle(link, ancestor);
        let place = self.forest.places[ancestor];
        for child in &children {
            self.set_rate(child.link.from, -1);
        }
        let id = self.form(children, place.up);
        self.nesting.blossoms[id].set_rate(1, self.queue.now());
        self.forest.places[self.nodes[ancestor].leader] = place;
        self.scan_fallen();
    }

    /// Replaces an inner blossom of price 0 by the path through it. Its other children leave the tree.
    pub(super) fn expand(&mut self, id: BlossomId) {
        let base = self.nesting.blossoms[id].base;
        let place = *self.place(base.from);
        if place.up.from == base.from
            && place.up.side == base.side
            && self.nesting.vertices[base.from].slot.blossom == id
        {
            // The path is the whole cycle, which is a blossom with the link from the parent as its base too.
            self.nesting.blossoms[id].base = place.up;
            self.set_rate(base.from, -1);
            return self.scan_fallen();
        }
        let children = self.open(id);
        let entered = self.part_at(place.up.from);
        let (mut index, inner_base) = match entered {
            Part::Vertex(v) => (self.nesting.vertices[v].slot.index as usize, None),
            Part::Blossom(inner) => {
                let leader = self.nodes[place.up.from].leader;
                let index = children.iter().position(|child| self.nodes[child.link.from].leader == leader);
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

    /// Flips the path between the base of an outermost blossom and `link`, which leaves it. The caller flips
    /// `link` and the old base, and the flipped `link` is the new base.
    pub(super) fn rebase(&mut self, link: Link<W>) {
        let outermost = self.outermost(link.from);
        self.nodes[self.nesting.blossoms[outermost].base.from].set(flag::BASE, false);
        self.nodes[link.from].set(flag::BASE, true);
        self.nesting.to_rebase.push((outermost, link));
        while let Some((top, link)) = self.nesting.to_rebase.pop() {
            let mut slot = self.nesting.vertices[link.from].slot;
            let mut inner_base = None;
            loop {
                self.flip_to_base(slot.blossom, slot.index as usize, link, inner_base);
                let blossom = &mut self.nesting.blossoms[slot.blossom];
                inner_base = Some(std::mem::replace(&mut blossom.base, link.flipped()));
                match blossom.slot {
                    Some(outer) if slot.blossom != top => slot = outer,
                    _ => break,
                }
            }
        }
    }

    /// Flips one cycle's links from child `entry` to the base child, and notes the blossoms passed on the way.
    fn flip_to_base(&mut self, id: BlossomId, entry: usize, link: Link<W>, inner_base: Option<Link<W>>) {
        let blossom = &mut self.nesting.blossoms[id];
        let goal = std::mem::replace(&mut blossom.base_child, entry);
        // At the base vertex, a link of the base's own side has to go round the whole cycle.
        if entry == goal && (inner_base.is_some() || link.side != blossom.base.side) {
            return;
        }
        let forward = blossom.leaves_forward(entry, link.side, inner_base);
        let mut index = entry;
        loop {
            let blossom = &mut self.nesting.blossoms[id];
            let (stored, arriving, next) = blossom.step(index, forward);
            blossom.children[stored].link.side = arriving.side.opposite();
            index = next;
            if let Part::Blossom(inner) = blossom.children[index].part {
                let (back, onward) = (arriving.reversed(), blossom.step(index, forward).1);
                let through_base = index != goal && self.nesting.blossoms[inner].base.is(back);
                self.nesting.to_rebase.push((inner, if through_base { onward } else { back }));
            }
            self.carry(arriving, 1);
            if index == goal {
                break;
            }
        }
    }
}
