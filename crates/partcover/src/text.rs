//! Numbers, names and verdicts as people read them, the same on the terminal and in a report.

use partcover_graph::{Decimal, Lock, Network, Rounding, Stop, Unit};

use crate::description::{Chosen, Covered, Objective, items};
use crate::{Answer, Maximize, Spending, Status, Step};

pub(crate) fn vertex_name(network: &Network, vertex: usize) -> String {
    format!("vertex {:?}", network.names.get(vertex))
}

pub(crate) fn edge_name(network: &Network, edge: usize) -> String {
    let [source, target] = network.graph.all_ends()[edge].map(|end| network.names.get(end.index()));
    format!("edge {edge} ({source:?} to {target:?})")
}

pub(crate) fn chosen_name(network: &Network, chosen: Chosen, index: usize) -> String {
    match chosen {
        Chosen::Vertices => vertex_name(network, index),
        Chosen::Sites => format!("site {:?}", network.names.get(index)),
        Chosen::Edges => edge_name(network, index),
    }
}

pub(crate) fn item_name(network: &Network, covered: Covered, index: usize) -> String {
    match covered {
        Covered::Edges => edge_name(network, index),
        Covered::Vertices => vertex_name(network, index),
        Covered::Items => format!("item {:?}", items(network).names.get(index)),
    }
}

/// Such as `5 vertices and 4 edges`.
pub(crate) fn size(network: &Network) -> String {
    let Some(items) = &network.items else {
        let vertices = counted(network.graph.vertex_count(), "vertex", "vertices");
        return format!("{vertices} and {}", counted(network.graph.edge_count(), "edge", "edges"));
    };
    format!(
        "{}, {} and {}",
        counted(items.sets.site_count(), "site", "sites"),
        counted(items.sets.item_count(), "item", "items"),
        counted(items.sets.pair_count(), "pair", "pairs")
    )
}

/// The first few names, quoted.
pub(crate) fn some_names<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> String {
    const SHOWN: usize = 12;
    let more =
        if names.len() > SHOWN { format!(" and {} more", count(names.len() - SHOWN)) } else { String::new() };
    names.take(SHOWN).map(|name| format!("{name:?}")).collect::<Vec<_>>().join(", ") + &more
}

/// Control characters, line separators, and the marks that change the direction of the text after them.
pub(crate) fn steers_a_terminal(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The note for a certificate that falls short of the bound for want of memory.
pub(crate) fn capped_note(certified_bound: &Decimal) -> String {
    format!(
        "the proof of the search reached its limit of memory, so the certificate proves only the bound {certified_bound}"
    )
}

pub(crate) fn rounding_note(what: &str, unit: Unit) -> String {
    format!(
        "The {what} have more digits than the solver holds, so it saw them in whole units of 1e{}. \
         The figures given are exact for the {what} as written, and the bound holds for them.",
        unit.0
    )
}

/// With thousands separators, and at most six significant decimals.
pub(crate) fn amount(value: &Decimal) -> String {
    let text = value.to_string();
    let (sign, digits) = text.split_at(usize::from(value.is_negative()));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let groups: Vec<_> = whole.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    let leading_zeros =
        if whole == "0" { fraction.bytes().take_while(|&digit| digit == b'0').count() } else { 0 };
    let kept = &fraction[..fraction.len().min(leading_zeros + 6)];
    let (point, cut) = (if kept.is_empty() { "" } else { "." }, if kept == fraction { "" } else { "…" });
    format!("{sign}{}{point}{kept}{cut}", groups.join(","))
}

pub(crate) fn count(value: usize) -> String {
    amount(&Decimal::from(value as u64))
}

/// `3 vertices`, `1 vertex`.
pub(crate) fn counted(value: usize, one: &str, many: &str) -> String {
    format!("{} {}", count(value), if value == 1 { one } else { many })
}

/// An estimate, to three significant digits.
pub(crate) fn estimate(value: f64) -> String {
    let rounded = format!("{value:.2e}");
    match rounded.parse::<Decimal>() {
        Ok(decimal) if value == 0.0 || (1e-4..1e12).contains(&value.abs()) => amount(&decimal),
        _ => rounded,
    }
}

/// A share, cut to one decimal: a group just short of 80 % or of all must not look as if it had it.
pub(crate) fn percent(share: f64) -> String {
    format!("{:.1} %", (1000.0 * share + 1e-9).floor() / 10.0)
}

/// A gap, which shows as zero only when it is zero.
pub(crate) fn gap(gap: f64) -> String {
    format!("{} %", estimate(100.0 * gap))
}

/// What is maximised, if the answer is for a budget.
pub(crate) fn maximized(answer: &Answer) -> Option<Maximize> {
    answer.spending.as_ref().map(|spending| spending.budget.maximize)
}

/// What people call the objective.
pub(crate) fn measure(answer: &Answer) -> &'static str {
    match (maximized(answer), answer.problem.description().objective) {
        (Some(Maximize::Total), _) => "Covered",
        (Some(Maximize::Worst), _) => "Worst share",
        (None, Objective::LowestCost) => "Cost",
        (None, Objective::LowestWeight | Objective::HighestWeight) => "Weight",
    }
}

