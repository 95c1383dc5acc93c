//! Line plots, as SVG files for the manual.

use plotters::prelude::*;

pub type Series = (String, Vec<(f64, f64)>);

/// Writes `docs/plots/NAME.svg`, and returns the Markdown that shows it.
pub fn plot(name: &str, [x_label, y_label]: [&str; 2], series: &[Series]) -> String {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/plots");
    std::fs::create_dir_all(folder).unwrap();
    let path = format!("{folder}/{name}.svg");
    let page = SVGBackend::new(&path, (640, 400)).into_drawing_area();
    page.fill(&WHITE).unwrap();
    let range = |axis: usize| {
        let values = series.iter().flat_map(|(_, points)| points).map(|&(x, y)| [x, y][axis]);
        let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        low - 0.05 * (high - low)..high + [0.4, 0.05][axis] * (high - low)
    };
    let mut builder = ChartBuilder::on(&page);
    builder.margin(12).x_label_area_size(40).y_label_area_size(56);
    let mut chart = builder.build_cartesian_2d(range(0), range(1)).unwrap();
    chart.configure_mesh().max_light_lines(0).x_desc(x_label).y_desc(y_label).draw().unwrap();
    for (index, (label, points)) in series.iter().enumerate() {
        let style = Palette99::pick(index).stroke_width(2);
        let line = chart.draw_series(LineSeries::new(points.iter().copied(), style)).unwrap();
        line.label(label).legend(move |(x, y)| PathElement::new([(x, y), (x + 16, y)], style));
    }
    chart.configure_series_labels().background_style(WHITE).draw().unwrap();
    page.present().unwrap();
    format!("![{y_label} against {x_label}](plots/{name}.svg)")
}
