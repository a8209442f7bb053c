//! The entry point, which hands an instance to the chosen algorithm.

use partcover_sets as sets;

use crate::{Algorithm, Error, Instance, Options, Solution, bicriteria, engine, guess, local_ratio};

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
    instance.sets.check_feasible().map_err(Error::of_engine)?;
    let mut solution = match options.algorithm {
        Algorithm::Auto => engine::solve(instance, sets::Algorithm::Auto, options),
        Algorithm::Guess { exhaustive } => guess::run(instance, exhaustive, options, watch)?,
        Algorithm::Bicriteria { epsilon, repair } => {
            bicriteria::run(instance, epsilon, repair, options.lp, watch)?
        }
        Algorithm::LocalRatio => local_ratio::run(instance, watch)?,
        Algorithm::Exact => engine::solve(instance, sets::Algorithm::Exact, options),
    };
    // The local ratio's own proof would have a row for each vertex that it takes, and all edges in each.
    if options.algorithm == Algorithm::LocalRatio && options.proof_bytes > 0 {
        engine::certify(instance, &mut solution, options, watch);
    }
    let is_cover =
        solution.covered.iter().zip(instance.demands().quotas()).all(|(covered, quota)| covered >= quota);
    let proven = watch.satisfied(solution.cost, solution.bound).filter(|_| is_cover);
    solution.stop = proven.or(watch.interrupted()).unwrap_or(solution.stop);
    Ok(solution)
}
