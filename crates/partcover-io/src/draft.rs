//! A network as the readers hand it over: its attributes still listed by role.

use partcover_graph::{Graph, Items, Memberships, Names, Network, Quotas, SetSystem, VertexId};

use crate::column::{Attributes, find};
use crate::declared::Declared;
use crate::error::Result;
use crate::reading::Reading;
use crate::roles::{Role, Side};

#[derive(Default)]
pub(crate) struct Draft {
    /// Those of the vertices, which in a set cover are the sites.
    pub(crate) names: Names,
    pub(crate) ends: Vec<[VertexId; 2]>,
    pub(crate) edges: Attributes,
    pub(crate) vertices: Attributes,
    pub(crate) items: Option<DraftItems>,
    pub(crate) memberships: Option<Memberships>,
    pub(crate) quotas: Quotas,
    /// Whether the format may list one edge in both directions.
    pub(crate) may_mirror: bool,
    pub(crate) bipartite: Bipartite,
}

/// What a file says about having two sides.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Bipartite {
    /// It lists its vertices, so an id is one vertex wherever it stands.
    #[default]
    No,
    /// It is a bare list of edges, and does not say.
    Unsaid,
    /// It is a list of edges that says it has two.
    Yes,
    /// It is a matrix, whose reader has seen to it.
    Settled,
}

/// What the sites of a set cover cover.
pub(crate) struct DraftItems {
    pub(crate) names: Names,
    pub(crate) sets: SetSystem,
    pub(crate) attributes: Attributes,
}

impl Draft {
    pub(crate) fn set_cover(sites: Names, attributes: Attributes, items: DraftItems) -> Self {
        Self { names: sites, vertices: attributes, items: Some(items), ..Self::default() }
    }

    /// Adds the vertices of a table that a bare list of edges lacks.
    pub(crate) fn add_isolated(&mut self, table: &Declared) {
        let mut is_known = vec![false; table.ids.len()];
        self.names.iter().filter_map(|id| table.ids.find(id)).for_each(|row| is_known[row as usize] = true);
        table.ids.names().iter().zip(is_known).filter(|own| !own.1).for_each(|(id, _)| self.names.push(id));
    }

    /// Takes the attributes of a table, in place of any that the file has for the same role.
    pub(crate) fn join(&mut self, table: Declared, reading: &mut Reading) -> Result<()> {
        let (names, attributes) = match &mut self.items {
            Some(items) if table.side == Side::Items => (&items.names, &mut items.attributes),
            _ => (&self.names, &mut self.vertices),
        };
        let row_of = |id| table.ids.find(id).ok_or_else(|| table.lacks(table.side.noun(), id));
        let rows = names.iter().map(row_of).collect::<Result<Vec<_>>>()?;
        let unused = table.ids.len().saturating_sub(rows.len());
        if unused > 0 {
            let (plural, place) = (table.side.plural().0, &table.place);
            reading.note(format!("lacks {unused} of the {plural} in {place}, which are left out"));
        }
        for (role, column) in table.attributes {
            attributes.retain(|own| own.0 != role);
            attributes.push((role, column.select(&rows)));
        }
        Ok(())
    }

    /// The columns that make overlapping groups must have been taken out.
    pub(crate) fn into_network(mut self) -> Result<Network> {
        use Role::*;
        self.ends.shrink_to_fit();
        let mut network = Network::new(Graph::new(self.names.len(), self.ends)?, self.names);
        (network.quotas, network.memberships) = (self.quotas, self.memberships);
        let (edges, vertices) = (&mut network.edges, &mut network.vertices);
        for (role, column) in self.edges {
            match role {
                Profit => edges.profit = column.into_amounts(),
                Cost => edges.cost = column.into_amounts(),
                Weight => edges.weight = column.into_amounts(),
                Group => edges.group = column.into_labels(),
                Capacity => edges.capacity = column.into_counts(),
                Lock => edges.lock = column.into_locks().filter(|locks| locks.iter().any(Option::is_some)),
                // It has served the table of memberships.
                Item => {}
                Source | Target | Site | Id | Distance | MoreGroups(_) | GroupProfit(_) | B | MinDegree
                | Radius | X | Y => unreachable!("an edge has no {role:?}"),
            }
        }
        vertices.position = positions(&self.vertices);
        for (role, column) in self.vertices {
            match role {
                Profit => vertices.profit = column.into_amounts(),
                Cost => vertices.cost = column.into_amounts(),
                Group => vertices.group = column.into_labels(),
                B => vertices.b = column.into_counts(),
                MinDegree => vertices.min_degree = column.into_counts(),
                Lock => vertices.lock = column.into_locks().filter(|locks| locks.iter().any(Option::is_some)),
                X | Y => {}
                Source | Target | Site | Item | Id | Distance | Weight | MoreGroups(_) | GroupProfit(_)
                | Capacity | Radius => unreachable!("a vertex has no {role:?}"),
            }
        }
        if let Some(DraftItems { names, sets, attributes }) = self.items {
            let items = network.items.insert(Items::new(sets, names));
            items.position = positions(&attributes);
            for (role, column) in attributes {
                match role {
                    Profit => items.profit = column.into_amounts(),
                    Group => items.group = column.into_labels(),
                    X | Y | Radius => {}
                    Source | Target | Site | Item | Id | Distance | Cost | Weight | MoreGroups(_)
                    | GroupProfit(_) | Capacity | B | MinDegree | Lock => {
                        unreachable!("an item has no {role:?}")
                    }
                }
            }
        }
        network.validate()?;
        Ok(network)
    }
}

fn positions(attributes: &Attributes) -> Option<Vec<Option<[f64; 2]>>> {
    let (xs, ys) = (find(attributes, Role::X)?.coordinates()?, find(attributes, Role::Y)?.coordinates()?);
    let positions: Vec<_> = xs.iter().zip(ys).map(|(&x, &y)| Some([x?, y?])).collect();
    positions.iter().any(Option::is_some).then_some(positions)
}
