//! The schedule under a budget: the search raises the level that is reached, and proofs lower the bound.

use partcover_graph::{Stop, Watch};
use rayon::prelude::*;

use super::base::Base;
use super::greedy;
use super::ladder::Ladder;
use super::tuning::{
    CLOSING_EFFORT, FIRST_ROUND, LEAST_LONGEST_ROUND, LEAST_ROUND, LONGEST_ROUND, SLIDE_EFFORT, SMALL,
    default_effort,
};
use crate::effort::{Budget, Effort, muted, shortened};
use crate::exact::{self, Found, Target};
use crate::search::{Climb, Climber};
use crate::selection::Selection;
use crate::{Algorithm, Certificate, Options, Work};

/// `Err` ends the run.
type GoOn = Result<(), Stop>;

pub(super) struct Run<'a> {
    ladder: &'a Ladder<'a>,
    budget: u64,
    /// Within the budget and the floors.
    pub(super) best: Selection<'a>,
    pub(super) level: u64,
    pub(super) bound: u64,
    pub(super) certified: (u64, Option<Certificate>),
    /// The bound from relaxations alone.
    relaxed_bound: u64,
    work: Work,
    /// `None` when it is out of date.
    base: Option<Base>,
    climbers: Vec<Climber>,
    options: &'a Options,
    pairs: usize,
    /// The effort of the next round of search, and of all so far.
    round: Effort,
    spent: Effort,
    watch: &'a Watch,
}

impl<'a> Run<'a> {
    pub(super) fn new(
        ladder: &'a Ladder,
        budget: u64,
        first: Selection<'a>,
        options: &'a Options,
        watch: &'a Watch,
    ) -> Self {
        let pairs = ladder.floors().sets.pair_count();
        let mut run = Self {
            ladder,
            budget,
            level: ladder.level(&first.covered),
            best: first.clone(),
            bound: ladder.top,
            certified: (ladder.top, None),
            relaxed_bound: ladder.top,
            work: Work::default(),
            base: None,
            climbers: Vec::new(),
            options,
            pairs,
            round: (FIRST_ROUND * pairs as Effort).max(LEAST_ROUND),
            spent: 0,
            watch,
        };
        run.offer(&first.chosen);
        run
    }

    pub(super) fn follow(&mut self) -> GoOn {
        let (total, is_timed) = (default_effort(self.pairs), self.watch.remaining().is_some());
        self.check()?;
        self.climb_until(total / 16, 2)?;
        self.narrow(total / 8)?;
        self.climb_until(total, 2)?;
        let mut closing = CLOSING_EFFORT;
        // The nearer to the best level a tangent touches, the more it proves.
        self.base.take_if(|base| {
            16 * u128::from(self.level + 1 - base.level) > u128::from(self.bound - self.level)
        });
        if self.options.algorithm == Algorithm::Exact || (self.options.limits.gap.is_some() && !is_timed) {
            // The tree is poor at finding the best level, and starts again from each that it finds.
            self.narrow(closing / 4)?;
            self.climb_until(3 * total, 2)?;
            loop {
                self.polish(2 * closing)?;
                if self.probe(self.wanted(), Effort::MAX).0 {
                    self.check()?;
                    self.climb_until(self.spent + total / 2, 2)?;
                }
                self.check()?;
            }
        }
        self.polish(closing / 2)?;
        self.narrow(closing)?;
        if !is_timed {
            return Ok(());
        }
        loop {
            // More climbers than two make the answer depend on the threads, which only a time limit allows.
            self.climb_until(3 * self.spent, rayon::current_num_threads().max(2))?;
            closing = closing.saturating_mul(3);
            self.base = None;
            self.polish(closing / 2)?;
            self.narrow(closing / 2)?;
        }
    }

    pub(super) fn add_counts(&self, work: &mut Work) {
        (work.core_sites, work.core_items) = (self.work.core_sites, self.work.core_items);
        self.climbers.iter().map(|climber| &climber.work).chain([&self.work]).for_each(|own| work.add(own));
    }

    /// The level that ends the run if it is out of reach.
    fn wanted(&self) -> u64 {
        // A hair less than the gap allows, so that rounding cannot leave it unproven.
        let gap = self.watch.limits().gap.unwrap_or(0.0) * (1.0 - 4.0 * f64::EPSILON);
        self.level + (self.level as f64 * gap) as u64 + 1
    }

    /// Tells the progress, and whether to go on.
    fn check(&self) -> GoOn {
        self.watch.report(Some(self.level), self.bound);
        match self.watch.interrupted() {
            _ if self.bound == self.level => Err(Stop::Optimal),
            _ if self.bound < self.wanted() => Err(Stop::Gap),
            stop => stop.map_or(Ok(()), Err),
        }
    }

    /// Spends what some sites leave of the budget, and keeps them if they are the best. Returns whether they are.
    fn offer(&mut self, chosen: &[bool]) -> bool {
        let mut selection = Selection::new(self.best.incidence, chosen);
        debug_assert!(selection.cost <= self.budget);
        debug_assert!(selection.covered.iter().zip(self.ladder.quotas(0)).all(|(&has, floor)| has >= floor));
        greedy::spend(&mut selection, &self.ladder.rates, self.budget);
        let level = self.ladder.level(&selection.covered);
        let before = self.level;
        if level >= before {
            (self.best, self.level) = (selection, level);
        }
        level > before
    }

    fn rule_out(&mut self, level: u64, certificate: Option<&Certificate>) {
        let bound = self.ladder.below(level).max(self.level);
        self.bound = self.bound.min(bound);
        if bound < self.certified.0 && certificate.is_some() {
            self.certified = (bound, certificate.cloned());
        }
    }

