//! The verifier: what rows prove with locks and overlap, and a broken answer or row for each condition.

use partcover_graph::{GroupId, ItemId, Lock, SiteId};
use partcover_sets::{
    Certificate, Clique, Fault, Knapsack, Multiplier, Reductions, Rows, certified_bound, verify,
};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::cases::{Case, sites};

fn multipliers(values: &[f32]) -> Vec<Multiplier> {
    values.iter().copied().map(Multiplier::new).collect()
}

fn items(numbers: &[u32]) -> Vec<ItemId> {
    numbers.iter().copied().map(ItemId::new).collect()
}

fn clique(numbers: &[u32], slope: u32, multiplier: f32) -> Rows {
    Rows::Cliques(vec![Clique { items: items(numbers), slope, multiplier: Multiplier::new(multiplier) }])
}

fn knapsack(group: u32, numbers: &[u32], step: u64, multiplier: f32) -> Rows {
    let (group, multiplier) = (GroupId::new(group), Multiplier::new(multiplier));
    Rows::Knapsacks(vec![Knapsack { group, items: items(numbers), step, multiplier }])
}

fn bound(case: &Case, rows: impl IntoIterator<Item = Rows>) -> Result<u64, Fault> {
    certified_bound(&case.instance(), &Certificate::new(Reductions::default(), rows.into_iter().collect()))
}

/// Group 0 needs five of the six edges among sites 0 to 3. Item 6 has three sites, and only site 4, which is locked
/// in, covers item 7. Site 5 is locked out. Group 1 needs two of the items 5 to 7.
fn tetrahedron() -> Case {
    let sets: [&[u32]; 8] = [&[0, 1], &[0, 2], &[0, 3], &[1, 2], &[1, 3], &[2, 3, 5], &[0, 1, 2], &[4]];
    let members: Vec<_> = (0..6).map(|item| (item, 0, 1)).chain((5..8).map(|item| (item, 1, 1))).collect();
    let mut case = Case::new(&[10, 10, 10, 11, 100, 1], &sets, &members, &[5, 2]);
    (case.locks[4], case.locks[5]) = (Some(Lock::In), Some(Lock::Out));
    case
}

#[test]
fn names_each_fault_of_an_answer() {
    let answer = |numbers: &[u32]| {
        verify(&tetrahedron().instance(), &sites(numbers), None)
            .map(|verified| (verified.cost, verified.covered))
    };
    assert_eq!(answer(&[4, 1, 0]), Ok((120, vec![5, 2])));
    assert_eq!(answer(&[6]), Err(Fault::UnknownSite { site: SiteId::new(6) }));
    assert_eq!(answer(&[4, 4]), Err(Fault::RepeatedSite { site: SiteId::new(4) }));
    assert_eq!(answer(&[0, 1, 2]), Err(Fault::BrokenLock { site: SiteId::new(4), lock: Lock::In }));
    assert_eq!(answer(&[0, 1, 4, 5]), Err(Fault::BrokenLock { site: SiteId::new(5), lock: Lock::Out }));
    assert_eq!(answer(&[0, 4]), Err(Fault::QuotaMissed { group: GroupId::new(0), quota: 5, covered: 3 }));
}

#[test]
fn rows_add_to_what_the_locks_cost() {
    assert_eq!(bound(&tetrahedron(), []), Ok(100));
    // Σ y + Σ z ≥ 3, with one item to spare.
    let rows = [clique(&[0, 1, 2, 3, 4, 5], 1, 10.0), Rows::Budgets(multipliers(&[10.0, 0.0]))];
    assert_eq!(bound(&tetrahedron(), rows), Ok(120));
    assert_eq!(bound(&tetrahedron(), [knapsack(1, &[5, 6], 1, 10.0)]), Ok(110));
}

#[test]
fn an_item_earns_the_prices_of_all_its_groups() {
    let members = [(0, 0, 1), (1, 0, 1), (0, 1, 1), (1, 1, 1)];
    let case = Case::new(&[7, 8], &[&[0], &[1]], &members, &[1, 1]);
    assert_eq!(
        bound(&case, [Rows::Items(multipliers(&[7.0, 7.0])), Rows::Budgets(multipliers(&[3.0, 4.0]))]),
        Ok(7)
    );
}

