//! The binary instance. Its layout is fixed by the types here, whatever becomes of [`Network`].

use std::io::{self, Write};

use partcover_graph::{
    Amounts, GroupId, ItemId, Lock, Memberships, Names, Network, Quotas, SetSystem, SiteId, Unit, VertexId,
};
use serde::{Deserialize, Serialize};

use super::{
    Columns, LATEST_VERSION, Stored, check, edge_columns, item_columns, membership_columns, version,
    vertex_columns,
};
use crate::Envelope;
use crate::binding::Origin;
use crate::column::{Attributes, Column};
use crate::draft::{Draft, DraftItems};
use crate::envelope::HEADER_BYTES;
use crate::error::{Error, Result, invalid};
use crate::intern::Interner;
use crate::memory::ensure_memory;
use crate::parsed::{Parsed, assign};
use crate::reading::Reading;
use crate::roles::Side;
use crate::source::Source;
use crate::wording::quoted;

/// The first byte is not ASCII, so no text starts like this.
const fn envelope(version: u32) -> Envelope {
    Envelope::new(*b"\x89PCOVINS", version, "instance")
}

/// The payload of version 1. That of version 2 is an [`Extension`] and then this.
#[derive(Serialize, Deserialize)]
struct Layout {
    names: Texts,
    ends: Vec<[u32; 2]>,
    /// Columns go by their default names, so a later release can add some without a new version.
    edge_columns: NamedColumns,
    vertex_columns: NamedColumns,
    every_quota: Option<String>,
    named_quotas: Vec<(String, String)>,
}

#[derive(Default, Serialize, Deserialize)]
struct Extension {
    /// In a set cover, whose sites are the vertices.
    items: Option<StoredItems>,
    /// The item or edge of each membership, and the columns `group` and perhaps `profit`.
    memberships: Option<(Vec<u32>, NamedColumns)>,
}

#[derive(Serialize, Deserialize)]
struct StoredItems {
    names: Texts,
    /// The number of sites of each item.
    counts: Vec<u32>,
    /// The sites of each item in turn, each as its difference from the one before it, which takes fewer bytes.
    steps: Vec<u32>,
    columns: NamedColumns,
}

type NamedColumns = Vec<(String, Values)>;

/// Texts joined, with the length of each in bytes.
#[derive(Serialize, Deserialize)]
struct Texts(String, Vec<u64>);

/// The order of the variants is part of the format.
#[derive(Serialize, Deserialize)]
enum Values {
    /// Amounts as counts of one power of ten.
    Scaled(i16, Vec<i64>),
    /// Amounts, each with its own power of ten.
    Floating(Vec<(i128, i16)>),
    Counts(Vec<u64>),
    Labels(Texts, Vec<u32>),
    Coordinates(Vec<Option<f64>>),
    /// `true` is locked in. Since version 2.
    Locks(Vec<Option<bool>>),
}

/// Writes the network as a binary instance: versioned, checksummed, and the fastest form to load.
///
/// # Errors
/// Those of `out`, an empty name, or a fault that [`Network::validate`] finds.
pub fn write_binary(out: &mut dyn Write, network: &Network) -> io::Result<()> {
    check(network)?;
    let Quotas { every, named } = &network.quotas;
    let layout = Layout {
        names: Texts::of(&network.names),
        ends: network.graph.all_ends().iter().map(|ends| ends.map(VertexId::get)).collect(),
        edge_columns: stored(edge_columns(network)),
        vertex_columns: stored(vertex_columns(network)),
        every_quota: every.as_ref().map(ToString::to_string),
        named_quotas: named.iter().map(|(group, quota)| (group.clone(), quota.to_string())).collect(),
    };
    let items = network.items.as_ref().map(|items| {
        let lists = items.sets.items().map(|(_, sites)| sites);
        let mut steps = Vec::with_capacity(items.sets.pair_count());
        for sites in lists.clone() {
            let mut last = 0;
            steps.extend(sites.iter().map(|site| site.get() - std::mem::replace(&mut last, site.get())));
        }
        let counts = lists.map(|sites| sites.len() as u32).collect();
        StoredItems {
            names: Texts::of(&items.names),
            counts,
            steps,
            columns: stored(item_columns(network, items)),
        }
    });
    let memberships = network.memberships.as_ref().map(|memberships| {
        (memberships.items.iter().map(|item| item.get()).collect(), stored(membership_columns(memberships)))
    });
    match version(network) {
        1 => envelope(1).write(out, &layout),
        later => envelope(later).write(out, &(Extension { items, memberships }, layout)),
    }
}

