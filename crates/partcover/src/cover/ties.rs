//! Finds the optimum for the amounts as written, where rounding them may have decided a near tie wrongly.
//!
//! This is branch and bound with the exact solver as its relaxation. A node fixes some choices, and states
//! what is left in integers: in [equivalent] ones where those exist, which settle the node in one solve, or
//! else rounded. Profits are then rounded up. Costs are rounded up for what the best cover has and down for the
//! rest, so that no cover looks dearer beside the best one than it is. A node thus branches only on a near tie.

use std::time::Instant;

use partcover_graph::{
    Decimal, Demands, EdgeId, Graph, Lock, MAX_TOTAL, Names, Network, Rounding, Stop, Unit,
};

use super::equivalent::{equivalent, unit_within};
use super::scaling::Integers;
use super::solvers::{self, Solved};
use super::timing::rest_of;
use super::{Covering, Scaling};
use crate::description::Chosen;
use crate::{Error, Task};

/// Ties among unrelated amounts of many digits can be exponentially many, for a gain in the 16th digit. So the
/// solves are limited: to this number divided by the size of the input, and to the range below.
const WORK: usize = 10_000;
const FEWEST_SOLVES: usize = 3;
const MOST_SOLVES: usize = 500;

/// What is locked, or decided by branching.
type Node = Vec<Option<Lock>>;

pub(super) struct Ties<'a> {
    pub(super) covering: &'a Covering<'a>,
    pub(super) task: &'a Task,
    pub(super) started: Instant,
    /// A cover that meets the exact quotas, in ascending order.
    pub(super) best: Vec<u32>,
}

