//! Reads numbers as each locale writes them, and refuses those that could mean two things.

use std::borrow::Cow;

use partcover_graph::Unit;

use crate::DecimalMark::{self, Comma, Point};
use crate::error::{Result, invalid};
use crate::wording::quoted;

/// What may stand between thousands, besides the mark that is not the decimal one.
const GROUPERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '\u{2019}'];

/// The way in which one file writes its numbers.
#[derive(Clone, Copy)]
pub(crate) struct Numbers {
    /// The decimal mark, once an option or a number has shown it.
    mark: Option<DecimalMark>,
    /// The mark that files with this delimiter usually have.
    usual: DecimalMark,
}

impl Numbers {
    pub(crate) fn new(mark: Option<DecimalMark>, usual: DecimalMark) -> Self {
        Self { mark, usual }
    }

    /// For formats whose numbers always have a decimal point.
    pub(crate) fn pointed() -> Self {
        Self::new(Some(Point), Point)
    }

    /// Settles the decimal mark if this cell can be read with only one.
    pub(crate) fn learn(&mut self, cell: &str) {
        self.mark = self.mark.or(match (respell(cell, Point), respell(cell, Comma)) {
            (Some(_), None) => Some(Point),
            (None, Some(_)) => Some(Comma),
            _ => None,
        });
    }

    /// The value of a cell that is only digits and the file's decimal mark, as most are.
    #[inline]
    pub(crate) fn simple(&self, cell: &str) -> Option<(u64, Unit)> {
        let (mut count, mut mark_at) = (0, None);
        if !(1..=18).contains(&cell.len()) {
            return None;
        }
        for (at, byte) in cell.bytes().enumerate() {
            if byte.is_ascii_digit() {
                count = count * 10 + u64::from(byte - b'0');
            } else if at > 0 && mark_at.is_none() && self.mark.map(symbol) == Some(byte.into()) {
                mark_at = Some(at);
            } else {
                return None;
            }
        }
        Some((count, Unit(mark_at.map_or(0, |at| at as i16 + 1 - cell.len() as i16))))
    }

    /// The cell with a decimal point and nothing between its thousands. What is no number stays as it is.
    pub(crate) fn plain<'a>(&mut self, cell: &'a str) -> Result<Cow<'a, str>> {
        let point = if self.mark == Some(Point) { b'.' } else { b'0' };
        if cell
            .bytes()
            .all(|byte| byte.is_ascii_digit() || matches!(byte, b'-' | b'+' | b'e') || byte == point)
        {
            return Ok(cell.into());
        }
        if !cell.contains(['.', ',']) {
            return Ok(respell(cell, Point).map_or(cell.into(), Cow::Owned));
        }
        self.learn(cell);
        let mark = self.mark.unwrap_or(self.usual);
        match (respell(cell, mark), respell(cell, other(mark))) {
            (Some(whole), Some(fraction)) if self.mark.is_none() && !cell.contains(symbol(mark)) => {
                Err(invalid!(
                    "{} could be {whole} or {fraction}; pass --decimal point or --decimal comma",
                    quoted(cell)
                ))
            }
            (Some(plain), _) => {
                self.mark = Some(mark);
                Ok(plain.into())
            }
            (None, Some(_)) => Err(invalid!(
                "{} does not fit {:?} as the decimal mark of this file; write all numbers one way, or \
                 change --decimal",
                quoted(cell),
                symbol(mark)
            )),
            (None, None) => Ok(cell.into()),
        }
    }
}

/// Whether the cell is a number in some locale, or what programs write in place of one.
pub(crate) fn looks_numeric(cell: &str) -> bool {
    let cell = cell.trim_end_matches('%');
    respell(cell, Point).or_else(|| respell(cell, Comma)).is_some() || cell.parse::<f64>().is_ok()
}

/// Whether the cell is empty, or what programs write for a missing or an infinite value.
pub(crate) fn is_absent(cell: &str) -> bool {
    const WORDS: [&str; 11] = ["", "-", "na", "n/a", "#n/a", "nan", "null", "none", "inf", "infinity", "∞"];
    WORDS.iter().any(|word| cell.trim_start_matches('+').eq_ignore_ascii_case(word))
}

/// The `1` or `0` that a truth value in a matrix stands for; any other cell as it is.
pub(crate) fn as_number(cell: &str) -> &str {
    let truths = [("true", "1"), ("false", "0")];
    truths.iter().find(|(word, _)| cell.eq_ignore_ascii_case(word)).map_or(cell, |&(_, digit)| digit)
}

/// If the cell is what programs write for infinity: whether it is the negative one.
pub(crate) fn infinity(cell: &str) -> Option<bool> {
    let negative = cell.strip_prefix(['-', '\u{2212}']);
    let word = negative.or(cell.strip_prefix('+')).unwrap_or(cell);
    ["inf", "infinity", "∞"]
        .iter()
        .any(|known| word.eq_ignore_ascii_case(known))
        .then_some(negative.is_some())
}

/// Whether the cells are 0, 1, 2 and so on, or 1, 2, 3.
pub(crate) fn is_counter<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    (0..2).any(|first| cells.clone().zip(first..).all(|(cell, count): (_, u64)| cell == count.to_string()))
}

/// The `2` of `2.0`, as which a data frame writes whole numbers once their column has a gap.
pub(crate) fn whole_part(name: &str) -> Option<&str> {
    let whole = name.strip_suffix('0')?.trim_end_matches('0').strip_suffix('.')?;
    whole.parse::<i64>().is_ok().then_some(whole)
}

fn symbol(mark: DecimalMark) -> char {
    if mark == Point { '.' } else { ',' }
}

fn other(mark: DecimalMark) -> DecimalMark {
    if mark == Point { Comma } else { Point }
}

/// The plain spelling of the cell, if it is a number with this decimal mark.
fn respell(cell: &str, mark: DecimalMark) -> Option<String> {
    let cell = cell.trim();
    let unsigned = cell.strip_prefix(['-', '\u{2212}']);
    let mut plain = String::from(if unsigned.is_some() { "-" } else { "" });
    let unsigned = unsigned.or(cell.strip_prefix('+')).unwrap_or(cell);
    let (digits, exponent) = unsigned.split_at(unsigned.find(['e', 'E']).unwrap_or(unsigned.len()));
    let (whole, fraction) = digits.split_once(symbol(mark)).unwrap_or((digits, ""));

    let mut groups = whole.split(|letter| letter == symbol(other(mark)) || GROUPERS.contains(&letter));
    let lead = groups.next()?;
    plain.push_str(lead);
    for group in groups {
        if group.len() != 3 || !(1..=3).contains(&lead.len()) || lead.starts_with('0') {
            return None;
        }
        plain.push_str(group);
    }
    if !fraction.is_empty() {
        plain.extend([".", fraction]);
    }
    let is_decimal = plain.trim_start_matches('-').bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    plain.push_str(exponent);
    (is_decimal && plain.parse::<f64>().is_ok()).then_some(plain)
}
