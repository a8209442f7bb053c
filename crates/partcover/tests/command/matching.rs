//! `matching`.

use crate::{Folder, indices, path};

#[test]
fn each_rule_changes_the_answer() {
    let folder = Folder::with(&[("e.csv", "source,target,weight\na,b,1\nb,c,5\nc,d,1.5\n")]);
    for (rules, expected) in [
        ("", vec![1]),
        ("--max-cardinality", vec![0, 2]),
        ("--perfect --minimize", vec![0, 2]),
        ("--b 2", vec![0, 1, 2]),
    ] {
        let answer = folder.solve(&format!("matching {rules}"), "e.csv");
        assert_eq!((indices(&answer), answer["status"].as_str()), (expected, Some("optimal")), "{rules}");
    }
}

#[test]
fn capacities_and_degree_bounds_come_from_columns() {
    let folder = Folder::with(&[
        ("e.csv", "source,target,weight,capacity\na,b,0.5,1000000000\nb,c,-2,5\n"),
        ("v.csv", "id,b,min_degree\na,1000000000,0\nb,1000000000,0\nc,9,2\n"),
    ]);
    let answer = folder.solve("matching", "e.csv --vertices v.csv");
    assert_eq!(
        (answer["objective"].as_i64(), answer["edges"][0]["count"].as_i64()),
        (Some(499_999_995), Some(999_999_998))
    );
}

#[test]
fn minimising_with_nothing_forced_says_why_the_answer_is_empty() {
    assert!(path().run("matching pairs.csv --minimize").succeeds().contains("nothing forces an edge"));
}

#[test]
fn impossible_degrees_name_vertices() {
    path().run("matching pairs.csv --perfect").fails(3, r#""a""#);
}

#[test]
fn an_assignment_keeps_the_two_sides_apart() {
    let folder = Folder::with(&[("e.csv", "source,target,weight\n1,1,1\n1,2,5\n2,1,4\n2,2,2\n2,3,1\n")]);
    assert_eq!(indices(&folder.solve("matching --max-cardinality --minimize", "e.csv --bipartite")), [0, 4]);
}

#[test]
fn huge_weights_do_not_drown_small_ones() {
    for marker in ["1e20", "1.7976931348623157e308", "1e400", "inf", "Infinity"] {
        let rows =
            format!("source,target,weight\nc,x,{marker}\na,x,0.9\na,y,1e-30\nb,x,0.1\nb,y,0.9\nc,z,0.1\n");
        let folder = Folder::with(&[("e.csv", &rows)]);
        for rules in ["--perfect", "--max-cardinality"] {
            let answer = folder.solve(&format!("matching {rules} --minimize"), "e.csv");
            assert_eq!(
                (indices(&answer), answer["status"].as_str()),
                (vec![2, 3, 5], Some("optimal")),
                "{marker}"
            );
        }
    }
}

#[test]
fn a_tie_break_under_a_huge_weight_counts() {
    let rows = "source,target,weight\na,b,100000000000000000001\nb,c,100000000000000000002\nc,d,0.5\n";
    let folder = Folder::with(&[("e.csv", rows)]);
    assert_eq!(indices(&folder.solve("matching", "e.csv")), [1]);
    assert!(folder.run("matching e.csv --json").succeeds().contains("100000000000000000002,"));
}

#[test]
fn only_the_unwanted_infinity_is_a_missing_edge() {
    let folder = Folder::with(&[("e.csv", "source,target,weight\na,b,-inf\nc,d,1\n")]);
    assert_eq!(indices(&folder.solve("matching --max-cardinality", "e.csv")), [1]);
    folder.run("matching e.csv --perfect").fails(3, r#""a""#);
    folder.run("matching e.csv --minimize").fails(2, "write inf to forbid a pair");
}

#[test]
fn a_time_limit_leaves_a_matching_with_a_bound_or_no_answer() {
    for last in ["4", "4e-40"] {
        let folder =
            Folder::with(&[("e.csv", &format!("source,target,weight\na,b,1\nb,c,5\nc,d,{last}\nb,e,7\n"))]);
        let answer = folder.solve("matching --time-limit 0", "e.csv");
        assert_eq!(
            (answer["status"].as_str(), answer["stop"].as_str()),
            (Some("feasible"), Some("time-limit"))
        );
        assert_eq!(folder.solve("matching --time-limit 1000", "e.csv")["stop"], "optimal");
    }
    let folder = Folder::with(&[("e.csv", "source,target\nb,c\na,b\nc,d\n")]);
    folder.run("matching e.csv --perfect --time-limit 0").fails(4, "before it had any answer");
}
