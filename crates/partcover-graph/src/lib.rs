//! The data model shared by partcover's readers, solvers and verifiers.
//!
#![doc = include_str!("../README.md")]

mod adjacency;
mod amounts;
mod decimal;
mod demands;
mod edge_groups;
mod error;
mod graph;
mod ids;
mod infinite;
mod limits;
mod names;
mod network;
mod quota;
mod sets;

pub use adjacency::{Adjacency, Incidence};
pub use amounts::Amounts;
pub use decimal::{Decimal, Rounding, Unit};
pub use demands::{Demands, MAX_TOTAL, checked_total};
pub use edge_groups::EdgeGroups;
pub use error::Error;
pub use graph::Graph;
pub use ids::{EdgeId, GroupId, ItemId, SiteId, VertexId};
pub use limits::{Cancel, Limits, Progress, Stop, Watch};
pub use names::{Labels, Memberships, Names};
pub use network::{EdgeData, Items, Network, VertexData};
pub use quota::{Quota, Quotas};
pub use sets::{Lock, SetSystem};
