//! Multipliers for the rows of a core, and the bound that they prove in exact arithmetic.

use std::sync::Arc;

use partcover_graph::{GroupId, ItemId};

use super::cuts::Cuts;
use super::point::Point;
use crate::certificate::{BlockRow, FRACTION_BITS, Fixed, Row};
use crate::core::{Choice, Core};
use crate::lists::touch;
use crate::separation::{Clique, KnapsackRow};
use crate::{Blocks, Knapsack, Multiplier, Rows};

const BATCH: usize = 256;

/// The default has no rows, and proves 0.
#[derive(Default)]
pub(crate) struct Duals {
    prices: Vec<Multiplier>,
    flows: Vec<Multiplier>,
    cliques: Vec<(Clique, Multiplier)>,
    knapsacks: Vec<(Arc<KnapsackRow>, Multiplier)>,
    pub(crate) blocks: Vec<PricedBlock>,
}

#[derive(Clone)]
pub(crate) struct PricedBlock {
    /// Those that the row's weights are for.
    pub(crate) sites: Arc<[u32]>,
    pub(crate) row: Arc<BlockRow>,
    pub(crate) multiplier: Multiplier,
}

impl Duals {
    /// The multipliers of a point, and the reduced cost of each site before its flows were polished.
    pub(super) fn new(core: &Core, point: &Point, cuts: &Cuts) -> (Self, Vec<f32>) {
        let cliques = cuts.cliques.iter().filter(|cut| cut.dual.value > 0.0);
        let cliques = cliques.map(|cut| (cut.row.clone(), Multiplier::new(cut.dual.value)));
        let knapsacks = cuts.knapsacks.iter().filter(|cut| cut.dual.value > 0.0);
        let knapsacks = knapsacks
            .map(|cut| (Arc::clone(&cut.row), Multiplier::new(cut.dual.value / cut.row.right_side as f32)));
        let mut loads = vec![0.0; core.site_count()];
        for (sites, flow) in core.sites.iter().zip(&point.flows).filter(|(_, flow)| **flow > 0.0) {
            sites.iter().for_each(|&site| loads[site as usize] += flow);
        }
        let mut item_loads = vec![0.0; if cuts.touches_items() { core.item_count() } else { 0 }];
        cuts.add_loads(&mut loads, &mut item_loads);
        let reduced_costs: Vec<f32> =
            loads.into_iter().zip(&point.costs).map(|(load, cost)| cost - load).collect();
        let duals = Self {
            prices: point.prices.iter().copied().map(Multiplier::new).collect(),
            flows: polished_flows(core, point, reduced_costs.clone(), &item_loads),
            cliques: cliques.collect(),
            knapsacks: knapsacks.collect(),
            blocks: Vec::new(),
        };
        (duals, reduced_costs)
    }

    /// The same without the rows of some groups, and with only as much of the flow of some items, theirs among them,
    /// as the other groups pay for.
    pub(crate) fn without(&self, core: &Core, goes: &[bool], is_touched: &[bool]) -> Self {
        let (mut prices, mut flows) = (self.prices.clone(), self.flows.clone());
        prices.resize(core.groups.len(), Multiplier::default());
        flows.resize(core.item_count(), Multiplier::default());
        prices
            .iter_mut()
            .zip(goes)
            .filter(|group| *group.1)
            .for_each(|group| *group.0 = Multiplier::default());
        let mut worths = vec![0.0; core.item_count()];
        core.memberships()
            .for_each(|(item, group, profit)| worths[item] += prices[group].get() * profit as f32);
        for item in (0..core.item_count()).filter(|&item| is_touched[item]) {
            flows[item] = Multiplier::new(flows[item].get().min(worths[item]));
        }
        let cliques =
            self.cliques.iter().filter(|(row, _)| !row.items.iter().any(|&item| is_touched[item as usize]));
        let knapsacks = self.knapsacks.iter().filter(|(row, _)| !goes[row.group as usize]);
        Self {
            prices,
            flows,
            cliques: cliques.cloned().collect(),
            knapsacks: knapsacks.cloned().collect(),
            blocks: Vec::new(),
        }
    }

