//! Covers from the blocks: min-sum message passing with reinforcement (Braunstein and Zecchina).
//!
//! Each block keeps a pool of its best choices, and *offers* for each site that it shares what that site would save
//! it. To a block, a site then costs what the others' offers leave. A bias that grows with time drives each site to
//! the side that it leans to, until the blocks agree.

use partcover_graph::Watch;
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

use super::block::Weights;
use super::subproblem::Subproblem;
use crate::certificate::{MAX_BLOCK_SITES, Place};
use crate::effort::Effort;
use crate::lists::{Lists, bits};
use crate::tuning::{
    CONSENSUS_DAMPING, CONSENSUS_NOISE, CONSENSUS_SWEEPS, CONSENSUS_TOLERANCE, COVER_EFFORT_OF_BLOCK,
    SETTLING_PASSES,
};

pub(super) struct Consensus<'a> {
    subproblems: &'a [Subproblem],
    costs: &'a [f32],
    pools: Vec<Pool>,
    pub(super) effort: Effort,
}

/// The best choices of one block.
struct Pool {
    /// The sites that other blocks have too, and their places in the block.
    shared: Vec<(u32, Place)>,
    /// Each choice as its positions in `shared`, and the cost of its other sites.
    choices: Lists<Place>,
    own_costs: Vec<f32>,
}

/// What one block has heard and said about each of its shared sites.
struct Messages {
    prices: Vec<f32>,
    offers: Vec<f32>,
    is_settled: bool,
}

impl<'a> Consensus<'a> {
    /// `sharers` has the number of blocks at each site.
    pub(super) fn new(
        subproblems: &'a [Subproblem],
        costs: &'a [f32],
        sharers: &[f32],
        watch: &Watch,
    ) -> Option<Self> {
        let pool = |own| watch.interrupted().is_none().then(|| Pool::new(own, costs, sharers));
        let pools: Vec<_> = subproblems.par_iter().map(pool).collect::<Option<_>>()?;
        let (pools, efforts): (_, Vec<_>) = pools.into_iter().unzip();
        Some(Self { subproblems, costs, pools, effort: efforts.into_iter().sum() })
    }

    /// Sites that meet the quotas of all blocks, unless the watch interrupts. Each call gives others.
    pub(super) fn find(&mut self, rng: &mut Xoshiro256PlusPlus, watch: &Watch) -> Option<Vec<bool>> {
        let costs: Vec<f32> = self
            .costs
            .iter()
            .map(|cost| cost * (1.0 + CONSENSUS_NOISE * (rng.random::<f32>() - 0.5)))
            .collect();
        // The cost of each site with its bias, less all offers for it.
        let (mut unpaid, mut biases) = (costs.clone(), vec![0.0; costs.len()]);
        let first = |(pool, own): (&Pool, &Subproblem)| {
            let offers: Vec<f32> = pool.shared.iter().map(|site| own.shares[usize::from(site.1)]).collect();
            pool.shared.iter().zip(&offers).for_each(|(site, offer)| unpaid[site.0 as usize] -= offer);
            Messages { prices: vec![0.0; offers.len()], offers, is_settled: false }
        };
        let mut messages: Vec<Messages> = self.pools.iter().zip(self.subproblems).map(first).collect();
        let mut values = Vec::new();
        for sweep in 0..CONSENSUS_SWEEPS {
            watch.interrupted().is_none().then_some(())?;
            for (pool, messages) in self.pools.iter().zip(&mut messages) {
                self.effort += pool.answer(messages, &costs, &mut unpaid, &mut values);
            }
            let strength = sweep as f32 / CONSENSUS_SWEEPS as f32;
            for ((unpaid, bias), &cost) in unpaid.iter_mut().zip(&mut biases).zip(&costs) {
                let new = (strength * *unpaid).clamp(-cost, cost);
                *unpaid += new - std::mem::replace(bias, new);
            }
        }
        self.settle(&messages, unpaid, watch)
    }

    /// The blocks choose in turn, and a site that another has taken costs nothing. At first they count on the offers of
    /// those that have yet to choose.
    fn settle(&mut self, messages: &[Messages], mut unpaid: Vec<f32>, watch: &Watch) -> Option<Vec<bool>> {
        let mut takers = vec![0u32; unpaid.len()];
        let mut choices = vec![Vec::new(); self.pools.len()];
        for pass in 0..SETTLING_PASSES {
            for (at, (Subproblem { block, choice: start, .. }, choice)) in
                self.subproblems.iter().zip(&mut choices).enumerate()
            {
                watch.interrupted().is_none().then_some(())?;
                let site_at = |&place: &Place| block.sites[usize::from(place)] as usize;
                choice.iter().map(site_at).for_each(|site| takers[site] -= 1);
                let mut prices: Vec<f32> =
                    block.sites.iter().map(|&site| self.costs[site as usize]).collect();
                for (&(site, place), offer) in self.pools[at].shared.iter().zip(&messages[at].offers) {
                    let (site, price) = (site as usize, &mut prices[usize::from(place)]);
                    unpaid[site] += offer;
                    if takers[site] > 0 {
                        *price = 0.0;
                    } else if pass == 0 {
                        *price = unpaid[site].max(0.0);
                    }
                }
                if pass == 0 {
                    choice.clone_from(start);
                }
                self.effort +=
                    block.solve(&Weights::new(&prices), choice, COVER_EFFORT_OF_BLOCK, None).effort;
                choice.iter().map(site_at).for_each(|site| takers[site] += 1);
            }
        }
        Some(takers.into_iter().map(|count| count > 0).collect())
    }
}

