//! Typed indices, and tables that only their own index can read.

use std::marker::PhantomData;
use std::ops::{Deref, DerefMut, Index, IndexMut};

use crate::machine::prefetch;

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

/// `Items` is a vector or a slice.
pub(super) struct Table<I, Items> {
    pub items: Items,
    index: PhantomData<I>,
}

impl<I: Id, T, Items: Deref<Target = [T]>> Table<I, Items> {
    pub(super) fn new(items: Items) -> Self {
        Self { items, index: PhantomData }
    }

    #[inline]
    pub(super) fn prefetch(&self, id: I) {
        prefetch(&self.items, id.index());
    }
}

impl<I: Id, T> Table<I, Vec<T>> {
    pub(super) fn push(&mut self, item: T) -> I {
        self.items.push(item);
        I::at(self.items.len() - 1)
    }
}

impl<I: Id, T, Items: Deref<Target = [T]>> Index<I> for Table<I, Items> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.items[id.index()]
    }
}

impl<I: Id, T, Items: DerefMut<Target = [T]>> IndexMut<I> for Table<I, Items> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.items[id.index()]
    }
}
