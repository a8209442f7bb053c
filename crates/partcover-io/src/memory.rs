//! Grows the lists of a graph so that a lack of memory is an error and not an abort.

use partcover_graph::VertexId;

use crate::SizeLimits;
use crate::error::{Error, Result};

/// About what a vertex takes while it is read: its name, its hash entry and an attribute.
pub(crate) const VERTEX_BYTES: usize = 64;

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

/// Growing a collection aborts the process under a memory cap, so we first ask for the space in a way that
/// can fail. The pages are never touched, which makes that free.
pub(crate) fn ensure_memory(count: usize, bytes: usize) -> Result<()> {
    // Below this size the request would come from the heap, and teach malloc to keep large blocks there.
    const SMALLEST: usize = 33 << 20;
    let total = count.saturating_mul(bytes);
    let mut probe = Vec::<u8>::new();
    if total >= SMALLEST {
        probe.try_reserve_exact(total).map_err(|_| Error::out_of_memory())?;
    }
    std::hint::black_box(&mut probe);
    Ok(())
}
