//! The event loop, for one tree alone or for many at once.

use super::graph::{Link, flag};
use super::int::Int;
use super::memory::prefetch;
use super::table::Vertex;
use super::{Engine, Event, Goal, Halt};

/// How many arcs are scanned between two looks at the cancellation.
const POLL_INTERVAL: u64 = 1 << 14;
/// A forest is replanted once it has queued this many events for each arc and vertex, to keep memory linear.
const MAX_BURDEN: usize = 4;

impl<W: Int> Engine<'_, W> {
    /// Whether `v` has a deficit that a tree of this stage can start from.
    #[inline]
    pub(super) fn is_root(&self, v: Vertex) -> bool {
        let node = &self.nodes[v];
        node.has(flag::UNBALANCED) && !(self.stage == Goal::Fractional && node.has(flag::IN_BLOSSOM))
    }

    /// Grows one tree until it augments. Returns `false` if it stopped short of that, because the count of
    /// scanned arcs would have passed `give_up_at`.
    ///
    /// It stays in cache, can ignore all that is later than its best exit, and leaves nothing to repair.
    pub(super) fn search_alone(&mut self, root: Vertex, give_up_at: u64) -> Result<bool, Halt> {
        (self.alone, self.give_up_at) = (true, Some(give_up_at));
        self.plant(root);
        while self.forest.tree_count > 0 && self.give_up_at.is_some() {
            self.step()?;
        }
        self.clear_forest();
        Ok(self.give_up_at.is_some())
    }

    /// Grows trees from all the roots on one clock. It may return before they are all done.
    ///
    /// Trees far apart meet halfway, and those that an augmentation does not touch live on.
    pub(super) fn search_together(&mut self, roots: &[Vertex]) -> Result<(), Halt> {
        (self.alone, self.give_up_at) = (false, Some(u64::MAX));
        // Two trees meet at a whole time only if their potentials have the same parity.
        let mut waiting = 0;
        for &root in roots {
            if self.motion(root).potential[0].is_odd() {
                self.enqueue(W::from(1), Event::Plant(root));
                waiting += 1;
            } else {
                self.plant(root);
            }
        }
        let max_burden = MAX_BURDEN * (self.arcs.len() + self.nodes.items.len());
        while self.forest.tree_count + waiting > 0 {
            let augmentations = self.work.augmentations;
            waiting -= usize::from(matches!(self.step()?, Event::Plant(_)));
            if self.forest.burden > max_burden && self.work.augmentations > augmentations {
                break;
            }
        }
        self.clear_forest();
        Ok(())
    }

    /// Handles the next event, and returns it.
    #[inline]
    fn step(&mut self) -> Result<Event<W>, Halt> {
        if self.work.arcs_scanned >= self.next_poll {
            self.next_poll = self.work.arcs_scanned + POLL_INTERVAL;
            if self.cancel.is_some_and(|cancel| cancel()) {
                return Err(Halt::Cancelled);
            }
        }
        let event = match (self.queue.pop_before(self.horizon), self.exit) {
            (Some(event), _) => event,
            (None, Some(exit)) => {
                self.queue.reset(self.horizon);
                Event::Tight(exit)
            }
            (None, None) => return Err(Halt::Stuck),
        };
        let now = self.queue.now();
        if now > W::LIMIT || self.overflowed {
            return Err(Halt::Overflow);
        }
        self.look_ahead();
        match event {
            Event::Tight(link) if now == self.horizon => self.augment(link),
            Event::Tight(link) => self.follow(link),
            Event::Expand(id) => {
                let blossom = &self.nesting.blossoms[id];
                if blossom.rate < 0 && blossom.price_x2 == now {
                    self.expand(id);
                }
            }
            Event::Plant(root) => {
                if self.is_root(root) && !self.in_tree(root) && self.motion(root).potential[0].is_odd() {
                    self.plant(root);
                }
            }
        }
        Ok(event)
    }

    /// Starts loading what the next events will read, one step of its chain of pointers at a time.
    #[inline]
    fn look_ahead(&self) {
        let Some(Event::Tight(soon)) = self.queue.upcoming(0) else { return };
        let mate = self.nodes[soon.to].mate.to;
        prefetch(&self.arcs, self.nodes[mate].first_arc as usize);
        [soon.from, soon.to, mate].into_iter().for_each(|v| self.forest.prefetch(v));
        let Some(Event::Tight(later)) = self.queue.upcoming(2) else { return };
        self.nodes.prefetch(self.nodes[later.to].mate.to);
        let Some(Event::Tight(last)) = self.queue.upcoming(5) else { return };
        [last.from, last.to].into_iter().for_each(|v| self.nodes.prefetch(v));
    }

    /// Acts on a link that was expected to be tight now.
    #[inline]
    fn follow(&mut self, link: Link<W>) {
        let Some(due) = self.due(link) else { return };
        if due.time > self.queue.now() {
            // At a shelved vertex, the link that is really next has an event of its own.
            if !self.nodes[link.from].has(flag::SHELVED) && !self.nodes[link.to].has(flag::SHELVED) {
                self.enqueue(due.time, Event::Tight(link));
            }
            return;
        }
        debug_assert_eq!(due.time, self.queue.now(), "a slack is negative");
        let link = if due.rates[0] == 0 { link.reversed() } else { link };
        if due.rates == [-1, -1] {
            self.collide(link);
        } else if self.ends_path(link) {
            self.augment(link);
        } else {
            self.grow(link);
        }
    }

    /// Acts on a tight link that the trees can leave by at both ends.
    fn collide(&mut self, link: Link<W>) {
        let root = self.root_of(link.from);
        if root != self.root_of(link.to) {
            return self.augment(link);
        }
        let ancestor = self.common_ancestor(link.from, link.to);
        let at_lone_root = ancestor == root && !self.nodes[root].has(flag::IN_BLOSSOM);
        if at_lone_root && self.degrees[root].deficit.abs() > 1 {
            self.augment(link);
        } else if at_lone_root && self.nodes[root].has(flag::ABSORBS) {
            // In a blossom the hub could absorb no more. Its last unit waits until all else is done.
            self.dissolve(root);
            self.scan_fallen();
        } else if self.stage == Goal::Fractional {
            self.close_fractionally(link, ancestor);
        } else {
            self.shrink(link, ancestor);
        }
    }
}
