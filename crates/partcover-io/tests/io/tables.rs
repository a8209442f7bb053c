//! Tables as programs, spreadsheets and people write them.

use partcover_io::Problem::{Matching, VertexCover};
use partcover_io::{DecimalMark, Format};
use proptest::prelude::*;

use crate::{amounts, case, edges, fixture, groups, gzip};

fn clean() -> String {
    String::from_utf8(fixture("triangle.csv")).unwrap()
}

#[test]
fn the_clean_table_is_read_row_by_row() {
    let loaded = case(VertexCover).read(clean());
    assert_eq!(edges(&loaded), "a-b b-Zürich Zürich-a");
    assert_eq!(amounts(&loaded.network.edges.profit), "1.5 2 1200");
    assert_eq!(groups(&loaded.network.edges.group), "north north south");
}

#[test]
fn saved_variants_give_the_clean_result() {
    let text = clean();
    let each_line =
        |change: fn(&str) -> String| text.lines().map(|line| change(line) + "\n").collect::<String>();
    let body = text.split_once('\n').unwrap().1;
    let texts = [
        format!("\u{feff}{text}"),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.trim_end().to_owned(),
        text.replace(',', "\t"),
        text.replace(',', "  "),
        text.replace(',', "|"),
        text.replace(',', " , "),
        text.replace(',', ";"),
        text.replace(',', ";").replace("1.5", "1,5"),
        text.replace(',', ";").replace("1.5", "1,5").replace("1200", "1.200"),
        text.replace("1200", "\"1,200\""),
        text.replace("1200", "1\u{202f}200"),
        text.replace("1200", "1.2E+03"),
        text.replace('\n', "\n\n,,,\n"),
        format!("sep=;\n{}", text.replace(',', ";")),
        format!("Links of 2024,,,\n,,,\n{text}"),
        format!("Links from here to there, by region\n{text}"),
        format!("# made today\n% twice\n{text}# the end\n"),
        format!(" From , TO ,Profit,GROUP\n{body}"),
        format!("src,dst,profit,group\n{body}"),
        format!("u,v,profit,group\n{body}"),
        format!("# source,target,profit,group\n{body}"),
        body.to_owned(),
        each_line(|line| format!("\"{}\"", line.replace(',', "\",\""))),
        each_line(|line| format!("{line},,")),
        each_line(|line| format!(",{line}")),
    ];
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect()
    };
    let bytes = [
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        gzip(text.as_bytes()),
        [gzip(&text.as_bytes()[..30]), gzip(&text.as_bytes()[30..])].concat(),
        fixture("triangle.csv.xz"),
    ];
    let expected = case(VertexCover).read(&text).network;
    for variant in texts.into_iter().map(String::into_bytes).chain(bytes) {
        assert_eq!(
            case(VertexCover).read(&variant).network,
            expected,
            "{}",
            String::from_utf8_lossy(&variant)
        );
    }
}

#[test]
fn a_code_page_is_guessed_aloud_or_named() {
    let bytes = b"from,to\na,b\nb,\xe8e\n";
    assert_eq!(edges(&case(None).warns(bytes, "line 3 is not UTF-8")), "a-b b-èe");
    assert_eq!(
        edges(&case(None).with(|input| input.syntax.encoding = crate::name("cp1250")).read(bytes)),
        "a-b b-če"
    );
    case(None).refuses(b"from,to\n\xc3\xbc,b\nb,\xe8e\n", &["line 3", "UTF-8", "--encoding"]);
}

#[test]
fn ids_are_text_and_every_row_is_an_edge() {
    let loaded = case(None).read("source,target\n007,7\n7,007\nNA,NA\n7,007\n\" 7\",\"a \"\"b\"\",\nc\"\n");
    assert_eq!(edges(&loaded), "007-7 7-007 NA-NA 7-007  7-a \"b\",\nc");
    assert_eq!(loaded.network.graph.vertex_count(), 5);
}

