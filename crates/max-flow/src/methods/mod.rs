//! The published algorithms, on plain arrays.
//!
//! Each maximum-flow method moves excess to deficits until no residual path joins the two. They
//! share one state, the [`Pseudoflow`], so any of them can take over from any other.

pub(crate) mod amount;
pub(crate) mod augmenting_paths;
pub(crate) mod boykov_kolmogorov;
pub(crate) mod breadth_first;
pub(crate) mod cycle_cancelling;
pub(crate) mod flow_decomposition;
pub(crate) mod forests;
pub(crate) mod gusfield;
pub(crate) mod hao_orlin;
pub(crate) mod hochbaum;
pub(crate) mod incremental_bfs;
pub(crate) mod levels;
pub(crate) mod local_flows;
pub(crate) mod nagamochi_ibaraki;
mod pseudoflow;
pub(crate) mod push_relabel;
pub(crate) mod tiny;

pub(crate) use amount::Amount;
pub(crate) use pseudoflow::Pseudoflow;
