//! Gives edges their groups from the groups of their ends.

use std::str::FromStr;

use foldhash::{HashMap, HashMapExt};
use serde::{Deserialize, Serialize};

use crate::{Error, GroupId, ItemId, Labels, Memberships, Names, Network};

/// Which of its ends' groups an edge joins. It parses from its [name](EdgeGroups::name).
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
    /// That of each end, with its whole profit in each; once, if the two are the same.
    Both,
}

impl EdgeGroups {
    /// Every choice.
    pub const ALL: &[Self] = &[Self::Source, Self::Target, Self::Pair, Self::Both];

    /// The name that serde gives it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Source => "source",
            Self::Target => "target",
            Self::Pair => "pair",
            Self::Both => "both",
        }
    }
}

impl FromStr for EdgeGroups {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let known = Self::ALL.iter().copied().find(|choice| choice.name() == text);
        known.ok_or_else(|| Error::BadEdgeGroups { text: text.to_owned() })
    }
}

impl Network {
    /// Gives each edge a group from its ends' groups, in place of any it had. Only groups that get an edge are
    /// kept. [`EdgeGroups::Both`] fills [`Network::memberships`], and the others the edges' column of groups.
    ///
    /// # Errors
    /// The vertices have no groups, or names with `|` in them make two pairs look the same.
    pub fn group_edges(&mut self, from: EdgeGroups) -> Result<(), Error> {
        let of_vertices = self.vertices.group.as_ref().ok_or(Error::NoVertexGroups)?;
        of_vertices.validate("vertex groups", self.graph.vertex_count())?;
        let name = |group: GroupId| of_vertices.names.get(group.index());
        let mut names = Names::new();
        let mut known = HashMap::new();
        // A group of edges goes by one group of vertices, or by a pair of them.
        let mut number = |key: (GroupId, Option<GroupId>)| {
            *known.entry(key).or_insert_with(|| {
                match key {
                    (only, None) => names.push(name(only)),
                    (first, Some(second)) => names.push(&format!("{}|{}", name(first), name(second))),
                }
                GroupId::new(names.len() as u32 - 1)
            })
        };
        let (mut members, mut groups) = (Vec::new(), Vec::with_capacity(self.graph.edge_count()));
        for (edge, ends) in self.graph.edges() {
            let [source, target] = ends.map(|end| of_vertices.groups[end.index()]);
            match from {
                EdgeGroups::Source => groups.push(number((source, None))),
                EdgeGroups::Target => groups.push(number((target, None))),
                EdgeGroups::Pair if name(source) <= name(target) => {
                    groups.push(number((source, Some(target))))
                }
                EdgeGroups::Pair => groups.push(number((target, Some(source)))),
                EdgeGroups::Both => {
                    groups.push(number((source, None)));
                    groups.extend((source != target).then(|| number((target, None))));
                    members.resize(groups.len(), ItemId::new(edge.get()));
                }
            }
        }
        names.check_distinct("group")?;
        let labels = Labels { names, groups };
        (self.edges.group, self.memberships) = match from {
            EdgeGroups::Source | EdgeGroups::Target | EdgeGroups::Pair => (Some(labels), None),
            EdgeGroups::Both => (None, Some(Memberships::new(members, labels))),
        };
        Ok(())
    }
}
