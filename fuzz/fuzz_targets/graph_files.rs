//! GraphML, GML, DOT, Pajek, node-link JSON, networkx's edge list, LGF and TSPLIB.

#![no_main]

use arcwise_fuzz::{choice, input, read, starting_with};

const STARTS: [&str; 13] = [
    "<?xml version=\"1.0\"?><graphml>",
    "graph [",
    "Creator \"x\" graph [",
    "strict graph {",
    "/* C */ digraph {",
    "*vertices ",
    "*Vertices ",
    "{\"directed\":true,\"links\":[],\"nodes\":",
    "a b {}\n",
    "(0, 0) (0, 1) {}\n",
    "@nodes\n",
    "# A comment\n@nodes\n",
    "NAME: x\nDIMENSION:",
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    read(input(&starting_with(&STARTS, bytes)), choice(bytes));
});
