//! Square and triangular matrices as graphs.

use arcwise_io::Kind::{Graph, MaxFlow};
use arcwise_io::{Document, Layout};

use crate::readings::all_weighed;
use crate::support::*;

/// The direction and the sorted edges of a graph, each with its lesser end first if undirected.
fn edges(file: impl AsRef<[u8]>) -> String {
    let document = match read(Graph, file) {
        Ok(document) => document,
        Err(error) => return error.to_string(),
    };
    let is_undirected = document.reading().to_string().contains("undirected");
    let mut rows = document.first_rows(100).split_off(1);
    rows.iter_mut().filter(|_| is_undirected).for_each(|row| row[..2].sort());
    rows.sort();
    let rows: Vec<_> = rows.iter().map(|row| row.concat()).collect();
    format!("{} {}", if is_undirected { "edges" } else { "arcs" }, rows.join(" "))
}

#[test]
fn distances_read_alike_in_every_shape() {
    let named = [
        ",a,b,c,d\na,0,5,6,7\nb,5,0,8,9\nc,6,8,0,4\nd,7,9,4,0\n",
        "Miles\nCity,a,b,c,d\nb,5,-,8,9\na,-,5,6,7\nd,7,9,4,-\nc,6,8,-,4\n",
        "a b c d\na 0 5 6 7\nb 5 0 8 9\nc 6 8 0 4\nd 7 9 4 0\n",
        "a,b,c,d\n0,5,6,7\n5,0,8,9\n6,8,0,4\n7,9,4,0\n",
        "4\na 0 5 6 7\nb 5 0 8 9\nc 6 8 0 4\nd 7 9 4 0\n",
        ",a,b,c,d\na,0,,,\nb,5,0,,\nc,6,8,0,\nd,7,9,4,0\n",
        ",a,b,c,d\na,,5,6,7\nb,,,8,9\nc,,,,4\nd,,,,\n",
        ",a,b,c,d\na,NA,NA,NA,NA\nb,5,NA,NA,NA\nc,6,8,NA,NA\nd,7,9,4,NA\n",
        ",b,c,d\na,5,6,7\nb,,8,9\nc,,,4\n",
        "  a b c\nb 5\nc 6 8\nd 7 9 4\n",
        "a b c d\na 0 5 6 7\nb 0 8 9\nc 0 4\nd 0\n",
        "4\na\nb 5\nc 6 8\nd 7 9 4\n",
        "a,0\nb,5,0\nc,6,8,0\nd,7,9,4,0\n",
        ",a,b,c,d,Total\na,0,5,6,7,18\nb,5,0,8,9,22\nc,6,8,0,4,18\nd,7,9,4,0,20\nTotal,18,22,18,20,78\n",
    ];
    let numbered = [
        "0 5 6 7\n5 0 8 9\n6 8 0 4\n7 9 4 0\n",
        ",1,2,3,4\n1,0,5,6,7\n2,5,0,8,9\n3,6,8,0,4\n4,7,9,4,0\n",
        "0\n5 0\n6 8 0\n7 9 4 0\n",
        "5\n6 8\n7 9 4\n",
        "5 6 7\n8 9\n4\n",
        ",5,6,7\n,,8,9\n,,,4\n",
        "4\n0 5 6 7 5 0\n8 9 6 8 0 4 7 9 4 0\n",
        "[[0,5,6,7],[5,0,8,9],[6,8,0,4],[7,9,4,0]]",
        "%%MatrixMarket matrix array real symmetric\n4 4\n0\n5\n6\n7\n0\n8\n9\n0\n4\n0\n",
    ];
    let cases = named.map(|file| (file, "edges ab5 ac6 ad7 bc8 bd9 cd4")).into_iter();
    let cases = cases.chain(numbered.map(|file| (file, "edges 125 136 147 238 249 344")));
    let wrong: Vec<_> = cases
        .filter(|&(file, right)| edges(file) != right)
        .map(|(file, _)| (file, edges(file)))
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
    assert_eq!(edges(npy("|u1", false, "2, 2", [0, 5, 6, 0])), "arcs 125 216");
}

#[test]
fn zeros_gaps_and_empty_halves_are_weighed() {
    all_weighed(
        Graph,
        &[
            (",a,b,c\na,0,5,0\nb,0,0,6\nc,7,0,0\n", "a,b,5 | b,c,6 | c,a,7", "--zero-arcs yes"),
            (",a,b,c\na,0,0,-\nb,-,0,6\nc,7,-,0\n", "a,b,0 | b,c,6 | c,a,7", "--zero-arcs no"),
            (",a,b,c\na,,5,\nb,,,6\nc,7,,\n", "a,b,5 | b,c,6 | c,a,7", "--empty-cost zero"),
            (",a,b,c\na,0,5,6\nb,-,0,7\nc,-,-,0\n", "a,b,5 | a,c,6 | b,c,7", "--undirected"),
            (
                "0,5,6\n5,0,7\n6,7,0\n",
                "1,2,5 | 2,1,5 | 1,3,6 | 3,1,6 | 2,3,7 | 3,2,7",
                "--layout list",
            ),
            ("1,2,5\n2,3,6\n1,3,9\n", "1,2,5 | 2,3,6 | 1,3,9", ""),
        ],
    );
    all_weighed(
        MaxFlow,
        &[(
            ",source,v,sink\nsource,0,5,0\nv,2,0,6\nsink,0,0,0\n",
            "source,v,5 | v,source,2 | v,sink,6",
            "",
        )],
    );
    let twins = ",a,b,c\na,0,0,4\nb,0,0,4\nc,4,4,0\n";
    all_refused(
        Graph,
        &[
            (twins, "--zero-arcs yes or --zero-arcs no"),
            ("0,1,5\n2,0,6\n3,4,0\n", "--layout list or --layout matrix"),
            (",a,b,c\na,0,1,2\nb,1,0\nc,2,3,0\n", "line 3: expected as many cells"),
            (",a,b,c\na,0,1,2\nb,1,0,x\nc,2,3,0\n", "line 3, column 4"),
            ("[[1, 2, 3], [4, 5, 6]]", "expected a square matrix"),
        ],
    );
    assert_holds(shown(read_with(Graph, twins, &options().with_zero_arcs(true))), "a,b,0");
    let as_list = options().with_layout(Layout::List);
    assert_eq!(
        shown(read_with(Graph, "0,5,6\n5,0,7\n6,7,0\n", &as_list)),
        "from,to,weight | 0,5,6 | 5,0,7 | 6,7,0"
    );
}

#[test]
fn a_table_of_distances_shows_its_kind_and_its_size_however_large() {
    let size = 400_usize;
    let row = |row: usize| {
        (0..size).map(|column| format!(",{}", row.abs_diff(column))).collect::<String>()
    };
    let header: String = (0..size).map(|column| format!(",N{column}")).collect();
    let body: String = (0..size).map(|at| format!("N{at}{}\n", row(at))).collect();
    let document = Document::detect(input(format!("{header}\n{body}")), &options()).unwrap();
    assert_eq!(document.reading().to_string(), "CSV matrix, 400 nodes, 79800 edges, undirected");
}
