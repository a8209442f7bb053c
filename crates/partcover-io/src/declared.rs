//! The vertices, sites or items that a file lists, each once, with their attributes.

use std::borrow::Cow;

use crate::SizeLimits;
use crate::column::Attributes;
use crate::error::{Error, Result, invalid};
use crate::filling::Filling;
use crate::intern::Interner;
use crate::memory::{VERTEX_BYTES, ensure_memory, make_room};
use crate::numbers::whole_part;
use crate::roles::Side;
use crate::rows::Rows;
use crate::wording::{quoted, suggestion};

#[derive(Clone)]
pub(crate) struct Declared {
    pub(crate) side: Side,
    pub(crate) ids: Interner,
    pub(crate) attributes: Attributes,
    /// Where they are declared, for messages.
    pub(crate) place: String,
    /// The line of each.
    pub(crate) lines: Vec<u64>,
    /// Whether there is no such list, so that each id is declared by its first use.
    is_open: bool,
}

impl Declared {
    pub(crate) fn open(side: Side) -> Self {
        let (ids, attributes, place, lines) = Default::default();
        Self { side, ids, attributes, place, lines, is_open: true }
    }

    /// The error for an id that is not among these.
    pub(crate) fn lacks(&self, noun: &str, id: &str) -> Error {
        undeclared(noun, id, &self.ids, &self.place)
    }

    /// Numbers the ids in some columns of the rows, which messages call by these nouns.
    #[inline(always)]
    pub(crate) fn number<const COLUMNS: usize>(
        &mut self,
        rows: &impl Rows,
        columns: [usize; COLUMNS],
        nouns: [&str; COLUMNS],
        limits: &SizeLimits,
        accept: impl FnMut(&[[u32; COLUMNS]]) -> Result<()>,
    ) -> Result<()> {
        let Self { ids, place, is_open, .. } = self;
        let resolve = |ids: &mut Interner, id: &str, at: usize| match ids.find(id) {
            Some(number) => Ok(number),
            None if id.is_empty() => {
                Err(invalid!("the {} is empty; fill it in, or delete the row", nouns[at]))
            }
            None if !*is_open => Err(undeclared(nouns[at], id, ids, place)),
            None => {
                limits.check_vertices(ids.len() as u64 + 1)?;
                if ids.len().is_power_of_two() {
                    ensure_memory(ids.len(), 2 * VERTEX_BYTES)?;
                }
                Ok(ids.add(id))
            }
        };
        rows.intern(columns, ids, resolve, accept)
    }
}

/// The error for an id that is not among the `ids` declared in `place`.
pub(crate) fn undeclared(noun: &str, id: &str, ids: &Interner, place: &str) -> Error {
    let same_number =
        ids.names().iter().find(|&name| whole_part(name) == Some(id) || whole_part(id) == Some(name));
    let near = same_number
        .map_or_else(|| suggestion(id, ids.names().iter()), |name| format!(", which has {}", quoted(name)));
    invalid!("the {noun} {} is not in {place}{near}; add it there, or check --id-col", quoted(id))
}

pub(crate) struct DeclaredRows {
    declared: Declared,
    filling: Filling,
    limits: SizeLimits,
}

impl DeclaredRows {
    pub(crate) fn new(side: Side, filling: Filling, limits: SizeLimits) -> Self {
        Self { declared: Declared::open(side), filling, limits }
    }

    /// Without a column of ids, the rows are numbered from 0.
    pub(crate) fn extend(&mut self, rows: &impl Rows, id_column: Option<usize>) -> Result<()> {
        let Declared { side, ids, lines, .. } = &mut self.declared;
        rows.each(|row| {
            let id =
                id_column.map_or_else(|| ids.len().to_string().into(), |at| Cow::from(rows.cell(row, at)));
            add_distinct(*side, ids, &id, lines)?;
            make_room(lines, 1, VERTEX_BYTES)?;
            lines.push(rows.line(row));
            self.limits.check_vertices(ids.len() as u64)
        })?;
        self.filling.extend(rows)
    }

    pub(crate) fn finish(self, place: String) -> Declared {
        Declared { attributes: self.filling.finish(), place, is_open: false, ..self.declared }
    }
}

/// Adds an id, given the lines of those before it.
pub(crate) fn add_distinct(side: Side, ids: &mut Interner, id: &str, lines: &[u64]) -> Result<()> {
    let noun = side.noun();
    if id.is_empty() {
        return Err(invalid!("the id of the {noun} is empty; fill it in"));
    }
    if let Some(earlier) = ids.find(id) {
        return Err(invalid!(
            "duplicate id {}, first on line {}; list each {noun} once, or choose other ids with --id-col",
            quoted(id),
            lines[earlier as usize]
        ));
    }
    ids.add(id);
    Ok(())
}
