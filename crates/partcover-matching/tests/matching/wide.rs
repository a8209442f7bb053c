//! Floats and decimals, of every range that one problem can mix.

use num_bigint::BigInt;
use partcover_matching::{
    Chosen, Decimal, Edge, Error, Fault, FloatMatching, Options, Problem, solve_decimal, solve_f64,
    verify_decimal, verify_f64,
};
use rand::RngExt;

use crate::case::{Case, Random, pick, seeds};

fn path<W: Copy>(weights: &[W]) -> Vec<Edge<W>> {
    (0..).zip(weights).map(|(v, &weight)| Edge::new(v, v + 1, weight)).collect()
}

fn proven(problem: &Problem<'_, f64>) -> Result<FloatMatching, Error> {
    let matching = solve_f64(problem, &Options::default())?;
    assert_eq!((verify_f64(problem, &matching.edges, &matching.certificate), matching.error), (Ok(0.0), 0.0));
    Ok(matching)
}

fn chosen(weights: &[f64]) -> Vec<u32> {
    proven(&Problem::new(weights.len() + 1, &path(weights)))
        .unwrap()
        .edges
        .iter()
        .map(|used| used.edge)
        .collect()
}

fn total(weights: &[BigInt], edges: &[Chosen]) -> BigInt {
    edges.iter().map(|used| &weights[used.edge as usize] * used.count).sum()
}

fn reweighed<W>(case: &Case, mut weight: impl FnMut(i64) -> W) -> Vec<Edge<W>> {
    case.edges.iter().map(|edge| Edge::new(edge.u, edge.v, weight(edge.weight))).collect()
}

/// Draws digits and an exponent from `least` to `most`: all over that range, or from a few tiers.
fn mixture(random: &mut Random, least: i16, most: i16) -> impl FnMut(&mut Random) -> (i64, i16) + use<> {
    let reach = pick(random, &[2, 12, 45, most - least]);
    let least = random.random_range(least..=most - reach);
    let tiers = [least, least, least, random.random_range(least..=least + reach), least + reach];
    let (is_tiered, digits, sign) = (random.random(), pick(random, &[3, 1 << 52]), pick(random, &[-1, 0, 1]));
    move |random| {
        let exponent =
            if is_tiered { pick(random, &tiers) } else { random.random_range(least..=least + reach) };
        let sign = if sign == 0 || exponent == least { pick(random, &[-1, 1]) } else { sign };
        (sign * random.random_range(0..=digits), exponent)
    }
}

fn small(random: &mut Random) -> Case {
    let (n, bound) = pick(random, &[(8, 1), (7, 1), (5, 2), (3, 5)]);
    Case::random(random, n, 2 * n as usize, bound)
}

#[test]
fn decimals_of_any_range_agree_with_enumeration() {
    for mut random in seeds(1_500) {
        let case = small(&mut random);
        let (least, most) = pick(&mut random, &[(-30, 300), (-400, 400)]);
        let mut draw = mixture(&mut random, least, most);
        let stretch = pick(&mut random, &[1, i128::MAX >> 52]);
        let edges = reweighed(&case, |_| {
            let (digits, exponent) = draw(&mut random);
            Decimal::new(i128::from(digits) * stretch, exponent)
        });
        let exact = |&Edge { weight, .. }: &Edge<Decimal>| {
            BigInt::from(10).pow((weight.exponent - least) as u32) * weight.digits
        };
        let weights: Vec<BigInt> = edges.iter().map(exact).collect();
        let problem = case.problem_on(&edges);
        let found = solve_decimal(&problem, &Options::default()).unwrap();
        assert_eq!(Some(total(&weights, &found.edges)), case.enumerate_with(&weights), "{problem:?}");
        assert_eq!(verify_decimal(&problem, &found.edges, &found.certificate), Ok(Decimal::default()));
    }
}

#[test]
fn floats_of_any_range_agree_with_enumeration() {
    for mut random in seeds(1_500) {
        let case = small(&mut random);
        let (mut draw, mut weights) = (mixture(&mut random, -1074, 970), Vec::new());
        let edges = reweighed(&case, |_| {
            let (digits, exponent) = draw(&mut random);
            weights.push(BigInt::from(digits) << (exponent + 1074));
            digits as f64 * 2f64.powi((exponent / 2).into()) * 2f64.powi((exponent - exponent / 2).into())
        });
        let found = proven(&case.problem_on(&edges)).unwrap();
        assert_eq!(
            Some(total(&weights, &found.edges)),
            case.enumerate_with(&weights),
            "{edges:?} in {case:?}"
        );
    }
}

#[test]
fn sparse_and_dense_graphs_with_wide_weights_are_proven_optimal() {
    for mut random in seeds(60) {
        let (n, m, bound) = pick(&mut random, &[(200, 600, 1), (200, 600, 3), (60, 2_000, 1)]);
        let case = Case::random(&mut random, n, m, bound);
        let mut draw = mixture(&mut random, -1000, 900);
        let edges = reweighed(&case, |_| {
            let (digits, exponent) = draw(&mut random);
            digits as f64 * 2f64.powi(exponent.into())
        });
        proven(&case.problem_on(&edges)).unwrap();
    }
}

