//! What people read on standard output.

use std::cmp::Reverse;
use std::io::{self, Write};
use std::time::Duration;

use partcover_io::Loaded;

use super::printable;
use crate::text::{self, amount, count, estimate, percent};
use crate::{Algorithm, Answer, GroupResult};

const MAX_GROUP_ROWS: usize = 10;
const MAX_NAMED_CHOICES: usize = 40;
const LINE_WIDTH: usize = 100;

pub(super) fn input(out: &mut dyn Write, loaded: &Loaded) -> io::Result<()> {
    writeln!(out, "Read {}.", text::size(&loaded.network))?;
    list(out, "Columns:", loaded.columns.iter().map(ToString::to_string))?;
    loaded.notes.iter().try_for_each(|note| writeln!(out, "Note: {}", printable(note)))
}

pub(super) fn answer(
    out: &mut dyn Write,
    loaded: &Loaded,
    answer: &Answer,
    read_time: Duration,
) -> io::Result<()> {
    input(out, loaded)?;
    let network = &loaded.network;
    writeln!(out, "\n{}", text::headline(network, answer))?;
    let name = |vertex: partcover_graph::VertexId| network.names.get(vertex.index());
    let edges = answer.edges.iter().map(|&(edge, uses)| {
        let times = if uses > 1 { format!(" x{uses}") } else { String::new() };
        network.graph.ends(edge).map(name).join("-") + &times
    });
    let chosen = answer.vertices.iter().map(|&vertex| name(vertex).to_owned()).chain(edges);
    let is_cut = answer.vertices.len() + answer.edges.len() > MAX_NAMED_CHOICES;
    let rest = is_cut.then(|| "and more (--output writes all)".to_owned());
    list(
        out,
        "Chosen:",
        chosen.take(if is_cut { MAX_NAMED_CHOICES / 4 } else { MAX_NAMED_CHOICES }).chain(rest),
    )?;
    let mut untold = answer.notes.iter().filter(|&note| !loaded.warnings.contains(note));
    untold.try_for_each(|note| writeln!(out, "Note: {note}"))?;
    of_the_algorithm(out, answer)?;
    groups(out, &answer.groups, answer.spending.is_none())?;
    if !answer.alternatives.is_empty() {
        table(out, text::plan_columns(answer), None, text::plan_cells(answer).take(MAX_GROUP_ROWS))?;
        writeln!(out, "{}", text::agreement(answer))?;
    }
    let [read, solve] = [read_time, answer.solve_time].map(|time| time.as_secs_f64());
    writeln!(out, "\nRead in {read:.2} s, solved by {} in {solve:.2} s.", answer.algorithm)
}

fn of_the_algorithm(out: &mut dyn Write, answer: &Answer) -> io::Result<()> {
    if answer.algorithm == Algorithm::Guess.name() {
        let shown = |counter: &str| match answer.work[counter] {
            u64::MAX => "all the rest".to_owned(),
            guesses => amount(&guesses.into()),
        };
        writeln!(out, "Guesses tried: {}; pruned: {}.", shown("guesses_tried"), shown("guesses_pruned"))?;
    }
    match answer.within_cost_promise {
        Some(true) => writeln!(out, "The cost is within the LP bound divided by epsilon."),
        Some(false) => writeln!(out, "The cost is above the LP bound divided by epsilon."),
        None => Ok(()),
    }
}

fn groups(out: &mut dyn Write, groups: &[GroupResult], has_prices: bool) -> io::Result<()> {
    if groups.is_empty() {
        return Ok(());
    }
    let mut shown: Vec<_> = groups.iter().collect();
    // The bits of floats that are not negative sort as the floats do.
    shown.sort_by_cached_key(|group| {
        let share = if has_prices { 0 } else { group.share(&group.covered).to_bits() };
        (Reverse((group.is_short(), group.price_of_a_point().abs().to_bits())), share)
    });
    let row = |group: &&GroupResult| {
        let [quota, covered, total] = [&group.quota, &group.covered, &group.total].map(amount);
        let share = percent(group.share(&group.covered)) + if group.is_short() { " short" } else { "" };
        [group.name.clone(), quota, covered, total, share, estimate(group.price_of_a_point())]
    };
    let header = ["Group", "Quota", "Covered", "Total", "Share", "Price of 1 %"];
    let rows = shown.iter().take(MAX_GROUP_ROWS).map(row);
    match has_prices {
        true => table(out, header, Some(0), rows)?,
        false => table(
            out,
            ["Group", "Floor", "Covered", "Total", "Share"],
            Some(0),
            rows.map(|[row @ .., _]| row),
        )?,
    }
    if groups.len() > MAX_GROUP_ROWS {
        writeln!(out, "and {} more (--json or --report shows more)", count(groups.len() - MAX_GROUP_ROWS))?;
    }
    Ok(())
}

/// Columns are aligned right, except one that holds text.
pub(super) fn table<const N: usize>(
    out: &mut dyn Write,
    header: [&str; N],
    text_column: Option<usize>,
    rows: impl Iterator<Item = [String; N]>,
) -> io::Result<()> {
    let rows: Vec<_> = [header.map(String::from)]
        .into_iter()
        .chain(rows.map(|row| row.map(|cell| printable(&cell))))
        .collect();
    let width = |column: usize| {
        rows.iter().map(|row| row[column].chars().count()).fold(0, usize::max).min(LINE_WIDTH)
    };
    let widths: [usize; N] = std::array::from_fn(width);
    writeln!(out)?;
    rows.iter().try_for_each(|row| {
        let cell = |(column, (cell, width))| {
            if Some(column) == text_column { format!("{cell:<width$}") } else { format!("{cell:>width$}") }
        };
        writeln!(
            out,
            "{}",
            row.iter().zip(widths).enumerate().map(cell).collect::<Vec<_>>().join("  ").trim_end()
        )
    })
}

/// A label and its items, wrapped between items. Nothing when there are none.
fn list(out: &mut dyn Write, label: &str, items: impl Iterator<Item = String>) -> io::Result<()> {
    let mut line = label.to_owned();
    let mut items = items.peekable();
    while let Some(item) = items.next() {
        let (item, is_last) = (printable(&item), items.peek().is_none());
        if line.len() > label.len() && line.len() + item.len() + 2 > LINE_WIDTH {
            writeln!(out, "{line}")?;
            line = " ".repeat(label.len());
        }
        line += &format!(" {item}{}", if is_last { "" } else { "," });
    }
    if line == label { Ok(()) } else { writeln!(out, "{line}") }
}
