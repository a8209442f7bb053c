//! Row weighting local search (Gao, Yao, Weise and Li), for a core whose items are all required.
//!
//! It holds a set that is cheaper than the best cover. Each step takes the best site for one uncovered item, and
//! drops the sites that lose least until the set is cheaper again. The items that stay uncovered gain weight, so
//! the hard ones come to decide.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::tournament::Tournament;
use crate::core::Core;
use crate::effort::{Budget, Effort};
use crate::lists::Lists;
use crate::tuning::{FIRST_WEIGHT, TABU_TENURE};

#[derive(Clone)]
pub(super) struct Weighting {
    items_of: Lists<u32>,
    sites: Vec<Site>,
    items: Vec<Item>,
    uncovered: Vec<u32>,
    /// The chosen sites by the weight that each would lose for its cost, and then by age.
    losses: Tournament,
    pub(super) chosen: Vec<bool>,
    cost: u64,
    pub(super) best: Vec<bool>,
    pub(super) best_cost: u64,
    /// The flips since the set was `best`, while replaying them is cheaper than a copy.
    journal: Option<Vec<u32>>,
    steps: u64,
}

#[derive(Clone, Copy)]
struct Site {
    /// The weight of the items that no other chosen site covers.
    score: u64,
    per_cost: f32,
    /// The step of its last flip, in 32 bits. It only breaks ties.
    flipped: u32,
}

#[derive(Clone, Copy)]
struct Item {
    weight: u32,
    /// How many chosen sites cover it.
    count: u32,
    /// The exclusive or of those sites; with none, its place among the uncovered items.
    link: u32,
}

impl Weighting {
    /// Starts from a cover.
    pub(super) fn new(core: &Core, cover: &[bool]) -> Self {
        let items_of = core.sites.transposed(core.site_count());
        let site = |(items, &cost): (&[u32], &u64)| Site {
            score: items.len() as u64 * u64::from(FIRST_WEIGHT),
            per_cost: 1.0 / cost as f32,
            flipped: 0,
        };
        let mut search = Self {
            sites: items_of.iter().zip(&core.costs).map(site).collect(),
            items_of,
            items: (0..core.item_count() as u32)
                .map(|link| Item { weight: FIRST_WEIGHT, count: 0, link })
                .collect(),
            uncovered: (0..core.item_count() as u32).collect(),
            losses: Tournament::new(core.site_count()),
            chosen: vec![false; core.site_count()],
            cost: 0,
            best: Vec::new(),
            best_cost: 0,
            journal: None,
            steps: 0,
        };
        search.adopt(core, cover);
        search
    }

    /// Goes on from a cover, with the weights that it has.
    pub(super) fn adopt(&mut self, core: &Core, cover: &[bool]) {
        for (site, &wanted) in cover.iter().enumerate() {
            if self.chosen[site] != wanted {
                self.flip(core, site);
            }
        }
        (0..cover.len()).filter(|&site| cover[site]).for_each(|site| self.rank(site));
        (self.best, self.best_cost, self.journal) = (cover.to_vec(), self.cost, Some(Vec::new()));
    }

    /// Searches for about `effort`, and raises the weights once in `every` steps. Returns the number of steps.
    pub(super) fn run(
        &mut self,
        core: &Core,
        effort: Effort,
        every: u64,
        rng: &mut Xoshiro256PlusPlus,
        budget: &mut Budget,
    ) -> u64 {
        let (end, first_step) = (budget.spent + effort, self.steps);
        let mut newest = None;
        while budget.spent < end && !budget.is_spent() {
            let mut effort = 40;
            while self.uncovered.is_empty() || self.cost >= self.best_cost {
                self.record();
                let site =
                    self.losses.winner().or_else(|| newest.take()).expect("a set with a cost has a site");
                effort += self.flip(core, site);
            }
            newest.take().into_iter().for_each(|site| self.rank(site));
            self.steps += 1;
            if self.steps.is_multiple_of(every) {
                effort += self.raise_weights(core);
            }
            let candidates = &core.sites[self.uncovered[rng.random_range(0..self.uncovered.len())] as usize];
            let tenure = rng.random_range(TABU_TENURE);
            let merit = |&&site: &&u32| {
                let site = self.sites[site as usize];
                let age = (self.steps as u32).wrapping_sub(site.flipped);
                let rate =
                    if age > tenure { (site.score as i64 as f32 * site.per_cost).to_bits() } else { 0 };
                u64::from(rate) << 32 | u64::from(age)
            };
            let site = *candidates.iter().max_by_key(merit).expect("every item has a site") as usize;
            effort += 3 * candidates.len() + self.flip(core, site);
            // It is ranked only after the drops that pay for it, so it is not among them.
            newest = Some(site);
            budget.spend(effort);
        }
        self.record();
        newest.into_iter().for_each(|site| self.rank(site));
        debug_assert!(self.is_consistent(core));
        self.steps - first_step
    }

