//! The map of what is chosen, and of what is left uncovered.

use std::collections::BTreeMap;

use partcover_graph::{MAX_TOTAL, Network, Rounding};

use super::frame::{Frame, WIDTH};
use super::html::{self, escape};
use super::labels::{Labels, shortened};
use super::projection::Point;
use super::{Coordinates, Subject};
use crate::Contribution;
use crate::cover::Groups;
use crate::description::{Chosen, Covered, items, position};
use crate::text::{amount, count, estimate, label};

/// With more dots or chosen edges than this, single marks would merge, and the page would grow large.
const MAX_MARKS: usize = 20_000;
const MAX_ROUTES: usize = 800;
/// Up to so many sites get a tooltip each, and all of so many a label. Of more, those that matter most do.
const MAX_TOOLTIPS: usize = 1500;
const MAX_LABELS: usize = 40;
const RANKED_LABELS: usize = 15;
const CELL: f64 = 5.0;
/// The widths of the dots, from the least profit to the most.
const DOT_WIDTHS: [f64; 6] = [2.2, 3.0, 4.0, 5.5, 7.5, 10.0];

struct Map<'a> {
    subject: &'a Subject<'a>,
    network: &'a Network,
    chosen: Chosen,
    frame: Frame,
    /// Where each vertex or site is on the page, if it is on it.
    points: Vec<Option<Point>>,
    /// The background: the items of a set cover, or else the vertices.
    dots: Vec<Dot>,
    /// How many dots and chosen sites have no coordinates.
    unplaced: usize,
    /// The class and the meaning of each kind of mark that was drawn.
    legend: Vec<(&'static str, String)>,
}

struct Dot {
    index: usize,
    point: Point,
    profit: f64,
    /// A vertex that has no edge.
    is_idle: bool,
    /// Uncovered; in a vertex cover, not chosen.
    is_missed: bool,
}

/// Empty when the network has no coordinates.
pub(super) fn section(subject: &Subject, coordinates: Coordinates) -> String {
    let Some(mut map) = Map::new(subject, coordinates) else { return String::new() };
    let is_large = map.dots.len().max(subject.coverage.choices.len()) > MAX_MARKS;
    let (mut explanation, background) = if is_large { map.binned() } else { map.background() };
    // Among so many marks only a modest number of sites can still be told apart.
    let shows_choices = !is_large || (map.chosen != Chosen::Edges && subject.ranked.len() <= MAX_MARKS / 2);
    let drawing = map.panels() + &background + &if shows_choices { map.choices() } else { String::new() };
    if map.unplaced > 0 {
        explanation += &format!(" Left out for want of coordinates: {}.", count(map.unplaced));
    }
    let keys = map
        .legend
        .iter()
        .rev()
        .map(|(class, meaning)| format!("<li><i class=\"key {class}\"></i>{meaning}</li>"));
    let content = format!(
        r#"<ul class=legend>{}</ul><svg viewBox="0 0 {WIDTH} {:.0}" role=img aria-label=Map>{drawing}</svg>"#,
        keys.collect::<String>(),
        map.frame.height
    );
    html::section("Map", &explanation, &content)
}

