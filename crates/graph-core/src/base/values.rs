//! A list of numbers that widens its storage only when a value needs it.

use super::memory::{make_room, reserve};
use super::{Erase, Kind, Scalar, Word};
use crate::{Number, Wide};

/// The array behind [`Values`]. Integers may be in a wider variant than they need.
#[derive(Clone, Debug)]
pub enum Storage {
    /// Integers of 32 bits.
    I32(Vec<i32>),
    /// Integers of 64 bits.
    I64(Vec<i64>),
    /// Integers of 128 bits.
    I128(Vec<i128>),
    /// Floats.
    F64(Vec<f64>),
}

/// A [`Column`](crate::Column) without its type. A float list takes integer scalars too, as the nearest float.
#[derive(Clone, Debug)]
pub struct Values {
    storage: Storage,
    /// Problems have none. Boxed, since errors hold lists and should stay small.
    remainders: Option<Box<Remainders>>,
}

#[derive(Clone, Debug, Default)]
struct Remainders {
    /// The first remainder of each value or 0, up to the last that has one.
    first: Vec<f64>,
    /// `(index, part)` in order of index, for the rare values with several remainders.
    later: Vec<(usize, f64)>,
}

impl From<Storage> for Values {
    #[inline]
    fn from(storage: Storage) -> Self {
        Self { storage, remainders: None }
    }
}

impl Values {
    /// An empty list.
    #[inline]
    pub fn new(kind: Kind) -> Self {
        match kind {
            Kind::Int => Storage::I32(Vec::new()).into(),
            Kind::Float => Storage::F64(Vec::new()).into(),
        }
    }

    /// An empty list for numbers of type `N`.
    pub fn for_type<N: Number>() -> Self {
        Self::new(N::Wide::KIND)
    }

    /// A list of `len` zeros.
    pub fn zeros(kind: Kind, len: usize) -> Self {
        match kind {
            Kind::Int => Storage::I32(vec![0; len]).into(),
            Kind::Float => Storage::F64(vec![0.0; len]).into(),
        }
    }

    /// Floats that are exactly `values` plus `first` plus `later`. `first` may stop early, and is 0
    /// where a value has no remainder. `later` is in order of index, for values that have a first.
    pub fn with_remainders(values: Vec<f64>, first: Vec<f64>, later: Vec<(usize, f64)>) -> Self {
        debug_assert!(first.len() <= values.len() && later.is_sorted_by_key(|&(index, _)| index));
        let remainders = (!first.is_empty()).then(|| Box::new(Remainders { first, later }));
        Self { storage: Storage::F64(values), remainders }
    }

    /// Makes room for `more` values.
    #[inline]
    pub fn reserve(&mut self, more: usize) {
        match &mut self.storage {
            Storage::I32(values) => reserve(values, more),
            Storage::I64(values) => reserve(values, more),
            Storage::I128(values) => reserve(values, more),
            Storage::F64(values) => reserve(values, more),
        }
    }

    /// Empties the list and keeps its memory.
    #[inline]
    pub fn clear(&mut self) {
        match &mut self.storage {
            Storage::I32(values) => values.clear(),
            Storage::I64(values) => values.clear(),
            Storage::I128(values) => values.clear(),
            Storage::F64(values) => values.clear(),
        }
        if let Some(remainders) = &mut self.remainders {
            remainders.first.clear();
            remainders.later.clear();
        }
    }

    /// The array of a list of integers, emptied and with room for `len` words of type `W`.
    #[inline]
    pub fn reuse<W: Word>(&mut self, len: usize) -> &mut Vec<W> {
        let words = W::reuse(&mut self.storage);
        make_room(words, len);
        words
    }

    /// The array, and the first remainders.
    pub fn into_arrays(self) -> (Storage, Vec<f64>) {
        (self.storage, self.remainders.map(|all| all.first).unwrap_or_default())
    }

    /// The array, for loops that match on it once.
    #[inline]
    pub fn storage(&self) -> &Storage {
        &self.storage
    }

    /// Whether the list holds integers or floats.
    #[inline]
    pub fn kind(&self) -> Kind {
        if matches!(self.storage, Storage::F64(_)) { Kind::Float } else { Kind::Int }
    }

    /// The number of values.
    #[inline]
    pub fn len(&self) -> usize {
        match &self.storage {
            Storage::I32(values) => values.len(),
            Storage::I64(values) => values.len(),
            Storage::I128(values) => values.len(),
            Storage::F64(values) => values.len(),
        }
    }

