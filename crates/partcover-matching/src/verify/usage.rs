//! The feasibility of a matching.

use super::fault::Fault;
use crate::Chosen;
use crate::model::Model;
use crate::weight::Weight;

/// A matching that is known to be feasible.
pub(super) struct Usage {
    pub counts: Vec<u64>,
    pub degrees: Vec<u128>,
}

impl Usage {
    pub(super) fn new<T: Weight>(model: &Model<'_, T>, edges: &[Chosen]) -> Result<Self, Fault> {
        let bounds = &model.bounds;
        let mut counts = vec![0; bounds.edge_count];
        let mut degrees = vec![0; bounds.vertex_count];
        for &Chosen { edge, count } in edges {
            let ends = model.edges.get(edge).ok_or(Fault::UnknownEdge { edge })?;
            let capacity = if ends.weight.is_absent() { 0 } else { bounds.stated_capacity(edge) };
            if counts[edge as usize] != 0 {
                return Err(Fault::RepeatedEdge { edge });
            } else if count > capacity {
                return Err(Fault::OverCapacity { edge, count, capacity });
            }
            counts[edge as usize] = count;
            degrees[ends.u as usize] += u128::from(count);
            degrees[ends.v as usize] += u128::from(count);
        }
        for (vertex, &degree) in (0..).zip(&degrees) {
            let (min, max) = (bounds.min_degree(vertex), bounds.max_degree(vertex));
            if !(min.into()..=max.into()).contains(&degree) {
                return Err(Fault::Degree { vertex, degree, min, max });
            }
        }
        Ok(Self { counts, degrees })
    }
}
