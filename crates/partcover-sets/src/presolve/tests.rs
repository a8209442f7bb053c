//! Each rule by name, and all of them against enumeration: the optimum, the way back, and the way there.

use std::collections::HashSet;
use std::mem::discriminant;

use partcover_graph::{Demands, Graph, GroupId, ItemId, Lock, SiteId};

use super::{Presolved, presolve, tidy};
use crate::cases::{Case, no_limits, sites};
use crate::certificate::Reduction;
use crate::core::Core;
use crate::{Instance, certified_bound};

/// Every cover of a core, with its cost.
fn covers(core: &Core) -> impl Iterator<Item = (Vec<bool>, u64)> {
    let sets = (0u32..1 << core.site_count())
        .map(|set| (0..core.site_count()).map(|at| set >> at & 1 == 1).collect());
    sets.filter(|set: &Vec<bool>| is_cover(core, set)).map(|set| (set.clone(), core.cost_of(&set)))
}

fn is_cover(core: &Core, chosen: &[bool]) -> bool {
    let is_open = |item: usize| core.sites[item].iter().all(|&site| !chosen[site as usize]);
    let lost =
        |group| core.members(group).filter(|member| is_open(member.0)).map(|member| member.1).sum::<u64>();
    !core.required().any(is_open)
        && (0..core.groups.len()).all(|group| lost(group) <= core.groups[group].budget)
}

#[track_caller]
fn assert_keeps_promises(core: &Core) {
    assert!(!core.costs.contains(&0));
    assert!(core.sites.iter().all(|sites| !sites.is_empty() && sites.is_sorted_by(|a, b| a < b)));
    assert!(core.sites.transposed(core.site_count()).iter().all(|items| !items.is_empty()));
    for (at, group) in core.groups.iter().enumerate() {
        assert!(core.members(at).all(|(_, profit)| (1..=group.budget).contains(&profit)));
        assert!(core.members(at).map(|member| member.1).sum::<u64>() > group.budget);
    }
}

/// Checks all that a presolve owes, and returns its steps.
#[track_caller]
fn checked(case: &Case, Presolved { core, record, .. }: Presolved) -> Vec<Reduction> {
    assert_keeps_promises(&core);
    for (cover, cost) in covers(&core) {
        let restored = record.restore(&cover);
        assert_eq!(case.cost_if_cover(|site| restored[site]), Some(record.paid + cost), "{case:?}");
    }
    for (cover, cost) in case.covers() {
        let projected = record.project(&cover);
        assert!(is_cover(&core, &projected) && record.paid + core.cost_of(&projected) <= cost, "{case:?}");
    }
    let (paid, certificate) = (record.paid, record.into_certificate(Vec::new(), Default::default()));
    assert_eq!(certified_bound(&case.instance(), &certificate), Ok(paid), "{case:?}");
    certificate.reductions.0
}

#[track_caller]
fn steps(case: &Case) -> Vec<Reduction> {
    checked(case, presolve(&case.instance(), &no_limits()).unwrap())
}

fn site(number: u32) -> SiteId {
    SiteId::new(number)
}

#[test]
fn keeps_the_optimum_and_maps_every_cover_both_ways() {
    let mut kinds = HashSet::new();
    for seed in 0..6000 {
        let case = Case::random(seed, 9);
        kinds.extend(steps(&case).iter().map(discriminant));
        if seed % 8 == 0 {
            checked(&case, tidy(&case.instance(), &no_limits()).unwrap());
        }
    }
    assert_eq!(kinds.len(), 9, "the cases must reach every rule");
}

#[test]
fn takes_a_site_that_costs_nothing() {
    assert_eq!(steps(&Case::full(&[0, 1], &[&[0, 1]]))[1], Reduction::Free { site: site(0) });
}

#[test]
fn takes_a_site_whose_own_items_together_exceed_the_budget() {
    let case = Case::counting(&[9, 1, 1], &[&[0], &[0], &[1], &[2]], 3);
    assert_eq!(steps(&case)[0], Reduction::Forced { site: site(0) });
}

#[test]
fn a_lock_can_force_another_site() {
    let mut case = Case::full(&[9, 1], &[&[0, 1]]);
    case.locks[1] = Some(Lock::Out);
    assert_eq!(steps(&case)[1], Reduction::Forced { site: site(0) });
}

#[test]
fn leaves_out_a_site_whose_items_a_cheaper_one_has() {
    let case = Case::counting(&[3, 1, 3, 1], &[&[0, 1, 2], &[0, 2, 3], &[2, 3], &[1]], 2);
    assert_eq!(steps(&case)[0], Reduction::Replaced { site: site(0), by: sites(&[2]).into() });
}

