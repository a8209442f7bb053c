//! The entry point, which hands an instance to the chosen algorithm.

use crate::{Algorithm, Error, Instance, Options, Solution, auto};

/// Finds a cheap cover and a bound on the cheapest.
///
/// On a time limit or a cancellation it returns the best cover so far.
///
/// # Errors
/// [`Error::Infeasible`] if a quota exceeds its group's profit, and options that are out of range.
pub fn solve(instance: &Instance<'_>, options: &Options) -> Result<Solution, Error> {
    let watch = options.limits.start()?;
    options.check(instance)?;
    instance.check_feasible()?;
    match options.algorithm {
        Algorithm::Auto => Ok(auto::run(instance, options.seed, options.start.as_ref(), true, &watch)),
    }
}
