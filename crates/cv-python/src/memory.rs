//! Borrows memory from Python without copying it. All of the crate's `unsafe` is here.
#![allow(unsafe_code)]

use std::panic::AssertUnwindSafe;
use std::ptr::NonNull;
use std::sync::Arc;

use arrow_array::ffi_stream::FFI_ArrowArrayStream;
use arrow_buffer::{ArrowNativeType, Buffer, ScalarBuffer};
use pyo3::buffer::PyUntypedBuffer;
use pyo3::exceptions::PyBufferError;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

/// The values of a contiguous array. As with NumPy, no other thread may write to it meanwhile.
pub fn values<T: ArrowNativeType>(array: &Bound<'_, PyAny>) -> PyResult<ScalarBuffer<T>> {
    let view = PyUntypedBuffer::get(array)?;
    let (start, bytes) = (view.buf_ptr().cast::<u8>(), view.len_bytes());
    let Some(start) = NonNull::new(start).filter(|_| bytes > 0) else { return Ok(Vec::new().into()) };
    if !view.is_c_contiguous() || view.item_size() != size_of::<T>() || !start.cast::<T>().is_aligned() {
        return Err(PyBufferError::new_err("the array must be contiguous, aligned and of the stated type"));
    }
    // SAFETY: a contiguous view covers `bytes` bytes from `start` until it is released, and the buffer
    // owns the view. Every bit pattern is a valid `ArrowNativeType`.
    Ok(unsafe { Buffer::from_custom_allocation(start, bytes, Arc::new(AssertUnwindSafe(view))) }.into())
}

/// Takes the stream out of what `__arrow_c_stream__` returned.
pub fn stream(capsule: &Bound<'_, PyCapsule>) -> PyResult<FFI_ArrowArrayStream> {
    let pointer = capsule.pointer_checked(Some(c"arrow_array_stream"))?;
    // SAFETY: by Arrow's PyCapsule interface, a capsule of this name holds an `ArrowArrayStream` that
    // its consumer may move out. `from_raw` leaves a released one behind for the capsule's destructor.
    Ok(unsafe { FFI_ArrowArrayStream::from_raw(pointer.as_ptr().cast()) })
}
