//! The purposes that a column can serve, their usual names, and which of them each problem has.

use crate::{Input, Problem};

/// What a table or a list of attributes describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Edges,
    Vertices,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Source,
    Target,
    Id,
    Profit,
    Cost,
    Weight,
    Group,
    Capacity,
    B,
    MinDegree,
    X,
    Y,
}

use Role::*;

/// The usual names of an edge's two ends, in the form that [`simplified`] gives, the likeliest first.
pub(crate) const END_NAMES: &[[&str; 2]] = &[
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["origin", "destination"],
    ["u", "v"],
    ["source", "destination"],
    ["source", "dest"],
    ["src", "dest"],
    ["src", "tgt"],
    ["origin", "dest"],
    ["sourceid", "targetid"],
    ["fromid", "toid"],
    ["fromnode", "tonode"],
    ["fromnodeid", "tonodeid"],
    ["node1", "node2"],
    ["nodea", "nodeb"],
    ["vertex1", "vertex2"],
    ["id1", "id2"],
    ["tail", "head"],
];

/// A column name without its case, spaces and punctuation.
pub(crate) fn simplified(name: &str) -> String {
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

impl Side {
    pub(crate) fn noun(self) -> &'static str {
        if self == Side::Edges { "edge" } else { "vertex" }
    }

    /// The roles that say which edge or vertex a row is.
    pub(crate) fn keys(self) -> &'static [Role] {
        if self == Side::Edges { &[Source, Target] } else { &[Id] }
    }

    /// The attributes that the problem reads on this side.
    pub(crate) fn attributes(self, input: &Input) -> Vec<Role> {
        let mut roles = match (self, input.problem) {
            (Side::Edges, Some(Problem::VertexCover)) => vec![Profit, Group],
            (Side::Edges, Some(Problem::EdgeCover)) => vec![Cost],
            (Side::Edges, Some(Problem::Matching)) => vec![Weight, Capacity],
            (Side::Edges, None) => vec![Weight, Profit, Cost, Group, Capacity],
            (Side::Vertices, Some(Problem::VertexCover)) => vec![Cost, X, Y],
            (Side::Vertices, Some(Problem::EdgeCover)) => vec![Group, Profit, X, Y],
            (Side::Vertices, Some(Problem::Matching)) => vec![B, MinDegree, X, Y],
            (Side::Vertices, None) => vec![Cost, Profit, Group, B, MinDegree, X, Y],
        };
        if input.edge_groups_from.is_some() {
            roles.retain(|&role| role != Group);
            roles.extend((self == Side::Vertices).then_some(Group));
        }
        roles
    }
}

impl Role {
    pub(crate) const ALL: [Role; 12] =
        [Source, Target, Id, Profit, Cost, Weight, Group, Capacity, B, MinDegree, X, Y];

    /// The name of the column in our own files.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Source => "source",
            Target => "target",
            Id => "id",
            Profit => "profit",
            Cost => "cost",
            Weight => "weight",
            Group => "group",
            Capacity => "capacity",
            B => "b",
            MinDegree => "min_degree",
            X => "x",
            Y => "y",
        }
    }

    /// The simplified names that give a column this role without a flag, the likeliest first.
    pub(crate) fn usual_names(self) -> Vec<&'static str> {
        match self {
            Source => END_NAMES.iter().map(|pair| pair[0]).collect(),
            Target => END_NAMES.iter().map(|pair| pair[1]).collect(),
            Id => vec!["id", "node", "vertex", "nodeid", "vertexid"],
            MinDegree => vec!["mindegree"],
            X => vec!["x", "longitude", "lon", "lng", "long"],
            Y => vec!["y", "latitude", "lat"],
            _ => vec![self.name()],
        }
    }

    pub(crate) fn flag(self) -> String {
        format!("--{}-col", self.name().replace('_', "-"))
    }

    /// The column that the user named for this role.
    pub(crate) fn given(self, input: &Input) -> Option<&str> {
        let columns = &input.columns;
        let name = match self {
            Source => &columns.source,
            Target => &columns.target,
            Id => &columns.id,
            Profit => &columns.profit,
            Cost => &columns.cost,
            Weight => &columns.weight,
            Group => &columns.group,
            Capacity => &columns.capacity,
            B => &columns.b,
            MinDegree => &columns.min_degree,
            X => &columns.x,
            Y => &columns.y,
        };
        name.as_deref()
    }

    pub(crate) fn is_amount(self) -> bool {
        matches!(self, Profit | Cost | Weight)
    }

    pub(crate) fn is_text(self) -> bool {
        matches!(self, Source | Target | Id | Group)
    }
}
