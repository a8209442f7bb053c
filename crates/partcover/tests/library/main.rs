//! The front against enumeration in exact decimals, on amounts that force it to round.

mod forgery;
mod sets;
mod verifier;

use partcover::graph::{Amounts, Decimal, Graph, GroupId, Labels, Network};
use partcover::{Answer, Claim, Error, Problem, Status, Task, edge, integer_program, lp, solve, vertex};
use proptest::prelude::*;

const WHOLE: &str = "[0-9]";
const AWKWARD: &str =
    "[0-9]|0\\.[0-9]{17}|0\\.3|0\\.30000000000000004|[1-6]e20|1e-30|0\\.3{16}|0\\.6{16}|10{19}[1-3]";

fn amounts(texts: &[impl AsRef<str>]) -> Option<Amounts> {
    Some(texts.iter().map(|text| text.as_ref().to_owned()).collect::<Vec<_>>().try_into().unwrap())
}

/// Up to five vertices and seven edges, with every column filled, and two groups.
fn networks(amount: &'static str) -> impl Strategy<Value = Network> {
    let edges = prop::collection::vec((0..5u32, 0..5u32, amount, 0..2u32), 0..8);
    let vertices = prop::collection::vec((amount, 0..2u32), 5);
    (edges, vertices, "0%|30%|50%|100%|0\\.3|0\\.6|2").prop_map(|(edges, vertices, quota)| {
        let mut network = Network::numbered(Graph::from_pairs(5, edges.iter().map(|e| (e.0, e.1))).unwrap());
        let labels = |groups: Vec<u32>| {
            Some(Labels {
                names: ["a", "b"].into_iter().collect(),
                groups: groups.into_iter().map(GroupId::new).collect(),
            })
        };
        let (of_edges, edge_groups): (Vec<_>, _) = edges.into_iter().map(|e| (e.2, e.3)).unzip();
        let (of_vertices, vertex_groups): (Vec<_>, _) = vertices.into_iter().unzip();
        let Network { edges, vertices, quotas, .. } = &mut network;
        (edges.profit, edges.cost, edges.weight) =
            (amounts(&of_edges), amounts(&of_edges), amounts(&of_edges));
        (vertices.profit, vertices.cost) = (amounts(&of_vertices), amounts(&of_vertices));
        (edges.group, vertices.group) = (labels(edge_groups), labels(vertex_groups));
        quotas.every = Some(quota.parse().unwrap());
        network
    })
}

/// The best objective over all subsets.
fn optimum(network: &Network, problem: Problem) -> Option<Decimal> {
    let ends = network.graph.all_ends();
    let (edges, vertices) = (&network.edges, &network.vertices);
    let (costs, profits, labels) = match problem {
        Problem::VertexCover => (&vertices.cost, &edges.profit, &edges.group),
        _ => (&edges.cost, &vertices.profit, &vertices.group),
    };
    let (costs, profits, groups) = (costs.as_ref()?, profits.as_ref()?, &labels.as_ref()?.groups);
    let objective = |subset: u32| {
        let chosen = || (0..costs.len()).filter(|index| subset >> index & 1 == 1);
        let degree =
            |vertex: usize| chosen().flat_map(|edge| ends[edge]).filter(|end| end.index() == vertex).count();
        let is_covered = |item: usize| match problem {
            Problem::VertexCover => ends[item].iter().any(|end| subset >> end.index() & 1 == 1),
            _ => degree(item) > 0,
        };
        let meets_quota = |group| {
            let items = || (0..profits.len()).filter(|&item| groups[item].index() == group);
            let quota = network.quotas.every.as_ref().unwrap().of(&profits.sum(items()));
            profits.sum(items().filter(|&item| is_covered(item))) >= quota
        };
        let is_feasible = match problem {
            Problem::Matching(_) => (0..5).all(|v| degree(v) <= 1),
            Problem::DisjointEdgeCover => (0..2).all(meets_quota) && (0..5).all(|v| degree(v) <= 1),
            _ => (0..2).all(meets_quota),
        };
        is_feasible.then(|| costs.sum(chosen()))
    };
    let objectives = (0..1 << costs.len()).filter_map(objective);
    if matches!(problem, Problem::Matching(_)) { objectives.max() } else { objectives.min() }
}

fn exact_tasks() -> [Task; 4] {
    let (mut vertex, mut edge) = (vertex::Options::default(), edge::Options::default());
    (vertex.algorithm, edge.algorithm) = (vertex::Algorithm::Exact, edge::Algorithm::Exact);
    [
        Task::VertexCover(vertex),
        Task::EdgeCover(edge.clone()),
        Task::DisjointEdgeCover(edge),
        Task::Matching(Default::default(), Default::default()),
    ]
}

