//! Describes a network: its sizes, oddities, totals and groups.

use partcover_graph::{Amounts, Decimal, Items, Labels, Lock, Memberships, Network, Quotas, Unit};
use serde::Serialize;

/// What a network holds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// The number of vertices.
    pub vertices: usize,
    /// The number of edges.
    pub edges: usize,
    /// Vertices without an edge.
    pub isolated_vertices: usize,
    /// Edges from a vertex to itself.
    pub loops: usize,
    /// Edges with the same ends as an earlier one, in either direction.
    pub repeated_edges: usize,
    /// Pairs of two different vertices that an edge joins.
    pub distinct_pairs: usize,
    /// The most edge ends at one vertex; a loop counts twice.
    pub max_degree: usize,
    /// Vertices with coordinates.
    pub placed_vertices: usize,
    /// Each numeric column that has values.
    pub totals: Vec<ColumnSummary>,
    /// The groups of edges, in the order in which they first appear.
    pub edge_groups: Vec<GroupSummary>,
    /// The groups of vertices, in the order in which they first appear.
    pub vertex_groups: Vec<GroupSummary>,
    /// The quotas, as they were given.
    pub quotas: Quotas,
    /// Vertices or sites that must be chosen.
    pub locked_in: usize,
    /// Vertices or sites that may not be chosen.
    pub locked_out: usize,
    /// For a set cover, whose sites are the vertices above.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub set_cover: Option<SetSummary>,
}

/// What a set cover holds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SetSummary {
    /// The number of sites.
    pub sites: usize,
    /// The number of items.
    pub items: usize,
    /// The pairs of a site and an item that it covers.
    pub pairs: usize,
    /// Items that no site covers, whatever the locks.
    pub unreached_items: usize,
    /// Sites that cover nothing.
    pub idle_sites: usize,
    /// The most sites that cover one item.
    pub max_sites_of_item: usize,
    /// The most items that one site covers.
    pub max_items_of_site: usize,
    /// Items with coordinates.
    pub placed_items: usize,
    /// The groups of items, in the order in which they first appear.
    pub groups: Vec<GroupSummary>,
}

/// The range and the sum of a numeric column.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ColumnSummary {
    /// `edge`, `vertex`, `site`, `item` or `membership`.
    pub of: &'static str,
    /// The default name of the column, such as `cost`.
    pub role: &'static str,
    /// The smallest value.
    pub min: Decimal,
    /// The largest value.
    pub max: Decimal,
    /// The exact sum.
    pub total: Decimal,
}

/// The size of a group.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct GroupSummary {
    /// Its name.
    pub group: String,
    /// How many edges, vertices or items it has.
    pub members: usize,
    /// Their profit, which is their number if there is no such column.
    pub total: Decimal,
}

impl Summary {
    /// Describes a network, in the time that sorting its edges takes.
    ///
    /// # Panics
    /// If [`Network::validate`] finds a fault in it.
    pub fn of(network: &Network) -> Self {
        let Network { graph, edges, vertices, items, memberships, .. } = network;
        let locked = |lock| {
            vertices.lock.iter().chain(&edges.lock).flatten().filter(|&&own| own == Some(lock)).count()
        };
        let mut degrees = vec![0usize; graph.vertex_count()];
        graph.all_ends().as_flattened().iter().for_each(|end| degrees[end.index()] += 1);
        let mut pairs: Vec<_> = graph.all_ends().iter().map(|&[u, v]| (u.min(v), u.max(v))).collect();
        let loops = pairs.iter().filter(|(u, v)| u == v).count();
        pairs.sort_unstable();
        pairs.dedup();

        let totals = [
            of_amounts("edge", "profit", &edges.profit),
            of_amounts("edge", "cost", &edges.cost),
            of_amounts("edge", "weight", &edges.weight),
            of_counts("edge", "capacity", &edges.capacity),
            of_amounts(if items.is_some() { "site" } else { "vertex" }, "cost", &vertices.cost),
            of_amounts("vertex", "profit", &vertices.profit),
            of_counts("vertex", "b", &vertices.b),
            of_counts("vertex", "min_degree", &vertices.min_degree),
            items.as_ref().and_then(|items| of_amounts("item", "profit", &items.profit)),
            memberships.as_ref().and_then(|listed| of_amounts("membership", "profit", &listed.profit)),
        ];
        Self {
            vertices: graph.vertex_count(),
            edges: graph.edge_count(),
            isolated_vertices: degrees.iter().filter(|&&degree| degree == 0).count(),
            loops,
            repeated_edges: graph.edge_count() - pairs.len(),
            distinct_pairs: pairs.iter().filter(|(u, v)| u != v).count(),
            max_degree: degrees.iter().copied().max().unwrap_or(0),
            placed_vertices: vertices.position.iter().flatten().flatten().count(),
            totals: totals.into_iter().flatten().collect(),
            edge_groups: groups(
                memberships.as_ref().filter(|_| items.is_none()),
                &edges.group,
                &edges.profit,
            ),
            vertex_groups: groups(None, &vertices.group, &vertices.profit),
            quotas: network.quotas.clone(),
            locked_in: locked(Lock::In),
            locked_out: locked(Lock::Out),
            set_cover: items.as_ref().map(|items| SetSummary::of(items, memberships.as_ref())),
        }
    }
}

