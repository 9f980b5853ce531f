//! No crate's top-level modules may import each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// For each top-level module, those that it names, each with a file that does.
type Imports = BTreeMap<String, BTreeMap<String, PathBuf>>;

/// The circles in the crate whose root file is `root`, among the workspace's `sources`.
pub(super) fn faults(root: &Path, sources: &BTreeMap<PathBuf, String>) -> Result<Vec<String>> {
    let tokens = |path: &Path| {
        sources[path].parse::<TokenStream>().map_err(|e| anyhow!("{}: {e}", path.display()))
    };
    let exported_from = re_exports(tokens(root)?);
    let mut imports = Imports::new();
    for path in sources.keys().filter(|&path| path != root) {
        let Ok(inside) = path.strip_prefix(root.parent().unwrap_or(root)) else { continue };
        let inside = inside.with_extension("");
        let modules: Vec<_> = inside.iter().filter(|&name| name != "mod").collect();
        if modules.iter().any(|&name| name == "tests") {
            continue;
        }
        let (user, mut names) = (modules[0].to_string_lossy().into_owned(), Vec::new());
        names_in_root(tokens(path)?, modules.len(), &mut names);
        for name in names {
            let used = exported_from.get(&name).cloned().unwrap_or(name);
            if used != user {
                imports.entry(user.clone()).or_default().entry(used).or_insert(path.clone());
            }
        }
    }
    Ok(circles(imports))
}

/// The first segment of the path behind each name that the crate root imports.
fn re_exports(root: TokenStream) -> BTreeMap<String, String> {
    let tokens: Vec<TokenTree> = root.into_iter().collect();
    let mut origins = BTreeMap::new();
    for item in tokens.split(|token| token.to_string() == ";") {
        let Some(start) = item.iter().position(|token| token.to_string() == "use") else {
            continue;
        };
        let text = item[start + 1..].iter().cloned().collect::<TokenStream>().to_string();
        let is_name = |word: &&str| !["", "crate", "self", "as"].contains(word);
        let mut names = text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(is_name);
        let Some(origin) = names.next() else { continue };
        origins.extend(names.map(|name| (name.to_owned(), origin.to_owned())));
    }
    let modules = tokens.windows(2).filter(|pair| pair[0].to_string() == "mod");
    modules.for_each(|pair| drop(origins.remove(&pair[1].to_string())));
    origins
}

/// Adds each name that `tokens`, which are `depth` modules deep, look up in the crate root.
fn names_in_root(tokens: TokenStream, depth: usize, names: &mut Vec<String>) {
    let is_colon = |token: &TokenTree| matches!(token, TokenTree::Punct(p) if p.as_char() == ':');
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let word = |at: usize| match tokens.get(at) {
        Some(TokenTree::Ident(word)) => word.to_string(),
        _ => String::new(),
    };
    // In a macro, `$crate` is looked up where the macro is used.
    let is_crate =
        |at: usize| word(at) == "crate" && (at == 0 || tokens[at - 1].to_string() != "$");
    let mut supers = 0;
    for (at, token) in tokens.iter().enumerate().filter(|(_, token)| !is_colon(token)) {
        supers = if word(at) == "super" { supers + 1 } else { 0 };
        if let TokenTree::Group(group) = token {
            let is_module = word(at.wrapping_sub(2)) == "mod";
            if !is_module || word(at - 1) != "tests" {
                names_in_root(group.stream(), depth + usize::from(is_module), names);
            }
        } else if (is_crate(at) || supers == depth) && tokens.get(at + 1).is_some_and(is_colon) {
            match tokens.get(at + 3) {
                Some(TokenTree::Group(list)) if list.delimiter() == Delimiter::Brace => {
                    let list: Vec<_> = list.stream().into_iter().map(|t| t.to_string()).collect();
                    names.extend(list.split(|t| t == ",").filter_map(|path| path.first().cloned()));
                }
                _ => names.push(word(at + 3)),
            }
        }
    }
}

/// A shortest circle through each module that has one, each without the imports of earlier ones.
fn circles(mut imports: Imports) -> Vec<String> {
    let mut found = Vec::new();
    for start in imports.keys().cloned().collect::<Vec<_>>() {
        let (mut paths, mut seen) = (vec![vec![start.clone()]], BTreeSet::new());
        let mut next = 0;
        while let Some(path) = paths.get(next).cloned() {
            next += 1;
            let last = &path[path.len() - 1];
            if path.len() > 1 && *last == start {
                let files = path.windows(2).filter_map(|p| imports.get_mut(&p[0])?.remove(&p[1]));
                let files: Vec<_> = files.map(|file| file.display().to_string()).collect();
                found.push(format!(
                    "an import circle: {} ({})",
                    path.join(" > "),
                    files.join(", ")
                ));
                break;
            }
            let used = imports.get(last).into_iter().flat_map(BTreeMap::keys);
            let used = used.filter(|&used| seen.insert(used.clone()));
            paths.extend(used.map(|used| [&path[..], std::slice::from_ref(used)].concat()));
        }
    }
    found
}

#[test]
fn a_circle_is_found_however_it_is_spelled() -> Result<()> {
    let count = |back: &str| {
        let root = "mod a; mod b; pub use a::{One, Two as Three};";
        let files = [("src/lib.rs", root), ("src/a.rs", "use crate::b::B;"), ("src/b/c.rs", back)];
        let sources = files.map(|(path, text)| (path.into(), text.into())).into();
        faults(Path::new("src/lib.rs"), &sources).map(|faults| faults.len())
    };
    for back in ["use crate::a::One;", "use crate::{b, Three};", "fn f() { super::super::a::f() }"]
    {
        assert_eq!(count(back)?, 1, "{back}");
    }
    for back in ["use super::a;", "/// [`crate::a`]\nfn f() {}", "mod tests { use crate::a; }"] {
        assert_eq!(count(back)?, 0, "{back}");
    }
    Ok(())
}
