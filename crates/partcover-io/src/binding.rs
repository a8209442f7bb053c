//! Decides which column serves as what, and warns of those that look forgotten.

use crate::Problem;
use crate::error::{Result, invalid, listed, quoted};
use crate::reading::Reading;
use crate::roles::{END_NAMES, Role, Side, simplified};

/// Simplified names of columns that usually hold what an item is worth.
const LIKELY_AMOUNTS: [&str; 17] = [
    "weight", "weights", "cost", "profit", "value", "count", "length", "distance", "dist", "price", "prize",
    "score", "amount", "volume", "flow", "wt", "w",
];

/// The columns that a file offers for its edges or its vertices.
pub(crate) struct Heading {
    pub(crate) side: Side,
    pub(crate) origin: Origin,
    pub(crate) names: Vec<String>,
    pub(crate) contents: Vec<Content>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    /// The header of a table.
    Header,
    /// A table without a header: the names are `1`, `2` and so on.
    Positions,
    /// The named attributes of a graph or instance file.
    Attributes,
    /// The nameless weights of DIMACS and its like, which we call `weight`.
    Weights,
}

/// What the first values of a column look like.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Content {
    Empty,
    Numbers,
    Text,
}

/// Each role that is filled, with the position of its column.
pub(crate) type Bound = Vec<(Role, usize)>;

impl Heading {
    /// Finds columns for `keys`, which must have one, and for the attributes of the problem.
    pub(crate) fn bind(&self, keys: &[Role], reading: &mut Reading) -> Result<Bound> {
        reading.offer(self.side, &self.names);
        let input = reading.input;
        let attributes = self.side.attributes(input);
        let mut bound = Bound::new();
        for &role in keys.iter().chain(&attributes) {
            let Some(name) = role.given(input) else { continue };
            match self.find_given(name)? {
                Some(column) => bound.push((role, column)),
                None if keys.contains(&role) => return Err(reading.missing_column(role, name)),
                None => {}
            }
        }
        let mut open: Vec<_> =
            attributes.iter().copied().filter(|role| role.given(input).is_none()).collect();
        // Gephi gives every node a colour, as `r`, `g` and `b`.
        let has_colours = ["r", "g"].iter().all(|part| self.names.iter().any(|name| name == part));
        open.retain(|&role| !(has_colours && role == Role::B));
        self.bind_usual_ends(keys, &mut bound)?;
        for &role in keys.iter().chain(&open) {
            if column_of(&bound, role).is_none() {
                let column = self.find_any(&role.usual_names(), &bound)?;
                bound.extend(column.map(|column| (role, column)));
            }
        }
        self.bind_keys_by_place(keys, &mut bound, reading)?;
        match self.origin {
            Origin::Positions => self.bind_by_place(&open, &mut bound, reading),
            Origin::Weights => self.bind_weights(&open, &mut bound, reading),
            Origin::Header | Origin::Attributes => {}
        }
        self.drop_lone_coordinate(&mut bound, reading)?;

        bound.sort_by_key(|&(role, _)| role as u8);
        bound.iter().for_each(|&(role, column)| reading.record(self.side, role, self.label(column)));
        self.hint_at_ignored(&open, &bound, reading);
        Ok(bound)
    }

    /// What the summary calls a column.
    pub(crate) fn label(&self, column: usize) -> String {
        let name = &self.names[column];
        if self.is_nameless(column) { format!("column {}", column + 1) } else { name.clone() }
    }

    /// What a flag and a message call a column.
    pub(crate) fn argument(&self, column: usize) -> String {
        if self.is_nameless(column) { (column + 1).to_string() } else { quoted(&self.names[column]) }
    }

    fn is_nameless(&self, column: usize) -> bool {
        self.origin == Origin::Positions || self.names[column].is_empty()
    }

    /// The column that a flag means: by exact name, else by simplified name, else by position.
    pub(crate) fn find_given(&self, name: &str) -> Result<Option<usize>> {
        let simple = simplified(name);
        let is_table = matches!(self.origin, Origin::Header | Origin::Positions);
        let position = name.parse().ok().filter(|place| is_table && (1..=self.names.len()).contains(place));
        match self.find(|other| other == name)? {
            Some(column) => Ok(Some(column)),
            None => Ok(self
                .find(|other| !simple.is_empty() && simplified(other) == simple)?
                .or(position.map(|place: usize| place - 1))),
        }
    }

    fn find(&self, is_wanted: impl Fn(&str) -> bool) -> Result<Option<usize>> {
        let mut columns = (0..self.names.len()).filter(|&column| is_wanted(&self.names[column]));
        match (columns.next(), columns.next()) {
            (Some(first), Some(second)) => Err(invalid!(
                "columns {} and {} are both called {}; rename one, or choose one by its exact name or position",
                first + 1,
                second + 1,
                quoted(&self.names[first])
            )),
            (first, _) => Ok(first),
        }
    }

