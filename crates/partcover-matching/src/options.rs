//! How to run the solver.

use std::fmt;

use crate::Chosen;

/// How to run the solver. The hints change its speed, and which optimum it finds if several tie.
///
/// ```
/// use std::time::{Duration, Instant};
///
/// let deadline = Instant::now() + Duration::from_secs(10);
/// let out_of_time = || Instant::now() > deadline;
/// let mut options = partcover_matching::Options::default();
/// options.cancel = Some(&out_of_time);
/// ```
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct Options<'a> {
    /// Asked at short intervals once the graph is set up, possibly from several threads.
    /// The run stops when it returns `true`.
    pub cancel: Option<&'a (dyn Fn() -> bool + Sync)>,
    /// A hint: `(vertex, twice its price)` for any of the vertices, as in
    /// [`Certificate::prices_x2`](crate::Certificate::prices_x2). The prices need not be feasible, and
    /// unknown vertices are ignored.
    pub start_prices_x2: &'a [(u32, i128)],
    /// A hint: edges to start from, as far as they agree with the starting prices. They need not be feasible,
    /// and unknown edges are ignored.
    pub start_edges: &'a [Chosen],
}

impl fmt::Debug for Options<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("cancel", &self.cancel.map(|_| ..))
            .field("start_prices_x2", &self.start_prices_x2)
            .field("start_edges", &self.start_edges)
            .finish()
    }
}

impl Options<'_> {
    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancel.is_some_and(|cancel| cancel())
    }

    pub(crate) fn without_hints(&self) -> Self {
        Self { cancel: self.cancel, ..Self::default() }
    }
}
