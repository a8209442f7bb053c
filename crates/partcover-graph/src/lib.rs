//! The data model shared by partcover's readers, solvers and verifiers.
//!
#![doc = include_str!("../README.md")]

mod adjacency;
mod amounts;
mod decimal;
mod demands;
mod digits;
mod edge_groups;
mod error;
mod graph;
mod groups;
mod ids;
mod infinite;
mod limits;
mod lock;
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
pub use groups::{Labels, Memberships};
pub use ids::{EdgeId, GroupId, ItemId, SiteId, VertexId};
pub use infinite::InfiniteWeights;
pub use limits::{Cancel, Limits, Progress, Stop, Watch};
pub use lock::Lock;
pub use names::Names;
pub use network::{EdgeData, Items, Network, VertexData};
pub use quota::{Quota, Quotas};
pub use sets::SetSystem;
