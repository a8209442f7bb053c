//! `info` and `convert`, and input that comes by other ways than a plain file.

use std::fs::File;

use serde_json::{Value, json};

use crate::{Folder, path};

fn info(folder: &Folder, input: &str) -> Value {
    serde_json::from_str(&folder.run(&format!("info {input} --json")).succeeds()).unwrap()
}

#[test]
fn info_describes_sizes_totals_and_groups() {
    let folder = Folder::with(&[("edges.csv", "from;to;profit;group\na;b;0,5;x\nb;a;1;x\nc;c;2000;y\n")]);
    let described = info(&folder, "edges.csv --quota y=50%");
    let counts =
        ["vertices", "edges", "loops", "repeated_edges", "distinct_pairs"].map(|key| described[key].clone());
    assert_eq!(counts, [3, 3, 1, 1, 1]);
    assert_eq!(
        described["totals"],
        json!([{"of": "edge", "role": "profit", "min": "0.5", "max": "2000", "total": "2001.5"}])
    );
    assert_eq!(described["edge_groups"][0], json!({"group": "x", "members": 2, "total": "1.5"}));
    assert_eq!(described["columns"][0], json!({"of": "edge", "role": "source", "column": "from"}));

    let text = folder.run("info edges.csv --quota y=50%").succeeds();
    let lines: Vec<_> =
        text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    for line in
        ["Read 3 vertices and 3 edges.", "Loops 1", "edge profit 0.5 2,000 2,001.5", "x 2 1.5", "y 50%"]
    {
        assert!(lines.iter().any(|shown| shown == line), "no {line:?} in {text}");
    }
}

#[test]
fn a_converted_input_has_the_same_answer() {
    let folder = path();
    for (command, input) in [
        ("vertex-cover", "edges.csv --vertices costs.csv --quota north=2 --quota south=50%"),
        ("edge-cover", "links.csv --vertices towns.csv --quota 50%"),
        ("matching", "pairs.csv"),
    ] {
        let expected = folder.solve(command, input);
        for file in ["instance.json", "instance.pcov"] {
            assert!(
                folder.run(&format!("convert {input} --output {file}")).succeeds().contains("5 vertices")
            );
            let answer = folder.solve(command, file);
            for key in ["objective", "vertices", "edges", "groups"] {
                assert_eq!(answer[key], expected[key], "{command} {file}");
            }
        }
    }
}

#[test]
fn the_problem_settles_what_nameless_weights_are() {
    let folder = Folder::with(&[("roads.gr", "p sp 2 2\na 1 2 7\na 2 1 7\n")]);
    assert_eq!(info(&folder, "roads.gr")["totals"][0]["role"], "weight");
    assert!(
        folder.run("convert roads.gr --problem edge-cover -o roads.pcov").succeeds().contains("counts once")
    );
    assert_eq!(folder.solve("edge-cover", "roads.pcov")["objective"], 7);
}

#[test]
fn an_instance_passes_through_standard_streams() {
    let folder = path();
    let mut convert = folder.command("convert - --output - --output-format binary");
    folder.write(
        "piped",
        convert.stdin(File::open(folder.path("edges.csv")).unwrap()).output().unwrap().stdout,
    );
    let described = info(&folder, "piped");
    assert_eq!((&described["input_format"], &described["edges"]), (&json!("binary"), &json!(4)));
}

#[test]
fn bad_input_writes_nothing() {
    let folder = Folder::with(&[
        ("bad.csv", "source,target,cost\na,b,1\nb,c,NaN\n"),
        ("huge.gr", "p td 4000000000 1\n"),
    ]);
    folder.run("convert bad.csv --output out.json").fails(2, "bad.csv, line 3");
    folder.run("convert bad.csv --output out.txt").fails(2, "--output-format");
    folder.run("info huge.gr").fails(2, "--max-vertices");
    folder.run("info missing.csv").fails(2, "missing.csv");
    assert!(!folder.path("out.json").exists());
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    path().run("convert edges.csv --output /dev/full --output-format json").fails(2, "cannot write");
}

#[cfg(target_os = "linux")]
#[test]
fn millions_of_declared_vertices_are_solved_or_refused_under_a_memory_cap() {
    let folder = Folder::with(&[("g.col", "p edge 8000000 1\ne 1 2\n")]);
    for arguments in ["matching", "export --output m.mps"] {
        let script = format!("ulimit -v 1000000; exec \"$0\" {arguments} g.col");
        let mut command = std::process::Command::new("sh");
        command.args(["-c", &script, env!("CARGO_BIN_EXE_partcover")]).current_dir(folder.path(""));
        let ended = command.output().unwrap();
        let is_refused =
            ended.status.code() == Some(2) && String::from_utf8_lossy(&ended.stderr).contains("memory cap");
        assert!(ended.status.success() || is_refused, "{arguments}: {ended:?}");
    }
}