#[test]
fn an_ambiguous_number_asks_for_the_decimal_mark() {
    let text = "source,target,weight\na,b,\"1,234\"\n";
    case(Matching).refuses(text, &["line 2", "1234 or 1.234", "--decimal"]);
    case(Matching).refuses("source;target;weight\na;b;1.234\n", &["line 2", "--decimal"]);
    for (mark, value) in [(DecimalMark::Point, "1234"), (DecimalMark::Comma, "1.234")] {
        let loaded = case(Matching).with(|input| input.syntax.decimal = Some(mark)).read(text);
        assert_eq!(amounts(&loaded.network.edges.weight), value);
    }
    case(Matching).refuses("source;target;weight\na;b;1,5\nb;c;2.5\n", &["line 3", "\"2.5\"", "one way"]);
}

#[test]
fn long_and_huge_numbers_stay_exact() {
    let loaded = case(Matching).read("u v weight\n1 2 0.30000000000000004\n2 3 6e+20\n3 1 -0.1\n");
    assert_eq!(amounts(&loaded.network.edges.weight), "0.30000000000000004 600000000000000000000 -0.1");
}

#[test]
fn a_bad_row_is_named_with_its_line_and_value() {
    for (row, parts) in [
        ("b,c,NaN,g", &["\"profit\"", "\"NaN\"", "not a finite"][..]),
        ("b,c,-inf,g", &["\"-inf\"", "not a finite"]),
        ("b,c,-2,g", &["\"-2\" is negative"]),
        ("b,c,,g", &["profit is empty"]),
        ("b,c,2,", &["group is empty"]),
        (",c,2,g", &["source is empty"]),
        ("b,c,2,5,g", &["5 cells", "quotes"]),
        ("b,c,2", &["stops here"]),
        ("b,\"c,2,g", &["never closed"]),
        ("b,\"c\"d,2,g", &["\"c\"", "double a quote"]),
        ("b,c\0,2,g", &["NUL"]),
        ("source,target,profit,group", &["header stands here again"]),
    ] {
        let error = case(VertexCover).refuses(format!("source,target,profit,group\na,b,1,g\n\n{row}"), parts);
        assert_eq!((error.file(), error.line()), (Some("edges"), Some(4)), "{error}");
    }
}

#[test]
fn doubts_about_the_first_row_and_comments_are_spoken() {
    let text = "person,friend\nann,bob\nbob,cy\n";
    assert_eq!(edges(&case(None).warns(text, "--header")), "person-friend ann-bob bob-cy");
    assert_eq!(
        edges(&case(None).with(|input| input.syntax.header = Some(true)).read(text)),
        "ann-bob bob-cy"
    );
    assert_eq!(edges(&case(None).read("u v\nv w\n")), "u-v v-w");
    assert_eq!(edges(&case(None).read("left,right\n1,2\n")), "1-2");
    case(None).warns("3 2\n1 2\n2 3\n", "--header yes");
    let sized = case(Matching).with(|input| input.syntax.header = Some(true));
    assert_eq!(amounts(&sized.read("3 2\n1 2 5\n2 3 6\n").network.edges.weight), "5 6");

    let tags = "source,target\na,#b\n#b,c\n";
    assert_eq!(edges(&case(None).warns(tags, "--no-comments")), "a-#b");
    assert_eq!(edges(&case(None).with(|input| input.syntax.no_comments = true).read(tags)), "a-#b #b-c");
}

#[test]
fn edge_lists_of_other_tools_are_read() {
    let snap = format!("# Nodes: 3\n# FromNodeId\tToNodeId\n{}2 3\n", "1\t2\n".repeat(300));
    assert!(edges(&case(None).read(snap)).ends_with("1-2 2-3"));
    assert_eq!(edges(&case(None).read("0 1 {}\n1 2 {}\n")), "0-1 1-2");
    let dictionaries = "0 1 {'weight': 3, 'c': 1}\n1 2 {'weight': 4, 'c': 1}\n";
    assert_eq!(edges(&case(None).format(Format::Table).warns(dictionaries, "--format networkx")), "0-1 1-2");
    assert_eq!(edges(&case(None).read(",source,target\n0,a,b\n1,b,c\n")), "a-b b-c");
}

