//! Budgets, alternatives, locks on edges, and GeoJSON.

use serde_json::{Value, json};

use crate::{Folder, indices, path};

/// Five towns in a row, one apart, and one far away. A site reaches its neighbours.
fn row() -> Folder {
    let towns = "id,x,y,profit,group\n=a,0,0,1,west\nb,1,0,2,west\nc,2,0,30,east\nd,3,0,40,east\ne,4,0,50,east\nf,9,0,4,west\n";
    Folder::with(&[("towns.csv", towns)])
}

const ROW: &str = "--items towns.csv --radius 1";

fn figures(answer: &Value) -> Value {
    json!([answer["objective"], answer["bound"], answer["cost"], answer["status"]])
}

#[test]
fn a_budget_buys_the_most_or_the_best_for_the_worst_group() {
    let folder = row();
    let solve = |options: &str| folder.solve("set-cover", &format!("{ROW} {options}"));
    assert_eq!(figures(&solve("--budget 1.9")), json!([120, 120, 1, "optimal"]));
    assert_eq!(solve("--budget 1 --quota west=1")["sites"], json!(["c"]));
    assert_eq!(solve("--budget 2 --lock-in f --lock-out d")["objective"], 94);
    assert_eq!(
        figures(&solve("--budget 1 --maximize worst")),
        json!([0.285714285, 0.285714285, 1, "optimal"])
    );
    assert_eq!(figures(&solve("--budget 0")), json!([0, 0, 0, "optimal"]));
    assert_eq!(figures(&solve("--budget 1e30")), json!([127, 127, 3, "optimal"]));
    let said = folder.run(&format!("set-cover {ROW} --budget 1 --maximize worst")).succeeds();
    assert!(
        said.contains("Worst share 28.57 %, with 1 site, for 1 of the budget 1. Proven optimal."),
        "{said}"
    );
}

#[test]
fn vertex_cover_and_edge_cover_take_a_budget() {
    let folder = path();
    assert_eq!(
        folder.solve("vertex-cover", "edges.csv --vertices costs.csv --budget 6")["vertices"],
        json!(["d"])
    );
    let links = folder.solve("edge-cover", "links.csv --vertices towns.csv --budget 5 --quota south=2");
    assert_eq!((indices(&links), &links["objective"]), (vec![0, 3], &json!(4)));
    folder.run("edge-cover links.csv --budget 5 --disjoint").fails(2, "disjoint edges take no budget");
    folder.run("vertex-cover edges.csv --budget 5 --algorithm guess").fails(2, "use auto or exact");
    folder.run("vertex-cover edges.csv --budget 5%").fails(2, "plain number");
    folder.run("vertex-cover edges.csv --maximize worst").fails(2, "--budget");
}

#[test]
fn a_budget_that_is_too_small_says_what_is_needed() {
    let folder = row();
    let run = |options: &str| folder.run(&format!("set-cover {ROW} --budget 1 {options}"));
    run("--lock-in b --lock-in c")
        .fails(3, "budget 1 is too small: keeping the 2 sites locked in costs at least 2");
    run("--quota 100%").fails(3, "meeting the quotas costs at least 3\n");
    run("--quota 100% --lock-in c").fails(3, "costs at least 4, of which 1 is for the 1 site locked in");
}

#[test]
fn digits_past_the_solvers_range_never_break_a_budget() {
    let sites = "id,cost\na,0.50000000000000000000001\nb,0.5\nc,0.4\n";
    let pairs = "site,item,profit\na,x,3\nb,y,2.5\nc,z,1\n";
    let folder = Folder::with(&[("sites.csv", sites), ("pairs.csv", pairs)]);
    let answer = folder.solve("set-cover", "pairs.csv --sites sites.csv --budget 1");
    assert_eq!((&answer["sites"], &answer["objective"]), (&json!(["a", "c"]), &json!(4)));
}

#[test]
fn the_frontier_sweeps_the_budget() {
    let folder = row();
    folder
        .run(&format!("frontier {ROW} --budget 3 --quota west=7 --output curve.csv --report r.html"))
        .succeeds();
    let expected = "budget,status,cost,objective,bound,gap\n1,infeasible,,,,\n2,optimal,2,37,37,0\n3,optimal,3,127,127,0\n";
    assert_eq!(folder.read("curve.csv"), expected);
    assert!(folder.read("r.html").contains("No answer at 1: the budget 1 is too small"));
    let listed: Value =
        serde_json::from_str(&folder.run(&format!("frontier {ROW} --budget 2,0.5 --json")).succeeds())
            .unwrap();
    assert_eq!([&listed["steps"][0]["objective"], &listed["steps"][1]["objective"]], [0, 124]);
    folder.run(&format!("frontier {ROW} --budget 1 --quota 100%")).fails(3, "too small");
    folder.run(&format!("frontier {ROW} --budget 3 --step 10%")).fails(2, "--step 10%");
}

