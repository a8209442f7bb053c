//! The cells of the tables of frontiers and of alternatives.

use super::numbers::{amount, count, counted, gap, percent};
use super::verdict::{measure, value};
use crate::{Answer, Step};

pub(crate) const STEP_COLUMNS: [&str; 8] =
    ["Quota", "Cost", "Bound", "Gap", "Pooled cost", "Pooled bound", "Fair/pooled", "Left short by pooling"];

/// One step of a frontier, under [`STEP_COLUMNS`].
pub(crate) fn step_cells(step: &Step) -> [String; 8] {
    let Step { quota, answer, left_short, .. } = step;
    let worst: Vec<_> = left_short.iter().take(3).map(|group| group.name.as_str()).collect();
    let more = if left_short.len() > worst.len() {
        format!(" and {} more", count(left_short.len() - 3))
    } else {
        String::new()
    };
    [
        quota.to_string(),
        amount(&answer.objective),
        amount(&answer.bound),
        gap(answer.gap()),
        amount(&step.pooled_objective),
        amount(&step.pooled_bound),
        step.price_of_fairness().map_or("∞".into(), |price| format!("{price:.2}")),
        if worst.is_empty() { "none".into() } else { worst.join(", ") + &more },
    ]
}

pub(crate) fn budget_columns(answer: &Answer) -> [&'static str; 7] {
    ["Budget", "Cost", measure(answer), "Bound", "Gap", "Chosen", "Worst-served group"]
}

/// One step of a sweep of the budget, under [`budget_columns`].
pub(crate) fn budget_cells(answer: &Answer) -> [String; 7] {
    let spending = answer.spending.as_ref().expect("a step of the sweep has a budget");
    let groups = answer.groups.iter().map(|group| (group.share(&group.covered), &group.name));
    let worst = groups.min_by(|a, b| a.0.total_cmp(&b.0));
    [
        amount(&spending.budget.limit),
        amount(&spending.cost),
        value(answer, &answer.objective),
        value(answer, &answer.bound),
        gap(answer.gap()),
        count(answer.vertices.len() + answer.edges.len()),
        worst.map_or(String::new(), |(share, name)| format!("{name}: {}", percent(share))),
    ]
}

/// How far the alternatives agree.
pub(crate) fn agreement(answer: &Answer) -> String {
    let (frequencies, plans) = (answer.frequencies(), answer.alternatives.len());
    let [one, many] = answer.problem.description().chosen.nouns();
    let always = frequencies.iter().filter(|own| own.1 == plans).count();
    match plans {
        1 => "No other plan was found that near the best.".into(),
        _ => format!(
            "The {plans} plans use {} in all, and agree on {}.",
            counted(frequencies.len(), one, many),
            count(always)
        ),
    }
}

pub(crate) fn plan_columns(answer: &Answer) -> [&'static str; 4] {
    ["Plan", measure(answer), "Chosen", "Not in plan 1"]
}

/// Each alternative, under [`plan_columns`].
pub(crate) fn plan_cells(answer: &Answer) -> impl Iterator<Item = [String; 4]> {
    let first = answer.chosen();
    answer.alternatives.iter().zip(1..).map(move |(plan, number): (_, usize)| {
        let chosen = plan.chosen();
        let own = chosen.iter().filter(|index| first.binary_search(index).is_err()).count();
        [number.to_string(), value(answer, &plan.objective), count(chosen.len()), count(own)]
    })
}
