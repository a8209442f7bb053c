//! The tables of what is chosen and what is left: what matters most, the largest gaps, and the alternatives.

use super::Subject;
use super::html::{self, escape, section};
use crate::cover::Groups;
use crate::description::{Chosen, Covered, Rules, items};
use crate::text::{self, amount, count, counted, label, percent};
use crate::{Contribution, Coverage};

const MAX_ROWS: usize = 15;
const MAX_CHIPS: usize = 200;

pub(super) fn most_important(subject: &Subject) -> String {
    let Subject { network, answer, ranked, .. } = subject;
    let description = answer.problem.description();
    let (Some(first), Rules::Quotas { .. }) = (ranked.first(), description.rules) else {
        return String::new();
    };
    let [one, many] = description.chosen.nouns();
    let (frequencies, plans) = (answer.frequencies(), answer.alternatives.len());
    let row = |choice: &&Contribution| {
        let name = escape(&label(network, description.chosen, choice.index));
        let tag = if choice.is_locked { " <span class=tag>locked in</span>" } else { "" };
        let bar = html::bar(choice.alone.ratio(&first.alone).unwrap_or(0.0));
        let uses =
            frequencies.iter().find(|own| own.0 == choice.index).map(|own| format!("{} of {plans}", own.1));
        [name + tag, bar, amount(&choice.alone), amount(&choice.covers), amount(&choice.cost)]
            .into_iter()
            .chain(uses)
    };
    let header =
        ["", "", "Lost without it", "Covers", "Cost"].into_iter().chain((plans > 0).then_some("In plans"));
    let cut = if ranked.len() > MAX_ROWS {
        format!(" These are the first {MAX_ROWS} of {}.", count(ranked.len()))
    } else {
        String::new()
    };
    section(
        &format!("The {many} that matter most"),
        &format!("Ranked by the profit that no other chosen {one} covers.{cut}"),
        &html::table("named", header, ranked.iter().take(MAX_ROWS).map(row)),
    )
}

pub(super) fn uncovered(Subject { network, answer, coverage, .. }: &Subject) -> String {
    let Rules::Quotas { covered, .. } = answer.problem.description().rules else { return String::new() };
    let Coverage { uncovered, total, .. } = coverage;
    let mut largest: Vec<_> = uncovered.iter().filter(|item| !item.1.is_zero()).collect();
    largest.sort_by(|a, b| b.1.cmp(&a.1));
    let Some((_, most)) = largest.first() else { return String::new() };
    let groups = Groups::new(network, covered);
    let has_one_group = groups.items.is_none() && groups.count() > 1;
    let row = |(index, profit): &&(u32, _)| {
        let name = match covered {
            Covered::Edges => label(network, Chosen::Edges, *index),
            Covered::Vertices => label(network, Chosen::Vertices, *index),
            Covered::Items => items(network).names.get(*index as usize).to_owned(),
        };
        let group = has_one_group.then(|| escape(groups.names.get(groups.group_of(*index as usize))));
        [
            escape(&name),
            html::bar(partcover_graph::Decimal::ratio(profit, most).unwrap_or(0.0)),
            amount(profit),
        ]
        .into_iter()
        .chain(group)
    };
    let ([one, many], lost) = (covered.nouns(), total - &coverage.covered);
    let explanation = format!(
        "{}, with a profit of {} out of {} ({}).{}",
        counted(uncovered.len(), one, many),
        amount(&lost),
        amount(total),
        percent(lost.ratio(total).unwrap_or(0.0)),
        if largest.len() > MAX_ROWS { format!(" These {MAX_ROWS} are the largest.") } else { String::new() },
    );
    let header = ["", "", "Profit"].into_iter().chain(has_one_group.then_some("Group"));
    section(
        "What is left uncovered",
        &explanation,
        &html::table("\"named short\"", header, largest.iter().take(MAX_ROWS).map(row)),
    )
}

pub(super) fn alternatives(Subject { network, answer, .. }: &Subject) -> String {
    if answer.alternatives.is_empty() {
        return String::new();
    }
    let (mut frequencies, plans) = (answer.frequencies(), answer.alternatives.len());
    frequencies.retain(|own| own.1 > 1);
    frequencies.sort_by_key(|own| std::cmp::Reverse(own.1));
    let chosen = answer.problem.description().chosen;
    let chip = |&(index, uses): &(u32, usize)| {
        format!("<li>{} <b>{uses}</b></li>", escape(&label(network, chosen, index)))
    };
    let chips: String = frequencies.iter().take(MAX_CHIPS / 4).map(chip).collect();
    let table = html::table("plain", text::plan_columns(answer), text::plan_cells(answer).take(MAX_CHIPS));
    let often = format!(
        "<p class=note>Chosen most often, with the number of plans out of {plans}:</p><ul class=chips>{chips}</ul>"
    );
    section("Alternatives", &text::agreement(answer), &(table + if chips.is_empty() { "" } else { &often }))
}

pub(super) fn list(Subject { network, answer, coverage, .. }: &Subject) -> String {
    let chosen = answer.problem.description().chosen;
    let chips = |is_locked: bool| {
        let choices = coverage.choices.iter().filter(|choice| choice.is_locked == is_locked);
        let chip =
            |choice: &Contribution| format!("<li>{}</li>", escape(&label(network, chosen, choice.index)));
        let more = choices
            .clone()
            .count()
            .checked_sub(MAX_CHIPS + 1)
            .map(|more| format!("<li class=more>and {} more</li>", count(more + 1)));
        choices.take(MAX_CHIPS).map(chip).chain(more).collect::<String>()
    };
    let (new, locked) = (format!("<ul class=chips>{}</ul>", chips(false)), chips(true));
    let content = match locked.is_empty() {
        true => new,
        false => format!("<h3>New</h3>{new}<h3>Locked in</h3><ul class=\"chips tagged\">{locked}</ul>"),
    };
    section("What to choose", &format!("{}.", text::choice_with_locks(network, answer)), &content)
}
