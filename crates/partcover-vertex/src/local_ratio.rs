//! The local-ratio 2-approximation for one group (Bar-Yehuda), in O((n + m) log n) time and with no LP.
//!
//! Let `need` be the quota still open, and `gain` what a vertex would add. As time passes each vertex pays
//! off its cost at the rate min(gain, need), and is taken once it is paid. Any cover holds rates that add up
//! to `need` or more, so ∫ need dt is a lower bound. A minimal cover holds at most twice `need`, and dropping
//! spare vertices in reverse order leaves one that is minimal at every moment.
//!
//! A vertex whose gain reaches `need` would finish the cover, and always will: `need` falls at least as fast
//! as any gain. All of these pay at the same rate, so only the first to be paid off is tracked.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use partcover_graph::{Adjacency, Stop, VertexId, Watch};

use crate::engine;
use crate::solution::Proof;
use crate::{Certificate, Error, Instance, Multiplier, Rows, Solution, Work, certified_bound};

/// Costs and times in units of 2^−70. All costs together are below 2^124, and rounding times down leaves
/// less than 2^−16 unpaid, which is too little to break the factor 2 between integers.
type Fixed = u128;
const ONE: Fixed = 1 << 70;

pub(crate) fn run(instance: &Instance<'_>, watch: &Watch) -> Result<Solution, Error> {
    let demands = instance.demands();
    let groups: Vec<usize> =
        (0..demands.group_count()).filter(|&group| demands.quotas()[group] > 0).collect();
    let mut chosen = vec![false; instance.costs().len()];
    let group = match groups[..] {
        [] => {
            return Ok(Solution::new(
                instance,
                &chosen,
                Proof::trivial(instance),
                Stop::Optimal,
                Work::default(),
            ));
        }
        [group] => group,
        _ => return Err(Error::NotOneGroup { groups: groups.len() }),
    };
    let in_group = demands.groups().iter().map(|other| u64::from(other.index() == group));
    let profits: Vec<u64> =
        demands.profits().iter().zip(in_group).map(|(profit, counts)| profit * counts).collect();
    let adjacency = Adjacency::new(instance.graph());
    let edges_at = |vertex: usize| {
        let edges = adjacency.at(VertexId::new(vertex as u32)).iter();
        edges.map(|at| (at.neighbour.index(), profits[at.edge.index()]))
    };

    let gains = (0..chosen.len()).map(|vertex| edges_at(vertex).map(|edge| edge.1).sum());
    let mut payments = Payments::new(instance.costs(), gains, demands.quotas()[group]);
    let mut taken = Vec::new();
    while payments.need > 0 && (taken.len() % 1024 != 0 || watch.interrupted().is_none()) {
        let vertex = payments.next_paid();
        taken.push((vertex, payments.now));
        chosen[vertex] = true;
        for (other, profit) in edges_at(vertex).filter(|&(other, _)| other == vertex || !chosen[other]) {
            payments.cover(other, profit);
        }
    }
    if payments.need > 0 {
        chosen = engine::complete(instance, &chosen, watch);
        taken.retain(|&(vertex, _)| chosen[vertex]);
    }

    let mut spare = instance.sets.covered_where(|vertex| chosen[vertex])[group] - demands.quotas()[group];
    for &(vertex, _) in taken.iter().rev() {
        let own =
            edges_at(vertex).filter(|&(other, _)| other == vertex || !chosen[other]).map(|edge| edge.1).sum();
        if let Some(left) = spare.checked_sub(own) {
            (spare, chosen[vertex]) = (left, false);
        }
    }

    let moments = [payments.first_finisher_at.unwrap_or(payments.now), payments.now];
    let proofs = moments.map(|moment| proof_at(instance, group, &profits, &taken, moment));
    let proof = proofs.into_iter().flatten().max_by_key(|proof| proof.bound);
    let proof = proof.unwrap_or_else(|| Proof::trivial(instance));
    let mut solution = Solution::new(instance, &chosen, proof, Stop::Finished, Work::default());
    solution.bound = solution.bound.max(payments.bound.div_ceil(ONE) as u64);
    Ok(solution)
}

/// The vertices as they pay off their costs.
struct Payments {
    now: Fixed,
    need: u64,
    /// ∫ need dt.
    bound: Fixed,
    accounts: Vec<Account>,
    /// By when each vertex is paid off, and by gain. Entries may be out of date, but only towards the top.
    by_due: BinaryHeap<Reverse<(Fixed, u32)>>,
    by_gain: BinaryHeap<(u64, u32)>,
    /// The first vertex to be paid off among those that finish the cover, and `bound` at that time.
    finisher: Option<(Fixed, usize)>,
    first_finisher_at: Option<Fixed>,
}

