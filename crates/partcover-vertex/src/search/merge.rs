//! Combines two sets of vertices, taking from each the parts where it is better.

use super::cover::Cover;
use super::penalty::Penalty;

/// Moves `cover` to `other` wherever that lowers cost and penalty.
///
/// The vertices at which the two differ fall into connected parts. No edge joins two parts, so each changes
/// the cost and the coverage by amounts of its own, and can be taken or left.
pub(super) fn merge(cover: &mut Cover<'_>, other: &[bool], penalty: &Penalty) {
    let mut differs: Vec<bool> = cover.chosen.iter().zip(other).map(|(a, b)| a != b).collect();
    let mut part = Vec::new();
    for first in 0..differs.len() {
        if !std::mem::take(&mut differs[first]) {
            continue;
        }
        part.clear();
        part.push(first);
        let (mut change, mut done) = (0.0, 0);
        while let Some(&vertex) = part.get(done) {
            change += penalty.flip_change(cover, vertex);
            cover.flip_and_tell(vertex, |neighbour| {
                if std::mem::take(&mut differs[neighbour]) {
                    part.push(neighbour);
                }
            });
            done += 1;
        }
        if change >= 0.0 {
            part.iter().for_each(|&vertex| cover.flip(vertex));
        }
    }
}
