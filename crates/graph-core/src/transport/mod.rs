//! Transportation and assignment problems, answers and witnesses.
//!
//! Sources are the rows of a table of [`Costs`] and destinations its columns, both counted from 0.

mod assignment;
mod clouds;
mod costs;
mod matching;
mod matrix;
mod pairing;
#[cfg(feature = "petgraph")]
mod petgraph;
mod plan;
mod problem;
mod shortfall;
#[cfg(feature = "serde")]
mod stored;

#[cfg(feature = "petgraph")]
pub use self::petgraph::Labels;
pub use crate::Sense;
pub use assignment::{Assignment, Coverage};
pub use clouds::{Clouds, Metric};
pub use costs::{Costs, Form, Route};
pub use matching::{AssignmentError, AssignmentOutcome, CrowdedSet, Matching, Side};
pub use pairing::{BottleneckMatching, Pairing, Ranking};
pub use plan::{Plan, PlanDraft, Shipment, TransportError, TransportOutcome};
pub use problem::{Shortage, Transport};
pub use shortfall::Shortfall;
