//! The paper's bi-criteria rounding: take every vertex whose LP value is at least ε.
//!
//! That costs at most LP/ε. An edge left uncovered has x < 2ε, so quota ≤ covered + 2ε (total − covered),
//! and a group loses at most (total − quota)/(1 − 2ε). The paper's (1 − 2ε) · quota does not follow; the
//! repair reaches it, and may pay more than LP/ε to do so.

use partcover_graph::{Stop, Watch};
use partcover_lp::{Backend, Outcome};
use partcover_sets::stages::Depth;

use crate::engine::{self, Fractional};
use crate::paper_lp::{self, useful_edges};
use crate::{Certificate, Error, Instance, Rows, Solution};

/// Up to this many vertices and edges a backend solves the LP exactly; the matrix-free method does the rest.
const BACKEND_SIZE: usize = 2500;
/// Keeps 0.8 × 5 from being rounded up to 5, and a value of exactly ε from being left out.
const ROUNDING: f64 = 1e-12;

pub(crate) fn run(
    instance: &Instance<'_>,
    epsilon: f64,
    repair: bool,
    backend: Backend,
    watch: &Watch,
) -> Result<Solution, Error> {
    let Fractional { y, proof, work } = engine::relax(instance, Depth::Plain, watch);
    let (y, lp) = match solve_exactly(instance, backend, watch)? {
        Some(optimum) => optimum,
        None => (y.into_iter().map(f64::from).collect(), plain_bound(instance, &proof.certificate)),
    };
    let mut chosen = vec![false; y.len()];
    for vertex in useful_edges(instance).flat_map(|edge| edge.ends) {
        chosen[vertex] = y[vertex] >= epsilon * (1.0 - ROUNDING);
    }

    let demands = instance.demands();
    let covered = instance.sets.covered_where(|vertex| chosen[vertex]);
    let target = |((&quota, &total), &covered): ((&u64, &u64), &u64)| {
        let lost = (total - quota) as f64 / (1.0 - 2.0 * epsilon) * (1.0 + ROUNDING);
        let share =
            if repair { ((1.0 - 2.0 * epsilon) * quota as f64 * (1.0 - ROUNDING)).ceil() } else { 0.0 };
        // The top-up also drops spare vertices, which must not cost a group what it has.
        total.saturating_sub(lost as u64).max(share as u64).max(covered).min(quota)
    };
    let targets: Vec<u64> = demands.quotas().iter().zip(demands.totals()).zip(&covered).map(target).collect();
    // The bare rounding falls short of its own guarantee only if the LP was not solved to the end.
    if repair || covered.iter().zip(&targets).any(|(covered, target)| covered < target) {
        let mut relaxed = demands.clone();
        relaxed.set_quotas(targets)?;
        let relaxed = Instance::new(instance.graph(), instance.costs(), &relaxed)?;
        chosen = engine::complete(&relaxed, &chosen, watch);
    }

    let mut solution = Solution::new(instance, &chosen, proof, Stop::Finished, work);
    solution.within_cost_promise = Some(solution.cost as f64 * epsilon <= lp * (1.0 + 1e-9));
    Ok(solution)
}

/// The optimal y and its cost, unless the instance is too large or the backend does not get there.
fn solve_exactly(
    instance: &Instance<'_>,
    backend: Backend,
    watch: &Watch,
) -> Result<Option<(Vec<f64>, f64)>, Error> {
    let count = instance.costs().len();
    if count + instance.graph().edge_count() > BACKEND_SIZE || watch.interrupted().is_some() {
        return Ok(None);
    }
    Ok(match backend.load(&paper_lp::model(instance).0)?.solve(watch.remaining()) {
        Ok(Outcome::Optimal(point)) => Some((point.values[..count].to_vec(), point.objective.max(0.0))),
        _ => None,
    })
}

/// What a certificate's multipliers prove about the paper's LP. The verifier gets more out of them, since
/// it rounds up and knows which edges no cover can spare.
fn plain_bound(instance: &Instance<'_>, certificate: &Certificate) -> f64 {
    let (mut prices, mut duals) = (&[][..], &[][..]);
    for rows in &certificate.rows {
        match rows {
            Rows::Budgets(multipliers) => prices = multipliers,
            Rows::Edges(multipliers) => duals = multipliers,
            _ => {}
        }
    }
    let demands = instance.demands();
    let budget = |group: usize| (demands.totals()[group] - demands.quotas()[group]) as f64;
    let price = |group: usize| prices.get(group).map_or(0.0, |price| f64::from(price.get()));
    let mut bound = -(0..demands.group_count()).map(|group| price(group) * budget(group)).sum::<f64>();
    let mut loads = vec![0.0; instance.costs().len()];
    for ((edge, [u, v]), dual) in instance.graph().edges().zip(duals) {
        let (group, profit) = (demands.groups()[edge.index()].index(), demands.profits()[edge.index()]);
        // With no budget, any price is free.
        let most =
            if budget(group) == 0.0 && profit > 0 { f64::INFINITY } else { price(group) * profit as f64 };
        let dual = f64::from(dual.get()).min(most);
        bound += dual;
        loads[u.index()] += dual;
        loads[v.index()] += if u == v { 0.0 } else { dual };
    }
    let excess = loads.iter().zip(instance.costs()).map(|(load, &cost)| (load - cost as f64).max(0.0));
    (bound - excess.sum::<f64>()).max(0.0)
}
