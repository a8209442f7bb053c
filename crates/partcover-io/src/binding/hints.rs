//! Warns of the columns that are not read and look as if they should be.

use super::{Binding, Content, Heading, Origin, column_of};
use crate::Problem;
use crate::reading::Reading;
use crate::roles::{Role, Side, simplified};

/// Simplified names of columns that usually hold what an item is worth.
const LIKELY_AMOUNTS: [&str; 17] = [
    "weight", "weights", "cost", "profit", "value", "count", "length", "distance", "dist", "price", "prize",
    "score", "amount", "volume", "flow", "wt", "w",
];

/// The same for the items of a set cover.
const LIKELY_DEMANDS: [&str; 5] = ["demand", "population", "pop", "people", "households"];

impl Heading {
    /// `open` has the attributes that no flag names.
    pub(super) fn hint_at_ignored(&self, open: &[Role], binding: &Binding, reading: &mut Reading) {
        let ignored: Vec<_> = self.free(binding).filter(|&at| self.contents[at] != Content::Empty).collect();
        let problem = reading.problem;
        let mut unfilled: Vec<_> =
            open.iter().copied().filter(|&role| column_of(binding, role).is_none()).collect();
        unfilled.retain(|role| !matches!(role, Role::X | Role::Y | Role::Item | Role::Radius));
        let has_amount =
            binding.iter().any(|pair| pair.0.is_amount() || matches!(pair.0, Role::GroupProfit(_)));
        let may_be_demand =
            problem == Some(Problem::SetCover) && reading.input.columns.group_profits.is_empty();

        for column in ignored.iter().copied() {
            let name = simplified(&self.names[column]);
            let is_number = self.contents[column] == Content::Numbers;
            let is_slip = |role: &&Role| {
                let usual = role.usual_names(self.side)[0];
                self.origin != Origin::Measures
                    && usual.len() > 3
                    && name.len() < 20
                    && name.get(..1) == usual.get(..1)
                    && (strsim::osa_distance(&name, usual) <= 1 || name.strip_suffix("ed") == Some(usual))
            };
            let is_likely_amount = is_number
                && (LIKELY_AMOUNTS.contains(&&*name)
                    || LIKELY_AMOUNTS[..8].iter().any(|word| name.starts_with(word) && name != "country")
                    || (self.side.keys().len() > 1
                        && ignored.len() == 1
                        && !name.is_empty()
                        && !name.ends_with("id")));
            let those =
                |wanted: fn(Role) -> bool| unfilled.iter().copied().filter(|&role| wanted(role)).collect();
            let roles: Vec<_> = match unfilled.iter().find(is_slip) {
                Some(&role) => vec![role],
                None if self.origin == Origin::Positions => those(|role| role != Role::Lock),
                None if may_be_demand && is_number && LIKELY_DEMANDS.contains(&&*name) => {
                    those(|role| role == Role::Profit)
                }
                None if is_likely_amount && !has_amount => {
                    those(|role| role.is_amount() || role == Role::Distance)
                }
                None => Vec::new(),
            };
            let (argument, side) = (self.argument(column), self.side.noun());
            if let Some(&role) = roles.first() {
                let flags: Vec<_> = roles.iter().map(|role| format!("{} {argument}", role.flag())).collect();
                let flags = flags.join(" or ");
                let warning = format!("the {side} column {argument} is ignored; to use it, pass {flags}");
                reading.hint(self.side, role, warning);
                unfilled.retain(|role| !roles.contains(role));
            } else if name == "lock" && Role::Lock.given(reading.input).is_none() {
                reading.warn(format!(
                    "the {side} column {argument} is ignored: only the sites, vertices or edges that a cover \
                     chooses can be locked"
                ));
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
