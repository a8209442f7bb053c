//! Grows the lists of a graph so that a lack of memory is an error and not an abort.

use partcover_graph::{Network, VertexId};

use crate::error::{Error, Result};
use crate::{Problem, SizeLimits};

/// About what a vertex takes while it is read: its name, its hash entry and an attribute.
pub(crate) const VERTEX_BYTES: usize = 64;

/// Below this size a request would come from the heap, and teach malloc to keep large blocks there.
const SMALLEST_PROBE: usize = 33 << 20;

#[inline]
pub(crate) fn push_edges(
    ends: &mut Vec<[VertexId; 2]>,
    more: impl ExactSizeIterator<Item = [VertexId; 2]>,
    limits: &SizeLimits,
) -> Result<()> {
    limits.check_edges((ends.len() + more.len()) as u64)?;
    make_room(ends, more.len(), 32)?;
    ends.extend(more);
    Ok(())
}

/// Makes room for `more` items. Before `list` doubles, checks that as many again fit, of `bytes` each with all
/// that goes with them.
#[inline]
pub(crate) fn make_room<T>(list: &mut Vec<T>, more: usize, bytes: usize) -> Result<()> {
    if list.capacity() - list.len() < more {
        ensure_memory(list.len(), bytes)?;
        list.try_reserve(more).map_err(|_| Error::out_of_memory())?;
    }
    Ok(())
}

/// A header of a few bytes can make millions of vertices, which cost the solver more than they cost the reader.
/// The sizes are what an isolated vertex adds to the address space of a run.
pub(crate) fn ensure_room_to_solve(network: &Network, problem: Option<Problem>) -> Result<()> {
    const ITEM_BYTES: usize = 152;
    /// The stacks and heaps of the solver's threads.
    const THREAD_BYTES: usize = 160 << 20;
    let vertex_bytes = match problem {
        Some(Problem::Matching) => 168,
        Some(Problem::EdgeCover) => 208,
        Some(Problem::VertexCover | Problem::SetCover) | None => 48,
    };
    let (vertices, items) =
        (network.names.len(), network.items.as_ref().map_or(0, |items| items.names.len()));
    let bytes = vertices.saturating_mul(vertex_bytes).saturating_add(items.saturating_mul(ITEM_BYTES));
    let total = if bytes < SMALLEST_PROBE { 0 } else { bytes.saturating_add(THREAD_BYTES) };
    ensure_memory(total, 1).map_err(|error| {
        let what = if network.items.is_some() {
            format!("{vertices} sites and {items} items")
        } else {
            format!("{vertices} vertices")
        };
        error.reword(|cause| {
            format!("{cause}: {what} need about {} MiB more; raise the memory cap", total >> 20)
        })
    })
}

/// Growing a collection aborts the process under a memory cap, so we first ask for the space in a way that
/// can fail. The pages are never touched, which makes that free.
pub(crate) fn ensure_memory(count: usize, bytes: usize) -> Result<()> {
    let total = count.saturating_mul(bytes);
    let mut probe = Vec::<u8>::new();
    if total >= SMALLEST_PROBE {
        probe.try_reserve_exact(total).map_err(|_| Error::out_of_memory())?;
    }
    std::hint::black_box(&mut probe);
    Ok(())
}
