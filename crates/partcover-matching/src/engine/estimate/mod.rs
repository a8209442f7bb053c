//! Estimates the prices of a plain matching, and most of its edges, before any search.
//!
//! The relaxation's dual is to minimise `Σ y(v) + Σ max(0, gain(uv) − y(u) − y(v))`. With all other prices fixed,
//! any `y(v)` between the best and the second best of its *offers* `gain(uv) − y(u)` does that. Sweeps over the
//! vertices move each price to the middle of the two and somewhat past it, which is coordinate descent with
//! successive over-relaxation. Two vertices that end up as each other's best offer are matched.
//!
//! A sweep costs a small part of a search over the same arcs. And where searches leave many edges tight, for the
//! next search to wander along, the middle leaves almost none.
//!
//! The result is only a hint, so it is found in floating point.

mod steps;

use std::hint::select_unpredictable;

use steps::Steps;

use super::adjacency::Adjacency;
use super::link::Arc;
use super::table::Id;
use crate::bounds::Bounds;
use crate::int::Int;
use crate::machine::{larger, smaller};
use crate::parallel::{retabulate, tabulate};
use crate::tuning::{self, CANDIDATES};
use crate::{Options, Work};

/// By vertex: its price and its arc, if it is matched. That arc is tight, but others may be underpaid.
pub(super) type Pairing<W> = Vec<Option<(W, Arc<W>)>>;

/// Empty unless the matching is plain and large, and its gains fit an `f32`.
pub(super) fn pairing<W: Int>(
    bounds: &Bounds<'_>,
    adjacency: &Adjacency<W>,
    options: &Options<'_>,
    work: &mut Work,
) -> Pairing<W> {
    let is_large = bounds.vertex_count.min(adjacency.arcs.len()) >= tuning::ESTIMATE_VERTICES;
    let steps = (bounds.is_plain() && is_large).then(|| Steps::of(&adjacency.sample_of_gains()));
    let Some(steps) = steps.flatten() else { return Pairing::new() };
    cov_mark::hit!(estimated);
    let (mut estimate, mut candidates) = (Estimate::new(bounds, adjacency, steps), Vec::new());
    for sweeps in tuning::SWEEPS.into_iter().take_while(|_| !options.is_cancelled()) {
        let favourites: Vec<u32> = candidates.iter().map(Candidates::favourite).collect();
        retabulate(&mut candidates, bounds.vertex_count, |v| estimate.candidates(v as u32));
        work.edges_priced += adjacency.arcs.len() as u64;
        let unchanged =
            candidates.iter().zip(favourites).filter(|(new, old)| new.favourite() == *old).count();
        if (bounds.vertex_count - unchanged) * tuning::SETTLED_SHARE < bounds.vertex_count {
            break;
        }
        (0..sweeps).for_each(|_| estimate.sweep(&candidates));
        work.edges_priced += (sweeps * CANDIDATES * bounds.vertex_count) as u64;
    }
    drop(candidates);
    let choices = tabulate(bounds.vertex_count, |v| estimate.choice(v as u32));
    tabulate(bounds.vertex_count, |v| {
        let arc =
            choices[v].filter(|arc| choices[arc.to.index()].is_some_and(|back| back.edge == arc.edge))?;
        Some((estimate.share_x2(v as u32, arc), arc))
    })
}

struct Estimate<'a, W> {
    bounds: &'a Bounds<'a>,
    adjacency: &'a Adjacency<W>,
    steps: Steps<W>,
    prices: Vec<f32>,
}

/// A vertex's best arcs when they were last ranked. A list that is too short is padded with [`NO_OFFER`].
struct Candidates {
    neighbours: [u32; CANDIDATES],
    gains: [f32; CANDIDATES],
}

impl Candidates {
    fn favourite(&self) -> u32 {
        self.neighbours[0]
    }
}

const NO_OFFER: f32 = f32::NEG_INFINITY;

