//! Turns rows of text cells, from a table or a graph file, into vertices, edges and their attributes.

use partcover_graph::VertexId;

use crate::SizeLimits;
use crate::binding::{Bound, Heading, column_of};
use crate::column::Column;
use crate::draft::{Attributes, Draft};
use crate::error::{Error, Result, invalid, quoted, suggestion};
use crate::intern::Interner;
use crate::numbers::Numbers;
use crate::roles::Role;

/// A row of cells. A cell that it lacks is empty.
pub(crate) trait Row {
    fn cell(&self, column: usize) -> &str;
}

/// The attribute columns being filled.
pub(crate) struct Filling {
    columns: Vec<(Role, usize, Column)>,
    /// What a message calls each of them.
    names: Vec<String>,
    numbers: Numbers,
}

impl Filling {
    /// The rows of `sample` are only looked at, to learn the decimal mark.
    pub(crate) fn new(heading: &Heading, bound: &Bound, mut numbers: Numbers, sample: &[impl Row]) -> Self {
        let attributes = || bound.iter().filter(|pair| !heading.side.keys().contains(&pair.0));
        for &(_, column) in attributes().filter(|pair| !pair.0.is_text()) {
            sample.iter().for_each(|row| numbers.learn(row.cell(column)));
        }
        Self {
            columns: attributes().map(|&(role, column)| (role, column, Column::for_role(role))).collect(),
            names: attributes().map(|&(_, column)| heading.argument(column)).collect(),
            numbers,
        }
    }

    #[inline]
    fn push(&mut self, row: &impl Row) -> Result<()> {
        for ((role, position, column), name) in self.columns.iter_mut().zip(&self.names) {
            let pushed = column.push(row.cell(*position), *role, &mut self.numbers);
            pushed.map_err(|error| error.reword(|cause| format!("in column {name}, {cause}")))?;
        }
        Ok(())
    }

    fn finish(self) -> Attributes {
        self.columns.into_iter().map(|(role, _, column)| (role, column)).collect()
    }
}

/// The vertices that a file declares.
pub(crate) struct Vertices {
    pub(crate) ids: Interner,
    pub(crate) attributes: Attributes,
    /// Where they are declared, for the message about one that is not.
    pub(crate) place: String,
}

pub(crate) struct VertexRows {
    ids: Interner,
    /// The line of each vertex.
    lines: Vec<u64>,
    filling: Filling,
    limits: SizeLimits,
}

impl VertexRows {
    pub(crate) fn new(filling: Filling, limits: SizeLimits) -> Self {
        Self { ids: Interner::default(), lines: Vec::new(), filling, limits }
    }

    pub(crate) fn push(&mut self, id: &str, line: u64, row: &impl Row) -> Result<()> {
        add_distinct(&mut self.ids, id, &self.lines)?;
        self.limits.check_vertices(self.ids.len() as u64)?;
        make_room(&mut self.lines, VERTEX_BYTES)?;
        self.lines.push(line);
        self.filling.push(row)
    }

    pub(crate) fn finish(self, place: String) -> Vertices {
        Vertices { ids: self.ids, attributes: self.filling.finish(), place }
    }
}

/// Adds the id of a vertex, given the lines of those before it.
pub(crate) fn add_distinct(ids: &mut Interner, id: &str, lines: &[u64]) -> Result<()> {
    if id.is_empty() {
        return Err(invalid!("the id of the vertex is empty; fill it in"));
    }
    if let Some(earlier) = ids.find(id) {
        return Err(invalid!(
            "duplicate id {}, first on line {}; list each vertex once, or choose other ids with --id-col",
            quoted(id),
            lines[earlier as usize]
        ));
    }
    ids.add(id);
    Ok(())
}

pub(crate) struct EdgeRows {
    vertices: Vertices,
    /// Whether an end that is not yet a vertex becomes one.
    is_open: bool,
    pub(crate) end_columns: [usize; 2],
    ends: Vec<[VertexId; 2]>,
    filling: Filling,
    limits: SizeLimits,
}

