//! Covers within a cost that are unlike each other: modelling to generate alternatives (Brill, Chang and Hopkins).
//!
//! Each new one is the cheapest cover when the sites of the earlier ones carry a surcharge, which is made as high
//! as the cost allows. Swaps then spend the rest of the allowance. When that finds nothing new, an exact search
//! goes through the covers that are left.

mod enumeration;
#[cfg(test)]
mod tests;

use partcover_graph::{MAX_TOTAL, SiteId, Watch};

use self::enumeration::Enumeration;
use crate::effort::{BySize, Effort, muted, shortened};
use crate::quick::Quick;
use crate::selection::{Incidence, Selection};
use crate::solution::marked;
use crate::{Error, Instance, Options, Start, Work};

/// The solves for each alternative, and the effort of each by the number of pairs.
const TRIALS: usize = 3;
const EFFORT: BySize = BySize { when_small: 3000, base: 60_000_000, when_large: 20 };
/// The first surcharge, beyond four times the allowance, and the highest. They are shares of a site's cost.
const FIRST_SURCHARGE: f64 = 0.1;
const MAX_SURCHARGE: f64 = 30.0;
/// How many sites are tried in the place of one.
const SWAP_CANDIDATES: usize = 48;

/// Up to `count` covers that cost at most `most`, as unlike `first` and each other as it can find them. None has a
/// site that it could do without.
///
/// Of the options it reads the seed, the time limit and the cancellation token.
///
/// # Errors
/// [`Error::Infeasible`], and a site of `first` that the instance lacks.
pub fn alternatives(
    instance: &Instance<'_>,
    first: &[SiteId],
    most: u64,
    count: usize,
    options: &Options,
) -> Result<Vec<Vec<SiteId>>, Error> {
    alternatives_finished_by(instance, first, most, count, options, &|_| {})
}

/// `finish` may add sites to each cover before it is compared with the others.
pub(crate) fn alternatives_finished_by(
    instance: &Instance<'_>,
    first: &[SiteId],
    most: u64,
    count: usize,
    options: &Options,
    finish: &dyn Fn(&mut Selection),
) -> Result<Vec<Vec<SiteId>>, Error> {
    instance.check_feasible()?;
    let (watch, most) = (muted(&options.limits.start()?), most.min(MAX_TOTAL));
    let first = Start::from(first.to_vec()).marks(instance.costs.len())?;
    let allowance = most as f64 / instance.cost_of(&first).max(1) as f64 - 1.0;
    let mut surcharge = (4.0 * allowance.max(0.0) + FIRST_SURCHARGE).min(MAX_SURCHARGE);
    let mut pool =
        Pool { incidence: &Incidence::new(*instance), uses: vec![0; first.len()], covers: Vec::new(), most };
    pool.add(first.clone());
    // Once the surcharges have run dry, they are not tried again.
    let mut enumeration: Option<Enumeration> = None;
    while pool.covers.len() <= count && watch.interrupted().is_none() {
        let finished = |mut selection: Selection| {
            finish(&mut selection);
            Some((pool.distance(&selection.chosen), selection.chosen)).filter(|found| found.0 > 0)
        };
        let mut found = Vec::new();
        for trial in (0..TRIALS).filter(|_| enumeration.is_none()) {
            let trials_left = (count + 1 - pool.covers.len()).saturating_mul(TRIALS) - trial;
            let watch = shortened(&watch, |left| left.div_f64(trials_left as f64));
            let seed = options.seed.wrapping_add(trials_left as u64);
            let cover = pool.cheapest_with(surcharge, &first, seed, &watch)?;
            let is_within = instance.cost_of(&cover) <= most;
            surcharge = if is_within { (surcharge * 2.0).min(MAX_SURCHARGE) } else { surcharge / 3.0 };
            found.extend(pool.swapped(if is_within { &cover } else { &first }).and_then(finished));
        }
        let next = found.into_iter().max_by_key(|found| found.0).or_else(|| {
            let covers = enumeration.get_or_insert_with(|| Enumeration::new(instance, most));
            std::iter::from_fn(|| covers.next(pool.incidence, &watch)).find_map(finished)
        });
        let Some((_, cover)) = next else { break };
        pool.add(cover);
    }
    Ok(pool.covers[1..].iter().map(|cover| marked(cover)).collect())
}

