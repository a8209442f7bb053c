//! Full matrices, and telling them from lists of edges.

use partcover_io::Problem::{EdgeCover, Matching, SetCover};
use partcover_io::{Format, Zeros};
use proptest::prelude::*;

use crate::{amounts, case, covers, fixture, weighted};

#[test]
fn a_symmetric_matrix_is_known_with_any_labels() {
    let (named, numbered) = ("A-B:5 A-C:7 B-C:6", "1-2:5 1-3:7 2-3:6");
    for (text, expected) in [
        ("0,5,7\n5,0,6\n7,6,0\n", numbered),
        ("0.0e0 5.0e0 7.0e0\n5 0 6\n7 6 0\n", numbered),
        (",5,7\n5,,6\n7,6,\n", numbered),
        ("3\n0 5 7\n5 0 6\n7 6 0\n", numbered),
        (",1,2,3\n1,0,5,7\n2,5,0,6\n3,7,6,0\n", numbered),
        ("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,5,7\n\"2\",5,0,6\n\"3\",7,6,0\n", numbered),
        ("[[0, 5, 7],\n [5, Infinity, 6],\n [7, 6, null]]", numbered),
        ("%%MatrixMarket matrix array real symmetric\n3 3\n0\n5\n7\n0\n6\n0\n", numbered),
        (",A,B,C\nA,Inf,5,7\nB,5,Inf,6\nC,7,6,Inf\n", named),
        ("Miles\ntown;A;B;C\nA;-;5,0;7\nB;5;-;6\nC;7;6;-\n", named),
        (r#"{"distances": [[0, 5, 7], [5, 0, 6], [7, 6, 0]]}"#, numbered),
        ("0,1,2\n0,5,7\n5,0,6\n7,6,0\n", "0-1:5 0-2:7 1-2:6"),
        (",u,v,w\nu,0,5,7\nv,5,0,6\nw,7,6,0\n", "u-v:5 u-w:7 v-w:6"),
        (",w,u,v\nu,7,0,5\nv,6,5,0\nw,0,7,6\n", "u-v:5 u-w:7 v-w:6"),
        (",A,B,C\nA,False,True,False\nB,TRUE,FALSE,TRUE\nC,false,true,false\n", "A-B B-C"),
        (",0,1,2\n0,False,True,False\n1,True,False,True\n2,False,True,False\n", "0-1 1-2"),
        ("A B C\nA 0 5 7\nB 5 0 6\nC 7 6 0\n", named),
        ("A,B,C\n0,5,7\n5,0,6\n7,6,0\n", named),
        ("A,0,5,7\nB,5,0,6\nC,7,6,0\n", named),
        (",C,A,B\nA,7,0,5\nB,6,5,0\nC,0,7,6\n", named),
        (",A,B,C\nA,0,,\nB,5,0,\nC,7,6,0\n", named),
    ] {
        assert_eq!(weighted(&case(Matching).read(text)), expected, "{text}");
    }
    assert_eq!(amounts(&case(EdgeCover).read(fixture("shapes/distances.csv")).network.edges.cost), "5 7");
}

#[test]
fn distances_that_all_differ_are_no_lists_of_neighbours() {
    // Long enough that its start is judged alone. No two pairs of these points are equally far apart (Erdős and Turán).
    let points: Vec<i64> = (0..131).map(|k| 2 * 131 * k + k * k % 131).collect();
    let row =
        |own: &i64| points.iter().map(|other| (own - other).abs().to_string()).collect::<Vec<_>>().join(",");
    let text = points.iter().map(row).collect::<Vec<_>>().join("\n");
    assert_eq!(case(Matching).read(text).format, Format::Matrix);
}

#[test]
fn labels_or_an_option_make_two_sides() {
    let expected = "w1-t1:3 w2-t1:0 w2-t2:4.5";
    assert_eq!(weighted(&case(Matching).read(",t1,t2\nw1,3,NA\nw2,0,4.5\n")), expected);
    assert_eq!(weighted(&case(Matching).read(fixture("shapes/costs.json"))), expected);
    let matrix = || case(Matching).format(Format::Matrix);
    assert_eq!(
        weighted(&matrix().read(r#"{"w1": {"t1": 3, "t2": null}, "w2": {"t1": 0, "t2": 4.5}}"#)),
        expected
    );
    assert_eq!(weighted(&matrix().read("worker,t1,t2\nw1,3,\nw2,0,4.5\n")), expected);
    assert_eq!(weighted(&matrix().read("1 2 3\n")), "r1-c1:1 r1-c2:2 r1-c3:3");
    let square = "r1-c1:1 r1-c2:2 r2-c1:3 r2-c2:4";
    for text in
        ["1,2\n3,4\n", "[[1,2],[3,4]]", "%%MatrixMarket matrix array integer general\n2 2\n1\n3\n2\n4\n"]
    {
        assert_eq!(weighted(&matrix().bipartite().read(text)), square);
        matrix().refuses(text, &["row 1, column 2 differs from row 2, column 1", "--bipartite"]);
    }
    assert!(
        weighted(&matrix().bipartite().read(",a,b\na,1,2\nb,3,4\n"))
            .starts_with("row:a-column:a:1 row:a-column:b:2")
    );
    let skew = "%%MatrixMarket matrix array integer skew-symmetric\n2 2\n3\n";
    assert_eq!(
        weighted(&matrix().bipartite().with(|input| input.syntax.zeros = Some(Zeros::NoEdge)).read(skew)),
        "r1-c2:-3 r2-c1:3"
    );
}

#[test]
fn a_doubtful_matrix_asks_and_an_edge_list_does_not() {
    for text in [
        "14,5,8,7\n2,12,6,5\n7,8,3,9\n2,4,6,10\n",
        "1.5 2 3 4 5\n2.5 1 7 7 7\n",
        "worker,t1,t2,t3\nann,1,2,3\nbob,4,5,6\n",
        ",0,1,2\n0,4,2,8\n1,4,3,7\n2,3,1,6\n",
        "1,0,1\n0,1,1\n1,1,0\n0,0,1\n",
        "t1,t2,t3,t4\n1,2,3,4\n5,6,7,8\n",
    ] {
        case(Matching).refuses(text, &["--format matrix", "--format table"]);
        assert_eq!(
            case(Matching).format(Format::Table).try_read(text).map(|own| own.format).ok(),
            Some(Format::Table)
        );
    }
    for text in [
        "14,5,8\n2,12,6\n7,8,3\n",
        "4,2,8\n4,3,7\n3,2,6\n",
        "[[14,5,8],[2,12,6],[7,8,3]]",
        "1 2 3 4 5\n6 7 8 9 1\n",
    ] {
        case(Matching).warns(text, "--format matrix");
    }
    for text in [
        "1 2 5\n2 3 6\n3 1 7\n",
        "[[1,2,5],[2,3,6],[3,1,7]]",
        "1 2\n2 1\n",
        ",source,target,weight\n0,1,2,3\n1,2,3,4\n2,3,1,5\n",
    ] {
        assert_ne!(case(Matching).read(text).format, Format::Matrix);
    }
}

#[test]
fn a_narrow_matrix_that_reads_as_edges_draws_a_warning() {
    for text in
        ["4,7\n6,3\n", "0,5\n5,0\n", "1.5 2\n3 4\n", "[[4,7],[6,3]]", "14,5,8\n2,12,6\n7,8,3\n2,4,6\n"]
    {
        case(Matching).warns(text, "--format matrix");
    }
    case(Matching).bipartite().warns("3,1,2\n1,2,3\n3,1,1\n2,3,3\n", "--format matrix");
    for text in [
        "1,2\n3,4\n",
        "10 20\n20 30\n",
        "a,7\nb,3\n",
        // In turn: no gaps among the ids, weights of another size, sorted, the smaller end first, and a path.
        "4,1,3\n2,3,2\n1,2,4\n3,4,1\n",
        "14,5,800\n2,12,600\n7,8,300\n2,4,600\n",
        "2,12,6\n2,4,6\n7,8,3\n14,5,8\n",
        "5,14,8\n2,12,6\n7,8,9\n2,4,6\n",
        "14,5,8\n5,12,6\n12,2,9\n2,20,6\n",
    ] {
        assert_eq!(case(Matching).read(text).format, Format::Table);
    }
}

#[test]
fn a_matrix_whose_labels_are_usual_names_of_columns_draws_a_warning() {
    for text in [
        "source,target,weight\n0,5,7\n5,0,6\n7,6,0\n",
        ",to,from\nfrom,5,0\nto,0,5\n",
        "worker,label,pack,ship\nann,1,2,3\nbob,4,5,6\ncy,7,8,9\n",
    ] {
        case(Matching).warns(text, "--format matrix");
    }
    for text in [
        ",source,target,weight\ne1,1,2,3\ne2,2,3,4\ne3,3,1,5\n",
        "source,target,weight\n14,5,8\n2,12,6\n7,8,3\n",
    ] {
        assert_eq!(case(Matching).read(text).format, Format::Table);
    }
}

#[test]
fn zeros_blanks_and_the_diagonal_are_explained() {
    let adjacency = case(Matching).read(",a,b,c\na,1,1,0\nb,1,0,1\nc,0,1,0\n");
    assert_eq!(weighted(&adjacency), "a-a a-b b-c");
    assert!(["loop", "a zero is no edge", "blank"].iter().all(|part| adjacency.notes[0].contains(part)));
    let sparse = "0,4,0\n4,0,6\n0,6,0\n";
    assert_eq!(weighted(&case(Matching).warns(sparse, "--zeros")), "1-2:4 2-3:6");
    let as_edges = case(Matching).with(|input| input.syntax.zeros = Some(Zeros::Edge));
    assert_eq!(weighted(&as_edges.read(sparse)), "1-2:4 1-3:0 2-3:6");
    as_edges.refuses("1 2\n", &["--zeros is for a full matrix"]);
    assert_eq!(weighted(&case(Matching).warns("0,0,3\n0,0,3\n3,3,0\n", "--zeros")), "1-2:0 1-3:3 2-3:3");
    assert_eq!(weighted(&case(Matching).read("0,0,3\n0,0,NA\n3,NA,0\n")), "1-2:0 1-3:3");
}

#[test]
fn a_faulty_matrix_is_named() {
    let matrix = || case(Matching).format(Format::Matrix).bipartite();
    matrix().refuses("1,2,3\n4,5,x\n", &["line 2", "column 3", "\"x\""]);
    matrix().refuses("1,2,3\n4,5\n7,8,9\n", &["line 2", "2 cells"]);
    case(Matching).refuses(",A,B,C\nA,0,5,7\nB,5,0,?\nC,7,6,0\n", &["line 3", "\"?\""]);
    case(Matching)
        .refuses(",A,B,C\nA,0,5,7\nb,5,0,6\nC,7,6,0\n", &["\"b\" is only among one", "--bipartite"]);
    case(Matching).warns(",A,B\nA,1,5\nB,5,1\nTotal,6,6\n", "\"Total\" is only among one");
    matrix().refuses("[[1,2],[3]]", &["row 2"]);
    matrix().refuses(",a,a\nb,1,2\nc,1,2\n", &["\"a\" stands twice"]);
    matrix().refuses("%%MatrixMarket matrix array real general\n2 2\n1\n", &["truncated"]);
    matrix().refuses("%%MatrixMarket matrix array real general\n90000 90000\n1\n", &["--max-edges"]);
    matrix().with(|input| input.limits.max_edges = 3).refuses("1,2\n3,4\n", &["--max-edges"]);
}

#[test]
fn a_matrix_says_which_sites_cover_an_item() {
    assert_eq!(covers(&case(SetCover).read(",A,B\nx,1,0\ny,1,1\n")), "x:A y:A,B");
    assert_eq!(covers(&case(SetCover).format(Format::Matrix).read("site,x,y\nA,1,1\nB,0,1\n")), "x:A y:A,B");
    assert_eq!(covers(&case(SetCover).radius("5").read(fixture("shapes/distances.csv"))), "A:A,B B:A,B C:C");
    let own = case(SetCover).items("id,radius\nC,7\nB,\nA,0\n").radius("5");
    assert_eq!(covers(&own.read(fixture("shapes/distances.csv"))), "A:A B:A,B C:A,C");
    case(SetCover).refuses(fixture("shapes/distances.csv"), &["--radius"]);
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(20))]

    /// Large enough that the start of the file has only some of the rows.
    #[test]
    fn any_distances_are_known_and_come_back(points in prop::collection::btree_set(0..100_000i64, 4..260), has_labels: bool) {
        let points: Vec<_> = points.into_iter().collect();
        let label = |at: usize| if has_labels { format!("p{at}") } else { (at + 1).to_string() };
        let header: String = (0..points.len()).map(|at| format!(",{}", label(at))).collect();
        let (mut text, mut expected) = (if has_labels { header + "\n" } else { String::new() }, Vec::new());
        for (u, own) in points.iter().enumerate() {
            let cells = points.iter().map(|other| (own - other).abs().to_string());
            text += &(has_labels.then(|| label(u)).into_iter().chain(cells).collect::<Vec<_>>().join(",") + "\n");
            expected.extend((u + 1..points.len()).map(|v| format!("{}-{}:{}", label(u), label(v), points[v] - own)));
        }
        prop_assert!(weighted(&case(Matching).read(text)) == expected.join(" "));
    }
}