    /// Adds 1 to the weight of each uncovered item, and returns the effort.
    fn raise_weights(&mut self, core: &Core) -> usize {
        let mut effort = 0;
        for &item in &self.uncovered {
            let (item, sites) = (&mut self.items[item as usize], &core.sites[item as usize]);
            if item.weight < u32::MAX {
                item.weight += 1;
                sites.iter().for_each(|&site| self.sites[site as usize].score += 1);
            }
            effort += 5 + sites.len();
        }
        effort
    }

    /// Keeps the set if it is the best cover so far.
    fn record(&mut self) {
        if self.uncovered.is_empty() && self.cost < self.best_cost {
            self.best_cost = self.cost;
            match self.journal.replace(Vec::new()) {
                Some(flips) => flips.into_iter().for_each(|site| self.best[site as usize] ^= true),
                None => self.best.copy_from_slice(&self.chosen),
            }
        }
    }

    #[inline]
    fn rank(&mut self, site: usize) {
        self.losses.set(site, self.sites[site].key());
    }

    /// Takes or drops a site, and returns the effort. A site that is taken is not ranked yet.
    fn flip(&mut self, core: &Core, site: usize) -> usize {
        let (takes, own) = (!self.chosen[site], self.sites[site].score);
        self.chosen[site] = takes;
        self.cost = if takes { self.cost + core.costs[site] } else { self.cost - core.costs[site] };
        self.losses.set(site, Tournament::ABSENT);
        match &mut self.journal {
            Some(journal) if journal.len() < self.chosen.len() / 16 => journal.push(site as u32),
            journal => *journal = None,
        }
        let mut effort = 30;
        for &at in &self.items_of[site] {
            let item = self.items[at as usize];
            let others = item.count - u32::from(!takes);
            let change = if takes { u64::from(item.weight).wrapping_neg() } else { item.weight.into() };
            let mut link = item.link ^ site as u32;
            if others == 0 {
                for &other in &core.sites[at as usize] {
                    let score = &mut self.sites[other as usize].score;
                    *score = score.wrapping_add(change);
                }
                effort += 10 + core.sites[at as usize].len();
                if takes {
                    self.uncovered.swap_remove(item.link as usize);
                    if let Some(&moved) = self.uncovered.get(item.link as usize) {
                        self.items[moved as usize].link = item.link;
                    }
                    link = site as u32;
                } else {
                    link = self.uncovered.len() as u32;
                    self.uncovered.push(at);
                }
            } else if others == 1 {
                let other = if takes { item.link } else { link } as usize;
                self.sites[other].score = self.sites[other].score.wrapping_add(change);
                self.losses.update(other, self.sites[other].key());
                effort += 15;
            }
            self.items[at as usize] = Item { count: others + u32::from(takes), link, ..item };
            effort += 4;
        }
        self.sites[site] = Site { score: own, flipped: self.steps as u32, ..self.sites[site] };
        effort
    }

    /// Whether every score is what the weights and the set make it.
    fn is_consistent(&self, core: &Core) -> bool {
        (0..self.sites.len()).all(|site| {
            let is_alone = |&&item: &&u32| {
                core.sites[item as usize]
                    .iter()
                    .all(|&other| other as usize == site || !self.chosen[other as usize])
            };
            let weights =
                self.items_of[site].iter().filter(is_alone).map(|&item| self.items[item as usize].weight);
            weights.map(u64::from).sum::<u64>() == self.sites[site].score
        })
    }
}

impl Site {
    /// The bits of a float that is not negative sort as it does.
    #[inline]
    fn key(self) -> u64 {
        u64::from((self.score as i64 as f32 * self.per_cost).to_bits()) << 32 | u64::from(self.flipped)
    }
}
