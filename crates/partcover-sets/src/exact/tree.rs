//! Branch and cut on a core that no rule shrinks or splits any further.
//!
//! Lanes work side by side in rounds of equal effort, and hear of each other only in between. Their number follows
//! the tree and not the threads, so the outcome does not depend on those.

use std::collections::BTreeMap;

use partcover_graph::MAX_TOTAL;
use rayon::prelude::*;

use super::formulation::Formulation;
use super::lane::{Lane, Node};
use super::log::{Log, MAX_LOGS};
use super::rules::Rules;
use super::target::{Found, Target};
use super::trim::Logged;
use crate::certificate::Step;
use crate::core::Choice;
use crate::effort::{Budget, Effort};
use crate::transcript::{Opening, Room, Transcript};

const ROOT_CUT_ROUNDS: usize = 60;
/// The first rounds are short, so that a better cover soon leads to a restart. A small tree ends on one lane.
const FIRST_ROUND: Effort = 200_000;
const LONGEST_ROUND: Effort = 20_000_000;
/// A lane goes depth first, which suits the simplex, and moves to the weakest bound after so many rounds.
const PLUNGE_ROUNDS: u64 = 10;
/// Each lane has to find its own cuts, so only a long search gets many, and all together only so large a core.
const FIRST_LANES: usize = 4;
const ROUNDS_PER_LANE: u64 = 16;
const MAX_LANES: usize = MAX_LOGS;
const MAX_SIZE_OF_LANES: usize = 1 << 21;
/// With this many bytes in waiting nodes, a lane finishes each subtree before it starts another.
const MAX_WAITING_BYTES: usize = 1 << 28;

pub(super) struct Tree<'a> {
    rules: &'a Rules<'a>,
    lanes: Vec<Lane<'a>>,
    /// Keyed by bound, then by age. The bits of a float that is not negative sort as it does.
    waiting: BTreeMap<(u64, u64), Node>,
    waiting_bytes: usize,
    arrivals: u64,
    /// Its cutoff is the cost of `cover`, once there is one.
    target: Target,
    cover: Option<Vec<bool>>,
    room: Option<&'a Room>,
}

/// The smaller problem that a tree gives up for.
pub(super) struct Restart {
    /// They exclude only covers from the threshold up.
    pub(super) choices: Vec<Choice>,
    /// The proof of that, if there was room for it.
    pub(super) opening: Option<Opening>,
}

impl<'a> Tree<'a> {
    pub(super) fn new(
        formulation: &'a Formulation<'a>,
        target: Target,
        log: Log,
        room: Option<&'a Room>,
    ) -> Self {
        Self {
            rules: formulation.rules,
            lanes: vec![Lane::new(formulation, target, log)],
            waiting_bytes: 0,
            waiting: BTreeMap::new(),
            arrivals: 0,
            target,
            cover: None,
            room,
        }
    }

    /// Searches until the target is met, the budget is spent, or a smaller problem is the better way on.
    pub(super) fn search(mut self, budget: &mut Budget) -> (Found, Option<Restart>) {
        let mut root = self.lanes[0].root();
        let bound = self.lanes[0].evaluate(&mut root, true, ROOT_CUT_ROUNDS, budget);
        self.share_findings();
        let Some(bound) = bound else { return (self.finish(root.bound, u64::MAX, None).0, None) };
        let log = &self.lanes[0].log;
        let (root_steps, mut fixed_later) = (log.is_on().then(|| log.nodes[0].steps.clone()), Vec::new());
        self.lanes[0].stack.push(root.clone());
        let (mut known, mut effort) = (u64::MAX, FIRST_ROUND);
        for round in 1.. {
            if budget.is_spent() || self.open_nodes().next().is_none() {
                break;
            }
            if self.target.cutoff < known {
                known = self.target.cutoff;
                // Starting again on a smaller problem pays when it is much smaller, or little is lost.
                fixed_later.extend(self.lanes[0].fix_by_reduced_costs(&mut root.choices, &bound));
                let fixed = root.choices.iter().filter(|&&choice| choice != Choice::Free).count();
                if fixed * if round == 1 { 5 } else { 2 } >= root.choices.len() {
                    let last = (!fixed_later.is_empty())
                        .then(|| Step::Fix { sum: bound.sum, sites: fixed_later.into() });
                    let steps = root_steps.map(|steps| steps.into_iter().chain(last).collect());
                    let (found, opening) = self.finish(root.bound, 0, steps);
                    return (found, Some(Restart { choices: root.choices, opening }));
                }
            }
            if effort >= LONGEST_ROUND / 4 {
                self.deal_nodes(round);
                self.target.report(self.open_bound(), budget.watch);
            }
            let plunge = |lane: &mut Lane| {
                let mut own = budget.rest();
                lane.plunge(effort, &mut own);
                own.spent
            };
            let spent: Effort = match &mut self.lanes[..] {
                [only] => plunge(only),
                lanes => lanes.par_iter_mut().with_max_len(1).map(plunge).sum(),
            };
            budget.spend(spent as usize + 100);
            self.share_findings();
            effort = LONGEST_ROUND.min(2 * effort);
        }
        let open_bound = self.open_bound();
        (self.finish(root.bound, open_bound, None).0, None)
    }

