//! The entry point: picks the method, and turns its answer into a solution.

use partcover_graph::Limits;
use partcover_matching::Barrier;

use crate::answer::Answer;
use crate::counting::Counts;
use crate::cover::{Cheapest, trim};
use crate::{Error, Instance, Options, Solution, prize};

/// Finds the cheapest edges that meet every quota.
///
/// When only the number of covered vertices matters in each group, as with equal profits, one weighted
/// b-matching gives the optimum and its proof. Otherwise the problem is NP-hard, and
/// [`Options::algorithm`] says how far to search, on the ambient rayon pool. A time limit or a cancellation
/// gives the best answer so far. See the [crate's example](crate).
///
/// # Errors
/// Quotas that cannot be met, a gap outside 0 to 1, or a limit that came before any disjoint answer.
pub fn solve(instance: &Instance, options: &Options) -> Result<Solution, Error> {
    let watch = options.limits.start()?;
    let cheapest = Cheapest::new(instance)?;
    let counts = Counts::new(instance, &cheapest);
    let answer = if counts.decide_the_quotas() {
        counts.solve(options.start.as_ref(), &watch)?
    } else {
        prize::solve(instance, &cheapest, &counts, options, &watch)?
    };

    let Answer { mut edges, bound, certified_bound, prices, certificate, stop, work } = answer;
    let covered = trim(instance, &mut edges);
    let cost = edges.iter().map(|edge| instance.costs[edge.index()]).sum();
    watch.report(Some(cost), bound);
    let stop = watch.satisfied(cost, bound).unwrap_or(stop);
    Ok(Solution { edges, cost, bound, certified_bound, covered, prices, certificate, stop, work })
}

/// Looks for the proof that disjoint edges cannot reach as many vertices of every group as its quota takes, which
/// [`verify_barrier`](crate::verify_barrier) checks. It finds one whenever [`solve`] gives [`Error::NoMatching`].
///
/// # Errors
/// [`Error::Infeasible`], which needs no proof, or a limit.
pub fn find_barrier(instance: &Instance, limits: &Limits) -> Result<Option<Barrier>, Error> {
    Counts::new(instance, &Cheapest::new(instance)?).barrier(&limits.start()?)
}
