//! Inequalities that every cover meets and a fractional point may not. They are derived in integers.

use std::collections::HashSet;

use partcover_graph::MAX_TOTAL;

use super::core::{Core, Edge};
use super::rules::Rules;
use super::simplex::Row;

/// A value this near to 0 or 1 counts as whole.
pub(super) const WHOLE: f64 = 1e-6;
/// A knapsack cut must lie this far from the point.
const MIN_DISTANCE: f64 = 0.015;
const MAX_DIVISORS: usize = 6;

pub(super) fn is_fractional(value: f64) -> bool {
    value > WHOLE && value < 1.0 - WHOLE
}

pub(super) fn row(terms: impl IntoIterator<Item = (u32, i64)>, right: i64) -> Row {
    let terms = terms.into_iter().filter(|term| term.1 != 0).map(|(column, factor)| (column, factor as f64));
    Row { terms: terms.collect(), right: right as f64 }
}

/// The terms in the order of their columns, one for each.
pub(super) fn merged(mut terms: Vec<(u32, i64)>) -> Vec<(u32, i64)> {
    terms.sort_unstable_by_key(|term| term.0);
    terms.chunk_by(|a, b| a.0 == b.0).map(|run| (run[0].0, run.iter().map(|term| term.1).sum())).collect()
}

/// For each group, the deepest knapsack-cover or rounding cut that a few tries find.
pub(super) fn knapsack_covers(core: &Core, y: &[f64]) -> Vec<Row> {
    let mut gains = vec![0; core.costs.len()];
    let mut cuts = Vec::new();
    for (edges, need) in core.groups() {
        if !edges.iter().flat_map(|edge| edge.ends).any(|end| is_fractional(y[end as usize])) {
            continue;
        }
        let mut best = None;
        let mut deepest = MIN_DISTANCE;
        for threshold in [1.0 - WHOLE, 0.5] {
            let knapsack = Knapsack::new(edges, need, y, threshold, &mut gains);
            let fractional = knapsack.items.iter().filter(|item| item.size != 0 && is_fractional(item.value));
            let mut divisors: Vec<i64> = fractional.map(|item| item.size.abs()).collect();
            divisors.sort_unstable_by(|a, b| b.cmp(a));
            divisors.dedup();
            divisors.truncate(MAX_DIVISORS);
            // A divisor beyond all the numbers gives the knapsack-cover inequality.
            for divisor in [4 * MAX_TOTAL as i64].into_iter().chain(divisors) {
                let distance = knapsack.distance(divisor);
                if distance > deepest {
                    deepest = distance;
                    best = knapsack.cut(divisor);
                }
            }
        }
        cuts.extend(best);
    }
    cuts
}

/// The row Σ size · x ≥ need that a group implies, where x is y_v, or 1 − y_v if the size is negative.
struct Knapsack {
    items: Vec<Item>,
    need: i64,
}

struct Item {
    vertex: u32,
    size: i64,
    value: f64,
}

impl Knapsack {
    /// Takes the vertices from `threshold` up as chosen. An edge is worth at most its profit, and at most
    /// that times y_u + y_v: the first is used where it is covered, the second elsewhere.
    fn new(edges: &[Edge], need: u64, y: &[f64], threshold: f64, gains: &mut [i64]) -> Self {
        let mut need = need as i64;
        let mut vertices = Vec::new();
        for &Edge { ends: [u, v], profit, .. } in edges {
            let (a, b) = (y[u as usize], y[v as usize]);
            if u != v && (a >= threshold || b >= threshold || a + b >= 1.0 - WHOLE) {
                need -= profit as i64;
                continue;
            }
            for &end in &[u, v][..1 + usize::from(u != v)] {
                if gains[end as usize] == 0 {
                    vertices.push(end);
                }
                gains[end as usize] += profit as i64;
            }
        }
        let most = need.max(0);
        let item = |vertex: u32| {
            let (size, value) = (std::mem::take(&mut gains[vertex as usize]).min(most), y[vertex as usize]);
            if value < threshold {
                return Item { vertex, size, value };
            }
            need -= size;
            Item { vertex, size: -size, value: 1.0 - value }
        };
        Self { items: vertices.into_iter().map(item).collect(), need }
    }

    /// Mixed-integer rounding: the function to apply to each size and to the need. It is subadditive and
    /// never decreases, so the row stays valid.
    fn rounding(&self, divisor: i64) -> impl Fn(i64) -> i64 {
        let remainder = self.need.rem_euclid(divisor);
        move |size| {
            if (0..divisor).contains(&size) {
                size.min(remainder)
            } else {
                remainder * size.div_euclid(divisor) + size.rem_euclid(divisor).min(remainder)
            }
        }
    }

    fn distance(&self, divisor: i64) -> f64 {
        let round = self.rounding(divisor);
        let (mut violation, mut norm) = (round(self.need) as f64, 1e-9);
        for item in &self.items {
            let size = round(item.size) as f64;
            violation -= size * item.value;
            norm += size * size;
        }
        violation / f64::sqrt(norm)
    }

    fn cut(&self, divisor: i64) -> Option<Row> {
        let round = self.rounding(divisor);
        let right = round(self.need) - self.items.iter().map(|item| round(item.size).min(0)).sum::<i64>();
        let terms = self.items.iter().map(|item| (item.vertex, round(item.size).abs()));
        (right.unsigned_abs() <= MAX_TOTAL).then(|| row(terms, right))
    }
}

/// Clique rows that imply all the required edges. A loop needs none: its vertex is forced.
pub(super) fn clique_cover(rules: &Rules) -> Vec<Row> {
    let mut covered = HashSet::new();
    let mut rows = Vec::new();
    for &[u, v] in &rules.core.required {
        if u != v && !covered.contains(&[u, v]) {
            let fewer =
                [u, v].map(|end| &rules.neighbours[end as usize]).into_iter().min_by_key(|list| list.len());
            let clique = grow_clique(rules, vec![u, v], fewer.into_iter().flatten().copied());
            covered.extend(
                clique.iter().flat_map(|&a| clique.iter().filter(move |&&b| a < b).map(move |&b| [a, b])),
            );
            rows.push(clique_row(&clique));
        }
    }
    rows
}

/// Cliques of required edges from which `y` leaves out more than one vertex.
pub(super) fn cliques(rules: &Rules, y: &[f64]) -> Vec<Row> {
    let mut found = Vec::new();
    for (vertex, neighbours) in (0..).zip(&rules.neighbours) {
        if neighbours.len() >= 2 && is_fractional(y[vertex as usize]) {
            let mut candidates = neighbours.clone();
            candidates.sort_by(|&a, &b| y[a as usize].total_cmp(&y[b as usize]));
            let clique = grow_clique(rules, vec![vertex], candidates.into_iter());
            if clique.iter().map(|&member| 1.0 - y[member as usize]).sum::<f64>() > 1.02 {
                found.push(clique);
            }
        }
    }
    found.sort_unstable();
    found.dedup();
    found.iter().map(|clique| clique_row(clique)).collect()
}

fn grow_clique(rules: &Rules, mut clique: Vec<u32>, candidates: impl Iterator<Item = u32>) -> Vec<u32> {
    for candidate in candidates {
        let joins = |member: &u32| {
            *member != candidate && rules.neighbours[candidate as usize].binary_search(member).is_ok()
        };
        if clique.iter().all(joins) {
            clique.push(candidate);
        }
    }
    clique.sort_unstable();
    clique
}

fn clique_row(clique: &[u32]) -> Row {
    row(clique.iter().map(|&member| (member, 1)), clique.len() as i64 - 1)
}
