//! Splits the first lines of a table at each possible delimiter, and ranks the results.

use super::split::{BLANKS, MOST_CELLS, Splitter};
use crate::Syntax;
use crate::error::{Result, invalid};
use crate::numbers::looks_numeric;
use crate::text::Text;

/// In the order that wins a tie: a file with semicolons often has a decimal comma in every row too.
const DELIMITERS: [u8; 5] = [b'\t', b';', b',', b'|', BLANKS];
pub(super) const SAMPLE_ROWS: usize = 200;

/// A row that is neither blank nor a comment.
pub(super) struct Line {
    pub(super) cells: Vec<String>,
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) follows_blank: bool,
}

impl Line {
    pub(super) fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

/// The first lines, split at one delimiter.
pub(super) struct Attempt {
    pub(super) delimiter: u8,
    pub(super) lines: Vec<Line>,
    /// The last comment above them.
    pub(super) comment: Option<Line>,
}

pub(crate) fn is_comment(line: &str) -> bool {
    line.starts_with(['#', '%'])
}

/// An attempt for each possible delimiter, the likeliest first, and where in the text they start.
pub(super) fn attempts(text: &Text, syntax: &Syntax) -> Result<(Vec<Attempt>, usize)> {
    let head = text.head();
    // Excel reads and writes a first line like `sep=;`.
    let (declared, from) = match head.as_bytes() {
        [b's', b'e', b'p', b'=', delimiter, b'\n', ..] => (Some(char::from(*delimiter)), 6),
        _ => (None, 0),
    };
    let delimiters = match syntax.delimiter.or(declared) {
        _ if text.is_sheet => vec![b','],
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
    Ok((attempts, from))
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
    pub(super) fn usual_width(&self) -> (usize, usize) {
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
}
