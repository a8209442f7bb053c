//! Puts together the groups of what is covered, which may come from several columns and a table.

use std::collections::HashSet;

use partcover_graph::{Amounts, GroupId, ItemId, Labels, Memberships, Names, Network, Unit};

use crate::Problem;
use crate::column::{Attributes, Column};
use crate::draft::Draft;
use crate::error::{Result, invalid};
use crate::intern::Interner;
use crate::memory::ensure_memory;
use crate::reading::Reading;
use crate::roles::{NO_COLUMN, Role, Side};
use crate::wording::quoted;

/// The groups of the items, or else of the edges.
pub(crate) fn covered_groups(network: &Network) -> Option<&Labels> {
    let column = network.items.as_ref().map_or(&network.edges.group, |items| &items.group);
    network.memberships.as_ref().map(|memberships| &memberships.labels).or(column.as_ref())
}

/// Takes out the columns of groups for which a network has no field.
pub(crate) fn take_further(draft: &mut Draft) -> Attributes {
    let of_items = draft.items.as_mut().map(|items| &mut items.attributes);
    let sides = [&mut draft.edges, &mut draft.vertices].into_iter().chain(of_items);
    let is_further = |own: &mut (Role, Column)| matches!(own.0, Role::MoreGroups(_) | Role::GroupProfit(_));
    let mut further: Attributes = sides.flat_map(|side| side.extract_if(.., is_further)).collect();
    further.sort_by_key(|own| own.0);
    further
}

/// The groups that one column makes.
struct Part {
    column: String,
    memberships: Memberships,
}

/// Leaves the network with one column of groups, or with memberships and no such column.
pub(crate) fn settle(
    network: &mut Network,
    further: Attributes,
    listed: Option<Memberships>,
    reading: &mut Reading,
) -> Result<()> {
    let input = reading.input;
    let has_use = !matches!(reading.problem, Some(Problem::EdgeCover | Problem::Matching));
    let stored = network.memberships.take().filter(|_| has_use);
    let is_regrouped = listed.is_some()
        || !further.is_empty()
        || input.columns.group.is_some()
        || input.edge_groups_from.is_some();
    if is_regrouped && stored.is_some() {
        reading.note("its memberships are replaced by the groups given");
    }
    let listed = if is_regrouped { listed } else { stored };
    if let Some(from) = input.edge_groups_from {
        if network.vertices.group.is_none() {
            return Err(invalid!(
                "--edge-groups-from needs groups of vertices; give their table with --vertices, and name the \
                 column with --group-col"
            ));
        }
        network.group_edges(from)?;
    }
    if further.is_empty() && listed.is_none() {
        return Ok(());
    }

    let name = |role: Role| {
        let sides = [Side::Items, Side::Edges, Side::Vertices];
        let recorded = sides.into_iter().find_map(|side| reading.column_name(side, role));
        recorded.unwrap_or(NO_COLUMN).to_owned()
    };
    let profits = network.items.as_mut().map_or(&mut network.edges.profit, |items| &mut items.profit);
    if profits.is_none() {
        *profits = row_sums(&further)?;
    }
    let mut parts = Vec::new();
    parts.extend(take_groups(network).map(|memberships| Part { column: name(Role::Group), memberships }));
    for (role, values) in further {
        let column = name(role);
        let memberships = match (values, input.edge_groups_from) {
            (Column::Amounts(profits), _) => Some(one_group(&column, profits)),
            (labels, Some(from)) => {
                let first = std::mem::replace(&mut network.vertices.group, labels.into_labels());
                network.group_edges(from)?;
                network.vertices.group = first;
                take_groups(network)
            }
            (labels, None) => labels.into_labels().map(one_each),
        };
        parts.extend(memberships.map(|memberships| Part { column, memberships }));
    }
    keep_apart(&mut parts, reading);
    let profits = network.items.as_ref().map_or(&network.edges.profit, |items| &items.profit);
    network.memberships =
        if parts.is_empty() { listed } else { Some(unite(parts, listed, profits.as_ref())?) };
    Ok(())
}

