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
