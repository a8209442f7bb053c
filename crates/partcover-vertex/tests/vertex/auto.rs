//! The default algorithm, against enumeration and on named cases.

use partcover_vertex::{Options, solve};

use crate::cases::Case;

#[test]
fn bound_and_cost_enclose_the_optimum() {
    for seed in 0..500 {
        let case = Case::random(seed, 10, 4);
        let solution = solve(&case.instance(), &Options::default()).unwrap();
        case.check(&solution);
        assert!((solution.bound..=solution.cost).contains(&case.optimum()), "seed {seed}");
    }
}
