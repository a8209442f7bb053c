//! Finds the title, the header and any counts among the first lines of a table.

use std::collections::HashSet;

use super::attempt::{Attempt, Line, attempts};
use super::split::BLANKS;
use super::vocabulary::{Vocabulary, are_placeholders};
use crate::Syntax;
use crate::error::Result;
use crate::numbers::{is_counter, looks_numeric};
use crate::roles::is_row_names;
use crate::text::Text;

const MOST_TITLE_ROWS: usize = 20;

pub(super) struct Layout {
    pub(super) delimiter: u8,
    pub(super) header: Option<Vec<String>>,
    /// The first rows of data.
    pub(super) sample: Vec<Vec<String>>,
    /// Where in the text the data starts.
    pub(super) start: usize,
    /// The first cell of each row above the table.
    pub(super) titles: Vec<String>,
    /// The numbers of vertices and edges that stand above the rows, if any do.
    pub(super) counts: Vec<u64>,
    pub(super) doubt: Option<Doubt>,
}

#[derive(Clone, Copy)]
pub(super) enum Doubt {
    /// The first row of data could as well be a header.
    Header,
    /// The header may lack its last name, and not that of the rows' names.
    RowNames,
}

pub(super) fn sniff(text: &Text, vocabulary: &Vocabulary, syntax: &Syntax) -> Result<Layout> {
    let (mut attempts, from) = attempts(text, syntax)?;
    if syntax.header != Some(false) {
        if let Some(layout) = attempts[0].with_row_names(text.head(), vocabulary, from) {
            return Ok(layout);
        }
        if let Some((attempt, row)) =
            attempts.iter().find_map(|one| Some((one, one.known_header(vocabulary)?)))
        {
            return Ok(attempt.layout(row, true, from));
        }
    }
    let mut best = attempts.swap_remove(0);
    if let Some(layout) = best.below_counts(vocabulary).filter(|_| syntax.header.is_none()) {
        return Ok(layout);
    }
    let first = best.first_row();
    let commented = best.comment.take().filter(|comment| {
        syntax.header != Some(false)
            && vocabulary.has_keys(&comment.cells)
            && best.lines.first().is_none_or(|line| line.cells.len() == comment.cells.len())
    });
    if let Some(comment) = commented {
        best.lines.insert(0, comment);
        return Ok(best.layout(0, true, from));
    }
    let has_header = syntax.header.or_else(|| best.looks_like_header(first, vocabulary));
    Ok(Layout {
        doubt: has_header.is_none().then_some(Doubt::Header),
        ..best.layout(first, has_header == Some(true), from)
    })
}

impl Attempt {
    /// The row that has the usual names of the key columns, with nothing but a title above it.
    pub(super) fn known_header(&self, vocabulary: &Vocabulary) -> Option<usize> {
        let row =
            self.lines.iter().take(MOST_TITLE_ROWS).position(|line| vocabulary.has_keys(&line.cells))?;
        let header = &self.lines[row];
        let below = &self.lines[row + 1..];
        // A title such as "Flights from A to B" has the names too, but not the width of the rows.
        if self.delimiter == BLANKS
            && below.first().is_some_and(|line| line.cells.len() != header.cells.len())
        {
            return None;
        }
        if self.is_one_column(header) {
            return None;
        }
        let known = header.cells.iter().filter(|cell| vocabulary.knows(cell)).count();
        let is_narrower = |line: &Line| line.filled() < header.filled();
        let is_at_top = header.follows_blank || self.lines[..row].iter().all(is_narrower);
        let has_numbers = header.cells.iter().any(|cell| looks_numeric(cell));
        // Single letters alone, such as `u,v`, may be the first edge.
        (known >= 2 || (is_at_top && !has_numbers && (known == 1 || !self.recurs(row)))).then_some(row)
    }

    /// Under a header of one name, a row with blanks in it, such as `1 Main`, is one cell.
    fn is_one_column(&self, header: &Line) -> bool {
        self.delimiter == BLANKS && header.cells.len() == 1
    }

    /// R's `write.table` puts no name above the names of the rows, and by default quotes all names.
    fn with_row_names(&self, head: &str, vocabulary: &Vocabulary, from: usize) -> Option<Layout> {
        let (header, below) = self.lines.split_first()?;
        let are_quoted = self.lines.iter().all(|line| head[line.start..].starts_with('"'));
        let is_named = vocabulary.has_keys(&header.cells) || are_placeholders(&header.cells);
        let is_shifted = !below.is_empty()
            && below
                .iter()
                .all(|line| line.cells.len() == header.cells.len() + 1 && line.filled() == line.cells.len())
            && !header.cells.iter().any(|cell| looks_numeric(cell));
        let are_numbered = is_counter(below.iter().map(|line| &*line.cells[0]));
        // Quoted text in the first column of a list of edges is more likely an end.
        let could_be_names =
            !vocabulary.has_two_keys() || below.iter().all(|line| looks_numeric(&line.cells[0]));
        let are_row_names = if are_quoted {
            could_be_names && self.has_distinct_firsts(1)
        } else {
            is_named && are_numbered && !self.is_one_column(header)
        };
        (is_shifted && are_row_names).then(|| {
            let mut layout = self.layout(0, true, from);
            layout.header.iter_mut().for_each(|names| names.insert(0, String::new()));
            Layout { doubt: (!are_quoted).then_some(Doubt::RowNames), ..layout }
        })
    }

