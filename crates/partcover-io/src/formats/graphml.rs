//! Reads GraphML. Entities that a document defines are never expanded, and nothing is fetched.

use std::collections::HashMap;
use std::io::{self, BufRead, Read};
use std::sync::Arc;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::records::{Records, assemble, several_graphs};
use crate::draft::Draft;
use crate::error::{Error, Result, invalid, quoted};
use crate::memory::make_room;
use crate::reading::Reading;
use crate::roles::Side;
use crate::text::Text;

pub(crate) fn read(text: &mut Text, reading: &mut Reading) -> Result<Draft> {
    let mut document = Document {
        records: [Side::Edges, Side::Vertices].map(|side| Records::new(side, text.limits)),
        names: HashMap::new(),
        open: Vec::new(),
        has_graph: false,
    };
    document.read(text).map_err(|error| error.at(text.line))?;
    let [edges, nodes] = &mut document.records;
    assemble(nodes, edges, reading)
}

struct Document {
    records: [Records; 2],
    /// The attribute that each `<key>` id stands for.
    names: HashMap<String, String>,
    open: Vec<Element>,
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

impl Document {
    fn read(&mut self, text: &mut Text) -> Result<()> {
        let limits = text.limits;
        let mut reader = Reader::from_reader(Feed { text, taken: 0 });
        reader.config_mut().expand_empty_elements = true;
        let mut buffer = Vec::new();
        loop {
            buffer.clear();
            reader.get_mut().taken = 0;
            let line = reader.get_ref().text.line;
            match reader.read_event_into(&mut buffer).map_err(malformed)? {
                Event::Start(tag) => {
                    let element = self.start(&tag, line)?;
                    self.open.push(element);
                    limits.check_nesting(self.open.len())?;
                }
                Event::End(_) => self.end()?,
                Event::Text(text) => limits.check_line(self.append(&text.xml10_content()))?,
                Event::CData(text) => limits.check_line(self.append(&text.xml10_content()))?,
                Event::GeneralRef(name) if matches!(self.open.last(), Some(Element::Value { .. })) => {
                    let entity = format!("&{};", name.xml10_content());
                    let letter = quick_xml::escape::unescape(&entity).map_err(|_| {
                        invalid!("the entity {} is not expanded; write its text", quoted(&entity))
                    })?;
                    limits.check_line(self.append(&letter))?;
                }
                Event::Eof if !self.open.is_empty() => {
                    return Err(invalid!("the file stops inside an element; it is truncated"));
                }
                Event::Eof if self.has_graph => return Ok(()),
                Event::Eof => {
                    return Err(invalid!("there is no <graph>; check the file, or change --format"));
                }
                _ => {}
            }
        }
    }

    fn start(&mut self, tag: &BytesStart, line: u64) -> Result<Element> {
        let kind = tag.local_name().into_inner();
        let optional = |name: &str| -> Result<Option<String>> {
            let Some(attribute) = tag.try_get_attribute(name).map_err(|error| malformed(error.into()))?
            else {
                return Ok(None);
            };
            Ok(Some(attribute.normalized_value(XmlVersion::Implicit1_0).map_err(malformed)?.into_owned()))
        };
        let required =
            |name: &str| optional(name)?.ok_or_else(|| invalid!("this <{kind}> has no {name}; add it"));
        let item = |side: Side| {
            let cells = side.keys().iter().map(|key| Ok((key.name().to_owned(), required(key.name())?)));
            Ok(Element::Item { side, line, cells: cells.collect::<Result<_>>()? })
        };
        match (self.open.last(), kind) {
            (None, "graphml") => Ok(Element::Root),
            (None, _) => {
                Err(invalid!("this XML starts with {}, not \"graphml\"; export it as GraphML", quoted(kind)))
            }
            (Some(Element::Root), "key") => {
                let id = required("id")?;
                let mut name = optional("attr.name")?.unwrap_or(id.clone());
                if matches!(&*name, "id" | "source" | "target") {
                    name.insert_str(0, "data.");
                }
                self.names.insert(id, name.clone());
                Ok(Element::Key { name, domain: optional("for")?.unwrap_or("all".into()) })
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
                let id = required("key")?;
                Ok(Element::Value { name: self.names.get(&id).cloned().unwrap_or(id), text: String::new() })
            }
            _ => Ok(Element::Other),
        }
    }

    /// Gives the length of the value that is open, if one is.
    fn append(&mut self, more: &str) -> usize {
        let Some(Element::Value { text, .. }) = self.open.last_mut() else { return 0 };
        text.push_str(more);
        text.len()
    }

    fn end(&mut self) -> Result<()> {
        match (self.open.pop(), self.open.last_mut()) {
            (Some(Element::Value { name, text }), Some(Element::Item { cells, .. })) => {
                make_room(cells, 1, 128)?;
                cells.push((name, text.trim().to_owned()));
            }
            (Some(Element::Value { name, text }), Some(Element::Key { domain, .. })) => {
                for (records, own) in self.records.iter_mut().zip(["edge", "node"]) {
                    if domain == own || domain == "all" {
                        records.set_default(&name, text.trim());
                    }
                }
            }
            (Some(Element::Item { side, line, cells }), _) => {
                let records = &mut self.records[side as usize];
                cells.iter().try_for_each(|(name, value)| records.push(name, value))?;
                records.end_item(line)?;
            }
            _ => {}
        }
        Ok(())
    }
}

fn malformed(error: quick_xml::Error) -> Error {
    match error {
        quick_xml::Error::Io(shared) => Arc::try_unwrap(shared).unwrap_or_else(io::Error::other).into(),
        error => {
            let cause: String = error.to_string().replace(char::is_control, " ").chars().take(200).collect();
            invalid!("the XML is malformed or truncated ({cause}); export it again")
        }
    }
}

/// The text as quick-xml reads it, with a limit on the length of one event.
struct Feed<'a, 'b> {
    text: &'a mut Text<'b>,
    taken: usize,
}

impl BufRead for Feed<'_, '_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.text.limits.check_line(self.taken).map_err(io::Error::other)?;
        self.text.bytes().map_err(io::Error::other)
    }

    fn consume(&mut self, count: usize) {
        self.taken += count;
        self.text.skip(count);
    }
}

impl Read for Feed<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
