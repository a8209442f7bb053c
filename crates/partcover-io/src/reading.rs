//! What one call of `read` has to tell the user, gathered across its files.

use std::fmt;

use serde::Serialize;

use crate::Input;
use crate::error::{Error, Result, invalid, listed, quoted, suggestion};
use crate::roles::{Role, Side, simplified};

/// Which column served as what. It prints as `edge profit: count`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ColumnUse {
    /// `edge` or `vertex`.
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
    /// The file being read, as messages name it.
    pub(crate) file: String,
    pub(crate) columns: Vec<ColumnUse>,
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<String>,
    /// Warnings about ignored columns, each void if another file fills its role.
    hints: Vec<(Side, Role, String)>,
    /// Every list of column names met, with its file.
    offered: Vec<(Side, String, Vec<String>)>,
    /// The roles whose flag has found its column.
    found: Vec<Role>,
}

impl<'a> Reading<'a> {
    pub(crate) fn new(input: &'a Input) -> Self {
        Self {
            input,
            file: String::new(),
            columns: Vec::new(),
            notes: Vec::new(),
            warnings: Vec::new(),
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
        self.offered.push((side, self.file.clone(), names.to_vec()));
    }

    /// Records that a column serves a role. The first file to fill a role keeps it.
    pub(crate) fn record(&mut self, side: Side, role: Role, column: String) {
        self.found.push(role);
        if !self.is_filled(side, role) {
            self.columns.push(ColumnUse { of: side.noun(), role: role.name(), column });
        }
    }

    fn is_filled(&self, side: Side, role: Role) -> bool {
        self.columns.iter().any(|used| (used.of, used.role) == (side.noun(), role.name()))
    }

    /// Checks that every column flag found its column, and gives the hints that still hold.
    pub(crate) fn conclude(&mut self) -> Result<()> {
        for role in Role::ALL.into_iter().filter(|role| !self.found.contains(role)) {
            if let Some(name) = role.given(self.input) {
                return Err(self.missing_column(role, name));
            }
        }
        for (side, role, warning) in std::mem::take(&mut self.hints) {
            if !self.is_filled(side, role) {
                self.warnings.push(warning);
            }
        }
        self.columns.sort_by_key(|used| used.of);
        Ok(())
    }

    pub(crate) fn missing_column(&self, role: Role, name: &str) -> Error {
        let has_role =
            |side: Side| side.keys().contains(&role) || side.attributes(self.input).contains(&role);
        let (right, wrong): (Vec<_>, Vec<_>) = self.offered.iter().partition(|offer| has_role(offer.0));
        let asked = format!("{} {}", role.flag(), quoted(name));
        let is_asked = |other: &String| simplified(other) == simplified(name);
        if let Some((side, file, _)) = wrong.iter().find(|offer| offer.2.iter().any(is_asked)) {
            let remedy = match (side, role) {
                (Side::Vertices, Role::Group) => "add --edge-groups-from source, target or pair".into(),
                (Side::Vertices, _) => format!("here the {} belongs to the edges", role.name()),
                (Side::Edges, _) => format!("here the {} belongs to the vertices (--vertices)", role.name()),
            };
            return invalid!("{asked} names a column of each {}; {remedy}", side.noun()).in_file(file);
        }
        let names = || right.iter().flat_map(|offer| &offer.2).map(String::as_str);
        match right.iter().find(|offer| !offer.2.is_empty()) {
            Some((_, file, _)) => {
                let (near, all) = (suggestion(name, names()), listed(names()));
                invalid!("{asked} names no column{near}; the columns are {all}").in_file(file)
            }
            None if has_role(Side::Vertices) => {
                invalid!("{asked} names no column: the vertices have none; give their table with --vertices")
            }
            None => invalid!("{asked} names no column: the edges have none; leave the option out"),
        }
    }
}
