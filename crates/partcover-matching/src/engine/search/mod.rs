//! The event loop, for one tree alone or for many at once. Its modules act on the events.

mod augment;
mod blossoms;
mod giants;
mod trees;

use giants::Giants;

use super::agenda::{Agenda, Event, Mode};
use super::cycles::Child;
use super::due::Due;
use super::forest::Forest;
use super::graph::Graph;
use super::halt::{Halt, Impasse};
use super::link::Link;
use super::nesting::Nesting;
use super::node::flag;
use super::table::Vertex;
use crate::int::Int;
use crate::{Options, Work, tuning};

/// What is sought, or a stage on the way there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The linear relaxation.
    Fractional,
    Integral,
}

/// What one run of the engine is asked for.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub goal: Goal,
    /// Only their cancellation is read.
    pub options: &'a Options<'a>,
    /// The run counts as cancelled once it has scanned this many arcs.
    pub allowance: u64,
}

/// Between two searches, `graph` and `nesting` are the whole state.
pub(super) struct Search<'a, W> {
    pub graph: Graph<'a, W>,
    pub nesting: Nesting<W>,
    pub stage: Goal,
    forest: Forest<W>,
    agenda: Agenda<W>,
    giants: Giants<W>,
    /// How many roots of a joint search wait for their [`Event::Plant`].
    waiting: usize,
    /// The stack of [`Search::dissolve`].
    to_dissolve: Vec<Vertex>,
    /// The cycle that was closed last, kept for its memory.
    cycle: Vec<Child<W>>,
    task: Task<'a>,
    /// The count of scanned arcs at which to look at the cancellation again.
    next_poll: u64,
    augmentations: u64,
}

impl<'a, W: Int> Search<'a, W> {
    pub(super) fn new(graph: Graph<'a, W>, nesting: Nesting<W>, task: Task<'a>) -> Self {
        let vertex_count = graph.bounds.vertex_count;
        Self {
            graph,
            nesting,
            stage: Goal::Fractional,
            forest: Forest::new(vertex_count),
            agenda: Agenda::new(),
            giants: Giants::new(),
            waiting: 0,
            to_dissolve: Vec::new(),
            cycle: Vec::new(),
            task,
            next_poll: 0,
            augmentations: 0,
        }
    }

    /// Ends a search that was broken off, and frees all but the state. The work is counted anew from here.
    pub(super) fn finish(mut self) -> (Graph<'a, W>, Nesting<W>, Work) {
        self.dissolve_all();
        let work = self.work();
        (self.nesting.formed, self.nesting.opened) = (0, 0);
        (self.graph, self.nesting, work)
    }

    #[inline]
    pub(super) fn work(&self) -> Work {
        Work {
            arcs_scanned: self.agenda.arcs_scanned,
            augmentations: self.augmentations,
            blossoms: self.nesting.formed,
            expansions: self.nesting.opened,
            edges_priced: 0,
        }
    }

    /// Whether `v` has a deficit that a tree of this stage can start from.
    #[inline]
    pub(super) fn is_root(&self, v: Vertex) -> bool {
        let node = &self.graph.nodes[v];
        node.has(flag::UNBALANCED) && !(self.stage == Goal::Fractional && node.has(flag::IN_BLOSSOM))
    }

    /// Grows one tree until it augments. Returns `false` if it stopped short of that, because the count of
    /// scanned arcs would have passed `give_up_at`.
    ///
    /// It stays in cache, can ignore all that is later than its best exit, and leaves nothing to repair.
    pub(super) fn alone(&mut self, root: Vertex, give_up_at: u64) -> Result<bool, Halt> {
        self.agenda.begin(Mode::Lone { exit: None, give_up_at });
        self.plant(root);
        while self.forest.tree_count > 0 && !self.agenda.is_abandoned() {
            self.step()?;
        }
        self.dissolve_all();
        Ok(!self.agenda.is_abandoned())
    }

    /// Grows trees from all the roots on one clock. It returns once no more than `enough` are left, or
    /// `give_up_at` arcs have been scanned, and may do so earlier.
    ///
    /// Trees far apart meet halfway, and those that an augmentation does not touch live on.
    pub(super) fn together(&mut self, roots: &[Vertex], enough: usize, give_up_at: u64) -> Result<(), Halt> {
        if roots.len() <= enough {
            return Ok(());
        }
        self.agenda.begin(Mode::Joint);
        (self.giants, self.waiting) = (Giants::new(), 0);
        roots.iter().for_each(|&root| self.plant_in_time(root));
        let max_queued = tuning::MAX_QUEUED * (self.graph.arcs.len() + self.graph.nodes.items.len());
        while self.forest.tree_count + self.waiting > enough && self.agenda.arcs_scanned < give_up_at {
            let augmentations = self.augmentations;
            self.step()?;
            if self.agenda.queued > max_queued && self.augmentations > augmentations {
                break;
            }
            if self.graph.bounds.is_plain() {
                self.watch_for_giants();
            }
        }
        self.dissolve_all();
        Ok(())
    }

