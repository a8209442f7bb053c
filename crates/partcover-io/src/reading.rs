//! What one call of `read` has to tell the user, gathered across its files.

use std::fmt;

use serde::Serialize;

use crate::error::{Error, Result, invalid};
use crate::roles::{NO_COLUMN, Role, Side, simplified};
use crate::wording::{listed, quoted, suggestion};
use crate::{Input, Problem};

/// Which column served as what. It prints as `edge profit: count`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ColumnUse {
    /// `edge`, `vertex`, `pair`, `site`, `item` or `membership`.
    pub of: &'static str,
    /// The default name of the column, such as `source` or `profit`.
    pub role: &'static str,
    /// Its name in the file, or `column 3` where it has none.
    pub column: String,
}

impl fmt::Display for ColumnUse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}: {}", self.of, self.role, self.column.replace(char::is_control, " "))
    }
}

pub(crate) struct Reading<'a> {
    pub(crate) input: &'a Input,
    /// That of the input, or set cover once the options or the file have shown one.
    pub(crate) problem: Option<Problem>,
    /// The file being read, as messages name it.
    pub(crate) file: String,
    pub(crate) columns: Vec<ColumnUse>,
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<String>,
    /// Each `--sheet` that has chosen one.
    pub(crate) sheets_found: Vec<String>,
    /// Warnings about ignored columns, each void if another file fills its role.
    hints: Vec<(Side, Role, String)>,
    offered: Vec<Offer>,
    /// The roles whose flag has found its column.
    found: Vec<Role>,
    /// The side and the role of each of `columns`.
    filled: Vec<(Side, Role)>,
}

/// The names of the columns that one file has for one side.
struct Offer {
    side: Side,
    file: String,
    names: Vec<String>,
}

impl<'a> Reading<'a> {
    pub(crate) fn new(input: &'a Input) -> Self {
        Self {
            input,
            problem: input.problem,
            filled: Vec::new(),
            file: String::new(),
            columns: Vec::new(),
            notes: Vec::new(),
            warnings: Vec::new(),
            sheets_found: Vec::new(),
            hints: Vec::new(),
            offered: Vec::new(),
            found: Vec::new(),
        }
    }

    /// Says how the file was understood.
    pub(crate) fn note(&mut self, note: impl fmt::Display) {
        self.notes.push(format!("{}: {note}", self.file));
    }

    /// Says that the file may have been misunderstood.
    pub(crate) fn warn(&mut self, warning: impl fmt::Display) {
        self.warnings.push(format!("{}: {warning}", self.file));
    }

    /// Warns unless some column comes to serve this role.
    pub(crate) fn hint(&mut self, side: Side, role: Role, warning: impl fmt::Display) {
        self.hints.push((side, role, format!("{}: {warning}", self.file)));
    }

    pub(crate) fn offer(&mut self, side: Side, names: &[String]) {
        self.offered.push(Offer { side, file: self.file.clone(), names: names.to_vec() });
    }

    /// Records that a column serves a role. The first file to fill a role keeps it.
    pub(crate) fn record(&mut self, side: Side, role: Role, column: String) {
        if !self.is_filled(side, role) {
            let side = side.owner(role);
            self.filled.push((side, role));
            self.columns.push(ColumnUse { of: side.noun(), role: role.name(), column });
        }
    }

    pub(crate) fn is_filled(&self, side: Side, role: Role) -> bool {
        self.column_name(side, role).is_some()
    }

    pub(crate) fn column_name(&self, side: Side, role: Role) -> Option<&str> {
        let at = self.filled.iter().position(|&filled| filled == (side.owner(role), role))?;
        Some(&self.columns[at].column)
    }

    /// Records that the flag of a role has found its column.
    pub(crate) fn found(&mut self, role: Role) {
        self.found.push(role);
    }

    pub(crate) fn has_found(&self, role: Role) -> bool {
        self.found.contains(&role)
    }

    /// Checks that the flag of a role, if it is given, has found its column.
    pub(crate) fn check_found(&self, role: Role) -> Result<()> {
        match role.given(self.input) {
            Some(name) if name != NO_COLUMN && !self.has_found(role) => Err(self.missing_column(role, name)),
            _ => Ok(()),
        }
    }

    /// Checks that every column flag found its column, and gives the hints that still hold.
    pub(crate) fn conclude(&mut self) -> Result<()> {
        Role::all(self.input).try_for_each(|role| self.check_found(role))?;
        for (side, role, warning) in std::mem::take(&mut self.hints) {
            if !self.is_filled(side, role) && !self.is_filled(Side::Memberships, role) {
                self.warnings.push(warning);
            }
        }
        Ok(())
    }

    pub(crate) fn missing_column(&self, role: Role, name: &str) -> Error {
        let has_role = |side: Side| {
            side.keys().contains(&role) || side.attributes(self.problem, self.input).contains(&role)
        };
        let sides = match self.problem {
            Some(Problem::SetCover) => &[Side::Items, Side::Sites, Side::Pairs][..],
            Some(Problem::VertexCover | Problem::EdgeCover | Problem::Matching) | None => {
                &[Side::Vertices, Side::Edges]
            }
        };
        let home = sides.iter().copied().find(|&side| has_role(side)).unwrap_or(Side::Edges);
        let (owners, table) = home.plural();
        let (right, wrong): (Vec<_>, Vec<_>) = self.offered.iter().partition(|offer| has_role(offer.side));
        let asked = format!("{} {}", role.flag(), quoted(name));
        let is_asked = |other: &String| simplified(other) == simplified(name);
        if let Some(Offer { side, file, .. }) = wrong.iter().find(|offer| offer.names.iter().any(is_asked)) {
            let remedy = match (side, role) {
                (Side::Vertices, Role::Group | Role::MoreGroups(_)) => {
                    "add --edge-groups-from source, target, pair or both".into()
                }
                _ => {
                    let table = table.map(|flag| format!(" ({flag})")).unwrap_or_default();
                    format!("here the {} belongs to the {owners}{table}", role.name())
                }
            };
            return invalid!("{asked} names a column of each {}; {remedy}", side.noun()).in_file(file);
        }
        let names = || right.iter().flat_map(|offer| &offer.names).map(String::as_str);
        match right.iter().find(|offer| !offer.names.is_empty()) {
            Some(Offer { file, .. }) => {
                let (near, all) = (suggestion(name, names()), listed(names()));
                invalid!("{asked} names no column{near}; the columns are {all}").in_file(file)
            }
            None => {
                let remedy = table
                    .map_or("leave the option out".into(), |flag| format!("give their table with {flag}"));
                invalid!("{asked} names no column: the {owners} have none; {remedy}")
            }
        }
    }
}
