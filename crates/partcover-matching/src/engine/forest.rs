//! The alternating trees: planting, growing and dissolving them.

use super::graph::{Link, NO_EDGE, Side, flag};
use super::int::Int;
use super::table::{BranchId, Table, Vertex};
use super::{Engine, Event};

/// The place in a tree of a lone vertex or an outermost blossom, kept under its leader.
#[derive(Clone, Copy)]
pub(super) struct Place<W> {
    /// The link that leads from here to the parent. A root's has [`NO_EDGE`].
    pub up: Link<W>,
    pub branch: BranchId,
    /// Set only while a common ancestor is being sought.
    pub visited: bool,
}

/// A part of a tree that an augmentation dissolves as a whole.
///
/// A tree whose root needs one unit is one branch, its *trunk*. A root that needs more has a branch for each
/// child, so that an augmentation costs only the branch that it runs through.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    pub root: Vertex,
    /// The last of its entries.
    latest: Option<u32>,
    /// The next branch of the same tree.
    next: Option<BranchId>,
    /// Whether this is a trunk whose children start branches.
    forks: bool,
}

pub(super) struct Forest<W> {
    pub places: Table<Vertex, Place<W>>,
    pub branches: Table<BranchId, Branch>,
    /// Linked lists of the leaders that have joined each branch. Some may have left it since.
    entries: Vec<(Vertex, Option<u32>)>,
    /// The rates that have fallen and still await their scan.
    fallen: Vec<(Vertex, Side)>,
    pub tree_count: usize,
    /// The events queued since the forest was last empty, which bounds the memory in use.
    pub burden: usize,
}

impl<W: Int> Forest<W> {
    pub(super) fn new(vertex_count: usize) -> Self {
        let up = Link { from: Vertex(0), to: Vertex(0), edge: NO_EDGE, gain_x2: W::ZERO, side: Side::Add };
        Self {
            places: Table::new(vec![Place { up, branch: BranchId(0), visited: false }; vertex_count]),
            branches: Table::new(Vec::new()),
            entries: Vec::new(),
            fallen: Vec::new(),
            tree_count: 0,
            burden: 0,
        }
    }
}

