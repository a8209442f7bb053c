//! The linear program of a core, with only the rows that matter at the moment.
//!
//! Column y_v says that vertex v is chosen, and column o_uv that both ends of an edge are. A group gets
//! Σ p_uv (y_u + y_v − o_uv) with o_uv ≥ y_u + y_v − 1. Few edges have both ends chosen, so most of those
//! rows are never needed. Required edges give one row for each clique of a set that covers them.

use super::budget::Budget;
use super::core::Choice;
use super::cuts;
use super::rules::Rules;
use super::simplex::{Row, Simplex, retain_tail};

/// A row leaves the program when this many purges in a row find it slack.
const MAX_AGE: u8 = 3;
const MAX_PARITY_COLUMNS: usize = 150;

pub(super) struct Program<'a> {
    rules: &'a Rules<'a>,
    pub(super) simplex: Simplex,
    /// The ends of each overlap column. These columns follow the vertices.
    pairs: Vec<[u32; 2]>,
    /// The rows of the formulation, each with whether the simplex has it.
    pool: Vec<(Row, bool)>,
    /// For each row of the simplex, its place in the pool unless it is a cut, and its age.
    origins: Vec<(Option<usize>, u8)>,
}

impl<'a> Program<'a> {
    pub(super) fn new(rules: &'a Rules<'a>) -> Self {
        let core = rules.core;
        let count = core.costs.len() as u32;
        let mut pairs: Vec<[u32; 2]> =
            core.edges.iter().map(|edge| edge.ends).filter(|[u, v]| u != v).collect();
        pairs.sort_unstable();
        pairs.dedup();

        let mut rows = Vec::new();
        for (edges, need) in core.groups() {
            let mut terms = Vec::new();
            for edge in edges {
                terms.push((edge.ends[0], edge.profit as i64));
                if let Ok(pair) = pairs.binary_search(&edge.ends) {
                    terms.extend([
                        (edge.ends[1], edge.profit as i64),
                        (count + pair as u32, -(edge.profit as i64)),
                    ]);
                }
            }
            rows.push(cuts::row(cuts::merged(terms), need as i64));
        }
        rows.extend(
            (count..).zip(&pairs).map(|(both, &[u, v])| cuts::row([(u, -1), (v, -1), (both, 1)], -1)),
        );
        rows.extend(cuts::clique_cover(rules));

        let costs = core.costs.iter().map(|&cost| cost as f64).chain(pairs.iter().map(|_| 0.0));
        let pool = rows.into_iter().map(|row| (row, false)).collect();
        Self { rules, simplex: Simplex::new(costs.collect()), pairs, pool, origins: Vec::new() }
    }

    pub(super) fn impose(&mut self, choices: &[Choice]) {
        let range = |choice: Choice| [f64::from(choice == Choice::In), f64::from(choice != Choice::Out)];
        for (vertex, &choice) in choices.iter().enumerate() {
            self.simplex.set_bounds(vertex, range(choice));
        }
        for (both, ends) in (choices.len()..).zip(&self.pairs) {
            let [u, v] = ends.map(|end| range(choices[end as usize]));
            self.simplex.set_bounds(both, [u[0] * v[0], u[1] * v[1]]);
        }
    }

    /// Solves with all rows of the formulation, or until the objective reaches `cutoff`.
    pub(super) fn solve(&mut self, cutoff: f64, budget: &mut Budget) {
        loop {
            self.simplex.solve(cutoff, budget);
            budget.spend(10 * self.pool.len() + 10 * self.simplex.values().len());
            if self.simplex.objective() >= cutoff || budget.is_spent() {
                return;
            }
            let before = self.origins.len();
            for (at, (row, is_active)) in self.pool.iter_mut().enumerate() {
                if !*is_active && row.violation(self.simplex.values()) > 1e-6 {
                    *is_active = true;
                    self.simplex.add_row(row.clone());
                    self.origins.push((Some(at), 0));
                }
            }
            if self.origins.len() == before {
                return;
            }
        }
    }

    /// Adds cuts that the current point breaks, and tells whether there were any.
    pub(super) fn cut(&mut self, is_root: bool, budget: &mut Budget) -> bool {
        let x = self.simplex.values();
        let mut found = cuts::knapsack_covers(self.rules.core, x);
        found.extend(cuts::cliques(self.rules, x));
        budget.spend(40 * self.rules.core.size());
        // Below the root, parity cuts repay their search only on the overlaps of a nearly whole point.
        let is_nearly_whole =
            || x.iter().filter(|&&value| cuts::is_fractional(value)).count() <= MAX_PARITY_COLUMNS;
        if is_root || (!self.pairs.is_empty() && is_nearly_whole()) {
            found.extend(super::parity::zero_half_cuts(self.simplex.rows(), x, budget));
        }
        let any = !found.is_empty();
        for row in found {
            self.simplex.add_row(row);
            self.origins.push((None, 0));
        }
        any
    }

    /// Ages the slack rows, and removes the old ones once there are enough to be worth it.
    pub(super) fn purge(&mut self) {
        for (row, (_, age)) in self.origins.iter_mut().enumerate() {
            *age = if self.simplex.is_tight(row) { 0 } else { age.saturating_add(1) };
        }
        let keep: Vec<bool> = self.origins.iter().map(|&(_, age)| age < MAX_AGE).collect();
        if keep.iter().filter(|&&keep| !keep).count() > 5 + keep.len() / 8 {
            for at in self.origins.iter().filter(|origin| origin.1 >= MAX_AGE).filter_map(|origin| origin.0) {
                self.pool[at].1 = false;
            }
            self.simplex.retain_rows(&keep);
            retain_tail(&mut self.origins, &keep);
        }
    }
}
