//! Tells the format of a text from its first lines.

mod foreign;

use crate::error::{Result, invalid};
use crate::formats::{adjacency, dimacs, json_lines, matrix_market, metis, networkx, or_library};
use crate::reading::Reading;
use crate::table::is_comment;
use crate::text::Text;
use crate::{Format, Problem, matrix};

pub(crate) fn format(text: &mut Text, reading: &mut Reading) -> Result<Format> {
    if text.is_sheet {
        return table_or_matrix(text, reading);
    }
    // These may be one long line, so they are known before any line is complete.
    let start = text.rest().trim_start();
    let markup = markup(start);
    if markup.is_none_or(|format| format == Format::Gml)
        && let Some(error) = foreign::refusal(start, &text.extension, reading.input)
    {
        return Err(error);
    }
    match markup {
        Some(Format::Json) if json_lines::is_likely(start, &text.extension) => return Ok(Format::JsonLines),
        Some(Format::Json) if matrix::is_in_json(text, reading)? => return Ok(Format::Matrix),
        Some(Format::Json) if text.is_complete() && adjacency::is_in_json(start) => {
            return Ok(Format::AdjacencyList);
        }
        Some(format) => return Ok(format),
        None => {}
    }
    while !text.head().lines().any(is_content) && text.more()? {}
    match declared(text.head(), &text.extension) {
        Some(format) => Ok(format),
        None => match lists(text, reading)? {
            Some(format) => Ok(format),
            None => table_or_matrix(text, reading),
        },
    }
}

/// The format that a line of the file, or its name, announces.
fn declared(head: &str, extension: &str) -> Option<Format> {
    let content = head.lines().find(|line| is_content(line)).unwrap_or_default().trim_start();
    let mut words = content.split_whitespace();
    if let (Some("p"), Some(format), Some(_)) =
        (words.next(), words.next().and_then(dimacs::format_of), words.next())
    {
        return Some(format);
    }
    let starts_with =
        |word: &str| content.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    // A file whose start is damaged gets the message of its own reader, and is not taken for a table.
    Some(match extension {
        _ if head.trim_start().lines().next().is_some_and(matrix_market::is_banner) => Format::MatrixMarket,
        _ if starts_with("*vertices") || starts_with("*network") => Format::Pajek,
        _ if starts_with("<number of ") => Format::Tntp,
        "graphml" => Format::Graphml,
        "gexf" => Format::Gexf,
        "gml" => Format::Gml,
        "adjlist" => Format::AdjacencyList,
        _ if head.lines().take(5).any(|line| line.starts_with("{\"") || line == "{") => Format::Json,
        _ if networkx::is_likely(head) => Format::Networkx,
        _ => return None,
    })
}

/// The formats that are bare lists of numbers or names, and known by how those add up.
fn lists(text: &Text, reading: &Reading) -> Result<Option<Format>> {
    let (input, head, is_complete, extension) =
        (reading.input, text.head(), text.is_complete(), &*text.extension);
    let evidence = metis::evidence(head, is_complete);
    let wants_pairs = reading.problem == Some(Problem::SetCover) && !input.dominate;
    let is_named_metis = matches!(extension, "graph" | "metis");
    let is_metis =
        is_named_metis || evidence.as_ref().is_some_and(|evidence| evidence.is_consistent && !wants_pairs);
    if !is_metis && or_library::is_likely(head, is_complete, wants_pairs) {
        return Ok(Some(Format::OrLibrary));
    }
    let is_told_table = input.syntax.header.is_some() || input.syntax.delimiter.is_some() || wants_pairs;
    match evidence.map(|evidence| (evidence.is_consistent, evidence.is_ragged)) {
        Some((true, _) | (_, true)) if is_named_metis => Ok(Some(Format::Metis)),
        Some((true, true)) => Ok(Some(Format::Metis)),
        _ if is_told_table || input.columns.source.is_some() => Ok(None),
        _ if matrix_market::lacks_its_banner(head, is_complete, extension) => Ok(Some(Format::MatrixMarket)),
        Some((true, false)) if !matches!(extension, "csv" | "tsv" | "edges" | "edgelist") => Err(invalid!(
            "this reads both as METIS and as an edge list; pass --format metis or --format table"
        )),
        _ => Ok(adjacency::is_likely(head, is_complete)?.then_some(Format::AdjacencyList)),
    }
}

fn table_or_matrix(text: &mut Text, reading: &mut Reading) -> Result<Format> {
    Ok(if matrix::is_in_table(text, reading)? { Format::Matrix } else { Format::Table })
}

/// Whether the text is a PACE dominating set instance.
pub(crate) fn is_dominating_set(head: &str) -> bool {
    let header = head.lines().find(|line| is_content(line)).unwrap_or_default();
    header.split_whitespace().take(2).eq(["p", "ds"])
}

/// Whether a line is neither blank nor a comment in any format.
fn is_content(line: &str) -> bool {
    line.split_ascii_whitespace().next().is_some_and(|first| !is_comment(first) && first != "c")
}

fn markup(start: &str) -> Option<Format> {
    let second = start.get(1..).unwrap_or_default().trim_start();
    match start.as_bytes().first()? {
        b'<' if start.contains("<gexf") && !start.contains("<graphml") => Some(Format::Gexf),
        // A table's first id may be in brackets too, as in N-Triples.
        b'<' if second.starts_with(['?', '!']) || start.contains("<graphml") || start.contains("</") => {
            Some(Format::Graphml)
        }
        b'{' if second.starts_with(['"', '}', '\'']) || second.is_empty() => Some(Format::Json),
        b'[' if second.starts_with(['{', '[', ']']) || json_lines::is_likely(start, "") => Some(Format::Json),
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
