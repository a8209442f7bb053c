//! The default algorithm: rounds of the relaxation beside rounds of local search.

use std::time::Duration;

use partcover_graph::{Stop, Watch};

use crate::classes::Classes;
use crate::effort::Effort;
use crate::relaxation::Relaxation;
use crate::search::{Model, Team, complete_in_one_pass, take_free_vertices};
use crate::{Instance, Solution, Start};

/// The passes that the first cover is rounded from.
const FIRST_PASSES: u64 = 35;
/// The first cover takes the vertices with more y than this, and leaves those near ½ to the greedy rule.
const ROUND_UP_ABOVE: f32 = 0.7;
/// Efforts for each vertex and edge: of setting up the search, of winding up after a round, and of the first round.
const SETUP: Effort = 100;
const WIND_UP: Effort = 30;
const FIRST_ROUND: Effort = 60;
/// The relaxation takes a walker's place until its cuts have had some passes, and then while each of its
/// turns closes this much of the gap.
const TRIAL_PASSES: u64 = 400;
const USEFUL_GAIN: f64 = 0.02;
/// A stalled relaxation gets another try once in this many rounds.
const RETRY_EVERY: u32 = 6;

/// Solves a feasible instance. With `use_all_time`, a time limit replaces the default amount of work.
///
/// While a requested gap is open, the work doubles for as long as that narrows it.
pub(crate) fn run(
    instance: &Instance<'_>,
    seed: u64,
    start: Option<&Start>,
    use_all_time: bool,
    watch: &Watch,
) -> Solution {
    let start = start.map(|start| {
        let mut chosen = vec![false; instance.costs().len()];
        start.vertices.iter().for_each(|vertex| chosen[vertex.index()] = true);
        chosen
    });
    let classes = Classes::new(instance);
    let size = (classes.edges.len() + instance.costs().len() + 1) as Effort;
    let mut relaxation = Relaxation::new(instance, &classes);
    let before_setup =
        |left: Duration| left.saturating_sub(Duration::from_nanos(size * (SETUP + WIND_UP))).max(left / 3);
    relaxation.iterate(FIRST_PASSES * relaxation.pass_effort(), &shortened(watch, before_setup));

    let rounded: Vec<bool> = relaxation.y().iter().map(|&y| y > ROUND_UP_ABOVE).collect();
    let prices = relaxation.prices().to_vec();

    let too_late = watch.remaining().is_some_and(|left| left < Duration::from_nanos(size * SETUP));
    if let Some(stop) = watch.interrupted().or(too_late.then_some(Stop::TimeLimit)) {
        relaxation.certify();
        let covers =
            [Some(rounded), start].into_iter().flatten().map(|set| complete_in_one_pass(instance, set));
        let chosen = covers.min_by_key(|chosen| instance.cost_of(chosen)).unwrap_or_default();
        let stop = watch.satisfied(instance.cost_of(&chosen), relaxation.proof.bound).unwrap_or(stop);
        return Solution::new(instance, &chosen, relaxation.proof, stop, relaxation.work);
    }

    let ((model, tally), _) =
        rayon::join(|| Model::new(instance, &classes, rounded), || relaxation.certify());
    let mut team = Team::new(&model, tally, &prices, seed);
    if let Some(start) = start {
        team.offer(&start);
    }
    let timed = use_all_time && watch.limits().time.is_some();
    let mut plan = Plan::new(size, timed, watch.limits().gap.is_some());
    let rounds = shortened(watch, |left| left.saturating_sub(Duration::from_nanos(size * WIND_UP)));
    // More walkers than two would make the answer depend on the threads, which only a time limit allows.
    let places = if timed { rayon::current_num_threads().max(2) } else { 2 };
    let (mut rising, mut allowance) = (true, relaxation.effort);
    let stop = loop {
        let (cost, bound) = (team.best_cost(), relaxation.proof.bound);
        watch.report(Some(cost), bound);
        if let Some(stop) = watch.satisfied(cost, bound).or_else(|| rounds.interrupted()) {
            break stop;
        }
        let Some(effort) = plan.next_round(cost - bound) else { break Stop::Finished };
        let wanted = rising || plan.round.is_multiple_of(RETRY_EVERY);
        // An epoch of the relaxation can outlast a round. It then sits out rounds until it has paid that back.
        allowance += if wanted { effort } else { 0 };
        let relaxes = wanted && allowance > relaxation.effort;
        let y = relaxation.y().to_vec();
        let relax = || {
            if relaxes {
                let gain = relaxation.advance(allowance - relaxation.effort, &rounds);
                rising = gain > USEFUL_GAIN * (cost - bound) as f64 || relaxation.work.passes < TRIAL_PASSES;
            }
        };
        rayon::join(|| team.round(places - usize::from(relaxes), effort, &y, &rounds), relax);
    };

    let mut work = relaxation.work;
    debug_assert_eq!(team.best_cost(), instance.cost_of(team.best()));
    let mut chosen = team.finish(&mut work);
    take_free_vertices(instance, &mut chosen);
    Solution::new(instance, &chosen, relaxation.proof, stop, work)
}

/// A watch like `watch`, with less of the time that is left.
fn shortened(watch: &Watch, shorten: impl Fn(Duration) -> Duration) -> Watch {
    let mut limits = watch.limits().clone();
    limits.time = watch.remaining().map(shorten);
    limits.start().unwrap_or_else(|_| watch.clone())
}

/// The efforts of the rounds: each half as long again as the last, up to a longest and a total.
struct Plan {
    round: u32,
    effort: Effort,
    longest: Effort,
    spent: Effort,
    total: Effort,
    /// When a gap was asked for: the gap when the total was last reached.
    last_gap: Option<u64>,
}

impl Plan {
    fn new(size: Effort, timed: bool, seeks_gap: bool) -> Self {
        // Small instances get thousands of sweeps, which are cheap; large ones a few dozen.
        let total = if timed { Effort::MAX } else { (size * 40_000).min(500_000_000 + size * 300) };
        let longest = (size * 5000).min(300_000_000 + size * 2000);
        Self {
            round: 0,
            effort: size * FIRST_ROUND,
            longest,
            spent: 0,
            total,
            last_gap: seeks_gap.then_some(u64::MAX),
        }
    }

    fn next_round(&mut self, gap: u64) -> Option<Effort> {
        if self.spent >= self.total {
            self.last_gap.filter(|&last| gap < last - last / 20)?;
            (self.last_gap, self.total) = (Some(gap), 2 * self.spent);
        }
        let effort = self.effort;
        self.round += 1;
        self.spent += effort;
        self.effort = (effort * 3 / 2).min(self.longest);
        Some(effort)
    }
}
