//! Reads the files that the arguments name: a problem, and for `verify` a saved answer.

mod saved;

use std::cell::{Cell, OnceCell};
use std::path::{Path, PathBuf};

use arcwise_io::{Document, Kind, Names, Pairs, Reading, Tasks};
use clap::ArgMatches;

pub(crate) use self::saved::{Field, Saved, require_memory};
use crate::args::reading::{FILE_FLAGS, ReadFlags};
use crate::args::recorded::{self, Options};
use crate::args::{folder_of, is_stdin, parsed};
use crate::failure::{Failure, Result};
use crate::supervisor;

pub(crate) fn open(path: &Path) -> Result<arcwise_io::Input> {
    Ok(if is_stdin(path) { arcwise_io::Input::stdin() } else { arcwise_io::Input::open(path)? })
}

/// A problem's file, with how to read it.
pub(crate) struct Input {
    file: PathBuf,
    /// The one file that a question names.
    queries: Option<PathBuf>,
    flags: ReadFlags,
    given: Options,
    /// The problem, where it will be asked for again, since a pipe cannot be read twice.
    kept: Cell<Option<Document>>,
    /// Whether [`read`](Self::read) will be called twice.
    pub(crate) is_read_twice: bool,
    reading: OnceCell<Reading>,
}

/// Rewrites the paths among `options`.
fn relocate(options: &mut Options, place: &dyn Fn(&Path) -> PathBuf) {
    for (_, value) in options.iter_mut().filter(|(flag, _)| FILE_FLAGS.contains(&flag.as_str())) {
        if let Some(path) = value.as_str().map(Path::new).filter(|path| !is_stdin(path)) {
            *value = place(path).to_string_lossy().into();
        }
    }
}

impl Input {
    pub(crate) fn new(file: PathBuf, matches: &ArgMatches) -> Result<Self> {
        let given = recorded::given(&ReadFlags::alone(), matches);
        let (kept, reading) = Default::default();
        let queries = matches.try_get_one("queries").ok().flatten().cloned();
        Ok(Self {
            file,
            queries,
            flags: parsed(matches)?,
            given,
            kept,
            is_read_twice: false,
            reading,
        })
    }

    /// The main file and all others.
    pub(crate) fn files(&self) -> Vec<&Path> {
        let ReadFlags { nodes, supplies, demands, sinks, .. } = &self.flags;
        let others = [nodes, supplies, demands, sinks, &self.queries].into_iter().flatten();
        others.chain([&self.file]).map(PathBuf::as_path).collect()
    }

    /// The flags for a saved answer. Files in the main file's folder are named from there, so that
    /// the folder can move.
    pub(crate) fn recorded(&self) -> Options {
        let (mut options, folder) = (self.given.clone(), folder_of(&self.file).canonicalize());
        options.extend(
            self.queries.iter().map(|path| ("queries".into(), path.to_string_lossy().into())),
        );
        relocate(&mut options, &|path| {
            let whole = path.canonicalize().unwrap_or_else(|_| path.into());
            let within = folder.as_ref().ok().and_then(|folder| whole.strip_prefix(folder).ok());
            within.unwrap_or(&whole).into()
        });
        options
    }

    /// Takes the reading flags out of a saved answer's `options`, and follows those that were not
    /// given anew.
    pub(crate) fn take_recorded(&mut self, options: &mut Options) -> Result<()> {
        let flags = ReadFlags::alone();
        let ids = flags.get_arguments().map(|flag| flag.get_id().as_str());
        relocate(options, &|path| folder_of(&self.file).join(path));
        let mut merged: Options = ids.filter_map(|id| options.remove_entry(id)).collect();
        merged.append(&mut self.given);
        let unsuitable = |fault| Failure::input(format!("in the answer, \"options\": {fault}"));
        let matches = recorded::replay(flags, &merged).map_err(unsuitable)?;
        let queries =
            self.queries.take().or_else(|| Some(options.get("queries")?.as_str()?.into()));
        *self = Self { queries, ..Self::new(self.file.clone(), &matches)? };
        Ok(())
    }

    /// How the problem was read, once it has been.
    pub(crate) fn reading(&self) -> Option<&Reading> {
        self.reading.get()
    }

    pub(crate) fn options(&self) -> arcwise_io::Options {
        self.flags.options()
    }

    /// Reads a table of pairs of the problem's nodes.
    pub(crate) fn read_pairs(&self, path: &Path, names: &Names) -> Result<Pairs> {
        let pairs = Pairs::read(open(path)?, names, &self.options())?;
        pairs.notes().iter().for_each(|note| supervisor::warn(note));
        Ok(pairs)
    }

    /// Reads the problem as a table of tasks.
    pub(crate) fn read_tasks(&self) -> Result<Tasks> {
        if self.files().len() > 1 {
            return Err(Failure::usage("a project is read from one table of tasks"));
        }
        let tasks = Tasks::read(open(&self.file)?, &self.options())?;
        tasks.notes().iter().for_each(|note| supervisor::warn(note));
        self.reading.get_or_init(|| tasks.reading().clone());
        Ok(tasks)
    }

    /// Reads the problem to learn its kind, and keeps it for [`read`](Self::read).
    pub(crate) fn detect(&self, options: &arcwise_io::Options) -> Result<Kind> {
        let document = self.read(None, options)?;
        let kind = document.kind();
        self.kept.set(Some(document));
        Ok(kind)
    }

    /// Reads the problem as `kind`, or as what its content shows it to be.
    pub(crate) fn read(
        &self,
        kind: Option<Kind>,
        options: &arcwise_io::Options,
    ) -> Result<Document> {
        if let Some(document) = self.kept.take() {
            return Ok(document);
        }
        if self.files().iter().filter(|path| is_stdin(path)).count() > 1 {
            return Err(Failure::usage("only one file can come from standard input"));
        }
        let ReadFlags { nodes, supplies, demands, sinks, metric, .. } = &self.flags;
        let mut main = open(&self.file)?;
        if let Some(nodes) = nodes {
            main = main.with_nodes(open(nodes)?);
        }
        if let (Some(supplies), Some(demands)) = (supplies, demands) {
            main = main.with_masses(open(supplies)?, open(demands)?);
        }
        let document = match (sinks, kind) {
            (Some(sinks), _) => {
                let kind = kind.unwrap_or(Kind::Transportation);
                Document::read_points(
                    main,
                    open(sinks)?,
                    kind,
                    metric.unwrap_or_default(),
                    options,
                )?
            }
            (None, Some(kind)) => Document::read(main, kind, options)?,
            (None, None) => Document::detect(main, options)?,
        };
        document.notes().iter().for_each(|note| supervisor::warn(note));
        self.reading.get_or_init(|| document.reading().clone());
        self.kept.set(self.is_read_twice.then(|| document.clone()));
        Ok(document)
    }
}
