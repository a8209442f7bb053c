//! How a walker divides its effort between two methods: by what each has lately taken off the best cost.

use crate::effort::Effort;

/// The weight that a round keeps in the sums from one round to the next.
const MEMORY: f64 = 0.6;

#[derive(Clone, Copy)]
pub(super) struct Yields {
    gains: [f64; 2],
    efforts: [f64; 2],
    /// The first method's share while neither gains, and the least share of either.
    usual: f64,
    least: f64,
}

impl Yields {
    pub(super) fn new(usual: f64, least: f64) -> Self {
        Self { gains: [0.0; 2], efforts: [1.0; 2], usual, least }
    }

    /// Notes one round: the gain and the effort of each method.
    pub(super) fn note(&mut self, round: [(u64, Effort); 2]) {
        // Gains shrink as the search goes on, so each round counts by how it was divided, not by its size.
        let (gain, effort) = ((round[0].0 + round[1].0).max(1), (round[0].1 + round[1].1).max(1));
        for (method, own) in round.into_iter().enumerate() {
            self.gains[method] = MEMORY * self.gains[method] + own.0 as f64 / gain as f64;
            self.efforts[method] = MEMORY * self.efforts[method] + own.1 as f64 / effort as f64;
        }
    }

    /// The first method's share of the next round.
    pub(super) fn share(&self) -> f64 {
        let rate =
            |method: usize, usual: f64| self.gains[method] / (self.efforts[method] + 0.05) + 0.1 * usual;
        let (first, second) = (rate(0, self.usual), rate(1, 1.0 - self.usual));
        (first / (first + second)).clamp(self.least, 1.0 - self.least)
    }
}
