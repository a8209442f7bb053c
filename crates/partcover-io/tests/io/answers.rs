//! Answers as CSV and in PACE's format.

use partcover_graph::{EdgeId, Graph, Network, VertexId};
use partcover_io::answer;
use proptest::prelude::*;

use crate::{case, fixture};

fn text(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// A loop at each of these vertices.
fn loops<S: AsRef<str>>(ids: &[S]) -> Network {
    let graph = Graph::from_pairs(ids.len(), (0..ids.len() as u32).map(|vertex| (vertex, vertex))).unwrap();
    Network::new(graph, ids.iter().collect())
}

#[test]
fn no_id_becomes_a_formula() {
    let network = loops(&["=1+1", "-5", "-5+A1", "@x", " +1", "'quoted", "a;=B2", "plain"]);
    let all: Vec<_> = network.graph.vertices().collect();
    let expected = "id\n'=1+1\n-5\n'-5+A1\n'@x\n\"' +1\"\n''quoted\n\"a;=B2\"\nplain\n";
    assert_eq!(text(|out| answer::vertices_csv(out, &network, &all)), expected);
    let expected = "index,source,target,count\n3,'@x,'@x,2\n";
    assert_eq!(text(|out| answer::edges_csv(out, &network, &[(EdgeId::new(3), 2)])), expected);
}

#[test]
fn pace_lists_the_numbers_of_the_input() {
    let network = case(None).read(fixture("triangle.gr")).network;
    assert_eq!(
        text(|out| answer::vertices_pace(out, &network, &[0, 2].map(VertexId::new))),
        "s vc 4 2\n1\n3\n"
    );
    let error = answer::vertices_pace(&mut Vec::new(), &loops(&["1", "cat"]), &[]).unwrap_err();
    assert!(error.to_string().contains("\"cat\""));
}

#[test]
fn ids_that_start_with_a_rising_number_are_read_back_whole() {
    let ids = ["1 Main", "2 Oak"];
    let network = loops(&ids);
    let all: Vec<_> = network.graph.vertices().collect();
    let written = text(|out| answer::vertices_csv(out, &network, &all));
    let read = case(None).vertices(&written).read("source,target\n");
    assert_eq!(read.network.names.iter().collect::<Vec<_>>(), ids);
}

proptest! {
    #[test]
    fn every_id_is_recovered_by_dropping_one_apostrophe(ids in prop::collection::btree_set("[-=+@'\" ,;|#%\t\na1é]{1,5}", 1..8)) {
        let ids: Vec<_> = ids.into_iter().collect();
        let network = loops(&ids);
        let edges: Vec<_> = network.graph.edges().map(|edge| (edge.0, 1)).collect();
        let vertices: Vec<_> = network.graph.vertices().collect();
        let from_edges = case(None).try_read(text(|out| answer::edges_csv(out, &network, &edges)));
        let from_vertices = case(None).vertices(&text(|out| answer::vertices_csv(out, &network, &vertices))).try_read("source,target\n");
        for loaded in [from_edges, from_vertices] {
            let names = loaded.unwrap().network.names;
            prop_assert_eq!(names.iter().map(|id| id.strip_prefix('\'').unwrap_or(id)).collect::<Vec<_>>(), ids.clone());
        }
    }
}