/// The covers so far.
struct Pool<'a> {
    incidence: &'a Incidence<'a>,
    covers: Vec<Vec<bool>>,
    /// For each site, how many of them have it.
    uses: Vec<u32>,
    most: u64,
}

impl<'a> Pool<'a> {
    fn add(&mut self, cover: Vec<bool>) {
        self.uses.iter_mut().zip(&cover).for_each(|(uses, &chosen)| *uses += u32::from(chosen));
        self.covers.push(cover);
    }

    /// The number of sites in which a set differs from the nearest cover.
    fn distance(&self, chosen: &[bool]) -> usize {
        let distance = |cover: &Vec<bool>| cover.iter().zip(chosen).filter(|(a, b)| a != b).count();
        self.covers.iter().map(distance).min().unwrap_or(usize::MAX)
    }

    /// A cheap cover when a site that all covers have costs `surcharge` more, and any other its share of that.
    fn cheapest_with(
        &self,
        surcharge: f64,
        start: &[bool],
        seed: u64,
        watch: &Watch,
    ) -> Result<Vec<bool>, Error> {
        let instance = self.incidence.instance;
        let total = instance.costs.iter().sum::<u64>().max(1) as f64;
        let scale = (MAX_TOTAL as f64 / (2.0 * total * (1.0 + surcharge))).min(1024.0);
        let charged = |(&cost, &uses): (&u64, &u32)| {
            (cost as f64 * scale * (1.0 + surcharge * f64::from(uses) / self.covers.len() as f64)).ceil()
                as u64
        };
        let costs: Vec<u64> = instance.costs.iter().zip(&self.uses).map(charged).collect();
        let effort = EFFORT.at(instance.sets.pair_count() as Effort);
        let quick = Quick { start, enough: 0, effort, seed };
        Ok(quick.cover(&Instance { costs: &costs, ..instance }, &mut Work::default(), watch)?.0)
    }

    /// A cover within the cost, with each site swapped for one that is used less wherever that keeps it so.
    fn swapped(&self, cover: &[bool]) -> Option<Selection<'a>> {
        let (instance, mut selection) = (&self.incidence.instance, Selection::new(self.incidence, cover));
        let quotas = instance.demands.quotas();
        if selection.cost > self.most || selection.covered.iter().zip(quotas).any(|(has, quota)| has < quota)
        {
            return None;
        }
        selection.prune(quotas);
        let is_open = |&site: &usize| instance.lock(site).is_none();
        let mut used: Vec<usize> =
            (0..cover.len()).filter(|&site| selection.chosen[site]).filter(is_open).collect();
        used.sort_by_key(|&site| std::cmp::Reverse(self.uses[site]));
        for site in used {
            // A site that can stand in for this one is likely to have the rarest of its items.
            let lists = selection.sole_items(site).map(|item| &self.incidence.sites[item]);
            let others =
                lists.filter(|sites| sites.len() > 1).min_by_key(|sites| sites.len()).unwrap_or_default();
            selection.flip(site);
            let is_better = |&other: &usize| {
                self.uses[other] < self.uses[site] && selection.cost + instance.costs[other] <= self.most
            };
            let mut others: Vec<usize> =
                others.iter().map(|&other| other as usize).filter(is_open).filter(is_better).collect();
            others.sort_by_key(|&other| (self.uses[other], instance.costs[other]));
            let stands_in = |other: usize| {
                selection.flip(other);
                let is_enough = selection.meets_around(site, quotas);
                selection.flip(other);
                is_enough
            };
            let successor = others.iter().copied().take(SWAP_CANDIDATES).position(stands_in);
            selection.flip(successor.map_or(site, |at| others[at]));
        }
        selection.prune(quotas);
        Some(selection)
    }
}
