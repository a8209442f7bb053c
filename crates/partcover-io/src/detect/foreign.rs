//! Knows the text formats that we do not read, so that none is taken for a table.

use crate::Input;
use crate::error::{Error, invalid};
use crate::table::is_comment;

/// What Cytoscape puts between two nodes.
const SIF_RELATIONS: [&str; 9] = ["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts-with"];

const TSPLIB_KEYS: [&str; 6] = ["NAME", "TYPE", "COMMENT", "DIMENSION", "EDGE_WEIGHT_TYPE", "CAPACITY"];

pub(super) fn refusal(start: &str, extension: &str, input: &Input) -> Option<Error> {
    let is_remark = |line: &str| line.is_empty() || is_comment(line) || line.starts_with("//");
    let lines: Vec<_> = start.lines().map(str::trim).filter(|line| !is_remark(line)).take(20).collect();
    let first = lines.first()?.get(..8).unwrap_or(lines[0]).to_ascii_lowercase();
    let keyed = |line: &&&str| line.split_once(':').is_some_and(|(key, _)| TSPLIB_KEYS.contains(&key.trim()));
    let is_relation =
        |line: &&str| line.split_whitespace().nth(1).is_none_or(|word| SIF_RELATIONS.contains(&word));
    let is_sif = extension == "sif"
        || (lines.iter().all(is_relation) && lines.iter().any(|line| line.split_whitespace().count() > 2));
    let is_dl = first == "dl"
        || ["dl n=", "dl n ", "dl nr", "dl nm", "dl, n"].iter().any(|start| first.starts_with(start));

    let (kind, remedy) = if lines.iter().filter(keyed).count() >= 2 {
        (
            "a TSPLIB file",
            "write its distances as a matrix or an edge list, or for set cover its points as a table id,x,y",
        )
    } else if is_dot(&lines) || matches!(extension, "dot" | "gv") {
        ("a Graphviz DOT file", "convert it with `gv2gml`")
    } else if is_sif && input.columns.target.is_none() {
        (
            "a SIF file",
            "export it as GraphML, or if each line has one target, pass --source-col 1 --target-col 3",
        )
    } else if is_dl
        && lines.iter().any(|line| line.to_ascii_lowercase().starts_with("data") || line.contains('='))
    {
        ("a UCINET DL file", "export it as Pajek, GraphML or an edge list")
    } else if first == "leda.gra" || first == "33d32945" {
        ("a LEDA or SteinLib file", "write its edges as a table source,target,weight")
    } else if matches!(extension, "g6" | "s6") || first.starts_with(">>graph6") || first == ">>sparse" {
        (
            "a graph6 or sparse6 file",
            "convert it with NetworkX's read_graph6 or read_sparse6, and write_edgelist",
        )
    } else if is_multiline_adjacency_list(&lines) {
        ("a multi-line adjacency list of NetworkX", "write it with write_edgelist")
    } else {
        return None;
    };
    Some(invalid!("this is {kind}, which partcover does not read; {remedy}"))
}

/// `[strict] graph|digraph [NAME] {`, perhaps after a comment.
fn is_dot(lines: &[&str]) -> bool {
    let start: String = lines.iter().flat_map(|line| line.chars().chain([' '])).take(2000).collect();
    let start =
        start.strip_prefix("/*").and_then(|rest| rest.split_once("*/")).map_or(&*start, |parts| parts.1);
    let Some((opening, _)) = start.split_once('{') else { return false };
    let opening = opening.to_ascii_lowercase();
    let mut words = opening.split_whitespace().skip_while(|&word| word == "strict");
    matches!(words.next(), Some("graph" | "digraph"))
        && !opening.contains('[')
        && (words.count() <= 1 || opening.contains('"'))
}

/// A vertex and its degree, and then a neighbour and its attributes on each line.
fn is_multiline_adjacency_list(lines: &[&str]) -> bool {
    let has_second =
        |line: &str, is_it: fn(&str) -> bool| line.split_once(' ').is_some_and(|(_, rest)| is_it(rest));
    let is_neighbour = |line: &str| has_second(line, |rest| rest.starts_with('{') && rest.ends_with('}'));
    let is_vertex = |line: &str| has_second(line, |rest| rest.parse::<u64>().is_ok());
    is_vertex(lines[0]) && lines.iter().any(|line| is_neighbour(line))
}
