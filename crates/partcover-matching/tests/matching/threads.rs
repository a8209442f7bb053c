//! The number of threads changes nothing: not the edges, not the certificate and not the counts of work.

use rand::RngExt;

use crate::case::{Case, seeds};

fn is_the_same_on_any_threads(case: &Case) {
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| case.solve().unwrap())
    });
    assert!(one == three);
}

#[test]
fn in_regions() {
    is_the_same_on_any_threads(&Case::mesh(&mut seeds(1).next().unwrap(), 184, 1..4));
}

#[test]
fn from_an_estimate() {
    is_the_same_on_any_threads(&Case::uniform(&mut seeds(1).next().unwrap(), 34_000, 1..10));
}

#[test]
fn on_a_core() {
    for (mut random, (rows, most)) in
        seeds(3).zip([(50, 1_000_000), (220, 5), (220, 1_000)].into_iter().cycle())
    {
        let columns = 50_000 / rows;
        let cell = |id: u32| (id / columns, rows + id % columns, random.random_range(1..=most));
        is_the_same_on_any_threads(&Case::plain((rows + columns) as usize, (0..rows * columns).map(cell)));
    }
}