impl Ties<'_> {
    /// Improves `best`. [`Stop::Optimal`] says that no cover costs less.
    pub(super) fn settle(&mut self) -> Result<Stop, Error> {
        let Covering { costs, groups, .. } = self.covering;
        let mut open = vec![(0..costs.len()).map(|index| self.covering.lock(index)).collect::<Node>()];
        let mut solves_left =
            (WORK / (1 + costs.len() + groups.profits.len())).clamp(FEWEST_SOLVES, MOST_SOLVES);
        while let Some(mut node) = open.pop() {
            if !self.narrow(&mut node) {
                continue;
            }
            let Some(left) = solves_left.checked_sub(1) else { return Ok(Stop::Finished) };
            solves_left = left;
            let (costs, unit) = self.costs(&node);
            let integers = Integers { costs, demands: self.demands(&node)? };
            let found = match self.solve(&node, &integers) {
                Err(Error::Infeasible { .. }) => continue,
                Err(Error::Stopped) if self.task.cancel().is_cancelled() => return Ok(Stop::Cancelled),
                Err(Error::Stopped) => return Ok(Stop::TimeLimit),
                other => other?,
            };
            let mut cover = [with(&node, Some(Lock::In)).collect(), found.chosen.clone()].concat();
            cover.sort_unstable();
            let is_cheaper = self.covering.cost_of(&cover) < self.covering.cost_of(&self.best);
            let is_better = is_cheaper && self.covering.is_met_by(&self.covering.coverage_of(&cover));
            if is_better {
                self.best = cover;
            }
            match unit {
                _ if found.stop != Stop::Optimal => return Ok(found.stop),
                None if is_better || !is_cheaper => {}
                Some(_) if is_better => open.push(node),
                Some(unit) if self.rules_out(&node, &integers.costs, found.cost, unit) => {}
                None | Some(_) => open.extend(self.children(node, &found.chosen)),
            }
        }
        Ok(Stop::Optimal)
    }

    /// Locks out what no better cover can have. Returns whether there may still be one.
    fn narrow(&self, node: &mut Node) -> bool {
        let covering = self.covering;
        let taken: Vec<_> = with(node, Some(Lock::In)).collect();
        let room = &covering.cost_of(&self.best) - &covering.cost_of(&taken);
        let is_taken = covering.marks(&taken);
        let is_covered = covering.covered.by(covering.network, |index| is_taken[index]);
        for (index, lock) in node.iter_mut().enumerate().filter(|(_, lock)| lock.is_none()) {
            let ends = || covering.network.graph.all_ends()[index];
            let clashes = covering.disjoint && ends().iter().any(|end| is_covered[end.index()]);
            *lock = (clashes || covering.costs.get(index) >= room).then_some(Lock::Out);
        }
        room > Decimal::default() && covering.is_met_by(&covering.possible(&self.reachable(node)))
    }

    fn reachable(&self, node: &Node) -> Vec<bool> {
        self.covering.covered.by(self.covering.network, |index| node[index] != Some(Lock::Out))
    }

    /// The costs of what is free, and the unit that they are rounded to, unless they are equivalent.
    fn costs(&self, node: &Node) -> (Vec<u64>, Option<Unit>) {
        let cost =
            |index| if Option::is_none(&node[index]) { self.covering.costs.get(index) } else { 0.into() };
        let costs: Vec<_> = (0..node.len()).map(cost).collect();
        if let Some(whole) = equivalent(&costs, MAX_TOTAL) {
            return (whole.into_iter().map(i64::cast_unsigned).collect(), None);
        }
        let unit = unit_within(&costs, MAX_TOTAL);
        let rounded = |(cost, is_in_best): (&Decimal, bool)| {
            cost.units(unit, if is_in_best { Rounding::Up } else { Rounding::Down }) as u64
        };
        (costs.iter().zip(self.covering.marks(&self.best)).map(rounded).collect(), Some(unit))
    }

    /// What each group still needs, and what can still be earned toward it.
    fn demands(&self, node: &Node) -> Result<Demands, Error> {
        let Covering { network, covered, groups, quotas, .. } = self.covering;
        let (is_covered, reachable) =
            (covered.by(network, |index| node[index] == Some(Lock::In)), self.reachable(node));
        let mut memberships = vec![Vec::new(); groups.count()];
        for membership in groups.memberships(|item| reachable[item] && !is_covered[item]) {
            memberships[groups.group_of(membership)].push(membership);
        }
        let share = MAX_TOTAL / (groups.profits.len() + groups.count() + 1) as u64;
        let (mut profits, mut needs) = (vec![0; groups.profits.len()], Vec::new());
        for ((memberships, quota), earned) in
            memberships.iter().zip(quotas).zip(groups.profit_of(|item| is_covered[item]))
        {
            let need = (quota - &earned).max(Decimal::default());
            let useful =
                memberships.iter().map(|&membership| groups.profits.get(membership).min(need.clone()));
            let mut whole = whole_row(useful.collect(), need, share * (memberships.len() as u64 + 1));
            needs.extend(whole.pop());
            memberships.iter().zip(whole).for_each(|(&membership, profit)| profits[membership] = profit);
        }
        Ok(Demands::new(groups.ids(), profits, needs)?)
    }

    /// Solves the integer problem on what is free.
    fn solve(&self, node: &Node, integers: &Integers) -> Result<Solved, Error> {
        let scaling = Scaling::finest(self.covering);
        let mut task = rest_of(self.task, 1.0, self.started);
        if let Some(limits) = task.limits_mut() {
            (limits.progress, limits.gap) = (None, None);
        }
        match self.covering.chosen {
            Chosen::Vertices | Chosen::Sites => {
                let locks: Node = node.iter().map(|lock| lock.and(Some(Lock::Out))).collect();
                let locks = locks.iter().any(Option::is_some).then_some(&locks[..]);
                solvers::solve(&Covering { locks, ..self.covering.clone() }, scaling, integers, task, None)
            }
            Chosen::Edges => {
                let (graph, free) = (&self.covering.network.graph, with(node, None).collect::<Vec<_>>());
                let ends = free.iter().map(|&edge| graph.ends(EdgeId::new(edge))).collect();
                let network = &Network::new(Graph::new(graph.vertex_count(), ends)?, Names::new());
                let costs = free.iter().map(|&edge| integers.costs[edge as usize]).collect();
                let integers = &Integers { costs, demands: integers.demands.clone() };
                let mut found = solvers::solve(
                    &Covering { network, locks: None, ..self.covering.clone() },
                    scaling,
                    integers,
                    task,
                    None,
                )?;
                found.chosen.iter_mut().for_each(|edge| *edge = free[*edge as usize]);
                Ok(found)
            }
        }
    }

    /// Whether no cover of the node is cheaper than the best, if its free part costs at least `least` units.
    fn rules_out(&self, node: &Node, costs: &[u64], least: u64, unit: Unit) -> bool {
        let (free, fixed): (Vec<u32>, Vec<u32>) =
            self.best.iter().partition(|&&index| node[index as usize].is_none());
        let of_best: u64 = free.iter().map(|&index| costs[index as usize]).sum();
        let saving = Decimal::from_units(i128::from(of_best) - i128::from(least), unit);
        let taken: Vec<_> = with(node, Some(Lock::In)).collect();
        saving <= &self.covering.cost_of(&taken) - &self.covering.cost_of(&fixed)
    }

    /// Branches on the dearest free choice in which `found` and the best differ, or else that they share.
    fn children(&self, node: Node, found: &[u32]) -> Vec<Node> {
        let [in_found, in_best] = [found, &self.best].map(|chosen| self.covering.marks(chosen));
        let free =
            with(&node, None).map(|index| index as usize).filter(|&index| in_found[index] | in_best[index]);
        let Some(index) =
            free.max_by_key(|&index| (in_found[index] != in_best[index], self.covering.costs.get(index)))
        else {
            return Vec::new();
        };
        let child = |lock| {
            let mut child = node.clone();
            child[index] = Some(lock);
            child
        };
        vec![child(Lock::Out), child(Lock::In)]
    }
}

fn with(node: &Node, wanted: Option<Lock>) -> impl Iterator<Item = u32> {
    (0..).zip(node).filter(move |&(_, &lock)| lock == wanted).map(|(index, _)| index)
}

/// The profits and then the quota, in whole numbers that every subset meets which meets the exact quota.
fn whole_row(mut amounts: Vec<Decimal>, quota: Decimal, limit: u64) -> Vec<u64> {
    if amounts.iter().fold(Decimal::default(), |sum, profit| &sum + profit) == quota {
        let needed: Vec<_> = amounts.iter().map(|profit| u64::from(!profit.is_zero())).collect();
        return [&needed[..], &[needed.iter().sum()]].concat();
    }
    amounts.push(quota);
    if let Some(whole) = equivalent(&amounts, limit) {
        return whole.into_iter().map(i64::cast_unsigned).collect();
    }
    let unit = unit_within(&amounts, limit);
    amounts.iter().map(|amount| amount.units(unit, Rounding::Up) as u64).collect()
}
