//! Takes a JSON list or object apart without parsing its values, so that numbers keep their digits.

use std::fmt;

use partcover_graph::Names;
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::error::{Result, invalid};
use crate::json_value::malformed;
use crate::wording::quoted;

/// A list, or an object with its members in the order of the file.
pub(crate) struct Members<'a> {
    pub(crate) names: Option<Names>,
    pub(crate) values: Vec<&'a RawValue>,
}

impl<'a> Members<'a> {
    /// Those of a whole document.
    pub(crate) fn parse(text: &'a str) -> Result<Self> {
        Self::of(serde_json::from_str(text).map_err(|error| {
            let line = error.line() as u64;
            malformed(error).at(line)
        })?)
    }

    pub(crate) fn of(value: &'a RawValue) -> Result<Self> {
        let mut parser = serde_json::Deserializer::from_str(value.get());
        match value.get().as_bytes().first() {
            Some(b'[') => {
                Vec::deserialize(&mut parser).map(|values| Self { names: None, values }).map_err(malformed)
            }
            Some(b'{') => parser.deserialize_map(Self { names: None, values: Vec::new() }).map_err(malformed),
            _ => Err(invalid!(
                "{} stands where a list should; correct it, or change --format",
                quoted(value.get())
            )),
        }
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut members: A) -> Result<Self, A::Error> {
        let names = self.names.insert(Names::new());
        while let Some((name, value)) = members.next_entry::<String, _>()? {
            names.push(&name);
            self.values.push(value);
        }
        Ok(self)
    }
}
