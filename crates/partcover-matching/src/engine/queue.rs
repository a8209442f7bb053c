//! The event queue: a radix heap that is also the clock.

use crate::int::Int;

/// Hands out events in order of time, and those of one time in order of arrival. That makes the search
/// breadth-first among ties, which keeps paths short and blossoms shallow.
pub(super) struct Queue<W, T> {
    now: W,
    due: Vec<T>,
    next_due: usize,
    /// Bucket `i` holds the events whose time first differs from `now` in bit `i`.
    later: Vec<Vec<(W, T)>>,
    /// Bit `i` is set if one of the buckets of [group](Queue::GROUP) `i` has an event.
    occupied: u128,
}

impl<W: Int, T: Copy> Queue<W, T> {
    /// How many buckets share a bit of `occupied`: 1, unless times have more bits than it.
    const GROUP: usize = W::BITS.div_ceil(u128::BITS) as usize;

    pub(super) fn new() -> Self {
        let later = vec![Vec::new(); Self::GROUP * W::BITS.min(u128::BITS) as usize];
        Self { now: W::ZERO, due: Vec::new(), next_due: 0, later, occupied: 0 }
    }

    #[inline]
    pub(super) fn now(&self) -> W {
        self.now
    }

    #[inline]
    pub(super) fn push(&mut self, time: W, event: T) {
        debug_assert!(time >= self.now);
        if time == self.now {
            self.due.push(event);
        } else {
            let bucket = time.highest_difference(self.now);
            self.later[bucket].push((time, event));
            self.occupied |= 1 << (bucket / Self::GROUP);
        }
    }

    /// Moves the clock to the next event before `horizon`, which must never rise, and takes that event.
    #[inline]
    pub(super) fn pop_before(&mut self, horizon: W) -> Option<T> {
        if self.now >= horizon || (self.next_due == self.due.len() && !self.advance(horizon)) {
            return None;
        }
        self.next_due += 1;
        Some(self.due[self.next_due - 1])
    }

    /// The event that is due `distance` places after the next, if it is due now.
    #[inline]
    pub(super) fn upcoming(&self, distance: usize) -> Option<&T> {
        self.due.get(self.next_due + distance)
    }

    #[inline]
    fn first_group(&self) -> std::ops::Range<usize> {
        let first = Self::GROUP * self.occupied.trailing_zeros() as usize;
        first..first + Self::GROUP
    }

    fn advance(&mut self, horizon: W) -> bool {
        if self.occupied == 0 {
            return false;
        }
        let group = self.first_group();
        let bucket =
            group.start + self.later[group.clone()].iter().take_while(|events| events.is_empty()).count();
        let earliest = self.later[bucket].iter().fold(W::MAX, |earliest, &(time, _)| earliest.min(time));
        if earliest >= horizon {
            return false;
        }
        self.now = earliest;
        self.due.clear();
        self.next_due = 0;
        let mut events = std::mem::take(&mut self.later[bucket]);
        if Self::GROUP == 1 || self.later[group].iter().all(Vec::is_empty) {
            self.occupied &= self.occupied - 1;
        }
        for &(time, event) in &events {
            if time < horizon {
                self.push(time, event);
            }
        }
        events.clear();
        self.later[bucket] = events;
        true
    }

    /// Drops every event and sets the clock.
    pub(super) fn reset(&mut self, now: W) {
        self.now = now;
        self.due.clear();
        self.next_due = 0;
        while self.occupied != 0 {
            let group = self.first_group();
            self.later[group].iter_mut().for_each(Vec::clear);
            self.occupied &= self.occupied - 1;
        }
    }
}
