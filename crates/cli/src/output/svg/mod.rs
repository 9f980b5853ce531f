//! An answer as a picture that needs no outside program: a network, a shaded grid or a Gantt chart.

mod gantt;
mod geometry;
mod grid;
mod layered;
mod network;
mod scattered;

use std::fmt::Write as _;
use std::io::{Result, Write};

use self::geometry::{Patch, Point};
use crate::answer::Answer;
use crate::text::{printable, width_of, wrapped};

const MARGIN: f64 = 24.0;
const LEAST_WIDTH: f64 = 560.0;
const INK: &str = "#0f172a";
const PALE_INK: &str = "#475569";

/// Appends a line to a `String`, which cannot fail.
macro_rules! put {
    ($canvas:expr, $($format:tt)*) => {{
        use std::fmt::Write as _;
        writeln!($canvas.elements, $($format)*).ok();
    }};
}
use put;

/// SVG elements, and the room that they take from the origin.
#[derive(Default)]
struct Canvas {
    elements: String,
    size: Point,
}

/// How a piece of text is set.
#[derive(Clone, Copy)]
struct Type {
    size: f64,
    colour: &'static str,
    bold: bool,
    /// `start`, `middle` or `end`.
    anchor: &'static str,
}

impl Type {
    const NAME: Self = Self { size: 14.0, colour: INK, bold: true, anchor: "middle" };
    const SMALL: Self = Self { size: 12.0, colour: PALE_INK, bold: false, anchor: "middle" };

    /// A generous guess, since the viewer picks the font.
    fn width(self, text: &str) -> f64 {
        width_of(text) as f64 * self.size * if self.bold { 0.68 } else { 0.6 }
    }
}

impl Canvas {
    /// Sets `text` with the middle of its height at `at`.
    fn text(&mut self, [x, y]: Point, text: &str, style: Type) {
        let Type { size, colour, bold, anchor } = style;
        let weight = if bold { r#" font-weight="600""# } else { "" };
        let (y, text) = (y + 0.35 * size, escaped(text));
        put!(
            self,
            r#"<text x="{x:.1}" y="{y:.1}" font-size="{size}" fill="{colour}" text-anchor="{anchor}"{weight}>{text}</text>"#
        );
    }

    fn rectangle(&mut self, [x, y]: Point, [width, height]: Point, attributes: &str) {
        put!(
            self,
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" {attributes}/>"#
        );
    }

    /// The part within `frame`, moved to the origin.
    fn cropped(self, frame: Patch) -> Self {
        let [x, y] = frame.low.map(|low| -low);
        let elements =
            format!("<g transform=\"translate({x:.1} {y:.1})\">\n{}</g>\n", self.elements);
        Self { elements, size: frame.size() }
    }

    /// Puts `part` below all that is here, after a gap.
    fn stack(&mut self, part: &Canvas, gap: f64) {
        let top = self.size[1] + gap;
        put!(self, "<g transform=\"translate({MARGIN} {top:.1})\">\n{}</g>", part.elements);
        self.size = [self.size[0].max(part.size[0]), top + part.size[1]];
    }
}

pub(super) fn write(answer: &Answer<'_>, out: &mut dyn Write) -> Result<()> {
    let (picture, key) = match (&answer.grid, &answer.bars, &answer.drawing) {
        (Some(grid), ..) => grid::draw(grid()),
        (_, Some(bars), _) => gantt::draw(bars()),
        (.., Some(drawing)) => network::draw(&drawing())?,
        _ => Default::default(),
    };
    let mut page = Canvas::default();
    page.stack(&heading(answer, picture.size[0].max(LEAST_WIDTH)), MARGIN);
    page.stack(&picture, 18.0);
    page.stack(&key, 18.0);
    let [width, height] = [page.size[0] + 2.0 * MARGIN, page.size[1] + MARGIN].map(f64::ceil);
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif">
<title>{}</title>
<rect width="100%" height="100%" fill="white"/>
{}</svg>"#,
        escaped(&answer.sentence()),
        page.elements
    )
}

fn heading(answer: &Answer<'_>, width: f64) -> Canvas {
    let large = Type { size: 19.0, anchor: "start", ..Type::NAME };
    let plain = Type { size: 14.0, anchor: "start", ..Type::SMALL };
    let objective = answer.objective.map(|(label, value)| (format!("{label}: {value}"), large));
    let sentence = wrapped(&answer.sentence(), (width / plain.width("x")) as usize);
    let mut canvas = Canvas { size: [width, 0.0], ..Canvas::default() };
    for (line, style) in objective.into_iter().chain(sentence.into_iter().map(|l| (l, plain))) {
        canvas.text([0.0, canvas.size[1] + 0.6 * style.size], &line, style);
        canvas.size = [canvas.size[0].max(style.width(&line)), canvas.size[1] + 1.45 * style.size];
    }
    canvas
}

fn escaped(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// Points as the value of a `points` attribute.
fn point_list(points: &[Point]) -> String {
    let mut list = String::new();
    for [x, y] in points {
        write!(list, "{x:.1},{y:.1} ").ok();
    }
    list.trim_end().into()
}
