//! A matching's table as the plain list of edges that the peers' drivers read.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::Result;

/// Writes `u v weight` lines without loops, if the table is plainly `source,target,weight` with whole weights.
pub(super) fn write_numbered_edges(table: &Path, numbered: &Path) -> Result<bool> {
    let text = std::fs::read_to_string(table).unwrap_or_default();
    let mut rows = text.lines();
    if rows.next() != Some("source,target,weight") {
        return Ok(false);
    }
    // Numbers are kept as they are, because the order of the vertices changes a matcher's speed.
    let is_numbered = rows
        .clone()
        .flat_map(|row| row.split(',').take(2))
        .all(|id| id.parse::<u32>().is_ok_and(|id| (id as usize) < text.len()));
    let mut ids = HashMap::new();
    let mut out = BufWriter::new(File::create(numbered)?);
    for row in rows {
        let [source, target, weight] = row.split(',').collect::<Vec<_>>()[..] else { return Ok(false) };
        let Ok(weight) = weight.parse::<i64>() else { return Ok(false) };
        let [u, v] = [source, target].map(|id| {
            let next = ids.len();
            id.parse().ok().filter(|_| is_numbered).unwrap_or_else(|| *ids.entry(id).or_insert(next))
        });
        if u != v {
            writeln!(out, "{u} {v} {weight}")?;
        }
    }
    out.flush()?;
    Ok(true)
}
