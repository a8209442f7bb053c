//! From longitude and latitude to a plane, with areas in their true proportions.

pub(super) type Point = [f64; 2];

const EARTH_KM: f64 = 6371.0088;
/// Past this angle from their centre, places are drawn on a map of the world.
const WIDEST_REGION: f64 = 75.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Projection {
    /// The coordinates as they are.
    Plane,
    /// Lambert's azimuthal equal-area projection around this place, in kilometres.
    Region(Point),
    /// Equal Earth (Šavrič, Patterson and Jenny) around this meridian.
    World(f64),
}

impl Projection {
    /// One that suits these longitudes and latitudes, or the plane if they cannot be such.
    pub(super) fn for_degrees(places: &[Point]) -> Self {
        if places.is_empty() || places.iter().any(|&[x, y]| !(-180.0..=360.0).contains(&x) || y.abs() > 90.0)
        {
            return Self::Plane;
        }
        // The middle meridian lies opposite the widest band that has no place, wherever the date line is.
        let mut is_used = [false; 360];
        places.iter().for_each(|[x, _]| is_used[x.rem_euclid(360.0) as usize % 360] = true);
        let width = |start: usize| (0..360).take_while(|step| !is_used[(start + step) % 360]).count();
        let (gap, start) = (0..360).map(|start| (width(start), start)).max().unwrap_or_default();
        let cut = start as f64 + gap as f64 / 2.0;
        let [west, south, east, north] =
            extent(places.iter().map(|&[x, y]| [(x - cut).rem_euclid(360.0), y]));
        let centre = [cut + west.midpoint(east), south.midpoint(north)];
        match places.iter().all(|&place| cosine(centre, place) >= WIDEST_REGION.to_radians().cos()) {
            true => Self::Region(centre),
            false => Self::World(if gap >= 90 { centre[0] } else { 10.0 }),
        }
    }

    /// East is to the right, and north up.
    pub(super) fn project(self, place @ [x, y]: Point) -> Point {
        match self {
            Self::Plane => place,
            Self::Region(centre) => {
                let [turn, latitude, middle] = [x - centre[0], y, centre[1]].map(f64::to_radians);
                let scale = EARTH_KM * (2.0 / (1.0 + cosine(centre, place)).max(1e-9)).sqrt();
                let up = middle.cos() * latitude.sin() - middle.sin() * latitude.cos() * turn.cos();
                [scale * latitude.cos() * turn.sin(), scale * up]
            }
            Self::World(meridian) => {
                let turn = ((x - meridian + 180.0).rem_euclid(360.0) - 180.0).to_radians();
                let angle = (0.75f64.sqrt() * y.to_radians().sin()).asin();
                let terms = [(1.340264, 1), (-0.081106, 3), (0.000893, 7), (0.003796, 9)];
                let slope: f64 =
                    terms.iter().map(|&(factor, n)| factor * f64::from(n) * angle.powi(n - 1)).sum();
                let up = terms.iter().map(|&(factor, n)| factor * angle.powi(n)).sum();
                [turn * angle.cos() / (0.75f64.sqrt() * slope), up]
            }
        }
    }
}

/// Of the angle between two places.
fn cosine(from: Point, to: Point) -> f64 {
    let [turn, from, to] = [to[0] - from[0], from[1], to[1]].map(f64::to_radians);
    from.sin() * to.sin() + from.cos() * to.cos() * turn.cos()
}

/// West, south, east and north; all 0 without a point.
pub(super) fn extent(points: impl Iterator<Item = Point>) -> [f64; 4] {
    let corners = points.map(|[x, y]| [x, y, x, y]);
    corners
        .reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])])
        .unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spans(places: [Point; 2]) -> Point {
        let [from, to] = places.map(|place| Projection::for_degrees(&places).project(place));
        [to[0] - from[0], to[1] - from[1]]
    }

    #[test]
    fn at_sixty_north_a_degree_of_longitude_is_half_of_one_of_latitude() {
        let [east, north] = spans([[10.0, 59.5], [11.0, 60.5]]);
        assert!((east - 55.6).abs() < 0.1 && (north - 111.2).abs() < 0.1, "{east}, {north}");
    }

    #[test]
    fn the_date_line_does_not_split_a_map() {
        let [east, _] = spans([[179.0, 0.0], [-179.0, 0.0]]);
        assert!((east - 222.4).abs() < 0.1, "{east}");
    }
}