fn stored(columns: Columns) -> NamedColumns {
    columns.into_iter().map(|(role, column)| (role.name().to_owned(), Values::of(column))).collect()
}

pub(crate) fn is_binary(start: &[u8]) -> bool {
    envelope(LATEST_VERSION).is_start_of(start)
}

/// The first byte of the payload says whether the extension has items.
pub(crate) fn is_binary_set_cover(start: &[u8]) -> bool {
    is_binary(start) && Envelope::version_in(start) > Some(1) && start.get(HEADER_BYTES) == Some(&1)
}

pub(crate) fn read_binary(source: Source, reading: &mut Reading) -> Result<Draft> {
    let (extension, layout): (Extension, Layout) = match Envelope::version_in(&source.start) {
        Some(1) => (Extension::default(), envelope(1).read_stream(source.bytes)?),
        _ => envelope(LATEST_VERSION).read_stream(source.bytes)?,
    };
    let (vertex_count, edge_count) = (layout.names.1.len(), layout.ends.len());
    reading.input.limits.check_vertices(vertex_count as u64)?;
    reading.input.limits.check_edges(edge_count as u64)?;
    ensure_memory(vertex_count + edge_count, 16)?;
    let names = layout.names.distinct()?.into_names();
    let ends: Vec<_> = layout.ends.into_iter().map(|ends| ends.map(VertexId::new)).collect();
    if ends.as_flattened().iter().any(|end| end.index() >= vertex_count) {
        return Err(corrupt("an edge ends at no vertex"));
    }

    if extension.items.is_some() && edge_count > 0 {
        return Err(corrupt("a set cover has edges"));
    }

    let items = extension.items.map(|items| items.into_draft(vertex_count, reading)).transpose()?;
    let member_count = items.as_ref().map_or(edge_count, |items| items.names.len());
    let vertex_side = if items.is_some() { Side::Sites } else { Side::Vertices };
    let named = layout.named_quotas.into_iter().map(|(group, quota)| Ok((group, quota.parse()?)));
    Ok(Draft {
        names,
        ends,
        edges: match items {
            Some(_) => Vec::new(),
            None => attributes(Side::Edges, layout.edge_columns, edge_count, reading)?,
        },
        vertices: attributes(vertex_side, layout.vertex_columns, vertex_count, reading)?,
        items,
        memberships: extension.memberships.map(|stored| memberships(stored, member_count)).transpose()?,
        quotas: Quotas {
            every: layout.every_quota.map(|quota| quota.parse()).transpose()?,
            named: named.collect::<Result<_>>()?,
        },
        ..Draft::default()
    })
}

fn parsed(stored: NamedColumns, length: usize) -> Result<Vec<Parsed>> {
    let parse = |(name, values): (String, Values)| match values.into_column()? {
        column if column.len() == length => Ok(Parsed { name, column, negative_line: None }),
        _ => Err(corrupt("a column has the wrong length")),
    };
    stored.into_iter().map(parse).collect()
}

fn attributes(side: Side, stored: NamedColumns, length: usize, reading: &mut Reading) -> Result<Attributes> {
    assign(side, Origin::Attributes, parsed(stored, length)?, reading)
}

fn memberships((items, stored): (Vec<u32>, NamedColumns), item_count: usize) -> Result<Memberships> {
    let mut columns = parsed(stored, items.len())?;
    let mut take = |name| columns.iter().position(|own| own.name == name).map(|at| columns.remove(at).column);
    let labels =
        take("group").and_then(Column::into_labels).ok_or_else(|| corrupt("memberships have no groups"))?;
    let profit = take("profit").and_then(Column::into_amounts);
    if items.iter().any(|&item| item as usize >= item_count)
        || profit.iter().any(|own| own.first_negative().is_some())
    {
        return Err(corrupt("a membership has no item, or a negative profit"));
    }
    let mut memberships = Memberships::new(items.into_iter().map(ItemId::new).collect(), labels);
    memberships.profit = profit;
    Ok(memberships)
}

