//! Judges whether the first rows of a table are a matrix or a list of edges.

use std::collections::{BTreeSet, HashSet};

use super::shape::{Shape, is_series, is_value};
use crate::error::{Result, invalid};
use crate::numbers::{is_counter, looks_numeric};
use crate::reading::Reading;

const CHOICE: &str = "pass --format matrix if it is one, and --format table if each row is an edge";

/// Of a matrix.
#[derive(PartialEq, PartialOrd)]
enum Likelihood {
    No,
    /// It is read as a table, with a warning.
    Possible,
    /// The user must say.
    Even,
    Plain,
}

/// Rows, and what else is known of their file.
pub(super) struct Evidence<'a> {
    pub(super) shape: &'a Shape<'a>,
    /// Whether there are no other rows.
    pub(super) is_whole: bool,
    /// Whether the user has said that there are two sides.
    pub(super) is_bipartite: bool,
}

impl Evidence<'_> {
    /// Whether the rows are a matrix. Doubt is a warning or an error.
    pub(super) fn is_matrix(&self, reading: &mut Reading) -> Result<bool> {
        match self.likelihood() {
            Likelihood::Plain => return Ok(true),
            Likelihood::Even => return Err(invalid!("this looks like a matrix; {CHOICE}")),
            Likelihood::Possible => warn(reading),
            Likelihood::No => {}
        }
        Ok(false)
    }

    /// A header with the usual names makes a list, but they may also be the labels of a matrix. If they even name the
    /// two ends, labels beside the rows are no sign of that, since pandas writes them too.
    pub(super) fn warn_despite_header(&self, names_ends: bool, reading: &mut Reading) {
        let has_sign = !names_ends || self.is_symmetric() || self.shares_labels();
        if has_sign && self.likelihood() >= Likelihood::Even {
            warn(reading);
        }
    }

    fn likelihood(&self) -> Likelihood {
        let &Self { shape, is_whole, is_bipartite } = self;
        let (rows, columns) = (shape.rows.len(), shape.columns);
        let has_text_labels = shape.has_row_labels && self.labels().any(|label| !looks_numeric(label));
        if rows > 2 && shape.repeats_its_header() && has_text_labels {
            // Its reader names any cell that is no number.
            return Likelihood::Plain;
        }
        if !self.is_regular() || columns < 2 || (rows < 2 && is_whole) {
            return Likelihood::No;
        }
        let (is_square, shares_labels) = (self.is_square(), self.shares_labels());
        let has_empty_corner =
            shape.header.is_some() && shape.has_row_labels && shape.corner.is_none_or(str::is_empty);
        if self.is_symmetric()
            || (shares_labels && (has_text_labels || columns > 3))
            || (has_empty_corner && has_text_labels)
        {
            return Likelihood::Plain;
        }
        let has_series = shape.header.is_some_and(is_series);
        let is_named = shape.header.is_some() && !has_series;
        let ends = Ends::of(shape, has_text_labels);
        let (has_odd_ends, is_scattered) = (ends.are_odd(), ends.are_scattered());
        let is_binary = self.cells().all(|cell| matches!(cell, "0" | "1"));
        match columns {
            3.. if is_binary && rows > 3 && (!is_named || has_text_labels) => Likelihood::Even,
            3.. if has_text_labels && (is_square || has_series || has_odd_ends) => Likelihood::Even,
            4.. if !is_named && (is_square || has_odd_ends || has_series || columns > 12) => Likelihood::Even,
            4.. if is_square || (!is_named && (columns > 5 || rows < 3 * columns)) => Likelihood::Possible,
            _ if is_named => Likelihood::No,
            3 if is_square && (shares_labels || (is_bipartite && is_scattered)) => Likelihood::Even,
            3 if has_text_labels || has_odd_ends || (is_square && is_scattered) => Likelihood::Possible,
            3 if self.is_like_three_columns_of_costs() => Likelihood::Possible,
            2 if is_square && (is_bipartite || (!shape.has_row_labels && ends.are_no_two_edges())) => {
                Likelihood::Possible
            }
            _ => Likelihood::No,
        }
    }

    fn labels(&self) -> impl Iterator<Item = &str> {
        self.shape.rows.iter().map(|row| &*row[0])
    }

    /// Row by row.
    fn cells(&self) -> impl Iterator<Item = &str> {
        let shape = self.shape;
        (0..shape.rows.len())
            .flat_map(move |row| (0..shape.columns).map(move |column| shape.cell(row, column)))
    }

    /// Whether the rows are equally long, hold only numbers and blanks, and have different labels.
    fn is_regular(&self) -> bool {
        let Shape { rows, columns, has_row_labels, .. } = *self.shape;
        rows.iter().all(|row| row.len() == columns + usize::from(has_row_labels))
            && self.cells().all(is_value)
            && (!has_row_labels || self.labels().collect::<HashSet<_>>().len() == rows.len())
    }

    /// As far as the rows go.
    fn is_square(&self) -> bool {
        let (rows, columns) = (self.shape.rows.len(), self.shape.columns);
        if self.is_whole { rows == columns } else { rows <= columns }
    }

    fn is_symmetric(&self) -> bool {
        self.is_square() && self.shape.is_symmetric()
    }

    /// Whether it is square, and every row has the label of some column.
    fn shares_labels(&self) -> bool {
        let is_among = |names: &[String]| self.labels().all(|label| names.iter().any(|name| name == label));
        self.shape.has_row_labels && self.is_square() && self.shape.header.is_some_and(is_among)
    }

    /// Three columns of whole numbers are far more often weighted edges. They may be costs if all are of one size, and
    /// the first two have no order and are poor ids: they leave gaps, or pair the same two sides twice.
    fn is_like_three_columns_of_costs(&self) -> bool {
        let Ok(cells) = self.cells().map(str::parse::<u32>).collect::<Result<Vec<_>, _>>() else {
            return false;
        };
        let rows = cells.as_chunks::<3>().0;
        let [first, second, third] =
            [0, 1, 2].map(|at| rows.iter().map(|row| u64::from(row[at])).sum::<u64>());
        let are_of_one_size = first.max(second).max(third) <= 2 * first.min(second).min(third);
        let has_order = rows.is_sorted_by_key(|row| row[0])
            || rows.is_sorted_by_key(|row| row[1])
            || rows.iter().all(|[u, v, _]| u < v)
            || rows.iter().all(|[u, v, _]| u > v)
            || rows.windows(2).all(|pair| pair[0][1] == pair[1][0]);
        let ids: BTreeSet<_> = rows.iter().flat_map(|&[u, v, _]| [u, v]).collect();
        let span = ids.last().zip(ids.first()).map_or(0, |(last, first)| (last - first) as usize + 1);
        let has_gaps = self.is_whole && 4 * ids.len() < 3 * span;
        let has_repeats = rows.iter().map(|&[u, v, _]| [u, v]).collect::<HashSet<_>>().len() < rows.len();
        are_of_one_size && !has_order && (has_gaps || (self.is_bipartite && has_repeats))
    }
}

