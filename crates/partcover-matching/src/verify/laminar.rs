//! The nesting of a certificate's blossoms, as a tree that answers "which blossoms separate these two?".

use super::Fault;
use crate::Certificate;

/// The set of all vertices. Blossom `i` of the certificate is set `i + 1`.
pub(super) const EVERYTHING: usize = 0;

#[derive(Clone, Copy, Default)]
struct Set {
    parent: usize,
    /// An ancestor at a skew-binary distance, which finds any other in O(log n) steps.
    jump: usize,
    depth: usize,
    /// The prices of this set and of all around it.
    total_price_x2: i128,
}

pub(super) struct Laminar {
    sets: Vec<Set>,
    innermost: Vec<usize>,
}

impl Laminar {
    pub(super) fn new(vertex_count: usize, certificate: &Certificate) -> Result<Self, Fault> {
        let mut sets = vec![Set::default()];
        for (index, blossom) in certificate.blossoms.iter().enumerate() {
            if blossom.parent.is_some_and(|parent| parent as usize >= index) {
                return Err(Fault::Nesting { blossom: index });
            }
            let parent = blossom.parent.map_or(EVERYTHING, |parent| parent as usize + 1);
            let (up, far) = (sets[parent], sets[sets[parent].jump]);
            let jump =
                if up.depth - far.depth == far.depth - sets[far.jump].depth { far.jump } else { parent };
            let total = up.total_price_x2.checked_add_unsigned(blossom.price_x2);
            let total_price_x2 =
                total.filter(|&total| total <= super::slackness::MAX_PRICE).ok_or(Fault::Overflow)?;
            sets.push(Set { parent, jump, depth: up.depth + 1, total_price_x2 });
        }
        let mut innermost = vec![EVERYTHING; vertex_count];
        for &(vertex, blossom) in &certificate.innermost {
            match innermost.get_mut(vertex as usize) {
                Some(set @ &mut EVERYTHING) if (blossom as usize) < sets.len() - 1 => {
                    *set = blossom as usize + 1
                }
                _ => return Err(Fault::Membership { vertex, blossom }),
            }
        }
        Ok(Self { sets, innermost })
    }

    pub(super) fn innermost(&self, vertex: u32) -> usize {
        self.innermost[vertex as usize]
    }

    pub(super) fn contains(&self, outer: usize, inner: usize) -> bool {
        self.ancestor_at(inner, self.sets[outer].depth) == outer
    }

    /// The total price of the blossoms that contain one of the two sets and not the other.
    pub(super) fn price_between(&self, a: usize, b: usize) -> i128 {
        let total = |set: usize| self.sets[set].total_price_x2;
        total(a) + total(b) - 2 * total(self.smallest_around(a, b))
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
