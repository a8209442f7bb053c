//! Our own instance files, which hold a whole network with its groups and quotas.
//!
//! [`read`](crate::read) knows both by their content.

mod binary;
mod json;

use std::io;

pub use binary::write_binary;
pub(crate) use binary::{is_binary, is_binary_set_cover, read_binary};
pub use json::write_json;
pub(crate) use json::{JSON_FORMAT, JsonQuotas};
use partcover_graph::{Amounts, Items, Labels, Lock, Memberships, Network};

use crate::groups::covered_groups;
use crate::roles::Role;

/// Version 2 adds set covers, locks and memberships.
pub(crate) const LATEST_VERSION: u32 = 2;

/// The earliest version that holds the network, so that as many releases as possible open the file, and none
/// opens it without its locks.
fn version(network: &Network) -> u32 {
    let is_plain = network.items.is_none()
        && network.memberships.is_none()
        && network.vertices.lock.is_none()
        && network.edges.lock.is_none();
    if is_plain { 1 } else { 2 }
}

/// A column of a network.
enum Stored<'a> {
    Amounts(&'a Amounts),
    Counts(&'a [u64]),
    Labels(&'a Labels),
    /// One axis of the positions.
    Coordinates(&'a [Option<[f64; 2]>], usize),
    Locks(&'a [Option<Lock>]),
}

type Columns<'a> = Vec<(Role, Stored<'a>)>;

fn edge_columns(network: &Network) -> Columns<'_> {
    let edges = &network.edges;
    present([
        (Role::Profit, edges.profit.as_ref().map(Stored::Amounts)),
        (Role::Cost, edges.cost.as_ref().map(Stored::Amounts)),
        (Role::Weight, edges.weight.as_ref().map(Stored::Amounts)),
        (Role::Group, edges.group.as_ref().filter(|_| network.memberships.is_none()).map(Stored::Labels)),
        (Role::Capacity, edges.capacity.as_deref().map(Stored::Counts)),
        (Role::Lock, edges.lock.as_deref().map(Stored::Locks)),
    ])
}

fn vertex_columns(network: &Network) -> Columns<'_> {
    let vertices = &network.vertices;
    present([
        (Role::Cost, vertices.cost.as_ref().map(Stored::Amounts)),
        (Role::Profit, vertices.profit.as_ref().map(Stored::Amounts)),
        (Role::Group, vertices.group.as_ref().map(Stored::Labels)),
        (Role::B, vertices.b.as_deref().map(Stored::Counts)),
        (Role::MinDegree, vertices.min_degree.as_deref().map(Stored::Counts)),
        (Role::X, vertices.position.as_deref().map(|positions| Stored::Coordinates(positions, 0))),
        (Role::Y, vertices.position.as_deref().map(|positions| Stored::Coordinates(positions, 1))),
        (Role::Lock, vertices.lock.as_deref().map(Stored::Locks)),
    ])
}

fn item_columns<'a>(network: &Network, items: &'a Items) -> Columns<'a> {
    present([
        (Role::Profit, items.profit.as_ref().map(Stored::Amounts)),
        (Role::Group, items.group.as_ref().filter(|_| network.memberships.is_none()).map(Stored::Labels)),
        (Role::X, items.position.as_deref().map(|positions| Stored::Coordinates(positions, 0))),
        (Role::Y, items.position.as_deref().map(|positions| Stored::Coordinates(positions, 1))),
    ])
}

fn membership_columns(memberships: &Memberships) -> Columns<'_> {
    present([
        (Role::Group, Some(Stored::Labels(&memberships.labels))),
        (Role::Profit, memberships.profit.as_ref().map(Stored::Amounts)),
    ])
}

fn present<'a>(columns: impl IntoIterator<Item = (Role, Option<Stored<'a>>)>) -> Columns<'a> {
    columns.into_iter().filter_map(|(role, column)| Some((role, column?))).collect()
}

/// Refuses what could not be read back.
fn check(network: &Network) -> io::Result<()> {
    let groups = [covered_groups(network), network.vertices.group.as_ref()].into_iter().flatten();
    let lists = groups.map(|labels| &labels.names).chain(network.items.iter().map(|items| &items.names));
    let fault = if lists.chain([&network.names]).any(|names| names.iter().any(str::is_empty)) {
        "a vertex, an item or a group has an empty name"
    } else if network.items.is_some() && network.graph.edge_count() > 0 {
        "a set cover has no edges"
    } else {
        return network.validate().map_err(|error| io::Error::new(io::ErrorKind::InvalidInput, error));
    };
    Err(io::Error::new(io::ErrorKind::InvalidInput, fault))
}
