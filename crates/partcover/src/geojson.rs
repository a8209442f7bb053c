//! An answer as GeoJSON (RFC 7946): what is chosen, and what is left uncovered.

use std::io::{self, Write};

use partcover_graph::{Decimal, Network};
use serde::Serialize;

use crate::cover::Groups;
use crate::description::{Chosen, Covered, items, position};
use crate::json::{self, Exact};
use crate::{Answer, Coverage, Error, Problem};

type Point = [f64; 2];

#[derive(Serialize)]
#[serde(tag = "type")]
struct FeatureCollection<'a> {
    features: Vec<Feature<'a>>,
}

#[derive(Serialize)]
#[serde(tag = "type")]
struct Feature<'a> {
    geometry: Option<Geometry>,
    properties: Properties<'a>,
}

#[derive(Debug, PartialEq, Serialize)]
#[serde(tag = "type", content = "coordinates")]
enum Geometry {
    Point(Point),
    LineString([Point; 2]),
    MultiLineString([[Point; 2]; 2]),
}

#[derive(Default, Serialize)]
struct Properties<'a> {
    role: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    id: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    index: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    source: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    target: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    locked: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost: Option<Exact<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    covers: Option<Exact<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    alone: Option<Exact<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    frequency: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    profit: Option<Exact<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    group: Option<&'a str>,
}

/// Refuses a network of which GeoJSON could place nothing.
///
/// # Errors
/// [`Error::Unsupported`].
pub fn check(network: &Network) -> Result<(), Error> {
    match network.vertices.position.is_some() || network.items.iter().any(|items| items.position.is_some()) {
        true => Ok(()),
        false => {
            Err(Error::Unsupported("GeoJSON needs coordinates; give the places a longitude and a latitude"))
        }
    }
}

/// Writes a feature for each thing that is chosen, that only an alternative chooses, or that is left uncovered.
/// The property `role` says which. Coordinates are written as they were given, and a feature without has no geometry.
///
/// # Errors
/// Those of the writer.
///
/// # Panics
/// If the answer was found on another network.
pub fn write(out: &mut dyn Write, network: &Network, answer: &Answer) -> io::Result<()> {
    let (description, coverage) = (answer.problem.description(), Coverage::of(network, answer));
    let is_cover = !matches!(answer.problem, Problem::Matching(_));
    let amount = |amount| is_cover.then(|| <Exact as From<&Decimal>>::from(amount));
    let choice = |index: u32, role| match description.chosen {
        Chosen::Vertices | Chosen::Sites => vertex(network, index, role),
        Chosen::Edges => edge(network, index, role),
    };
    let frequencies = answer.frequencies();
    let frequency = |index: u32| {
        let place = frequencies.binary_search_by_key(&index, |own| own.0).ok()?;
        Some(frequencies[place].1 as f64 / answer.alternatives.len() as f64)
    };

    // Later features are drawn on top.
    let (covered, mut features) = (description.covered(), Vec::new());
    let groups = Groups::new(network, covered);
    let has_one_group = is_cover && groups.items.is_none() && groups.count() > 1;
    for (index, profit) in &coverage.uncovered {
        let mut feature = match covered {
            Covered::Edges => edge(network, *index, "uncovered"),
            Covered::Vertices => vertex(network, *index, "uncovered"),
            Covered::Items => place(&items(network).names, &items(network).position, *index, "uncovered"),
        };
        feature.properties.profit = amount(profit);
        feature.properties.group = has_one_group.then(|| groups.names.get(groups.group_of(*index as usize)));
        features.push(feature);
    }
    for &(index, _) in &frequencies {
        if coverage.choices.binary_search_by_key(&index, |own| own.index).is_err() {
            let Feature { geometry, properties } = choice(index, "alternative");
            features.push(Feature {
                geometry,
                properties: Properties { frequency: frequency(index), ..properties },
            });
        }
    }
    for own in &coverage.choices {
        let Feature { geometry, properties } = choice(own.index, "chosen");
        let [cost, covers, alone] = [&own.cost, &own.covers, &own.alone].map(amount);
        let (locked, frequency) = (is_cover.then_some(own.is_locked), frequency(own.index));
        features.push(Feature {
            geometry,
            properties: Properties { locked, cost, covers, alone, frequency, ..properties },
        });
    }
    json::write(out, &FeatureCollection { features })
}

fn place<'a>(
    names: &'a partcover_graph::Names,
    positions: &Option<Vec<Option<Point>>>,
    index: u32,
    role: &'static str,
) -> Feature<'a> {
    let properties = Properties { role, id: Some(names.get(index as usize)), ..Properties::default() };
    Feature { geometry: position(positions, index as usize).map(Geometry::Point), properties }
}

fn vertex<'a>(network: &'a Network, index: u32, role: &'static str) -> Feature<'a> {
    place(&network.names, &network.vertices.position, index, role)
}

fn edge<'a>(network: &'a Network, index: u32, role: &'static str) -> Feature<'a> {
    let ends = network.graph.all_ends()[index as usize].map(|end| end.index());
    let [source, target] = ends.map(|end| Some(network.names.get(end)));
    let [from, to] = ends.map(|end| position(&network.vertices.position, end));
    let properties = Properties { role, index: Some(index), source, target, ..Properties::default() };
    Feature { geometry: from.zip(to).map(|(from, to)| line(from, to)), properties }
}

/// A line whose shorter way crosses the antimeridian is cut there, or it would be drawn around the world.
fn line(from: Point, to: Point) -> Geometry {
    let are_degrees = [from, to].iter().all(|[x, y]| x.abs() <= 180.0 && y.abs() <= 90.0);
    let width = 360.0 - (from[0] - to[0]).abs();
    if !are_degrees || width >= 180.0 || width == 0.0 {
        return Geometry::LineString([from, to]);
    }
    let edge = 180f64.copysign(from[0]);
    let y = from[1] + (to[1] - from[1]) * (edge - from[0]).abs() / width;
    Geometry::MultiLineString([[from, [edge, y]], [[-edge, y], to]])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_cut_at_the_antimeridian() {
        let parts = [[[170.0, 0.0], [180.0, 10.0]], [[-180.0, 10.0], [-160.0, 30.0]]];
        assert_eq!(line([170.0, 0.0], [-160.0, 30.0]), Geometry::MultiLineString(parts));
        assert_eq!(line([70.0, 0.0], [-60.0, 30.0]), Geometry::LineString([[70.0, 0.0], [-60.0, 30.0]]));
    }
}