impl<'a> Map<'a> {
    /// Frames what is chosen, and the dots that are not idle.
    fn new(subject: &'a Subject<'a>, coordinates: Coordinates) -> Option<Self> {
        let Subject { network, answer, coverage, .. } = subject;
        let description = answer.problem.description();
        let (chosen, covered) = (description.chosen, description.covered());
        let (positions, matters, sites) = match chosen {
            Chosen::Vertices | Chosen::Edges => {
                (&network.vertices.position, Covered::Vertices.by(network, |_| true), &[][..])
            }
            Chosen::Sites => {
                (&items(network).position, vec![true; items(network).names.len()], &answer.vertices[..])
            }
        };
        let mut is_missed = vec![chosen == Chosen::Vertices; matters.len()];
        let profits = match chosen {
            Chosen::Vertices => {
                answer.vertices.iter().for_each(|vertex| is_missed[vertex.index()] = false);
                vec![1; matters.len()]
            }
            Chosen::Sites | Chosen::Edges => {
                coverage.uncovered.iter().for_each(|item| is_missed[item.0 as usize] = true);
                let profits = Groups::new(network, covered).item_profits(network, covered);
                profits.units(profits.unit_within(MAX_TOTAL), Rounding::Up)
            }
        };
        let of_vertex = |vertex: usize| position(&network.vertices.position, vertex);
        let of_dots = (0..matters.len()).filter(|&dot| matters[dot]).map(|dot| position(positions, dot));
        let framed = of_dots.chain(sites.iter().map(|site| of_vertex(site.index())));
        let places =
            Some(framed.clone().flatten().collect::<Vec<_>>()).filter(|places| !places.is_empty())?;
        // An edge could not be drawn from one panel to another.
        let frame = Frame::around(&places, coordinates == Coordinates::Degrees, chosen == Chosen::Sites);
        let dot = |dot: usize| {
            let point = frame.place(position(positions, dot)?)?;
            Some(Dot {
                index: dot,
                point,
                profit: profits[dot] as f64,
                is_idle: !matters[dot],
                is_missed: is_missed[dot],
            })
        };
        Some(Self {
            subject,
            network,
            chosen,
            points: (0..network.graph.vertex_count()).map(|vertex| frame.place(of_vertex(vertex)?)).collect(),
            dots: (0..matters.len()).filter_map(dot).collect(),
            unplaced: framed.count() - places.len(),
            frame,
            legend: Vec::new(),
        })
    }

    /// The borders and the names of the insets, and the scales.
    fn panels(&self) -> String {
        let mut svg = String::new();
        for (place, panel) in self.frame.panels.iter().enumerate() {
            let [left, top, width, height] = panel.area;
            if place > 0 {
                svg += &format!(
                    "<rect class=inset x={left:.0} y={top:.0} width={width} height={height} rx=4 />"
                );
            }
            let is_inside =
                |dot: &&Dot| place > 0 && dot.point[1] > top && (left..left + width).contains(&dot.point[0]);
            if let Some(largest) =
                self.dots.iter().filter(is_inside).max_by(|a, b| a.profit.total_cmp(&b.profit))
            {
                let name = escape(&shortened(items(self.network).names.get(largest.index)));
                svg += &format!(
                    "<text class=scale x={:.0} y={:.0}>Around {name}</text>",
                    left + 8.0,
                    top + 14.0
                );
            }
            if let Some((kilometres, length)) = panel.ruler() {
                let (x, y, name) = (left + 8.0, top + height - 6.0, estimate(kilometres));
                svg += &format!("<path class=ruler d=\"M{x:.0} {y:.0}m0 -3v3h{length:.1}v-3\"/>");
                svg += &format!("<text class=scale x={:.0} y={:.0}>{name} km</text>", x + 4.0, y - 4.0);
            }
        }
        svg
    }

