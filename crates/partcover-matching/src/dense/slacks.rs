//! The slack that the duals of a core leave an edge outside it.

use crate::Edge;
use crate::certificate::Duals;
use crate::int::Int;

/// Sets are numbered in preorder: 0 for that of all vertices, and `i + 1` for blossom `i`.
pub(super) struct Slacks<W> {
    /// By vertex, its price less those of the blossoms around it.
    pub potentials: Vec<W>,
    innermost: Vec<usize>,
    /// By set, its price and those of all around it.
    totals: Vec<W>,
    /// A sparse table. Entry `i` of level `k` is the least total of a parent of the sets `i + 1 ..= i + 2^k`.
    least_parents: Vec<Vec<W>>,
}

impl<W: Int> Slacks<W> {
    /// The blossoms must be in preorder.
    pub(super) fn new(duals: &Duals<W>) -> Self {
        let (mut totals, mut parents) = (vec![W::ZERO], Vec::new());
        for blossom in &duals.blossoms {
            let outside = totals[blossom.parent.map_or(0, |parent| parent as usize + 1)];
            parents.push(outside);
            totals.push(outside + blossom.price_x2);
        }
        let mut least_parents = vec![parents];
        for level in 0..totals.len().ilog2() as usize {
            let below = &least_parents[level];
            least_parents
                .push(below.iter().zip(below.iter().skip(1 << level)).map(|(&a, &b)| a.min(b)).collect());
        }
        let mut potentials = duals.prices_x2.clone();
        let mut innermost = vec![0; potentials.len()];
        for &(v, blossom) in &duals.innermost {
            innermost[v as usize] = blossom as usize + 1;
            potentials[v as usize] += -totals[blossom as usize + 1];
        }
        Self { potentials, innermost, totals, least_parents }
    }

    /// The slack of an unused edge, if it is negative.
    #[inline(always)]
    pub(super) fn violation(&self, edge: Edge<W>) -> Option<W> {
        let (u, v) = (edge.u as usize, edge.v as usize);
        let at_least = self.potentials[u] + self.potentials[v] - edge.weight;
        if at_least >= W::ZERO {
            return None;
        }
        // The edge does not leave the blossoms that hold both its ends.
        let shared = self.shared(self.innermost[u], self.innermost[v]);
        Some(at_least + shared + shared).filter(|&slack| slack < W::ZERO)
    }

    /// The total of the smallest set around two sets. It is the parent of a set between them in preorder.
    #[inline]
    fn shared(&self, a: usize, b: usize) -> W {
        let (low, high) = (a.min(b), a.max(b));
        let Some(level) = (high - low).checked_ilog2() else { return self.totals[a] };
        let least = &self.least_parents[level as usize];
        least[low].min(least[high - (1 << level)])
    }
}
