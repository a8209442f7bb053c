//! Makes any set a cover from which no site can be dropped.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::cover::Cover;

/// Takes sites until every quota is met, then drops the spare ones. `prices` are positive, one a group.
pub(super) fn repair(cover: &mut Cover, prices: &[f64]) {
    cover_required(cover);
    top_up(cover, prices);
    prune(cover, prices);
}

/// Takes sites that each cover at least their cost in required profit, which keeps to
/// [`Cover::completed_cost`]. The cheapest site of an open required item always does.
pub(super) fn cover_required(cover: &mut Cover) {
    let model = std::sync::Arc::clone(&cover.model);
    for site in 0..model.site_count() {
        if cover.shortfalls[model.required()] == 0.0 {
            return;
        }
        let pays =
            |(group, gain)| group == model.required() && gain * model.required_price >= model.cost(site);
        if !cover.chosen[site] && cover.gains(site).last().is_some_and(pays) {
            cover.flip(site);
        }
    }
}

/// The greedy rule for covering. A site's merit only falls, so one that still has its old rank is the best.
fn top_up(cover: &mut Cover, prices: &[f64]) {
    let is_short = |cover: &Cover| cover.short_groups > 0 || cover.shortfalls[cover.model.required()] > 0.0;
    if !is_short(cover) {
        return;
    }
    // Positive floats are ordered like their bits. Merits within about 1 % share a rank.
    let rank = |cover: &Cover, site: usize| {
        let useful = |(group, gain): (usize, f64)| prices[group] * gain.min(cover.shortfalls[group].max(0.0));
        let merit: f64 = cover.gains(site).map(useful).sum();
        (merit > 0.0).then(|| ((merit / cover.model.cost(site)).to_bits() >> (52 - 6)) as u32)
    };
    let first_rank = |site: usize| if cover.chosen[site] { None } else { rank(cover, site) };
    let ranks: Vec<_> =
        (0..cover.chosen.len()).into_par_iter().with_min_len(1 << 14).map(first_rank).collect();
    let mut queue: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
    for (site, rank) in (0..).zip(ranks) {
        rank.into_iter().for_each(|rank| queue.entry(rank).or_default().push(site));
    }
    while is_short(cover)
        && let Some((best, sites)) = queue.pop_last()
    {
        for site in sites {
            match rank(cover, site as usize) {
                Some(rank) if rank >= best => cover.flip(site as usize),
                Some(rank) => queue.entry(rank).or_default().push(site),
                None => {}
            }
        }
    }
}

/// Drops spare sites, first those that save most for the profit they lose.
fn prune(cover: &mut Cover, prices: &[f64]) {
    let is_spare = |cover: &Cover, site: usize| {
        cover.chosen[site] && cover.gains(site).all(|(group, gain)| cover.shortfalls[group] + gain <= 0.0)
    };
    let saving = |site: usize| {
        cover.model.cost(site) - cover.gains(site).map(|(group, gain)| prices[group] * gain).sum::<f64>()
    };
    let spare = (0..cover.chosen.len()).filter(|&site| is_spare(cover, site));
    let mut spare: Vec<_> = spare.map(|site| (saving(site), site)).collect();
    spare.sort_by(|a, b| b.0.total_cmp(&a.0));
    for (_, site) in spare {
        if is_spare(cover, site) {
            cover.flip(site);
        }
    }
}
