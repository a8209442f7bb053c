//! Reads node-link JSON, of which our JSON instance is a special case.

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::BTreeMap;
use std::{fmt, io};

use serde::Deserializer;
use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::json_sets;
use super::records::{Records, Reference, assemble_by};
use crate::SizeLimits;
use crate::draft::Draft;
use crate::error::{Error, Result, invalid};
use crate::instance::{JSON_FORMAT, JsonQuotas, LATEST_VERSION};
use crate::json_value::{cause, cell, malformed};
use crate::reading::Reading;
use crate::roles::Side;
use crate::rows::Rows;
use crate::text::{Text, count_lines};
use crate::wording::quoted;

pub(crate) fn read(text: &mut Text, reading: &mut Reading) -> Result<Draft> {
    let (line, limits) = (Cell::new(text.line), text.limits);
    let mut document = Document {
        lists: Vec::new(),
        skipped_memberships: false,
        has_quoted_ends: false,
        limits,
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
    if quotas.is_some() && document.skipped_memberships {
        return Err(invalid!("\"memberships\" stands before \"format\"; put \"format\" first"));
    }
    let [edges, nodes, sites, items, memberships] =
        [Side::Edges, Side::Vertices, Side::Sites, Side::Items, Side::Memberships].map(|side| {
            document.lists.iter().position(|list| list.side == side).map(|at| document.lists.remove(at))
        });
    let mut draft = match (edges, sites, items) {
        (Some(mut edges), None, None) => {
            let nodes = nodes.unwrap_or_else(|| Records::new(Side::Vertices, limits));
            let reference = reference(&nodes, &edges, document.has_quoted_ends, reading);
            assemble_by(reference, &nodes, &mut edges, reading)?
        }
        (None, Some(sites), Some(items)) => json_sets::set_cover(&sites, &items, reading)?,
        (None, None, None) => {
            return Err(invalid!(
                "there is no list \"edges\" or \"links\"; export the graph as node-link JSON, or pass --format matrix or --format adjacency-list"
            ));
        }
        _ => {
            return Err(invalid!(
                "an instance has \"edges\", or else \"sites\" and \"items\"; write it again"
            ));
        }
    };
    if let Some(memberships) = memberships.filter(|_| reading.input.memberships.is_none()) {
        draft.memberships = Some(json_sets::memberships(memberships, &draft, reading)?);
    }
    // NetworkX lists each edge of an undirected multigraph once.
    let is = |name, value| document.member(name).as_deref() == Some(value);
    draft.may_mirror &= !(is("multigraph", "true") && is("directed", "false"));
    Ok(match quotas {
        Some(quotas) => Draft { quotas: quotas.parse()?, may_mirror: false, ..draft },
        None => draft,
    })
}

/// D3's links name a node by its id, its name or its position. The first link shows which.
fn reference(nodes: &Records, edges: &Records, is_quoted: bool, reading: &Reading) -> Reference {
    let first = |name| edges.column(name).filter(|_| edges.len() > 0).map(|column| edges.cell(0, column));
    let (Some(source), Some(target)) = (first("source"), first("target")) else { return Reference::Id };
    let values = |column: usize| (0..nodes.len()).map(move |node| nodes.cell(node, column));
    let has_both =
        |&column: &usize| [source, target].iter().all(|end| values(column).any(|value| value == *end));
    let names = reading.input.columns.id.as_deref().into_iter().chain(["name", "label"]);
    let named = names.filter_map(|name| nodes.column(name)).find(has_both).filter(|_| is_quoted);
    match nodes.column("id") {
        Some(ids) if has_both(&ids) => Reference::Id,
        // Among numbered nodes, an unknown number is a fault and no position.
        Some(ids) if !is_quoted && values(ids).all(|id| id.parse::<u64>().is_err()) => Reference::Position,
        _ => named.map_or(Reference::Id, Reference::Column),
    }
}

struct Document<'a> {
    /// The last is the one being read.
    lists: Vec<Records>,
    /// Whether memberships were passed over, before the file showed itself an instance.
    skipped_memberships: bool,
    /// Whether the first edge names its source by a string.
    has_quoted_ends: bool,
    limits: SizeLimits,
    /// The members besides the lists that say something to us.
    members: BTreeMap<String, Box<RawValue>>,
    line: &'a Cell<u64>,
    /// An error of ours, which serde cannot carry.
    failure: Option<Error>,
}

