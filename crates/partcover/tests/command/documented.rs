//! The commands that the README, the docs and the help show really work.

use std::fs;
use std::path::PathBuf;

use crate::{Folder, workspace_root};

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(workspace_root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|page| page.extension().is_some_and(|ending| ending == "md"))
        .chain([workspace_root().join("README.md")])
        .collect()
}

/// The arguments of each `partcover` command in the `sh` blocks of a page.
fn commands(page: &str) -> Vec<String> {
    let page = page.replace("\r\n", "\n");
    let blocks =
        page.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap().replace("\\\n", ""));
    let arguments = |line: &str| {
        Some(line.strip_prefix("partcover ").or(line.strip_prefix("cargo run --release -- "))?.into())
    };
    blocks.flat_map(|block| block.lines().filter_map(arguments).collect::<Vec<_>>()).collect()
}

#[test]
fn a_checkout_with_crlf_line_ends_has_the_same_commands() {
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap().replace("\r\n", "\n");
        assert_eq!(commands(&text.replace('\n', "\r\n")), commands(&text), "{}", page.display());
    }
}

/// The commands of one page run in order, in one copy of the datasets.
#[test]
fn every_documented_command_runs() {
    let mut count = 0;
    for page in pages() {
        let folder = Folder::with(&[]);
        for dataset in ["datasets/us-flights", "datasets/us-towns", "datasets/example"] {
            folder.copy_in(&workspace_root().join(dataset), dataset);
        }
        for command in commands(&fs::read_to_string(&page).unwrap()) {
            let ended = folder.run(&command);
            assert_eq!(ended.code, 0, "{}: {command}: {}", page.display(), ended.err);
            count += 1;
        }
    }
    assert!(count >= 10, "only {count} commands were found");
}

#[test]
fn the_readme_shows_the_real_answers() {
    let readme = fs::read_to_string(workspace_root().join("README.md")).unwrap();
    let folder = Folder::with(&[]);
    folder.copy_in(&workspace_root().join("datasets/us-flights"), "datasets/us-flights");
    let said = folder.run(&commands(&readme)[0]).succeeds();
    let verdict = said.lines().find(|line| line.starts_with("Cost 33, ")).expect(&said);
    assert!(readme.contains(verdict), "{verdict}");

    folder.copy_in(&workspace_root().join("datasets/us-towns"), "datasets/us-towns");
    let said = folder.run(&format!("{} --json", commands(&readme)[1])).succeeds();
    let answer: serde_json::Value = serde_json::from_str(&said).unwrap();
    assert!(readme.contains("more than 212 million people, proven within 1 %"));
    assert!(answer["objective"].as_u64().unwrap() > 212_000_000 && answer["gap"].as_f64().unwrap() <= 0.01);
}

/// The examples in the help name the user's own files, so they get as far as missing those.
#[test]
fn every_example_in_the_help_is_valid_usage() {
    let folder = Folder::with(&[]);
    for subcommand in [
        "",
        "vertex-cover",
        "set-cover",
        "edge-cover",
        "matching",
        "verify",
        "frontier",
        "export",
        "info",
        "convert",
    ] {
        let help = folder.run(&format!("{subcommand} --help")).succeeds();
        let examples: Vec<_> = help.lines().filter_map(|line| line.strip_prefix("  partcover ")).collect();
        assert!(!examples.is_empty(), "{subcommand}");
        for example in examples {
            let ended = folder.run(example);
            assert!(
                ended.err.starts_with("partcover: ") && ended.err.contains("os error 2"),
                "{example}: {}",
                ended.err
            );
        }
    }
    assert!(folder.run("completions bash").succeeds().contains("--edge-groups-from"));
}
