//! The bar charts of the groups.

use super::html::{escape, section};
use crate::GroupResult;
use crate::text::{amount, count, counted, estimate, percent};

const MAX_BARS: usize = 60;
const MAX_DRIVERS: usize = 12;

/// Coverage against quota, the groups with the least to spare first.
pub(super) fn coverage(groups: &[GroupResult]) -> String {
    if groups.is_empty() {
        return String::new();
    }
    let spare = |group: &GroupResult| group.share(&(&group.covered - &group.quota));
    let mut ranked: Vec<_> = groups.iter().map(|group| (spare(group), group)).collect();
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    let has_quotas = groups.iter().any(|group| !group.quota.is_zero());
    let tick = if has_quotas { ", and the tick is its quota" } else { "" };
    let mut explanation = format!("The bar is the share of a group that is covered{tick}.");
    if let (Some((least, _)), Some((most, _))) = (ranked.get(MAX_BARS), ranked.last()) {
        explanation += &format!(
            " These {MAX_BARS} have the least to spare; the other {} are {} to {} points above their quotas.",
            count(groups.len() - MAX_BARS),
            estimate(100.0 * least),
            estimate(100.0 * most),
        );
    }
    section(
        if has_quotas { "Coverage against quota" } else { "Coverage by group" },
        &explanation,
        &coverage_bars(ranked.into_iter().map(|(_, group)| group)),
    )
}

pub(super) fn left_short(groups: &[GroupResult]) -> String {
    if groups.is_empty() {
        return String::new();
    }
    let worst =
        if groups.len() > MAX_BARS { format!(" These {MAX_BARS} fare worst.") } else { String::new() };
    let short = counted(groups.len(), "group", "groups");
    let explanation = format!("The cover found for one pooled quota leaves {short} short.{worst}");
    section("Who loses without a quota per group", &explanation, &coverage_bars(groups.iter()))
}

/// The groups whose quota is dearest to raise.
pub(super) fn drivers(groups: &[GroupResult]) -> String {
    let mut priced: Vec<_> = groups.iter().map(|group| (group.price_of_a_point(), group)).collect();
    priced.retain(|&(price, _)| price > 0.0);
    priced.sort_by(|a, b| b.0.total_cmp(&a.0));
    let Some(&(highest, _)) = priced.first() else { return String::new() };
    let bar = |&(price, group): &(f64, _)| Bar {
        group,
        length: price / highest,
        tick: None,
        value: estimate(price),
    };
    let explanation = format!(
        "About what one more percentage point of a group's quota would cost, by its price in the relaxation. \
         {} of {} a price above zero.",
        count(priced.len()),
        counted(groups.len(), "group has", "groups have"),
    );
    section(
        "Groups that drive the cost",
        &explanation,
        &bars(priced.iter().take(MAX_DRIVERS).map(bar).collect()),
    )
}

struct Bar<'a> {
    group: &'a GroupResult,
    /// From 0 to 1, as `tick` is.
    length: f64,
    tick: Option<f64>,
    value: String,
}

fn coverage_bars<'a>(groups: impl Iterator<Item = &'a GroupResult>) -> String {
    let bar = |group: &'a GroupResult| {
        let length = group.share(&group.covered);
        Bar {
            group,
            length,
            tick: (!group.quota.is_zero()).then(|| group.share(&group.quota)),
            value: percent(length),
        }
    };
    bars(groups.take(MAX_BARS).map(bar).collect())
}

fn bars(bars: Vec<Bar>) -> String {
    let name_width = bars.iter().map(|bar| bar.group.name.chars().count()).fold(0, usize::max).min(14) + 2;
    let row = |Bar { group, length, tick, value }: Bar| {
        let name = escape(&group.name);
        let [covered, total, quota] = [&group.covered, &group.total, &group.quota].map(amount);
        let class = if group.is_short() { " class=short" } else { "" };
        let tick = tick.map_or(String::new(), |tick| format!("<b style=\"left:{:.1}%\"></b>", 100.0 * tick));
        format!(
            "\n<div{class} title=\"{name}: {covered} of {total} covered; quota {quota}\"><span>{name}</span>\
             <div class=track><i style=\"width:{:.1}%\"></i>{tick}</div><span>{value}</span></div>",
            100.0 * length
        )
    };
    format!(
        "<div class=bars style=\"--name:{name_width}ch\">{}</div>",
        bars.into_iter().map(row).collect::<String>()
    )
}
