//! Times the enumeration of guesses, as warm starts, a second thread and pruning are added in turn.

use criterion::{BenchmarkId, Criterion, SamplingMode};
use partcover_graph::{Demands, Graph, GroupId};
use partcover_vertex::{Algorithm, Backend, Instance, Options, solve, verify};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// These make 2,486 guesses.
const VERTICES: u32 = 70;
const GROUPS: u32 = 2;
const EDGES: usize = 280;

/// A name, then: cold starts, threads, exhaustive.
const VARIANTS: [(&str, bool, usize, bool); 4] = [
    ("cold", true, 1, true),
    ("warm", false, 1, true),
    ("warm-2-threads", false, 2, true),
    ("pruned", false, 1, false),
];

fn main() {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(0);
    let costs: Vec<u64> = (0..VERTICES).map(|_| rng.random_range(1..=100)).collect();
    let pairs = (0..EDGES).map(|_| (rng.random_range(0..VERTICES), rng.random_range(0..VERTICES)));
    let graph = Graph::from_pairs(costs.len(), pairs).expect("the ends are vertices");
    let (groups, profits) =
        (0..EDGES).map(|_| (GroupId::new(rng.random_range(0..GROUPS)), rng.random_range(1..=100))).unzip();
    let mut demands = Demands::new(groups, profits, vec![0; GROUPS as usize]).expect("the groups exist");
    demands.set_quotas(demands.totals().iter().map(|total| total / 2).collect()).expect("one quota a group");
    let instance = Instance::new(&graph, &costs, &demands).expect("the parts fit");

    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut group = criterion.benchmark_group("guess");
    for &backend in Backend::ALL.iter().filter(|backend| backend.available().is_ok()) {
        for (name, cold_starts, threads, exhaustive) in VARIANTS {
            let mut options = Options::default();
            (options.algorithm, options.lp, options.cold_starts) =
                (Algorithm::Guess { exhaustive }, backend, cold_starts);
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().expect("threads start");
            let run = || pool.install(|| solve(&instance, &options)).expect("the instance is feasible");
            group.sampling_mode(SamplingMode::Flat).bench_function(
                BenchmarkId::new(backend.name(), name),
                |bencher| {
                    let mut last = None;
                    bencher.iter(|| last = Some(run()));
                    let solution = last.expect("the benchmark ran");
                    assert_eq!(
                        verify(&instance, &solution.vertices, None).map(|answer| answer.cost),
                        Ok(solution.cost)
                    );
                    assert!(solution.cost <= 2 * solution.bound);
                },
            );
        }
    }
    group.finish();
    criterion.final_summary();
}
