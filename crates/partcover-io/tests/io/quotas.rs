//! Quotas from a table, from flags and from an instance file.

use partcover_graph::EdgeGroups;
use partcover_io::Problem::{Matching, VertexCover};
use partcover_io::{Loaded, instance};

use crate::{case, fixture};

fn quotas(loaded: Loaded) -> String {
    let quotas = loaded.network.quotas;
    let named = quotas.named.iter().map(|(group, quota)| format!("{group}={quota}"));
    quotas.every.iter().map(ToString::to_string).chain(named).collect::<Vec<_>>().join(" ")
}

#[test]
fn tables_of_quotas_come_in_every_dialect() {
    for table in [
        "group,quota\nnorth,12.5%\nsouth,3\n",
        "north,12.5%\nsouth,3\n",
        "Region;Need\nnorth;12,5 %\nsouth;3\n",
        "Quota\tnote\tGroup\n12.5%\t\tnorth\n3\tfixed\tsouth\n",
    ] {
        assert_eq!(
            quotas(case(VertexCover).quotas(table).read(fixture("triangle.csv"))),
            "north=12.5% south=3"
        );
    }
}

#[test]
fn flags_override_the_table_and_both_override_an_instance() {
    let both = case(VertexCover).quota("north=1").quota("50%").quotas("group,quota\nnorth,2\nsouth,3\n");
    let mut stored = Vec::new();
    instance::write_binary(&mut stored, &both.read(fixture("triangle.csv")).network).unwrap();
    assert_eq!(quotas(case(VertexCover).read(&stored)), "50% south=3 north=1");
    assert_eq!(quotas(case(VertexCover).quota("south=9").read(&stored)), "50% north=1 south=9");
    assert_eq!(quotas(case(VertexCover).quota("80%").read(&stored)), "80%");
    assert_eq!(quotas(case(VertexCover).quotas("group,quota\nsouth,7\n").read(&stored)), "south=7");
    assert_eq!(quotas(case(Matching).try_read(&stored).unwrap()), "");
}

#[test]
fn a_wrong_quota_is_named() {
    let edges = fixture("triangle.csv");
    let table = |rows: &str| case(VertexCover).quotas(&format!("group,quota\n{rows}"));
    case(VertexCover).quota("nort=1").refuses(&edges, &["--quota", "did you mean \"north\""]);
    table("north,1\nSouth,1\n").refuses(&edges, &["quotas.csv, line 3", "did you mean \"south\""]);
    table("north,1\nnorth,2\n").refuses(&edges, &["line 3", "on line 2"]);
    table("north,120%\n").refuses(&edges, &["line 2", "\"120%\" is not a quota"]);
    table("").refuses(&edges, &["no quota"]);
    case(VertexCover).quota("x=1").refuses("1 2\n", &["no groups", "--group-col"]);
    case(Matching).quota("1").refuses("1 2\n", &["no quotas"]);
}

#[test]
fn a_share_written_as_an_amount_draws_one_warning() {
    let edges = fixture("triangle.csv");
    case(VertexCover).quota("0.8").warns("1 2\n", "write 80%");
    case(VertexCover).quota("0.3").read("1 2 0.1\n2 3 0.2\n");
    for table in [
        "group,quota\nnorth,0.8\nsouth,0.5\n",
        "group,percent\nnorth,80\nsouth,0.5\n",
        "region,need (%)\nnorth,80\n",
    ] {
        assert_eq!(case(VertexCover).quotas(table).warns(&edges, "write 80%").warnings.len(), 1);
    }
    case(VertexCover).quotas("group,percent\nnorth,80%\n").read(&edges);
}

#[test]
fn a_group_without_edges_can_be_asked_for_a_share_only() {
    let towns = || {
        case(VertexCover)
            .vertices("id,group\n1,x\n2,y\n")
            .with(|input| input.edge_groups_from = Some(EdgeGroups::Source))
    };
    assert_eq!(quotas(towns().quota("y=80%").read("1 2\n")), "0");
    towns().quota("y=1").refuses("1 2\n", &["no edge is in the group \"y\""]);
}
