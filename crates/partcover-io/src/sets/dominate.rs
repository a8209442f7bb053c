//! Makes a set cover of a graph, in which each vertex covers itself and its neighbours.

use partcover_graph::{ItemId, SetSystem, SiteId, VertexId};

use crate::column::Attributes;
use crate::draft::{Draft, DraftItems};
use crate::error::Result;
use crate::memory::ensure_memory;
use crate::reading::Reading;
use crate::roles::Role;

pub(crate) fn closed_neighbourhoods(graph: Draft, reading: &Reading) -> Result<Draft> {
    let count = graph.names.len();
    let pair_count = count + 2 * graph.ends.len();
    reading.input.limits.check_pairs(pair_count as u64)?;
    ensure_memory(pair_count + 3 * count, 12)?;
    let pair = |site: VertexId, item: VertexId| (SiteId::new(site.get()), ItemId::new(item.get()));
    let mut pairs = Vec::with_capacity(pair_count);
    pairs.extend((0..count as u32).map(VertexId::new).map(|vertex| pair(vertex, vertex)));
    pairs.extend(graph.ends.into_iter().flat_map(|[u, v]| [pair(u, v), pair(v, u)]));
    let sets = SetSystem::from_pairs(count, count, &pairs)?;

    let (of_sites, attributes) = share_out(graph.vertices);
    let items = DraftItems { names: graph.names.clone(), sets, attributes };
    Ok(Draft { quotas: graph.quotas, ..Draft::set_cover(graph.names, of_sites, items) })
}

/// The attributes that something has as a site, and those that it has as an item.
pub(super) fn share_out(attributes: Attributes) -> (Attributes, Attributes) {
    let (mut of_sites, of_items): (Attributes, Attributes) =
        attributes.into_iter().partition(|own| own.0.is_of_sites());
    of_sites.extend(of_items.iter().filter(|own| matches!(own.0, Role::X | Role::Y)).cloned());
    (of_sites, of_items)
}
