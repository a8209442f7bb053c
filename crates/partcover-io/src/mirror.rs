//! Counts an edge once that a graph file lists in both directions.

use partcover_graph::{EdgeGroups, VertexId};

use crate::draft::Draft;
use crate::error::Result;
use crate::memory::ensure_memory;
use crate::reading::Reading;
use crate::roles::Role;
use crate::wording::counted;

/// Two directions are one edge only if they agree in every attribute that is read, so nothing is lost.
pub(crate) fn merge(draft: &mut Draft, reading: &mut Reading) -> Result<()> {
    let ends = &draft.ends;
    if ends.iter().all(|[u, v]| u <= v) || ends.iter().all(|[u, v]| u >= v) {
        return Ok(());
    }
    ensure_memory(ends.len(), 32)?;
    let is_directed = matches!(reading.input.edge_groups_from, Some(EdgeGroups::Source | EdgeGroups::Target));
    let is_group = |role| is_directed && matches!(role, Role::Group | Role::MoreGroups(_));
    let groups: Vec<_> = draft.vertices.iter().filter(|column| is_group(column.0)).collect();
    let pairs = pair_off(ends, |edge| {
        let own = draft.edges.iter().map(|column| column.1.key(edge));
        own.chain(groups.iter().map(|column| column.1.key(ends[edge][0].index()))).collect::<Vec<_>>()
    });

    if pairs.differing > 0 {
        reading.note(format!(
            "joins {} in both directions with different values; those edges stay apart",
            counted(pairs.differing, "pair")
        ));
    }
    if pairs.merged > 0 {
        reading.note(format!(
            "lists {} in both directions; each counts once, which leaves {} of {} (see --keep-both-directions)",
            counted(ends.len() - pairs.kept.len(), "edge"),
            pairs.kept.len(),
            ends.len()
        ));
        draft.ends = pairs.kept.iter().map(|&edge| ends[edge as usize]).collect();
        draft.edges.iter_mut().for_each(|(_, column)| *column = column.select(&pairs.kept));
    }
    Ok(())
}

pub(crate) struct Pairs {
    /// The edges that remain, in order: those without a partner, and the earlier of each pair.
    pub(crate) kept: Vec<u32>,
    pub(crate) is_paired: Vec<bool>,
    /// The pairs that are not loops. A loop listed twice is no sign that a file lists both directions.
    merged: usize,
    /// The pairs of vertices left with an unpaired edge in each direction.
    differing: usize,
}

/// Pairs each edge with at most one that has the opposite direction and the same `values`.
pub(crate) fn pair_off<K: Ord>(ends: &[[VertexId; 2]], values: impl Fn(usize) -> K) -> Pairs {
    let mut order: Vec<_> = (0u32..).zip(ends).map(|(edge, &[u, v])| (u.min(v), u.max(v), edge)).collect();
    order.sort_unstable();
    let is_forward = |edge: usize| ends[edge][0] < ends[edge][1];
    let (mut is_paired, mut is_dropped) = (vec![false; ends.len()], vec![false; ends.len()]);
    let (mut merged, mut differing) = (0, 0);
    let mut keyed = Vec::new();
    for run in order.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).filter(|run| run.len() > 1) {
        let is_loop = run[0].0 == run[0].1;
        keyed.clear();
        keyed.extend(
            run.iter().map(|entry| entry.2 as usize).map(|edge| (values(edge), is_forward(edge), edge)),
        );
        keyed.sort_unstable();
        for equal in keyed.chunk_by(|a, b| a.0 == b.0) {
            let middle =
                if is_loop { equal.len().div_ceil(2) } else { equal.partition_point(|entry| !entry.1) };
            for (&(_, _, a), &(_, _, b)) in equal[..middle].iter().zip(&equal[middle..]) {
                (is_paired[a], is_paired[b], is_dropped[a.max(b)]) = (true, true, true);
                merged += usize::from(!is_loop);
            }
        }
        let has_unpaired = |forward| keyed.iter().any(|entry| entry.1 == forward && !is_paired[entry.2]);
        differing += usize::from(has_unpaired(true) && has_unpaired(false));
    }
    let kept = (0..ends.len() as u32).filter(|&edge| !is_dropped[edge as usize]).collect();
    Pairs { kept, is_paired, merged, differing }
}
