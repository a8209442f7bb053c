//! The data model shared by partcover's readers, solvers and verifiers.
//!
#![doc = include_str!("../README.md")]

mod adjacency;
mod amounts;
mod decimal;
mod demands;
mod error;
mod graph;
mod ids;
mod limits;
mod names;
mod network;
mod quota;

pub use adjacency::{Adjacency, Incidence};
pub use amounts::Amounts;
pub use decimal::{Decimal, Rounding, Unit};
pub use demands::{Demands, MAX_TOTAL, checked_total};
pub use error::Error;
pub use graph::Graph;
pub use ids::{EdgeId, GroupId, VertexId};
pub use limits::{Cancel, Limits, Progress, Stop, Watch};
pub use names::{Labels, Names};
pub use network::{EdgeData, EdgeGroups, Network, VertexData};
pub use quota::{Quota, Quotas};
