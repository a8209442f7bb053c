//! The graph formats, and telling them apart.

use partcover_graph::EdgeGroups;
use partcover_io::Format;
use partcover_io::Problem::{EdgeCover, Matching, VertexCover};

use crate::{amounts, case, edges, fixture, groups, name};

#[test]
fn every_format_is_detected_and_keeps_the_lone_vertex() {
    for (file, format, expected, weights) in [
        ("triangle.dimacs", Format::Dimacs, "1-2 2-3 1-3", "5 6 7"),
        ("triangle.gr", Format::Pace, "1-2 2-3 1-3", ""),
        ("triangle.metis", Format::Metis, "1-2 1-3 2-3", "5 7 6"),
        ("triangle.mtx", Format::MatrixMarket, "2-1 3-2 3-1", "5 6 7"),
        ("triangle.graphml", Format::Graphml, "1-2 2-3 1-3", "5 6 7"),
        ("triangle.gml", Format::Gml, "1-2 2-3 1-3", "5 6 7"),
        ("triangle.json", Format::Json, "1-2 2-3 1-3", "5 6 7"),
    ] {
        let windows = format!("\u{feff}{}", String::from_utf8(fixture(file)).unwrap().replace('\n', "\r\n"));
        for bytes in [fixture(file), windows.into_bytes()] {
            let loaded = case(Matching).read(bytes);
            assert_eq!(
                (loaded.format, &*edges(&loaded), &*amounts(&loaded.network.edges.weight)),
                (format, expected, weights)
            );
            assert_eq!(loaded.network.graph.vertex_count(), 4, "{file}");
        }
    }
}

#[test]
fn a_file_that_lacks_its_last_line_is_refused() {
    for extension in ["dimacs", "gr", "metis", "mtx", "graphml", "gml", "json"] {
        let text = String::from_utf8(fixture(&format!("triangle.{extension}"))).unwrap();
        let error = case(None).refuses(text.trim_end().rsplit_once('\n').unwrap().0, &["truncated"]);
        assert!(error.line().is_some(), "{error}");
    }
}

#[test]
fn nameless_weights_are_costs_and_become_profits_only_when_asked() {
    let network = case(VertexCover).warns(fixture("triangle.dimacs"), "--profit-col \"weight\"").network;
    assert_eq!(
        (amounts(&network.vertices.cost), network.edges.profit),
        ("2 0.1 1 600000000000000000000".into(), None)
    );
    let network = case(EdgeCover)
        .with(|input| input.columns.profit = name("weight2"))
        .read(fixture("triangle.metis"))
        .network;
    assert_eq!([network.edges.cost, network.vertices.profit].each_ref().map(amounts), ["5 7 6", "8 8 8 8"]);
    let network =
        case(Matching).with(|input| input.columns.b = name("weight")).read(fixture("triangle.metis")).network;
    assert_eq!(network.vertices.b, Some(vec![2, 3, 1, 4]));
    assert_eq!(amounts(&case(VertexCover).read("p edge 3 0\nn 2 7\n").network.vertices.cost), "1 7 1");
    case(EdgeCover).refuses("p sp 2 2\na 1 2 1\na 1 2 -1\n", &["line 3", "negative"]);
}

#[test]
fn attributes_are_chosen_by_the_column_flags() {
    for file in ["triangle.graphml", "triangle.gml", "triangle.json"] {
        let chosen = case(EdgeCover).with(|input| {
            (input.columns.id, input.columns.group, input.columns.cost) =
                (name("label"), name("team"), name("weight"));
        });
        let network = chosen.read(fixture(file)).network;
        assert_eq!(network.names.iter().collect::<Vec<_>>(), ["R&D", "Zürich", "A & B", "[lone]"]);
        assert_eq!(
            (groups(&network.vertices.group), amounts(&network.edges.cost)),
            ("x x y y".into(), "5 6 7".into())
        );
        case(None)
            .with(|input| input.columns.id = name("team"))
            .refuses(fixture(file), &["duplicate id \"x\""]);
    }
    let positions = case(None).read(fixture("triangle.gml")).network.vertices.position.unwrap();
    assert_eq!(positions[..2], [Some([1.5, 2.0]), None]);
}