/// The sum over the columns of group profits, which stands in for a missing profit.
fn row_sums(further: &Attributes) -> Result<Option<Amounts>> {
    let columns: Vec<&Amounts> = further.iter().filter_map(|own| own.1.amounts()).collect();
    let Some(unit) = columns.iter().map(|column| column.exact_unit()).min() else { return Ok(None) };
    let mut sums = Amounts::new();
    for row in 0..columns[0].len() {
        let add = |sum: i128, (count, own): (i128, Unit)| match count {
            0 => Some(sum),
            _ => sum.checked_add(count.checked_mul(10i128.checked_pow(own.0.abs_diff(unit.0).into())?)?),
        };
        let sum = columns
            .iter()
            .map(|column| column.parts(row))
            .try_fold(0, add)
            .filter(|&sum| sum < 10i128.pow(38));
        let too_long =
            || invalid!("the --group-profit-cols of one row add up to more than 38 digits; round them");
        sums.push_units(sum.ok_or_else(too_long)?, unit)?;
    }
    Ok(Some(sums))
}

fn take_groups(network: &mut Network) -> Option<Memberships> {
    let column = network.items.as_mut().map_or(&mut network.edges.group, |items| &mut items.group);
    column.take().map(one_each).or(network.memberships.take())
}

fn one_each(labels: Labels) -> Memberships {
    Memberships::new((0..labels.groups.len() as u32).map(ItemId::new).collect(), labels)
}

fn one_group(name: &str, profits: Amounts) -> Memberships {
    let labels = Labels { names: Names::from_iter([name]), groups: vec![GroupId::new(0); profits.len()] };
    let mut memberships = one_each(labels);
    memberships.profit = Some(profits);
    memberships
}

/// If two columns share a value, such as `yes` or `1`, each group takes the name of its column in front.
fn keep_apart(parts: &mut [Part], reading: &mut Reading) {
    let mut seen = HashSet::new();
    let mut names = parts.iter().flat_map(|part| part.memberships.labels.names.iter());
    let Some(shared) = names.find(|&name| !seen.insert(name)).map(quoted) else { return };
    drop(names);
    reading.note(format!("two columns of groups have the value {shared}, so groups are named COLUMN:VALUE"));
    for Part { column, memberships } in parts.iter_mut().filter(|part| part.memberships.profit.is_none()) {
        let names = &mut memberships.labels.names;
        *names = names.iter().map(|name| format!("{column}:{name}")).collect();
    }
}

/// Groups of the same name are one, and a membership that is listed wins over the same one from a column.
fn unite(parts: Vec<Part>, listed: Option<Memberships>, profits: Option<&Amounts>) -> Result<Memberships> {
    let columns = parts.len();
    let all: Vec<_> = parts.into_iter().map(|part| part.memberships).chain(listed).collect();
    ensure_memory(all.iter().map(|part| part.items.len()).sum(), 48)?;
    let mut names = Interner::default();
    let mut renumber = |part: &Memberships| -> Vec<_> {
        let numbers: Vec<_> = part.labels.names.iter().map(|name| GroupId::new(names.intern(name))).collect();
        part.items
            .iter()
            .zip(&part.labels.groups)
            .map(|(&item, group)| (item, numbers[group.index()]))
            .collect()
    };
    let pairs: Vec<_> = all.iter().map(&mut renumber).collect();
    let overriding: HashSet<_> = pairs[columns..].iter().flatten().collect();

    let mut united = Memberships::default();
    united.profit = all.iter().any(|part| part.profit.is_some()).then(Amounts::new);
    for (source, (part, pairs)) in all.iter().zip(&pairs).enumerate() {
        for (at, &(item, group)) in pairs.iter().enumerate() {
            if source < columns && overriding.contains(&(item, group)) {
                continue;
            }
            united.items.push(item);
            united.labels.groups.push(group);
            if let Some(amounts) = &mut united.profit {
                let (count, unit) = match (&part.profit, profits) {
                    (Some(own), _) => own.parts(at),
                    (None, Some(profits)) => profits.parts(item.index()),
                    (None, None) => (1, Unit(0)),
                };
                amounts.push_units(count, unit)?;
            }
        }
    }
    united.labels.names = names.into_names();
    Ok(united)
}
