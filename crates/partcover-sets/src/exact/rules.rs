//! What follows from a set of choices, in integers: forced sites, and a nearby cover.

use crate::core::{Choice, Core, gcd};
use crate::lists::Lists;

/// A core with what the tree looks up in it.
pub(super) struct Rules<'a> {
    pub(super) core: &'a Core,
    pub(super) quotas: Vec<Quota>,
    /// For each site, the other sites of its required items that have two, in ascending order.
    pub(super) neighbours: Vec<Vec<u32>>,
    /// Whether there are no other items: plain vertex cover.
    pub(super) is_plain: bool,
    /// What a sweep over the core costs, in edges of a graph.
    pub(super) size: usize,
    /// Every cover costs a multiple of this.
    pub(super) cost_unit: u64,
    items: Lists<u32>,
    /// For each item, its groups and its profits in their [`Quota`].
    shares: Lists<(u32, u64)>,
}

/// A group's quota in the smallest numbers that say the same.
pub(super) struct Quota {
    pub(super) members: Vec<(u32, u64)>,
    pub(super) need: u64,
    /// The group's own profit that each unit of these stands for.
    pub(super) unit: u64,
    /// The profit that it can do without.
    spare: u64,
}

/// The sites that are not out, which form a cover.
struct Remaining {
    /// For each item, how many of them cover it.
    ways: Vec<u32>,
    /// What each group can still do without.
    spare: Vec<u64>,
}

impl<'a> Rules<'a> {
    pub(super) fn new(core: &'a Core) -> Self {
        let quota = |group: usize| {
            let need = core.members(group).map(|member| member.1).sum::<u64>() - core.groups[group].budget;
            let unit = core.members(group).fold(0, |unit, (_, profit)| gcd(unit, profit.min(need)));
            let members = core.members(group).map(|(item, profit)| (item as u32, profit.min(need) / unit));
            let (members, need): (Vec<_>, _) = (members.collect(), need.div_ceil(unit));
            Quota { spare: members.iter().map(|member| member.1).sum::<u64>() - need, members, need, unit }
        };
        let quotas: Vec<Quota> = (0..core.groups.len()).map(quota).collect();
        let shares = (0..).zip(&quotas).flat_map(|(group, quota)| {
            quota.members.iter().map(move |&(item, profit)| (item as usize, (group, profit)))
        });
        let mut neighbours = vec![Vec::new(); core.site_count()];
        for sites in core.sites.slice(core.required()) {
            if let [u, v] = *sites {
                neighbours[u as usize].push(v);
                neighbours[v as usize].push(u);
            }
        }
        neighbours.iter_mut().for_each(|list| list.sort_unstable());
        let shares = Lists::grouped(core.item_count(), shares);
        Self {
            core,
            neighbours,
            cost_unit: core.cost_unit(),
            is_plain: quotas.is_empty() && core.is_graph(),
            size: core.size() + shares.entries().len().saturating_sub(core.item_count()) / 4,
            items: core.sites.transposed(core.site_count()),
            shares,
            quotas,
        }
    }

    /// Takes the sites without which no cover is left, and tells `forced` of each. Returns whether there is any
    /// cover. If so, the sites that are not out form one.
    pub(super) fn force(&self, choices: &mut [Choice], mut forced: impl FnMut(usize)) -> bool {
        let Some(mut remaining) = self.remaining(|site| choices[site] == Choice::Out) else { return false };
        for (site, choice) in choices.iter_mut().enumerate().filter(|(_, choice)| **choice == Choice::Free) {
            if !self.can_spare(site, &mut remaining, false) {
                *choice = Choice::In;
                forced(site);
            }
        }
        true
    }

    /// A cover near the fractional point `y`, for `choices` that leave one: it starts from the
    /// support of `y`, and drops what it can, smallest values first.
    pub(super) fn round(&self, choices: &[Choice], y: &[f64]) -> Vec<bool> {
        let start = |chosen: Vec<bool>| Some((self.remaining(|site| !chosen[site])?, chosen));
        let (mut remaining, mut chosen) =
            start(y[..choices.len()].iter().map(|&value| value >= 1e-6).collect())
                .or_else(|| start(choices.iter().map(|&choice| choice != Choice::Out).collect()))
                .expect("the choices leave a cover");
        let mut order: Vec<usize> = (0..choices.len()).filter(|&site| chosen[site]).collect();
        order.sort_by_key(|&site| ((y[site] * 1e4).round() as i32, std::cmp::Reverse(self.core.costs[site])));
        order.into_iter().for_each(|site| chosen[site] = !self.can_spare(site, &mut remaining, true));
        chosen
    }

    /// `None` if the sites that are not out are no cover.
    fn remaining(&self, is_out: impl Fn(usize) -> bool) -> Option<Remaining> {
        let mut ways = vec![0; self.core.item_count()];
        for site in (0..self.core.site_count()).filter(|&site| !is_out(site)) {
            self.items[site].iter().for_each(|&item| ways[item as usize] += 1);
        }
        if ways[self.core.required()].contains(&0) {
            return None;
        }
        let lost = |&(item, profit): &(u32, u64)| profit * u64::from(ways[item as usize] == 0);
        let spare =
            self.quotas.iter().map(|quota| quota.spare.checked_sub(quota.members.iter().map(lost).sum()));
        Some(Remaining { spare: spare.collect::<Option<_>>()?, ways })
    }

    /// Whether the remaining sites are a cover without this one too. If so and if `drops`, it goes.
    fn can_spare(&self, site: usize, Remaining { ways, spare }: &mut Remaining, drops: bool) -> bool {
        let alone = || self.items[site].iter().map(|&item| item as usize).filter(|&item| ways[item] == 1);
        let mut can_spare = true;
        for item in alone() {
            can_spare &= item < self.core.required().start;
            for &(group, profit) in &self.shares[item] {
                let is_overdrawn;
                (spare[group as usize], is_overdrawn) = spare[group as usize].overflowing_sub(profit);
                can_spare &= !is_overdrawn;
            }
        }
        if can_spare && drops {
            self.items[site].iter().for_each(|&item| ways[item as usize] -= 1);
        } else {
            for &(group, profit) in alone().flat_map(|item| &self.shares[item]) {
                spare[group as usize] = spare[group as usize].wrapping_add(profit);
            }
        }
        can_spare
    }
}
