//! Tests of every format through the public API.

mod arrays;
mod dimacs;
mod doubts;
mod edge_lists;
mod encodings;
mod graph_formats;
#[cfg(feature = "graph-formats")]
mod graph_libraries;
mod json;
mod limits;
mod mutation;
mod node_tables;
mod numbers;
mod readings;
mod round_trip;
mod saved_files;
mod squares;
mod support;
mod tableaus;
mod workbooks;
