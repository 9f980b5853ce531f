//! Where bytes come from, and the one layer that unpacks and decodes them for every format.

use std::cell::Cell;
use std::fmt;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;
use std::rc::Rc;

use flate2::read::MultiGzDecoder;

use crate::error::{Error, ErrorKind, Result, invalid};
use crate::text::{Lines, Stream, decode, peek};
use crate::{Options, limits};

/// A file to read, with the files that go with it.
pub struct Input {
    pub(crate) name: String,
    reader: Box<dyn Read + Send>,
    pub(crate) nodes: Option<Box<Input>>,
    pub(crate) masses: Option<Box<[Input; 2]>>,
}

/// What a file holds once it is unpacked.
pub(crate) enum Content {
    Text(Lines),
    Workbook(Vec<u8>),
    Array(Stream),
}

const GZIP: &[u8] = b"\x1f\x8b";
const ZIP: &[u8] = b"PK\x03\x04";
/// An xls workbook, or any workbook with a password.
const OFFICE: &[u8] = b"\xd0\xcf\x11\xe0";
const NPY: &[u8] = b"\x93NUMPY";
/// How files start that people may bring and that need another program first.
const FOREIGN: [(&[u8], &str); 5] = [
    (b"BZh91AY", "packed with bzip2; unpack it, or pack it with gzip"),
    (b"\xfd7zXZ", "packed with xz; unpack it, or pack it with gzip"),
    (b"\x28\xb5\x2f\xfd", "packed with zstd; unpack it, or pack it with gzip"),
    (b"%PDF-", "a PDF document; save its table as CSV"),
    (GZIP, "gzipped twice; unpack it once"),
];

impl Input {
    /// The file at `path`.
    ///
    /// # Errors
    /// It cannot be opened.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let name = path.as_ref().display().to_string();
        let file = File::open(path).map_err(|error| Error::from(error).in_file(&name))?;
        Ok(Self::from_reader(name, file))
    }

    /// Standard input.
    pub fn stdin() -> Self {
        Self::from_reader("standard input", io::stdin())
    }

    /// Bytes in memory, which messages call `name`.
    pub fn from_bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self::from_reader(name, Cursor::new(bytes.into()))
    }

    /// Any stream, which messages call `name`. It needs no buffer, and is read once.
    pub fn from_reader(name: impl Into<String>, reader: impl Read + Send + 'static) -> Self {
        Self { name: name.into(), reader: Box::new(reader), nodes: None, masses: None }
    }

    /// `--nodes`: adds a table of the nodes, with their supplies, roles or coordinates.
    #[must_use]
    pub fn with_nodes(self, nodes: Self) -> Self {
        Self { nodes: Some(Box::new(nodes)), ..self }
    }

    /// `--supplies` and `--demands`: adds a list for the sources and a list for the destinations,
    /// which make a bare matrix or a list of routes a transportation problem.
    #[must_use]
    pub fn with_masses(self, supplies: Self, demands: Self) -> Self {
        Self { masses: Some(Box::new([supplies, demands])), ..self }
    }

    /// The whole file as text, unpacked and decoded as it would be for any format.
    ///
    /// # Errors
    /// It cannot be read, or is not text.
    pub fn into_text(self) -> Result<String, Error> {
        self.read(&Options::default(), |content| content.into_lines()?.into_text())
    }

    /// Hands the content to `reader`, and puts the file's name on any error.
    pub(crate) fn read<T>(
        self,
        options: &Options,
        reader: impl FnOnce(Content) -> Result<T>,
    ) -> Result<T> {
        unpack(self.reader, options).and_then(reader).map_err(|error| error.in_file(&self.name))
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}

impl Content {
    pub(crate) fn into_lines(self) -> Result<Lines> {
        match self {
            Self::Text(lines) => Ok(lines),
            _ => Err(invalid!("expected a text file")),
        }
    }
}

fn unpack(mut stream: Stream, options: &Options) -> Result<Content> {
    let mut start = peek(&mut stream, 8)?;
    if start.starts_with(GZIP) {
        let ahead = peek(&mut stream, Gunzip::LOOK_AHEAD)?;
        stream = Box::new(Gunzip::new(stream, Some(ahead)));
        start = peek(&mut stream, 8)?;
    }
    if let Some((_, what)) = FOREIGN.iter().find(|(magic, _)| start.starts_with(magic)) {
        Err(invalid!("this is {what}"))
    } else if start.starts_with(NPY) {
        Ok(Content::Array(stream))
    } else if start.starts_with(ZIP) || start.starts_with(OFFICE) {
        let mut bytes = Vec::new();
        stream.read_to_end(&mut bytes)?;
        Ok(Content::Workbook(bytes))
    } else {
        decode(stream, options).map(Content::Text)
    }
}

struct Counted(Stream, Rc<Cell<u64>>);

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&count| self.1.set(self.1.get() + count as u64))
    }
}

/// Unpacks gzip within the limit on unpacked size.
struct Gunzip {
    decoder: MultiGzDecoder<Counted>,
    packed: Rc<Cell<u64>>,
    unpacked: u64,
    /// The start of the packed file, until it has been tried.
    ahead: Option<Vec<u8>>,
    /// The packed and the unpacked bytes at the last look at their ratio.
    mark: (u64, u64),
}

impl Gunzip {
    /// A file that is past the limit within so many packed bytes is refused at the speed of
    /// unpacking, which is many times that of reading its rows.
    const LOOK_AHEAD: usize = 16 << 20;

    fn new(stream: Stream, ahead: Option<Vec<u8>>) -> Self {
        let packed = Rc::default();
        let decoder = MultiGzDecoder::new(Counted(stream, Rc::clone(&packed)));
        Self { decoder, packed, unpacked: 0, ahead, mark: (0, 0) }
    }

    /// Once a stretch has unpacked at a suspicious ratio, unpacks the start of the file on trial.
    fn look_ahead(&mut self) -> Result<()> {
        const STRETCH: u64 = 1 << 16;
        let (packed, unpacked) = (self.packed.get() - self.mark.0, self.unpacked - self.mark.1);
        if unpacked < STRETCH * limits::MAX_RATIO {
            return Ok(());
        }
        self.mark = (self.packed.get(), self.unpacked);
        let Some(ahead) = self.ahead.take_if(|_| packed < 2 * STRETCH) else { return Ok(()) };
        let (mut trial, mut block) =
            (Self::new(Box::new(Cursor::new(ahead)), None), vec![0; 1 << 18]);
        loop {
            match trial.read(&mut block).map_err(Error::from) {
                Ok(1..) => {}
                Err(error) if error.kind() == ErrorKind::TooLarge => return Err(error),
                _ => return Ok(()),
            }
        }
    }
}

impl Read for Gunzip {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.decoder.read(buffer).map_err(|error| {
            let detail = format!("the gzip data is damaged or cut short ({error})");
            io::Error::new(error.kind(), Error::new(ErrorKind::Io, detail))
        })?;
        self.unpacked += count as u64;
        limits::unpacked(self.unpacked, self.packed.get())
            .and_then(|()| self.look_ahead())
            .map_err(io::Error::other)?;
        Ok(count)
    }
}
