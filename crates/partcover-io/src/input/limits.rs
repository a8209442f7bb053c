//! How large an input may be.

use partcover_graph::{Graph, SetSystem};

use crate::error::{Error, Result, SizeLimit};

#[cfg(feature = "clap")]
const LIMITS: &str = "Input limits";

/// Bounds on the input, so that a wrong or hostile file is refused before it fills the memory.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "clap", derive(clap::Args), command(about = None, long_about = None))]
#[non_exhaustive]
pub struct SizeLimits {
    /// The most vertices; in set cover, the most sites and the most items
    #[cfg_attr(
        feature = "clap",
        arg(long, value_name = "N", default_value_t = Self::default().max_vertices, help_heading = LIMITS)
    )]
    pub max_vertices: u64,
    /// The most edges
    #[cfg_attr(
        feature = "clap",
        arg(long, value_name = "N", default_value_t = Self::default().max_edges, help_heading = LIMITS)
    )]
    pub max_edges: u64,
    /// The most pairs of a site and an item that it covers
    #[cfg_attr(
        feature = "clap",
        arg(long, value_name = "N", default_value_t = Self::default().max_pairs, help_heading = LIMITS)
    )]
    pub max_pairs: u64,
    /// The longest line; in GraphML, GML and JSON, the longest single value
    #[cfg_attr(
        feature = "clap",
        arg(long, value_name = "N", default_value_t = Self::default().max_line_bytes, help_heading = LIMITS)
    )]
    pub max_line_bytes: u64,
    /// The deepest nesting in GraphML, GML and JSON
    #[cfg_attr(
        feature = "clap",
        arg(long, value_name = "N", default_value_t = Self::default().max_nesting, help_heading = LIMITS)
    )]
    pub max_nesting: u64,
    /// The most that a packed file or a workbook may unpack to
    #[cfg_attr(
        feature = "clap",
        arg(long, value_name = "N", default_value_t = Self::default().max_unpacked_bytes),
        arg(help_heading = LIMITS)
    )]
    pub max_unpacked_bytes: u64,
}

impl Default for SizeLimits {
    fn default() -> Self {
        Self {
            max_vertices: 100_000_000,
            max_edges: 250_000_000,
            max_pairs: 100_000_000,
            max_line_bytes: 16 << 20,
            max_nesting: 100,
            max_unpacked_bytes: 4 << 30,
        }
    }
}

impl SizeLimits {
    #[inline]
    pub(crate) fn check_vertices(&self, count: u64) -> Result<()> {
        check(count, self.max_vertices.min(Graph::MAX_COUNT as u64), SizeLimit::Vertices)
    }

    #[inline]
    pub(crate) fn check_edges(&self, count: u64) -> Result<()> {
        check(count, self.max_edges.min(Graph::MAX_COUNT as u64), SizeLimit::Edges)
    }

    #[inline]
    pub(crate) fn check_pairs(&self, count: u64) -> Result<()> {
        let limit = self.max_pairs.min(SetSystem::MAX_PAIRS as u64);
        check(count, limit, SizeLimit::Pairs)
    }

    #[inline]
    pub(crate) fn check_line(&self, bytes: usize) -> Result<()> {
        check(bytes as u64, self.max_line_bytes, SizeLimit::LineBytes)
    }

    #[inline]
    pub(crate) fn check_nesting(&self, depth: usize) -> Result<()> {
        check(depth as u64, self.max_nesting, SizeLimit::Nesting)
    }

    pub(crate) fn check_unpacked(&self, bytes: u64) -> Result<()> {
        check(bytes, self.max_unpacked_bytes, SizeLimit::UnpackedBytes)
    }
}

#[inline]
fn check(count: u64, most: u64, limit: SizeLimit) -> Result<()> {
    if count <= most { Ok(()) } else { Err(Error::past_limit(limit, most)) }
}