    /// The formula of [`Certificate`](crate::Certificate) for each of `count` independent parts.
    /// `None` if the multipliers are too large to add up.
    pub(crate) fn evaluate(
        &self,
        core: &Core,
        count: usize,
        part_of: impl Fn(u32) -> usize,
    ) -> Option<Proven> {
        let fixed = |multiplier: Multiplier| multiplier.fixed().unwrap_or(0);
        let part_of_item = |item: usize| part_of(core.sites[item][0]);
        let (mut gained, mut lost) = (Sums(vec![0; count]), Sums(vec![0; count]));
        // No load exceeds the right-hand side, so one that wraps is never used.
        let mut loads: Vec<Fixed> = vec![0; core.site_count()];
        let mut load =
            |site: u32, amount: Fixed| loads[site as usize] = loads[site as usize].wrapping_add(amount);
        for (sites, flow) in core.sites.iter().zip(&self.flows).filter(|(_, flow)| flow.get() > 0.0) {
            let flow = fixed(*flow);
            gained.add(part_of(sites[0]), flow)?;
            sites.iter().for_each(|&site| load(site, flow));
        }
        // What the cliques add to the flow of an item, and what its groups but its home take from that.
        let has_extras = !self.cliques.is_empty() || core.has_guests();
        let mut extras = vec![(0 as Fixed, 0 as Fixed); if has_extras { core.profits.len() } else { 0 }];
        for (row, multiplier) in &self.cliques {
            let amount = fixed(*multiplier);
            gained.add(part_of(row.sites[0]), amount.checked_mul(row.right_side().into())?)?;
            row.sites.iter().for_each(|&site| load(site, amount * Fixed::from(row.slope)));
            for &item in row.items.iter().filter(|&&item| (item as usize) < core.profits.len()) {
                extras[item as usize].0 += amount;
            }
        }
        for (row, multiplier) in &self.knapsacks {
            gained.add(part_of(row.terms[0].0), fixed(*multiplier).checked_mul(row.right_side.into())?)?;
            row.terms.iter().for_each(|&(site, factor)| load(site, fixed(*multiplier) * Fixed::from(factor)));
        }
        for PricedBlock { sites, row, multiplier } in &self.blocks {
            // The shares of a site add up to its cost, give or take their rounding.
            let amount = fixed(*multiplier);
            gained.add(part_of(sites[0]), amount.checked_mul(row.least.into())?)?;
            sites
                .iter()
                .zip(&row.weights)
                .for_each(|(&site, &weight)| load(site, amount * Fixed::from(weight)));
        }
        for (site, (load, &cost)) in (0..).zip(loads.iter().zip(&core.costs)) {
            lost.add(part_of(site), load.saturating_sub(Fixed::from(cost) << FRACTION_BITS))?;
        }
        for (at, (group, &price)) in core.groups.iter().zip(&self.prices).enumerate() {
            lost.add(part_of(core.site_of(at)), fixed(price).checked_mul(group.budget.into())?)?;
            for &(item, profit) in &group.guests {
                let worth = &mut extras[item as usize].1;
                *worth = worth.saturating_add(fixed(price) * Fixed::from(profit));
            }
        }
        for (group, &price) in core.groups.iter().zip(&self.prices) {
            let price = fixed(price);
            for item in group.home.clone() {
                let (more, less) = extras.get(item).copied().unwrap_or_default();
                let load = (fixed(self.flows[item]) + more).saturating_sub(less);
                lost.add(part_of_item(item), load.saturating_sub(price * Fixed::from(core.profits[item])))?;
            }
        }
        let bounds =
            gained.0.into_iter().zip(lost.0).map(|(gained, lost)| gained.checked_sub(lost)).collect();
        Some(Proven { bounds, loads })
    }

