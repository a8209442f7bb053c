//! Gives roles to columns that a format has already parsed.

use crate::Error;
use crate::binding::{Content, Heading, Origin};
use crate::column::{Attributes, Column, negative};
use crate::error::Result;
use crate::numbers::Numbers;
use crate::reading::Reading;
use crate::roles::{Role, Side};

pub(crate) struct Parsed {
    pub(crate) name: String,
    pub(crate) column: Column,
    /// The line of its first negative value, in a format that has lines.
    pub(crate) negative_line: Option<u64>,
}

/// Gives parsed columns the roles that the problem and the flags ask for.
pub(crate) fn assign(
    side: Side,
    origin: Origin,
    parsed: Vec<Parsed>,
    reading: &mut Reading,
) -> Result<Attributes> {
    let content = |parsed: &Parsed| match parsed.column {
        Column::Labels(..) | Column::Locks(_) => Content::Text,
        Column::Amounts(_) | Column::Counts(_) | Column::Coordinates(_) | Column::Radii(_) => {
            Content::Numbers
        }
    };
    let names = parsed.iter().map(|parsed| parsed.name.clone()).collect();
    let heading = Heading { side, origin, names, contents: parsed.iter().map(content).collect() };
    let binding = heading.bind(&[], reading)?;

    let mut parsed: Vec<_> =
        parsed.into_iter().map(|parsed| (Some(parsed.column), parsed.negative_line)).collect();
    let mut attributes = Attributes::new();
    for (place, &(role, position)) in binding.iter().enumerate() {
        let (column, negative_line) = &mut parsed[position];
        let is_needed_again = binding[place + 1..].iter().any(|later| later.1 == position);
        let column = if is_needed_again { column.clone() } else { column.take() };
        let column =
            recast(column.expect("a column is taken by its last role"), role).map_err(|(index, error)| {
                let name = heading.argument(position);
                match *negative_line {
                    Some(line) if role.is_amount() => error.at(line),
                    _ => error.reword(|cause| format!("in {name} of {} {}, {cause}", side.noun(), index + 1)),
                }
            })?;
        attributes.push((role, column));
    }
    Ok(attributes)
}

/// The column in the type of the role, or the position of the first value that does not fit it.
fn recast(column: Column, role: Role) -> Result<Column, (usize, Error)> {
    let mut recast = Column::for_role(role);
    if let Column::Amounts(amounts) = &column
        && matches!(role, Role::Cost | Role::Profit | Role::GroupProfit(_))
        && let Some(index) = amounts.first_negative()
    {
        return Err((index, negative(role, &column.text(index))));
    }
    if std::mem::discriminant(&recast) == std::mem::discriminant(&column) {
        return Ok(column);
    }
    let mut numbers = Numbers::pointed();
    for index in 0..column.len() {
        recast.push(&column.text(index), role, &mut numbers).map_err(|error| (index, error))?;
    }
    Ok(recast)
}
