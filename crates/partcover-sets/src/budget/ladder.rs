//! The instances that a budget is decided on: one for each level of the objective.

use partcover_graph::{Demands, GroupId, ItemId, Lock};

use super::goal::{Objective, SHARE_LEVELS};
use crate::search::Rate;
use crate::{Error, Instance};

/// A set of sites has at least a level just when it is a cover for that level's quotas.
pub(super) struct Ladder<'a> {
    given: Instance<'a>,
    /// With the floors as quotas. For the total, one more group holds all items.
    demands: Demands,
    members: Option<Vec<ItemId>>,
    /// For each group, unless its quota is fixed.
    pub(super) rates: Vec<Option<Rate>>,
    /// The level of all sites that may be chosen.
    pub(super) top: u64,
}

impl<'a> Ladder<'a> {
    pub(super) fn new(given: Instance<'a>, objective: Objective<'_>) -> Result<Self, Error> {
        let check = partcover_graph::Error::check_length;
        let (count, floors) = (given.sets.item_count(), given.demands.quotas());
        let mut ladder = match objective {
            Objective::Total(profits) => {
                check("profits", profits.len(), count)?;
                let all = vec![GroupId::new(floors.len() as u32); count];
                let demands = Demands::new(
                    [given.demands.groups(), &all].concat(),
                    [given.demands.profits(), profits].concat(),
                    [floors, &[0]].concat(),
                )?;
                let members = given.memberships().map(|(item, ..)| item).chain(0..count);
                let members = Some(members.map(|item| ItemId::new(item as u32)).collect());
                let mut rates = vec![None; floors.len()];
                rates.push(Some(Rate { profit: 1, levels: 1 }));
                Self { given, demands, members, rates, top: u64::MAX }
            }
            Objective::Worst(totals) => {
                check("totals", totals.len(), floors.len())?;
                let rate = |&profit: &u64| (profit > 0).then_some(Rate { profit, levels: SHARE_LEVELS });
                let rates = totals.iter().map(rate).collect();
                Self { given, demands: given.demands.clone(), members: None, rates, top: SHARE_LEVELS }
            }
        };
        ladder.top = ladder.level(&ladder.floors().covered_where(|site| given.lock(site) != Some(Lock::Out)));
        Ok(ladder)
    }

    /// The instance of level 0.
    pub(super) fn floors(&self) -> Instance<'_> {
        Instance {
            demands: &self.demands,
            members: self.members.as_deref().or(self.given.members),
            ..self.given
        }
    }

    /// Calls `solve` on the instance of a level, which is feasible up to the top.
    pub(super) fn at<T>(&self, level: u64, solve: impl FnOnce(&Instance<'_>) -> T) -> T {
        let mut demands = self.demands.clone();
        demands.set_quotas(self.quotas(level)).expect("each group has a quota");
        solve(&Instance { demands: &demands, ..self.floors() })
    }

    pub(super) fn quotas(&self, level: u64) -> Vec<u64> {
        let quota =
            |(&floor, rate): (&u64, &Option<Rate>)| floor.max(rate.map_or(0, |rate| rate.quota(level)));
        self.demands.quotas().iter().zip(&self.rates).map(quota).collect()
    }

    /// The level of sites that cover so much in each group.
    pub(super) fn level(&self, covered: &[u64]) -> u64 {
        let levels =
            self.rates.iter().zip(covered).filter_map(|(rate, &covered)| Some((*rate)?.level(covered)));
        levels.fold(self.top, u64::min)
    }

    /// The highest level below this one that has other quotas, or else 0. Those between are out of reach with it.
    pub(super) fn below(&self, level: u64) -> u64 {
        let below = |(&floor, rate): (&u64, &Option<Rate>)| {
            rate.filter(|rate| rate.quota(level) > floor).map(|rate| rate.level(rate.quota(level) - 1))
        };
        self.demands.quotas().iter().zip(&self.rates).filter_map(below).max().unwrap_or(0)
    }
}
