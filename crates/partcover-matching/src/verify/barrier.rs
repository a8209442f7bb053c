//! Checks a proof of infeasibility.
//!
//! Take any matching that meets the bounds. The degrees of the starved vertices add up to at least their
//! minimums. They also add up to at most the supply: the maximum degrees of the saturated vertices, and the
//! capacities of the other edges at starved ones. Now let an odd component have all its edges to starved vertices
//! full. Its fixed degrees then leave an odd number of units, so it takes one from a saturated vertex. Either
//! way it costs the supply one unit, and no two components cost it the same one.

use super::fault::Fault;
use crate::model::Model;
use crate::{Barrier, Problem};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Starved,
    Saturated,
    Other,
}

/// Checks that the barrier rules out every matching, in near-linear time. The weights play no part.
///
/// Returns by how much the need passes the supply, which is at least 1. [`find_barrier`](crate::find_barrier)
/// has an example.
pub fn verify_barrier(problem: &Problem<'_>, barrier: &Barrier) -> Result<u128, Fault> {
    let (model, _) = Model::of_whole(problem)?;
    let bounds = &model.bounds;
    let mut roles = vec![Role::Other; bounds.vertex_count];
    for (vertices, role) in [(&barrier.starved, Role::Starved), (&barrier.saturated, Role::Saturated)] {
        for &vertex in vertices {
            match roles.get_mut(vertex as usize) {
                Some(own @ Role::Other) => *own = role,
                _ => return Err(Fault::BarrierVertex { vertex }),
            }
        }
    }
    let mut need: u128 = barrier.starved.iter().map(|&v| u128::from(bounds.min_degree(v))).sum();
    let mut supply: u128 = barrier.saturated.iter().map(|&v| u128::from(bounds.max_degree(v))).sum();

    let mut components = Components(bounds.vertices().collect());
    let mut is_odd: Vec<bool> = bounds.vertices().map(|v| bounds.max_degree(v) % 2 == 1).collect();
    model.edges.for_each(|id, edge| {
        let capacity = model.capacity(id, edge);
        for (end, far) in [(edge.u, edge.v), (edge.v, edge.u)] {
            match (roles[end as usize], roles[far as usize]) {
                (Role::Starved, Role::Starved | Role::Other) => {
                    supply += u128::from(capacity);
                    is_odd[far as usize] ^= capacity % 2 == 1;
                }
                (Role::Other, Role::Other) if capacity > 0 => components.join(end, far),
                _ => {}
            }
        }
    });

    // By root, whether the component is odd so far. `None` once it has a vertex whose degree is not fixed.
    let mut parities = vec![Some(false); bounds.vertex_count];
    for v in bounds.vertices().filter(|&v| roles[v as usize] == Role::Other) {
        let (parity, is_fixed) =
            (&mut parities[components.root(v)], bounds.min_degree(v) == bounds.max_degree(v));
        *parity = parity.filter(|_| is_fixed).map(|odd| odd ^ is_odd[v as usize]);
    }
    need += parities.iter().filter(|&&parity| parity == Some(true)).count() as u128;
    if need > supply { Ok(need - supply) } else { Err(Fault::NoBarrier { need, supply }) }
}

/// Union-find with path halving: each vertex's parent.
struct Components(Vec<u32>);

impl Components {
    fn root(&mut self, v: u32) -> usize {
        let mut v = v as usize;
        while self.0[v] as usize != v {
            self.0[v] = self.0[self.0[v] as usize];
            v = self.0[v] as usize;
        }
        v
    }

    fn join(&mut self, u: u32, v: u32) {
        let (u, v) = (self.root(u), self.root(v));
        self.0[u.max(v)] = u.min(v) as u32;
    }
}
