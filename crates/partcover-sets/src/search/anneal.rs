//! Simulated annealing against the penalty: single flips, and swaps where items have many sites.

use std::ops::Range;
use std::sync::{Arc, LazyLock};

use partcover_graph::Watch;
use rand::{Rng, RngExt};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::cover::Cover;
use super::penalty::{Penalty, Steering};
use super::ratchet::Ratchet;
use super::swap::Swapper;
use crate::effort::{CLOCK_INTERVAL, Effort};
use crate::floats::averaged;
use crate::tuning::{
    COLD_RUN, COLD_STIFFNESS, HOT_RUN, HOT_SHARE, HOT_STIFFNESS, MAX_PACE, PRICE_FALL, PRICE_RISE,
    STIFFNESS_PER_GRANULARITY,
};

/// A site whose flip costs this many temperatures at best is skipped until a neighbour flips.
const SLEEP_ABOVE: f64 = 7.0;
/// Prices drift, so all sites are weighed again after the effort of this many full sweeps.
const WAKE_AFTER: u64 = 4;
/// About how much of the frequencies one run replaces.
const FREQUENCY_RENEWAL: f64 = 0.3;

/// Quantiles of the exponential distribution: a flip is taken if it costs less than one of these temperatures.
static THRESHOLDS: LazyLock<[f32; 4096]> =
    LazyLock::new(|| std::array::from_fn(|index| -((index as f32 + 0.5) / 4096.0).ln()));

/// One run of cooling. Temperatures are shares of the typical cost of a site.
#[derive(Clone, Copy, Debug)]
pub(super) struct Schedule {
    effort: Effort,
    /// The share of the time left that the run may take. It cools faster if the effort does not fit.
    time_share: f64,
    hot: f64,
    cold: f64,
    steering: Steering,
}

impl Schedule {
    /// A hot run that rearranges a cover and a cold, stiff one that steers it onto the quotas, of `effort` together.
    pub(super) fn draw(effort: Effort, sweep_effort: Effort, rng: &mut Xoshiro256PlusPlus) -> [Self; 2] {
        let rise = (PRICE_RISE / (effort as f64 / sweep_effort as f64).sqrt()).min(MAX_PACE);
        let fall = rise * draw_within(PRICE_FALL, rng);
        let hot = Self {
            effort: (effort as f64 * HOT_SHARE) as Effort,
            time_share: HOT_SHARE,
            hot: draw_within(HOT_RUN.0, rng),
            cold: HOT_RUN.1,
            steering: Steering {
                stiffness: HOT_STIFFNESS,
                per_granularity: draw_within(STIFFNESS_PER_GRANULARITY, rng),
                pace: [fall, rise],
            },
        };
        let cold = Self {
            effort: effort - hot.effort,
            time_share: 1.0,
            hot: draw_within(COLD_RUN.0, rng),
            cold: COLD_RUN.1,
            steering: Steering {
                stiffness: draw_within(COLD_STIFFNESS, rng),
                pace: [0.4 * fall, rise],
                ..hot.steering
            },
        };
        [hot, cold]
    }
}

/// A number whose logarithm is uniform.
pub(super) fn draw_within(range: Range<f64>, rng: &mut Xoshiro256PlusPlus) -> f64 {
    range.start * (range.end / range.start).powf(rng.random())
}

/// The cheapest set seen that meets all quotas, but for required items whose cost is counted in.
#[derive(Clone)]
pub(super) struct Record {
    pub(super) chosen: Vec<bool>,
    pub(super) cost: f64,
}

/// A set of sites on its way, and what it has learnt so far.
#[derive(Clone)]
pub(super) struct Annealer {
    pub(super) cover: Cover,
    pub(super) penalty: Penalty,
    pub(super) record: Record,
    /// Under a budget. Once it has risen, the record is the last set that raised it.
    pub(super) ratchet: Option<Ratchet>,
    /// For each site, the share of the recent time that it was chosen. Empty before the first run.
    pub(super) frequencies: Vec<f32>,
    pub(super) rng: Xoshiro256PlusPlus,
    pub(super) moves: u64,
}

impl Annealer {
    /// Cools once, and improves the record on the way.
    pub(super) fn run(&mut self, schedule: Schedule, watch: &Watch) {
        let Self { cover, penalty, record, ratchet, frequencies, rng, moves } = self;
        if frequencies.is_empty() {
            frequencies.extend(cover.chosen.iter().map(|&chosen| f32::from(chosen)));
        }
        let wake_effort = WAKE_AFTER * cover.model.sweep_effort();
        let frequency_rate =
            (FREQUENCY_RENEWAL * (wake_effort as f64 / schedule.effort as f64).min(1.0)) as f32;
        let swapper = Swapper::new(&cover.model);
        let mut run =
            Run { cover, swapper, record, ratchet, awake: Vec::new(), journal: None, moves: 0, effort: 0 };
        let (started, time) =
            (watch.elapsed(), watch.remaining().map(|time| time.mul_f64(schedule.time_share)));
        let (mut next_wake, mut next_clock, mut time_progress) = (0, 0, 0.0);
        loop {
            if run.effort >= next_clock {
                next_clock = run.effort + CLOCK_INTERVAL;
                time_progress = match time {
                    _ if watch.interrupted().is_some() => 1.0,
                    Some(time) => (watch.elapsed() - started).div_duration_f64(time),
                    None => 0.0,
                };
            }
            let progress = (run.effort as f64 / schedule.effort as f64).max(time_progress);
            if progress >= 1.0 {
                *moves += run.moves;
                return;
            }
            if run.effort >= next_wake {
                next_wake = run.effort + wake_effort;
                for (frequency, &chosen) in frequencies.iter_mut().zip(&run.cover.chosen) {
                    *frequency = averaged(*frequency, chosen.into(), frequency_rate);
                }
                run.wake_all();
                penalty.anchor();
            }
            let temperature = schedule.hot * (schedule.cold / schedule.hot).powf(progress);
            penalty.adapt(&run.cover.shortfalls, temperature, schedule.steering);
            run.effort += 50 + 3 * penalty.prices.len() as Effort + run.awake.len() as Effort;
            run.sweep(penalty, temperature, rng);
        }
    }
}