#[test]
fn a_tenth_and_two_tenths_are_compared_as_the_floats_they_are() {
    assert_eq!(chosen(&[0.1, 0.3, 0.2]), [0, 2]);
    assert_eq!(chosen(&[0.1, 0.3f64.next_up(), 0.2]), [1]);
}

#[test]
fn every_magnitude_works() {
    for scale in [f64::from_bits(1), f64::MIN_POSITIVE, 1e-300, 1.0, 1e300, f64::MAX / 8.0] {
        assert_eq!(chosen(&[2.0, 5.0, 4.0].map(|weight| weight * scale)), [0, 2]);
    }
    assert_eq!(chosen(&[f64::MAX, f64::MAX, f64::from_bits(1)]), [0, 2]);
    assert!(chosen(&[0.0, -0.0, -1.0]).is_empty());
    assert!(chosen(&[]).is_empty());
}

#[test]
fn a_marker_that_cannot_be_avoided_is_paid_in_full() {
    cov_mark::check!(cap_is_lifted);
    // One perfect matching has a marker of 1e300, and the other two of 1e200.
    let weights = [(0, 1, 1e300), (2, 3, 1.0), (0, 2, 1e200), (1, 3, 1e200), (2, 3, 2.0)];
    let edges = weights.map(|(u, v, weight)| Edge::new(u, v, weight));
    assert_eq!(proven(&Problem::new(4, &edges).perfect(true).minimize(true)).unwrap().weight, 2e200);
}

#[test]
fn an_infinitely_bad_weight_is_no_edge() {
    let edges = path(&[1.0, f64::INFINITY]);
    let problem = Problem::new(3, &edges).minimize(true).max_cardinality(true).max_degrees(&[2; 3]);
    let found = proven(&problem).unwrap();
    assert_eq!(found.weight, 1.0);
    let both = [0, 1].map(|edge| Chosen { edge, count: 1 });
    let refusal = Fault::OverCapacity { edge: 1, count: 1, capacity: 0 };
    assert_eq!(verify_f64(&problem, &both, &found.certificate), Err(refusal));
    assert_eq!(proven(&problem.min_degrees(&[0, 0, 1])), Err(Error::Infeasible { vertices: vec![2] }));
    assert_eq!(chosen(&[f64::NEG_INFINITY, 1.0]), [1]);
}

#[test]
fn weights_without_a_meaning_are_named() {
    for (weight, minimize) in [(f64::NAN, false), (f64::INFINITY, false), (f64::NEG_INFINITY, true)] {
        let edges = path(&[1.0, weight]);
        assert_eq!(proven(&Problem::new(3, &edges).minimize(minimize)), Err(Error::NotFinite { edge: 1 }));
    }
    let edges = path(&[Decimal::new(1, i16::MIN)]);
    let refusal = solve_decimal(&Problem::new(2, &edges), &Options::default());
    assert!(matches!(refusal, Err(Error::TooLarge { limit: 400, .. })));
}

#[test]
fn a_certificate_proves_nothing_about_other_weights_or_edges() {
    let edges = path(&[1.0, 3.0, 1.0, -1e300]);
    let problem = Problem::new(5, &edges);
    let found = proven(&problem).unwrap();
    for worse in [[0, 2], [1, 3]] {
        let verdict = verify_f64(&problem, &worse.map(|edge| Chosen { edge, count: 1 }), &found.certificate);
        assert!(matches!(verdict, Err(Fault::Unproven { claimed: 0, .. })), "{verdict:?}");
    }
    let heavier = path(&[1.0, 3.0, 1.0, 1e300]);
    let verdict = verify_f64(&Problem::new(5, &heavier), &found.edges, &found.certificate);
    assert_eq!(verdict, Err(Fault::Limit { edge: 3 }));
}

#[test]
fn the_error_of_a_cancelled_run_covers_its_distance_from_the_optimum() {
    let mut options = Options::default();
    options.cancel = Some(&|| true);
    let mut short = 0;
    for mut random in seeds(300) {
        let mut case = small(&mut random);
        case.min.fill(0);
        let mut draw = mixture(&mut random, 0, 300);
        let edges = reweighed(&case, |_| {
            let (digits, exponent) = draw(&mut random);
            Decimal::new(digits.into(), exponent)
        });
        let exact = |number: Decimal| BigInt::from(10).pow(number.exponent as u32) * number.digits;
        let weights: Vec<BigInt> = edges.iter().map(|edge| exact(edge.weight)).collect();
        let problem = case.problem_on(&edges);
        let found = solve_decimal(&problem, &options).unwrap();
        assert_eq!(verify_decimal(&problem, &found.edges, &found.certificate), Ok(found.error));
        let ahead = case.enumerate_with(&weights).unwrap() - total(&weights, &found.edges);
        let ahead = if case.minimize { -ahead } else { ahead };
        short += u32::from(ahead > BigInt::ZERO);
        assert!(ahead <= exact(found.error), "{problem:?}");
    }
    assert!(short > 30);
}
