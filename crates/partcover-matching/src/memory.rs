//! Two hints to the machine. On a large graph, most of a search's time goes to waiting for memory.

/// Collects into a vector that the system is asked to back with huge pages. Random reads then stop missing the
/// TLB, and filling it takes few page faults.
pub(crate) fn large_vec<T>(items: impl ExactSizeIterator<Item = T>) -> Vec<T> {
    let mut vec = large_room(items.len());
    vec.extend(items);
    vec
}

/// An empty vector of that kind.
pub(crate) fn large_room<T>(capacity: usize) -> Vec<T> {
    #[allow(unused_mut, reason = "only Linux takes the advice")]
    let mut vec = Vec::with_capacity(capacity);
    #[cfg(all(target_os = "linux", not(miri)))]
    {
        const HUGE_PAGE: usize = 2 << 20;
        let memory = vec.spare_capacity_mut();
        let start = memory.as_mut_ptr().cast::<u8>();
        let skipped = start.addr().wrapping_neg() % HUGE_PAGE;
        let length = size_of_val(memory).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
        if length > 0 {
            // SAFETY: the range lies within our own allocation, and this advice never changes its contents.
            // If it is refused, the pages are ordinary ones.
            #[allow(unsafe_code)]
            unsafe {
                libc::madvise(start.wrapping_add(skipped).cast(), length, libc::MADV_HUGEPAGE)
            };
        }
    }
    vec
}

/// Starts loading `items[index]` into the cache. The index may be out of range.
#[inline]
pub(crate) fn prefetch<T>(items: &[T], index: usize) {
    let _address = items.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    #[allow(unsafe_code)]
    // SAFETY: every x86-64 has SSE, and a prefetch of any address neither faults nor changes anything.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_address.cast());
    }
}
