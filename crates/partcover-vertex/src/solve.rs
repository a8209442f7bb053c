//! The entry point, which hands an instance to the chosen algorithm.

use partcover_graph::{Stop, Watch};

use crate::{
    Algorithm, Error, Instance, Options, Solution, Start, auto, bicriteria, exact, guess, local_ratio,
};

/// Up to this many vertices and edges, `auto` lets the exact search try to close the instance.
const SMALL: usize = 8000;
/// The work that it may spend on that, for each vertex and edge and in all.
const CLOSING_WORK: u64 = 1_000_000;
const MAX_CLOSING_WORK: u64 = 1_000_000_000;

/// Finds a cheap cover and a bound on the cheapest.
///
/// On a time limit or a cancellation it returns the best cover so far.
///
/// # Errors
/// [`Error::Infeasible`] if a quota exceeds its group's profit, options that are out of range, and an
/// instance that the chosen algorithm does not take.
pub fn solve(instance: &Instance<'_>, options: &Options) -> Result<Solution, Error> {
    let watch = &options.limits.start()?;
    options.check(instance)?;
    instance.check_feasible()?;
    let mut solution = match options.algorithm {
        Algorithm::Auto => run_auto(instance, options, watch),
        Algorithm::Guess { exhaustive } => guess::run(instance, exhaustive, options, watch)?,
        Algorithm::Bicriteria { epsilon, repair } => {
            bicriteria::run(instance, epsilon, repair, options.lp, watch)?
        }
        Algorithm::LocalRatio => local_ratio::run(instance, watch)?,
        Algorithm::Exact => {
            let mut solution = auto::run(instance, options.seed, options.start.as_ref(), false, watch);
            exact::improve(instance, &mut solution, watch.limits().gap.unwrap_or(0.0), u64::MAX, watch);
            solution
        }
    };
    let is_cover =
        solution.covered.iter().zip(instance.demands().quotas()).all(|(covered, quota)| covered >= quota);
    let proven = watch.satisfied(solution.cost, solution.bound).filter(|_| is_cover);
    solution.stop = proven.or(watch.interrupted()).unwrap_or(solution.stop);
    Ok(solution)
}

/// Vertices and edges. A vertex table may list many vertices that have no edge and cost no search anything.
fn size_without_isolated(instance: &Instance<'_>) -> usize {
    let graph = instance.graph();
    let mut has_edge = vec![false; graph.vertex_count()];
    graph.all_ends().as_flattened().iter().for_each(|end| has_edge[end.index()] = true);
    graph.edge_count() + has_edge.iter().filter(|&&has_edge| has_edge).count()
}

/// The search and its bound, then the exact search for what they leave open.
fn run_auto(instance: &Instance<'_>, options: &Options, watch: &Watch) -> Solution {
    let size = size_without_isolated(instance);
    let is_small = size <= SMALL;
    let mut solution = auto::run(instance, options.seed, options.start.as_ref(), !is_small, watch);
    if solution.stop != Stop::Finished {
        return solution;
    }
    let gap = watch.limits().gap;
    if is_small {
        let work = (CLOSING_WORK * size as u64).min(MAX_CLOSING_WORK);
        // Under a time limit, the local search keeps at least half of what is left.
        let work =
            watch.remaining().map_or(work, |left| work.min((left.as_nanos() / 3).try_into().unwrap_or(work)));
        exact::improve(instance, &mut solution, gap.unwrap_or(0.0), work, watch);
    }
    let promised = gap.filter(|_| watch.limits().time.is_none()).unwrap_or(0.5);
    if watch.satisfied(solution.cost, solution.bound).is_none() {
        exact::improve(instance, &mut solution, promised, u64::MAX, watch);
    }
    if watch.limits().time.is_some() && watch.satisfied(solution.cost, solution.bound).is_none() {
        let again = auto::run(instance, options.seed, Some(&Start::from(&solution)), true, watch);
        solution = solution.followed_by(again);
    }
    solution
}
