//! The binary instance. Its layout is fixed by the types here, whatever becomes of [`Network`].

use std::io::{self, Write};

use partcover_graph::{Amounts, GroupId, Names, Network, Quotas, Unit, VertexId};
use serde::{Deserialize, Serialize};

use super::{Stored, check, columns};
use crate::Envelope;
use crate::binding::Origin;
use crate::column::Column;
use crate::draft::{Draft, Parsed, assign};
use crate::error::{Error, Result, invalid, quoted};
use crate::intern::Interner;
use crate::memory::ensure_memory;
use crate::reading::Reading;
use crate::roles::Side;
use crate::source::Source;

/// The first byte is not ASCII, so no text starts like this.
const ENVELOPE: Envelope = Envelope::new(*b"\x89PCOVINS", 1, "instance");

#[derive(Serialize, Deserialize)]
struct Layout {
    names: Texts,
    ends: Vec<[u32; 2]>,
    /// Columns go by their default names, so a later release can add some without a new version.
    edge_columns: Vec<(String, Values)>,
    vertex_columns: Vec<(String, Values)>,
    every_quota: Option<String>,
    named_quotas: Vec<(String, String)>,
}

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
}

/// Writes the network as a binary instance: versioned, checksummed, and the fastest form to load.
///
/// # Errors
/// Those of `out`, an empty name, or a fault that [`Network::validate`] finds.
pub fn write_binary(out: &mut dyn Write, network: &Network) -> io::Result<()> {
    check(network)?;
    let stored = |side| {
        let columns = columns(network, side).into_iter();
        columns.map(|(role, column)| (role.name().to_owned(), Values::of(column))).collect()
    };
    let Quotas { every, named } = &network.quotas;
    let layout = Layout {
        names: Texts::of(&network.names),
        ends: network.graph.all_ends().iter().map(|ends| ends.map(VertexId::get)).collect(),
        edge_columns: stored(Side::Edges),
        vertex_columns: stored(Side::Vertices),
        every_quota: every.as_ref().map(ToString::to_string),
        named_quotas: named.iter().map(|(group, quota)| (group.clone(), quota.to_string())).collect(),
    };
    ENVELOPE.write(out, &layout)
}

pub(crate) fn is_binary(start: &[u8]) -> bool {
    ENVELOPE.is_start_of(start)
}

pub(crate) fn read_binary(source: Source, reading: &mut Reading) -> Result<Draft> {
    let layout: Layout = ENVELOPE.read_stream(source.bytes)?;
    let (vertex_count, edge_count) = (layout.names.1.len(), layout.ends.len());
    reading.input.limits.check_vertices(vertex_count as u64)?;
    reading.input.limits.check_edges(edge_count as u64)?;
    ensure_memory(vertex_count + edge_count, 16)?;
    let names = layout.names.distinct()?.into_names();
    let ends: Vec<_> = layout.ends.into_iter().map(|ends| ends.map(VertexId::new)).collect();
    if ends.as_flattened().iter().any(|end| end.index() >= vertex_count) {
        return Err(corrupt("an edge ends at no vertex"));
    }

    let mut attributes = |side, stored: Vec<(String, Values)>, length| {
        let parse = |(name, values): (String, Values)| match values.into_column()? {
            column if column.len() == length => Ok(Parsed { name, column, negative_line: None }),
            _ => Err(corrupt("a column has the wrong length")),
        };
        assign(side, Origin::Attributes, stored.into_iter().map(parse).collect::<Result<_>>()?, reading)
    };
    let named = layout.named_quotas.into_iter().map(|(group, quota)| Ok((group, quota.parse()?)));
    Ok(Draft {
        names,
        ends,
        edges: attributes(Side::Edges, layout.edge_columns, edge_count)?,
        vertices: attributes(Side::Vertices, layout.vertex_columns, vertex_count)?,
        quotas: Quotas {
            every: layout.every_quota.map(|quota| quota.parse()).transpose()?,
            named: named.collect::<Result<_>>()?,
        },
        may_mirror: false,
    })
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
