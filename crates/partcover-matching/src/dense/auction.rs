//! Prices near the optimal ones, from Bertsekas's auction with a shrinking increment.
//!
//! From poor prices, shortest paths take cubic time on a matrix like `i · j`. An auction does not, because large
//! increments move the prices most of the way. It runs in floating point and its result is only a hint.
//!
//! The rows bid for the columns. In a graph that is not bipartite every vertex is both, which states the linear
//! relaxation. Each row also has a private column, for staying unmatched. The columns that no row needs are held
//! by the *ground*, all at one price: it bids like a crowd of rows to which all columns are alike.

use std::collections::VecDeque;
use std::iter;

use crate::gains::{EdgeList, Gains};
use crate::int::Int;
use crate::memory::large_vec;
use crate::weight::Weight;
use crate::{Options, tuning};

/// A row's arcs are dealt into this many lanes, and the best of each lane make its shortlist.
const LANES: usize = 16;
/// Gains are cut off here, so that no sum of prices overflows.
const LEAST_GAIN: f64 = -1e280;

/// What the auction finds.
pub(super) struct Estimate<W> {
    pub prices_x2: Vec<W>,
    /// Those between a row and the column that it has won.
    pub edges: Vec<u32>,
    pub arcs_priced: u64,
}

/// No vertex may take more than one edge. `is_row` is `None` unless the graph is bipartite.
pub(super) fn estimate<T: Weight, W: Int>(
    gains: &Gains<'_, T, W>,
    is_row: Option<&[bool]>,
    options: &Options<'_>,
) -> Estimate<W> {
    let (bounds, best_x2) = (&gains.model.bounds, gains.best_x2());
    let vertex_count = bounds.vertex_count;
    let rows = Rows::new(gains, vertex_count, is_row, best_x2);
    // A vertex that must be matched is given a reason to be: staying out loses more than any path could.
    let penalty = (gains.largest_x2.to_f64() * 2.0 * vertex_count as f64).min(-LEAST_GAIN);
    let exit = |v| (-best_x2.to_f64() - if bounds.min_degree(v) > 0 { penalty } else { 0.0 }).max(LEAST_GAIN);
    let mut auction = Auction::new(&rows, (0..vertex_count as u32).map(exit).collect());
    auction.run(options);

    let reach = W::LIMIT.halved().halved();
    let whole = |value: f64| W::from_f64((value / 2.0).round() * 2.0).clamp(-reach, reach);
    let price = |v: usize| {
        let as_column = auction.prices[v] - auction.floor;
        let as_row = auction.profits[v] + auction.floor;
        match is_row {
            Some(is_row) if is_row[v] => whole(as_row) + best_x2,
            Some(_) => whole(as_column),
            None => (whole(as_row + as_column) + best_x2).halved(),
        }
    };
    let wins = |row: u32, column: u32| match auction.owners[column as usize] {
        Owner::Row(bidder) => auction.bidders[bidder as usize] == row,
        Owner::Ground | Owner::Nobody => false,
    };
    let mut edges = Vec::new();
    gains.for_each(|id, edge| {
        if wins(edge.u, edge.v) || wins(edge.v, edge.u) {
            edges.push(id);
        }
    });
    Estimate { prices_x2: (0..vertex_count).map(price).collect(), edges, arcs_priced: auction.arcs_priced }
}

/// The arcs of each row, padded to whole lanes with arcs that no one would take.
struct Rows {
    starts: Vec<usize>,
    columns: Vec<u32>,
    /// Measured from the best, so that a large common part costs no precision.
    gains: Vec<f64>,
}

impl Rows {
    fn new<W: Int>(
        edges: &impl EdgeList<W>,
        vertex_count: usize,
        is_row: Option<&[bool]>,
        best_x2: W,
    ) -> Self {
        let bids = |v: u32| is_row.is_none_or(|is_row| is_row[v as usize]);
        let mut cursors = vec![0usize; vertex_count + 1];
        edges.for_each(|_, edge| {
            cursors[edge.u as usize] += usize::from(bids(edge.u));
            cursors[edge.v as usize] += usize::from(bids(edge.v));
        });
        let mut total = 0;
        for cursor in &mut cursors {
            total += std::mem::replace(cursor, total).next_multiple_of(LANES);
        }
        let starts = cursors.clone();
        let mut columns = large_vec(iter::repeat_n(0, total));
        let mut gains = large_vec(iter::repeat_n(f64::MIN / 4.0, total));
        edges.for_each(|_, edge| {
            let gain = (edge.weight - best_x2).to_f64().max(LEAST_GAIN);
            for (row, column) in [(edge.u, edge.v), (edge.v, edge.u)] {
                if bids(row) {
                    let cursor = &mut cursors[row as usize];
                    (columns[*cursor], gains[*cursor]) = (column, gain);
                    *cursor += 1;
                }
            }
        });
        Self { starts, columns, gains }
    }

