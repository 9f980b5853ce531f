//! Reads network problems from the files that people have, and writes them in other formats.
//!
//! ```
//! use arcwise_io::{Document, Input, Kind, Numeric, Options};
//!
//! let input = Input::from_bytes("roads.csv", "From;To;Length\nBonn;Köln;27,5\nKöln;Neuss;38\n");
//! let document = Document::read(input, Kind::Graph, &Options::default())?;
//! let (Numeric::Exact(graph), terms) = document.into_graph()? else { panic!("decimals are exact") };
//!
//! assert_eq!(terms.names().find("Neuss")?, 2);
//! // Weights are whole numbers of tenths.
//! assert_eq!((graph.weight(0), terms.cost_places()), (Some(275), 1));
//! # Ok::<(), arcwise_io::Error>(())
//! ```
//!
//! | problem | formats |
//! |---|---|
//! | graphs and flows | edge lists and distance matrices in CSV, plain text or a workbook; DIMACS, Matrix Market, TNTP, `.npy`, JSON; with the feature `graph-formats`, GraphML, GML, DOT and others |
//! | transportation, assignment | tableaus and matrices in CSV, plain text or a workbook, `.npy`, point lists, and all of the above |
//!
//! The format is told from the content, never from the name, and any of them may be gzipped or in
//! UTF-16 or a Windows code page. Decimals are scaled to integers where those fit, and the scale
//! comes with the [`Terms`]. Where a file can be read in two ways, the [`Error`] names the flag that
//! decides, and each flag is a method of [`Options`]. Where one way is far more likely, it is taken
//! and [`Document::notes`] says so. [`Document::reading`] tells how the file was read.

mod decimal;
mod document;
mod error;
mod formats;
mod input;
mod kind;
mod limits;
mod model;
mod names;
mod options;
mod problem;
mod reading;
mod table;
mod terms;
mod text;
mod writers;

pub use arcwise_graph_core::WeightedGraph;
pub use arcwise_graph_core::max_flow::FlowNetwork;
pub use arcwise_graph_core::min_cost_flow::Network;
pub use arcwise_graph_core::transport::{Assignment, Metric, Transport};
pub use decimal::Decimal;
pub use document::Document;
pub use error::{Error, ErrorKind};
pub use formats::pairs::Pairs;
pub use formats::solution::{FlowLine, Solution};
pub use formats::tasks::Tasks;
pub use input::Input;
pub use kind::Kind;
pub use names::{Name, Names};
pub use options::{DecimalMark, Empty, Layout, Options};
pub use problem::{
    AnyAssignment, AnyGraph, AnyMaxFlow, AnyMinCostFlow, AnyTransport, Numeric, Tabular,
};
pub use reading::Reading;
pub use terms::Terms;
pub use writers::Format;
