//! Infinite weights, which mark pairs that may not be matched.

use crate::{Amounts, EdgeData, EdgeId, Unit};

/// Stands for infinity, with a sign. It has one digit more than text may have, so no finite amount is taken for it.
const INFINITE: (i128, Unit) = (i128::MAX, Unit(Amounts::MAX_EXPONENT));

/// The first edge that had each infinite weight. Which of the two is a mistake depends on what is sought.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct InfiniteWeights {
    /// With `-inf`.
    pub negative: Option<EdgeId>,
    /// With `inf`.
    pub positive: Option<EdgeId>,
}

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
    pub fn forbid_infinite_weights(&mut self) -> InfiniteWeights {
        let mut firsts = InfiniteWeights::default();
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
                    let first = if count > 0 { &mut firsts.positive } else { &mut firsts.negative };
                    first.get_or_insert(EdgeId::new(edge as u32));
                    count = 0;
                    // A column of the wrong length is for `Network::validate` to report.
                    if let Some(capacity) = capacities.get_mut(edge) {
                        *capacity = 0;
                    }
                }
                finite.push_units(count, unit).expect("the amount comes from a column");
            }
            self.weight = Some(finite);
        }
        firsts
    }
}
