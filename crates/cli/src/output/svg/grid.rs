//! Draws a matrix as a shaded grid: with names and numbers where it is small, as tiles where not.

use std::collections::BTreeMap;

use super::{Canvas, INK, Type, put};
use crate::answer::picture::{Grid, GridLine, NodeRole};
use crate::answer::{Figure, Value};
use crate::text::shortened;

const MOST_LABELLED_LINES: usize = 30;
/// A larger grid has several rows or columns to a tile.
const MOST_TILES_ACROSS: usize = 300;
const TILED_SIDE: f64 = 900.0;
const CELL_HEIGHT: f64 = 46.0;

/// The picture, and its key.
pub(super) fn draw(grid: Grid<'_>) -> (Canvas, Canvas) {
    let (rows, columns) = (grid.rows.len(), grid.columns.len());
    let is_small = rows.max(columns) <= MOST_LABELLED_LINES;
    let caption = if is_small {
        grid.caption.to_string()
    } else {
        format!("{rows} rows by {columns} columns, in the order of the file; darker is more")
    };
    let mut key = Canvas { size: [Type::SMALL.width(&caption), 16.0], ..Canvas::default() };
    key.text([0.0, 8.0], &caption, Type { anchor: "start", ..Type::SMALL });
    (if is_small { labelled(grid) } else { tiled(grid) }, key)
}

/// Maps values to a share from 0 to 1. The scale starts at 0, or lower if a value does.
fn scale(values: impl Iterator<Item = f64>) -> impl Fn(f64) -> f64 {
    let (low, high) = values.fold((0.0, 0.0), |(low, high), x| (x.min(low), x.max(high)));
    move |value| if high > low { (value - low) / (high - low) } else { 0.0 }
}

