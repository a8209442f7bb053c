//! What the search pays for a shortfall and earns for a surplus, and how that follows the search.

use super::cover::Cover;

/// Each class has a price. A unit of shortfall costs more than the price and a unit of surplus earns less,
/// by a share called the stiffness.
///
/// In a large class the price nearly settles the matter, and a low stiffness lets single flips through.
/// A class that few vertices serve has no good price, and needs the true objective: nothing for a surplus.
#[derive(Clone)]
pub(super) struct Penalty {
    pub(super) prices: Vec<f64>,
    /// A price that has fallen to here could not come back in time if it fell further.
    least_prices: Vec<f64>,
    /// For each class, 1 over the number of vertices that serve it.
    grains: Vec<f64>,
    /// The slopes for a surplus and for a shortfall.
    pub(super) slopes: Vec<[f64; 2]>,
    /// The mean cost of a chosen vertex: the unit of temperature.
    pub(super) typical_cost: f64,
}

impl Penalty {
    /// Starts from `prices` where they are not tiny, and measures the classes at `cover`.
    pub(super) fn new(cover: &Cover<'_>, prices: &[f32]) -> Self {
        let model = cover.model;
        let count = model.quotas.len();
        let (mut servers, mut spent) = (vec![0.0; count], vec![0.0; count]);
        let mut taken = 0.0f64;
        for vertex in
            (0..model.vertex_count()).filter(|&vertex| cover.chosen[vertex] && model.cost(vertex) > 0.0)
        {
            taken += 1.0;
            let total = cover.stakes(vertex).map(|(_, stake)| stake).sum::<f64>().max(1.0);
            for (class, stake) in cover.stakes(vertex) {
                servers[class] += stake / total;
                spent[class] += stake / total * model.cost(vertex);
            }
        }
        let typical_cost = (cover.cost / taken.max(1.0)).max(1.0);
        let least = |(spent, quota): (&f64, &f64)| 0.05 * (spent + 0.1 * typical_cost) / quota.max(1.0);
        let least_prices: Vec<f64> = spent.iter().zip(&model.quotas).map(least).collect();
        let mut prices: Vec<f64> =
            prices.iter().zip(&least_prices).map(|(&price, least)| least.max(price.into())).collect();
        prices[model.mandatory()] = model.mandatory_price;
        Self {
            slopes: prices.iter().map(|&price| [price; 2]).collect(),
            prices,
            least_prices,
            grains: servers[..model.mandatory()].iter().map(|servers| 1.0 / servers.max(0.1)).collect(),
            typical_cost,
        }
    }

    /// Raises the prices of the short classes and lowers the others, by `pace` (down, up) times their stiffness.
    ///
    /// A class's stiffness is `stiffness` plus `per_grain` times its grain.
    pub(super) fn adapt(&mut self, shortfalls: &[f64], stiffness: f64, per_grain: f64, pace: [f64; 2]) {
        for (class, grain) in self.grains.iter().enumerate() {
            let stiffness = (stiffness + per_grain * grain).min(1.0);
            let factor = 1.0 + stiffness * if shortfalls[class] > 0.0 { pace[1] } else { -pace[0] };
            let price = (self.prices[class] * factor).clamp(self.least_prices[class], 1e30);
            self.prices[class] = price;
            self.slopes[class] = [price * (1.0 - stiffness), price * (1.0 + stiffness)];
        }
    }

    /// How the penalty of a class changes when its shortfall grows by `change`.
    #[inline]
    pub(super) fn change(&self, class: usize, shortfall: f64, change: f64) -> f64 {
        let positive = |value: f64| if value > 0.0 { value } else { 0.0 };
        let [low, high] = self.slopes[class];
        low * change + (high - low) * (positive(shortfall + change) - positive(shortfall))
    }

    /// How cost and penalty change when a vertex flips.
    #[inline]
    pub(super) fn flip_change(&self, cover: &Cover<'_>, vertex: usize) -> f64 {
        let direction = cover.direction(vertex);
        let change = |(class, stake)| self.change(class, cover.shortfalls[class], direction * stake);
        cover.stakes(vertex).map(change).sum::<f64>() - direction * cover.model.cost(vertex)
    }
}
