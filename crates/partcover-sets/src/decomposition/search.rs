//! Branch and bound in one block. The bound of a case is that of the fractional knapsack, as [`BlockStep`] states it.

use crate::certificate::{BlockStep, MAX_BLOCK_SITES, Place};
use crate::effort::Effort;
use crate::floats::lesser;
use crate::lists::Lists;

/// Weights are whole, so a bound counts as the next whole number once it is this far above the last. Below 2^24, its
/// rounding errors are far smaller.
const MARGIN: f64 = 1e-3;

/// The items of a block, of which some profit is needed. Its sites go by their places.
pub(super) struct Coverage {
    /// For each site its items, and for each item its sites and its profit.
    items_at: Lists<u32>,
    places_of: Lists<Place>,
    profits: Vec<f64>,
    /// The profit of all items at each site.
    pub(super) gains: Vec<f64>,
    need: f64,
}

impl Coverage {
    pub(super) fn new(site_count: usize, places_of: Lists<Place>, profits: Vec<f64>, need: f64) -> Self {
        let pairs =
            (0..).zip(places_of.iter()).flat_map(|(item, own)| own.iter().map(move |&at| (at.into(), item)));
        let items_at: Lists<u32> = Lists::grouped(site_count, pairs);
        let gains =
            items_at.iter().map(|items| items.iter().map(|&item| profits[item as usize]).sum()).collect();
        Self { items_at, places_of, profits, gains, need }
    }
}

#[derive(Clone, Copy)]
struct Free {
    price: f64,
    place: Place,
}

pub(super) struct Search<'a, Keep> {
    coverage: &'a Coverage,
    weights: [f64; MAX_BLOCK_SITES],
    /// The profit of each site's items that are not covered.
    gains: [f64; MAX_BLOCK_SITES],
    /// For each item, how many taken sites cover it.
    ways: Vec<u16>,
    taken: Vec<Place>,
    /// The free sites of each open case, by price, one case after the other.
    free: Vec<Free>,
    /// Choices are wanted that weigh less. No other does, but those that `keep` has seen.
    least: f64,
    /// Sees each choice that is wanted, with its weight, and says below which weight more are.
    keep: Keep,
    effort: Effort,
    limit: Effort,
    steps: Option<&'a mut Vec<BlockStep>>,
}

impl<'a, Keep: FnMut(&[Place], f64) -> f64> Search<'a, Keep> {
    pub(super) fn new(
        coverage: &'a Coverage,
        given: &[f64],
        least: f64,
        limit: Effort,
        steps: Option<&'a mut Vec<BlockStep>>,
        keep: Keep,
    ) -> Self {
        let count = given.len();
        let (mut weights, mut gains) = ([0.0; MAX_BLOCK_SITES], [0.0; MAX_BLOCK_SITES]);
        weights[..count].copy_from_slice(given);
        gains[..count].copy_from_slice(&coverage.gains);
        let mut free = Vec::with_capacity(8 * count);
        free.extend(
            (0..count)
                .map(|at| Free { place: at as Place, price: weights[at] / gains[at].min(coverage.need) }),
        );
        free.sort_by(|a, b| a.price.total_cmp(&b.price));
        let (ways, effort) = (vec![0; coverage.profits.len()], 500 + 30 * count as Effort);
        Self { coverage, weights, gains, ways, taken: Vec::new(), free, least, keep, effort, limit, steps }
    }

    /// Returns `least` and the effort.
    pub(super) fn run(mut self) -> (f64, Effort) {
        self.go_through_case(0, 0.0, self.coverage.need);
        (self.least, self.effort)
    }

