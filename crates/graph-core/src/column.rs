//! A typed list of wide numbers, one for each node or arc of an answer.

use std::fmt;
use std::ops::{Index, Range};
use std::sync::OnceLock;

use crate::Wide;
use crate::base::{Parts, Values};

/// A list of `i128` or `f64` values by position, stored in as few bytes as they need.
///
/// An exact sum of floats often has more digits than an `f64` holds. A float column then keeps
/// the nearest `f64` as the value and the rest as [`remainders`](Self::remainders), which lets a
/// checker work with no tolerance.
///
/// ```
/// let column: arcwise_graph_core::Column<i128> = [3, 1 << 100].into_iter().collect();
/// assert_eq!(column.get(1), Some(1 << 100));
/// assert_eq!(column.get(2), None);
/// assert_eq!(column[0], 3);
/// assert_eq!((&column).into_iter().min(), Some(3));
/// ```
#[derive(Clone)]
pub struct Column<W> {
    values: Values,
    /// Indexing must lend a `W`, so the first use of it makes this copy.
    indexed: OnceLock<Box<[W]>>,
}

impl<W: Wide> Column<W> {
    pub(crate) fn from_values(values: Values) -> Self {
        debug_assert_eq!(values.kind(), W::KIND);
        Self { values, indexed: OnceLock::new() }
    }

    /// The number of values.
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether there are no values.
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// The value at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> Option<W> {
        (index < self.len()).then(|| self.values.wide(index))
    }

    /// All values in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = W> + DoubleEndedIterator + Clone + '_ {
        (0..self.len()).map(|index| self.values.wide(index))
    }

    /// What to add to the value at `index` to make it exact. Empty for integers.
    pub fn remainders(&self, index: usize) -> impl Iterator<Item = f64> + '_ {
        self.values.remainders(index)
    }

    /// The first remainder of each value or 0, in a list that may stop early, and `(index, part)`
    /// for all further ones, for checkers' loops.
    #[doc(hidden)]
    pub fn remainder_slices(&self) -> (&[f64], &[(usize, f64)]) {
        self.values.remainder_slices()
    }

    /// The list, for a solver to write over.
    #[inline]
    pub(crate) fn values_mut(&mut self) -> &mut Values {
        self.indexed.take();
        &mut self.values
    }

    /// Appends a value.
    #[inline]
    pub fn push(&mut self, value: W) {
        self.indexed.take();
        self.values.push(value.to_scalar());
    }
}

impl Values {
    /// The same list with its type, which must be of the list's kind.
    pub fn into_column<W: Wide>(self) -> Column<W> {
        Column::from_values(self)
    }
}

impl Column<f64> {
    /// Appends the number that is exactly `value` plus all of `remainders`.
    pub fn push_exact(&mut self, value: f64, remainders: impl IntoIterator<Item = f64>) {
        self.indexed.take();
        self.values.push_exact(value, remainders);
    }
}

impl<W: Wide> Default for Column<W> {
    fn default() -> Self {
        Self::from_values(Values::new(W::KIND))
    }
}

impl<W: Wide> FromIterator<W> for Column<W> {
    fn from_iter<T: IntoIterator<Item = W>>(values: T) -> Self {
        let mut column = Self::default();
        values.into_iter().for_each(|value| column.push(value));
        column
    }
}

impl<W: PartialEq> PartialEq for Column<W> {
    fn eq(&self, other: &Self) -> bool {
        self.values == other.values
    }
}

/// Panics past the end, as a slice does. The first use widens the whole column, which
/// [`get`](Column::get) does not.
impl<W: Wide> Index<usize> for Column<W> {
    type Output = W;

    fn index(&self, index: usize) -> &W {
        &self.indexed.get_or_init(|| self.iter().collect())[index]
    }
}

impl<'a, W: Wide> IntoIterator for &'a Column<W> {
    type Item = W;
    type IntoIter = ColumnIter<'a, W>;

    fn into_iter(self) -> Self::IntoIter {
        ColumnIter { column: self, indices: 0..self.len() }
    }
}

/// The values of a [`Column`] in order.
#[derive(Clone)]
pub struct ColumnIter<'a, W> {
    column: &'a Column<W>,
    indices: Range<usize>,
}

impl<W: Wide> Iterator for ColumnIter<'_, W> {
    type Item = W;

    fn next(&mut self) -> Option<W> {
        self.column.get(self.indices.next()?)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl<W: Wide> DoubleEndedIterator for ColumnIter<'_, W> {
    fn next_back(&mut self) -> Option<W> {
        self.column.get(self.indices.next_back()?)
    }
}

impl<W: Wide> ExactSizeIterator for ColumnIter<'_, W> {}

impl<W: Wide> fmt::Debug for ColumnIter<'_, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

impl<W: Wide> fmt::Debug for Column<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

impl<W> Parts for Column<W> {
    type Parts = Values;

    #[inline]
    fn parts(&self) -> &Values {
        &self.values
    }
}

#[cfg(feature = "serde")]
mod stored {
    use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

    use super::Column;
    use crate::Wide;
    use crate::base::{Kind, Sequence};

    #[derive(Serialize, Deserialize)]
    struct Stored<V, R> {
        values: V,
        #[serde(default)]
        remainders: R,
    }

    impl<W: Wide> Serialize for Column<W> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let remainders: Vec<_> = self.values.all_remainders().collect();
            Stored { values: Sequence(self.iter()), remainders }.serialize(serializer)
        }
    }

    impl<'de, W: Wide> Deserialize<'de> for Column<W> {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let Stored::<Vec<W>, Vec<(usize, f64)>> { values, mut remainders } =
                Stored::deserialize(deserializer)?;
            let stray = |&(index, _): &(usize, f64)| W::KIND == Kind::Int || index >= values.len();
            if let Some((index, _)) = remainders.iter().copied().find(stray) {
                return Err(D::Error::custom(format!("no float at {index} to take a remainder")));
            }
            remainders.sort_by_key(|&(index, _)| index);
            let mut column: Self = values.into_iter().collect();
            remainders.into_iter().for_each(|(at, part)| column.values.add_remainder(at, part));
            Ok(column)
        }
    }
}
