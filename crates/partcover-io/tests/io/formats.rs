//! The graph formats, and telling them apart.

use partcover_graph::EdgeGroups;
use partcover_io::Format;
use partcover_io::Problem::{EdgeCover, Matching, VertexCover};

use crate::{amounts, case, edges, fixture, groups, name, weighted};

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
        ("triangle.gexf", Format::Gexf, "1-2 2-3 1-3", "5 6 7"),
        ("triangle.net", Format::Pajek, "1-2 2-3 1-3", "5 6 7"),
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
    for extension in ["dimacs", "gr", "metis", "mtx", "graphml", "gml", "json", "gexf"] {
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
    for file in ["triangle.graphml", "triangle.gml", "triangle.json", "triangle.gexf"] {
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

#[test]
fn rows_of_dictionaries_and_objects_are_edge_lists() {
    for (file, format) in [("triangle.edgelist", Format::Networkx), ("triangle.jsonl", Format::JsonLines)] {
        let loaded = case(Matching).vertices("id\n4\n3\n2\n1\n").read(fixture(file));
        assert_eq!((loaded.format, &*weighted(&loaded)), (format, "1-2:5 2-3:6 1-3:7"));
        assert_eq!(loaded.network.graph.vertex_count(), 4);
    }
    for (text, expected) in [
        ("New York,b,{'weight': 2}\nb,New York,{'weight': 2}\n", "New York-b b-New York"),
        ("(0, 1) O'Hare {'weight': 2}\n", "(0, 1)-O'Hare"),
        ("{\"from\": \"a\", \"to\": \"b\"}", "a-b"),
        ("[1, 2, 5]\n[2, 1, 5]\n", "1-2 2-1"),
    ] {
        assert_eq!(edges(&case(None).read(text)), expected);
    }
    assert_eq!(weighted(&case(Matching).read("1 2 {}\n2 3 {'weight': 2}\n")), "1-2:1 2-3:2");
    case(None).refuses("1 2 {'weight': 2}\nNew York 2 {'weight': 2}\n", &["line 2", "two ends"]);
    case(None).refuses("{\"u\": 1, \"v\": 2}\n{\"u\": 1, \"v", &["line 2", "truncated"]);
}

#[test]
fn pajek_has_lists_matrices_and_weights_of_one() {
    for (text, expected) in [
        ("*Vertices 3\n*Edgeslist\n1 2 3\n", "1-2 1-3"),
        ("*vertices 3\n*edges\n1 2\n2 3 2.5\n", "1-2:1 2-3:2.5"),
        ("*Vertices 3\n*Matrix\n0 4 0\n4 0 1\n0 1 0\n", "1-2:4 2-3:1"),
        ("*Vertices 3 1\n*Matrix\n0 2\n", "1-3:2"),
    ] {
        assert_eq!(weighted(&case(Matching).read(text)), expected);
    }
    let network =
        case(EdgeCover).with(|input| input.columns.id = name("label")).read(fixture("triangle.net")).network;
    assert_eq!(network.names.iter().collect::<Vec<_>>(), ["R&D", "Zürich", "A & B", "[lone]"]);
    assert_eq!(
        (amounts(&network.edges.cost), network.vertices.position.unwrap()[0]),
        ("5 6 7".into(), Some([1.5, 2.0]))
    );
    case(None).refuses("*Vertices 2\n*Edges\n1 3\n", &["line 3", "from 1 to 2"]);
    case(None).refuses("*Vertices 2\n*Matrix\n0 1\n", &["truncated"]);
    case(None).refuses("*Vertices 4000000000\n", &["--max-vertices"]);
}

#[test]
fn a_road_capacity_is_read_only_when_asked() {
    let text = String::from_utf8(fixture("shapes/triangle.tntp")).unwrap();
    let loaded = case(Matching).with(|input| input.columns.weight = name("free_flow_time")).read(&text);
    assert_eq!((loaded.format, &*weighted(&loaded)), (Format::Tntp, "1-2:5 2-3:6 1-3:7"));
    assert_eq!((loaded.network.graph.vertex_count(), loaded.network.edges.capacity), (4, None));
    let profits = case(VertexCover).with(|input| input.columns.profit = name("capacity")).read(&text);
    assert_eq!(amounts(&profits.network.edges.profit), "900.5 400 400");
    case(None).refuses(text.trim_end().rsplit_once('\n').unwrap().0, &["line 3", "truncated"]);
    case(None).refuses("<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n", &["_net"]);
}

#[test]
fn lists_of_neighbours_are_known_where_they_agree() {
    for (text, expected) in [
        ("a b c d\nb a c\nc a b\nd a\n", "a-b a-c a-d b-c"),
        ("a,b,c,d\nb,c\nc\nd\n", "a-b a-c a-d b-c"),
        (r#"{"a": ["b", "c", "d"], "b": ["a", "c"], "c": [], "d": []}"#, "a-b a-c a-d b-c"),
        ("a: b c d\nb: c\n", "a-b a-c a-d b-c"),
        ("0 1 3\n1 0 2\n2 1 3\n3 0 2\n", "0-1 0-3 1-2 2-3"),
    ] {
        let loaded = case(Matching).read(text);
        assert_eq!((loaded.format, &*weighted(&loaded)), (Format::AdjacencyList, expected));
    }
    case(None).refuses("a b c d\nb c\ne f g\n", &["--format adjacency-list"]);
    case(None).refuses("1 2 3\n2 1 3\n3 1 2\n", &["--format adjacency-list or --format table"]);
    assert_eq!(edges(&case(None).format(Format::AdjacencyList).read("a b c\ne f\n")), "a-b a-c e-f");
    assert_eq!(weighted(&case(None).read("1 2 3\n2 3 1\n3 4 1\n4 1 2\n")), "1-2:3 2-3:1 3-4:1 4-1:2");
}

#[test]
fn the_formats_own_rules_hold() {
    let banner = |kind: &str| format!("%%MatrixMarket matrix coordinate {kind}\n");
    let source = r#"<graphml><key id="d" for="edge" attr.name="Source"/><graph><edge source="a" target="b"><data key="d">x</data></edge></graph></graphml>"#;
    for (text, expected) in [
        (&*(banner("unsigned-integer symmetric") + "2 2 1\n2 1 5\n"), "2-1:5"),
        ("% no banner\n4 4 2\n2 1 1.5\n3 1 2\n", "2-1:1.5 3-1:2"),
        ("4 4 2\n2 1\n3 1\n", "2-1 3-1"),
        ("3 2 % sizes\n2 % first\n1 3\n2\n", "1-2 2-3"),
        ("3 2\n1\n0 2\n1\n", "0-1 1-2"),
        ("graph [ multigraph 1 edge [ source 1 target 2 ] edge [ source 2 target 1 ] ]", "1-2 2-1"),
        ("graph [ multigraph 1 directed 1 edge [ source 1 target 2 ] edge [ source 2 target 1 ] ]", "1-2"),
        ("graph [ edge [ source \"M&uuml;nchen &#38; &\" target \"R&D\" ] ]", "München & &-R&D"),
        (source, "a-b"),
        (r#"[{"Source": "x", "source": "a", "target": "b"}]"#, "a-b"),
        (r#"{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": 0}]}"#, "b-a"),
        (r#"{"nodes": [{"name": "1"}, {"name": "0"}], "links": [{"source": "1", "target": "0"}]}"#, "1-0"),
        (
            r#"{"nodes": [{"id": 7, "name": "a"}, {"id": 8, "name": "b"}], "links": [{"source": "b", "target": "a"}]}"#,
            "8-7",
        ),
        (
            r#"{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": {"id": "a"}, "target": {"id": "b"}}]}"#,
            "a-b",
        ),
    ] {
        assert_eq!(weighted(&case(Matching).read(text)), expected, "{text}");
    }
    case(None).refuses(
        r#"{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 0, "target": 1}]}"#,
        &["\"0\" is not in"],
    );
    assert_eq!(
        case(VertexCover).read("p edge 2 1\nd 2 L2\nv 1 5\nv 2 9\ne 1 2\n").network.vertices.cost,
        None
    );
    assert_eq!(
        amounts(&case(VertexCover).read("p edge 2 1\nv 1 5\nv 2 9\ne 1 2\n").network.vertices.cost),
        "5 9"
    );
    let skew = banner("integer skew-symmetric") + "2 2 1\n2 1 -5\n";
    case(Matching).warns(&skew, "skew-symmetric");
    assert_eq!(weighted(&case(Matching).bipartite().read(&skew)), "r2-c1:-5 r1-c2:5");
    let latin = b"<?xml version='1.0' encoding='ISO-8859-1'?><graphml><graph><edge source='\xfc' target='b'/></graph></graphml>";
    assert_eq!(edges(&case(None).read(latin)), "ü-b");
}

#[test]
fn a_format_that_is_not_read_is_named() {
    for (text, format) in [
        ("NAME: two\nTYPE: TSP\nNODE_COORD_SECTION\n1 0 0\n2 0 3\n", "TSPLIB"),
        ("/* roads */\nstrict digraph \"a b\" {\n graph [rankdir=LR]\n a -> b\n}\n", "DOT"),
        ("graph{a--b}", "DOT"),
        (">>graph6<<Bw\n", "graph6"),
        ("# GMT\na 2\nb {'weight': 3}\nc {}\nb 0\n", "multi-line adjacency list"),
        ("A pp B C\nB pd D\nE\n", "SIF"),
        ("DL n=2\nformat = edgelist1\ndata:\n1 2\n", "DL"),
        (&format!("edges.txt{}ustar\0{}", "\0".repeat(248), "\0".repeat(300)), "tar archive"),
    ] {
        case(None).refuses(text, &[format]);
    }
    let chosen =
        case(None).with(|input| (input.columns.source, input.columns.target) = (name("1"), name("3")));
    assert_eq!(edges(&chosen.try_read("A\tpp\tB\nB\tpp\tC\n").unwrap()), "A-B B-C");
}
