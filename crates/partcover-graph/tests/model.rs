//! The data model keeps its invariants, and its arithmetic is exact.

use std::time::Duration;

use partcover_graph::*;
use proptest::prelude::*;

fn decimal(text: &str) -> Decimal {
    text.parse().unwrap()
}

fn amounts(texts: &[impl AsRef<str>]) -> Amounts {
    let mut amounts = Amounts::new();
    texts.iter().for_each(|text| amounts.push_text(text.as_ref().as_bytes()).unwrap());
    amounts
}

#[test]
fn tenths_add_up_exactly() {
    assert_eq!(amounts(&["0.1", "0.2"]).sum(0..2), decimal("0.3"));
}

#[test]
fn tiny_and_huge_amounts_share_a_column() {
    let column = amounts(&["0.105361", "6e+20", "1e-300"]);
    assert_eq!(column.sum(0..2).to_string(), "600000000000000000000.105361");
    assert_eq!(column.unit_within(MAX_TOTAL), Unit(5));
    assert_eq!(column.units(Unit(5), Rounding::Up), [1, 6_000_000_000_000_000, 1]);
    assert!(column.is_rounded_by(Unit(5)));
}

#[test]
fn floats_are_read_as_their_shortest_decimal() {
    let mut column = Amounts::new();
    for value in [0.1, -3.0, f64::MAX, 5e-324] {
        column.push_float(value).unwrap();
    }
    assert_eq!(column, amounts(&["0.1", "-3", "1.7976931348623157e308", "5e-324"]));
    assert!(column.push_float(f64::NAN).is_err() && column.push_float(f64::INFINITY).is_err());
}

#[test]
fn what_is_no_number_is_refused() {
    for text in ["", ".", "-", "NaN", "inf", "1e", "1,5", "1_000", "0x10", " 1", "1e99999999999", "1e5000"] {
        assert!(Amounts::new().push_text(text.as_bytes()).is_err(), "{text}");
        assert!(text.parse::<Decimal>().is_err(), "{text}");
    }
    assert!(Amounts::new().push_text(&[b'7'; 39]).is_err());
}

#[test]
fn ratios_reach_past_the_range_of_floats() {
    assert_eq!(decimal("1e399").ratio(&decimal("4e399")), Some(0.25));
    assert_eq!(decimal("1").ratio(&decimal("0.0")), None);
}

#[test]
fn quotas_are_shares_or_amounts() {
    let of = |quota: &str| quota.parse::<Quota>().map(|quota| quota.of(&decimal("12")).to_string());
    assert_eq!(of("80 %").unwrap(), "9.6");
    assert_eq!(of("120").unwrap(), "120");
    assert!(of("101%").is_err() && of("-1").is_err() && of("half").is_err());
}

#[test]
fn adjacency_lists_a_loop_once_and_parallel_edges_apart() {
    let adjacency = Adjacency::new(&Graph::from_pairs(3, [(0, 1), (1, 1), (1, 0)]).unwrap());
    let at = |v| {
        adjacency.at(VertexId::new(v)).iter().map(|i| (i.neighbour.get(), i.edge.get())).collect::<Vec<_>>()
    };
    assert_eq!([at(0), at(1), at(2)], [vec![(1, 0), (1, 2)], vec![(0, 0), (1, 1), (0, 2)], vec![]]);
}

#[test]
fn edges_become_sites_that_cover_their_ends() {
    let graph = Graph::from_pairs(3, [(0, 1), (1, 1), (1, 0)]).unwrap();
    assert_eq!(
        Ok(SetSystem::of_edges(&graph)),
        SetSystem::from_lists(3, [vec![0, 2], vec![0, 1, 2], vec![]])
    );
}

