//! What messages call the parts of a network.

use partcover_graph::Network;

use super::numbers::{count, counted};
use crate::description::{Chosen, Covered, items};

pub(crate) fn vertex_name(network: &Network, vertex: usize) -> String {
    format!("vertex {:?}", network.names.get(vertex))
}

pub(crate) fn edge_name(network: &Network, edge: usize) -> String {
    let [source, target] = network.graph.all_ends()[edge].map(|end| network.names.get(end.index()));
    format!("edge {edge} ({source:?} to {target:?})")
}

pub(crate) fn chosen_name(network: &Network, chosen: Chosen, index: usize) -> String {
    match chosen {
        Chosen::Vertices => vertex_name(network, index),
        Chosen::Sites => format!("site {:?}", network.names.get(index)),
        Chosen::Edges => edge_name(network, index),
    }
}

pub(crate) fn item_name(network: &Network, covered: Covered, index: usize) -> String {
    match covered {
        Covered::Edges => edge_name(network, index),
        Covered::Vertices => vertex_name(network, index),
        Covered::Items => format!("item {:?}", items(network).names.get(index)),
    }
}

/// Such as `5 vertices and 4 edges`.
pub(crate) fn size(network: &Network) -> String {
    let Some(items) = &network.items else {
        let vertices = counted(network.graph.vertex_count(), "vertex", "vertices");
        return format!("{vertices} and {}", counted(network.graph.edge_count(), "edge", "edges"));
    };
    format!(
        "{}, {} and {}",
        counted(items.sets.site_count(), "site", "sites"),
        counted(items.sets.item_count(), "item", "items"),
        counted(items.sets.pair_count(), "pair", "pairs")
    )
}

/// The first few names, quoted.
pub(crate) fn some_names<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> String {
    const SHOWN: usize = 12;
    let more =
        if names.len() > SHOWN { format!(" and {} more", count(names.len() - SHOWN)) } else { String::new() };
    names.take(SHOWN).map(|name| format!("{name:?}")).collect::<Vec<_>>().join(", ") + &more
}

/// Control characters, line separators, and the marks that change the direction of the text after them.
pub(crate) fn steers_a_terminal(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A vertex or site by its id, or an edge by its ends.
pub(crate) fn label(network: &Network, chosen: Chosen, index: u32) -> String {
    match chosen {
        Chosen::Vertices | Chosen::Sites => network.names.get(index as usize).to_owned(),
        Chosen::Edges => {
            network.graph.all_ends()[index as usize].map(|end| network.names.get(end.index())).join(" – ")
        }
    }
}
