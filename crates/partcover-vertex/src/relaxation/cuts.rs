//! The triangle and knapsack rows that are in the relaxation, and their part of a pass.

use partcover_graph::EdgeId;

use super::passes::Mix;
use super::point::Point;

/// A row without a multiplier goes once it has this much slack.
const IDLE_SLACK: f32 = 0.02;

#[derive(Default)]
pub(super) struct Cuts {
    pub(super) triangles: Vec<TriangleCut>,
    pub(super) knapsacks: Vec<KnapsackCut>,
}

/// Σ y + Σ z ≥ 2.
pub(super) struct TriangleCut {
    pub(super) corners: [u32; 3],
    /// Positions, in ascending order.
    pub(super) sides: [u32; 3],
    pub(super) dual: Dual,
}

/// A [`Knapsack`](crate::Knapsack) row divided by its right-hand side: Σ coefficient · y ≥ 1.
pub(super) struct KnapsackCut {
    pub(super) edges: Vec<EdgeId>,
    pub(super) step: u64,
    /// What the row was divided by.
    pub(super) right_side: u64,
    pub(super) terms: Vec<(u32, f32)>,
    pub(super) dual: Dual,
}

/// The multiplier of a row, and what steps it.
#[derive(Clone, Copy, Default)]
pub(super) struct Dual {
    pub(super) value: f32,
    anchor: f32,
    scale: f32,
    step: f32,
}

impl Dual {
    #[inline]
    fn advance(&mut self, violation: f32, mix: Mix) {
        self.value = mix.of((self.value + self.step * violation).max(0.0), self.value, self.anchor);
    }

    fn restart(&mut self, scale: f32, coefficient_sum: f32) {
        *self = Self { value: self.value, anchor: self.value, scale, step: scale / coefficient_sum };
    }
}

impl TriangleCut {
    #[inline]
    pub(super) fn violation(&self, y: &[f32], z: &[f32]) -> f32 {
        let sum = |values: &[f32], [a, b, c]: [u32; 3]| {
            values[a as usize] + values[b as usize] + values[c as usize]
        };
        2.0 - sum(y, self.corners) - sum(z, self.sides)
    }
}

impl KnapsackCut {
    pub(super) fn violation(&self, y: &[f32]) -> f32 {
        1.0 - self.terms.iter().map(|&(vertex, share)| share * y[vertex as usize]).sum::<f32>()
    }
}

impl Cuts {
    pub(super) fn len(&self) -> usize {
        self.triangles.len() + self.knapsacks.len()
    }

    pub(super) fn has_triangles(&self) -> bool {
        !self.triangles.is_empty()
    }

    /// The number of coefficients in all rows.
    pub(super) fn entry_count(&self) -> usize {
        6 * self.triangles.len() + self.knapsacks.iter().map(|cut| cut.terms.len()).sum::<usize>()
    }

    /// Removes the rows that do nothing at `point`, and returns how many are left.
    pub(super) fn drop_idle(&mut self, point: &Point) -> usize {
        self.triangles.retain(|cut| cut.dual.value > 0.0 || cut.violation(&point.y, &point.z) > -IDLE_SLACK);
        self.knapsacks.retain(|cut| cut.dual.value > 0.0 || cut.violation(&point.y) > -IDLE_SLACK);
        self.len()
    }

    /// Starts an epoch: anchors the multipliers and chooses their scales.
    pub(super) fn rescale(&mut self, point: &Point, edge_scales: &[f32]) {
        let mut sharers = vec![0u32; if self.has_triangles() { point.z.len() } else { 0 }];
        self.triangles.iter().flat_map(|cut| cut.sides).for_each(|side| sharers[side as usize] += 1);
        for cut in &mut self.triangles {
            let [a, b, c] = cut.sides.map(|side| edge_scales[side as usize] / sharers[side as usize] as f32);
            cut.dual.restart(a.min(b).min(c), 6.0);
        }
        // A multiplier is at most what the cheapest vertex would pay to meet the row alone, and usually far less.
        for cut in &mut self.knapsacks {
            let cheapest = cut.terms.iter().map(|&(vertex, share)| point.costs[vertex as usize] / share);
            let scale = 0.1 * cheapest.fold(f32::MAX, f32::min) + 0.5 * cut.dual.value;
            cut.dual.restart(scale, cut.terms.iter().map(|term| term.1).sum());
        }
    }

    /// Adds each row's scale, times its coefficient, to the vertices.
    pub(super) fn add_scales(&self, sums: &mut [f32]) {
        self.spread(sums, |dual| dual.scale);
    }

    /// Adds each row's multiplier, times its coefficient, to the vertices and the edges.
    pub(super) fn add_loads(&self, vertex_loads: &mut [f32], edge_loads: &mut [f32]) {
        self.spread(vertex_loads, |dual| dual.value);
        for cut in &self.triangles {
            cut.sides.iter().for_each(|&side| edge_loads[side as usize] += cut.dual.value);
        }
    }

    /// Steps the multipliers by the rows' violations at a reflected point.
    pub(super) fn step(&mut self, y: &[f32], z: &[f32], mix: Mix) {
        self.triangles.iter_mut().for_each(|cut| cut.dual.advance(cut.violation(y, z), mix));
        self.knapsacks.iter_mut().for_each(|cut| cut.dual.advance(cut.violation(y), mix));
    }

    fn spread(&self, sums: &mut [f32], amount: impl Fn(&Dual) -> f32) {
        for cut in &self.triangles {
            cut.corners.iter().for_each(|&corner| sums[corner as usize] += amount(&cut.dual));
        }
        for cut in &self.knapsacks {
            let amount = amount(&cut.dual);
            cut.terms.iter().for_each(|&(vertex, share)| sums[vertex as usize] += share * amount);
        }
    }
}
