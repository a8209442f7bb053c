//! The map of the chosen vertices or edges.

use std::collections::BTreeMap;

use partcover_graph::{EdgeId, MAX_TOTAL, Network, Rounding, VertexId};

use super::html::{self, escape};
use crate::text::count;
use crate::{Answer, Problem};

const WIDTH: f64 = 960.0;
const MAX_HEIGHT: f64 = 620.0;
const MARGIN: f64 = 18.0;
/// With more vertices or chosen edges than this, single marks would merge, and the page would grow large.
const MAX_MARKS: usize = 20_000;
const MAX_ROUTES: usize = 800;
const MAX_LABELS: usize = 80;
const CELL: f64 = 10.0;

type Point = [f64; 2];

struct Map<'a> {
    network: &'a Network,
    answer: &'a Answer,
    /// Where each vertex is on the page, if it is on it.
    points: Vec<Option<Point>>,
    has_edge: Vec<bool>,
    height: f64,
}

/// Empty when the network has no coordinates.
pub(super) fn section(network: &Network, answer: &Answer) -> String {
    let Some(map) = Map::new(network, answer) else { return String::new() };
    let is_large = map.points.iter().flatten().count().max(answer.edges.len()) > MAX_MARKS;
    let (mut explanation, drawing) = if is_large { map.binned() } else { map.marks() };
    let unplaced = map
        .points
        .iter()
        .zip(&map.has_edge)
        .filter(|&(point, &has_edge)| has_edge && point.is_none())
        .count();
    if unplaced > 0 {
        explanation += &format!(" Left out for want of coordinates: {}.", count(unplaced));
    }
    let svg =
        format!(r#"<svg viewBox="0 0 {WIDTH} {:.0}" role=img aria-label=Map>{drawing}</svg>"#, map.height);
    html::section("Map", &explanation, &svg)
}

impl<'a> Map<'a> {
    /// Frames the vertices that have an edge.
    fn new(network: &'a Network, answer: &'a Answer) -> Option<Self> {
        let positions = network.vertices.position.as_ref()?;
        let positions =
            || positions.iter().map(|position| position.filter(|xy| xy.iter().all(|c| c.is_finite())));
        let mut has_edge = vec![false; network.graph.vertex_count()];
        network.graph.all_ends().iter().flatten().for_each(|end| has_edge[end.index()] = true);
        let framed =
            positions().zip(&has_edge).filter_map(|(position, &has_edge)| position.filter(|_| has_edge));
        let [west, south, east, north] = framed
            .map(|[x, y]| [x, y, x, y])
            .reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])])?;

        // Away from the equator a degree of longitude is shorter than one of latitude.
        let are_degrees = west >= -180.0 && east <= 180.0 && south >= -90.0 && north <= 90.0;
        let squeeze = if are_degrees { south.midpoint(north).to_radians().cos().max(0.3) } else { 1.0 };
        let scale = ((WIDTH - 2.0 * MARGIN) / ((east - west) * squeeze))
            .min((MAX_HEIGHT - 2.0 * MARGIN) / (north - south));
        let scale = if scale.is_finite() { scale } else { 1.0 };
        let height = (north - south) * scale + 2.0 * MARGIN;
        let project = |[x, y]: Point| {
            [WIDTH / 2.0 + (x - west.midpoint(east)) * squeeze * scale, MARGIN + (north - y) * scale]
        };
        let on_page = |[x, y]: &Point| (0.0..WIDTH).contains(x) && (0.0..height).contains(y);
        let points = positions().map(|position| position.map(project).filter(on_page)).collect();
        Some(Self { network, answer, points, has_edge, height })
    }

    fn marks(&self) -> (String, String) {
        let mut drawing = self.dots("idle", false);
        if self.answer.problem == Problem::VertexCover {
            drawing += &self.lines("routes", self.richest_edges());
        }
        drawing += &self.dots("linked", true);
        drawing += &self.lines("picked", self.answer.edges.iter().map(|&(edge, _)| edge));
        drawing += &self.chosen_vertices();
        let explanation = match self.answer.problem {
            Problem::VertexCover if self.network.graph.edge_count() > MAX_ROUTES => {
                format!(
                    "Chosen vertices are orange. Blue lines are the {MAX_ROUTES} edges of highest profit."
                )
            }
            Problem::VertexCover => "Chosen vertices are orange, and edges are blue.".to_owned(),
            _ => "Chosen edges are orange.".to_owned(),
        };
        (explanation, drawing)
    }

    fn dots(&self, class: &str, with_edge: bool) -> String {
        let points = self.points.iter().zip(&self.has_edge).filter(|&(_, &has_edge)| has_edge == with_edge);
        path(class, points.filter_map(|(point, _)| *point).map(dot))
    }

    fn lines(&self, class: &str, edges: impl IntoIterator<Item = EdgeId>) -> String {
        let line = |edge| {
            let [from, to] = self.network.graph.ends(edge).map(|end| self.points[end.index()]);
            from.zip(to).map(|([x1, y1], [x2, y2])| format!("M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}"))
        };
        path(class, edges.into_iter().filter_map(line))
    }

    fn richest_edges(&self) -> Vec<EdgeId> {
        let mut edges: Vec<_> = self.network.graph.edges().map(|(edge, _)| edge).collect();
        if let Some(profits) = &self.network.edges.profit {
            let profits = profits.units(profits.unit_within(MAX_TOTAL), Rounding::Up);
            edges.sort_by_key(|edge| std::cmp::Reverse(profits[edge.index()]));
        }
        edges.truncate(MAX_ROUTES);
        edges
    }

    fn chosen_vertices(&self) -> String {
        let placed =
            |vertex: &VertexId| Some((self.points[vertex.index()]?, self.network.names.get(vertex.index())));
        let chosen: Vec<_> = self.answer.vertices.iter().filter_map(placed).collect();
        if chosen.len() > MAX_LABELS {
            return path("many", chosen.iter().map(|&(point, _)| dot(point)));
        }
        let mut taken: Vec<_> =
            chosen.iter().map(|&([x, y], _)| [x - 4.0, y - 4.0, x + 4.0, y + 4.0]).collect();
        let (mut circles, mut labels) = (String::new(), String::new());
        for &([x, y], name) in &chosen {
            circles += &format!(
                "<circle class=picked cx={x:.1} cy={y:.1} r=5><title>{}</title></circle>",
                escape(name)
            );
            let width = 8.0 * name.chars().count() as f64;
            let (right, left, middle) = (7.0, -7.0 - width, -width / 2.0);
            let beside = [[right, -5.0], [left, -5.0], [middle, -17.0], [middle, 7.0]];
            let corners =
                beside.into_iter().chain([[right, 4.0], [right, -14.0], [left, 4.0], [left, -14.0]]);
            let mut boxes = corners.map(|[dx, dy]| [x + dx, y + dy, x + dx + width, y + dy + 10.0]);
            let is_free = |new: &[f64; 4]| {
                let clear_of =
                    |old: &[f64; 4]| new[2] < old[0] || old[2] < new[0] || new[3] < old[1] || old[3] < new[1];
                new[0] >= 0.0 && new[2] <= WIDTH && taken.iter().all(clear_of)
            };
            if let Some(place) = boxes.find(is_free) {
                let (x, y, name) = (place[0].midpoint(place[2]), place[3] - 1.0, escape(name));
                labels += &format!("<text class=label x={x:.1} y={y:.1} text-anchor=middle>{name}</text>");
                taken.push(place);
            }
        }
        circles + &labels
    }

    fn binned(&self) -> (String, String) {
        const SHADES: usize = 8;
        let mut is_marked = vec![false; self.points.len()];
        let ends = self.answer.edges.iter().flat_map(|&(edge, _)| self.network.graph.ends(edge));
        self.answer.vertices.iter().copied().chain(ends).for_each(|vertex| is_marked[vertex.index()] = true);
        let mut cells = BTreeMap::<[u32; 2], (usize, usize)>::new();
        for (point, is_marked) in self.points.iter().zip(is_marked) {
            if let Some(point) = point {
                let (marked, all) =
                    cells.entry(point.map(|coordinate| (coordinate / CELL) as u32)).or_default();
                (*marked, *all) = (*marked + usize::from(is_marked), *all + 1);
            }
        }
        let mut squares = vec![String::new(); SHADES + 1];
        for (cell, (marked, all)) in cells {
            let [x, y] = cell.map(|index| f64::from(index) * CELL);
            squares[(marked * SHADES).div_ceil(all)] += &format!("M{x} {y}h{CELL}v{CELL}h-{CELL}z");
        }
        let shaded = |(shade, squares): (usize, &String)| {
            let mix = 100 * shade / SHADES;
            format!(
                r#"<path style="fill:color-mix(in srgb, var(--accent) {mix}%, var(--line))" d="{squares}"/>"#
            )
        };
        let what =
            if self.answer.problem == Problem::VertexCover { "are chosen" } else { "have a chosen edge" };
        let explanation = format!(
            "Each square is shaded by the share of its vertices that {what}: grey for none, orange for all."
        );
        (explanation, squares.iter().enumerate().map(shaded).collect())
    }
}

fn path(class: &str, steps: impl Iterator<Item = String>) -> String {
    format!("\n<path class={class} d=\"{}\"/>", steps.collect::<String>())
}

fn dot([x, y]: Point) -> String {
    format!("M{x:.1} {y:.1}h0")
}