    /// Tells every lane the best cover's cost, and what the others have seen of the branchings.
    fn share_findings(&mut self) {
        for lane in &mut self.lanes {
            if let Some(cover) = lane.cover.take().filter(|_| lane.target.cutoff < self.target.cutoff) {
                (self.target, self.cover) = (lane.target, Some(cover));
            }
        }
        let news: Vec<_> = self.lanes.iter_mut().map(|lane| lane.pseudocosts.take_news()).collect();
        for (at, lane) in self.lanes.iter_mut().enumerate() {
            lane.target = self.target;
            let of_others = news.iter().enumerate().filter(|&(from, _)| from != at);
            of_others.flat_map(|(_, news)| news).for_each(|&seen| lane.pseudocosts.add(seen));
        }
    }

    /// Opens one more lane if there is work for it, and gives nodes to the lanes that have few or are due a change.
    fn deal_nodes(&mut self, round: u64) {
        let (count, most) = (self.lanes.len(), MAX_LANES.min(MAX_SIZE_OF_LANES / self.rules.size));
        let is_due = count < FIRST_LANES || round >= ROUNDS_PER_LANE * count as u64;
        if count < most && is_due && self.open_nodes().nth(count).is_some() {
            self.lanes.push(self.lanes[0].fork(count));
        }
        let has_room = self.waiting_bytes < MAX_WAITING_BYTES;
        let is_starved = self.waiting.len() < self.lanes.len();
        for (at, lane) in (0..).zip(&mut self.lanes) {
            let given_up = match has_room && (round + at).is_multiple_of(PLUNGE_ROUNDS) {
                true => lane.stack.len(),
                false if is_starved => lane.stack.len() / 2,
                false => 0,
            };
            for node in lane.stack.drain(..given_up) {
                self.arrivals += 1;
                self.waiting_bytes += node.bytes();
                self.waiting.insert((node.bound.to_bits(), self.arrivals), node);
            }
        }
        for wanted in 1..=2 {
            for lane in self.lanes.iter_mut().filter(|lane| lane.stack.len() < wanted) {
                if let Some((_, node)) = self.waiting.pop_first() {
                    self.waiting_bytes -= node.bytes();
                    lane.stack.insert(0, node);
                }
            }
        }
    }

    fn open_nodes(&self) -> impl Iterator<Item = &Node> {
        self.lanes.iter().flat_map(|lane| &lane.stack).chain(self.waiting.values())
    }

    fn open_bound(&self) -> u64 {
        let weakest = self.lanes.iter().flat_map(|lane| &lane.stack).chain(self.waiting.values().next());
        weakest.map(|node| rounded(node.bound, self.rules)).min().unwrap_or(u64::MAX)
    }

    /// What the tree has found, and `steps` at its root as the opening of another search.
    fn finish(self, root_bound: f64, open_bound: u64, steps: Option<Vec<Step>>) -> (Found, Option<Opening>) {
        let rounded = |bound: f64| rounded(bound, self.rules);
        // What was closed costs at least the threshold of its time, and thresholds only fall.
        let bound = open_bound.max(rounded(root_bound)).min(self.target.threshold());
        let nodes = self.lanes.iter().map(|lane| lane.nodes).sum();
        let (mut proof, mut opening) = (Transcript::default(), None);
        if let Some(room) = self.room {
            let logged = Logged::new(self.lanes.into_iter().map(|lane| lane.log));
            opening = steps.map(|steps| logged.with_rows(steps));
            proof = logged.into_transcript(bound, rounded, room);
        }
        (Found { bound, cover: self.cover, nodes, proof }, opening)
    }
}

/// The least cost that a cover can have from a bound up.
fn rounded(bound: f64, rules: &Rules) -> u64 {
    (bound.ceil() as u64).min(MAX_TOTAL).next_multiple_of(rules.cost_unit)
}
