//! The paper's 2-approximation: guess the ω heaviest vertices of an optimum, then round an LP.
//!
//! The vertices are ordered by cost and then by id. A guess fixes some at 1 and forbids all others up to its
//! last. Rounding costs at most the guess, twice the rest of the LP, and ω vertices that are each no heavier
//! than a guessed one: at most twice the LP in all.
//!
//! Guesses of every size up to ω form a tree, which also settles optima with fewer than ω vertices. A subtree
//! is pruned once the best cover costs at most twice its LP.

mod branch;
mod lane;
mod rounding;

use std::cmp::Reverse;

use partcover_graph::{Stop, Watch};
use partcover_lp::{Backend, Model, VariableId};
use partcover_sets::stages::Depth;
use rayon::prelude::*;

use self::branch::Shape;
use self::lane::{Lane, RUN_LENGTH};
use crate::engine::{self, Fractional};
use crate::paper_lp::{self, useful_edges};
use crate::{Error, Instance, Options, Solution};

/// The runs of a round. Runs hear of each other's covers only between rounds, and their number is fixed, so
/// the answer does not depend on the threads.
const LANES: usize = 32;
/// The most guesses times vertices and edges that an exhaustive run takes on: some hours of work.
const MAX_EXHAUSTIVE_WORK: f64 = 1e10;
/// Beyond this many vertices and edges, the first LP is not worth a backend's time.
const BACKEND_SIZE: usize = 1000;

pub(crate) fn run(
    instance: &Instance<'_>,
    exhaustive: bool,
    options: &Options,
    watch: &Watch,
) -> Result<Solution, Error> {
    let mut order: Vec<usize> = {
        let mut is_useful = vec![false; instance.costs().len()];
        useful_edges(instance).flat_map(|edge| edge.ends).for_each(|vertex| is_useful[vertex] = true);
        (0..is_useful.len()).filter(|&vertex| is_useful[vertex]).collect()
    };
    order.sort_by_key(|&vertex| Reverse(instance.costs()[vertex]));
    let depth = instance.demands().quotas().iter().filter(|&&quota| quota > 0).count();
    let shape = Shape { positions: order.len(), depth };
    let size = instance.costs().len() + instance.graph().edge_count();
    let limit = (MAX_EXHAUSTIVE_WORK / (size + 100) as f64) as u64;
    if exhaustive && shape.count(&shape.below(Vec::new())) >= limit {
        return Err(Error::TooManyGuesses {
            vertices: order.len(),
            groups: depth,
            log10_count: shape.log10_count(),
            limit,
        });
    }

    // A matrix-free LP stands in for the empty guess, which on ordinary input is the only one needed.
    let round_root = |y: &[f32]| {
        let taken = y.iter().map(|&y| y > 0.9).collect();
        let y: Vec<f64> = y.iter().map(|&y| if y > 0.01 { y.into() } else { 0.0 }).collect();
        rounding::round(instance, taken, &y, options.lp, watch).0
    };
    let mut tally = Tally::below(u64::MAX);
    // A rough one proves a factor of 2, unless that takes cuts.
    let mut root = engine::relax(instance, Depth::Rough, watch);
    if size > BACKEND_SIZE {
        let cover = round_root(&root.y);
        tally.offer(instance.sets.cost_of(&cover), cover);
    }
    if tally.cost > 2 * root.proof.bound && watch.interrupted().is_none() {
        root = engine::relax(instance, Depth::WithCuts, watch);
        if size > BACKEND_SIZE {
            let cover = round_root(&root.y);
            tally.offer(instance.sets.cost_of(&cover), cover);
        }
    }
    let Fractional { y, proof, work } = root;
    if !exhaustive && tally.cost <= 2 * proof.bound {
        (tally.tried, tally.pruned) = (1, shape.count(&shape.below(Vec::new())));
    } else if watch.interrupted().is_none() {
        let (model, variables) = paper_lp::model(instance);
        let cost_noise = 1e-11 * instance.costs().iter().sum::<u64>() as f64;
        let (backend, cold_starts, bound) = (options.lp, options.cold_starts, proof.bound);
        Enumeration {
            instance,
            order,
            shape,
            model,
            variables,
            backend,
            exhaustive,
            cold_starts,
            bound,
            cost_noise,
            watch,
        }
        .run(&mut tally)?;
    }

    let cover = tally.cover.unwrap_or_else(|| round_root(&y));
    let mut solution = Solution::new(instance, &cover, proof, Stop::Finished, work);
    (solution.work.guesses_tried, solution.work.guesses_pruned) = (tally.tried, tally.pruned);
    // A backend's word is no proof, so the exact search confirms what the certificate does not.
    if tally.backend_failed {
        engine::improve(instance, &mut solution, 0.5, options, watch);
    } else {
        let half = solution.cost.div_ceil(2);
        engine::prove(instance, &mut solution, half, options, watch);
    }
    Ok(solution)
}

/// What all lanes share.
struct Enumeration<'a> {
    instance: &'a Instance<'a>,
    /// The vertices that can add profit, heaviest first.
    order: Vec<usize>,
    shape: Shape,
    model: Model,
    variables: Vec<VariableId>,
    backend: Backend,
    exhaustive: bool,
    cold_starts: bool,
    /// No cover at all costs less.
    bound: u64,
    /// How far the backend's objective may be off, besides its relative error.
    cost_noise: f64,
    watch: &'a Watch,
}

impl Enumeration<'_> {
    fn run(&self, tally: &mut Tally) -> Result<(), Error> {
        let (root, mut branches) = Lane::new(self, tally.cost)?.run_root()?;
        tally.absorb(root);
        while !branches.is_empty() && !self.is_over(tally.cost) {
            self.watch.report(tally.cover.as_ref().map(|_| tally.cost), self.bound);
            self.shape.split(&mut branches, LANES, RUN_LENGTH / 3);
            let shares = branches.par_chunks(branches.len().div_ceil(LANES)).with_max_len(1);
            let runs: Vec<_> =
                shares.map(|share| Lane::new(self, tally.cost)?.run(share)).collect::<Result<_, _>>()?;
            branches.clear();
            for (run, rest) in runs {
                tally.absorb(run);
                branches.extend(rest);
            }
        }
        if self.watch.interrupted().is_none() {
            tally.pruned =
                branches.iter().fold(tally.pruned, |sum, rest| sum.saturating_add(self.shape.count(rest)));
        }
        Ok(())
    }

    fn is_over(&self, cost: u64) -> bool {
        (!self.exhaustive && cost <= 2 * self.bound) || self.watch.interrupted().is_some()
    }
}

/// What some guesses came to.
struct Tally {
    /// The cost of `cover`, or else the cost to beat.
    cost: u64,
    cover: Option<Vec<bool>>,
    tried: u64,
    pruned: u64,
    /// Some LP was not solved, so the factor 2 may not hold.
    backend_failed: bool,
}

impl Tally {
    fn below(cost: u64) -> Self {
        Self { cost, cover: None, tried: 0, pruned: 0, backend_failed: false }
    }

    fn offer(&mut self, cost: u64, cover: Vec<bool>) {
        if cost < self.cost {
            (self.cost, self.cover) = (cost, Some(cover));
        }
    }

    fn absorb(&mut self, other: Tally) {
        other.cover.into_iter().for_each(|cover| self.offer(other.cost, cover));
        self.tried += other.tried;
        self.pruned = self.pruned.saturating_add(other.pruned);
        self.backend_failed |= other.backend_failed;
    }
}
