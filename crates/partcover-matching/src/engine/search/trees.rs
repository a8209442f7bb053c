//! Planting, growing and dissolving trees, and the changes of rate that this takes.

use super::Search;
use crate::engine::agenda::Event;
use crate::engine::blossom::Span;
use crate::engine::cycles::Part;
use crate::engine::graph::Graph;
use crate::engine::link::{Link, NO_EDGE, Side};
use crate::engine::nesting::Nesting;
use crate::engine::node::flag;
use crate::engine::table::{BlossomId, Vertex};
use crate::int::Int;
use crate::tuning;

impl<W: Int> Search<'_, W> {
    /// Starts a tree at a vertex with a deficit. In a blossom, that vertex holds the base.
    pub(super) fn plant(&mut self, root: Vertex) {
        self.forest.tree_count += 1;
        self.attach(self.graph.grounded(root, NO_EDGE, self.graph.degrees[root].need().opposite()), root);
        self.scan_fallen();
    }

    /// Adds the far end of a tight link to the tree of the near end.
    #[inline]
    pub(super) fn grow(&mut self, link: Link<W>) {
        let root = self.forest.root_of(&self.graph, link.from);
        let Some(onward) = self.link_to_mate(link) else {
            self.attach(link.reversed(), root);
            return self.scan_fallen();
        };
        self.graph.prefetch_arcs(onward.to);
        if self.graph.nodes[link.to].has(flag::IN_BLOSSOM) {
            self.attach_inner_blossom(link.reversed(), root);
        } else {
            self.attach_vertex(link.reversed(), root);
        }
        if self.graph.nodes[onward.to].has(flag::IN_BLOSSOM) {
            self.attach_outer_blossom(onward.reversed(), root);
            self.scan_fallen();
        } else {
            self.attach_vertex(onward.reversed(), root);
            self.agenda.scan_outer(&self.graph, &self.nesting, onward.to);
        }
    }

    /// The commonest step by far is to a part whose only way on is a tight matched edge, to another part that
    /// joins the tree. That edge is followed at once, without the queue.
    #[inline(always)]
    fn link_to_mate(&self, link: Link<W>) -> Option<Link<W>> {
        let graph = &self.graph;
        let from = match self.nesting.part_at(graph, link.to) {
            Part::Vertex(v) => v,
            Part::Blossom(id) => self.nesting.blossoms[id].base.from,
        };
        let onward = Link::along(from, graph.nodes[from].mate, Side::Remove);
        let (near, far) = (onward.from, onward.to);
        let passes = graph.nodes[near].only_leads_to_mate() & graph.nodes[far].passes_paths_on();
        let is_tight = graph.motion(near).potential[0] + graph.motion(far).potential[0] == onward.gain_x2;
        ((link.side == Side::Add) & passes & is_tight & !graph.in_tree(far)).then_some(onward)
    }

    /// Puts the vertex or outermost blossom at `up.from` in the tree of `root`, below `up.to`.
    pub(super) fn attach(&mut self, up: Link<W>, root: Vertex) {
        if !self.graph.nodes[up.from].has(flag::IN_BLOSSOM) {
            self.attach_vertex(up, root);
            self.agenda.note_fall(Span::of(up.from), Side::BOTH.map(|side| side != up.side));
        } else if self.nesting.is_base(&self.graph, up) {
            self.attach_outer_blossom(up, root);
        } else {
            let base = self.attach_inner_blossom(up, root);
            self.agenda.note_fall(Span::of(base.from), Side::BOTH.map(|side| side == base.side));
        }
    }

    #[inline(always)]
    fn attach_vertex(&mut self, up: Link<W>, root: Vertex) {
        self.forest.enter(&self.graph, up, root, self.agenda.is_joint());
        let rate = up.side.signed(1);
        self.graph.nodes[up.from].set_rates([rate, -rate], self.agenda.now());
    }

    #[inline(always)]
    fn attach_outer_blossom(&mut self, up: Link<W>, root: Vertex) {
        self.forest.enter(&self.graph, up, root, self.agenda.is_joint());
        self.set_rate(up.from, -1);
    }

    /// Returns its base.
    #[inline(always)]
    fn attach_inner_blossom(&mut self, up: Link<W>, root: Vertex) -> Link<W> {
        self.forest.enter(&self.graph, up, root, self.agenda.is_joint());
        self.nesting.set_rate(&mut self.graph, up.from, 1, self.agenda.now());
        let id = self.nesting.outermost(&self.graph, up.from);
        let blossom = &self.nesting.blossoms[id];
        self.agenda.enqueue(blossom.price_x2, Event::Expand(id));
        blossom.base
    }

    /// Takes the vertex or outermost blossom at `top` out of its tree, with all that hangs below it.
    pub(super) fn dissolve(&mut self, top: Vertex) {
        if !self.agenda.is_joint() {
            return self.dissolve_all();
        }
        self.forest.tree_count -= usize::from(self.forest.place(&self.graph, top).up.edge == NO_EDGE);
        self.agenda.clear_findmin(&mut self.graph);
        self.release(top);
        // Breadth first and a batch at a time, so that the waits for memory overlap.
        let mut done = 0;
        while done < self.to_dissolve.len() {
            let batch = done..self.to_dissolve.len().min(done + tuning::OVERLAP);
            done = batch.end;
            self.prefetch_parts(&self.to_dissolve[batch.clone()]);
            for index in batch {
                let v = self.to_dissolve[index];
                let up = self.forest.place(&self.graph, v).up;
                if self.graph.in_tree(v) && up.edge != NO_EDGE && !self.graph.in_tree(up.to) {
                    self.release(v);
                }
            }
        }
        self.to_dissolve.clear();
    }

    /// Takes one part out of its tree, and notes what may hang below it.
    #[inline]
    fn release(&mut self, v: Vertex) {
        for child in self.forest.children(self.graph.nodes[v].leader) {
            self.graph.nodes.prefetch(child);
            self.to_dissolve.push(child);
        }
        self.set_rate(v, 0);
        if self.graph.nodes[v].has(flag::IN_BLOSSOM) {
            let id = self.nesting.outermost(&self.graph, v);
            self.nesting.open_unpriced(&mut self.graph, id);
        }
    }

    /// Starts loading the places and the blossoms at these vertices, one step of the chain of pointers at a time.
    #[inline]
    fn prefetch_parts(&self, vertices: &[Vertex]) {
        let nodes = || vertices.iter().map(|&v| &self.graph.nodes[v]);
        for node in nodes() {
            self.graph.nodes.prefetch(node.leader);
            self.forest.places.prefetch(node.leader);
            if node.has(flag::IN_BLOSSOM) {
                self.nesting.vertices.prefetch(node.leader);
            }
        }
        for node in nodes() {
            self.forest.prefetch_children(node.leader);
            if node.has(flag::IN_BLOSSOM) {
                self.nesting.blossoms.prefetch(self.nesting.vertices[node.leader].leads);
            }
        }
    }

    /// Dissolves every tree. Nothing is scanned, so the search must end with this.
    pub(super) fn dissolve_all(&mut self) {
        self.stop_trees(Nesting::open_unpriced);
    }

    /// The same, but `stopped` says what becomes of each blossom that was in a tree.
    pub(super) fn stop_trees(&mut self, stopped: impl Fn(&mut Nesting<W>, &mut Graph<'_, W>, BlossomId)) {
        let (graph, now) = (&mut self.graph, self.agenda.now());
        for v in self.forest.clear() {
            let node = &mut graph.nodes[v];
            if !node.has(flag::IN_BLOSSOM) {
                node.set_rates([0; 2], now);
                graph.overflowed |= !node.is_within_limit();
            } else if graph.in_tree(v) {
                let id = self.nesting.outermost(graph, v);
                self.nesting.set_rate(graph, v, 0, now);
                stopped(&mut self.nesting, graph, id);
            }
        }
        self.agenda.clear_findmin(graph);
    }

    /// Gives both sides of the vertex or outermost blossom at `v` one rate, and notes those that fall.
    #[inline(always)]
    pub(super) fn set_rate(&mut self, v: Vertex, rate: i8) {
        let before = self.nesting.set_rate(&mut self.graph, v, rate, self.agenda.now());
        self.agenda.note_fall(self.members_at(v), before.map(|before| rate < before));
    }

    #[inline]
    pub(super) fn members_at(&self, v: Vertex) -> Span {
        self.nesting.members(self.nesting.part_at(&self.graph, v))
    }

    #[inline]
    pub(super) fn scan_fallen(&mut self) {
        if self.forest.tree_count > 0 {
            self.agenda.scan_fallen(&self.graph, &self.nesting);
        }
    }

    #[inline]
    pub(super) fn schedule(&mut self, link: Link<W>) {
        self.agenda.schedule(&self.graph, &self.nesting, link);
    }
}