impl EdgeRows {
    pub(crate) fn new(
        declared: Option<Vertices>,
        bound: &Bound,
        filling: Filling,
        limits: SizeLimits,
    ) -> Self {
        let none = || Vertices { ids: Interner::default(), attributes: Vec::new(), place: String::new() };
        Self {
            is_open: declared.is_none(),
            vertices: declared.unwrap_or_else(none),
            end_columns: [Role::Source, Role::Target]
                .map(|end| column_of(bound, end).expect("keys are bound")),
            ends: Vec::new(),
            filling,
            limits,
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, row: &impl Row) -> Result<()> {
        let source = self.vertex(row.cell(self.end_columns[0]), Role::Source)?;
        let target = self.vertex(row.cell(self.end_columns[1]), Role::Target)?;
        push_edge(&mut self.ends, [source, target], &self.limits)?;
        self.filling.push(row)
    }

    #[inline]
    fn vertex(&mut self, id: &str, end: Role) -> Result<VertexId> {
        match self.vertices.ids.find(id) {
            Some(number) => Ok(VertexId::new(number)),
            None => self.new_vertex(id, end),
        }
    }

    fn new_vertex(&mut self, id: &str, end: Role) -> Result<VertexId> {
        if id.is_empty() {
            return Err(invalid!("the {} is empty; give the edge both its ends, or delete it", end.name()));
        }
        if !self.is_open {
            return Err(self.vertices.undeclared(end.name(), id));
        }
        let count = self.vertices.ids.len();
        self.limits.check_vertices(count as u64 + 1)?;
        if count.is_power_of_two() {
            ensure_memory(count, VERTEX_BYTES)?;
        }
        Ok(VertexId::new(self.vertices.ids.add(id)))
    }

    pub(crate) fn finish(self) -> Draft {
        Draft {
            names: self.vertices.ids.into_names(),
            ends: self.ends,
            edges: self.filling.finish(),
            vertices: self.vertices.attributes,
            ..Draft::default()
        }
    }
}

impl Vertices {
    pub(crate) fn undeclared(&self, noun: &str, id: &str) -> Error {
        let near = suggestion(id, self.ids.names().iter());
        invalid!("the {noun} {} is not in {}{near}; add it there, or check --id-col", quoted(id), self.place)
    }
}

/// About what a vertex takes while it is read: its name, its hash entry and an attribute.
pub(crate) const VERTEX_BYTES: usize = 64;

#[inline]
pub(crate) fn push_edge(
    ends: &mut Vec<[VertexId; 2]>,
    edge: [VertexId; 2],
    limits: &SizeLimits,
) -> Result<()> {
    limits.check_edges(ends.len() as u64 + 1)?;
    make_room(ends, 32)?;
    ends.push(edge);
    Ok(())
}

/// Before `list` doubles, checks that as many items again, of `bytes` each with all that goes with them, fit.
#[inline]
pub(crate) fn make_room<T>(list: &mut Vec<T>, bytes: usize) -> Result<()> {
    if list.len() == list.capacity() {
        ensure_memory(list.len(), bytes)?;
        list.try_reserve(1).map_err(|_| Error::out_of_memory())?;
    }
    Ok(())
}

/// Growing a collection aborts the process under a memory cap, so we first ask for the space in a way that
/// can fail. The pages are never touched, which makes that free.
pub(crate) fn ensure_memory(count: usize, bytes: usize) -> Result<()> {
    // Below this size the request would come from the heap, and teach malloc to keep large blocks there.
    const SMALLEST: usize = 33 << 20;
    let total = count.saturating_mul(bytes);
    let mut probe = Vec::<u8>::new();
    if total >= SMALLEST {
        probe.try_reserve_exact(total).map_err(|_| Error::out_of_memory())?;
    }
    std::hint::black_box(&mut probe);
    Ok(())
}
