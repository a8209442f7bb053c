//! The fuzz targets, and what each demands of a reader. `fuzz/` drives them with libFuzzer, and `mutations` with
//! a fixed seed.

use std::io::{Cursor, Write};

use partcover_io::{Format, Input, Problem, Summary, instance, read_from};

/// Unpacking, decoding and detection, and the tables that most inputs turn out to be.
pub fn table(bytes: &[u8]) {
    read_and_check(input_for(bytes), bytes);
}

/// The formats with numbered vertices. PACE shares its reader with DIMACS.
pub fn numbered(bytes: &[u8]) {
    read_as(&[Format::Dimacs, Format::Metis, Format::MatrixMarket, Format::Pajek, Format::Tntp], bytes);
}

/// The formats with nested attributes.
pub fn nested(bytes: &[u8]) {
    read_as(&[Format::Graphml, Format::Gexf, Format::Gml, Format::Json, Format::JsonLines], bytes);
}

/// Full matrices, lists of neighbours, and rows with a dictionary.
pub fn shapes(bytes: &[u8]) {
    read_as(&[Format::Matrix, Format::AdjacencyList, Format::Networkx], bytes);
}

/// Set covers from benchmark files, pairs, distances and graphs.
pub fn sets(bytes: &[u8]) {
    for format in [None, Some(Format::HittingSet), Some(Format::OrLibrary), Some(Format::Rail)] {
        let mut input = input_for(bytes);
        (input.problem, input.syntax.format, input.syntax.bipartite) =
            (Some(Problem::SetCover), format, false);
        input.radius = (format.is_none() && bytes.len().is_multiple_of(3)).then(|| "2.5".parse().unwrap());
        input.dominate = format.is_none() && bytes.len() % 3 == 1;
        read_and_check(input, bytes);
    }
}

/// The tables beside the main file: places with a radius, and memberships of items and of edges.
pub fn side_tables(bytes: &[u8]) {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(bytes).unwrap();
    let mut places = input_for(bytes);
    (places.edges, places.problem, places.items) = ("".into(), None, Some(file.path().into()));
    places.radius = Some(if bytes.len().is_multiple_of(2) { "900km" } else { "2" }.parse().unwrap());
    if let Ok(loaded) = partcover_io::read(&places) {
        check(places.limits, None, &loaded);
    }
    for main in ["site,item\nA,x\nB,y\n", "source,target\na,b\nb,c\n"] {
        let mut members = Input::new("fuzz");
        members.memberships = Some(file.path().into());
        if let Ok(loaded) = read_from(&members, main.as_bytes()) {
            check(places.limits, None, &loaded);
        }
    }
}

/// Binary instances, with the header and the checksum made right so that the payload is reached.
pub fn binary(bytes: &[u8]) {
    let Some(payload) = bytes.get(20..bytes.len().saturating_sub(4)) else { return };
    let (version, length) = (if bytes[8] == 1 { 1u32 } else { 2 }, payload.len() as u64);
    let mut file = [b"\x89PCOVINS", &version.to_le_bytes()[..], &length.to_le_bytes(), payload].concat();
    file.extend(crc32fast::hash(&file).to_le_bytes());
    table(&file);
}

/// The XML of a sheet, in a workbook that is sound otherwise.
pub fn workbook(sheet: &[u8]) {
    let relation = |kind: &str, target: &str| {
        let kind = format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
        format!(r#"<Relationships><Relationship Id="rId1" Type="{kind}" Target="{target}"/></Relationships>"#)
    };
    let book = r#"<workbook xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"><sheets><sheet name="a" sheetId="1" r:id="rId1"/></sheets></workbook>"#;
    let file = zipped(&[
        ("_rels/.rels", relation("officeDocument", "xl/workbook.xml").as_bytes()),
        ("xl/workbook.xml", book.as_bytes()),
        ("xl/_rels/workbook.xml.rels", relation("worksheet", "worksheets/sheet1.xml").as_bytes()),
        ("xl/sharedStrings.xml", b"<sst><si><t>source</t></si><si><t>target</t></si></sst>"),
        ("xl/worksheets/sheet1.xml", sheet),
    ]);
    table(&file);
}

/// A zip archive of these files.
pub fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, bytes) in files {
        archive.start_file(*name, options).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// Choosing the options by the length leaves the seed files as they are.
fn input_for(bytes: &[u8]) -> Input {
    use Problem::{EdgeCover, Matching, SetCover, VertexCover};
    let problems = [None, Some(VertexCover), Some(EdgeCover), Some(Matching), Some(SetCover)];
    let mut input = Input::new("fuzz");
    (input.problem, input.syntax.bipartite) = (problems[bytes.len() % 5], bytes.len().is_multiple_of(7));
    // A header of a few bytes may rightly ask for millions of vertices, which would only slow the search.
    (input.limits.max_vertices, input.limits.max_unpacked_bytes) = (500, 1 << 16);
    input
}

fn read_as(formats: &[Format], bytes: &[u8]) {
    for &format in formats {
        let mut input = input_for(bytes);
        input.syntax.format = Some(format);
        read_and_check(input, bytes);
    }
}

/// An error must name the file.
fn read_and_check(input: Input, bytes: &[u8]) {
    match read_from(&input, bytes) {
        Ok(loaded) => check(input.limits, input.problem, &loaded),
        Err(error) => assert_eq!(error.file(), Some("fuzz"), "{error}"),
    }
}

/// A network must be valid, and survive both instance formats.
fn check(limits: partcover_io::SizeLimits, problem: Option<Problem>, loaded: &partcover_io::Loaded) {
    let network = &loaded.network;
    network.validate().unwrap();
    network.names.check_distinct("vertex").unwrap();
    network.items.iter().for_each(|items| items.names.check_distinct("item").unwrap());
    let summary = Summary::of(network);

    let mut input = Input::new("stored");
    (input.limits, input.problem) = (limits, problem);
    for write in [instance::write_json, instance::write_binary] {
        let mut stored = Vec::new();
        if let Err(refusal) = write(&mut stored, network) {
            assert!(refusal.to_string().contains("has a quota but no members"), "{refusal}");
            continue;
        }
        let again = read_from(&input, &stored[..]).unwrap().network;
        assert_eq!((&again.graph, &again.names), (&network.graph, &network.names));
        assert_eq!(again.items.as_ref().map(|own| &own.sets), network.items.as_ref().map(|own| &own.sets));
        assert_eq!(Summary::of(&again).totals, summary.totals);
    }
}
