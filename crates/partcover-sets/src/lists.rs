//! Many short lists in one flat array: compressed sparse rows.

use std::ops::{Index, Range};

/// List `n` is `entries[starts[n]..starts[n + 1]]`.
#[derive(Clone, Debug)]
pub(crate) struct Lists<T> {
    starts: Vec<u32>,
    entries: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self::with_capacity(0, 0)
    }
}

impl<T> Lists<T> {
    pub(crate) fn with_capacity(lists: usize, entries: usize) -> Self {
        let mut starts = Vec::with_capacity(lists + 1);
        starts.push(0);
        Self { starts, entries: Vec::with_capacity(entries) }
    }

    /// Lists of these lengths, filled with `blank`.
    pub(crate) fn with_lengths(lengths: impl Iterator<Item = u32>, blank: T) -> Self
    where
        T: Clone,
    {
        let mut end = 0;
        let ends = lengths.map(|length| {
            end += length;
            end
        });
        let starts = std::iter::once(0).chain(ends).collect();
        Self { starts, entries: vec![blank; end as usize] }
    }

    /// From where each list starts among the entries, followed by their number.
    pub(crate) fn from_parts(starts: Vec<u32>, entries: Vec<T>) -> Self {
        debug_assert!(starts.is_sorted() && starts.last() == Some(&(entries.len() as u32)));
        Self { starts, entries }
    }

    /// Sorts entries into `count` lists by the number that each comes with, keeping their order.
    pub(crate) fn grouped(count: usize, keyed: impl Iterator<Item = (usize, T)> + Clone) -> Self
    where
        T: Clone + Default,
    {
        let mut cursors = vec![0u32; count];
        keyed.clone().for_each(|(list, _)| cursors[list] += 1);
        let mut lists = Self::with_lengths(cursors.iter().copied(), T::default());
        cursors.copy_from_slice(&lists.starts[..count]);
        keyed.for_each(|(list, entry)| {
            lists.entries[cursors[list] as usize] = entry;
            cursors[list] += 1;
        });
        lists
    }

    pub(crate) fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.entries.extend(list);
        self.starts.push(self.entries.len() as u32);
    }

    /// The number of lists.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Where a list is among all entries.
    #[inline]
    pub(crate) fn range(&self, list: usize) -> Range<usize> {
        self.starts[list] as usize..self.starts[list + 1] as usize
    }

    /// The entries of all lists.
    #[inline]
    pub(crate) fn entries(&self) -> &[T] {
        &self.entries
    }

    #[inline]
    pub(crate) fn entries_mut(&mut self) -> &mut [T] {
        &mut self.entries
    }

    pub(crate) fn into_entries(self) -> Vec<T> {
        self.entries
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        self.slice(0..self.len())
    }

    /// Some lists in a row.
    #[inline]
    pub(crate) fn slice(&self, lists: Range<usize>) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        let starts = self.starts[lists.start..=lists.end].windows(2);
        starts.map(|ends| &self.entries[ends[0] as usize..ends[1] as usize])
    }
}

impl Lists<u32> {
    /// For each number below `count`, the lists that hold it, in ascending order.
    pub(crate) fn transposed(&self, count: usize) -> Self {
        let lists = (0..).zip(self.iter());
        Self::grouped(count, lists.flat_map(|(at, list)| list.iter().map(move |&entry| (entry as usize, at))))
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, list: usize) -> &[T] {
        &self.entries[self.range(list)]
    }
}

/// Reads some values only to have them in the cache. Their misses overlap here, which they cannot in a loop that
/// branches on each value or stores where it points.
#[inline]
pub(crate) fn touch(values: impl Iterator<Item = u32>) {
    std::hint::black_box(values.fold(0, |bits, value| bits | value));
}

/// The places of the ones in a word, the lowest first.
#[inline]
pub(crate) fn bits(word: u64) -> impl Iterator<Item = usize> {
    let rest = std::iter::successors(Some(word), |word| Some(word & word.wrapping_sub(1)));
    rest.take_while(|&word| word != 0).map(|word| word.trailing_zeros() as usize)
}
