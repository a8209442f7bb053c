//! Input past a limit is refused without being held.

use std::io::Read;

use partcover_io::{ErrorKind, SizeLimits, read_from};

use crate::{case, fixture, gzip};

#[track_caller]
fn refuses(bytes: impl AsRef<[u8]>, flag: &str, lower: impl FnOnce(&mut SizeLimits)) {
    let error = case(None).with(|input| lower(&mut input.limits)).refuses(bytes, &[flag]);
    assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
}

#[test]
fn every_format_keeps_the_limits_exactly() {
    for entry in std::fs::read_dir(crate::fixtures()).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if name.starts_with('.') || entry.path().is_dir() {
            continue;
        }
        let graph = case(None).read(fixture(&name)).network.graph;
        let (n, m) = (graph.vertex_count() as u64, graph.edge_count() as u64);
        case(None)
            .with(|input| (input.limits.max_vertices, input.limits.max_edges) = (n, m))
            .read(fixture(&name));
        refuses(fixture(&name), "--max-vertices", |limits| limits.max_vertices = n - 1);
        refuses(fixture(&name), "--max-edges", |limits| limits.max_edges = m - 1);
        if !name.ends_with(".bin") {
            refuses(fixture(&name), "--max-line-bytes", |limits| limits.max_line_bytes = 6);
        }
    }
}

#[test]
fn a_header_that_claims_billions_is_refused() {
    refuses("p td 4000000000 1\n1 2\n", "--max-vertices", |_| ());
    refuses("p edge 2 18446744073709551615\n", "--max-edges", |_| ());
    refuses("9000000000 1\n2\n1\n", "--max-vertices", |_| ());
    refuses(
        "%%MatrixMarket matrix coordinate pattern general\n1 18446744073709551615 0\n",
        "--max-vertices",
        |_| (),
    );
}

#[test]
fn deep_nesting_is_refused() {
    for (start, level) in [("{\"graph\": ", "["), ("graph [ ", "a [ "), ("<graphml>", "<a>")] {
        refuses(start.to_owned() + &level.repeat(100_000), "--max-nesting", |_| ());
    }
}

#[test]
fn an_endless_line_or_value_is_refused() {
    let input = case(None).with(|input| input.limits.max_line_bytes = 300_000).input;
    for start in ["", "u,v\n1,\"", "p td 1 1\n", "{\"a\": \"", "graph [ a \"", "<graphml><!--"] {
        let error = read_from(&input, start.as_bytes().chain(std::io::repeat(b'x'))).unwrap_err();
        assert!(error.to_string().contains("--max-line-bytes"), "{error}");
    }
}

#[test]
fn a_row_of_countless_cells_is_refused() {
    case(None).refuses(format!("u,v\n1,2\n{}\n", ",".repeat(100_000)), &["line 3", "more than 65536 cells"]);
}

#[test]
fn unpacking_stops_at_the_limit() {
    refuses(gzip("1 2\n".repeat(100_000).as_bytes()), "--max-unpacked-bytes", |limits| {
        limits.max_unpacked_bytes = 99_999
    });
}

/// The test runs itself again, under a cap on its address space.
#[cfg(target_os = "linux")]
#[test]
fn vertices_that_a_solver_could_not_hold_are_refused() {
    const CAPPED: &str = "PARTCOVER_TEST_IS_CAPPED";
    if std::env::var_os(CAPPED).is_some() {
        let matching = case(partcover_io::Problem::Matching);
        matching.read("p edge 300000 1\ne 1 2\n");
        let error = matching.refuses("p edge 5000000 1\ne 1 2\n", &["5000000 vertices need", "does not fit"]);
        return assert_eq!(error.kind(), ErrorKind::Limit);
    }
    let run = std::process::Command::new("sh")
        .args(["-c", "ulimit -v 800000 && exec \"$0\" vertices_that_a_solver_could_not_hold"])
        .arg(std::env::current_exe().unwrap())
        .env(CAPPED, "1")
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&run.stdout);
    assert!(run.status.success() && said.contains("1 passed"), "{said}");
}

#[test]
fn an_error_says_which_limit_was_passed() {
    let few_edges = case(None).with(|input| input.limits.max_edges = 1);
    assert_eq!(
        few_edges.refuses("1 2\n2 3\n", &["--max-edges"]).limit(),
        Some(partcover_io::SizeLimit::Edges)
    );
    assert_eq!(few_edges.refuses("", &["empty"]).limit(), None);
}
