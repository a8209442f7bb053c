//! Typed indices, and vectors that only their own index can read.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use crate::memory::{large_room, large_vec, prefetch};

pub(super) trait Id: Copy {
    fn at(index: usize) -> Self;
    fn index(self) -> usize;
}

macro_rules! ids {
    ($($name:ident),*) => {$(
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub(super) struct $name(pub u32);

        impl Id for $name {
            #[inline]
            fn at(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids!(Vertex, BlossomId);

pub(super) struct Table<I, T> {
    pub items: Vec<T>,
    index: PhantomData<I>,
}

impl<I: Id, T> Table<I, T> {
    pub(super) fn new(items: impl ExactSizeIterator<Item = T>) -> Self {
        Self { items: large_vec(items), index: PhantomData }
    }

    pub(super) fn with_room(capacity: usize) -> Self {
        Self { items: large_room(capacity), index: PhantomData }
    }

    #[inline]
    pub(super) fn prefetch(&self, id: I) {
        prefetch(&self.items, id.index());
    }

    pub(super) fn push(&mut self, item: T) -> I {
        self.items.push(item);
        I::at(self.items.len() - 1)
    }
}

impl<I: Id, T> Index<I> for Table<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.items[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for Table<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.items[id.index()]
    }
}