    fn range(&self, row: usize) -> std::ops::Range<usize> {
        self.starts[row]..self.starts[row + 1]
    }

    /// Has no branch that depends on the data, as each value carries its position in its lowest bits.
    fn shortlist(&self, row: usize, prices: &[f64]) -> Shortlist {
        let larger = |a: f64, b: f64| if a > b { a } else { b };
        let smaller = |a: f64, b: f64| if a < b { a } else { b };
        let columns = self.columns[self.range(row)].as_chunks::<LANES>().0;
        let gains = self.gains[self.range(row)].as_chunks::<LANES>().0;
        let mask = columns.len().next_power_of_two() as u64 - 1;
        let (mut first, mut second) = ([f64::MIN; LANES], [f64::MIN; LANES]);
        for (position, (columns, gains)) in (0..).zip(columns.iter().zip(gains)) {
            let asked = columns.map(|column| prices[column as usize]);
            for lane in 0..LANES {
                let value = f64::from_bits((gains[lane] - asked[lane]).to_bits() & !mask | position);
                second[lane] = larger(second[lane], smaller(first[lane], value));
                first[lane] = larger(first[lane], value);
            }
        }
        let position = |lane: usize| (first[lane].to_bits() & mask) as usize;
        Shortlist {
            columns: std::array::from_fn(|lane| columns[position(lane)][lane]),
            gains: std::array::from_fn(|lane| gains[position(lane)][lane]),
            rest: second.into_iter().fold(f64::MIN, larger),
        }
    }
}

/// Prices only rise, so a shortlist serves for as long as one of its columns beats `rest`.
#[derive(Clone, Copy)]
struct Shortlist {
    columns: [u32; LANES],
    gains: [f64; LANES],
    /// No other column is worth more to the row.
    rest: f64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Owner {
    Ground,
    /// The row at this position among the bidders.
    Row(u32),
    /// Released at the start of the phase, at a price above the ground's.
    Nobody,
}

struct Auction<'a> {
    rows: &'a Rows,
    /// The rows that have an arc.
    bidders: Vec<u32>,
    shortlists: Vec<Shortlist>,
    /// By row, the gain of its private column.
    exits: Vec<f64>,
    /// By row, its best gain less price at its last bid.
    profits: Vec<f64>,
    /// By column. The private ones come after those of the vertices.
    prices: Vec<f64>,
    owners: Vec<Owner>,
    /// The price of the ground's columns.
    floor: f64,
    /// The least that a bid raises a price by.
    increment: f64,
    waiting: VecDeque<u32>,
    arcs_priced: u64,
}

impl<'a> Auction<'a> {
    fn new(rows: &'a Rows, exits: Vec<f64>) -> Self {
        let count = exits.len();
        let bidders: Vec<u32> =
            (0..count as u32).filter(|&row| !rows.range(row as usize).is_empty()).collect();
        let prices = vec![0.0; count + bidders.len()];
        Self {
            rows,
            shortlists: bidders.iter().map(|&row| rows.shortlist(row as usize, &prices)).collect(),
            bidders,
            profits: exits.clone(),
            exits,
            owners: vec![Owner::Ground; prices.len()],
            prices,
            floor: 0.0,
            increment: 0.0,
            waiting: VecDeque::new(),
            arcs_priced: rows.gains.len() as u64,
        }
    }

    /// The first phase finds the scale of the prices by itself: its increment doubles for as long as it lasts.
    fn run(&mut self, options: &Options<'_>) {
        // Doubled gains are even, so a finer increment tells nothing more.
        const FINEST: f64 = 0.125;
        self.increment = self.typical_lead().max(2.0);
        let mut is_first = true;
        while self.phase(is_first, options) {
            let noise = self.prices.iter().fold(0.0, |a: f64, &b| a.max(b)) * 2f64.powi(-42);
            let enough = (self.typical_lead() * tuning::AUCTION_PRECISION).max(FINEST).max(noise);
            if self.increment <= enough {
                break;
            }
            (self.increment, is_first) = (self.increment / tuning::AUCTION_SCALING, false);
        }
    }

