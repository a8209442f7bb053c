//! The event queue: a radix heap that is also the clock.

use std::ops::Range;

use crate::int::Int;

/// Hands out events in order of time, and those of one time in order of arrival. That makes the search
/// breadth-first among ties, which keeps paths short and blossoms shallow.
pub(super) struct Queue<W, T> {
    now: W,
    /// Bucket `i` holds the events whose time agrees with `now` in all but the lowest `i` bits, and in no more.
    buckets: Vec<Vec<(W, T)>>,
    /// How many of bucket 0 have been handed out.
    taken: usize,
    /// Bit `i` is set if a bucket of [group](Queue::GROUP) `i` has an event.
    /// Group 0 is bucket 0, and its bit means nothing.
    occupied: u128,
}

impl<W: Int, T: Copy> Queue<W, T> {
    /// How many buckets share a bit of `occupied`: 1, unless times have more bits than it.
    const GROUP: usize = (W::BITS - 1).div_ceil(u128::BITS - 1) as usize;

    pub(super) fn new() -> Self {
        let buckets = vec![Vec::new(); 1 + (W::BITS as usize - 1).next_multiple_of(Self::GROUP)];
        Self { now: W::ZERO, buckets, taken: 0, occupied: 0 }
    }

    #[inline]
    pub(super) fn now(&self) -> W {
        self.now
    }

    #[inline(always)]
    pub(super) fn push(&mut self, time: W, event: T) {
        debug_assert!(time >= self.now);
        let bucket = time.differing_bits(self.now);
        self.buckets[bucket].push((time, event));
        self.occupied |= 1 << (bucket.div_ceil(Self::GROUP));
    }

    /// Moves the clock to the next event before `horizon`, which must never rise, and takes that event.
    #[inline(always)]
    pub(super) fn pop_before(&mut self, horizon: W) -> Option<T> {
        if self.now >= horizon || (self.taken == self.buckets[0].len() && !self.advance(horizon)) {
            return None;
        }
        self.taken += 1;
        Some(self.buckets[0][self.taken - 1].1)
    }

    /// The event that is due `distance` places after the next, if it is due now.
    #[inline]
    pub(super) fn upcoming(&self, distance: usize) -> Option<&T> {
        self.buckets[0].get(self.taken + distance).map(|(_, event)| event)
    }

    /// How many more events are due now.
    #[inline]
    pub(super) fn due_count(&self) -> usize {
        self.buckets[0].len() - self.taken
    }

    /// The buckets of the first group that has an event due later.
    #[inline]
    fn first_group(&self) -> Option<Range<usize>> {
        let first = 1 + Self::GROUP * (self.occupied >> 1).trailing_zeros() as usize;
        (self.occupied > 1).then_some(first..first + Self::GROUP)
    }

    fn advance(&mut self, horizon: W) -> bool {
        let Some(group) = self.first_group() else { return false };
        let empty =
            self.buckets[group.start..group.end - 1].iter().take_while(|events| events.is_empty()).count();
        let bucket = group.start + empty;
        let earliest = self.buckets[bucket].iter().fold(W::MAX, |earliest, &(time, _)| earliest.min(time));
        if earliest >= horizon {
            return false;
        }
        (self.now, self.taken) = (earliest, 0);
        self.buckets[0].clear();
        let mut events = std::mem::take(&mut self.buckets[bucket]);
        if self.buckets[bucket + 1..group.end].iter().all(Vec::is_empty) {
            self.occupied ^= 1 << bucket.div_ceil(Self::GROUP);
        }
        events.drain(..).for_each(|(time, event)| self.push(time, event));
        self.buckets[bucket] = events;
        true
    }

    /// Drops every event and sets the clock.
    pub(super) fn reset(&mut self, now: W) {
        (self.now, self.taken) = (now, 0);
        self.buckets[0].clear();
        self.occupied &= !1;
        while let Some(group) = self.first_group() {
            self.buckets[group].iter_mut().for_each(Vec::clear);
            self.occupied &= self.occupied - 1;
        }
    }
}
