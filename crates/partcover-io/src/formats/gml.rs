//! Reads GML: nested lists of keys and values.

use super::records::{NodesAndEdges, assemble, several_graphs};
use crate::draft::Draft;
use crate::error::{Result, invalid};
use crate::reading::Reading;
use crate::roles::Side;
use crate::text::Text;
use crate::wording::quoted;

#[derive(Clone, Copy, PartialEq)]
enum Token {
    Open,
    Close,
    Word,
    Quoted,
}

/// What a list that is open describes.
#[derive(Clone, Copy)]
enum List {
    Graph,
    /// A node or an edge, with its first line.
    Item(Side, u64),
    /// How a node is drawn.
    Graphics,
    Other,
}

pub(crate) fn read(text: &mut Text, reading: &mut Reading) -> Result<Draft> {
    let mut records = NodesAndEdges::new(text.limits);
    let may_mirror = read_lists(text, &mut records).map_err(|error| error.at(text.line))?;
    let NodesAndEdges { nodes, edges } = &mut records;
    Ok(Draft { may_mirror, ..assemble(nodes, edges, reading)? })
}

/// Whether an edge may stand in both directions. In an undirected multigraph, the two are parallel edges.
fn read_lists(text: &mut Text, records: &mut NodesAndEdges) -> Result<bool> {
    let (mut is_directed, mut is_multigraph) = (false, false);
    let (mut key, mut value) = (String::new(), String::new());
    let (mut open, mut has_graph) = (Vec::new(), false);
    while let Some(token) = next_token(text, &mut key)? {
        if token == Token::Close {
            match open.pop().ok_or_else(|| invalid!("this `]` closes no list; remove it"))? {
                List::Item(side, line) => records.of(side).end_item(line)?,
                List::Graph | List::Graphics | List::Other => {}
            }
            continue;
        }
        if token != Token::Word || !key.starts_with(|first: char| first.is_alphabetic() || first == '_') {
            return Err(invalid!(
                "{} stands where a key should; put quotes around a value with spaces",
                quoted(&key)
            ));
        }
        let line = text.line;
        match (next_token(text, &mut value)?, open.last(), &*key) {
            (None | Some(Token::Close), ..) => {
                return Err(invalid!(
                    "the key {} has no value; add it, or check that the file is whole",
                    quoted(&key)
                ));
            }
            (Some(Token::Open), None, "graph") if has_graph => return Err(several_graphs()),
            (Some(Token::Open), parent, key) => {
                let list = match (parent, key) {
                    (None, "graph") => List::Graph,
                    (Some(List::Graph), "node") => List::Item(Side::Vertices, line),
                    (Some(List::Graph), "edge") => List::Item(Side::Edges, line),
                    (Some(List::Item(Side::Vertices, _)), "graphics") => List::Graphics,
                    _ => List::Other,
                };
                has_graph |= matches!(list, List::Graph);
                open.push(list);
                text.limits.check_nesting(open.len())?;
            }
            (_, Some(&List::Item(side, _)), _) => {
                // Strings spell `"`, `&` and foreign letters as entities, but often have a bare `&` too.
                records.of(side).push(&key, &html_escape::decode_html_entities(&value))?;
            }
            (_, Some(List::Graph), "directed") => is_directed = value == "1",
            (_, Some(List::Graph), "multigraph") => is_multigraph = value == "1",
            (_, Some(List::Graphics), "x" | "y") => records.nodes.push(&key, &value)?,
            _ => {}
        }
    }
    match (open.is_empty(), has_graph) {
        (true, true) => Ok(is_directed || !is_multigraph),
        (true, false) => Err(invalid!("there is no `graph [ ... ]`; check the file, or change --format")),
        (false, _) => Err(invalid!("the file stops inside a list; it is truncated, or lacks a `]`")),
    }
}

/// Consumes a token, and leaves its text in `content`.
fn next_token(text: &mut Text, content: &mut String) -> Result<Option<Token>> {
    loop {
        text.skip(text.rest().len() - text.rest().trim_start().len());
        let rest = text.rest();
        let found = match rest.as_bytes().first() {
            None => None,
            Some(b'[') => Some((Some(Token::Open), 0..1, 1)),
            Some(b']') => Some((Some(Token::Close), 0..1, 1)),
            Some(b'#') => rest.find('\n').map(|end| (None, 0..0, end)),
            Some(b'"') => rest[1..].find('"').map(|length| (Some(Token::Quoted), 1..length + 1, length + 2)),
            Some(_) => {
                let end = rest.find(|letter: char| letter.is_whitespace() || "[]\"".contains(letter));
                end.map(|end| (Some(Token::Word), 0..end, end))
            }
        };
        if let Some((token, range, length)) = found {
            text.limits.check_line(length)?;
            rest[range].clone_into(content);
            text.skip(length);
            if token.is_some() {
                return Ok(token);
            }
        } else if !text.more()? {
            return match text.rest() {
                "" => Ok(None),
                _ => Err(invalid!("a quote is never closed; close it, or check that the file is whole")),
            };
        }
    }
}
