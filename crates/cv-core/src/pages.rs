//! Large vectors on huge pages. With small ones, page faults and address translation take a seventh of
//! the time on ten million rows.

const LARGE: usize = 4 << 20;

/// Makes room for `more` items, as [`Vec::reserve`] does.
pub fn reserve<T>(values: &mut Vec<T>, more: usize) {
    let before = values.capacity();
    values.reserve(more);
    let bytes = values.capacity() * size_of::<T>();
    if values.capacity() != before && bytes >= LARGE {
        advise(values.as_mut_ptr().cast(), bytes);
    }
}

/// An empty vector with room for `capacity` items.
pub fn with_capacity<T>(capacity: usize) -> Vec<T> {
    let mut values = Vec::new();
    reserve(&mut values, capacity);
    values
}

/// `vec![value; len]`.
pub fn filled<T: Clone>(value: T, len: usize) -> Vec<T> {
    let mut values = with_capacity(len);
    values.resize(len, value);
    values
}

/// A vector of the number 0. The system hands out such pages when they are first used, by whichever thread.
pub fn zeroed<T: Clone + Default>(len: usize) -> Vec<T> {
    let mut values = vec![T::default(); len];
    if size_of_val(&values[..]) >= LARGE {
        advise(values.as_mut_ptr().cast(), size_of_val(&values[..]));
    }
    values
}

#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn advise(start: *mut u8, bytes: usize) {
    // From the start of the page, so that the allocator's mapping stays whole and can still grow in place.
    let offset = start.addr() % 4096;
    // SAFETY: this advice changes neither the content of memory nor its protection, and a refusal is harmless.
    unsafe { libc::madvise(start.wrapping_sub(offset).cast(), offset + bytes, libc::MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
fn advise(_start: *mut u8, _bytes: usize) {}
