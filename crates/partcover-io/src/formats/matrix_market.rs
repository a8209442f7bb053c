//! Reads a sparse Matrix Market matrix as a graph with an edge for each stored entry.

use partcover_graph::{Names, VertexId};

use super::numbered::{Numbered, expect_end, ordinal, push_numerals, size, wrong_count};
use crate::draft::Draft;
use crate::error::{Result, invalid, quoted};
use crate::reading::Reading;
use crate::text::Text;

const SIZES: &str = "ROWS COLUMNS ENTRIES";

/// Network Repository writes the banner with one percent sign.
pub(crate) fn is_banner(line: &str) -> bool {
    line.starts_with('%')
        && line
            .trim_start_matches('%')
            .get(..12)
            .is_some_and(|word| word.eq_ignore_ascii_case("MatrixMarket"))
}

struct Matrix {
    rows: u64,
    columns: u64,
    graph: Numbered,
    header_line: u64,
}

pub(crate) fn read(text: &mut Text, reading: &mut Reading) -> Result<Draft> {
    let limits = text.limits;
    let (mut needs_values, mut matrix) = (None, None::<Matrix>);
    text.for_each_line(|line, text| {
        let text = text.trim_ascii();
        let mut words = text.split_ascii_whitespace();
        match (needs_values, &mut matrix) {
            _ if text.is_empty() => {}
            (None, _) => needs_values = Some(read_banner(text)?),
            _ if text.starts_with('%') => {}
            (_, None) => {
                let (rows, columns) = (size(words.next(), SIZES)?, size(words.next(), SIZES)?);
                let vertices = if rows == columns { rows } else { rows.saturating_add(columns) };
                let graph = Numbered::new(vertices, size(words.next(), SIZES)?, limits)?;
                matrix = Some(Matrix { rows, columns, graph, header_line: line });
            }
            (Some(needs_values), Some(Matrix { rows, columns, graph, .. })) => {
                let row = ordinal(words.next(), *rows, "row")?;
                let column =
                    ordinal(words.next(), *columns, "column")? + (graph.vertex_count - *columns) as u32;
                let value = words.next();
                if needs_values && value.is_none() {
                    return Err(invalid!("the entry has no value; add it, or write `pattern` in the banner"));
                }
                graph.push([row, column].map(VertexId::new), value, line)?;
                expect_end(words.next())?;
            }
        }
        Ok(())
    })?;

    let Matrix { rows, columns, graph, header_line } =
        matrix.ok_or_else(|| invalid!("there is no line `{SIZES}`; check that the file is whole"))?;
    if graph.ends.len() as u64 != graph.stated_edges {
        return Err(wrong_count("entries", graph.stated_edges, graph.ends.len() as u64).at(header_line));
    }
    let mut draft = graph.finish(true, reading)?;
    if rows != columns {
        reading.note(format!(
            "the matrix is not square, so its edges join rows r1 to r{rows} to columns c1 to c{columns}"
        ));
        draft.names = Names::new();
        push_numerals(&mut draft.names, "r", rows);
        push_numerals(&mut draft.names, "c", columns);
    }
    Ok(draft)
}

/// Whether every entry must have a value.
fn read_banner(line: &str) -> Result<bool> {
    let lower = line.to_ascii_lowercase();
    let words: Vec<_> = lower.split_ascii_whitespace().take(4).collect();
    match words[..] {
        [_, _, "coordinate", "pattern"] if is_banner(line) => Ok(false),
        [_, _, "coordinate", "integer" | "real" | "double"] if is_banner(line) => Ok(true),
        [_, _, "coordinate", "complex"] => {
            Err(invalid!("complex values are no weights; write the matrix as real"))
        }
        [_, _, "array", _] => Err(invalid!("this is a dense array; write the matrix in coordinate form")),
        _ => Err(invalid!(
            "{} is not a banner; write `%%MatrixMarket matrix coordinate real general`",
            quoted(line)
        )),
    }
}