#[test]
fn serde_cannot_break_an_invariant() {
    assert!(serde_json::from_str::<Graph>(r#"{"vertex_count":2,"ends":[[0,2]]}"#).is_err());
    assert!(serde_json::from_str::<Demands>(r#"{"groups":[1],"profits":[1],"quotas":[1]}"#).is_err());
    let demands: Demands = serde_json::from_str(r#"{"groups":[0,0],"profits":[1,4],"quotas":[1]}"#).unwrap();
    assert_eq!(demands.totals(), [5]);
    assert_eq!(Demands::one_group(vec![MAX_TOTAL, 1], 0), Err(Error::TotalTooLarge { what: "profits" }));
}

#[test]
fn edges_take_their_groups_from_their_ends() {
    let mut network = Network::numbered(Graph::from_pairs(3, [(0, 1), (1, 2), (2, 0)]).unwrap());
    assert_eq!(network.group_edges(EdgeGroups::Pair), Err(Error::NoVertexGroups));
    let groups = [0, 1, 0].map(GroupId::new).to_vec();
    network.vertices.group = Some(Labels { names: ["b", "a"].into_iter().collect(), groups });
    for (from, expected) in [
        (EdgeGroups::Source, ["b", "a", "b"]),
        (EdgeGroups::Target, ["a", "b", "b"]),
        (EdgeGroups::Pair, ["a|b", "a|b", "b|b"]),
    ] {
        network.group_edges(from).unwrap();
        let labels = network.edges.group.as_ref().unwrap();
        assert_eq!(labels.groups.iter().map(|g| labels.names.get(g.index())).collect::<Vec<_>>(), expected);
    }
    assert_eq!(serde_json::from_str::<Network>(&serde_json::to_string(&network).unwrap()).unwrap(), network);
    network.edges.cost = Some(vec![1].into());
    assert_eq!(network.validate(), Err(Error::WrongLength { what: "edge costs", found: 1, expected: 3 }));
}

#[test]
fn an_edge_joins_the_group_of_each_end_once() {
    let mut network = Network::numbered(Graph::from_pairs(3, [(0, 1), (2, 0)]).unwrap());
    let groups = [0, 1, 0].map(GroupId::new).to_vec();
    network.vertices.group = Some(Labels { names: ["b", "a"].into_iter().collect(), groups });
    network.group_edges("both".parse().unwrap()).unwrap();
    let memberships = network.memberships.as_ref().unwrap();
    let groups = memberships.labels.groups.iter().map(|group| memberships.labels.names.get(group.index()));
    let members: Vec<_> = memberships.items.iter().map(|edge| edge.get()).zip(groups).collect();
    assert_eq!(members, [(0, "b"), (0, "a"), (1, "b")]);
    assert_eq!("all".parse::<EdgeGroups>(), Err(Error::BadEdgeGroups { text: "all".into() }));
}

#[test]
fn a_gap_is_a_share_or_a_fraction() {
    let gaps = ["1%", "0.01", "0", "1", "101%", "nan"].map(|text| Limits::parse_gap(text).ok());
    assert_eq!(gaps, [Some(0.01), Some(0.01), Some(0.0), None, None, None]);
}

#[test]
fn a_watch_says_why_to_stop() {
    assert!(Limits::default().with_gap(f64::NAN).start().is_err());
    let limits = Limits::default().with_gap(0.1).with_time(Duration::ZERO);
    let watch = limits.start().unwrap();
    assert_eq!(
        [89, 90, 100].map(|bound| watch.satisfied(100, bound)),
        [None, Some(Stop::Gap), Some(Stop::Optimal)]
    );
    assert_eq!(watch.interrupted(), Some(Stop::TimeLimit));
    limits.cancel.cancel();
    assert_eq!(watch.interrupted(), Some(Stop::Cancelled));
}

#[test]
fn a_ticking_clock_runs_out_after_so_many_readings() {
    let watch = Limits::default().with_ticks(3).start().unwrap();
    assert_eq!([(); 3].map(|()| watch.interrupted()), [None, None, Some(Stop::TimeLimit)]);
}

proptest! {
    #[test]
    fn a_column_agrees_with_big_arithmetic(
        texts in prop::collection::vec("[-+]?([0-9]{1,19}|[0-9]{1,4}\\.[0-9]{0,18}|\\.[05]{1,3})(e-?[0-9]{1,2})?", 0..8),
        exponent in -30i16..30,
    ) {
        let column = amounts(&texts);
        let exact: Vec<_> = texts.iter().map(|text| decimal(text)).collect();
        prop_assert_eq!(&(0..texts.len()).map(|i| column.get(i)).collect::<Vec<_>>(), &exact);
        prop_assert_eq!(column.sum(0..texts.len()), exact.iter().fold(Decimal::default(), |sum, x| &sum + x));
        prop_assert!(!column.is_rounded_by(column.exact_unit()));
        for rounding in [Rounding::Down, Rounding::Up] {
            let clamped = |x: &Decimal| x.units(Unit(exponent), rounding).clamp(i64::MIN.into(), i64::MAX.into()) as i64;
            prop_assert_eq!(column.units(Unit(exponent), rounding), exact.iter().map(clamped).collect::<Vec<_>>());
            let sizes = column.units(column.unit_within(1000), rounding).into_iter().map(i64::abs);
            prop_assert!(sizes.sum::<i64>() <= 1000);
        }
    }

    /// A factor of 1.000…0 changes no value, and takes a number off the path for small ones.
    #[test]
    fn small_decimals_print_and_convert_like_large_ones(count: i64, shift in 0..64u32, places in 0..20i16) {
        let small = Decimal::from_units((count >> shift).into(), Unit(-places));
        let large = &small * &Decimal::from_units(10i128.pow(30), Unit(-30));
        prop_assert_eq!(small.to_string(), large.to_string());
        prop_assert_eq!(small.to_f64(), large.to_string().parse::<f64>().unwrap());
    }
}