    /// Takes over the multipliers that `other` has in the parts with a site for which `is_better` holds.
    pub(crate) fn adopt(&mut self, core: &Core, other: &Self, is_better: impl Fn(u32) -> bool) {
        self.prices.resize(core.groups.len(), Multiplier::default());
        self.flows.resize(core.item_count(), Multiplier::default());
        for (group, &price) in other.prices.iter().enumerate().filter(|(at, _)| is_better(core.site_of(*at)))
        {
            self.prices[group] = price;
        }
        for ((own, &flow), sites) in self.flows.iter_mut().zip(&other.flows).zip(core.sites.iter()) {
            *own = if is_better(sites[0]) { flow } else { *own };
        }
        self.cliques.retain(|(row, _)| !is_better(row.sites[0]));
        self.cliques.extend(other.cliques.iter().filter(|(row, _)| is_better(row.sites[0])).cloned());
        self.knapsacks.retain(|(row, _)| !is_better(row.terms[0].0));
        self.knapsacks.extend(other.knapsacks.iter().filter(|(row, _)| is_better(row.terms[0].0)).cloned());
        self.blocks.retain(|block| !is_better(block.sites[0]));
        self.blocks.extend(other.blocks.iter().filter(|block| is_better(block.sites[0])).cloned());
    }

    /// The rows with a multiplier, as a search has them, of the parts with a site that is wanted. Each comes with
    /// such a site.
    pub(crate) fn sparse_rows(
        &self,
        core: &Core,
        is_wanted: impl Fn(u32) -> bool,
    ) -> Vec<(u32, Row, Multiplier)> {
        let mut rows = Vec::new();
        let mut add = |site: u32, multiplier: Multiplier, row: &dyn Fn() -> Row| {
            if multiplier.get() > 0.0 && is_wanted(site) {
                rows.push((site, row(), multiplier));
            }
        };
        for (group, &price) in (0..).zip(&self.prices) {
            add(core.site_of(group as usize), price, &|| Row::Budget(GroupId::new(group)));
        }
        for (item, (sites, &flow)) in (0..).zip(core.sites.iter().zip(&self.flows)) {
            add(sites[0], flow, &|| Row::Item(ItemId::new(item)));
        }
        for (row, multiplier) in &self.cliques {
            let items = || row.items.iter().copied().map(ItemId::new).collect();
            add(row.sites[0], *multiplier, &|| Row::Clique { items: items(), slope: row.slope });
        }
        self.knapsacks
            .iter()
            .for_each(|(row, multiplier)| add(row.terms[0].0, *multiplier, &|| row.derivation()));
        for PricedBlock { sites, row, multiplier } in &self.blocks {
            add(sites[0], *multiplier, &|| Row::Block(Box::new(BlockRow::clone(row))));
        }
        rows
    }

    /// The rows of a certificate for the core.
    pub(crate) fn into_rows(self) -> Vec<Rows> {
        let knapsack = |(row, multiplier): (Arc<KnapsackRow>, Multiplier)| Knapsack {
            group: GroupId::new(row.group),
            items: row.items.iter().copied().map(ItemId::new).collect(),
            step: row.step,
            multiplier,
        };
        let clique = |(row, multiplier): (Clique, Multiplier)| crate::Clique {
            items: row.items.iter().copied().map(ItemId::new).collect(),
            slope: row.slope,
            multiplier,
        };
        let block = |block: PricedBlock| (Arc::unwrap_or_clone(block.row), block.multiplier);
        let blocks = Blocks(self.blocks.into_iter().map(block).collect());
        let mut rows = vec![
            Rows::Budgets(self.prices),
            Rows::Items(self.flows),
            Rows::Cliques(self.cliques.into_iter().map(clique).collect()),
            Rows::Knapsacks(self.knapsacks.into_iter().map(knapsack).collect()),
        ];
        rows.extend((!blocks.0.is_empty()).then_some(Rows::Blocks(blocks)));
        rows
    }
}

