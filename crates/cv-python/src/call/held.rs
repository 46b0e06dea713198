//! Rust values that are no plain data, and that Python only holds.

use std::any::{Any, type_name};
use std::fmt::Display;
use std::ops::Deref;
use std::sync::Arc;

use pyo3::prelude::*;

use super::{Argument, Output, Tree};
use crate::error::wrong_type;

/// The attribute under which a Python object keeps its [`Handle`].
const ATTRIBUTE: &str = "_handle";

#[pyclass(frozen, module = "credit_validation._native")]
pub struct Handle(Arc<dyn Any + Send + Sync>);

pub struct Held<T>(Arc<T>);

impl<T> From<T> for Held<T> {
    fn from(value: T) -> Self {
        Self(Arc::new(value))
    }
}

impl<T> Deref for Held<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

fn class<T>() -> &'static str {
    type_name::<T>().rsplit("::").next().unwrap_or_default()
}

impl<T: Send + Sync + 'static> Argument for Held<T> {
    fn annotation() -> String {
        class::<T>().into()
    }

    fn read(name: &dyn Display, value: &Bound<'_, PyAny>) -> PyResult<Self> {
        let handle = value.getattr(ATTRIBUTE).ok().and_then(|handle| handle.cast_into::<Handle>().ok());
        let held = handle.and_then(|handle| handle.get().0.clone().downcast().ok());
        held.map(Self).ok_or_else(|| wrong_type(name, &format!("a {}", class::<T>()), value))
    }
}

impl<T: Send + Sync + 'static> Output for Held<T> {
    fn tree(self) -> credit_validation::Result<Tree> {
        Ok(Tree::Struct(class::<T>(), vec![(ATTRIBUTE, Tree::Handle(Handle(self.0)))]))
    }
}
