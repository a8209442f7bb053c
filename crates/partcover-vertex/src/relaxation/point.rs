//! A primal-dual point of the relaxation, and the scales from which its step sizes follow.

use super::exchange::Exchange;
use crate::Instance;
use crate::classes::{Class, Classes};

/// Larger scales speed up the bound, and smaller ones the primal point.
const SCALE_PER_FLOW: f32 = 0.9;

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

        // A first price for each class: twice the mean, over its profit, of the better end's cost per profit.
        let exchange = Exchange::new(&classes.halves);
        let mut rates = exchange.vertex_sums(&profits);
        rates.iter_mut().zip(&costs).for_each(|(rate, cost)| *rate = cost / *rate);
        exchange.send_from_all_vertices(&rates);
        let first_price = |class: &Class| {
            let (mut cost, mut total) = (0.0, f64::MIN_POSITIVE);
            let rates = exchange.received_by_edges(class.positions.clone());
            for ([u, v], &profit) in rates.zip(&profits[class.positions.clone()]) {
                cost += f64::from(profit * u.min(v));
                total += f64::from(profit);
            }
            (cost / total) as f32 * 2.0
        };
        let prices: Vec<f32> = classes.classes.iter().map(first_price).collect();
        Self {
            y: vec![0.0; costs.len()],
            costs,
            z: vec![0.0; profits.len()],
            flows: vec![0.0; profits.len()],

            profits,
            least_price_scales: prices.iter().map(|price| price * 0.1).collect(),
            price_scales: prices.clone(),
            prices,
        }
    }

    /// Moves the price scales towards the prices that the last epoch found, and returns the scale of each
    /// edge: a guess at the size of its flow, which weighs primal steps against dual ones.
    pub(super) fn rescale(&mut self, classes: &Classes, exchange: &Exchange<'_>) -> Vec<f32> {
        let mut scales = vec![0.0; self.profits.len()];
        exchange.send_from_all_vertices(&self.costs);
        for (index, class) in classes.classes.iter().enumerate() {
            let price = self.prices[index].max(self.least_price_scales[index]);
            let price_scale = self.price_scales[index].sqrt() * price.sqrt();
            self.price_scales[index] = price_scale;
            let edges =
                scales[class.positions.clone()].iter_mut().zip(&self.profits[class.positions.clone()]);
            for ((scale, profit), [u, v]) in edges.zip(exchange.received_by_edges(class.positions.clone())) {
                // A flow gains nothing past the cost of either end, or the price of its profit.
                let flow =
                    if class.group.is_some() { u.min(v).min(price_scale * profit) } else { 0.4 * u.min(v) };
                *scale = SCALE_PER_FLOW * flow;
            }
        }
        scales
    }
}
