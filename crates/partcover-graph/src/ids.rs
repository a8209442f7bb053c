//! Typed indices, so that a vertex cannot be mistaken for an edge or a group.

use serde::{Deserialize, Serialize};

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        #[serde(transparent)]
        #[repr(transparent)]
        pub struct $name(u32);

        impl $name {
            /// The id at this position, counted from 0.
            #[inline]
            pub const fn new(position: u32) -> Self {
                Self(position)
            }

            /// The position, as it is stored.
            #[inline]
            pub const fn get(self) -> u32 {
                self.0
            }

            /// The position, for indexing a slice.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}

id!(
    /// A vertex of a [`Graph`](crate::Graph).
    VertexId
);
id!(
    /// An edge of a [`Graph`](crate::Graph). Parallel edges have different ids.
    EdgeId
);
id!(
    /// A site of a [`SetSystem`](crate::SetSystem): something that can be chosen.
    SiteId
);
id!(
    /// An item of a [`SetSystem`](crate::SetSystem): something that can be covered.
    ItemId
);
id!(
    /// A group of items, edges or vertices that has a quota.
    GroupId
);
