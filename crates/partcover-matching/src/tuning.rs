//! The values that set the solver's speed. None of them can change whether an answer is optimal.

// Passes over the edges.

/// How many computed edges are made at a time. With so few, the memory loads the next while these are used:
/// from a cold cache, a pass takes two thirds of its time at 512.
pub(crate) const BATCH: u32 = 64;
/// A pass over fewer items stays on one thread.
pub(crate) const PARALLEL_ITEMS: usize = 1 << 15;
/// A longer one is cut into up to this many parts.
pub(crate) const PARALLEL_PARTS: usize = 8;

// The estimate that a plain matching starts from.

/// A graph of fewer vertices goes without. Its searches stay in cache, and take a few milliseconds.
pub(crate) const ESTIMATE_VERTICES: usize = MIN_BALLS * MIN_BALL;
/// How many of its arcs a sweep looks at for each vertex.
pub(crate) const CANDIDATES: usize = 4;
/// The sweeps after each ranking of the arcs. On a random graph they spare the searches seven eighths of their arcs.
pub(crate) const SWEEPS: [usize; 4] = [2, 4, 8, 16];
/// They end early once fewer than one in this many vertices have a new best neighbour.
pub(crate) const SETTLED_SHARE: usize = 256;
/// How far a price moves, as a multiple of the way to the middle. At 1.5 or 1.8, the searches take half as long again.
pub(crate) const OVER_RELAXATION: f32 = 1.7;
/// The width of the noise that breaks ties, in steps. A whole step would misplace the prices.
pub(crate) const PERTURBATION: f32 = 0.4;

// The order of the vertices.

/// The vertices of one ball. Its searches stay in cache. Larger balls leave less to the last search, which
/// does not: on planar graphs of a million edges, that scans 40 % fewer arcs than with a quarter of this.
pub(crate) const BALL: usize = 16_384;
/// A smaller graph has smaller balls, to have this many.
pub(crate) const MIN_BALLS: usize = 8;
/// A graph whose balls would be smaller than this keeps its numbers.
pub(crate) const MIN_BALL: usize = 1_024;
/// So does one in which more than this share of the arcs leave the first ball.
pub(crate) const MAX_LEAK: f64 = 0.25;
/// How many regions are settled side by side. Each seam adds to the last search, which has one thread: with four
/// regions, that takes about 1.6 times as long.
pub(crate) const REGIONS: usize = 2;

// The searches.

/// How many vertices are loaded together when many are to be released.
pub(crate) const OVERLAP: usize = 16;
/// When many are to be scanned, each step of loading one is this many vertices ahead of the next.
pub(crate) const SCAN_LEAD: usize = 8;
/// How many arcs of a vertex are sifted before those that are left get queued.
pub(crate) const SCAN_CHUNK: usize = 32;
/// The lone searches from one vertex may scan its own arcs, this many more, and those of
/// [`ALLOWED_VERTICES`] average vertices. What is left goes to a joint search.
pub(crate) const ALLOWED_ARCS: u64 = 100;
pub(crate) const ALLOWED_VERTICES: u64 = 10;
/// The joint search in a ball ends when one in this many of its trees is left: the last ones reach far outside.
pub(crate) const BALL_REMAINDER: usize = 16;
/// It also ends once it has scanned the ball's arcs this many times.
pub(crate) const BALL_PASSES: usize = 8;
/// Trees are giants if they grow by this many parts at one time, and no more than one in [`GIANT_SHARE`] of all
/// trees take part. On planar graphs with few distinct weights, letting those rest halves the last search.
pub(crate) const GIANT_GROWTH: usize = 3_000;
pub(crate) const GIANT_SHARE: usize = 4;
/// They rest for this many ticks at most.
pub(crate) const GIANT_REST: usize = 8;
/// A hub has at least this many arcs, and [`HUB_FACTOR`] times the average.
pub(crate) const HUB_ARCS: usize = 128;
pub(crate) const HUB_FACTOR: usize = 16;
/// The hubs are swept again while a sweep settles one in this many units of their deficit.
pub(crate) const HUB_PROGRESS: u128 = 16;
/// A smaller blossom is always scanned. It is too shallow to be scanned often.
pub(crate) const FINDMIN_BLOSSOM_SIZE: u32 = 64;
/// How many larger blossoms are scanned before their best links are indexed.
pub(crate) const FINDMIN_PATIENCE: u32 = 4;
/// A forest is replanted once it has queued this many events for each arc and vertex, to keep memory linear.
pub(crate) const MAX_QUEUED: usize = 4;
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
