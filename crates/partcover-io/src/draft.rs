//! A network as the readers hand it over: its attributes still listed by role.

use partcover_graph::{Graph, Labels, Names, Network, Quotas, VertexId};

use crate::binding::{Content, Heading, Origin};
use crate::column::{Column, negative};
use crate::error::Result;
use crate::numbers::Numbers;
use crate::reading::Reading;
use crate::roles::{Role, Side};
use crate::rows::{Vertices, undeclared};
use crate::{DecimalMark, Error};

pub(crate) type Attributes = Vec<(Role, Column)>;

#[derive(Default)]
pub(crate) struct Draft {
    pub(crate) names: Names,
    pub(crate) ends: Vec<[VertexId; 2]>,
    pub(crate) edges: Attributes,
    pub(crate) vertices: Attributes,
    pub(crate) quotas: Quotas,
    /// Whether the format may list one edge in both directions.
    pub(crate) may_mirror: bool,
}

impl Draft {
    /// Takes the attributes of a vertex table, in place of any that the graph file has for the same role.
    pub(crate) fn join(&mut self, table: Vertices, reading: &mut Reading) -> Result<()> {
        let row_of =
            |id| table.ids.find(id).ok_or_else(|| undeclared("vertex", id, &table.ids, &table.place));
        let rows = self.names.iter().map(row_of).collect::<Result<Vec<_>>>()?;
        let unused = table.ids.len().saturating_sub(rows.len());
        if unused > 0 {
            reading.note(format!("lacks {unused} of the vertices in {}, which are left out", table.place));
        }
        for (role, column) in table.attributes {
            self.vertices.retain(|own| own.0 != role);
            self.vertices.push((role, column.select(&rows)));
        }
        Ok(())
    }

    pub(crate) fn into_network(mut self) -> Result<Network> {
        self.ends.shrink_to_fit();
        let mut network = Network::new(Graph::new(self.names.len(), self.ends)?, self.names);
        network.quotas = self.quotas;
        let (edges, vertices) = (&mut network.edges, &mut network.vertices);
        let labels =
            |names: crate::intern::Interner, groups| Some(Labels { names: names.into_names(), groups });
        for attribute in self.edges {
            match attribute {
                (Role::Profit, Column::Amounts(amounts)) => edges.profit = Some(amounts),
                (Role::Cost, Column::Amounts(amounts)) => edges.cost = Some(amounts),
                (_, Column::Amounts(amounts)) => edges.weight = Some(amounts),
                (_, Column::Labels(names, groups)) => edges.group = labels(names, groups),
                (_, Column::Counts(counts)) => edges.capacity = Some(counts),
                (_, Column::Coordinates(_)) => unreachable!("edges have no coordinates"),
            }
        }
        let mut coordinates = [None, None];
        for attribute in self.vertices {
            match attribute {
                (Role::Profit, Column::Amounts(amounts)) => vertices.profit = Some(amounts),
                (_, Column::Amounts(amounts)) => vertices.cost = Some(amounts),
                (_, Column::Labels(names, groups)) => vertices.group = labels(names, groups),
                (Role::B, Column::Counts(counts)) => vertices.b = Some(counts),
                (_, Column::Counts(counts)) => vertices.min_degree = Some(counts),
                (role, Column::Coordinates(values)) => {
                    coordinates[usize::from(role == Role::Y)] = Some(values)
                }
            }
        }
        if let [Some(xs), Some(ys)] = coordinates {
            let positions: Vec<_> = xs.into_iter().zip(ys).map(|(x, y)| Some([x?, y?])).collect();
            vertices.position = positions.iter().any(Option::is_some).then_some(positions);
        }
        network.validate()?;
        Ok(network)
    }
}

/// A column that a format has already parsed.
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
        Column::Labels(..) => Content::Text,
        _ => Content::Numbers,
    };
    let names = parsed.iter().map(|parsed| parsed.name.clone()).collect();
    let heading = Heading { side, origin, names, contents: parsed.iter().map(content).collect() };
    let bound = heading.bind(&[], reading)?;

    let mut parsed: Vec<_> =
        parsed.into_iter().map(|parsed| (Some(parsed.column), parsed.negative_line)).collect();
    let mut attributes = Attributes::new();
    for (place, &(role, position)) in bound.iter().enumerate() {
        let (column, negative_line) = &mut parsed[position];
        let is_needed_again = bound[place + 1..].iter().any(|later| later.1 == position);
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
        && matches!(role, Role::Cost | Role::Profit)
        && let Some(index) = amounts.first_negative()
    {
        return Err((index, negative(role, &column.text(index))));
    }
    if std::mem::discriminant(&recast) == std::mem::discriminant(&column) {
        return Ok(column);
    }
    let mut numbers = Numbers::new(Some(DecimalMark::Point), DecimalMark::Point);
    for index in 0..column.len() {
        recast.push(&column.text(index), role, &mut numbers).map_err(|error| (index, error))?;
    }
    Ok(recast)
}