#[test]
fn leaves_out_a_site_that_two_others_replace() {
    let case = Case::counting(&[5, 2, 3], &[&[0, 1], &[0, 2]], 1);
    assert_eq!(steps(&case)[0], Reduction::Replaced { site: site(0), by: sites(&[1, 2]).into() });
}

#[test]
fn takes_a_dominating_corner_of_a_triangle() {
    let case = Case::full(&[2, 2, 3], &[&[0, 1], &[1, 2], &[0, 2]]);
    assert_eq!(steps(&case)[1], Reduction::Dominating { site: site(1), over: site(0) });
}

#[test]
fn moves_the_cost_of_a_simplicial_site_to_its_neighbours() {
    let triangle = Case::full(&[2, 3, 4], &[&[0, 1], &[1, 2], &[0, 2]]);
    assert_eq!(
        steps(&triangle)[1],
        Reduction::Simplicial { site: site(0), neighbours: sites(&[1, 2]).into() }
    );
    let pendant = Case::full(&[2, 3], &[&[0, 1]]);
    assert_eq!(steps(&pendant)[1], Reduction::Simplicial { site: site(0), neighbours: sites(&[1]).into() });
}

#[test]
fn folds_a_site_whose_neighbours_have_optional_and_wide_items() {
    let items: [&[u32]; 6] = [&[0, 1], &[0, 2], &[1, 2], &[1, 3, 4], &[2, 3], &[4]];
    let members = [(0, 0, 1), (1, 0, 1), (2, 1, 1), (3, 1, 1), (4, 1, 1), (5, 1, 1)];
    let case = Case::new(&[3, 2, 2, 1, 1], &items, &members, &[2, 3]);
    assert_eq!(steps(&case)[1], Reduction::Folded { site: site(0), kept: site(2), merged: site(1) });
}

#[test]
fn merges_equal_items_and_requires_what_outgrows_the_budget() {
    let case = Case::counting(&[1; 4], &[&[0, 1], &[0, 1], &[1, 2], &[2, 3], &[0, 3]], 4);
    assert_eq!(steps(&case)[0], Reduction::Merged { item: ItemId::new(1), into: ItemId::new(0) });
    assert_eq!(presolve(&case.instance(), &no_limits()).unwrap().core.required().len(), 1);
}

#[test]
fn drops_an_item_that_a_required_one_implies() {
    let items: [&[u32]; 5] = [&[0, 1, 2], &[0, 1, 3], &[0, 2, 3], &[1, 2, 3], &[0, 1, 2, 3]];
    assert_eq!(steps(&Case::full(&[1; 4], &items))[1], Reduction::Implied { item: ItemId::new(4) });
}

#[test]
fn settles_a_group_that_a_locked_site_serves() {
    let mut case = Case::new(
        &[1; 3],
        &[&[0], &[1, 2], &[1], &[2]],
        &[(0, 0, 1), (1, 0, 1), (2, 1, 1), (3, 1, 1)],
        &[1, 1],
    );
    case.locks[0] = Some(Lock::In);
    assert_eq!(steps(&case)[0], Reduction::Settled { group: GroupId::new(0) });
}

#[test]
fn solves_a_long_chain_of_cliques() {
    let pairs = |start: u32| (start..start + 6).flat_map(move |u| (start..u).map(move |v| (u, v)));
    let graph = Graph::from_pairs(4002, (0..1000).flat_map(|clique| pairs(4 * clique))).unwrap();
    let costs: Vec<u64> = (0..4002).map(|site| 20 + site * 37 % 181).collect();
    let demands = Demands::one_group(vec![1; 15_000], 15_000).unwrap();
    let presolved = presolve(&Instance::new(&graph, &costs, &demands).unwrap(), &no_limits()).unwrap();
    assert_eq!(presolved.core.site_count(), 0);
}

#[test]
fn a_sample_decides_whether_the_rules_run_on_a_large_graph() {
    let count = 100_000;
    let costs = vec![1; count as usize];
    let items_left = |steps: &[u32], twice_every: usize| {
        let ring = steps.iter().flat_map(|step| (0..count).map(move |u| (u, (u + step) % count)));
        let graph = Graph::from_pairs(costs.len(), ring.clone().chain(ring.step_by(twice_every))).unwrap();
        let demands = Demands::one_group(vec![1; graph.edge_count()], count.into()).unwrap();
        let Presolved { core, .. } =
            presolve(&Instance::new(&graph, &costs, &demands).unwrap(), &no_limits()).unwrap();
        assert_keeps_promises(&core);
        core.item_count()
    };
    assert_eq!(items_left(&[1, 7, 50], 5), 300_000);
    assert_eq!(items_left(&[1, 7, 50], 1000), 300_300);
}