impl Document<'_> {
    fn member(&self, name: &str) -> Option<Cow<'_, str>> {
        cell(self.members.get(name)?).ok()
    }

    fn is_instance(&self) -> bool {
        self.member("format").as_deref() == Some(JSON_FORMAT)
    }

    /// `None` unless this is an instance file.
    fn instance_quotas(&self) -> Result<Option<JsonQuotas>> {
        if !self.is_instance() {
            return Ok(None);
        }
        let version = self.member("version").unwrap_or_default();
        if !version.parse().is_ok_and(|version| (1..=LATEST_VERSION).contains(&version)) {
            return Err(invalid!(
                "the instance has format version {}, and this release reads versions up to {LATEST_VERSION}; use the \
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
        let records = self.lists.last_mut().expect("a list is being read");
        if side == Side::Edges && records.len() == 0 {
            let members = serde_json::from_str::<BTreeMap<String, &RawValue>>(item.get()).unwrap_or_default();
            self.has_quoted_ends =
                members.get("source").is_some_and(|end| node_of(end).get().starts_with('"'));
        }
        add_item(records, item, line)
    }
}

/// Adds a node, an edge or the like, which starts on this line.
pub(super) fn add_item(records: &mut Records, item: &RawValue, line: u64) -> Result<()> {
    let side = records.side;
    let mut push = |name: &str, value: &RawValue| records.push(name, &cell(value)?);
    match (item.get().as_bytes().first(), side) {
        (Some(b'{'), _) => {
            let members: BTreeMap<String, &RawValue> = serde_json::from_str(item.get()).map_err(malformed)?;
            let is_end = |name: &str| side == Side::Edges && matches!(name, "source" | "target");
            members.iter().try_for_each(|(name, value)| {
                push(name, if is_end(name) { node_of(value) } else { value })
            })?;
        }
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
        (_, _) => push("id", item)?,
    }
    records.end_item(line)
}

/// After a simulation, D3 has put the node itself in the place of an edge's end.
fn node_of(end: &RawValue) -> &RawValue {
    let members = end
        .get()
        .starts_with('{')
        .then(|| serde_json::from_str::<BTreeMap<String, &RawValue>>(end.get()).ok());
    members
        .flatten()
        .and_then(|members| ["id", "name", "index"].into_iter().find_map(|key| members.get(key).copied()))
        .unwrap_or(end)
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
                "format" | "version" | "quotas" | "multigraph" | "directed" => {
                    _ = self.members.insert(name, members.next_value()?)
                }
                "sites" if self.is_instance() => members.next_value_seed(List(self, Side::Sites))?,
                "items" if self.is_instance() => members.next_value_seed(List(self, Side::Items))?,
                "memberships" if self.is_instance() => {
                    members.next_value_seed(List(self, Side::Memberships))?
                }
                _ => {
                    self.skipped_memberships |= name == "memberships";
                    members.next_value::<IgnoredAny>()?;
                }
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
        if document.lists.iter().any(|list| list.side == side) {
            return Err(de::Error::custom(format_args!("a second {} list", side.noun())));
        }
        document.lists.push(Records::new(side, document.limits));
        while let Some(item) = items.next_element::<Box<RawValue>>()? {
            if let Err(error) = document.add(side, &item) {
                document.failure = Some(error);
                return Err(de::Error::custom("see `failure`"));
            }
        }
        Ok(())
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
