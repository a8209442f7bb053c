//! Set covers from pairs, distances, benchmark files and graphs.

use partcover_io::Problem::{Matching, SetCover, VertexCover};
use partcover_io::{ErrorKind, Format, Input, Summary};

use crate::{amounts, case, covers, fixture, fixtures, groups, locks, name};

const PAIRS: &str = "site,item\nA,x\nA,y\nB,y\nB,z\n";

#[test]
fn pairs_come_in_any_order_and_count_once() {
    for text in [PAIRS, "Item;Site\nx;A\ny;B\nz;B\ny;A\ny;A\n", "facility,client\nA,x\nA,y\nB,y\nB,z\n"] {
        assert_eq!(covers(&case(SetCover).read(text)), "x:A y:A,B z:B");
        assert_eq!(covers(&case(None).read(text)), "x:A y:A,B z:B");
    }
    assert_eq!(covers(&case(SetCover).warns("1 1\n1 2\n2 1\n2 3\n", "--dominate")), "1:1,2 2:1 3:2");
    case(SetCover).warns("A,x,y\nB,z,w\n", "column 3 is ignored");
    case(SetCover).warns("town,clinic\n1,2\n", "--site-col and --item-col");
    case(SetCover).refuses(PAIRS.repeat(2), &["line 6", "header stands here again"]);
}

#[test]
fn tables_bring_in_idle_sites_and_unreached_items() {
    let tables = || {
        case(SetCover)
            .sites("id,cost,lock\nB,2,\nA,0.5,IN\nC,1,out\n")
            .items("id,profit,group\nw,1,n\nx,2,n\ny,3,s\nz,4,s\n")
    };
    let loaded = tables().read(PAIRS);
    let (network, items) = (&loaded.network, loaded.network.items.as_ref().unwrap());
    assert_eq!(
        [covers(&loaded), locks(&loaded), groups(&items.group)],
        ["w: x:A y:B,A z:B", "- In Out", "n n s s"]
    );
    assert_eq!([&network.vertices.cost, &items.profit].map(amounts), ["2 0.5 1", "1 2 3 4"]);
    let summary = Summary::of(network);
    let sets = summary.set_cover.unwrap();
    assert_eq!([sets.sites, sets.items, sets.pairs, sets.unreached_items, sets.idle_sites], [3, 4, 4, 1, 1]);
    assert_eq!(
        [sets.max_sites_of_item, sets.max_items_of_site, summary.locked_in, summary.locked_out],
        [2, 2, 1, 1]
    );
    assert_eq!((sets.groups[1].members, sets.groups[1].total.to_string()), (2, "7".into()));
    tables().refuses("site,item\nA,x\nD,x\n", &["edges, line 3", "site \"D\" is not in", "sites.csv"]);
    tables().refuses("site,item\nA,xx\n", &["item \"xx\" is not in", "did you mean \"x\""]);
}

#[test]
fn the_names_in_the_pairs_serve_the_tables_too() {
    let named = case(SetCover).sites("town,shop\nBern,A\n").items("size,zone\n5,x\n").with(|input| {
        (input.columns.site, input.columns.item, input.columns.profit) =
            (name("shop"), name("zone"), name("size"));
    });
    assert_eq!(covers(&named.read("zone,shop\nx,A\n")), "x:A");
}

#[test]
fn attributes_may_stand_on_the_rows_if_they_agree() {
    let text = "site,item,cost,profit,group,lock\nA,x,5,1,n,in\nA,y,5.0,2,s,in\nB,y,7,2,s,\n";
    let loaded = case(SetCover).read(text);
    let items = loaded.network.items.as_ref().unwrap();
    assert_eq!([&loaded.network.vertices.cost, &items.profit].map(amounts), ["5 7", "1 2"]);
    assert_eq!([groups(&items.group), locks(&loaded)], ["n s", "In -"]);
    let differing = format!("{text}B,x,8,1,n,\n");
    case(SetCover).refuses(&differing, &["line 5", "site \"B\" has \"8\" here and \"7\" on line 4"]);
    case(SetCover).with(|input| input.columns.cost = name("none")).read(&differing);
    let by_table = case(SetCover).sites("id,cost\nA,1\nB,2\nC,3\n").read(&differing);
    assert_eq!([amounts(&by_table.network.vertices.cost), locks(&by_table)], ["1 2 3", "In - -"]);
    case(SetCover).items("id\nx\ny\nz\n").refuses(text, &["item \"z\" has no row here", "profit"]);
    case(SetCover).warns("site,item,demand,year\nA,x,5,2020\n", "--profit-col \"demand\"");
}

#[test]
fn the_radius_itself_is_within_reach_exactly() {
    let text = "site,item,distance\nA,x,0.3\nB,x,0.30000000000000000001\nC,x,3e-1\nA,y,1e300\nB,y,NA\nC,y,1e-300\nA,z,inf\n";
    assert_eq!(covers(&case(SetCover).radius("0.3").read(text)), "x:A,C y:C z:");
    assert_eq!(covers(&case(SetCover).radius("0").read(text)), "x: y: z:");
    assert_eq!(covers(&case(SetCover).radius("2.5").read("site;item;distance\nA;x;2,5\nB;x;2,51\n")), "x:A");
    assert_eq!(covers(&case(SetCover).warns(text, "need --radius")), "x:A,B,C y:A,B,C z:A");
    case(SetCover).radius("5km").refuses(text, &["has a unit"]);
    case(SetCover).radius("5").refuses(PAIRS, &["--distance-col"]);
    case(SetCover).radius("5").refuses("site,item,distance\nA,x,-1\n", &["line 2", "negative"]);
}