    /// Whether there are no values.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The value at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> Scalar {
        match &self.storage {
            Storage::I32(values) => Scalar::Int(values[index].into()),
            Storage::I64(values) => Scalar::Int(values[index].into()),
            Storage::I128(values) => Scalar::Int(values[index]),
            Storage::F64(values) => Scalar::Float(values[index]),
        }
    }

    /// The value at `index`, in the wide type of the list's kind.
    #[inline]
    pub fn wide<W: Wide>(&self, index: usize) -> W {
        W::from_scalar(self.get(index))
    }

    /// The value at `index`, in the type that it was given in.
    #[inline]
    pub fn number<N: Number>(&self, index: usize) -> N {
        N::narrow(self.wide(index))
    }

    /// Appends a value.
    #[inline(always)]
    pub fn push(&mut self, value: Scalar) {
        match (&mut self.storage, value) {
            (Storage::I32(all), Scalar::Int(x)) if i32::try_from(x).is_ok() => all.push(x as i32),
            (Storage::F64(all), Scalar::Float(x)) => all.push(x),
            _ => self.push_integer(i128::from_scalar(value)),
        }
    }

    /// It takes no `Scalar`, which callers would have to put together in memory.
    fn push_integer(&mut self, value: i128) {
        let value = Scalar::Int(value);
        self.make_room_for(value);
        match &mut self.storage {
            Storage::I32(values) => values.push(i128::from_scalar(value) as i32),
            Storage::I64(values) => values.push(i128::from_scalar(value) as i64),
            Storage::I128(values) => values.push(i128::from_scalar(value)),
            Storage::F64(values) => values.push(f64::from_scalar(value)),
        }
    }

    /// Replaces the value at `index` in a list without remainders.
    #[inline]
    pub fn set(&mut self, index: usize, value: Scalar) {
        debug_assert!(self.remainders.is_none());
        self.make_room_for(value);
        match &mut self.storage {
            Storage::I32(values) => values[index] = i128::from_scalar(value) as i32,
            Storage::I64(values) => values[index] = i128::from_scalar(value) as i64,
            Storage::I128(values) => values[index] = i128::from_scalar(value),
            Storage::F64(values) => values[index] = f64::from_scalar(value),
        }
    }

    /// Appends to a float list the number that is exactly `value` plus `remainders`.
    #[inline]
    pub fn push_exact(&mut self, value: f64, remainders: impl IntoIterator<Item = f64>) {
        let index = self.len();
        self.push(Scalar::Float(value));
        remainders.into_iter().for_each(|part| self.add_remainder(index, part));
    }

    /// What to add to the value at `index` to make it exact.
    #[inline]
    pub fn remainders(&self, index: usize) -> impl Iterator<Item = f64> + Clone + '_ {
        let (first, later) = self.remainder_slices();
        let first = first.get(index).copied().filter(|&part| part != 0.0);
        let later = if first.is_some() { later } else { &[] };
        let later = later[later.partition_point(|&(at, _)| at < index)..].iter();
        first.into_iter().chain(later.take_while(move |&&(at, _)| at == index).map(|&(_, x)| x))
    }

    /// `(index, part)` in order of index.
    pub(crate) fn all_remainders(&self) -> impl Iterator<Item = (usize, f64)> + Clone + '_ {
        let indices = 0..self.remainder_slices().0.len();
        indices.flat_map(|index| self.remainders(index).map(move |part| (index, part)))
    }

    /// `first` and `later`, as [`with_remainders`](Self::with_remainders) takes them.
    #[inline]
    pub fn remainder_slices(&self) -> (&[f64], &[(usize, f64)]) {
        self.remainders.as_ref().map_or((&[], &[]), |all| (&all.first, &all.later))
    }

    /// Adds to the value at `index`. No later value has a remainder yet.
    #[inline]
    pub(crate) fn add_remainder(&mut self, index: usize, part: f64) {
        if part == 0.0 {
            return;
        }
        let Remainders { first, later } = &mut **self.remainders.get_or_insert_default();
        if first.len() == index && index < first.capacity() {
            first.push(part);
        } else if first.get(index).is_some_and(|&first| first != 0.0) {
            later.push((index, part));
        } else {
            if let (0, Storage::F64(values)) = (first.capacity(), &self.storage) {
                first.reserve_exact(values.capacity());
            }
            first.resize(index, 0.0);
            first.push(part);
        }
    }

    #[inline]
    fn make_room_for(&mut self, value: Scalar) {
        let Scalar::Int(value) = value else { return };
        match self.storage {
            Storage::I32(_) if i32::try_from(value).is_err() => self.widen_for(value),
            Storage::I64(_) if i64::try_from(value).is_err() => self.widen_for(value),
            _ => {}
        }
    }

    #[cold]
    fn widen_for(&mut self, value: i128) {
        let old = (0..self.len()).map(|index| self.wide::<i128>(index));
        self.storage = match i64::try_from(value) {
            Ok(_) => Storage::I64(old.map(|value| value as i64).collect()),
            Err(_) => Storage::I128(old.collect()),
        };
    }
}

impl PartialEq for Values {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len()
            && self.all_remainders().eq(other.all_remainders())
            && (0..self.len()).all(|index| self.get(index) == other.get(index))
    }
}
