//! Every hard family is solved to proven optimality, and the sparse ones in near-linear work.

use partcover_benches::matching::{FAMILIES, vertex_count};
use partcover_matching::{Options, solve, verify};

#[test]
fn hard_families_are_solved_with_little_work() {
    for family in FAMILIES {
        let edges = family.edges(20_000);
        let problem = family.problem(&edges);
        let matching = solve(&problem, &Options::default()).unwrap();
        let verified = verify(&problem, &matching.edges, Some(&matching.certificate)).unwrap();
        assert_eq!(verified.bound, Some(matching.weight), "{}", family.name);
        let allowed = if edges.len() > 20 * vertex_count(&edges) { 100 } else { 25 };
        assert!(
            matching.work.arcs_scanned < allowed * edges.len() as u64,
            "{}: {:?}",
            family.name,
            matching.work
        );
    }
}
