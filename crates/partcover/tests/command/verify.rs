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
    folder
        .run("verify answer.json pairs.csv --b 1")
        .fails(1, "it answers `matching --b 2`, not `matching --b 1`");
    folder.run("verify answer.json pairs.csv --disjoint").fails(2, "edge-cover");
}

#[test]
fn an_answer_that_states_no_rules_is_held_to_the_flags() {
    let folder = path();
    folder.write(
        "two.json",
        r#"{"problem": "matching", "objective": 7, "edges": [{"index": 2}, {"index": 3}]}"#,
    );
    folder.run("verify two.json pairs.csv").fails(1, "degree 2");
    let said = folder.run("verify two.json pairs.csv --b 2 --strict").succeeds();
    assert!(said.contains("`matching --b 2`"), "{said}");
    folder.run("verify two.json links.csv --problem edge-cover").fails(1, "`matching`, not `edge-cover`");
}

#[test]
fn an_answer_cannot_set_the_users_column_aside() {
    let folder = path();
    folder.solve("matching --b 2", "pairs.csv");
    folder.write("ones.csv", "id,b\na,2\nb,2\nc,2\nd,1\ne,2\n");
    folder.write("twos.csv", "id,b\na,2\nb,2\nc,2\nd,2\ne,2\n");
    folder
        .run("verify answer.json pairs.csv --vertices ones.csv")
        .fails(1, "column of other largest degrees");
    folder.run("verify answer.json pairs.csv --vertices ones.csv --b 2").succeeds();
    folder
        .run("verify answer.json pairs.csv --vertices twos.csv --certificate proof.bin --strict")
        .succeeds();
}

#[test]
fn strict_wants_the_rules_on_the_command_line() {
    let folder = path();
    for (command, rules, input) in
        [("matching", "--b 2 --minimize", "pairs.csv"), ("edge-cover", "--disjoint", "links.csv --quota 4")]
    {
        folder.solve(&format!("{command} {rules}"), input);
        let verify = format!("verify answer.json {input} --certificate proof.bin --strict");
        folder.run(&verify).fails(1, &format!("it answers `{command} {rules}`, not `{command}`"));
        folder.run(&format!("{verify} {rules}")).succeeds();
    }
}

