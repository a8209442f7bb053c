//! The least of many keys that keep changing.

/// A complete binary tree whose nodes each hold the least key below them. Most changes stop after a level or two.
#[derive(Clone)]
pub(super) struct Tournament {
    /// The root is node 1, and the second half are the leaves.
    nodes: Vec<u64>,
}

impl Tournament {
    /// The key of a place that takes no part.
    pub(super) const ABSENT: u64 = u64::MAX;

    pub(super) fn new(places: usize) -> Self {
        Self { nodes: vec![Self::ABSENT; 2 * places.next_power_of_two()] }
    }

    #[inline]
    pub(super) fn set(&mut self, place: usize, mut key: u64) {
        let mut node = self.nodes.len() / 2 + place;
        while node > 0 && std::mem::replace(&mut self.nodes[node], key) != key {
            key = key.min(self.nodes[node ^ 1]);
            node /= 2;
        }
    }

    /// [`Tournament::set`], for a place that takes part.
    #[inline]
    pub(super) fn update(&mut self, place: usize, key: u64) {
        if self.nodes[self.nodes.len() / 2 + place] != Self::ABSENT {
            self.set(place, key);
        }
    }

    /// The place with the least key, unless all are absent.
    pub(super) fn winner(&self) -> Option<usize> {
        let (leaves, mut node) = (self.nodes.len() / 2, 1);
        while node < leaves {
            node = 2 * node + usize::from(self.nodes[2 * node] != self.nodes[1]);
        }
        (self.nodes[1] != Self::ABSENT).then(|| node - leaves)
    }
}
