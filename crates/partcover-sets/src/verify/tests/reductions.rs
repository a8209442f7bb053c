//! Reductions that do not hold: one for each condition, and random ones against enumeration.

use partcover_graph::{GroupId, ItemId, SiteId};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::cases::{Case, sites};
use crate::certificate::Reduction::{self, *};
use crate::verify::reductions::Replay;
use crate::verify::residual::Residual;
use crate::{Certificate, Fault, Reductions, certified_bound};

/// ```text
/// 0 - 1 - 3 - 4 = 5      All are required but the two items between 4 and 5, of which one is needed.
///  \ /    |
///   2     6
/// ```
fn kite() -> Case {
    let items: [&[u32]; 8] = [&[0, 1], &[0, 2], &[1, 2], &[1, 3], &[3, 4], &[3, 6], &[4, 5], &[4, 5]];
    let members: Vec<_> = (0..8).map(|item| (item, item / 6, 1)).collect();
    Case::new(&[4, 5, 3, 9, 2, 2, 1], &items, &members, &[6, 1])
}

#[test]
fn names_the_step_the_rule_and_the_condition_that_fails() {
    let (site, item) = (SiteId::new, ItemId::new);
    let replaced = |number, by: &[u32]| Replaced { site: site(number), by: sites(by).into() };
    let simplicial = |number, all: &[u32]| Simplicial { site: site(number), neighbours: sites(all).into() };
    let dominating = |number, over| Dominating { site: site(number), over: site(over) };
    let fold = |[number, kept, merged]: [u32; 3]| Folded {
        site: site(number),
        kept: site(kept),
        merged: site(merged),
    };
    let implied = |number| Implied { item: item(number) };
    let cases: [(&[Reduction], &str, &str); 21] = [
        (&[Free { site: site(6) }], "free site", "the site has a cost"),
        (&[Free { site: site(7) }], "free site", "it has a site that is not open"),
        (&[Forced { site: site(3) }], "forced site", "every group can do without the site"),
        (&[replaced(6, &[3])], "replaced site", "the other sites cost more"),
        (&[replaced(3, &[1, 4])], "replaced site", "the other sites miss an item"),
        (&[replaced(6, &[6])], "replaced site", "the site stands in for itself"),
        (&[replaced(5, &[4]), replaced(4, &[5])], "replaced site", "it has a site that is not open"),
        (&[dominating(1, 0)], "dominating site", "the site costs more"),
        (&[dominating(6, 0)], "dominating site", "the sites are not neighbours"),
        (&[dominating(0, 1)], "dominating site", "two of the sites are not neighbours"),
        (&[dominating(4, 5)], "dominating site", "a site has an item that is optional or has not two sites"),
        (&[simplicial(0, &[1, 2])], "simplicial site", "a neighbour costs less"),
        (&[simplicial(2, &[0])], "simplicial site", "the site has other neighbours"),
        (&[implied(0), simplicial(2, &[0, 1])], "simplicial site", "two of the sites are not neighbours"),
        (&[fold([0, 1, 2])], "fold", "a neighbour costs more"),
        (&[fold([3, 1, 4])], "fold", "the site has other neighbours"),
        (&[implied(5), fold([3, 1, 4])], "fold", "the neighbours together cost less"),
        (
            &[Merged { item: item(0), into: item(1) }],
            "merged item",
            "they are not two items with the same sites",
        ),
        (
            &[Merged { item: item(6), into: item(6) }],
            "merged item",
            "they are not two items with the same sites",
        ),
        (&[implied(0), implied(0)], "implied item", "it has an item that is not open"),
        (&[Settled { group: GroupId::new(2) }], "settled group", "its group is not open"),
    ];
    for (steps, rule, cause) in cases {
        let certificate = Certificate::new(Reductions(steps.to_vec()), Vec::new());
        let fault = Fault::BadReduction { step: steps.len() - 1, rule, cause };
        assert_eq!(certified_bound(&kite().instance(), &certificate), Err(fault));
    }
}

/// The least that any cover of a residual problem costs in all.
fn optimum(residual: &Residual) -> u64 {
    let cost_if_cover = |set: u32| {
        let mut budgets = residual.budgets.clone();
        let is_open =
            |&item: &usize| !residual.is_gone[item] && residual.sites(item).all(|site| set >> site & 1 == 0);
        for item in (0..residual.is_gone.len()).filter(is_open) {
            (!residual.is_required[item]).then_some(())?;
            for (group, profit) in residual.shares(item) {
                budgets[group] = Some(budgets[group]?.checked_sub(profit)?);
            }
        }
        let costs = residual.costs.iter().enumerate().filter(|(site, _)| set >> site & 1 == 1);
        costs.map(|(_, cost)| *cost).sum::<Option<u64>>()
    };
    residual.paid + (0..1 << residual.costs.len()).filter_map(cost_if_cover).min().expect("a cover is left")
}

#[test]
fn no_steps_that_it_accepts_raise_the_optimum() {
    let mut accepted = [0; 9];
    for seed in 0..1500 {
        let (case, rng) = (Case::random(seed, 6), &mut Xoshiro256PlusPlus::seed_from_u64(seed));
        let (mut replay, best) = (Replay::new(Residual::new(&case.instance())), case.optimum());
        assert_eq!(optimum(&replay.residual), best, "seed {seed}");
        for _ in 0..300 {
            let [site, one, other] =
                [(); 3].map(|()| SiteId::new(rng.random_range(0..case.costs.len() as u32)));
            let [item, into] =
                [(); 2].map(|()| ItemId::new(rng.random_range(0..=case.sets.item_count() as u32)));
            let some: Box<[SiteId]> = [one, other][rng.random_range(0..=2)..].into();
            let kind = if rng.random_bool(0.02) { rng.random_range(7..9) } else { rng.random_range(0..7) };
            let step = match kind {
                0 => Free { site },
                1 => Forced { site },
                2 => Replaced { site, by: some },
                3 => Dominating { site, over: one },
                4 => Simplicial { site, neighbours: some },
                5 => Folded { site, kept: one, merged: other },
                6 => Merged { item, into },
                7 => Implied { item },
                _ => Settled { group: GroupId::new(item.get() % 4) },
            };
            let mut next = replay.clone();
            if next.reduce(&[step]).is_ok() {
                assert!(optimum(&next.residual) <= best, "seed {seed}");
                (replay, accepted[kind]) = (next, accepted[kind] + 1);
            }
        }
    }
    assert!(accepted.iter().all(|&count| count >= 5), "{accepted:?}");
}