#[test]
fn an_item_may_have_its_own_radius() {
    let text = "site,item,distance\nA,x,4\nB,x,9\nA,y,4\nB,y,9\n";
    let items = || case(SetCover).items("id,radius\nx,\ny,9\n");
    assert_eq!(covers(&items().radius("5").read(text)), "x:A y:A,B");
    items().refuses(text, &["line 2", "no radius"]);
    assert_eq!(covers(&case(SetCover).read("site,item,distance,radius\nA,x,4,3\nA,y,4,4\n")), "x: y:A");
}

#[test]
fn benchmark_files_are_known_by_their_content() {
    for (file, format, costs) in [
        ("sets/three.scp", Format::OrLibrary, "1 2.5 3 4"),
        ("sets/three.rail", Format::Rail, "1 2.5 3 4"),
        ("sets/three.hgr", Format::HittingSet, ""),
    ] {
        let text = String::from_utf8(fixture(file)).unwrap();
        for problem in [Some(SetCover), None] {
            let loaded = case(problem).read(&text);
            assert_eq!((loaded.format, &*covers(&loaded)), (format, "1:1,2 2:2,3,4 3:4"));
            assert_eq!(amounts(&loaded.network.vertices.cost), costs);
        }
        case(SetCover).refuses(text.trim_end().rsplit_once('\n').unwrap().0, &["truncated"]);
        case(VertexCover).refuses(&text, &["set-cover"]);
        let joined = case(SetCover).sites("id,cost\n4,8\n3,7\n2,6\n1,5\n").items("id,group\n1,a\n2,a\n3,b\n");
        let network = joined.read(&text).network;
        assert_eq!(
            [amounts(&network.vertices.cost), groups(&network.items.unwrap().group)],
            ["5 6 7 8", "a a b"]
        );
        case(SetCover).with(|input| input.limits.max_pairs = 6).read(&text);
        let error = case(SetCover).with(|input| input.limits.max_pairs = 5).refuses(&text, &["--max-pairs"]);
        assert_eq!(error.kind(), ErrorKind::Limit);
    }
    case(SetCover).refuses("p hs 2 1\n1 3\n", &["line 2", "\"3\" is not a site from 1 to 2"]);
    case(SetCover).refuses("2 3\n1 1 1\n2 1 4\n1 3\n", &["line 3", "\"4\"", "1 to 3"]);
    case(SetCover).refuses("p hs 4000000000 1\n", &["--max-vertices"]);
}

#[test]
fn a_vertex_dominates_itself_and_its_neighbours() {
    let dominate = || case(SetCover).with(|input| input.dominate = true);
    let expected = "1:1,2,3 2:1,2,3 3:1,2,3 4:4";
    assert_eq!(covers(&dominate().read(fixture("triangle.dimacs"))), expected);
    assert_eq!(covers(&case(SetCover).read("p ds 4 3\n1 2\n2 3\n3 1\n")), expected);
    let table = "id,cost,profit,group\na,1,4,n\nb,2,5,n\nc,3,6,s\n";
    let loaded = dominate().vertices(table).read("source,target\na,b\nb,a\na,a\n");
    let items = loaded.network.items.as_ref().unwrap();
    assert_eq!([covers(&loaded), groups(&items.group)], ["a:a,b b:a,b c:c", "n n s"]);
    assert_eq!([&loaded.network.vertices.cost, &items.profit].map(amounts), ["1 2 3", "4 5 6"]);
    assert_eq!(covers(&dominate().items("id\na\nb\nc\n").read("source,target\na,b\n")), "a:a,b b:a,b c:c");
    case(SetCover).refuses(fixture("triangle.gr"), &["--dominate"]);
}

#[test]
fn the_start_of_a_file_suggests_a_set_cover() {
    let suggested = |file: &str| Input::new(fixtures().join(file)).suggested_problem();
    for file in
        ["three.scp", "three.rail", "three.hgr", "distances.csv", "instance-v2.json", "instance-v2.bin"]
    {
        assert_eq!(suggested(&format!("sets/{file}")), Some(SetCover), "{file}");
    }
    for file in
        ["triangle.csv", "triangle.gr", "triangle.metis", "instance-v1.json", "instance-v1.bin", "absent"]
    {
        assert_eq!(suggested(file), None, "{file}");
    }
    assert_eq!(case(None).radius("5").input.suggested_problem(), Some(SetCover));
}

#[test]
fn options_of_another_problem_are_refused() {
    case(Matching).radius("5").refuses(PAIRS, &["--radius is for set cover"]);
    case(SetCover).vertices("id\nA\n").refuses(PAIRS, &["--sites"]);
    case(SetCover)
        .with(|input| input.columns.weight = name("w"))
        .refuses(PAIRS, &["does not use --weight-col"]);
    case(SetCover).with(|input| input.columns.cost = name("rent")).refuses(PAIRS, &["names no column"]);
}
