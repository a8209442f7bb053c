//! From places to points on the page: one panel, and small ones beneath it for outlying regions.

use std::collections::BTreeMap;

use super::projection::{Point, Projection, extent};

pub(super) const WIDTH: f64 = 960.0;
const MAX_HEIGHT: f64 = 640.0;
const MARGIN: f64 = 18.0;
const INSET: [f64; 2] = [220.0, 130.0];
const MAX_INSETS: usize = 4;
/// A map is a grid of so many cells across. A region lies apart from the main one by more than the first distance
/// in cells, and from any other by more than the second.
const CELLS: f64 = 64.0;
const APART: [i32; 2] = [7, 14];

pub(super) struct Panel {
    projection: Projection,
    /// The projected point that lies in the middle.
    middle: Point,
    /// Units of the page for one of the projection.
    scale: f64,
    /// Left, top, width and height on the page.
    pub(super) area: [f64; 4],
    /// The height that its places take.
    needed: f64,
}

pub(super) struct Frame {
    /// The first is the main one.
    pub(super) panels: Vec<Panel>,
    pub(super) height: f64,
}

impl Frame {
    /// The largest that holds these places, of which there is at least one.
    pub(super) fn around(places: &[Point], may_be_degrees: bool, allows_insets: bool) -> Self {
        let whole = if may_be_degrees { Projection::for_degrees(places) } else { Projection::Plane };
        let panel = |places: &[Point], [left, top]: Point, size: [f64; 2]| {
            let own = if whole == Projection::Plane { whole } else { Projection::for_degrees(places) };
            Panel::new(own, places, [left, top, size[0], size[1]])
        };
        let mut panels = vec![panel(places, [0.0; 2], [WIDTH, MAX_HEIGHT])];
        if allows_insets
            && !matches!(whole, Projection::World(_))
            && let [main, others @ ..] = &regions(places, whole)[..]
            && (1..=MAX_INSETS).contains(&others.len())
            && 10 * main.len() >= 9 * places.len()
        {
            panels = vec![panel(main, [0.0; 2], [WIDTH, MAX_HEIGHT])];
            let (top, most) = (panels[0].shrink() + 4.0, panels[0].scale);
            for (others, place) in others.iter().zip(0..) {
                let inset = panel(others, [1.0 + f64::from(place) * (INSET[0] + 10.0), top], INSET);
                panels.push(Panel { scale: inset.scale.min(most), ..inset });
            }
        } else {
            panels[0].shrink();
        }
        let height = panels.iter().map(|panel| panel.area[1] + panel.area[3] + 1.0).fold(0.0, f64::max);
        Self { panels, height }
    }

    /// `None` for a place that is off the page.
    pub(super) fn place(&self, place: Point) -> Option<Point> {
        self.panels.iter().rev().find_map(|panel| panel.place(place))
    }

    /// Whether a line between two points of the page would go the long way around the world.
    pub(super) fn wraps(&self, from: Point, to: Point) -> bool {
        matches!(self.panels[0].projection, Projection::World(_)) && (from[0] - to[0]).abs() > WIDTH / 2.0
    }
}

impl Panel {
    fn new(projection: Projection, places: &[Point], area: [f64; 4]) -> Self {
        let [west, south, east, north] = extent(places.iter().map(|&place| projection.project(place)));
        let scale =
            ((area[2] - 2.0 * MARGIN) / (east - west)).min((area[3] - 2.0 * MARGIN) / (north - south));
        let scale = if scale.is_finite() { scale } else { 1.0 };
        let middle = [west.midpoint(east), south.midpoint(north)];
        let needed = (north - south) * scale + 2.0 * MARGIN;
        Self { projection, middle, scale, area, needed }
    }

    /// Gives up the height that it does not need, and returns what is left.
    fn shrink(&mut self) -> f64 {
        self.area[3] = self.needed.max(4.0 * MARGIN);
        self.area[3]
    }

    fn place(&self, place: Point) -> Option<Point> {
        let ([x, y], [left, top, width, height]) = (self.projection.project(place), self.area);
        let [x, y] = [(x - self.middle[0]) * self.scale, (self.middle[1] - y) * self.scale];
        (2.0 * x.abs() < width && 2.0 * y.abs() < height)
            .then_some([left + width / 2.0 + x, top + height / 2.0 + y])
    }

    /// A round number of kilometres and its length on the page, if the panel has one scale.
    pub(super) fn ruler(&self) -> Option<(f64, f64)> {
        let longest = self.area[2].min(WIDTH / 2.0) / 4.0 / self.scale;
        let power = 10f64.powf(longest.log10().floor());
        let round = [5.0, 2.0, 1.0].map(|digit| digit * power).into_iter().find(|&round| round <= longest)?;
        matches!(self.projection, Projection::Region(_)).then_some((round, round * self.scale))
    }
}

/// The places in clusters that lie far apart, the largest first.
fn regions(places: &[Point], projection: Projection) -> Vec<Vec<Point>> {
    let [west, south, east, north] = extent(places.iter().map(|&place| projection.project(place)));
    let size = (east - west).max(north - south) / CELLS;
    let mut cells = Cells::new();
    for &place in places {
        let [x, y] = projection.project(place);
        cells.entry([((x - west) / size) as i32, ((y - south) / size) as i32]).or_default().push(place);
    }
    let mut regions = clusters(cells, APART[0]);
    let main = (0..regions.len()).max_by_key(|&at| regions[at].values().map(Vec::len).sum::<usize>());
    let main = main.map(|at| regions.remove(at));
    let others = clusters(regions.into_iter().flatten().collect(), APART[1]);
    main.into_iter().chain(others).map(|cells| cells.into_values().flatten().collect()).collect()
}

type Cells = BTreeMap<[i32; 2], Vec<Point>>;

/// Single linkage.
fn clusters(mut cells: Cells, reach: i32) -> Vec<Cells> {
    let mut clusters = Vec::new();
    while let Some(first) = cells.pop_first() {
        let (mut open, mut cluster) = (vec![first], Cells::new());
        while let Some(([x, y], places)) = open.pop() {
            open.extend(cells.extract_if(.., |[u, v], _| (x - u).pow(2) + (y - v).pow(2) <= reach.pow(2)));
            cluster.insert([x, y], places);
        }
        clusters.push(cluster);
    }
    clusters
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_far_island_gets_an_inset_and_the_mainland_the_page() {
        let mut places: Vec<Point> = (0..400).map(|at| [f64::from(at % 40), f64::from(at / 40)]).collect();
        places.push([-300.0, -80.0]);
        let frame = Frame::around(&places, false, true);
        let [west, east, island] = [0, 39, 400].map(|at| frame.place(places[at]).unwrap());
        assert_eq!([west[0].round(), east[0].round()], [MARGIN, WIDTH - MARGIN]);
        assert!(island[1] > frame.panels[0].area[3] && island[1] < frame.height);
    }
}