impl StoredItems {
    fn into_draft(self, site_count: usize, reading: &mut Reading) -> Result<DraftItems> {
        let Self { names, counts, mut steps, columns } = self;
        reading.input.limits.check_vertices(counts.len() as u64)?;
        reading.input.limits.check_pairs(steps.len() as u64)?;
        let mut rest = &mut steps[..];
        for &count in &counts {
            let own =
                rest.split_off_mut(..count as usize).ok_or_else(|| corrupt("an item lacks its sites"))?;
            (1..own.len()).for_each(|at| own[at] = own[at].saturating_add(own[at - 1]));
        }
        let sets = SetSystem::new(site_count, &counts, steps.into_iter().map(SiteId::new).collect())
            .map_err(|error| corrupt(&error.to_string()))?;
        if names.1.len() != counts.len() {
            return Err(corrupt("the items and their names differ in number"));
        }
        let attributes = attributes(Side::Items, columns, counts.len(), reading)?;
        Ok(DraftItems { names: names.distinct()?.into_names(), sets, attributes })
    }
}

fn corrupt(cause: &str) -> Error {
    invalid!("the instance is corrupt: {cause}; write it again")
}

impl Texts {
    fn of(names: &Names) -> Self {
        Self(names.iter().collect(), names.iter().map(|name| name.len() as u64).collect())
    }

    fn distinct(self) -> Result<Interner> {
        let (mut names, mut rest) = (Interner::default(), &*self.0);
        for length in self.1 {
            let parts = usize::try_from(length).ok().and_then(|length| rest.split_at_checked(length));
            let (name, after) = parts.ok_or_else(|| corrupt("a name has the wrong length"))?;
            if name.is_empty() {
                return Err(corrupt("a name is empty"));
            }
            if names.find(name).is_some() {
                return Err(corrupt(&format!("the name {} stands twice", quoted(name))));
            }
            names.add(name);
            rest = after;
        }
        Ok(names)
    }
}

impl Values {
    fn of(column: Stored) -> Self {
        match column {
            Stored::Amounts(amounts) => {
                let parts = || (0..amounts.len()).map(|index| amounts.parts(index));
                let common = amounts.exact_unit();
                let scaled =
                    parts().map(|(count, unit)| i64::try_from(count).ok().filter(|_| unit == common));
                match scaled.collect() {
                    Some(counts) => Values::Scaled(common.0, counts),
                    None => Values::Floating(parts().map(|(count, unit)| (count, unit.0)).collect()),
                }
            }
            Stored::Counts(counts) => Values::Counts(counts.to_vec()),
            Stored::Labels(labels) => Values::Labels(
                Texts::of(&labels.names),
                labels.groups.iter().map(|group| group.get()).collect(),
            ),
            Stored::Coordinates(positions, axis) => {
                Values::Coordinates(positions.iter().map(|position| position.map(|xy| xy[axis])).collect())
            }
            Stored::Locks(locks) => {
                Values::Locks(locks.iter().map(|lock| lock.map(|lock| lock == Lock::In)).collect())
            }
        }
    }

    fn into_column(self) -> Result<Column> {
        Ok(match self {
            Values::Scaled(0, wholes) => Column::Amounts(wholes.into()),
            Values::Scaled(exponent, counts) => {
                amounts(counts.into_iter().map(|count| (count.into(), exponent)))?
            }
            Values::Floating(parts) => amounts(parts.into_iter())?,
            Values::Counts(counts) => Column::Counts(counts),
            Values::Labels(names, groups) if groups.iter().all(|&group| (group as usize) < names.1.len()) => {
                Column::Labels(names.distinct()?, groups.into_iter().map(GroupId::new).collect())
            }
            Values::Locks(locks) => {
                let lock = |is_in| if is_in { Lock::In } else { Lock::Out };
                Column::Locks(locks.into_iter().map(|is_in| is_in.map(lock)).collect())
            }
            Values::Labels(..) => return Err(corrupt("an item is in no group")),
            Values::Coordinates(values) => Column::Coordinates(
                values.into_iter().map(|value| value.filter(|value| value.is_finite())).collect(),
            ),
        })
    }
}

fn amounts(parts: impl Iterator<Item = (i128, i16)>) -> Result<Column> {
    let mut amounts = Amounts::new();
    for (count, exponent) in parts {
        if count.unsigned_abs() >= 10u128.pow(38) {
            return Err(corrupt("an amount has too many digits"));
        }
        amounts.push_units(count, Unit(exponent))?;
    }
    Ok(Column::Amounts(amounts))
}
