//! Rows of text cells, from a table or a graph file, and the attribute columns that they fill.

use partcover_graph::GroupId;

use crate::binding::{Bound, Heading};
use crate::column::{Attributes, Column, empty};
use crate::error::Result;
use crate::intern::{AT_ONCE, Interner, UNKNOWN};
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
    pub(crate) numbers: Numbers,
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

    pub(crate) fn finish(mut self) -> Attributes {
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
