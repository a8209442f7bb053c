//! A short seeded run of each fuzz target: a damaged file gives an error or a valid network, and never a panic.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::{checks, fixtures};

const INSERTS: [&str; 20] = [
    "",
    "\n",
    "\r",
    " ",
    "\"",
    ",",
    ";",
    "#",
    "[",
    "]",
    "{",
    "<",
    "&",
    "-",
    "0",
    "é",
    "\u{a0}",
    "1e999",
    "4294967296",
    "18446744073709551615",
];

/// The fixtures whose names have one of these parts.
fn seeds(parts: &[&str]) -> Vec<Vec<u8>> {
    let folders = ["", "sets", "shapes"].map(|folder| std::fs::read_dir(fixtures().join(folder)).unwrap());
    let mut paths: Vec<_> = folders.into_iter().flatten().map(|entry| entry.unwrap().path()).collect();
    let name = |path: &std::path::Path| path.file_name().unwrap().display().to_string();
    paths.retain(|path| path.is_file() && parts.iter().any(|part| name(path).contains(part)));
    paths.sort();
    paths.iter().map(|path| std::fs::read(path).unwrap()).collect()
}

fn replay(target: fn(&[u8]), parts: &[&str], cases: u32) {
    let edits = prop::collection::vec((any::<Index>(), 0..4usize, select(&INSERTS[..])), 1..4);
    proptest!(ProptestConfig::with_cases(cases), |(mut bytes in select(seeds(parts)), edits in edits)| {
        for (at, removed, inserted) in edits {
            let at = at.index(bytes.len() + 1);
            bytes.splice(at..bytes.len().min(at + removed), inserted.bytes());
        }
        target(&bytes);
    });
}

#[test]
fn table() {
    replay(checks::table, &["."], 3000);
}

#[test]
fn numbered() {
    replay(checks::numbered, &[".dimacs", ".metis", ".mtx", ".net", ".tntp"], 1000);
}

#[test]
fn nested() {
    replay(checks::nested, &[".graphml", ".gexf", ".gml", ".json"], 1000);
}

#[test]
fn shapes() {
    replay(checks::shapes, &["distances.csv", "costs.json", "dense.mtx", ".adjlist", ".edgelist"], 1000);
}

#[test]
fn sets() {
    replay(checks::sets, &["three.", "distances.csv", "v2.json", ".dimacs"], 1000);
}

#[test]
fn side_tables() {
    replay(checks::side_tables, &["places.csv", "memberships.csv"], 500);
}

#[test]
fn binary() {
    replay(checks::binary, &[".bin"], 1000);
}

#[test]
fn workbook() {
    replay(checks::workbook, &["sheet.xml"], 500);
}
