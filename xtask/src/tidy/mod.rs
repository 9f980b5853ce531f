//! The workspace's rules, checked from `cargo metadata` and the source tree.

mod circles;
mod crates;
mod licences;
mod sources;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use std::collections::BTreeMap;

use crate::{cargo, workspace_root};

#[derive(Deserialize)]
struct Metadata {
    packages: Vec<Package>,
}

#[derive(Deserialize)]
struct Package {
    name: String,
    license: Option<String>,
    /// `None` for the workspace's own packages.
    source: Option<String>,
    dependencies: Vec<Dependency>,
    features: BTreeMap<String, Vec<String>>,
}

#[derive(Deserialize)]
struct Dependency {
    name: String,
    /// `dev`, `build`, or `None` for a normal one.
    kind: Option<String>,
    optional: bool,
}

/// Every broken rule, in words.
pub(crate) fn faults() -> Result<Vec<String>> {
    let output = cargo()
        .args(["metadata", "--format-version=1", "--all-features"])
        .current_dir(workspace_root())
        .output()
        .context("cannot run cargo metadata")?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let Metadata { packages } = serde_json::from_slice(&output.stdout)?;

    let ours = packages.iter().filter(|package| package.source.is_none());
    let mut faults: Vec<String> = ours.flat_map(crates::faults).collect();
    faults.extend(packages.iter().filter_map(licences::fault));
    let sources = sources::read(workspace_root())?;
    for (path, text) in &sources {
        faults.extend(sources::faults(path, text));
        if path.ends_with("lib.rs") || path.ends_with("main.rs") {
            faults.extend(circles::faults(path, &sources)?);
        }
    }
    Ok(faults)
}

#[test]
fn the_workspace_is_tidy() -> Result<()> {
    assert_eq!(faults()?, [""; 0]);
    Ok(())
}
