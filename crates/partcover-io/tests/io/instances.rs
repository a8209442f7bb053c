//! Instance files and the envelope of binary files.

use std::io::{self, Write};

use partcover_graph::{Amounts, Graph, GroupId, Labels, Names, Network};
use partcover_io::Problem::{EdgeCover, Matching, SetCover, VertexCover};
use partcover_io::{Envelope, instance};
use proptest::prelude::*;

use crate::{amounts, case, fixture, name};

type Writer = fn(&mut dyn Write, &Network) -> io::Result<()>;
const WRITERS: [(Writer, &str); 2] =
    [(instance::write_json, "instance-v1.json"), (instance::write_binary, "instance-v1.bin")];

fn written(write: Writer, network: &Network) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(&mut bytes, network).unwrap();
    bytes
}

/// A network with every kind of column.
fn full() -> Network {
    let vertices =
        "id,cost,profit,group,b,min_degree,x,y\na,1,0.1,left,2,1,1.5,-2\nZürich,2,6e20,right,3,0,,\n";
    let edges = "source,target,profit,cost,weight,group,capacity\na,Zürich,1,0.25,-3,north,1\nZürich,a,1,0.25,-3,north,1\na,a,4,2,0,south,7\n";
    case(None).vertices(vertices).quota("80%").quota("north=1.5").read(edges).network
}

#[test]
fn stored_files_stay_readable_and_are_written_the_same() {
    for (write, file) in WRITERS {
        assert_eq!(case(None).read(fixture(file)).network, full());
        assert!(written(write, &full()) == fixture(file), "{file} has changed");
    }
}

#[test]
fn json_drops_a_group_without_members_unless_an_amount_is_asked_of_it() {
    let mut network = case(VertexCover).read("source,target,group\na,b,north\n").network;
    network.edges.group.as_mut().unwrap().names.push("south");
    let quota = |text: &str| text.parse().unwrap();
    for nothing in ["80%", "0"] {
        network.quotas.named = vec![("south".into(), quota(nothing))];
        let quotas = case(VertexCover).read(written(instance::write_json, &network)).network.quotas;
        assert_eq!((quotas.every, quotas.named), (Some(quota("0")), Vec::new()), "north still needs nothing");
    }
    for (every, named) in [(None, vec![("south".into(), quota("1"))]), (Some(quota("1")), Vec::new())] {
        (network.quotas.every, network.quotas.named) = (every, named);
        let refusal = instance::write_json(&mut Vec::new(), &network).unwrap_err().to_string();
        assert!(refusal.contains("\"south\" has a quota but no members"), "{refusal}");
        assert_eq!(case(VertexCover).read(written(instance::write_binary, &network)).network, network);
    }
}

/// A set cover with every kind of column.
fn full_set_cover() -> Network {
    let tables = case(SetCover)
        .sites("id,cost,lock,x,y\nA,1.5,in,0,1\nZürich,2,,,\nC,3,out,2,2\n")
        .items("id,profit,x,y\nx,4,1,1\ny,0.25,,\nz,6,3,3\n")
        .memberships("item,group,profit\ny,north,0.1\nx,north,2\ny,south,3\n");
    tables.quota("south=50%").read("site,item\nC,x\nA,x\nZürich,y\n").network
}

#[test]
fn stored_set_covers_stay_readable_and_are_written_the_same() {
    for (write, file) in WRITERS {
        let stored = fixture(&format!("sets/{}", file.replace("v1", "v2")));
        for problem in [None, Some(SetCover)] {
            assert_eq!(case(problem).read(&stored).network, full_set_cover());
        }
        assert!(written(write, &full_set_cover()) == stored, "version 2 of {file} has changed");
        case(VertexCover).refuses(&stored, &["this is a set cover"]);
        let regrouped = case(SetCover).memberships("item,group\nz,south\n").read(&stored).network;
        assert_eq!(regrouped.memberships.unwrap().items.len(), 1);
    }
}

#[test]
fn a_graph_keeps_its_locks_and_memberships() {
    let tables = case(VertexCover).vertices("id,lock\na,out\nb,\n").memberships("item,group\n1,n\n1,s\n");
    let network = tables.read("source,target\na,b\nb,a\n").network;
    for (write, _) in WRITERS {
        assert_eq!(case(VertexCover).read(written(write, &network)).network, network);
        assert_eq!(case(Matching).warns(written(write, &network), "lock").network.memberships, None);
    }
}

#[test]
fn flags_choose_among_stored_columns() {
    for (_, file) in WRITERS {
        let chosen = |column| case(EdgeCover).quota("1").with(|input| input.columns.cost = name(column));
        let network = chosen("profit").read(fixture(file)).network;
        assert_eq!((amounts(&network.edges.cost), network.edges.group), ("1 1 4".into(), None));
        chosen("weight").refuses(fixture(file), &["\"-3\" is negative"]);
    }
}

