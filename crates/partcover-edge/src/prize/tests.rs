//! Tests of the parts of the search that small instances never reach through `solve`.

use partcover_graph::{Demands, Graph, GroupId, Limits};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::beam::search_no_wider;
use super::blocks::Blocks;
use super::duals::{Duals, Reduced};
use super::engine::Engine;
use super::knapsack::{Item, Table, critical_price, priced_bound};
use super::model::Model;
use super::relaxation::{Context, Relaxation};
use super::run::Run;
use crate::cover::Cheapest;
use crate::{Algorithm, Certificate, Instance, Options, Work, certified_bound, solve};

const PLENTY: u64 = 1 << 40;

/// Hands `check` a run with a rounded plan, a relaxation at poor values, and the optimum.
fn on_random_models(check: impl Fn(Run, &Instance, &Relaxation, u64)) {
    for seed in 0..150 {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let pairs = (0..60).map(|edge| (edge % 24, (edge + rng.random_range(1..5)) % 24));
        let graph = Graph::from_pairs(24, pairs).unwrap();
        let costs: Vec<u64> = (0..60).map(|_| rng.random_range(20..40)).collect();
        let groups = (0..24).map(|vertex| GroupId::new(vertex / 4)).collect();
        let demands =
            Demands::new(groups, (0..24).map(|_| rng.random_range(5..30)).collect(), vec![20; 6]).unwrap();
        let instance = Instance::new(&graph, &costs, &demands).unwrap().disjoint(seed % 3 == 0);
        let optimum =
            solve(&instance, &Options { algorithm: Algorithm::Exact, ..Options::default() }).unwrap().cost;

        let (model, watch) =
            (Model::new(&instance, &Cheapest::new(&instance).unwrap()), Limits::default().start().unwrap());
        let context = Context::new(&instance, &watch);
        let mut run = Run::new(&instance, &model, &context);
        let values = (0..24).map(|_| rng.random_range(10.0..25.0)).collect();
        let relaxation = Relaxation::new(&model, values, &context, &mut run.work).unwrap();
        run.offer(relaxation.plan.clone());
        if run.best.is_some() {
            check(run, &instance, &relaxation, optimum);
        }
    }
}

#[test]
fn a_narrow_beam_bounds_the_optimum_and_reaches_it_by_backtracking() {
    on_random_models(|run, _, relaxation, optimum| {
        let duals = Duals::new(run.model, relaxation);
        let reduced = Reduced::new(run.model, &duals);
        let search = |width, effort| {
            search_no_wider(width, &reduced, run.cutoff + 1, effort, run.context.watch, &mut Work::default())
        };
        for (width, effort) in [(1, 1), (2, 200), (8, 200), (8, 2000)] {
            assert!(search(width, effort).bound <= optimum);
        }
        let complete = search(8, PLENTY);
        assert_eq!((complete.plan.map(|plan| plan.cost), complete.bound), (Some(optimum), optimum));
    });
}

#[test]
fn blocks_alone_bound_the_optimum_and_reach_it_by_merging() {
    on_random_models(|mut run, _, relaxation, optimum| {
        let mut blocks = Blocks::new(run.model, &Duals::new(run.model, relaxation));
        for effort in [1, 500] {
            run.search_blocks(&mut blocks, relaxation, effort).unwrap();
            assert!(run.bound <= optimum);
        }
        run.search_blocks(&mut blocks, relaxation, PLENTY).unwrap();
        assert_eq!((run.cutoff, run.bound), (optimum, optimum));
    });
}

#[test]
fn a_long_turn_of_the_engine_reaches_the_optimum_and_proves_it_unless_the_edges_must_be_disjoint() {
    on_random_models(|mut run, instance, _, optimum| {
        let mut engine = Engine::new(instance, 1 << 24, Certificate::default(), 0);
        for states in [1, PLENTY] {
            run.work.states = states;
            engine.take_turn(&mut run);
            let proven = if states == PLENTY && !instance.disjoint { optimum } else { 0 };
            assert_eq!((run.bound, engine.certified_bound), (proven, proven));
            assert_eq!(certified_bound(instance, &engine.certificate), Ok(proven));
        }
        assert!(instance.disjoint || run.cutoff == optimum);
    });
}

#[test]
fn a_table_lies_between_the_fractional_and_the_whole_optimum() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    for _ in 0..500 {
        let items =
            [(); 8].map(|()| Item { value: rng.random_range(-5.0..50.0), profit: rng.random_range(0..100) });
        let need = rng.random_range(0..=items.iter().map(|item| item.profit).sum());
        let subset = |mask: usize| (0..8).filter(move |item| mask >> item & 1 == 1).map(|item| items[item]);
        let whole = (0..256)
            .filter(|&mask| subset(mask).map(|item| item.profit).sum::<u64>() >= need)
            .map(|mask| subset(mask).map(|item| item.value).sum())
            .fold(f64::INFINITY, f64::min);
        let fractional = priced_bound(&items, need, critical_price(&items, need));
        for cells in [1, 4, 32] {
            let bound = Table::new(&items, need, cells).bound(0, need);
            assert!((fractional - 1e-9..=whole + 1e-9).contains(&bound), "{fractional} {bound} {whole}");
        }
        assert!((Table::new(&items, need, 1000).bound(0, need) - whole).abs() < 1e-9);
    }
}
