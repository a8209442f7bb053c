//! Infinite weights, which mark pairs that may not be matched.

use crate::{Amounts, EdgeData, EdgeId, Unit};

/// Stands for infinity, with a sign. It has one digit more than text may have, so no finite amount is taken for it.
const INFINITE: (i128, Unit) = (i128::MAX, Unit(Amounts::MAX_EXPONENT));

impl Amounts {
    /// Appends an infinite weight, for [`EdgeData::forbid_infinite_weights`] to find. To all else it is a
    /// number above any that text can give.
    pub fn push_infinite(&mut self, negative: bool) {
        let (count, unit) = INFINITE;
        self.push_units(if negative { -count } else { count }, unit).expect("the unit is in range");
    }
}

impl EdgeData {
    /// Gives each edge of infinite weight the capacity 0 and the weight 0, so that all edges keep their ids.
    /// Returns the first edge that had `-inf`, and the first that had `inf`.
    pub fn forbid_infinite_weights(&mut self) -> [Option<EdgeId>; 2] {
        let mut firsts = [None; 2];
        let Some(weights) = self.weight.as_ref().filter(|weights| weights.counts().is_none()) else {
            return firsts;
        };
        let is_infinite = |(count, unit): (i128, Unit)| (count.saturating_abs(), unit) == INFINITE;
        let all = || (0..weights.len()).map(|edge| weights.parts(edge));
        if all().any(is_infinite) {
            let capacities = self.capacity.get_or_insert_with(|| vec![1; weights.len()]);
            let mut finite = Amounts::new();
            for (edge, (mut count, unit)) in all().enumerate() {
                if is_infinite((count, unit)) {
                    firsts[usize::from(count > 0)].get_or_insert(EdgeId::new(edge as u32));
                    count = 0;
                    // A column of the wrong length is for `Network::validate` to report.
                    capacities.get_mut(edge).into_iter().for_each(|capacity| *capacity = 0);
                }
                finite.push_units(count, unit).expect("the amount comes from a column");
            }
            self.weight = Some(finite);
        }
        firsts
    }
}
