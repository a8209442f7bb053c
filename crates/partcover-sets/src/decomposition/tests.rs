//! The blocks against enumeration, and the whole against the relaxation and the exact search.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::Decomposition;
use super::block::{Block, Weights};
use crate::cases::{Case, no_limits};
use crate::certificate::Place;
use crate::exact::{self, Target};
use crate::presolve::{Presolved, presolve, tidy};
use crate::relaxation::Relaxation;
use crate::search::complete;
use crate::{Certificate, Searches, certified_bound};

/// The certificate and the cover that the decomposition comes to by itself, and the bound that it claims.
pub(crate) fn decompose(case: &Case, effort: u64) -> Option<(Certificate, Vec<bool>, u64)> {
    let watch = no_limits();
    let Presolved { core, record, .. } = presolve(&case.instance(), &watch).unwrap();
    let mut own = Decomposition::new(&core, 0, &watch)?;
    let mut relaxation = Relaxation::new(&core);
    relaxation.advance(300 * relaxation.pass_effort(), &watch);
    own.advance(effort, &relaxation.duals, &watch)?;
    (own.bound > 0).then_some(())?;
    let cover = own.improve(complete(&core, &vec![false; core.site_count()]), effort, &watch);
    let (cover, bound) = (record.restore(&cover), record.paid + own.bound);
    Some((record.into_certificate(own.duals.into_rows(), Searches::default()), cover, bound))
}

#[test]
fn a_block_finds_what_enumeration_does_and_claims_no_more_when_cut_short() {
    let (mut blocks, mut cut_short) = (0, 0);
    for seed in 0..900 {
        let (case, rng) = (Case::random(seed, 11), &mut Xoshiro256PlusPlus::seed_from_u64(seed));
        let core = tidy(&case.instance(), &no_limits()).unwrap().core;
        for group in 0..core.groups.len() {
            let block = Block::new(&core, group, Block::sites_of(&core, group).unwrap(), &[]).unwrap();
            let all: Vec<Place> = (0..block.sites.len() as Place).collect();
            let weights =
                Weights::new(&all.iter().map(|_| rng.random_range(0..9) as f32).collect::<Vec<_>>());
            let weight_if_enough = |choice: &[Place]| {
                let has = |site: &u32| choice.iter().any(|&place| block.sites[usize::from(place)] == *site);
                let lost = core.members(group).filter(|member| !core.sites[member.0].iter().any(has));
                (lost.map(|member| member.1).sum::<u64>() <= core.groups[group].budget)
                    .then(|| weights.of(choice))
            };
            let subset =
                |bits: u32| all.iter().copied().filter(|place| bits >> place & 1 == 1).collect::<Vec<_>>();
            let least =
                (0..1 << all.len()).filter_map(|bits| weight_if_enough(&subset(bits))).reduce(f64::min);

            let mut choice = all.clone();
            let hasty = block.solve(&weights, &mut choice, 0, None);
            assert!(
                Some(hasty.least) <= least && weight_if_enough(&choice) == Some(hasty.weight),
                "seed {seed}"
            );
            let solved = block.solve(&weights, &mut choice, u64::MAX, None);
            assert_eq!(
                [Some(solved.least), Some(solved.weight), weight_if_enough(&choice)],
                [least; 3],
                "seed {seed}"
            );
            assert!(
                block.near_best(&weights, &choice).0.iter().all(|choice| weight_if_enough(choice).is_some())
            );
            (blocks, cut_short) = (blocks + 1, cut_short + usize::from(hasty.least < solved.least));
        }
    }
    assert!(blocks > 300 && cut_short > 50, "{blocks} {cut_short}");
}

#[test]
fn its_bound_is_certified_and_never_passes_the_optimum() {
    let (mut decomposed, mut reached) = (0, 0);
    for seed in 0..4000 {
        let case = Case::random(seed, 13);
        let Some((certificate, cover, bound)) = decompose(&case, 300_000) else { continue };
        let (optimum, proven) = (case.optimum(), certified_bound(&case.instance(), &certificate).unwrap());
        assert!(bound <= proven && proven <= optimum, "seed {seed}");
        assert!(case.cost_if_cover(|site| cover[site]).is_some(), "seed {seed}");
        (decomposed, reached) = (decomposed + 1, reached + usize::from(proven == optimum));
    }
    assert!(decomposed > 100 && 2 * reached > decomposed, "{reached} of {decomposed}");
}

#[test]
fn on_local_groups_it_comes_closer_to_the_optimum_than_the_cuts_do() {
    for (percent, excess) in [(60, 1), (90, 3)] {
        let (case, watch) = (Case::tiles(12, 3, percent, 1), no_limits());
        let optimum = exact::tests::search(&case, true, Target::new(u64::MAX, 0.0), u64::MAX, 0).0.bound;
        let Presolved { core, record, .. } = presolve(&case.instance(), &watch).unwrap();
        let mut relaxation = Relaxation::new(&core);
        relaxation.advance(2000 * relaxation.pass_effort(), &watch);
        let (_, cover, bound) = decompose(&case, 20_000_000).unwrap();
        let cost = case.cost_if_cover(|site| cover[site]).unwrap();
        let by_cuts = record.paid + relaxation.bound();
        assert!(
            by_cuts < bound && bound <= optimum && 100 * cost <= (100 + excess) * optimum,
            "{by_cuts} {bound} {optimum} {cost}"
        );
    }
}
