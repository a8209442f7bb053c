//! What every fuzz target demands of a reader.

use partcover_io::{Format, Input, Problem, Summary, instance, read_from};

/// Reads the bytes for some problem. An error must name the file; a network must be valid and survive both
/// instance formats.
pub fn read_and_check(format: Option<Format>, bytes: &[u8]) {
    let problems = [None, Some(Problem::VertexCover), Some(Problem::EdgeCover), Some(Problem::Matching)];
    let mut input = Input::new("fuzz");
    // Choosing by length leaves the seed files as they are.
    input.problem = problems[bytes.len() % problems.len()];
    input.syntax.format = format;
    // A header of a few bytes may rightly ask for millions of vertices, which would only slow the search.
    (input.limits.max_vertices, input.limits.max_unpacked_bytes) = (500, 1 << 16);
    let network = match read_from(&input, bytes) {
        Ok(loaded) => loaded.network,
        Err(error) => return assert_eq!(error.file(), Some("fuzz"), "{error}"),
    };
    network.validate().unwrap();
    network.names.check_distinct("vertex").unwrap();
    let summary = Summary::of(&network);

    input.syntax.format = None;
    for write in [instance::write_json, instance::write_binary] {
        let mut stored = Vec::new();
        write(&mut stored, &network).unwrap();
        let again = read_from(&input, &stored[..]).unwrap().network;
        assert_eq!((&again.graph, &again.names), (&network.graph, &network.names));
        assert_eq!(Summary::of(&again).totals, summary.totals);
    }
}
