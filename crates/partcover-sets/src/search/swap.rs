//! The heat-bath swap: drops a chosen site in thought, and draws what takes its place from all that could.
//!
//! Where sites overlap widely, a better cover is mostly one site moved a little. Single flips would have to
//! pay for a whole site on the way there.

use std::sync::LazyLock;

use rand::Rng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::cover::Cover;
use super::model::Model;
use super::penalty::Penalty;
use crate::effort::Effort;

/// Quantiles of the Gumbel distribution. The least of some energies, each less such noise, is drawn with its
/// Boltzmann weight.
static NOISE: LazyLock<[f32; 4096]> =
    LazyLock::new(|| std::array::from_fn(|index| -(-((index as f32 + 0.5) / 4096.0).ln()).ln()));

pub(super) struct Swapper {
    /// For each slot, what its gain would grow by if the site were dropped. All 0 between draws.
    freed: Vec<f64>,
    /// The slots that have some, and one more place so that noting a slot needs no branch.
    touched: Vec<u32>,
    shortfalls: Vec<f64>,
}

impl Swapper {
    pub(super) fn new(model: &Model) -> Self {
        let count = model.slot_sites.len();
        Self { freed: vec![0.0; count], touched: vec![0; count + 1], shortfalls: Vec::new() }
    }

    /// The site itself, another that shares an item with it, or none; and the effort. `cover` ends as it was.
    pub(super) fn draw_successor(
        &mut self,
        cover: &mut Cover,
        site: usize,
        penalty: &Penalty,
        heat: f64,
        rng: &mut Xoshiro256PlusPlus,
    ) -> (Option<usize>, Effort) {
        let (count, effort) = self.free_items(cover, site);
        let dropped = penalty.flip_change(cover, site);
        let model = &*cover.model;
        self.shortfalls.clear();
        for slot in model.slots(site) {
            let shortfall = &mut cover.shortfalls[model.group(slot as u32)];
            self.shortfalls.push(*shortfall);
            *shortfall += cover.gains[slot];
            self.freed[slot] = 0.0;
        }

        let quantiles = &*NOISE;
        let mut noise = || heat * f64::from(quantiles[(rng.next_u64() >> 52) as usize]);
        let (stay, go) = (-noise(), dropped - noise());
        let (mut least, mut successor) = if go < stay { (go, None) } else { (stay, Some(site)) };
        for &slot in &self.touched[..count] {
            // A site is weighed at its first slot that was touched, which clears the others.
            if self.freed[slot as usize] == 0.0 {
                continue;
            }
            let other = model.slot_sites[slot as usize] as usize;
            let mut change = dropped + model.cost(other);
            for slot in model.slots(other) {
                let (group, gain) = (model.group(slot as u32), cover.gains[slot] + self.freed[slot]);
                change += penalty.change(group, cover.shortfalls[group], -gain);
                self.freed[slot] = 0.0;
            }
            let energy = change - noise();
            if energy < least {
                (least, successor) = (energy, Some(other));
            }
        }
        for (slot, &shortfall) in model.slots(site).zip(&self.shortfalls) {
            cover.shortfalls[model.group(slot as u32)] = shortfall;
        }
        (successor, (40 + effort + 8 * count) as Effort)
    }

    /// Hands the profit of each item that only `site` covers to its sites. Returns how many slots that touched,
    /// and the effort.
    fn free_items(&mut self, cover: &Cover, site: usize) -> (usize, usize) {
        let (model, freed, touched) = (&*cover.model, &mut self.freed[..], &mut self.touched[..]);
        let mut count = 0;
        let mut free = |slot: u32, profit: f64| {
            touched[count] = slot;
            count += usize::from(freed[slot as usize].to_bits() == 0);
            freed[slot as usize] += profit;
        };
        let (links, wides) = (&model.links[site], model.wides(site));
        for &link in links.iter().filter(|link| !cover.chosen[link.neighbour as usize]) {
            free(link.slot, model.profit(link));
        }
        let mut pairs = 0;
        for item in wides.iter().map(|wide| wide.item as usize).filter(|&item| cover.tallies[item].count == 1)
        {
            let (slots, profit) = (&model.wide_slots[item], model.wide_profits[item]);
            slots.iter().for_each(|&slot| free(slot, profit));
            pairs += slots.len() + 6;
        }
        (count, 3 * (links.len() + wides.len()) + pairs)
    }
}
