//! Reads node-link JSON, of which our JSON instance is a special case.

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::BTreeMap;
use std::{fmt, io};

use serde::Deserializer;
use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::records::{Records, assemble};
use crate::draft::Draft;
use crate::error::{Error, Result, invalid, quoted};
use crate::instance::{JSON_FORMAT, JSON_VERSION, JsonQuotas};
use crate::reading::Reading;
use crate::roles::Side;
use crate::text::{Text, count_lines};

pub(crate) fn read(text: &mut Text, reading: &mut Reading) -> Result<Draft> {
    let line = Cell::new(text.line);
    let mut document = Document {
        records: [Side::Edges, Side::Vertices].map(|side| Records::new(side, text.limits)),
        has_list: [false; 2],
        members: BTreeMap::new(),
        line: &line,
        failure: None,
    };
    let feed = Feed { text, line: &line, depth: 0, taken: 0, in_string: false, is_escaped: false };
    let mut parser = serde_json::Deserializer::from_reader(feed);
    if let Err(error) = parser.deserialize_any(&mut document).and_then(|()| parser.end()) {
        return Err(document.failure.unwrap_or_else(|| malformed(error)).at(line.get()));
    }
    let quotas = document.instance_quotas()?;
    if !document.has_list[Side::Edges as usize] {
        return Err(invalid!("there is no list \"edges\" or \"links\"; export the graph as node-link JSON"));
    }
    let [edges, nodes] = &mut document.records;
    let draft = assemble(nodes, edges, reading)?;
    Ok(match quotas {
        Some(quotas) => Draft { quotas: quotas.parse()?, may_mirror: false, ..draft },
        None => draft,
    })
}

struct Document<'a> {
    records: [Records; 2],
    has_list: [bool; 2],
    /// The members that an instance file adds.
    members: BTreeMap<String, Box<RawValue>>,
    line: &'a Cell<u64>,
    /// An error of ours, which serde cannot carry.
    failure: Option<Error>,
}

impl Document<'_> {
    /// `None` unless this is an instance file.
    fn instance_quotas(&self) -> Result<Option<JsonQuotas>> {
        let member = |name| self.members.get(name).map(|raw| cell(raw)).transpose();
        if member("format")?.as_deref() != Some(JSON_FORMAT) {
            return Ok(None);
        }
        let version = member("version")?.unwrap_or_default();
        if version != JSON_VERSION.to_string() {
            return Err(invalid!(
                "the instance has format version {}, and this release reads version {JSON_VERSION}; use the \
                 release that wrote it",
                quoted(&version)
            ));
        }
        let quotas = self.members.get("quotas").map_or("{}", |raw| raw.get());
        serde_json::from_str(quotas).map(Some).map_err(|error| {
            invalid!(
                "the quotas are wrong ({}); write {{\"every\": \"80%\", \"groups\": {{\"a\": 5}}}}",
                cause(&error)
            )
        })
    }

    fn add(&mut self, side: Side, item: &RawValue) -> Result<()> {
        let line = self.line.get() - count_lines(item.get().as_bytes());
        let records = &mut self.records[side as usize];
        let mut push = |name: &str, value: &RawValue| records.push(name, &cell(value)?);
        match (item.get().as_bytes().first(), side) {
            (Some(b'{'), _) => {
                let members: BTreeMap<String, &RawValue> =
                    serde_json::from_str(item.get()).map_err(malformed)?;
                members.iter().try_for_each(|(name, value)| push(name, value))?;
            }
            (_, Side::Vertices) => push("id", item)?,
            (_, Side::Edges) => {
                let values = serde_json::from_str::<Vec<&RawValue>>(item.get()).unwrap_or_default();
                if !(2..=3).contains(&values.len()) {
                    return Err(invalid!(
                        "{} is no edge; write an object with a source and a target",
                        quoted(item.get())
                    ));
                }
                ["source", "target", "weight"]
                    .iter()
                    .zip(values)
                    .try_for_each(|(name, value)| push(name, value))?;
            }
        }
        records.end_item(line)
    }
}

