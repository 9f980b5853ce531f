//! The choice of simplex method.

/// How a [`Solver`](crate::Solver) searches. The status and the objective do not depend on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The primal method from an earlier basis that is still feasible, and otherwise the dual.
    #[default]
    Auto,
    /// The two-phase primal simplex method with Devex pricing.
    Primal,
    /// The dual simplex method with steepest-edge pricing and bound flipping.
    Dual,
    /// The primal simplex method with every pivot in rationals. For small models only.
    Rational,
}
