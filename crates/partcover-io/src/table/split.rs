//! Splits the rows of a table into their cells.
//!
//! It finds the delimiters of 64 bytes at once and copies nothing. With the `csv` crate in its place, matching a
//! million edges would take a fifth longer.

use crate::error::{Result, invalid};
use crate::rows::Rows;
use crate::short::Short;
use crate::text::count_lines;
use crate::wording::quoted;

/// As a delimiter, any run of spaces and tabs.
pub(super) const BLANKS: u8 = b' ';

/// Few enough that a batch stays in the fastest cache while its columns are read in turn.
const BATCH_CELLS: usize = 1024;

/// Four times the width of a spreadsheet. Without a bound, one line of commas could fill the memory.
pub(super) const MOST_CELLS: usize = 1 << 16;

/// Splits rows, and holds the cells of the last ones.
pub(super) struct Splitter {
    delimiter: u8,
    spans: Vec<(usize, usize)>,
    /// The cells of a row that was split alone. For a run of plain rows, `spans` points into the file's text.
    unquoted: String,
}

/// Consecutive rows of equal width, and how much text they took.
pub(crate) struct Batch<'a> {
    text: &'a str,
    spans: &'a [(usize, usize)],
    rows: usize,
    needs_trim: bool,
    first_line: u64,
    pub(crate) width: usize,
    pub(super) bytes: usize,
    pub(super) lines: u64,
}

impl Batch<'_> {
    /// The cells of the first row.
    pub(super) fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.width).map(|column| self.cell(0, column))
    }
}

impl Rows for Batch<'_> {
    #[inline]
    fn len(&self) -> usize {
        self.rows
    }

    #[inline(always)]
    fn cell(&self, row: usize, column: usize) -> &str {
        // Only a row that was split alone can be short.
        let cell =
            self.spans.get(row * self.width + column).map_or("", |&(start, end)| &self.text[start..end]);
        let is_bare = |end: Option<&u8>| end.is_some_and(u8::is_ascii_graphic);
        let is_padded =
            self.needs_trim && !(is_bare(cell.as_bytes().first()) && is_bare(cell.as_bytes().last()));
        if is_padded { cell.trim() } else { cell }
    }

    #[inline(always)]
    fn short(&self, row: usize, column: usize) -> Option<Short> {
        let &(start, end) = self.spans.get(row * self.width + column)?;
        let cell = Short::from_start(self.text.as_bytes().get(start..)?, end - start);
        cell.filter(|cell| !self.needs_trim || cell.is_bare())
    }

    fn line(&self, row: usize) -> u64 {
        self.first_line + row as u64
    }
}

impl Splitter {
    pub(super) fn new(delimiter: u8) -> Self {
        Self { delimiter, spans: Vec::new(), unquoted: String::new() }
    }

