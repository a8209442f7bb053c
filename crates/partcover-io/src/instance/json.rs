//! Writes the JSON instance: node-link JSON with a version and quotas.

use std::collections::BTreeMap;
use std::io::{self, Write};

use partcover_graph::{Network, Quota, Quotas, Unit};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::{Stored, check, columns};
use crate::error::Result;
use crate::formats::json::cell;
use crate::roles::{Role, Side};

pub(crate) const JSON_FORMAT: &str = "partcover-instance";
pub(crate) const JSON_VERSION: u32 = 1;

/// The member `quotas`, in which an amount may be a number or a text.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct JsonQuotas {
    every: Option<Box<RawValue>>,
    #[serde(default)]
    groups: BTreeMap<String, Box<RawValue>>,
}

impl JsonQuotas {
    pub(crate) fn parse(self) -> Result<Quotas> {
        let quota = |raw: &RawValue| -> Result<Quota> { Ok(cell(raw)?.parse()?) };
        let named = self.groups.into_iter().map(|(group, raw)| Ok((group, quota(&raw)?)));
        Ok(Quotas {
            every: self.every.as_deref().map(quota).transpose()?,
            named: named.collect::<Result<_>>()?,
        })
    }
}

/// Writes the network as a JSON instance, with a line for each vertex and each edge.
///
/// # Errors
/// Those of `out`, an empty name, or a fault that [`Network::validate`] finds.
pub fn write_json(out: &mut dyn Write, network: &Network) -> io::Result<()> {
    check(network)?;
    writeln!(out, "{{\n\"format\": \"{JSON_FORMAT}\", \"version\": {JSON_VERSION},")?;
    writeln!(out, "\"directed\": false, \"multigraph\": true, \"graph\": {{}},")?;
    let Quotas { every, named } = &network.quotas;
    let groups: BTreeMap<_, _> = named.iter().map(|(group, quota)| (group, quota)).collect();
    let (every, groups) = (serde_json::to_string(every)?, serde_json::to_string(&groups)?);
    writeln!(out, "\"quotas\": {{\"every\": {every}, \"groups\": {groups}}},")?;

    let name = |out: &mut dyn Write, key: &str, vertex: usize| {
        write!(out, "\"{key}\": ")?;
        Ok(serde_json::to_writer(out, network.names.get(vertex))?)
    };
    write!(out, "\"nodes\": [")?;
    let count = network.graph.vertex_count();
    write_items(out, count, &columns(network, Side::Vertices), |out, vertex| name(out, "id", vertex))?;
    write!(out, "\n],\n\"edges\": [")?;
    let ends = network.graph.all_ends();
    write_items(out, ends.len(), &columns(network, Side::Edges), |out, edge| {
        name(out, "source", ends[edge][0].index())?;
        write!(out, ", ")?;
        name(out, "target", ends[edge][1].index())
    })?;
    writeln!(out, "\n]\n}}")
}

fn write_items(
    out: &mut dyn Write,
    count: usize,
    columns: &[(Role, Stored)],
    write_keys: impl Fn(&mut dyn Write, usize) -> io::Result<()>,
) -> io::Result<()> {
    for item in 0..count {
        write!(out, "{}\n  {{", if item == 0 { "" } else { "," })?;
        write_keys(out, item)?;
        for (role, column) in columns {
            write!(out, ", \"{}\": ", role.name())?;
            match *column {
                Stored::Amounts(amounts) => match amounts.parts(item) {
                    (whole, Unit(0)) => write!(out, "{whole}")?,
                    _ => write!(out, "{}", amounts.get(item))?,
                },
                Stored::Counts(counts) => write!(out, "{}", counts[item])?,
                Stored::Labels(labels) => {
                    serde_json::to_writer(&mut *out, labels.names.get(labels.groups[item].index()))?
                }
                Stored::Coordinates(positions, axis) => {
                    serde_json::to_writer(&mut *out, &positions[item].map(|position| position[axis]))?;
                }
            }
        }
        write!(out, "}}")?;
    }
    Ok(())
}
