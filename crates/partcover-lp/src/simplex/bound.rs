//! The bound that a basis proves, whatever errors it has.

use super::Simplex;

/// See [`SafeBound::prices`].
const PRICE_GRID: f64 = (1u128 << 64) as f64;
const MAX_MAGNITUDE: f64 = (1u64 << 61) as f64;

/// A bound that holds whatever rounding errors were made on the way.
#[non_exhaustive]
pub struct SafeBound {
    /// No point within the bounds that meets the rows costs less.
    pub value: f64,
    /// Forcing a free column to 1 adds its entry to the bound if that is positive. Forcing it to 0
    /// subtracts its entry if that is negative.
    pub reduced_costs: Vec<f64>,
    /// The rows that it rests on, with their prices. Each price is a multiple of 2^−64, and unless the value is −∞
    /// the sizes of all their products add up to less than 2^61. So 128-bit integers can confirm the bound.
    pub prices: Vec<(u32, f32)>,
}

impl Simplex {
    /// For any prices π ≥ 0, every x within its bounds that meets the rows costs at least
    /// π·b + Σ min (c − πA)_j x_j. No sum below has more than `terms` terms, so its rounding error is at
    /// most that many half-epsilons of the magnitudes in it (Neumaier and Shcherbina's safe bounds).
    pub fn safe_bound(&self) -> SafeBound {
        let count = self.columns.len();
        let (mut reduced_costs, mut prices) = (self.true_costs.clone(), Vec::new());
        let (mut value, mut magnitude) = (0.0, self.true_costs.iter().sum::<f64>());
        for (at, row) in self.rows.iter().enumerate().filter(|&(at, _)| self.is_tight(at)) {
            let price = -self.state.reduced_costs[count + at] * self.row_scales[at] * self.cost_unit;
            let price = (f64::from(price as f32) * PRICE_GRID).floor() / PRICE_GRID;
            if price > 0.0 {
                prices.push((at as u32, price as f32));
                value += price * row.right;
                magnitude += (price * row.right).abs();
                for &(column, factor) in &row.terms {
                    reduced_costs[column as usize] -= price * factor;
                    magnitude += (price * factor).abs();
                }
            }
        }
        for (cost, [lower, upper]) in reduced_costs.iter().zip(&self.bounds) {
            value += (cost * lower).min(cost * upper);
        }
        let terms = (count + 2 * self.rows.len() + 8) as f64;
        // Twice over, to cover one reduced cost that a caller adds.
        value -= 2.0 * terms * f64::EPSILON * magnitude;
        SafeBound {
            value: if magnitude < MAX_MAGNITUDE { value } else { f64::NEG_INFINITY },
            reduced_costs,
            prices,
        }
    }
}
