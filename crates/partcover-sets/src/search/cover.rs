//! A set of sites, with the sums that make a flip cheap to weigh and to do.

use std::sync::Arc;

use super::model::{Model, Sums, Tally};
use crate::core::Core;
use crate::effort::Effort;

/// Any set of sites, whether or not it meets the quotas. All its sums are exact.
#[derive(Clone)]
pub(super) struct Cover {
    pub(super) model: Arc<Model>,
    pub(super) chosen: Vec<bool>,
    /// For each slot, the profit of the items that no other chosen site covers: what the site brings, or would.
    pub(super) gains: Vec<f64>,
    /// For each wide item, the chosen sites that cover it.
    pub(super) tallies: Vec<Tally>,
    /// For each group, its quota less its covered profit. Negative for a surplus.
    pub(super) shortfalls: Vec<f64>,
    /// How many groups fall short, besides that of the required items.
    pub(super) short_groups: usize,
    pub(super) cost: f64,
    pub(super) flips: u64,
    /// The effort of all flips so far.
    pub(super) effort: Effort,
}

impl Cover {
    pub(super) fn new(core: &Core, chosen: &[bool]) -> Self {
        let (model, Sums { gains, tallies, shortfalls }) = Model::new(core, chosen);
        Self {
            chosen: chosen.to_vec(),
            gains,
            tallies,
            short_groups: shortfalls[..model.required()].iter().filter(|&&shortfall| shortfall > 0.0).count(),
            shortfalls,
            cost: core.cost_of(chosen) as f64,
            flips: 0,
            effort: 0,
            model: Arc::new(model),
        }
    }

    /// The groups of a site, each with the profit that flipping the site would gain or lose.
    #[inline]
    pub(super) fn gains(&self, site: usize) -> impl Iterator<Item = (usize, f64)> {
        let slots = self.model.slots(site);
        let groups = self.model.slot_groups.entries()[slots.clone()].iter();
        groups.zip(&self.gains[slots]).map(|(&group, &gain)| (group as usize, gain))
    }

    /// 1 if a flip drops the site and so raises shortfalls, −1 if it takes it.
    #[inline]
    pub(super) fn direction(&self, site: usize) -> f64 {
        f64::from(2 * i32::from(self.chosen[site]) - 1)
    }

    /// Takes or drops a site.
    #[inline]
    pub(super) fn flip(&mut self, site: usize) {
        self.flip_and_tell(site, |_| {});
    }

    /// [`Cover::flip`], which also names the other site of each link to `touched`.
    #[inline]
    pub(super) fn flip_and_tell(&mut self, site: usize, mut touched: impl FnMut(usize)) {
        let (direction, was_chosen) = (self.direction(site), self.chosen[site]);
        let (model, gains) = (&*self.model, &mut self.gains[..]);
        self.chosen[site] ^= true;
        self.cost -= direction * model.cost(site);
        self.flips += 1;
        for slot in model.slots(site) {
            let group = model.group(slot as u32);
            let counts = |shortfall: f64| usize::from((shortfall > 0.0) & (group != model.required()));
            let shortfall = &mut self.shortfalls[group];
            self.short_groups -= counts(*shortfall);
            *shortfall += direction * gains[slot];
            self.short_groups += counts(*shortfall);
        }
        let (links, wides) = (&model.links[site], model.wides(site));
        for &link in links {
            gains[link.slot as usize] += direction * model.profit(link);
            touched(link.neighbour as usize);
        }
        let mut effort = 30 + 2 * links.len() + 5 * wides.len();
        for wide in wides {
            let (item, tally) = (wide.item as usize, &mut self.tallies[wide.item as usize]);
            let others = tally.count - u32::from(was_chosen);
            if others == 0 {
                let (change, own) = (direction * model.wide_profits[item], gains[wide.slot as usize]);
                model.wide_slots[item].iter().for_each(|&slot| gains[slot as usize] += change);
                gains[wide.slot as usize] = own;
                effort += model.wide_slots[item].len();
            } else if others == 1 {
                let other = if was_chosen { tally.slots ^ wide.slot } else { tally.slots };
                gains[other as usize] += direction * model.wide_profits[item];
            }
            *tally = Tally { count: others + u32::from(!was_chosen), slots: tally.slots ^ wide.slot };
        }
        self.effort += effort as Effort;
    }

    /// Flips the sites that differ from `chosen`.
    pub(super) fn move_to(&mut self, chosen: &[bool]) {
        for (site, &wanted) in chosen.iter().enumerate() {
            if self.chosen[site] != wanted {
                self.flip(site);
            }
        }
    }

    /// What the set costs at most once its required items are covered too.
    #[inline]
    pub(super) fn completed_cost(&self) -> f64 {
        self.cost + self.model.required_price * self.shortfalls[self.model.required()]
    }

    /// Whether the cost, the shortfalls and the count of short groups are what `core` itself makes of the set.
    pub(super) fn agrees_with(&self, core: &Core) -> bool {
        let shortfall =
            |group: usize| core.lost_profit(group, &self.chosen) as f64 - core.groups[group].budget as f64;
        let (of_groups, of_required) = self.shortfalls.split_at(core.groups.len());
        self.cost == core.cost_of(&self.chosen) as f64
            && (0..core.groups.len()).map(shortfall).eq(of_groups.iter().copied())
            && self.short_groups == of_groups.iter().filter(|&&shortfall| shortfall > 0.0).count()
            && core.covers_required(&self.chosen) == (of_required[0] <= 0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cases::{Case, no_limits};
    use crate::presolve::tidy;

    /// The tiles have several blocks of sites.
    #[test]
    fn a_new_set_has_the_sums_that_flips_come_to() {
        for case in (0..500).map(|seed| Case::random(seed, 30)).chain([Case::tiles(100, 7, 80, 0)]) {
            let core = tidy(&case.instance(), &no_limits()).unwrap().core;
            let every = |step| (0..core.site_count()).map(|site| site % step == 0).collect::<Vec<_>>();
            let (new, mut flipped) = (Cover::new(&core, &every(3)), Cover::new(&core, &every(2)));
            flipped.move_to(&new.chosen);
            assert!(new.agrees_with(&core) && new.tallies == flipped.tallies);
            assert_eq!((new.gains, new.shortfalls), (flipped.gains, flipped.shortfalls));
        }
    }
}
