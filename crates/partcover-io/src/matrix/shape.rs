//! Finds the labels of a matrix in its first rows, and judges whether those rows are a matrix at all.

use std::collections::{BTreeSet, HashSet};

use crate::error::{Result, invalid};
use crate::numbers::{as_number, is_absent, is_counter, looks_numeric};
use crate::reading::Reading;

/// The first rows of a table, split into labels and cells.
pub(super) struct Shape<'a> {
    /// The labels of the columns.
    pub(super) header: Option<&'a [String]>,
    pub(super) corner: Option<&'a str>,
    pub(super) has_row_labels: bool,
    pub(super) columns: usize,
    /// The rows below the header.
    rows: &'a [Vec<String>],
}

#[derive(PartialEq)]
enum Likelihood {
    No,
    /// It is read as a table, with a warning.
    Possible,
    /// The user must say.
    Even,
    Plain,
}

fn is_value(cell: &str) -> bool {
    is_absent(cell) || looks_numeric(as_number(cell))
}

impl<'a> Shape<'a> {
    /// `rows` must not be empty. `has_header` overrides what the first row looks like.
    pub(super) fn of(rows: &'a [Vec<String>], has_header: Option<bool>) -> Self {
        let (first, below) = (&rows[0], &rows[1..]);
        let firsts = below.iter().map(|row| &*row[0]);
        let lacks_corner = !below.is_empty() && below.iter().all(|row| row.len() == first.len() + 1);
        let names_columns = first[1..].iter().any(|cell| !is_value(cell));
        let has_blank_diagonal =
            below.iter().zip(1..).all(|(row, at)| row.get(at).is_none_or(String::is_empty));
        let are_labels = firsts.clone().any(|cell| !is_value(cell));
        let is_corner = match first[0].is_empty() {
            true => {
                first[1..].iter().all(|cell| !cell.is_empty())
                    && (names_columns
                        || !has_blank_diagonal
                        || is_counter(first[1..].iter().map(String::as_str)))
            }
            false => {
                !is_value(&first[0])
                    && !names_columns
                    && (!are_labels
                        || (is_counter(first[1..].iter().map(String::as_str))
                            && rows.len() + 1 != first.len()))
            }
        };
        // pandas numbers the columns of a square matrix from 0, and may leave out the rows' numbers.
        let numbers_columns = below.len() == first.len()
            && first.len() > 2
            && first[0] == "0"
            && is_counter(first.iter().map(String::as_str));
        if !has_header.unwrap_or(
            numbers_columns
                || names_columns
                || is_corner
                || (lacks_corner && (are_labels || is_counter(firsts.clone()))),
        ) {
            let has_row_labels = are_labels || !is_value(&first[0]);
            let widest = rows.iter().map(Vec::len).max().unwrap_or(0);
            return Self {
                header: None,
                corner: None,
                has_row_labels,
                columns: widest - usize::from(has_row_labels),
                rows,
            };
        }
        let repeats_header =
            !numbers_columns && firsts.clone().zip(&first[1..]).all(|(label, name)| label == name);
        let numbers_rows = is_counter(firsts) && !is_series(first) && below.len() != first.len();
        let has_corner = !lacks_corner && (are_labels || is_corner || repeats_header || numbers_rows);
        let header = &first[usize::from(has_corner)..];
        Self {
            header: Some(header),
            corner: has_corner.then_some(&first[0]),
            has_row_labels: has_corner || lacks_corner,
            columns: header.len(),
            rows: below,
        }
    }

    /// Whether the rows have the labels of the columns, which no list of edges has.
    fn repeats_its_header(&self) -> bool {
        let labels = self.rows.iter().map(|row| &row[0]);
        self.has_row_labels
            && self.rows.len() > 1
            && self.header.is_some_and(|names| labels.eq(names.iter().take(self.rows.len())))
    }

    /// Whether that is so, or most rows and at least three have the label of some column.
    pub(super) fn echoes_its_header(&self) -> bool {
        let names: HashSet<_> =
            self.header.filter(|_| self.has_row_labels).unwrap_or_default().iter().collect();
        let shared: HashSet<_> =
            self.rows.iter().map(|row| &row[0]).filter(|label| names.contains(label)).collect();
        self.repeats_its_header() || (shared.len() > 2 && 2 * shared.len() > self.rows.len())
    }

    fn cell(&self, row: usize, column: usize) -> &str {
        self.rows[row].get(column + usize::from(self.has_row_labels)).map_or("", |cell| as_number(cell))
    }

    /// Whether the rows are a matrix. Doubt is a warning or an error. `is_whole` says that there are no others.
    pub(super) fn is_matrix(&self, is_whole: bool, reading: &mut Reading) -> Result<bool> {
        const CHOICE: &str = "pass --format matrix if it is one, and --format table if each row is an edge";
        match self.likelihood(is_whole, reading.input.syntax.bipartite) {
            Likelihood::Plain => return Ok(true),
            Likelihood::Even => return Err(invalid!("this looks like a matrix; {CHOICE}")),
            Likelihood::Possible => {
                reading.warn(format!("read as a list, though it could be a matrix; {CHOICE}"))
            }
            Likelihood::No => {}
        }
        Ok(false)
    }