impl<'a, W: Int> Estimate<'a, W> {
    /// Each price starts at half of the vertex's best gain.
    fn new(bounds: &'a Bounds<'a>, adjacency: &'a Adjacency<W>, steps: Steps<W>) -> Self {
        let half_of_best = |v: usize| {
            let best = adjacency.of(v as u32).iter().map(|arc| arc.gain_x2).max();
            best.map_or(0.0, |best| steps.within_reach(steps.gain(best) / 2.0))
        };
        Self { bounds, adjacency, prices: tabulate(bounds.vertex_count, half_of_best), steps }
    }

    #[inline]
    fn offer(&self, arc: &Arc<W>) -> f32 {
        self.steps.perturbed_gain(arc.gain_x2, arc.edge) - self.prices[arc.to.index()]
    }

    /// The offer of staying unmatched.
    #[inline]
    fn floor(&self, v: u32) -> f32 {
        if self.bounds.min_degree(v) == 0 { self.steps.price_of_zero } else { NO_OFFER }
    }

    #[inline]
    fn candidates(&self, v: u32) -> Candidates {
        // An offer carries its arc's position in the bits that an `f64` has more, so ranking takes no branch.
        const POSITION: u64 = (1 << (f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS)) - 1;
        let (arcs, mut ranked) = (self.adjacency.of(v), [f64::MIN; CANDIDATES]);
        for (position, arc) in (0..POSITION).zip(arcs) {
            let mut offer = f64::from_bits(f64::from(self.offer(arc)).to_bits() | position);
            for rank in &mut ranked {
                (*rank, offer) = (larger(*rank, offer), smaller(*rank, offer));
            }
        }
        let arcs = ranked.map(|offer| arcs.get((offer.to_bits() & POSITION) as usize));
        Candidates {
            neighbours: arcs.map(|arc| arc.map_or(v, |arc| arc.to.0)),
            gains: arcs
                .map(|arc| arc.map_or(NO_OFFER, |arc| self.steps.perturbed_gain(arc.gain_x2, arc.edge))),
        }
    }

    /// Stays on one thread: over-relaxation diverges between two neighbours that move at once.
    fn sweep(&mut self, candidates: &[Candidates]) {
        for (v, Candidates { neighbours, gains }) in candidates.iter().enumerate() {
            let floor = self.floor(v as u32);
            let (mut best, mut second) = (floor, floor);
            for (&neighbour, gain) in neighbours.iter().zip(gains) {
                let offer = gain - self.prices[neighbour as usize];
                second = larger(second, smaller(best, offer));
                best = larger(best, offer);
            }
            if best > NO_OFFER {
                let middle = (best + larger(second, best - self.steps.spread)) / 2.0;
                let change = tuning::OVER_RELAXATION * (middle - self.prices[v]);
                self.prices[v] = self.steps.within_reach(self.prices[v] + change);
            }
        }
    }

    /// The arc of a vertex's best offer, unless that is to stay unmatched.
    fn choice(&self, v: u32) -> Option<Arc<W>> {
        let (arcs, mut best, mut chosen) = (self.adjacency.of(v), self.floor(v), usize::MAX);
        for (index, arc) in arcs.iter().enumerate() {
            let offer = self.offer(arc);
            chosen = select_unpredictable(offer > best, index, chosen);
            best = larger(best, offer);
        }
        arcs.get(chosen).copied()
    }

    /// What `v` pays of a matched arc's gain: its price, and half of what the two prices leave over.
    fn share_x2(&self, v: u32, Arc { to, gain_x2, .. }: Arc<W>) -> W {
        let (low, high) = (v.min(to.0), v.max(to.0));
        let lead = self.prices[low as usize] - self.prices[high as usize];
        let mut share_x2 = gain_x2.halved() + self.steps.whole_steps_x2(lead / 2.0);
        if self.bounds.min_degree(high) == 0 {
            share_x2 = share_x2.min(gain_x2);
        }
        if self.bounds.min_degree(low) == 0 {
            share_x2 = share_x2.max(W::ZERO);
        }
        if v == low { share_x2 } else { gain_x2 - share_x2 }
    }
}
