//! Delimited text in every role: edge list, matrix, tableau, nodes, masses, points, pairs and tasks.

#![no_main]

use arcwise_fuzz::{choice, input, options, read, use_up};
use arcwise_io::{Document, Kind, Metric, Pairs, Tasks};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (file, role, choice) = (|| input(bytes), choice(bytes) % 11, choice(bytes) / 11);
    let arcs = || input(b"from,to,cost\na,b,1\n1,2,3\n");
    match role {
        0 => read(arcs().with_nodes(file()), choice),
        1 => read(input(b"1,2\n3,4\n").with_masses(file(), file()), choice),
        2 => read(arcs().with_masses(file(), input(b"b,1\n2,4\n")), choice),
        3 => {
            let (metric, options) = (Metric::ALL[choice % 3], options(choice / 3));
            use_up(Document::read_points(file(), file(), Kind::Transportation, metric, &options));
        }
        4 => {
            let roads = Document::read(arcs(), Kind::Graph, &Default::default()).unwrap();
            drop(Pairs::read(file(), roads.into_graph().unwrap().1.names(), &options(choice)));
        }
        5 => drop(Tasks::read(file(), &options(choice))),
        _ => read(file(), choice),
    }
});
