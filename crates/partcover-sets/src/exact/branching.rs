//! Which site to branch on: pseudocosts, started by strong branching.

use partcover_lp::simplex::{SafeBound, Simplex};

use super::cuts::is_fractional;
use super::rules::Rules;
use crate::core::Choice;
use crate::effort::Budget;

/// A site is probed until each side has been seen this often.
const RELIABLE: f64 = 4.0;
/// Probing stops after this many sites in a row that are no better.
const LOOKAHEAD: usize = 6;
const PROBE_PIVOTS: usize = 20;

/// How much the objective has risen for each unit by which a site was pushed out or in.
#[derive(Clone)]
pub(super) struct Pseudocosts {
    by_site: Vec<[Mean; 2]>,
    overall: [Mean; 2],
    /// What this lane has seen since it last told the others.
    news: Vec<Seen>,
}

/// The rate at which one branching raised the objective.
#[derive(Clone, Copy)]
pub(super) struct Seen {
    site: usize,
    is_in: bool,
    rate: f64,
}

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: f64,
}

/// One side of a branching, as it looked from the parent.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub(super) site: usize,
    pub(super) is_in: bool,
    distance: f64,
    objective: f64,
}

pub(super) enum Branch {
    /// Both sides, the more promising first.
    Both([Side; 2]),
    /// The other side holds no cover that is wanted, as this bound for it shows.
    Only(Side, SafeBound),
}

impl Side {
    pub(super) fn choice(self) -> Choice {
        if self.is_in { Choice::In } else { Choice::Out }
    }
}

impl Pseudocosts {
    pub(super) fn new(site_count: usize) -> Self {
        Self { by_site: vec![Default::default(); site_count], overall: Default::default(), news: Vec::new() }
    }

    /// Records the objective that a side led to.
    pub(super) fn learn(&mut self, side: Side, objective: f64) {
        let rate = (objective - side.objective).max(0.0) / side.distance;
        if rate.is_finite() && is_fractional(side.distance) {
            let seen = Seen { site: side.site, is_in: side.is_in, rate };
            self.add(seen);
            self.news.push(seen);
        }
    }

    pub(super) fn add(&mut self, Seen { site, is_in, rate }: Seen) {
        for mean in [&mut self.by_site[site][usize::from(is_in)], &mut self.overall[usize::from(is_in)]] {
            *mean = Mean { sum: mean.sum + rate, count: mean.count + 1.0 };
        }
    }

    pub(super) fn take_news(&mut self) -> Vec<Seen> {
        std::mem::take(&mut self.news)
    }

    fn expected_rise(&self, side: Side) -> f64 {
        let way = usize::from(side.is_in);
        let known =
            [self.by_site[side.site][way], self.overall[way]].into_iter().find(|mean| mean.count > 0.0);
        side.distance * known.map_or(1.0, |mean| mean.sum / mean.count)
    }

    /// How to split a node whose program is solved, or `None` if no site is free. A side is hopeless when
    /// its safe bound passes `limit`, which is worth checking from an objective of `cutoff`.
    pub(super) fn choose(
        &mut self,
        rules: &Rules,
        simplex: &mut Simplex,
        choices: &[Choice],
        (limit, cutoff): (f64, f64),
        budget: &mut Budget,
    ) -> Option<Branch> {
        let (y, objective) = (simplex.values(), simplex.objective());
        let sides = |site: usize| {
            [false, true].map(|is_in| Side {
                site,
                is_in,
                distance: (f64::from(is_in) - y[site]).abs(),
                objective,
            })
        };
        let free = || (0..choices.len()).filter(|&site| choices[site] == Choice::Free);
        let mut candidates: Vec<_> = (free().filter(|&site| is_fractional(y[site])).map(sides))
            .map(|pair| (pair.map(|side| self.expected_rise(side)), pair))
            .collect();
        if candidates.is_empty() {
            // The point is whole, yet within the tolerances it proves too little.
            let [out, into] = sides(free().max_by(|&a, &b| y[a].total_cmp(&y[b]))?);
            return Some(Branch::Both([into, out]));
        }
        if rules.is_plain {
            // In plain vertex cover a side tells little until the neighbours that it forces add up, so their
            // number is a better guide than any probe.
            let weight = |&[out, into]: &[Side; 2]| {
                let open = rules.neighbours[out.site]
                    .iter()
                    .filter(|&&other| choices[other as usize] == Choice::Free);
                open.count() as f64 * out.distance * into.distance
            };
            let heaviest =
                candidates.iter().map(|candidate| candidate.1).max_by(|a, b| weight(a).total_cmp(&weight(b)));
            return heaviest.map(Branch::Both);
        }
        let floor = 1e-6 * (cutoff - objective).min(objective).max(1e-3);
        let score = |rises: [f64; 2]| rises[0].max(floor) * rises[1].max(floor);
        candidates.sort_by(|a, b| score(b.0).total_cmp(&score(a.0)));

        let mut best = (f64::NEG_INFINITY, candidates[0]);
        let mut misses = 0;
        for (mut rises, pair) in candidates {
            let site = pair[0].site;
            if self.by_site[site].iter().any(|mean| mean.count < RELIABLE) {
                for side in 0..2 {
                    let (reached, proven) = simplex.probe((site, side as f64), PROBE_PIVOTS, cutoff, budget);
                    self.learn(pair[side], reached.min(cutoff));
                    if let Some(bound) = proven.filter(|bound| bound.value > limit) {
                        return Some(Branch::Only(pair[1 - side], bound));
                    }
                    rises[side] = reached - objective;
                }
            }
            misses += 1;
            if score(rises) > best.0 {
                (best, misses) = ((score(rises), (rises, pair)), 0);
            }
            if misses == LOOKAHEAD || budget.is_spent() {
                break;
            }
        }
        let (rises, [out, into]) = best.1;
        Some(Branch::Both(if rises[0] < rises[1] { [out, into] } else { [into, out] }))
    }
}
