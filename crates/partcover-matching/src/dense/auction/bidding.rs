//! The phases of the auction, each with a smaller increment than the last.

use std::collections::VecDeque;
use std::iter;

use super::market::{Market, Owner};
use super::rows::{Candidates, Choice, LANES, Rows};
use crate::{Options, tuning};

pub(super) struct Auction<'a> {
    rows: &'a Rows,
    pub bidders: Vec<Bidder>,
    /// Its columns are the vertices, and then a private one for each bidder, for staying unmatched.
    pub market: Market,
    /// The least that a bid raises a price by.
    increment: f64,
    /// A bidder stands here once for each seat that it lacks.
    waiting: VecDeque<u32>,
    pub arcs_priced: u64,
}

/// A row that has an arc.
pub(super) struct Bidder {
    pub vertex: usize,
    /// How many seats it wants.
    demand: u32,
    /// The gain of its private column.
    exit: f64,
    candidates: Candidates,
    /// The column of its last bid.
    pub column: usize,
}

impl<'a> Auction<'a> {
    /// `units` are by vertex the seats that it wants as a row and has as a column. `exit` gives a row's gain
    /// for staying unmatched.
    pub(super) fn new(rows: &'a Rows, units: &[u32], exit: impl Fn(usize) -> f64) -> Self {
        let vertices = || (0..units.len()).filter(|&v| !rows.range(v).is_empty());
        let market = Market::new(units.iter().copied().chain(vertices().map(|v| units[v])));
        let bidder = |vertex| {
            let (exit, candidates) = (exit(vertex), rows.candidates(vertex, &market.prices));
            Bidder { vertex, demand: units[vertex], exit, candidates, column: usize::MAX }
        };
        let (bidders, arcs_priced) = (vertices().map(bidder).collect(), rows.arc_count() as u64);
        Self { rows, bidders, market, increment: 0.0, waiting: VecDeque::new(), arcs_priced }
    }

    /// The first phase finds the scale of the prices by itself: its increment doubles for as long as it lasts.
    pub(super) fn run(&mut self, options: &Options<'_>) {
        // Doubled gains are even, so a much finer increment tells nothing more.
        const FINEST: f64 = 0.125;
        // Below this share of the largest price, an increment is lost in the rounding.
        const NOISE: f64 = 1024.0 * f64::EPSILON;
        self.increment = self.typical_lead().max(2.0);
        let mut is_first = true;
        while self.phase(is_first, options) {
            let noise = NOISE * self.market.prices.iter().copied().fold(0.0, f64::max);
            if self.increment <= (self.typical_lead() * tuning::AUCTION_PRECISION).max(FINEST).max(noise) {
                break;
            }
            (self.increment, is_first) = (self.increment / tuning::AUCTION_SCALING, false);
        }
    }

    /// The median over the rows of how far their best column is ahead of their middling candidates.
    fn typical_lead(&self) -> f64 {
        let mut leads: Vec<f64> =
            self.bidders.iter().map(|bidder| bidder.candidates.lead(&self.market.prices)).collect();
        let middle = leads.len() / 2;
        if leads.is_empty() { 0.0 } else { *leads.select_nth_unstable_by(middle, f64::total_cmp).1 }
    }

    /// Seats every row anew, each within the increment of its best. Returns `false` if it was broken off.
    fn phase(&mut self, is_first: bool, options: &Options<'_>) -> bool {
        self.market.release();
        self.waiting.extend(
            (0..).zip(&self.bidders).flat_map(|(at, bidder)| iter::repeat_n(at, bidder.demand as usize)),
        );
        let (demand, budget) = (self.waiting.len(), tuning::AUCTION_PASSES * self.rows.arc_count() as u64);
        let (mut bids, mut next_poll) = (0, 0);
        loop {
            if self.arcs_priced >= next_poll {
                next_poll = self.arcs_priced + LANES as u64 * tuning::POLL_INTERVAL;
                if self.arcs_priced > budget || options.is_cancelled() {
                    return false;
                }
            }
            if let Some(bidder) = self.waiting.pop_front() {
                self.bid(bidder);
                bids += 1;
            } else if self.market.sell_to_ground(self.increment, |outbid| wait(&mut self.waiting, outbid)) {
                self.arcs_priced += self.market.seat_count() as u64;
            } else {
                return true;
            }
            if is_first && bids == 2 * demand {
                (self.increment, bids) = (2.0 * self.increment, 0);
            }
        }
    }

    /// The bidder takes a seat in its best column, at a price that makes it a little worse than the next best.
    fn bid(&mut self, at: u32) {
        let prices = &self.market.prices;
        let private = prices.len() - self.bidders.len() + at as usize;
        let bidder = &mut self.bidders[at as usize];
        let alone = bidder.exit - prices[private];
        let mut choice = bidder.candidates.choose(prices, private, alone);
        self.arcs_priced += LANES as u64;
        if choice.value + self.increment / 2.0 < choice.runner_up {
            bidder.candidates = self.rows.candidates(bidder.vertex, prices);
            choice = bidder.candidates.choose(prices, private, alone);
            self.arcs_priced += self.rows.range(bidder.vertex).len() as u64;
        }
        let Choice { column, value, runner_up } = choice;
        bidder.column = column;
        let outbid = self.market.sell(column, at, (value - runner_up).max(0.0) + self.increment);
        wait(&mut self.waiting, outbid);
    }

    /// A bidder's best gain less price.
    pub(super) fn profit(&self, at: usize) -> f64 {
        let (prices, bidder) = (&self.market.prices, &self.bidders[at]);
        let private = prices.len() - self.bidders.len() + at;
        self.rows
            .candidates(bidder.vertex, prices)
            .choose(prices, private, bidder.exit - prices[private])
            .value
    }
}

fn wait(waiting: &mut VecDeque<u32>, outbid: Owner) {
    if let Owner::Bidder(bidder) = outbid {
        waiting.push_back(bidder);
    }
}