/// Solves, and verifies the answer as it comes back from JSON.
fn verified(network: &Network, task: &Task) -> Option<Answer> {
    let answer = match solve(network, task) {
        Err(Error::Infeasible { .. }) => return None,
        other => other.unwrap(),
    };
    let mut json = Vec::new();
    Claim::new(network, &answer).write_json(&mut json).unwrap();
    let claim = Claim::from_json(str::from_utf8(&json).unwrap()).unwrap();
    assert_eq!(claim.verify(network, Some(&answer.certificate)).unwrap().short_groups, [""; 0]);
    Some(answer)
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(300))]

    #[test]
    fn rounding_keeps_exact_covers_optimal_and_bounds_true(network in networks(AWKWARD)) {
        for task in exact_tasks() {
            if task.problem() == Problem::DisjointEdgeCover && matches!(solve(&network, &task), Err(Error::TooPrecise { .. })) {
                continue;
            }
            let (answer, optimum) = (verified(&network, &task), optimum(&network, task.problem()));
            prop_assert_eq!(answer.is_some(), optimum.is_some());
            let (Some(answer), Some(optimum)) = (answer, optimum) else { continue };
            let mut figures = [&answer.certified_bound, &answer.bound, &optimum, &answer.objective];
            if matches!(task, Task::Matching(..)) {
                figures.reverse();
            }
            prop_assert!(figures.is_sorted(), "{figures:?}");
            if !matches!(task, Task::Matching(..)) {
                prop_assert_eq!((answer.status, &answer.objective), (Status::Optimal, &optimum));
            }
            prop_assert!(answer.status == Status::Optimal || answer.notes.iter().any(|note| note.contains("digits")));
        }
    }

    #[test]
    fn the_exported_program_has_the_same_optimum(network in networks(WHOLE)) {
        for task in exact_tasks() {
            let model = integer_program(&network, task.problem()).unwrap();
            let optimum = optimum(&network, task.problem()).map(|optimum| optimum.to_f64());
            prop_assert_eq!(solve_integer(&model).map(f64::round), optimum);
        }
    }
}

fn solve_integer(model: &lp::Model) -> Option<f64> {
    match lp::Backend::Microlp.solve_integer(model, None).unwrap() {
        lp::Outcome::Optimal(point) => Some(point.objective),
        lp::Outcome::Infeasible => None,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_huge_cost_that_is_not_paid_does_not_drown_the_others() {
    let mut network = Network::numbered(Graph::from_pairs(5, [(0, 1), (1, 2), (3, 4)]).unwrap());
    network.vertices.cost = amounts(&["0.1", "0.25", "0.1", "6e20", "0.105361"]);
    let answer = verified(&network, &Task::VertexCover(Default::default())).unwrap();
    assert_eq!((answer.status, answer.objective.to_string()), (Status::Optimal, "0.305361".into()));
}

#[test]
fn exact_is_exact_for_many_profits_in_thirds() {
    // In each group, 2/3 + 2/3 falls short of the quota in the 17th digit, and 1 + 1/3 meets it.
    let edges = (0..400).map(|edge| (2 * edge, 2 * edge + 1));
    let mut network = Network::numbered(Graph::from_pairs(800, edges).unwrap());
    let kinds =
        [("0.6666666666666666", "3"), ("1", "5"), ("0.6666666666666666", "3"), ("0.3333333333333333", "1")];
    network.edges.profit = amounts(&kinds.map(|(profit, _)| profit).repeat(100));
    network.vertices.cost = amounts(&kinds.map(|(_, cost)| [cost; 2]).concat().repeat(100));
    let groups = (0..400).map(|edge| GroupId::new(edge / 4)).collect();
    network.edges.group = Some(Labels { names: (0..100).map(|group| group.to_string()).collect(), groups });
    network.quotas.every = Some("50%".parse().unwrap());
    let answer = verified(&network, &exact_tasks()[0]).unwrap();
    assert_eq!((answer.status, answer.objective), (Status::Optimal, 600.into()));
}

#[test]
fn a_negative_cost_is_named() {
    let mut network = Network::numbered(Graph::from_pairs(2, [(0, 1)]).unwrap());
    network.edges.cost = amounts(&["-1.5"]);
    let error = solve(&network, &Task::EdgeCover(Default::default())).unwrap_err();
    assert_eq!(error.to_string(), r#"edge 0 ("0" to "1") has the cost -1.5, and a cost cannot be negative"#);
}
