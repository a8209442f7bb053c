//! Carrying deficits along the paths that searches find.

use super::Engine;
use super::graph::{Link, NO_EDGE, flag};
use super::int::Int;
use super::table::Vertex;

impl<W: Int> Engine<'_, W> {
    /// Whether a path that arrives by `link` at a vertex outside the trees ends there.
    #[inline]
    pub(super) fn ends_path(&self, link: Link<W>) -> bool {
        let node = &self.nodes[link.to];
        if node.has(flag::IN_BLOSSOM) {
            return self.nesting.blossoms[self.outermost(link.to)].base.edge == NO_EDGE;
        }
        link.to == self.ground || node.ends_path(link.side)
    }

    /// Augments from a root through `link` to the end of a path, or to another root, or back to the same one.
    pub(super) fn augment(&mut self, link: Link<W>) {
        let root = self.root_of(link.from);
        let meets_tree = self.in_tree(link.to);
        let mut amount = self.degrees[root].deficit.abs();
        if amount > 1 {
            let far_room = if meets_tree {
                let far_root = self.root_of(link.to);
                let need = self.degrees[far_root].deficit.abs() >> u32::from(far_root == root);
                self.room_above(link.to, self.ground, need)
            } else {
                self.room_at_end(link)
            };
            amount = self.room_above(link.from, self.ground, amount.min(self.room(link)).min(far_room));
        }
        self.carry(link, amount);
        let near_cut = self.carry_to_root(link, amount);
        let far_cut = if meets_tree { self.carry_to_root(link.reversed(), amount) } else { None };
        if !meets_tree && link.to != self.ground {
            self.deliver(link.reversed(), amount);
        }
        self.work.augmentations += 1;
        let near_cut = if self.alone { Some(root) } else { near_cut };
        for cut in [near_cut, far_cut].into_iter().flatten() {
            if self.in_tree(cut) {
                self.dissolve(cut);
            }
        }
        self.resume(link);
    }

    /// Lets the trees that remain see what an augmentation through `link` has changed.
    fn resume(&mut self, link: Link<W>) {
        if self.forest.tree_count > 0 {
            self.scan_fallen();
            self.schedule(link);
        }
    }

    /// How much of `limit` the tree path from `v` up to `top` can carry. A blossom passes one unit.
    fn room_above(&self, mut v: Vertex, top: Vertex, mut limit: i64) -> i64 {
        while limit > 1 && v != top {
            if self.nodes[v].has(flag::IN_BLOSSOM) {
                return 1;
            }
            let up = self.place(v).up;
            if up.edge != NO_EDGE {
                limit = limit.min(self.room(up));
            }
            v = up.to;
        }
        limit
    }

    /// How much the end of a path can take. A deficit that the path would enlarge takes any amount: that
    /// vertex has yet to be searched from anyway.
    fn room_at_end(&self, link: Link<W>) -> i64 {
        let node = &self.nodes[link.to];
        if node.has(flag::IN_BLOSSOM) {
            return 1;
        } else if link.to == self.ground || node.has(flag::ABSORBS) {
            return i64::MAX;
        }
        let degree = &self.degrees[link.to];
        match link.side.signed(degree.deficit) {
            0 => degree.spare_room(link.side.opposite()),
            wanted @ 1.. => wanted,
            _ => i64::MAX,
        }
    }

    /// Flips the tree path from `below.from` to the root. `below` itself is flipped by the caller.
    ///
    /// Returns the highest place at which the tree is broken now: a blossom, a link without room, or a root
    /// without a deficit. All that is not below it stays a valid tree.
    fn carry_to_root(&mut self, mut below: Link<W>, amount: i64) -> Option<Vertex> {
        let mut cut = None;
        loop {
            let up = self.place(below.from).up;
            let node = &self.nodes[below.from];
            if node.has(flag::IN_BLOSSOM) {
                self.rebase(if self.nodes[node.leader].rate[0] < 0 { below } else { up });
                cut = Some(up.from);
            }
            if up.edge == NO_EDGE {
                self.end_path_at(up.from, up.side.opposite(), amount);
                return if self.nodes[up.from].has(flag::UNBALANCED) { cut } else { Some(up.from) };
            }
            self.carry(up, amount);
            if !self.alone && self.room(up) == 0 {
                cut = Some(up.from);
            }
            below = up.reversed();
        }
    }

    /// Ends a path at `link.from`, outside the trees.
    fn deliver(&mut self, link: Link<W>, amount: i64) {
        if self.nodes[link.from].has(flag::IN_BLOSSOM) {
            let id = self.outermost(link.from);
            let base = self.nesting.blossoms[id].base;
            self.end_path_at(base.from, base.side.opposite(), amount);
            self.rebase(link);
            self.open_unpriced(id);
        } else {
            self.end_path_at(link.from, link.side, amount);
            self.use_spare(link.from);
        }
    }

    /// The relaxation's answer to the odd cycle that `link` closes at `ancestor`, in a tree of lone vertices.
    ///
    /// Each unit sent round the cycle takes two from the path above it. If only one is to be had, it stands
    /// for half a unit on each link: it moves to the cycle, which rests as a blossom until a path ends there.
    pub(super) fn close_fractionally(&mut self, link: Link<W>, ancestor: Vertex) {
        let root = self.root_of(ancestor);
        let pairs = self.room_above(ancestor, self.ground, self.degrees[root].deficit.abs()) / 2;
        let children = self.cycle(link, ancestor);
        let leaving = children[0].link;
        self.work.augmentations += 1;
        if pairs > 0 {
            let amount = children.iter().fold(pairs, |amount, child| amount.min(self.room(child.link)));
            children.iter().for_each(|child| self.carry(child.link, amount));
            self.nesting.recycle(children);
            let cut = self.carry_to_root(leaving, 2 * amount);
            self.dissolve(cut.unwrap_or(ancestor));
        } else {
            let cut = self.carry_to_root(leaving, 1);
            self.dissolve(cut.unwrap_or(ancestor));
            self.end_path_at(ancestor, leaving.side.opposite(), 1);
            self.form(children, self.grounded(ancestor, NO_EDGE, leaving.side.opposite()));
        }
        self.resume(link);
    }
}
