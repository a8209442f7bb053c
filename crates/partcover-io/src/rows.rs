//! Turns rows of text cells, from a table or a graph file, into vertices, edges and their attributes.

use std::borrow::Cow;

use partcover_graph::{GroupId, VertexId};

use crate::SizeLimits;
use crate::binding::{Bound, Heading, column_of};
use crate::column::{Column, empty};
use crate::draft::{Attributes, Draft};
use crate::error::{Error, Result, invalid, quoted, suggestion};
use crate::intern::{AT_ONCE, Interner, UNKNOWN};
use crate::memory::{VERTEX_BYTES, ensure_memory, make_room, push_edges};
use crate::numbers::Numbers;
use crate::roles::Role;
use crate::short::Short;

/// Rows of cells. Reading them a column at a time keeps the loops tight and lets cache misses overlap.
pub(crate) trait Rows {
    fn len(&self) -> usize;

    /// A cell that the row lacks is empty.
    fn cell(&self, row: usize, column: usize) -> &str;

    fn line(&self, row: usize) -> u64;

    /// The cell as a word, where that is quick to get. It can be `None` for any cell.
    #[inline(always)]
    fn short(&self, _row: usize, _column: usize) -> Option<Short> {
        None
    }

    /// Numbers the cells of these columns, and hands them to `accept` some rows at a time. Where a quick
    /// look-up fails, `resolve` gets the cell and its place among the columns.
    #[inline(always)]
    fn intern<const COLUMNS: usize>(
        &self,
        columns: [usize; COLUMNS],
        names: &mut Interner,
        mut resolve: impl FnMut(&mut Interner, &str, usize) -> Result<u32>,
        mut accept: impl FnMut(&[[u32; COLUMNS]]) -> Result<()>,
    ) -> Result<()> {
        let (mut numbers, mut cells) = ([[0; COLUMNS]; AT_ONCE], [""; AT_ONCE]);
        let (mut shorts, mut open) = ([[None; COLUMNS]; AT_ONCE], Vec::new());
        for first in (0..self.len()).step_by(AT_ONCE / COLUMNS) {
            let numbers = &mut numbers[..(self.len() - first).min(AT_ONCE / COLUMNS)];
            for (row, shorts) in (first..).zip(&mut shorts[..numbers.len()]) {
                for place in 0..COLUMNS {
                    shorts[place] = self.short(row, columns[place]);
                }
            }
            names.find_shorts(shorts.as_flattened(), numbers.as_flattened_mut());
            if numbers.as_flattened().contains(&UNKNOWN) {
                let unknown = numbers.as_flattened().iter().enumerate().filter(|pair| *pair.1 == UNKNOWN);
                open.extend(unknown.map(|(at, _)| (first + at / COLUMNS, at % COLUMNS)));
            }
            let cells = &mut cells[..open.len()];
            for (cell, &(row, place)) in cells.iter_mut().zip(&open) {
                *cell = self.cell(row, columns[place]);
            }
            let found = cells.iter().any(|cell| cell.len() > 8).then(|| names.find_long(cells));
            for (at, (row, place)) in open.drain(..).enumerate() {
                numbers[row - first][place] = match found.as_ref().and_then(|found| found[at]) {
                    Some(number) => number,
                    None => resolve(names, cells[at], place).map_err(|error| error.at(self.line(row)))?,
                };
            }
            accept(numbers).map_err(|error| error.at(self.line(first + numbers.len() - 1)))?;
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
    columns: Vec<Target>,
    numbers: Numbers,
}

struct Target {
    role: Role,
    position: usize,
    /// What a message calls it.
    name: String,
    column: Column,
    /// Amounts wait here for as long as all are small whole numbers, which are much quicker to add.
    wholes: Vec<i64>,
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
        let target = |&(role, position): &(Role, usize)| {
            let (name, column) = (heading.argument(position), Column::for_role(role));
            Target { role, position, name, column, wholes: Vec::new() }
        };
        Self { columns: attributes().map(target).collect(), numbers }
    }

    pub(crate) fn extend(&mut self, rows: &impl Rows) -> Result<()> {
        self.columns.iter_mut().try_for_each(|target| {
            let extended = target.extend(rows, &mut self.numbers);
            extended.map_err(|error| error.reword(|cause| format!("in column {}, {cause}", target.name)))
        })
    }

    fn finish(mut self) -> Attributes {
        self.columns.iter_mut().for_each(Target::flush);
        self.columns.into_iter().map(|target| (target.role, target.column)).collect()
    }
}

impl Target {
    fn extend(&mut self, rows: &impl Rows, numbers: &mut Numbers) -> Result<()> {
        let (role, position) = (self.role, self.position);
        match &mut self.column {
            Column::Labels(names, groups) => {
                let resolve = |names: &mut Interner, cell: &str, _| match cell {
                    "" => Err(empty(role)),
                    _ => Ok(names.intern(cell)),
                };
                return rows.intern([position], names, resolve, |numbers| {
                    groups.extend(numbers.iter().map(|&[group]| GroupId::new(group)));
                    Ok(())
                });
            }
            Column::Amounts(amounts) if amounts.is_empty() => {
                let before = self.wholes.len();
                let short = |row| rows.short(row, position).or_else(|| Short::new(rows.cell(row, position)));
                self.wholes.extend((0..rows.len()).map_while(|row| short(row)?.numeral().map(i64::from)));
                if self.wholes.len() == before + rows.len() {
                    return Ok(());
                }
                self.wholes.truncate(before);
                self.flush();
            }
            _ => {}
        }
        rows.each(|row| self.column.push(rows.cell(row, position), role, numbers))
    }

    fn flush(&mut self) {
        if !self.wholes.is_empty() {
            self.column = Column::Amounts(std::mem::take(&mut self.wholes).into());
        }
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
            make_room(&mut self.lines, 1, VERTEX_BYTES)?;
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

/// The columns of an edge's two ends.
pub(crate) fn end_columns(bound: &Bound) -> [usize; 2] {
    [Role::Source, Role::Target].map(|end| column_of(bound, end).expect("keys are bound"))
}

pub(crate) struct EdgeRows {
    vertices: Vertices,
    /// Whether an end that is not yet a vertex becomes one.
    is_open: bool,
    ends: Vec<[VertexId; 2]>,
    limits: SizeLimits,
}

impl EdgeRows {
    pub(crate) fn new(declared: Option<Vertices>, limits: SizeLimits) -> Self {
        let none = || Vertices { ids: Interner::default(), attributes: Vec::new(), place: String::new() };
        Self {
            is_open: declared.is_none(),
            vertices: declared.unwrap_or_else(none),

            ends: Vec::new(),
            limits,
        }
    }

    pub(crate) fn extend(&mut self, rows: &impl Rows, columns: [usize; 2]) -> Result<()> {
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
        rows.intern(columns, ids, resolve, |ends| {
            push_edges(&mut self.ends, ends.iter().map(|ends| ends.map(VertexId::new)), limits)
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

/// The error for a vertex that is not among the `ids` declared in `place`.
pub(crate) fn undeclared(noun: &str, id: &str, ids: &Interner, place: &str) -> Error {
    let near = suggestion(id, ids.names().iter());
    invalid!("the {noun} {} is not in {place}{near}; add it there, or check --id-col", quoted(id))
}
