//! Spends what is left of a budget, always on the group at the lowest level.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::search::Rate;
use crate::selection::Selection;

/// The greedy rule for maximum coverage, with lazy updates (Minoux): a site's merit only falls, so one that still
/// has its old merit is the best. A group that no affordable site helps leaves the rest to the others.
pub(super) fn spend(selection: &mut Selection, rates: &[Option<Rate>], budget: u64) {
    let instance = &selection.incidence.instance;
    let is_affordable = |selection: &Selection, site: usize| {
        !selection.chosen[site]
            && instance.lock(site).is_none()
            && selection.cost + instance.costs[site] <= budget
    };
    // Positive floats are ordered like their bits, and a free site's merit is infinite.
    let merit = |site: usize, gain: u64| (gain as f64 / instance.costs[site] as f64).to_bits();

    let mut candidates = vec![Vec::new(); rates.len()];
    let (mut gains, mut served) = (vec![0; rates.len()], Vec::new());
    for site in (0..selection.chosen.len()).filter(|&site| is_affordable(selection, site)) {
        for (group, profit) in selection.gains(site).filter(|gain| rates[gain.0].is_some()) {
            served.extend((gains[group] == 0).then_some(group));
            gains[group] += profit;
        }
        for group in served.drain(..) {
            candidates[group].push((merit(site, std::mem::take(&mut gains[group])), Reverse(site)));
        }
    }
    let mut candidates: Vec<BinaryHeap<_>> = candidates.into_iter().map(BinaryHeap::from).collect();

    let place = |selection: &Selection, group: usize| {
        rates[group].map(|rate| Reverse((rate.level(selection.covered[group]), group)))
    };
    let mut lowest: BinaryHeap<_> = (0..rates.len()).filter_map(|group| place(selection, group)).collect();
    while let Some(first @ Reverse((_, group))) = lowest.pop() {
        // Unless sites taken for other groups have lifted it meanwhile.
        while place(selection, group) == Some(first)
            && let Some((old, Reverse(site))) = candidates[group].pop()
        {
            if !is_affordable(selection, site) {
                continue;
            }
            match selection.gains(site).filter(|gain| gain.0 == group).map(|gain| gain.1).sum() {
                0 => {}
                gain if merit(site, gain) == old => selection.flip(site),
                gain => candidates[group].push((merit(site, gain), Reverse(site))),
            }
        }
        lowest.extend(place(selection, group).filter(|_| !candidates[group].is_empty()));
    }
}
