//! What is done for the processor's sake: huge pages, prefetches, and comparisons without branches.

/// An empty vector that the system is asked to back with huge pages. Random reads then stop missing the TLB, and
/// filling it takes few page faults.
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

/// One instruction, where `max` takes several to treat NaN.
#[inline]
pub(crate) fn larger<F: PartialOrd>(a: F, b: F) -> F {
    if a > b { a } else { b }
}

/// The same for `min`.
#[inline]
pub(crate) fn smaller<F: PartialOrd>(a: F, b: F) -> F {
    if a < b { a } else { b }
}
