//! Searches that do not hold: one for each condition, and random damage to true ones.

use std::collections::BTreeSet;

use partcover_graph::{GroupId, ItemId, SiteId};
use rand::seq::IndexedMutRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::samples::{self, KINDS};
use crate::cases::{Case, sites};
use crate::certificate::Step::{self, *};
use crate::certificate::{Column, Reduction, Row, Search};
use crate::{Certificate, Fault, Multiplier, Searches, certified_bound};

/// ```text
/// 0 - 1     3 - 4 - 5 - (5)      The triangle is required. Of the other three items, group 1 needs two.
///  \ /                           Every site costs 2, so the best covers cost 4 + 2.
///   2
/// ```
fn two_parts() -> Case {
    let items: [&[u32]; 6] = [&[0, 1], &[0, 2], &[1, 2], &[3, 4], &[4, 5], &[5]];
    let members: Vec<_> = (0..6).map(|item| (item, item / 3, 1)).collect();
    Case::new(&[2; 6], &items, &members, &[3, 2])
}

fn search(site: u32, bound: u64, rows: &[Row], steps: &[Step]) -> Search {
    Search { site: SiteId::new(site), bound, rows: rows.to_vec(), steps: steps.to_vec() }
}

fn proven(searches: &[Search]) -> Result<u64, Fault> {
    let certificate = Certificate { searches: Searches(Some(searches.to_vec())), ..Certificate::default() };
    certified_bound(&two_parts().instance(), &certificate)
}

fn close(row: u32, multiplier: f32) -> Step {
    Close([(row, Multiplier::new(multiplier))].into())
}

fn leave_out(numbers: &[u32]) -> Step {
    Fix { sum: [].into(), sites: sites(numbers).into_iter().map(|site| (site, false)).collect() }
}

fn restart(reductions: &[Reduction], searches: u32) -> Step {
    Restart { reductions: reductions.to_vec(), searches }
}

#[test]
fn cuts_branching_and_a_restart_each_prove_the_triangle() {
    let (site, item) = (SiteId::new, |number| Row::Item(ItemId::new(number)));
    let halved = [item(0), item(1), item(2), Row::ZeroHalf { rows: vec![0, 1, 2], complemented: vec![] }];
    let tree = [Branch(site(0)), Force(site(1)), Force(site(2)), Close([].into()), close(0, 2.0)];
    let simplicial = Reduction::Simplicial { site: site(0), neighbours: sites(&[1, 2]).into() };
    let other_part = search(4, 2, &[Row::Quota(GroupId::new(1))], &[leave_out(&[3, 4, 5]), Fail]);
    for triangle in [
        search(0, 4, &halved, &[close(3, 2.0)]),
        search(1, 4, &[item(2)], &tree),
        search(2, 4, &[], &[restart(&[simplicial], 0)]),
    ] {
        assert_eq!(proven(&[other_part.clone(), triangle]), Ok(6));
    }
}

#[test]
fn names_the_step_the_rule_and_the_condition_that_fails() {
    let (site, rows) = (SiteId::new, [Row::Neighbours(sites(&[0, 1, 2]))]);
    let free = "it has a site that is not free";
    let cases: [(u64, &[Step], &str, &str); 14] = [
        (4, &[Branch(site(3))], "branching", free),
        (4, &[Branch(site(0)), Branch(site(0))], "branching", free),
        (4, &[Force(site(0))], "forced site", "there is a cover without the site"),
        (4, &[leave_out(&[0])], "reduced cost fixing", "the sum allows the other choice"),
        (2, &[leave_out(&[0, 0])], "reduced cost fixing", free),
        (4, &[close(0, 1.0)], "bound", "the sum falls short of the bound"),
        (5, &[close(0, 2.0)], "bound", "the sum falls short of the bound"),
        (4, &[close(1, 2.0)], "bound", "it has a row that the search lacks"),
        (4, &[close(0, f32::MAX)], "bound", "its multipliers are too large to add up"),
        (4, &[close(0, 2.0), Fail], "infeasible case", "every case has ended before it"),
        (4, &[Branch(site(0)), Fail], "infeasible case", "there is a cover"),
        (4, &[Branch(site(0)), restart(&[], 0)], "restart", "the search has branched"),
        (2, &[leave_out(&[0, 1]), restart(&[], 0)], "restart", "no cover is left"),
        (4, &[restart(&[], 0)], "restart", "what is paid and proven falls short of the bound"),
    ];
    for (bound, steps, rule, cause) in cases {
        let fault = Fault::BadStep { search: 0, step: steps.len() - 1, rule, cause };
        assert_eq!(proven(&[search(0, bound, &rows, steps)]), Err(fault));
    }
}