    /// Plants a root now or after one tick. Two trees meet at a whole time only if their potentials have one parity.
    fn plant_in_time(&mut self, root: Vertex) {
        if self.has_parity_of_clock(root) {
            self.plant(root);
        } else {
            self.agenda.enqueue(self.agenda.now() + W::from_i128(1), Event::Plant(root));
            self.waiting += 1;
        }
    }

    fn has_parity_of_clock(&self, root: Vertex) -> bool {
        self.graph.motion(root).potential[0].is_odd() == self.agenda.now().is_odd()
    }

    /// Handles the next event.
    #[inline]
    fn step(&mut self) -> Result<(), Halt> {
        if self.agenda.arcs_scanned >= self.next_poll {
            self.next_poll = self.agenda.arcs_scanned + tuning::POLL_INTERVAL;
            if self.agenda.arcs_scanned >= self.task.allowance || self.task.options.is_cancelled() {
                return Err(Halt::Cancelled);
            }
        }
        let Some(event) = self.agenda.next() else { return Err(Halt::Stuck(Impasse::new(&self.graph))) };
        let now = self.agenda.now();
        if now > W::LIMIT || self.graph.overflowed {
            return Err(Halt::Overflow);
        }
        self.look_ahead();
        match event {
            Event::Tight(link) => self.follow(link),
            Event::Expand(id) => {
                let blossom = &self.nesting.blossoms[id];
                if blossom.rate < 0 && blossom.price_x2 == now {
                    self.expand(id);
                }
            }
            Event::Plant(root) => {
                self.waiting -= 1;
                if self.is_root(root) && !self.graph.in_tree(root) && self.has_parity_of_clock(root) {
                    cov_mark::hit!(odd_root_waits_a_tick);
                    self.plant(root);
                }
            }
        }
        Ok(())
    }

    /// Starts loading what the next events will read, one step of its chain of pointers at a time.
    #[inline]
    fn look_ahead(&self) {
        let Some(soon) = self.agenda.upcoming(0) else { return };
        let mate = self.graph.nodes[soon.to].mate.to;
        if mate != self.graph.ground {
            self.graph.prefetch_arcs(mate);
        }
        [soon.from, soon.to, mate].into_iter().for_each(|v| self.forest.places.prefetch(v));
        let Some(later) = self.agenda.upcoming(2) else { return };
        self.graph.nodes.prefetch(self.graph.nodes[later.to].mate.to);
        let Some(last) = self.agenda.upcoming(5) else { return };
        [last.from, last.to].into_iter().for_each(|v| self.graph.nodes.prefetch(v));
    }

    /// Acts on a link that was expected to be tight now.
    #[inline]
    fn follow(&mut self, link: Link<W>) {
        // A leader is seldom far from its members, so these start the loads that would otherwise come in a chain.
        for v in [link.from, link.to] {
            self.forest.places.prefetch(v);
            self.nesting.vertices.prefetch(v);
        }
        let Some(due) = Due::of(&self.graph, &self.nesting, link) else { return };
        if due.time > self.agenda.now() {
            // At an indexed vertex, the link that is really next has an event of its own.
            if !self.graph.nodes[link.from].has(flag::INDEXED)
                && !self.graph.nodes[link.to].has(flag::INDEXED)
            {
                self.agenda.enqueue(due.time, Event::Tight(link));
            }
            return;
        }
        debug_assert_eq!(due.time, self.agenda.now(), "a slack is negative");
        let link = if due.rates[0] == 0 { link.reversed() } else { link };
        if due.rates == [-1, -1] {
            self.collide(link);
        } else if self.graph.ends_path(link) {
            self.augment(link);
        } else {
            self.grow(link);
        }
    }

    /// Acts on a tight link that the trees can leave by at both ends.
    fn collide(&mut self, link: Link<W>) {
        let root = self.forest.root_of(&self.graph, link.from);
        if root != self.forest.root_of(&self.graph, link.to) {
            return self.augment(link);
        }
        let ancestor = self.forest.common_ancestor(&self.graph, link.from, link.to);
        let at_lone_root = ancestor == root && !self.graph.nodes[root].has(flag::IN_BLOSSOM);
        if at_lone_root && self.graph.degrees[root].deficit.abs() > 1 {
            cov_mark::hit!(cycle_serves_root_twice);
            self.augment(link);
        } else if at_lone_root && self.graph.nodes[root].has(flag::ABSORBS) {
            // In a blossom the hub could absorb no more. Its last unit waits until all else is done.
            cov_mark::hit!(hub_keeps_last_unit);
            self.dissolve(root);
            self.scan_fallen();
        } else if self.stage == Goal::Fractional {
            self.close_fractionally(link, ancestor);
        } else {
            self.shrink(link, ancestor);
        }
    }
}