    fn has_distinct_firsts(&self, from_row: usize) -> bool {
        let mut seen = HashSet::new();
        self.lines[from_row..].iter().all(|line| !line.cells[0].is_empty() && seen.insert(&line.cells[0]))
    }

    /// The layout below one or two whole numbers, on lines that are shorter than the rows.
    fn below_counts(&self, vocabulary: &Vocabulary) -> Option<Layout> {
        let width = self.lines.last()?.cells.len();
        let first = self.lines.iter().position(|line| line.cells.len() >= width)?;
        let cells = self.lines[..first].iter().flat_map(|line| &line.cells);
        let counts: Vec<u64> =
            cells.flat_map(|cell| cell.split(' ')).map(|word| word.parse().ok()).collect::<Option<_>>()?;
        (vocabulary.allows_counts
            && (1..=2).contains(&counts.len())
            && self.lines[first..].iter().all(|line| line.cells.len() == width))
        .then(|| Layout { counts, titles: Vec::new(), ..self.layout(first, false, 0) })
    }

    /// The first row that is not a title.
    pub(super) fn first_row(&self) -> usize {
        let width = self.usual_width().0;
        let is_title = |line: &Line| match self.delimiter {
            BLANKS => line.cells.len() != width && !looks_numeric(&line.cells[0]),
            _ => width > 1 && line.filled() == 1 && !looks_numeric(&line.cells[0]),
        };
        self.lines.iter().take(MOST_TITLE_ROWS).position(|line| !is_title(line)).unwrap_or(0)
    }

    /// Whether a cell is text, and most of those below it are numbers.
    fn heads_numbers(&self, row: usize, column: usize) -> bool {
        let (cell, below) = (&self.lines[row].cells[column], &self.lines[row + 1..]);
        let numbers =
            below.iter().filter(|line| line.cells.get(column).is_some_and(|cell| looks_numeric(cell)));
        !cell.is_empty() && !looks_numeric(cell) && 2 * numbers.count() > below.len()
    }

    /// Whether one of the row's first two cells stands again below it, as ids do and column names do not.
    fn recurs(&self, row: usize) -> bool {
        let ids =
            |row: usize| self.lines[row].cells.iter().take(2).enumerate().filter(|cell| !cell.1.is_empty());
        // Above numbers, `b` is the name of a column even if a vertex is called so too.
        let own: Vec<_> =
            ids(row).filter(|&(column, _)| !self.heads_numbers(row, column)).map(|cell| cell.1).collect();
        (row + 1..self.lines.len()).flat_map(ids).any(|(_, id)| own.contains(&id))
    }

    /// `None` if nothing speaks for or against.
    fn looks_like_header(&self, row: usize, vocabulary: &Vocabulary) -> Option<bool> {
        let Some((Line { cells, .. }, below)) = self.lines[row..].split_first() else { return Some(false) };
        let has_numbers = cells.iter().any(|cell| looks_numeric(cell));
        let is_known = cells.iter().any(|cell| vocabulary.knows(cell));
        let has_row_names = is_row_names(&cells[0]) && !below.is_empty() && self.has_distinct_firsts(row + 1);
        // `v1,v2` above `v3,v4` is an edge.
        let stem =
            |line: &[String]| line[0].trim_end_matches(|letter: char| letter.is_ascii_digit()).to_owned();
        let is_like_the_ids = below.first().is_none_or(|line| stem(&line.cells) == stem(cells));
        if has_row_names && (!has_numbers || are_placeholders(cells)) {
            Some(true)
        } else if has_numbers && are_placeholders(cells) && self.delimiter != BLANKS && !below.is_empty() {
            self.is_header_of_pandas(row)
        } else if self.recurs(row) && (has_numbers || !is_known) {
            Some(false)
        } else if is_known || (!has_numbers && are_placeholders(cells) && !is_like_the_ids) {
            Some(true)
        } else if has_numbers {
            Some(false)
        } else if (0..cells.len()).any(|column| self.heads_numbers(row, column)) {
            Some(true)
        } else {
            below.is_empty().then_some(false)
        }
    }

    /// `0,1,2` is a header above names, and could be an edge above numbers. `0,1` very often is one.
    fn is_header_of_pandas(&self, row: usize) -> Option<bool> {
        let below = &self.lines[row + 1..];
        let is_text = |column: usize| {
            below.iter().all(|line| line.cells.get(column).is_some_and(|cell| !looks_numeric(cell)))
        };
        let width = self.lines[row].cells.len();
        if (0..width).any(is_text) { Some(true) } else { (width == 2 && self.recurs(row)).then_some(false) }
    }

    pub(super) fn layout(&self, first: usize, has_header: bool, from: usize) -> Layout {
        let (titles, rows) = self.lines.split_at(first);
        let header = rows.first().filter(|_| has_header);
        let start = match header {
            Some(header) => header.end,
            None => rows.first().filter(|_| first > 0).map_or(from, |line| line.start),
        };
        Layout {
            delimiter: self.delimiter,
            header: header.map(|line| line.cells.clone()),
            sample: rows.iter().skip(header.iter().len()).map(|line| line.cells.clone()).collect(),
            start,
            titles: titles.iter().map(|line| line.cells.join(" ").trim().to_owned()).collect(),
            counts: Vec::new(),
            doubt: None,
        }
    }
}