    fn background(&mut self) -> (String, String) {
        let coverage = &self.subject.coverage;
        let mut svg = path("idle", self.dots.iter().filter(|dot| dot.is_idle).map(|own| dot(own.point)));
        if self.chosen == Chosen::Vertices {
            let edges = self.richest_edges();
            let is_missed = |edge: &u32| coverage.uncovered.binary_search_by_key(edge, |own| own.0).is_ok();
            let (missed, covered): (Vec<u32>, Vec<u32>) = edges.iter().partition(|edge| is_missed(edge));
            svg += &(self.lines("routes", covered, "Covered edge")
                + &self.lines("lost", missed, "Uncovered edge"));
            svg += &path("linked", self.dots.iter().filter(|dot| !dot.is_idle).map(|own| dot(own.point)));
            let is_cut = edges.len() < self.network.graph.edge_count();
            return (
                if is_cut {
                    format!("The {MAX_ROUTES} edges of highest profit are drawn.")
                } else {
                    String::new()
                },
                svg,
            );
        }
        // A dot's area follows its profit, between a least and a most.
        let total: f64 = self.dots.iter().map(|dot| dot.profit).sum();
        let (mean, zoom) =
            (total / self.dots.len() as f64, (3000.0 / self.dots.len() as f64).powf(0.2).clamp(0.7, 1.8));
        let size =
            |dot: &Dot| DOT_WIDTHS[1..].partition_point(|&width| width <= 3.4 * (dot.profit / mean).sqrt());
        for (class, is_missed, meaning) in [("covered", false, "Covered"), ("missed", true, "Uncovered")] {
            let dots = self.dots.iter().filter(|dot| !dot.is_idle && dot.is_missed == is_missed);
            let mut sizes = vec![String::new(); DOT_WIDTHS.len()];
            dots.clone().for_each(|own| sizes[size(own)] += &dot(own.point));
            for (steps, width) in sizes.iter().zip(DOT_WIDTHS).rev().filter(|size| !size.0.is_empty()) {
                svg += &format!("\n<path class={class} stroke-width={:.1} d=\"{steps}\"/>", width * zoom);
            }
            self.legend.extend(
                Some(dots.count())
                    .filter(|&all| all > 0)
                    .map(|all| (class, format!("{meaning} ({})", count(all)))),
            );
        }
        let are_alike = self.dots.iter().all(|dot| dot.profit == self.dots[0].profit);
        (if are_alike { "" } else { "Larger dots have more profit." }.into(), svg)
    }

    fn lines(&mut self, class: &'static str, edges: Vec<u32>, meaning: &str) -> String {
        self.legend.extend((!edges.is_empty()).then(|| (class, meaning.to_owned())));
        let line = |edge: u32| {
            let [from, to] = self.network.graph.all_ends()[edge as usize].map(|end| self.points[end.index()]);
            let ([x1, y1], [x2, y2]) = from.zip(to)?;
            let around = if self.frame.wraps(from?, to?) { WIDTH.copysign(x1 - x2) } else { 0.0 };
            let back = (around != 0.0).then(|| format!("M{:.1} {y1:.1}L{x2:.1} {y2:.1}", x1 - around));
            Some(format!("M{x1:.1} {y1:.1}L{:.1} {y2:.1}{}", x2 + around, back.unwrap_or_default()))
        };
        path(class, edges.into_iter().filter_map(line))
    }

    fn richest_edges(&self) -> Vec<u32> {
        let mut edges: Vec<_> = (0..self.network.graph.edge_count() as u32).collect();
        if let Some(profits) = &self.network.edges.profit {
            let profits = profits.units(profits.unit_within(MAX_TOTAL), Rounding::Up);
            edges.sort_by_key(|&edge| std::cmp::Reverse(profits[edge as usize]));
        }
        edges.truncate(MAX_ROUTES);
        edges
    }

    /// What is locked in, and above it what is new.
    fn choices(&mut self) -> String {
        let ranked = &self.subject.ranked;
        let (locked, new): (Vec<&Contribution>, Vec<_>) = ranked.iter().partition(|choice| choice.is_locked);
        let meaning = |word: &str, choices: &[_]| format!("{word} ({})", count(choices.len()));
        let kinds = [
            ("locked", meaning("Locked in", &locked), &locked),
            ("new", meaning(if locked.is_empty() { "Chosen" } else { "New" }, &new), &new),
        ];
        let mut svg = String::new();
        for (class, meaning, choices) in kinds.into_iter().filter(|kind| !kind.2.is_empty()) {
            if self.chosen == Chosen::Edges {
                let class = if class == "new" { "picked" } else { "kept" };
                svg += &self.lines(class, choices.iter().map(|choice| choice.index).collect(), &meaning);
            } else {
                svg += &self.sites(class, choices);
                self.legend.push((class, meaning));
            }
        }
        if self.chosen == Chosen::Edges { svg } else { svg + &self.labels() }
    }

    fn radius(&self) -> f64 {
        (12.0 / (self.subject.ranked.len() as f64).powf(0.22)).min(5.5)
    }