#[test]
fn alternatives_come_with_how_often_each_site_is_chosen() {
    let folder = row();
    let answer = folder.solve("set-cover --alternatives 9 --within 0%", ROW);
    let plans = answer["alternatives"].as_array().unwrap();
    let mut sites: Vec<_> = plans.iter().map(|plan| plan["sites"].to_string().replace('"', "")).collect();
    sites.sort();
    assert_eq!(sites, ["[=a,d,f]", "[b,d,f]", "[b,e,f]"]);
    assert_eq!(plans[0]["sites"], answer["sites"]);
    assert!(
        answer["frequencies"].as_array().unwrap().contains(&json!({"id": "f", "count": 3, "share": 1.0}))
    );

    folder
        .run(&format!("set-cover {ROW} --budget 1 --alternatives 5 --within 30% --output plans.csv"))
        .succeeds();
    assert_eq!(folder.read("plans.csv"), "id,frequency,plan_1,plan_2\nd,0.5,1,0\ne,0.5,0,1\n");
    let links = path().solve("edge-cover --alternatives 3 --within 20%", "links.csv");
    assert_eq!([&links["alternatives"][0]["cost"], &links["alternatives"][1]["cost"]], [7, 8]);
}

#[test]
fn edges_are_locked_by_a_column_their_ends_or_their_index() {
    let folder = path();
    folder.write("locked.csv", "source,target,cost,lock\na,b,1,\nb,c,2,out\nc,d,3,\nd,e,4,\n");
    folder.run("convert locked.csv --output locked.json").succeeds();
    for input in ["locked.csv", "locked.json", "links.csv --lock-out c,b", "links.csv --lock-in 2"] {
        let answer = folder.solve("edge-cover", input);
        assert_eq!((indices(&answer), &answer["certified_bound"]), (vec![0, 2, 3], &json!(8)), "{input}");
    }
    assert_eq!(indices(&folder.solve("edge-cover --disjoint", "links.csv --quota 4 --lock-in b,c")), [1, 3]);
    folder.run("edge-cover links.csv --disjoint --quota 1 --lock-in 0 --lock-in 1").fails(3, "not disjoint");
    folder.run("edge-cover links.csv --lock-out a,b").fails(3, "the locks are the cause");
    folder.run("edge-cover links.csv --lock-in a,c").fails(2, "names no edge");
    folder.run("edge-cover links.csv --lock-in a,b --lock-out 0").fails(2, "both in and out");
}

#[test]
fn geojson_has_what_is_chosen_and_what_is_left() {
    let folder = row();
    folder
        .run(&format!("set-cover {ROW} --budget 2 --lock-in c --lock-out e --output plan.geojson"))
        .succeeds();
    let map: Value = serde_json::from_str(&folder.read("plan.geojson")).unwrap();
    let properties: Vec<_> =
        map["features"].as_array().unwrap().iter().map(|feature| &feature["properties"]).collect();
    let expected = json!([
        {"role": "uncovered", "id": "=a", "profit": 1, "group": "west"},
        {"role": "uncovered", "id": "f", "profit": 4, "group": "west"},
        {"role": "chosen", "id": "c", "locked": true, "cost": 1, "covers": 72, "alone": 2},
        {"role": "chosen", "id": "d", "locked": false, "cost": 1, "covers": 120, "alone": 50},
    ]);
    assert_eq!(json!(properties), expected);
    assert_eq!(map["features"][1]["geometry"], json!({"type": "Point", "coordinates": [9.0, 0.0]}));

    folder.write("links.csv", "source,target\nb,f\n");
    folder.run("edge-cover links.csv --vertices towns.csv --quota west=1 --output links.geojson").succeeds();
    assert!(folder.read("links.geojson").contains(r#""LineString", "coordinates": [[1.0,0.0],[9.0,0.0]]"#));
    folder.run("edge-cover links.csv --output links.geojson").fails(2, "GeoJSON needs coordinates");
}
