//! The nesting of a certificate's blossoms, as a tree that answers "which blossoms separate these two?".

use super::exact::Exact;
use super::fault::Fault;
use crate::certificate::Duals;

/// The set of all vertices. Blossom `i` of the certificate is set `i + 1`.
pub(super) const EVERYTHING: usize = 0;

#[derive(Clone, Copy, Default)]
struct Set {
    parent: usize,
    /// An ancestor at a skew-binary distance, which finds any other in O(log n) steps.
    jump: usize,
    depth: usize,
}

pub(super) struct Laminar<N> {
    sets: Vec<Set>,
    /// By set, its price and those of all around it.
    total_prices_x2: Vec<N>,
    innermost: Vec<usize>,
}

impl<N: Exact> Laminar<N> {
    pub(super) fn new(vertex_count: usize, duals: &Duals<N>) -> Result<Self, Fault> {
        let (mut sets, mut total_prices_x2) = (vec![Set::default()], vec![N::zero()]);
        for (index, blossom) in duals.blossoms.iter().enumerate() {
            if blossom.parent.is_some_and(|parent| parent as usize >= index) {
                return Err(Fault::Nesting { blossom: index });
            }
            let parent = blossom.parent.map_or(EVERYTHING, |parent| parent as usize + 1);
            let (up, far) = (sets[parent], sets[sets[parent].jump]);
            let jump =
                if up.depth - far.depth == far.depth - sets[far.jump].depth { far.jump } else { parent };
            let total = total_prices_x2[parent].checked_add(&blossom.price_x2).filter(N::is_in_range);
            total_prices_x2.push(total.filter(|_| !blossom.price_x2.is_negative()).ok_or(Fault::Overflow)?);
            sets.push(Set { parent, jump, depth: up.depth + 1 });
        }
        let mut innermost = vec![EVERYTHING; vertex_count];
        for &(vertex, blossom) in &duals.innermost {
            match innermost.get_mut(vertex as usize) {
                Some(set @ &mut EVERYTHING) if (blossom as usize) < sets.len() - 1 => {
                    *set = blossom as usize + 1
                }
                _ => return Err(Fault::Membership { vertex, blossom }),
            }
        }
        Ok(Self { sets, total_prices_x2, innermost })
    }

    pub(super) fn innermost(&self, vertex: u32) -> usize {
        self.innermost[vertex as usize]
    }

    pub(super) fn contains(&self, outer: usize, inner: usize) -> bool {
        self.ancestor_at(inner, self.sets[outer].depth) == outer
    }

    /// The total price of the blossoms that contain one of the two sets and not the other.
    pub(super) fn price_between(&self, a: usize, b: usize) -> N {
        let (totals, around) = (&self.total_prices_x2, self.smallest_around(a, b));
        totals[a].clone() + &totals[b] - &totals[around] - &totals[around]
    }

    fn ancestor_at(&self, mut set: usize, depth: usize) -> usize {
        while self.sets[set].depth > depth {
            let Set { parent, jump, .. } = self.sets[set];
            set = if self.sets[jump].depth >= depth { jump } else { parent };
        }
        set
    }

    fn smallest_around(&self, a: usize, b: usize) -> usize {
        let depth = self.sets[a].depth.min(self.sets[b].depth);
        let (mut a, mut b) = (self.ancestor_at(a, depth), self.ancestor_at(b, depth));
        while a != b {
            let (up_a, up_b) = (self.sets[a], self.sets[b]);
            (a, b) = if up_a.jump == up_b.jump { (up_a.parent, up_b.parent) } else { (up_a.jump, up_b.jump) };
        }
        a
    }
}
