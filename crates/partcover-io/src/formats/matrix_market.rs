//! Reads Matrix Market: a sparse matrix as a graph with an edge for each entry, and a dense one as a matrix.

use partcover_graph::{Names, VertexId};

use super::numbered::{Numbered, expect_end, ordinal, push_numerals, size, wrong_count};
use crate::bipartite;
use crate::declared::Declared;
use crate::draft::{Bipartite, Draft};
use crate::error::{Result, invalid};
use crate::matrix::Matrix;
use crate::numbers::Numbers;
use crate::reading::Reading;
use crate::table::is_comment;
use crate::text::Text;
use crate::wording::quoted;

const SIZES: &str = "ROWS COLUMNS ENTRIES";

/// Network Repository writes the banner with one percent sign.
pub(crate) fn is_banner(line: &str) -> bool {
    line.starts_with('%')
        && line
            .trim_start_matches('%')
            .get(..12)
            .is_some_and(|word| word.eq_ignore_ascii_case("MatrixMarket"))
}

/// Whether a text without a banner starts with the sizes of a matrix, and goes on with entries that fit them.
pub(crate) fn lacks_its_banner(head: &str, is_complete: bool, extension: &str) -> bool {
    let mut lines = head.lines().filter(|line| !line.trim().is_empty() && !is_comment(line));
    let numbers = |line: &str| {
        line.split_ascii_whitespace().map(|word| word.parse().ok()).collect::<Vec<Option<u64>>>()
    };
    let [Some(rows), Some(columns), Some(stated)] = numbers(lines.next().unwrap_or_default())[..] else {
        return false;
    };
    let entries: Vec<_> = lines.map(numbers).collect();
    let fits = |entry: &Vec<_>| matches!(entry[..], [Some(row @ 1..), Some(column @ 1..), ..] if row <= rows && column <= columns);
    let count = entries.len() as u64;
    // A weighted edge list could start the same way, and would not have these signs.
    let has_sign = head.starts_with('%')
        || entries.iter().all(|entry| entry.len() == 2)
        || (rows == columns && stated > 2);
    let is_counted = if is_complete { count == stated } else { count < stated && rows == columns };
    count > 0 && entries.iter().all(fits) && (extension == "mtx" || (has_sign && is_counted))
}

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

#[derive(Clone, Copy)]
struct Banner {
    is_dense: bool,
    needs_values: bool,
    symmetry: Symmetry,
}

/// `items` is the table of a set cover's items, if there is one.
pub(crate) fn read(text: &mut Text, items: Option<&Declared>, reading: &mut Reading) -> Result<Draft> {
    while !text.head().lines().any(|line| !line.trim().is_empty()) && text.more()? {}
    let head = text.head();
    let first = head.trim_start().lines().next().unwrap_or_default();
    let banner = if is_banner(first) {
        let line = head.lines().take_while(|line| line.trim().is_empty()).count() as u64;
        Banner::parse(first).map_err(|error| error.at(text.line + line))?
    } else {
        reading.note("has no banner, and is read as Matrix Market coordinates");
        Banner { is_dense: false, needs_values: false, symmetry: Symmetry::General }
    };
    if banner.is_dense {
        read_dense(text, banner.symmetry)?.into_draft(items, reading)
    } else {
        read_sparse(text, banner, reading)
    }
}

impl Banner {
    fn parse(line: &str) -> Result<Self> {
        let wrong = || {
            invalid!(
                "{} is not a banner; write `%%MatrixMarket matrix coordinate real general`",
                quoted(line)
            )
        };
        let lower = line.to_ascii_lowercase();
        let mut words = lower.split_ascii_whitespace().skip(2);
        let is_dense = match words.next() {
            Some("coordinate") => false,
            Some("array") => true,
            _ => return Err(wrong()),
        };
        let needs_values = match words.next() {
            Some("pattern") if !is_dense => false,
            Some("integer" | "unsigned-integer" | "real" | "double") => true,
            Some("complex") => {
                return Err(invalid!("complex values are no weights; write the matrix as real"));
            }
            _ => return Err(wrong()),
        };
        let symmetry = match words.next() {
            Some("symmetric" | "hermitian") => Symmetry::Symmetric,
            Some("skew-symmetric") => Symmetry::Skew,
            _ => Symmetry::General,
        };
        Ok(Self { is_dense, needs_values, symmetry })
    }
}

fn is_data(line: &str) -> bool {
    !line.trim_ascii().is_empty() && !is_comment(line.trim_ascii_start())
}

fn no_sizes() -> crate::Error {
    invalid!("there is no line `{SIZES}`; check that the file is whole")
}

