//! The schedule: rounds of the relaxation beside rounds of local search, and branch and cut in between.
//!
//! It follows from the core and the gap alone. A time limit cuts it short or lets it go on, and so a longer run
//! passes through all that a shorter one or one without a limit has done, but for the round that is cut short.

mod bounds;
mod parts;
mod plan;

use std::time::Duration;

use partcover_graph::{Stop, Watch};

use self::bounds::{Bounds, Turn};
use self::parts::{Attempt, Parts};
use self::plan::Plan;
use crate::core::Core;
use crate::effort::{Effort, shortened};
use crate::relaxation::{Duals, Relaxation};
use crate::search::{Guide, Team, complete_in_one_pass, rounded};
use crate::tuning::{
    CHEAP_TRIAL, CLOSING_EFFORT, FIRST_PASSES, FIRST_PASSES_OF_LISTS, MAX_CLOSING_EFFORT, SETUP, SMALL,
    TRIAL_PASSES, WIND_UP,
};
use crate::{Algorithm, Options, Searches, Work};

/// A cover of a core, and what is proven about it.
#[derive(Default)]
pub(crate) struct Outcome {
    pub(crate) chosen: Vec<bool>,
    pub(crate) bound: u64,
    /// What `duals` and `searches` prove.
    pub(crate) certified_bound: u64,
    pub(crate) duals: Duals,
    pub(crate) searches: Searches,
    pub(crate) prices: Vec<f32>,
    /// Why the run did not do all of its work.
    pub(crate) stop: Option<Stop>,
    pub(crate) work: Work,
}

/// Solves a core. `paid` is what a cover costs outside it, which counts towards the gap.
pub(crate) fn run(
    core: &Core,
    paid: u64,
    start: Option<&[bool]>,
    options: &Options,
    watch: &Watch,
) -> Outcome {
    if core.site_count() == 0 {
        watch.report(Some(paid), paid);
        return Outcome::default();
    }
    let (size, is_graph) = (core.size() as Effort, core.is_graph());
    let after =
        |effort: Effort| move |left: Duration| left.saturating_sub(Duration::from_nanos(size * effort));
    let mut relaxation = Relaxation::new(core);
    let passes = if is_graph { FIRST_PASSES } else { FIRST_PASSES_OF_LISTS };
    let before_setup = shortened(watch, |left| after(SETUP + WIND_UP)(left).max(left / 3));
    relaxation.iterate(passes * relaxation.pass_effort(), &before_setup);

    let too_late = watch.remaining().is_some_and(|left| after(SETUP)(left).is_zero());
    if let Some(stop) = watch.interrupted().or(too_late.then_some(Stop::TimeLimit)) {
        relaxation.certify();
        let sets = [Some(rounded(relaxation.y())), start.map(<[bool]>::to_vec)].into_iter().flatten();
        let chosen = sets.map(|set| complete_in_one_pass(core, set)).min_by_key(|cover| core.cost_of(cover));
        let bounds = Bounds::new(core, relaxation, options.seed);
        return Outcome { chosen: chosen.unwrap_or_default(), stop: Some(stop), ..Outcome::of(bounds) };
    }

    if !is_graph {
        relaxation.certify();
    }
    let guide = Guide::of(&relaxation);
    let (team, _) =
        rayon::join(|| Team::new(core, &guide, start, options.seed, watch), || relaxation.certify());
    drop(guide);
    let mut run = Run {
        core,
        paid,
        is_graph,
        bounds: Bounds::new(core, relaxation, options.seed),
        team,
        parts: None,
        proof_bytes: options.proof_bytes,
        plan: Plan::new(size),
        watch: shortened(watch, after(WIND_UP)),
    };
    let stop = run.follow_schedule(options.algorithm).err();
    let bound = run.bound();
    let mut outcome = Outcome::of(run.bounds);
    if let Some(parts) = run.parts {
        outcome.work.nodes = parts.nodes;
        let proof = parts.into_proof();
        if proof.0 > outcome.certified_bound {
            (outcome.certified_bound, outcome.duals, outcome.searches) = proof;
        }
    }
    run.team.add_counts(&mut outcome.work);
    Outcome { chosen: run.team.best, bound, stop, ..outcome }
}

impl Outcome {
    /// Without a cover yet.
    fn of(bounds: Bounds) -> Self {
        let (bound, prices, work) =
            (bounds.bound(), bounds.relaxation.prices().to_vec(), bounds.relaxation.work);
        Self { bound, certified_bound: bound, duals: bounds.into_duals(), prices, work, ..Self::default() }
    }
}

struct Run<'a> {
    core: &'a Core,
    paid: u64,
    is_graph: bool,
    bounds: Bounds<'a>,
    team: Team<'a>,
    /// Made when first needed, which a large core with a loose gap never comes to.
    parts: Option<Parts<'a>>,
    proof_bytes: usize,
    plan: Plan,
    watch: Watch,
}

/// `Err` ends the run.
type GoOn = Result<(), Stop>;

