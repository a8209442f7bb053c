//! The instance as a pseudo-Boolean program in the OPB format: all that a reader of the proof has to trust.

use partcover_graph::Lock;

use super::text::{Constraint, Id, Literal, Terms, Text};
use crate::Instance;
use crate::lists::Lists;

/// The variable that is 1 if a site is chosen, or a copy of it.
pub(super) fn y(site: usize, copy: u32) -> Literal {
    Literal::new('y', site, copy)
}

/// The variable that is 1 if an item counts as uncovered.
pub(super) fn z(item: usize) -> Literal {
    Literal::new('z', item, 0)
}

/// Writes the model. Item n has constraint n + 1. Returns each group's constraint, if it has any profit, and its items.
pub(super) fn write(
    instance: &Instance<'_>,
    cost_factor: u64,
    text: &mut Text,
) -> Vec<(Option<Id>, Vec<u32>)> {
    let (sites, items, quotas) =
        (instance.costs.len(), instance.sets.item_count(), instance.demands.quotas());
    let shares = instance.memberships().filter(|share| share.2 > 0);
    let members =
        Lists::grouped(quotas.len(), shares.map(|(item, group, profit)| (group, (item as u32, profit))));
    let locks = instance.locks.iter().enumerate().filter_map(|(site, lock)| Some((site, (*lock)?)));
    let count = items + members.iter().filter(|members| !members.is_empty()).count() + locks.clone().count();
    text.line(format_args!("* #variable= {} #constraint= {count}", sites + items));
    text.line("* yN: site N is chosen. zN: item N counts as uncovered. Both are numbered from 0, in the input's order.");
    let cost = |(site, &cost): (usize, &u64)| (i128::from(cost) * i128::from(cost_factor), y(site, 0));
    let costs: Terms = instance.costs.iter().enumerate().map(cost).collect();
    text.line(format_args!("min: {costs};"));

    text.line("* Each item has a chosen site, or counts as uncovered.");
    let mut own = Vec::new();
    for item in 0..items {
        instance.sets.append_sites(item, &mut own);
        let row = Constraint::any(own.drain(..).map(|site| y(site as usize, 0)).chain([z(item)]));
        text.add(format_args!("{row} ;"));
    }
    text.line("* The other items bring each group its quota.");
    let group = |(members, &quota): (&[(u32, u64)], &u64)| {
        let mut members = members.to_vec();
        members.sort_unstable();
        let items = members.chunk_by(|one, other| one.0 == other.0);
        let term = |shares: &[(u32, u64)]| {
            (shares.iter().map(|share| i128::from(share.1)).sum(), !z(shares[0].0 as usize))
        };
        let row = Constraint::new(items.clone().map(term), quota.into());
        let id = (!members.is_empty()).then(|| text.add(format_args!("{row} ;")));
        (id, items.map(|shares| shares[0].0).collect())
    };
    let groups = members.iter().zip(quotas).map(group).collect();
    text.line("* Locks.");
    for (site, lock) in locks {
        text.add(format_args!("{} ;", Constraint::any([y(site, 0).is(lock == Lock::In)])));
    }
    groups
}
