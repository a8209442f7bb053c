//! The entry points: from a network and a task to an answer.

use std::time::Instant;

use partcover_graph::Network;

use crate::cover::{Budgeted, Covering, Request};
use crate::description::Rules;
use crate::{Answer, Error, Goal, Task, degrees};

/// Solves a task on a network. A cover that a limit stops early is still a cover, with its bound.
///
/// # Errors
/// [`Error::Infeasible`] with what is asked and what is possible; [`Error::Stopped`] if a limit came
/// before any answer; otherwise what is wrong with the network or the options.
pub fn solve(network: &Network, task: &Task) -> Result<Answer, Error> {
    let started = Instant::now();
    match task.problem().description().rules {
        Rules::Degrees(rules) => degrees::Matchable::new(network, rules)?.solve(task, started),
        Rules::Quotas { .. } => {
            let covering = Covering::new(network, task.problem())?;
            covering.check_reachable(&covering.reach())?;
            Ok(covering.solve(task, None, started)?.into_answer(&covering, started))
        }
    }
}

/// Solves a cover task for a budget, or with alternatives, or both. Those get half of a time limit.
///
/// ```
/// use partcover::graph::{Graph, Network};
/// use partcover::{Budget, Goal, Maximize, Task, Variety, solve_for};
///
/// // 0 - 1 - 2 - 3 - 4
/// let path = Network::numbered(Graph::from_pairs(5, [(0, 1), (1, 2), (2, 3), (3, 4)])?);
/// let mut goal = Goal::default();
/// goal.budget = Some(Budget::new(1.into(), Maximize::Total)?);
/// goal.variety = Some(Variety::new(5, 0.0)?);
/// let answer = solve_for(&path, &Task::VertexCover(Default::default()), &goal)?;
/// // Each of the three inner vertices covers two edges.
/// assert_eq!((answer.objective, answer.alternatives.len()), (2.into(), 3));
/// # Ok::<(), partcover::Error>(())
/// ```
///
/// # Errors
/// As for [`solve`]. A budget below what the locks and the quotas cost is [`Error::Infeasible`], and
/// [`Error::Undecided`] if the run ends before it knows. Matchings, disjoint edges and the paper's algorithms take
/// only the default goal.
pub fn solve_for(network: &Network, task: &Task, goal: &Goal) -> Result<Answer, Error> {
    let started = Instant::now();
    let request = goal.variety.as_ref().map(|variety| Request { task, variety, started });
    if *goal != Goal::default() && matches!(task.problem().description().rules, Rules::Degrees(_)) {
        return Err(Error::Unsupported("a matching takes no budget and no alternatives"));
    }
    request.as_ref().map_or(Ok(()), Request::check)?;
    let mut first = task.clone();
    if let Some(limits) =
        first.limits_mut().filter(|_| goal.variety.as_ref().is_some_and(|own| own.count > 1))
    {
        limits.time = limits.time.map(|time| time / 2);
    }
    match (&goal.budget, request) {
        (None, None) => solve(network, task),
        (None, Some(request)) => {
            request.of_cheapest(&Covering::new(network, task.problem())?, solve(network, &first)?)
        }
        (Some(budget), request) => {
            let budgeted = Budgeted::new(network, task.problem(), budget)?;
            let answer = budgeted.solve(&first, None, started)?;
            match request {
                Some(request) => request.under_budget(&budgeted, answer),
                None => Ok(answer),
            }
        }
    }
}
