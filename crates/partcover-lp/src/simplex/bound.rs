//! The bound that a basis proves, whatever errors it has.

use super::{Simplex, Status};

/// See [`SafeBound::prices`].
const PRICE_GRID: f64 = (1u128 << 64) as f64;
const MAX_MAGNITUDE: f64 = (1u64 << 61) as f64;

/// A bound that holds whatever rounding errors were made on the way.
#[non_exhaustive]
pub struct SafeBound {
    /// No point within the bounds that meets the rows costs less.
    pub value: f64,
    /// Forcing a free column to 1 adds its entry to the bound if that is positive. Forcing it to 0
    /// subtracts its entry if that is negative. Columns that are the same have one entry, at the first of them.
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
        let (count, program) = (self.column_count(), &self.program);
        let mut reduced: Vec<f64> = program.costs.iter().map(|cost| cost.exact).collect();
        let (mut value, mut prices) = (program.paid.exact, Vec::new());
        let mut magnitude = value + reduced.iter().sum::<f64>();
        for (at, head) in
            program.heads.iter().enumerate().filter(|row| self.row_status(row.0) == Status::Nonbasic)
        {
            let price = on_grid(-self.state.reduced_costs[count + at] * head.scale * program.cost_unit);
            if price > 0.0 {
                prices.push((at as u32, price as f32));
                magnitude += price * head.magnitude;
                let price = price / head.scale;
                value += price * head.right;
                program.rows[at]
                    .iter()
                    .for_each(|&(column, factor)| reduced[column as usize] -= price * factor);
            }
        }
        let mut reduced_costs = vec![0.0; program.images.len()];
        for ((&cost, [lower, upper]), &given) in reduced.iter().zip(&self.bounds).zip(&program.origins) {
            value += cost * if cost > 0.0 { lower } else { upper };
            reduced_costs[given as usize] = cost;
        }
        let terms = (program.images.len() + 2 * self.row_count() + 8) as f64;
        // Twice over, to cover one reduced cost that a caller adds.
        value -= 2.0 * terms * f64::EPSILON * magnitude;
        SafeBound {
            value: if magnitude < MAX_MAGNITUDE { value } else { f64::NEG_INFINITY },
            reduced_costs,
            prices,
        }
    }
}

/// About `price`, as an `f32` that is a multiple of 2^−64. From 2^−40 up, each is.
fn on_grid(price: f64) -> f64 {
    let price = f64::from(price as f32);
    if price >= f64::from(1 << f32::MANTISSA_DIGITS) / PRICE_GRID {
        price
    } else {
        (price * PRICE_GRID).floor() / PRICE_GRID
    }
}
