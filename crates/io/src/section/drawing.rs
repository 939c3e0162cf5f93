//! A section as SVG, and its strains and stresses over its depth.

use ferrocrete_sections::{Point, Region, Section, State, StrainPlane};

use crate::output::{Plot, Series, significant};

const SIZE: [f64; 2] = [420.0, 340.0];
const MARGIN: f64 = 38.0;
const INK: &str = "#1d2530";
const COMPRESSION: [f64; 3] = [31.0, 95.0, 168.0];
const TENSION: [f64; 3] = [213.0, 94.0, 0.0];
const UNSTRESSED: [f64; 3] = [238.0, 240.0, 242.0];
/// The shades of regions with no stress shown.
const SHADES: [&str; 4] = ["#d9dee4", "#e8dcc4", "#c9dccd", "#dcd0e2"];

/// The box around a section, and its place on the page.
struct View {
    low: Point,
    high: Point,
    scale: f64,
}

impl View {
    fn of(section: &Section) -> Self {
        let [low, high] =
            bounds(corners(section).chain(section.bars().iter().map(|bar| bar.position())));
        let [across, up] =
            [0, 1].map(|axis| (SIZE[axis] - 2.0 * MARGIN) / (high[axis] - low[axis]));
        Self { low, high, scale: across.min(up) }
    }

    fn middle(&self) -> Point {
        [0, 1].map(|axis| self.low[axis].midpoint(self.high[axis]))
    }

    fn pixel(&self, [x, y]: Point) -> Point {
        let middle = self.middle();
        [0.5 * SIZE[0] + (x - middle[0]) * self.scale, 0.5 * SIZE[1] - (y - middle[1]) * self.scale]
    }

    fn path(&self, region: &Region) -> String {
        let polygon = region.polygon();
        let rings =
            [polygon.outline()].into_iter().chain(polygon.holes().iter().map(Vec::as_slice));
        let ring = |ring: &[Point]| {
            let corners = ring.iter().map(|&corner| self.pixel(corner));
            format!("M{}Z", corners.map(|[x, y]| format!("{x:.1} {y:.1} ")).collect::<String>())
        };
        rings.map(ring).collect()
    }
}

fn corners(section: &Section) -> impl Iterator<Item = Point> {
    section.regions().iter().flat_map(|region| region.polygon().outline()).copied()
}

fn bounds(points: impl Iterator<Item = Point>) -> [Point; 2] {
    points.fold([[f64::MAX; 2], [f64::MIN; 2]], |[low, high], point| {
        [[0, 1].map(|i| low[i].min(point[i])), [0, 1].map(|i| high[i].max(point[i]))]
    })
}

/// A region's strains from its most stretched to its most shortened corner.
struct Profile {
    /// Evenly spaced points on a line across the neutral axis, with their strains and stresses.
    samples: Vec<(Point, f64, f64)>,
}

impl Profile {
    /// Along the line through `origin` at right angles to the neutral axis at `angle`.
    fn of(region: &Region, plane: &StrainPlane, origin: Point, angle: f64) -> Self {
        const STEPS: u32 = 160;
        let own = region.strains(plane);
        let levels = region.polygon().outline().iter().map(|&corner| level(corner, origin, angle));
        let (low, high) = levels.fold((f64::MAX, f64::MIN), |(a, b), v| (a.min(v), b.max(v)));
        let sample = |step: u32| {
            let v = low + (high - low) * f64::from(step) / f64::from(STEPS);
            let point = [origin[0] - v * angle.sin(), origin[1] + v * angle.cos()];
            (point, own.at(point), region.material().stress(own.at(point)))
        };
        Self { samples: (0..=STEPS).map(sample).collect() }
    }
}

/// The distance of a point from `origin`, towards the compressed side.
fn level(point: Point, origin: Point, angle: f64) -> f64 {
    (point[1] - origin[1]) * angle.cos() - (point[0] - origin[0]) * angle.sin()
}

/// Blue for a `share` of −1, through grey to orange for 1.
fn colour(share: f64) -> String {
    let full = if share < 0.0 { COMPRESSION } else { TENSION };
    let [r, g, b] =
        [0, 1, 2].map(|i| (UNSTRESSED[i] + share.abs().min(1.0) * (full[i] - UNSTRESSED[i])) as u8);
    format!("#{r:02x}{g:02x}{b:02x}")
}

/// The section to scale. With a `state`, it is coloured by stress and shows the neutral axis.
/// `id` must differ between the drawings of one page.
pub(super) fn section_svg(section: &Section, state: Option<&State>, id: usize) -> String {
    let view = View::of(section);
    let mut svg = String::new();
    for (index, region) in section.regions().iter().enumerate() {
        let mut fill = SHADES[index % SHADES.len()].to_owned();
        if let Some(state) = state {
            svg += &gradient(&view, region, state, &format!("stress-{id}-{index}"));
            fill = format!("url(#stress-{id}-{index})");
        }
        let path = view.path(region);
        svg += &format!(r#"<path d="{path}" fill="{fill}" fill-rule="evenodd" stroke="{INK}"/>"#);
    }
    let stresses = state.iter().flat_map(|state| &state.bars).map(|bar| bar.stress.abs());
    let greatest = stresses.fold(1e-9, f64::max);
    for (index, bar) in section.bars().iter().enumerate() {
        let stress = state.map(|state| state.bars[index].stress);
        let fill = stress.map_or(INK.into(), |stress| colour(stress / greatest));
        let note =
            stress.map_or(String::new(), |stress| format!(", {} MPa", significant(stress, 4)));
        let [x, y] = view.pixel(bar.position());
        let radius = ((bar.area() / std::f64::consts::PI).sqrt() * view.scale).max(2.2);
        svg += &format!(
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="{fill}" stroke="{INK}" stroke-width="0.7"><title>Bar {}: {} mm²{note}</title></circle>"#,
            index + 1,
            significant(bar.area(), 4)
        );
    }
    svg += &state
        .map_or_else(|| dimensions(&view, section), |state| neutral_axis(&view, &state.plane));
    let [x, y] = view.pixel(section.reference());
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {0} {1}" width="{0}" height="{1}" role="img" aria-label="The section" font-family="Helvetica, Arial, sans-serif" font-size="13">{svg}<path d="M{x:.1} {y:.1}m-6 0h12m-6 -6v12" stroke="{INK}"/></svg>"#,
        SIZE[0], SIZE[1]
    )
}

