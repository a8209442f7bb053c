//! What a method hands back.

use partcover_graph::{EdgeId, Stop};

use crate::{Certificate, Work};

/// The edges meet the quotas, but may repeat or be spare.
pub(crate) struct Answer {
    pub(crate) edges: Vec<EdgeId>,
    pub(crate) bound: u64,
    pub(crate) certified_bound: u64,
    pub(crate) prices: Vec<f64>,
    pub(crate) certificate: Certificate,
    pub(crate) stop: Stop,
    pub(crate) work: Work,
}
