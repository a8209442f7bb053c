//! `frontier`.

use serde_json::{Value, json};

use crate::{Folder, path};

/// A big star and a small one: pooled, the big one alone meets up to 80 %.
fn two_stars() -> Folder {
    Folder::with(&[("e.csv", "source,target,group\nh,a,big\nh,b,big\nh,c,big\nh,d,big\nx,y,small\n")])
}

#[test]
fn pooling_is_cheaper_and_leaves_the_small_group_short() {
    let text = two_stars().run("frontier e.csv --from 0% --step 75% --json").succeeds();
    let frontier: Value = serde_json::from_str(&text).unwrap();
    let fields = ["quota_percent", "objective", "pooled_objective", "price_of_fairness", "left_short"];
    let steps: Vec<_> =
        frontier["steps"].as_array().unwrap().iter().map(|step| fields.map(|f| &step[f])).collect();
    assert_eq!(json!(steps), json!([[0, 0, 0, 1.0, []], [75, 2, 1, 2.0, ["small"]], [100, 2, 2, 1.0, []]]));
}

#[test]
fn a_step_that_cannot_be_met_is_listed_as_such() {
    let folder = path();
    folder
        .run("frontier links.csv --problem edge-cover --disjoint --from 80% --step 20% --output f.csv")
        .succeeds();
    assert_eq!(
        folder.read("f.csv").lines().skip(1).collect::<Vec<_>>(),
        ["80,optimal,4,4,0,4,4,1,0", "100,infeasible,,,,,,,"]
    );
    folder.run("frontier links.csv --problem edge-cover --disjoint --from 90%").fails(3, "at 90%");
}

#[test]
fn a_bad_range_is_refused() {
    two_stars().run("frontier e.csv --step 0%").fails(2, "give a larger one");
    two_stars().run("frontier e.csv --from 90% --to 10%").fails(2, "is above");
    two_stars().run("frontier e.csv --from 0.5").fails(2, "per cent sign");
}
