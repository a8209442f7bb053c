//! Carrying deficits along the paths that searches find.

use super::Search;
use crate::engine::link::{Link, NO_EDGE};
use crate::engine::node::flag;
use crate::engine::table::Vertex;
use crate::int::Int;

impl<W: Int> Search<'_, W> {
    /// Augments from a root through `link` to the end of a path, or to another root, or back to the same one.
    pub(super) fn augment(&mut self, link: Link<W>) {
        let root = self.forest.root_of(&self.graph, link.from);
        let meets_tree = self.graph.in_tree(link.to);
        let mut amount = self.graph.degrees[root].deficit.abs();
        if amount > 1 {
            let far_room = if meets_tree {
                let far_root = self.forest.root_of(&self.graph, link.to);
                let need = self.graph.degrees[far_root].deficit.abs() >> u32::from(far_root == root);
                self.forest.room_above(&self.graph, link.to, self.graph.ground, need)
            } else {
                self.room_at_end(link)
            };
            amount = self.forest.room_above(
                &self.graph,
                link.from,
                self.graph.ground,
                amount.min(self.graph.room(link)).min(far_room),
            );
        }
        self.graph.carry(link, amount);
        let near_cut = self.carry_to_root(link, amount);
        let far_cut = if meets_tree { self.carry_to_root(link.reversed(), amount) } else { None };
        if !meets_tree && link.to != self.graph.ground {
            self.deliver(link.reversed(), amount);
        }
        self.augmentations += 1;
        let ends_last_trees =
            self.graph.bounds.is_plain() && self.forest.tree_count == 1 + usize::from(meets_tree);
        if self.agenda.is_joint() && ends_last_trees {
            // They may be huge, and little comes after them that would gain from opening their blossoms.
            return self.stop_trees(|_, _, _| {});
        }
        let near_cut = if self.agenda.is_joint() { near_cut } else { Some(root) };
        for cut in [near_cut, far_cut].into_iter().flatten() {
            if self.graph.in_tree(cut) {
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

    /// How much the end of a path can take. A deficit that the path would enlarge takes any amount: that
    /// vertex has yet to be searched from anyway.
    fn room_at_end(&self, link: Link<W>) -> i64 {
        let node = &self.graph.nodes[link.to];
        if node.has(flag::IN_BLOSSOM) {
            return 1;
        } else if node.has(flag::ABSORBS) {
            return i64::MAX;
        }
        let degree = &self.graph.degrees[link.to];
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
            let up = self.forest.place(&self.graph, below.from).up;
            let node = &self.graph.nodes[below.from];
            if node.has(flag::IN_BLOSSOM) {
                let is_outer = self.graph.nodes[node.leader].rate[0] < 0;
                self.nesting.rebase(&mut self.graph, if is_outer { below } else { up });
                cut = Some(up.from);
            }
            if up.edge == NO_EDGE {
                self.graph.end_path_at(up.from, up.side.opposite(), amount);
                return if self.graph.nodes[up.from].has(flag::UNBALANCED) { cut } else { Some(up.from) };
            }
            self.graph.carry(up, amount);
            if self.agenda.is_joint() && self.graph.room(up) == 0 {
                cut = Some(up.from);
            }
            below = up.reversed();
        }
    }

    /// Ends a path at `link.from`, outside the trees.
    fn deliver(&mut self, link: Link<W>, amount: i64) {
        if self.graph.nodes[link.from].has(flag::IN_BLOSSOM) {
            let id = self.nesting.outermost(&self.graph, link.from);
            cov_mark::hit!(path_ends_in_blossom);
            let base = self.nesting.blossoms[id].base;
            self.graph.end_path_at(base.from, base.side.opposite(), amount);
            self.nesting.rebase(&mut self.graph, link);
            self.nesting.open_unpriced(&mut self.graph, id);
        } else {
            self.graph.end_path_at(link.from, link.side, amount);
            self.graph.use_spare(link.from);
        }
    }

    /// The relaxation's answer to the odd cycle that `link` closes at `ancestor`, in a tree of lone vertices.
    ///
    /// Each unit sent round the cycle takes two from the path above it. If only one is to be had, it stands
    /// for half a unit on each link: it moves to the cycle, which rests as a blossom until a path ends there.
    pub(super) fn close_fractionally(&mut self, link: Link<W>, ancestor: Vertex) {
        let root = self.forest.root_of(&self.graph, ancestor);
        let pairs = self.forest.room_above(
            &self.graph,
            ancestor,
            self.graph.ground,
            self.graph.degrees[root].deficit.abs(),
        ) / 2;
        self.forest.cycle(&self.graph, &self.nesting, link, ancestor, &mut self.cycle);
        let leaving = self.cycle[0].link;
        self.augmentations += 1;
        if pairs > 0 {
            cov_mark::hit!(cycle_takes_pairs);
            let amount =
                self.cycle.iter().fold(pairs, |amount, child| amount.min(self.graph.room(child.link)));
            self.cycle.iter().for_each(|child| self.graph.carry(child.link, amount));
            let cut = self.carry_to_root(leaving, 2 * amount);
            self.dissolve(cut.unwrap_or(ancestor));
        } else {
            let cut = self.carry_to_root(leaving, 1);
            self.dissolve(cut.unwrap_or(ancestor));
            self.graph.end_path_at(ancestor, leaving.side.opposite(), 1);
            let base = self.graph.grounded(ancestor, NO_EDGE, leaving.side.opposite());
            self.nesting.form(&mut self.graph, &self.cycle, base, self.agenda.now());
        }
        self.resume(link);
    }
}
