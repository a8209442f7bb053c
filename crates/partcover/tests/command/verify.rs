//! `verify` names each way in which an answer can be wrong.

use serde_json::{Value, json};

use crate::{Ended, Folder, path};

/// Solves, changes the answer's fields, and verifies it. A null removes a field.
fn verify_changed(folder: &Folder, command: &str, input: &str, changes: Value) -> Ended {
    let mut answer = folder.solve(command, input);
    let fields = answer.as_object_mut().unwrap();
    fields.extend(changes.as_object().unwrap().clone());
    fields.retain(|_, value| !value.is_null());
    folder.write("changed.json", answer.to_string());
    folder.run(&format!("verify changed.json {input} --certificate proof.bin"))
}

#[test]
fn a_wrong_vertex_cover_is_refused() {
    let group = |name, quota, covered, total| json!([{"group": name, "quota": quota, "covered": covered, "total": total}]);
    for (changes, message) in [
        (json!({"objective": 6}), "objective is really 7"),
        (json!({"vertices": ["b"], "groups": null}), r#""south" gets 0 of its quota 7"#),
        (json!({"vertices": ["b", "d", "b"]}), "listed twice"),
        (json!({"vertices": ["b", "z"]}), r#""z" is not in the input"#),
        (json!({"vertices": null}), "no list of vertices"),
        (json!({"bound": 8}), "passes its objective"),
        (json!({"bound": 6}), "called optimal"),
        (json!({"gap": 0.5}), "gap is really 0"),
        (json!({"certified_bound": 8}), "certificate proves the bound 7"),
        (json!({"groups": group("west", 3, 3, 3)}), "no group"),
        (json!({"groups": group("north", 2, 3, 3)}), "quota of group"),
        (json!({"groups": group("north", 3, 4, 3)}), "covered profit of group"),
        (json!({"groups": group("north", 3, 3, 4)}), "total of group"),
    ] {
        verify_changed(&path(), "vertex-cover", "edges.csv --vertices costs.csv", changes).fails(1, message);
    }
}

#[test]
fn wrong_edges_are_refused() {
    let worse = json!([{"index": 0}, {"index": 1}, {"index": 2}, {"index": 3}]);
    for (changes, message) in [
        (json!({"edges": [{"index": 9}]}), "the input has 4 edges"),
        (json!({"edges": [{"index": 0}, {"index": 0}]}), "listed twice"),
        (json!({"edges": [{"index": 0, "count": 2}]}), "used 2 times"),
        (json!({"edges": [{"index": 0, "count": 0}]}), "count of 0"),
        (json!({"edges": [{"index": 0, "source": "c"}]}), r#"given the end "c""#),
        (json!({"disjoint": true}), "not disjoint"),
        (json!({"edges": worse, "objective": 10, "bound": 10}), "certificate proves the bound 7"),
    ] {
        verify_changed(&path(), "edge-cover", "links.csv", changes).fails(1, message);
    }
}

#[test]
fn a_matching_that_is_not_the_best_or_no_matching_is_refused() {
    let lighter = json!({"edges": [{"index": 3}], "objective": 4, "bound": 4, "certified_bound": 4});
    verify_changed(&path(), "matching", "pairs.csv", lighter).fails(1, "does not hold");
    verify_changed(&path(), "matching", "pairs.csv", json!({"edges": [{"index": 2}, {"index": 3}]}))
        .fails(1, r#""d""#);
}

#[test]
fn rules_given_to_verify_are_insisted_on() {
    let folder = path();
    folder.solve("matching --b 2", "pairs.csv");
    folder.run("verify answer.json pairs.csv --b 2").succeeds();
    folder.run("verify answer.json pairs.csv --b 1").fails(1, "degree");
    folder.run("verify answer.json pairs.csv --disjoint").fails(2, "edge-cover");
}

#[test]
fn a_bound_past_the_certificate_is_called_unproven() {
    let changes = json!({"vertices": ["a", "b", "d"], "objective": 12, "bound": 12});
    let said = verify_changed(&path(), "vertex-cover", "edges.csv --vertices costs.csv", changes).succeeds();
    assert!(
        said.contains("certificate proves the bound 7") && said.contains("claims the bound 12"),
        "{said}"
    );
}

#[test]
fn another_programs_answer_needs_only_a_problem_an_objective_and_a_choice() {
    let folder = path();
    let answer = "\u{feff}{\"problem\": \"vertex-cover\", \"objective\": 2.0, \"vertices\": [\"b\", \"d\"]}";
    for bytes in [answer.as_bytes().to_vec(), answer.encode_utf16().flat_map(u16::to_le_bytes).collect()] {
        folder.write("theirs.json", bytes);
        assert!(folder.run("verify theirs.json edges.csv").succeeds().contains("No bound was checked"));
    }
}

#[test]
fn a_damaged_or_foreign_certificate_is_a_fault() {
    let folder = path();
    folder.run("matching pairs.csv --certificate foreign.bin").succeeds();
    folder.solve("vertex-cover", "edges.csv");
    folder.run("verify answer.json edges.csv --certificate foreign.bin").fails(1, "another problem");
    let proof = std::fs::read(folder.path("proof.bin")).unwrap();
    folder.write("cut.bin", &proof[..proof.len() - 1]);
    folder.run("verify answer.json edges.csv --certificate cut.bin").fails(1, "cut.bin");
    folder.run("verify answer.json edges.csv --certificate absent.bin").fails(2, "absent.bin");
}

#[test]
fn what_is_no_answer_is_bad_input() {
    let folder = path();
    folder.run("verify edges.csv edges.csv").fails(2, "edges.csv: not an answer");
    verify_changed(&folder, "matching", "pairs.csv", json!({"format_version": 2})).fails(2, "upgrade");
}