    /// The free column with the first of these simplified names that any has.
    fn find_any(&self, names: &[&str], bound: &Bound) -> Result<Option<usize>> {
        for name in names {
            let column = self.find(|other| simplified(other) == *name)?;
            if column.is_some_and(|column| is_free(bound, column)) {
                return Ok(column);
            }
        }
        Ok(None)
    }

    fn free<'a>(&'a self, bound: &'a Bound) -> impl Iterator<Item = usize> + 'a {
        (0..self.names.len()).filter(|&column| is_free(bound, column))
    }

    /// Pairs go first: in `from,to,source` the last column is not an end.
    fn bind_usual_ends(&self, keys: &[Role], bound: &mut Bound) -> Result<()> {
        if keys.len() == 2 && keys.iter().all(|&key| column_of(bound, key).is_none()) {
            for &[source, target] in END_NAMES {
                if let (Some(u), Some(v)) =
                    (self.find_any(&[source], bound)?, self.find_any(&[target], bound)?)
                {
                    bound.extend([(Role::Source, u), (Role::Target, v)]);
                    break;
                }
            }
        }
        Ok(())
    }

    fn bind_keys_by_place(&self, keys: &[Role], bound: &mut Bound, reading: &mut Reading) -> Result<()> {
        let missing: Vec<_> = keys.iter().copied().filter(|&key| column_of(bound, key).is_none()).collect();
        let may_be_key = |&column: &usize| match self.origin {
            Origin::Positions => self.contents[column] != Content::Empty,
            Origin::Header => !matches!(&*simplified(&self.names[column]), "" | "id" | "index" | "edgeid"),
            Origin::Attributes | Origin::Weights => false,
        };
        let mut candidates: Vec<_> = self.free(bound).filter(may_be_key).collect();
        if self.side == Side::Vertices && candidates.is_empty() {
            // pandas leaves the name of its index empty.
            candidates.extend(self.free(bound).take(1));
        }
        let flags = missing.iter().map(|key| key.flag()).collect::<Vec<_>>().join(" and ");
        if candidates.len() < missing.len() {
            let names = listed(self.names.iter().map(String::as_str));
            return Err(match self.origin {
                Origin::Positions => {
                    invalid!("an edge needs two columns; if there are two, pass --delimiter")
                }
                _ if self.side == Side::Vertices => {
                    invalid!("the columns {names} have no ids; add them, or pass {flags}")
                }
                _ => invalid!("the columns {names} do not show the ends of an edge; name them with {flags}"),
            });
        }
        bound.extend(missing.iter().copied().zip(candidates.iter().copied()));
        if self.origin == Origin::Header
            && keys.len() == 2
            && !missing.is_empty()
            && candidates.len() > missing.len()
        {
            let taken = listed(candidates[..missing.len()].iter().map(|&column| &*self.names[column]));
            reading.warn(format!("took {taken} for the ends of the edges; if that is wrong, pass {flags}"));
        }
        match (column_of(bound, Role::Source), column_of(bound, Role::Target)) {
            (Some(source), Some(target)) if source == target => {
                Err(invalid!("--source-col and --target-col name the same column; give each end its own"))
            }
            _ => Ok(()),
        }
    }

    /// Without a header, columns follow the documented order as far as their content agrees.
    fn bind_by_place(&self, open: &[Role], bound: &mut Bound, reading: &Reading) {
        let input = reading.input;
        let columns: Vec<_> = self.free(bound).filter(|&at| self.contents[at] != Content::Empty).collect();
        let needs_groups = self.side == Side::Vertices
            && (input.edge_groups_from.is_some() || input.problem == Some(Problem::EdgeCover));
        let text = columns.iter().find(|&&column| self.contents[column] == Content::Text);
        let numbered =
            if input.problem == Some(Problem::EdgeCover) { columns.first() } else { columns.last() };
        if let (true, Some(&column)) =
            (open.contains(&Role::Group), text.or(numbered.filter(|_| needs_groups)))
        {
            bound.push((Role::Group, column));
        }
        let roles: &[Role] = match (self.side, input.problem) {
            (Side::Edges, Some(Problem::VertexCover)) | (Side::Vertices, Some(Problem::EdgeCover)) => {
                &[Role::Profit]
            }
            (Side::Edges, Some(Problem::EdgeCover)) | (Side::Vertices, Some(Problem::VertexCover)) => {
                &[Role::Cost]
            }
            (Side::Edges, _) => &[Role::Weight],
            (Side::Vertices, Some(Problem::Matching)) => &[Role::B, Role::MinDegree],
            (Side::Vertices, None) => &[],
        };
        let numbers: Vec<_> = self.free(bound).filter(|&at| self.contents[at] == Content::Numbers).collect();
        bound.extend(roles.iter().copied().filter(|role| open.contains(role)).zip(numbers));
    }

