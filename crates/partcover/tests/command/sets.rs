//! `set-cover`, and locks and overlapping groups in every command.

use serde_json::{Value, json};

use crate::{Folder, path};

const CLINICS: &str = "pairs.csv --sites sites.csv --items items.csv";

/// `hub` reaches a, b and c; `west` a and b; `east` c and d; `idle` nothing. No site reaches e.
fn clinics() -> Folder {
    Folder::with(&[
        ("pairs.csv", "site,item\nhub,a\nhub,b\nhub,c\nwest,a\nwest,b\neast,c\neast,d\n"),
        ("sites.csv", "id,cost\nhub,3.5\nwest,2\neast,2.25\nidle,1\n"),
        ("items.csv", "id,profit,group\na,10,north\nb,20,north\nc,30,south\nd,5,south\ne,15,south\n"),
    ])
}

fn parsed(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn a_set_cover_lists_sites() {
    for algorithm in ["auto", "exact"] {
        let answer =
            clinics().solve(&format!("set-cover --algorithm {algorithm}"), &format!("{CLINICS} --quota 60%"));
        let fields =
            ["problem", "algorithm", "status", "objective", "sites", "vertices"].map(|key| &answer[key]);
        assert_eq!(json!(fields), json!(["set-cover", algorithm, "optimal", 3.5, ["hub"], null]));
    }
    let folder = clinics();
    let said = folder.run(&format!("set-cover {CLINICS} --quota 70% --output chosen.csv")).succeeds();
    assert!(
        said.contains("Read 4 sites, 5 items and 7 pairs.") && said.contains("Cost 4.25, with 2 sites."),
        "{said}"
    );
    assert_eq!(folder.read("chosen.csv"), "id\nwest\neast\n");
    folder.run(&format!("set-cover {CLINICS} --output items.csv")).fails(2, "already reads or writes");
}

#[test]
fn locks_are_kept_and_paid_for() {
    let folder = clinics();
    let sites =
        |locks: &str| folder.solve("set-cover", &format!("{CLINICS} --quota 60% {locks}"))["sites"].clone();
    assert_eq!(sites("--lock-out hub"), json!(["west", "east"]));
    assert_eq!(sites("--lock-in idle"), json!(["hub", "idle"]));
    let verify = |locks: &str| folder.run(&format!("verify answer.json {CLINICS} --quota 60% {locks}"));
    verify("--lock-out hub").fails(1, r#"site "hub" is locked out, but chosen"#);
    verify("--lock-in west").fails(1, r#"site "west" is locked in, but not chosen"#);
    let said = folder.run(&format!("set-cover {CLINICS} --quota 60% --lock-in idle")).succeeds();
    assert!(said.contains("Cost 4.5, with 2 sites, 1 of them locked in."), "{said}");
}

#[test]
fn a_quota_out_of_reach_names_the_items_and_whether_locks_are_the_cause() {
    let run = |options: &str| clinics().run(&format!("set-cover {CLINICS} {options}"));
    run("").fails(
        3,
        r#"group "south" asks for 50, but only 35 is possible, 70.0 % of its total: no site reaches 1 of its items (item "e" with 15)"#,
    );
    let locked = run("--quota 70% --lock-out east");
    locked.fails(3, r#"(item "e" with 15, item "d" with 5); the locks are the cause, as 35 is possible"#);
    run("--lock-out east").fails(3, "the locks are not the cause");
    run("--lock-out hub --lock-out west").fails(3, r#"1 more quota is out of reach too: "south""#);
    path()
        .run("vertex-cover edges.csv --lock-out a --lock-out b")
        .fails(3, "both ends are locked out for 1 of");
}

#[test]
fn an_item_counts_in_each_of_its_groups_and_once_in_the_pool() {
    let folder = clinics();
    folder.write("items.csv", "id,profit\na,10\nb,20\nc,30\nd,5\ne,15\n");
    folder.write("members.csv", "item,group\na,old\nd,old\na,all\nb,all\nc,all\nd,all\na,west\nb,west\n");
    let input = format!("{CLINICS} --memberships members.csv");
    let answer = folder.solve("set-cover", &format!("{input} --quota old=100% --quota all=50%"));
    let covered: Vec<_> =
        answer["groups"].as_array().unwrap().iter().map(|group| &group["covered"]).collect();
    assert_eq!(json!([answer["objective"], covered]), json!([4.25, [15, 65, 30]]));

    // `west` has 30 of the 65 that are in any group, but 70 of the 110 of all memberships.
    let frontier = parsed(&folder.run(&format!("frontier {input} --from 50% --to 50% --json")).succeeds());
    let step = &frontier["steps"][0];
    assert_eq!(
        json!([frontier["problem"], step["objective"], step["pooled_objective"]]),
        json!(["set-cover", 3.5, 2.25])
    );
}

#[test]
fn vertex_cover_takes_locks_and_the_groups_of_both_ends() {
    let folder = path();
    let locked = "edges.csv --vertices costs.csv --lock-out b";
    assert_eq!(folder.solve("vertex-cover", locked)["vertices"], json!(["a", "c", "d"]));
    folder.run(&format!("export {locked} --output m.lp")).succeeds();
    assert!(folder.read("m.lp").contains(" 0 <= v1 <= 0\n"));

    // The edge from c to d counts for both regions, so d alone gives each a third.
    let both = "links.csv --vertices towns.csv --edge-groups-from both --quota north=1 --quota south=2";
    assert_eq!(folder.solve("vertex-cover --algorithm exact", both)["vertices"], json!(["d"]));
    for input in [locked, both] {
        folder.run(&format!("vertex-cover {input} --algorithm guess")).fails(2, "use auto or exact");
    }
}

#[test]
fn a_certificate_that_rests_on_locks_proves_no_more_than_holds_without_them() {
    let folder = clinics();
    assert_eq!(folder.solve("set-cover", &format!("{CLINICS} --quota 60% --lock-in idle"))["bound"], 4.5);
    folder
        .run(&format!("verify answer.json {CLINICS} --quota 60% --certificate proof.bin"))
        .fails(1, "does not hold");
}

#[test]
fn the_other_commands_take_a_set_cover() {
    let folder = clinics();
    let input = format!("{CLINICS} --quota 60% --lock-out hub");
    let said = folder.run(&format!("info {input}")).succeeds();
    let lines: Vec<_> =
        said.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    for line in ["Items that no site covers 1", "Sites that cover nothing 1", "Locked out 1", "south 3 50"] {
        assert!(lines.iter().any(|shown| shown == line), "no {line:?} in {said}");
    }
    for file in ["instance.json", "instance.pcov"] {
        folder.run(&format!("convert {input} --output {file}")).succeeds();
        assert_eq!(folder.solve("set-cover", file)["objective"], 4.25);
        folder.run(&format!("export {file} --output m.lp")).succeeds();
        let model = folder.read("m.lp");
        assert!(model.contains("+ s0 + s2 - c2 >= 0") && model.contains(" 0 <= s0 <= 0\n"), "{model}");
    }
}

#[test]
fn the_map_of_a_set_cover_shows_what_is_missed_and_what_is_locked() {
    let folder = Folder::with(&[("towns.csv", "id,x,y\n<a>,0,0\nb,1,0\nc,2,0\nd,9,4\ne,5,5\n")]);
    let input = "--items towns.csv --radius 1 --lock-in d --report r.html";
    for command in ["set-cover --quota 80%", "frontier --from 80% --to 80%"] {
        folder.run(&format!("{command} {input}")).succeeds();
        let page = folder.read("r.html");
        let count = |class: &str| -> usize {
            page.split(class).skip(1).map(|path| path.split('>').next().unwrap().matches('M').count()).sum()
        };
        assert_eq!([count("class=covered"), count("class=missed")], [4, 1]);
        assert!(page.contains("<title>towns.csv</title>") && page.contains("<g class=locked"));
    }
}
