//! The stored form of a lower bound. Variants are only ever appended, so that stored proofs stay valid.

use partcover_graph::GroupId;
use partcover_matching::{Chosen, Matching};
use serde::{Deserialize, Serialize};

/// A proof of a lower bound, in integers, for [`verify`](crate::verify) and
/// [`certified_bound`](crate::certified_bound). The default proves a bound of 0.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Certificate {
    /// The best of these counts.
    pub(crate) proofs: Vec<Proof>,
}

/// One argument for a bound. `verify::bound` states what each proves, and about which matching problem.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Proof {
    /// From the number of vertices that each group needs.
    Counting(Witness),
    /// From a value on each vertex, in units of 1 / `scale`.
    Valued {
        scale: u64,
        values: Vec<u64>,
        /// The groups whose knapsacks are solved in whole items, in rising order.
        whole_groups: Vec<GroupId>,
        witness: Witness,
    },
    /// From the covering engine, about the set cover whose sites are the edges and whose items are the vertices.
    Sets(partcover_sets::Certificate),
}

/// A bound on a maximum-weight matching. The duals are stated relative to the chosen edges.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Witness {
    pub(crate) chosen: Vec<Chosen>,
    pub(crate) duals: partcover_matching::Certificate,
}

impl From<Matching> for Witness {
    fn from(matching: Matching) -> Self {
        Self { chosen: matching.edges, duals: matching.certificate }
    }
}

impl Certificate {
    /// The proof, if it is the covering engine's. Site n of its instance is edge n, and item n is vertex n.
    pub fn as_set_cover(&self) -> Option<&partcover_sets::Certificate> {
        match &self.proofs[..] {
            [Proof::Sets(proof)] => Some(proof),
            _ => None,
        }
    }

    pub(crate) fn of(proof: Proof) -> Self {
        Self { proofs: vec![proof] }
    }
}
