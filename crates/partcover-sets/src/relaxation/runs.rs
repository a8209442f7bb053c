//! The pairs as *runs* of consecutive numbers, over which a sum is the difference of two prefix sums.
//!
//! Places mostly come in a geographic order, such as that of their census codes. The sites near an item, and the items
//! near a site, then form a few long runs.

use crate::core::Core;
use crate::lists::Lists;
use crate::tuning::MIN_RUN;

/// A difference of prefix sums is as exact as an `f32` while all costs together are at most this many times the least.
const MAX_SPREAD: u64 = 1 << (f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS);

/// The numbers from `start` up to, but without, `end`.
#[derive(Clone, Copy, Default)]
pub(super) struct Run {
    start: u32,
    end: u32,
}

pub(super) struct Runs {
    /// For each item its sites, and for each site, the spare one too, its items.
    pub(super) sites: Lists<Run>,
    pub(super) items: Lists<Run>,
}

impl Runs {
    /// `None` if the runs are too short to pay, or the costs too far apart.
    pub(super) fn new(core: &Core) -> Option<Self> {
        let least = core.costs.iter().filter(|&&cost| cost > 0).min()?;
        (core.costs.iter().sum::<u64>() / least <= MAX_SPREAD).then_some(())?;
        let most = 2 * core.pair_count() / MIN_RUN;
        let mut sites = Lists::default();
        for list in core.sites.iter() {
            let runs = list.chunk_by(|a, b| a + 1 == *b);
            sites.push(runs.map(|run| Run { start: run[0], end: run[0] + run.len() as u32 }));
            (sites.entries().len() <= most).then_some(())?;
        }
        // A site's run starts at an item that has it where the item before has not, and ends in the opposite case.
        let (mut starts, mut ends) = (Vec::new(), Vec::new());
        let lists = || sites.iter();
        for (item, (before, own)) in
            (0..).zip([&[][..]].into_iter().chain(lists()).zip(lists().chain([&[][..]])))
        {
            for_each_outside(own, before, |site| starts.push((site as usize, item)));
            for_each_outside(before, own, |site| ends.push((site as usize, item)));
            (sites.entries().len() + starts.len() <= most).then_some(())?;
        }
        let count = core.site_count() + 1;
        let mut items =
            Lists::grouped(count, starts.iter().map(|&(site, start)| (site, Run { start, end: 0 })));
        let ends = Lists::grouped(count, ends.iter().copied());
        items.entries_mut().iter_mut().zip(ends.entries()).for_each(|(run, &end)| run.end = end);
        Some(Self { sites, items })
    }

    /// How many there are in both directions.
    pub(super) fn len(&self) -> usize {
        self.sites.entries().len() + self.items.entries().len()
    }
}

/// Visits the numbers in `runs` that are in none of the `others`. Both ascend.
fn for_each_outside(runs: &[Run], others: &[Run], mut visit: impl FnMut(u32)) {
    let mut others = others.iter().peekable();
    for &Run { mut start, end } in runs {
        while start < end {
            while others.next_if(|other| other.end <= start).is_some() {}
            let other = others.peek().map_or(Run { start: end, end }, |other| **other);
            (start..other.start.min(end)).for_each(&mut visit);
            start = other.end;
        }
    }
}

/// Entry `n` is the sum of the first `n` values.
#[derive(Default)]
pub(super) struct PrefixSums(Vec<f64>);

impl PrefixSums {
    pub(super) fn fill(&mut self, values: &[f32]) {
        self.0.resize(values.len() + 1, 0.0);
        let mut total = 0.0;
        for (sum, &value) in self.0[1..].iter_mut().zip(values) {
            total += f64::from(value);
            *sum = total;
        }
    }

    #[inline]
    pub(super) fn over(&self, runs: &[Run]) -> f32 {
        runs.iter().map(|run| self.0[run.end as usize] - self.0[run.start as usize]).sum::<f64>() as f32
    }
}

/// The sum of `values` over some runs, one by one: for values of any size.
pub(super) fn sum_over(values: &[f32], runs: &[Run]) -> f32 {
    runs.iter().map(|run| values[run.start as usize..run.end as usize].iter().sum::<f32>()).sum()
}

/// How many numbers some runs hold.
pub(super) fn count(runs: &[Run]) -> usize {
    runs.iter().map(|run| (run.end - run.start) as usize).sum()
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;
    use crate::cases::no_limits;
    use crate::relaxation::{Layout, Relaxation};

    /// Sites along a road. Each item has those around its own place, but for a few.
    fn road(seed: u64, missing: f64) -> Core {
        let (rng, mut core) = (&mut Xoshiro256PlusPlus::seed_from_u64(seed), Core::default());
        for place in 0..80u32 {
            let near =
                place.saturating_sub(rng.random_range(6..12))..(place + rng.random_range(6..12)).min(80);
            core.sites.push(near.filter(|&site| site == place || !rng.random_bool(missing)));
        }
        core.costs = vec![1; 80];
        core
    }

    #[test]
    fn hold_the_same_pairs_in_both_directions_and_give_the_same_sums() {
        for seed in 0..50 {
            let core = road(seed, 0.02 * (seed % 5) as f64);
            let runs = Runs::new(&core).unwrap();
            let values: Vec<f32> = (0..81).map(|at| (at * at % 17) as f32 - 3.0).collect();
            let mut sums = PrefixSums::default();
            sums.fill(&values);
            for (runs, lists) in [(&runs.sites, &core.sites), (&runs.items, &core.sites.transposed(81))] {
                assert_eq!(runs.len(), lists.len());
                for (runs, list) in runs.iter().zip(lists.iter()) {
                    assert!(runs.iter().flat_map(|run| run.start..run.end).eq(list.iter().copied()));
                    let sum = list.iter().map(|&at| values[at as usize]).sum();
                    assert_eq!(
                        (sums.over(runs), sum_over(&values, runs), count(runs)),
                        (sum, sum, list.len())
                    );
                }
            }
        }
    }

    /// With intervals the relaxation has a whole optimum, which the greedy rule finds.
    #[test]
    fn the_passes_over_them_reach_the_optimum() {
        for core in (0..10).map(|seed| road(seed, 0.0)) {
            let mut intervals: Vec<&[u32]> = core.sites.iter().collect();
            intervals.sort_by_key(|sites| sites.last());
            intervals.dedup_by(|next, taken| next.first() <= taken.last());
            let mut relaxation = Relaxation::new(&core);
            assert!(matches!(relaxation.layout, Layout::Runs(_)));
            relaxation.advance(500 * relaxation.pass_effort(), &no_limits());
            assert_eq!(relaxation.bound(), intervals.len() as u64);
            assert!((relaxation.y().iter().sum::<f32>() - intervals.len() as f32).abs() < 0.1);
        }
    }

    #[test]
    fn are_not_used_when_short_or_when_a_cheap_site_would_drown() {
        assert!(Runs::new(&road(0, 0.5)).is_none());
        let mut core = road(0, 0.0);
        core.costs[3] = 1 << 40;
        assert!(Runs::new(&core).is_none());
    }
}
