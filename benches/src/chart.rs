//! Draws figures as an SVG bar chart, with one panel for each measure.

use crate::report::{Figure, by_measure};

const WIDTH: f64 = 820.0;
const MARGIN: f64 = 16.0;
const BARS_START: f64 = 290.0;
const BARS_WIDTH: f64 = 400.0;
const ROW_HEIGHT: f64 = 20.0;
const STYLE: &str = "text{font:13px Helvetica,Arial,sans-serif;fill:#1f2328}\
    .title{font-weight:bold}.note{fill:#59636e}.case{text-anchor:end}\
    .ours{fill:#2f6fb5}.other{fill:#a3acb6}\
    .baseline{stroke:#1f2328;stroke-dasharray:2 2}";

/// The chart. Panels have scales of their own, each linear and from zero.
pub fn svg(figures: &[Figure]) -> String {
    let legend = "Ratio to the baseline (dotted); shorter is better. ";
    let mut y = MARGIN + ROW_HEIGHT / 2.0;
    let mut body = text(MARGIN, y, "note", legend);
    for panel in by_measure(figures) {
        y += ROW_HEIGHT * 1.6;
        body += &text(MARGIN, y, "title", &panel[0].measure);
        let ratios = panel.iter().filter_map(|figure| figure.ratio().ok());
        let scale = BARS_WIDTH / ratios.filter(|ratio| ratio.is_finite()).fold(2.5, f64::max);
        let is_ours = |figure: &Figure| figure.case.starts_with("di-core");
        let has_peers = panel.iter().any(|figure| is_ours(figure));
        for figure in panel {
            y += ROW_HEIGHT;
            let class = if has_peers && !is_ours(figure) {
                "other"
            } else {
                "ours"
            };
            body += &bar(figure, class, y, scale);
        }
    }
    let height = y + ROW_HEIGHT + MARGIN / 2.0;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\">\n\
         <title>Benchmark results</title>\n<style>{STYLE}</style>\n\
         <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n"
    )
}

fn bar(figure: &Figure, class: &str, y: f64, scale: f64) -> String {
    let mut shapes = text(BARS_START - 10.0, y, "case", &figure.case);
    let Some(ratio) = figure.ratio().ok().filter(|ratio| ratio.is_finite()) else {
        return shapes + &text(BARS_START, y, "note", &figure.outcome());
    };
    let length = ratio * scale;
    let top = y - 7.0;
    shapes += &format!(
        "<rect class=\"{class}\" x=\"{BARS_START}\" y=\"{top}\" width=\"{length:.1}\" height=\"14\"/>\n"
    );
    shapes += &format!(
        "<path class=\"baseline\" d=\"M{:.1} {}v{ROW_HEIGHT}\"/>\n",
        BARS_START + scale,
        y - ROW_HEIGHT / 2.0
    );
    shapes
        + &text(
            BARS_START + length.max(scale) + 8.0,
            y,
            "value",
            &figure.outcome(),
        )
}

fn text(x: f64, middle: f64, class: &str, words: &str) -> String {
    let words = words
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;");
    format!(
        "<text class=\"{class}\" x=\"{x:.1}\" y=\"{}\">{words}</text>\n",
        middle + 4.5
    )
}
