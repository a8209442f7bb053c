//! Sweeps: the cost of a cover and the price of fairness against the quota, and coverage against the budget.

use std::time::Instant;

use partcover_graph::{Decimal, Network, Quota, Quotas, Stop};

use crate::cover::{Budgeted, Cover, Covering};
use crate::{Answer, Budget, Error, GroupResult, Maximize, Task};

/// Cost against quota.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Frontier {
    /// The quotas that can be met, in the order given. After a cancellation some are missing.
    pub steps: Vec<Step>,
    /// The quotas that cannot be met, each with the reason.
    pub infeasible: Vec<(Quota, String)>,
}

/// One quota for every group, beside one pooled quota that asks as much in all.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The quota of every group.
    pub quota: Quota,
    /// The cover that gives every group its quota.
    pub answer: Answer,
    /// The cost of the cover that meets only the sum of the quotas.
    pub pooled_objective: Decimal,
    /// No such cover costs less.
    pub pooled_bound: Decimal,
    /// The groups that the pooled cover leaves short, the worst first. Their prices are 0.
    pub left_short: Vec<GroupResult>,
}

impl Step {
    /// The fair cover's cost divided by the pooled one's. `None` when only the pooled one is free.
    pub fn price_of_fairness(&self) -> Option<f64> {
        let fair = &self.answer.objective;
        if fair.is_zero() { Some(1.0) } else { fair.ratio(&self.pooled_objective) }
    }
}

/// Solves a cover task once for each quota, given to every group in place of the network's own quotas,
/// and once more with the groups pooled. An item of several groups counts once in the pool.
///
/// Each solve starts from its neighbour's result. A time limit is for the whole sweep; a gap is for each
/// solve.
///
/// ```
/// use partcover::graph::{Graph, Network};
/// use partcover::{Task, frontier};
///
/// // 0 - 1 - 2 - 3 - 4
/// let path = Network::numbered(Graph::from_pairs(5, [(0, 1), (1, 2), (2, 3), (3, 4)])?);
/// let curve = frontier(&path, &Task::VertexCover(Default::default()), &["50%".parse()?, "100%".parse()?])?;
/// let costs: Vec<_> = curve.steps.iter().map(|step| step.answer.objective.to_string()).collect();
/// assert_eq!(costs, ["1", "2"]);
/// # Ok::<(), partcover::Error>(())
/// ```
///
/// # Errors
/// As for [`solve`](crate::solve), except that a quota is infeasible only if all are; and a task that is
/// no cover.
pub fn frontier(network: &Network, task: &Task, quotas: &[Quota]) -> Result<Frontier, Error> {
    let mut task = task.clone();
    let limits = task.limits_mut().ok_or(Error::Unsupported("a matching has no quota to sweep"))?.clone();
    let watch = limits.start()?;
    let mut covering = Covering::with_quotas(network, task.problem(), &Quotas::default())?;
    // From the highest quota down, so that each cover is also a cover for the next step.
    let mut order: Vec<_> = (0..quotas.len()).collect();
    order.sort_by_cached_key(|&place| std::cmp::Reverse(quotas[place].of(&Decimal::from(100))));

    let reach = covering.reach();
    let mut outcomes = vec![None; quotas.len()];
    let mut last: Option<(Cover, Cover)> = None;
    for (done, &place) in order.iter().enumerate() {
        let started = Instant::now();
        covering.set_quotas(&Quotas { every: Some(quotas[place].clone()), named: Vec::new() })?;
        let mut solve = |covering: &Covering, last: Option<&Cover>, solves_left: usize| {
            if let Some(limits) = task.limits_mut() {
                limits.time = watch.remaining().map(|time| time / solves_left as u32);
            }
            let mut cover = covering.solve(&task, last, Instant::now())?;
            last.inspect(|last| cover.adopt_if_better(covering, last));
            Ok(cover)
        };
        let solves_left = 2 * (order.len() - done);
        let is_in_reach = covering.check_reachable(&reach);
        let fair = match is_in_reach
            .and_then(|()| solve(&covering, last.as_ref().map(|(fair, _)| fair), solves_left))
        {
            Err(Error::Infeasible { reason }) => {
                outcomes[place] = Some(Err(reason));
                continue;
            }
            other => other?,
        };
        let answer = fair.clone().into_answer(&covering, started);
        let one_group = covering.pooled(&quotas[place], &reach);
        let mut pooled = solve(&one_group, last.as_ref().map(|(_, pooled)| pooled), solves_left - 1)?;
        pooled.adopt_if_better(&one_group, &fair);
        outcomes[place] = Some(Ok(Step {
            quota: quotas[place].clone(),
            answer,
            pooled_objective: pooled.cost.clone(),
            pooled_bound: pooled.bound(),
            left_short: left_short(&covering, &pooled),
        }));
        last = Some((fair, pooled));
        if watch.interrupted() == Some(Stop::Cancelled) {
            break;
        }
    }
    collect(quotas, outcomes)
}

