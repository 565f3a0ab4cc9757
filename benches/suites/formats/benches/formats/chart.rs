//! The README's bar chart.

const WIDTH: f64 = 720.0;
const LABELS: f64 = 230.0;
const TOP: f64 = 62.0;
const ROW: f64 = 28.0;

/// An SVG with one bar for each label and ratio.
pub fn draw(bars: &[(String, f64)]) -> String {
    let longest = bars.iter().map(|bar| bar.1).fold(1.0, f64::max);
    let scale = (WIDTH - LABELS - 60.0) / longest;
    let bottom = TOP + ROW * bars.len() as f64;
    let (height, parity) = (bottom + 28.0, LABELS + scale);
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" font-family="sans-serif" font-size="13" fill="#222">
<rect width="100%" height="100%" fill="#fff"/>
<text x="16" y="24" font-size="16" font-weight="bold">Times as fast as the peer</text>
<text x="16" y="44" fill="#555">Geometric mean of encode and owned decode over four data sets</text>
"##
    );
    for (index, (label, ratio)) in bars.iter().enumerate() {
        let (top, width) = (TOP + ROW * index as f64, ratio * scale);
        let (baseline, label_end, value_start) = (top + 15.0, LABELS - 10.0, LABELS + width + 6.0);
        svg += &format!(
            r##"<text x="{label_end}" y="{baseline}" text-anchor="end">{label}</text>
<rect x="{LABELS}" y="{top}" width="{width:.0}" height="20" fill="#2a6fb0"/>
<text x="{value_start:.0}" y="{baseline}">{ratio:.2}x</text>
"##
        );
    }
    let (line_top, caption) = (TOP - 4.0, bottom + 14.0);
    svg + &format!(
        r##"<path d="M{parity:.0} {line_top}V{bottom}" stroke="#222" stroke-dasharray="3 3"/>
<text x="{parity:.0}" y="{caption}" text-anchor="middle" fill="#555">equal speed</text>
</svg>
"##
    )
}
