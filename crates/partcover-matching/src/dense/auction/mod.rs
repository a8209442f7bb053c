//! Prices near the optimal ones, from Bertsekas's auction with a shrinking increment.
//!
//! From poor prices, shortest paths take cubic time on a matrix like `i · j`. An auction does not, because large
//! increments move the prices most of the way. Its result is only a hint, so it runs in floating point, knows
//! no capacities, and scales large degrees down.
//!
//! The rows bid for seats in the columns, one for each unit of degree. In a graph that is not bipartite every
//! vertex is both a row and a column, which states the linear relaxation.

mod bidding;
mod market;
mod rows;

use bidding::Auction;
use rows::{LEAST_GAIN, Rows};

use super::shape::Shape;
use crate::bounds::Bounds;
use crate::gains::{EdgeList, Gains};
use crate::int::Int;
use crate::weight::Weight;
use crate::{Options, tuning};

/// What the auction finds.
pub(super) struct Estimate<W> {
    pub prices_x2: Vec<W>,
    /// Edges between a row and a column that it has won.
    pub edges: Vec<u32>,
    pub arcs_priced: u64,
}

pub(super) fn estimate<T: Weight, W: Int>(
    gains: &Gains<'_, T, W>,
    shape: &Shape,
    options: &Options<'_>,
) -> Estimate<W> {
    let (bounds, best_x2) = (&gains.model.bounds, gains.best_x2());
    let units = units(bounds, shape);
    let bids = shape.is_row.as_ref().map_or(vec![true; units.len()], |is_row| bidding_side(is_row, &units));
    let rows = Rows::new(gains, &bids, best_x2);
    // A vertex that must be matched is given a reason to be: staying out loses more than any path could.
    let penalty = gains.largest_x2.to_f64() * 2.0 * units.len() as f64;
    let exit = |v: usize| {
        (-best_x2.to_f64() - if bounds.min_degree(v as u32) > 0 { penalty } else { 0.0 })
            .clamp(LEAST_GAIN, -LEAST_GAIN)
    };
    let mut auction = Auction::new(&rows, &units, exit);
    auction.run(options);

    // Prices are rounded to whole weights, so that edges that tie have no slack.
    let (market, reach) = (&auction.market, W::LIMIT.halved().halved());
    let whole = |value: f64| W::from_f64((value / 2.0).round() * 2.0).clamp(-reach, reach);
    let mut prices_x2: Vec<W> =
        market.prices[..units.len()].iter().map(|price| whole(price - market.floor)).collect();
    let mut last_bids = vec![usize::MAX; units.len()];
    for (at, bidder) in auction.bidders.iter().enumerate() {
        last_bids[bidder.vertex] = bidder.column;
        prices_x2[bidder.vertex] = match shape.is_row {
            Some(_) => whole(auction.profit(at) + market.floor) + best_x2,
            None => (whole(auction.profit(at) + market.prices[bidder.vertex]) + best_x2).halved(),
        };
    }
    let mut edges = Vec::new();
    gains.for_each(|id, edge| {
        if last_bids[edge.u as usize] == edge.v as usize || last_bids[edge.v as usize] == edge.u as usize {
            edges.push(id);
        }
    });
    Estimate { prices_x2, edges, arcs_priced: auction.arcs_priced }
}

/// The degrees in a unit that keeps their total small. Each side's remainders are carried from vertex to vertex,
/// as the prices depend most of all on which side has more.
fn units(bounds: &Bounds<'_>, shape: &Shape) -> Vec<u32> {
    let most = u128::from(shape.largest_capacity) * bounds.vertex_count as u128;
    let degrees = || bounds.vertices().map(|v| most.min(bounds.max_degree(v).into()));
    let least = degrees().filter(|&degree| degree > 0).min().unwrap_or(1);
    let unit = least.max(degrees().sum::<u128>() / (tuning::AUCTION_SEATS * bounds.vertex_count as u128));
    let mut carried = [unit / 2; 2];
    let count = |(v, degree): (usize, u128)| {
        let carried = &mut carried[usize::from(shape.is_row.as_ref().is_some_and(|is_row| is_row[v]))];
        let total = *carried + degree;
        *carried = total % unit;
        (total / unit).clamp(1, u32::MAX.into()) as u32
    };
    degrees().enumerate().map(count).collect()
}

/// The rows bid, unless they want many more seats each than the columns: such a bidder soon uses up its candidates.
fn bidding_side(is_row: &[bool], units: &[u32]) -> Vec<bool> {
    let mean = |side| {
        let own = || units.iter().zip(is_row).filter(move |own| *own.1 == side);
        own().map(|own| f64::from(*own.0)).sum::<f64>() / own().count() as f64
    };
    let rows_bid = mean(true) < 2.0 * mean(false);
    is_row.iter().map(|&is_row| is_row == rows_bid).collect()
}
