//! Partition crossover (Whitley, Hains and Howe): takes from each of two sets the parts where it is better.

use super::cover::Cover;
use super::penalty::Penalty;

/// Moves `cover` to `other` wherever that lowers cost and penalty.
///
/// The sites at which the two differ fall into parts, which are joined by the items that no common site covers.
/// Each part changes the cost and the coverage by amounts of its own, and can be taken or left.
pub(super) fn merge(cover: &mut Cover, other: &[bool], penalty: &Penalty) {
    let model = std::sync::Arc::clone(&cover.model);
    let mut differs: Vec<bool> = cover.chosen.iter().zip(other).map(|(a, b)| a != b).collect();
    let mut is_done = vec![false; model.wide_profits.len()];
    for site in (0..other.len()).filter(|&site| other[site] && !differs[site]) {
        model.wides(site).iter().for_each(|wide| is_done[wide.item as usize] = true);
    }
    let mut part = Vec::new();
    for first in 0..differs.len() {
        if !std::mem::take(&mut differs[first]) {
            continue;
        }
        part.clear();
        part.push(first);
        let (mut change, mut done) = (0.0, 0);
        while let Some(&site) = part.get(done) {
            change += penalty.flip_change(cover, site);
            let mut join = |neighbour: usize| {
                if std::mem::take(&mut differs[neighbour]) {
                    part.push(neighbour);
                }
            };
            cover.flip_and_tell(site, &mut join);
            for wide in model.wides(site) {
                if !std::mem::replace(&mut is_done[wide.item as usize], true) {
                    model.sites_of(wide.item).for_each(&mut join);
                }
            }
            done += 1;
        }
        if change >= 0.0 {
            part.iter().for_each(|&site| cover.flip(site));
        }
    }
}