#[test]
fn strict_refuses_what_is_otherwise_called_not_verified() {
    let folder = path();
    folder.solve("vertex-cover", "edges.csv");
    let cover = |claims| {
        format!(r#"{{"problem": "vertex-cover", "objective": 3, "vertices": ["a", "b", "d"], {claims}}}"#)
    };
    let matching = r#"{"problem": "matching", "objective": 4, "edges": [{"index": 3}]}"#.to_owned();
    for (answer, input, names, refusal) in [
        (
            cover(r#""status": "optimal""#),
            "edges.csv",
            json!(["bound", "optimality"]),
            "without a certificate",
        ),
        (cover(r#""bound": 3"#), "edges.csv --certificate proof.bin", json!(["bound"]), "only the bound 2"),
        (cover(r#""certified_bound": 2"#), "edges.csv", json!(["bound"]), "claims the bound 2"),
        (cover(r#""gap": 0.1"#), "edges.csv --certificate proof.bin", json!(["gap"]), "a gap of 10 %"),
        (matching, "pairs.csv --max-cardinality", json!(["max-cardinality"]), "maximum cardinality"),
    ] {
        folder.write("claims.json", answer);
        let verify = format!("verify claims.json {input}");
        assert!(folder.run(&verify).succeeds().contains("not verified"));
        let said: Value = serde_json::from_str(&folder.run(&format!("{verify} --json")).succeeds()).unwrap();
        assert_eq!(said["not_verified"], names);
        folder.run(&format!("{verify} --strict")).fails(1, refusal);
    }
    folder.solve("matching --max-cardinality", "pairs.csv");
    folder.run("verify answer.json pairs.csv --max-cardinality --certificate proof.bin --strict").succeeds();
}

#[test]
fn strict_refuses_a_relaxed_answer_and_the_json_names_what_was_checked() {
    let folder = path();
    folder.write(
        "none.json",
        r#"{"problem": "vertex-cover", "status": "relaxed", "objective": 0, "vertices": []}"#,
    );
    assert!(folder.run("verify none.json edges.csv").succeeds().contains("misses 2 quotas"));
    let ended = folder.run("verify none.json edges.csv --strict --json");
    ended.fails(1, "`vertex-cover`: it misses 2 quotas");
    let fault = r#"it misses 2 quotas, first that of group "north""#;
    assert_eq!(
        serde_json::from_str::<Value>(&ended.out).unwrap(),
        json!({"valid": false, "problem": "vertex-cover", "rules": {"disjoint": false}, "strict": true, "fault": fault})
    );
}

#[test]
fn an_id_may_be_a_json_number() {
    let folder = Folder::with(&[("path.csv", "source,target,group\n1,-2.50,7\n-2.50,a\\b,7\n")]);
    for (choice, objective) in [
        (
            r#""vertex-cover", "vertices": [-2.50], "groups": [{"group": 7, "quota": 2, "covered": 2, "total": 2}]"#,
            1,
        ),
        (r#""vertex-cover", "vertices": [1, "a\\b"]"#, 2),
        (r#""matching", "edges": [{"index": 0, "source": 1, "target": -2.50}]"#, 1),
    ] {
        folder.write("ids.json", format!(r#"{{"objective": {objective}, "problem": {choice}}}"#));
        folder.run("verify ids.json path.csv").succeeds();
    }
    folder.write("ids.json", r#"{"objective": 1, "problem": "vertex-cover", "vertices": [true]}"#);
    folder.run("verify ids.json path.csv").fails(2, "text or a number");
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
    folder
        .run("verify answer.json edges.csv --certificate edges.csv")
        .fails(2, "not a partcover certificate");
}

#[test]
fn what_is_no_answer_is_bad_input() {
    let folder = path();
    folder.run("verify edges.csv edges.csv").fails(2, "edges.csv: not an answer");
    verify_changed(&folder, "matching", "pairs.csv", json!({"format_version": 2})).fails(2, "upgrade");
}

#[test]
fn an_answer_under_a_budget_is_held_to_it() {
    let (folder, input) = (path(), "edges.csv --vertices costs.csv --budget 3");
    let alternative = |vertex, objective| json!({"vertices": [vertex], "objective": objective});
    for (changes, message) in [
        (json!({"cost": 2}), "cost is really 3"),
        (json!({"objective": 8}), "objective is really 7"),
        (json!({"vertices": ["b"], "cost": 4, "groups": null}), "over the budget"),
        (json!({"budget": 4}), "answers `vertex-cover --budget 4`, not `vertex-cover --budget 3`"),
        (json!({"maximize": "worst"}), "--maximize worst`, not"),
        (json!({"bound": 6, "status": null}), "passes its objective"),
        (
            json!({"alternatives": [alternative("d", 7), alternative("d", 7)]}),
            "alternative 2: it is the same",
        ),
        (json!({"alternatives": [alternative("d", 6)]}), "alternative 1: its objective is really 7"),
        (json!({"alternatives": [alternative("c", 5)]}), "alternative 1: it costs 6"),
    ] {
        verify_changed(&folder, "vertex-cover", input, changes).fails(1, message);
    }
    let verify = |answer, flags| {
        folder.run(&format!("verify {answer} edges.csv --vertices costs.csv --certificate proof.bin {flags}"))
    };
    assert!(verify("answer.json", "").succeeds().contains("`vertex-cover --budget 3`"));
    verify("answer.json", "--strict").fails(1, "not `vertex-cover`");
    verify("answer.json", "--strict --budget 3").succeeds();
    folder.write("richer.json", folder.read("answer.json").replace("\"budget\": 3", "\"budget\": 7"));
    verify("richer.json", "").fails(1, "within the budget");
}

#[test]
fn infeasibility_is_confirmed_and_a_false_claim_of_it_is_not() {
    let folder = path();
    folder.write("ring.csv", "source,target\na,b\nb,c\nc,d\nd,e\ne,f\nf,a\n");
    for (command, input, feasible_input, is_evident, cause) in [
        ("vertex-cover", "edges.csv --quota 4", "edges.csv", true, r#""north" asks for 4"#),
        (
            "vertex-cover",
            "edges.csv --lock-in a --lock-in b --budget 1",
            "edges.csv --budget 1",
            true,
            "locked in costs 2",
        ),
        (
            "vertex-cover",
            "edges.csv --quota 100% --budget 1",
            "edges.csv --quota north=1 --budget 1",
            false,
            "at least 2",
        ),
        ("edge-cover", "links.csv --disjoint", "links.csv --quota 4 --disjoint", false, "disjoint edges"),
        ("matching", "pairs.csv --perfect", "ring.csv --perfect", false, "fall short by at least 1"),
    ] {
        folder
            .run(&format!("{command} {input} --output none.json --certificate none.bin"))
            .fails(3, "infeasible");
        let said =
            folder.run(&format!("verify none.json {input} --certificate none.bin --strict")).succeeds();
        assert!(said.contains("has no solution") && said.contains(cause), "{said}");
        folder
            .run(&format!("verify none.json {feasible_input} --certificate none.bin"))
            .fails(1, "does not hold");
        let codes = ["", "--strict"].map(|flag| folder.run(&format!("verify none.json {input} {flag}")).code);
        assert_eq!(codes, if is_evident { [0, 0] } else { [2, 1] }, "{input}");
    }
}
