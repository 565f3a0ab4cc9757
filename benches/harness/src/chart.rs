//! The README's bar chart. Each suite that has a part in it redraws that part, which is one line.

use std::fs;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/speed.svg");
const LABELS: f64 = 250.0;
/// The width of a bar for equal speed.
const UNIT: f64 = 80.0;
/// A longer bar is cut, and keeps its figure.
const LONGEST: f64 = 5.0;
const ROW: f64 = 24.0;
const HEADING: f64 = 40.0;

/// A heading, and a label and a ratio for each bar.
pub type Group<'a> = (&'a str, Vec<(String, f64)>);

/// Replaces the element `id`, whose place in the chart stays as it is.
pub fn redraw(id: &str, groups: &[Group]) {
    let (mut part, mut top) = (String::new(), 0.0);
    for (heading, bars) in groups {
        let baseline = top + HEADING - 10.0;
        part += &format!(r#"<text x="16" y="{baseline}" font-weight="bold">{heading}</text>"#);
        top += HEADING;
        let (parity, height) = (LABELS + UNIT, ROW * bars.len() as f64);
        let line = format!(
            r##"<path d="M{parity} {top}m0 -3v{height}" stroke="#222" stroke-dasharray="3 3"/>"##
        );
        for (label, ratio) in bars {
            part += &bar(label, *ratio, top);
            top += ROW;
        }
        part += &line;
    }
    let chart = fs::read_to_string(PATH).unwrap();
    let start = format!(r#"<g id="{id}""#);
    let redrawn = chart.lines().map(|line| match line.split_once('>') {
        Some((tag, _)) if tag.starts_with(&start) => format!("{tag}>{part}</g>\n"),
        _ => format!("{line}\n"),
    });
    fs::write(PATH, redrawn.collect::<String>()).unwrap();
}

fn bar(label: &str, ratio: f64, top: f64) -> String {
    let (width, colour) =
        (ratio.min(LONGEST) * UNIT, if ratio < 1.0 { "#b0622a" } else { "#2a6fb0" });
    let (baseline, label_end, figure) = (top + 14.0, LABELS - 10.0, LABELS + width.max(UNIT) + 6.0);
    format!(r#"<text x="{label_end}" y="{baseline}" text-anchor="end">{label}</text>"#)
        + &format!(
            r#"<rect x="{LABELS}" y="{top}" width="{width:.0}" height="18" fill="{colour}"/>"#
        )
        + &format!(r#"<text x="{figure:.0}" y="{baseline}">{ratio:.2}x</text>"#)
}