/// What multipliers prove, before it is rounded up.
pub(crate) struct Proven {
    /// For each part; `None` where that is below 0.
    pub(crate) bounds: Vec<Option<Fixed>>,
    /// The sum of the multipliers on each site.
    loads: Vec<Fixed>,
}

impl Proven {
    /// What the multipliers leave of the cost of each site.
    pub(crate) fn reduced_costs(&self, core: &Core) -> Vec<f32> {
        let left = |(&cost, &load): (&u64, &Fixed)| (Fixed::from(cost) << FRACTION_BITS).saturating_sub(load);
        core.costs
            .iter()
            .zip(&self.loads)
            .map(|site| left(site) as f32 / (1u128 << FRACTION_BITS) as f32)
            .collect()
    }

    /// Reduced cost fixing: what every cover of a part that costs less than `threshold` does with one of its sites.
    pub(crate) fn choice(&self, part: usize, site: usize, cost: u64, threshold: u64) -> Choice {
        let (load, cost) = (self.loads[site], Fixed::from(cost) << FRACTION_BITS);
        let otherwise = self.bounds[part].map_or(0, |bound| bound.saturating_add(load.abs_diff(cost)));
        match otherwise.div_ceil(1 << FRACTION_BITS) >= threshold.into() {
            true if load < cost => Choice::Out,
            true if load > cost => Choice::In,
            _ => Choice::Free,
        }
    }
}

/// A bound as a cost: the next multiple of `unit`.
pub(crate) fn rounded_up(bound: Fixed, unit: u64) -> u64 {
    (bound.div_ceil(1 << FRACTION_BITS) as u64).next_multiple_of(unit)
}

struct Sums(Vec<Fixed>);

impl Sums {
    #[inline]
    fn add(&mut self, at: usize, amount: Fixed) -> Option<()> {
        self.0[at] = self.0[at].checked_add(amount)?;
        Some(())
    }
}

/// The flows after one sweep that gives each its best value while the others stay.
///
/// A flow gains 1 a unit, and loses 1 a unit past each of its limits: the reduced cost of each site, and the
/// price of its profit. So it is best between the two smallest.
fn polished_flows(
    core: &Core,
    point: &Point,
    mut reduced_costs: Vec<f32>,
    item_loads: &[f32],
) -> Vec<Multiplier> {
    let own_price = |(group, &price): (&crate::core::Group, &f32)| {
        (group.home.clone(), if group.guests.is_empty() { price } else { 0.0 }, 0.0)
    };
    let homes = core.groups.iter().zip(&point.prices).map(own_price);
    let mut flows = Vec::with_capacity(core.item_count());
    for (items, price, base) in homes.chain([(core.required(), 0.0, f32::INFINITY)]) {
        for start in items.clone().step_by(BATCH) {
            let batch = start..items.end.min(start + BATCH);
            let firsts = core.sites.slice(batch.clone()).map(|sites| [sites[0], sites[sites.len() - 1]]);
            touch(firsts.flatten().map(|site| reduced_costs[site as usize].to_bits()));
            for (item, sites) in batch.clone().zip(core.sites.slice(batch)) {
                let old = point.flows[item];
                let cap = base + price * point.profits[item] - item_loads.get(item).unwrap_or(&0.0);
                let (mut least, mut second) = (f32::INFINITY, f32::INFINITY);
                for room in sites.iter().map(|&site| reduced_costs[site as usize]) {
                    let larger = if room > least { room } else { least };
                    (least, second) = (
                        if room < least { room } else { least },
                        if larger < second { larger } else { second },
                    );
                }
                let flow = (old + least.max(0.0).min(second)).min(cap).max(0.0);
                if flow != old {
                    sites.iter().for_each(|&site| reduced_costs[site as usize] -= flow - old);
                }
                flows.push(Multiplier::new(flow));
            }
        }
    }
    flows
}
