//! The purposes that a column can serve, their usual names, and which of them each problem has.

use crate::{Input, Problem};

/// What a table or a list of attributes describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    Edges,
    Vertices,
    /// A site and an item, perhaps with attributes of either.
    Pairs,
    Sites,
    Items,
    /// Items that are sites too.
    Places,
    Memberships,
    /// Memberships that name an edge by its ends.
    MembershipsByEnds,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    Source,
    Target,
    Site,
    /// The item of a pair or a membership; among edges, the name by which memberships know an edge.
    Item,
    Id,
    Distance,
    Profit,
    Cost,
    Weight,
    Group,
    /// A position in [`Columns::more_groups`](crate::Columns::more_groups).
    MoreGroups(usize),
    /// A position in [`Columns::group_profits`](crate::Columns::group_profits).
    GroupProfit(usize),
    Capacity,
    B,
    MinDegree,
    Lock,
    Radius,
    X,
    Y,
}

use Role::*;

/// As the name in a column flag: no column has this role.
pub(crate) const NO_COLUMN: &str = "none";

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
    ["initnode", "termnode"],
];

const SITE_NAMES: [&str; 6] = ["site", "siteid", "facility", "facilityid", "set", "setid"];
const ITEM_NAMES: [&str; 8] =
    ["item", "itemid", "client", "clientid", "customer", "customerid", "element", "elementid"];

/// A column name without its case, spaces and punctuation.
pub(crate) fn simplified(name: &str) -> String {
    name.chars().filter(|letter| letter.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether a header is what R and pandas write above the names of the rows.
pub(crate) fn is_row_names(name: &str) -> bool {
    matches!(name, "" | "Unnamed: 0" | "...1")
}

impl Side {
    pub(crate) fn noun(self) -> &'static str {
        match self {
            Side::Edges => "edge",
            Side::Vertices => "vertex",
            Side::Pairs => "pair",
            Side::Sites => "site",
            Side::Items | Side::Places => "item",
            Side::Memberships | Side::MembershipsByEnds => "membership",
        }
    }

    /// What a message calls all of them, with the option that names their table.
    pub(crate) fn plural(self) -> (&'static str, Option<&'static str>) {
        match self {
            Side::Edges => ("edges", None),
            Side::Vertices => ("vertices", Some("--vertices")),
            Side::Pairs => ("pairs", None),
            Side::Sites => ("sites", Some("--sites")),
            Side::Items | Side::Places => ("items", Some("--items")),
            Side::Memberships | Side::MembershipsByEnds => ("memberships", Some("--memberships")),
        }
    }

    /// The roles that say what a row is about.
    pub(crate) fn keys(self) -> &'static [Role] {
        match self {
            Side::Edges => &[Source, Target],
            Side::Vertices | Side::Sites | Side::Items | Side::Places => &[Id],
            Side::Pairs => &[Site, Item],
            Side::Memberships => &[Item, Group],
            Side::MembershipsByEnds => &[Source, Target, Group],
        }
    }

    /// The column of the pairs that refers to this table's ids. Its name may well head them too.
    pub(crate) fn role_in_pairs(self) -> Option<Role> {
        match self {
            Side::Sites => Some(Site),
            Side::Items | Side::Places => Some(Item),
            Side::Edges | Side::Vertices | Side::Pairs | Side::Memberships | Side::MembershipsByEnds => None,
        }
    }

    pub(crate) fn is_memberships(self) -> bool {
        matches!(self, Side::Memberships | Side::MembershipsByEnds)
    }

    /// Whose attribute a column of this side is.
    pub(crate) fn owner(self, role: Role) -> Side {
        match self {
            Side::Pairs if matches!(role, Site | Item | Distance) => Side::Pairs,
            Side::Pairs | Side::Places if role.is_of_sites() => Side::Sites,
            Side::Pairs | Side::Places => Side::Items,
            Side::MembershipsByEnds => Side::Memberships,
            Side::Edges | Side::Vertices | Side::Sites | Side::Items | Side::Memberships => self,
        }
    }

    /// The attributes that the problem reads on this side.
    pub(crate) fn attributes(self, problem: Option<Problem>, input: &Input) -> Vec<Role> {
        use Problem::{EdgeCover, Matching, SetCover, VertexCover};
        let more_groups: Vec<_> = (0..input.columns.more_groups.len()).map(MoreGroups).collect();
        let profits: Vec<_> = (0..input.columns.group_profits.len()).map(GroupProfit).collect();
        let groups = [&[Group][..], &more_groups].concat();
        let (own, inherited) = match input.edge_groups_from {
            Some(_) => (&[][..], &groups[..]),
            None => (&groups[..], &[][..]),
        };
        let edge_names: &[Role] = if input.memberships.is_some() { &[Item] } else { &[] };
        let parts: &[&[Role]] = match (self, problem) {
            (Side::Edges, Some(VertexCover)) => &[&[Profit], own, &profits, edge_names],
            (Side::Edges, Some(EdgeCover)) => &[&[Cost, Lock]],
            (Side::Edges, Some(Matching)) => &[&[Weight, Capacity]],
            (Side::Edges, Some(SetCover)) => &[],
            (Side::Edges, None) => &[&[Weight, Profit, Cost], own, &[Capacity, Lock], &profits, edge_names],
            (Side::Vertices, Some(VertexCover)) => &[&[Cost, X, Y], inherited, &[Lock]],
            (Side::Vertices, Some(EdgeCover)) => &[&[Group, Profit, X, Y]],
            (Side::Vertices, Some(Matching)) => &[&[B, MinDegree, X, Y]],
            (Side::Vertices, Some(SetCover)) => &[&[Profit, Cost], &groups, &profits, &[Lock, X, Y]],
            (Side::Vertices, None) if inherited.is_empty() => {
                &[&[Cost, Profit, Group, B, MinDegree, X, Y, Lock]]
            }
            (Side::Vertices, None) => &[&[Cost, Profit, B, MinDegree, X, Y], inherited, &[Lock]],
            (Side::Pairs, _) => &[&[Distance, Profit, Cost], &groups, &profits, &[Lock, Radius]],
            (Side::Sites, _) => &[&[Cost, Lock, X, Y]],
            (Side::Items, _) => &[&[Profit], &groups, &profits, &[Radius, X, Y]],
            (Side::Places, _) => &[&[Profit, Cost], &groups, &profits, &[Lock, Radius, X, Y]],
            (Side::Memberships | Side::MembershipsByEnds, _) => &[&[Profit]],
        };
        parts.concat()
    }
}

