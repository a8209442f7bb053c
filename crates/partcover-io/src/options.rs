//! Refuses options that do not fit the problem or each other, before any file is read.

use crate::error::{Result, invalid};
use crate::roles::{Role, Side, simplified};
use crate::wording::quoted;
use crate::{Input, Problem, source};

/// The first option given that only a set cover has.
pub(crate) fn of_set_cover(input: &Input) -> Option<&'static str> {
    let columns = &input.columns;
    let options = [
        ("--sites", input.sites.is_some()),
        ("--items", input.items.is_some()),
        ("--radius", input.radius.is_some()),
        ("--dominate", input.dominate),
        ("--site-col", columns.site.is_some()),
        ("--distance-col", columns.distance.is_some()),
        ("--radius-col", columns.radius.is_some()),
    ];
    options.into_iter().find(|option| option.1).map(|option| option.0)
}

pub(crate) fn check(input: &Input, problem: Option<Problem>) -> Result<()> {
    if input.files().filter(|path| source::is_standard_stream(path)).count() > 1 {
        return Err(invalid!("only one file can come from standard input; name the others"));
    }
    let columns = &input.columns;
    let groups: Vec<_> =
        columns.group.iter().chain(&columns.more_groups).chain(&columns.group_profits).collect();
    let is_repeated =
        |&at: &usize| groups[..at].iter().any(|other| simplified(other) == simplified(groups[at]));
    if let Some(at) = (0..groups.len()).find(is_repeated) {
        return Err(invalid!("the column {} is named twice for groups; name it once", quoted(groups[at])));
    }
    let Some(problem) = problem else { return Ok(()) };
    if problem == Problem::Matching && (input.quotas.is_some() || !input.quota.is_empty()) {
        return Err(invalid!("a matching has no quotas; leave out --quota and --quotas"));
    }
    if problem != Problem::VertexCover && input.edge_groups_from.is_some() {
        return Err(invalid!("{problem} has no groups of edges; leave out --edge-groups-from"));
    }
    if let Some(option) = of_set_cover(input).filter(|_| problem != Problem::SetCover) {
        return Err(invalid!("{option} is for set cover; leave it out, or use the command set-cover"));
    }
    let sides: &[Side] = match problem {
        Problem::SetCover => &[Side::Pairs, Side::Places, Side::Edges],
        Problem::VertexCover => &[Side::Edges, Side::Vertices],
        Problem::EdgeCover | Problem::Matching => {
            if problem == Problem::Matching && !(input.lock_in.is_empty() && input.lock_out.is_empty()) {
                return Err(invalid!("{problem} has no locks; leave out --lock-in and --lock-out"));
            }
            if input.memberships.is_some() || groups.len() > 1 {
                return Err(invalid!(
                    "{problem} has no groups that overlap; leave out --memberships, and give at most one \
                     --group-col"
                ));
            }
            &[Side::Edges, Side::Vertices]
        }
    };
    check_column_flags(input, problem, sides)
}

fn check_column_flags(input: &Input, problem: Problem, sides: &[Side]) -> Result<()> {
    let roles_of = |side: &Side| [side.keys(), &side.attributes(Some(problem), input)].concat();
    let roles: Vec<_> = sides.iter().flat_map(roles_of).collect();
    let Some(role) = Role::all(input).find(|role| role.given(input).is_some() && !roles.contains(role))
    else {
        return Ok(());
    };
    let amounts = Role::all(input).filter(|role| role.is_amount() && roles.contains(role));
    let amounts = amounts.map(Role::flag).collect::<Vec<_>>().join(" or ");
    let instead = if role.is_amount() { format!(", or use {amounts}") } else { String::new() };
    Err(invalid!("{problem} does not use {}; leave it out{instead}", role.flag()))
}
