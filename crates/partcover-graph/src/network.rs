//! A graph as people have it: with names, attributes and quotas.

use serde::{Deserialize, Serialize};

use crate::{
    Amounts, Decimal, Error, Graph, Labels, Lock, Memberships, Names, Quota, Quotas, SetSystem, Unit,
};

/// A graph with its names, attributes and quotas: the input of every problem.
///
/// Each problem reads the columns it needs. A missing column means 1 for every item (for `min_degree`,
/// 0), or one group for all. In set cover the vertices are the sites, and [`Network::items`] takes the place
/// of the edges.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Network {
    /// The vertices and edges.
    pub graph: Graph,
    /// The id of each vertex; no two are the same.
    pub names: Names,
    /// Columns with a value for each edge.
    pub edges: EdgeData,
    /// Columns with a value for each vertex.
    pub vertices: VertexData,
    /// What the groups need.
    pub quotas: Quotas,
    /// Set cover: what the sites cover.
    #[serde(default)]
    pub items: Option<Items>,
    /// Groups that overlap, of the items of a set cover or else of the edges of a vertex cover. They take the
    /// place of the column of groups.
    #[serde(default)]
    pub memberships: Option<Memberships>,
}

/// The items of a set cover, with their attributes.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Items {
    /// The sites of each item. Site `n` is the network's vertex `n`.
    pub sets: SetSystem,
    /// The id of each item; no two are the same.
    pub names: Names,
    /// What covering the item earns its group.
    pub profit: Option<Amounts>,
    /// The group.
    pub group: Option<Labels>,
    /// Where the item is, as x and y or longitude and latitude, if that is known.
    pub position: Option<Vec<Option<[f64; 2]>>>,
}

impl Items {
    /// Items without attributes, which have these names.
    pub fn new(sets: SetSystem, names: Names) -> Self {
        Self { sets, names, ..Self::default() }
    }

    fn validate(&self, site_count: usize) -> Result<(), Error> {
        let count = self.sets.item_count();
        Error::check_length("sites", self.sets.site_count(), site_count)?;
        Error::check_length("item names", self.names.len(), count)?;
        Error::check_length("item profits", self.profit.as_ref().map_or(count, Amounts::len), count)?;
        Error::check_length("item positions", self.position.as_ref().map_or(count, Vec::len), count)?;
        self.group.iter().try_for_each(|labels| labels.validate("item groups", count))
    }
}

/// The attributes of the edges.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct EdgeData {
    /// Vertex cover: what covering the edge earns its group.
    pub profit: Option<Amounts>,
    /// Vertex cover: the group.
    pub group: Option<Labels>,
    /// Edge cover: what choosing the edge costs.
    pub cost: Option<Amounts>,
    /// Matching: the weight, which may be negative.
    pub weight: Option<Amounts>,
    /// Matching: how often the edge may be used.
    pub capacity: Option<Vec<u64>>,
    /// Edge cover: whether the edge must be chosen, or may not be.
    #[serde(default)]
    pub lock: Option<Vec<Option<Lock>>>,
}

/// The attributes of the vertices.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct VertexData {
    /// Vertex cover and set cover: what choosing the vertex costs.
    pub cost: Option<Amounts>,
    /// Edge cover: what covering the vertex earns its group.
    pub profit: Option<Amounts>,
    /// Edge cover: the group. Vertex cover: see [`Network::group_edges`].
    pub group: Option<Labels>,
    /// Matching: the largest degree.
    pub b: Option<Vec<u64>>,
    /// Matching: the smallest degree.
    pub min_degree: Option<Vec<u64>>,
    /// Where to draw the vertex, as x and y or longitude and latitude, if that is known.
    pub position: Option<Vec<Option<[f64; 2]>>>,
    /// Vertex cover and set cover: whether the vertex must be chosen, or may not be.
    #[serde(default)]
    pub lock: Option<Vec<Option<Lock>>>,
}

impl Network {
    /// A network without attributes, whose vertices have these names.
    pub fn new(graph: Graph, names: Names) -> Self {
        Self { graph, names, ..Self::default() }
    }

    /// A network without attributes, whose vertices are named `0`, `1` and so on.
    pub fn numbered(graph: Graph) -> Self {
        let names = graph.vertices().map(|vertex| vertex.to_string()).collect();
        Self::new(graph, names)
    }

    /// Checks that every column has one value for each edge or vertex, and that the groups are sound.
    /// Whether vertex names repeat is left to [`Names::check_distinct`], which costs a hash of each.
    ///
    /// # Errors
    /// The first fault.
    pub fn validate(&self) -> Result<(), Error> {
        let (n, m) = (self.graph.vertex_count(), self.graph.edge_count());
        let Self { edges, vertices, .. } = self;
        let lengths = [
            ("vertex names", Some(self.names.len()), n),
            ("edge profits", edges.profit.as_ref().map(Amounts::len), m),
            ("edge costs", edges.cost.as_ref().map(Amounts::len), m),
            ("edge weights", edges.weight.as_ref().map(Amounts::len), m),
            ("edge capacities", edges.capacity.as_ref().map(Vec::len), m),
            ("edge locks", edges.lock.as_ref().map(Vec::len), m),
            ("vertex costs", vertices.cost.as_ref().map(Amounts::len), n),
            ("vertex profits", vertices.profit.as_ref().map(Amounts::len), n),
            ("largest degrees", vertices.b.as_ref().map(Vec::len), n),
            ("smallest degrees", vertices.min_degree.as_ref().map(Vec::len), n),
            ("positions", vertices.position.as_ref().map(Vec::len), n),
            ("locks", vertices.lock.as_ref().map(Vec::len), n),
        ];
        for (what, found, expected) in lengths {
            Error::check_length(what, found.unwrap_or(expected), expected)?;
        }
        self.items.iter().try_for_each(|items| items.validate(n))?;
        let item_count = self.items.as_ref().map_or(m, |items| items.sets.item_count());
        self.memberships.iter().try_for_each(|memberships| memberships.validate(item_count))?;
        edges.group.iter().try_for_each(|labels| labels.validate("edge groups", m))?;
        vertices.group.iter().try_for_each(|labels| labels.validate("vertex groups", n))
    }

    /// A warning if a quota such as 0.8 was most likely meant as 80 %: it is an amount below 1, and the profits
    /// are whole numbers or 1 and more on average.
    pub fn quota_warning(&self) -> Option<String> {
        let quotas = self.quotas.every.iter().chain(self.quotas.named.iter().map(|(_, quota)| quota));

        let one = Decimal::from(1);
        let amount = quotas.filter_map(Quota::amount).find(|&amount| !amount.is_zero() && *amount < one)?;
        let of_items = self.items.iter().map(|items| &items.profit);
        let of_memberships = self.memberships.iter().map(|memberships| &memberships.profit);
        let columns =
            [&self.edges.profit, &self.vertices.profit].into_iter().chain(of_items).chain(of_memberships);
        let is_coarse = |profits: &Amounts| {
            profits.exact_unit() == Unit(0)
                || profits.sum(0..profits.len()) >= Decimal::from(profits.len() as u64)
        };
        let percent = amount * &100.into();
        columns
            .flatten()
            .all(is_coarse)
            .then(|| format!("the quota {amount} is an amount; for a share, write {percent}%"))
    }
}
