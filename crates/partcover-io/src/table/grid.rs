//! The first rows of a table before any is taken for a header, as the reader of matrices needs them.

use super::Table;
use super::attempt::{Attempt, SAMPLE_ROWS, attempts};
use super::vocabulary::Vocabulary;
use crate::Syntax;
use crate::error::Result;
use crate::reading::Reading;
use crate::text::Text;

pub(crate) struct Grid {
    /// The rows below any title. None is empty.
    pub(crate) rows: Vec<Vec<String>>,
    /// Whether the file has no other rows.
    pub(crate) is_whole: bool,
    attempt: Attempt,
    /// Which line of the attempt the first row is.
    first: usize,
    from: usize,
}

impl Grid {
    pub(crate) fn sniff(text: &Text, syntax: &Syntax) -> Result<Self> {
        let (mut attempts, from) = attempts(text, syntax)?;
        let attempt = attempts.swap_remove(0);
        let (lines, width) = (&attempt.lines, attempt.usual_width().0);
        let first = match attempt.first_row() {
            // A header without a corner, between blanks, has the looks of a title.
            first @ 1.. if lines[first - 1].filled() + 1 == width && width > 2 => first - 1,
            // The size of the matrix.
            0 if width > 2 && lines.first().is_some_and(|line| line.cells.len() == 1) => 1,
            first => first,
        };
        let mut rows: Vec<_> = lines[first..].iter().map(|line| line.cells.clone()).collect();
        // Some programs end every row with the delimiter.
        if width > 1 && rows.iter().all(|row| row.len() == width && row[width - 1].is_empty()) {
            rows.iter_mut().for_each(|row| row.truncate(width - 1));
        }
        Ok(Self { rows, is_whole: text.is_complete() && lines.len() < SAMPLE_ROWS, attempt, first, from })
    }

    pub(crate) fn has_known_header(&self, vocabulary: &Vocabulary) -> bool {
        let is_commented = self.attempt.comment.as_ref().is_some_and(|line| vocabulary.has_keys(&line.cells));
        is_commented || self.attempt.known_header(vocabulary).is_some()
    }

    /// Consumes the text above the first row of data.
    pub(crate) fn open(
        &self,
        text: &mut Text,
        has_header: bool,
        width: usize,
        reading: &mut Reading,
    ) -> Table {
        let mut layout = self.attempt.layout(self.first, has_header, self.from);
        layout.titles.retain(|title| title.parse::<usize>().is_err());
        Table::start(layout, width, text, reading)
    }
}
