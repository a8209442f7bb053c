//! Reads a table of edges, and checks it against a line of counts above it.

use super::Table;
use super::relay::{Parcel, relay};
use super::split::BLANKS;
use crate::declared::Declared;
use crate::draft::{Bipartite, Draft};
use crate::edge_rows::{EdgeRows, end_columns};
use crate::error::{Result, invalid};
use crate::numbers::{is_counter, looks_numeric};
use crate::reading::Reading;
use crate::roles::Side;
use crate::rows::Rows;
use crate::text::Text;
use crate::wording::quoted;

/// Every row is an edge of its own. With `declared` vertices, each end must be one of them.
pub(crate) fn read_edges(
    table: &Table,
    text: &mut Text,
    declared: Option<Declared>,
    reading: &mut Reading,
) -> Result<Draft> {
    let (_, binding, mut filling) = table.bind(Side::Edges, reading)?;
    let mut edges = EdgeRows::new(declared, text.limits);
    let columns = end_columns(&binding);
    // An edge `u,v` may well stand under the header `u,v`.
    let header =
        table.header().map(|names| columns.map(|end| &*names[end])).filter(|names| names[0].len() > 1);
    let add_ends = |parcel: &Parcel| {
        let extended = edges.extend(parcel, [0, 1]);
        // A repeated header either fails or makes a vertex, so other rows need no look.
        if let Some(names) = header.filter(|names| extended.is_err() || edges.has_vertex(names[0])) {
            parcel.each(|row| match [0, 1].map(|end| parcel.cell(row, end)) == names {
                true => Err(Table::repeated_header()),
                false => Ok(()),
            })?;
        }
        extended
    };
    relay(!text.is_complete(), add_ends, |relay| {
        table.for_each_batch(text, reading, |rows| {
            relay.pass(rows, columns).and_then(|()| filling.extend(rows))
        })
    })?;
    let bipartite = if table.has_two_sides { Bipartite::Yes } else { Bipartite::Unsaid };
    let draft = Draft { bipartite, ..edges.finish(filling) };
    check_counts(table, &draft, reading)?;
    warn_of_counts_read_as_an_edge(table, &draft, reading);
    warn_of_row_numbers(table, reading);
    Ok(draft)
}

/// The counts are those of the vertices and the edges, or one of the two.
fn check_counts(table: &Table, draft: &Draft, reading: &mut Reading) -> Result<()> {
    let (vertices, edges) = (draft.names.len() as u64, draft.ends.len() as u64);
    let stated = match table.layout.counts[..] {
        [] => return Ok(()),
        [only] if only == edges => vertices,
        [only] => only,
        [n, m] | [m, n] if m == edges => n,
        [n, m, ..] => {
            return Err(invalid!(
                "the file starts with the counts {n} and {m}, but has {edges} edges; check that it is whole, or \
                 pass --header yes to skip that line"
            ));
        }
    };
    reading.note("the numbers above its rows count the vertices or the edges");
    if stated > vertices && table.layout.counts.len() > 1 {
        reading.warn(format!(
            "counts {stated} vertices, and {vertices} have an edge; to keep the others, list all in --vertices"
        ));
    } else if stated != vertices {
        reading.warn(format!("starts with the count {stated}, but has {vertices} vertices and {edges} edges; check that it is whole"));
    }
    Ok(())
}

/// Counts that are as many as the cells of a row look like one more edge.
fn warn_of_counts_read_as_an_edge(table: &Table, draft: &Draft, reading: &mut Reading) {
    let Some(first) = table.layout.sample.first() else { return };
    let counts: Option<Vec<usize>> = first.iter().map(|cell| cell.parse().ok()).collect();
    let (vertices, edges, remedy) = match counts.as_deref() {
        Some(&[n, m]) => (n, m, "if it counts the vertices and edges, pass --header yes"),
        Some(&[rows, columns, m]) if table.layout.delimiter == BLANKS => (
            rows.max(columns),
            m,
            "if it gives the sizes of a Matrix Market file, pass --format matrix-market",
        ),
        _ => return,
    };
    if table.header().is_none()
        && reading.input.syntax.header.is_none()
        && table.layout.counts.is_empty()
        && Some(edges) == draft.ends.len().checked_sub(1)
        && vertices > 2
        && vertices.saturating_add(2) >= draft.names.len()
    {
        reading.warn(format!("read the first row, {}, as an edge; {remedy}", quoted(&first.join(" "))));
    }
}

/// Without a header, the numbers that pandas and R put before the rows look like the sources of the edges.
fn warn_of_row_numbers(table: &Table, reading: &mut Reading) {
    /// A shorter count may be chance.
    const ROWS: usize = 8;
    let has_spare_column =
        table.width > 3 || table.sample(2).any(|cell| !cell.is_empty() && !looks_numeric(cell));
    if table.header().is_none()
        && reading.input.columns.source.is_none()
        && has_spare_column
        && table.layout.sample.len() >= ROWS
        && is_counter(table.layout.sample.iter().map(|row| row.first().map_or("", String::as_str)))
    {
        reading.warn(
            "took the first column for the sources, though it counts the rows; if the ends come after it, pass \
             --source-col 2 --target-col 3",
        );
    }
}
