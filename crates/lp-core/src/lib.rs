//! Linear programs with exact verdicts: a sparse model, the simplex method, duality, and checks of
//! claimed answers. It exists to give a second opinion on other solvers, and knows nothing of them.
//!
//! ```
//! use arcwise_lp_core::{Bounds, Model, Outcome, Sense, Solver};
//!
//! let mut model = Model::new(Sense::Maximize);
//! let x = model.add_column(3, Bounds::between(0, 40));
//! let y = model.add_column(2, Bounds::at_least(0));
//! let wood = model.add_constraint(Bounds::at_most(80), [(x, 1), (y, 1)])?;
//! model.add_constraint(Bounds::at_most(100), [(x, 2), (y, 1)])?;
//!
//! let mut solver = Solver::new(model);
//! let outcome = solver.solve();
//! solver.model().check(&outcome.certificate())?;
//! let Outcome::Optimal(best) = outcome else { panic!("this model has an optimum") };
//! assert_eq!(best.objective(), &180.into());
//! assert_eq!((best.value(x), best.dual(wood)), (Some(20.into()), Some(1.into())));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! All data and all answers are [`Rational`]. Floats only search for a basis: no verdict depends
//! on a tolerance.

mod bounds;
mod check;
mod duality;
mod exact;
mod float;
mod form;
mod fractions;
mod integer;
mod lu;
mod method;
mod model;
mod outcome;
mod ranges;
mod rational;
mod solver;
mod sparse;
mod text;
mod watch;

pub use bounds::Bounds;
pub use check::{Certificate, Fault, Mismatch};
pub use integer::IntegerOutcome;
pub use method::Method;
pub use model::{ColumnId, Model, Part, RowId, Sense, UnknownId};
pub use outcome::{Outcome, Solution, Status};
pub use rational::{NumberError, Rational};
pub use solver::Solver;
pub use text::{MpsError, MpsFormat};
pub use watch::Stopped;
