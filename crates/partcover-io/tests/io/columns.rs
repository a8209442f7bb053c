//! Which column serves as what, and the table of vertices.

use partcover_graph::EdgeGroups;
use partcover_io::Problem::{EdgeCover, Matching, VertexCover};
use partcover_io::Summary;

use crate::{amounts, case, edges, fixture, groups, name};

const FLIGHTS: &str = "origin,destination,count\nABE,ATL,8\nATL,ABE,9\nGUM,ATL,1\n";
const AIRPORTS: &str = "iata,name,state,latitude,longitude\nATL,\"Atlanta, Intl\",GA,33.6,-84.4\n\
                        00M,Thigpen,MS,,\nABE,Lehigh,PA,40.6,-75.4\nGUM,Guam,NA,13.5,144.8\n";

fn flights() -> crate::Case {
    case(VertexCover).vertices(AIRPORTS).with(|input| {
        (input.columns.id, input.columns.profit, input.columns.group) =
            (name("iata"), name("count"), name("state"));
        input.edge_groups_from = Some(EdgeGroups::Source);
    })
}

#[test]
fn flags_choose_columns_and_edges_take_their_groups() {
    let loaded = flights().read(FLIGHTS);
    let network = &loaded.network;
    assert_eq!(network.names.iter().collect::<Vec<_>>(), ["ATL", "00M", "ABE", "GUM"]);
    assert_eq!(
        (amounts(&network.edges.profit), groups(&network.edges.group)),
        ("8 9 1".into(), "PA GA NA".into())
    );
    assert_eq!(network.vertices.position.as_ref().unwrap()[..2], [Some([-84.4, 33.6]), None]);
    let columns: Vec<_> = loaded.columns.iter().map(ToString::to_string).collect();
    assert_eq!(
        columns[..4],
        ["edge source: origin", "edge target: destination", "edge profit: count", "vertex id: iata"]
    );
}

#[test]
fn a_flag_that_finds_no_column_says_why() {
    flights()
        .with(|input| input.columns.profit = name("cuont"))
        .refuses(FLIGHTS, &["did you mean \"count\""]);
    flights()
        .with(|input| input.columns.id = name("iaat"))
        .refuses(FLIGHTS, &["vertices.csv", "did you mean \"iata\""]);
    flights().with(|input| input.edge_groups_from = None).refuses(FLIGHTS, &["add --edge-groups-from"]);
    flights().with(|input| input.columns.group = None).refuses(FLIGHTS, &["--group-col"]);
    flights().with(|input| input.columns.cost = name("count")).refuses(FLIGHTS, &["belongs to the vertices"]);
    flights()
        .with(|input| input.columns.weight = name("count"))
        .refuses(FLIGHTS, &["does not use --weight-col"]);
    case(VertexCover).with(|input| input.columns.cost = name("fee")).refuses(FLIGHTS, &["--vertices"]);
    case(Matching).refuses("u,v,weight,weight\n1,2,3,4\n", &["columns 3 and 4"]);
}

#[test]
fn a_likely_amount_is_never_ignored_in_silence() {
    let loaded = case(VertexCover).warns(FLIGHTS, "--profit-col \"count\"");
    assert_eq!(loaded.network.edges.profit, None);
    case(EdgeCover).warns("source,target,weight,year\na,b,1,2020\n", "--cost-col \"weight\"");
    case(VertexCover).warns("source,target,gruop\na,b,x\n", "--group-col \"gruop\"");
    case(VertexCover).vertices("id,weight\na,1\n").warns("source,target\na,a\n", "--cost-col \"weight\"");
    case(VertexCover).vertices("id,group\na,x\n").warns("source,target\na,a\n", "--edge-groups-from");
    case(Matching).warns("1 2 5 1999\n2 3 6 2001\n", "--capacity-col 4");
    case(None).warns("who,whom,where\n1,2,x\n", "--source-col");
}

