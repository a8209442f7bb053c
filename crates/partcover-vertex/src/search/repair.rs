//! Makes any set a cover from which no vertex can be dropped.

use std::collections::BTreeMap;

use super::cover::Cover;

/// Takes vertices until every quota is met, then drops the spare ones. `prices` are positive, one a class.
pub(super) fn repair(cover: &mut Cover<'_>, prices: &[f64]) {
    cover_mandatory(cover);
    top_up(cover, prices);
    prune(cover, prices);
}

/// Takes vertices that each cover at least their cost in mandatory profit, which keeps to
/// [`Cover::completed_cost`]. The cheaper end of an open mandatory edge always does.
fn cover_mandatory(cover: &mut Cover<'_>) {
    let model = cover.model;
    for vertex in 0..model.vertex_count() {
        if cover.shortfalls[model.mandatory()] == 0.0 {
            return;
        }
        let pays = |(class, stake)| {
            class == model.mandatory() && stake * model.mandatory_price >= model.cost(vertex)
        };
        if !cover.chosen[vertex] && cover.stakes(vertex).last().is_some_and(pays) {
            cover.flip(vertex);
        }
    }
}

/// The greedy rule for covering. A vertex's merit only falls, so one that still has its old rank is the best.
fn top_up(cover: &mut Cover<'_>, prices: &[f64]) {
    let is_short =
        |cover: &Cover<'_>| cover.short_classes > 0 || cover.shortfalls[cover.model.mandatory()] > 0.0;
    if !is_short(cover) {
        return;
    }
    // Positive floats are ordered like their bits. Merits within about 1 % share a rank.
    let rank = |cover: &Cover<'_>, vertex: usize| {
        let useful =
            |(class, stake): (usize, f64)| prices[class] * stake.min(cover.shortfalls[class].max(0.0));
        let gain: f64 = cover.stakes(vertex).map(useful).sum();
        (gain > 0.0).then(|| (gain / cover.model.cost(vertex)).to_bits() >> (52 - 6))
    };
    let mut queue: BTreeMap<u64, Vec<u32>> = BTreeMap::new();
    for vertex in (0..cover.chosen.len()).filter(|&vertex| !cover.chosen[vertex]) {
        if let Some(rank) = rank(cover, vertex) {
            queue.entry(rank).or_default().push(vertex as u32);
        }
    }
    while is_short(cover)
        && let Some((best, vertices)) = queue.pop_last()
    {
        for vertex in vertices {
            match rank(cover, vertex as usize) {
                Some(rank) if rank >= best => cover.flip(vertex as usize),
                Some(rank) => queue.entry(rank).or_default().push(vertex),
                None => {}
            }
        }
    }
}

/// Drops spare vertices, first those that save most for the profit they lose.
fn prune(cover: &mut Cover<'_>, prices: &[f64]) {
    let is_spare = |cover: &Cover<'_>, vertex: usize| {
        cover.chosen[vertex]
            && cover.stakes(vertex).all(|(class, stake)| cover.shortfalls[class] + stake <= 0.0)
    };
    let saving = |vertex: usize| {
        cover.model.cost(vertex)
            - cover.stakes(vertex).map(|(class, stake)| prices[class] * stake).sum::<f64>()
    };
    let spare = (0..cover.chosen.len()).filter(|&vertex| is_spare(cover, vertex));
    let mut spare: Vec<_> = spare.map(|vertex| (saving(vertex), vertex)).collect();
    spare.sort_by(|a, b| b.0.total_cmp(&a.0));
    for (_, vertex) in spare {
        if is_spare(cover, vertex) {
            cover.flip(vertex);
        }
    }
}