impl<W: Int> Engine<'_, W> {
    #[inline]
    pub(super) fn place(&self, v: Vertex) -> &Place<W> {
        &self.forest.places[self.nodes[v].leader]
    }

    #[inline]
    pub(super) fn root_of(&self, v: Vertex) -> Vertex {
        self.forest.branches[self.place(v).branch].root
    }

    /// Starts a tree at a vertex with a deficit. In a blossom, that vertex holds the base.
    pub(super) fn plant(&mut self, root: Vertex) {
        let degree = self.degrees[root];
        let forks = !self.alone && degree.deficit.abs() > 1;
        let trunk = self.forest.branches.push(Branch { root, latest: None, next: None, forks });
        self.forest.tree_count += 1;
        self.attach(self.grounded(root, NO_EDGE, degree.need().opposite()), trunk);
        self.scan_fallen();
    }

    /// Adds the far end of a tight link to the tree of the near end.
    pub(super) fn grow(&mut self, link: Link<W>) {
        let mut branch = self.place(link.from).branch;
        let parent = self.forest.branches[branch];
        if parent.forks {
            let fork = self.forest.branches.push(Branch { latest: None, forks: false, ..parent });
            self.forest.branches[branch].next = Some(fork);
            branch = fork;
        }
        let node = self.nodes[link.to];
        let plain = flag::UNIT | flag::SPARE[Side::Add as usize];
        if link.side == Side::Add && node.flags | plain == plain && node.has(flag::UNIT) {
            // The commonest step by far: a matched vertex, whose mate can follow without the queue.
            let mate = &self.nodes[node.mate.to];
            let tight = node.potential[0] + mate.potential[0] == node.mate.gain_x2;
            if tight && !mate.in_tree() && !mate.has(flag::IN_BLOSSOM | flag::UNBALANCED | flag::ABSORBS) {
                self.attach_vertex(link.reversed(), branch);
                self.attach_vertex(Link::along(link.to, node.mate, Side::Remove).reversed(), branch);
                return self.scan(node.mate.to, Side::Add);
            }
        }
        self.attach(link.reversed(), branch);
        self.scan_fallen();
    }

    #[inline]
    fn enter(&mut self, leader: Vertex, up: Link<W>, branch: BranchId) {
        self.forest.places[leader] = Place { up, branch, visited: false };
        let earlier = self.forest.branches[branch].latest.replace(self.forest.entries.len() as u32);
        self.forest.entries.push((leader, earlier));
    }

    #[inline]
    fn attach_vertex(&mut self, up: Link<W>, branch: BranchId) {
        self.enter(up.from, up, branch);
        let rate = up.side.signed(1);
        self.nodes[up.from].set_rates([rate, -rate], self.queue.now());
    }

    /// Puts the vertex or outermost blossom at `up.from` in a branch, below `up.to`.
    pub(super) fn attach(&mut self, up: Link<W>, branch: BranchId) {
        if !self.nodes[up.from].has(flag::IN_BLOSSOM) {
            self.attach_vertex(up, branch);
            return self.forest.fallen.push((up.from, up.side.opposite()));
        }
        self.enter(self.nodes[up.from].leader, up, branch);
        let outer = self.is_base(up);
        self.set_rate(up.from, if outer { -1 } else { 1 });
        if !outer {
            let id = self.outermost(up.from);
            let blossom = &self.nesting.blossoms[id];
            let (expiry, base) = (blossom.price_x2, blossom.base);
            self.enqueue(expiry, Event::Expand(id));
            self.forest.fallen.push((base.from, base.side));
        }
    }

    /// Gives both sides of the vertex or outermost blossom at `v` one rate, and notes the rates that fall.
    pub(super) fn set_rate(&mut self, v: Vertex, rate: i8) {
        if !self.nodes[v].has(flag::IN_BLOSSOM) {
            return self.set_vertex_rate(v, rate);
        }
        let id = self.outermost(v);
        self.nesting.blossoms[id].set_rate(-rate, self.queue.now());
        if self.nodes[v].rate != [rate; 2] {
            let mut members = self.nesting.members(id);
            while let Some(member) = members.next(&self.nesting) {
                self.set_vertex_rate(member, rate);
            }
        }
    }

    #[inline]
    fn set_vertex_rate(&mut self, v: Vertex, rate: i8) {
        let node = &mut self.nodes[v];
        for side in Side::BOTH {
            if rate < node.rate[side as usize] && self.forest.tree_count > 0 {
                self.forest.fallen.push((v, side));
            }
        }
        node.set_rates([rate; 2], self.queue.now());
        if rate == 0 {
            self.overflowed |= node.potential[0].min(node.potential[1]) < -W::LIMIT;
            self.overflowed |= node.potential[0].max(node.potential[1]) > W::LIMIT;
        }
    }

    /// Scans for the rates that have fallen. The trees and the blossoms must be in order again by now.
    pub(super) fn scan_fallen(&mut self) {
        for index in 0..self.forest.fallen.len() {
            let (v, side) = self.forest.fallen[index];
            self.scan(v, side);
        }
        self.forest.fallen.clear();
    }

    /// After an augmentation through `v`: dissolves its whole tree if the root is done, or else its branch.
    pub(super) fn prune(&mut self, v: Vertex) {
        if self.nodes[v].in_tree() {
            let (branch, root) = (self.place(v).branch, self.root_of(v));
            if self.alone || !self.nodes[root].has(flag::UNBALANCED) {
                self.fell(root);
            } else if v != root {
                self.dissolve(branch);
            }
        }
    }

    pub(super) fn fell(&mut self, root: Vertex) {
        self.forest.tree_count -= 1;
        let mut next = Some(self.place(root).branch);
        while let Some(branch) = next {
            self.dissolve(branch);
            next = self.forest.branches[branch].next;
        }
    }

    fn dissolve(&mut self, branch: BranchId) {
        let mut next = self.forest.branches[branch].latest.take();
        while let Some(entry) = next {
            let v;
            (v, next) = self.forest.entries[entry as usize];
            let node = &self.nodes[v];
            if node.in_tree() && (self.alone || self.place(v).branch == branch) {
                if node.has(flag::IN_BLOSSOM) {
                    self.set_rate(v, 0);
                    self.open_unpriced(self.outermost(v));
                } else {
                    self.set_vertex_rate(v, 0);
                }
            }
        }
    }

    /// Dissolves every tree, and sets the clock back to 0.
    pub(super) fn clear_forest(&mut self) {
        if self.forest.tree_count > 0 {
            self.forest.tree_count = 0;
            (0..self.forest.branches.items.len() as u32).for_each(|branch| self.dissolve(BranchId(branch)));
        }
        self.forest.branches.items.clear();
        self.forest.entries.clear();
        self.forest.fallen.clear();
        self.forest.burden = 0;
        self.queue.reset(W::ZERO);
        (self.horizon, self.exit) = (W::MAX, None);
    }

    /// The leader of the lowest common ancestor of two vertices of one tree. Walks up from both in turn, so
    /// that it costs no more than the cycle that they close.
    pub(super) fn common_ancestor(&mut self, a: Vertex, b: Vertex) -> Vertex {
        let starts = [a, b].map(|v| self.nodes[v].leader);
        let [mut walker, mut waiting] = starts;
        while walker == self.ground || !self.forest.places[walker].visited {
            if walker != self.ground {
                self.forest.places[walker].visited = true;
                walker = self.nodes[self.forest.places[walker].up.to].leader;
            }
            (walker, waiting) = (waiting, walker);
        }
        for mut v in starts {
            while v != self.ground && std::mem::take(&mut self.forest.places[v].visited) {
                v = self.nodes[self.forest.places[v].up.to].leader;
            }
        }
        walker
    }
}
