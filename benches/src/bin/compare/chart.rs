//! The main suite's ratios as an SVG bar chart on a logarithmic axis.

use crate::cases::Suite;
use crate::report::Row;

const LABEL_WIDTH: f64 = 270.0;
const PLOT_WIDTH: f64 = 400.0;
const NOTE_WIDTH: f64 = 190.0;
const TOP: f64 = 52.0;
const ROW_HEIGHT: f64 = 22.0;

/// Every label is a name of our own, so none needs escaping.
pub(crate) fn svg(rows: &[Row]) -> String {
    let main = rows.iter().filter(|row| row.suite == Suite::Main);
    let bars: Vec<(&Row, f64)> = main.filter_map(|row| Some((row, row.ratio()?))).collect();
    let powers = || bars.iter().map(|(_, ratio)| ratio.log2());
    let (low, high) = (powers().fold(0.0, f64::min).floor(), powers().fold(1.0, f64::max).ceil());
    let x = |power: f64| LABEL_WIDTH + (power - low) / (high - low) * PLOT_WIDTH;
    let width = LABEL_WIDTH + PLOT_WIDTH + NOTE_WIDTH;
    let bottom = TOP + ROW_HEIGHT * bars.len() as f64;

    let mut parts = vec![
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{}" font-family="sans-serif" font-size="12" fill="#222">"##,
            bottom + 12.0
        ),
        r#"<rect width="100%" height="100%" fill="white"/>"#.into(),
        r#"<text x="12" y="22" font-size="15">Speed-up over the fastest peer, one thread each</text>"#.into(),
    ];
    for power in low as i32..=high as i32 {
        let (at, colour) = (x(power.into()), if power == 0 { "#222" } else { "#e4e4e4" });
        parts.push(format!(r#"<path d="M{at:.1} {TOP}V{bottom}" stroke="{colour}"/>"#));
        let label = 2_f64.powi(power);
        parts.push(format!(
            r#"<text x="{at:.1}" y="{}" text-anchor="middle">{label}x</text>"#,
            TOP - 6.0
        ));
    }
    for (index, (row, ratio)) in bars.iter().enumerate() {
        let middle = TOP + ROW_HEIGHT * (index as f64 + 0.5);
        let (even, end, baseline) = (x(0.0), x(ratio.log2()), middle + 4.0);
        let colour = if *ratio < 1.0 { "#c2410c" } else { "#2563a8" };
        let peer = row.standings.fastest_peer().map_or("", |(name, _)| name);
        parts.extend([
            format!(r#"<text x="12" y="{baseline}">{}</text>"#, row.problem.name()),
            format!(
                r#"<text x="{}" y="{baseline}" text-anchor="end">{}</text>"#,
                LABEL_WIDTH - 8.0,
                row.input
            ),
            format!(
                r#"<path d="M{even:.1} {middle}H{end:.1}" stroke="{colour}" stroke-width="14"/>"#
            ),
            format!(
                r#"<text x="{:.1}" y="{baseline}">{ratio:.1}x {peer}</text>"#,
                even.max(end) + 6.0
            ),
        ]);
    }
    parts.join("\n") + "\n</svg>\n"
}
