//! DIMACS problems, solutions and coordinates, Matrix Market, TNTP and JSON problems.

#![no_main]

use arcwise_fuzz::{choice, input, read, starting_with};
use arcwise_io::Solution;

const STARTS: [&str; 9] = [
    "p min ",
    "p max ",
    "p sp ",
    "p asn ",
    "p aux sp co ",
    "s 12\n",
    "%%MatrixMarket matrix ",
    "<NUMBER OF NODES> ",
    "{\n  \"format_version\": 1,",
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let bytes = starting_with(&STARTS, bytes);
    match &bytes[..4] {
        b"s 12" => drop(Solution::read(input(&bytes))),
        b"p au" => read(input(b"p sp 3 1\na 1 2 3\n").with_nodes(input(&bytes)), choice(&bytes)),
        _ => read(input(&bytes), choice(&bytes)),
    }
});
