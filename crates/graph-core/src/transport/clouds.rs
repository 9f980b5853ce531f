//! Costs that are distances between two clouds of points.

use std::fmt;

use crate::base::{Erase, Kind, Scalar, finite};
use crate::{Cause, InputError, Number, Place, Wide};

/// Whole numbers up to here are exact as `f64`.
const EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// How far apart two points are. With float coordinates, the cost is what `f64` arithmetic gives
/// when it adds the axes in order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Metric {
    /// The sum of the squared differences.
    #[default]
    SquaredEuclidean,
    /// The straight-line distance. It needs float coordinates.
    Euclidean,
    /// The sum of the absolute differences.
    Manhattan,
}

impl Metric {
    /// Every metric.
    pub const ALL: &[Self] = &[Self::SquaredEuclidean, Self::Euclidean, Self::Manhattan];

    /// The name in kebab case.
    pub fn name(self) -> &'static str {
        match self {
            Self::SquaredEuclidean => "squared-euclidean",
            Self::Euclidean => "euclidean",
            Self::Manhattan => "manhattan",
        }
    }

    /// The distance between two points that differ by this much on each axis.
    #[doc(hidden)]
    #[inline]
    pub fn length(self, differences: impl IntoIterator<Item = f64>) -> f64 {
        let term = |x: f64| if self == Self::Manhattan { x.abs() } else { x * x };
        let sum = differences.into_iter().fold(0.0, |sum, x| sum + term(x));
        if self == Self::Euclidean { sum.sqrt() } else { sum }
    }
}

impl fmt::Display for Metric {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// The points behind [`Costs::points`](super::Costs::points).
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub struct Clouds {
    /// The sources' and the sinks' coordinates on each axis.
    axes: Vec<[Vec<f64>; 2]>,
    metric: Metric,
    kind: Kind,
    pub(super) largest: f64,
}

impl Clouds {
    pub(super) fn new<C: Number>(
        dimensions: usize,
        sources: &[C],
        sinks: &[C],
        metric: Metric,
    ) -> Result<Self, InputError> {
        let refuse = |cause, detail: String| Err(InputError::new(Place::Problem, cause, detail));
        let kind = C::Wide::KIND;
        if metric == Metric::Euclidean && kind == Kind::Int {
            return refuse(Cause::Unsupported, "Euclidean distances need float coordinates".into());
        }
        if !(1..=1 << 20).contains(&dimensions) {
            let detail = format!("points have from 1 to 2^20 dimensions, not {dimensions}");
            return refuse(Cause::WrongLength, detail);
        }
        let mut axes = vec![[Vec::new(), Vec::new()]; dimensions];
        for (side, coordinates) in [sources, sinks].into_iter().enumerate() {
            let count = coordinates.len();
            if count % dimensions != 0 {
                let detail = format!("{count} coordinates do not make points of {dimensions} each");
                return refuse(Cause::WrongLength, detail);
            }
            for (at, &x) in coordinates.iter().enumerate() {
                let place = [Place::Row, Place::Column][side](at / dimensions);
                if matches!(finite(x, "coordinate", place)?, Scalar::Int(x) if x.unsigned_abs() > 1 << 52)
                {
                    let detail = format!("the integer coordinate {x} is past the limit of 2^52");
                    return Err(InputError::new(place, Cause::Overflow, detail));
                }
                axes[at % dimensions][side].push(x.widen().to_f64());
            }
        }
        let largest = metric.length(axes.iter().map(|sides| {
            let all = sides.iter().flatten().copied();
            all.clone().reduce(f64::max).unwrap_or(0.0) - all.reduce(f64::min).unwrap_or(0.0)
        }));
        if !largest.is_finite() {
            let detail = "the points are so far apart that distances pass the range of f64";
            return refuse(Cause::Overflow, detail.into());
        }
        // Rounding may have left the bound just under an integer distance.
        let largest = if kind == Kind::Int && largest >= EXACT { largest * 1.001 } else { largest };
        Ok(Self { axes, metric, kind, largest })
    }

    /// The metric.
    pub fn metric(&self) -> Metric {
        self.metric
    }

    /// For each axis, the coordinates of all sources and those of all sinks.
    #[inline]
    pub fn axes(&self) -> impl ExactSizeIterator<Item = (&[f64], &[f64])> + Clone {
        self.axes.iter().map(|[sources, sinks]| (&sources[..], &sinks[..]))
    }

    #[inline]
    pub(super) fn distance(&self, row: usize, column: usize) -> Scalar {
        let differences = self.axes().map(|(sources, sinks)| sources[row] - sinks[column]);
        if self.kind == Kind::Float {
            return Scalar::Float(self.metric.length(differences));
        }
        let sizes = differences.map(|x| i128::from(x.abs() as i64));
        Scalar::Int(sizes.map(|x| if self.metric == Metric::Manhattan { x } else { x * x }).sum())
    }
}