    /// The plain rows that `text` starts with, if any. Such a row has `width` cells and at most `longest`
    /// bytes, has no quote, and does not start like a comment or a blank row.
    pub(super) fn split_plain<'a>(
        &'a mut self,
        text: &'a str,
        line: u64,
        width: usize,
        longest: u64,
    ) -> Option<Batch<'a>> {
        let (bytes, delimiter) = (text.as_bytes(), self.delimiter);
        let on_blanks = delimiter == BLANKS;
        let separators = [delimiter, if on_blanks { b'\t' } else { delimiter }];
        let stops = [b'\n', b'"', if on_blanks { b'{' } else { b'"' }];
        // A local vector can keep its length in a register.
        let mut spans = std::mem::take(&mut self.spans);
        spans.clear();
        let (mut rows, mut row_start, mut start, mut needs_trim) = (0, 0, 0, false);
        'scan: for (index, chunk) in bytes.as_chunks::<64>().0.iter().enumerate() {
            let (is_separator, is_stop) = (|byte| is_among(byte, separators), |byte| is_among(byte, stops));
            let mut found = bits(chunk, |byte| is_separator(byte) | is_stop(byte));
            let may_be_blank = |byte: u8| (byte as i8 <= b' ' as i8) & !is_separator(byte) & (byte != b'\n');
            needs_trim |= chunk.iter().fold(0, |any, &byte| any | u8::from(may_be_blank(byte))) != 0;
            while found != 0 {
                let at = chunk.len() * index + found.trailing_zeros() as usize;
                if !on_blanks || start < at {
                    spans.push((start, at));
                }
                start = at + 1;
                if !is_separator(bytes[at]) {
                    let first = bytes[row_start];
                    let is_plain = bytes[at] == b'\n'
                        && spans.len() == (rows + 1) * width
                        && (at - row_start) as u64 <= longest
                        && (first > b'%' && first != delimiter);
                    if is_plain {
                        (rows, row_start) = (rows + 1, start);
                    }
                    if !is_plain || spans.len() >= BATCH_CELLS {
                        break 'scan;
                    }
                }
                found &= found - 1;
            }
            if spans.len() > MOST_CELLS {
                break;
            }
        }
        self.spans = spans;
        let (spans, bytes, lines) = (&self.spans, row_start, rows as u64);
        (rows > 0).then_some(Batch { text, spans, rows, needs_trim, first_line: line, width, bytes, lines })
    }

    /// The row that `text` starts with, whatever it is like, or `None` if the text ends before the row does.
    pub(super) fn split_one(&mut self, text: &str, line: u64) -> Result<Option<Batch<'_>>> {
        Ok(self.unquote(text)?.map(|bytes| Batch {
            text: &self.unquoted,
            spans: &self.spans,
            rows: 1,
            needs_trim: false,
            first_line: line,
            width: self.spans.len(),
            bytes,
            lines: count_lines(&text.as_bytes()[..bytes]),
        }))
    }

    /// Blanks around a cell are dropped, and those inside its quotes are kept.
    fn unquote(&mut self, text: &str) -> Result<Option<usize>> {
        let on_blanks = self.delimiter == BLANKS;
        let delimiter = char::from(self.delimiter);
        let ends_cell = |letter: char| letter == delimiter || letter == '\n' || (on_blanks && letter == '\t');
        let is_padding =
            |letter: char| letter != '\n' && letter.is_whitespace() && (on_blanks || letter != delimiter);

        self.spans.clear();
        self.unquoted.clear();
        let mut rest = text;
        loop {
            rest = rest.trim_start_matches(is_padding);
            let start = self.unquoted.len();
            if on_blanks && rest.starts_with('\n') {
                return Ok(Some(text.len() - rest.len() + 1));
            } else if rest.starts_with('"') {
                // Each round takes a quote and the text up to the next. Two quotes in a row stand for one.
                while let Some(inside) = rest.strip_prefix('"') {
                    let Some((part, after)) = inside.split_once('"') else { return Ok(None) };
                    self.unquoted.push_str(part);
                    self.unquoted.extend(after.starts_with('"').then_some('"'));
                    rest = after;
                }
                let padded = rest;
                rest = rest.trim_start_matches(is_padding);
                if !rest.is_empty() && !rest.starts_with(ends_cell) && !padded.starts_with(ends_cell) {
                    return Err(invalid!(
                        "text follows the quoted cell {}; close each quote, and double a quote inside one",
                        quoted(&self.unquoted[start..])
                    ));
                }
            } else {
                // NetworkX ends a row with its attributes as a Python dictionary, blanks and all.
                let end =
                    if on_blanks && rest.starts_with('{') { rest.find('\n') } else { rest.find(ends_cell) };
                let Some(end) = end else { return Ok(None) };
                self.unquoted.push_str(rest[..end].trim_end());
                rest = &rest[end..];
            }
            self.spans.push((start, self.unquoted.len()));
            if self.spans.len() > MOST_CELLS {
                return Err(invalid!(
                    "the row has more than {MOST_CELLS} cells; check its line ends and --delimiter"
                ));
            }
            match rest.as_bytes().first() {
                None => return Ok(None),
                Some(b'\n') => return Ok(Some(text.len() - rest.len() + 1)),
                Some(_) if on_blanks => {}
                Some(_) => rest = &rest[1..],
            }
        }
    }
}

/// Unlike `contains`, this has no branch.
#[inline(always)]
fn is_among<const COUNT: usize>(byte: u8, set: [u8; COUNT]) -> bool {
    set.iter().fold(false, |found, &own| found | (own == byte))
}

/// A bit for each byte that passes the test.
#[inline(always)]
fn bits(chunk: &[u8; 64], test: impl Fn(u8) -> bool) -> u64 {
    // The tests become vector instructions, and the product gathers a bit from each of eight bytes.
    let flags: [u8; 64] = std::array::from_fn(|at| u8::from(test(chunk[at])));
    let gather = |&eight: &[u8; 8]| u64::from_le_bytes(eight).wrapping_mul(0x0102_0408_1020_4080) >> 56;
    flags.as_chunks().0.iter().rev().fold(0, |bits, eight| bits << 8 | gather(eight))
}
