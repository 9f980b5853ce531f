//! Replaces all of a run's files or none, so that a failed or stopped run leaves the old ones whole.

use std::fs;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};

use crate::args::{folder_of, is_stdin};
use crate::failure::{Failure, Result};
use crate::supervisor::with_unfinished_files;

/// Refuses, before any work is done, a path that cannot be written or that is one of `inputs`.
pub(crate) fn check_writable(path: &Path, inputs: &[&Path]) -> Result<()> {
    let refuse = |cause| Err(unwritable(path, cause));
    let Ok(real) = path.canonicalize() else {
        return if folder_of(path).is_dir() { Ok(()) } else { refuse("its folder does not exist") };
    };
    if real.is_dir() {
        return refuse("it is a folder");
    }
    // Where the system has this link, it leads to a file that the shell has redirected.
    let mut inputs = inputs.iter().map(|x| if is_stdin(x) { Path::new("/dev/stdin") } else { x });
    if inputs.any(|input| input.canonicalize().is_ok_and(|input| input == real)) {
        let path = path.display();
        return Err(Failure::usage(format!("--output {path} would replace an input file")));
    }
    Ok(())
}

fn unwritable(path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::input(format!("cannot write {}: {cause}", path.display()))
}

/// Gives each of `paths` the content that `write` produces for its index, or leaves all as they were.
pub(crate) fn replace(
    paths: &[&Path],
    write: &dyn Fn(usize, &mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let fill = |index, file: &fs::File| {
        let mut out = BufWriter::with_capacity(1 << 16, file);
        write(index, &mut out).and_then(|()| out.flush())
    };
    let (mut drafts, mut pipes) = (Vec::new(), Vec::new());
    for (index, &path) in paths.iter().enumerate() {
        // Writing to where a link points keeps the link.
        let real = path.canonicalize().unwrap_or_else(|_| path.into());
        if fs::metadata(&real).is_ok_and(|old| !old.is_file()) {
            pipes.push((index, path));
        } else {
            let draft = draft(&real, &|file| fill(index, file));
            drafts.push((draft.map_err(|error| unwritable(path, error))?, real));
        }
    }
    // What went into a pipe cannot be taken back, so pipes wait until all files are drafted.
    for (index, path) in pipes {
        match fs::File::create(path).and_then(|pipe| fill(index, &pipe)) {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                return Err(unwritable(path, error));
            }
            _ => {}
        }
    }
    with_unfinished_files(|_| commit(drafts))
}

/// A file with a fresh name in the folder of `path`.
fn beside<T>(path: &Path, make: impl Fn(&Path) -> io::Result<T>) -> io::Result<NamedTempFile<T>> {
    tempfile::Builder::new().prefix(".arcwise-").make_in(folder_of(path), make)
}

/// The next content of `path`, in a temporary file with the same permissions.
fn draft(path: &Path, fill: &dyn Fn(&fs::File) -> io::Result<()>) -> io::Result<TempPath> {
    let permissions = fs::metadata(path).ok().map(|old| old.permissions());
    if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
    }
    let draft = with_unfinished_files(|unfinished| {
        // `tempfile_in` would make the file private, which a new answer should not be.
        let file = beside(path, |name| fs::File::create_new(name));
        file.inspect(|file| unfinished.push(file.path().into()))
    })?;
    if let Some(permissions) = permissions {
        draft.as_file().set_permissions(permissions)?;
    }
    fill(draft.as_file())?;
    draft.as_file().sync_all()?;
    Ok(draft.into_temp_path())
}

/// Renames each draft to its path. If one rename fails, the earlier ones are undone.
fn commit(drafts: Vec<(TempPath, PathBuf)>) -> Result<()> {
    let mut done = Vec::new();
    for (draft, path) in drafts {
        let old = beside(&path, |name| fs::hard_link(&path, name));
        if let Err(failed) = draft.persist(&path) {
            for (path, old) in done.into_iter().rev() {
                match old {
                    Ok(old) => drop(NamedTempFile::persist(old, path)),
                    Err(ErrorKind::NotFound) => drop(fs::remove_file(path)),
                    // The file system has no links, and the new content is better than none.
                    Err(_) => {}
                }
            }
            return Err(unwritable(&path, failed.error));
        }
        done.push((path, old.map_err(|error| error.kind())));
    }
    Ok(())
}
