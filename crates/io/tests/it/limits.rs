//! Input past a stated limit is refused before it is stored.

use std::io::{self, Read};

use arcwise_io::Kind::Graph;
use arcwise_io::{Document, ErrorKind, Input};

use crate::support::*;

#[test]
fn a_header_alone_allocates_nothing() {
    for file in [
        "p sp 99999999999999 1\na 1 2 3\n",
        "p sp 2 99999999999999\n",
        "p sp 1000000000 1\na 1 2 3\n",
        "a 1 1000000000 3\n",
        "%%MatrixMarket matrix coordinate real general\n900000000 900000000 1\n",
        "<NUMBER OF NODES> 900000000\n<FIRST THRU NODE> 900000000\n",
        "{\"format_version\": 1, \"node_count\": 900000000, \"arcs\": []}",
    ] {
        assert_eq!(read(Graph, file).unwrap_err().kind(), ErrorKind::TooLarge, "{file}");
    }
    assert_holds(
        shown(read(Graph, "p sp 1000000000 1000000000\na 1 2 3\n")),
        "the file ends after 1",
    );
}

#[test]
fn an_endless_line_is_refused() {
    let endless = Input::from_reader("pipe", b"p sp 1 0\nc ".chain(io::repeat(b'x')));
    let error = Document::read(endless, Graph, &options()).unwrap_err();
    assert_eq!((error.kind(), error.line()), (ErrorKind::TooLarge, Some(2)));
}

#[test]
fn a_row_of_endless_cells_is_refused() {
    assert_holds(shown(read(Graph, ",".repeat(5 << 20))), "more cells than the limit");
}

#[test]
fn a_small_file_cannot_unpack_without_end() {
    let comment = gzip(format!("c{}\n", "x".repeat(1 << 20)));
    assert_holds(
        shown(read(Graph, [gzip("p sp 1 0\n"), comment.repeat(400)].concat())),
        "unpacks to more than the limit",
    );
}

#[test]
fn a_bomb_of_sound_rows_is_refused_before_they_are_read() {
    // Had the rows been read up to the limit, the bad one would have been met first.
    let rows = gzip("a,b,1\n".repeat(1 << 20));
    let parts = [gzip("from,to,cost\n"), rows.repeat(2), gzip("a,b,x\n"), rows.repeat(300)];
    assert_holds(shown(read(Graph, parts.concat())), "unpacks to more than the limit");
}

#[test]
fn the_rows_and_the_columns_of_a_sparse_table_both_count_as_nodes() {
    let file = "%%MatrixMarket matrix coordinate real general\n16000000 16000000 1\n1 1 1\n";
    assert_eq!(read(arcwise_io::Kind::Assignment, file).unwrap_err().kind(), ErrorKind::TooLarge);
}

#[test]
fn a_repeated_cell_cannot_fill_the_memory() {
    let content = r#"<table:table><table:table-row table:number-rows-repeated="90000">
        <table:table-cell office:value="1" table:number-columns-repeated="1000"/>
        </table:table-row></table:table>"#;
    let book = zipped(&[("content.xml".into(), content.into())]);
    assert_eq!(read(Graph, book).unwrap_err().kind(), ErrorKind::TooLarge);
}

#[test]
fn a_table_of_nodes_cannot_go_on_far_beyond_its_arcs() {
    let nodes: String = (0..(1 << 20) + 9).map(|node| format!("{node},\n")).collect();
    let files = input("from,to,cost\na,b,1\n").with_nodes(input(format!("node,role\n{nodes}")));
    assert_holds(
        shown(Document::read(files, Graph, &options())),
        "listed nodes that no arc touches",
    );
}
