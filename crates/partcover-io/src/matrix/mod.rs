//! Full matrices of costs, distances or adjacency, from a table, JSON or Matrix Market.

mod cover;
mod graph;
mod json;
mod judge;
mod shape;
mod table;

use partcover_graph::{Amounts, Names, Unit};

pub(crate) use self::json::is_in_json;
pub(crate) use self::table::is_in_table;
use crate::column::push_amount;
use crate::declared::Declared;
use crate::draft::Draft;
use crate::error::{Result, invalid};
use crate::memory::make_room;
use crate::numbers::{Numbers, as_number, is_absent};
use crate::reading::Reading;
use crate::text::Text;
use crate::wording::quoted;
use crate::{Problem, SizeLimits};

/// Reads a matrix from JSON or from a table.
pub(crate) fn read(text: &mut Text, reading: &mut Reading) -> Result<Matrix> {
    let is_json = !text.is_sheet && text.rest().trim_start().starts_with(['[', '{']);
    if is_json { json::read(text) } else { table::read(text, reading) }
}

/// A matrix as it was written, before it means anything.
#[derive(Default)]
pub(crate) struct Matrix {
    pub(crate) columns: usize,
    row_labels: Option<Names>,
    column_labels: Option<Names>,
    /// What stands above the labels of the rows.
    corner: String,
    /// Row by row, with 0 for a blank.
    values: Amounts,
    /// Whether each cell is empty, or infinite, or marked as missing.
    blanks: Vec<bool>,
}

impl Matrix {
    pub(crate) fn push(&mut self, cell: &str, numbers: &mut Numbers, limits: &SizeLimits) -> Result<()> {
        limits.check_edges(self.blanks.len() as u64 + 1)?;
        make_room(&mut self.blanks, 1, 24)?;
        if let Some((count, unit)) = numbers.simple(as_number(cell)) {
            self.blanks.push(false);
            return Ok(self.values.push_units(count.into(), unit)?);
        }
        let is_blank = is_absent(cell.strip_prefix('-').unwrap_or(cell));
        self.blanks.push(is_blank);
        push_amount(&mut self.values, &if is_blank { "0".into() } else { numbers.plain(cell)? })
    }

    /// The matrix of this size whose cells are these of `self`: each a position and a sign, or else zero.
    pub(crate) fn rearranged(
        &self,
        [rows, columns]: [usize; 2],
        source: impl Fn(usize, usize) -> Option<(usize, i128)>,
    ) -> Result<Self> {
        let mut matrix = Self { columns, ..Self::default() };
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
            let found = source(row, column);
            let (count, unit) = found.map_or((0, Unit(0)), |(at, _)| self.values.parts(at));
            make_room(&mut matrix.blanks, 1, 24)?;
            matrix.blanks.push(found.is_some_and(|(at, _)| self.blanks[at]));
            matrix.values.push_units(count * found.map_or(1, |(_, sign)| sign), unit)?;
        }
        Ok(matrix)
    }

    pub(crate) fn cell_count(&self) -> usize {
        self.blanks.len()
    }

    fn rows(&self) -> usize {
        self.blanks.len().checked_div(self.columns).unwrap_or(0)
    }

    /// `None` for a blank.
    fn get(&self, row: usize, column: usize) -> Option<(i128, Unit)> {
        let at = row * self.columns + column;
        (!self.blanks[at]).then(|| self.values.parts(at))
    }

    fn is_zeros_and_ones(&self) -> bool {
        self.values.exact_unit() == Unit(0)
            && (0..self.values.len()).all(|at| matches!(self.values.parts(at), (0, _) | (1, Unit(0))))
    }

    /// `items` is the table of a set cover's items, if there is one.
    pub(crate) fn into_draft(self, items: Option<&Declared>, reading: &mut Reading) -> Result<Draft> {
        if self.blanks.is_empty() {
            return Err(invalid!("the matrix has no cell; check the file, or change --format"));
        }
        for labels in [&self.row_labels, &self.column_labels].into_iter().flatten() {
            if let Some(at) = labels.iter().position(str::is_empty) {
                return Err(invalid!(
                    "label {} of the matrix is empty; fill it in, or remove all labels",
                    at + 1
                ));
            }
            labels.check_distinct("row or column")?;
        }
        if reading.problem == Some(Problem::SetCover) && !reading.input.dominate {
            cover::sites_and_items(self, items, reading)
        } else {
            graph::edges(self, reading)
        }
    }

    /// What a message calls a cell.
    fn place(&self, row: usize, column: usize) -> String {
        let name = |labels: &Option<Names>, at: usize| {
            labels.as_ref().map_or((at + 1).to_string(), |own| quoted(own.get(at)))
        };
        format!("row {}, column {}", name(&self.row_labels, row), name(&self.column_labels, column))
    }

    /// Such as `a 3 by 4 matrix with labels`.
    fn description(&self) -> String {
        let labels = match (&self.row_labels, &self.column_labels) {
            (Some(_), Some(_)) => "with labels",
            (Some(_), None) => "with labels for its rows",
            (None, Some(_)) => "with labels for its columns",
            (None, None) => "without labels",
        };
        format!("a {} by {} matrix {labels}", self.rows(), self.columns)
    }
}
