//! Lays the flags `--lock-in` and `--lock-out` over the column of locks.

use std::collections::HashMap;

use partcover_graph::{Lock, Network};

use crate::Problem;
use crate::column::lock_name;
use crate::error::{Result, invalid};
use crate::reading::Reading;
use crate::wording::{quoted, suggestion};

pub(crate) fn settle(network: &mut Network, reading: &mut Reading) -> Result<()> {
    let input = reading.input;
    let flags = [(Lock::In, &input.lock_in), (Lock::Out, &input.lock_out)];
    let flagged = || flags.iter().flat_map(|&(lock, ids)| ids.iter().map(move |id| (id.as_str(), lock)));
    let mut wanted = HashMap::new();
    for (id, lock) in flagged() {
        if wanted.insert(id, lock).is_some_and(|other| other != lock) {
            return Err(invalid!("{} is locked both in and out; keep one of the two options", quoted(id)));
        }
    }
    if wanted.is_empty() {
        return Ok(());
    }
    if reading.problem == Some(Problem::EdgeCover) {
        return settle_edges(network, flagged(), reading);
    }
    let locks = network.vertices.lock.get_or_insert_with(|| vec![None; network.names.len()]);
    for (id, own) in network.names.iter().zip(locks) {
        let Some(lock) = wanted.remove(id) else { continue };
        if own.replace(lock).is_some_and(|stored| stored != lock) {
            reading.note(format!("--lock-{} overrides the lock of {}", lock_name(lock), quoted(id)));
        }
    }
    let Some((id, lock)) = flagged().find(|(id, _)| wanted.contains_key(id)) else { return Ok(()) };
    let noun = if network.items.is_some() { "site" } else { "vertex" };
    let remedy = if id.contains(',') { "give the option once for each" } else { "check the id" };
    let near = suggestion(id, network.names.iter());
    Err(invalid!("--lock-{} {} names no {noun}{near}; {remedy}", lock_name(lock), quoted(id)))
}

/// An edge goes by its index, counted from 0, or by its ends with a comma between them, in either order.
fn settle_edges<'a>(
    network: &mut Network,
    flagged: impl Iterator<Item = (&'a str, Lock)>,
    reading: &mut Reading,
) -> Result<()> {
    let Network { graph, names, edges, .. } = network;
    let locks = edges.lock.get_or_insert_with(|| vec![None; graph.edge_count()]);
    let mut wanted = HashMap::new();
    for (id, lock) in flagged {
        let flag = format!("--lock-{} {}", lock_name(lock), quoted(id));
        let is_pair = |[first, second]: [&str; 2]| {
            id.strip_prefix(first).and_then(|rest| rest.strip_prefix(',')) == Some(second)
        };
        let is_named = |&edge: &usize| {
            let [source, target] = graph.all_ends()[edge].map(|end| names.get(end.index()));
            is_pair([source, target]) || is_pair([target, source])
        };
        let named: Vec<usize> = match id.parse() {
            Ok(index) => (index < locks.len()).then_some(index).into_iter().collect(),
            Err(_) => (0..locks.len()).filter(is_named).collect(),
        };
        match (&named[..], lock) {
            ([], _) => {
                let count = locks.len();
                return Err(invalid!("{flag} names no edge; write SOURCE,TARGET, or an index below {count}"));
            }
            ([first, second, ..], Lock::In) => {
                return Err(invalid!(
                    "{flag} names several edges; give the index of one, such as {first} or {second}"
                ));
            }
            _ => {}
        }
        for edge in named {
            if wanted.insert(edge, lock).is_some_and(|other| other != lock) {
                return Err(invalid!("edge {edge} is locked both in and out; keep one of the two options"));
            }
            if locks[edge].replace(lock).is_some_and(|stored| stored != lock) {
                reading.note(format!("{flag} overrides the lock of edge {edge}"));
            }
        }
    }
    Ok(())
}
