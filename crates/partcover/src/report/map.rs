//! The map of what is chosen.

use std::collections::BTreeMap;

use partcover_graph::{EdgeId, Lock, MAX_TOTAL, Network, Rounding, VertexId};

use super::frame::{Frame, Point, WIDTH};
use super::html::{self, escape};
use crate::Answer;
use crate::description::{Chosen, Covered, items};
use crate::text::count;

/// With more vertices or chosen edges than this, single marks would merge, and the page would grow large.
const MAX_MARKS: usize = 20_000;
const MAX_ROUTES: usize = 800;
const MAX_LABELS: usize = 80;
const CELL: f64 = 10.0;

struct Map<'a> {
    network: &'a Network,
    answer: &'a Answer,
    chosen: Chosen,
    /// Where each vertex is on the page, if it is on it.
    points: Vec<Option<Point>>,
    /// The background: the items of a set cover, or else the vertices.
    dots: Vec<Dot>,
    /// How many dots and chosen sites have no coordinates.
    unplaced: usize,
    height: f64,
}

struct Dot {
    point: Point,
    /// A vertex that has no edge.
    is_idle: bool,
    /// An item that is covered, or a vertex that is chosen or has a chosen edge.
    is_served: bool,
}

/// Empty when the network has no coordinates.
pub(super) fn section(network: &Network, answer: &Answer) -> String {
    let Some(map) = Map::new(network, answer) else { return String::new() };
    let is_large = map.dots.len().max(answer.edges.len()).max(answer.vertices.len()) > MAX_MARKS;
    let (mut explanation, drawing) = if is_large { map.binned() } else { map.marks() };
    if map.unplaced > 0 {
        explanation += &format!(" Left out for want of coordinates: {}.", count(map.unplaced));
    }
    let svg =
        format!(r#"<svg viewBox="0 0 {WIDTH} {:.0}" role=img aria-label=Map>{drawing}</svg>"#, map.height);
    html::section("Map", &explanation, &svg)
}

impl<'a> Map<'a> {
    /// Frames what is chosen, and the dots that are not idle.
    fn new(network: &'a Network, answer: &'a Answer) -> Option<Self> {
        let chosen = answer.problem.description().chosen;
        let mut is_marked = vec![false; network.graph.vertex_count()];
        let ends = answer.edges.iter().flat_map(|&(edge, _)| network.graph.ends(edge));
        answer.vertices.iter().copied().chain(ends).for_each(|vertex| is_marked[vertex.index()] = true);
        let (positions, matters, is_served, sites) = match chosen {
            Chosen::Vertices | Chosen::Edges => {
                (&network.vertices.position, Covered::Vertices.by(network, |_| true), is_marked, &[][..])
            }
            Chosen::Sites => {
                let is_covered = Covered::Items.by(network, |site| is_marked[site]);
                (&items(network).position, vec![true; is_covered.len()], is_covered, &answer.vertices[..])
            }
        };
        let at = |positions: &Option<Vec<Option<Point>>>, index: usize| {
            positions.as_ref()?[index].filter(|point| point.iter().all(|c| c.is_finite()))
        };
        let of_vertex = |vertex: VertexId| at(&network.vertices.position, vertex.index());
        let of_dots = (0..matters.len()).filter(|&dot| matters[dot]).map(|dot| at(positions, dot));
        let framed = of_dots.chain(sites.iter().copied().map(of_vertex));
        let frame = Frame::around(framed.clone().flatten())?;
        let dot = |dot: usize| {
            Some(Dot {
                point: frame.place(at(positions, dot)?)?,
                is_idle: !matters[dot],
                is_served: is_served[dot],
            })
        };
        Some(Self {
            network,
            answer,
            chosen,
            points: network.graph.vertices().map(|vertex| frame.place(of_vertex(vertex)?)).collect(),
            dots: (0..matters.len()).filter_map(dot).collect(),
            unplaced: framed.filter(Option::is_none).count(),
            height: frame.height,
        })
    }

    fn marks(&self) -> (String, String) {
        let (idle, linked) =
            (self.dots("idle", |dot| dot.is_idle), || self.dots("linked", |dot| !dot.is_idle));
        let (explanation, layers) = match self.chosen {
            Chosen::Vertices => {
                let explanation = if self.network.graph.edge_count() > MAX_ROUTES {
                    format!(
                        "Chosen vertices are orange. Blue lines are the {MAX_ROUTES} edges of highest profit."
                    )
                } else {
                    "Chosen vertices are orange, and edges are blue.".to_owned()
                };
                (explanation, self.lines("routes", self.richest_edges()) + &linked())
            }
            Chosen::Sites => (
                "Chosen sites are orange. Covered items are blue, and the others grey.".to_owned(),
                self.dots("missed", |dot| !dot.is_served) + &self.dots("covered", |dot| dot.is_served),
            ),
            Chosen::Edges => (
                "Chosen edges are orange.".to_owned(),
                linked() + &self.lines("picked", self.answer.edges.iter().map(|&(edge, _)| edge)),
            ),
        };
        let has_locks = self.answer.vertices.iter().any(|&vertex| self.is_locked(vertex));
        let locks = if has_locks { " What is locked in is green." } else { "" };
        (explanation + locks, idle + &layers + &self.chosen_vertices())
    }

    fn is_locked(&self, vertex: VertexId) -> bool {
        self.network.vertices.lock.as_ref().is_some_and(|locks| locks[vertex.index()] == Some(Lock::In))
    }

    fn dots(&self, class: &str, is_drawn: fn(&Dot) -> bool) -> String {
        path(class, self.dots.iter().filter(|dot| is_drawn(dot)).map(|drawn| dot(drawn.point)))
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
        let placed = |&vertex: &VertexId| Some((self.points[vertex.index()]?, vertex));
        let chosen: Vec<_> = self.answer.vertices.iter().filter_map(placed).collect();
        if chosen.len() > MAX_LABELS {
            let dots = |locked: bool| {
                chosen
                    .iter()
                    .filter(move |&&(_, vertex)| self.is_locked(vertex) == locked)
                    .map(|&(point, _)| dot(point))
            };
            return path("many", dots(false)) + &path("kept", dots(true));
        }
        let mut taken: Vec<_> =
            chosen.iter().map(|&([x, y], _)| [x - 4.0, y - 4.0, x + 4.0, y + 4.0]).collect();
        let (mut circles, mut labels) = (String::new(), String::new());
        for &([x, y], vertex) in &chosen {
            let name = self.network.names.get(vertex.index());
            let class = if self.is_locked(vertex) { "locked" } else { "picked" };
            circles += &format!(
                "<circle class={class} cx={x:.1} cy={y:.1} r=5><title>{}</title></circle>",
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
        let mut cells = BTreeMap::<[u32; 2], (usize, usize)>::new();
        for Dot { point, is_served, .. } in &self.dots {
            let (marked, all) = cells.entry(point.map(|coordinate| (coordinate / CELL) as u32)).or_default();
            (*marked, *all) = (*marked + usize::from(*is_served), *all + 1);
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
        let what = match self.chosen {
            Chosen::Vertices => "vertices that are chosen",
            Chosen::Sites => "items that are covered",
            Chosen::Edges => "vertices that have a chosen edge",
        };
        let explanation =
            format!("Each square is shaded by the share of its {what}: grey for none, orange for all.");
        (explanation, squares.iter().enumerate().map(shaded).collect())
    }
}

fn path(class: &str, steps: impl Iterator<Item = String>) -> String {
    format!("\n<path class={class} d=\"{}\"/>", steps.collect::<String>())
}

fn dot([x, y]: Point) -> String {
    format!("M{x:.1} {y:.1}h0")
}
