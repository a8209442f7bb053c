//! Lays the flags `--lock-in` and `--lock-out` over the column of locks.

use std::collections::HashMap;

use partcover_graph::{Lock, Network};

use crate::column::lock_name;
use crate::error::{Result, invalid, quoted, suggestion};
use crate::reading::Reading;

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
