//! One attribute's values, typed by its role and filled from text.

use partcover_graph::{Amounts, GroupId, Labels, Lock, Unit};

use crate::Radius;
use crate::error::{Error, Result, invalid};
use crate::intern::Interner;
use crate::numbers::{Numbers, infinity, is_absent};
use crate::roles::Role;
use crate::wording::quoted;

#[derive(Clone)]
pub(crate) enum Column {
    Amounts(Amounts),
    Counts(Vec<u64>),
    Labels(Interner, Vec<GroupId>),
    Coordinates(Vec<Option<f64>>),
    Locks(Vec<Option<Lock>>),
    Radii(Vec<Option<Radius>>),
}

impl Column {
    pub(crate) fn for_role(role: Role) -> Self {
        match role {
            Role::Profit | Role::Cost | Role::Weight | Role::Distance | Role::GroupProfit(_) => {
                Column::Amounts(Amounts::new())
            }
            Role::Source
            | Role::Target
            | Role::Site
            | Role::Item
            | Role::Id
            | Role::Group
            | Role::MoreGroups(_) => Column::Labels(Interner::default(), Vec::new()),
            Role::Capacity | Role::B | Role::MinDegree => Column::Counts(Vec::new()),
            Role::X | Role::Y => Column::Coordinates(Vec::new()),
            Role::Lock => Column::Locks(Vec::new()),
            Role::Radius => Column::Radii(Vec::new()),
        }
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Column::Amounts(amounts) => amounts.len(),
            Column::Counts(counts) => counts.len(),
            Column::Labels(_, groups) => groups.len(),
            Column::Coordinates(values) => values.len(),
            Column::Locks(locks) => locks.len(),
            Column::Radii(radii) => radii.len(),
        }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, cell: &str, role: Role, numbers: &mut Numbers) -> Result<()> {
        match self {
            // Most runs only draw coordinates. The search within a radius refuses those that are missing.
            Column::Coordinates(values) => {
                let value = cell.parse().or_else(|_| cell.replace(',', ".").parse::<f64>());
                values.push(value.ok().filter(|value| value.is_finite()));
            }
            Column::Locks(locks) => locks.push(lock(cell)?),
            Column::Radii(radii) if cell.is_empty() || cell == "NA" => radii.push(None),
            Column::Radii(radii) => {
                let (number, unit) = Radius::split(cell);
                radii.push(Some(format!("{}{unit}", numbers.plain(number)?).parse()?));
            }
            _ if cell.is_empty() => return Err(empty(role)),
            Column::Labels(names, groups) => groups.push(GroupId::new(names.intern(cell))),
            Column::Amounts(amounts) if let Some((count, unit)) = numbers.simple(cell) => {
                amounts.push_units(count.into(), unit)?;
            }
            Column::Amounts(amounts)
                if role == Role::Weight
                    && let Some(negative) = infinity(cell) =>
            {
                amounts.push_infinite(negative);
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
            Column::Locks(locks) => locks[index].map_or("", lock_name).to_owned(),
            Column::Radii(radii) => radii[index].map(|radius| radius.to_string()).unwrap_or_default(),
        }
    }

    /// A key that two positions share exactly if their values are equal.
    pub(crate) fn key(&self, index: usize) -> (i128, i16) {
        match self {
            Column::Amounts(amounts) => normalized(amounts.parts(index)),
            Column::Counts(counts) => (counts[index].into(), 0),
            Column::Labels(_, groups) => (groups[index].get().into(), 0),
            Column::Coordinates(values) => (values[index].map_or(-1, |value| value.to_bits().into()), 0),
            Column::Locks(locks) => (locks[index].map_or(-1, |lock| lock as i128), 0),
            Column::Radii(radii) => radii[index].map_or((-1, 0), |radius| {
                (radius.value().to_bits().into(), radius.length.map_or(-1, |length| length as i16))
            }),
        }
    }

    /// The values at these positions. Groups that none of them has are dropped.
    pub(crate) fn select(&self, positions: &[u32]) -> Self {
        let positions = positions.iter().map(|&position| position as usize);
        match self {
            Column::Amounts(amounts) => Column::Amounts(select_amounts(amounts, positions)),
            Column::Counts(counts) => Column::Counts(positions.map(|at| counts[at]).collect()),
            Column::Coordinates(values) => Column::Coordinates(positions.map(|at| values[at]).collect()),
            Column::Locks(locks) => Column::Locks(positions.map(|at| locks[at]).collect()),
            Column::Radii(radii) => Column::Radii(positions.map(|at| radii[at]).collect()),
            Column::Labels(names, groups) => {
                let mut kept = Interner::default();
                let renumber = |at: usize| GroupId::new(kept.intern(names.names().get(groups[at].index())));
                let groups = positions.map(renumber).collect();
                Column::Labels(kept, groups)
            }
        }
    }
}

/// The values of a column whose role settles its type. Each gives `None` for another type.
impl Column {
    pub(crate) fn into_amounts(self) -> Option<Amounts> {
        if let Column::Amounts(amounts) = self { Some(amounts) } else { None }
    }

    pub(crate) fn into_counts(self) -> Option<Vec<u64>> {
        if let Column::Counts(counts) = self { Some(counts) } else { None }
    }

    pub(crate) fn into_labels(self) -> Option<Labels> {
        let Column::Labels(names, groups) = self else { return None };
        Some(Labels { names: names.into_names(), groups })
    }

    pub(crate) fn into_locks(self) -> Option<Vec<Option<Lock>>> {
        if let Column::Locks(locks) = self { Some(locks) } else { None }
    }

    pub(crate) fn amounts(&self) -> Option<&Amounts> {
        if let Column::Amounts(amounts) = self { Some(amounts) } else { None }
    }

    pub(crate) fn coordinates(&self) -> Option<&[Option<f64>]> {
        if let Column::Coordinates(values) = self { Some(values) } else { None }
    }

    pub(crate) fn radii(&self) -> Option<&[Option<Radius>]> {
        if let Column::Radii(radii) = self { Some(radii) } else { None }
    }
}

/// The columns of one side, each with its role.
pub(crate) type Attributes = Vec<(Role, Column)>;

pub(crate) fn find(attributes: &Attributes, role: Role) -> Option<&Column> {
    attributes.iter().find(|own| own.0 == role).map(|own| &own.1)
}

pub(crate) fn take(attributes: &mut Attributes, role: Role) -> Option<Column> {
    attributes.iter().position(|own| own.0 == role).map(|at| attributes.remove(at).1)
}

fn lock(cell: &str) -> Result<Option<Lock>> {
    match &*cell.to_ascii_lowercase() {
        "in" => Ok(Some(Lock::In)),
        "out" => Ok(Some(Lock::Out)),
        "" | "na" | "nan" | "none" | "free" => Ok(None),
        _ => Err(invalid!(
            "{} is not a lock; write in, out or nothing, or pass --lock-col none to ignore the column",
            quoted(cell)
        )),
    }
}

pub(crate) fn lock_name(lock: Lock) -> &'static str {
    match lock {
        Lock::In => "in",
        Lock::Out => "out",
    }
}

/// A key that two amounts share exactly if they are equal.
pub(crate) fn normalized((mut count, Unit(mut exponent)): (i128, Unit)) -> (i128, i16) {
    while count != 0 && count % 10 == 0 {
        (count, exponent) = (count / 10, exponent + 1);
    }
    (count, if count == 0 { 0 } else { exponent })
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
    pushed.map_err(|error| {
        let other = if is_absent(text) { ", or delete a row that stands for no edge" } else { "" };
        invalid!("{error}; write a number such as 12, 0.5 or 6e20{other}")
    })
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
