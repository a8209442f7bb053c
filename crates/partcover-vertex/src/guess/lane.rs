//! One worker's run of neighbouring guesses, each solved from the basis of the last.

use partcover_lp::{Outcome, Point, Solver};

use super::branch::Branch;
use super::enumeration::Enumeration;
use super::rounding;
use super::tally::Tally;
use crate::Error;

/// The guesses of a run: enough that its first LP, which starts from nothing, costs little beside them.
pub(super) const RUN_LENGTH: u64 = 400;

pub(super) struct Lane<'a> {
    task: &'a Enumeration<'a>,
    solver: Box<dyn Solver>,
    tally: Tally,
}

/// What is known about the covers that hold some vertices and avoid others.
enum Relaxed {
    /// There is none, or none at less than half the best cost.
    Closed,
    Solved(Point),
    /// The backend failed or ran out of time.
    Unknown,
}

impl<'a> Lane<'a> {
    /// A lane that looks for covers below `cost`.
    pub(super) fn new(task: &'a Enumeration<'a>, cost: u64) -> Result<Self, Error> {
        Ok(Self { task, solver: task.backend.load(&task.model)?, tally: Tally::below(cost) })
    }

    /// Tries the empty guess, and returns what remains below it.
    pub(super) fn run_root(mut self) -> Result<(Tally, Vec<Branch>), Error> {
        let below = self.try_guess(Vec::new())?;
        Ok((self.tally, below.into_iter().collect()))
    }

    /// Works through the branches depth first for one run, and returns what remains of them.
    pub(super) fn run(mut self, branches: &[Branch]) -> Result<(Tally, Vec<Branch>), Error> {
        let mut stack: Vec<Branch> = branches.iter().rev().cloned().collect();
        while self.tally.tried < RUN_LENGTH && !self.task.is_over(self.tally.cost) {
            let Some(mut branch) = stack.pop() else { break };
            let position = branch.next.start;
            // The covers of this guess and of all its later siblings avoid the positions before it.
            if !self.task.exhaustive && matches!(self.relax(&branch.prefix, position)?, Relaxed::Closed) {
                self.prune(&branch);
                continue;
            }
            let guess = [&branch.prefix[..], &[position]].concat();
            branch.next.start += 1;
            stack.extend((!branch.next.is_empty()).then_some(branch));
            stack.extend(self.try_guess(guess)?);
        }
        stack.reverse();
        Ok((self.tally, stack))
    }

    /// Solves and rounds the LP of a guess, and returns the guesses below it unless they are needless.
    fn try_guess(&mut self, guess: Vec<usize>) -> Result<Option<Branch>, Error> {
        let task = self.task;
        self.tally.tried += 1;
        let relaxed = self.relax(&guess, guess.last().map_or(0, |last| last + 1))?;
        let mut is_closed = matches!(relaxed, Relaxed::Closed);
        // A guess whose LP costs more than the best cover holds no better one.
        if let Relaxed::Solved(point) = &relaxed
            && self.lower_bound(point) < self.tally.cost as f64
        {
            let mut taken = vec![false; task.variables.len()];
            guess.iter().for_each(|&position| taken[task.order[position]] = true);
            let (cover, is_sound) =
                rounding::round(task.instance, taken, &point.values, task.backend, task.watch);
            self.tally.offer(task.instance.sets.cost_of(&cover), cover);
            self.tally.backend_failed |= !is_sound;
            is_closed = self.closes(point);
        }
        let below = task.shape.below(guess);
        if is_closed && !task.exhaustive {
            self.prune(&below);
            return Ok(None);
        }
        Ok((!below.next.is_empty()).then_some(below))
    }

    /// Solves the LP with the guessed vertices at 1, and the others before position `free` at 0.
    fn relax(&mut self, guess: &[usize], free: usize) -> Result<Relaxed, Error> {
        let task = self.task;
        let mut allowed = vec![true; task.variables.len()];
        task.order[..free].iter().for_each(|&vertex| allowed[vertex] = false);
        guess.iter().for_each(|&position| allowed[task.order[position]] = true);
        let guessed: u64 = guess.iter().map(|&position| task.instance.costs()[task.order[position]]).sum();
        let reach = task.instance.sets.covered_where(|vertex| allowed[vertex]);
        let is_feasible =
            reach.iter().zip(task.instance.demands().quotas()).all(|(reach, quota)| reach >= quota);
        if !is_feasible || (!task.exhaustive && self.tally.cost <= 2 * guessed) {
            return Ok(Relaxed::Closed);
        }

        if task.cold_starts {
            self.solver = task.backend.load(&task.model)?;
        }
        for (position, &vertex) in task.order.iter().enumerate() {
            let upper = f64::from(allowed[vertex]);
            self.solver
                .set_bounds(task.variables[vertex], if position < free { upper } else { 0.0 }..=upper)?;
        }
        let Ok(Outcome::Optimal(mut point)) = self.solver.solve(task.watch.remaining()) else {
            self.tally.backend_failed = true;
            return Ok(Relaxed::Unknown);
        };
        task.order[..free].iter().for_each(|&vertex| point.values[vertex] = f64::from(allowed[vertex]));
        Ok(if !task.exhaustive && self.closes(&point) { Relaxed::Closed } else { Relaxed::Solved(point) })
    }

    fn closes(&self, point: &Point) -> bool {
        self.tally.cost as f64 <= 2.0 * self.lower_bound(point)
    }

    fn lower_bound(&self, point: &Point) -> f64 {
        (point.objective * (1.0 - 1e-6) - self.task.cost_noise).ceil()
    }

    fn prune(&mut self, branch: &Branch) {
        self.tally.pruned = self.tally.pruned.saturating_add(self.task.shape.count(branch));
    }
}