fn warn(reading: &mut Reading) {
    reading.warn(format!("read as a list, though it could be a matrix; {CHOICE}"));
}

/// The cells that would be the ends of the edges, row by row, if the rows were a list.
struct Ends<'a> {
    ids: Vec<&'a str>,
    rows: usize,
}

impl<'a> Ends<'a> {
    /// A label that is text would be the first end, and says nothing.
    fn of(shape: &'a Shape, has_text_labels: bool) -> Self {
        let (rows, count) = (shape.rows.len(), if has_text_labels { 1 } else { 2 });
        let ids = (0..rows).flat_map(|row| (0..count).map(move |column| shape.cell(row, column)));
        Self { ids: ids.collect(), rows }
    }

    /// Ids are seldom fractions or blanks.
    fn are_odd(&self) -> bool {
        self.ids.iter().any(|id| {
            id.trim_end_matches(".0").parse::<u64>().is_err()
                && id.parse::<f64>().ok().is_none_or(|value| value.fract() != 0.0)
        })
    }

    /// A few edges that are meant as such have ends that count up, and no loop or repeat.
    fn are_scattered(&self) -> bool {
        let pairs: HashSet<_> =
            self.ids.chunks(2).map(|pair| (pair.iter().min(), pair.iter().max())).collect();
        !self.count_up() || pairs.len() < self.rows || pairs.iter().any(|(low, high)| low == high)
    }

    /// Two edges that are meant as such have ends that count up, or make a path.
    fn are_no_two_edges(&self) -> bool {
        let [u, v, s, t] = self.ids[..] else { return false };
        let is_path = u != v && s != t && HashSet::from([u, v, s, t]).len() == 3;
        self.are_odd() || !(self.count_up() || is_path)
    }

    fn count_up(&self) -> bool {
        is_counter(self.ids.iter().copied().collect::<BTreeSet<_>>().iter().copied())
    }
}
