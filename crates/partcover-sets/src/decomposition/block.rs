//! One small group as a problem of its own: the lightest sites that meet its quota.

use partcover_graph::MAX_TOTAL;

use super::search::{Coverage, Search};
use crate::certificate::{BlockStep, MAX_BLOCK_SITES, Place};
use crate::core::Core;
use crate::effort::Effort;
use crate::lists::Lists;
use crate::tuning::{MAX_BLOCK_PAIRS, POOL_SIZE, POOL_WIDTH, PROOF_EFFORT_OF_BLOCK};

/// No weight is above this. So no bound that matters is above 2^24.
const MAX_WEIGHT: f64 = 65_536.0;

pub(super) struct Block {
    pub(super) group: usize,
    /// Both in ascending order.
    pub(super) sites: Vec<u32>,
    pub(super) items: Vec<u32>,
    pub(super) coverage: Coverage,
}

/// What a search came to.
pub(super) struct Solved {
    /// The weight of the best choice, and what no choice weighs less than.
    pub(super) weight: f64,
    pub(super) least: f64,
    pub(super) effort: Effort,
}

impl Block {
    /// The sites of a group, unless it has too many pairs to be a block, or too many sites for a certificate.
    pub(super) fn sites_of(core: &Core, group: usize) -> Option<Vec<u32>> {
        let mut sites: Vec<u32> = core
            .members(group)
            .flat_map(|(item, _)| &core.sites[item])
            .copied()
            .take(MAX_BLOCK_PAIRS + 1)
            .collect();
        (sites.len() <= MAX_BLOCK_PAIRS).then_some(())?;
        sites.sort_unstable();
        sites.dedup();
        (sites.len() <= MAX_BLOCK_SITES).then_some(sites)
    }

    /// A group with its `sites`, and some `required` items that have no others. `None` if their profits are too large
    /// to add up exactly.
    pub(super) fn new(core: &Core, group: usize, sites: Vec<u32>, required: &[u32]) -> Option<Self> {
        let budget = core.groups[group].budget;
        let members = core.members(group).chain(required.iter().map(|&item| (item as usize, budget + 1)));
        let (items, profits): (Vec<u32>, Vec<f64>) =
            members.map(|(item, profit)| (item as u32, profit as f64)).unzip();
        let total = Some(profits.iter().sum::<f64>()).filter(|&total| total < MAX_TOTAL as f64)?;
        let mut places_of = Lists::default();
        for own in items.iter().map(|&item| &core.sites[item as usize]) {
            places_of.push(own.iter().map(|site| sites.partition_point(|other| other < site) as Place));
        }
        let coverage = Coverage::new(sites.len(), places_of, profits, total - budget as f64);
        Some(Self { group, sites, items, coverage })
    }

    /// Improves `choice`, which meets the quota. After `limit`, each open case ends with the bound that it has. The
    /// `steps` prove the result.
    pub(super) fn solve(
        &self,
        weights: &Weights,
        choice: &mut Vec<Place>,
        limit: Effort,
        steps: Option<&mut Vec<BlockStep>>,
    ) -> Solved {
        let first = weights.of(choice);
        let mut weight = first;
        let keep = |taken: &[Place], own: f64| {
            taken.clone_into(choice);
            weight = own;
            own
        };
        let (least, effort) = Search::new(&self.coverage, &weights.wholes, first, limit, steps, keep).run();
        Solved { weight, least, effort }
    }

    /// The best choices that weigh little more than a good one, which is among them, and the effort.
    pub(super) fn near_best(&self, weights: &Weights, good: &[Place]) -> (Vec<Vec<Place>>, Effort) {
        let mut pool = vec![(weights.of(good), good.to_vec())];
        let above = pool[0].0 * (1.0 + POOL_WIDTH / good.len() as f64);
        let trim = |pool: &mut Vec<(f64, Vec<Place>)>| {
            pool.sort_by(|a, b| a.0.total_cmp(&b.0));
            pool.truncate(POOL_SIZE);
            pool[pool.len() - 1].0
        };
        let keep = |taken: &[Place], weight: f64| {
            pool.push((weight, taken.to_vec()));
            if pool.len() < 2 * POOL_SIZE { f64::INFINITY } else { trim(&mut pool) }
        };
        let (_, effort) =
            Search::new(&self.coverage, &weights.wholes, above.ceil(), PROOF_EFFORT_OF_BLOCK, None, keep)
                .run();
        trim(&mut pool);
        (pool.into_iter().map(|choice| choice.1).collect(), effort)
    }
}

/// Amounts for the sites of a block, as whole multiples of a power of two.
pub(super) struct Weights {
    pub(super) wholes: Vec<f64>,
    pub(super) unit: f64,
}

impl Weights {
    pub(super) fn new(amounts: &[f32]) -> Self {
        let largest = f64::from(amounts.iter().copied().fold(1.0, f32::max));
        let unit = (largest / MAX_WEIGHT).log2().ceil().exp2();
        let whole = |&amount: &f32| f64::from((f64::from(amount) / unit + 0.5) as u32);
        Self { wholes: amounts.iter().map(whole).collect(), unit }
    }

    pub(super) fn of(&self, choice: &[Place]) -> f64 {
        choice.iter().map(|&place| self.wholes[usize::from(place)]).sum()
    }
}
