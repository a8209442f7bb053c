//! How long an exact search may run: a count of work that is the same on every machine, and the clock.

use partcover_graph::Watch;

/// The work between two looks at the clock.
const CLOCK_INTERVAL: u64 = 200_000;

/// A unit of work takes about a nanosecond.
pub(super) struct Budget<'a> {
    watch: &'a Watch,
    pub(super) limit: u64,
    pub(super) spent: u64,
    pub(super) nodes: u64,
    /// The bound known beforehand, if the core is a whole instance whose progress is worth telling.
    pub(super) reported_bound: Option<u64>,
    next_look: u64,
    interrupted: bool,
}

impl<'a> Budget<'a> {
    pub(super) fn new(limit: u64, watch: &'a Watch) -> Self {
        Self {
            watch,
            limit,
            spent: 0,
            nodes: 0,
            reported_bound: None,
            next_look: 0,
            interrupted: watch.interrupted().is_some(),
        }
    }

    pub(super) fn spend(&mut self, work: usize) {
        self.spent += work as u64;
        if self.spent >= self.next_look {
            self.next_look = self.spent + CLOCK_INTERVAL;
            self.interrupted = self.watch.interrupted().is_some();
        }
    }

    pub(super) fn report(&self, cost: u64, bound: u64) {
        if let Some(known) = self.reported_bound {
            self.watch.report(Some(cost), bound.max(known));
        }
    }

    pub(super) fn is_spent(&self) -> bool {
        self.interrupted || self.spent >= self.limit
    }
}