impl Pool {
    fn new(
        Subproblem { block, shares, choice, .. }: &Subproblem,
        costs: &[f32],
        sharers: &[f32],
    ) -> (Self, Effort) {
        let (mut shared, mut positions) = (Vec::new(), Vec::new());
        for (place, &site) in block.sites.iter().enumerate() {
            let is_shared = sharers[site as usize] > 1.0;
            positions.push(is_shared.then_some(shared.len() as Place));
            shared.extend(is_shared.then_some((site, place as Place)));
        }
        let (all, effort) = block.near_best(&Weights::new(shares), choice);
        let split = |choice: Vec<Place>| {
            let places = choice.into_iter().map(usize::from);
            let own = places.clone().filter(|&place| positions[place].is_none());
            let mut common: Vec<Place> = places.filter_map(|place| positions[place]).collect();
            common.sort_unstable();
            (common, own.map(|place| costs[block.sites[place] as usize]).sum::<f32>())
        };
        let mut all: Vec<_> = all.into_iter().map(split).collect();
        let effort = effort + 300 * all.len() as Effort;
        all.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        all.dedup_by(|a, b| a.0 == b.0);
        let (mut choices, own_costs) = (Lists::default(), all.iter().map(|choice| choice.1).collect());
        all.into_iter().for_each(|choice| choices.push(choice.0));
        (Self { shared, choices, own_costs }, effort)
    }

    /// Renews the block's offers, unless neither they nor its prices are moving. Returns the effort.
    fn answer(
        &self,
        messages: &mut Messages,
        costs: &[f32],
        unpaid: &mut [f32],
        values: &mut Vec<f32>,
    ) -> Effort {
        let Messages { prices: old_prices, offers, is_settled } = messages;
        let mut prices = [0.0; MAX_BLOCK_SITES];
        for (at, &(site, _)) in self.shared.iter().enumerate() {
            let cost = costs[site as usize];
            prices[at] = (unpaid[site as usize] + offers[at]).clamp(0.0, 2.0 * cost);
            *is_settled &= (prices[at] - old_prices[at]).abs() <= CONSENSUS_TOLERANCE * cost;
        }
        if std::mem::replace(is_settled, true) {
            return 3 * offers.len() as Effort;
        }
        old_prices.copy_from_slice(&prices[..offers.len()]);
        let margins = self.min_marginals(&prices, values);
        for (at, &(site, _)) in self.shared.iter().enumerate() {
            let cost = costs[site as usize];
            let change =
                (1.0 - CONSENSUS_DAMPING) * ((prices[at] + margins[at]).clamp(0.0, 2.0 * cost) - offers[at]);
            offers[at] += change;
            unpaid[site as usize] -= change;
            *is_settled &= change.abs() <= CONSENSUS_TOLERANCE * cost;
        }
        (100 + 10 * offers.len() + 25 * values.len() + 2 * self.choices.entries().len()) as Effort
    }

    /// For each shared site, the cost of the best choice without it less that of the best with it.
    fn min_marginals(
        &self,
        prices: &[f32; MAX_BLOCK_SITES],
        values: &mut Vec<f32>,
    ) -> [f32; MAX_BLOCK_SITES] {
        let value = |(choice, &own): (&[Place], &f32)| {
            choice.iter().fold(own, |sum, &at| sum + prices[usize::from(at)])
        };
        values.clear();
        values.extend(self.choices.iter().zip(&self.own_costs).map(value));
        let least = values.iter().copied().fold(f32::INFINITY, f32::min);
        let best = &self.choices[values.iter().position(|&value| value == least).unwrap_or(0)];
        // Past its first 64 sites, the best choice counts as unable to do without one.
        let (mut bit_of, mut without) = ([0u64; MAX_BLOCK_SITES], [f32::INFINITY; MAX_BLOCK_SITES]);
        best.iter().zip(0..u64::BITS).for_each(|(&at, bit)| bit_of[usize::from(at)] = 1 << bit);
        let all = bit_of.iter().take(self.shared.len()).fold(0, |all, bit| all | bit);
        let mut margins = [f32::NEG_INFINITY; MAX_BLOCK_SITES];
        for (choice, &value) in self.choices.iter().zip(&*values) {
            let mut lacking = all;
            for at in choice.iter().map(|&at| usize::from(at)) {
                lacking ^= bit_of[at];
                margins[at] = if margins[at] > least - value { margins[at] } else { least - value };
            }
            bits(lacking)
                .for_each(|bit| without[bit] = if without[bit] < value { without[bit] } else { value });
        }
        best.iter().zip(without).for_each(|(&at, without)| margins[usize::from(at)] = without - least);
        margins
    }
}
