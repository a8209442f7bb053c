//! Reads a table of sites and items, which may also give their distances and their attributes.

use partcover_graph::{ItemId, SetSystem, SiteId};

use super::reach::Reach;
use super::repeated::Repeated;
use crate::binding::{Origin, column_of};
use crate::column::{Column, find};
use crate::declared::Declared;
use crate::draft::{Draft, DraftItems};
use crate::error::{Result, invalid};
use crate::memory::{ensure_memory, make_room};
use crate::reading::Reading;
use crate::roles::{Role, Side};
use crate::rows::Rows;
use crate::table::Table;
use crate::text::Text;

/// With a table of sites or items, each one named here must be in it.
pub(crate) fn read(
    table: &Table,
    text: &mut Text,
    sites: Option<Declared>,
    items: Option<Declared>,
    reading: &mut Reading,
) -> Result<Draft> {
    let (input, limits) = (reading.input, text.limits);
    let (heading, binding, filling) = table.bind(Side::Pairs, reading)?;
    let columns = [Role::Site, Role::Item].map(|key| column_of(&binding, key).expect("keys are bound"));
    let are_declared = sites.is_some() || items.is_some();
    let mut sides = [(sites, Side::Sites), (items, Side::Items)]
        .map(|(table, side)| table.unwrap_or_else(|| Declared::open(side)));
    let attributes = binding.iter().filter(|pair| Side::Pairs.owner(pair.0) != Side::Pairs);
    let mut repeated: Vec<_> = attributes
        .map(|&(role, at)| Repeated::new(role, at, heading.argument(at), filling.numbers))
        .collect();
    let has_radius = input.radius.is_some() || reading.is_filled(Side::Items, Role::Radius);
    let distances = match column_of(&binding, Role::Distance) {
        Some(column) if !has_radius => {
            let unused = format!("the distances in column {} need --radius", heading.argument(column));
            if input.columns.distance.is_some() {
                return Err(invalid!("{unused}; give it, in their unit"));
            }
            reading.warn(format!("{unused}; without it, every pair is within reach"));
            None
        }
        column => column,
    };
    let header = table.header().and_then(|names| names.get(columns[0]).zip(names.get(columns[1])));

    let mut reach = Reach::new(input.radius, filling.numbers);
    let (mut pairs, mut numbers) = (Vec::new(), [Vec::new(), Vec::new()]);
    table.for_each_batch(text, reading, |rows| {
        for ((side, column), numbers) in sides.iter_mut().zip(columns).zip(&mut numbers) {
            numbers.clear();
            side.number(rows, [column], [side.side.noun()], &limits, |more| {
                numbers.extend(more.as_flattened());
                Ok(())
            })?;
        }
        if let Some((site, item)) = header.filter(|names| sides[0].ids.find(names.0).is_some()) {
            rows.each(|row| match columns.map(|column| rows.cell(row, column)) == [site, item] {
                true => Err(Table::repeated_header()),
                false => Ok(()),
            })?;
        }
        for attribute in &mut repeated {
            let owner = attribute.owner();
            attribute.extend(rows, &numbers[owner], &sides[owner])?;
        }
        make_room(&mut pairs, rows.len(), 12)?;
        let pair = |row: usize| (SiteId::new(numbers[0][row]), ItemId::new(numbers[1][row]));
        match distances {
            None => pairs.extend((0..rows.len()).map(pair)),
            Some(column) => {
                let in_table = find(&sides[1].attributes, Role::Radius).and_then(Column::radii);
                let on_rows = repeated.iter().find(|attribute| attribute.role == Role::Radius);
                rows.each(|row| {
                    let item = numbers[1][row] as usize;
                    let own = in_table.map_or_else(|| on_rows?.radius(item), |radii| radii[item]);
                    pairs.extend(reach.admits(rows.cell(row, column), own)?.then(|| pair(row)));
                    Ok(())
                })?;
            }
        }
        limits.check_pairs(pairs.len() as u64).map_err(|error| error.at(rows.line(rows.len() - 1)))
    })?;

    for attribute in repeated {
        let owner = &mut sides[attribute.owner()];
        let column = attribute.finish(owner)?;
        owner.attributes.push(column);
    }
    let [sites, items] = sides;
    if distances.is_some() {
        reach.report(reading);
    } else if !are_declared
        && (heading.origin == Origin::Positions || table.is_headed_as(Side::Edges, reading))
        && input.columns.site.is_none()
        && sites.ids.names().iter().any(|id| items.ids.find(id).is_some())
    {
        reading.warn(
            "read each row as a site and an item that it covers; if the rows are the edges of a graph, pass \
             --dominate, and otherwise settle it with --site-col",
        );
    }
    ensure_memory(pairs.len(), 4)?;
    let sets = SetSystem::from_pairs(sites.ids.len(), items.ids.len(), &pairs)?;
    if sets.pair_count() < pairs.len() {
        reading.note(format!("{} of the pairs repeat an earlier one", pairs.len() - sets.pair_count()));
    }
    let items = DraftItems { names: items.ids.into_names(), sets, attributes: items.attributes };
    Ok(Draft::set_cover(sites.ids.into_names(), sites.attributes, items))
}
