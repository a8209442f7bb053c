//! Which places are within a radius of each other, on the globe or in the plane.
//!
//! A place on the globe is a point of the unit sphere, and a radius is the chord of its arc. Straight-line
//! distance then orders places as the great circle does, with no seam at the date line or the poles. All
//! trigonometry is libm's, in Rust, so every platform finds the same pairs.

use std::f64::consts::FRAC_PI_2;

use partcover_graph::SetSystem;

use super::nearby::{self, Point};
use crate::error::{Error, Result, invalid};
use crate::{Radius, SizeLimits};

/// The mean radius of the Earth.
const EARTH_KM: f64 = 6371.0088;

/// Squares of plane coordinates up to this size are far from overflowing.
pub(super) const LARGEST_COORDINATE: f64 = 1e100;

/// What rounding can add to a distance, relative to the size of the numbers. Every radius is widened by it, so
/// that a place exactly on the circle is within reach. On the globe it is about ten nanometres.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// Which sites are within each item's radius. With a unit of length in the radii, places are longitudes and
/// latitudes in degrees; without, they are points of the plane.
///
/// # Errors
/// Another number of radii than of items, a unit on only some, a place that is off the globe or not finite, or
/// more pairs than `limits` allow.
pub fn sites_in_reach(
    sites: &[[f64; 2]],
    items: &[[f64; 2]],
    radii: &[Radius],
    limits: &SizeLimits,
) -> Result<SetSystem, Error> {
    partcover_graph::Error::check_length("radii", radii.len(), items.len())?;
    let is_globe = radii.first().is_some_and(|first| first.length.is_some());
    if radii.iter().any(|radius| radius.length.is_some() != is_globe) {
        return Err(invalid!("only some of the radii have a unit; give a unit to all or none"));
    }
    let is_place = |place: [f64; 2]| match is_globe {
        true => is_on_globe(place),
        false => place.iter().all(|coordinate| coordinate.abs() <= LARGEST_COORDINATE),
    };
    if let Some([x, y]) = sites.iter().chain(items).find(|&&place| !is_place(place)) {
        let wanted =
            if is_globe { "a longitude and a latitude, in that order" } else { "two numbers up to 1e100" };
        return Err(invalid!("the place ({x}, {y}) is not {wanted}"));
    }
    let point = |&[x, y]: &[f64; 2]| if is_globe { on_sphere(x, y) } else { [x, y, 0.0] };
    let sites: Vec<_> = sites.iter().map(point).collect();
    let mut last = None;
    let ball = |(place, &radius): (&[f64; 2], &Radius)| {
        // Most items share one radius, and working it out is slow.
        let (_, reach) = *last
            .insert(last.filter(|&(own, _)| own == radius).unwrap_or_else(|| (radius, straight(radius))));
        let size = if is_globe { 1.0 } else { place[0].abs().max(place[1].abs()) };
        (point(place), reach + ROUNDING * (size + reach))
    };
    let balls: Vec<_> = items.iter().zip(radii).map(ball).collect();
    nearby::sites_within(&sites, &balls, limits).map_err(|error| {
        error.reword(|cause| format!("the radius is too large: {cause}, or choose a smaller radius"))
    })
}

fn on_sphere(longitude: f64, latitude: f64) -> Point {
    let (sin_longitude, cos_longitude) = libm::sincos(longitude.to_radians());
    let (sin_latitude, cos_latitude) = libm::sincos(latitude.to_radians());
    [cos_latitude * cos_longitude, cos_latitude * sin_longitude, sin_latitude]
}

/// The radius as a distance between points.
fn straight(radius: Radius) -> f64 {
    match radius.length {
        Some(length) => {
            2.0 * libm::sin((radius.value() * length.kilometres() / EARTH_KM / 2.0).min(FRAC_PI_2))
        }
        None => radius.value().min(4.0 * LARGEST_COORDINATE),
    }
}

/// Longitudes may run from 0 to 360.
pub(super) fn is_on_globe([longitude, latitude]: [f64; 2]) -> bool {
    longitude.abs() <= 360.0 && latitude.abs() <= 90.0
}