impl Role {
    /// Every role that these options could fill.
    pub(crate) fn all(input: &Input) -> impl Iterator<Item = Role> + use<> {
        let keys = [Source, Target, Site, Item, Id];
        let attributes = [Profit, Cost, Weight, Group, Capacity, B, MinDegree, X, Y, Distance, Lock, Radius];
        let more_groups = (0..input.columns.more_groups.len()).map(MoreGroups);
        let profits = (0..input.columns.group_profits.len()).map(GroupProfit);
        keys.into_iter().chain(attributes).chain(more_groups).chain(profits)
    }

    /// The name of the column in our own files.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Source => "source",
            Target => "target",
            Site => "site",
            Item => "item",
            Id => "id",
            Distance => "distance",
            Profit => "profit",
            Cost => "cost",
            Weight => "weight",
            Group | MoreGroups(_) => "group",
            GroupProfit(_) => "group_profit",
            Capacity => "capacity",
            B => "b",
            MinDegree => "min_degree",
            Lock => "lock",
            Radius => "radius",
            X => "x",
            Y => "y",
        }
    }

    /// The simplified names that give a column this role without a flag, the likeliest first.
    pub(crate) fn usual_names(self, side: Side) -> Vec<&'static str> {
        match self {
            Source => END_NAMES.iter().map(|pair| pair[0]).collect(),
            Target => END_NAMES.iter().map(|pair| pair[1]).collect(),
            Site => SITE_NAMES.to_vec(),
            Item if side == Side::Edges => vec!["item", "edge", "edgeid", "id"],
            Item if side == Side::Memberships => {
                [&ITEM_NAMES[..], &["edge", "edgeid", "id", "index"]].concat()
            }
            Item => ITEM_NAMES.to_vec(),
            Id if side == Side::Sites => [&["id"][..], &SITE_NAMES].concat(),
            Id if matches!(side, Side::Items | Side::Places) => [&["id"][..], &ITEM_NAMES].concat(),
            Id => vec!["id", "node", "vertex", "nodeid", "vertexid"],
            Distance => vec!["distance", "dist", "traveltime"],
            MinDegree => vec!["mindegree"],
            Radius => vec!["radius", "radiuskm", "radiusmi", "radiusm"],
            X => vec!["x", "longitude", "lon", "lng", "long"],
            Y => vec!["y", "latitude", "lat"],
            MoreGroups(_) | GroupProfit(_) => Vec::new(),
            Profit | Cost | Weight | Group | Capacity | B | Lock => vec![self.name()],
        }
    }

    pub(crate) fn flag(self) -> String {
        let plural = if matches!(self, GroupProfit(_)) { "s" } else { "" };
        format!("--{}-col{plural}", self.name().replace('_', "-"))
    }

    /// The column that the user named for this role.
    pub(crate) fn given(self, input: &Input) -> Option<&str> {
        let columns = &input.columns;
        let name = match self {
            Source => &columns.source,
            Target => &columns.target,
            Site => &columns.site,
            Item => &columns.item,
            Id => &columns.id,
            Distance => &columns.distance,
            Profit => &columns.profit,
            Cost => &columns.cost,
            Weight => &columns.weight,
            Group => &columns.group,
            MoreGroups(at) => return Some(&columns.more_groups[at]),
            GroupProfit(at) => return Some(&columns.group_profits[at]),
            Capacity => &columns.capacity,
            B => &columns.b,
            MinDegree => &columns.min_degree,
            Lock => &columns.lock,
            Radius => &columns.radius,
            X => &columns.x,
            Y => &columns.y,
        };
        name.as_deref()
    }

    /// Whether it is a profit, a cost or a weight.
    pub(crate) fn is_amount(self) -> bool {
        matches!(self, Profit | Cost | Weight)
    }

    pub(crate) fn is_text(self) -> bool {
        matches!(self, Source | Target | Site | Item | Id | Group | MoreGroups(_))
    }

    /// In set cover: whether sites have this attribute and items do not.
    pub(crate) fn is_of_sites(self) -> bool {
        matches!(self, Cost | Lock)
    }
}
