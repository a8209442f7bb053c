//! JSON with exact numbers, laid out one list item a line.

use std::borrow::Cow;
use std::io::{self, Write};

use partcover_graph::Decimal;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use serde_json::ser::Formatter;
use serde_json::value::RawValue;

use crate::text::steers_a_terminal;

/// The version of the JSON of answers and frontiers. Adding a field does not raise it.
pub(crate) const FORMAT_VERSION: u32 = 1;

/// A JSON number with all its digits.
#[derive(Clone, Debug)]
pub(crate) struct Exact<'a>(pub(crate) Cow<'a, Decimal>);

impl<'a> From<&'a Decimal> for Exact<'a> {
    fn from(number: &'a Decimal) -> Self {
        Self(Cow::Borrowed(number))
    }
}

impl Serialize for Exact<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        RawValue::from_string(self.0.to_string()).map_err(ser::Error::custom)?.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Exact<'_> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        <&RawValue>::deserialize(deserializer)?
            .get()
            .parse()
            .map(Cow::Owned)
            .map(Self)
            .map_err(de::Error::custom)
    }
}

/// The id of a vertex, site or group. Ids are text, so a JSON number stands for its digits as written.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Id<'a>(pub(crate) Cow<'a, str>);

impl<'de: 'a, 'a> Deserialize<'de> for Id<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let written = <&RawValue>::deserialize(deserializer)?.get();
        Ok(Self(match written.as_bytes() {
            [b'-' | b'0'..=b'9', ..] => written.into(),
            [b'"', inner @ .., b'"'] if !inner.contains(&b'\\') => written[1..=inner.len()].into(),
            _ => serde_json::from_str::<String>(written)
                .map_err(|_| de::Error::custom("an id must be text or a number"))?
                .into(),
        }))
    }
}

pub(crate) fn write(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, Shallow::default()))?;
    out.write_all(b"\n")
}

/// Starts a line for each field of the outer object, and for each object in a list of it.
#[derive(Default)]
struct Shallow {
    objects_open: usize,
    lists_open: usize,
}

impl Formatter for Shallow {
    fn begin_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        let starts_line = self.objects_open == 1 && self.lists_open == 1;
        self.objects_open += 1;
        out.write_all(if starts_line { b"\n    {" } else { b"{" })
    }

    fn end_object<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.objects_open -= 1;
        out.write_all(if self.objects_open == 0 { b"\n}" } else { b"}" })
    }

    fn begin_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.lists_open += 1;
        out.write_all(b"[")
    }

    fn end_array<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.lists_open -= 1;
        out.write_all(b"]")
    }

    fn begin_object_key<W: ?Sized + Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        out.write_all(match (self.objects_open == 1, first) {
            (true, true) => b"\n  ",
            (true, false) => b",\n  ",
            (false, true) => b"",
            (false, false) => b", ",
        })
    }

    fn write_string_fragment<W: ?Sized + Write>(&mut self, out: &mut W, mut text: &str) -> io::Result<()> {
        if text.bytes().all(|byte| byte < 0x7f) {
            return out.write_all(text.as_bytes());
        }
        while let Some((at, mark)) = text.char_indices().find(|&(_, c)| steers_a_terminal(c)) {
            write!(out, "{}\\u{:04x}", &text[..at], u32::from(mark))?;
            text = &text[at + mark.len_utf8()..];
        }
        out.write_all(text.as_bytes())
    }

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }
}