/// A value as the text of a cell. A number keeps its digits, so that nothing is rounded.
pub(crate) fn cell(value: &RawValue) -> Result<Cow<'_, str>> {
    let text = value.get();
    Ok(match text.as_bytes() {
        b"null" => "".into(),
        [b'"', .., b'"'] if !text.contains('\\') => text[1..text.len() - 1].into(),
        [b'"', ..] => serde_json::from_str::<String>(text).map_err(malformed)?.into(),
        // NetworkX writes a tuple as a list, indented differently from place to place.
        [b'[' | b'{', ..] => {
            serde_json::from_str::<serde_json::Value>(text).map_err(malformed)?.to_string().into()
        }
        _ => text.into(),
    })
}

impl<'de> Visitor<'de> for &mut Document<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object with \"nodes\" and \"edges\"")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        while let Some(name) = members.next_key::<String>()? {
            match &*name {
                "nodes" | "vertices" => members.next_value_seed(List(self, Side::Vertices))?,
                "edges" | "links" => members.next_value_seed(List(self, Side::Edges))?,
                "format" | "version" | "quotas" => _ = self.members.insert(name, members.next_value()?),
                _ => _ = members.next_value::<IgnoredAny>()?,
            }
        }
        Ok(())
    }

    /// A bare list of edges, as a data frame writes its records.
    fn visit_seq<A: SeqAccess<'de>>(self, items: A) -> Result<(), A::Error> {
        List(self, Side::Edges).visit_seq(items)
    }
}

struct List<'a, 'b>(&'a mut Document<'b>, Side);

impl<'de> DeserializeSeed<'de> for List<'_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, parser: D) -> Result<(), D::Error> {
        parser.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for List<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let List(document, side) = self;
        if std::mem::replace(&mut document.has_list[side as usize], true) {
            return Err(de::Error::custom(format_args!("a second {} list", side.noun())));
        }
        while let Some(item) = items.next_element::<Box<RawValue>>()? {
            if let Err(error) = document.add(side, &item) {
                document.failure = Some(error);
                return Err(de::Error::custom("see `failure`"));
            }
        }
        Ok(())
    }
}

/// serde_json's message, without the position that it ends in.
fn cause(error: &serde_json::Error) -> String {
    let message = error.to_string();
    message.rsplit_once(" at line ").map_or(&*message, |parts| parts.0).chars().take(200).collect()
}

fn malformed(error: serde_json::Error) -> Error {
    match error.classify() {
        serde_json::error::Category::Io => io::Error::from(error).into(),
        serde_json::error::Category::Eof => invalid!("the JSON stops in the middle; the file is truncated"),
        _ => invalid!(
            "the JSON is wrong at column {} ({}); correct it, and note that JSON has no NaN or Infinity",
            error.column(),
            cause(&error)
        ),
    }
}

/// The text as serde_json reads it, a byte at a time, with limits on nesting and on the length of an item.
struct Feed<'a, 'b> {
    text: &'a mut Text<'b>,
    line: &'a Cell<u64>,
    depth: usize,
    /// The bytes since the last comma between items.
    taken: usize,
    in_string: bool,
    is_escaped: bool,
}

impl Feed<'_, '_> {
    #[inline]
    fn next_byte(&mut self) -> Result<Option<u8>> {
        let Some(&byte) = self.text.bytes()?.first() else { return Ok(None) };
        self.line.set(self.text.line);
        self.text.advance(1, (byte == b'\n').into());
        self.taken += 1;
        match (byte, self.in_string) {
            _ if self.is_escaped => self.is_escaped = false,
            (b'\\', true) => self.is_escaped = true,
            (b'"', _) => self.in_string = !self.in_string,
            (b'[' | b'{', false) => self.depth += 1,
            (b']' | b'}', false) => self.depth = self.depth.saturating_sub(1),
            (b',', false) if self.depth <= 2 => self.taken = 0,
            _ => {}
        }
        self.text.limits.check_nesting(self.depth)?;
        self.text.limits.check_line(self.taken)?;
        Ok(Some(byte))
    }
}

impl io::Read for Feed<'_, '_> {
    #[inline]
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Some(slot) = buffer.first_mut() else { return Ok(0) };
        let Some(byte) = self.next_byte().map_err(io::Error::other)? else { return Ok(0) };
        *slot = byte;
        Ok(1)
    }
}
