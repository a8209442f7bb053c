//! The stored proof of a lower bound.

use partcover_graph::{Demands, EdgeId, GroupId, ItemId};
use partcover_sets::{self as sets, Blocks, Multiplier, Reductions, Searches};
use serde::{Deserialize, Serialize};

/// Multipliers for inequalities that every cover satisfies.
///
/// Let y be 1 at a chosen vertex and z be 1 at an uncovered edge. A group's *budget* is its total profit
/// less its quota, and an edge whose profit exceeds the budget has z = 0. Each row reads a·y + b·z ≥ c.
/// With multipliers μ ≥ 0, no cover costs less than
///
/// ```text
/// Σ μ c  −  Σ over vertices max(0, Σ μ a − cost)  −  Σ over edges that may have z = 1 max(0, Σ μ b)
/// ```
///
/// The verifier derives a, b and c from the instance, so wrong multipliers only weaken the bound.
/// The default certificate has no rows and proves 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Certificate {
    /// The rows, by kind.
    pub rows: Vec<Rows>,
}

/// Rows of one kind. Stored certificates name a kind by its position, so new ones go last.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Rows {
    /// For each group: −Σ profit · z ≥ −budget.
    Budgets(Vec<Multiplier>),
    /// For each edge uv: y(u) + y(v) + z ≥ 1. A loop counts its vertex once.
    Edges(Vec<Multiplier>),
    /// See [`Triangle`].
    Triangles(Vec<Triangle>),
    /// See [`Knapsack`].
    Knapsacks(Vec<Knapsack>),
    /// What the presolve did. Wherever this stands, all rows are about the graph that it leaves, and the bound
    /// grows by what it has spent. Of several, the last holds.
    Reductions(Reductions),
    /// Cliques of more than three vertices. Their items are edges.
    Cliques(Vec<sets::Clique>),
    /// What branch and cut proved for single parts of the graph. Of several, the last holds.
    Searches(Searches),
    /// Rows from solving one group by itself. Their items are edges.
    Blocks(Blocks),
}

/// The row Σ y + Σ z ≥ 2 over the corners and sides of a triangle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Triangle {
    /// The three sides.
    pub edges: [EdgeId; 3],
    /// The row's multiplier.
    pub multiplier: Multiplier,
}

/// A knapsack-cover row, with mixed-integer rounding.
///
/// Of some edges of one group, a cover must get the profit r that exceeds the group's budget. With
/// a(v) their profit at v, the row is Σ F(min(a(v), r)) y(v) ≥ F(r), where F(a) = ⌊a / step⌋ · t +
/// min(t, a mod step) and t is the number from 1 to `step` that is congruent to r. It holds because F
/// is increasing and subadditive. A step of r or more gives the plain row Σ min(a(v), r) y(v) ≥ r.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Knapsack {
    /// Edges of one group, in strictly ascending order.
    pub edges: Vec<EdgeId>,
    /// The divisor of the rounding; at least 1.
    pub step: u64,
    /// The row's multiplier.
    pub multiplier: Multiplier,
}

impl Certificate {
    /// The same proof in the words of `partcover-sets`, for [`Sets::Graph`](sets::Sets::Graph) with these `demands`.
    /// A knapsack row is for the group of its first edge.
    pub fn for_sets(&self, demands: &Demands) -> sets::Certificate {
        let item = |edge: EdgeId| ItemId::new(edge.get());
        let triangle = |&Triangle { edges, multiplier }| sets::Clique {
            items: edges.map(item).into(),
            slope: 1,
            multiplier,
        };
        let knapsack = |row: &Knapsack| {
            let group = row.edges.first().and_then(|edge| demands.groups().get(edge.index()));
            sets::Knapsack {
                group: group.copied().unwrap_or(GroupId::new(0)),
                items: row.edges.iter().copied().map(item).collect(),
                step: row.step,
                multiplier: row.multiplier,
            }
        };
        let mut converted = sets::Certificate::default();
        for rows in &self.rows {
            converted.rows.push(match rows {
                Rows::Budgets(multipliers) => sets::Rows::Budgets(multipliers.clone()),
                Rows::Edges(multipliers) => sets::Rows::Items(multipliers.clone()),
                Rows::Triangles(rows) => sets::Rows::Cliques(rows.iter().map(triangle).collect()),
                Rows::Blocks(rows) => sets::Rows::Blocks(rows.clone()),
                Rows::Cliques(rows) => sets::Rows::Cliques(rows.clone()),
                Rows::Knapsacks(rows) => sets::Rows::Knapsacks(rows.iter().map(knapsack).collect()),
                Rows::Reductions(reductions) => {
                    converted.reductions = reductions.clone();
                    continue;
                }
                Rows::Searches(searches) => {
                    converted.searches = searches.clone();
                    continue;
                }
            });
        }
        converted
    }

    /// The reverse of [`Certificate::for_sets`].
    pub(crate) fn from_sets(certificate: sets::Certificate) -> Self {
        let edge = |item: ItemId| EdgeId::new(item.get());
        let mut larger = Vec::new();
        let mut triangle = |row: sets::Clique| match (&row.items[..], row.slope) {
            (&[a, b, c], 1) => Some(Triangle { edges: [a, b, c].map(edge), multiplier: row.multiplier }),
            _ => {
                larger.push(row);
                None
            }
        };
        let knapsack = |row: sets::Knapsack| Knapsack {
            edges: row.items.into_iter().map(edge).collect(),
            step: row.step,
            multiplier: row.multiplier,
        };
        let rows = certificate.rows.into_iter().map(|rows| match rows {
            sets::Rows::Budgets(multipliers) => Rows::Budgets(multipliers),
            sets::Rows::Items(multipliers) => Rows::Edges(multipliers),
            sets::Rows::Cliques(rows) => {
                Rows::Triangles(rows.into_iter().filter_map(&mut triangle).collect())
            }
            sets::Rows::Knapsacks(rows) => Rows::Knapsacks(rows.into_iter().map(knapsack).collect()),
            sets::Rows::Blocks(rows) => Rows::Blocks(rows),
            other => unreachable!("the engine makes no {other:?} for a graph"),
        });
        let mut rows: Vec<Rows> = rows.collect();
        rows.extend((!certificate.reductions.is_empty()).then_some(Rows::Reductions(certificate.reductions)));
        rows.extend((!larger.is_empty()).then_some(Rows::Cliques(larger)));
        rows.extend((!certificate.searches.is_empty()).then_some(Rows::Searches(certificate.searches)));
        Self { rows }
    }
}
