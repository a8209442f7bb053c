//! What the search pays for a shortfall and earns for a surplus, and how that follows the search.

use super::cover::Cover;
use crate::tuning::{MAX_PACE, PRICE_HOLD, SITES_PER_PACE};

/// Each group has a price. A unit of shortfall costs more than the price and a unit of surplus earns less,
/// by a share called the stiffness.
///
/// In a large group the price nearly settles the matter, and a low stiffness lets single flips through.
/// A group that few sites serve has no good price, and needs the true objective: nothing for a surplus.
#[derive(Clone)]
pub(super) struct Penalty {
    pub(super) prices: Vec<f64>,
    /// A price that has fallen to here could not come back in time if it fell further.
    least_prices: Vec<f64>,
    /// The prices at which all sites were last weighed.
    anchors: Vec<f64>,
    /// For each group, 1 over the number of sites that serve it.
    granularities: Vec<f64>,
    /// The slopes for a surplus and for a shortfall.
    pub(super) slopes: Vec<[f64; 2]>,
    /// The mean cost of a chosen site: the unit of temperature.
    pub(super) typical_cost: f64,
}

/// How a penalty follows the search.
#[derive(Clone, Copy, Debug)]
pub(super) struct Steering {
    /// The stiffness of a large group, per unit of temperature.
    pub(super) stiffness: f64,
    /// What a group's granularity adds to its stiffness.
    pub(super) per_granularity: f64,
    /// How far prices fall and rise in a sweep, as shares of their stiffness.
    pub(super) pace: [f64; 2],
}

impl Penalty {
    /// Starts from `prices` where they are not tiny, and measures the groups at `cover`.
    pub(super) fn new(cover: &Cover, prices: &[f64]) -> Self {
        let model = &cover.model;
        let count = model.quotas.len();
        let (mut servers, mut spent) = (vec![0.0; count], vec![0.0; count]);
        let mut taken = 0.0f64;
        for site in (0..model.site_count()).filter(|&site| cover.chosen[site] && model.cost(site) > 0.0) {
            taken += 1.0;
            let total = cover.gains(site).map(|(_, gain)| gain).sum::<f64>().max(1.0);
            for (group, gain) in cover.gains(site) {
                servers[group] += gain / total;
                spent[group] += gain / total * model.cost(site);
            }
        }
        let typical_cost = (cover.cost / taken.max(1.0)).max(1.0);
        let least = |(spent, quota): (&f64, &f64)| 0.05 * (spent + 0.1 * typical_cost) / quota.max(1.0);
        let least_prices: Vec<f64> = spent.iter().zip(&model.quotas).map(least).collect();
        let mut prices: Vec<f64> =
            prices.iter().zip(&least_prices).map(|(&price, least)| least.max(price)).collect();
        prices.push(model.required_price);
        Self {
            slopes: prices.iter().map(|&price| [price; 2]).collect(),
            anchors: prices.clone(),
            prices,
            least_prices,
            granularities: servers[..model.required()].iter().map(|servers| 1.0 / servers.max(0.1)).collect(),
            typical_cost,
        }
    }

    /// Notes that all sites are about to be weighed at the present prices.
    pub(super) fn anchor(&mut self) {
        self.anchors.copy_from_slice(&self.prices);
    }

    /// Raises the prices of the short groups and lowers the others, the faster the more sites a group is off by.
    ///
    /// A price stays near its anchor, as sleeping sites do not answer it. It would run on until they wake, and then
    /// they would all flip at once.
    pub(super) fn adapt(&mut self, shortfalls: &[f64], temperature: f64, steering: Steering) {
        let per_cost = 1.0 / (SITES_PER_PACE * self.typical_cost);
        for (group, granularity) in self.granularities.iter().enumerate() {
            let (shortfall, price, anchor) = (shortfalls[group], self.prices[group], self.anchors[group]);
            let stiffness =
                (steering.stiffness * temperature + steering.per_granularity * granularity).min(1.0);
            let usual = steering.pace[usize::from(shortfall > 0.0)];
            let pace = (usual * shortfall.abs() * price * per_cost).min(MAX_PACE).max(usual);
            let step =
                stiffness * if shortfall > 0.0 { pace } else { -pace * (1.0 - PRICE_HOLD * stiffness) };
            let reach = 1.0 + temperature + stiffness;
            let price = (price * (1.0 + step)).clamp(anchor / reach, anchor * reach);
            let price = price.clamp(self.least_prices[group], 1e30);
            self.prices[group] = price;
            self.slopes[group] = [price * (1.0 - stiffness), price * (1.0 + stiffness)];
        }
    }

    /// Goes back to earlier `prices`, at the present stiffness.
    pub(super) fn return_to(&mut self, prices: Vec<f64>) {
        for ((slopes, now), before) in self.slopes.iter_mut().zip(&self.prices).zip(&prices) {
            *slopes = slopes.map(|slope| slope / now * before);
        }
        self.prices = prices;
    }

    /// How the penalty of a group changes when its shortfall grows by `change`.
    #[inline]
    pub(super) fn change(&self, group: usize, shortfall: f64, change: f64) -> f64 {
        let positive = |value: f64| if value > 0.0 { value } else { 0.0 };
        let [low, high] = self.slopes[group];
        low * change + (high - low) * (positive(shortfall + change) - positive(shortfall))
    }

    /// How cost and penalty change when a site flips.
    #[inline]
    pub(super) fn flip_change(&self, cover: &Cover, site: usize) -> f64 {
        let direction = cover.direction(site);
        let change = |(group, gain)| self.change(group, cover.shortfalls[group], direction * gain);
        cover.gains(site).map(change).sum::<f64>() - direction * cover.model.cost(site)
    }
}
