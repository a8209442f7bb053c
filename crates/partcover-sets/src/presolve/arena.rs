//! Lists in one array that shrink in place, and move to its end when they grow.

use std::ops::{Index, IndexMut, Range};

pub(super) struct Arena<T> {
    entries: Vec<T>,
    /// The lists before this have no room to grow. Those after it have room up to a power of two.
    packed: usize,
}

/// One list of an [`Arena`].
#[derive(Clone, Copy, Default)]
pub(super) struct Span {
    start: u32,
    pub(super) len: u32,
}

impl Span {
    #[inline]
    pub(super) fn range(self) -> Range<usize> {
        self.start as usize..(self.start + self.len) as usize
    }
}

impl From<Range<usize>> for Span {
    #[inline]
    fn from(range: Range<usize>) -> Self {
        Self { start: range.start as u32, len: range.len() as u32 }
    }
}

impl<T: Copy> Arena<T> {
    pub(super) fn new(entries: Vec<T>) -> Self {
        Self { packed: entries.len(), entries }
    }

    /// Whether a [`Span`] could still address the end after lists of `entries` in all have moved there.
    pub(super) fn has_room(&self, entries: usize) -> bool {
        self.entries.len() + 4 * entries + 4 <= u32::MAX as usize
    }

    pub(super) fn push(&mut self, span: &mut Span, entry: T) {
        if span.start as usize <= self.packed || span.len.is_power_of_two() {
            let start = self.entries.len();
            self.entries.extend_from_within(span.range());
            self.entries.resize(start + (span.len as usize + 1).next_power_of_two(), entry);
            span.start = start as u32;
        }
        self.entries[span.range().end] = entry;
        span.len += 1;
    }

    #[inline]
    pub(super) fn retain(&mut self, span: &mut Span, mut keep: impl FnMut(T) -> bool) {
        let list = &mut self[*span];
        let mut kept = 0;
        for at in 0..list.len() {
            list[kept] = list[at];
            kept += usize::from(keep(list[kept]));
        }
        span.len = kept as u32;
    }

    /// The entry at one of the positions of [`Span::range`].
    #[inline]
    pub(super) fn at(&self, position: usize) -> T {
        self.entries[position]
    }
}

impl<T> Index<Span> for Arena<T> {
    type Output = [T];

    #[inline]
    fn index(&self, span: Span) -> &[T] {
        &self.entries[span.range()]
    }
}

impl<T> IndexMut<Span> for Arena<T> {
    #[inline]
    fn index_mut(&mut self, span: Span) -> &mut [T] {
        &mut self.entries[span.range()]
    }
}
