//! Keeps the few edges of least slack at each vertex, out of a stream of all.

/// Ties go by the edge's id times this odd number. In order of id, all vertices would pick the same neighbours.
const SCRAMBLE: u32 = 0x9E37_79B9;
const UNSCRAMBLE: u32 = 0x144C_BC89;
const _: () = assert!(SCRAMBLE.wrapping_mul(UNSCRAMBLE) == 1);

/// A list holds up to twice its quota, and is then cut to the better half. So an offer takes constant time.
pub(super) struct Shortlists {
    /// By vertex, the key that an edge must be below.
    bars: Vec<u64>,
    lists: Vec<List>,
    /// A key is the slack as an `f32`, ordered as an integer, and then the scrambled id.
    keys: Vec<u64>,
}

struct List {
    start: usize,
    len: u32,
    quota: u32,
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

    #[inline(always)]
    pub(super) fn offer(&mut self, id: u32, u: u32, v: u32, slack: f64) {
        let bits = (slack as f32).to_bits();
        let ordered = bits ^ ((bits as i32 >> 31) as u32 | 1 << 31);
        let key = u64::from(ordered) << 32 | u64::from(id.wrapping_mul(SCRAMBLE));
        for end in [u as usize, v as usize] {
            if key < self.bars[end] {
                self.insert(end, key);
            }
        }
    }

    #[inline(never)]
    fn insert(&mut self, vertex: usize, key: u64) {
        let List { start, len, quota } = &mut self.lists[vertex];
        let keys = &mut self.keys[*start..*start + 2 * *quota as usize];
        keys[*len as usize] = key;
        *len += 1;
        if *len as usize == keys.len() {
            self.bars[vertex] = *keys.select_nth_unstable(*quota as usize - 1).1;
            *len = *quota;
        }
    }

    /// By vertex, about the least slack of an edge that its list leaves out, and never more. For a list that
    /// leaves out none it is infinite.
    pub(super) fn least_left_out(&mut self) -> Vec<f64> {
        let least = |(&List { start, len, quota }, &bar): (&List, &u64)| {
            let keys = &mut self.keys[start..start + len as usize];
            let key = if len > quota { *keys.select_nth_unstable(quota as usize).1 } else { bar };
            let ordered = (key >> 32) as u32;
            let slack = f32::from_bits(ordered ^ (!(ordered as i32 >> 31) as u32 | 1 << 31));
            match key {
                u64::MAX => f64::INFINITY,
                _ if !slack.is_finite() => f64::NEG_INFINITY,
                // The margin covers the rounding to an `f32`.
                _ => f64::from(slack) - 1e-6 * f64::from(slack.abs()),
            }
        };
        self.lists.iter().zip(&self.bars).map(least).collect()
    }

    /// The ids of the listed edges. One may come twice.
    pub(super) fn into_edges(mut self) -> Vec<u32> {
        let mut ids = Vec::new();
        for List { start, len, quota } in self.lists {
            let keys = &mut self.keys[start..start + len as usize];
            if len > quota {
                keys.select_nth_unstable(quota as usize);
            }
            ids.extend(keys.iter().take(quota as usize).map(|&key| (key as u32).wrapping_mul(UNSCRAMBLE)));
        }
        ids
    }
}
