//! Finds in the network the vertices, sites or edges that an answer lists.

use std::collections::HashMap;

use partcover_graph::{EdgeId, Network};

use crate::Error;
use crate::claim::{Stated, StatedEdge};
use crate::description::Chosen;
use crate::json::Id;
use crate::text::edge_name;

/// The lists of an answer or an alternative, of which its problem needs one.
#[derive(Clone, Copy)]
pub(super) struct Lists<'a> {
    pub(super) vertices: Option<&'a [Id<'a>]>,
    pub(super) sites: Option<&'a [Id<'a>]>,
    pub(super) edges: Option<&'a [StatedEdge<'a>]>,
}

impl<'a> From<&'a Stated<'a>> for Lists<'a> {
    fn from(Stated { vertices, sites, edges, .. }: &'a Stated<'a>) -> Self {
        Self { vertices: vertices.as_deref(), sites: sites.as_deref(), edges: edges.as_deref() }
    }
}

/// For each thing that a cover could choose, whether this one does.
pub(super) fn marks(lists: Lists, network: &Network, chosen: Chosen) -> Result<Vec<bool>, Error> {
    match chosen {
        Chosen::Vertices => named(network, chosen, lists.vertices),
        Chosen::Sites => named(network, chosen, lists.sites),
        Chosen::Edges => {
            let mut is_chosen = vec![false; network.graph.edge_count()];
            for (edge, count) in edges(lists, network)? {
                require!(count == 1, "{} is used {count} times in a cover", edge_name(network, edge.index()));
                is_chosen[edge.index()] = true;
            }
            Ok(is_chosen)
        }
    }
}

fn named(network: &Network, chosen: Chosen, ids: Option<&[Id]>) -> Result<Vec<bool>, Error> {
    let [one, many] = chosen.nouns();
    let ids = ids.ok_or_else(|| Error::fault(format!("it has no list of {many}")))?;
    let mut is_found: HashMap<&str, bool> = HashMap::with_capacity(ids.len());
    for Id(name) in ids {
        require!(is_found.insert(name, false).is_none(), "{one} {name:?} is listed twice");
    }
    let mut is_chosen = Vec::with_capacity(network.names.len());
    for name in network.names.iter() {
        let was_found = is_found.get_mut(name).map(|is_found| std::mem::replace(is_found, true));
        if was_found == Some(true) {
            network.names.check_distinct(one)?;
        }
        is_chosen.push(was_found.is_some());
    }
    for Id(name) in ids {
        require!(is_found[&**name], "{one} {name:?} is not in the input");
    }
    Ok(is_chosen)
}

/// The listed edges in the input's order, each with how often it is used.
pub(super) fn edges(lists: Lists, network: &Network) -> Result<Vec<(EdgeId, u64)>, Error> {
    let edges = lists.edges.ok_or_else(|| Error::fault("it has no list of edges"))?;
    let edge_count = network.graph.edge_count();
    let mut is_listed = vec![false; edge_count];
    let mut chosen = Vec::with_capacity(edges.len());
    for StatedEdge { index, source, target, count } in edges {
        require!(*index < edge_count as u64, "it uses edge {index}, but the input has {edge_count} edges");
        let edge = EdgeId::new(*index as u32);
        let name = || edge_name(network, edge.index());
        require!(!std::mem::replace(&mut is_listed[edge.index()], true), "{} is listed twice", name());
        require!(*count != Some(0), "{} is listed with a count of 0", name());
        for (stated, end) in [source, target].into_iter().zip(network.graph.ends(edge)) {
            if let Some(Id(stated)) = stated {
                require!(stated == network.names.get(end.index()), "{} is given the end {stated:?}", name());
            }
        }
        chosen.push((edge, count.unwrap_or(1)));
    }
    chosen.sort_unstable();
    Ok(chosen)
}
