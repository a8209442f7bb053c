//! Certificates of a whole search, their limit of memory, and their translation for VeriPB.

use std::process::Command;

use crate::{Folder, path, workspace_root};

const FLIGHTS: &str = "flights/flights.csv --vertices flights/airports.csv --id-col iata --profit-col count \
    --group-col state --edge-groups-from source --quota 80%";
const SEARCHED: &str = "v2/tangle.csv --vertices v2/tangle-costs.csv --quota 90%";

fn golden() -> Folder {
    let folder = Folder::with(&[]);
    folder.copy_in(&workspace_root().join("crates/partcover/tests/golden/v2"), "v2");
    folder
}

#[test]
fn only_a_recorded_search_is_certified_and_the_answer_is_the_same() {
    let folder = golden();
    let command = "vertex-cover --algorithm exact";
    let recorded = folder.solve(command, SEARCHED);
    folder.run(&format!("verify answer.json {SEARCHED} --certificate proof.bin --strict")).succeeds();
    assert_eq!(
        (&recorded["certified_bound"], &recorded["notes"]),
        (&recorded["objective"], &serde_json::json!([]))
    );

    let unrecorded = folder.solve(&format!("{command} --certificate-memory 0"), SEARCHED);
    assert_eq!((&unrecorded["vertices"], &unrecorded["work"]), (&recorded["vertices"], &recorded["work"]));
    folder
        .run(&format!("verify answer.json {SEARCHED} --certificate proof.bin --strict"))
        .fails(1, "its certificate proves only");
}

