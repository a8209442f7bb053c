//! The unit in which work is planned, so that runs repeat exactly whatever the clock does.

use std::sync::Arc;
use std::time::Duration;

use partcover_graph::{Progress, Watch};
use partcover_lp::simplex::Meter;

use crate::transcript::Room;

/// Counted operations, weighted so that one unit takes roughly a nanosecond.
pub(crate) type Effort = u64;

/// The effort between two looks at the clock.
pub(crate) const CLOCK_INTERVAL: Effort = 200_000;

/// An effort that follows the size of a core: so much for each unit, or a base and less for each, whichever is less.
#[derive(Clone, Copy)]
pub(crate) struct BySize {
    pub(crate) when_small: Effort,
    pub(crate) base: Effort,
    pub(crate) when_large: Effort,
}

impl BySize {
    pub(crate) fn at(self, size: Effort) -> Effort {
        (size * self.when_small).min(self.base + size * self.when_large)
    }
}

/// How long a step may run: an effort that is the same on every machine, and the clock.
pub(crate) struct Budget<'a> {
    pub(crate) watch: &'a Watch,
    /// The memory for its proof, if one is wanted. Recording counts as no effort, so it changes no answer.
    pub(crate) room: Option<&'a Room>,
    limit: Effort,
    pub(crate) spent: Effort,
    next_look: Effort,
    interrupted: bool,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(limit: Effort, watch: &'a Watch) -> Self {
        let interrupted = watch.interrupted().is_some();
        Self { watch, room: None, limit, spent: 0, next_look: CLOCK_INTERVAL, interrupted }
    }

    pub(crate) fn recording(self, room: Option<&'a Room>) -> Self {
        Self { room, ..self }
    }

    /// A budget of its own with what is left of this one.
    pub(crate) fn rest(&self) -> Self {
        Self::new(self.limit.saturating_sub(self.spent), self.watch)
    }

    #[inline]
    pub(crate) fn spend(&mut self, effort: usize) {
        self.spent += effort as Effort;
        if self.spent >= self.next_look {
            self.look();
        }
    }

    #[cold]
    fn look(&mut self) {
        self.next_look = self.spent + CLOCK_INTERVAL;
        self.interrupted = self.watch.interrupted().is_some();
    }

    #[inline]
    pub(crate) fn is_spent(&self) -> bool {
        self.interrupted || self.spent >= self.limit
    }
}

impl Meter for Budget<'_> {
    fn spend(&mut self, work: usize) {
        Budget::spend(self, work);
    }

    fn is_spent(&self) -> bool {
        Budget::is_spent(self)
    }
}

/// The watch without its listener and its gap, for runs whose costs are not the caller's objective.
pub(crate) fn muted(watch: &Watch) -> Watch {
    let mut limits = watch.limits().clone();
    (limits.time, limits.gap, limits.progress) = (watch.remaining(), None, None);
    limits.start().expect("only a gap can be out of range")
}

/// A watch like `watch`, with less of the time that is left.
pub(crate) fn shortened(watch: &Watch, shorten: impl Fn(Duration) -> Duration) -> Watch {
    let mut limits = watch.limits().clone();
    limits.time = watch.remaining().map(shorten);
    let earlier = watch.elapsed();
    limits.progress = limits.progress.map(|listener| -> Arc<dyn Fn(Progress) + Send + Sync> {
        Arc::new(move |mut progress| {
            progress.elapsed += earlier;
            listener(progress);
        })
    });
    limits.start().unwrap_or_else(|_| watch.clone())
}
