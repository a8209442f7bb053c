//! The paper's 2-approximation: guess the ω heaviest vertices of an optimum, then round an LP.
//!
//! The vertices are ordered by cost and then by id. A guess fixes some at 1 and forbids all others up to its
//! last. Rounding costs at most the guess, twice the rest of the LP, and ω vertices that are each no heavier
//! than a guessed one: at most twice the LP in all.
//!
//! Guesses of every size up to ω form a tree, which also settles optima with fewer than ω vertices. A subtree
//! is pruned once the best cover costs at most twice its LP.

mod branch;
mod enumeration;
mod lane;
mod rounding;
mod tally;

use std::cmp::Reverse;

use partcover_graph::{Stop, Watch};
use partcover_sets::stages::Depth;
use rayon::prelude::*;

use self::branch::Shape;
use self::enumeration::Enumeration;
use self::lane::{Lane, RUN_LENGTH};
use self::tally::Tally;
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
/// The matrix-free LP ends only near its optimum. Its values past these count as 1 and as 0.
const NEARLY_ONE: f32 = 0.9;
const NEARLY_ZERO: f32 = 0.01;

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
        let taken = y.iter().map(|&y| y > NEARLY_ONE).collect();
        let y: Vec<f64> = y.iter().map(|&y| if y > NEARLY_ZERO { y.into() } else { 0.0 }).collect();
        rounding::round(instance, taken, &y, options.lp, watch).0
    };
    let mut tally = Tally::below(u64::MAX);
    let relax = |depth, tally: &mut Tally| {
        let root = engine::relax(instance, depth, watch);
        if size > BACKEND_SIZE {
            let cover = round_root(&root.y);
            tally.offer(instance.sets.cost_of(&cover), cover);
        }
        root
    };
    // A rough one proves a factor of 2, unless that takes cuts.
    let mut root = relax(Depth::Rough, &mut tally);
    if tally.cost > 2 * root.proof.bound && watch.interrupted().is_none() {
        root = relax(Depth::WithCuts, &mut tally);
    }
    let Fractional { y, proof, work } = root;
    if !exhaustive && tally.cost <= 2 * proof.bound {
        (tally.tried, tally.pruned) = (1, shape.count(&shape.below(Vec::new())));
    } else if watch.interrupted().is_none() {
        let (model, variables) = paper_lp::model(instance);
        let cost_noise = 1e-11 * instance.costs().iter().sum::<u64>() as f64;
        let (backend, cold_starts, bound) = (options.lp, options.cold_starts, proof.bound);
        let task = Enumeration {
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
        };
        enumerate(&task, &mut tally)?;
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

/// Tries the guesses in rounds of parallel runs, until none is left or needed.
fn enumerate(task: &Enumeration, tally: &mut Tally) -> Result<(), Error> {
    let (root, mut branches) = Lane::new(task, tally.cost)?.run_root()?;
    tally.absorb(root);
    while !branches.is_empty() && !task.is_over(tally.cost) {
        task.watch.report(tally.cover.as_ref().map(|_| tally.cost), task.bound);
        task.shape.split(&mut branches, LANES, RUN_LENGTH / 3);
        let shares = branches.par_chunks(branches.len().div_ceil(LANES)).with_max_len(1);
        let runs: Vec<_> =
            shares.map(|share| Lane::new(task, tally.cost)?.run(share)).collect::<Result<_, _>>()?;
        branches.clear();
        for (run, rest) in runs {
            tally.absorb(run);
            branches.extend(rest);
        }
    }
    if task.watch.interrupted().is_none() {
        tally.pruned =
            branches.iter().fold(tally.pruned, |sum, rest| sum.saturating_add(task.shape.count(rest)));
    }
    Ok(())
}
