//! A frontier as a chart and as a table.

use partcover_graph::Decimal;

use super::html::{self, escape, section};
use crate::text::{self, amount, estimate};
use crate::{BudgetFrontier, Frontier, Maximize, Step};

const LEFT: f64 = 100.0;
const RIGHT: f64 = 930.0;
const TOP: f64 = 16.0;
const BOTTOM: f64 = 320.0;
const MAX_X_LABELS: f64 = 13.0;

/// A line with a band that reaches to its bounds.
struct Series<'a> {
    class: &'a str,
    name: &'a str,
    /// The objective and the bound at each place of the chart.
    figures: Vec<[Decimal; 2]>,
}

pub(super) fn of_quotas(frontier: &Frontier) -> String {
    let rows = frontier.steps.iter().map(|step| text::step_cells(step).map(|cell| escape(&cell)));
    let unmet = |(quota, reason): &(_, String)| {
        format!("<p class=note>{quota} cannot be met: {}.</p>", escape(reason))
    };
    let unmet: String = frontier.infeasible.iter().map(unmet).collect();
    let mut steps: Vec<_> =
        frontier.steps.iter().map(|step| (step.quota.of(&100.into()).to_f64(), step)).collect();
    steps.sort_by(|a, b| a.0.total_cmp(&b.0));
    let series = |class, name, figures: fn(&Step) -> [&Decimal; 2]| Series {
        class,
        name,
        figures: steps.iter().map(|step| figures(step.1).map(Decimal::clone)).collect(),
    };
    let series = [
        series("pooled", "One pooled quota", |step| [&step.pooled_objective, &step.pooled_bound]),
        series("fair", "A quota for each group", |step| [&step.answer.objective, &step.answer.bound]),
    ];
    let places: Vec<_> = steps.iter().map(|(x, step)| (*x, step.quota.to_string())).collect();
    section(
        "Cost against quota",
        "Lines are the covers found. Shading reaches down to the proven bound, so the optimum lies inside it.",
        &chart("Cost against quota", &places, &series),
    ) + &section(
        "The price of fairness",
        "The cost with a quota for each group, divided by the cost of one pooled quota that asks as much in all.",
        &(html::table("steps", text::STEP_COLUMNS, rows) + &unmet),
    )
}

/// The frontier has a step.
pub(super) fn of_budgets(BudgetFrontier { steps, infeasible }: &BudgetFrontier) -> String {
    let (name, factor) = match text::maximized(&steps[0]) {
        Some(Maximize::Worst) => ("Share of the worst-served group, in per cent", Decimal::from(100)),
        Some(Maximize::Total) | None => ("Covered profit", Decimal::from(1)),
    };
    let figures = steps.iter().map(|step| [&step.objective * &factor, &step.bound * &factor]).collect();
    let budgets =
        steps.iter().filter_map(|step| step.spending.as_ref()).map(|spending| &spending.budget.limit);
    let places: Vec<_> = budgets.map(|budget| (budget.to_f64(), amount(budget))).collect();
    let rows = steps.iter().map(|step| text::budget_cells(step).map(|cell| escape(&cell)));
    let unmet = |(budget, reason): &(_, String)| {
        format!("<p class=note>No answer at {budget}: {}.</p>", escape(reason))
    };
    let content = [
        chart("Coverage against budget", &places, &[Series { class: "fair", name, figures }]),
        html::table("steps", text::budget_columns(&steps[0]), rows),
        infeasible.iter().map(unmet).collect(),
    ];
    section(
        "Coverage against budget",
        "The line is what was found. Shading reaches up to the proven bound, so the optimum lies inside it.",
        &content.concat(),
    )
}

/// `places` are the values of x in ascending order, each with its label.
fn chart(title: &str, places: &[(f64, String)], series: &[Series]) -> String {
    let (low, high) = (places[0].0, places[places.len() - 1].0);
    let figures = series.iter().flat_map(|series| series.figures.as_flattened());
    let (tick, tick_count) = ticks(figures.map(Decimal::to_f64).fold(0.0, f64::max));
    let x = |at: f64| LEFT + (RIGHT - LEFT) * if high > low { (at - low) / (high - low) } else { 0.5 };
    let y = |value: f64| BOTTOM - (BOTTOM - TOP) * value / (tick * f64::from(tick_count));

    let mut svg = format!(r#"<svg viewBox="0 0 960 350" role=img aria-label="{title}">"#);
    for value in (0..=tick_count).map(|line| tick * f64::from(line)) {
        let (y, label) = (y(value), estimate(value));
        svg += &format!(r#"<path class=grid d="M{LEFT} {y:.1}H{RIGHT}"/>"#);
        svg += &format!(r#"<text x={} y={y:.1} dy=4 text-anchor=end>{label}</text>"#, LEFT - 10.0);
    }
    let mut free_from = 0.0;
    for (at, label) in places {
        if x(*at) >= free_from {
            svg += &format!("<text x={:.1} y={} text-anchor=middle>{label}</text>", x(*at), BOTTOM + 22.0);
            free_from = x(*at) + (RIGHT - LEFT) / MAX_X_LABELS;
        }
    }
    for (Series { class, name, figures }, line_number) in series.iter().zip((1..=series.len()).rev()) {
        let steps = places.iter().map(|place| x(place.0)).zip(figures);
        let point = |which: usize| {
            move |(x, figures): (f64, &[Decimal; 2])| format!("{x:.1},{:.1} ", y(figures[which].to_f64()))
        };
        let line: String = steps.clone().map(point(0)).collect();
        let back: String = steps.clone().rev().map(point(1)).collect();
        svg += &format!(r#"<g class="series {class}"><polygon points="{line}{back}"/><path d="M{line}"/>"#);
        for (x, [found, bound]) in steps {
            let (y, found, bound) = (y(found.to_f64()), amount(found), amount(bound));
            svg += &format!("<circle cx={x:.1} cy={y:.1} r=4><title>{found}, bound {bound}</title></circle>");
        }
        svg += &format!("<text x={} y={}>● {name}</text></g>", LEFT + 12.0, TOP + 20.0 * line_number as f64);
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
