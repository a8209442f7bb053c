//! The crossover of two covers that keeps every quota: each piece of their difference comes from the cheaper side.

use crate::core::{Components, Core};

impl Core {
    /// Makes `cover` no dearer than either was, and returns what that saves. On a tie it takes the `other`.
    ///
    /// The sites at which the two differ are joined by each required item and each group in which they matter. So each
    /// of those is covered just as one of the two covers has it.
    pub(crate) fn recombine(&self, cover: &mut [bool], other: &[bool]) -> u64 {
        let deciding = |item: usize| {
            let sites = self.sites[item].iter().copied();
            let is_open = !sites.clone().any(|site| cover[site as usize] & other[site as usize]);
            let differs = |&site: &u32| cover[site as usize] != other[site as usize];
            is_open.then(|| sites.filter(differs)).into_iter().flatten()
        };
        let mut components = Components::new(self.site_count());
        self.required().for_each(|item| components.join(deciding(item)));
        for group in 0..self.groups.len() {
            components.join(self.members(group).flat_map(|(item, _)| deciding(item)));
        }
        let pieces = components.into_partition();
        let differing: Vec<usize> = (0..cover.len()).filter(|&site| cover[site] != other[site]).collect();
        let mut savings = vec![0i64; pieces.count];
        for &site in &differing {
            savings[pieces.of_sites[site] as usize] +=
                self.costs[site] as i64 * if cover[site] { 1 } else { -1 };
        }
        differing.into_iter().for_each(|site| cover[site] ^= savings[pieces.of_sites[site] as usize] >= 0);
        savings.into_iter().map(|saving| saving.max(0) as u64).sum()
    }
}

#[cfg(test)]
mod tests {
    use crate::cases::{Case, no_limits};
    use crate::presolve::tidy;
    use crate::search::complete;

    #[test]
    fn gives_a_cover_that_is_no_dearer_than_either_and_often_cheaper() {
        let mut cheaper = 0;
        for seed in 0..2000 {
            let core = tidy(&Case::random(seed, 30).instance(), &no_limits()).unwrap().core;
            let from = |every| {
                complete(&core, &(0..core.site_count()).map(|site| site % every == 0).collect::<Vec<_>>())
            };
            let (mut cover, other) = (from(2), from(3));
            let costs = [core.cost_of(&cover), core.cost_of(&other)];
            let cost = costs[0] - core.recombine(&mut cover, &other);
            assert!(core.is_cover(&cover) && core.cost_of(&cover) == cost && cost <= costs[1], "seed {seed}");
            cheaper += usize::from(cost < costs[0].min(costs[1]));
        }
        assert!(cheaper > 20, "{cheaper}");
    }
}
