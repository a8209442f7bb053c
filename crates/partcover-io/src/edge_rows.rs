//! Turns rows that name two ends into edges.

use partcover_graph::VertexId;

use crate::SizeLimits;
use crate::binding::{Binding, column_of};
use crate::declared::Declared;
use crate::draft::Draft;
use crate::error::Result;
use crate::filling::Filling;
use crate::memory::push_edges;
use crate::roles::{Role, Side};
use crate::rows::Rows;

/// The columns of an edge's two ends.
pub(crate) fn end_columns(binding: &Binding) -> [usize; 2] {
    [Role::Source, Role::Target].map(|end| column_of(binding, end).expect("keys are bound"))
}

pub(crate) struct EdgeRows {
    vertices: Declared,
    ends: Vec<[VertexId; 2]>,
    limits: SizeLimits,
}

impl EdgeRows {
    pub(crate) fn new(declared: Option<Declared>, limits: SizeLimits) -> Self {
        Self {
            vertices: declared.unwrap_or_else(|| Declared::open(Side::Vertices)),
            ends: Vec::new(),
            limits,
        }
    }

    pub(crate) fn extend(&mut self, rows: &impl Rows, columns: [usize; 2]) -> Result<()> {
        self.vertices.number(rows, columns, ["source", "target"], &self.limits, |ends| {
            push_edges(&mut self.ends, ends.iter().map(|ends| ends.map(VertexId::new)), &self.limits)
        })
    }

    pub(crate) fn has_vertex(&self, id: &str) -> bool {
        self.vertices.ids.find(id).is_some()
    }

    pub(crate) fn finish(self, filling: Filling) -> Draft {
        Draft {
            names: self.vertices.ids.into_names(),
            ends: self.ends,
            edges: filling.finish(),
            vertices: self.vertices.attributes,
            ..Draft::default()
        }
    }
}
