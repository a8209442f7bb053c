//! The degree bounds and the capacities of a problem.

use std::ops::Range;

use crate::Error;
use crate::problem::Rules;

/// The most vertices, and the most edges. Both directions of every edge then have a `u32` index.
const MAX_COUNT: usize = (1 << 31) - 2;
/// The most that the usable capacities sum to. Degrees then fit an `i64`, and total weights an `i128`.
pub(crate) const MAX_TOTAL_CAPACITY: u64 = 1 << 61;

/// Lists that only repeat the default are left out, which spares the random reads.
#[derive(Clone, Copy)]
pub(crate) struct Bounds<'a> {
    pub vertex_count: usize,
    pub edge_count: usize,
    pub max_degrees: Option<&'a [u64]>,
    pub min_degrees: Option<&'a [u64]>,
    pub capacities: Option<&'a [u64]>,
    perfect: bool,
}

impl<'a> Bounds<'a> {
    pub(crate) fn new(vertex_count: usize, edge_count: usize, rules: &Rules<'a>) -> Result<Self, Error> {
        for (what, count) in [("the number of vertices", vertex_count), ("the number of edges", edge_count)] {
            if count > MAX_COUNT {
                return Err(Error::TooLarge { what, limit: MAX_COUNT as u128 });
            }
        }
        let list = |list, values: Option<&'a [u64]>, expected, default| match values.map(<[u64]>::len) {
            Some(found) if found != expected => Err(Error::Length { list, expected, found }),
            _ => Ok(values.filter(|values| values.iter().any(|&value| value != default))),
        };
        let bounds = Self {
            vertex_count,
            edge_count,
            max_degrees: list("max_degrees", rules.max_degrees, vertex_count, 1)?,
            min_degrees: list("min_degrees", rules.min_degrees, vertex_count, 0)?,
            capacities: list("capacities", rules.capacities, edge_count, 1)?,
            perfect: rules.perfect,
        };
        for (vertex, &min) in (0..).zip(bounds.min_degrees.unwrap_or_default()) {
            let max = bounds.max_degree(vertex);
            if min > max {
                return Err(Error::DegreeBounds { vertex, min, max });
            }
        }
        Ok(bounds)
    }

    /// The same with other lists of the minimum and the maximum degrees.
    pub(crate) fn with_degrees(self, [min, max]: &'a [Option<Vec<u64>>; 2]) -> Self {
        Self { min_degrees: min.as_deref(), max_degrees: max.as_deref(), ..self }
    }

    /// Those of some vertices, numbered from 0.
    pub(crate) fn of_vertices(self, vertices: Range<usize>) -> Self {
        let [min_degrees, max_degrees] = [self.min_degrees, self.max_degrees]
            .map(|degrees| degrees.map(|degrees| &degrees[vertices.clone()]));
        Self { vertex_count: vertices.len(), min_degrees, max_degrees, ..self }
    }

    /// Whether every vertex takes one edge at most.
    pub(crate) fn is_plain(&self) -> bool {
        self.max_degrees.is_none()
    }

    pub(crate) fn vertices(&self) -> Range<u32> {
        0..self.vertex_count as u32
    }

    #[inline]
    pub(crate) fn max_degree(&self, vertex: u32) -> u64 {
        self.max_degrees.map_or(1, |degrees| degrees[vertex as usize])
    }

    #[inline]
    pub(crate) fn min_degree(&self, vertex: u32) -> u64 {
        if self.perfect {
            return self.max_degree(vertex);
        }
        self.min_degrees.map_or(0, |degrees| degrees[vertex as usize])
    }

    #[inline]
    pub(crate) fn stated_capacity(&self, edge: u32) -> u64 {
        self.capacities.map_or(1, |capacities| capacities[edge as usize])
    }

    /// How often the edge between `u` and `v` can be used, given their degree bounds too.
    #[inline]
    pub(crate) fn capacity(&self, edge: u32, u: u32, v: u32) -> u64 {
        let room = if u == v { self.max_degree(u) / 2 } else { self.max_degree(u).min(self.max_degree(v)) };
        room.min(self.stated_capacity(edge))
    }
}
