//! The matching engine under the caller's limits.

use partcover_graph::Watch;
use partcover_matching::{self as matching, Barrier, Matching, Problem};

use crate::Error;

/// `prices_x2` are guesses at the duals of some vertices.
pub(crate) fn solve(problem: &Problem, prices_x2: &[(u32, i128)], watch: &Watch) -> Result<Matching, Error> {
    watched(watch, prices_x2, |options| matching::solve(problem, options))
}

pub(crate) fn find_barrier(problem: &Problem, watch: &Watch) -> Result<Option<Barrier>, Error> {
    watched(watch, &[], |options| matching::find_barrier(problem, options))
}

fn watched<T>(
    watch: &Watch,
    prices_x2: &[(u32, i128)],
    solve: impl FnOnce(&matching::Options) -> Result<T, matching::Error>,
) -> Result<T, Error> {
    let cancel = || watch.interrupted().is_some();
    let mut options = matching::Options::default();
    options.cancel = Some(&cancel);
    options.start_prices_x2 = prices_x2;
    solve(&options).map_err(|error| match (error, watch.interrupted()) {
        (matching::Error::Cancelled, Some(stop)) => Error::Interrupted(stop),
        (error, _) => error.into(),
    })
}
