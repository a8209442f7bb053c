//! Groups that overlap, and locks.

use partcover_graph::EdgeGroups;
use partcover_io::Problem::{EdgeCover, Matching, SetCover, VertexCover};
use partcover_io::{Loaded, Summary};

use crate::{Case, amounts, case, locks, name};

const PAIRS: &str = "site,item\nA,x\nB,y\n";
const ITEMS: &str = "id,profit,state,age,young,old,flag,mark\nx,5,TX,65+,1,4,yes,no\ny,7,OK,65+,7,0,no,no\n";
const EDGES: &str = "source,target\na,b\nb,c\nb,a\n";

/// Such as `0:north 0:south`, and the profits.
fn members(loaded: &Loaded) -> [String; 2] {
    let listed = loaded.network.memberships.as_ref().unwrap();
    let rows = listed.items.iter().zip(&listed.labels.groups);
    let rows = rows.map(|(item, group)| format!("{item}:{}", listed.labels.names.get(group.index())));
    [rows.collect::<Vec<_>>().join(" "), amounts(&listed.profit)]
}

fn grouped(case: Case, first: &str, more: &str) -> Case {
    case.with(|input| (input.columns.group, input.columns.more_groups) = (name(first), vec![more.into()]))
}

#[test]
fn a_table_puts_items_in_many_groups() {
    let listed = |table| case(SetCover).memberships(table);
    let loaded = listed("item,group,profit\ny,n,2\nx,n,0.5\ny,s,3\n").quota("s=1").read(PAIRS);
    assert_eq!(members(&loaded), ["1:n 0:n 1:s", "2 0.5 3"]);
    assert_eq!(members(&listed("y,n\nx,n\ny,n\n").read(PAIRS)), ["1:n 0:n", ""]);
    listed("item,group,profit\ny,n,2\ny,n,3\n").warns(PAIRS, "\"y\" stands twice in \"n\"");
    listed("item,group\nx,n\nq,n\n").refuses(PAIRS, &["memberships.csv, line 3", "item \"q\""]);
    listed("item,group\nx,\n").refuses(PAIRS, &["line 2", "group is empty"]);
    listed("item,group\n").refuses(PAIRS, &["no membership"]);
    listed("item,group\nx,n\n").quota("s=1").refuses(PAIRS, &["unknown group \"s\""]);
}

#[test]
fn an_item_counts_in_one_group_of_each_column() {
    let items = || case(SetCover).items(ITEMS);
    let loaded = grouped(items(), "state", "age").read(PAIRS);
    assert_eq!(members(&loaded), ["0:TX 1:OK 0:65+ 1:65+", ""]);
    assert_eq!(Summary::of(&loaded.network).set_cover.unwrap().groups[2].total.to_string(), "12");
    assert_eq!(loaded.network.items.unwrap().group, None);
    assert_eq!(
        members(&grouped(items(), "flag", "mark").read(PAIRS))[0],
        "0:flag:yes 1:flag:no 0:mark:no 1:mark:no"
    );
    grouped(items(), "state", "aeg").refuses(PAIRS, &["did you mean \"age\""]);
    grouped(items(), "state", "State").refuses(PAIRS, &["named twice"]);
}

#[test]
fn columns_of_profits_and_tables_add_to_the_other_groups() {
    let mixed = case(SetCover).items(ITEMS).with(|input| {
        (input.columns.group, input.columns.group_profits) =
            (name("state"), vec!["young".into(), "old".into()]);
    });
    assert_eq!(members(&mixed.read(PAIRS)), ["0:TX 1:OK 0:young 1:young 0:old 1:old", "5 7 1 7 4 0"]);
    let unweighed = case(SetCover)
        .items("id,a,b\nx,1,0.5\ny,0,2\n")
        .with(|input| input.columns.group_profits = vec!["a".into(), "b".into()]);
    assert_eq!(amounts(&unweighed.read(PAIRS).network.items.unwrap().profit), "1.5 2");
    let listed = mixed.memberships("item,group,profit\nx,TX,2\ny,TX,3\n");
    assert_eq!(members(&listed.read(PAIRS)), ["1:OK 0:young 1:young 0:old 1:old 0:TX 1:TX", "7 1 7 4 0 2 3"]);
}

#[test]
fn edges_are_members_by_number_id_or_ends() {
    let listed = |table| case(VertexCover).memberships(table);
    assert_eq!(members(&listed("item,group\n2,n\n0,s\n").read(EDGES))[0], "2:n 0:s");
    listed("item,group\n3,n\n").refuses(EDGES, &["line 2", "3 edges"]);
    assert_eq!(members(&listed("item,group\n2,n\n").read("id,source,target\n1,a,b\n2,b,c\n"))[0], "1:n");
    listed("item,group\n2,n\n").refuses("id,source,target\n2,a,b\n2,b,c\n", &["two edges have the id"]);
    let by_ends = listed("from,to,group,profit\nb,a,n,1\nc,b,s,2\n");
    assert_eq!(members(&by_ends.read(format!("{EDGES}b,c\n"))), ["2:n 1:s 3:s", "1 2 2"]);
    listed("source,target,group\na,c,n\n").refuses(EDGES, &["no edge joins \"a\" and \"c\""]);
}

#[test]
fn edges_take_several_groups_from_their_columns_or_their_ends() {
    let own = grouped(case(VertexCover), "road", "zone").read("source,target,road,zone\na,b,A1,n\n");
    assert_eq!(members(&own)[0], "0:A1 0:n");
    let from = |end| {
        case(VertexCover)
            .vertices("id,group,size\na,n,big\nb,s,big\nc,s,small\n")
            .with(|input| input.edge_groups_from = Some(end))
    };
    assert_eq!(members(&from(EdgeGroups::Both).read(EDGES))[0], "0:n 0:s 1:s 2:s 2:n");
    let by_target = grouped(from(EdgeGroups::Target), "group", "size").read(EDGES);
    assert_eq!(members(&by_target)[0], "0:s 1:s 2:n 0:big 1:small 2:big");
}

#[test]
fn flags_lock_over_the_column() {
    let flagged = |locked_in: &str, locked_out: &str| {
        case(VertexCover).vertices("id,lock\na,in\nb,\nc,out\n").with(|input| {
            (input.lock_in, input.lock_out) = (vec![locked_in.into()], vec![locked_out.into()]);
        })
    };
    assert_eq!(locks(&flagged("b", "a").read(EDGES)), "Out In Out");
    flagged("a", "a").refuses(EDGES, &["both in and out"]);
    flagged("a", "cc").refuses(EDGES, &["--lock-out \"cc\" names no vertex", "did you mean \"c\""]);
    case(VertexCover).vertices("id,lock\na,yes\n").refuses(EDGES, &["line 2", "\"yes\" is not a lock"]);
}

#[test]
fn a_problem_without_locks_or_overlaps_says_so() {
    case(Matching).with(|input| input.lock_in.push("a".into())).refuses(EDGES, &["has no locks"]);
    case(Matching).warns("source,target,lock\na,b,in\n", "\"lock\" is ignored");
    for problem in [EdgeCover, Matching] {
        case(problem).vertices("id,lock\na,in\nb,\nc,\n").warns(EDGES, "\"lock\" is ignored");
        case(problem).memberships("item,group\n0,n\n").refuses(EDGES, &["no groups that overlap"]);
    }
}
