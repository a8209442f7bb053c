//! Reads a table of sites and items, which may also give their distances and their attributes.

use partcover_graph::{ItemId, Names, SetSystem, SiteId};

use super::reach::Reach;
use crate::Radius;
use crate::binding::{Origin, column_of};
use crate::column::{Column, find};
use crate::declared::Declared;
use crate::draft::{Draft, DraftItems};
use crate::error::{Result, invalid, quoted};
use crate::intern::UNKNOWN;
use crate::memory::{ensure_memory, make_room};
use crate::numbers::Numbers;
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
    let (heading, bound, filling) = table.bind(Side::Pairs, reading)?;
    let columns = [Role::Site, Role::Item].map(|key| column_of(&bound, key).expect("keys are bound"));
    let are_declared = sites.is_some() || items.is_some();
    let mut sides = [(sites, Side::Sites), (items, Side::Items)]
        .map(|(table, side)| table.unwrap_or_else(|| Declared::open(side)));
    let attributes = bound.iter().filter(|pair| Side::Pairs.owner(pair.0) != Side::Pairs);
    let mut repeated: Vec<_> = attributes
        .map(|&(role, at)| Repeated::new(role, at, heading.argument(at), filling.numbers))
        .collect();
    let has_radius = input.radius.is_some() || reading.is_filled(Side::Items, Role::Radius);
    let distances = match column_of(&bound, Role::Distance) {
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

/// An attribute of the sites or of the items, which stands on every row of its owner.
struct Repeated {
    role: Role,
    position: usize,
    /// What a message calls the column.
    name: String,
    numbers: Numbers,
    /// For each owner, where its value is in the three lists below.
    places: Vec<u32>,
    values: Column,
    cells: Names,
    lines: Vec<u64>,
}

impl Repeated {
    fn new(role: Role, position: usize, name: String, numbers: Numbers) -> Self {
        let (places, cells, lines) = Default::default();
        Self { role, position, name, numbers, places, values: Column::for_role(role), cells, lines }
    }

    /// 0 for the sites, 1 for the items.
    fn owner(&self) -> usize {
        usize::from(!self.role.is_of_sites())
    }

    fn radius(&self, item: usize) -> Option<Radius> {
        self.values.radii()?[self.places[item] as usize]
    }

    /// `owners` has the number of each row's owner.
    fn extend(&mut self, rows: &impl Rows, owners: &[u32], declared: &Declared) -> Result<()> {
        self.places.resize(declared.ids.len(), UNKNOWN);
        let Self { role, position, name, numbers, places, values, cells, lines } = self;
        let extended = rows.each(|row| {
            let (cell, owner) = (rows.cell(row, *position), owners[row] as usize);
            if places[owner] == UNKNOWN {
                places[owner] = cells.len() as u32;
                cells.push(cell);
                lines.push(rows.line(row));
                return values.push(cell, *role, numbers);
            }
            let first = places[owner] as usize;
            if cell == cells.get(first) {
                return Ok(());
            }
            let mut both = Column::for_role(*role);
            [cell, cells.get(first)].into_iter().try_for_each(|cell| both.push(cell, *role, numbers))?;
            if both.key(0) == both.key(1) {
                return Ok(());
            }
            let remedy = match role {
                Role::Group | Role::MoreGroups(_) => "list several groups of an item in --memberships".into(),
                Role::Cost => "pass --distance-col for a travel cost, or --cost-col none".into(),
                _ => format!("pass {} none", role.flag()),
            };
            Err(invalid!(
                "the {} {} has {} here and {} on line {}; make its rows agree, or {remedy}",
                declared.side.noun(),
                quoted(declared.ids.names().get(owner)),
                quoted(cell),
                quoted(cells.get(first)),
                lines[first]
            ))
        });
        extended.map_err(|error| error.reword(|cause| format!("in column {name}, {cause}")))
    }

    fn finish(mut self, declared: &Declared) -> Result<(Role, Column)> {
        self.places.resize(declared.ids.len(), UNKNOWN);
        if let Some(rowless) = self.places.iter().position(|&place| place == UNKNOWN) {
            self.values.push("", self.role, &mut self.numbers).map_err(|_| {
                invalid!(
                    "the {} {} has no row here, and so no {}; move the column {} to {}",
                    declared.side.noun(),
                    quoted(declared.ids.names().get(rowless)),
                    self.role.name(),
                    self.name,
                    declared.place
                )
            })?;
            let blank = self.cells.len() as u32;
            self.places.iter_mut().for_each(|place| *place = blank.min(*place));
        }
        Ok((self.role, self.values.select(&self.places)))
    }
}
