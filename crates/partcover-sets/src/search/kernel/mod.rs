//! Shrinks plain vertex cover further than the presolve does, for the search alone.
//!
//! Its rules keep the optimum, and map every cover back at the same distance from it. They have no step in the
//! certificate, so no bound rests on them.

mod rules;

use self::rules::{Graph, Rule, Step, members};
use crate::core::Core;
use crate::effort::Budget;
use crate::tuning::STRUCTION_GROWTH;

/// A smaller graph with the same optimum, and the way between the two.
pub(super) struct Kernel {
    pub(super) core: Core,
    /// What a cover of the whole costs beyond the cover of the kernel that it comes from.
    pub(super) offset: i64,
    /// Vertices are the whole's sites, and then all that structions have added.
    whole_count: usize,
    vertex_count: usize,
    /// The vertex of each site of the kernel.
    vertices: Vec<u32>,
    steps: Vec<Step>,
}

impl Kernel {
    /// For a core whose items are all required and have two sites.
    pub(super) fn new(whole: &Core, budget: &mut Budget) -> Self {
        let mut graph = Graph::new(whole);
        budget.spend(30 * whole.size());
        STRUCTION_GROWTH.into_iter().for_each(|growth| graph.reduce_all(growth, budget));
        let (core, vertices) = graph.compact();
        let total = |core: &Core| core.costs.iter().sum::<u64>() as i64;
        Self {
            offset: total(whole) - graph.gained as i64 - total(&core),
            core,
            whole_count: whole.site_count(),
            vertex_count: graph.weights.len(),
            vertices,
            steps: graph.steps,
        }
    }

    /// From a cover of the kernel, one of the whole that costs `offset` more.
    pub(super) fn restore(&self, chosen: &[bool]) -> Vec<bool> {
        let mut cover = vec![true; self.vertex_count];
        self.vertices.iter().zip(chosen).for_each(|(&vertex, &chosen)| cover[vertex as usize] = chosen);
        for Step { centre, neighbours, rule } in self.steps.iter().rev() {
            if let Rule::Struction { sets, first } = rule {
                match sets.iter().zip(&cover[*first as usize..]).find(|set| !set.1) {
                    Some((&set, _)) => members(set, neighbours).for_each(|member| cover[member] = false),
                    None => cover[*centre as usize] = false,
                }
            }
        }
        cover.truncate(self.whole_count);
        cover
    }

    /// The other way, for sites that may be chosen in part. A cover gives one that is no dearer once it is restored.
    pub(super) fn project(&self, y: &[f32]) -> Vec<f32> {
        let mut y = y.to_vec();
        y.resize(self.vertex_count, 1.0);
        for Step { centre, neighbours, rule } in &self.steps {
            match *rule {
                // The vertex of a set is left out just if exactly those neighbours are.
                Rule::Struction { ref sets, first } => {
                    for (vertex, &set) in (first as usize..).zip(sets) {
                        let against = |(at, &other): (usize, &u32)| match set >> at & 1 {
                            1 => y[other as usize],
                            _ => 1.0 - y[other as usize],
                        };
                        y[vertex] = neighbours.iter().enumerate().map(against).fold(0.0, f32::max);
                    }
                }
                Rule::Exchange { gone } if y[gone as usize] < 0.5 => {
                    neighbours.iter().for_each(|&other| y[other as usize] = 1.0);
                    y[*centre as usize] = 0.0;
                }
                Rule::Exchange { .. } => {}
            }
        }
        self.vertices.iter().map(|&vertex| y[vertex as usize]).collect()
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;
    use crate::cases::no_limits;
    use crate::presolve::through_fractions;

    /// Every cover of a plain graph.
    fn covers(core: &Core) -> impl Iterator<Item = Vec<bool>> {
        let sets = (0u32..1 << core.site_count())
            .map(|set| (0..core.site_count()).map(|site| set >> site & 1 == 1).collect());
        sets.filter(|set: &Vec<bool>| core.is_cover(set))
    }

    #[test]
    fn keeps_the_optimum_and_maps_every_cover_both_ways() {
        let (watch, mut with_sets, mut partly) = (no_limits(), 0, 0);
        for seed in 0..600 {
            let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
            let (count, density, dearest) =
                (rng.random_range(2..12), rng.random_range(0.2..0.6), [1, 3, 50][seed as usize % 3]);
            let mut whole = Core {
                costs: (0..count).map(|_| rng.random_range(1..=dearest)).collect(),
                ..Core::default()
            };
            let pairs = (0..count).flat_map(|v| (0..v).map(move |u| [u, v]));
            pairs.filter(|_| rng.random_bool(density)).for_each(|ends| whole.sites.push(ends));
            // Most such graphs vanish, so most runs are cut short.
            let kernel = Kernel::new(&whole, &mut Budget::new(rng.random_range(0..6000), &watch));
            let total = |cover: &[bool]| (kernel.offset + kernel.core.cost_of(cover) as i64) as u64;
            for cover in covers(&kernel.core) {
                let restored = kernel.restore(&cover);
                assert!(
                    whole.is_cover(&restored) && whole.cost_of(&restored) == total(&cover),
                    "seed {seed}"
                );
            }
            for cover in covers(&whole) {
                let projected = through_fractions(&cover, |y| kernel.project(&y));
                assert!(
                    kernel.core.is_cover(&projected) && total(&projected) <= whole.cost_of(&cover),
                    "seed {seed}"
                );
            }
            with_sets += u32::from(kernel.vertex_count > kernel.whole_count + 1);
            partly += u32::from((1..whole.site_count()).contains(&kernel.core.site_count()));
        }
        assert!(with_sets > 100 && partly > 100, "{with_sets} had new vertices, and {partly} shrank in part");
    }
}
