//! Turns the search for cheap covers into one under a budget: a cover that it can afford raises the quotas.

use super::cover::Cover;

/// How a group's quota follows a level: it is `profit` for every `levels` of them, rounded up. Neither is 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rate {
    pub(crate) profit: u64,
    pub(crate) levels: u64,
}

impl Rate {
    pub(crate) fn quota(self, level: u64) -> u64 {
        let quota = (u128::from(level) * u128::from(self.profit)).div_ceil(self.levels.into());
        quota.try_into().unwrap_or(u64::MAX)
    }

    /// The highest level whose quota `covered` meets.
    pub(crate) fn level(self, covered: u64) -> u64 {
        let level = u128::from(covered) * u128::from(self.levels) / u128::from(self.profit);
        level.try_into().unwrap_or(u64::MAX - 1)
    }
}

/// A group whose quota follows the level.
#[derive(Clone, Copy)]
pub(crate) struct Moving {
    pub(crate) rate: Rate,
    /// Its quota now, as the instance counts it. A presolve changes quotas, but no shortfall.
    pub(crate) quota: u64,
}

#[derive(Clone)]
pub(super) struct Ratchet {
    /// The most that a cover may cost.
    pub(super) most: f64,
    pub(super) groups: Vec<(usize, Moving)>,
    pub(super) has_risen: bool,
}

impl Ratchet {
    /// Hears that `cover` has set the record. If that can be afforded, the quotas rise to the first level that it
    /// does not reach, and any cover for those that can be afforded will set the next.
    pub(super) fn follow(&mut self, cover: &mut Cover, record: &mut f64) {
        if *record > self.most {
            return;
        }
        (self.has_risen, *record) = (true, self.most.next_up());
        let level = |&(group, Moving { rate, quota }): &(usize, Moving)| {
            rate.level(quota + -cover.shortfalls[group] as u64)
        };
        let Some(level) = self.groups.iter().map(level).min() else { return };
        for (group, Moving { rate, quota }) in &mut self.groups {
            let more = rate.quota(level + 1).saturating_sub(*quota);
            *quota += more;
            cover.shortfalls[*group] += more as f64;
            cover.short_groups += usize::from(cover.shortfalls[*group] > 0.0);
        }
    }
}
