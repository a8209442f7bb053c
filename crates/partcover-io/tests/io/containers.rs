//! Packed files, archives and workbooks.

use partcover_io::Format;
use partcover_io::Problem::{Matching, VertexCover};

use crate::checks::zipped;
use crate::{Case, amounts, case, edges, fixture, fixtures, gzip, weighted};

const PACKED: [&str; 4] = ["triangle.csv.bz2", "triangle.csv.zst", "triangle.zip", "triangle.xlsx"];

#[test]
fn every_container_gives_the_clean_table_and_notices_damage() {
    let clean = case(VertexCover).read(fixture("triangle.csv")).network;
    for file in PACKED {
        let bytes = fixture(file);
        assert_eq!(case(VertexCover).read(&bytes).network, clean, "{file}");
        assert_eq!(case(VertexCover).read(gzip(&bytes)).network, clean, "{file}");
        case(None).refuses(&bytes[..bytes.len() - 30], &["truncated or corrupt"]);
        case(None)
            .with(|input| input.limits.max_unpacked_bytes = 50)
            .refuses(&bytes, &["--max-unpacked-bytes"]);
        for at in (0..bytes.len()).step_by(1 + bytes.len() / 300) {
            let mut flipped = bytes.clone();
            flipped[at] ^= 4;
            let loaded = case(VertexCover).try_read(flipped);
            assert!(loaded.is_err() || loaded.is_ok_and(|own| own.network == clean), "{file}, byte {at}");
        }
    }
}

#[test]
fn streams_that_are_joined_are_all_read() {
    let skippable = b"\x50\x2a\x4d\x18\x02\0\0\0ab".to_vec();
    let zstd = |text: &str| {
        ruzstd::encoding::compress_to_vec(text.as_bytes(), ruzstd::encoding::CompressionLevel::Fastest)
    };
    assert_eq!(edges(&case(None).read([skippable, zstd("1 2\n"), zstd("2 3\n")].concat())), "1-2 2-3");
    case(None).refuses(fixture("triangle.csv.bz2").repeat(2), &["header stands here again"]);
}

#[test]
fn an_archive_holds_one_file_besides_clutter() {
    let cycle = b"3 3\n2 3\n1 3\n1 2\n";
    let loaded = case(None).read(zipped(&[
        ("d/", b""),
        ("d/cycle.graph", cycle),
        ("__MACOSX/._c", b"x"),
        ("readme.html", b"x"),
    ]));
    assert_eq!(loaded.format, Format::Metis);
    case(None).refuses(zipped(&[("a.csv", b"1 2"), ("b.csv", b"1 2")]), &["several files", "\"b.csv\""]);
    case(None).refuses(zipped(&[]), &["empty"]);
    case(None).refuses(zipped(&[("mimetype", b""), ("content.xml", b"")]), &["OpenDocument"]);
    case(None).refuses(gzip(&gzip(&gzip(&gzip(b"1 2")))), &["more than 3 times"]);
}

fn sheets(case: Case, choices: &[&str]) -> Case {
    case.with(|input| {
        input.edges = fixtures().join("shapes/sheets.xlsx");
        input.syntax.sheets = choices.iter().map(|&choice| choice.into()).collect();
    })
}

#[test]
fn every_table_may_be_a_sheet_of_one_workbook() {
    let bytes = fixture("shapes/sheets.xlsx");
    let all = |choices| {
        sheets(case(VertexCover), choices).with(|input| {
            (input.vertices, input.quotas) = (Some(input.edges.clone()), Some(input.edges.clone()));
            // These are for text files, and must not change a sheet.
            (input.syntax.decimal, input.syntax.delimiter) =
                (Some(partcover_io::DecimalMark::Comma), Some(';'));
        })
    };
    let loaded = all(&["roads", "vertices=3"]).read(&bytes);
    let network = &loaded.network;
    assert_eq!(edges(&loaded), "a, b-01001 #c-01001");
    assert_eq!([&network.edges.profit, &network.vertices.cost].map(amounts), ["1.234 0.1", "3 4 5"]);
    assert_eq!(
        network.quotas.named.iter().map(|named| named.1.to_string()).collect::<Vec<_>>(),
        ["80%", "7%"]
    );
    all(&["Roads"]).refuses(&bytes, &["--sheet vertices=NAME"]);
}

#[test]
fn a_sheet_is_chosen_aloud_and_its_rows_are_lines() {
    let bytes = fixture("shapes/sheets.xlsx");
    sheets(case(None), &["Road"]).refuses(&bytes, &["did you mean \"Roads\""]);
    sheets(case(None), &["Broken"]).refuses(&bytes, &["line 4", "#DIV/0!"]);
    sheets(case(None), &[]).refuses(&bytes, &["\"Notes\"", "--sheet"]);
    assert_eq!(weighted(&sheets(case(Matching), &["Costs"]).read(&bytes)), "w1-t1:3 w2-t1:0 w2-t2:4");
    sheets(case(None), &["Roads"]).refuses("1 2\n", &["chose no sheet"]);
}
