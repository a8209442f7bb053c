//! A graph as people have it: with names, attributes and quotas.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use crate::{Amounts, Error, Graph, GroupId, Labels, Names, Quotas, VertexId};

/// A graph with its names, attributes and quotas: the input of every problem.
///
/// Each problem reads the columns it needs. A missing column means 1 for every item (for `min_degree`,
/// 0), or one group for all.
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
}

/// The attributes of the vertices.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct VertexData {
    /// Vertex cover: what choosing the vertex costs.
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
}

/// Which of its ends' groups an edge joins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum EdgeGroups {
    /// That of its first end.
    Source,
    /// That of its second end.
    Target,
    /// One for each unordered pair of groups, named `A|B` with the names in order.
    Pair,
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
            ("vertex costs", vertices.cost.as_ref().map(Amounts::len), n),
            ("vertex profits", vertices.profit.as_ref().map(Amounts::len), n),
            ("largest degrees", vertices.b.as_ref().map(Vec::len), n),
            ("smallest degrees", vertices.min_degree.as_ref().map(Vec::len), n),
            ("positions", vertices.position.as_ref().map(Vec::len), n),
        ];
        for (what, found, expected) in lengths {
            Error::check_length(what, found.unwrap_or(expected), expected)?;
        }
        edges.group.iter().try_for_each(|labels| labels.validate("edge groups", m))?;
        vertices.group.iter().try_for_each(|labels| labels.validate("vertex groups", n))
    }

    /// Gives each edge a group from its ends' groups. Only groups that get an edge are kept.
    ///
    /// # Errors
    /// The vertices have no groups, or names with `|` in them make two pairs look the same.
    pub fn group_edges(&mut self, from: EdgeGroups) -> Result<(), Error> {
        let of_vertices = self.vertices.group.as_ref().ok_or(Error::NoVertexGroups)?;
        of_vertices.validate("vertex groups", self.graph.vertex_count())?;
        let name = |group: GroupId| of_vertices.names.get(group.index());
        let mut names = Names::new();
        let mut known = HashMap::new();
        let group_of = |ends: &[VertexId; 2]| {
            let [source, target] = ends.map(|end| of_vertices.groups[end.index()]);
            let key = match from {
                EdgeGroups::Source => (source, None),
                EdgeGroups::Target => (target, None),
                EdgeGroups::Pair if name(source) <= name(target) => (source, Some(target)),
                EdgeGroups::Pair => (target, Some(source)),
            };
            *known.entry(key).or_insert_with(|| {
                match key {
                    (only, None) => names.push(name(only)),
                    (first, Some(second)) => names.push(&format!("{}|{}", name(first), name(second))),
                }
                GroupId::new(names.len() as u32 - 1)
            })
        };
        let groups = self.graph.all_ends().iter().map(group_of).collect();
        names.check_distinct("group")?;
        self.edges.group = Some(Labels { names, groups });
        Ok(())
    }
}
