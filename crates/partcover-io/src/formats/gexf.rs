//! Reads GEXF, the format of Gephi.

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
    let mut document = Document {
        records: NodesAndEdges::new(text.limits),
        titles: Default::default(),
        has_graph: false,
        changing: None,
    };
    xml::walk(text, &mut document).map_err(|error| error.at(text.line))?;
    if !document.has_graph {
        return Err(no_graph().at(text.line));
    }
    if let Some(name) = document.changing {
        reading.warn(format!(
            "{} changes over time, and its first value is read; export one moment",
            quoted(&name)
        ));
    }
    let NodesAndEdges { nodes, edges } = &mut document.records;
    // Gephi leaves out a weight of 1.
    edges.default_to("weight", "1");
    assemble(nodes, edges, reading)
}

struct Document {
    records: NodesAndEdges,
    /// The title of each attribute, by its side and its id.
    titles: HashMap<(Side, String), String>,
    has_graph: bool,
    /// An attribute that has several values on one node or edge.
    changing: Option<String>,
}

enum Element {
    Root,
    /// The `<graph>`, or a list of nodes or edges in it.
    Graph,
    Attributes(Side),
    Attribute(Side, String),
    Default(String),
    /// A node can hold nodes, so its cells wait here until it ends.
    Item {
        side: Side,
        line: u64,
        cells: Vec<(String, String)>,
    },
    Values,
    Other,
}

/// Those of the tag's XML attributes that it has.
fn cells(tag: &Tag, names: &[&str]) -> Result<Vec<(String, String)>> {
    let cell = |&name: &&str| tag.optional(name).map(|value| Some((name.to_owned(), value?))).transpose();
    names.iter().filter_map(cell).collect()
}

impl Dialect for Document {
    type Element = Element;

    fn start(&mut self, tag: &Tag, open: &mut [Element]) -> Result<Element> {
        let item = |side: Side, names: &[&str]| {
            side.keys().iter().try_for_each(|key| tag.required(key.name()).map(drop))?;
            Ok(Element::Item { side, line: tag.line, cells: cells(tag, names)? })
        };
        match (open, tag.kind()) {
            ([], "gexf") => Ok(Element::Root),
            ([], kind) => {
                Err(invalid!("this XML starts with {}, not \"gexf\"; change --format", quoted(kind)))
            }
            ([Element::Root], "graph") if std::mem::replace(&mut self.has_graph, true) => {
                Err(several_graphs())
            }
            ([Element::Root], "graph") | ([.., Element::Graph | Element::Item { .. }], "nodes" | "edges") => {
                Ok(Element::Graph)
            }
            ([.., Element::Graph], "attributes") => {
                Ok(Element::Attributes(if tag.required("class")? == "edge" {
                    Side::Edges
                } else {
                    Side::Vertices
                }))
            }
            (&mut [.., Element::Attributes(side)], "attribute") => {
                let id = tag.required("id")?;
                let title = attribute_name(tag.optional("title")?.unwrap_or(id.clone()));
                self.titles.insert((side, id), title.clone());
                Ok(Element::Attribute(side, title))
            }
            ([.., Element::Attribute(..)], "default") => Ok(Element::Default(String::new())),
            ([.., Element::Graph], "node") => item(Side::Vertices, &["id", "label"]),
            ([.., Element::Graph], "edge") => item(Side::Edges, &["source", "target", "weight", "label"]),
            ([.., Element::Item { .. }], "attvalues") => Ok(Element::Values),
            ([.., Element::Item { side: Side::Vertices, cells: own, .. }], "position") => {
                make_room(own, 2, 128)?;
                own.extend(cells(tag, &["x", "y"])?);
                Ok(Element::Other)
            }
            ([.., Element::Item { side, cells, .. }, Element::Values], "attvalue") => {
                // Before version 1.1 it is `id`.
                let id = tag.optional("id")?.map_or_else(|| tag.required("for"), Ok)?;
                let name =
                    self.titles.get(&(*side, id.clone())).cloned().unwrap_or_else(|| attribute_name(id));
                let value = tag.required("value")?;
                if cells.last().is_some_and(|last| last.0 == name && last.1 != value) {
                    self.changing.get_or_insert_with(|| name.clone());
                }
                make_room(cells, 1, 128)?;
                cells.push((name, value));
                Ok(Element::Other)
            }
            _ => Ok(Element::Other),
        }
    }

    fn end(&mut self, element: Element, open: &mut [Element]) -> Result<()> {
        match (element, open.last()) {
            (Element::Default(text), Some(Element::Attribute(side, name))) => {
                self.records.of(*side).set_default(name, text.trim());
            }
            (Element::Item { side, line, cells }, _) => self.records.of(side).add(cells, line)?,
            _ => {}
        }
        Ok(())
    }

    fn text(element: &mut Element) -> Option<&mut String> {
        if let Element::Default(text) = element { Some(text) } else { None }
    }
}
