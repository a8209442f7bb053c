//! Times the kernels of the cover problems, of their verifiers, and of reading a table.

use std::time::Duration;

use criterion::{Criterion, Throughput};
use partcover_benches::matching::{FAMILIES, bounds, vertex_count};
use partcover_graph::{Adjacency, Demands, Graph, GroupId, Limits};
use partcover_io::Input;
use {partcover_edge as edge, partcover_vertex as vertex};

const EDGE_COUNT: u32 = 200_000;
const GROUP_COUNT: usize = 8;

fn main() {
    let family = FAMILIES.iter().find(|family| family.name == "random").expect("the family exists");
    let edges = family.edges(EDGE_COUNT);
    let graph = Graph::from_pairs(vertex_count(&edges), edges.iter().map(|edge| (edge.u, edge.v)));
    let graph = graph.expect("the family is valid");

    let mut criterion =
        Criterion::default().sample_size(10).warm_up_time(Duration::from_secs(1)).configure_from_args();
    input(&mut criterion, &graph);
    vertex_cover(&mut criterion, &graph);
    edge_cover(&mut criterion, &graph);
    criterion.final_summary();
}

fn input(criterion: &mut Criterion, graph: &Graph) {
    let mut group = criterion.benchmark_group("input");
    group.throughput(Throughput::Elements(EDGE_COUNT.into()));
    group.bench_function("adjacency", |bencher| bencher.iter(|| Adjacency::new(graph)));
    for (name, prefix) in [("csv-numbered", ""), ("csv-named", "station-")] {
        let rows = graph.edges().map(|(edge, [u, v])| format!("{prefix}{u},{prefix}{v},{edge}\n"));
        let table = String::from("source,target,cost\n") + &rows.collect::<String>();
        let read =
            || partcover_io::read_from(&Input::new("-"), table.as_bytes()).expect("the table is valid");
        assert_eq!(read().network.graph.edge_count(), graph.edge_count());
        group.bench_function(name, |bencher| bencher.iter(read));
    }
}

fn vertex_cover(criterion: &mut Criterion, graph: &Graph) {
    let (costs, demands) = (bounds(graph.vertex_count(), 200), four_fifths(bounds(graph.edge_count(), 20)));
    let instance = vertex::Instance::new(graph, &costs, &demands).expect("the sizes agree");
    let solve = |algorithm| {
        let mut options = vertex::Options::default();
        (options.algorithm, options.limits) = (algorithm, Limits::default().with_gap(0.01));
        vertex::solve(&instance, &options).expect("the quotas can be met")
    };
    let cover = solve(vertex::Algorithm::Auto);
    let verify =
        || vertex::verify(&instance, &cover.vertices, Some(&cover.certificate)).expect("the cover holds");
    assert_eq!(verify().cost, cover.cost);

    let rounding = vertex::Algorithm::Bicriteria { epsilon: 0.25, repair: false };
    let mut group = criterion.benchmark_group("vertex-cover");
    group.bench_function("lp-and-rounding", |bencher| bencher.iter(|| solve(rounding)));
    group.bench_function("one-per-cent", |bencher| bencher.iter(|| solve(vertex::Algorithm::Auto)));
    group.bench_function("verify", |bencher| bencher.iter(verify));
}

fn edge_cover(criterion: &mut Criterion, graph: &Graph) {
    let costs = bounds(graph.edge_count(), 1000);
    let mut options = edge::Options::default();
    let mut group = criterion.benchmark_group("edge-cover");
    for (name, largest_profit, gap) in [("exact", 1, 0.0), ("prizes-one-per-mille", 100, 0.001)] {
        let demands = four_fifths(bounds(graph.vertex_count(), largest_profit));
        let instance = edge::Instance::new(graph, &costs, &demands).expect("the sizes agree");
        options.limits.gap = Some(gap);
        let solve = || edge::solve(&instance, &options).expect("the quotas can be met");
        let cover = solve();
        let verify =
            || edge::verify(&instance, &cover.edges, Some(&cover.certificate)).expect("the cover holds");
        assert_eq!(verify().cost, cover.cost);
        group.bench_function(name, |bencher| bencher.iter(solve));
        group.bench_function(format!("verify-{name}"), |bencher| bencher.iter(verify));
    }
}

/// Items join the groups in turn, and each group needs 80 %.
fn four_fifths(profits: Vec<u64>) -> Demands {
    let groups = (0..profits.len()).map(|item| GroupId::new((item % GROUP_COUNT) as u32)).collect();
    let quota = |group| profits.iter().skip(group).step_by(GROUP_COUNT).sum::<u64>() * 4 / 5;
    let quotas = (0..GROUP_COUNT).map(quota).collect();
    Demands::new(groups, profits, quotas).expect("the sizes agree")
}