struct Run<'r> {
    cover: &'r mut Cover,
    swapper: Swapper,
    record: &'r mut Record,
    ratchet: &'r mut Option<Ratchet>,
    /// One bit for each site.
    awake: Vec<u64>,
    /// The flips since the record, while replaying them is cheaper than a copy.
    journal: Option<Vec<u32>>,
    moves: u64,
    effort: Effort,
}

impl Run<'_> {
    fn wake_all(&mut self) {
        let count = self.cover.chosen.len();
        self.awake.clear();
        self.awake.resize(count / 64, u64::MAX);
        self.awake.push((1 << (count % 64)) - 1);
    }

    fn sweep(&mut self, penalty: &Penalty, temperature: f64, rng: &mut Xoshiro256PlusPlus) {
        let thresholds = &*THRESHOLDS;
        let model = Arc::clone(&self.cover.model);
        for word in 0..self.awake.len() {
            let mut bits = self.awake[word];
            while bits != 0 {
                let bit = bits.trailing_zeros() as usize;
                bits &= bits - 1;
                let site = word * 64 + bit;
                let (cover, cost) = (&*self.cover, model.cost(site));
                // A site far cheaper than the typical one anneals at its own scale.
                let heat = temperature * penalty.typical_cost.min(4.0 * cost);
                // Only a link wakes a site, so one with wide items never sleeps.
                let has_wide_items = !model.wides(site).is_empty();
                self.moves += 1;
                if has_wide_items && cover.chosen[site] {
                    let (successor, effort) =
                        self.swapper.draw_successor(self.cover, site, penalty, heat, rng);
                    self.effort += effort;
                    if successor != Some(site) {
                        successor.into_iter().chain([site]).for_each(|site| self.flip(site));
                    }
                    continue;
                }
                let direction = cover.direction(site);
                let kinder = usize::from(!cover.chosen[site]);
                let (mut change, mut at_best) = (-direction * cost, -cost);
                for (group, gain) in cover.gains(site) {
                    change += penalty.change(group, cover.shortfalls[group], direction * gain);
                    at_best += penalty.slopes[group][kinder] * gain;
                }
                self.effort += 8 + 2 * model.slots(site).len() as Effort;
                if change < heat * f64::from(thresholds[(rng.next_u64() >> 52) as usize]) {
                    self.flip(site);
                } else if !has_wide_items {
                    self.awake[word] &= !(u64::from(direction * at_best >= SLEEP_ABOVE * heat) << bit);
                }
            }
        }
    }

    fn flip(&mut self, site: usize) {
        let cover = &mut *self.cover;
        let before = cover.effort;
        cover.flip_and_tell(site, |neighbour| self.awake[neighbour / 64] |= 1 << (neighbour % 64));
        self.effort += cover.effort - before;
        match &mut self.journal {
            Some(journal) if journal.len() < cover.chosen.len() / 16 => journal.push(site as u32),
            journal => *journal = None,
        }
        if cover.short_groups == 0 && cover.completed_cost() < self.record.cost {
            self.record.cost = cover.completed_cost();
            match &mut self.journal {
                Some(journal) => journal.drain(..).for_each(|site| self.record.chosen[site as usize] ^= true),
                None => {
                    self.record.chosen.copy_from_slice(&cover.chosen);
                    self.journal = Some(Vec::new());
                }
            }
            if let Some(ratchet) = self.ratchet {
                ratchet.follow(cover, &mut self.record.cost);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;
    use crate::cases::no_limits;
    use crate::core::{Core, Group};

    /// Each site covers one item of its own, so at a price of 1 they are all tied, and at any other all or none pay.
    #[test]
    fn a_short_run_ends_near_the_quota_though_all_sites_answer_the_same_price() {
        let (count, mut core) = (4000, Core::default());
        (0..count as u32).for_each(|site| core.sites.push([site]));
        (core.costs, core.profits) = (vec![1; count], vec![1; count]);
        core.groups.push(Group { home: 0..count, guests: Vec::new(), budget: count as u64 / 2 });
        for seed in 0..20 {
            let cover = Cover::new(&core, &(0..count).map(|site| site % 2 == 0).collect::<Vec<_>>());
            let price = [0.8, 1.25][seed as usize % 2];
            let mut annealer = Annealer {
                penalty: Penalty::new(&cover, &[price]),
                record: Record { chosen: cover.chosen.clone(), cost: cover.cost },
                ratchet: None,
                frequencies: Vec::new(),
                rng: Xoshiro256PlusPlus::seed_from_u64(seed),
                moves: 0,
                cover,
            };
            let sweep = annealer.cover.model.sweep_effort();
            let [_, cold] = Schedule::draw(250 * sweep, sweep, &mut annealer.rng);
            annealer.run(cold, &no_limits());
            let (shortfall, price) = (annealer.cover.shortfalls[0], annealer.penalty.prices[0]);
            assert!(
                shortfall.abs() < 100.0 && (price - 1.0).abs() < 0.05,
                "seed {seed}: {shortfall} at {price}"
            );
        }
    }
}