/// The stress varies in one direction only, so a linear gradient paints it.
fn gradient(view: &View, region: &Region, state: &State, id: &str) -> String {
    let greatest =
        state.regions.iter().flat_map(|region| region.stresses).map(f64::abs).fold(1e-9, f64::max);
    let Profile { samples } =
        Profile::of(region, &state.plane, view.middle(), region.strains(&state.plane).angle());
    let last = samples.len() - 1;
    let [[x1, y1], [x2, y2]] = [0, last].map(|end| view.pixel(samples[end].0));
    let stop = |(index, &(_, _, stress)): (usize, &(Point, f64, f64))| {
        let (offset, colour) = (index as f64 / last as f64, colour(0.85 * stress / greatest));
        format!(r#"<stop offset="{offset:.4}" stop-color="{colour}"/>"#)
    };
    format!(
        r#"<linearGradient id="{id}" gradientUnits="userSpaceOnUse" x1="{x1:.1}" y1="{y1:.1}" x2="{x2:.1}" y2="{y2:.1}">{}</linearGradient>"#,
        samples.iter().enumerate().step_by(2).map(stop).collect::<String>()
    )
}

fn neutral_axis(view: &View, plane: &StrainPlane) -> String {
    let (middle, (sin, cos)) = (view.middle(), plane.angle().sin_cos());
    let (offset, reach) = (plane.at(middle) / plane.curvature(), SIZE[0] / view.scale);
    if offset.is_nan() || offset.abs() > reach {
        return String::new();
    }
    let foot = [middle[0] - offset * sin, middle[1] + offset * cos];
    let [[x1, y1], [x2, y2]] =
        [-reach, reach].map(|u| view.pixel([foot[0] + u * cos, foot[1] + u * sin]));
    format!(
        r#"<path d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}" stroke="{INK}" stroke-dasharray="9 4 2 4"/>"#
    )
}

fn dimensions(view: &View, section: &Section) -> String {
    let [low, high] = bounds(corners(section));
    let [[left, bottom], [right, top]] = [low, high].map(|corner| view.pixel(corner));
    let [width, height] = [0, 1].map(|axis| significant(high[axis] - low[axis], 4));
    let (x, y) = (left - 14.0, bottom + 14.0);
    format!(
        r##"<path d="M{left:.1} {y:.1}m0 -4v8m0 -4H{right:.1}m0 -4v8M{x:.1} {top:.1}m-4 0h8m-4 0V{bottom:.1}m-4 0h8" stroke="#5c6875" fill="none"/><g text-anchor="middle" fill="#5c6875"><text x="{:.1}" y="{:.1}">{width}</text><text transform="rotate(-90)" x="{:.1}" y="{:.1}">{height}</text></g>"##,
        left.midpoint(right),
        y + 16.0,
        -top.midpoint(bottom),
        x - 6.0
    )
}

/// Plots of the strains and of the stresses across the neutral axis.
pub(super) fn profiles(section: &Section, state: &State) -> [String; 2] {
    let (origin, mut angle) = (section.reference(), state.plane.angle());
    // Keep the section's own top at the top.
    if angle.cos() < 0.0 {
        angle += std::f64::consts::PI;
    }
    let label = if angle.sin().abs() < 1e-6 {
        "Height above the reference, mm"
    } else {
        "Distance across the neutral axis, mm"
    };
    let mut plots = ["Strain, ‰", "Stress in the regions, MPa"]
        .map(|x| Plot::new(x, label).with_size(340, 340));
    for region in section.regions() {
        let Profile { samples } = Profile::of(region, &state.plane, origin, angle);
        let shape = |value: fn(&(Point, f64, f64)) -> f64| {
            let line = samples.iter().map(|sample| (value(sample), level(sample.0, origin, angle)));
            let [first, last] =
                [0, samples.len() - 1].map(|end| (0.0, level(samples[end].0, origin, angle)));
            Series::line("", [first].into_iter().chain(line).chain([last]))
        };
        let [strains, stresses] = plots;
        plots = [strains.with_series(shape(|s| 1e3 * s.1)), stresses.with_series(shape(|s| s.2))];
    }
    let bars = section.bars().iter().zip(&state.bars);
    let bars = bars.map(|(bar, state)| (1e3 * state.strain, level(bar.position(), origin, angle)));
    let [strains, stresses] = plots;
    [strains.with_series(Series::markers("", bars).with_colour(INK)).to_svg(), stresses.to_svg()]
}
