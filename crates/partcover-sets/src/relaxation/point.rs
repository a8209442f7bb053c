//! A primal-dual point of the relaxation, and the scales from which its step sizes follow.

use super::exchange::{Exchange, Layout};
use crate::core::Core;
use crate::tuning::{ROOM_PER_SHARE, SCALE_PER_FLOW};

/// Arrays by site have the spare entry of a [`Layout`].
pub(super) struct Point {
    pub(super) costs: Vec<f32>,
    pub(super) y: Vec<f32>,
    /// The profit of each item in its home; 0 for a required one.
    pub(super) profits: Vec<f32>,
    pub(super) z: Vec<f32>,
    /// The multiplier of each item's row.
    pub(super) flows: Vec<f32>,
    /// The multiplier of each group's budget.
    pub(super) prices: Vec<f32>,
    /// A positive guess at the size of each price.
    pub(super) price_scales: Vec<f32>,
    /// The price scales never fall below these, or flows could not recover from a price of 0.
    least_price_scales: Vec<f32>,
    /// For each item, a guess at the most flow that its sites leave room for. A graph works it out anew.
    rooms: Option<Vec<f32>>,
    /// The primal weight: a factor on the scales of all items.
    pub(super) weight: f32,
}

impl Point {
    pub(super) fn new(core: &Core, layout: &Layout) -> Self {
        let costs: Vec<f32> = core.costs.iter().map(|&cost| cost as f32).chain([f32::MAX]).collect();
        let mut profits: Vec<f32> = Vec::with_capacity(core.item_count());
        profits.extend(core.profits.iter().map(|&profit| profit as f32).chain(core.required().map(|_| 0.0)));
        let exchange = Exchange::new(core, layout);

        // A first price for each group: twice the mean, over its profit, of the best site's cost per profit.
        let mut all_profits = std::borrow::Cow::from(&profits);
        for &(item, profit) in core.groups.iter().flat_map(|group| &group.guests) {
            all_profits.to_mut()[item as usize] += profit as f32;
        }
        let mut rates = exchange.site_sums(&all_profits);
        rates.iter_mut().zip(&costs).for_each(|(rate, cost)| *rate = cost / *rate);
        let rates = exchange.item_minima(&rates);
        let first_price = |group: usize| {
            let (cost, total) = core.members(group).fold((0.0, 0.0), |(cost, total), (item, profit)| {
                (cost + profit as f64 * f64::from(rates[item]), total + profit as f64)
            });
            (cost / total) as f32 * 2.0
        };
        let prices: Vec<f32> = (0..core.groups.len()).map(first_price).collect();

        let room = |(site, cost): (usize, &f32)| {
            Some(cost * ROOM_PER_SHARE / layout.item_count(site)?.max(1) as f32)
        };
        let rooms: Option<Vec<f32>> = costs.iter().enumerate().map(room).collect();
        let rooms = rooms.map(|of_sites| exchange.item_minima(&of_sites));
        Self {
            y: vec![0.0; costs.len()],
            costs,
            z: vec![0.0; profits.len()],
            flows: vec![0.0; profits.len()],
            profits,
            least_price_scales: prices.iter().map(|price| price * 0.1).collect(),
            price_scales: prices.clone(),
            prices,
            rooms,
            weight: SCALE_PER_FLOW,
        }
    }

    /// Moves the price scales towards the prices that the last epoch found, and returns the scale of each
    /// item: a guess at the size of its flow, which weighs primal steps against dual ones.
    pub(super) fn rescale(&mut self, core: &Core, exchange: &Exchange<'_>) -> Vec<f32> {
        for ((scale, price), least) in
            self.price_scales.iter_mut().zip(&self.prices).zip(&self.least_price_scales)
        {
            *scale = scale.sqrt() * price.max(*least).sqrt();
        }
        let mut as_guest = vec![0.0; if core.has_guests() { core.profits.len() } else { 0 }];
        for (group, price) in core.groups.iter().zip(&self.price_scales) {
            group.guests.iter().for_each(|&(item, profit)| as_guest[item as usize] += price * profit as f32);
        }
        // A flow gains nothing past the room at its sites, or the price of its profit.
        let mut scales = self.rooms.clone().unwrap_or_else(|| exchange.item_minima(&self.costs));
        for (group, price) in core.groups.iter().zip(&self.price_scales) {
            for item in group.home.clone() {
                let worth = price * self.profits[item] + as_guest.get(item).unwrap_or(&0.0);
                scales[item] = self.weight * scales[item].min(worth);
            }
        }
        scales[core.required()].iter_mut().for_each(|scale| *scale *= 0.4 * self.weight);
        scales
    }
}
