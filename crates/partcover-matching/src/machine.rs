//! What is done for the processor's sake: prefetches, and comparisons without branches.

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
