//! Simulated annealing of single flips against the penalty.

use std::sync::LazyLock;

use partcover_graph::Watch;
use rand::Rng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::cover::Cover;
use super::penalty::Penalty;
use crate::effort::Effort;

/// A vertex whose flip costs this many temperatures at best is skipped until a neighbour flips.
const SLEEP_ABOVE: f64 = 7.0;
/// Prices drift, so all vertices are weighed again after the effort of this many full sweeps.
const WAKE_AFTER: u64 = 4;
/// About how much of the habits one run replaces.
const HABIT_RENEWAL: f64 = 0.3;
/// The effort of a typical move, for planning.
pub(super) const MOVE_EFFORT: Effort = 20;
/// The clock is read about this often.
const CLOCK_EFFORT: Effort = 200_000;

/// Quantiles of the exponential distribution: a flip is taken if it costs less than one of these temperatures.
static THRESHOLDS: LazyLock<[f32; 4096]> =
    LazyLock::new(|| std::array::from_fn(|index| -((index as f32 + 0.5) / 4096.0).ln()));

/// One run of cooling. Temperatures are shares of the typical cost of a vertex.
#[derive(Clone, Copy, Debug)]
pub(super) struct Schedule {
    pub(super) effort: Effort,
    /// The share of the time left that the run may take. It cools faster if the effort does not fit.
    pub(super) time_share: f64,
    pub(super) hot: f64,
    pub(super) cold: f64,
    /// The stiffness of a large class, per unit of temperature.
    pub(super) stiffness: f64,
    /// What a class's grain adds to its stiffness.
    pub(super) per_grain: f64,
    /// How fast prices fall and rise in a sweep.
    pub(super) pace: [f64; 2],
}

/// The cheapest set seen that meets all quotas, but for mandatory edges whose cost is counted in.
#[derive(Clone)]
pub(super) struct Record {
    pub(super) chosen: Vec<bool>,
    pub(super) cost: f64,
}

/// A set of vertices on its way, and what it has learnt so far.
#[derive(Clone)]
pub(super) struct Annealer<'a> {
    pub(super) cover: Cover<'a>,
    pub(super) penalty: Penalty,
    pub(super) record: Record,
    /// For each vertex, the share of the recent time that it was chosen. Empty before the first run.
    pub(super) habits: Vec<f32>,
    pub(super) rng: Xoshiro256PlusPlus,
    pub(super) moves: u64,
}

impl Annealer<'_> {
    /// Cools once, and improves the record on the way.
    pub(super) fn run(&mut self, schedule: Schedule, watch: &Watch) {
        let Self { cover, penalty, record, habits, rng, moves } = self;
        let vertex_count = cover.chosen.len();
        if habits.is_empty() {
            habits.extend(cover.chosen.iter().map(|&chosen| f32::from(chosen)));
        }
        let wake_effort = WAKE_AFTER * MOVE_EFFORT * vertex_count as Effort;
        let habit_rate = (HABIT_RENEWAL * (wake_effort as f64 / schedule.effort as f64).min(1.0)) as f32;
        let mut run = Run { cover, record, awake: Vec::new(), journal: None, moves: 0, effort: 0 };
        let (started, time) =
            (watch.elapsed(), watch.remaining().map(|time| time.mul_f64(schedule.time_share)));
        let (mut next_wake, mut next_clock, mut time_progress) = (0, 0, 0.0);
        loop {
            if run.effort >= next_clock {
                next_clock = run.effort + CLOCK_EFFORT;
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
                for (habit, &chosen) in habits.iter_mut().zip(&run.cover.chosen) {
                    // Rounded through 1, so that a fading habit ends at 0 and not among the slow subnormal numbers.
                    *habit = (*habit + habit_rate * (f32::from(chosen) - *habit) + 1.0) - 1.0;
                }
                run.wake_all();
            }
            let temperature = schedule.hot * (schedule.cold / schedule.hot).powf(progress);
            penalty.adapt(
                &run.cover.shortfalls,
                schedule.stiffness * temperature,
                schedule.per_grain,
                schedule.pace,
            );
            run.effort += 50 + 3 * penalty.prices.len() as Effort + run.awake.len() as Effort;
            run.sweep(penalty, temperature, rng);
        }
    }
}

struct Run<'r, 'a> {
    cover: &'r mut Cover<'a>,
    record: &'r mut Record,
    /// One bit for each vertex.
    awake: Vec<u64>,
    /// The flips since the record, while replaying them is cheaper than a copy.
    journal: Option<Vec<u32>>,
    moves: u64,
    effort: Effort,
}

impl Run<'_, '_> {
    fn wake_all(&mut self) {
        let count = self.cover.chosen.len();
        self.awake.clear();
        self.awake.resize(count / 64, u64::MAX);
        self.awake.push((1 << (count % 64)) - 1);
    }

    fn sweep(&mut self, penalty: &Penalty, temperature: f64, rng: &mut Xoshiro256PlusPlus) {
        let thresholds = &*THRESHOLDS;
        let model = self.cover.model;
        for word in 0..self.awake.len() {
            let mut bits = self.awake[word];
            while bits != 0 {
                let bit = bits.trailing_zeros() as usize;
                bits &= bits - 1;
                let vertex = word * 64 + bit;
                let (cover, cost) = (&*self.cover, model.cost(vertex));
                let direction = cover.direction(vertex);
                let kinder = usize::from(!cover.chosen[vertex]);
                let (mut change, mut at_best) = (-direction * cost, -cost);
                for (class, stake) in cover.stakes(vertex) {
                    change += penalty.change(class, cover.shortfalls[class], direction * stake);
                    at_best += penalty.slopes[class][kinder] * stake;
                }
                self.moves += 1;
                self.effort += 8 + 2 * model.slots(vertex).len() as Effort;
                // A vertex far cheaper than the typical one anneals at its own scale.
                let heat = temperature * penalty.typical_cost.min(4.0 * cost);
                if change < heat * f64::from(thresholds[(rng.next_u64() >> 52) as usize]) {
                    self.flip(vertex);
                } else {
                    self.awake[word] &= !(u64::from(direction * at_best >= SLEEP_ABOVE * heat) << bit);
                }
            }
        }
    }

    fn flip(&mut self, vertex: usize) {
        let cover = &mut *self.cover;
        cover.flip_and_tell(vertex, |neighbour| self.awake[neighbour / 64] |= 1 << (neighbour % 64));
        self.effort += 30 + 2 * cover.model.links(vertex).len() as Effort;
        match &mut self.journal {
            Some(journal) if journal.len() < cover.chosen.len() / 16 => journal.push(vertex as u32),
            journal => *journal = None,
        }
        if cover.short_classes == 0 && cover.completed_cost() < self.record.cost {
            self.record.cost = cover.completed_cost();
            match &mut self.journal {
                Some(journal) => {
                    journal.drain(..).for_each(|vertex| self.record.chosen[vertex as usize] ^= true)
                }
                None => {
                    self.record.chosen.copy_from_slice(&cover.chosen);
                    self.journal = Some(Vec::new());
                }
            }
        }
    }
}
