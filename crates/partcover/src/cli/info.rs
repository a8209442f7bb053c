//! The command `info`.

use std::io::{self, Write};

use partcover_io::{ColumnUse, Format, GroupSummary, Input, Loaded, Problem, Summary};
use serde::Serialize;

use super::failure::{Exit, Failure};
use super::{print, read, summary};
use crate::json;
use crate::text::{amount, count};

const MAX_GROUP_ROWS: usize = 20;

/// Describe an input: how it is read, its sizes, totals and groups
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  partcover info roads.gr.xz
  partcover info --items towns.csv --radius 16km
  partcover info links.csv --vertices towns.csv --problem edge-cover --json")]
pub(super) struct Info {
    /// Read the input as this problem does [default: the columns of every problem]
    #[arg(long)]
    problem: Option<Problem>,
    /// Print JSON, with every group
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: Input,
}

#[derive(Serialize)]
struct Description<'a> {
    format_version: u32,
    input_format: Format,
    #[serde(flatten)]
    summary: &'a Summary,
    columns: &'a [ColumnUse],
    notes: &'a [String],
    warnings: &'a [String],
}

impl Info {
    pub(super) fn run(self) -> Result<Exit, Failure> {
        let loaded = read(&self.input, self.problem)?;
        let summary = &Summary::of(&loaded.network);
        let Loaded { format, columns, notes, warnings, .. } = &loaded;
        let description = Description {
            format_version: json::FORMAT_VERSION,
            input_format: *format,
            summary,
            columns,
            notes,
            warnings,
        };
        print(
            |out| if self.json { json::write(out, &description) } else { describe(out, &loaded, summary) },
        )?;
        Ok(Exit::Done)
    }
}

fn describe(out: &mut dyn Write, loaded: &Loaded, network: &Summary) -> io::Result<()> {
    summary::input(out, loaded)?;
    writeln!(out, "\n{:<27}{}", "Format", loaded.format)?;
    let mut counts = match &network.set_cover {
        Some(sets) => vec![
            ("Items that no site covers", sets.unreached_items),
            ("Sites that cover nothing", sets.idle_sites),
            ("Most sites of one item", sets.max_sites_of_item),
            ("Most items of one site", sets.max_items_of_site),
            ("Sites with coordinates", network.placed_vertices),
            ("Items with coordinates", sets.placed_items),
            ("Groups of items", sets.groups.len()),
        ],
        None => vec![
            ("Distinct pairs", network.distinct_pairs),
            ("Repeated edges", network.repeated_edges),
            ("Loops", network.loops),
            ("Isolated vertices", network.isolated_vertices),
            ("Largest degree", network.max_degree),
            ("Vertices with coordinates", network.placed_vertices),
            ("Groups of edges", network.edge_groups.len()),
            ("Groups of vertices", network.vertex_groups.len()),
        ],
    };
    if network.locked_in + network.locked_out > 0 {
        counts.extend([("Locked in", network.locked_in), ("Locked out", network.locked_out)]);
    }
    for (label, value) in counts {
        writeln!(out, "{label:<27}{}", count(value))?;
    }
    if !network.totals.is_empty() {
        let rows = network.totals.iter().map(|column| {
            let [min, max, total] = [&column.min, &column.max, &column.total].map(amount);
            [format!("{} {}", column.of, column.role), min, max, total]
        });
        summary::table(out, ["Column", "Least", "Most", "Total"], Some(0), rows)?;
    }
    network.set_cover.iter().try_for_each(|sets| groups(out, ["Group", "Items", "Profit"], &sets.groups))?;
    groups(out, ["Edge group", "Edges", "Profit"], &network.edge_groups)?;
    groups(out, ["Vertex group", "Vertices", "Profit"], &network.vertex_groups)?;

    let quotas = &network.quotas;
    if !quotas.is_empty() {
        let named =
            quotas.named.iter().take(MAX_GROUP_ROWS).map(|(group, quota)| [group.clone(), quota.to_string()]);
        let rest = if quotas.named.is_empty() { "every group" } else { "every other group" };
        let every = quotas.every.iter().map(|quota| [rest.to_owned(), quota.to_string()]);
        summary::table(out, ["Group", "Quota"], Some(0), named.chain(every))?;
        more(out, quotas.named.len())?;
    }
    Ok(())
}

/// The largest groups first.
fn groups(out: &mut dyn Write, header: [&str; 3], groups: &[GroupSummary]) -> io::Result<()> {
    if groups.is_empty() {
        return Ok(());
    }
    let mut shown: Vec<_> = groups.iter().collect();
    shown.sort_by(|a, b| b.total.cmp(&a.total));
    let row = |group: &&GroupSummary| [group.group.clone(), count(group.members), amount(&group.total)];
    summary::table(out, header, Some(0), shown.iter().take(MAX_GROUP_ROWS).map(row))?;
    more(out, groups.len())
}

fn more(out: &mut dyn Write, rows: usize) -> io::Result<()> {
    match rows.saturating_sub(MAX_GROUP_ROWS) {
        0 => Ok(()),
        hidden => writeln!(out, "and {} more (--json shows all)", count(hidden)),
    }
}
