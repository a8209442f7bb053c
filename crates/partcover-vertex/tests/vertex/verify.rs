//! The verifier: what each kind of row proves, and a broken answer or certificate for each condition.

use partcover_graph::{EdgeId, GroupId, VertexId};
use partcover_vertex::{Certificate, Fault, Knapsack, Multiplier, Rows, Triangle, certified_bound, verify};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::cases::Case;

fn multipliers(values: &[f32]) -> Vec<Multiplier> {
    values.iter().copied().map(Multiplier::new).collect()
}

fn triangle(edges: [u32; 3], multiplier: f32) -> Rows {
    Rows::Triangles(vec![Triangle { edges: edges.map(EdgeId::new), multiplier: Multiplier::new(multiplier) }])
}

fn knapsack(edges: &[u32], step: u64, multiplier: f32) -> Rows {
    let edges = edges.iter().copied().map(EdgeId::new).collect();
    Rows::Knapsacks(vec![Knapsack { edges, step, multiplier: Multiplier::new(multiplier) }])
}

fn bound(case: &Case, rows: impl IntoIterator<Item = Rows>) -> Result<u64, Fault> {
    certified_bound(&case.instance(), &Certificate { rows: rows.into_iter().collect() })
}

/// The triangle 0 1 2 is group 0 and must be covered. Group 1 has a tail, a loop, and a second edge 0 1.
fn kite() -> Case {
    let edges = [(0, 1, 1, 0), (1, 2, 1, 0), (2, 0, 1, 0), (2, 3, 2, 1), (3, 3, 2, 1), (1, 0, 2, 1)];
    Case::new(&[10, 10, 10, 7], &edges, &[3, 2])
}

fn answer(vertices: &[u32]) -> Result<(u64, Vec<u64>, u64), Fault> {
    let vertices: Vec<_> = vertices.iter().copied().map(VertexId::new).collect();
    verify(&kite().instance(), &vertices, None)
        .map(|verified| (verified.cost, verified.covered, verified.bound))
}

#[test]
fn derives_cost_and_coverage() {
    assert_eq!(answer(&[2, 0]), Ok((20, vec![3, 4], 0)));
    assert_eq!(answer(&[0, 1, 2, 3]), Ok((37, vec![3, 6], 0)));
}

#[test]
fn names_each_fault_of_an_answer() {
    assert_eq!(answer(&[0, 4]), Err(Fault::UnknownVertex { vertex: VertexId::new(4) }));
    assert_eq!(answer(&[0, 1, 0]), Err(Fault::RepeatedVertex { vertex: VertexId::new(0) }));
    assert_eq!(answer(&[0, 3]), Err(Fault::QuotaMissed { group: GroupId::new(0), quota: 3, covered: 2 }));
}

#[test]
fn a_good_answer_does_not_excuse_its_certificate() {
    let certificate = Certificate { rows: vec![knapsack(&[0], 0, 1.0)] };
    assert_eq!(
        verify(&kite().instance(), &[0, 1].map(VertexId::new), Some(&certificate)),
        Err(Fault::ZeroStep)
    );
}

#[test]
fn edge_rows_pay_for_what_they_overdraw() {
    let flows = |values: [f32; 6]| Rows::Edges(multipliers(&values));
    assert_eq!(bound(&kite(), [flows([5.0, 5.0, 5.0, 0.0, 0.0, 0.0])]), Ok(15));
    // Each corner is 2 over its cost.
    assert_eq!(bound(&kite(), [flows([6.0, 6.0, 6.0, 0.0, 0.0, 0.0])]), Ok(12));
    // The loop may stay uncovered, so its flow counts only up to its price, and that is paid on the budget.
    let with_loop = flows([5.0, 5.0, 5.0, 0.0, 2.0, 0.0]);
    assert_eq!(bound(&kite(), [with_loop.clone()]), Ok(15));
    assert_eq!(bound(&kite(), [with_loop, Rows::Budgets(multipliers(&[0.0, 1.0]))]), Ok(13));
}

#[test]
fn a_loop_loads_its_vertex_once() {
    let case = Case::new(&[7, 1], &[(0, 0, 1, 0)], &[1]);
    assert_eq!(bound(&case, [Rows::Edges(multipliers(&[7.0]))]), Ok(7));
    assert_eq!(bound(&case, [knapsack(&[0], 1, 7.0)]), Ok(7));
}

#[test]
fn a_triangle_needs_two_corners() {
    assert_eq!(bound(&kite(), [triangle([2, 0, 1], 10.0)]), Ok(20));
    // Edge 5 may stay uncovered, and then one corner is enough.
    assert_eq!(bound(&kite(), [triangle([2, 5, 1], 10.0)]), Ok(10));
}

#[test]
fn rounding_a_knapsack_counts_whole_vertices() {
    // Any two of three loops bring 8 of the 9 needed.
    let case = Case::new(&[100, 100, 101], &[(0, 0, 4, 0), (1, 1, 4, 0), (2, 2, 4, 0)], &[9]);
    assert_eq!(bound(&case, [knapsack(&[0, 1, 2], 9, 25.0)]), Ok(225));
    assert_eq!(bound(&case, [knapsack(&[0, 1, 2], 4, 100.0)]), Ok(300));
    assert_eq!(bound(&case, [knapsack(&[], 4, 100.0)]), Ok(0));
}