#[test]
fn the_problem_settles_the_side_of_a_column() {
    let text = "from,to,source,cost,profit,weight,capacity\na,b,census,1,2,-3,4.0\n";
    let table = "Node,cost,profit,b,Min Degree\nb,5,6,7,1\na,8,9,1E1,0\n";
    let read = |problem| case(problem).vertices(table).read(text).network;
    let network = read(Some(VertexCover));
    assert_eq!(
        [network.edges.profit, network.vertices.cost, network.edges.cost].each_ref().map(amounts),
        ["2", "5 8", ""]
    );
    let network = read(Some(EdgeCover));
    assert_eq!(
        [network.edges.cost, network.vertices.profit, network.vertices.cost].each_ref().map(amounts),
        ["1", "6 9", ""]
    );
    let network = read(Some(Matching));
    assert_eq!((amounts(&network.edges.weight), network.edges.capacity), ("-3".into(), Some(vec![4])));
    assert_eq!((network.vertices.b, network.vertices.min_degree), (Some(vec![7, 10]), Some(vec![1, 0])));
    assert_eq!(Summary::of(&read(None)).totals.len(), 8);
}

#[test]
fn columns_without_a_header_go_by_place() {
    let loaded = case(EdgeCover).vertices("0 7\n1 7\n2 9\n").read("0 1 5\n1 2 6\n");
    assert_eq!(
        (amounts(&loaded.network.edges.cost), groups(&loaded.network.vertices.group)),
        ("5 6".into(), "7 7 9".into())
    );
    let swapped = case(Matching).with(|input| input.columns.weight = name("1")).read("5 a b\n6 b c\n");
    assert_eq!((edges(&swapped), amounts(&swapped.network.edges.weight)), ("a-b b-c".into(), "5 6".into()));
}

#[test]
fn a_faulty_vertex_table_is_named() {
    let text = "source,target\nBern,Basel\n";
    case(None)
        .vertices("id\nBern\nBasle\n")
        .refuses(text, &["edges, line 2", "target \"Basel\"", "mean \"Basle\""]);
    case(None)
        .vertices("id\nBern\nBasel\nBern\n")
        .refuses(text, &["vertices.csv, line 4", "first on line 2"]);
    case(None).vertices("id,b\nBern,1.5\n").refuses(text, &["line 2", "\"1.5\" is not a count"]);
    let spaced = case(None)
        .vertices("id\nReno\nNew York\nSan Jose\nLos Angeles\n")
        .read("from,to\nNew York,San Jose\n");
    assert_eq!(spaced.network.graph.vertex_count(), 4);
}

#[test]
fn a_vertex_table_adds_to_a_graph_file() {
    let loaded = case(EdgeCover).vertices("id,group\n4,d\n3,c\n9,z\n2,c\n1,a\n").read(fixture("triangle.gr"));
    assert_eq!(groups(&loaded.network.vertices.group), "a c c d");
    assert_eq!(loaded.network.vertices.group.unwrap().names.len(), 3);
    case(EdgeCover).vertices("id,group\n1,a\n").refuses(fixture("triangle.gr"), &["vertex \"2\" is not in"]);
}

#[test]
fn names_that_look_alike_stay_apart_with_a_warning() {
    let loaded = case(VertexCover).warns("source,target,group\na,b,north\nb,c,North.\n", "two groups");
    assert_eq!(groups(&loaded.network.edges.group), "north North.");
    case(None).warns("source,target\nZu\u{308}rich,Z\u{fc}rich\n", "two vertices");
    case(None).read("source,target,group\na,A,C\nb,c,C++\n");
    case(None).vertices("id,cost\na,1\nTotal,1\n").warns("source,target\na,a\n", "adds up the others");
}

#[test]
fn the_summary_counts_what_is_odd() {
    let text = "source,target,profit,group\na,b,0.1,x\nb,a,0.2,x\nc,c,6e20,y\nc,c,1,y\nb,c,0,y\n";
    let summary = Summary::of(&case(None).vertices("id\na\nb\nc\nd\n").read(text).network);
    let Summary {
        vertices, edges, isolated_vertices, loops, repeated_edges, distinct_pairs, max_degree, ..
    } = summary;
    assert_eq!(
        [vertices, edges, isolated_vertices, loops, repeated_edges, distinct_pairs, max_degree],
        [4, 5, 1, 2, 2, 2, 5]
    );
    let profit = &summary.totals[0];
    assert_eq!(
        [&profit.min, &profit.max, &profit.total].map(ToString::to_string),
        ["0", "600000000000000000000", "600000000000000000001.3"]
    );
    assert_eq!((summary.edge_groups[0].members, summary.edge_groups[0].total.to_string()), (2, "0.3".into()));
}
