//! The efforts of the rounds of search.

use crate::effort::Effort;
use crate::tuning::{DEFAULT_TOTAL, FIRST_ROUND, LONGEST_ROUND};

/// Each round is half as long again as the last, up to a longest.
pub(super) struct Plan {
    pub(super) round: u32,
    effort: Effort,
    longest: Effort,
    pub(super) spent: Effort,
    /// What a run without limits spends on the rounds.
    pub(super) default_total: Effort,
}

impl Plan {
    pub(super) fn new(size: Effort) -> Self {
        Self {
            round: 0,
            effort: size * FIRST_ROUND,
            longest: LONGEST_ROUND.at(size),
            spent: 0,
            default_total: DEFAULT_TOTAL.at(size),
        }
    }

    pub(super) fn next_round(&mut self) -> Effort {
        let effort = self.effort;
        self.round += 1;
        self.spent += effort;
        self.effort = (effort * 3 / 2).min(self.longest);
        effort
    }
}
