//! Hints to the processor and the kernel for loops that wait on memory.
//!
//! Invariant: neither hint reads, writes or frees anything, so no result can depend on them.
#![allow(unsafe_code)]

/// The most values that a caller's iterator gets room for in advance. It may promise more than there
/// is memory for, and then be refused at its first item.
pub(crate) const MOST_RESERVED: usize = 1 << 24;

/// Starts loading `values[index]` into the cache. An index out of range does no harm.
#[inline(always)]
pub fn prefetch<T>(values: &[T], index: usize) {
    let address = values.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: SSE is part of x86-64, and a prefetch never faults, whatever the address.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

/// An empty vector with room for `capacity` values, on huge pages where Linux grants them. That
/// saves most page faults and TLB misses on a large array.
#[inline]
pub fn large_vec<T>(capacity: usize) -> Vec<T> {
    let values = Vec::<T>::with_capacity(capacity);
    #[cfg(target_os = "linux")]
    const HUGE_PAGE: usize = 2 << 20;
    #[cfg(target_os = "linux")]
    if capacity * size_of::<T>() >= HUGE_PAGE {
        let (base, bytes) = (values.as_ptr().cast::<u8>(), capacity * size_of::<T>());
        let skipped = base.addr().next_multiple_of(HUGE_PAGE) - base.addr();
        let length = bytes.saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
        if length > 0 {
            debug_assert!(skipped + length <= bytes);
            // SAFETY: the range lies inside this allocation, and the advice changes no contents.
            unsafe {
                libc::madvise(base.add(skipped).cast_mut().cast(), length, libc::MADV_HUGEPAGE);
            }
        }
    }
    values
}

/// `vec![value; len]` in a [`large_vec`].
pub fn large_filled<T: Clone>(value: T, len: usize) -> Vec<T> {
    let mut values = large_vec(len);
    values.resize(len, value);
    values
}

/// Empties `buffer`, and replaces it by a [`large_vec`] unless it has room for `capacity` values.
#[inline]
pub fn make_room<T>(buffer: &mut Vec<T>, capacity: usize) {
    buffer.clear();
    if buffer.capacity() < capacity {
        *buffer = large_vec(capacity);
    }
}

/// `Vec::reserve`, which makes an empty vector a [`large_vec`].
#[inline]
pub fn reserve<T>(values: &mut Vec<T>, more: usize) {
    if values.is_empty() { make_room(values, more) } else { values.reserve(more) }
}