    /// Circles for new sites, and squares for those locked in.
    fn sites(&self, class: &str, choices: &[&Contribution]) -> String {
        let placed = choices.iter().filter_map(|choice| Some((self.points[choice.index as usize]?, choice)));
        let (r, side) = (self.radius(), 2.0 * self.radius());
        if self.subject.ranked.len() > MAX_TOOLTIPS {
            return path(&format!("\"many {class}\""), placed.map(|(point, _)| dot(point)));
        }
        let mark = |([x, y], choice): (Point, &&Contribution)| {
            let name = escape(&label(self.network, self.chosen, choice.index));
            let title = format!(
                "<title>{name}: covers {}, and {} alone</title>",
                amount(&choice.covers),
                amount(&choice.alone)
            );
            match choice.is_locked {
                true => format!(
                    "<rect x={:.1} y={:.1} width={side:.1} height={side:.1}>{title}</rect>",
                    x - r,
                    y - r
                ),
                false => format!("<circle cx={x:.1} cy={y:.1} r={r:.1}>{title}</circle>"),
            }
        };
        format!("\n<g class={class} stroke-width={:.1}>{}</g>", r / 3.0, placed.map(mark).collect::<String>())
    }

    fn labels(&self) -> String {
        let ranked = &self.subject.ranked;
        let has_few_locked = ranked.iter().filter(|choice| choice.is_locked).count() <= RANKED_LABELS;
        let named = ranked.iter().enumerate().filter(|&(rank, choice)| {
            ranked.len() <= MAX_LABELS || rank < RANKED_LABELS || (choice.is_locked && has_few_locked)
        });
        let named = named.filter_map(|(_, choice)| Some((self.points[choice.index as usize]?, choice.index)));
        let mut labels = Labels::around(named.clone().map(|own| own.0), self.radius(), self.frame.height);
        named
            .filter_map(|(point, index)| labels.place(point, &label(self.network, self.chosen, index)))
            .collect()
    }

    fn binned(&mut self) -> (String, String) {
        const SHADES: usize = 8;
        let mut cells = BTreeMap::<[u32; 2], (f64, f64)>::new();
        for Dot { point, is_missed, profit, .. } in &self.dots {
            let (missed, all) = cells.entry(point.map(|coordinate| (coordinate / CELL) as u32)).or_default();
            (*missed, *all) = (*missed + f64::from(*is_missed) * profit, *all + profit);
        }
        let mut squares = vec![String::new(); SHADES + 1];
        let shade = |(missed, all): (f64, f64)| (missed / all * SHADES as f64).round() as usize;
        let cells: Vec<_> = cells.into_iter().map(|(cell, sums)| (cell, shade(sums))).collect();
        for column in cells.chunk_by(|&([x, y], shade), &next| next == ([x, y + 1], shade)) {
            let ([x, y], shade) = column[0];
            squares[shade] += &format!("M{x} {y}v{}h1V{y}z", column.len());
        }
        let shaded = |(shade, squares): (usize, &String)| {
            let mix = 100 * shade / SHADES;
            format!(
                r#"<path transform=scale({CELL}) style="fill:color-mix(in srgb, var(--accent) {mix}%, var(--main));opacity:.6" d="{squares}"/>"#
            )
        };
        let (explanation, [all, none]) = match self.chosen {
            Chosen::Vertices => ("its vertices that are chosen", ["All chosen", "None chosen"]),
            Chosen::Sites | Chosen::Edges => ("its profit that is covered", ["All covered", "None covered"]),
        };
        self.legend.extend([("covered", all.into()), ("missed", none.into())]);
        (
            format!("Each square is shaded by the share of {explanation}."),
            squares.iter().enumerate().map(shaded).collect(),
        )
    }
}

fn path(class: &str, steps: impl Iterator<Item = String>) -> String {
    format!("\n<path class={class} d=\"{}\"/>", steps.collect::<String>())
}

fn dot([x, y]: Point) -> String {
    format!("M{x:.1} {y:.1}h0")
}