fn left_short(covering: &Covering, pooled: &Cover) -> Vec<GroupResult> {
    let mut groups = covering.group_results(covering.coverage_of(pooled.chosen()), std::iter::repeat(0.0));
    groups.retain(GroupResult::is_short);
    // The bits of floats that are not negative sort as the floats do.
    groups.sort_by_cached_key(|group| group.share(&group.covered).to_bits());
    groups
}

fn collect(quotas: &[Quota], outcomes: Vec<Option<Result<Step, String>>>) -> Result<Frontier, Error> {
    let mut frontier = Frontier { steps: Vec::new(), infeasible: Vec::new() };
    for (quota, outcome) in quotas.iter().zip(outcomes) {
        match outcome {
            Some(Ok(step)) => frontier.steps.push(step),
            Some(Err(reason)) => frontier.infeasible.push((quota.clone(), reason)),
            None => {}
        }
    }
    match (&frontier.steps[..], frontier.infeasible.first()) {
        ([], Some((quota, reason))) => Err(Error::Infeasible { reason: format!("at {quota}, {reason}") }),
        _ => Ok(frontier),
    }
}

/// Coverage against budget.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BudgetFrontier {
    /// The answer for each budget that has one, from the smallest up. After a cancellation some are missing.
    pub steps: Vec<Answer>,
    /// The budgets for which nothing was found that keeps the locks and the floors, each with the reason.
    pub infeasible: Vec<(Decimal, String)>,
}

/// Solves a cover task once for each budget. The network's quotas are floors.
///
/// Each solve starts from the answer for the budget below, so none is worse than that. A time limit is for the
/// whole sweep; a gap is for each solve.
///
/// # Errors
/// As for [`solve_for`](crate::solve_for), except that a budget is too small only if all are.
pub fn budget_frontier(
    network: &Network,
    task: &Task,
    maximize: Maximize,
    budgets: &[Decimal],
) -> Result<BudgetFrontier, Error> {
    let mut task = task.clone();
    let watch = task.limits_mut().ok_or(Error::Unsupported("a matching has no budget to sweep"))?.start()?;
    let mut budgets = budgets.to_vec();
    budgets.sort();
    budgets.dedup();
    let mut frontier = BudgetFrontier { steps: Vec::new(), infeasible: Vec::new() };
    for (done, limit) in budgets.iter().enumerate() {
        let (budget, left) = (Budget::new(limit.clone(), maximize)?, budgets.len() - done);
        if let Some(limits) = task.limits_mut() {
            limits.time = watch.remaining().map(|time| time / left as u32);
        }
        let started = Instant::now();
        let has_answer_or_hope = left > 1 || !frontier.steps.is_empty();
        match Budgeted::new(network, task.problem(), &budget)?.solve(&task, frontier.steps.last(), started) {
            Err(Error::Infeasible { reason } | Error::Undecided { reason, .. }) if has_answer_or_hope => {
                frontier.infeasible.push((budget.limit, reason));
            }
            answer => frontier.steps.push(answer?),
        }
        if watch.interrupted() == Some(Stop::Cancelled) {
            return if frontier.steps.is_empty() { Err(Error::Stopped) } else { Ok(frontier) };
        }
    }
    Ok(frontier)
}
