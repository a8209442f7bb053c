//! Proofs of infeasibility: there is one exactly when there is no matching.

use partcover_matching::{Barrier, Error, Fault, Options, find_barrier, verify_barrier};
use rand::RngExt;

use crate::case::{Case, Random, pick, seeds};

fn demanding(random: &mut Random, n: u32, m: usize, bound: u64) -> Case {
    let mut case = Case::random(random, n, m, bound);
    let fixed_in_ten = pick(random, &[0, 5, 9, 10]);
    let min = |&max| if random.random_ratio(fixed_in_ten, 10) { max } else { random.random_range(0..=max) };
    case.min = case.max.iter().map(min).collect();
    case
}

fn barrier(starved: &[u32], saturated: &[u32]) -> Barrier {
    let mut barrier = Barrier::default();
    (barrier.starved, barrier.saturated) = (starved.to_vec(), saturated.to_vec());
    barrier
}

#[test]
fn every_infeasible_case_has_a_barrier_that_verifies() {
    let mut counts = [0; 2];
    for mut random in seeds(6_000) {
        let (n, bound) = (random.random_range(1..40), pick(&mut random, &[1, 1, 2, 3, 1_000]));
        let m = n as usize * pick(&mut random, &[1, 2, 4, 8, 50]);
        let case = demanding(&mut random, n, m, bound);
        let found = find_barrier(&case.problem(), &Options::default()).unwrap();
        counts[usize::from(found.is_some())] += 1;
        match found {
            Some(found) => {
                verify_barrier(&case.problem(), &found)
                    .unwrap_or_else(|fault| panic!("{fault}: {found:?} {case:?}"));
                assert!(matches!(case.solve(), Err(Error::Infeasible { .. })));
            }
            None => drop(case.solve().unwrap()),
        }
    }
    assert!(counts.iter().all(|&count| count > 1_000), "{counts:?}");
}

#[test]
fn some_pair_of_sets_verifies_exactly_when_enumeration_finds_no_matching() {
    for mut random in seeds(1_500) {
        let (n, m) = (random.random_range(1..=4), random.random_range(0..9));
        let case = demanding(&mut random, n, m, 3);
        let holds = |code: u32| {
            let set = |role| Vec::from_iter((0..n).filter(|&v| code / 3u32.pow(v) % 3 == role));
            verify_barrier(&case.problem(), &barrier(&set(0), &set(1))).is_ok()
        };
        assert_eq!((0..3u32.pow(n)).any(holds), case.enumerate().is_none(), "{case:?}");
    }
}

#[test]
fn three_triangles_on_one_vertex_leave_two_vertices_out() {
    let triangles = [1, 4, 7].into_iter().flat_map(|v| [(0, v), (v, v + 1), (v + 1, v + 2), (v + 2, v)]);
    let case = Case::plain(10, triangles.map(|(u, v)| (u, v, 1)));
    let check =
        |starved, saturated| verify_barrier(&case.problem().perfect(true), &barrier(starved, saturated));
    assert_eq!(check(&[], &[0]), Ok(2));
    assert_eq!(check(&[], &[2]), Err(Fault::NoBarrier { need: 1, supply: 1 }));
    assert_eq!(check(&[0], &[0]), Err(Fault::BarrierVertex { vertex: 0 }));
    assert_eq!(check(&[10], &[]), Err(Fault::BarrierVertex { vertex: 10 }));
}
