//! For the tests: owned instances, random ones among them, and their optimum by enumeration.

use partcover_graph::{Demands, GroupId, ItemId, Limits, Lock, SetSystem, SiteId, Watch};
use rand::seq::IteratorRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// A membership as (item, group, profit).
pub(crate) type Member = (u32, u32, u64);

#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) costs: Vec<u64>,
    pub(crate) sets: SetSystem,
    pub(crate) members: Vec<ItemId>,
    pub(crate) demands: Demands,
    pub(crate) locks: Vec<Option<Lock>>,
}

pub(crate) fn no_limits() -> Watch {
    Limits::default().start().unwrap()
}

impl Case {
    pub(crate) fn new(costs: &[u64], items: &[&[u32]], members: &[Member], quotas: &[u64]) -> Self {
        let (groups, profits) = members.iter().map(|member| (GroupId::new(member.1), member.2)).unzip();
        Self {
            costs: costs.to_vec(),
            sets: SetSystem::from_lists(costs.len(), items.iter().map(|sites| sites.iter().copied()))
                .unwrap(),
            members: members.iter().map(|member| ItemId::new(member.0)).collect(),
            demands: Demands::new(groups, profits, quotas.to_vec()).unwrap(),
            locks: vec![None; costs.len()],
        }
    }

    /// One group in which every item has the profit 1.
    pub(crate) fn counting(costs: &[u64], items: &[&[u32]], quota: u64) -> Self {
        Self::new(
            costs,
            items,
            &(0..items.len() as u32).map(|item| (item, 0, 1)).collect::<Vec<_>>(),
            &[quota],
        )
    }

    /// Every item must be covered.
    pub(crate) fn full(costs: &[u64], items: &[&[u32]]) -> Self {
        Self::counting(costs, items, items.len() as u64)
    }

    /// A feasible case of up to three blocks that share nothing. Some are graphs. Some have locks, groups that
    /// overlap, items without a site or a group, sites without an item, and quotas from 0 to all that is possible.
    /// Costs and profits are all 1, or small with zeros, or spread over twelve orders of magnitude.
    pub(crate) fn random(seed: u64, max_sites: u32) -> Self {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let blocks = [1, 1, 1, 2, 3][rng.random_range(0..5)];
        let (size, groups) = (rng.random_range(1..=max_sites / blocks), rng.random_range(1..=4));
        let [cost_kind, profit_kind] = [(); 2].map(|()| rng.random_range(0..5));
        let amount = |rng: &mut Xoshiro256PlusPlus, kind| match kind {
            0 => 1,
            1 => rng.random_range(0..5),
            2 => rng.random_range(3..7),
            3 => rng.random_range(1..100),
            _ => 10f64.powf(rng.random_range(0.0..12.0)) as u64,
        };
        let widths = [2..=2, 2..=2, 1..=2, 0..=4, 2..=3, 3..=6][rng.random_range(0..6)].clone();
        let counts = if rng.random_bool(0.4) { 0..=3 } else { 1..=1 };
        let (mut items, mut members) = (Vec::new(), Vec::new());
        for item in 0..rng.random_range(0..=4 * blocks * size) {
            let (block, width) = (rng.random_range(0..blocks), rng.random_range(widths.clone()));
            items.push((block * size..(block + 1) * size).sample(rng, width));
            for _ in 0..rng.random_range(counts.clone()) {
                members.push((item, block * groups + rng.random_range(0..groups), amount(rng, profit_kind)));
            }
        }
        let costs: Vec<u64> = (0..blocks * size).map(|_| amount(rng, cost_kind)).collect();
        let items: Vec<&[u32]> = items.iter().map(Vec::as_slice).collect();
        let mut case = Self::new(&costs, &items, &members, &vec![0; (blocks * groups) as usize]);
        if rng.random_bool(0.3) {
            case.locks.fill_with(|| {
                [Some(Lock::In), Some(Lock::Out)].get(rng.random_range(0..10)).copied().flatten()
            });
        }
        let is_full = rng.random_bool(0.25);
        let quota = |possible: u64| match rng.random_range(0..10) {
            _ if is_full => possible,
            0 => 0,
            1 => possible,
            2..6 => possible - possible / 5,
            _ => rng.random_range(0..=possible),
        };
        let possible = case.covered(|site| case.locks[site] != Some(Lock::Out));
        case.demands.set_quotas(possible.into_iter().map(quota).collect()).unwrap();
        case
    }