#[test]
fn names_each_fault_of_a_row() {
    let item = ItemId::new;
    let faults = [
        (Rows::Budgets(multipliers(&[1.0])), Fault::WrongLength { what: "groups", found: 1, expected: 2 }),
        (Rows::Items(multipliers(&[1.0])), Fault::WrongLength { what: "items", found: 1, expected: 8 }),
        (Rows::Items(multipliers(&[f32::MAX; 8])), Fault::Overflow),
        (clique(&[0, 1, 8], 1, 1.0), Fault::UnknownItem { item: item(8) }),
        (knapsack(1, &[6, 7], 1, 1.0), Fault::UnknownItem { item: item(7) }),
        (knapsack(0, &[1, 1], 1, 1.0), Fault::UnorderedItem { item: item(1) }),
        (knapsack(0, &[5, 6], 1, 1.0), Fault::ForeignItem { item: item(6) }),
        (knapsack(2, &[5], 1, 1.0), Fault::ForeignItem { item: item(5) }),
        (knapsack(0, &[0], 0, 1.0), Fault::ZeroStep),
    ];
    for (rows, fault) in faults {
        assert_eq!(bound(&tetrahedron(), [rows]), Err(fault));
    }
    // A star, an edge too few, an edge twice, an item of three sites, and too steep a slope.
    for (numbers, slope) in
        [(&[0, 1, 2][..], 1), (&[0, 1, 2, 3, 4], 1), (&[0, 1, 3, 3], 1), (&[0, 1, 3, 6], 1), (&[0, 1, 3], 4)]
    {
        assert_eq!(
            bound(&tetrahedron(), [clique(numbers, slope, 1.0)]),
            Err(Fault::NotAClique { items: items(numbers) })
        );
    }
}

#[test]
fn no_rows_prove_more_than_the_optimum() {
    let (mut positive, mut cliques) = (0, 0);
    for seed in 0..2500 {
        let (case, rng) = (Case::random(seed, 5), &mut Xoshiro256PlusPlus::seed_from_u64(seed));
        let (optimum, locked, groups) =
            (case.optimum(), bound(&case, []).unwrap(), case.demands.group_count());
        for _ in 0..30 {
            let amount =
                |rng: &mut Xoshiro256PlusPlus| optimum as f32 * rng.random_range(0.0..1.2f32).powi(3);
            let group = rng.random_range(0..groups);
            let entries = (0..case.members.len()).filter(|&at| case.demands.groups()[at].index() == group);
            let mut members: Vec<u32> =
                entries.filter(|_| rng.random_bool(0.8)).map(|at| case.members[at].get()).collect();
            members.dedup();
            let (quota, within) = (case.demands.quotas()[group], rng.random_range(0..32));
            let mut edges: Vec<_> = case.sets.items().filter(|(_, ends)| ends.len() == 2).collect();
            edges.retain(|(_, ends)| ends.iter().all(|end| within >> end.get() & 1 == 1));
            edges.sort_by_key(|edge| edge.1);
            edges.dedup_by_key(|edge| edge.1);
            let edges: Vec<u32> = edges.iter().map(|edge| edge.0.get()).collect();
            let step = rng.random_range(1..=quota + 1);
            let clique = clique(&edges, rng.random_range(0..4), amount(rng) / 2.0);
            cliques += u32::from(edges.len() >= 3 && bound(&case, [clique.clone()]).is_ok());
            let rows = [
                knapsack(group as u32, &members, step, amount(rng) / rng.random_range(1..=step) as f32),
                clique,
                Rows::Items(case.sets.items().map(|_| Multiplier::new(amount(rng) / 3.0)).collect()),
                Rows::Budgets(vec![Multiplier::new(amount(rng) / (quota + 1) as f32); groups]),
            ];
            let proven = bound(&case, rows.into_iter().filter(|_| rng.random())).unwrap_or(0);
            assert!(proven <= optimum, "seed {seed}");
            positive += u32::from(proven > locked);
        }
    }
    assert!(
        positive > 3000 && cliques > 300,
        "{positive} certificates proved anything, {cliques} had a clique"
    );
}
