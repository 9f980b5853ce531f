//! What a solve hands back: plain data, made without the GIL, that then becomes Python objects.

use arcwise_graph_core::{ArcId, Interval, Limits, NodeId, Wide};
use numpy::{IntoPyArray, PyArray1};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::call::{Call, SERIAL};
use crate::failure::{Failure, Fallible};

pub(crate) type Fields = Vec<(&'static str, Value)>;

/// `fields![name: value, ...]`, for values that convert to a [`Value`].
macro_rules! fields {
    ($($name:ident: $value:expr),* $(,)?) => {
        vec![$((stringify!($name), $crate::value::Value::from($value))),*]
    };
}
pub(crate) use fields;

pub(crate) enum Value {
    None,
    Flag(bool),
    Int(i128),
    Float(f64),
    Text(String),
    Ints(Vec<i64>),
    /// Becomes an array of Python integers.
    WideInts(Vec<i128>),
    Floats(Vec<f64>),
    Masked(Box<Value>, Vec<bool>),
    List(Vec<Value>),
    Record(Fields),
    Proof(Proof),
    /// The name of an exception in `arcwise._errors`, its message, and its witness.
    Refutation(&'static str, String, Fields),
    Error(Failure),
}

impl<'py> IntoPyObject<'py> for Value {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    /// An exception is raised, unless it is one outcome in a list.
    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        match self {
            Self::None => Ok(py.None().into_bound(py)),
            Self::Flag(flag) => flag.into_bound_py_any(py),
            Self::Int(number) => match i64::try_from(number) {
                Ok(small) => small.into_bound_py_any(py),
                Err(_) => number.into_bound_py_any(py),
            },
            Self::Float(number) => number.into_bound_py_any(py),
            Self::Text(text) => text.into_bound_py_any(py),
            // A copy, since SciPy takes as indices only arrays that own their memory.
            Self::Ints(list) => Ok(PyArray1::from_slice(py, &list).into_any()),
            Self::WideInts(list) => py.import("numpy")?.call_method1("array", (list, "object")),
            Self::Floats(list) => Ok(list.into_pyarray(py).into_any()),
            Self::Masked(values, mask) => {
                py.import("numpy.ma")?.call_method1("MaskedArray", (*values, mask.into_pyarray(py)))
            }
            Self::List(values) => {
                let caught = |error: PyErr| error.into_value(py).into_bound(py).into_any();
                let items =
                    values.into_iter().map(|value| value.into_pyobject(py).unwrap_or_else(caught));
                items.collect::<Vec<_>>().into_bound_py_any(py)
            }
            Self::Record(fields) => {
                let record = PyDict::new(py);
                fields.into_iter().try_for_each(|(name, value)| record.set_item(name, value))?;
                Ok(record.into_any())
            }
            Self::Proof(proof) => proof.into_bound_py_any(py),
            Self::Refutation(class, message, witness) => {
                let errors = py.import("arcwise._errors")?;
                let witness = Self::Record(witness).into_pyobject(py)?;
                let witness = errors.getattr("Witness")?.call((), Some(witness.cast()?))?;
                Err(PyErr::from_value(errors.call_method1(class, (message, witness))?))
            }
            Self::Error(failure) => Err(failure.0),
        }
    }
}

macro_rules! conversions {
    ($($type:ty => $convert:expr),*) => {$(
        impl From<$type> for Value {
            fn from(value: $type) -> Self {
                $convert(value)
            }
        }
    )*};
}

conversions!(
    bool => Self::Flag,
    i128 => Self::Int,
    usize => |count| Self::Int(count as i128),
    f64 => Self::Float,
    &str => |text: &str| Self::Text(text.to_owned()),
    Vec<Value> => Self::List,
    Fields => Self::Record
);

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::None, Into::into)
    }
}

/// The position of a node, arc, row or column, or -1 for none.
pub(crate) trait Position {
    fn position(self) -> i64;
}

impl Position for usize {
    fn position(self) -> i64 {
        self as i64
    }
}

impl Position for NodeId {
    fn position(self) -> i64 {
        self.index() as i64
    }
}

impl Position for ArcId {
    fn position(self) -> i64 {
        self.index() as i64
    }
}

impl<P: Position + Copy> Position for &P {
    fn position(self) -> i64 {
        (*self).position()
    }
}

impl<P: Position> Position for Option<P> {
    fn position(self) -> i64 {
        self.map_or(-1, P::position)
    }
}

pub(crate) fn positions(ids: impl IntoIterator<Item: Position>) -> Value {
    Value::Ints(ids.into_iter().map(Position::position).collect())
}

pub(crate) fn number<W: Wide>(number: W) -> Value {
    number.as_integer().map_or_else(|| Value::Float(number.to_f64()), Value::Int)
}

pub(crate) fn numbers<W: Wide>(list: impl IntoIterator<Item = W>) -> Value {
    let mut list = list.into_iter();
    if W::default().as_integer().is_none() {
        return Value::Floats(list.map(W::to_f64).collect());
    }
    let integer = |number: W| number.as_integer().unwrap_or_default();
    let mut narrow = Vec::with_capacity(list.size_hint().0);
    while let Some(next) = list.next().map(integer) {
        let Ok(small) = i64::try_from(next) else {
            let before = narrow.into_iter().map(i128::from);
            return Value::WideInts(before.chain([next]).chain(list.map(integer)).collect());
        };
        narrow.push(small);
    }
    Value::Ints(narrow)
}

/// Numbers with gaps, which for floats hold `gap` and for integers are masked.
pub(crate) fn with_gaps<W: Wide>(list: impl IntoIterator<Item = Option<W>>, gap: f64) -> Value {
    let list = list.into_iter();
    if W::default().as_integer().is_none() {
        return Value::Floats(list.map(|number| number.map_or(gap, W::to_f64)).collect());
    }
    // Whoever drops the mask sees the nearest thing to an infinity, and no plausible number.
    let beneath = i128::from(if gap < 0.0 { i64::MIN } else { i64::MAX });
    let mut mask = Vec::with_capacity(list.size_hint().0);
    let list = list.inspect(|number| mask.push(number.is_none()));
    let values = numbers(list.map(|number| number.and_then(W::as_integer).unwrap_or(beneath)));
    Value::Masked(Box::new(values), mask)
}

/// The lower and the upper ends. An absent range has neither.
pub(crate) fn ranges<W: Wide>(list: impl Iterator<Item = Option<Interval<W>>>) -> Value {
    let list: Vec<_> = list.collect();
    let lowest = with_gaps(list.iter().map(|&range| range?.lowest()), f64::NEG_INFINITY);
    let highest = with_gaps(list.iter().map(|&range| range?.highest()), f64::INFINITY);
    Value::List(vec![lowest, highest])
}

type Query = Box<dyn Fn([usize; 2], &Limits) -> Fallible<Value> + Send + Sync>;

/// An exact answer with its problem, behind the calls that check it or look into it.
#[pyclass(frozen, module = "arcwise._native")]
#[derive(Default)]
pub(crate) struct Proof(pub(crate) Vec<(&'static str, Query)>);

#[pymethods]
impl Proof {
    #[pyo3(signature = (query, call, first=0, second=0))]
    fn ask(
        &self,
        py: Python<'_>,
        query: &str,
        call: &Call,
        first: usize,
        second: usize,
    ) -> Fallible<Value> {
        let found = self.0.iter().find(|(name, _)| *name == query);
        let (_, query) =
            found.ok_or_else(|| Failure::invalid(format!("this answer has no {query}")))?;
        call.run(py, SERIAL, |limits| query([first, second], limits))
    }
}
