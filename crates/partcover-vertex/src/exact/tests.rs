//! The search by itself. Through `solve` it starts from a cover that is mostly optimal already, which would
//! hide a wrong cut or rule.

use partcover_graph::Limits;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{Core, Goal, Outcome, search};

/// Up to three blocks of vertices, each with groups of its own.
fn random_core(seed: u64) -> Core {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let blocks = [1, 1, 1, 2, 3][rng.random_range(0..5)];
    let (size, groups) = (rng.random_range(2..=15 / blocks), rng.random_range(1..5));
    let [top_cost, top_profit] = [(); 2].map(|()| [1, 3, 100, 1 << 40][rng.random_range(0..4)]);
    let costs = (0..blocks * size).map(|_| rng.random_range(1..=top_cost)).collect();
    let mut core = Core::new(costs, vec![1; (blocks * groups) as usize]);
    let mut totals = vec![0; core.needs.len()];
    for _ in 0..rng.random_range(1..6) * blocks * size {
        let block = rng.random_range(0..blocks);
        let [u, v] = [(); 2].map(|()| block * size + rng.random_range(0..size));
        let (group, profit) =
            (block * groups + rng.random_range(0..groups), rng.random_range(1..=top_profit));
        core.add_edge(u, v, group, profit);
        totals[group as usize] += profit;
    }
    core.needs =
        totals.iter().map(|total| total * [30, 60, 80, 90, 100][rng.random_range(0..5)] / 100).collect();
    core
}

/// The cost of a set of vertices, given as bits, if it is a cover.
fn cost_if_cover(core: &Core, set: u32) -> Option<u64> {
    let mut needs = core.needs.clone();
    for edge in core.edges.iter().filter(|edge| set & (1 << edge.ends[0] | 1 << edge.ends[1]) != 0) {
        needs[edge.group as usize] = needs[edge.group as usize].saturating_sub(edge.profit);
    }
    let costs = core.costs.iter().enumerate().map(|(vertex, cost)| cost * u64::from(set >> vertex & 1));
    needs.iter().all(|&need| need == 0).then(|| costs.sum())
}

/// The outcome, and the cost of its cover after a check.
fn run(core: &Core, cutoff: u64, gap: f64, work: u64) -> (Outcome, Option<u64>) {
    let outcome = search(core.clone(), Goal { cutoff, gap, work }, &Limits::default().start().unwrap());
    let set = outcome.cover.as_ref().map(|cover| cover.iter().map(|vertex| 1 << vertex).sum());
    (outcome, set.map(|set| cost_if_cover(core, set).expect("a cover meets every need")))
}

#[test]
fn meets_every_kind_of_goal() {
    let mut nodes = 0;
    for seed in 0..1200 {
        let core = random_core(seed);
        let optimum = (0..1 << core.costs.len()).filter_map(|set| cost_if_cover(&core, set)).min().unwrap();
        for cutoff in [u64::MAX, optimum + 1, optimum] {
            let (outcome, cost) = run(&core, cutoff, 0.0, u64::MAX);
            assert_eq!(
                (cost, outcome.bound),
                ((optimum < cutoff).then_some(optimum), optimum),
                "seed {seed}"
            );
            nodes += outcome.nodes;
        }
        for cutoff in [u64::MAX, optimum + optimum / 8] {
            let (outcome, cost) = run(&core, cutoff, 0.1, u64::MAX);
            assert!(
                outcome.bound <= optimum && 10 * outcome.bound >= 9 * cost.unwrap_or(cutoff),
                "seed {seed}"
            );
        }
        let (outcome, _) = run(&core, u64::MAX, 0.0, 50 * seed);
        assert!(outcome.bound <= optimum && outcome.work < 50 * seed + 200_000, "seed {seed}");
    }
    assert!(nodes > 300, "the cases must need branching");
}

#[test]
fn proves_the_cutoff_when_there_is_no_cover() {
    let mut core = Core::new(vec![1], vec![2]);
    core.add_edge(0, 0, 0, 1);
    let (outcome, cost) = run(&core, u64::MAX, 0.0, u64::MAX);
    assert_eq!((cost, outcome.bound), (None, u64::MAX));
}
