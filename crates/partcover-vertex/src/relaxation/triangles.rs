//! Finds triangles whose row a point violates.

use std::collections::HashSet;

use partcover_graph::Watch;

use super::cuts::{Cuts, Dual, TriangleCut};
use super::point::Point;
use crate::classes::Classes;
use crate::effort::Effort;

const MIN_VIOLATION: f32 = 0.03;
/// Dense graphs have far more violated triangles than the bound needs, so each edge gets few new ones.
const NEW_PER_EDGE: u8 = 1;
/// The edges that one search may scan from each edge.
const MAX_SCAN: usize = 64;
const NO_EDGE: u32 = u32::MAX;

/// Adds violated triangles to `cuts`, and returns the effort.
pub(super) fn separate(classes: &Classes, point: &Point, cuts: &mut Cuts, watch: &Watch) -> Effort {
    let arcs = Arcs::new(classes, point);
    let known: HashSet<[u32; 3]> = cuts.triangles.iter().map(|cut| cut.sides).collect();
    let mut uses = vec![0u8; classes.edges.len()];
    let mut edge_to = vec![NO_EDGE; point.y.len()];
    let mut scanned = 0;
    for a in 0..point.y.len() as u32 {
        if a % 1024 == 0 && watch.interrupted().is_some() {
            break;
        }
        arcs.from(a).iter().for_each(|&(c, ac)| edge_to[c as usize] = ac);
        for &(b, ab) in arcs.from(a) {
            let mut best: Option<(f32, TriangleCut)> = None;
            for &(c, bc) in arcs.from(b).iter().take(MAX_SCAN) {
                scanned += 1;
                let mut sides = [ab, bc, edge_to[c as usize]];
                if sides[2] == NO_EDGE || sides.iter().any(|&side| uses[side as usize] >= NEW_PER_EDGE) {
                    continue;
                }
                sides.sort_unstable();
                let cut = TriangleCut { corners: [a, b, c], sides, dual: Dual::default() };
                let violation = cut.violation(&point.y, &point.z);
                if violation > best.as_ref().map_or(MIN_VIOLATION, |best| best.0) && !known.contains(&sides) {
                    best = Some((violation, cut));
                }
            }
            if let Some((_, cut)) = best {
                cut.sides.iter().for_each(|&side| uses[side as usize] += 1);
                cuts.triangles.push(cut);
            }
        }
        arcs.from(a).iter().for_each(|&(c, _)| edge_to[c as usize] = NO_EDGE);
    }
    (10 * classes.edges.len() + 4 * scanned + 40 * known.len()) as Effort
}

/// The edges that can be in a violated triangle, each pointing to its end of higher degree.
///
/// The edge rows imply the triangle row unless all three corners are fractional and no side has much slack.
struct Arcs {
    starts: Vec<u32>,
    /// The head and the position of each arc.
    arcs: Vec<(u32, u32)>,
}

impl Arcs {
    fn new(classes: &Classes, point: &Point) -> Self {
        let open = || {
            let edges = (0..point.z.len()).map(|position| (position, classes.halves.ends(position)));
            edges.filter(|&(position, ends)| {
                let [u, v] = ends.map(|end| point.y[end]);
                u.min(v) > MIN_VIOLATION && u.max(v) < 1.0 - MIN_VIOLATION && u + v + point.z[position] < 1.5
            })
        };
        let mut degrees = vec![0u32; point.y.len()];
        open().flat_map(|(_, ends)| ends).for_each(|end| degrees[end] += 1);
        let oriented = || {
            open().map(|(position, [u, v])| {
                let (tail, head) = if (degrees[u], u) < (degrees[v], v) { (u, v) } else { (v, u) };
                (tail, head as u32, position as u32)
            })
        };
        let mut starts = vec![0u32; point.y.len() + 1];
        oriented().for_each(|(tail, ..)| starts[tail] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut arcs = vec![(0, 0); total as usize];
        for (tail, head, position) in oriented() {
            starts[tail] -= 1;
            arcs[starts[tail] as usize] = (head, position);
        }
        Self { starts, arcs }
    }

    fn from(&self, tail: u32) -> &[(u32, u32)] {
        &self.arcs[self.starts[tail as usize] as usize..self.starts[tail as usize + 1] as usize]
    }
}
