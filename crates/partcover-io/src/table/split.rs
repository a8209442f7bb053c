//! Splits one row of a table into its cells.

use crate::error::{Result, invalid, quoted};
use crate::rows::Row;

/// As a delimiter, any run of spaces and tabs.
pub(super) const BLANKS: u8 = b' ';

/// Splits rows, and holds the cells of the last one.
#[derive(Clone)]
pub(super) struct Splitter {
    delimiter: u8,
    spans: Vec<(usize, usize)>,
    /// The cells of a row that has quotes. For other rows, `spans` points into the file's text.
    unquoted: String,
}

/// A row, and how much text it took.
pub(crate) struct Cells<'a> {
    text: &'a str,
    spans: &'a [(usize, usize)],
    needs_trim: bool,
    pub(super) bytes: usize,
    pub(super) lines: u64,
}

impl Cells<'_> {
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.spans.len()
    }

    #[inline]
    pub(super) fn is_blank_from(&self, first: usize) -> bool {
        (first..self.len()).all(|column| self.cell(column).is_empty())
    }

    pub(super) fn to_vec(&self) -> Vec<String> {
        (0..self.len()).map(|column| self.cell(column).to_owned()).collect()
    }
}

impl Row for Cells<'_> {
    #[inline(always)]
    fn cell(&self, column: usize) -> &str {
        let cell = self.spans.get(column).map_or("", |&(start, end)| &self.text[start..end]);
        if self.needs_trim { cell.trim() } else { cell }
    }
}

impl Row for Vec<String> {
    fn cell(&self, column: usize) -> &str {
        self.get(column).map_or("", String::as_str)
    }
}

impl Splitter {
    pub(super) fn new(delimiter: u8) -> Self {
        Self { delimiter, spans: Vec::new(), unquoted: String::new() }
    }

    /// The row that `text` starts with, or `None` if the text ends before the row does.
    #[inline]
    pub(super) fn split<'a>(&'a mut self, text: &'a str) -> Result<Option<Cells<'a>>> {
        if let Some((bytes, needs_trim)) = self.split_plain(text.as_bytes()) {
            return Ok(Some(Cells { text, spans: &self.spans, needs_trim, bytes, lines: 1 }));
        }
        Ok(self.split_quoted(text)?.map(|bytes| Cells {
            text: &self.unquoted,
            spans: &self.spans,
            needs_trim: false,
            bytes,
            lines: crate::text::count_lines(&text.as_bytes()[..bytes]),
        }))
    }

    /// Scans eight bytes at a time. Gives the row's length and whether it may have blanks around a cell, or
    /// `None` at a quote and near the end of the text.
    #[inline]
    fn split_plain(&mut self, text: &[u8]) -> Option<(usize, bool)> {
        const ONES: u64 = u64::from_le_bytes([1; 8]);
        const HIGH: u64 = ONES << 7;
        let below = |word: u64, bound: u8| !((word & !HIGH) + ONES * u64::from(0x80 - bound)) & HIGH;
        let on_blanks = self.delimiter == BLANKS;
        let special = if on_blanks { b'{' } else { self.delimiter };

        self.spans.clear();
        let (mut start, mut needs_trim) = (0, false);
        for (index, &word) in text.as_chunks::<8>().0.iter().enumerate() {
            let word = u64::from_le_bytes(word);
            // Line ends, blanks and the quote all come before `#`.
            let mut found = below(word, b'#') | below(word ^ (ONES * u64::from(special)), 1) | word & HIGH;
            while found != 0 {
                let at = 8 * index + found.trailing_zeros() as usize / 8;
                found &= found - 1;
                let byte = text[at];
                if byte == self.delimiter || byte == b'\n' || (on_blanks && byte == b'\t') {
                    if !on_blanks || start < at {
                        self.spans.push((start, at));
                    }
                    if byte == b'\n' {
                        return Some((at + 1, needs_trim));
                    }
                    start = at + 1;
                } else if byte == b'"' || byte == special {
                    return None;
                } else {
                    needs_trim = true;
                }
            }
        }
        None
    }

    /// Blanks around a cell are dropped, and those inside its quotes are kept.
    fn split_quoted(&mut self, text: &str) -> Result<Option<usize>> {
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
            match rest.as_bytes().first() {
                None => return Ok(None),
                Some(b'\n') => return Ok(Some(text.len() - rest.len() + 1)),
                Some(_) if on_blanks => {}
                Some(_) => rest = &rest[1..],
            }
        }
    }
}
