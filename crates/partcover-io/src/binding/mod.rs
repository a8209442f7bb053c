//! Decides which column serves as what.

mod hints;

use crate::Problem;
use crate::error::{Result, invalid};
use crate::reading::Reading;
use crate::roles::{END_NAMES, NO_COLUMN, Role, Side, is_row_names, simplified};
use crate::wording::{listed, quoted};

/// The columns that a file offers for one side.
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
    /// A table without a header, whose names are `1`, `2` and so on, or with one that says no more.
    Positions,
    /// The named attributes of a graph or instance file.
    Attributes,
    /// The nameless weights of DIMACS and its like, which we call `weight`.
    Weights,
    /// Columns whose names mean something else than ours, so that only a flag gives them a role.
    Measures,
}

/// What the first values of a column look like.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Content {
    Empty,
    Numbers,
    Text,
}

/// Each role that is filled, with the position of its column.
pub(crate) type Binding = Vec<(Role, usize)>;

impl Heading {
    /// Finds columns for `keys`, which must have one, and for the attributes of the problem.
    pub(crate) fn bind(&self, keys: &[Role], reading: &mut Reading) -> Result<Binding> {
        reading.offer(self.side, &self.names);
        let mut attributes = self.side.attributes(reading.problem, reading.input);
        if self.side == Side::Pairs {
            // The tables of sites and items come first, and win.
            attributes.retain(|&role| !reading.is_filled(self.side, role));
        }
        let (mut binding, mut open) = (Binding::new(), Vec::new());
        for &role in keys.iter().chain(&attributes) {
            let flagged = self.find_flagged(role, reading)?;
            match (flagged, role.given(reading.input)) {
                (Some(column), _) => binding.push((role, column)),
                (None, Some(name)) if name == NO_COLUMN || !self.shares_flag(role) => {
                    if keys.contains(&role) && !self.side.is_memberships() {
                        return Err(reading.missing_column(role, name));
                    }
                }
                (None, _) => open.extend((!keys.contains(&role)).then_some(role)),
            }
        }
        // Gephi gives every node a colour, as `r`, `g` and `b`.
        let has_colours = ["r", "g"].iter().all(|part| self.names.iter().any(|name| name == part));
        open.retain(|&role| !(has_colours && role == Role::B));
        self.bind_usual_ends(keys, &mut binding)?;
        let by_name = if self.origin == Origin::Measures { &[][..] } else { &open };
        for &role in keys.iter().chain(by_name) {
            if column_of(&binding, role).is_none() {
                let column = self.find_any(&role.usual_names(self.side), &binding)?;
                binding.extend(column.map(|column| (role, column)));
            }
        }
        self.bind_keys_by_place(keys, &mut binding, reading)?;
        match self.origin {
            Origin::Positions => self.bind_by_place(&open, &mut binding, reading),
            Origin::Weights => self.bind_weights(&open, &mut binding, reading),
            Origin::Header | Origin::Attributes | Origin::Measures => {}
        }
        self.drop_lone_coordinate(&mut binding, reading)?;

        binding.sort_by_key(|&(role, _)| role);
        binding.iter().for_each(|&(role, column)| reading.record(self.side, role, self.label(column)));
        self.hint_at_ignored(&open, &binding, reading);
        Ok(binding)
    }

    /// The column that the flags choose for a role in this table.
    fn find_flagged(&self, role: Role, reading: &mut Reading) -> Result<Option<usize>> {
        let input = reading.input;
        let in_pairs = self.side.role_in_pairs().filter(|_| role == Role::Id);
        for flag in [role].into_iter().chain(in_pairs) {
            let Some(name) = flag.given(input) else { continue };
            let is_position = name.parse::<usize>().is_ok();
            let is_for_another_table = match self.side.is_memberships() && reading.has_found(flag) {
                true => {
                    is_position || self.find_any(&role.usual_names(self.side), &Binding::new())?.is_some()
                }
                false => flag != role && is_position && input.main_file().is_some(),
            };
            if !is_for_another_table && let Some(column) = self.find_given(name)? {
                reading.found(flag);
                return Ok(Some(column));
            }
        }
        Ok(None)
    }

