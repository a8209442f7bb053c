//! Branch and cut on the independent parts of a core, each with a bound of its own.

use std::collections::BTreeMap;

use partcover_graph::{SiteId, Watch};
use rayon::prelude::*;

use crate::Searches;
use crate::certificate::Step;
use crate::core::{Choice, Core, Part, Partition, gcd};
use crate::effort::{Budget, Effort};
use crate::exact::{self, Found, Target};
use crate::presolve::Draft;
use crate::relaxation::{Duals, Proven, rounded_up};
use crate::transcript::{Opening, Room, Transcript};

pub(super) struct Parts<'a> {
    core: &'a Core,
    partition: Partition,
    /// Every cover of each part costs a multiple of this.
    units: Vec<u64>,
    /// No cover of each part costs less.
    bounds: Vec<u64>,
    /// For each part, the best multipliers that the relaxation has had for it, and what they prove.
    duals: Duals,
    shares: Vec<u64>,
    /// What the relaxation last proved.
    proven: Option<Proven>,
    room: Option<Room>,
    /// The best search that was recorded for a part.
    proofs: BTreeMap<usize, Transcript>,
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
    /// The searches may take `proof_bytes` together for their proofs.
    pub(super) fn new(core: &'a Core, proof_bytes: usize) -> Self {
        let partition = core.partition();
        let mut units = vec![0; partition.count];
        for (&part, &cost) in partition.of_sites.iter().zip(&core.costs) {
            let unit = &mut units[part as usize];
            *unit = if *unit == 1 { 1 } else { gcd(*unit, cost) };
        }
        Self {
            core,
            units,
            bounds: vec![0; partition.count],
            duals: Duals::default(),
            shares: vec![0; partition.count],
            partition,
            proven: None,
            room: Room::new(proof_bytes),
            proofs: BTreeMap::new(),
            nodes: 0,
        }
    }

    pub(super) fn bound(&self) -> u64 {
        self.bounds.iter().sum()
    }

    /// The bound that the shares and the recorded searches prove, and both of those.
    pub(super) fn into_proof(mut self) -> (u64, Duals, Searches) {
        let mut searches = Vec::new();
        for (part, proof) in self.proofs {
            if proof.bound > self.shares[part] {
                self.shares[part] = proof.bound;
                searches.extend(proof.searches);
            }
        }
        (self.shares.iter().sum(), self.duals, Searches(Some(searches)))
    }

    /// Hears of the multipliers after a turn, so that each of several parts keeps the best bound that any has had for it.
    pub(super) fn share(&mut self, duals: Option<&Duals>) {
        if let Some(duals) = duals.filter(|_| self.bounds.len() > 1) {
            self.adopt(duals);
        }
    }

    /// Gives each part its share of what the relaxation proves.
    fn adopt(&mut self, duals: &Duals) {
        let part_of = |site: u32| self.partition.of_sites[site as usize] as usize;
        self.proven = duals.evaluate(self.core, self.bounds.len(), part_of);
        let mut is_better = vec![false; self.bounds.len()];
        for (part, share) in self.proven.iter().flat_map(|proven| &proven.bounds).enumerate() {
            let share = rounded_up(share.unwrap_or(0), self.units[part]);
            if share > self.shares[part] {
                (is_better[part], self.shares[part]) = (true, share);
                self.bounds[part] = self.bounds[part].max(share);
            }
        }
        if is_better.contains(&true) {
            self.duals.adopt(self.core, duals, |site| is_better[part_of(site)]);
        }
    }

    /// Searches the parts for which `cover` is not proven, and returns it with what was found. `paid` is what a
    /// cover costs outside the core, and `duals` are the latest of the relaxation.
    pub(super) fn search(
        &mut self,
        mut cover: Vec<bool>,
        paid: u64,
        duals: &Duals,
        attempt: Attempt,
        watch: &Watch,
    ) -> Vec<bool> {
        self.adopt(duals);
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
                Some(Part { core, names }) => Draft::of_core(
                    core,
                    &names.sites.iter().map(|&site| choices[site as usize]).collect::<Vec<_>>(),
                ),
                None => Draft::of_core(self.core, &choices),
            };
            let budget = Budget::new(effort_per_size.saturating_mul(sizes[at] as Effort), watch);
            (at, exact::solve(draft, target(at), &mut budget.recording(self.room.as_ref())))
        };
        // A bridge hands the parts out in order, so a time limit finds the small ones done.
        let outcomes: Vec<(usize, Found)> = wanted.iter().par_bridge().map(search).collect();
        let mut rests = BTreeMap::new();
        for (part, found) in outcomes {
            // The choices exclude only covers from the threshold up.
            self.bounds[part] = self.bounds[part].max(found.bound.min(thresholds[part]));
            self.nodes += found.nodes;
            match (found.cover, &parts) {
                (Some(own), Some(parts)) => parts[part].write(&own, &mut cover),
                (Some(own), None) => cover = own,
                (None, _) => {}
            }
            let recorded = self.proofs.get(&part).map_or(0, |proof| proof.bound).max(self.shares[part]);
            if self.room.is_some() && found.proof.bound.min(thresholds[part]) > recorded {
                let rest = match &parts {
                    Some(parts) => found.proof.renamed(&parts[part].names),
                    None => found.proof,
                };
                rests.insert(part, (thresholds[part], rest));
            }
        }
        self.keep_proofs(rests, &choices, duals);
        cover
    }

    /// Completes the proofs of some parts. Each has the threshold for which `duals` decided the `choices`, and a
    /// proof about what those leave.
    fn keep_proofs(&mut self, rests: BTreeMap<usize, (u64, Transcript)>, choices: &[Choice], duals: &Duals) {
        let Some(room) = self.room.as_ref().filter(|_| !rests.is_empty()) else { return };
        let part_of = |site: u32| self.partition.of_sites[site as usize] as usize;
        let mut members = vec![SiteId::new(0); self.bounds.len()];
        let mut fixed = vec![Vec::new(); self.bounds.len()];
        for (site, &choice) in (0..).zip(choices) {
            members[part_of(site)] = SiteId::new(site);
            if choice != Choice::Free && rests.contains_key(&part_of(site)) {
                fixed[part_of(site)].push((SiteId::new(site), choice == Choice::In));
            }
        }
        let mut rows = vec![Vec::new(); self.bounds.len()];
        for (site, row, multiplier) in duals.sparse_rows(self.core, |site| !fixed[part_of(site)].is_empty()) {
            rows[part_of(site)].push((row, multiplier));
        }
        for (part, (threshold, rest)) in rests {
            let (rows, multipliers): (_, Vec<_>) = std::mem::take(&mut rows[part]).into_iter().unzip();
            let sites = std::mem::take(&mut fixed[part]);
            let fix = (!sites.is_empty())
                .then(|| Step::Fix { sum: (0..).zip(multipliers).collect(), sites: sites.into() });
            let opening = Opening { site: members[part], rows, steps: fix.into_iter().collect() };
            self.proofs.insert(part, Transcript::of_restart(opening, threshold, rest, room));
        }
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
