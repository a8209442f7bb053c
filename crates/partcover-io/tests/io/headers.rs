//! The first lines of a table: headers, the names of rows, and counts.

use partcover_io::Problem::{EdgeCover, Matching, VertexCover};

use crate::{amounts, case, edges, name, weighted};

#[test]
fn a_header_stays_one_beside_a_vertex_of_its_name() {
    for table in ["id,b\na,1\nb,2\n", "town,b\na,1\nb,2\n", "name,b\na,1\nb,2\n"] {
        assert_eq!(
            case(Matching).vertices(table).read("source,target\na,b\n").network.vertices.b,
            Some(vec![1, 2])
        );
    }
    assert_eq!(weighted(&case(Matching).read("u,v,weight\nu,v,1\nv,w,3\n")), "u-v:1 v-w:3");
    assert_eq!(weighted(&case(Matching).read("a,b,weight\na,b,1\nb,c,3\n")), "a-b:1 b-c:3");
}

#[test]
fn what_pandas_and_r_add_is_no_data() {
    for text in [
        "0,1,2\na,b,5\nb,c,7\n",
        ",0,1,2\n0,a,b,5\n1,b,c,7\n",
        "Unnamed: 0,person,friend,weight\n0,a,b,5\n1,b,c,7\n",
        "\"V1\",\"V2\",\"V3\"\n\"a\",\"b\",5\n\"b\",\"c\",7\n",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",\"a\",\"b\",5\n\"2\",\"b\",\"c\",7\n",
        "\"from\" \"to\" \"weight\"\n\"4\" \"a\" \"b\" 5\n\"9\" \"b\" \"c\" 7\n",
        "\"V1\"\t\"V2\"\t\"V3\"\n\"1\"\t\"a\"\t\"b\"\t5\n\"2\"\t\"b\"\t\"c\"\t7\n",
    ] {
        assert_eq!(weighted(&case(Matching).read(text)), "a-b:5 b-c:7", "{text}");
    }
    for text in ["0,1\na,b\n", "V1,V2\na,b\n", "\"\",\"one\",\"other\"\n\"1\",\"a\",\"b\"\n"] {
        assert_eq!(edges(&case(Matching).read(text)), "a-b", "{text}");
    }
    assert_eq!(weighted(&case(Matching).read(",0,1,2\n0,7,8,5\n1,8,9,7\n")), "7-8:5 8-9:7");
    assert_eq!(weighted(&case(Matching).warns("from to weight\n1 a b 5\n", "one cell more")), "a-b:5");
    case(Matching).warns("0,1,2\n7,8,5\n", "--header");
    assert_eq!(edges(&case(Matching).read("0,1\n1,2\n")), "0-1 1-2");
    assert_eq!(edges(&case(Matching).read("v1,v2\nv2,v3\n")), "v1-v2 v2-v3");
    let indexed = case(VertexCover).vertices(",cost,area\na,4,9\nb,5,8\n").read("source,target\na,b\n");
    assert_eq!(amounts(&indexed.network.vertices.cost), "4 5");
}

#[test]
fn a_line_of_counts_is_skipped_and_checked() {
    for counts in ["3 2\n", "2 3\n", "3\n2\n", "3\n", "2\n"] {
        assert_eq!(
            weighted(&case(Matching).read(format!("{counts}0 1 5\n1 7 6\n"))),
            "0-1:5 1-7:6",
            "{counts}"
        );
    }
    assert_eq!(edges(&case(Matching).read("3,2\na,b,5\nb,c,6\n")), "a-b b-c");
    case(Matching).refuses("3 4\n0 1 5\n1 7 6\n", &["has 2 edges"]);
    case(Matching).warns("9 2\n0 1 5\n1 7 6\n", "--vertices");
    case(Matching).warns("5 3 2\n1 2 5\n4 3 6\n", "--format matrix-market");
}

#[test]
fn with_the_ends_named_other_columns_wait_to_be_asked() {
    let text = "900 11 12\n920 12 13\n";
    let named = || {
        case(EdgeCover).with(|input| (input.columns.source, input.columns.target) = (name("2"), name("3")))
    };
    assert_eq!(named().warns(text, "--cost-col 1").network.edges.cost, None);
    assert_eq!(
        amounts(&named().with(|input| input.columns.cost = name("1")).read(text).network.edges.cost),
        "900 920"
    );
    let without = || case(EdgeCover).with(|input| input.columns.cost = name("none"));
    for text in ["1 2 5\n", "source,target,cost\na,b,x\n", "p sp 2 1\na 1 2 5\n"] {
        assert_eq!(without().read(text).network.edges.cost, None);
    }
    assert_eq!(amounts(&without().read("source,target,none\na,b,4\n").network.edges.cost), "4");
}

#[test]
fn an_id_with_and_without_a_decimal_point_draws_one_warning() {
    let loaded =
        case(None).warns("source,target\n1,2.0\n2,3.0\n3,1.0\n", "\"1\" and \"1.0\" are two vertices");
    assert_eq!((loaded.warnings.len(), loaded.network.graph.vertex_count()), (1, 6));
    case(None).read("source,target\n1.0,2.0\n1.10,1.1\n");
    case(None).vertices("id\n1\n2\n").refuses("source,target\n1,2.0\n", &["which has \"2\""]);
}

#[test]
fn row_numbers_without_a_header_draw_a_warning() {
    let rows = |rest: &str| (0..9).map(|row| format!("{row},{},{rest}\n", row + 20)).collect::<String>();
    for rest in ["b", "7,0.5"] {
        case(None).warns(rows(rest), "--source-col 2 --target-col 3");
    }
    case(None).read(rows("7"));
}