/// A vertex had `owed` left to pay at the time `since`. Its `gain` is 0 once it is taken or a finisher.
struct Account {
    owed: Fixed,
    since: Fixed,
    gain: u64,
}

impl Account {
    fn due(&self) -> Option<Fixed> {
        Some(self.since + self.owed.checked_div(self.gain.into())?)
    }

    fn settle(&mut self, now: Fixed) {
        self.owed -= Fixed::from(self.gain) * (now - self.since);
        self.since = now;
    }
}

impl Payments {
    fn new(costs: &[u64], gains: impl Iterator<Item = u64>, need: u64) -> Self {
        let account = |(&cost, gain)| Account { owed: Fixed::from(cost) * ONE, since: 0, gain };
        let accounts: Vec<Account> = costs.iter().zip(gains).map(account).collect();
        let numbered = || (0..).zip(&accounts);
        Self {
            by_due: numbered()
                .filter_map(|(vertex, account)| Some(Reverse((account.due()?, vertex))))
                .collect(),
            by_gain: numbered().map(|(vertex, account)| (account.gain, vertex)).collect(),
            accounts,
            now: 0,
            need,
            bound: 0,
            finisher: None,
            first_finisher_at: None,
        }
    }

    /// Lets time pass until a vertex is paid off.
    fn next_paid(&mut self) -> usize {
        self.promote_finishers();
        let need = Fixed::from(self.need);
        while let Some(Reverse((listed, vertex))) = self.by_due.pop() {
            let account = &mut self.accounts[vertex as usize];
            let Some(due) = account.due() else { continue };
            if due > listed {
                self.by_due.push(Reverse((due, vertex)));
                continue;
            }
            let bound = need.saturating_mul(due - self.now).saturating_add(self.bound);
            if self.finisher.is_some_and(|finisher| finisher.0 <= bound) {
                break;
            }
            (self.now, self.bound, account.gain) = (due, bound, 0);
            return vertex as usize;
        }
        let (bound, vertex) = self.finisher.expect("in a feasible instance some vertex adds profit");
        self.now += (bound - self.bound) / need;
        self.bound = bound;
        vertex
    }

    fn promote_finishers(&mut self) {
        while let Some(&(_, vertex)) = self.by_gain.peek().filter(|top| top.0 >= self.need) {
            self.by_gain.pop();
            let account = &mut self.accounts[vertex as usize];
            if account.gain < self.need {
                self.by_gain.push((account.gain, vertex));
                continue;
            }
            account.settle(self.now);
            account.gain = 0;
            let candidate = (self.bound + account.owed, vertex as usize);
            self.finisher = Some(self.finisher.map_or(candidate, |first| first.min(candidate)));
            self.first_finisher_at.get_or_insert(self.now);
        }
    }

    /// Records that an edge to `other` has just been covered.
    fn cover(&mut self, other: usize, profit: u64) {
        self.need = self.need.saturating_sub(profit);
        let account = &mut self.accounts[other];
        account.settle(self.now);
        account.gain = account.gain.saturating_sub(profit);
    }
}

/// The payments up to `moment` as LP duals: the time is the price, and an edge has earned its profit for
/// as long as it was uncovered. They prove less than the full bound once finishers pay at a capped rate.
fn proof_at(
    instance: &Instance<'_>,
    group: usize,
    profits: &[u64],
    taken: &[(usize, Fixed)],
    moment: Fixed,
) -> Option<Proof> {
    let real = |time: Fixed| time.min(moment) as f64 / ONE as f64;
    let mut times = vec![real(moment); instance.costs().len()];
    taken.iter().for_each(|&(vertex, time)| times[vertex] = real(time));
    let earned =
        |([u, v], &profit): (&[VertexId; 2], &u64)| profit as f64 * times[u.index()].min(times[v.index()]);
    let duals = instance.graph().all_ends().iter().zip(profits).map(earned);
    let mut prices = vec![0.0; instance.demands().group_count()];
    prices[group] = real(moment);
    let stored = |value: f64| Multiplier::new(value as f32);
    let rows = vec![
        Rows::Budgets(prices.iter().copied().map(stored).collect()),
        Rows::Edges(duals.map(stored).collect()),
    ];
    let certificate = Certificate { rows };
    Some(Proof { bound: certified_bound(instance, &certificate).ok()?, certificate, prices })
}