impl SetSummary {
    fn of(items: &Items, memberships: Option<&Memberships>) -> Self {
        let sets = &items.sets;
        let mut loads = vec![0usize; sets.site_count()];
        sets.items().flat_map(|(_, sites)| sites).for_each(|site| loads[site.index()] += 1);
        let choices = sets.items().map(|(_, sites)| sites.len());
        Self {
            sites: sets.site_count(),
            items: sets.item_count(),
            pairs: sets.pair_count(),
            unreached_items: choices.clone().filter(|&count| count == 0).count(),
            idle_sites: loads.iter().filter(|&&count| count == 0).count(),
            max_sites_of_item: choices.max().unwrap_or(0),
            max_items_of_site: loads.iter().copied().max().unwrap_or(0),
            placed_items: items.position.iter().flatten().flatten().count(),
            groups: groups(memberships, &items.group, &items.profit),
        }
    }
}

fn of_amounts(of: &'static str, role: &'static str, amounts: &Option<Amounts>) -> Option<ColumnSummary> {
    let amounts = amounts.as_ref()?;
    let compare = |&a: &usize, &b: &usize| match (amounts.parts(a), amounts.parts(b)) {
        ((a, unit), (b, same)) if unit == same => a.cmp(&b),
        _ => amounts.get(a).cmp(&amounts.get(b)),
    };
    let all = || 0..amounts.len();
    let (min, max) = (amounts.get(all().min_by(compare)?), amounts.get(all().max_by(compare)?));
    Some(ColumnSummary { of, role, min, max, total: amounts.sum(all()) })
}

fn of_counts(of: &'static str, role: &'static str, counts: &Option<Vec<u64>>) -> Option<ColumnSummary> {
    let counts = counts.as_ref()?.iter().copied();
    let total = Decimal::from_units(counts.clone().map(i128::from).sum(), Unit(0));
    Some(ColumnSummary { of, role, min: counts.clone().min()?.into(), max: counts.max()?.into(), total })
}

/// `profits` are those of the members.
fn groups(
    memberships: Option<&Memberships>,
    column: &Option<Labels>,
    profits: &Option<Amounts>,
) -> Vec<GroupSummary> {
    let Some(labels) = memberships.map(|listed| &listed.labels).or(column.as_ref()) else {
        return Vec::new();
    };
    let mut members = vec![0; labels.names.len()];
    labels.groups.iter().for_each(|group| members[group.index()] += 1);
    let terms = labels.groups.iter().map(|group| group.index()).enumerate();
    let member = |at: usize| memberships.map_or(at, |listed| listed.items[at].index());
    let totals = match (memberships.and_then(|listed| listed.profit.as_ref()), profits) {
        (Some(own), _) => own.sums(members.len(), terms),
        (None, Some(profits)) => profits.sums(members.len(), terms.map(|(at, group)| (member(at), group))),
        (None, None) => members.iter().map(|&count| Decimal::from(count as u64)).collect(),
    };
    let groups = labels.names.iter().zip(members).zip(totals);
    groups.map(|((name, members), total)| GroupSummary { group: name.to_owned(), members, total }).collect()
}
