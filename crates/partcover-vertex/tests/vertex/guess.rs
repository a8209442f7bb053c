//! The paper's 2-approximation on every backend, and the corrections that it needs.

use std::time::Duration;

use partcover_graph::Stop;
use partcover_vertex::{Algorithm, Backend, Error, Options, Solution, solve};

use crate::cases::{Case, Edge};
use crate::exact::tangled;

pub(crate) fn backends() -> impl Iterator<Item = Backend> {
    Backend::ALL.iter().copied().filter(|backend| backend.available().is_ok())
}

fn options(exhaustive: bool, backend: Backend) -> Options {
    let mut options = Options::default();
    (options.algorithm, options.lp) = (Algorithm::Guess { exhaustive }, backend);
    options
}

/// The checked answers of every backend, pruned and exhaustive.
fn answers(case: &Case) -> Vec<[Solution; 2]> {
    let answer = |exhaustive, backend| {
        let solution = solve(&case.instance(), &options(exhaustive, backend)).unwrap();
        case.check(&solution);
        solution
    };
    backends().map(|backend| [false, true].map(|exhaustive| answer(exhaustive, backend))).collect()
}

/// A ring with chords, whose groups each need a third of their edges.
fn ring(vertices: u32, groups: u32) -> Case {
    let costs: Vec<u64> = (0..vertices).map(|v| u64::from(1 + v * 7 % 10)).collect();
    let edge = |e: u32| (e % vertices, (e + 1 + e / vertices * 4) % vertices, 1, e % groups);
    let edges: Vec<Edge> = (0..2 * vertices).map(edge).collect();
    Case::new(&costs, &edges, &vec![u64::from((2 * vertices / groups).div_ceil(3)); groups as usize])
}

#[test]
fn is_within_twice_the_optimum_and_accounts_for_every_guess() {
    let mut deep_searches = 0;
    for seed in 0..2500 {
        let case = Case::random(seed, 9, 3);
        let optimum = case.optimum();
        for [pruned, exhaustive] in answers(&case) {
            for solution in [&pruned, &exhaustive] {
                assert!(solution.bound <= optimum && solution.cost <= 2 * solution.bound, "seed {seed}");
            }
            assert_eq!(exhaustive.work.guesses_pruned, 0);
            assert_eq!(pruned.work.guesses_tried + pruned.work.guesses_pruned, exhaustive.work.guesses_tried);
            deep_searches += u32::from(pruned.work.guesses_tried > 1 && pruned.work.guesses_pruned > 0);
        }
    }
    assert!(deep_searches > 0);
}

/// The paper forbids every vertex that is not strictly lighter than the guess: here, all of them.
#[test]
fn equal_costs_leave_vertices_to_choose_from() {
    let case = Case::new(&[1; 4], &[(0, 1, 1, 0), (2, 3, 1, 0)], &[2]);
    for [pruned, exhaustive] in answers(&case) {
        assert_eq!((pruned.cost, exhaustive.cost, exhaustive.work.guesses_tried), (2, 2, 5));
    }
    // The empty guess forbids nothing, so only a cover that beats it shows that the others work.
    let beats_the_root = |seed| {
        let mut case = tangled(seed, 14);
        case.costs.fill(1);
        let groups = case.demands.group_count() as u64;
        groups < 3 && answers(&case).iter().any(|[root, all]| groups < all.cost && all.cost < root.cost)
    };
    assert!((0..200).any(beats_the_root));
}

/// Subtracting the profit of the guess {0, 1} from the quotas would count edge 01 twice, and stop at cost 4.
#[test]
fn an_edge_between_guessed_vertices_counts_once() {
    let edges = [(0, 1, 2, 0), (2, 3, 2, 0), (0, 0, 1, 1), (1, 1, 1, 1)];
    let case = Case::new(&[2, 2, 1, 1], &edges, &[4, 2]);
    assert!(answers(&case).iter().flatten().all(|solution| solution.cost == 5));
}

/// Any guess of three vertices costs over a hundred times the optimum.
#[test]
fn finds_an_optimum_with_fewer_vertices_than_groups() {
    let case = Case::new(&[1, 100, 100, 100], &[(0, 1, 1, 0), (0, 2, 1, 1), (0, 3, 1, 2)], &[1, 1, 1]);
    assert!(answers(&case).iter().flatten().all(|solution| solution.cost == 1));
}

#[test]
fn gives_one_answer_on_any_number_of_threads() {
    let case = ring(18, 3);
    for backend in backends() {
        let [one, three] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| solve(&case.instance(), &options(true, backend)).unwrap())
        });
        assert_eq!(one, three);
        assert_eq!(one.work.guesses_tried, 1 + 18 + 153 + 816);
    }
}

#[test]
fn needs_one_guess_on_a_large_ordinary_instance() {
    let case = ring(2000, 40);
    for backend in backends() {
        let solution = solve(&case.instance(), &options(false, backend)).unwrap();
        case.check(&solution);
        assert!(solution.cost <= 2 * solution.certified_bound);
        assert_eq!((solution.work.guesses_tried, solution.work.guesses_pruned), (1, u64::MAX));
    }
}

#[test]
fn refuses_a_hopeless_count_and_states_it() {
    let error = solve(&ring(100, 10).instance(), &options(true, Backend::Microlp)).unwrap_err();
    assert!(matches!(error, Error::TooManyGuesses { vertices: 100, groups: 10, .. }));
    assert!(error.to_string().contains("1.9e13 guesses"), "{error}");
}

#[test]
fn returns_a_cover_when_time_is_up() {
    let (case, mut options) = (ring(40, 4), options(true, Backend::Microlp));
    options.limits.time = Some(Duration::ZERO);
    let solution = solve(&case.instance(), &options).unwrap();
    case.check(&solution);
    assert_eq!(solution.stop, Stop::TimeLimit);
}

#[test]
fn passes_on_whether_highs_is_built() {
    let refusal = solve(&ring(6, 1).instance(), &options(false, Backend::Highs)).err();
    assert_eq!(refusal, Backend::Highs.available().err().map(Error::Lp));
}
