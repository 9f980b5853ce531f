//! NumPy arrays, SciPy's npz, gzip, and the sheets of xlsx and ods workbooks.
//!
//! A changed byte would only spoil the checksum of a zip file, so its parts are packed here.

#![no_main]

use std::io::{Cursor, Write};

use arcwise_fuzz::{choice, input, read};
use zip::write::SimpleFileOptions;

const NPY: &[u8] = b"\x93NUMPY";
const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

fn zipped<'a>(parts: impl IntoIterator<Item = (&'a str, &'a [u8])>) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, bytes) in parts {
        archive.start_file(name, stored).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn xlsx(sheet: &[u8]) -> Vec<u8> {
    let relation = |kind, target| {
        format!(
            r#"<Relationships><Relationship Id="r" Type="{RELATIONS}/{kind}" Target="{target}"/></Relationships>"#
        )
    };
    let book = format!(
        r#"<workbook xmlns:r="{RELATIONS}"><sheets><sheet name="A" sheetId="1" r:id="r"/></sheets><calcPr fullCalcOnLoad="1"/></workbook>"#
    );
    zipped([
        ("_rels/.rels", relation("officeDocument", "xl/workbook.xml").as_bytes()),
        ("xl/_rels/workbook.xml.rels", relation("worksheet", "worksheets/a.xml").as_bytes()),
        ("xl/workbook.xml", book.as_bytes()),
        ("xl/worksheets/a.xml", sheet),
    ])
}

fn ods(content: &[u8]) -> Vec<u8> {
    let kind: &[u8] = b"application/vnd.oasis.opendocument.spreadsheet";
    zipped([
        ("mimetype", kind),
        ("META-INF/manifest.xml", b"<manifest/>"),
        ("content.xml", content),
    ])
}

/// Arrays that follow each other, in the order in which SciPy saves them.
fn npz(bytes: &[u8], starts: &[usize]) -> Vec<u8> {
    let ends = starts.iter().copied().skip(1).chain([bytes.len()]);
    let arrays: Vec<_> = starts.iter().zip(ends).map(|(&start, end)| &bytes[start..end]).collect();
    let names = ["indices.npy", "indptr.npy", "format.npy", "shape.npy", "data.npy"];
    let names = names.into_iter().zip(arrays.iter().copied());
    zipped(names.chain([("row.npy", arrays[0]), ("col.npy", arrays[1])]))
}

// The workbook reader catches calamine's panics, which libFuzzer's hook would turn into aborts.
// Any panic that escapes still ends the run.
libfuzzer_sys::fuzz_target!(init: drop(std::panic::take_hook()), |bytes: &[u8]| {
    let starts: Vec<_> = (0..bytes.len()).filter(|&at| bytes[at..].starts_with(NPY)).collect();
    let file = match bytes {
        [b'<', b'w', ..] => xlsx(bytes),
        [b'<', ..] => ods(bytes),
        [0x1f, 0x8b, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] | [b'P', b'K', 3, 4, ..] => bytes.into(),
        _ if starts.len() > 1 => npz(bytes, &starts),
        _ => [NPY, bytes.get(NPY.len()..).unwrap_or_default()].concat(),
    };
    read(input(&file), choice(bytes));
});
