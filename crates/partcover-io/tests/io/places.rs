//! Set covers from coordinates and a radius.

use std::fmt::Write;

use partcover_io::Problem::SetCover;
use partcover_io::{ErrorKind, Loaded, Radius};
use proptest::prelude::*;

use crate::{Case, amounts, case, covers, locks, name};

fn places(items: &str) -> Case {
    case(SetCover).items(items).with(|input| input.edges.clear())
}

fn pairs(loaded: &Loaded) -> Vec<Vec<usize>> {
    let sets = &loaded.network.items.as_ref().unwrap().sets;
    sets.items().map(|(_, sites)| sites.iter().map(|site| site.index()).collect()).collect()
}

#[test]
fn reach_crosses_the_date_line_and_the_poles() {
    // A tenth of a degree of the equator is 11.12 km.
    let line = "id,lon,lat\nw,179.95,0\ne,-179.95,0\nfar,179.8,0\nwrapped,180.05,0\n";
    assert_eq!(
        covers(&places(line).radius("11.2km").read("")),
        "w:w,e,wrapped e:w,e,wrapped far:far wrapped:w,e,wrapped"
    );
    assert_eq!(covers(&places(line).radius("11.1km").read("")), "w:w e:e,wrapped far:far wrapped:e,wrapped");
    assert_eq!(
        covers(&places(line).radius("7mi").read("")),
        covers(&places(line).radius("11200 m").read(""))
    );
    let poles = "id,lon,lat\nn,0,90\nsame,123,90\na,100,89.95\nb,-80,89.95\ns,0,-90\n";
    assert_eq!(pairs(&places(poles).radius("0km").read("")), [&[0, 1][..], &[0, 1], &[2], &[3], &[4]]);
    assert_eq!(pairs(&places(poles).radius("11.1km").read(""))[2], [0, 1, 2]);
    assert_eq!(pairs(&places(poles).radius("11.2km").read(""))[2], [0, 1, 2, 3]);
    assert_eq!(pairs(&places(poles).radius("30000km").read(""))[4], [0, 1, 2, 3, 4]);
}

#[test]
fn a_place_on_the_circle_is_within_reach() {
    let plane = places("id,x,y\na,1000.1,0.7\nb,1000.4,1.1\nc,1000.4,1.1000001\n");
    assert_eq!(covers(&plane.radius("0.5").read("")), "a:a,b b:a,b,c c:b,c");
}

#[test]
fn without_sites_every_item_is_one() {
    let loaded = places("id,cost,lock,profit,x,y\na,1,,5,0,0\nb,2,out,6,1,0\n").radius("1").read("");
    let (sites, items) = (&loaded.network.vertices, loaded.network.items.as_ref().unwrap());
    assert_eq!([amounts(&sites.cost), locks(&loaded), amounts(&items.profit)], ["1 2", "- Out", "5 6"]);
    assert_eq!((&sites.position, items.position.as_ref().unwrap()[1]), (&items.position, Some([1.0, 0.0])));
}

#[test]
fn places_without_ids_are_numbered() {
    assert_eq!(covers(&places("x,y\n0,0\n5,0\n").radius("1").read("")), "0:0 1:1");
    assert_eq!(
        covers(&places("x,y,population\n0,0,7\n5,0,8\n").radius("1").warns("", "--profit-col")),
        "0:0 1:1"
    );
    assert_eq!(covers(&places("x,y,town\n0,0,a\n5,0,b\n").radius("1").read("")), "a:a b:b");
}

#[test]
fn an_items_own_radius_takes_the_unit_it_is_given() {
    let sites = "id,lon,lat\nnear,0.1,0\nfar,0.2,0\n";
    let read = |items: &str| places(items).sites(sites);
    let table = "id,radius,lon,lat\na,,0,0\nb,23,0,0\nc,7mi,0,0\n";
    assert_eq!(covers(&read(table).radius("1km").read("")), "a: b:near,far c:near");
    assert_eq!(covers(&read("id,radius_km,lon,lat\na,12,0,0\n").read("")), "a:near");
    read("id,radius,lon,lat\na,12,0,0\n").refuses("", &["needs a unit"]);
    read("id,radius,lon,lat\na,12km,0,0\nb,12,0,0\n").refuses("", &["items.csv, line 3", "unit"]);
    read(table).refuses("", &["line 2", "\"a\" has no radius"]);
}

