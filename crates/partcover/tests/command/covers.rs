//! `vertex-cover` and `edge-cover`.

use serde_json::json;

use crate::{Folder, indices, path};

#[test]
fn a_vertex_cover_states_its_figures_and_groups() {
    let answer =
        path().solve("vertex-cover", "edges.csv --vertices costs.csv --quota north=100% --quota south=4");
    assert_eq!(
        (&answer["status"], &answer["objective"], &answer["bound"]),
        (&json!("optimal"), &json!(7), &json!(7))
    );
    assert_eq!(answer["vertices"], json!(["b", "d"]));
    assert!(["read", "solve", "write"].iter().all(|phase| answer["seconds"][phase].is_f64()));
    let south = &answer["groups"][1];
    assert_eq!(
        [&south["group"], &south["quota"], &south["covered"]],
        [&json!("south"), &json!(4), &json!(7)]
    );
}

#[test]
fn a_group_without_a_quota_needs_nothing_once_any_is_given() {
    assert_eq!(
        path().solve("vertex-cover", "edges.csv --vertices costs.csv --quota south=1")["objective"],
        3
    );
    assert_eq!(path().solve("vertex-cover", "edges.csv --vertices costs.csv")["objective"], 7);
}

#[test]
fn tenths_meet_their_quota_exactly() {
    let folder = Folder::with(&[("e.csv", "source,target,profit\na,b,0.1\na,c,0.7\nd,e,0.05\n")]);
    assert_eq!(folder.solve("vertex-cover", "e.csv --quota 0.8")["vertices"], json!(["a"]));
}

#[test]
fn every_algorithm_answers_and_is_verified() {
    for algorithm in ["auto", "guess", "guess --exhaustive", "exact", "bicriteria --epsilon 0.25"] {
        let answer =
            path().solve(&format!("vertex-cover --algorithm {algorithm}"), "edges.csv --vertices costs.csv");
        assert_eq!(answer["objective"], 7, "{algorithm}");
    }
    let folder = Folder::with(&[("triangle.csv", "source,target\na,b\nb,c\nc,a\n")]);
    assert_eq!(folder.solve("vertex-cover --algorithm local-ratio", "triangle.csv")["objective"], 2);
}

#[test]
fn the_papers_algorithms_report_on_their_promises() {
    let leaves: String = (1..=20).map(|leaf| format!("centre,{leaf}\n")).collect();
    let star = Folder::with(&[("star.csv", &format!("source,target\n{leaves}"))]);
    let said = |options: &str| {
        star.run(&format!("vertex-cover star.csv --quota 1 --algorithm {options}")).succeeds()
    };
    assert!(said("guess").contains("Guesses tried: "));
    assert!(said("bicriteria").contains("The cost is above the LP bound"));
    let bare = star.solve("vertex-cover --algorithm bicriteria --no-repair", "star.csv --quota 1");
    assert_eq!((&bare["status"], &bare["within_cost_promise"]), (&json!("relaxed"), &json!(true)));
}

#[test]
fn an_option_of_another_algorithm_is_refused() {
    path().run("vertex-cover edges.csv --epsilon 0.1").fails(2, "algorithm bicriteria");
    path().run("vertex-cover edges.csv --exhaustive").fails(2, "algorithm guess");
    path().run("vertex-cover edges.csv --algorithm bicriteria --epsilon 0.5").fails(2, "0.5");
    path().run("vertex-cover edges.csv --gap 1").fails(2, "like 1%");
    path().run("vertex-cover edges.csv --time-limit nan").fails(2, "seconds");
}

#[test]
#[cfg(not(feature = "highs"))]
fn a_build_without_highs_says_how_to_get_it() {
    path().run("vertex-cover edges.csv --algorithm guess --lp highs").fails(2, "--features highs");
}

#[test]
fn an_impossible_quota_is_named_with_what_is_possible() {
    let ended = path().run("vertex-cover edges.csv --quota south=8 --json");
    ended.fails(3, r#"group "south" asks for 8, but only 7 is possible"#);
    assert_eq!(serde_json::from_str::<serde_json::Value>(&ended.out).unwrap()["status"], "infeasible");

    let folder = path();
    folder.write("towns.csv", folder.read("towns.csv") + "island,south\n");
    folder.run("edge-cover links.csv --vertices towns.csv").fails(3, r#"such as "island" have no edge"#);
    path().run("edge-cover links.csv --vertices towns.csv --disjoint").fails(3, "disjoint");
}

#[test]
fn an_edge_cover_may_share_vertices_unless_it_is_disjoint() {
    let input = "links.csv --vertices towns.csv --quota north=3";
    assert_eq!(indices(&path().solve("edge-cover", input)), [0, 1]);
    assert_eq!(indices(&path().solve("edge-cover --disjoint", input)), [0, 2]);
}

#[test]
fn profits_make_an_edge_cover_prize_collecting() {
    let folder = path();
    folder.write("prizes.csv", "id,profit\na,1\nb,1\nc,1\nd,1\ne,9\n");
    let answer = folder.solve("edge-cover --algorithm exact", "links.csv --vertices prizes.csv --quota 5");
    assert_eq!((indices(&answer), &answer["status"]), (vec![3], &json!("optimal")));
}

#[test]
fn a_fraction_given_as_a_quota_draws_one_warning() {
    let ended = path().run("vertex-cover edges.csv --quota 0.8");
    assert!(ended.err.contains("80%") && !ended.succeeds().contains("80%"));
    assert!(
        path().solve("vertex-cover", "edges.csv --quota 0.8")["notes"][0].as_str().unwrap().contains("80%")
    );
}

#[test]
fn no_time_at_all_still_gives_a_cover() {
    assert!(path().solve("vertex-cover --time-limit 0", "edges.csv")["objective"].as_u64().unwrap() >= 2);
    assert!(path().solve("edge-cover --time-limit 0", "links.csv")["objective"].as_u64().unwrap() >= 7);
}

#[test]
#[cfg(unix)]
fn ctrl_c_and_sigterm_write_the_best_cover_so_far() {
    use std::process::{Command, Stdio};
    // A circulant graph, whose optimum no bound of ours proves, keeps the search going.
    let rows = (0..3001).flat_map(|v| [1, 7, 50, 333].map(|step| format!("{v},{}\n", (v + step) % 3001)));
    let folder = Folder::with(&[("e.csv", &(String::from("source,target\n") + &rows.collect::<String>()))]);
    let mut command =
        folder.command("vertex-cover e.csv --gap 0 --output answer.json --certificate proof.bin");
    for (signal, wanted) in [("INT", 130), ("TERM", 143)] {
        // A signal that comes before the handler is set ends the process, or in a background job is ignored. So each
        // attempt waits longer, both to send it and for the answer.
        let code = (0..10).find_map(|attempt| {
            let mut child = command.stdout(Stdio::null()).spawn().unwrap();
            let pause = || std::thread::sleep(std::time::Duration::from_millis(300 << attempt));
            pause();
            Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]).status().unwrap();
            for _ in 0..10 {
                if child.try_wait().unwrap().is_none() {
                    pause();
                }
            }
            child.kill().unwrap();
            child.wait().unwrap().code()
        });
        assert_eq!(code, Some(wanted));
        assert!(folder.read("answer.json").contains(r#""stop": "cancelled""#));
        folder.run("verify answer.json e.csv --certificate proof.bin").succeeds();
        std::fs::remove_file(folder.path("answer.json")).unwrap();
    }
}
