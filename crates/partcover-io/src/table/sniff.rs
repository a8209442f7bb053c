//! Finds the delimiter, the title and the header of a table from its first lines.

use super::split::{BLANKS, MOST_CELLS, Splitter};
use crate::Syntax;
use crate::error::{Result, invalid};
use crate::numbers::looks_numeric;
use crate::roles::simplified;

/// In the order that wins a tie: a file with semicolons often has a decimal comma in every row too.
const DELIMITERS: [u8; 5] = [b'\t', b';', b',', b'|', BLANKS];
const SAMPLE_ROWS: usize = 200;
const MOST_TITLE_ROWS: usize = 20;

/// The simplified column names by which a header is known.
pub(crate) struct Vocabulary {
    /// For each column that the table must have, the names it may go by.
    pub(crate) keys: Vec<Vec<String>>,
    pub(crate) others: Vec<String>,
}

pub(super) struct Layout {
    pub(super) delimiter: u8,
    pub(super) header: Option<Vec<String>>,
    /// The first rows of data.
    pub(super) sample: Vec<Vec<String>>,
    /// Where in the text the data starts.
    pub(super) start: usize,
    /// The first cell of each row above the table.
    pub(super) titles: Vec<String>,
    /// Whether the first row of data could as well be a header.
    pub(super) is_doubtful: bool,
}

/// A row that is neither blank nor a comment.
struct Line {
    cells: Vec<String>,
    start: usize,
    end: usize,
    follows_blank: bool,
}

impl Line {
    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

/// The first lines, split at one delimiter.
struct Attempt {
    delimiter: u8,
    lines: Vec<Line>,
    /// The last comment above them.
    comment: Option<Line>,
}

pub(crate) fn is_comment(line: &str) -> bool {
    line.starts_with(['#', '%'])
}

/// `head` is the first whole lines of the table.
pub(super) fn sniff(head: &str, vocabulary: &Vocabulary, syntax: &Syntax) -> Result<Layout> {
    // Excel reads and writes a first line like `sep=;`.
    let (declared, from) = match head.as_bytes() {
        [b's', b'e', b'p', b'=', delimiter, b'\n', ..] => (Some(char::from(*delimiter)), 6),
        _ => (None, 0),
    };
    let delimiters = match syntax.delimiter.or(declared) {
        Some(given) if given.is_ascii() && !"\"\n\r".contains(given) => vec![given as u8],
        Some(given) => return Err(invalid!("{given:?} cannot separate cells; pass another --delimiter")),
        None => DELIMITERS.to_vec(),
    };
    let mut attempts: Vec<_> =
        delimiters.into_iter().map(|at| Attempt::new(head, from, at, syntax)).collect();
    // A list of numbers may change between tabs and spaces further down.
    if let [tabs, .., blanks] = &attempts[..]
        && tabs.lines.iter().map(|line| &line.cells).eq(blanks.lines.iter().map(|line| &line.cells))
        && tabs.lines.iter().skip(1).flat_map(|line| &line.cells).all(|cell| looks_numeric(cell))
    {
        attempts.remove(0);
    }
    attempts.sort_by_cached_key(|attempt| std::cmp::Reverse(attempt.regularity()));

    if syntax.header != Some(false) {
        let known =
            attempts.iter().enumerate().find_map(|(at, one)| Some((at, one.known_header(vocabulary)?)));
        if let Some((at, row)) = known {
            return Ok(attempts.swap_remove(at).into_layout(row, true, from));
        }
    }
    let mut best = attempts.swap_remove(0);
    let first = best.first_row();
    let commented = best.comment.take().filter(|comment| {
        syntax.header != Some(false)
            && vocabulary.has_keys(&comment.cells)
            && best.lines.first().is_none_or(|line| line.cells.len() == comment.cells.len())
    });
    if let Some(comment) = commented {
        best.lines.insert(0, comment);
        return Ok(best.into_layout(0, true, from));
    }
    let has_header = syntax.header.or_else(|| best.looks_like_header(first, vocabulary));
    Ok(Layout {
        is_doubtful: has_header.is_none(),
        ..best.into_layout(first, has_header == Some(true), from)
    })
}

impl Vocabulary {
    fn has_keys(&self, cells: &[String]) -> bool {
        let names: Vec<_> = cells.iter().map(|cell| simplified(cell)).collect();
        self.keys.iter().all(|key| names.iter().any(|name| key.contains(name)))
    }

