//! Keeps the few edges of least slack at each vertex, out of a stream of all.

use std::ops::Range;

use crate::gains::Gains;
use crate::int::Int;
use crate::weight::Weight;
use crate::{Edge, parallel};

/// Ties go by the edge's id times this odd number. In order of id, all vertices would pick the same neighbours.
const SCRAMBLE: u32 = 0x9E37_79B9;
const UNSCRAMBLE: u32 = 0x144C_BC89;
const _: () = assert!(SCRAMBLE.wrapping_mul(UNSCRAMBLE) == 1);

/// A list grows to twice its quota, and is then cut to one past its quota.
#[derive(Clone)]
pub(super) struct Shortlists {
    /// By vertex, the key that an edge must be below.
    bars: Vec<u64>,
    lists: Vec<List>,
    /// Each is a [key].
    keys: Vec<u64>,
}

#[derive(Clone)]
struct List {
    start: usize,
    len: u32,
    quota: u32,
}

/// An edge that is wanted in the core.
pub(super) struct Wanted {
    pub slack: f64,
    /// Whether the prices of the vertices would underpay it even without blossoms.
    pub is_underpaid: bool,
}

/// How many edges a pass has priced, and how many of them are [`Wanted`] and underpaid.
#[derive(Default)]
pub(super) struct Tally {
    pub priced: u64,
    pub wanted: u64,
    pub underpaid: u64,
}

impl Shortlists {
    pub(super) fn new(quotas: impl Iterator<Item = u32>) -> Self {
        let mut total = 0;
        let list = |quota| {
            let start = total;
            total += 2 * quota as usize;
            List { start, len: 0, quota }
        };
        let lists: Vec<_> = quotas.map(list).collect();
        let bars = lists.iter().map(|list| if list.quota > 0 { u64::MAX } else { 0 }).collect();
        Self { bars, lists, keys: vec![0; total] }
    }

    /// Fills empty lists with the useful edges that `select` wants. The two halves of the edges may be passed over
    /// side by side, and `select` then sees the lists of its half.
    pub(super) fn fill<T: Weight, W: Int>(
        &mut self,
        gains: &Gains<'_, T, W>,
        select: impl Fn(&Self, u32, Edge<W>) -> Option<Wanted> + Sync,
    ) -> Tally {
        let pass = |lists: &mut Self, ids: Range<u32>| {
            let mut tally = Tally { priced: ids.len() as u64, ..Tally::default() };
            gains.model.edges.for_each_in(ids, |id, edge| {
                let gained = gains.gained(edge);
                if let Some(Wanted { slack, is_underpaid }) = select(lists, id, gained)
                    && gains.is_useful(id, edge, gained.weight)
                {
                    tally.wanted += 1;
                    tally.underpaid += u64::from(is_underpaid);
                    [edge.u, edge.v].into_iter().for_each(|end| lists.offer(end as usize, key(id, slack)));
                }
            });
            tally
        };
        self.fill_by(gains.model.edges.ids().end, &pass)
    }

    fn fill_by(&mut self, count: u32, pass: &(dyn Fn(&mut Self, Range<u32>) -> Tally + Sync)) -> Tally {
        let tally = if parallel::is_worthwhile(count as usize) {
            let mut other = self.clone();
            let (a, b) = parallel::both(
                count as usize,
                || pass(self, 0..count / 2),
                || pass(&mut other, count / 2..count),
            );
            (0..self.lists.len()).for_each(|v| other.keys_of(v).iter().for_each(|&key| self.offer(v, key)));
            Tally {
                priced: a.priced + b.priced,
                wanted: a.wanted + b.wanted,
                underpaid: a.underpaid + b.underpaid,
            }
        } else {
            pass(self, 0..count)
        };
        // Up to one past the quota, a list is now the same however the pass was split.
        self.lists.iter().for_each(|list| self.keys[list.range()].sort_unstable());
        tally
    }

    /// Whether the list of either end would take the edge.
    #[inline(always)]
    pub(super) fn wants<W>(&self, id: u32, edge: Edge<W>, slack: f64) -> bool {
        key(id, slack) < self.bars[edge.u as usize].max(self.bars[edge.v as usize])
    }

    fn keys_of(&self, vertex: usize) -> &[u64] {
        &self.keys[self.lists[vertex].range()]
    }

    #[inline(always)]
    fn offer(&mut self, vertex: usize, key: u64) {
        if key < self.bars[vertex] {
            self.insert(vertex, key);
        }
    }

    #[inline(never)]
    fn insert(&mut self, vertex: usize, key: u64) {
        let List { start, len, quota } = &mut self.lists[vertex];
        let keys = &mut self.keys[*start..*start + 2 * *quota as usize];
        keys[*len as usize] = key;
        *len += 1;
        if *len as usize == keys.len() {
            // Short lists are sorted without a branch, which beats a selection.
            keys.sort_unstable();
            self.bars[vertex] = keys[*quota as usize];
            *len = *quota + 1;
        }
    }

    /// By vertex, about the least slack of an edge that its list leaves out, and never more. For a list that
    /// leaves out none it is infinite.
    pub(super) fn least_left_out(&self) -> impl Iterator<Item = f64> {
        self.lists.iter().map(|list| match self.keys[list.range()].get(list.quota as usize) {
            Some(&key) => slack_below(key),
            None if list.quota > 0 => f64::INFINITY,
            None => f64::NEG_INFINITY,
        })
    }

    /// The ids of the listed edges. One may come twice.
    pub(super) fn edges(&self) -> impl Iterator<Item = u32> {
        let keys =
            self.lists.iter().flat_map(|list| self.keys[list.range()].iter().take(list.quota as usize));
        keys.map(|&key| (key as u32).wrapping_mul(UNSCRAMBLE))
    }
}

impl List {
    fn range(&self) -> Range<usize> {
        self.start..self.start + self.len as usize
    }
}

/// The slack as an `f32`, ordered as an integer, and then the scrambled id.
#[inline(always)]
fn key(id: u32, slack: f64) -> u64 {
    let bits = (slack as f32).to_bits();
    let ordered = bits ^ ((bits as i32 >> 31) as u32 | 1 << 31);
    u64::from(ordered) << 32 | u64::from(id.wrapping_mul(SCRAMBLE))
}

/// A little less than the slack that a key was made from.
fn slack_below(key: u64) -> f64 {
    let ordered = (key >> 32) as u32;
    let slack = f64::from(f32::from_bits(ordered ^ (!(ordered as i32 >> 31) as u32 | 1 << 31)));
    // The margin covers the rounding to an `f32`.
    if slack.is_finite() { slack - 1e-6 * slack.abs() } else { f64::NEG_INFINITY }
}
