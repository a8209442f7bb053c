//! Tells the format of a text from its first lines.

use crate::error::{Result, invalid};
use crate::formats::{dimacs, matrix_market, metis};
use crate::table::is_comment;
use crate::text::Text;
use crate::{Format, Input};

pub(crate) fn format(text: &mut Text, input: &Input) -> Result<Format> {
    // These may be one long line, so they are known before any line is complete.
    if let Some(format) = markup(text.rest().trim_start()) {
        return Ok(format);
    }
    while !text.head().lines().any(is_content) && text.more()? {}
    let head = text.head();
    let mut words = head.lines().find(|line| is_content(line)).unwrap_or_default().split_whitespace();
    if let (Some("p"), Some(format), Some(_)) =
        (words.next(), words.next().and_then(dimacs::format_of), words.next())
    {
        return Ok(format);
    }
    if head.trim_start().lines().next().is_some_and(matrix_market::is_banner) {
        return Ok(Format::MatrixMarket);
    }
    if head.trim_start().get(..9).is_some_and(|start| start.eq_ignore_ascii_case("*vertices")) {
        return Err(invalid!("this is a Pajek file; export the graph as GraphML or GML"));
    }
    let name = input.edges.to_string_lossy().to_lowercase();
    let name = name.trim_end_matches(".gz").trim_end_matches(".xz");
    let extension = name.rsplit_once('.').map_or("", |parts| parts.1);
    // A file whose start is damaged gets the message of its own reader, and is not taken for a table.
    match extension {
        "graphml" => return Ok(Format::Graphml),
        "gml" => return Ok(Format::Gml),
        _ if head.lines().take(5).any(|line| line.starts_with("{\"") || line == "{") => {
            return Ok(Format::Json);
        }
        _ => {}
    }
    let Some(evidence) = metis::evidence(head, text.is_complete()) else { return Ok(Format::Table) };
    let is_table_by_options = input.syntax.header.is_some() || input.syntax.delimiter.is_some();
    match (evidence.is_consistent, evidence.is_ragged, extension) {
        (true, _, "graph" | "metis") | (_, true, "graph" | "metis") => Ok(Format::Metis),
        (false, ..) => Ok(Format::Table),
        (true, true, _) => Ok(Format::Metis),
        (true, false, "csv" | "tsv" | "edges" | "edgelist") => Ok(Format::Table),
        (true, false, _) if is_table_by_options => Ok(Format::Table),
        (true, false, _) => Err(invalid!(
            "this reads both as METIS and as an edge list; pass --format metis or --format table"
        )),
    }
}

/// Whether a line is neither blank nor a comment in any format.
fn is_content(line: &str) -> bool {
    line.split_ascii_whitespace().next().is_some_and(|first| !is_comment(first) && first != "c")
}

fn markup(start: &str) -> Option<Format> {
    let second = start.get(1..).unwrap_or_default().trim_start();
    match start.as_bytes().first()? {
        // A table's first id may be in brackets too, as in N-Triples.
        b'<' if second.starts_with(['?', '!']) || start.contains("<graphml") || start.contains("</") => {
            Some(Format::Graphml)
        }
        b'{' if second.starts_with(['"', '}', '\'']) || second.is_empty() => Some(Format::Json),
        b'[' if second.starts_with(['{', '[', ']']) => Some(Format::Json),
        _ => {
            let lines = start.lines().map(str::trim_start).filter(|line| !is_comment(line)).take(20);
            let words: Vec<_> = lines.flat_map(|line| line.split_ascii_whitespace().take(50)).collect();
            let opens_graph = |at: usize| {
                words[at].starts_with("graph[")
                    || (words[at] == "graph" && words.get(at + 1).is_some_and(|next| next.starts_with('[')))
            };
            (0..words.len()).any(opens_graph).then_some(Format::Gml)
        }
    }
}
