//! Lists of edges whose ends are on two sides.

use partcover_io::Problem::Matching;

use crate::{case, edges, fixture};

const ROWS: &str = "1,1,14\n1,2,5\n2,1,2\n2,2,12\n";

#[test]
fn an_id_on_both_sides_is_two_vertices() {
    let apart = || case(Matching).bipartite();
    let expected = "worker:1-task:1 worker:1-task:2 worker:2-task:1 worker:2-task:2";
    assert_eq!(edges(&apart().read(format!("worker,task,weight\n{ROWS}"))), expected);
    assert!(edges(&apart().read(ROWS)).starts_with("source:1-target:1 source:1-target:2"));
    assert_eq!(edges(&apart().read("worker,task\nann,1\nbob,1\n")), "ann-1 bob-1");
    assert_eq!(edges(&apart().read("[[1, 2, 5], [2, 1, 5]]")), "source:1-target:2 source:2-target:1");
    assert_eq!(
        edges(&case(Matching).read("% bip unweighted\n% 2 2 2\n1 1\n2 1\n")),
        "source:1-target:1 source:2-target:1"
    );
    let symmetric = "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n1 1\n2 1\n";
    assert_eq!(edges(&apart().read(symmetric)), "r1-c1 r2-c1 r1-c2");
    apart().warns(fixture("triangle.gml"), "changes nothing");
}

#[test]
fn a_table_of_vertices_uses_the_names_of_the_sides() {
    let text = "worker,task\n1,1\n";
    let loaded = case(Matching).bipartite().vertices("id,b\ntask:2,4\ntask:1,3\nworker:1,2\n").read(text);
    assert_eq!(loaded.network.names.iter().collect::<Vec<_>>(), ["worker:1", "task:1", "task:2"]);
    assert_eq!(loaded.network.vertices.b, Some(vec![2, 3, 4]));
    case(Matching).bipartite().vertices("id,b\n1,2\n").refuses(text, &["\"worker:1\" is not in"]);
}

#[test]
fn a_list_that_looks_two_sided_draws_one_warning() {
    for text in [
        &format!("worker,task,weight\n{ROWS}"),
        &format!("source,target,weight\n{ROWS}"),
        ROWS,
        "student_id,project_id\n1,2\n2,3\n",
        "source,target,weight\nA,A,1\nA,B,2\nB,A,3\nB,B,4\n",
        &format!("%%MatrixMarket matrix coordinate integer general\n2 2 4\n{}", ROWS.replace(',', " ")),
    ] {
        assert_eq!(case(Matching).warns(text, "--bipartite").warnings.len(), 1, "{text}");
    }
    for text in [
        "player1,player2\n1,2\n2,3\n",
        "from_city,to_city\n1,2\n2,1\n",
        "source,target\n1,2\n2,1\n2,2\n2,3\n3,2\n",
        "worker,task\n1,3\n2,4\n",
        "source,target\n1,2\n2,3\n3,3\n3,4\n",
        "%%MatrixMarket matrix coordinate integer general\n2 2 4\n1 1 1\n1 2 5\n2 1 5\n2 2 1\n",
    ] {
        case(Matching).read(text);
    }
}
