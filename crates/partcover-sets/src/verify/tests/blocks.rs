//! Block rows that do not hold: one for each condition, and random damage to true ones.

use partcover_graph::{GroupId, ItemId};
use rand::seq::IndexedMutRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::cases::Case;
use crate::certificate::BlockRow;
use crate::certificate::BlockStep::{self, *};
use crate::decomposition::tests::decompose;
use crate::{Blocks, Certificate, Fault, Multiplier, Reductions, Rows, certified_bound};

/// Three sites cost 4, 5 and 6, and each has an item of its own with the profit 2. Group 0 needs 3, so the best cover
/// costs 9 where the fractional knapsack costs 6.5. Group 1 has an item at the last two sites, which is required.
fn proven(items: &[u32], weights: &[u32], least: u32, steps: &[BlockStep]) -> Result<u64, Fault> {
    let members = [(0, 0, 2), (1, 0, 2), (2, 0, 2), (3, 1, 1)];
    let case = Case::new(&[4, 5, 6], &[&[0], &[1], &[2], &[1, 2]], &members, &[3, 1]);
    let items = items.iter().copied().map(ItemId::new).collect();
    let row = BlockRow { group: GroupId::new(0), items, weights: weights.into(), least, steps: steps.into() };
    let rows = vec![Rows::Blocks(Blocks(vec![(row, Multiplier::new(1.0))]))];
    certified_bound(&case.instance(), &Certificate::new(Reductions::default(), rows))
}

#[test]
fn a_tree_proves_what_the_fractional_knapsack_cannot() {
    let with = |least, steps| proven(&[0, 1, 2], &[4, 5, 6], least, steps);
    assert_eq!(with(7, &[Close(1)]), Ok(7));
    assert_eq!(with(9, &[Take(0), Close(1), Take(1), Take(2), Heavy, Short, Short]), Ok(9));
    assert_eq!(with(9, &[Take(0), Fix(1), Short, Take(1), Close(2), Short]), Ok(9));
}

#[test]
fn a_required_item_counts_with_more_than_the_budget() {
    // With site 0 free, the item of site 0 and the required one need 2 + 4 − 3.
    assert_eq!(proven(&[0, 3], &[0, 5, 6], 5, &[Take(0), Close(1), Close(1)]), Ok(5));
}

#[test]
fn names_the_step_and_the_condition_that_fails() {
    let cases: [(u32, &[BlockStep], usize, &str); 9] = [
        (8, &[Close(1)], 0, "the bound falls short of the right-hand side"),
        (9, &[Take(0), Heavy], 1, "the sites that are taken weigh too little"),
        (9, &[Short], 0, "the free sites may meet the need"),
        (9, &[Fix(1), Short], 1, "the free sites may meet the need"),
        (9, &[Take(0), Take(0)], 1, "its site is unknown or taken"),
        (9, &[Take(3)], 0, "its site is unknown or taken"),
        (9, &[Take(0), Close(0)], 1, "its site gains nothing"),
        (7, &[Close(1), Heavy], 1, "every case has ended before it"),
        (9, &[Take(0), Close(1)], 2, "a case is left open"),
    ];
    for (least, steps, step, cause) in cases {
        let fault = Fault::BadBlock { group: GroupId::new(0), step, cause };
        assert_eq!(proven(&[0, 1, 2], &[4, 5, 6], least, steps), Err(fault));
    }
    assert!(matches!(proven(&[0, 1, 2], &[4, 5], 0, &[Heavy]), Err(Fault::BadRow { .. })));
    assert_eq!(proven(&[1, 0], &[4, 5], 0, &[Heavy]), Err(Fault::UnorderedItem { item: ItemId::new(0) }));
}

#[test]
fn no_damage_proves_more_than_the_optimum() {
    let (mut accepted, mut refused) = (0, 0);
    for seed in 0..2000 {
        let (case, rng) = (Case::random(seed, 12), &mut Xoshiro256PlusPlus::seed_from_u64(seed));
        let Some((certificate, ..)) = decompose(&case, 300_000) else { continue };
        let optimum = case.optimum();
        for _ in 0..50 {
            let mut damaged = certificate.clone();
            let Some(Rows::Blocks(rows)) = damaged.rows.last_mut() else { panic!("the blocks come last") };
            let (row, place) = (&mut rows.0.choose_mut(rng).unwrap().0, rng.random_range(0..6));
            row.least += rng.random_range(0..=row.least / 2 + 1);
            let step = [Take(place), Fix(place), Close(place), Heavy, Short][rng.random_range(0..5)];
            match rng.random_range(0..4) {
                0 => *row.steps.choose_mut(rng).unwrap() = step,
                1 => row.steps = vec![Fix(place), step],
                2 => *row.weights.choose_mut(rng).unwrap() /= 2,
                _ => row.weights.iter_mut().for_each(|weight| *weight *= 2),
            }
            match certified_bound(&case.instance(), &damaged) {
                Ok(bound) => {
                    assert!(bound <= optimum, "seed {seed}");
                    accepted += 1;
                }
                Err(_) => refused += 1,
            }
        }
    }
    assert!(accepted > 100 && refused > 100, "{accepted} {refused}");
}
