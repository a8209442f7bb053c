//! Writes the JSON instance: node-link JSON with a version and quotas.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, Write};
use std::str::FromStr;

use partcover_graph::{ItemId, Names, Network, Quota, Quotas, Unit};
use serde::Deserialize;
use serde_json::value::RawValue;

use super::{Stored, check, edge_columns, item_columns, membership_columns, version, vertex_columns};
use crate::column::lock_name;
use crate::error::Result;
use crate::groups::covered_groups;
use crate::json_value::cell;
use crate::roles::Role;
use crate::wording::quoted;

pub(crate) const JSON_FORMAT: &str = "partcover-instance";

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

/// Writes the network as a JSON instance, with a line for each vertex, edge, site, item and membership.
///
/// # Errors
/// Those of `out`, an empty name, an amount asked of a group without members, or a fault that
/// [`Network::validate`] finds.
pub fn write_json(out: &mut dyn Write, network: &Network) -> io::Result<()> {
    check(network)?;
    let quotas = quotas_of_listed_groups(network)?;
    writeln!(out, "{{\n\"format\": \"{JSON_FORMAT}\", \"version\": {},", version(network))?;
    if network.items.is_none() {
        writeln!(out, "\"directed\": false, \"multigraph\": true, \"graph\": {{}},")?;
    }
    let Quotas { every, named } = &quotas;
    let groups: BTreeMap<_, _> = named.iter().map(|(group, quota)| (group, quota)).collect();
    let (every, groups) = (serde_json::to_string(every)?, serde_json::to_string(&groups)?);
    writeln!(out, "\"quotas\": {{\"every\": {every}, \"groups\": {groups}}},")?;

    let vertex = |out: &mut dyn Write, key, vertex| write_name(out, key, &network.names, vertex);
    let list = if network.items.is_some() { "sites" } else { "nodes" };
    write_list(out, list, network.names.len(), &vertex_columns(network), |out, at| vertex(out, "id", at))?;
    writeln!(out, ",")?;
    if let Some(items) = &network.items {
        write_list(out, "items", items.names.len(), &item_columns(network, items), |out, item| {
            write_name(out, "id", &items.names, item)?;
            write!(out, ", \"sites\": ")?;
            let sites = items.sets.sites(ItemId::new(item as u32)).iter();
            let sites: Vec<_> = sites.map(|site| network.names.get(site.index())).collect();
            Ok(serde_json::to_writer(out, &sites)?)
        })?;
    } else {
        let ends = network.graph.all_ends();
        write_list(out, "edges", ends.len(), &edge_columns(network), |out, edge| {
            vertex(out, "source", ends[edge][0].index())?;
            write!(out, ", ")?;
            vertex(out, "target", ends[edge][1].index())
        })?;
    }
    if let Some(memberships) = &network.memberships {
        writeln!(out, ",")?;
        let (members, columns) = (&memberships.items, membership_columns(memberships));
        write_list(out, "memberships", members.len(), &columns, |out, at| match &network.items {
            Some(items) => write_name(out, "item", &items.names, members[at].index()),
            None => write!(out, "\"item\": {}", members[at]),
        })?;
    }
    writeln!(out, "\n}}")
}

/// JSON names a group only at its members, so a group without any is lost. That changes nothing as long as its
/// quota asks for nothing, and goes with it.
fn quotas_of_listed_groups(network: &Network) -> io::Result<Quotas> {
    let mut quotas = network.quotas.clone();
    let mut has_members = HashMap::<&str, bool>::new();
    for labels in [covered_groups(network), network.vertices.group.as_ref()].into_iter().flatten() {
        let mut is_used = vec![false; labels.names.len()];
        labels.groups.iter().for_each(|group| is_used[group.index()] = true);
        for (name, is_used) in labels.names.iter().zip(is_used) {
            *has_members.entry(name).or_default() |= is_used;
        }
    }
    let named: HashMap<_, _> =
        network.quotas.named.iter().map(|(name, quota)| (name.as_str(), quota)).collect();
    let asked_of = |name: &str| named.get(name).copied().or(network.quotas.every.as_ref())?.amount();
    let lost = has_members.iter().filter(|own| !own.1).map(|own| *own.0);
    if let Some(name) = lost.filter(|name| asked_of(name).is_some_and(|amount| !amount.is_zero())).min() {
        let fault = format!(
            "the group {} has a quota but no members, which JSON cannot hold; drop the quota, or write .pcov",
            quoted(name)
        );
        return Err(io::Error::new(io::ErrorKind::InvalidInput, fault));
    }
    quotas.named.retain(|(name, _)| has_members.get(name.as_str()) != Some(&false));
    if quotas.is_empty() && !network.quotas.is_empty() {
        // No quota at all would mean 100 %.
        quotas.every = Some(Quota::from_str("0").map_err(io::Error::other)?);
    }
    Ok(quotas)
}

fn write_name(out: &mut dyn Write, key: &str, names: &Names, index: usize) -> io::Result<()> {
    write!(out, "\"{key}\": ")?;
    Ok(serde_json::to_writer(out, names.get(index))?)
}

fn write_list(
    out: &mut dyn Write,
    name: &str,
    count: usize,
    columns: &[(Role, Stored)],
    write_keys: impl Fn(&mut dyn Write, usize) -> io::Result<()>,
) -> io::Result<()> {
    write!(out, "\"{name}\": [")?;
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
                Stored::Locks(locks) => serde_json::to_writer(&mut *out, &locks[item].map(lock_name))?,
            }
        }
        write!(out, "}}")?;
    }
    write!(out, "\n]")
}
