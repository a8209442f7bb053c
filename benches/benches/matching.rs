//! Times the matching solver on the hard families, and on ever larger degree bounds.

use criterion::{BenchmarkGroup, BenchmarkId, Criterion, SamplingMode, measurement::WallTime};
use partcover_benches::matching::{FAMILIES, bounds, vertex_count};
use partcover_matching::{Options, Problem, solve, verify};

const SIZES: [u32; 2] = [10_000, 100_000];

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    hard_families(criterion.benchmark_group("matching"));
    growing_bounds(criterion.benchmark_group("b-matching"));
    criterion.final_summary();
}

fn hard_families(mut group: BenchmarkGroup<'_, WallTime>) {
    for family in FAMILIES {
        for size in SIZES {
            let edges = family.edges(size);
            measure(&mut group, BenchmarkId::new(family.name, size), &family.problem(&edges));
        }
    }
}

fn growing_bounds(mut group: BenchmarkGroup<'_, WallTime>) {
    for family in FAMILIES.iter().filter(|family| ["random", "tiny-range-geometric"].contains(&family.name)) {
        let edges = family.edges(SIZES[1]);
        for largest in [10, 1_000, 1_000_000_000] {
            let (degrees, capacities) = (bounds(vertex_count(&edges), largest), bounds(edges.len(), largest));
            let problem = family.problem(&edges).max_degrees(&degrees).capacities(&capacities);
            measure(&mut group, BenchmarkId::new(family.name, largest), &problem);
        }
    }
}

/// Times `solve`, once its answer is proven optimal.
fn measure(group: &mut BenchmarkGroup<'_, WallTime>, id: BenchmarkId, problem: &Problem<'_>) {
    group.sampling_mode(SamplingMode::Flat).bench_function(id, |bencher| {
        let run = || solve(problem, &Options::default()).expect("every family is feasible");
        let matching = run();
        let verified = verify(problem, &matching.edges, Some(&matching.certificate));
        assert_eq!(verified.map(|verified| verified.bound), Ok(Some(matching.weight)));
        bencher.iter(run);
    });
}
