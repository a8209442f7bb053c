//! A primal-dual point of the relaxation, and the scales from which its step sizes follow.

use super::cuts::Cuts;
use crate::Instance;
use crate::classes::Classes;

/// Vertex arrays have one more entry, the second end of all loops, where y stays 0.
/// Edge arrays go by position in [`Classes`].
pub(super) struct Point {
    pub(super) costs: Vec<f32>,
    pub(super) y: Vec<f32>,
    pub(super) profits: Vec<f32>,
    pub(super) z: Vec<f32>,
    /// The multiplier of each edge's row.
    pub(super) flows: Vec<f32>,
    /// The multiplier of each class's budget.
    pub(super) prices: Vec<f32>,
    /// A guess at the size of each flow. It weighs primal steps against dual ones.
    pub(super) scales: Vec<f32>,
    /// A positive guess at the size of each price.
    pub(super) price_scales: Vec<f32>,
    /// The price scales never fall below these, or flows could not recover from a price of 0.
    least_price_scales: Vec<f32>,
}

impl Point {
    pub(super) fn new(instance: &Instance<'_>, classes: &Classes) -> Self {
        let costs: Vec<f32> = instance.costs().iter().map(|&cost| cost as f32).chain([f32::MAX]).collect();
        let all_profits = instance.demands().profits();
        let profits: Vec<f32> = classes.edges.iter().map(|edge| all_profits[edge.index()] as f32).collect();

        // A first price for each class: the mean, over its profit, of the better end's cost per profit.
        let mut rates = vec![0.0f32; costs.len()];
        for (ends, profit) in classes.ends.iter().zip(&profits) {
            ends.iter().for_each(|&end| rates[end as usize] += profit);
        }
        rates.iter_mut().zip(&costs).for_each(|(rate, cost)| *rate = cost / *rate);
        let prices: Vec<f32> = classes
            .classes
            .iter()
            .map(|class| {
                let (mut cost, mut total) = (0.0, f64::MIN_POSITIVE);
                for position in class.positions.clone() {
                    let [u, v] = classes.ends[position].map(|end| rates[end as usize]);
                    cost += f64::from(profits[position] * u.min(v));
                    total += f64::from(profits[position]);
                }
                (cost / total) as f32 * 1.5
            })
            .collect();
        Self {
            y: vec![0.0; costs.len()],
            costs,
            z: vec![0.0; profits.len()],
            flows: vec![0.0; profits.len()],
            scales: vec![0.0; profits.len()],
            profits,
            least_price_scales: prices.iter().map(|price| price * 0.1).collect(),
            price_scales: prices.clone(),
            prices,
        }
    }

    /// Moves the scales towards the multipliers that the last epoch found.
    pub(super) fn rescale(&mut self, classes: &Classes, cuts: &mut Cuts) {
        let weight = 0.6;
        for (index, class) in classes.classes.iter().enumerate() {
            let price = self.prices[index].max(self.least_price_scales[index]);
            let price_scale = &mut self.price_scales[index];
            *price_scale = price_scale.sqrt() * price.sqrt();
            for position in class.positions.clone() {
                let [u, v] = classes.ends[position].map(|end| self.costs[end as usize]);
                let cap = match class.group {
                    Some(_) => *price_scale * self.profits[position],
                    None => 0.4 * u.min(v),
                };
                self.scales[position] = weight * cap.min(u.min(v));
            }
        }
        cuts.rescale(self);
    }
}
