//! The verifier, given matchings and certificates that break one condition each.

use partcover_matching::{Base, Certificate, Chosen, Fault, Verified, verify};
use rand::RngExt;

use crate::case::{Case, pick, seeds};

/// A triangle that must be a blossom, with a way out at vertex 2, and a pair that shares a double edge.
fn triangle() -> Case {
    let mut case = Case::plain(6, [(0, 1, 10), (1, 2, 10), (2, 0, 10), (2, 3, 4), (4, 5, 1)]);
    (case.max[4], case.max[5], case.capacities[4]) = (2, 5, 3);
    case
}

fn fault_of(edges: &[(u32, u64)], case: &Case) -> Fault {
    let edges: Vec<Chosen> = edges.iter().map(|&(edge, count)| Chosen { edge, count }).collect();
    verify(&case.problem(), &edges, None).unwrap_err()
}

fn tampered(change: impl FnOnce(&mut Certificate)) -> Result<Verified, Fault> {
    let case = triangle();
    let mut matching = case.solve().unwrap();
    change(&mut matching.certificate);
    verify(&case.problem(), &matching.edges, Some(&matching.certificate))
}

#[test]
fn infeasible_matchings_are_refused() {
    let mut case = triangle();
    assert_eq!(fault_of(&[(5, 1)], &case), Fault::UnknownEdge { edge: 5 });
    assert_eq!(fault_of(&[(4, 1), (4, 1)], &case), Fault::RepeatedEdge { edge: 4 });
    assert_eq!(fault_of(&[(4, 4)], &case), Fault::OverCapacity { edge: 4, count: 4, capacity: 3 });
    assert_eq!(fault_of(&[(0, 1), (1, 1)], &case), Fault::Degree { vertex: 1, degree: 2, min: 0, max: 1 });
    case.min[3] = 1;
    assert_eq!(fault_of(&[], &case), Fault::Degree { vertex: 3, degree: 0, min: 1, max: 1 });
}

#[test]
fn without_a_certificate_there_is_no_bound() {
    let verified =
        verify(&triangle().problem(), &[Chosen { edge: 4, count: 2 }, Chosen { edge: 1, count: 1 }], None);
    assert_eq!(verified.map(|found| (found.weight, found.cardinality, found.bound)), Ok((12, 3, None)));
}

#[test]
fn malformed_certificates_are_refused() {
    assert_eq!(tampered(|c| c.prices_x2.push(0)), Err(Fault::PriceCount { expected: 6, found: 7 }));
    assert_eq!(tampered(|c| c.prices_x2[0] = i128::MIN), Err(Fault::Overflow));
    assert_eq!(tampered(|c| c.blossoms[0].price_x2 = u128::MAX), Err(Fault::Overflow));
    assert_eq!(tampered(|c| c.blossoms[0].parent = Some(0)), Err(Fault::Nesting { blossom: 0 }));
    for (vertex, blossom) in [(0, 0), (6, 0), (3, 1)] {
        assert_eq!(
            tampered(|c| c.innermost.push((vertex, blossom))),
            Err(Fault::Membership { vertex, blossom })
        );
    }
}

#[test]
fn a_blossom_whose_row_is_not_tight_is_refused() {
    for base in [Base::Edge(0), Base::Edge(9), Base::Vertex(0), Base::Vertex(9)] {
        assert_eq!(tampered(|c| c.blossoms[0].base = base), Err(Fault::Base { blossom: 0 }));
    }
    assert_eq!(tampered(|c| c.blossoms[0].below_capacity ^= true), Err(Fault::Base { blossom: 0 }));
    assert_eq!(tampered(|c| c.innermost.push((5, 0))), Err(Fault::Crossing { place: Base::Vertex(5) }));
}

#[test]
fn a_certificate_must_prove_what_it_claims() {
    assert!(matches!(tampered(|c| c.blossoms[0].price_x2 = 0), Err(Fault::Unproven { claimed: 0, .. })));
    let overpriced = |gap| tampered(|c| (c.prices_x2[5], c.gap) = (2, gap));
    let Err(Fault::Unproven { claimed: 2, proven, worst: Base::Vertex(5) }) = overpriced(2) else {
        panic!("three spare units at a price of 1 are a gap of at least 3")
    };
    assert_eq!(overpriced(proven).unwrap().bound, Some(16 + proven as i128));
}

#[test]
fn the_heaviest_matching_is_not_passed_off_as_the_largest() {
    let case = Case::plain(4, [(0, 1, 1), (1, 2, 9), (2, 3, 1)]);
    let heaviest = case.solve().unwrap();
    let verdict = verify(&case.problem().max_cardinality(true), &heaviest.edges, Some(&heaviest.certificate));
    assert!(matches!(verdict, Err(Fault::Unproven { .. })));
}

/// Forges certificates for matchings that were best under other weights.
#[test]
fn no_forgery_panics_or_proves_a_false_bound() {
    let mut accepted_with_blossoms = 0;
    for mut random in seeds(4_000) {
        let mut case = Case::random(&mut random, 9, 18, 3);
        case.minimize = false;
        let mut forged = case.solve().unwrap();
        for _ in 0..3 {
            case.edges[random.random_range(0..18)].weight = pick(&mut random, &case.edges).weight;
        }
        let optimum = case.solve().unwrap().weight;
        forged.certificate.gap = u128::MAX;
        for _ in 0..10 {
            let mut certificate = forged.certificate.clone();
            let (v, other) = (random.random_range(0..10), random.random_range(0..20));
            let price = pick(&mut random, &certificate.prices_x2);
            let price = pick(&mut random, &[0, price, price / 2, -price, 1 << 124, i128::MAX]);
            let index = random.random_range(0..certificate.blossoms.len().max(1));
            match (random.random_range(0..7), certificate.blossoms.get_mut(index)) {
                (0, Some(blossom)) => blossom.price_x2 = price.unsigned_abs(),
                (1, Some(blossom)) => blossom.base = pick(&mut random, &[Base::Edge(other), Base::Vertex(v)]),
                (2, Some(blossom)) => blossom.below_capacity ^= true,
                (3, Some(blossom)) => blossom.parent = other.checked_sub(17),
                (4, _) => certificate.innermost.push((v, index as u32)),
                (5, _) => certificate.innermost.retain(|&(vertex, _)| vertex != v),
                _ => certificate.prices_x2[v as usize % 9] = price,
            }
            if let Ok(verified) = verify(&case.problem(), &forged.edges, Some(&certificate)) {
                assert!(verified.bound.unwrap() >= optimum, "{certificate:?} for {case:?}");
                accepted_with_blossoms += usize::from(!certificate.blossoms.is_empty());
                forged.certificate = certificate;
            }
        }
    }
    assert!(accepted_with_blossoms > 1_000);
}
