//! Draws tasks as a Gantt chart: with names where there are few, and as thin lines where not.

use super::{Canvas, Type};
use crate::answer::Figure;
use crate::answer::picture::{ArcRole, Bar};
use crate::text::shortened;

const MOST_NAMED: usize = 120;
/// Past this, several tasks share a line.
const MOST_LINES: usize = 900;
const WIDTH: f64 = 720.0;
const AXIS_HEIGHT: f64 = 22.0;
const SLACK_COLOUR: &str = "#cbd5e1";

/// The picture, and its key.
pub(super) fn draw(mut bars: Vec<Bar<'_>>) -> (Canvas, Canvas) {
    bars.sort_by(|a, b| a.start.to_f64().total_cmp(&b.start.to_f64()));
    let is_named = bars.len() <= MOST_NAMED;
    let name = |bar: &Bar<'_>| shortened(&bar.name.to_string(), 28);
    let names = bars.iter().filter(|_| is_named).map(|bar| Type::NAME.width(&name(bar)));
    let left = names.fold(0.0, f64::max) + 12.0;
    let per_line = bars.len().div_ceil(MOST_LINES).max(1);
    let lines = bars.len().div_ceil(per_line);
    let pitch = if is_named { 24.0 } else { (MOST_LINES / lines) as f64 };
    let (height, end) = (pitch * lines as f64, |bar: &Bar<'_>| (bar.start + bar.duration).to_f64());
    let length = bars.iter().map(end).fold(f64::MIN_POSITIVE, f64::max);
    let span = |time: Figure| time.to_f64() / length * WIDTH;

    let size = [left + WIDTH + 40.0, AXIS_HEIGHT + height];
    let mut canvas = Canvas { size, ..Canvas::default() };
    for time in ticks(length) {
        canvas.text([left + span(time), 8.0], &time.to_string(), Type::SMALL);
        canvas.rectangle(
            [left + span(time) - 0.5, AXIS_HEIGHT],
            [1.0, height],
            r##"fill="#e2e8f0""##,
        );
    }
    for (line, group) in bars.chunks(per_line).enumerate() {
        let Some(bar) = group.iter().min_by(|a, b| a.slack.compare(b.slack)) else { continue };
        let middle = AXIS_HEIGHT + (line as f64 + 0.5) * pitch;
        let mut stroke = |from: f64, width: f64, thickness: f64, colour: &str| {
            let (thickness, fill) = ((pitch * thickness).max(1.0), format!(r#"fill="{colour}""#));
            canvas.rectangle([left + from, middle - thickness / 2.0], [width, thickness], &fill);
        };
        let role = if bar.slack.is_zero() { ArcRole::Marked } else { ArcRole::Used };
        if role == ArcRole::Used {
            stroke(span(bar.start + bar.duration), span(bar.slack), 0.25, SLACK_COLOUR);
        }
        stroke(span(bar.start), span(bar.duration).max(2.0), 0.66, role.colour());
        if is_named {
            canvas.text([left - 10.0, middle], &name(bar), Type { anchor: "end", ..Type::NAME });
        }
    }
    (canvas, key(per_line))
}

/// At most eleven round times from 0 to `length`.
fn ticks(length: f64) -> impl Iterator<Item = Figure> {
    let power = (length / 10.0).log10().floor() as i32;
    let time = move |count: u32| Figure::parse(&format!("{count}e{power}"));
    let is_within = move |time: &Figure| time.to_f64() <= length;
    let fits = |step: &u32| time(11 * step).is_none_or(|time| !is_within(&time));
    let step = [1, 2, 5].into_iter().find(fits).unwrap_or(10);
    let count = if length > f64::MIN_POSITIVE { 10 } else { 0 };
    (0..=count).map_while(move |tick| time(tick * step).filter(is_within))
}

fn key(per_line: usize) -> Canvas {
    let (mut key, mut x) = (Canvas::default(), 0.0);
    let style = Type { anchor: "start", ..Type::SMALL };
    for (colour, meaning) in [
        (ArcRole::Marked.colour(), "critical"),
        (ArcRole::Used.colour(), "at its earliest start"),
        (SLACK_COLOUR, "slack"),
    ] {
        key.rectangle([x, 3.0], [22.0, 10.0], &format!(r#"fill="{colour}""#));
        key.text([x + 28.0, 8.0], meaning, style);
        x += 48.0 + style.width(meaning);
    }
    if per_line > 1 {
        let remark = format!("a line shows the task with the least slack among {per_line}");
        key.text([x, 8.0], &remark, style);
        x += style.width(&remark);
    }
    Canvas { size: [x, 16.0], ..key }
}
