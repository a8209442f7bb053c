//! Branch and cut on the independent parts of a core, each with a bound of its own.

use partcover_graph::Watch;
use rayon::prelude::*;

use crate::core::{Choice, Core, Part, Partition};
use crate::effort::{Budget, Effort};
use crate::exact::{self, Found, Target};
use crate::presolve::Draft;
use crate::relaxation::{Duals, Proven, rounded_up};

pub(super) struct Parts<'a> {
    core: &'a Core,
    partition: Partition,
    /// No cover of each part costs less.
    bounds: Vec<u64>,
    /// What the relaxation last proved.
    proven: Option<Proven>,
    pub(super) nodes: u64,
}

/// How hard to try.
#[derive(Clone, Copy)]
pub(super) struct Attempt {
    /// Larger parts are left alone.
    pub(super) max_size: usize,
    /// The search ends when the whole is proven this close.
    pub(super) gap: f64,
    /// The most effort for each unit of a part's size, and for all parts together.
    pub(super) effort_per_size: Effort,
    pub(super) effort: Effort,
}

impl<'a> Parts<'a> {
    pub(super) fn new(core: &'a Core) -> Self {
        let partition = core.partition();
        Self { core, bounds: vec![0; partition.count], partition, proven: None, nodes: 0 }
    }

    pub(super) fn count(&self) -> usize {
        self.bounds.len()
    }

    pub(super) fn bound(&self) -> u64 {
        self.bounds.iter().sum()
    }

    /// Gives each part its share of what the relaxation proves.
    pub(super) fn adopt(&mut self, duals: &Duals) {
        let part_of = |site: u32| self.partition.of_sites[site as usize] as usize;
        self.proven = duals.evaluate(self.core, self.bounds.len(), part_of);
        let (shares, unit) = (self.proven.iter().flat_map(|proven| &proven.bounds), self.core.cost_unit());
        for (bound, share) in self.bounds.iter_mut().zip(shares) {
            *bound = rounded_up(share.unwrap_or(0), unit).max(*bound);
        }
    }

    /// Searches the parts for which `cover` is not proven, and returns it with what was found. `paid` is what a
    /// cover costs outside the core.
    pub(super) fn search(
        &mut self,
        mut cover: Vec<bool>,
        paid: u64,
        attempt: Attempt,
        watch: &Watch,
    ) -> Vec<bool> {
        let mut costs = vec![0; self.bounds.len()];
        for site in (0..cover.len()).filter(|&site| cover[site]) {
            costs[self.partition.of_sites[site] as usize] += self.core.costs[site];
        }
        let unproven: Vec<usize> = (0..costs.len()).filter(|&part| self.bounds[part] < costs[part]).collect();
        let own_gap = self.gap_of_each(&costs, paid, attempt.gap);
        let target = |part: usize| match unproven.len() {
            1 => {
                let total = paid + costs.iter().sum::<u64>();
                Target::new(total, attempt.gap).after(total - costs[part]).reporting(paid + self.bound())
            }
            _ => Target::new(costs[part], own_gap),
        };
        let thresholds: Vec<u64> = (0..costs.len())
            .map(|part| if self.bounds[part] < costs[part] { target(part).threshold() } else { 0 })
            .collect();
        let choices = self.fix_by_reduced_costs(&thresholds);
        let sizes = self.open_sizes(&choices);
        let is_wanted = |part: usize| sizes[part] <= attempt.max_size && self.bounds[part] < thresholds[part];
        let mut wanted: Vec<usize> = (0..costs.len()).filter(|&part| is_wanted(part)).collect();
        if wanted.is_empty() {
            return cover;
        }
        wanted.sort_by_key(|&part| sizes[part]);
        let total_size: usize = wanted.iter().map(|&part| sizes[part]).sum();
        let effort_per_size = attempt.effort_per_size.min(attempt.effort / total_size as Effort);
        let parts = (costs.len() > 1).then(|| self.core.parts(&self.partition, is_wanted));
        let search = |&at: &usize| {
            let draft = match parts.as_ref().map(|parts| &parts[at]) {
                Some(Part { core, sites }) => Draft::of_core(
                    core,
                    &sites.iter().map(|&site| choices[site as usize]).collect::<Vec<_>>(),
                ),
                None => Draft::of_core(self.core, &choices),
            };
            let mut budget = Budget::new(effort_per_size.saturating_mul(sizes[at] as Effort), watch);
            (at, exact::solve(draft, target(at), &mut budget))
        };
        // A bridge hands the parts out in order, so a time limit finds the small ones done.
        let outcomes: Vec<(usize, Found)> = wanted.iter().par_bridge().map(search).collect();
        for (part, found) in outcomes {
            // The choices exclude only covers from the threshold up.
            self.bounds[part] = self.bounds[part].max(found.bound.min(thresholds[part]));
            self.nodes += found.nodes;
            match (found.cover, &parts) {
                (Some(own), Some(parts)) => parts[part].write(&own, &mut cover),
                (Some(own), None) => cover = own,
                (None, _) => {}
            }
        }
        cover
    }

    /// The widest gap that, proven for each part, proves `gap` for the whole. Parts that are closer make up for others.
    fn gap_of_each(&self, costs: &[u64], paid: u64, gap: f64) -> f64 {
        let allowed = gap * (paid + costs.iter().sum::<u64>()) as f64 * (1.0 - 1e-9);
        let is_enough = |own_gap: f64| {
            let left = |(&cost, &bound): (&u64, &u64)| ((cost - bound) as f64).min(own_gap * cost as f64);
            costs.iter().zip(&self.bounds).map(left).sum::<f64>() < allowed
        };
        let (mut enough, mut too_wide) = (gap, 1.0);
        for _ in 0..16 {
            let middle = enough.midpoint(too_wide);
            *(if is_enough(middle) { &mut enough } else { &mut too_wide }) = middle;
        }
        enough
    }

    /// What the relaxation decides for the covers that cost less than the threshold of each part.
    fn fix_by_reduced_costs(&self, thresholds: &[u64]) -> Vec<Choice> {
        let choice = |(site, (&part, &cost)): (usize, (&u32, &u64))| match &self.proven {
            Some(proven) => proven.choice(part as usize, site, cost, thresholds[part as usize]),
            None => Choice::Free,
        };
        self.partition.of_sites.iter().zip(&self.core.costs).enumerate().map(choice).collect()
    }

    /// About the size of each part's linear program after some choices: its free sites, its open items with
    /// several of them, and a little for their pairs.
    fn open_sizes(&self, choices: &[Choice]) -> Vec<usize> {
        const PAIRS_PER_UNIT: usize = 32;
        let mut sizes = vec![PAIRS_PER_UNIT; self.bounds.len()];
        for (&part, &choice) in self.partition.of_sites.iter().zip(choices) {
            sizes[part as usize] += PAIRS_PER_UNIT * usize::from(choice == Choice::Free);
        }
        for sites in self.core.sites.iter() {
            let count =
                |wanted: Choice| sites.iter().filter(|&&site| choices[site as usize] == wanted).count();
            if let (0, free @ 2..) = (count(Choice::In), count(Choice::Free)) {
                sizes[self.partition.of_sites[sites[0] as usize] as usize] += PAIRS_PER_UNIT + free;
            }
        }
        sizes.into_iter().map(|size| size / PAIRS_PER_UNIT).collect()
    }
}
