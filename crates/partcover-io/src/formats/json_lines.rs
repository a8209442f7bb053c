//! Reads JSON Lines: an edge on each line.

use serde_json::value::RawValue;

use super::json::add_item;
use super::records::{Records, assemble};
use crate::draft::Draft;
use crate::error::Result;
use crate::json_value::malformed;
use crate::reading::Reading;
use crate::roles::Side;
use crate::text::Text;

/// Whether the first line is a whole value that is followed by another, or that holds no list of anything.
pub(crate) fn is_likely(start: &str, extension: &str) -> bool {
    let mut lines = start.lines().map(str::trim).filter(|line| !line.is_empty());
    let Some(first) = lines.next().filter(|line| serde_json::from_str::<&RawValue>(line).is_ok()) else {
        return false;
    };
    let is_flat = first.contains(',') && !first[1..].contains(['[', '{']);
    let is_graph = ["\"edges\"", "\"links\""].iter().any(|name| first.contains(name)) && !is_flat;
    !is_graph && (is_flat || matches!(extension, "jsonl" | "ndjson") || lines.next().is_some())
}

pub(crate) fn read(text: &mut Text, reading: &mut Reading) -> Result<Draft> {
    let mut edges = Records::new(Side::Edges, text.limits);
    text.for_each_line(|line, text| match text.trim() {
        "" => Ok(()),
        text => add_item(&mut edges, serde_json::from_str(text).map_err(malformed)?, line),
    })?;
    let draft = assemble(&Records::new(Side::Vertices, text.limits), &mut edges, reading)?;
    Ok(Draft { may_mirror: false, ..draft })
}
