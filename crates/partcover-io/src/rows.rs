//! Turns rows of text cells, from a table or a graph file, into vertices, edges and their attributes.

use std::borrow::Cow;

use partcover_graph::{GroupId, VertexId};

use crate::SizeLimits;
use crate::binding::{Bound, Heading, column_of};
use crate::column::{Column, empty};
use crate::draft::{Attributes, Draft};
use crate::error::{Error, Result, invalid, quoted, suggestion};
use crate::intern::{AT_ONCE, Interner};
use crate::numbers::Numbers;
use crate::roles::Role;

/// Rows of cells. Reading them a column at a time keeps the loops tight and lets cache misses overlap.
pub(crate) trait Rows {
    fn len(&self) -> usize;

    /// A cell that the row lacks is empty.
    fn cell(&self, row: usize, column: usize) -> &str;

    fn line(&self, row: usize) -> u64;

    /// Looks the cells of these columns up, row by row. Where that fails, `resolve` gets the cell and its
    /// place among the columns. The numbers of each row go to `accept`.
    #[inline(always)]
    fn intern<const COLUMNS: usize>(
        &self,
        columns: [usize; COLUMNS],
        names: &mut Interner,
        mut resolve: impl FnMut(&mut Interner, &str, usize) -> Result<u32>,
        mut accept: impl FnMut([u32; COLUMNS]) -> Result<()>,
    ) -> Result<()> {
        for first in (0..self.len()).step_by(AT_ONCE / COLUMNS) {
            let rows = first..self.len().min(first + AT_ONCE / COLUMNS);
            let mut all = [""; AT_ONCE];
            let cells = all.as_chunks_mut::<COLUMNS>().0;
            for (cells, row) in cells.iter_mut().zip(rows.clone()) {
                for (cell, column) in cells.iter_mut().zip(columns) {
                    *cell = self.cell(row, column);
                }
            }
            let found = names.find_many(cells[..rows.len()].as_flattened());
            for ((cells, found), row) in cells.iter().zip(found.as_chunks::<COLUMNS>().0).zip(rows) {
                let mut numbers = [0; COLUMNS];
                for place in 0..COLUMNS {
                    numbers[place] = match found[place] {
                        Some(number) => number,
                        None => {
                            resolve(names, cells[place], place).map_err(|error| error.at(self.line(row)))?
                        }
                    };
                }
                accept(numbers).map_err(|error| error.at(self.line(row)))?;
            }
        }
        Ok(())
    }

    /// Calls `visit` with each row's position, and gives its errors that row's line.
    #[inline(always)]
    fn each(&self, mut visit: impl FnMut(usize) -> Result<()>) -> Result<()> {
        (0..self.len()).try_for_each(|row| visit(row).map_err(|error| error.at(self.line(row))))
    }
}

/// The attribute columns being filled.
pub(crate) struct Filling {
    columns: Vec<(Role, usize, Column)>,
    /// What a message calls each of them.
    names: Vec<String>,
    numbers: Numbers,
}

impl Filling {
    /// `sample` gives the first cells of a column, from which the decimal mark is learnt.
    pub(crate) fn new<'a, Cells: Iterator<Item = &'a str>>(
        heading: &Heading,
        bound: &Bound,
        mut numbers: Numbers,
        sample: impl Fn(usize) -> Cells,
    ) -> Self {
        let attributes = || bound.iter().filter(|pair| !heading.side.keys().contains(&pair.0));
        for &(_, column) in attributes().filter(|pair| !pair.0.is_text()) {
            sample(column).for_each(|cell| numbers.learn(cell));
        }
        Self {
            columns: attributes().map(|&(role, column)| (role, column, Column::for_role(role))).collect(),
            names: attributes().map(|&(_, column)| heading.argument(column)).collect(),
            numbers,
        }
    }

    fn extend(&mut self, rows: &impl Rows) -> Result<()> {
        for ((role, position, column), name) in self.columns.iter_mut().zip(&self.names) {
            let pushed = match column {
                Column::Labels(names, groups) => rows.intern(
                    [*position],
                    names,
                    |names, cell, _| if cell.is_empty() { Err(empty(*role)) } else { Ok(names.intern(cell)) },
                    |[group]| {
                        groups.push(GroupId::new(group));
                        Ok(())
                    },
                ),
                _ => rows.each(|row| column.push(rows.cell(row, *position), *role, &mut self.numbers)),
            };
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

    /// Without a column of ids, the vertices are numbered from 0.
    pub(crate) fn extend(&mut self, rows: &impl Rows, id_column: Option<usize>) -> Result<()> {
        rows.each(|row| {
            let id = id_column
                .map_or_else(|| self.ids.len().to_string().into(), |at| Cow::from(rows.cell(row, at)));
            add_distinct(&mut self.ids, &id, &self.lines)?;
            make_room(&mut self.lines, VERTEX_BYTES)?;
            self.lines.push(rows.line(row));
            self.limits.check_vertices(self.ids.len() as u64)
        })?;
        self.filling.extend(rows)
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

    pub(crate) fn extend(&mut self, rows: &impl Rows) -> Result<()> {
        let (Vertices { ids, place, .. }, limits) = (&mut self.vertices, &self.limits);
        let resolve =
            |ids: &mut Interner, id: &str, end: usize| match (ids.find(id), ["source", "target"][end]) {
                (Some(number), _) => Ok(number),
                (None, end) if id.is_empty() => {
                    Err(invalid!("the {end} is empty; give the edge both its ends, or delete it"))
                }
                (None, end) if !self.is_open => Err(undeclared(end, id, ids, place)),
                (None, _) => {
                    limits.check_vertices(ids.len() as u64 + 1)?;
                    if ids.len().is_power_of_two() {
                        ensure_memory(ids.len(), 2 * VERTEX_BYTES)?;
                    }
                    Ok(ids.add(id))
                }
            };
        rows.intern(self.end_columns, ids, resolve, |ends| {
            push_edge(&mut self.ends, ends.map(VertexId::new), limits)
        })?;
        self.filling.extend(rows)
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

/// The error for a vertex that is not among the `ids` declared in `place`.
pub(crate) fn undeclared(noun: &str, id: &str, ids: &Interner, place: &str) -> Error {
    let near = suggestion(id, ids.names().iter());
    invalid!("the {noun} {} is not in {place}{near}; add it there, or check --id-col", quoted(id))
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