#[test]
fn any_damage_to_a_binary_instance_is_noticed() {
    let bytes = fixture("instance-v1.bin");
    for at in 0..bytes.len() {
        let mut flipped = bytes.clone();
        flipped[at] ^= 0x10;
        assert!(
            case(None).try_read(flipped).is_err() && case(None).try_read(&bytes[..at]).is_err(),
            "byte {at}"
        );
    }
    case(None).refuses(&bytes[..100], &["truncated"]);
    case(None).refuses([&bytes[..], b"x"].concat(), &["other data follows"]);
}

#[test]
fn an_empty_name_is_not_written() {
    let network = Network::new(Graph::from_pairs(1, []).unwrap(), [""].into_iter().collect());
    for (write, _) in WRITERS {
        assert!(write(&mut Vec::new(), &network).unwrap_err().to_string().contains("empty name"));
    }
}

#[test]
fn a_later_version_is_refused() {
    let mut bytes = fixture("instance-v1.bin");
    bytes[8] = 3;
    case(None).refuses(bytes, &["format version 3"]);
    let text = String::from_utf8(fixture("instance-v1.json")).unwrap();
    case(None).refuses(text.replace("\"version\": 1", "\"version\": 3"), &["format version \"3\""]);
}

#[test]
fn an_envelope_reads_the_versions_it_is_told_to() {
    let envelope = |version| Envelope::new(*b"TESTFILE", version, "test file");
    let is_read = |version| {
        let mut bytes = Vec::new();
        envelope(version).write(&mut bytes, &7u8).unwrap();
        envelope(3).reading_from(2).decode::<u8>(&bytes).is_ok()
    };
    assert_eq!([1, 2, 3, 4].map(is_read), [false, true, true, false]);
}

#[test]
fn a_lying_length_under_a_right_checksum_allocates_nothing() {
    const ENVELOPE: Envelope = Envelope::new(*b"TESTFILE", 1, "test file");
    let mut bytes = Vec::new();
    ENVELOPE.write(&mut bytes, &(1u64 << 60)).unwrap();
    assert_eq!(ENVELOPE.decode::<u64>(&bytes).unwrap(), 1 << 60);
    assert!(ENVELOPE.decode::<String>(&bytes).unwrap_err().to_string().contains("corrupt"));
    assert!(ENVELOPE.decode::<Vec<u64>>(&bytes).is_err());
    assert!(
        ENVELOPE
            .decode::<u64>(&fixture("instance-v1.bin"))
            .unwrap_err()
            .to_string()
            .contains("not a partcover test file")
    );

    let mut dense = Vec::new();
    ENVELOPE.write(&mut dense, &vec![0i128; 1000]).unwrap();
    assert_eq!(ENVELOPE.decode::<Vec<i128>>(&dense).unwrap(), [0; 1000]);
}

fn column(length: usize, sign: &str) -> impl Strategy<Value = Option<Amounts>> + use<> {
    let number =
        prop::string::string_regex(&format!("{sign}[0-9]{{1,18}}(\\.[0-9]{{1,17}})?(e-?[0-9]{{1,2}})?"))
            .unwrap();
    prop::option::of(prop::collection::vec(number, length).prop_map(|texts| texts.try_into().unwrap()))
}

fn networks() -> impl Strategy<Value = Network> {
    (prop::collection::btree_set("(?s).{1,10}|[0-9]{1,3}", 1..8), 1..12usize).prop_flat_map(|(ids, m)| {
        let n = ids.len();
        let ends = prop::collection::vec((0..n as u32, 0..n as u32), m);
        let counts = prop::option::of(prop::collection::vec(any::<u64>(), n));
        let positions = prop::collection::vec([-1e300..1e300, -1.0..1.0].prop_map(Some), n);
        (ends, column(m, "-?"), column(m, ""), column(n, ""), counts, positions).prop_map(move |parts| {
            let names: Names = ids.iter().collect();
            let mut network = Network::new(Graph::from_pairs(n, parts.0).unwrap(), names.clone());
            (network.edges.weight, network.edges.profit, network.vertices.cost) = (parts.1, parts.2, parts.3);
            (network.vertices.b, network.vertices.position) = (parts.4, Some(parts.5));
            network.quotas.named = ids.iter().map(|id| (id.clone(), "2.5%".parse().unwrap())).collect();
            network.vertices.group =
                Some(Labels { names, groups: (0..n as u32).map(GroupId::new).collect() });
            network
        })
    })
}

proptest! {
    #[test]
    fn both_forms_round_trip(network in networks()) {
        for (write, _) in WRITERS {
            prop_assert_eq!(&case(None).try_read(written(write, &network)).unwrap().network, &network);
        }
    }
}
