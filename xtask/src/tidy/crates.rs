//! Which of our crates may depend on which.

use super::{Dependency, Package};

const SOLVERS: [&str; 5] = ["shortest-paths", "mst", "max-flow", "min-cost-flow", "transportation"];
/// Libraries that a solver's user gets only through the feature of the same name.
const FEATURES: [&str; 3] = ["petgraph", "rayon", "serde"];
/// All that a solver or graph-core may pull in by default: no parser, command line or LP.
const LEAN: [&str; 5] = ["fearless_simd", "foldhash", "libc", "ordered-float", "thiserror"];

pub(super) fn faults(package: &Package) -> Vec<String> {
    let Some(name) = package.name.strip_prefix("arcwise-") else { return Vec::new() };
    let lean = name == "graph-core" || SOLVERS.contains(&name);
    let mut faults = Vec::new();
    for dependency in &package.dependencies {
        let in_tests = dependency.kind.as_deref() == Some("dev");
        let allowed = match dependency.name.strip_prefix("arcwise-") {
            Some(used) => may_use(name, used, in_tests),
            None => !lean || in_tests || is_lean(package, dependency),
        };
        if !allowed {
            faults.push(format!("{} must not depend on {}", package.name, dependency.name));
        }
    }
    if lean && package.features.get("default").is_some_and(|features| !features.is_empty()) {
        faults.push(format!("{} must have no default features", package.name));
    }
    faults
}

fn may_use(user: &str, used: &str, in_tests: bool) -> bool {
    match (user, used) {
        ("verify", "lp-core") => true,
        (_, "lp-core") | ("graph-core" | "lp-core", _) => false,
        (_, "graph-core") | ("cli" | "benches", _) => true,
        ("verify" | "io", _) => in_tests,
        _ => in_tests && matches!(used, "verify" | "io"),
    }
}

fn is_lean(package: &Package, dependency: &Dependency) -> bool {
    let name = dependency.name.as_str();
    LEAN.contains(&name)
        || (FEATURES.contains(&name) && dependency.optional && package.features.contains_key(name))
}

#[cfg(test)]
mod tests {
    use super::{Dependency, Package, faults};

    fn allows(user: &str, used: &str, kind: Option<&str>) -> bool {
        let dependency =
            Dependency { name: used.into(), kind: kind.map(Into::into), optional: false };
        let package = Package {
            name: format!("arcwise-{user}"),
            license: None,
            source: None,
            dependencies: vec![dependency],
            features: [].into(),
        };
        faults(&package).is_empty()
    }

    #[test]
    fn solvers_stand_alone() {
        assert!(allows("mst", "arcwise-graph-core", None));
        assert!(allows("mst", "arcwise-verify", Some("dev")));
        assert!(!allows("mst", "arcwise-verify", None));
        assert!(!allows("transportation", "arcwise-min-cost-flow", Some("dev")));
        assert!(!allows("max-flow", "csv", None));
        assert!(!allows("max-flow", "rayon", None));
    }

    #[test]
    fn only_verify_knows_the_lp() {
        assert!(allows("verify", "arcwise-lp-core", None));
        assert!(!allows("cli", "arcwise-lp-core", None));
        assert!(!allows("lp-core", "arcwise-graph-core", None));
        assert!(!allows("verify", "arcwise-mst", None));
    }
}
