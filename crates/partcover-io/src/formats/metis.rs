//! Reads METIS adjacency lists, and tells them from an edge list.

use std::collections::HashSet;

use partcover_graph::VertexId;

use super::numbered::{Numbered, Weights, size, wrong_count};
use crate::column::{Column, select_amounts};
use crate::draft::Draft;
use crate::error::{Result, invalid};
use crate::memory::ensure_memory;
use crate::mirror::pair_off;
use crate::reading::Reading;
use crate::table::is_comment;
use crate::text::Text;
use crate::wording::{counted, quoted};

const HEADER: &str = "VERTICES EDGES [CODE [WEIGHTS]]";
const MOST_VERTEX_WEIGHTS: u64 = 1000;

#[derive(Clone, Copy)]
struct Header {
    vertices: u64,
    edges: u64,
    has_sizes: bool,
    vertex_weights: usize,
    has_edge_weights: bool,
}

impl Header {
    fn parse(line: &str) -> Result<Self> {
        let mut words = line.split_ascii_whitespace();
        let (vertices, edges) = (size(words.next(), HEADER)?, size(words.next(), HEADER)?);
        let code = size(words.next().or(Some("0")), HEADER)?;
        let weights = size(words.next().or(Some("1")), HEADER)?;
        if ![0, 1, 10, 11, 100, 101, 110, 111].contains(&code)
            || weights > MOST_VERTEX_WEIGHTS
            || words.next().is_some()
        {
            return Err(invalid!(
                "{} is not a header; write `{HEADER}` with a code such as 0, 1, 10 or 11",
                quoted(line)
            ));
        }
        let vertex_weights = if code % 100 >= 10 { weights.max(1) as usize } else { 0 };
        Ok(Self { vertices, edges, has_sizes: code >= 100, vertex_weights, has_edge_weights: code % 10 == 1 })
    }
}

pub(crate) fn read(text: &mut Text, reading: &mut Reading) -> Result<Draft> {
    let limits = text.limits;
    let mut state = None;
    // The line of each vertex's list.
    let mut lines = Vec::new();
    let counts_from_zero = evidence(text.head(), text.is_complete()).is_some_and(|own| own.counts_from_zero);
    text.for_each_line(|line, whole| {
        let text = without_remark(whole);
        let is_blank = text.trim_ascii().is_empty();
        match &mut state {
            _ if is_comment(whole.trim_ascii_start()) => {}
            None if is_blank => {}
            None => {
                let header = Header::parse(text)?;
                let mut graph = Numbered::new(header.vertices, header.edges, limits)?;
                graph.vertex_weights.resize_with(header.vertex_weights, Weights::default);
                graph.first_id = u32::from(!counts_from_zero);
                // Each edge is listed twice.
                graph.limits.max_edges = 2 * header.edges;
                state = Some((header, graph, line));
            }
            Some((header, graph, _)) if (lines.len() as u64) < header.vertices => {
                read_list(graph, header, VertexId::new(lines.len() as u32), text, line)?;
                lines.push(line);
            }
            Some(_) if is_blank => {}
            Some((header, ..)) => {
                return Err(invalid!(
                    "more than the header's {} vertices; correct it, or change --format",
                    header.vertices
                ));
            }
        }
        Ok(())
    })?;

    let (header, mut graph, header_line) =
        state.ok_or_else(|| invalid!("there is no header; add `{HEADER}`"))?;
    // Editors trim the blank lines of isolated vertices at the end. The count of edges still shows a cut.
    let may_be_trimmed = header.vertex_weights == 0 && graph.ends.len() as u64 == 2 * header.edges;
    if (lines.len() as u64) < header.vertices && !may_be_trimmed {
        return Err(wrong_count("vertices", header.vertices, lines.len() as u64).at(header_line));
    }
    keep_one_direction(&mut graph, &lines)?;
    if graph.ends.len() as u64 != header.edges {
        return Err(wrong_count("edges", header.edges, graph.ends.len() as u64).at(header_line));
    }
    reading.note(format!("lists {} in both directions; each counts once", counted(graph.ends.len(), "edge")));
    if counts_from_zero {
        reading.note("counts its vertices from 0, where METIS counts from 1; they keep those numbers");
    }
    graph.finish(false, reading)
}

fn without_remark(line: &str) -> &str {
    line.split_once('%').map_or(line, |parts| parts.0)
}

