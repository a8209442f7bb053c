//! The column names by which the header of a table is known.

use crate::Input;
use crate::numbers::is_counter;
use crate::roles::{Role, Side, is_row_names, simplified};

/// Simplified column names.
pub(crate) struct Vocabulary {
    /// For each kind of table that this may be, and each column that it must have, the names it may go by.
    pub(crate) keys: Vec<Vec<Vec<String>>>,
    pub(crate) others: Vec<String>,
    /// Whether counts may stand above the rows, as they do above some edge lists.
    pub(crate) allows_counts: bool,
}

impl Vocabulary {
    pub(crate) fn of(sides: &[Side], input: &Input) -> Self {
        let names_of = |role: Role, side: Side| {
            let flags = [role].into_iter().chain(side.role_in_pairs().filter(|_| role == Role::Id));
            let given =
                flags.filter_map(|flag| flag.given(input)).filter(|name| name.parse::<usize>().is_err());
            role.usual_names(side).into_iter().chain(given).map(simplified).collect::<Vec<_>>()
        };
        let keys = |&side: &Side| side.keys().iter().map(|&key| names_of(key, side)).collect();
        let attributes = Role::all(input).filter(|&role| role > Role::Id);
        let others =
            attributes.flat_map(|role| names_of(role, sides[0])).chain(["name".into(), "label".into()]);
        Self {
            keys: sides.iter().map(keys).collect(),
            others: others.collect(),
            allows_counts: sides[0] == Side::Edges,
        }
    }

    /// Whether a row of this table names two things, as an edge does.
    pub(super) fn has_two_keys(&self) -> bool {
        self.keys[0].len() > 1
    }

    pub(super) fn has_keys(&self, cells: &[String]) -> bool {
        let names: Vec<_> = cells.iter().map(|cell| simplified(cell)).collect();
        self.keys.iter().any(|keys| keys.iter().all(|key| names.iter().any(|name| key.contains(name))))
    }

    /// Single letters do not count: `a,b` is more often an edge than a header.
    pub(crate) fn knows(&self, cell: &str) -> bool {
        let name = simplified(cell);
        name.len() > 1 && self.keys[0].iter().chain([&self.others]).any(|names| names.contains(&name))
    }
}

/// Whether a header is what R, pandas or Excel write for columns without names, such as `V1,V2,V3`.
pub(super) fn are_placeholders(names: &[String]) -> bool {
    let names = &names[usize::from(names.first().is_some_and(|first| is_row_names(first)))..];
    let names: Vec<_> = names
        .iter()
        .map(|name| if name.parse::<f64>().is_ok() { name.clone() } else { simplified(name) })
        .collect();
    let count_up =
        |stem: &str| is_counter(names.iter().map(|name| name.strip_prefix(stem).unwrap_or("none")));
    let counts_from_zero = names.first().is_some_and(|first| first == "0") && count_up("");
    names.len() > 1
        && (counts_from_zero || ["v", "x", "column", "col", "var", "field"].into_iter().any(count_up))
}
