//! Line plots as SVG.

mod scale;

use scale::Scale;

use super::html::escape;

/// Colours that stay apart for the colour-blind.
const PALETTE: [&str; 8] =
    ["#1f5fa8", "#d55e00", "#009e73", "#8e4fa8", "#c99700", "#56b4e9", "#cc79a7", "#444444"];

/// One named curve or set of points in a [`Plot`].
#[derive(Debug, Clone, PartialEq)]
pub struct Series {
    name: String,
    points: Vec<(f64, f64)>,
    has_line: bool,
    has_markers: bool,
    is_dashed: bool,
    colour: Option<String>,
}

impl Series {
    /// A line through the points (x, y). With an empty name, it is left out of the legend.
    pub fn line(name: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let (name, points) = (name.into(), points.into_iter().collect());
        Self { name, points, has_line: true, has_markers: false, is_dashed: false, colour: None }
    }

    /// A marker at each point, and no line.
    pub fn markers(name: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { has_line: false, ..Self::line(name, points).with_markers() }
    }

    /// Marks each point of a line.
    pub fn with_markers(self) -> Self {
        Self { has_markers: true, ..self }
    }

    /// Dashes the line.
    pub fn dashed(self) -> Self {
        Self { is_dashed: true, ..self }
    }

    /// Sets a CSS colour in place of the next of the palette.
    pub fn with_colour(self, colour: impl Into<String>) -> Self {
        Self { colour: Some(colour.into()), ..self }
    }

    /// The series through these pixels. A `None` breaks the line.
    fn draw(
        &self,
        index: usize,
        pixels: &[Option<(f64, f64)>],
        markers: &[Option<(f64, f64)>],
    ) -> String {
        let colour = escape(self.colour.as_deref().unwrap_or(PALETTE[index % PALETTE.len()]));
        let mut svg = String::new();
        for run in pixels.split(Option::is_none).filter(|run| self.has_line && run.len() > 1) {
            let mut points: Vec<String> =
                run.iter().flatten().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
            points.dedup();
            svg += &format!(
                r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="1.8" stroke-linejoin="round"{}/>"#,
                points.join(" "),
                if self.is_dashed { r#" stroke-dasharray="6 4""# } else { "" }
            );
        }
        let radius = if self.has_line { 2.2 } else { 3.5 };
        for (x, y) in markers.iter().flatten().filter(|_| self.has_markers) {
            svg += &format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" fill="{colour}"/>"#);
        }
        svg + "\n"
    }
}

/// A plot of several series on common axes, with a legend below.
///
/// Points that are not finite, or not positive on a logarithmic axis, are left out.
///
/// ```
/// use ferrocrete_io::output::{Plot, Series};
///
/// let svg = Plot::new("Iteration", "Residual")
///     .with_log_y()
///     .with_series(Series::line("Newton", [(1.0, 0.1), (2.0, 1e-3), (3.0, 1e-7)]).with_markers())
///     .to_svg();
/// assert!(svg.contains("Newton") && svg.contains("1e-7"));
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Plot {
    title: String,
    labels: [String; 2],
    is_logarithmic: [bool; 2],
    size: [f64; 2],
    series: Vec<Series>,
}

/// The axes of a plot, and the pixels between which they run.
struct Frame {
    scales: [Scale; 2],
    left: f64,
    right: f64,
    top: f64,
    bottom: f64,
}

impl Frame {
    fn at(&self, x_share: f64, y_share: f64) -> (f64, f64) {
        (
            self.left + x_share * (self.right - self.left),
            self.bottom + y_share * (self.top - self.bottom),
        )
    }

    fn pixel(&self, (x, y): (f64, f64)) -> (f64, f64) {
        self.at(self.scales[0].share(x), self.scales[1].share(y))
    }
}

impl Plot {
    /// An estimate of a letter's width in pixels, since the viewer chooses the font.
    const LETTER: f64 = 7.2;

    /// An empty plot of 640 by 400 pixels, with these labels on its axes.
    pub fn new(x_label: impl Into<String>, y_label: impl Into<String>) -> Self {
        Self {
            title: String::new(),
            labels: [x_label.into(), y_label.into()],
            is_logarithmic: [false; 2],
            size: [640.0, 400.0],
            series: Vec::new(),
        }
    }

    /// Sets a heading.
    pub fn with_title(self, title: impl Into<String>) -> Self {
        Self { title: title.into(), ..self }
    }

    /// Sets the size in pixels, at least 200 by 150. The legend adds to the height.
    pub fn with_size(self, width: u32, height: u32) -> Self {
        Self { size: [width.max(200).into(), height.max(150).into()], ..self }
    }

    /// Makes the horizontal axis logarithmic.
    pub fn with_log_x(mut self) -> Self {
        self.is_logarithmic[0] = true;
        self
    }

    /// Makes the vertical axis logarithmic.
    pub fn with_log_y(mut self) -> Self {
        self.is_logarithmic[1] = true;
        self
    }

    /// Adds a series, on top of the earlier ones.
    pub fn with_series(mut self, series: Series) -> Self {
        self.series.push(series);
        self
    }

    /// The plot as an SVG element, which also serves as a file.
    pub fn to_svg(&self) -> String {
        let frame = self.frame();
        let mut body = self.axes(&frame);
        for (index, series) in self.series.iter().enumerate() {
            let pixel = |point| self.can_show(point).then(|| frame.pixel(*point));
            let pixels: Vec<_> = series.points.iter().map(pixel).collect();
            body += &series.draw(index, &pixels, &pixels);
        }
        let (legend, height) = self.legend(frame.left);
        let (width, label) =
            (self.size[0], escape(&format!("{} against {}", self.labels[1], self.labels[0])));
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" height="{height}" role="img" aria-label="{label}" font-family="Helvetica, Arial, sans-serif" font-size="13" fill="#1d2530">
<rect width="100%" height="100%" fill="#fff"/>
{body}{legend}</svg>
"##
        )
    }