#[test]
fn names_the_row_and_why_it_cannot_be_derived() {
    let (item, group, bad) = (ItemId::new, GroupId::new, |cause| Fault::BadRow { cause });
    let knapsack = |own: &[u32], unit, step| {
        let items = own.iter().copied().map(item).collect();
        Row::Knapsack { group: group(own[0] / 3), items, unit, complemented: sites(&[0, 1, 2]), step }
    };
    let zero_half =
        |rows: &[u32], columns: &[Column]| Row::ZeroHalf { rows: rows.into(), complemented: columns.into() };
    let (no_product, elsewhere) = ("an item with one site has no product", "its group is not in the part");
    let cases = [
        (Row::Item(item(6)), "item", Fault::UnknownItem { item: item(6) }),
        (Row::Item(item(0)), "item", Fault::AcrossParts),
        (Row::Budget(group(0)), "budget", bad(elsewhere)),
        (Row::Quota(group(2)), "quota", bad(elsewhere)),
        (
            Row::Clique { items: vec![item(5)], slope: 1 },
            "clique",
            Fault::NotAClique { items: vec![item(5)] },
        ),
        (Row::Neighbours(sites(&[3, 4])), "neighbours", bad("two of the sites are not neighbours")),
        (Row::Neighbours(sites(&[0, 1])), "neighbours", bad("two of the sites are not neighbours")),
        (knapsack(&[4, 3], 1, 1), "knapsack", Fault::UnorderedItem { item: item(3) }),
        (knapsack(&[3, 4], 0, 1), "knapsack", Fault::ZeroStep),
        (knapsack(&[3, 4], 1, 0), "knapsack", Fault::ZeroStep),
        (knapsack(&[0, 1], 1, 9), "knapsack", Fault::AcrossParts),
        (Row::Link(item(5)), "link", bad(no_product)),
        (zero_half(&[0], &[]), "zero-half", bad("it adds a row that comes later")),
        (zero_half(&[], &[Column::Product(item(5))]), "zero-half", bad(no_product)),
    ];
    for (row, kind, fault) in cases {
        let fault = Fault::InRow { search: 0, row: 0, kind, fault: Box::new(fault) };
        assert_eq!(proven(&[search(3, 2, &[row], &[Fail])]), Err(fault));
    }
}

#[test]
fn names_a_search_that_is_incomplete_or_leaves_its_part() {
    let valid = search(0, 4, &[Row::Neighbours(sites(&[0, 1, 2]))], &[close(0, 2.0)]);
    let half = Search { steps: vec![Branch(SiteId::new(0)), close(0, 2.0)], ..valid.clone() };
    let (outer, no_part) = (search(0, 4, &[], &[restart(&[], 1)]), "its site is in no open part");
    let other_part = search(4, 2, &[], &[leave_out(&[3, 4, 5]), Fail]);
    let cases = [
        (vec![half], 0, "it leaves a case open"),
        (vec![Search { bound: 0, ..valid.clone() }], 0, "its bound is 0, or more than any cover can cost"),
        (vec![valid.clone(), valid], 1, no_part),
        (vec![outer.clone(), other_part], 1, no_part),
        (vec![outer.clone()], 1, "a restart needs it, and it is missing"),
        (vec![outer; 200], 129, "it is nested in too many restarts"),
    ];
    for (searches, search, cause) in cases {
        assert_eq!(proven(&searches), Err(Fault::BadSearch { search, cause }));
    }
    // This holds, but for the other part.
    let replaced = Reduction::Replaced { site: SiteId::new(3), by: sites(&[4]).into() };
    let cause = "it has a site that is not open";
    let fault = Box::new(Fault::BadReduction { step: 0, rule: "replaced site", cause });
    assert_eq!(
        proven(&[search(0, 2, &[], &[restart(&[replaced], 0)])]),
        Err(Fault::InRestart { search: 0, fault })
    );
}

