//! Seeded cases against enumeration where they are small, and against their certificates where they are not.

use partcover_matching::{Certificate, Chosen, Error, Options, solve_fractional, verify};
use rand::RngExt;

use crate::case::{Case, Random, pick, seeds};

fn small(random: &mut Random) -> Case {
    let (most_vertices, bound) = pick(random, &[(11, 1), (7, 2), (5, 4), (3, 9)]);
    let n = random.random_range(1..=most_vertices);
    let m = random.random_range(0..=3 * n as usize);
    Case::random(random, n, m, bound)
}

fn large(random: &mut Random, most_vertices: u32) -> Case {
    let n = random.random_range(10..most_vertices);
    let m = n as usize * random.random_range(1..6);
    let bound = pick(random, &[1, 1, 3, 6, 1_000_000_000]);
    Case::random(random, n, m, bound)
}

#[test]
fn small_cases_agree_with_enumeration() {
    for mut random in seeds(20_000) {
        let case = small(&mut random);
        assert_eq!(case.solve().ok().map(|matching| matching.weight), case.enumerate(), "{case:?}");
    }
}

#[test]
fn the_vertices_blamed_for_infeasibility_suffice_for_it() {
    let mut infeasible = 0;
    for mut random in seeds(5_000) {
        let mut case = small(&mut random);
        let perfect = random.random();
        case.min =
            case.max.iter().map(|&max| if perfect { max } else { random.random_range(0..=max) }).collect();
        match case.solve() {
            Ok(matching) => assert_eq!(Some(matching.weight), case.enumerate(), "{case:?}"),
            Err(Error::Infeasible { vertices }) => {
                infeasible += 1;
                (0..).zip(&mut case.min).filter(|(v, _)| !vertices.contains(v)).for_each(|(_, min)| *min = 0);
                assert_eq!(case.enumerate(), None, "{vertices:?} in {case:?}");
            }
            Err(error) => panic!("{error} in {case:?}"),
        }
    }
    assert!(infeasible > 1_000);
}

#[test]
fn medium_cases_are_proven_optimal() {
    for mut random in seeds(2_000) {
        large(&mut random, 120).solve().unwrap();
    }
}

#[test]
fn large_cases_are_proven_optimal() {
    cov_mark::check!(odd_root_waits_a_tick);
    for mut random in seeds(60) {
        large(&mut random, 4_000).solve().unwrap();
    }
}

#[test]
fn cases_with_hubs_are_proven_optimal() {
    for mut random in seeds(150) {
        let (m, bound) = (random.random_range(500..2_500), pick(&mut random, &[1, 1, 3, 1_000_000]));
        let mut case = Case::random(&mut random, 800, m, bound);
        case.add_hubs(&mut random);
        case.solve().unwrap();
    }
}

#[test]
fn any_hint_leads_to_the_optimum() {
    for mut random in seeds(1_500) {
        let case = large(&mut random, 40);
        let cold = case.solve().unwrap();
        let mut prices: Vec<(u32, i128)> = (0..).zip(cold.certificate.prices_x2).collect();
        let mut edges = cold.edges;
        for _ in 0..pick(&mut random, &[0, 3, 100]) {
            let (v, near) = (random.random_range(0..45), pick(&mut random, &prices).1 / 2);
            prices.push((v, pick(&mut random, &[0, 1, -7, near, near + 1, -near, i128::MIN, i128::MAX])));
            edges.push(Chosen {
                edge: random.random_range(0..200),
                count: pick(&mut random, &[0, 1, u64::MAX]),
            });
        }
        let skipped = pick(&mut random, &[0, prices.len() / 2]);
        let mut options = Options::default();
        (options.start_prices_x2, options.start_edges) = (&prices[skipped..], &edges);
        assert_eq!(case.solve_with(&options).unwrap().weight, cold.weight, "{case:?}");
    }
}

#[test]
fn the_relaxation_is_the_doubled_problem() {
    for mut random in seeds(1_000) {
        let mut case = large(&mut random, 60);
        let relaxed = solve_fractional(&case.problem(), &Options::default()).unwrap();
        for (edge, capacity) in case.edges.iter().zip(&mut case.capacities) {
            let room =
                case.max[edge.u as usize].min(case.max[edge.v as usize]) >> u32::from(edge.u == edge.v);
            *capacity = 2 * room.min(*capacity);
        }
        case.max.iter_mut().chain(&mut case.min).for_each(|bound| *bound *= 2);
        let mut certificate = Certificate::default();
        certificate.prices_x2 = relaxed.prices_x2;
        let verified = verify(&case.problem(), &relaxed.edges_x2, Some(&certificate));
        assert_eq!(verified.unwrap().bound, Some(relaxed.weight_x2));
        assert_eq!(case.solve().unwrap().weight, relaxed.weight_x2);
    }
}
