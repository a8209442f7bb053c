//! The values that set the solver's speed. None of them can change whether an answer is optimal.

// Passes over the edges.

/// How many computed edges are made at a time. With so few, the memory loads the next while these are used:
/// from a cold cache, a pass takes two thirds of its time at 512.
pub(crate) const BATCH: u32 = 64;

// The order of the vertices.

/// The vertices of one ball. Its searches stay in cache. Larger balls leave less to the last search, which
/// does not: on planar graphs of a million edges, that scans 40 % fewer arcs than with a quarter of this.
pub(crate) const BALL: usize = 16_384;
/// A graph of fewer balls keeps its numbers.
pub(crate) const MIN_BALLS: usize = 2;
/// So does one in which more than this share of the arcs leave the first balls.
pub(crate) const MAX_LEAK: f64 = 0.25;

// The searches.

/// How many vertices are loaded together when many are to be scanned or released.
pub(crate) const OVERLAP: usize = 16;
/// The lone searches from one vertex may scan its own arcs, this many more, and those of
/// [`ALLOWED_VERTICES`] average vertices. What is left goes to a joint search.
pub(crate) const ALLOWED_ARCS: u64 = 100;
pub(crate) const ALLOWED_VERTICES: u64 = 10;
/// The joint search in a ball ends when one in this many of its trees is left: the last ones reach far outside.
pub(crate) const BALL_REMAINDER: usize = 16;
/// It also ends once it has scanned the ball's arcs this many times.
pub(crate) const BALL_PASSES: usize = 8;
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
/// A bipartite graph with this many vertices for each of one side gets an auction even without a core.
pub(crate) const THIN_RATIO: usize = 64;
/// After this many repairs, the whole graph is solved.
pub(crate) const MAX_REPAIRS: u32 = 24;
/// The auction is held if the first core's prices leave more than this many edges a vertex underpaid.
pub(crate) const AUCTION_VIOLATIONS: u64 = 4;
/// It is also held if the searches on a core scan more arcs than this many times the edges of the graph.
pub(crate) const AUCTION_PATIENCE: u64 = 2;
/// Degrees are scaled down for the auction until it has about this many seats a vertex.
pub(crate) const AUCTION_SEATS: u128 = 8;
/// The factor by which the auction's increment shrinks from one phase to the next.
pub(crate) const AUCTION_SCALING: f64 = 5.0;
/// The auction ends once its increment is this small a share of a typical bidder's lead over its candidates.
pub(crate) const AUCTION_PRECISION: f64 = 1.0 / 64.0;
/// The auction is broken off after it has looked at every edge this many times.
pub(crate) const AUCTION_PASSES: u64 = 600;