fn read_list(graph: &mut Numbered, header: &Header, vertex: VertexId, text: &str, line: u64) -> Result<()> {
    let missing = |what: &str| invalid!("{what} is missing, which the header's code asks for; add it");
    let mut words = text.split_ascii_whitespace().skip(header.has_sizes.into());
    for weights in &mut graph.vertex_weights {
        weights.push(words.next().ok_or_else(|| missing("the weight of the vertex"))?, line)?;
    }
    while let Some(word) = words.next() {
        let weight =
            header.has_edge_weights.then(|| words.next().ok_or_else(|| missing("the weight of an edge")));
        if graph.ends.len() as u64 == 2 * header.edges {
            return Err(invalid!(
                "more than the header's {} edges; correct it, or change --format",
                header.edges
            ));
        }
        graph.push([vertex, graph.vertex(Some(word))?], weight.transpose()?, line)?;
    }
    Ok(())
}

/// Keeps each edge as its lower end lists it, after checking that the other end lists it too.
fn keep_one_direction(graph: &mut Numbered, lines: &[u64]) -> Result<()> {
    ensure_memory(graph.ends.len(), 32)?;
    let weights = Column::Amounts(std::mem::take(&mut graph.edge_weights.amounts));
    let pairs = pair_off(&graph.ends, |edge| (weights.len() > 0).then(|| weights.key(edge)));
    let mut edges = graph.ends.iter().zip(&pairs.is_paired);
    if let Some(([u, v], _)) = edges.find(|([u, v], is_paired)| u != v && !**is_paired) {
        let (line, u, v) = (lines[u.index()], u.get() + graph.first_id, v.get() + graph.first_id);
        let same = if weights.len() > 0 { " with the same weight" } else { "" };
        return Err(invalid!(
            "vertex {u} lists {v}, but {v} does not list {u}{same}; list each edge at both ends"
        )
        .at(line));
    }
    graph.ends = pairs.kept.iter().map(|&edge| graph.ends[edge as usize]).collect();
    if let Column::Amounts(amounts) = weights
        && !amounts.is_empty()
    {
        graph.edge_weights.amounts = select_amounts(&amounts, pairs.kept.iter().map(|&edge| edge as usize));
    }
    Ok(())
}

/// What the first lines of a file say about its being METIS.
pub(crate) struct Evidence {
    /// The lists agree with the header and with each other, as an edge list does only by a rare chance.
    pub(crate) is_consistent: bool,
    /// The lines differ in their number of words, as those of an edge list do not.
    pub(crate) is_ragged: bool,
    /// They agree only if the vertices are numbered from 0.
    counts_from_zero: bool,
}

/// `None` if the first line is no METIS header.
pub(crate) fn evidence(head: &str, is_complete: bool) -> Option<Evidence> {
    let from_zero = || evidence_from(0, head, is_complete).filter(|own| own.is_consistent);
    evidence_from(1, head, is_complete)
        .map(|own| if own.is_consistent { own } else { from_zero().unwrap_or(own) })
}

fn evidence_from(first_id: u64, head: &str, is_complete: bool) -> Option<Evidence> {
    let counts_from_zero = first_id == 0;
    let mut lines = head
        .lines()
        .filter(|line| !is_comment(line.trim_start()))
        .map(without_remark)
        .skip_while(|line| line.trim().is_empty());
    let header = Header::parse(lines.clone().next()?).ok()?;
    let mut widths =
        lines.clone().map(|line| line.split_ascii_whitespace().count()).filter(|&width| width > 0);
    let first = widths.next();
    let is_ragged = widths.any(|width| Some(width) != first);

    lines.next();
    let mut arcs = Vec::new();
    let mut listed = 0;
    for line in lines {
        listed += 1;
        let words = line.split_ascii_whitespace().skip(usize::from(header.has_sizes) + header.vertex_weights);
        for word in words.step_by(1 + usize::from(header.has_edge_weights)) {
            match word.parse::<u32>().map(|id| u64::from(id) + 1 - first_id) {
                Ok(other @ 1..) if other <= header.vertices && listed <= header.vertices => {
                    arcs.push((listed, other))
                }
                _ => return Some(Evidence { is_consistent: false, is_ragged, counts_from_zero }),
            }
        }
    }
    let known: HashSet<_> = arcs.iter().copied().collect();
    let is_symmetric = arcs.iter().all(|&(u, v)| v > listed || known.contains(&(v, u)));
    let has_support = match is_complete && !is_ragged {
        true => listed >= header.vertices && arcs.len() as u64 == header.edges.saturating_mul(2),
        false => is_ragged || arcs.iter().any(|&(u, v)| v < u),
    };
    let uses_first_id = !counts_from_zero || arcs.iter().any(|arc| arc.1 == 1);
    Some(Evidence {
        is_consistent: is_symmetric && has_support && uses_first_id,
        is_ragged,
        counts_from_zero,
    })
}
