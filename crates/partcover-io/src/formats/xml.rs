//! Walks an XML document for GraphML and GEXF. Its own entities are never expanded, and nothing is fetched.

use std::io::{self, BufRead, Read};
use std::sync::Arc;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::error::{Error, Result, invalid};
use crate::text::Text;
use crate::wording::quoted;

/// What a format makes of the elements.
pub(super) trait Dialect {
    /// An element that is open.
    type Element;

    fn start(&mut self, tag: &Tag, open: &mut [Self::Element]) -> Result<Self::Element>;

    fn end(&mut self, element: Self::Element, open: &mut [Self::Element]) -> Result<()>;

    /// Where the element keeps its text, if it wants it.
    fn text(element: &mut Self::Element) -> Option<&mut String>;
}

pub(super) struct Tag<'a> {
    start: BytesStart<'a>,
    pub(super) line: u64,
}

impl Tag<'_> {
    /// The name without its prefix.
    pub(super) fn kind(&self) -> &str {
        self.start.local_name().into_inner()
    }

    pub(super) fn optional(&self, name: &str) -> Result<Option<String>> {
        let attribute = self.start.try_get_attribute(name).map_err(|error| malformed(error.into()))?;
        let value = attribute.map(|own| own.normalized_value(XmlVersion::Implicit1_0).map(Into::into));
        value.transpose().map_err(malformed)
    }

    pub(super) fn required(&self, name: &str) -> Result<String> {
        self.optional(name)?.ok_or_else(|| invalid!("this <{}> has no {name}; add it", self.kind()))
    }
}

/// Errors have no line yet, and `text` stands on theirs.
pub(super) fn walk<D: Dialect>(text: &mut Text, dialect: &mut D) -> Result<()> {
    let limits = text.limits;
    let mut reader = Reader::from_reader(Feed { text, taken: 0 });
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut open) = (Vec::new(), Vec::new());
    loop {
        buffer.clear();
        reader.get_mut().taken = 0;
        let (line, is_outside) = (reader.get_ref().text.line, open.is_empty());
        match (reader.read_event_into(&mut buffer).map_err(malformed)?, open.last_mut().and_then(D::text)) {
            (Event::Start(start), _) => {
                let element = dialect.start(&Tag { start, line }, &mut open)?;
                open.push(element);
                limits.check_nesting(open.len())?;
            }
            (Event::End(_), _) => open.pop().map_or(Ok(()), |element| dialect.end(element, &mut open))?,
            (Event::Text(more), Some(value)) => value.push_str(&more.xml10_content()),
            (Event::CData(more), Some(value)) => value.push_str(&more.xml10_content()),
            (Event::GeneralRef(name), Some(value)) => {
                let entity = format!("&{};", name.xml10_content());
                let letter = quick_xml::escape::unescape(&entity).map_err(|_| {
                    invalid!("the entity {} is not expanded; write its text", quoted(&entity))
                })?;
                value.push_str(&letter);
            }
            (Event::Eof, _) if is_outside => return Ok(()),
            (Event::Eof, _) => return Err(invalid!("the file stops inside an element; it is truncated")),
            _ => {}
        }
        let kept = open.last_mut().and_then(D::text).map_or(0, |value| value.len());
        limits.check_line(kept.max(buffer.len()))?;
    }
}

pub(super) fn no_graph() -> Error {
    invalid!("there is no <graph>; check the file, or change --format")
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
