//! An answer in sentences: what it achieves, what is proven, and what a person should know.

use partcover_graph::{Decimal, Lock, Network, Rounding, Stop, Unit};

use super::numbers::{amount, count, counted, gap};
use crate::description::Objective;
use crate::{Answer, Maximize, Spending, Status};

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