    /// Single letters do not count: `a,b` is more often an edge than a header.
    fn knows(&self, cell: &str) -> bool {
        let name = simplified(cell);
        name.len() > 1 && self.keys.iter().chain([&self.others]).any(|names| names.contains(&name))
    }
}

impl Attempt {
    fn new(head: &str, mut start: usize, delimiter: u8, syntax: &Syntax) -> Self {
        let mut attempt = Self { delimiter, lines: Vec::new(), comment: None };
        let mut splitter = Splitter::new(delimiter);
        let mut follows_blank = false;
        while attempt.lines.len() < SAMPLE_ROWS
            && let Some(length) = head[start..].find('\n')
        {
            let is_comment = !syntax.no_comments && is_comment(&head[start..]);
            let whole = &head[start..=start + length];
            let text = if is_comment { whole.trim_start_matches(['#', '%']) } else { &head[start..] };
            let (cells, bytes) = match splitter.split_one(text, 0) {
                Ok(Some(row)) => (
                    row.cells().map(str::to_owned).collect(),
                    if is_comment { whole.len() } else { row.bytes },
                ),
                // Another delimiter may do better. If none does, the fault is reported with its line later.
                _ => (
                    whole.trim().split(char::from(delimiter)).take(MOST_CELLS).map(str::to_owned).collect(),
                    whole.len(),
                ),
            };
            let line = Line { cells, start, end: start + bytes, follows_blank };
            start = line.end;
            follows_blank = line.filled() == 0;
            match (follows_blank, is_comment) {
                (false, false) => attempt.lines.push(line),
                (false, true) if attempt.lines.is_empty() => attempt.comment = Some(line),
                _ => {}
            }
        }
        attempt
    }

    /// The most common number of cells in a row, and how many rows have it.
    fn usual_width(&self) -> (usize, usize) {
        let mut widths: Vec<_> = self.lines.iter().map(|line| line.cells.len()).collect();
        widths.sort_unstable();
        let runs = widths.chunk_by(|a, b| a == b).map(|run| (run[0], run.len()));
        runs.max_by_key(|run| run.1).unwrap_or_default()
    }

    /// Higher for a delimiter that more likely is the right one.
    fn regularity(&self) -> (bool, usize) {
        let (width, rows) = self.usual_width();
        let cuts_braces = |line: &Line| line.cells[0].contains(" {'");
        let splits = width > 1 && !self.lines.iter().any(cuts_braces);
        // Names have spaces in them, so blanks count only where no other character splits most rows.
        (splits && self.delimiter != BLANKS && 2 * rows > self.lines.len(), if splits { rows } else { 0 })
    }

    /// The row that has the usual names of the key columns, with nothing but a title above it.
    fn known_header(&self, vocabulary: &Vocabulary) -> Option<usize> {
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
        let is_plain = header.cells.iter().filter(|cell| vocabulary.knows(cell)).count() >= 2;
        let is_narrower = |line: &Line| line.filled() < header.filled();
        let is_at_top = header.follows_blank || self.lines[..row].iter().all(is_narrower);
        let has_numbers = header.cells.iter().any(|cell| looks_numeric(cell));
        (is_plain || (is_at_top && !has_numbers && !self.recurs(row))).then_some(row)
    }

    /// The first row that is not a title.
    fn first_row(&self) -> usize {
        let width = self.usual_width().0;
        let is_title = |line: &Line| match self.delimiter {
            BLANKS => line.cells.len() != width && !looks_numeric(&line.cells[0]),
            _ => width > 1 && line.filled() == 1 && !looks_numeric(&line.cells[0]),
        };
        self.lines.iter().take(MOST_TITLE_ROWS).position(|line| !is_title(line)).unwrap_or(0)
    }

    /// Whether one of the row's first two cells stands again below it, as ids do and column names do not.
    fn recurs(&self, row: usize) -> bool {
        let ids = |row: usize| self.lines[row].cells.iter().take(2).filter(|cell| !cell.is_empty());
        (row + 1..self.lines.len()).flat_map(ids).any(|id| ids(row).any(|own| own == id))
    }

    /// `None` if nothing speaks for or against.
    fn looks_like_header(&self, row: usize, vocabulary: &Vocabulary) -> Option<bool> {
        let Some((first, below)) = self.lines[row..].split_first() else { return Some(false) };
        let heads_numbers = |(column, cell): (usize, &String)| {
            let numbers = below
                .iter()
                .filter(|line| line.cells.get(column).is_some_and(|cell| looks_numeric(cell)))
                .count();
            !cell.is_empty() && !looks_numeric(cell) && 2 * numbers > below.len()
        };
        if self.recurs(row) {
            Some(false)
        } else if first.cells.iter().any(|cell| vocabulary.knows(cell)) {
            Some(true)
        } else if first.cells.iter().any(|cell| looks_numeric(cell)) {
            Some(false)
        } else if first.cells.iter().enumerate().any(heads_numbers) {
            Some(true)
        } else {
            below.is_empty().then_some(false)
        }
    }

    fn into_layout(self, first: usize, has_header: bool, from: usize) -> Layout {
        let mut lines = self.lines.into_iter().peekable();
        let titles = lines.by_ref().take(first).map(|line| line.cells.join(" ").trim().to_owned()).collect();
        let header = lines.next_if(|_| has_header);
        let start = match &header {
            Some(header) => header.end,
            None => lines.peek().filter(|_| first > 0).map_or(from, |line| line.start),
        };
        Layout {
            delimiter: self.delimiter,
            header: header.map(|line| line.cells),
            sample: lines.map(|line| line.cells).collect(),
            start,
            titles,
            is_doubtful: false,
        }
    }
}
