//! Exact solvers for the transportation problem and the assignment problem.
//!
#![doc = include_str!("../GUIDE.md")]

mod choice;
mod methods;
mod options;
#[cfg(feature = "petgraph")]
pub mod petgraph;
mod questions;
mod solver;

pub use arcwise_graph_core::transport::{
    Costs, Metric, Plan, PlanDraft, Route, Sense, Shipment, Shortage, Shortfall, Transport,
    TransportError, TransportOutcome,
};
pub use arcwise_graph_core::{
    ArcId, Cause, Column, ColumnIter, InputError, Interval, Limits, Never, NodeId, Number, Place,
    Progress, SolveError, Statistics, Stopped, Total, Wide,
};
pub use options::{Algorithm, Options, Start};
pub use questions::ranges::CostRanges;
pub use questions::steps::{Cell, Change, Pivot, Step};
pub use solver::mass::{transport_mass, transport_mass_with};
pub use solver::{Solver, transport, transport_many, transport_with};

pub mod assignment {
    //! The assignment problem: pair rows with columns, each at most once, at the best total.
    //!
    //! ```
    //! use arcwise_transportation::assignment::{Assignment, Costs, assign};
    //!
    //! let minutes = [
    //!     9, 2, 7, //
    //!     6, 4, 3,
    //! ];
    //! let matching = assign(&Assignment::new(Costs::dense(2, 3, &minutes)?))?;
    //! assert_eq!(matching.pairs().collect::<Vec<_>>(), [(0, 1), (1, 2)]);
    //! assert_eq!((matching.column_of(0), matching.row_of(0)), (Some(1), None));
    //! assert_eq!(matching.total_cost(), 5);
    //! # Ok::<(), Box<dyn std::error::Error>>(())
    //! ```
    //!
    //! Every member of the shorter side is paired. If that is impossible, the error's
    //! [`CrowdedSet`] lists members that share too few partners, as in Hall's theorem.
    //! [`Coverage::Partial`] asks instead for as many pairs as there can be, at the best total. The
    //! guide has [further questions](crate#further-questions), such as the best matching of any size.
    //!
    //! | [`Algorithm`] | method | fastest on |
    //! |---|---|---|
    //! | `AugmentingPaths` | Jonker and Volgenant's shortest augmenting paths, on each row's best columns | independent costs; tables far from square |
    //! | `Auction` | Bertsekas's auction for nearly optimal prices, then augmenting paths | distances, and other tables whose rows want the same columns; large sparse tables |
    //!
    //! The default starts with augmenting paths, and turns to the auction if the searches grow
    //! long. A table in which most pairs are priced out at its highest cost, as a tracker's gate
    //! does, is solved as the sparse problem that it is. [`assign_many`] takes many problems at
    //! once. Costs, numbers and limits are as in [the crate's guide](crate).

    pub use arcwise_graph_core::transport::{
        Assignment, AssignmentError, AssignmentOutcome, BottleneckMatching, Costs, Coverage,
        CrowdedSet, Matching, Pairing, Ranking, Sense, Side,
    };

    pub use crate::options::assignment::{Algorithm, Options};
    pub use crate::questions::bottleneck::{assign_bottleneck, assign_bottleneck_with};
    pub use crate::solver::assignment::{Solver, assign, assign_many, assign_with};
    pub use crate::solver::cost_limit::{assign_within, assign_within_with};
    pub use crate::solver::k_best::{assign_k_best, assign_k_best_with};
    pub use crate::solver::mass::{assign_pairs, assign_pairs_with};
}
