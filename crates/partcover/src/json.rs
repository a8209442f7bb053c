//! JSON with exact numbers, laid out one list item a line.

use std::io::{self, Write};

use partcover_graph::Decimal;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use serde_json::ser::Formatter;
use serde_json::value::RawValue;

/// The version of the JSON of answers and frontiers. Adding a field does not raise it.
pub(crate) const FORMAT_VERSION: u32 = 1;

/// A JSON number with all its digits.
#[derive(Clone, Debug)]
pub(crate) struct Exact(pub(crate) Decimal);

impl From<&Decimal> for Exact {
    fn from(number: &Decimal) -> Self {
        Self(number.clone())
    }
}

impl Serialize for Exact {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        RawValue::from_string(self.0.to_string()).map_err(ser::Error::custom)?.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Exact {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        <&RawValue>::deserialize(deserializer)?.get().parse().map(Self).map_err(de::Error::custom)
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

    fn begin_object_value<W: ?Sized + Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }
}