    /// Relaxes a level, and lowers the bound by that. Returns the effort too.
    fn relax(&mut self, level: u64, effort: Effort) -> (Base, Effort) {
        // Its certificate is of no use unless there is time to move it up.
        let watch = shortened(&muted(self.watch), |left| left / 2);
        let (base, tangent, effort) =
            Base::new(self.ladder, level, self.budget, effort, &mut self.work, &watch);
        if let Some(level) =
            tangent.first_out_of_reach(self.ladder, self.budget, self.level, self.relaxed_bound)
        {
            self.relaxed_bound = self.relaxed_bound.min(self.ladder.below(level));
            self.rule_out(level, Some(&tangent.certificate));
        }
        (base, effort + SLIDE_EFFORT * self.pairs as Effort)
    }

    /// The base for the next level. It is made anew once the search has come further than it has left to go.
    fn take_base(&mut self) -> Base {
        let (next, left) = (self.level + 1, self.bound - self.level);
        self.base.take().filter(|base| next - base.level <= left).unwrap_or_else(|| {
            self.climbers.iter_mut().for_each(Climber::forget);
            let (base, _) = self.relax(next, self.spent / 8);
            (self.work.core_sites, self.work.core_items) =
                (base.core.site_count() as u64, base.core.item_count() as u64);
            base
        })
    }

    /// Runs rounds of so many climbers until the search has had `effort`.
    fn climb_until(&mut self, effort: Effort, count: usize) -> GoOn {
        while self.climbers.len() < count {
            self.climbers.push(Climber::new(self.options.seed.rotate_left(32) ^ self.climbers.len() as u64));
        }
        while self.spent < effort {
            let base = self.take_base();
            self.check()?;
            let next = self.level + 1;
            let (core, moving) = base.raised(self.ladder, next);
            let best = base.record.project(&self.best.chosen);
            let most = self.budget - base.record.paid;
            let climb = Climb { core: &core, guide: &base.guide, moving: &moving, most, best: &best };
            let (round, watch) = (self.round, muted(self.watch));
            let found: Vec<_> = match core.site_count() {
                0 => vec![Some(Vec::new())],
                _ => self.climbers[..count]
                    .par_iter_mut()
                    .map(|own| own.round(&climb, round, &watch))
                    .collect(),
            };
            let is_found = found.iter().any(Option::is_some);
            for cover in found.into_iter().flatten() {
                self.offer(&base.record.restore(&cover));
            }
            // A cover of the core that gains nothing has missed a group that the presolve settled too early.
            self.base = if is_found && self.level < next {
                self.climbers.iter_mut().for_each(Climber::forget);
                base.moved(self.ladder, next, &watch).filter(|moved| moved.record.paid <= self.budget)
            } else {
                Some(base)
            };
            self.spent += round;
            self.round = (round * 3 / 2).min((LONGEST_ROUND * self.pairs as Effort).max(LEAST_LONGEST_ROUND));
            self.check()?;
        }
        Ok(())
    }

    /// Raises the level by branch and cut on the promising sites alone, for as long as that gains and `effort` lasts.
    /// It finds the last small gains far sooner than a tree of all sites, but proves nothing.
    fn polish(&mut self, mut effort: Effort) -> GoOn {
        loop {
            let base = self.take_base();
            self.check()?;
            let watch = muted(self.watch);
            let mut budget = Budget::new(effort, &watch);
            let is_small = base.core.size() <= SMALL;
            let search = || {
                base.search_promising(
                    self.ladder,
                    self.level + 1,
                    &self.best.chosen,
                    self.budget,
                    &mut budget,
                )
            };
            let (cover, nodes) = is_small.then(search).unwrap_or_default();
            (self.base, effort) = (Some(base), effort.saturating_sub(budget.spent));
            self.work.nodes += nodes;
            if !cover.is_some_and(|cover| self.offer(&cover)) {
                return self.check();
            }
            self.check()?;
        }
    }

    /// Lowers the bound for about `effort`: first at the level that would end the run, then by bisection.
    fn narrow(&mut self, effort: Effort) -> GoOn {
        let base = self.take_base();
        let is_small = base.core.size() <= SMALL;
        self.base = Some(base);
        self.check()?;
        // With one quota that moves, the relaxation of another level has nothing to add.
        let relaxes = self.ladder.rates.iter().flatten().nth(1).is_some();
        let (mut left, mut undecided) = (effort, None::<u64>);
        while left > effort / 16 && (is_small || relaxes) {
            let level = match undecided.filter(|&level| level >= self.wanted()) {
                None => self.wanted(),
                Some(level) if level >= self.bound => break,
                Some(level) => level.midpoint(self.bound) + 1,
            };
            if relaxes && undecided.is_some() {
                left = left.saturating_sub(self.relax(level, left / 4).1);
            }
            if is_small && level <= self.bound {
                let share = if relaxes { 4 } else { 2 };
                left = left.saturating_sub(self.probe(level, left / share).1);
            }
            if (self.level + 1..=self.bound).contains(&level) {
                undecided = Some(level);
            }
            self.check()?;
        }
        Ok(())
    }

    /// Branch and cut on one level. Returns whether it was reached, and the effort.
    fn probe(&mut self, level: u64, effort: Effort) -> (bool, Effort) {
        let watch = muted(self.watch);
        let (target, bytes) = (Target::new(self.budget + 1, 0.0), self.options.proof_bytes);
        let (Found { cover, bound, nodes, proof }, spent) =
            self.ladder.at(level, |instance| exact::solve_instance(instance, target, effort, bytes, &watch));
        self.work.nodes += nodes;
        if bound > self.budget {
            let certificate = (bytes > 0 && proof.bound > self.budget).then(|| proof.into_certificate());
            self.rule_out(level, certificate.as_ref());
        }
        (cover.is_some_and(|cover| self.offer(&cover)), spent)
    }
}