#[test]
fn the_bound_is_rounded_up_to_the_costs_divisor() {
    let case = Case::new(&[30, 45], &[(0, 1, 1, 0)], &[1]);
    for (flow, expected) in [(0.0, 0), (1e-9, 15), (15.0, 15), (15f32.next_up(), 30)] {
        assert_eq!(bound(&case, [Rows::Edges(multipliers(&[flow]))]), Ok(expected));
    }
}

#[test]
fn names_each_fault_of_a_certificate() {
    let edge = EdgeId::new;
    let huge = || Rows::Edges(multipliers(&[f32::MAX; 6]));
    let faults = [
        (Rows::Budgets(multipliers(&[1.0])), Fault::WrongLength { what: "groups", found: 1, expected: 2 }),
        (Rows::Edges(multipliers(&[1.0; 7])), Fault::WrongLength { what: "edges", found: 7, expected: 6 }),
        (triangle([0, 1, 6], 1.0), Fault::UnknownEdge { edge: edge(6) }),
        (knapsack(&[3, 9], 1, 1.0), Fault::UnknownEdge { edge: edge(9) }),
        (knapsack(&[3, 3], 1, 1.0), Fault::UnorderedEdge { edge: edge(3) }),
        (knapsack(&[4, 3], 1, 1.0), Fault::UnorderedEdge { edge: edge(3) }),
        (knapsack(&[2, 3], 1, 1.0), Fault::MixedGroups { edge: edge(3) }),
        (knapsack(&[3, 4], 0, 1.0), Fault::ZeroStep),
        (huge(), Fault::Overflow),
    ];
    for (rows, fault) in faults {
        assert_eq!(bound(&kite(), [rows]), Err(fault));
    }
    // A path, a star, a doubled edge, one edge thrice, and loops.
    for edges in [[0, 1, 3], [1, 2, 3], [0, 5, 1], [0, 0, 0], [3, 3, 4], [4, 4, 4]] {
        assert_eq!(
            bound(&kite(), [triangle(edges, 1.0)]),
            Err(Fault::NotATriangle { edges: edges.map(edge) })
        );
    }
    for value in [-1.0, -0.0, f32::NAN, f32::INFINITY, 2f32.powi(62)] {
        let stored: Multiplier = serde_json::from_str(&value.to_bits().to_string()).unwrap();
        assert_eq!(bound(&kite(), [Rows::Budgets(vec![stored; 2])]), Err(Fault::BadMultiplier), "{value}");
    }
}

#[test]
fn no_certificate_proves_more_than_the_optimum() {
    let mut positive = 0;
    for seed in 0..1500 {
        let (case, rng) = (Case::random(seed, 5, 2), &mut Xoshiro256PlusPlus::seed_from_u64(seed));
        let (optimum, edge_count) = (case.optimum(), case.graph.edge_count() as u32);
        for _ in 0..if edge_count == 0 { 0 } else { 40 } {
            let amount =
                |rng: &mut Xoshiro256PlusPlus| optimum as f32 * rng.random_range(0.0..1.2f32).powi(3);
            let group = case.demands.groups()[rng.random_range(0..edge_count) as usize];
            let of_group = (0..edge_count).filter(|&edge| case.demands.groups()[edge as usize] == group);
            let edges: Vec<u32> = of_group.filter(|_| rng.random_bool(0.8)).collect();
            let quota = case.demands.quotas()[group.index()];
            let step = rng.random_range(1..=quota + 1);
            let rows = [
                knapsack(&edges, step, amount(rng) / rng.random_range(1..=step) as f32),
                triangle([(); 3].map(|()| rng.random_range(0..edge_count)), amount(rng)),
                Rows::Edges((0..edge_count).map(|_| Multiplier::new(amount(rng) / 3.0)).collect()),
                Rows::Budgets(vec![
                    Multiplier::new(amount(rng) / (quota + 1) as f32);
                    case.demands.group_count()
                ]),
            ];
            let proven = bound(&case, rows.into_iter().filter(|_| rng.random())).unwrap_or(0);
            assert!(proven <= optimum, "seed {seed}");
            positive += u32::from(proven > 0);
        }
    }
    assert!(positive > 5000, "only {positive} certificates proved anything");
}

#[test]
fn the_stored_form_stays_the_same() {
    let stored = concat!(
        r#"{"rows":[{"Budgets":[0,1065353216]},{"Edges":[0,0,0,0,1073741824,0]},"#,
        r#"{"Triangles":[{"edges":[0,1,2],"multiplier":1092616192}]},"#,
        r#"{"Knapsacks":[{"edges":[3,4,5],"step":2,"multiplier":0}]}]}"#
    );
    let certificate: Certificate = serde_json::from_str(stored).unwrap();
    assert_eq!(certified_bound(&kite().instance(), &certificate), Ok(18));
    assert_eq!(serde_json::to_string(&certificate).unwrap(), stored);
}