/// A blue from pale to dark.
fn fill(share: f64) -> String {
    let mix = |pale: f64, dark: f64| (pale + (dark - pale) * share) as u8;
    let [red, green, blue] = [mix(219.0, 29.0), mix(234.0, 78.0), mix(254.0, 216.0)];
    format!(r##"fill="#{red:02x}{green:02x}{blue:02x}""##)
}

fn labelled(grid: Grid<'_>) -> Canvas {
    let Grid { rows, columns, shaded, corner, .. } = grid;
    let shaded: BTreeMap<_, Figure> = shaded.map(|(row, column, x)| ((row, column), x)).collect();
    let share = scale(shaded.values().map(|value| value.to_f64()));
    let cells = || (0..rows.len()).flat_map(|row| (0..columns.len()).map(move |at| (row, at)));
    let small_print = |(row, column)| corner.as_ref().map(|corner| corner(row, column));

    let name = |line: &GridLine| shortened(&line.name, 18);
    let line_width = |l: &GridLine| Type::NAME.width(&name(l)).max(Type::SMALL.width(&l.detail));
    let left = rows.iter().map(line_width).fold(0.0, f64::max) + 20.0;
    let numbers = shaded.values().map(|&value| value.into()).chain(cells().flat_map(small_print));
    let widths = numbers.map(|number: Value<'_>| Type::NAME.width(&number.to_string()));
    let width = columns.iter().map(line_width).chain(widths).fold(40.0, f64::max) + 16.0;
    let origin = |row: f64, column: f64| [left + column * width, (row + 1.0) * CELL_HEIGHT];

    let [right, bottom] = origin(rows.len() as f64, columns.len() as f64);
    let mut canvas = Canvas { size: [right, bottom], ..Canvas::default() };
    let beside =
        rows.iter().zip(0..).map(|(line, at)| (line, [0.0, origin(at.into(), 0.0)[1]], left));
    let above = columns.iter().zip(0..).map(|(line, at)| (line, origin(-1.0, at.into()), width));
    for (line, [x, y], width) in beside.chain(above) {
        if line.marked {
            let (fill, border) = NodeRole::Marked.colours();
            let attributes = format!(r#"rx="6" fill="{fill}" stroke="{border}""#);
            canvas.rectangle([x + 3.0, y + 3.0], [width - 6.0, CELL_HEIGHT - 6.0], &attributes);
        }
        let [x, y] = [x + width / 2.0, y + CELL_HEIGHT / 2.0];
        canvas.text(
            [x, y - if line.detail.is_empty() { 0.0 } else { 8.0 }],
            &name(line),
            Type::NAME,
        );
        canvas.text([x, y + 9.0], &line.detail, Type::SMALL);
    }
    for cell in cells() {
        let ([x, y], value) = (origin(cell.0 as f64, cell.1 as f64), shaded.get(&cell));
        let (depth, small_print) = (value.map(|value| share(value.to_f64())), small_print(cell));
        let blank = if matches!(small_print, Some(Value::Absent)) { "#e2e8f0" } else { "white" };
        let shade = depth.map_or_else(|| format!(r#"fill="{blank}""#), fill);
        canvas.rectangle([x, y], [width, CELL_HEIGHT], &format!(r##"{shade} stroke="#cbd5e1""##));
        let is_dark = depth.is_some_and(|depth| depth > 0.6);
        let lowered = if small_print.is_some() { 6.0 } else { 0.0 };
        if let Some(value) = value {
            let style = Type { colour: if is_dark { "white" } else { INK }, ..Type::NAME };
            canvas.text(
                [x + width / 2.0, y + CELL_HEIGHT / 2.0 + lowered],
                &value.to_string(),
                style,
            );
        }
        if let Some(text) = small_print {
            let colour = if is_dark { "#dbeafe" } else { Type::SMALL.colour };
            let style = Type { size: 10.5, colour, anchor: "end", ..Type::SMALL };
            canvas.text([x + width - 5.0, y + 10.0], &text.to_string(), style);
        }
    }
    canvas
}

/// Each tile shows the largest of its cells.
fn tiled(grid: Grid<'_>) -> Canvas {
    const BAR: f64 = 10.0;
    let lines = [&grid.columns, &grid.rows];
    let tiles_across = lines.map(|lines| lines.len().clamp(1, MOST_TILES_ACROSS));
    let side = TILED_SIDE / tiles_across[0].max(tiles_across[1]) as f64;
    let side = side.floor();
    let tile = |axis: usize, at: usize| at * tiles_across[axis] / lines[axis].len();
    let mut tiles = vec![None; tiles_across[0] * tiles_across[1]];
    for (row, column, value) in grid.shaded {
        let largest = &mut tiles[tile(1, row) * tiles_across[0] + tile(0, column)];
        *largest = Some(largest.map_or(value.to_f64(), |so_far| value.to_f64().max(so_far)));
    }
    let share = scale(tiles.iter().flatten().copied());
    let inner = tiles_across.map(|count| count as f64 * side);
    let mut canvas = Canvas { size: inner.map(|length| length + BAR), ..Canvas::default() };
    put!(canvas, r#"<g shape-rendering="crispEdges">"#);
    canvas.rectangle([BAR; 2], inner, r##"fill="#f8fafc" stroke="#cbd5e1""##);
    for (at, value) in tiles.iter().enumerate().filter_map(|(at, &value)| Some((at, value?))) {
        let corner = [at % tiles_across[0], at / tiles_across[0]].map(|at| BAR + at as f64 * side);
        canvas.rectangle(corner, [side; 2], &fill(0.2 + 0.8 * share(value)));
    }
    let marked = format!(r#"fill="{}""#, NodeRole::Marked.colours().1);
    for (axis, lines) in lines.into_iter().enumerate() {
        let marks = (0..lines.len()).filter(|&at| lines[at].marked).map(|at| tile(axis, at));
        let mut marks: Vec<_> = marks.collect();
        marks.dedup();
        for at in marks {
            let (mut corner, mut size) = ([0.0; 2], [BAR - 3.0; 2]);
            (corner[axis], size[axis]) = (BAR + at as f64 * side, side);
            canvas.rectangle(corner, size, &marked);
        }
    }
    put!(canvas, "</g>");
    canvas
}
