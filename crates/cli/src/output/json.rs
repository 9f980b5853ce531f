//! An answer as one JSON object, streamed with a line for each row and every digit of each number.

use std::io::{Result, Write};

use crate::answer::{Answer, FORMAT_VERSION, Shape, Table, Value};
use crate::args::Detail;

pub(super) fn write(answer: &Answer<'_>, detail: Detail, out: &mut dyn Write) -> Result<()> {
    write!(out, "{{\n  \"format_version\": {FORMAT_VERSION}")?;
    if let Some((problem, options)) = &answer.question {
        write!(out, ",\n  \"problem\": \"{problem}\",\n  \"options\": {options}")?;
    }
    write!(out, ",\n  \"status\": \"{}\"", answer.status.name())?;
    if let Some((_, objective)) = answer.objective {
        write!(out, ",\n  \"objective\": {objective}")?;
    }
    for (key, fact) in &answer.facts {
        write!(out, ",\n  \"{key}\": ")?;
        value(fact, out)?;
    }
    if let Some(reading) = &answer.reading {
        write!(out, ",\n  \"input\": {}", serde_json::to_string(reading)?)?;
    }
    if detail != Detail::Summary {
        for (key, list) in &answer.lists {
            write!(out, ",\n  \"{key}\": ")?;
            table(list, out)?;
        }
        for (key, parts) in answer.remainders.iter().filter(|(_, parts)| parts.len() > 0) {
            write!(out, ",\n  \"{key}\": ")?;
            table(parts, out)?;
        }
    }
    out.write_all(b"\n}\n")
}

fn table(table: &Table<'_>, out: &mut dyn Write) -> Result<()> {
    let keys: Vec<_> = table.headings.iter().map(|heading| format!("\"{heading}\": ")).collect();
    let (first, between, last) = match table.shape {
        Shape::List => ("", ", ", ""),
        Shape::Records | Shape::Matrix => ("\n    ", ",\n    ", "\n  "),
    };
    let (open, skipped, close) = match table.shape {
        Shape::Records => ("{", 0, "}"),
        Shape::List => ("", 0, ""),
        Shape::Matrix => ("[", 1, "]"),
    };
    out.write_all(b"[")?;
    let mut is_empty = true;
    for row in table.rows() {
        out.write_all(if std::mem::take(&mut is_empty) { first } else { between }.as_bytes())?;
        out.write_all(open.as_bytes())?;
        for (index, (cell, key)) in row.iter().zip(&keys).skip(skipped).enumerate() {
            if index > 0 {
                out.write_all(b", ")?;
            }
            if table.shape == Shape::Records {
                out.write_all(key.as_bytes())?;
            }
            value(cell, out)?;
        }
        out.write_all(close.as_bytes())?;
    }
    write!(out, "{}]", if is_empty { "" } else { last })
}

pub(super) fn value(value: &Value<'_>, out: &mut dyn Write) -> Result<()> {
    match value {
        Value::Absent | Value::NoLimit => out.write_all(b"null"),
        Value::Flag(flag) => write!(out, "{flag}"),
        Value::Number(number) => write!(out, "{number}"),
        Value::Text(text) => Ok(serde_json::to_writer(out, text)?),
    }
}
