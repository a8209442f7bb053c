//! What some guesses came to.

pub(super) struct Tally {
    /// The cost of `cover`, or else the cost to beat.
    pub(super) cost: u64,
    pub(super) cover: Option<Vec<bool>>,
    pub(super) tried: u64,
    pub(super) pruned: u64,
    /// Some LP was not solved, so the factor 2 may not hold.
    pub(super) backend_failed: bool,
}

impl Tally {
    pub(super) fn below(cost: u64) -> Self {
        Self { cost, cover: None, tried: 0, pruned: 0, backend_failed: false }
    }

    pub(super) fn offer(&mut self, cost: u64, cover: Vec<bool>) {
        if cost < self.cost {
            (self.cost, self.cover) = (cost, Some(cover));
        }
    }

    pub(super) fn absorb(&mut self, other: Tally) {
        other.cover.into_iter().for_each(|cover| self.offer(other.cost, cover));
        self.tried += other.tried;
        self.pruned = self.pruned.saturating_add(other.pruned);
        self.backend_failed |= other.backend_failed;
    }
}
