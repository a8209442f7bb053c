//! Finds the labels of a matrix in its first rows.

use std::collections::HashSet;

use crate::numbers::{as_number, is_absent, is_counter, looks_numeric};

/// The first rows of a table, split into labels and cells.
pub(super) struct Shape<'a> {
    /// The labels of the columns.
    pub(super) header: Option<&'a [String]>,
    pub(super) corner: Option<&'a str>,
    pub(super) has_row_labels: bool,
    pub(super) columns: usize,
    /// The rows below the header.
    pub(super) rows: &'a [Vec<String>],
}

pub(super) fn is_value(cell: &str) -> bool {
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
    pub(super) fn repeats_its_header(&self) -> bool {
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

    pub(super) fn cell(&self, row: usize, column: usize) -> &str {
        self.rows[row].get(column + usize::from(self.has_row_labels)).map_or("", |cell| as_number(cell))
    }

    /// As far as the rows go. One triangle may be blank. A tiny matrix must also have nothing on its diagonal.
    pub(super) fn is_symmetric(&self) -> bool {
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
pub(super) fn is_series(names: &[String]) -> bool {
    let stem = |name: &'_ String| name.trim_end_matches(|letter: char| letter.is_ascii_digit()).len();
    names.iter().all(|name| stem(name) < name.len() && name[..stem(name)] == names[0][..stem(&names[0])])
}