    /// The free sites are those from `inherited` on. It nests no deeper than a block has sites.
    fn go_through_case(&mut self, inherited: usize, weight: f64, need: f64) {
        if need <= 0.0 && weight < self.least {
            self.least = self.least.min((self.keep)(&self.taken, weight));
        }
        if need <= 0.0 || weight >= self.least {
            return self.note(BlockStep::Heavy);
        }
        let start = self.free.len();
        self.price_anew(inherited, need);
        for first in start.. {
            let Some((bound, critical)) = self.fractional_knapsack(first, weight, need) else {
                self.note(BlockStep::Short);
                break;
            };
            if self.effort >= self.limit {
                self.least = self.least.min((bound - 2.0 * MARGIN).ceil());
            }
            let room = self.least - 1.0 + MARGIN - bound;
            if room < 0.0 {
                self.note(BlockStep::Close(self.free[critical].place));
                break;
            }
            self.fix(critical, room, need);
            let place = self.free[first].place;
            let (more, gain) = (self.weights[usize::from(place)], self.gains[usize::from(place)]);
            self.note(BlockStep::Take(place));
            self.take(place);
            self.go_through_case(first + 1, weight + more, need - gain);
            self.give_back(place);
        }
        self.free.truncate(start);
    }

    /// Appends the sites from `inherited` on that still gain something, by their new prices. Few change places.
    fn price_anew(&mut self, inherited: usize, need: f64) {
        let start = self.free.len();
        self.effort += 5 * (start - inherited) as Effort;
        for old in inherited..start {
            let place = self.free[old].place;
            let gain = self.gains[usize::from(place)];
            if gain > 0.0 {
                let site = Free { place, price: self.weights[usize::from(place)] / lesser(gain, need) };
                let mut at = self.free.len();
                self.free.push(site);
                while at > start && self.free[at - 1].price > site.price {
                    self.free[at] = self.free[at - 1];
                    at -= 1;
                }
                self.free[at] = site;
            }
        }
    }

    /// The bound with the free sites from `first` on, and where the one is that completes the need.
    fn fractional_knapsack(&mut self, first: usize, mut weight: f64, need: f64) -> Option<(f64, usize)> {
        self.effort += 40;
        let mut left = need;
        for (at, site) in (first..).zip(&self.free[first..]) {
            let gain = self.gains[usize::from(site.place)];
            if gain >= left {
                return Some((weight + site.price * left, at));
            }
            weight += self.weights[usize::from(site.place)];
            left -= gain;
        }
        None
    }

    /// Drops the sites after the critical one that would raise the bound by more than `room`.
    fn fix(&mut self, critical: usize, room: f64, need: f64) {
        let (Free { price, place }, mut kept) = (self.free[critical], critical + 1);
        for at in critical + 1..self.free.len() {
            let site = self.free[at];
            let own = usize::from(site.place);
            self.free[kept] = site;
            kept += usize::from(self.weights[own] - price * lesser(self.gains[own], need) <= room);
        }
        if kept < self.free.len() {
            self.free.truncate(kept);
            self.note(BlockStep::Fix(place));
        }
    }

    fn take(&mut self, place: Place) {
        self.taken.push(place);
        for &item in &self.coverage.items_at[place.into()] {
            self.ways[item as usize] += 1;
            if self.ways[item as usize] == 1 {
                self.add_to_gains(item as usize, -1.0);
            }
        }
    }

    fn give_back(&mut self, place: Place) {
        self.taken.pop();
        for &item in &self.coverage.items_at[place.into()] {
            self.ways[item as usize] -= 1;
            if self.ways[item as usize] == 0 {
                self.add_to_gains(item as usize, 1.0);
            }
        }
    }

    #[inline]
    fn add_to_gains(&mut self, item: usize, sign: f64) {
        let (places, change) = (&self.coverage.places_of[item], sign * self.coverage.profits[item]);
        self.effort += 3 + places.len() as Effort;
        places.iter().for_each(|&place| self.gains[usize::from(place)] += change);
    }

    #[inline]
    fn note(&mut self, step: BlockStep) {
        self.steps.iter_mut().for_each(|steps| steps.push(step));
    }
}
