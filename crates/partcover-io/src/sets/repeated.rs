//! An attribute of the sites or of the items, which stands on every row of its owner in a table of pairs.

use partcover_graph::Names;

use crate::Radius;
use crate::column::Column;
use crate::declared::Declared;
use crate::error::{Result, invalid};
use crate::intern::UNKNOWN;
use crate::numbers::Numbers;
use crate::roles::Role;
use crate::rows::Rows;
use crate::wording::quoted;

pub(super) struct Repeated {
    pub(super) role: Role,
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
    pub(super) fn new(role: Role, position: usize, name: String, numbers: Numbers) -> Self {
        let (places, cells, lines) = Default::default();
        Self { role, position, name, numbers, places, values: Column::for_role(role), cells, lines }
    }

    /// 0 for the sites, 1 for the items.
    pub(super) fn owner(&self) -> usize {
        usize::from(!self.role.is_of_sites())
    }

    pub(super) fn radius(&self, item: usize) -> Option<Radius> {
        self.values.radii()?[self.places[item] as usize]
    }

    /// `owners` has the number of each row's owner.
    pub(super) fn extend(&mut self, rows: &impl Rows, owners: &[u32], declared: &Declared) -> Result<()> {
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

    pub(super) fn finish(mut self, declared: &Declared) -> Result<(Role, Column)> {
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