    /// The pixel of each of these points, for a script that marks them.
    pub(crate) fn pixels(&self, points: impl Iterator<Item = (f64, f64)>) -> Vec<(f64, f64)> {
        let frame = self.frame();
        points.map(|point| frame.pixel(point)).collect()
    }

    fn can_show(&self, &(x, y): &(f64, f64)) -> bool {
        let fits = |value: f64, axis: usize| {
            value.is_finite() && (value > 0.0 || !self.is_logarithmic[axis])
        };
        fits(x, 0) && fits(y, 1)
    }

    fn frame(&self) -> Frame {
        let points = || {
            self.series
                .iter()
                .flat_map(|series| &series.points)
                .filter(|point| self.can_show(point))
        };
        let x = Scale::covering(points().map(|point| point.0), self.is_logarithmic[0]);
        let y = Scale::covering(points().map(|point| point.1), self.is_logarithmic[1]);
        let widest = y.ticks().map(|(_, label)| label.len()).max().unwrap_or(0);
        Frame {
            scales: [x, y],
            left: (34.0 + Self::LETTER * widest as f64).round(),
            right: self.size[0] - 24.0,
            top: if self.title.is_empty() { 12.0 } else { 34.0 },
            bottom: self.size[1] - 46.0,
        }
    }

    fn axes(&self, frame: &Frame) -> String {
        let Frame { left, right, top, bottom, .. } = frame;
        let rule = |path: String, label: &str| {
            let colour = if label == "0" { "#8a949f" } else { "#e3e7eb" };
            format!(r#"<path d="{path}" stroke="{colour}"/>"#)
        };
        let mut svg = String::new();
        for (share, label) in frame.scales[0].ticks() {
            let x = frame.at(share, 0.0).0;
            svg += &rule(format!("M{x:.1} {top}V{bottom}"), &label);
            svg += &text(x, bottom + 18.0, "middle", "", &label);
        }
        for (share, label) in frame.scales[1].ticks() {
            let y = frame.at(0.0, share).1;
            svg += &rule(format!("M{left} {y:.1}H{right}"), &label);
            svg += &text(left - 7.0, y + 4.5, "end", "", &label);
        }
        let (x, y) = frame.at(0.5, 0.5);
        svg += &format!(
            r##"<path d="M{left} {top}V{bottom}H{right}" fill="none" stroke="#5c6875"/>"##
        );
        svg += &text(x, bottom + 38.0, "middle", "", &self.labels[0]);
        svg += &text(-y, 16.0, "middle", r#" transform="rotate(-90)""#, &self.labels[1]);
        svg + &text(x, 20.0, "middle", r#" font-weight="bold""#, &self.title)
    }

    /// The legend in as many rows as it needs, and the height of the plot with it.
    fn legend(&self, left: f64) -> (String, f64) {
        let (mut svg, mut x, mut height) = (String::new(), f64::INFINITY, self.size[1]);
        for (index, series) in
            self.series.iter().enumerate().filter(|(_, series)| !series.name.is_empty())
        {
            let width = 46.0 + Self::LETTER * series.name.chars().count() as f64;
            if x + width > self.size[0] {
                (x, height) = (left, height + 20.0);
            }
            let y = height - 11.0;
            svg +=
                &series.draw(index, &[Some((x, y)), Some((x + 26.0, y))], &[Some((x + 13.0, y))]);
            svg += &text(x + 32.0, y + 4.5, "start", "", &series.name);
            x += width;
        }
        (svg, height)
    }
}

fn text(x: f64, y: f64, anchor: &str, attributes: &str, content: &str) -> String {
    format!(
        "<text x=\"{x:.1}\" y=\"{y:.1}\" text-anchor=\"{anchor}\"{attributes}>{}</text>\n",
        escape(content)
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_land_where_the_ticks_say() {
        let series = Series::line("a", [(0.0, 1.0), (10.0, 100.0)]);
        let frame = Plot::new("x", "y").with_log_y().with_series(series).frame();
        let labels =
            |axis: usize| frame.scales[axis].ticks().map(|tick| tick.1).collect::<Vec<_>>();
        assert_eq!(labels(0), ["0", "2", "4", "6", "8", "10"]);
        assert_eq!(labels(1), ["1", "10", "100"]);
        assert_eq!(frame.pixel((5.0, 10.0)), frame.at(0.5, 0.5));
    }

    #[test]
    fn odd_data_and_names_give_a_clean_picture() {
        let cases: [&[(f64, f64)]; 5] = [
            &[],
            &[(0.0, 0.0)],
            &[(3.0, -2.0), (3.0, -2.0)],
            &[(f64::NAN, 1.0), (1.0, f64::INFINITY), (1.0, 1.0)],
            &[(-1e300, 1e-320), (1e300, 0.0)],
        ];
        for points in cases {
            let plot = Plot::new("<x>", "y")
                .with_series(Series::line("<b>", points.to_vec()).with_markers());
            for svg in [plot.to_svg(), plot.with_log_x().with_log_y().to_svg()] {
                assert!(["NaN", "inf", "<b>", "<x>"].iter().all(|bad| !svg.contains(bad)), "{svg}");
            }
        }
    }
}
