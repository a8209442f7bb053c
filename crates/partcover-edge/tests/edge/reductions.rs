//! The paper's reductions against the fast path, enumeration and a knapsack program.

use partcover_edge::reductions::{
    budgeted_to_weighted_matching, cover_to_budgeted_matching, knapsack_to_prize_cover,
};
use partcover_edge::{Error, Instance, solve, verify};
use partcover_graph::{EdgeId, GroupId};
use partcover_matching::Chosen;
use rand::RngExt;

use crate::case::{Case, Profits, exact, rng};

fn budgeted_matching_by_the_paper(instance: &Instance) -> Option<Vec<EdgeId>> {
    let weighted = budgeted_to_weighted_matching(instance).unwrap();
    weighted.back(&partcover_matching::solve(&weighted.problem(), &Default::default()).unwrap().edges)
}

fn cost_by_the_paper(case: &Case) -> Option<u64> {
    let edges = if case.disjoint {
        budgeted_matching_by_the_paper(&case.instance())?
    } else {
        let budgeted = cover_to_budgeted_matching(&case.instance()).ok()?;
        budgeted.back(&budgeted_matching_by_the_paper(&budgeted.instance())?)
    };
    Some(verify(&case.instance(), &edges, None).unwrap().cost)
}

#[test]
fn the_papers_chain_agrees_with_the_fast_path() {
    let small = (0..1000).map(|seed| Case::small(seed, Profits::EqualInEachGroup));
    for case in small.chain((0..20).map(|seed| Case::ring(seed, 150, 1 + seed as u32, 1))) {
        for case in [case.clone(), case.disjoint(true)] {
            assert_eq!(
                cost_by_the_paper(&case),
                case.solve(&exact()).ok().map(|found| found.cost),
                "{case:?}"
            );
        }
    }
}

#[test]
fn twins_keep_the_optimum_with_profits_too() {
    for case in (0..300).map(|seed| Case::small(seed, Profits::Varied)) {
        let found = cover_to_budgeted_matching(&case.instance()).ok().map(|budgeted| {
            let edges = budgeted.back(&solve(&budgeted.instance(), &exact()).unwrap().edges);
            verify(&case.instance(), &edges, None).unwrap().cost
        });
        assert_eq!(found, case.optimum());
    }
}

#[test]
fn dummies_need_equal_profits() {
    let case = Case::new(&[(0, 1, 1)], &[(0, 1), (0, 2)], &[2]);
    let error = budgeted_to_weighted_matching(&case.instance()).unwrap_err();
    assert_eq!(error, Error::UnequalProfits { group: GroupId::new(0) });
}

#[test]
fn big_m_does_not_swamp_the_costs() {
    // A square whose two perfect matchings differ by 1, and a diagonal that makes M huge.
    let edges = [(0, 1, 1), (2, 3, 2), (1, 2, 1), (3, 0, 1), (0, 2, (1 << 53) - 6)];
    let twice_m = 2.0 * (1u64 << 53) as f64;
    assert_eq!((twice_m - 1.0) + (twice_m - 2.0), (twice_m - 1.0) + (twice_m - 1.0), "floats cannot tell");
    let case = Case::new(&edges, &[(0, 1); 4], &[4]).disjoint(true);
    assert_eq!(cost_by_the_paper(&case), Some(2));
    assert_eq!(case.solve(&exact()).unwrap().edges, [2, 3].map(EdgeId::new));
}

#[test]
fn a_nearly_heaviest_matching_misses_the_quota() {
    // On a path, the odd edges weigh over 99 % of the even ones, and leave both its ends uncovered.
    let edges: Vec<_> = (0..399).map(|u| (u, u + 1, 1)).collect();
    let case = Case::new(&edges, &[(0, 1); 400], &[400]).disjoint(true);
    let weighted = budgeted_to_weighted_matching(&case.instance()).unwrap();
    let [even, odd] =
        [0, 1].map(|first| (first..399).step_by(2).map(|edge| Chosen { edge, count: 1 }).collect::<Vec<_>>());
    let weight = |chosen| partcover_matching::verify(&weighted.problem(), chosen, None).unwrap().weight;
    assert!(100 * weight(&odd) > 99 * weight(&even));
    assert_eq!(weighted.back(&odd), None);
    assert_eq!(weighted.back(&even), Some(case.solve(&exact()).unwrap().edges));
}

#[test]
fn a_vertex_without_edges_gets_no_twin() {
    let case = Case::new(&[(0, 1, 7)], &[(0, 1); 3], &[2]);
    assert_eq!(cost_by_the_paper(&case), Some(7));
    let all = Case::new(&[(0, 1, 7)], &[(0, 1); 3], &[3]);
    assert!(matches!(
        cover_to_budgeted_matching(&all.instance()),
        Err(Error::Infeasible { possible: 2, .. })
    ));
}

#[test]
fn knapsacks_agree_with_dynamic_programming() {
    for seed in 0..60 {
        let mut rng = rng(seed);
        let costs: Vec<u64> = (0..rng.random_range(1..150)).map(|_| rng.random_range(1..300)).collect();
        // Profits that follow the costs make the hard cases.
        let mut profit = |cost: &u64| [rng.random_range(0..300), cost + 30, 2 * cost][seed as usize % 3];
        let profits: Vec<u64> = costs.iter().map(&mut profit).collect();
        let target = rng.random_range(0..=profits.iter().sum::<u64>());
        let mut least = vec![u64::MAX / 2; target as usize + 1];
        least[0] = 0;
        for (cost, &profit) in costs.iter().zip(&profits) {
            for need in (0..least.len()).rev() {
                least[need] = least[need].min(least[need.saturating_sub(profit as usize)] + cost);
            }
        }
        // Stretched profits are too fine for a table with a cell per need.
        for stretch in [1, 1_000_003] {
            let stretched: Vec<u64> = profits.iter().map(|profit| profit * stretch).collect();
            let reduced = knapsack_to_prize_cover(&costs, &stretched, target * stretch).unwrap();
            let solution = solve(&reduced.instance(), &exact()).unwrap();
            let items = reduced.back(&solution.edges);
            assert!(items.iter().map(|&item| profits[item]).sum::<u64>() >= target);
            let cost: u64 = items.iter().map(|&item| costs[item]).sum();
            assert_eq!([cost, solution.bound], [least[target as usize]; 2], "seed {seed}");
        }
    }
}
