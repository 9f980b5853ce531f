//! A network answer in the terms of its linear program.

use arcwise_lp_core::{Bounds, Certificate, Rational};

use crate::exact::{Exact, Scalar, TOLERANCE};

pub(crate) fn between([least, most]: [Exact; 2]) -> Bounds {
    Bounds::between(least.to_rational(), most.to_rational())
}

/// How `reported` differs from `exact`, a sum of `terms` terms, unless it stands for that.
pub(super) fn difference(reported: Scalar, exact: &Rational, terms: usize) -> Option<String> {
    let Some(value) = reported.exact() else { return Some(format!("{reported}, not a number")) };
    let miss = (value.to_rational() - exact).abs();
    let number = |float: f64| Exact::from(float).to_rational();
    let underflow = || number(f64::from_bits(4)) * Rational::from(terms);
    let is_close = || miss <= exact.abs() * number(TOLERANCE) + underflow();
    let agrees = miss.is_zero() || (matches!(reported, Scalar::Float(_)) && is_close());
    (!agrees).then(|| format!("{reported}, which is off by {}", show(&miss)))
}

/// An integer with every digit, and a fraction as a float close by.
pub(super) fn show(value: &Rational) -> String {
    if value.is_integer() { value.to_string() } else { format!("{:?}", value.to_f64()) }
}

/// What an answer says about the program. Lists are by position: `values` and `direction` over the
/// columns, `duals` and `multipliers` over the rows. [`Certificate`] explains their signs.
pub(crate) struct Claim {
    pub(super) certificate: Certificate,
    pub(super) objective: Option<Scalar>,
}

impl Claim {
    /// An exact primal-dual pair, with the objective if the answer reports one.
    pub(crate) fn optimal(
        objective: impl Into<Option<Scalar>>,
        values: Vec<Rational>,
        duals: Vec<Rational>,
    ) -> Self {
        Self { certificate: Certificate::Optimal { values, duals }, objective: objective.into() }
    }

    /// For an answer without exact duals: a feasible point that reaches the optimal `objective`.
    pub(crate) fn reaches(objective: Scalar, values: Vec<Rational>) -> Self {
        Self { certificate: Certificate::Feasible { values }, objective: Some(objective) }
    }

    pub(crate) fn infeasible(multipliers: Vec<i32>) -> Self {
        let multipliers = multipliers.into_iter().map(Into::into).collect();
        Self { certificate: Certificate::Infeasible { multipliers }, objective: None }
    }

    pub(crate) fn unbounded(values: Vec<Rational>, direction: Vec<Rational>) -> Self {
        Self { certificate: Certificate::Unbounded { values, direction }, objective: None }
    }

    /// The point that it holds to be feasible.
    pub(super) fn values(&self) -> Option<&[Rational]> {
        match &self.certificate {
            Certificate::Feasible { values }
            | Certificate::Optimal { values, .. }
            | Certificate::Unbounded { values, .. } => Some(values),
            _ => None,
        }
    }

    pub(super) fn status(&self) -> &'static str {
        match self.certificate {
            Certificate::Infeasible { .. } => "infeasible",
            Certificate::Unbounded { .. } => "unbounded",
            _ => "optimal",
        }
    }
}
