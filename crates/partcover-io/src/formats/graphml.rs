//! Reads GraphML.

use std::collections::HashMap;

use super::records::{NodesAndEdges, assemble, attribute_name, several_graphs};
use super::xml::{self, Dialect, Tag, no_graph};
use crate::draft::Draft;
use crate::error::{Result, invalid};
use crate::memory::make_room;
use crate::reading::Reading;
use crate::roles::Side;
use crate::text::Text;
use crate::wording::quoted;

pub(crate) fn read(text: &mut Text, reading: &mut Reading) -> Result<Draft> {
    let mut document =
        Document { records: NodesAndEdges::new(text.limits), names: HashMap::new(), has_graph: false };
    xml::walk(text, &mut document).map_err(|error| error.at(text.line))?;
    if !document.has_graph {
        return Err(no_graph().at(text.line));
    }
    let NodesAndEdges { nodes, edges } = &mut document.records;
    assemble(nodes, edges, reading)
}

struct Document {
    records: NodesAndEdges,
    /// The attribute that each `<key>` id stands for.
    names: HashMap<String, String>,
    has_graph: bool,
}

enum Element {
    Root,
    Graph,
    Key {
        name: String,
        domain: String,
    },
    /// A node or an edge. A node can hold a graph, so its cells wait here until it ends.
    Item {
        side: Side,
        line: u64,
        cells: Vec<(String, String)>,
    },
    /// A `<data>` or a `<default>`.
    Value {
        name: String,
        text: String,
    },
    Other,
}

impl Dialect for Document {
    type Element = Element;

    fn start(&mut self, tag: &Tag, open: &mut [Element]) -> Result<Element> {
        let item = |side: Side| {
            let cells = side.keys().iter().map(|key| Ok((key.name().to_owned(), tag.required(key.name())?)));
            Ok(Element::Item { side, line: tag.line, cells: cells.collect::<Result<_>>()? })
        };
        match (open.last(), tag.kind()) {
            (None, "graphml") => Ok(Element::Root),
            (None, kind) => {
                Err(invalid!("this XML starts with {}, not \"graphml\"; export it as GraphML", quoted(kind)))
            }
            (Some(Element::Root), "key") => {
                let id = tag.required("id")?;
                let name = attribute_name(tag.optional("attr.name")?.unwrap_or(id.clone()));
                self.names.insert(id, name.clone());
                Ok(Element::Key { name, domain: tag.optional("for")?.unwrap_or("all".into()) })
            }
            (Some(Element::Root), "graph") if self.has_graph => Err(several_graphs()),
            (Some(Element::Root | Element::Item { .. }), "graph") => {
                self.has_graph = true;
                Ok(Element::Graph)
            }
            (Some(Element::Graph), "node") => item(Side::Vertices),
            (Some(Element::Graph), "edge") => item(Side::Edges),
            (Some(Element::Graph), "hyperedge") => {
                Err(invalid!("a <hyperedge> is no edge; write edges with two ends"))
            }
            (Some(Element::Key { name, .. }), "default") => {
                Ok(Element::Value { name: name.clone(), text: String::new() })
            }
            (Some(Element::Item { .. }), "data") => {
                let id = tag.required("key")?;
                Ok(Element::Value { name: self.names.get(&id).cloned().unwrap_or(id), text: String::new() })
            }
            _ => Ok(Element::Other),
        }
    }

    fn end(&mut self, element: Element, open: &mut [Element]) -> Result<()> {
        match (element, open.last_mut()) {
            (Element::Value { name, text }, Some(Element::Item { cells, .. })) => {
                make_room(cells, 1, 128)?;
                cells.push((name, text.trim().to_owned()));
            }
            (Element::Value { name, text }, Some(Element::Key { domain, .. })) => {
                for (records, own) in [(&mut self.records.edges, "edge"), (&mut self.records.nodes, "node")] {
                    if domain == own || domain == "all" {
                        records.set_default(&name, text.trim());
                    }
                }
            }
            (Element::Item { side, line, cells }, _) => self.records.of(side).add(cells, line)?,
            _ => {}
        }
        Ok(())
    }

    fn text(element: &mut Element) -> Option<&mut String> {
        if let Element::Value { text, .. } = element { Some(text) } else { None }
    }
}