#[test]
fn a_search_that_outgrows_the_memory_for_its_proof_says_how_much_is_proven() {
    let folder = golden();
    let command = "vertex-cover --algorithm exact --certificate-memory 0.001";
    let answer = folder.solve(command, SEARCHED);
    let proven = &answer["certified_bound"];
    assert!(answer["status"] == "optimal" && proven.as_f64() < answer["bound"].as_f64(), "{answer}");
    let note = format!("reached its limit of memory, so the certificate proves only the bound {proven}");
    assert!(answer["notes"][0].as_str().unwrap().ends_with(&note), "{answer}");
    assert!(folder.run(&format!("{command} {SEARCHED} --certificate proof.bin")).succeeds().contains(&note));
    folder
        .run(&format!("vertex-cover {SEARCHED} --certificate proof.bin --certificate-memory nan"))
        .fails(2, "megabytes");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_leaves_neither_veripb_file() {
    let folder = path();
    folder.solve("vertex-cover", "edges.csv");
    std::os::unix::fs::symlink("/dev/full", folder.path("out.pbp")).unwrap();
    folder
        .run("verify answer.json edges.csv --certificate proof.bin --veripb out.pbp")
        .fails(2, "out.pbp: cannot write");
    assert!(!folder.path("out.opb").exists());
}

#[test]
fn veripb_files_are_written_only_for_an_answer_that_holds() {
    let folder = path();
    folder.solve("vertex-cover", "edges.csv --vertices costs.csv");
    let verify = |rest: &str| {
        folder.run(&format!("verify answer.json {rest} --certificate proof.bin --veripb out.pbp"))
    };
    verify("edges.csv").fails(1, "its objective is really 2");
    folder
        .run("verify answer.json edges.csv --certificate proof.bin --veripb proof.bin")
        .fails(2, "already reads");
    folder
        .run("verify answer.json edges.csv --certificate proof.bin --veripb out.opb")
        .fails(2, "already reads");
    assert!(!folder.path("out.opb").exists() && !folder.path("out.pbp").exists());
    assert!(verify("edges.csv --vertices costs.csv").succeeds().contains("run `veripb out.opb out.pbp`."));
    assert!(folder.read("out.opb").contains("min: 5 y0 4 y1 6 y2 3 y3 5 y4 ;"));

    let folder = path();
    folder.solve("matching", "pairs.csv");
    folder.run("verify answer.json pairs.csv --certificate proof.bin --veripb out.pbp").fails(2, "VeriPB");
    assert!(!folder.path("out.opb").exists() && !folder.path("out.pbp").exists());
}

/// What VeriPB says of a stored answer and certificate.
fn second_opinion(folder: &Folder, files: &str, input: &str) -> String {
    folder.run(&format!("verify {files} {input} --veripb out.pbp")).succeeds();
    let output = Command::new("veripb").args(["out.opb", "out.pbp"].map(|name| folder.path(name))).output();
    let output = output.expect("`cargo install veripb` installs it");
    String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into()
}

#[test]
#[ignore = "needs the program veripb"]
fn veripb_confirms_the_flights_and_counts_whole_costs_as_they_are_given() {
    let folder = path();
    folder.copy_in(&workspace_root().join("datasets/us-flights"), "flights");
    folder.write("round.csv", "id,cost\na,5e3\nb,4e3\nc,6e3\nd,3e3\ne,5e3\n");
    folder.write("cents.csv", "id,cost\na,0.05\nb,0.04\nc,0.06\nd,0.03\ne,0.05\n");
    for (input, optimum) in
        [(FLIGHTS, 33), ("edges.csv --vertices round.csv", 7000), ("edges.csv --vertices cents.csv", 7)]
    {
        folder.solve("vertex-cover", input);
        let said = second_opinion(&folder, "answer.json --certificate proof.bin --strict", input);
        assert!(said.contains(&format!("VERIFIED BOUNDS {optimum} <= obj <= {optimum}\n")), "{said}");
    }
}

#[test]
#[ignore = "needs the program veripb"]
fn veripb_confirms_that_a_better_answer_is_over_the_budget() {
    // For 6, the vertex c covers 5 and d covers 7. To cover 8 takes b and d.
    let (folder, input) = (path(), "edges.csv --vertices costs.csv --budget 6");
    assert_eq!(folder.solve("vertex-cover", input)["objective"], 7);
    let said = second_opinion(&folder, "answer.json --certificate proof.bin --strict", input);
    assert!(said.contains("VERIFIED BOUNDS 7 <= obj <= INF"), "{said}");
}

#[test]
#[ignore = "needs the program veripb"]
fn veripb_confirms_an_edge_cover_whose_bound_is_the_engines() {
    // The groups are mixed throughout a ring, so the relaxation by matchings leaves a gap.
    let link = |v: u32, step: u32| format!("{v},{},{}\n", (v + step) % 40, 10 + (7 * v + 5 * step) % 13);
    let links: String = (0..40).flat_map(|v| [link(v, 1), link(v, 5)]).collect();
    let towns: String = (0..40).map(|v| format!("{v},g{},{}\n", v % 3, 5 + v * v % 17)).collect();
    let folder = Folder::with(&[
        ("links.csv", &format!("source,target,cost\n{links}")),
        ("towns.csv", &format!("id,group,profit\n{towns}")),
    ]);
    let input = "links.csv --vertices towns.csv --quota 70%";
    assert_eq!(folder.solve("edge-cover --algorithm exact", input)["objective"], 142);
    let said = second_opinion(&folder, "answer.json --certificate proof.bin --strict", input);
    assert!(said.contains("VERIFIED BOUNDS 142 <= obj <= 142"), "{said}");
}

#[test]
#[ignore = "needs the program veripb"]
fn veripb_confirms_stored_certificates_of_covers() {
    let (folder, mut confirmed) = (golden(), 0);
    folder.copy_in(&workspace_root().join("crates/partcover/tests/golden/v1"), "v1");
    for version in ["v1", "v2"] {
        for line in folder.read(&format!("{version}/cases.txt")).lines() {
            let [name, _, input] = line.splitn(3, ' ').collect::<Vec<_>>()[..] else { panic!("{line}") };
            let answer = folder.read(&format!("{version}/{name}.json"));
            if ["\"vertex-cover\"", "\"set-cover\""].iter().any(|problem| answer.contains(problem)) {
                let files = format!("{version}/{name}.json --certificate {version}/{name}.bin");
                let said = second_opinion(&folder, &files, input);
                assert!(said.contains("VERIFIED BOUNDS"), "{version}/{name}: {said}");
                confirmed += 1;
            }
        }
    }
    assert!(confirmed >= 8, "{confirmed}");
}
