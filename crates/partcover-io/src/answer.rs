//! Writes chosen vertices and edges as CSV, and a vertex cover in PACE's solution format.
//!
//! In CSV, an id that a spreadsheet would run as a formula gets an apostrophe in front, and so does an id that
//! starts with one. Removing one leading apostrophe, where there is one, gives back every id.

use std::borrow::Cow;
use std::io::{self, Write};

use partcover_graph::{EdgeId, Network, VertexId};

use crate::error::invalid;
use crate::wording::quoted;

/// Writes the column `id`, with a row for each vertex.
///
/// # Errors
/// Those of `out`.
///
/// # Panics
/// If a vertex is not in the network.
pub fn vertices_csv(out: &mut dyn Write, network: &Network, vertices: &[VertexId]) -> io::Result<()> {
    writeln!(out, "id")?;
    vertices.iter().try_for_each(|vertex| writeln!(out, "{}", cell(network.names.get(vertex.index()))))
}

/// Writes the columns `index,source,target,count`, with a row for each edge and how often it is used.
///
/// # Errors
/// Those of `out`.
///
/// # Panics
/// If an edge is not in the network.
pub fn edges_csv(out: &mut dyn Write, network: &Network, edges: &[(EdgeId, u64)]) -> io::Result<()> {
    writeln!(out, "index,source,target,count")?;
    edges.iter().try_for_each(|&(edge, count)| {
        let [source, target] = network.graph.ends(edge).map(|end| cell(network.names.get(end.index())));
        writeln!(out, "{edge},{source},{target},{count}")
    })
}

/// Writes `s vc VERTICES CHOSEN`, and then the id of each chosen vertex on a line of its own.
///
/// # Errors
/// Those of `out`, or a network whose ids are not all whole numbers. That does not depend on `vertices`, so a
/// call with none tells ahead of a long run whether the format will do.
///
/// # Panics
/// If a vertex is not in the network.
pub fn vertices_pace(out: &mut dyn Write, network: &Network, vertices: &[VertexId]) -> io::Result<()> {
    if let Some(id) = network.names.iter().find(|id| !is_numeral(id)) {
        let error =
            invalid!("PACE's format needs numbered vertices, and one is {}; use CSV or JSON", quoted(id));
        return Err(io::Error::new(io::ErrorKind::InvalidInput, error));
    }
    writeln!(out, "s vc {} {}", network.graph.vertex_count(), vertices.len())?;
    vertices.iter().try_for_each(|vertex| writeln!(out, "{}", network.names.get(vertex.index())))
}

fn is_numeral(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// An id as a cell of CSV.
pub fn cell(id: &str) -> Cow<'_, str> {
    let is_formula = id.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
        && !id.strip_prefix('-').is_some_and(is_numeral);
    let guard = if is_formula || id.starts_with(['\'', '\t', '\r', '\n']) { "'" } else { "" };
    // Some locales split at semicolons, where a formula could start too. Readers take # and % for comments.
    let needs_quotes = id.contains([',', ';', '|', '\t', '"', '\r', '\n'])
        || id.starts_with(['#', '%'])
        || id.trim().len() != id.len()
        || id.is_empty();
    match (needs_quotes, guard) {
        (true, _) => format!("\"{guard}{}\"", id.replace('"', "\"\"")).into(),
        (false, "") => id.into(),
        (false, _) => format!("{guard}{id}").into(),
    }
}
