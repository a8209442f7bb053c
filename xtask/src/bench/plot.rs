//! An SVG of proven gap against time, with one log-log panel a case.

use std::ops::RangeInclusive;

use super::record::{Results, Run};

const COLOURS: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#555555", "#56b4e9"];
const COLUMNS: usize = 3;
const PANEL_WIDTH: f64 = 320.0;
const PANEL_HEIGHT: f64 = 230.0;
/// The corners of the axes inside a panel.
const LEFT: f64 = 62.0;
const RIGHT: f64 = 300.0;
const TOP: f64 = 28.0;
const BOTTOM: f64 = 195.0;
/// Powers of ten. The lowest line of gaps stands for every smaller gap too, zero included.
const TIMES: RangeInclusive<i32> = -3..=2;
const GAPS: RangeInclusive<i32> = -5..=0;

/// `None` when no peer ran that seeks a bound.
pub(super) fn gap_against_time(results: &Results) -> Option<String> {
    let peer_runs: Vec<_> = results.peer_runs.iter().filter(|run| !run.seeks_no_bound).collect();
    let cases: Vec<_> = peer_runs.chunk_by(|a, b| a.case == b.case).collect();
    let mut solvers = vec!["partcover"];
    for run in &peer_runs {
        if !solvers.contains(&run.algorithm.as_str()) {
            solvers.push(&run.algorithm);
        }
    }
    let colour =
        |name: &str| COLOURS[solvers.iter().position(|&solver| solver == name).unwrap_or(0) % COLOURS.len()];
    let (width, height) =
        (PANEL_WIDTH * COLUMNS as f64, 30.0 + PANEL_HEIGHT * cases.len().div_ceil(COLUMNS) as f64);
    let mut svg = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="11">
<rect width="100%" height="100%" fill="white"/><text x="10" y="20" font-size="13">Proven gap against time:</text>"#
    );
    for (place, solver) in solvers.iter().enumerate() {
        let (x, fill) = (190 + 100 * place, colour(solver));
        svg += &format!(r#"<text x="{x}" y="20" font-size="13" fill="{fill}">● {solver}</text>"#);
    }
    for (place, peers) in cases.iter().enumerate() {
        let (x, y) = (PANEL_WIDTH * (place % COLUMNS) as f64, 30.0 + PANEL_HEIGHT * (place / COLUMNS) as f64);
        svg += &format!("\n<g transform=\"translate({x} {y})\">{}", axes(&peers[0].case));
        svg.extend(peers.iter().map(|peer| curve(peer, colour(&peer.algorithm))));
        svg.extend(results.reference(&peers[0].case).map(|ours| curve(ours, colour("partcover"))));
        svg += "</g>";
    }
    (!cases.is_empty()).then(|| svg + "\n</svg>\n")
}

/// From 0 at the start of an axis to 1 at its end.
fn along(value: f64, powers: RangeInclusive<i32>) -> f64 {
    let (low, high) = powers.into_inner();
    ((value.log10() - f64::from(low)) / f64::from(high - low)).clamp(0.0, 1.0)
}

fn point(seconds: f64, gap: f64) -> (f64, f64) {
    (LEFT + along(seconds, TIMES) * (RIGHT - LEFT), BOTTOM - along(gap, GAPS) * (BOTTOM - TOP))
}

fn axes(case: &str) -> String {
    let title = case.replace('&', "&amp;").replace('<', "&lt;");
    let mut svg = format!(r#"<text x="{LEFT}" y="18" font-weight="bold">{title}</text>"#);
    for seconds in TIMES.map(|power| 10f64.powi(power)) {
        let (x, below) = (point(seconds, 1.0).0, BOTTOM + 16.0);
        svg += &format!(r##"<path d="M{x:.1} {TOP}V{BOTTOM}" stroke="#ddd"/>"##);
        svg += &format!(r#"<text x="{x:.1}" y="{below}" text-anchor="middle">{seconds} s</text>"#);
    }
    for power in GAPS {
        let (y, percent) = (point(1.0, 10f64.powi(power)).1, 10f64.powi(power + 2));
        let at_most = if power == *GAPS.start() { "≤" } else { "" };
        svg += &format!(r##"<path d="M{LEFT} {y:.1}H{RIGHT}" stroke="#ddd"/>"##);
        svg += &format!(
            r#"<text x="{}" y="{y:.1}" dy="4" text-anchor="end">{at_most}{percent} %</text>"#,
            LEFT - 5.0
        );
    }
    svg
}

fn curve(run: &Run, colour: &str) -> String {
    let mut points: Vec<_> = run.gaps().map(|(seconds, gap)| point(seconds, gap)).collect();
    points.dedup_by(|a, b| (a.0 - b.0).abs() + (a.1 - b.1).abs() < 0.5);
    let (Some((x, y)), Some((last_x, last_y))) = (points.first(), points.last()) else {
        return String::new();
    };
    let steps: String = points.iter().map(|(x, y)| format!("H{x:.1}V{y:.1}")).collect();
    format!(
        r#"<path d="M{x:.1} {y:.1}{steps}" fill="none" stroke="{colour}" stroke-width="2"/><circle cx="{last_x:.1}" cy="{last_y:.1}" r="3.5" fill="{colour}"/>"#
    )
}
