//! Rows of text cells, from a table or a graph file.

use crate::error::Result;
use crate::intern::{AT_ONCE, Interner, UNKNOWN};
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