    /// Nameless weights are what is minimised or maximised. They never become profits unasked.
    fn bind_weights(&self, open: &[Role], bound: &mut Bound, reading: &Reading) {
        let is_edge_cover = reading.input.problem == Some(Problem::EdgeCover);
        let role = if self.side == Side::Vertices || is_edge_cover { Role::Cost } else { Role::Weight };
        if open.contains(&role) && !self.names.is_empty() && is_free(bound, 0) {
            bound.push((role, 0));
        }
    }

    fn drop_lone_coordinate(&self, bound: &mut Bound, reading: &Reading) -> Result<()> {
        for (role, other) in [(Role::X, Role::Y), (Role::Y, Role::X)] {
            if column_of(bound, role).is_some() && column_of(bound, other).is_none() {
                match (role.given(reading.input), other.given(reading.input)) {
                    (_, Some(name)) => return Err(reading.missing_column(other, name)),
                    (Some(_), None) => return Err(invalid!("{} needs {}", role.flag(), other.flag())),
                    (None, None) => bound.retain(|pair| pair.0 != role),
                }
            }
        }
        Ok(())
    }

    fn hint_at_ignored(&self, open: &[Role], bound: &Bound, reading: &mut Reading) {
        let ignored: Vec<_> = self.free(bound).filter(|&at| self.contents[at] != Content::Empty).collect();
        let problem = reading.input.problem;
        let mut unfilled: Vec<_> =
            open.iter().copied().filter(|&role| column_of(bound, role).is_none()).collect();
        unfilled.retain(|role| !matches!(role, Role::X | Role::Y));
        let has_amount = bound.iter().any(|pair| pair.0.is_amount());

        for column in ignored.iter().copied() {
            let name = simplified(&self.names[column]);
            let is_slip = |role: &&Role| {
                let usual = role.usual_names()[0];
                usual.len() > 3
                    && name.len() < 20
                    && name.get(..1) == usual.get(..1)
                    && strsim::osa_distance(&name, usual) <= 1
            };
            let is_likely_amount = self.contents[column] == Content::Numbers
                && (LIKELY_AMOUNTS.contains(&&*name)
                    || LIKELY_AMOUNTS[..8].iter().any(|word| name.starts_with(word) && name != "country")
                    || (self.side == Side::Edges
                        && ignored.len() == 1
                        && !name.is_empty()
                        && !name.ends_with("id")));
            let roles: Vec<_> = match unfilled.iter().find(is_slip) {
                Some(&role) => vec![role],
                None if self.origin == Origin::Positions => unfilled.clone(),
                None if is_likely_amount && !has_amount => {
                    unfilled.iter().copied().filter(|role| role.is_amount()).collect()
                }
                None => Vec::new(),
            };
            let argument = self.argument(column);
            if let Some(&role) = roles.first() {
                let flags: Vec<_> = roles.iter().map(|role| format!("{} {argument}", role.flag())).collect();
                let flags = flags.join(" or ");
                let side = self.side.noun();
                let warning = format!("the {side} column {argument} is ignored; to use it, pass {flags}");
                reading.hint(self.side, role, warning);
                unfilled.retain(|role| !roles.contains(role));
            } else if name == "group"
                && self.side == Side::Vertices
                && problem == Some(Problem::VertexCover)
                && reading.input.edge_groups_from.is_none()
            {
                let warning = "the groups of the vertices are ignored; to use them, pass --edge-groups-from";
                reading.hint(Side::Edges, Role::Group, warning);
            }
        }
    }
}

impl Content {
    /// One number among the cells is enough, so that a typing error cannot make a column text.
    pub(crate) fn of<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        // NetworkX ends the rows of an edge list with a Python dictionary, often an empty one.
        let mut filled = cells.filter(|cell| !cell.is_empty() && *cell != "{}").peekable();
        match filled.peek().copied() {
            None => Content::Empty,
            Some(_) if filled.any(crate::numbers::looks_numeric) => Content::Numbers,
            Some(_) => Content::Text,
        }
    }
}

pub(crate) fn column_of(bound: &Bound, role: Role) -> Option<usize> {
    bound.iter().find(|pair| pair.0 == role).map(|pair| pair.1)
}

fn is_free(bound: &Bound, column: usize) -> bool {
    bound.iter().all(|pair| pair.1 != column)
}