/// Changes one number or choice in a search, or drops a step.
fn damage(search: &mut Search, rng: &mut Xoshiro256PlusPlus) {
    let near =
        |number: u32, rng: &mut Xoshiro256PlusPlus| number.saturating_add_signed(rng.random_range(-2..=2));
    if rng.random_bool(0.4) {
        match search.rows.choose_mut(rng) {
            Some(Row::Item(item) | Row::Link(item)) => *item = ItemId::new(near(item.get(), rng)),
            Some(Row::Budget(group) | Row::Quota(group)) => *group = GroupId::new(near(group.get(), rng)),
            Some(Row::Clique { slope, .. }) => *slope = near(*slope, rng),
            Some(Row::Neighbours(sites)) => sites.push(SiteId::new(near(sites[0].get(), rng))),
            Some(Row::Knapsack { items, unit, complemented, step, .. }) => match rng.random_range(0..4) {
                0 => items.truncate(items.len() / 2),
                1 => *unit += 1,
                2 => complemented.truncate(complemented.len() / 2),
                _ => *step = rng.random_range(1..=*step),
            },
            Some(Row::ZeroHalf { rows, complemented }) if complemented.is_empty() => {
                rows.truncate(rows.len() / 2)
            }
            Some(Row::ZeroHalf { complemented, .. }) => complemented.truncate(complemented.len() / 2),
            Some(Row::Block(_)) | None => {}
        }
        return;
    }
    match search.steps.choose_mut(rng) {
        Some(Branch(site) | Force(site)) => *site = SiteId::new(near(site.get(), rng)),
        Some(Fix { sites, .. }) => sites.choose_mut(rng).into_iter().for_each(|site| site.1 ^= true),
        Some(Close(sum)) if rng.random_bool(0.8) => {
            let factor = rng.random_range(0.5..2.0);
            sum.iter_mut().for_each(|term| term.1 = Multiplier::new(term.1.get() * factor));
        }
        Some(Restart { reductions, .. }) if !reductions.is_empty() => {
            reductions.remove(rng.random_range(0..reductions.len()));
        }
        Some(step) => *step = Fail,
        None => {}
    }
}

#[test]
fn no_damage_proves_more_than_a_known_cover_costs() {
    let (rng, mut kinds) = (&mut Xoshiro256PlusPlus::seed_from_u64(1), BTreeSet::new());
    let (mut refused, mut accepted) = (0, 0);
    for sample in samples::all() {
        kinds.extend(samples::kinds(&sample.certificate));
        let Some(cover) = &sample.sites else { continue };
        let cost: u64 = cover.iter().map(|site| sample.case.costs[site.index()]).sum();
        for round in 0..20 {
            let mut certificate = sample.certificate.clone();
            let Some(searches) = certificate.searches.0.as_mut().filter(|all| !all.is_empty()) else { break };
            // Half of them claim too much, and the damage has its chance to get that through.
            searches.iter_mut().for_each(|search| search.bound += round % 2);
            (0..round / 4).for_each(|_| damage(searches.choose_mut(rng).unwrap(), rng));
            match certified_bound(&sample.case.instance(), &certificate) {
                Ok(bound) => {
                    assert!(bound <= cost, "{:?} {certificate:?}", sample.case);
                    accepted += 1;
                }
                Err(_) => refused += 1,
            }
        }
    }
    assert!(refused > 1000 && accepted > 300, "{refused} refused, {accepted} accepted");
    let missing: Vec<_> = KINDS.iter().filter(|kind| !kinds.contains(*kind)).collect();
    assert!(missing.is_empty(), "the samples lack {missing:?}");
}