#[test]
fn both_directions_count_once_unless_they_differ() {
    let arcs = "p sp 3 7\na 1 2 5\na 2 3 6\na 2 1 5.0\na 3 2 7\na 1 2 5\na 3 3 1\na 3 3 1\n";
    let loaded = case(EdgeCover).read(arcs);
    assert_eq!(
        (edges(&loaded), amounts(&loaded.network.edges.cost)),
        ("1-2 2-3 3-2 1-2 3-3".into(), "5 6 7 5 1".into())
    );
    assert!(loaded.notes[0].contains("different values") && loaded.notes[1].contains("counts once"));
    assert_eq!(
        case(EdgeCover)
            .with(|input| input.syntax.keep_both_directions = true)
            .read(arcs)
            .network
            .graph
            .edge_count(),
        7
    );

    let twice = "p edge 2 1\ne 1 2\ne 2 1\n";
    assert_eq!(edges(&case(None).read(twice)), "1-2");
    let by_source = case(VertexCover)
        .vertices("id,group\n1,x\n2,y\n")
        .with(|input| input.edge_groups_from = Some(EdgeGroups::Source));
    assert_eq!(groups(&by_source.read(twice).network.edges.group), "x y");
}

#[test]
fn metis_is_told_from_an_edge_list() {
    let lone_second = case(None).read("3 1\n3\n\n1\n");
    assert_eq!((lone_second.format, edges(&lone_second)), (Format::Metis, "1-3".into()));
    assert_eq!(case(None).read("4 5\n1 2\n2 3\n3 4\n4 1\n").format, Format::Table);
    let cycle = "3 3\n2 3\n1 3\n1 2\n";
    case(None).refuses(cycle, &["--format metis"]);
    assert_eq!(
        edges(&case(None).with(|input| input.edges = "cycle.graph.gz".into()).read(cycle)),
        "1-2 1-3 2-3"
    );
    assert_eq!(
        edges(&case(None).with(|input| input.syntax.format = Some(Format::Metis)).read(cycle)),
        "1-2 1-3 2-3"
    );
}

#[test]
fn other_shapes_of_matrices_and_json_are_read() {
    for (text, expected) in [
        ("%%MatrixMarket matrix coordinate pattern general\n2 3 2\n1 3\n2 1\n", "r1-c3 r2-c1"),
        (r#"{"nodes": [{}, {}], "links": [{"source": 1, "target": 0}]}"#, "1-0"),
        (r#"[{"from": "a", "to": "b"}]"#, "a-b"),
        (r#"{"nodes": [[0, 1], "b"], "edges": [[[0,1], "b"]]}"#, "[0,1]-b"),
    ] {
        assert_eq!(edges(&case(None).read(text)), expected);
    }
}

#[test]
fn a_damaged_start_does_not_make_a_table() {
    case(None).refuses("// made today\n{\"nodes\": [], \"edges\": []}\n", &["line 1", "JSON"]);
    case(None).with(|input| input.edges = "cut.gml".into()).refuses("id 1\nlabel 2\n", &["no `graph"]);
}

#[test]
fn faults_are_named_with_their_line() {
    let graphml = |body: &str| format!("<graphml><graph>\n<node id='a'/>\n{body}\n</graph></graphml>");
    let json = |edge: &str| format!("{{\"nodes\": [{{\"id\": \"a\"}}],\n\"edges\": [\n{edge}\n]}}");
    for (text, part) in [
        ("p edge 2 2\ne 1 2\ne 1 3\n".to_owned(), "\"3\" is not a vertex from 1 to 2"),
        ("p edge 2 2\ne 1 2\ne 0 1\n".into(), "\"0\" is not a vertex"),
        ("p edge 2 2\ne 1 2 4\ne 1 2\n".into(), "no weight"),
        ("p edge 2 0\nn 1 1\nn 1 2\n".into(), "already has a weight"),
        ("p edge 2 0\nn 1 1\nn 2 nan\n".into(), "\"nan\" is not a finite"),
        ("3 2\n2\n1 3\n1\n".into(), "vertex 2 lists 3, but 3 does not list 2"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2\n".into(), "no value"),
        (graphml("<edge source='a' target='b'/>"), "target \"b\" is not in"),
        (graphml("<node id='a'/>"), "duplicate id"),
        (graphml("<hyperedge/>"), "hyperedge"),
        (graphml("<node id='b'><data key='k'>&bomb;</data></node>"), "not expanded"),
        (graphml("<node id='b'></edge>"), "malformed"),
        (json(r#"{"source": "a", "target": "b"}"#), "target \"b\" is not in"),
        (json(r#"{"source": "a", "target": "a", "weight": NaN}"#), "NaN"),
        (json(r#"{"source": "a", "target": "a", "weight": null}"#), "weight is empty"),
        ("graph [\nnode [ id 1 ]\nnode [ id ]\n]".into(), "has no value"),
        ("graph [\n]\ngraph [ ]".into(), "second graph"),
    ] {
        let error = case(None).with(|input| input.edges = "faulty.graph".into()).refuses(&text, &[part]);
        assert_eq!(error.line(), Some(3), "{error}");
    }
}