    /// Whether several tables have this role at once, so that its flag may be meant for another.
    fn shares_flag(&self, role: Role) -> bool {
        match self.side {
            Side::Edges | Side::Vertices | Side::Pairs | Side::Places => false,
            Side::Sites | Side::Items => matches!(role, Role::Id | Role::X | Role::Y),
            Side::Memberships | Side::MembershipsByEnds => true,
        }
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

    fn is_table(&self) -> bool {
        matches!(self.origin, Origin::Header | Origin::Positions)
    }

    fn is_nameless(&self, column: usize) -> bool {
        self.origin == Origin::Positions || self.names[column].is_empty()
    }

    /// The column that a flag means: by exact name, else by simplified name, else by position.
    pub(crate) fn find_given(&self, name: &str) -> Result<Option<usize>> {
        let simple = simplified(name);
        let position =
            name.parse().ok().filter(|place| self.is_table() && (1..=self.names.len()).contains(place));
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
    fn find_any(&self, names: &[&str], binding: &Binding) -> Result<Option<usize>> {
        for name in names {
            // In a graph file, `source` is the format's own word and `Source` is the user's.
            let exact = self.names.iter().position(|other| other == name).filter(|_| !self.is_table());
            let column =
                exact.map_or_else(|| self.find(|other| simplified(other) == *name), |at| Ok(Some(at)))?;
            if column.is_some_and(|column| is_free(binding, column)) {
                return Ok(column);
            }
        }
        Ok(None)
    }

    fn free<'a>(&'a self, binding: &'a Binding) -> impl Iterator<Item = usize> + 'a {
        (0..self.names.len()).filter(|&column| is_free(binding, column))
    }

    /// Pairs go first: in `from,to,source` the last column is not an end.
    fn bind_usual_ends(&self, keys: &[Role], binding: &mut Binding) -> Result<()> {
        let ends = [Role::Source, Role::Target];
        if keys.starts_with(&ends) && ends.iter().all(|&end| column_of(binding, end).is_none()) {
            for &[source, target] in END_NAMES {
                if let (Some(u), Some(v)) =
                    (self.find_any(&[source], binding)?, self.find_any(&[target], binding)?)
                {
                    binding.extend([(Role::Source, u), (Role::Target, v)]);
                    break;
                }
            }
        }
        Ok(())
    }

    fn bind_keys_by_place(&self, keys: &[Role], binding: &mut Binding, reading: &mut Reading) -> Result<()> {
        let missing: Vec<_> = keys.iter().copied().filter(|&key| column_of(binding, key).is_none()).collect();
        let may_be_key = |&column: &usize| match self.origin {
            Origin::Positions => self.contents[column] != Content::Empty,
            Origin::Header if is_row_names(&self.names[column]) => {
                keys == [Role::Id] && self.contents[column] == Content::Text
            }
            Origin::Header => !matches!(&*simplified(&self.names[column]), "" | "id" | "index" | "edgeid"),
            Origin::Attributes | Origin::Weights | Origin::Measures => false,
        };
        let mut candidates: Vec<_> = self.free(binding).filter(may_be_key).collect();
        if keys == [Role::Id] && candidates.is_empty() {
            // pandas leaves the name of its index empty.
            candidates.extend(self.free(binding).take(1));
        }
        if missing == [Role::Id] && self.has_no_ids(candidates.first().copied(), reading) {
            reading.note("has no column of ids, so its rows are numbered from 0");
            return Ok(());
        }
        let flags = missing.iter().map(|key| key.flag()).collect::<Vec<_>>().join(" and ");
        let noun = self.side.noun();
        let shown = match self.side {
            Side::Edges => "the ends of the edges".into(),
            _ => {
                format!("the {}", missing.iter().map(|key| key.name()).collect::<Vec<_>>().join(" and the "))
            }
        };
        if candidates.len() < missing.len() {
            let names = listed(self.names.iter().map(String::as_str));
            return Err(match self.origin {
                Origin::Positions => {
                    invalid!("each {noun} needs two columns; if there are two, pass --delimiter")
                }
                _ if keys == [Role::Id] => {
                    invalid!("the columns {names} have no ids; add them, or pass {flags}")
                }
                _ => invalid!("the columns {names} do not show {shown}; name them with {flags}"),
            });
        }
        binding.extend(missing.iter().copied().zip(candidates.iter().copied()));
        if self.origin == Origin::Header
            && keys.len() > 1
            && !missing.is_empty()
            // The two ends of an edge can change places, and a site and an item cannot.
            && (candidates.len() > missing.len() || (self.side == Side::Pairs && missing.len() == 2))
        {
            let taken = listed(candidates[..missing.len()].iter().map(|&column| &*self.names[column]));
            reading.warn(format!("took {taken} for {shown}; if that is wrong, pass {flags}"));
        }
        match *keys {
            [first, second, ..] if column_of(binding, first) == column_of(binding, second) => Err(invalid!(
                "{} and {} name the same column; give each its own",
                first.flag(),
                second.flag()
            )),
            _ => Ok(()),
        }
    }

    /// Places need no ids while no other file refers to them. Numbers after the first column are rather data.
    fn has_no_ids(&self, candidate: Option<usize>, reading: &Reading) -> bool {
        let is_referred_to = reading.input.main_file().is_some() || reading.input.memberships.is_some();
        self.side.role_in_pairs().is_some()
            && self.origin == Origin::Header
            && !is_referred_to
            && candidate.is_none_or(|column| column > 0 && self.contents[column] == Content::Numbers)
    }

    /// Without a header, columns follow the documented order as far as their content agrees.
    fn bind_by_place(&self, open: &[Role], binding: &mut Binding, reading: &Reading) {
        use Problem::{EdgeCover, Matching, SetCover, VertexCover};
        let (input, problem) = (reading.input, reading.problem);
        let keys = self.side.keys();
        // Whoever picks the keys out of a table has a table that is not in the documented order.
        if keys.len() > 1 && !self.side.is_memberships() && keys.iter().any(|key| key.given(input).is_some())
        {
            return;
        }
        let columns: Vec<_> = self.free(binding).filter(|&at| self.contents[at] != Content::Empty).collect();
        let needs_groups =
            self.side == Side::Vertices && (input.edge_groups_from.is_some() || problem == Some(EdgeCover));
        let text = columns.iter().find(|&&column| self.contents[column] == Content::Text);
        let numbered = if problem == Some(EdgeCover) { columns.first() } else { columns.last() };
        if let Some(&column) = text.or(numbered.filter(|_| needs_groups)) {
            match self.side {
                Side::Sites if open.contains(&Role::Lock) => binding.push((Role::Lock, column)),
                Side::Pairs => {}
                _ if open.contains(&Role::Group) => binding.push((Role::Group, column)),
                _ => {}
            }
        }
        let roles: &[Role] = match (self.side, problem) {
            (Side::Edges, Some(VertexCover)) | (Side::Vertices, Some(EdgeCover)) => &[Role::Profit],
            (Side::Edges, Some(EdgeCover)) | (Side::Vertices, Some(VertexCover | SetCover)) => &[Role::Cost],
            (Side::Edges, Some(Matching) | None) => &[Role::Weight],
            (Side::Vertices, Some(Matching)) => &[Role::B, Role::MinDegree],
            (Side::Edges, Some(SetCover)) | (Side::Vertices, None) => &[],
            (Side::Pairs, _) => &[Role::Distance],
            (Side::Sites, _) => &[Role::Cost],
            (Side::Items | Side::Places | Side::Memberships | Side::MembershipsByEnds, _) => &[Role::Profit],
        };
        let numbers: Vec<_> =
            self.free(binding).filter(|&at| self.contents[at] == Content::Numbers).collect();
        binding.extend(roles.iter().copied().filter(|role| open.contains(role)).zip(numbers));
    }

    /// Nameless weights are what is minimised or maximised. They never become profits unasked.
    fn bind_weights(&self, open: &[Role], binding: &mut Binding, reading: &Reading) {
        let are_weights = self.side == Side::Edges && reading.problem != Some(Problem::EdgeCover);
        let role = if are_weights { Role::Weight } else { Role::Cost };
        let column = self.names.iter().position(|name| name == "weight");
        binding
            .extend(column.filter(|&at| open.contains(&role) && is_free(binding, at)).map(|at| (role, at)));
    }

    fn drop_lone_coordinate(&self, binding: &mut Binding, reading: &Reading) -> Result<()> {
        for (role, other) in [(Role::X, Role::Y), (Role::Y, Role::X)] {
            if column_of(binding, role).is_some() && column_of(binding, other).is_none() {
                match (role.given(reading.input), other.given(reading.input)) {
                    (_, Some(name)) => return Err(reading.missing_column(other, name)),
                    (Some(_), None) => return Err(invalid!("{} needs {}", role.flag(), other.flag())),
                    (None, None) => binding.retain(|pair| pair.0 != role),
                }
            }
        }
        Ok(())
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

pub(crate) fn column_of(binding: &Binding, role: Role) -> Option<usize> {
    binding.iter().find(|pair| pair.0 == role).map(|pair| pair.1)
}

fn is_free(binding: &Binding, column: usize) -> bool {
    binding.iter().all(|pair| pair.1 != column)
}
