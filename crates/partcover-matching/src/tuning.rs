//! The values that set the solver's speed. None of them can change whether an answer is optimal.

// Passes over the edges.

/// How many computed edges are made at a time. They should stay in the first-level cache.
pub(crate) const BATCH: u32 = 512;

// The searches.

/// The lone searches from one vertex may scan its own arcs, this many more, and those of
/// [`ALLOWED_VERTICES`] average vertices. What is left goes to a joint search.
pub(crate) const ALLOWED_ARCS: u64 = 700;
pub(crate) const ALLOWED_VERTICES: u64 = 15;
/// A hub has at least this many arcs, and [`HUB_FACTOR`] times the average.
pub(crate) const HUB_ARCS: usize = 128;
pub(crate) const HUB_FACTOR: usize = 16;
/// A smaller blossom is always scanned. It is too shallow to be scanned often.
pub(crate) const SHELF_BLOSSOM_SIZE: u32 = 64;
/// How many larger blossoms are scanned before the shelf comes into use.
pub(crate) const SHELF_PATIENCE: u32 = 4;
/// A forest is replanted once it has queued this many events for each arc and vertex, to keep memory linear.
pub(crate) const MAX_BURDEN: usize = 4;
/// How many arcs are scanned between two looks at the cancellation.
pub(crate) const POLL_INTERVAL: u64 = 1 << 14;

// Dense graphs.

/// With fewer edges a vertex than this, no core is considered.
pub(crate) const MIN_DENSITY: u64 = 4;
/// How many edges a vertex of degree 1 brings into the first core.
pub(crate) const CORE_EDGES: u64 = 8;
/// A core pays only while the graph has this many times its edges.
pub(crate) const CORE_SAVING: u64 = 3;
/// After this many repairs, the whole graph is solved.
pub(crate) const MAX_REPAIRS: u32 = 24;
/// The auction is held if the first core's prices leave more than this many edges a vertex underpaid.
pub(crate) const AUCTION_VIOLATIONS: u64 = 4;
/// The factor by which the auction's increment shrinks from one phase to the next.
pub(crate) const AUCTION_SCALING: f64 = 5.0;
/// The auction ends once its increment is this small a share of a typical bidder's lead over its shortlist.
pub(crate) const AUCTION_PRECISION: f64 = 1.0 / 64.0;
/// The auction is broken off after it has looked at every edge this many times.
pub(crate) const AUCTION_PASSES: u64 = 600;