    /// The median over the rows of the spread of the better half of their shortlists.
    fn typical_lead(&self) -> f64 {
        let lead = |list: &Shortlist| {
            let mut values: [f64; LANES] =
                std::array::from_fn(|lane| list.gains[lane] - self.prices[list.columns[lane] as usize]);
            values.sort_unstable_by(f64::total_cmp);
            let real = &values[values.partition_point(|&value| value < f64::MIN / 8.0)..];
            real[real.len() - 1] - real[real.len() / 2]
        };
        let mut leads: Vec<f64> = self.shortlists.iter().map(lead).collect();
        let middle = leads.len() / 2;
        if leads.is_empty() { 0.0 } else { *leads.select_nth_unstable_by(middle, f64::total_cmp).1 }
    }

    /// Assigns every row anew, each within the increment of its best. Returns `false` if it was broken off.
    fn phase(&mut self, is_first: bool, options: &Options<'_>) -> bool {
        self.owners
            .iter_mut()
            .filter(|owner| **owner != Owner::Ground)
            .for_each(|owner| *owner = Owner::Nobody);
        self.waiting.extend(0..self.bidders.len() as u32);
        let budget = tuning::AUCTION_PASSES * self.rows.gains.len() as u64;
        let (mut bids, mut next_poll) = (0, 0);
        loop {
            if self.arcs_priced >= next_poll {
                next_poll = self.arcs_priced + 16 * tuning::POLL_INTERVAL;
                if self.arcs_priced > budget || options.is_cancelled() {
                    return false;
                }
            }
            match self.waiting.pop_front() {
                Some(bidder) => self.bid(bidder),
                None if self.bid_for_ground() => {}
                None => return true,
            }
            bids += 1;
            if is_first && bids % (2 * self.bidders.len()) == 0 {
                self.increment *= 2.0;
            }
        }
    }

    /// The bidder takes its best column, at a price that makes it a little worse than its second best.
    fn bid(&mut self, bidder: u32) {
        let row = self.bidders[bidder as usize] as usize;
        let private = self.exits.len() + bidder as usize;
        let best_two = |list: &Shortlist, prices: &[f64]| {
            let (mut column, mut first, mut second) = (private, self.exits[row] - prices[private], list.rest);
            for (&other, gain) in list.columns.iter().zip(list.gains) {
                let value = gain - prices[other as usize];
                second = second.max(first.min(value));
                column = if value > first { other as usize } else { column };
                first = first.max(value);
            }
            (column, first, second)
        };
        let list = &mut self.shortlists[bidder as usize];
        let (mut column, mut first, mut second) = best_two(list, &self.prices);
        self.arcs_priced += LANES as u64;
        if first + self.increment / 2.0 < second {
            *list = self.rows.shortlist(row, &self.prices);
            (column, first, second) = best_two(list, &self.prices);
            self.arcs_priced += self.rows.range(row).len() as u64;
        }
        self.prices[column] += (first - second).max(0.0) + self.increment;
        self.profits[row] = first.min(second);
        self.hand_over(column, Owner::Row(bidder));
    }

    /// The ground is short of as many columns as nobody holds, and takes the cheapest. `false` if that is none.
    fn bid_for_ground(&mut self) -> bool {
        let short = self.owners.iter().filter(|&&owner| owner == Owner::Nobody).count();
        if short == 0 {
            return false;
        }
        let mut others: Vec<usize> =
            (0..self.owners.len()).filter(|&at| self.owners[at] != Owner::Ground).collect();
        others.select_nth_unstable_by(short, |&a, &b| self.prices[a].total_cmp(&self.prices[b]));
        self.floor = self.floor.max(self.prices[others[short]] + self.increment);
        others[..short].iter().for_each(|&column| self.hand_over(column, Owner::Ground));
        for (price, &owner) in self.prices.iter_mut().zip(&self.owners) {
            if owner == Owner::Ground {
                *price = self.floor;
            }
        }
        self.arcs_priced += self.owners.len() as u64;
        true
    }

    fn hand_over(&mut self, column: usize, owner: Owner) {
        if let Owner::Row(outbid) = std::mem::replace(&mut self.owners[column], owner) {
            self.waiting.push_back(outbid);
        }
    }
}
