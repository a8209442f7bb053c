//! One attribute's values, typed by its role and filled from text.

use partcover_graph::{Amounts, GroupId, Unit};

use crate::error::{Error, Result, invalid, quoted};
use crate::intern::Interner;
use crate::numbers::Numbers;
use crate::roles::Role;

#[derive(Clone)]
pub(crate) enum Column {
    Amounts(Amounts),
    Counts(Vec<u64>),
    Labels(Interner, Vec<GroupId>),
    Coordinates(Vec<Option<f64>>),
}

impl Column {
    pub(crate) fn for_role(role: Role) -> Self {
        match role {
            _ if role.is_amount() => Column::Amounts(Amounts::new()),
            _ if role.is_text() => Column::Labels(Interner::default(), Vec::new()),
            Role::X | Role::Y => Column::Coordinates(Vec::new()),
            _ => Column::Counts(Vec::new()),
        }
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Column::Amounts(amounts) => amounts.len(),
            Column::Counts(counts) => counts.len(),
            Column::Labels(_, groups) => groups.len(),
            Column::Coordinates(values) => values.len(),
        }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, cell: &str, role: Role, numbers: &mut Numbers) -> Result<()> {
        match self {
            // Coordinates only place a dot on a map, so a bad one must not stop a run.
            Column::Coordinates(values) => {
                let value = cell.parse().or_else(|_| cell.replace(',', ".").parse::<f64>());
                values.push(value.ok().filter(|value| value.is_finite()));
            }
            _ if cell.is_empty() => return Err(empty(role)),
            Column::Labels(names, groups) => groups.push(GroupId::new(names.intern(cell))),
            Column::Amounts(amounts) if let Some((count, unit)) = numbers.simple(cell) => {
                amounts.push_units(count.into(), unit)?;
            }
            Column::Amounts(amounts) => {
                let plain = numbers.plain(cell)?;
                push_amount(amounts, &plain)?;
                if role != Role::Weight && plain.starts_with('-') && amounts.parts(amounts.len() - 1).0 < 0 {
                    return Err(negative(role, cell));
                }
            }
            Column::Counts(counts) => counts.push(count(&numbers.plain(cell)?).ok_or_else(|| {
                invalid!("{} is not a count; write a whole number of 0 or more", quoted(cell))
            })?),
        }
        Ok(())
    }

    /// One value, written so that [`Column::push`] reads it back.
    pub(crate) fn text(&self, index: usize) -> String {
        match self {
            Column::Amounts(amounts) => amounts.get(index).to_string(),
            Column::Counts(counts) => counts[index].to_string(),
            Column::Labels(names, groups) => names.names().get(groups[index].index()).to_owned(),
            Column::Coordinates(values) => values[index].map(|value| value.to_string()).unwrap_or_default(),
        }
    }

    /// A key that two positions share exactly if their values are equal.
    pub(crate) fn key(&self, index: usize) -> (i128, i16) {
        match self {
            Column::Amounts(amounts) => {
                let (mut count, Unit(mut exponent)) = amounts.parts(index);
                while count != 0 && count % 10 == 0 {
                    (count, exponent) = (count / 10, exponent + 1);
                }
                (count, if count == 0 { 0 } else { exponent })
            }
            Column::Counts(counts) => (counts[index].into(), 0),
            Column::Labels(_, groups) => (groups[index].get().into(), 0),
            Column::Coordinates(values) => (values[index].map_or(-1, |value| value.to_bits().into()), 0),
        }
    }

    /// The values at these positions. Groups that none of them has are dropped.
    pub(crate) fn select(&self, positions: &[u32]) -> Self {
        let positions = positions.iter().map(|&position| position as usize);
        match self {
            Column::Amounts(amounts) => Column::Amounts(select_amounts(amounts, positions)),
            Column::Counts(counts) => Column::Counts(positions.map(|at| counts[at]).collect()),
            Column::Coordinates(values) => Column::Coordinates(positions.map(|at| values[at]).collect()),
            Column::Labels(names, groups) => {
                let mut kept = Interner::default();
                let renumber = |at: usize| GroupId::new(kept.intern(names.names().get(groups[at].index())));
                let groups = positions.map(renumber).collect();
                Column::Labels(kept, groups)
            }
        }
    }
}

pub(crate) fn select_amounts(amounts: &Amounts, positions: impl Iterator<Item = usize>) -> Amounts {
    let mut selected = Amounts::new();
    for (count, unit) in positions.map(|position| amounts.parts(position)) {
        selected.push_units(count, unit).expect("the amount comes from a column");
    }
    selected
}

#[inline]
pub(crate) fn push_amount(amounts: &mut Amounts, text: &str) -> Result<()> {
    let pushed = amounts.push_text(text.as_bytes());
    pushed.map_err(|error| invalid!("{error}; write a number such as 12, 0.5 or 6e20"))
}

pub(crate) fn empty(role: Role) -> Error {
    invalid!("the {} is empty; fill it in", role.name())
}

pub(crate) fn negative(role: Role, value: &str) -> Error {
    invalid!("the {} {} is negative; it must be 0 or more", role.name(), quoted(value))
}

/// A whole number, which a spreadsheet may have written as `2.0` or `1E+03`.
fn count(text: &str) -> Option<u64> {
    text.parse().ok().or_else(|| {
        let mut amounts = Amounts::new();
        amounts.push_text(text.as_bytes()).ok()?;
        let (count, unit) = amounts.parts(0);
        u64::try_from(count).ok()?.checked_mul(10u64.checked_pow(unit.0.try_into().ok()?)?)
    })
}
