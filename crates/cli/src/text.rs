//! Text for people: counts and lists in plain English, and users' text made safe to print.

use std::fmt::Display;

use textwrap::WordSplitter::NoHyphenation;

const MOST_LISTED: usize = 6;

/// "1 arc", "2 arcs".
pub(crate) fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// "A", "A and B", "A, B, C, D, E, F and 7 more".
pub(crate) fn listed<T: Display>(names: impl IntoIterator<Item = T>) -> String {
    let mut names = names.into_iter();
    let first = names.by_ref().take(MOST_LISTED);
    join(first.map(|name| name.to_string()).collect(), names.count())
}

fn join(names: Vec<String>, more: usize) -> String {
    let mut names: Vec<_> = names.iter().map(|name| shortened(name, 40)).collect();
    names.extend((more > 0).then(|| format!("{more} more")));
    match names.split_last() {
        None => "none".into(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} and {last}", others.join(", ")),
    }
}

/// "node A", "nodes A and B".
pub(crate) fn named<T: Display>(noun: &str, names: impl Iterator<Item = T> + Clone) -> String {
    let ending = if names.clone().nth(1).is_some() { "s" } else { "" };
    format!("{noun}{ending} {}", listed(names))
}

/// "A -> B -> C", with the middle of a long walk left out.
pub(crate) fn walk<T: Display>(stops: impl Iterator<Item = T> + Clone) -> String {
    let count = stops.clone().count();
    let shown = stops.enumerate().filter_map(|(at, stop)| match at {
        _ if at < MOST_LISTED || at + 2 >= count => Some(shortened(&stop.to_string(), 40)),
        MOST_LISTED => Some("...".into()),
        _ => None,
    });
    shown.collect::<Vec<_>>().join(" -> ")
}

/// `text` with nothing in it that could move a cursor, start a line or turn the text around.
pub(crate) fn printable(text: &str) -> String {
    let turns = |c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let is_unsafe = |c: char| c.is_control() || turns(c) || matches!(c, '\u{fffe}' | '\u{ffff}');
    let replace = |c: char| if c.is_whitespace() { ' ' } else { char::REPLACEMENT_CHARACTER };
    text.chars().map(|c| if is_unsafe(c) { replace(c) } else { c }).collect()
}

/// `text` made [`printable`], and cut to `width` columns if it is wider.
pub(crate) fn shortened(text: &str, width: usize) -> String {
    // Only so much of a text, which may be a whole file, can matter.
    let start = text.char_indices().nth(16 * width).map_or(text, |(end, _)| &text[..end]);
    console::truncate_str(&printable(start), width, "…").into_owned()
}

/// The columns that `text` takes on a terminal.
pub(crate) fn width_of(text: &str) -> usize {
    console::measure_text_width(text)
}

/// Breaks `text` between words into lines of about `width` columns.
pub(crate) fn wrapped(text: &str, width: usize) -> Vec<String> {
    // Names and paths stay whole, so that they can be copied.
    let options = textwrap::Options::new(width).break_words(false).word_splitter(NoHyphenation);
    textwrap::wrap(&printable(text), options).into_iter().map(String::from).collect()
}
