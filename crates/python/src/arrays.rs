//! Borrows the package's arrays, and picks the code for their number type.
//!
//! Each type costs build time, so there are few. The package converts all others without rounding.

use std::ops::Deref;

use arcwise_graph_core::{Number, Sense};
use numpy::{Element, PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;

use crate::failure::{Failure, Fallible};

pub(crate) type Any<'py> = Bound<'py, PyAny>;

/// A number type that arrays come in.
pub(crate) trait Scalar: Number + Element {}

impl<T: Number + Element> Scalar for T {}

/// A contiguous array of one dimension.
pub(crate) struct List<'py, T: Element>(PyReadonlyArray1<'py, T>);

impl<'py, T: Element> List<'py, T> {
    pub(crate) fn of(array: &Any<'py>) -> Fallible<Self> {
        let array = array.cast::<PyArray1<T>>().map_err(PyErr::from)?;
        let array = array.try_readonly().map_err(Failure::runtime)?;
        array.as_slice().map_err(Failure::invalid)?;
        Ok(Self(array))
    }
}

impl<T: Element> Deref for List<'_, T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        self.0.as_slice().unwrap_or_default()
    }
}

impl<'a, 'py, T: Element> FromPyObject<'a, 'py> for List<'py, T> {
    type Error = PyErr;

    fn extract(array: Borrowed<'a, 'py, PyAny>) -> PyResult<Self> {
        Ok(Self::of(&array)?)
    }
}

/// Positions of nodes, arcs, rows or columns. None is negative.
pub(crate) type Indices<'py> = List<'py, i32>;

pub(crate) fn pairs<'a>(
    first: &'a [i32],
    second: &'a [i32],
) -> impl Iterator<Item = (usize, usize)> + Clone + 'a {
    first.iter().zip(second).map(|(&first, &second)| (first as usize, second as usize))
}

pub(crate) fn holds<T: Element>(array: &Any<'_>) -> bool {
    array.is_instance_of::<PyArray1<T>>()
}

pub(crate) fn sense(maximize: bool) -> Sense {
    if maximize { Sense::Maximize } else { Sense::Minimize }
}

/// Something for `i64`, or for `f64`.
pub(crate) enum Kind<I, F> {
    Int(I),
    Float(F),
}

/// `kind_of!(array, function(arguments))` calls the function for the array's type.
macro_rules! kind_of {
    ($array:expr, $function:ident $arguments:tt) => {
        if $crate::arrays::holds::<i64>($array) {
            $crate::arrays::Kind::Int($function::<i64> $arguments?)
        } else {
            $crate::arrays::Kind::Float($function::<f64> $arguments?)
        }
    };
}

/// `by_kind!(kind, |inner| body)` compiles the body for each variant.
macro_rules! by_kind {
    ($kind:expr, |$inner:ident| $body:expr) => {
        match $kind {
            $crate::arrays::Kind::Int($inner) => $body,
            $crate::arrays::Kind::Float($inner) => $body,
        }
    };
}

/// Something for a pair of cost and amount types. Amounts stay `f32` because their type sets how
/// nearly they must balance.
pub(crate) enum Kinds<II, FI, FF, FS> {
    IntInt(II),
    FloatInt(FI),
    FloatFloat(FF),
    FloatSingle(FS),
}

/// [`kind_of`] for the arrays of costs and of amounts.
macro_rules! kinds_of {
    ($costs:expr, $amounts:expr, $function:ident $arguments:tt) => {{
        use $crate::arrays::{Kinds, holds};
        if holds::<i64>($costs) {
            Kinds::IntInt($function::<i64, i64> $arguments?)
        } else if holds::<i64>($amounts) {
            Kinds::FloatInt($function::<f64, i64> $arguments?)
        } else if holds::<f64>($amounts) {
            Kinds::FloatFloat($function::<f64, f64> $arguments?)
        } else {
            Kinds::FloatSingle($function::<f64, f32> $arguments?)
        }
    }};
}

/// [`by_kind`] for [`Kinds`].
macro_rules! by_kinds {
    ($kinds:expr, |$inner:ident| $body:expr) => {
        match $kinds {
            $crate::arrays::Kinds::IntInt($inner) => $body,
            $crate::arrays::Kinds::FloatInt($inner) => $body,
            $crate::arrays::Kinds::FloatFloat($inner) => $body,
            $crate::arrays::Kinds::FloatSingle($inner) => $body,
        }
    };
}

/// `map_kind!(kind, |inner| body)` is [`by_kind`], with the result in the same variant.
macro_rules! map_kind {
    ($kind:expr, |$inner:ident| $body:expr) => {
        match $kind {
            $crate::arrays::Kind::Int($inner) => $crate::arrays::Kind::Int($body),
            $crate::arrays::Kind::Float($inner) => $crate::arrays::Kind::Float($body),
        }
    };
}

pub(crate) use {by_kind, by_kinds, kind_of, kinds_of, map_kind};