/// A value of the answer's objective.
pub(crate) fn value(answer: &Answer, value: &Decimal) -> String {
    match maximized(answer) {
        Some(Maximize::Worst) => {
            let hundredths =
                value.units(Unit(-4), if *value > answer.objective { Rounding::Up } else { Rounding::Down });
            format!("{} %", Decimal::from_units(hundredths, Unit(-2)))
        }
        Some(Maximize::Total) | None => amount(value),
    }
}

/// A vertex or site by its id, or an edge by its ends.
pub(crate) fn label(network: &Network, chosen: Chosen, index: u32) -> String {
    match chosen {
        Chosen::Vertices | Chosen::Sites => network.names.get(index as usize).to_owned(),
        Chosen::Edges => {
            network.graph.all_ends()[index as usize].map(|end| network.names.get(end.index())).join(" – ")
        }
    }
}

/// Such as `33 vertices`.
pub(crate) fn choice(answer: &Answer) -> String {
    let [one, many] = answer.problem.description().chosen.nouns();
    counted(answer.vertices.len() + answer.edges.len(), one, many)
}

/// Such as `33 sites, 2 of them locked in`.
pub(crate) fn choice_with_locks(network: &Network, answer: &Answer) -> String {
    let locks = answer.problem.description().chosen.locks(network);
    match locks.into_iter().flatten().filter(|&&lock| lock == Some(Lock::In)).count() {
        0 => choice(answer),
        locked => format!("{}, {} of them locked in", choice(answer), count(locked)),
    }
}

/// The objective, what is chosen and spent, and the verdict.
pub(crate) fn headline(network: &Network, answer: &Answer) -> String {
    let spent = answer.spending.as_ref().map_or(String::new(), |Spending { budget, cost }| {
        format!(", for {} of the budget {}", amount(cost), amount(&budget.limit))
    });
    let (objective, choice) = (value(answer, &answer.objective), choice_with_locks(network, answer));
    format!("{} {objective}, with {choice}{spent}. {}", measure(answer), verdict(answer))
}

/// One or two sentences on what is proven about an answer.
pub(crate) fn verdict(answer: &Answer) -> String {
    let bound = value(answer, &answer.bound);
    let limit = match (maximized(answer), answer.problem.description().objective) {
        (Some(Maximize::Total), _) => format!("nothing within the budget covers more than {bound}"),
        (Some(Maximize::Worst), _) => {
            format!("nothing within the budget gives every group more than {bound}")
        }
        (None, Objective::LowestWeight) => format!("no matching weighs less than {bound}"),
        (None, Objective::HighestWeight) => format!("no matching weighs more than {bound}"),
        (None, Objective::LowestCost) => format!("no cover that meets every quota costs less than {bound}"),
    };
    let proven = match answer.status {
        Status::Optimal => "Proven optimal.".to_owned(),
        Status::Feasible => format!("Proven within {} of the best: {limit}.", gap(answer.gap())),
        Status::Relaxed => {
            let short = answer.groups.iter().filter(|group| group.is_short()).count();
            format!("Relaxed: {} short of the quota; {limit}.", counted(short, "group is", "groups are"))
        }
    };
    let guarantee_is_open =
        answer.status == Status::Feasible && answer.gap() > 0.5 && answer.spending.is_none();
    let before = if guarantee_is_open { " before a factor of 2 was proven" } else { "" };
    match answer.stop {
        Stop::TimeLimit => format!("{proven} The time limit stopped the search{before}."),
        Stop::Cancelled => format!("{proven} The search was interrupted{before}."),
        _ => proven,
    }
}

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn amounts_are_grouped_and_cut_visibly() {
        let shown = ["-1234567.5", "999", "0.000012345678", "1000.1234567"]
            .map(|text| amount(&text.parse().unwrap()));
        assert_eq!(shown, ["-1,234,567.5", "999", "0.0000123456…", "1,000.123456…"]);
        assert_eq!([0.0, 12345.6, 0.012345, 3e-9].map(estimate), ["0", "12,300", "0.0123", "3.00e-9"]);
    }
}
