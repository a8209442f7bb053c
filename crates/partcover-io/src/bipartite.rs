//! Puts the two ends of the edges on two sides, or warns that a list looks as if they were.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use partcover_graph::{Names, VertexId};

use crate::draft::{Bipartite, Draft};
use crate::error::Result;
use crate::memory::{VERTEX_BYTES, ensure_memory};
use crate::reading::Reading;
use crate::roles::{END_NAMES, Role, Side, simplified};
use crate::wording::quoted;

const SOURCE: u8 = 1;
const TARGET: u8 = 2;

pub(crate) fn settle(draft: &mut Draft, reading: &mut Reading) -> Result<()> {
    match (draft.bipartite, reading.input.syntax.bipartite) {
        (Bipartite::Yes, _) | (Bipartite::Unsaid, true) => return split(draft, reading),
        (Bipartite::No, true) if draft.items.is_none() => {
            reading.warn("lists its own vertices, so --bipartite changes nothing; leave it out");
        }
        (Bipartite::Unsaid, false) if looks_two_sided(draft, reading) => warn(reading),
        (Bipartite::No | Bipartite::Unsaid | Bipartite::Settled, _) => {}
    }
    Ok(())
}

pub(crate) fn warn(reading: &mut Reading) {
    reading.warn(
        "an id is one vertex at either end of an edge; if the ends are on two sides, so that worker 1 is not \
         task 1, pass --bipartite",
    );
}

/// For each vertex, the ends at which it stands.
fn uses(ends: &[[VertexId; 2]], vertex_count: usize) -> Vec<u8> {
    let mut uses = vec![0; vertex_count];
    for [source, target] in ends {
        uses[source.index()] |= SOURCE;
        uses[target.index()] |= TARGET;
    }
    uses
}

/// The names of the two columns, if they have any.
fn end_names<'a>(reading: &'a Reading) -> Option<[&'a str; 2]> {
    let [source, target] = [Role::Source, Role::Target].map(|end| reading.column_name(Side::Edges, end));
    Some([source?, target?]).filter(|names| names.iter().all(|name| !name.starts_with("column ")))
}

/// Ids stay as they are unless one is on both sides. Then each takes the name of its column in front.
fn split(draft: &mut Draft, reading: &mut Reading) -> Result<()> {
    let uses = uses(&draft.ends, draft.names.len());
    let Some(shared) = uses.iter().position(|&ends| ends == SOURCE | TARGET) else { return Ok(()) };
    reading.input.limits.check_vertices(uses.iter().map(|ends| u64::from(ends.count_ones())).sum())?;
    ensure_memory(2 * uses.len(), VERTEX_BYTES)?;
    let is_usable = |names: &[&str; 2]| names[0] != names[1] && !names.iter().any(|name| name.contains(':'));
    let prefixes = end_names(reading).filter(is_usable).unwrap_or(["source", "target"]);
    let mut names = Names::new();
    for (end, prefix) in prefixes.into_iter().enumerate() {
        let mut numbers = vec![VertexId::new(0); uses.len()];
        for (vertex, id) in
            draft.names.iter().enumerate().filter(|&(at, _)| uses[at] & [SOURCE, TARGET][end] != 0)
        {
            numbers[vertex] = VertexId::new(names.len() as u32);
            names.push(&format!("{prefix}:{id}"));
        }
        draft.ends.iter_mut().for_each(|ends| ends[end] = numbers[ends[end].index()]);
    }
    let [first, second] = prefixes.map(|prefix| quoted(&format!("{prefix}:{}", draft.names.get(shared))));
    reading
        .note(format!("has two sides that share ids, so its vertices are named like {first} and {second}"));
    draft.names = names;
    Ok(())
}

fn looks_two_sided(draft: &Draft, reading: &Reading) -> bool {
    let are_two_kinds = end_names(reading).is_some_and(|names| are_two_kinds(names.map(simplified)));
    if are_two_kinds {
        let uses = uses(&draft.ends, draft.names.len());
        let has_loop = || draft.ends.iter().any(|[u, v]| u == v);
        return uses.contains(&(SOURCE | TARGET)) && (is_numbered(draft) || has_loop());
    }
    is_like_an_assignment(draft)
}

fn is_numbered(draft: &Draft) -> bool {
    draft.names.iter().take(100).all(|id| id.bytes().all(|byte| byte.is_ascii_digit()))
}

/// Two sides that are both numbered from the start show as loops, and as one side's ids all standing on the
/// other too. Named vertices must also have every pair.
pub(crate) fn is_like_an_assignment(draft: &Draft) -> bool {
    let ends = &draft.ends;
    if !ends.iter().any(|[u, v]| u == v) {
        return false;
    }
    let uses = uses(ends, draft.names.len());
    let count = |wanted: u8| uses.iter().filter(|&&ends| ends & wanted == wanted).count();
    let (sources, targets, shared) = (count(SOURCE), count(TARGET), count(SOURCE | TARGET));
    let pairs = sources.saturating_mul(targets);
    shared > 1
        && shared == sources.min(targets)
        && (ends.len() == pairs || (ends.len() < pairs && is_numbered(draft)))
        && !is_symmetric(draft)
}

/// Whether every edge also stands in the other direction, with the same values. Comparing two sums of hashes
/// spares a sort, and a collision would only cost a warning.
fn is_symmetric(draft: &Draft) -> bool {
    let hasher = FixedState::default();
    let balance = draft.ends.iter().enumerate().fold(0u64, |balance, (edge, &[u, v])| {
        let values = draft.edges.iter().fold(0, |all, column| hasher.hash_one((all, column.1.key(edge))));
        balance.wrapping_add(hasher.hash_one((u, v, values))).wrapping_sub(hasher.hash_one((v, u, values)))
    });
    balance == 0
}

/// `worker` and `task` are two kinds of thing. `player1` and `player2`, or `from_city` and `to_city`, are one.
fn are_two_kinds(names: [String; 2]) -> bool {
    const DIRECTIONS: [&str; 24] = [
        "source", "target", "from", "to", "src", "dst", "orig", "dest", "start", "end", "left", "right",
        "first", "second", "parent", "child", "node", "vertex", "head", "tail", "home", "away", "winner",
        "sender",
    ];
    let is_directed =
        |name: &String| DIRECTIONS.iter().any(|word| name.starts_with(word) || name.ends_with(word));
    let [first, second] = names.each_ref().map(|name| name.trim_end_matches("id"));
    let shared_start = first.bytes().zip(second.bytes()).take_while(|(a, b)| a == b).count();
    let shared_end = first.bytes().rev().zip(second.bytes().rev()).take_while(|(a, b)| a == b).count();
    !END_NAMES.contains(&[&names[0], &names[1]])
        && !names.iter().all(is_directed)
        && first.len().min(second.len()) > 2
        && shared_start < 3
        && shared_end < 4
}
