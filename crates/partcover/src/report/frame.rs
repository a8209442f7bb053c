//! From coordinates to a place on the page.

pub(super) const WIDTH: f64 = 960.0;
const MAX_HEIGHT: f64 = 620.0;
const MARGIN: f64 = 18.0;

pub(super) type Point = [f64; 2];

pub(super) struct Frame {
    /// Whether longitudes are taken from 0 to 360, so that the date line does not split the map.
    spans_date_line: bool,
    middle: f64,
    north: f64,
    /// Units of the page for one of x, and of y.
    scale: [f64; 2],
    pub(super) height: f64,
}

impl Frame {
    /// The largest that holds these positions, if there are any.
    pub(super) fn around(positions: impl Iterator<Item = Point> + Clone) -> Option<Self> {
        let plain @ [west, south, east, north] = extent(positions.clone())?;
        let are_degrees = west >= -180.0 && east <= 180.0 && south >= -90.0 && north <= 90.0;
        let turned = extent(positions.map(|[x, y]| [x.rem_euclid(360.0), y]))?;
        let spans_date_line = are_degrees && turned[2] - turned[0] < (east - west) / 2.0;
        let [west, _, east, _] = if spans_date_line { turned } else { plain };

        // Away from the equator a degree of longitude is shorter than one of latitude.
        let squeeze = if are_degrees { south.midpoint(north).to_radians().cos().max(0.3) } else { 1.0 };
        let scale = ((WIDTH - 2.0 * MARGIN) / ((east - west) * squeeze))
            .min((MAX_HEIGHT - 2.0 * MARGIN) / (north - south));
        let scale = if scale.is_finite() { scale } else { 1.0 };
        let height = (north - south) * scale + 2.0 * MARGIN;
        Some(Self {
            spans_date_line,
            middle: west.midpoint(east),
            north,
            scale: [squeeze * scale, scale],
            height,
        })
    }

    /// `None` for a position that is off the page.
    pub(super) fn place(&self, [x, y]: Point) -> Option<Point> {
        let x = if self.spans_date_line { x.rem_euclid(360.0) } else { x };
        let [x, y] =
            [WIDTH / 2.0 + (x - self.middle) * self.scale[0], MARGIN + (self.north - y) * self.scale[1]];
        ((0.0..WIDTH).contains(&x) && (0.0..self.height).contains(&y)).then_some([x, y])
    }
}

/// West, south, east and north.
fn extent(positions: impl Iterator<Item = Point>) -> Option<[f64; 4]> {
    let corners = positions.map(|[x, y]| [x, y, x, y]);
    corners.reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_date_line_does_not_split_a_map() {
        let islands = [[178.0, -17.0], [-179.0, -18.0]];
        let frame = Frame::around(islands.into_iter()).unwrap();
        let [west, east] = islands.map(|island| frame.place(island).unwrap()[0].round());
        assert_eq!([west, east], [MARGIN, WIDTH - MARGIN]);
    }
}
