//! Output files, reports and exported models.

use crate::{Folder, path};

#[test]
fn the_name_of_the_output_picks_its_format() {
    let folder = path();
    folder.run("matching pairs.csv --output m.CSV").succeeds();
    assert_eq!(folder.read("m.CSV"), "index,source,target,count\n1,b,c,1\n3,d,e,1\n");
    folder.write("g.gr", "p td 3 2\n1 2\n2 3\n");
    assert_eq!(folder.run("vertex-cover g.gr -o - --output-format pace").succeeds(), "s vc 3 1\n2\n");
}

#[test]
fn a_bad_destination_is_refused_before_any_work() {
    let folder = path();
    let before = folder.read("edges.csv");
    folder.run("vertex-cover edges.csv --output ./edges.csv").fails(2, "already reads or writes");
    folder
        .run("vertex-cover edges.csv --output a.json --certificate a.json")
        .fails(2, "already reads or writes");
    folder
        .run("vertex-cover edges.csv --output a.json --report nowhere/a.html")
        .fails(2, "folder does not exist");
    folder.run("vertex-cover edges.csv --output a.xlsx").fails(2, "--output-format");
    folder.run("matching pairs.csv --output a.vc").fails(2, "only a vertex cover");
    assert!(folder.read("edges.csv") == before && !folder.path("a.json").exists());
}

#[test]
fn an_output_does_not_replace_the_file_on_standard_input() {
    let folder = path();
    let before = folder.read("edges.csv");
    for (output, code) in [("edges.csv", 2), ("costs.csv", 0)] {
        let mut command = folder.command(&format!("vertex-cover - --output {output}"));
        let ended = command.stdin(std::fs::File::open(folder.path("edges.csv")).unwrap()).output().unwrap();
        assert_eq!((ended.status.code(), folder.read("edges.csv")), (Some(code), before.clone()));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error_that_loses_no_other_output() {
    let folder = path();
    folder.run("vertex-cover edges.csv --output a.json --certificate /dev/full").fails(2, "/dev/full");
    folder.run("verify a.json edges.csv").succeeds();
}

#[test]
fn a_closed_pipe_is_no_error() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = path().command("vertex-cover edges.csv --json").stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn names_cannot_inject_markup_or_steer_a_terminal() {
    let folder = Folder::with(&[
        (
            "e.csv",
            "source,target,group\n<script>,b,<img>\x1b[2J\n<script>,c,<img>\x1b[2J\nd,e,\"a\"\" onclick=\"\"x\"\n",
        ),
        ("v.csv", "id,x,y\n<script>,0,0\nb,1,1\nc,2,0\nd,3,1\ne,4,0\n"),
    ]);
    for command in ["vertex-cover", "frontier"] {
        let said = folder
            .run(&format!("{command} e.csv --vertices v.csv --report r.html --title <title>x"))
            .succeeds();
        let page = folder.read("r.html");
        assert!(page.contains("&lt;script&gt;") && page.contains("<svg") && !said.contains('\x1b'));
        assert!(
            !["<script", "<img", "\" onclick", "<title><title>"].iter().any(|markup| page.contains(markup))
        );
    }
}

#[test]
fn names_cannot_turn_the_text_of_a_terminal_around() {
    let folder =
        Folder::with(&[("e.csv", "source,target,group\n\u{202e}a,b,\u{2067}g\n\u{202e}a,c,\u{2067}g\n")]);
    for arguments in
        ["vertex-cover", "vertex-cover --json", "vertex-cover --quota 9", "vertex-cover --quota h=1", "info"]
    {
        let ended = folder.run(&format!("{arguments} e.csv"));
        let said = ended.out + &ended.err;
        assert!(said.contains("2067") && !said.contains(['\u{202e}', '\u{2067}']), "{arguments}: {said}");
    }
    assert_eq!(folder.solve("vertex-cover", "e.csv")["vertices"][0], "\u{202e}a");
}

#[test]
fn the_report_of_a_large_network_stays_small() {
    let edges = (1..30_000).map(|v| format!("{},{v}\n", v - 1)).collect::<String>();
    let vertices =
        (0..30_000).map(|v| format!("{v},{},{},g{}\n", v % 200, v / 200, v / 30)).collect::<String>();
    let folder = Folder::with(&[
        ("e.csv", &format!("source,target\n{edges}")),
        ("v.csv", &format!("id,x,y,group\n{vertices}")),
    ]);
    folder.run("edge-cover e.csv --vertices v.csv --report r.html").succeeds();
    let page = folder.read("r.html");
    assert!(
        page.len() < 200_000 && page.contains("the other 940") && page.contains("Each square"),
        "{}",
        page.len()
    );
}

#[test]
fn the_trace_ends_at_the_answer() {
    let folder = path();
    folder.write("costs.csv", folder.read("costs.csv").replace("b,4", "b,4.5"));
    folder.run("vertex-cover edges.csv --vertices costs.csv --trace t.csv").succeeds();
    assert!(folder.read("t.csv").ends_with(",7.5,7.5\n"), "{}", folder.read("t.csv"));
}

#[test]
fn export_writes_both_formats() {
    let folder = path();
    folder.run("export edges.csv --quota 50% --output m.lp").succeeds();
    folder.run("export pairs.csv --problem matching --b 2 --output m.mps").succeeds();
    assert!(folder.read("m.lp").contains("Minimize") && folder.read("m.mps").ends_with("ENDATA\n"));
    assert!(folder.read("m.mps").contains(" UP BND       e3 "));
    folder.run("export edges.csv --perfect --output m.lp").fails(2, "matching");
}

#[test]
fn export_scales_the_rows_of_quotas() {
    let exported = |profits: [&str; 2], quota: &str| {
        let folder = Folder::with(&[(
            "e.csv",
            &format!("source,target,profit\na,b,{}\nc,d,{}\n", profits[0], profits[1]),
        )]);
        folder.run(&format!("export e.csv --quota {quota} --output - --output-format lp")).succeeds()
    };
    assert!(exported(["1e-12", "2e-12"], "50%").contains("quota_all: + c0 + 2 c1 >= 2\n"));
    let large = exported(["10000000000.1", "20000000000.2"], "100%");
    assert!(large.contains("+ 1000000.00001 c0 + 2000000.00002 c1 >= 3000000.00003\n"), "{large}");
    assert!(large.contains(" 1 <= c0 <= 1\n"));
}
