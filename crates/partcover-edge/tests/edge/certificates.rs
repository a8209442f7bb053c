//! The verifier: each fault is found, damage never yields a false bound, and stored proofs stay valid.

use partcover_edge::{Certificate, Fault, certified_bound, verify};
use partcover_graph::{EdgeId, GroupId, VertexId};
use rand::RngExt;
use rand::seq::IndexedRandom;
use serde_json::{Value, json};

use crate::case::{Case, Profits, exact, rng};

/// A triangle with a tail and a loop.
fn sample(profits: [u64; 5], quota: u64) -> Case {
    let edges = [(0, 1, 4), (1, 2, 4), (2, 0, 4), (2, 3, 9), (3, 4, 6), (4, 4, 5)];
    Case::new(&edges, &[0, 1, 2, 3, 4].map(|vertex| (vertex as u32 / 3, profits[vertex])), &[3, quota])
}

fn stored(case: &Case) -> Value {
    serde_json::to_value(case.solve(&exact()).unwrap().certificate).unwrap()
}

#[test]
fn faulty_answers_are_named() {
    let fault = |disjoint, edges: &[u32]| {
        let edges: Vec<_> = edges.iter().copied().map(EdgeId::new).collect();
        verify(&sample([1; 5], 1).disjoint(disjoint).instance(), &edges, None).err()
    };
    assert_eq!(fault(false, &[5, 1, 0]), None);
    assert_eq!(fault(false, &[6]), Some(Fault::UnknownEdge { edge: EdgeId::new(6) }));
    assert_eq!(fault(false, &[0, 3, 0]), Some(Fault::RepeatedEdge { edge: EdgeId::new(0) }));
    assert_eq!(fault(false, &[0, 5]), Some(Fault::Short { group: GroupId::new(0), quota: 3, covered: 2 }));
    assert_eq!(fault(true, &[0, 3]), None);
    assert_eq!(fault(true, &[0, 3, 5]), Some(Fault::Loop { edge: EdgeId::new(5) }));
    assert_eq!(fault(true, &[0, 3, 4]), Some(Fault::SharedVertex { vertex: VertexId::new(3) }));
}

#[test]
fn faulty_certificates_are_named() {
    let case = sample([1, 1, 1, 3, 2], 3);
    let fault = |field: &str, value: Value| {
        let mut stored = stored(&case);
        *stored.pointer_mut(&format!("/proofs/0/valued/{field}")).unwrap() = value;
        certified_bound(&case.instance(), &serde_json::from_value(stored).unwrap()).unwrap_err()
    };
    for (field, value, cause) in [
        ("values", json!([0]), "it has another number of vertices"),
        ("scale", json!(0), "its scale is 0"),
        ("values/0", json!(u64::MAX), "a value is above 2^61"),
        ("whole_groups", json!([1, 0]), "its groups are out of order"),
        ("whole_groups", json!([2]), "it names an unknown group"),
    ] {
        assert_eq!(fault(field, value), Fault::Malformed { cause });
    }
    assert_eq!(fault("values/3", json!(1u64 << 40)), Fault::Overvalued { vertex: VertexId::new(3) });
    assert!(matches!(fault("witness/duals/prices_x2", json!([0, 0, 0, 0, 0])), Fault::Matching(_)));
    let unreachable = certified_bound(&sample([1; 5], 3).instance(), &Certificate::default());
    assert_eq!(unreachable, Err(Fault::Unreachable { group: GroupId::new(1) }));
}

#[test]
fn a_knapsack_that_would_exhaust_memory_is_refused() {
    // Every subset of these items has a sum of its own, and none beats another.
    let sizes: Vec<u64> = (0..60).map(|item| (1 << 40) + (1 << (item % 30))).collect();
    let loops: Vec<_> = (0..).zip(&sizes).map(|(vertex, &size)| (vertex, vertex, size)).collect();
    let case = Case::new(&loops, &sizes.iter().map(|&size| (0, size)).collect::<Vec<_>>(), &[30 << 40]);
    let duals = json!({"prices_x2": vec![0; 60], "blossoms": [], "innermost": [], "gap": 0});
    let proof =
        json!({"scale": 1, "values": sizes, "whole_groups": [0], "witness": {"chosen": [], "duals": duals}});
    let certificate = serde_json::from_value(json!({"proofs": [{"valued": proof}]})).unwrap();
    assert_eq!(
        certified_bound(&case.instance(), &certificate),
        Err(Fault::KnapsackTooLarge { group: GroupId::new(0) })
    );
}

fn numbers(value: &mut Value) -> Vec<&mut Value> {
    match value {
        Value::Array(items) => items.iter_mut().flat_map(numbers).collect(),
        Value::Object(fields) => fields.values_mut().flat_map(numbers).collect(),
        Value::Number(_) => vec![value],
        _ => Vec::new(),
    }
}

#[test]
fn damaged_or_misapplied_certificates_prove_nothing_false() {
    let (mut accepted, mut refused) = (0, 0);
    for seed in 0..600 {
        let profits = if seed % 2 == 0 { Profits::Varied } else { Profits::EqualInEachGroup };
        let mut case = Case::small(seed, profits).disjoint(seed % 3 == 0);
        let Ok(solution) = case.solve(&exact()) else { continue };
        let mut rng = rng(seed);
        match seed % 5 {
            0 => case.disjoint = false,
            1 => case
                .demands
                .set_quotas(case.demands.quotas().iter().map(|quota| quota / 2).collect())
                .unwrap(),
            2 => case.costs.iter_mut().for_each(|cost| *cost -= *cost / rng.random_range(1..20)),
            _ => {}
        }
        let optimum = case.optimum().unwrap();
        for damages in (0..3).cycle().take(30) {
            let Ok(mut stored) = serde_json::to_value(&solution.certificate) else { break };
            let mut numbers = numbers(&mut stored);
            for _ in 0..damages {
                let number = rng.random_range(0..numbers.len());
                let old = numbers[number].as_i64().unwrap_or(0) % (1 << 62);
                let new = [0, 1, old - 1, old + 1, old / 2, old * 2, 1 << 61, i64::MAX, i64::MIN];
                *numbers[number] = json!(new.choose(&mut rng));
            }
            let Ok(certificate) = serde_json::from_value(stored) else { continue };
            match certified_bound(&case.instance(), &certificate) {
                Ok(bound) => {
                    assert!(bound <= optimum, "seed {seed}");
                    accepted += 1;
                }
                Err(_) => refused += 1,
            }
        }
    }
    assert!(accepted > 1000 && refused > 1000, "{accepted} accepted, {refused} refused");
}

#[test]
fn stored_certificates_keep_their_meaning() {
    let cases = [sample([1; 5], 1), sample([1; 5], 1).disjoint(true), sample([1, 1, 1, 3, 2], 3)];
    let lines: Vec<&str> = include_str!("certificates.jsonl").lines().collect();
    assert_eq!(lines.len(), cases.len());
    for (case, line) in cases.iter().zip(lines) {
        let certificate: Certificate = serde_json::from_str(line).unwrap();
        assert_eq!(certified_bound(&case.instance(), &certificate).ok(), case.optimum());
        assert_eq!(serde_json::to_value(&certificate).unwrap(), serde_json::from_str::<Value>(line).unwrap());
    }
}