fn read_sparse(text: &mut Text, banner: Banner, reading: &mut Reading) -> Result<Draft> {
    let (limits, is_asked_apart) = (text.limits, reading.input.syntax.bipartite);
    let (mut state, mut entries) = (None, 0);
    text.for_each_line(|line, text| {
        let mut words = text.split_ascii_whitespace();
        match &mut state {
            _ if !is_data(text) => {}
            None => {
                let (rows, columns) = (size(words.next(), SIZES)?, size(words.next(), SIZES)?);
                let vertices =
                    if rows == columns && !is_asked_apart { rows } else { rows.saturating_add(columns) };
                state =
                    Some((rows, columns, Numbered::new(vertices, size(words.next(), SIZES)?, limits)?, line));
            }
            Some((rows, columns, graph, _)) => {
                let (row, column) =
                    (ordinal(words.next(), *rows, "row")?, ordinal(words.next(), *columns, "column")?);
                let (value, shift) = (words.next(), (graph.vertex_count - *columns) as u32);
                if banner.needs_values && value.is_none() {
                    return Err(invalid!("the entry has no value; add it, or write `pattern` in the banner"));
                }
                entries += 1;
                graph.push([row, column + shift].map(VertexId::new), value, line)?;
                // On two sides, the triangle that is not stored has edges of its own.
                if banner.symmetry != Symmetry::General && is_asked_apart && rows == columns && row != column
                {
                    let negated = value.filter(|_| banner.symmetry == Symmetry::Skew).map(|value| {
                        value
                            .strip_prefix('-')
                            .map_or_else(|| format!("-{}", value.trim_start_matches('+')), str::to_owned)
                    });
                    graph.push(
                        [column, row + shift].map(VertexId::new),
                        negated.as_deref().or(value),
                        line,
                    )?;
                }
                expect_end(words.next())?;
            }
        }
        Ok(())
    })?;

    let (rows, columns, graph, header_line) = state.ok_or_else(no_sizes)?;
    if entries != graph.stated_edges {
        return Err(wrong_count("entries", graph.stated_edges, entries).at(header_line));
    }
    let mut draft = Draft { bipartite: Bipartite::Settled, ..graph.finish(true, reading)? };
    if rows != columns || is_asked_apart {
        let cause = if is_asked_apart { "has two sides" } else { "is not square" };
        reading.note(format!(
            "the matrix {cause}, so its edges join rows r1 to r{rows} to columns c1 to c{columns}"
        ));
        draft.names = Names::new();
        push_numerals(&mut draft.names, "r", rows);
        push_numerals(&mut draft.names, "c", columns);
    } else if banner.symmetry == Symmetry::Skew && !draft.edges.is_empty() {
        reading.warn(
            "the matrix is skew-symmetric, so an edge has opposite values in its two directions, and the stored \
             one is read; for both, pass --bipartite",
        );
    } else if banner.symmetry == Symmetry::General && bipartite::is_like_an_assignment(&draft) {
        bipartite::warn(reading);
    }
    Ok(draft)
}

/// The values stand column by column. A symmetric matrix has its lower triangle, a skew one without the diagonal.
fn read_dense(text: &mut Text, symmetry: Symmetry) -> Result<Matrix> {
    const SIZES: &str = "ROWS COLUMNS";
    let (limits, mut sizes, mut stored) = (text.limits, None, Matrix::default());
    text.for_each_line(|line, text| {
        let mut words = text.split_ascii_whitespace();
        match sizes {
            _ if !is_data(text) => Ok(()),
            None => {
                let (rows, columns) = (size(words.next(), SIZES)?, size(words.next(), SIZES)?);
                limits
                    .check_vertices(rows.max(columns))
                    .and(limits.check_edges(rows.saturating_mul(columns)))?;
                if symmetry != Symmetry::General && rows != columns {
                    return Err(invalid!("a symmetric matrix is square; correct the sizes, or the banner"));
                }
                sizes = Some((rows as usize, columns as usize, line));
                expect_end(words.next())
            }
            Some(_) => words.try_for_each(|word| stored.push(word, &mut Numbers::pointed(), &limits)),
        }
    })?;
    let (rows, columns, header_line) = sizes.ok_or_else(no_sizes)?;
    let skipped = usize::from(symmetry == Symmetry::Skew);
    // The number of values in the columns before this one, in a triangle.
    let before = |column: usize| column * (2 * (rows - skipped.min(rows)) + 1 - column) / 2;
    let stated = if symmetry == Symmetry::General { rows * columns } else { before(columns) };
    if stored.cell_count() != stated {
        return Err(wrong_count("values", stated as u64, stored.cell_count() as u64).at(header_line));
    }
    stored.rearranged([rows, columns], |row, column| match symmetry {
        Symmetry::General => Some((column * rows + row, 1)),
        Symmetry::Skew if row == column => None,
        Symmetry::Symmetric | Symmetry::Skew => {
            let sign = if symmetry == Symmetry::Skew && row < column { -1 } else { 1 };
            Some((before(row.min(column)) + row.abs_diff(column) - skipped, sign))
        }
    })
}