impl Run<'_> {
    fn follow_schedule(&mut self, algorithm: Algorithm) -> GoOn {
        let (gap, is_timed) = (self.watch.limits().gap, self.watch.limits().time.is_some());
        let total = self.plan.default_total;
        let on_small = |effort_per_size, effort| Attempt {
            max_size: SMALL,
            gap: gap.unwrap_or(0.0),
            effort_per_size,
            effort,
        };
        let until =
            |gap| Attempt { max_size: usize::MAX, gap, effort_per_size: Effort::MAX, effort: Effort::MAX };

        self.check()?;
        self.rounds_until(total / 16, 2)?;
        // The cuts get their turn before the tree if that is cheap: they fix more sites, and need no recording.
        let relaxation = &mut self.bounds.relaxation;
        let trial = TRIAL_PASSES.saturating_sub(relaxation.work.passes) * relaxation.pass_effort();
        if trial <= CHEAP_TRIAL {
            relaxation.advance(trial, &self.watch);
        }
        self.branch(on_small(CLOSING_EFFORT / 32, total / 8))?;
        self.rounds_until(total, 2)?;
        // While a requested gap is open, the work doubles for as long as that narrows it.
        let mut last_gap = u64::MAX;
        while gap.is_some() && self.gap() < last_gap - last_gap / 20 {
            last_gap = self.gap();
            self.rounds_until(2 * self.plan.spent, 2)?;
        }
        if algorithm == Algorithm::Exact {
            // A long search of the tree is much shorter from the best cover, and is poor at finding it.
            self.branch(on_small(CLOSING_EFFORT, MAX_CLOSING_EFFORT / 8))?;
            self.rounds_until(self.plan.spent.max(MAX_CLOSING_EFFORT / 3), 2)?;
            return self.branch(until(gap.unwrap_or(0.0)));
        }
        let (mut closing, mut last_gap) = (on_small(CLOSING_EFFORT, MAX_CLOSING_EFFORT), self.gap());
        self.branch(closing)?;
        // Only a graph is promised a factor of 2: with more sites an item, the relaxation can be further off.
        if let Some(promised) = gap.filter(|_| !is_timed).or(self.is_graph.then_some(0.5)) {
            self.branch(until(promised))?;
        }
        if !is_timed {
            return Ok(());
        }
        loop {
            // A tree that has left a tenth of the gap or less is nearly done, and does not wait for the walkers.
            if self.gap() > last_gap / 10 {
                // More walkers than two make the answer depend on the threads, which only a time limit allows.
                self.rounds_until(self.plan.spent + closing.effort, rayon::current_num_threads().max(2))?;
            }
            // The tree starts again with three times the effort, for as long as it takes a third off the gap.
            if 3 * self.gap() <= 2 * last_gap {
                closing =
                    on_small(closing.effort_per_size.saturating_mul(3), closing.effort.saturating_mul(3));
                last_gap = self.gap();
                self.branch(closing)?;
            }
        }
    }

    fn bound(&self) -> u64 {
        self.bounds.bound().max(self.parts.as_ref().map_or(0, Parts::bound))
    }

    fn gap(&self) -> u64 {
        self.team.cost - self.bound()
    }

    /// Tells the progress, and whether to go on.
    fn check(&self) -> GoOn {
        let (cost, bound) = (self.paid + self.team.cost, self.paid + self.bound());
        self.watch.report(Some(cost), bound);
        self.watch.satisfied(cost, bound).or_else(|| self.watch.interrupted()).map_or(Ok(()), Err)
    }

    /// Runs rounds on so many `places` until the plan has spent `effort`.
    fn rounds_until(&mut self, effort: Effort, places: usize) -> GoOn {
        while self.plan.spent < effort {
            let (effort, gap) = (self.plan.next_round(), self.gap());
            let (turn, effort) = self.bounds.next_turn(&self.plan, effort, &self.watch);
            let (guide, best) = (self.bounds.guide(), self.team.best.clone());
            let ((), cover) = rayon::join(
                || self.team.round(places - usize::from(turn.is_some()), effort, &guide, &self.watch),
                || self.bounds.take(turn?, effort, &best, gap, &self.watch),
            );
            cover.iter().for_each(|cover| self.team.offer(cover));
            if let Some((parts, turn)) = self.parts.as_mut().zip(turn) {
                parts.share(self.bounds.duals(turn));
            }
            self.check()?;
        }
        Ok(())
    }

    fn branch(&mut self, attempt: Attempt) -> GoOn {
        if self.gap() as f64 > attempt.gap * (self.paid + self.team.cost) as f64 {
            let parts = self.parts.get_or_insert_with(|| {
                let mut parts = Parts::new(self.core, self.proof_bytes);
                parts.share(self.bounds.duals(Turn::Decompose));
                parts
            });
            let duals = &self.bounds.relaxation.duals;
            self.team.offer(&parts.search(self.team.best.clone(), self.paid, duals, attempt, &self.watch));
        }
        self.check()
    }
}
