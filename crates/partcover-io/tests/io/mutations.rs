//! A damaged file gives an error or a valid network, and never a panic.

use partcover_io::{Problem, Summary};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::{case, fixtures};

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

fn files() -> Vec<Vec<u8>> {
    let mut paths: Vec<_> =
        std::fs::read_dir(fixtures()).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths.iter().map(|path| std::fs::read(path).unwrap()).collect()
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(2000))]

    #[test]
    fn mutated_files_never_panic(
        mut bytes in select(files()),
        edits in prop::collection::vec((any::<Index>(), 0..4usize, select(&INSERTS[..])), 1..4),
        problem in select(&[None, Some(Problem::VertexCover), Some(Problem::EdgeCover), Some(Problem::Matching)][..]),
    ) {
        for (at, removed, inserted) in edits {
            let at = at.index(bytes.len() + 1);
            bytes.splice(at..bytes.len().min(at + removed), inserted.bytes());
        }
        match case(problem).try_read(&bytes) {
            Ok(loaded) => {
                prop_assert_eq!(loaded.network.validate().and(loaded.network.names.check_distinct("vertex")), Ok(()));
                prop_assert_eq!(Summary::of(&loaded.network).edges, loaded.network.graph.edge_count());
            }
            Err(error) => prop_assert_eq!(error.file(), Some("edges")),
        }
    }
}
