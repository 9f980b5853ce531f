//! GML, Himsolt's Graph Modelling Language: nested lists of keys and values.

use std::borrow::Cow;

use super::scan::Cursor;
use super::{DeclaredGraph, Format, Request, check_depth};
use crate::error::{Result, invalid, quoted};
use crate::limits;
use crate::model::Model;
use crate::reading::Log;

pub(super) const FORMAT: Format = Format { name: "GML", recognizes, read };

/// The names of the letters from U+00A0 on, by which GML writes ISO 8859-1.
const LATIN: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg \
    macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 \
    iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave \
    Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc \
    Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc \
    euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave \
    uacute ucirc uuml yacute thorn yuml";

enum Item<'a> {
    Pair(&'a str, Cow<'a, str>),
    /// A key, whose list follows.
    Open(&'a str),
    Close,
    End,
}

fn skip_comments(cursor: &mut Cursor<'_>) {
    cursor.skip_blanks();
    while cursor.eat("#") {
        cursor.skip_line();
        cursor.skip_blanks();
    }
}

fn next<'a>(cursor: &mut Cursor<'a>) -> Result<Item<'a>> {
    skip_comments(cursor);
    if cursor.rest.is_empty() {
        return Ok(Item::End);
    } else if cursor.eat("]") {
        return Ok(Item::Close);
    } else if !cursor.rest.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        return Err(cursor.expected("a key"));
    }
    let key = cursor.take_while(|letter| letter.is_alphanumeric() || letter == '_');
    skip_comments(cursor);
    if cursor.eat("[") {
        return Ok(Item::Open(key));
    } else if cursor.eat("\"") {
        return Ok(Item::Pair(key, unescaped(cursor.until("\"", "string")?)));
    }
    match cursor.take_while(|letter| letter.is_alphanumeric() || "+-._".contains(letter)) {
        "" => Err(cursor.expected(&format!("the value of {}", quoted(key)))),
        value => Ok(Item::Pair(key, value.into())),
    }
}

fn entity(name: &str) -> Option<char> {
    let code = match (name, name.strip_prefix('#')) {
        ("amp", _) => '&'.into(),
        ("quot", _) => '"'.into(),
        ("lt", _) => '<'.into(),
        ("gt", _) => '>'.into(),
        (_, Some(code)) if code.starts_with('x') => u32::from_str_radix(&code[1..], 16).ok()?,
        (_, Some(code)) => code.parse().ok()?,
        _ => (0xa0..).zip(LATIN.split(' ')).find(|&(_, known)| known == name)?.0,
    };
    char::from_u32(code)
}

fn unescaped(text: &str) -> Cow<'_, str> {
    let mut parts = text.split('&');
    let mut plain = Cow::from(parts.next().unwrap_or_default());
    for part in parts {
        let known = part.split_once(';').and_then(|(name, rest)| Some((entity(name)?, rest)));
        let (letter, rest) = known.unwrap_or(('&', part));
        plain.to_mut().extend([letter].into_iter().chain(rest.chars()));
    }
    plain
}

fn recognizes(start: &str) -> bool {
    let mut cursor = Cursor::new(start);
    let mut items = std::iter::from_fn(|| next(&mut cursor).ok()).take(16);
    matches!(items.find(|item| !matches!(item, Item::Pair(..))), Some(Item::Open("graph")))
}

type Visit<'a, 'v> = dyn FnMut(&[&str], Item<'a>, u64) -> Result<()> + 'v;

/// Hands each item to `visit`, with the keys of the lists that it is in and its line. The end of a
/// list is in that list.
fn walk<'a>(text: &'a str, visit: &mut Visit<'a, '_>) -> Result<()> {
    let (mut cursor, mut path) = (Cursor::new(text), Vec::new());
    loop {
        let step = next(&mut cursor).and_then(|item| match item {
            Item::End if path.is_empty() => Ok(false),
            Item::End => Err(invalid!("the file ends before the last ]")),
            Item::Close if path.is_empty() => Err(invalid!("this ] closes nothing")),
            Item::Close => visit(&path, item, cursor.line).map(|()| path.pop().is_some()),
            Item::Open(key) => {
                visit(&path, item, cursor.line)?;
                path.push(key);
                check_depth(path.len()).map(|()| true)
            }
            Item::Pair(..) => visit(&path, item, cursor.line).map(|()| true),
        });
        if !step.map_err(|error| error.at_line(cursor.line))? {
            return Ok(());
        }
    }
}

fn read(text: &str, request: &Request<'_>, log: &mut Log) -> Result<Model> {
    // Keys come in any order, so `directed` may follow the edges.
    let (mut directed, mut has_graph) = (false, false);
    walk(text, &mut |path, item, _| {
        match (path, item) {
            ([], Item::Open("graph")) if std::mem::replace(&mut has_graph, true) => {
                return Err(invalid!("this is a second graph; keep one in each file"));
            }
            (["graph"], Item::Pair("directed", value)) if value == "0" || value == "1" => {
                directed = value == "1"
            }
            (["graph"], Item::Pair("directed", value)) => {
                return Err(invalid!("expected directed 0 or 1, found {}", quoted(&*value)));
            }
            _ => {}
        }
        Ok(())
    })?;

    let (mut file, mut pairs, mut start) = (DeclaredGraph::default(), Vec::new(), 0);
    walk(text, &mut |path, item, line| {
        match (path, item) {
            (["graph"], Item::Open(_)) => start = line,
            (["graph", "node" | "edge"], Item::Pair(key, value))
            | (["graph", "node", "graphics"], Item::Pair(key @ ("x" | "y"), value)) => {
                limits::room_to_grow(pairs.len(), 80, "attributes")?;
                pairs.push((key, value));
            }
            (["graph", kind @ ("node" | "edge")], Item::Close) => {
                let added = add(&mut file, kind, &pairs, directed, start);
                added.map_err(|error| error.at_line(start))?;
                pairs.clear();
            }
            _ => {}
        }
        Ok(())
    })?;
    file.finish(request, log)
}

fn add(
    file: &mut DeclaredGraph,
    kind: &str,
    pairs: &[(&str, Cow<'_, str>)],
    directed: bool,
    line: u64,
) -> Result<()> {
    let get = |wanted: &str| {
        let found = pairs.iter().find(|(key, _)| *key == wanted).map(|(_, value)| &**value);
        found.ok_or_else(|| invalid!("this {kind} has no {wanted}"))
    };
    let (item, items, own): (_, _, &[_]) = if kind == "node" {
        let node = file.declare(get("id")?, line)?;
        file.graph.label(node, get("label").or_else(|_| get("name")).unwrap_or_default());
        (node, &mut file.graph.nodes, &["id", "label", "name"])
    } else {
        let edge = file.edge([get("source")?, get("target")?], directed, line)?;
        (edge, &mut file.graph.edges, &["id", "key", "source", "target"])
    };
    let mut attributes = pairs.iter().filter(|(key, _)| !own.contains(key));
    attributes.try_for_each(|(key, value)| items.set(item, key, value))
}
