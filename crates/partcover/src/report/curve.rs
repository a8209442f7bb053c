//! A frontier as a chart and as a table.

use partcover_graph::Decimal;

use super::html::{escape, section};
use crate::text::{self, amount, estimate};
use crate::{Frontier, Step};

const LEFT: f64 = 80.0;
const RIGHT: f64 = 930.0;
const TOP: f64 = 16.0;
const BOTTOM: f64 = 320.0;
const MAX_X_LABELS: usize = 12;

type Figures = fn(&Step) -> [&Decimal; 2];

pub(super) fn sections(frontier: &Frontier) -> String {
    let row = |step: &Step| {
        let cells = text::step_cells(step).map(|cell| format!("<td>{}</td>", escape(&cell)));
        format!("\n<tr>{}</tr>", cells.concat())
    };
    let header = text::STEP_COLUMNS.map(|name| format!("<th>{name}</th>")).concat();
    let rows: String = frontier.steps.iter().map(row).collect();
    let unmet = |(quota, reason): &(_, String)| {
        format!("<p class=note>{quota} cannot be met: {}.</p>", escape(reason))
    };
    let unmet: String = frontier.infeasible.iter().map(unmet).collect();
    section(
        "Cost against quota",
        "Lines are the covers found. Shading reaches down to the proven bound, so the optimum lies inside it.",
        &chart(&frontier.steps),
    ) + &section(
        "The price of fairness",
        "The cost with a quota for each group, divided by the cost of one pooled quota that asks as much in all.",
        &format!("<table><tr>{header}</tr>{rows}</table>{unmet}"),
    )
}

fn chart(steps: &[Step]) -> String {
    let mut steps: Vec<_> =
        steps.iter().map(|step| (step.quota.of(&Decimal::from(100)).to_f64(), step)).collect();
    steps.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (low, high) = (steps[0].0, steps[steps.len() - 1].0);
    let dearest = steps.iter().map(|(_, step)| step.answer.objective.to_f64()).fold(0.0, f64::max);
    let (tick, tick_count) = ticks(dearest);
    let x = |quota: f64| LEFT + (RIGHT - LEFT) * if high > low { (quota - low) / (high - low) } else { 0.5 };
    let y = |cost: f64| BOTTOM - (BOTTOM - TOP) * cost / (tick * f64::from(tick_count));

    let mut svg = r#"<svg viewBox="0 0 960 350" role=img aria-label="Cost against quota">"#.to_owned();
    for cost in (0..=tick_count).map(|line| tick * f64::from(line)) {
        let (y, label) = (y(cost), estimate(cost));
        svg += &format!(r#"<path class=grid d="M{LEFT} {y:.1}H{RIGHT}"/>"#);
        svg += &format!(r#"<text x={} y={y:.1} dy=4 text-anchor=end>{label}</text>"#, LEFT - 10.0);
    }
    for (quota, step) in steps.iter().step_by(steps.len().div_ceil(MAX_X_LABELS)) {
        svg +=
            &format!("<text x={:.1} y={} text-anchor=middle>{}</text>", x(*quota), BOTTOM + 22.0, step.quota);
    }
    let series: [(&str, &str, f64, Figures); 2] = [
        ("pooled", "One pooled quota", 42.0, |step| [&step.pooled_objective, &step.pooled_bound]),
        ("fair", "A quota for each group", 22.0, |step| [&step.answer.objective, &step.answer.bound]),
    ];
    for (class, name, legend_y, figures) in series {
        let point =
            |&(quota, step): &(f64, &Step), which: usize| (x(quota), y(figures(step)[which].to_f64()));
        let text = |(x, y): (f64, f64)| format!("{x:.1},{y:.1} ");
        let line: String = steps.iter().map(|step| text(point(step, 0))).collect();
        let back: String = steps.iter().rev().map(|step| text(point(step, 1))).collect();
        svg += &format!(r#"<g class="series {class}"><polygon points="{line}{back}"/><path d="M{line}"/>"#);
        for step in &steps {
            let ((x, y), [cost, bound]) = (point(step, 0), figures(step.1).map(amount));
            svg += &format!(
                "<circle cx={x:.1} cy={y:.1} r=4><title>cost {cost}, bound {bound}</title></circle>"
            );
        }
        svg += &format!("<text x={} y={}>● {name}</text></g>", LEFT + 12.0, TOP + legend_y);
    }
    svg + "</svg>"
}

/// A round distance between grid lines, and how many of them reach `highest`.
fn ticks(highest: f64) -> (f64, u32) {
    let highest = if highest.is_normal() { highest } else { 1.0 };
    let power = 10f64.powf((highest / 6.0).log10().floor());
    let mut round = [1.0, 2.0, 5.0].map(|factor| factor * power).into_iter();
    let tick = round.find(|tick| 6.0 * tick >= highest).unwrap_or(10.0 * power);
    (tick, (highest / tick).ceil() as u32)
}
