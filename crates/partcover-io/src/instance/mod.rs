//! Our own instance files, which hold a whole network with its groups and quotas.
//!
//! [`read`](crate::read) knows both by their content.

mod binary;
mod json;

use std::io;

pub use binary::write_binary;
pub(crate) use binary::{is_binary, read_binary};
pub use json::write_json;
pub(crate) use json::{JSON_FORMAT, JSON_VERSION, JsonQuotas};
use partcover_graph::{Amounts, Labels, Network};

use crate::roles::{Role, Side};

/// A column of a network.
enum Stored<'a> {
    Amounts(&'a Amounts),
    Counts(&'a [u64]),
    Labels(&'a Labels),
    /// One axis of the positions.
    Coordinates(&'a [Option<[f64; 2]>], usize),
}

/// The columns that the network has on one side.
fn columns(network: &Network, side: Side) -> Vec<(Role, Stored<'_>)> {
    let Network { edges, vertices, .. } = network;
    let axis = |axis| vertices.position.as_deref().map(|positions| Stored::Coordinates(positions, axis));
    let columns = match side {
        Side::Edges => vec![
            (Role::Profit, edges.profit.as_ref().map(Stored::Amounts)),
            (Role::Cost, edges.cost.as_ref().map(Stored::Amounts)),
            (Role::Weight, edges.weight.as_ref().map(Stored::Amounts)),
            (Role::Group, edges.group.as_ref().map(Stored::Labels)),
            (Role::Capacity, edges.capacity.as_deref().map(Stored::Counts)),
        ],
        Side::Vertices => vec![
            (Role::Cost, vertices.cost.as_ref().map(Stored::Amounts)),
            (Role::Profit, vertices.profit.as_ref().map(Stored::Amounts)),
            (Role::Group, vertices.group.as_ref().map(Stored::Labels)),
            (Role::B, vertices.b.as_deref().map(Stored::Counts)),
            (Role::MinDegree, vertices.min_degree.as_deref().map(Stored::Counts)),
            (Role::X, axis(0)),
            (Role::Y, axis(1)),
        ],
    };
    columns.into_iter().filter_map(|(role, column)| Some((role, column?))).collect()
}

/// Refuses what could not be read back.
fn check(network: &Network) -> io::Result<()> {
    let groups = [&network.edges.group, &network.vertices.group].into_iter().flatten();
    let mut names = groups.flat_map(|labels| labels.names.iter()).chain(network.names.iter());
    if names.any(str::is_empty) {
        return Err(io::Error::new(io::ErrorKind::InvalidInput, "a vertex or a group has an empty name"));
    }
    network.validate().map_err(|error| io::Error::new(io::ErrorKind::InvalidInput, error))
}