    fn likelihood(&self, is_whole: bool, is_two_sided: bool) -> Likelihood {
        let (rows, columns) = (self.rows.len(), self.columns);
        let labels = self.rows.iter().map(|row| &*row[0]);
        if rows > 2 && self.repeats_its_header() && labels.clone().any(|label| !looks_numeric(label)) {
            // Its reader names any cell that is no number.
            return Likelihood::Plain;
        }
        let width = columns + usize::from(self.has_row_labels);
        let is_regular = self.rows.iter().all(|row| row.len() == width)
            && (0..rows).all(|row| (0..columns).all(|column| is_value(self.cell(row, column))))
            && (!self.has_row_labels || labels.clone().collect::<HashSet<_>>().len() == rows);
        if !is_regular || columns < 2 || (rows < 2 && is_whole) {
            return Likelihood::No;
        }
        let is_square = if is_whole { rows == columns } else { rows <= columns };
        let has_text_labels = self.has_row_labels && labels.clone().any(|label| !looks_numeric(label));
        let has_series = self.header.is_some_and(is_series);
        let shares_labels = self.has_row_labels
            && is_square
            && self
                .header
                .is_some_and(|names| labels.clone().all(|label| names.iter().any(|name| name == label)));
        let has_empty_corner =
            self.header.is_some() && self.has_row_labels && self.corner.is_none_or(str::is_empty);
        if (is_square && columns > 2 && self.is_symmetric())
            || (shares_labels && (has_text_labels || columns > 3))
            || (has_empty_corner && has_text_labels)
        {
            return Likelihood::Plain;
        }

        // Read as a list, the first two columns would be ids, which are seldom fractions or blanks.
        let ends = (0..rows).flat_map(|row| {
            (usize::from(has_text_labels)..2).map(move |end| (row, end - usize::from(has_text_labels)))
        });
        let ends: Vec<_> = ends.map(|(row, column)| self.cell(row, column)).collect();
        let has_odd_ends = ends.iter().any(|id| {
            id.trim_end_matches(".0").parse::<u64>().is_err()
                && id.parse::<f64>().ok().is_none_or(|value| value.fract() != 0.0)
        });
        let is_named = self.header.is_some() && !has_series;
        // Three edges that are meant as such have a few ends that count up, and no loop or repeat.
        let ids: BTreeSet<_> = ends.iter().copied().collect();
        let pairs: HashSet<_> = ends.chunks(2).map(|pair| (pair.iter().min(), pair.iter().max())).collect();
        let is_scattered = !is_counter(ids.iter().copied())
            || pairs.len() < rows
            || pairs.iter().any(|(low, high)| low == high);
        let is_binary =
            (0..rows).all(|row| (0..columns).all(|column| matches!(self.cell(row, column), "0" | "1")));
        match columns {
            3.. if is_binary && rows > 3 && (!is_named || has_text_labels) => Likelihood::Even,
            3.. if has_text_labels && (is_square || has_series || has_odd_ends) => Likelihood::Even,
            4.. if !is_named && (is_square || has_odd_ends || has_series || columns > 12) => Likelihood::Even,
            4.. if is_square || (!is_named && (columns > 5 || rows < 3 * columns)) => Likelihood::Possible,
            3 if !is_named && is_square && (shares_labels || (is_two_sided && is_scattered)) => {
                Likelihood::Even
            }
            3 if has_text_labels && !is_named => Likelihood::Possible,
            3 if !is_named && ((is_square && is_scattered) || has_odd_ends) => Likelihood::Possible,
            2 if !is_named && is_square && is_two_sided => Likelihood::Possible,
            _ => Likelihood::No,
        }
    }

    /// As far as the rows go. One triangle may be blank. A tiny matrix must also have nothing on its diagonal.
    fn is_symmetric(&self) -> bool {
        let size = self.rows.len().min(self.columns);
        let number = |row, column| Some(self.cell(row, column)).filter(|cell| !is_absent(cell));
        let are_equal = |a: Option<&str>, b: Option<&str>| {
            a == b || a.zip(b).is_some_and(|(a, b)| a.parse::<f64>().is_ok_and(|a| b.parse() == Ok(a)))
        };
        let mut pairs = (0..size).flat_map(|row| (0..row).map(move |column| (row, column)));
        let is_triangle = pairs.clone().all(|(u, v)| number(u, v).is_none())
            || pairs.clone().all(|(u, v)| number(v, u).is_none());
        let is_hollow =
            (0..size).all(|at| number(at, at).is_none_or(|cell| are_equal(Some(cell), Some("0"))));
        size > 2
            && (is_hollow || size > 3)
            && (is_triangle || pairs.all(|(u, v)| are_equal(number(u, v), number(v, u))))
    }
}

/// Whether the names are like `t1`, `t2`, `t3`.
fn is_series(names: &[String]) -> bool {
    let stem = |name: &'_ String| name.trim_end_matches(|letter: char| letter.is_ascii_digit()).len();
    names.iter().all(|name| stem(name) < name.len() && name[..stem(name)] == names[0][..stem(&names[0])])
}
