//! Rules for each Rust source file.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

const MAX_LINES: usize = 600;

/// Every Rust file's text, by its path from `root`.
pub(super) fn read(root: &Path) -> Result<BTreeMap<PathBuf, String>> {
    let mut folders: Vec<PathBuf> = ["crates", "benches", "xtask"].map(|f| root.join(f)).into();
    let mut sources = BTreeMap::new();
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(&folder).with_context(|| folder.display().to_string())? {
            let path = entry?.path();
            if path.is_dir() && !path.ends_with("target") {
                folders.push(path);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                sources.insert(path.strip_prefix(root)?.to_owned(), fs::read_to_string(&path)?);
            }
        }
    }
    Ok(sources)
}

pub(super) fn faults(path: &Path, text: &str) -> impl Iterator<Item = String> {
    broken(path, text).map(|rule| format!("{}: {rule}", path.display()))
}

fn broken(path: &Path, text: &str) -> impl Iterator<Item = &'static str> {
    let rules = [
        (text.starts_with("//!"), "it must open with a module doc"),
        (text.lines().count() <= MAX_LINES, "it is too long to have one job"),
        (
            !path.starts_with("crates/verify/src") || !text.contains("machinery"),
            "checkers must not use the solvers' machinery",
        ),
    ];
    rules.into_iter().filter(|&(kept, _)| !kept).map(|(_, rule)| rule)
}

#[test]
fn each_rule_can_fail() {
    let count = |path: &str, text: &str| broken(Path::new(path), text).count();
    assert_eq!(count("crates/mst/src/lib.rs", "//! Doc.\nuse core::machinery;"), 0);
    assert_eq!(count("crates/verify/src/lib.rs", "//! Doc.\nuse core::machinery;"), 1);
    assert_eq!(count("crates/mst/src/lib.rs", &"//\n".repeat(MAX_LINES + 1)), 2);
}