    /// Points in a square, each a site and an item of the sites near it, with `percent` to cover in each of some
    /// strips. With `overlaps`, alternate points make up two more groups.
    pub(crate) fn places(count: u32, strips: u32, percent: u64, overlaps: bool) -> Self {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(count.into());
        let points: Vec<[f64; 2]> = (0..count).map(|_| rng.random()).collect();
        let near = |[x, y]: &[f64; 2]| {
            let is_near = |[u, v]: [f64; 2]| ((x - u).powi(2) + (y - v).powi(2)) * f64::from(count) < 4.0;
            (0..count).filter(|&other| is_near(points[other as usize])).collect()
        };
        let items: Vec<Vec<u32>> = points.iter().map(near).collect();
        let mut members = Vec::new();
        for (item, [x, _]) in (0..).zip(&points) {
            members.push((item, (x * f64::from(strips)) as u32, rng.random_range(1..100)));
            members.extend(overlaps.then(|| (item, strips + item % 2, rng.random_range(1..100))));
        }
        let costs: Vec<u64> = (0..count).map(|_| rng.random_range(10..30)).collect();
        let items: Vec<&[u32]> = items.iter().map(Vec::as_slice).collect();
        Self::new(&costs, &items, &members, &vec![0; strips as usize + 2]).asking(percent)
    }

    /// Vertex cover on a grid with some diagonals, with `percent` to cover in each square `tile` sites wide.
    pub(crate) fn tiles(side: u32, tile: u32, percent: u64, seed: u64) -> Self {
        let (rng, across) = (&mut Xoshiro256PlusPlus::seed_from_u64(seed), side.div_ceil(tile));
        let (mut edges, mut members) = (Vec::new(), Vec::new());
        for (x, y) in (0..side).flat_map(|x| (0..side).map(move |y| (x, y))) {
            for (u, v) in [(x + 1, y), (x, y + 1), (x + 1, y + 1)] {
                if u < side && v < side && rng.random_bool(0.8) {
                    members.push((edges.len() as u32, x / tile * across + y / tile, rng.random_range(1..30)));
                    edges.push([x * side + y, u * side + v]);
                }
            }
        }
        let costs: Vec<u64> = (0..side * side).map(|_| rng.random_range(20..200)).collect();
        let items: Vec<&[u32]> = edges.iter().map(|ends| &ends[..]).collect();
        Self::new(&costs, &items, &members, &vec![0; (across * across) as usize]).asking(percent)
    }

    /// The same case with this share of each group as its quota.
    fn asking(mut self, percent: u64) -> Self {
        let quotas = self.demands.totals().iter().map(|total| total * percent / 100).collect();
        self.demands.set_quotas(quotas).unwrap();
        self
    }

    pub(crate) fn instance(&self) -> super::Instance<'_> {
        let instance = super::Instance::overlapping(&self.sets, &self.costs, &self.demands, &self.members);
        instance.unwrap().with_locks(&self.locks).unwrap()
    }

    /// The profit that each group gets from some sites.
    pub(crate) fn covered(&self, has: impl Fn(usize) -> bool) -> Vec<u64> {
        let mut covered = vec![0; self.demands.group_count()];
        for ((&item, group), profit) in
            self.members.iter().zip(self.demands.groups()).zip(self.demands.profits())
        {
            covered[group.index()] +=
                profit * u64::from(self.sets.sites(item).iter().any(|site| has(site.index())));
        }
        covered
    }

    /// The cost of some sites, if they keep the locks and meet the quotas.
    pub(crate) fn cost_if_cover(&self, has: impl Fn(usize) -> bool) -> Option<u64> {
        let sites = 0..self.costs.len();
        let is_cover = sites
            .clone()
            .all(|site| self.locks[site].is_none_or(|lock| has(site) == (lock == Lock::In)))
            && self.covered(&has).iter().zip(self.demands.quotas()).all(|(covered, quota)| covered >= quota);
        is_cover.then(|| sites.filter(|&site| has(site)).map(|site| self.costs[site]).sum())
    }

    /// Every cover, with its cost.
    pub(crate) fn covers(&self) -> impl Iterator<Item = (Vec<bool>, u64)> {
        (0u32..1 << self.costs.len()).filter_map(|subset| {
            let cost = self.cost_if_cover(|site| subset >> site & 1 == 1)?;
            Some(((0..self.costs.len()).map(|site| subset >> site & 1 == 1).collect(), cost))
        })
    }

    pub(crate) fn optimum(&self) -> u64 {
        self.covers().map(|cover| cover.1).min().expect("the case is feasible")
    }
}

pub(crate) fn sites(numbers: &[u32]) -> Vec<SiteId> {
    numbers.iter().copied().map(SiteId::new).collect()
}