#[test]
fn faulty_coordinates_are_named() {
    let read = |rows: &str| places(&format!("id,longitude,latitude\n{rows}")).radius("5km");
    read("a,1,2\nb,34.1,-118.2\n").refuses("", &["items.csv, line 3", "\"b\"", "swapped"]);
    read("a,500000,4000000\n").refuses("", &["off the globe", "plain number"]);
    read("a,1,2\nb,,3\n").refuses("", &["line 3", "empty or no number"]);
    read("a,40.7,-74.0\nb,39.9,-75.2\n").warns("", "look swapped");
    read("a,8.5,47.4\nb,7.4,46.9\n")
        .sites("id,lon,lat\nc,47.5,7.6\n")
        .warns("", "compared with those of the sites");
    read("a,1,2\n")
        .with(|input| (input.columns.x, input.columns.y) = (name("latitude"), name("longitude")))
        .warns("", "swapped");
    read("a,1,2\n").radius("5").refuses("", &["needs a unit"]);
    read("a,1,2\n").sites("id,cost\nb,1\n").refuses("", &["sites.csv", "no coordinates"]);
    places("id,x,y\na,1,2\n").radius("5km").warns("", "took x and y for longitude and latitude");
    places("id,x,y\na,1e300,2\n").radius("5").refuses("", &["1e100"]);
    places("id,x,y\na,1,2\n").refuses("", &["--radius"]);
    assert!(["-1", "5 furlongs", "km", "nan", ""].iter().all(|text| text.parse::<Radius>().is_err()));
}

#[test]
fn too_many_pairs_are_refused() {
    let crowd = (0..100).fold("id,x,y\n".to_owned(), |table, id| table + &format!("{id},1,1\n"));
    let limited = |limit| places(&crowd).radius("1").with(|input| input.limits.max_pairs = limit);
    assert_eq!(limited(10_000).read("").network.items.unwrap().sets.pair_count(), 10_000);
    let error = limited(9999).refuses("", &["more than 9999 pairs", "--max-pairs", "smaller radius"]);
    assert_eq!(error.kind(), ErrorKind::Limit);
}

fn haversine_km([lon1, lat1]: [f64; 2], [lon2, lat2]: [f64; 2]) -> f64 {
    let half = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
    let term = half(lat2 - lat1) + lat1.to_radians().cos() * lat2.to_radians().cos() * half(lon2 - lon1);
    2.0 * 6371.0088 * term.sqrt().min(1.0).asin()
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(40))]

    #[test]
    fn the_pairs_on_the_globe_are_those_of_brute_force(
        sites in prop::collection::vec([-180.0..180.0, -90.0..90.0], 0..300),
        items in prop::collection::vec(([-180.0..180.0, -90.0..90.0], 0..3000u32), 0..300),
    ) {
        let [mut of_sites, mut of_items] = ["id,lon,lat\n", "id,lon,lat,radius_km\n"].map(str::to_owned);
        sites.iter().enumerate().for_each(|(id, [x, y])| writeln!(of_sites, "{id},{x},{y}").unwrap());
        items.iter().enumerate().for_each(|(id, ([x, y], r))| writeln!(of_items, "{id},{x},{y},{r}").unwrap());
        let near = |&(item, radius): &([f64; 2], u32)| {
            (0..sites.len()).filter(|&site| haversine_km(item, sites[site]) <= radius.into()).collect::<Vec<_>>()
        };
        let loaded = places(&of_items).sites(&of_sites).radius("1km").try_read("").unwrap();
        prop_assert_eq!(pairs(&loaded), items.iter().map(near).collect::<Vec<_>>());
    }

    /// On a small grid of tenths, many places coincide or lie exactly on a circle.
    #[test]
    fn the_pairs_in_the_plane_are_those_of_exact_arithmetic(
        points in prop::collection::vec([-15..15i64, 990..1020], 1..300),
        radius in 0..14i64,
    ) {
        let mut table = "id,x,y\n".to_owned();
        points.iter().enumerate().for_each(|(id, [x, y])| writeln!(table, "{id},{x}e-1,{y}e-1").unwrap());
        let near = |item: &[i64; 2]| {
            let square = |site: usize| (points[site][0] - item[0]).pow(2) + (points[site][1] - item[1]).pow(2);
            (0..points.len()).filter(|&site| square(site) <= radius * radius).collect::<Vec<_>>()
        };
        let loaded = places(&table).radius(&format!("{radius}e-1")).read("");
        prop_assert_eq!(pairs(&loaded), points.iter().map(near).collect::<Vec<_>>());
    }
}