#[test]
fn what_is_no_table_is_named() {
    case(None).refuses("", &["empty"]);
    case(None).refuses("a\nb\n", &["two columns"]);
    case(None).refuses(b"PK\x03\x04....", &["zip data is truncated or corrupt"]);
    for packed in [gzip(clean().as_bytes()), fixture("triangle.csv.xz")] {
        case(None).refuses(&packed[..packed.len() - 5], &["truncated or corrupt"]);
    }
    assert_eq!(case(None).read("source,target\n").network.graph.edge_count(), 0);
}

#[test]
fn lines_are_counted_across_blocks_of_every_encoding() {
    let rows = "\"é\r\n\",2,3\r\n".to_owned() + &"ééééé,2,3\r\n".repeat(7);
    let text = format!("source,target,weight\r\n{}1,2,x\r\n", rows.repeat(3000));
    let utf16: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.into_bytes(), utf16] {
        assert_eq!(case(Matching).refuses(bytes, &["\"x\""]).line(), Some(2 + 9 * 3000));
    }
}

#[test]
fn a_long_table_keeps_its_order_and_reports_its_first_fault() {
    let id = |number: usize| {
        if number.is_multiple_of(3) { format!("the vertex {number}") } else { number.to_string() }
    };
    let mut rows: Vec<_> = (0..40_000).map(|row| format!("{},{},{row}", id(row), id(row / 2))).collect();
    let text = |rows: &[String]| format!("source,target,weight\n{}\n", rows.join("\n"));
    let expected: Vec<_> = (0..40_000).map(|row| format!("{}-{}", id(row), id(row / 2))).collect();
    assert!(edges(&case(Matching).read(text(&rows))) == expected.join(" "));

    rows[30_000] = "1,2,x".into();
    assert_eq!(case(Matching).refuses(text(&rows), &["\"x\""]).line(), Some(30_002));
    rows[9000] = "1,,3".into();
    assert_eq!(case(Matching).refuses(text(&rows), &["target is empty"]).line(), Some(9002));
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(60))]

    /// Long enough to cross batches, with cells for the plain and the careful splitter and each kind of id.
    #[test]
    fn any_rows_come_back(
        ids in prop::collection::vec("[0-9]{1,9}|[a-c]{1,12}|[a ,;\"é#\n]{1,10}", 1..40),
        rows in prop::collection::vec((0..40usize, 0..40usize, 0..1000u32, 0..200u8), 1..900),
        delimiter in prop::sample::select(vec![",", ";", "\t", " ", " , "]),
    ) {
        let id = |at: usize| match &ids[at % ids.len()] {
            id if id.chars().all(char::is_alphanumeric) => (id.clone(), id.clone()),
            id => (id.clone(), format!("\"{}\"", id.replace('"', "\"\""))),
        };
        let weight = |whole: u32, rarity: u8| if rarity == 0 { format!("{whole}.5") } else { whole.to_string() };
        let mut text = ["source", "target", "weight\n"].join(delimiter);
        for &(u, v, whole, rarity) in &rows {
            text += &([id(u).1, id(v).1, weight(whole, rarity)].join(delimiter) + "\n");
        }
        let loaded = case(Matching).try_read(&text).unwrap();
        let expected: Vec<_> = rows.iter().map(|row| format!("{}-{}", id(row.0).0, id(row.1).0)).collect();
        prop_assert_eq!(edges(&loaded), expected.join(" "));
        let expected: Vec<_> = rows.iter().map(|row| weight(row.2, row.3)).collect();
        prop_assert_eq!(amounts(&loaded.network.edges.weight), expected.join(" "));
        prop_assert!(loaded.network.names.check_distinct("vertex").is_ok());
    }
}
