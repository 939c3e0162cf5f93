//! `report.html` of a section, and the lines that the command prints.

use ferrocrete_materials::Law;
use ferrocrete_sections::{Forces, Properties, Section, State};

use super::SectionResults;
use super::drawing::{profiles, section_svg};
use super::materials::Named;
use super::service::FIGURES;
use crate::output::html::{self, escape};
use crate::output::{Plot, Series, significant};

const MOMENT: f64 = 1e6;
const FORCE: f64 = 1e3;
const COLOURS: [&str; 6] = ["#1f5fa8", "#d55e00", "#009e73", "#8e4fa8", "#c99700", "#56b4e9"];

/// A value in the unit of size `unit`, without the digits that are only rounding.
fn shown(value: f64, unit: f64) -> String {
    significant((value / unit * 1e4).round() / 1e4, 4)
}

fn cells(forces: Forces) -> [String; 3] {
    [shown(forces.axial, FORCE), shown(forces.moment_x, MOMENT), shown(forces.moment_y, MOMENT)]
}

fn ratio(utilisation: f64) -> String {
    if utilisation > 1e3 { "above 1000".into() } else { format!("{utilisation:.3}") }
}

fn optional(value: Option<f64>) -> String {
    value.map_or("–".into(), |value| significant(value, 4))
}

fn figure(svg: &str, caption: &str) -> String {
    format!("<figure>{svg}<figcaption>{}</figcaption></figure>", escape(caption))
}

fn columns(html: impl IntoIterator<Item = String>) -> String {
    format!("<div class=\"columns\">{}</div>", html.into_iter().collect::<String>())
}

/// A chapter of the report, or nothing if it would be empty.
fn chapter(title: &str, has_content: bool, html: impl FnOnce() -> String) -> String {
    if has_content { format!("<h2>{title}</h2>{}", html()) } else { String::new() }
}

/// The section in colour beside its strains and stresses, above the table of its bars.
fn stresses(title: &str, section: &Section, state: &State, id: usize) -> String {
    let [strains, stresses] = profiles(section, state);
    let rows = section.bars().iter().zip(&state.bars).zip(1..).map(|((bar, state), number)| {
        let [x, y] = bar.position();
        let values = [x, y, bar.area(), 1e3 * state.strain, state.stress, state.force / FORCE];
        [f64::from(number)].into_iter().chain(values).map(|value| shown(value, 1.0)).collect()
    });
    let heads = ["Bar", "x, mm", "y, mm", "Area, mm²", "Strain, ‰", "Stress, MPa", "Force, kN"];
    let bars = format!("<details><summary>Bars</summary>{}</details>", html::table(&heads, rows));
    format!(
        "<h3>{}</h3><figure><div style=\"display:flex;flex-wrap:wrap;gap:0 12px;align-items:center\">\
         {}<span style=\"flex:1 1 280px\">{strains}</span><span style=\"flex:1 1 280px\">{stresses}</span></div>\
         <figcaption>Blue is compression and orange tension. The dashed line is the neutral axis. \
         Dots are the strains of the bars, with their prestrain.</figcaption></figure>{}",
        escape(title),
        section_svg(section, Some(state), id),
        if state.bars.is_empty() { "" } else { &bars }
    )
}

impl SectionResults<'_> {
    /// The main results, each as a label and its value with units.
    pub fn key_figures(&self) -> Vec<(&'static str, String)> {
        let mut figures = Vec::new();
        let mut range = |label, ends: Option<[_; 2]>, index: usize, unit| {
            let ends =
                ends.map(|ends| ends.map(|end: ferrocrete_sections::Capacity| cells(end.forces)));
            figures
                .extend(ends.map(|[a, b]| (label, format!("{} to {} {unit}", a[index], b[index]))));
        };
        range("N, uniform strain", self.axial_limits, 0, "kN");
        range("Mx alone", self.bending[0], 1, "kN m");
        range("My alone", self.bending[1], 2, "kN m");
        if let Some(worst) = self.worst() {
            let verdict = if worst.utilisation > 1.0 { ", not resisted" } else { "" };
            let partial = if self.checks.len() < self.file.cases.ultimate.len() {
                ", without the cases in error"
            } else {
                ""
            };
            figures
                .push(("Utilisation", format!("{}{verdict}{partial}", ratio(worst.utilisation))));
        }
        figures.extend(
            self.design.iter().map(|d| ("Required bars", format!("{:.0} mm²", d.area.ceil()))),
        );
        if self.service.iter().any(|(case, _)| case.allowed.iter().any(Option::is_some)) {
            let verdict =
                match self.service.iter().map(|(case, found)| case.exceeded(found).len()).sum() {
                    0 if self.service.len() < self.file.cases.service.len() => {
                        "not all checked".into()
                    }
                    0_usize => "all met".into(),
                    count => format!("{count} exceeded"),
                };
            figures.push(("Service limits", verdict));
        }
        figures
    }

    /// The text of `report.html`, which loads nothing from elsewhere.
    pub fn report_html(&self) -> String {
        let errors =
            self.errors().iter().map(|error| format!("No result for {}.", error.message()));
        let warnings: Vec<String> = errors.chain(self.warnings().iter().cloned()).collect();
        let body = [
            html::key_figures(&self.key_figures()),
            html::warnings(&warnings),
            chapter("Section", true, || self.geometry()),
            chapter("Ultimate limit state", !self.checks.is_empty(), || self.ultimate()),
            chapter("Interaction", self.cut.is_some() || !self.contours.is_empty(), || {
                self.interaction()
            }),
            chapter("Moment-curvature", !self.curves.is_empty(), || self.moment_curvature()),
            chapter("Service", !self.service.is_empty(), || self.in_service()),
            chapter("Materials", true, || self.materials()),
            format!(
                "<details><summary>Section file</summary><pre>{}</pre></details>",
                escape(&self.file.document.text)
            ),
        ];
        html::page(self.file.title(), &body.concat())
    }

    fn geometry(&self) -> String {
        let section = self.file.section();
        let [transformed, cracked] = self.elastic_properties();
        let all = [Some(section.gross_properties()), transformed, cracked];
        let row = |name: &str, value: fn(&Properties) -> f64| {
            let values =
                all.iter().map(|p| p.as_ref().map_or("–".into(), |p| shown(value(p), 1.0)));
            [name.to_owned()].into_iter().chain(values).collect()
        };
        let properties = html::table(
            &["", "Gross", "Transformed", "Cracked, sagging"],
            [
                row("Area, mm²", |p| p.area),
                row("Centroid x, mm", |p| p.centroid[0]),
                row("Centroid y, mm", |p| p.centroid[1]),
                row("Ix, 10⁶ mm⁴", |p| p.inertia_x / 1e6),
                row("Iy, 10⁶ mm⁴", |p| p.inertia_y / 1e6),
                row("Ixy, 10⁶ mm⁴", |p| p.inertia_xy / 1e6),
            ],
        );
        let (area, modulus) = (self.bar_area(), section.regions()[0].material().modulus());
        let share = significant(100.0 * area / section.gross_properties().area, 3);
        let mut facts = vec![
            ("Reference modulus, MPa", significant(modulus, 4)),
            ("Bars", format!("{}, with {area:.0} mm² ({share} %)", section.bars().len())),
            ("Least cover, mm", optional(self.least_cover())),
        ];
        let cracking =
            section.cracking_moment(0.0, 0.0).ok().map(|forces| forces.moment_x / MOMENT);
        facts.push(("Cracks at Mx, kN m", optional(cracking)));
        let facts =
            html::table(&[], facts.into_iter().map(|(name, value)| vec![name.into(), value]));
        let [x, y] = section.reference().map(|value| shown(value, 1.0));
        let caption = format!(
            "In mm. N acts at the cross, ({x}, {y}), and moments are about it. Tension is positive, \
             and sagging gives Mx < 0."
        );
        columns([
            figure(&section_svg(section, None, 0), &caption),
            format!("<div>{properties}{facts}</div>"),
        ])
    }

    fn ultimate(&self) -> String {
        let section = self.file.section();
        let rows = self.checks.iter().map(|check| {
            let capacity = check.failure.as_ref().map(|(capacity, _)| capacity);
            let verdict = if check.utilisation > 1.0 { " (not resisted)" } else { "" };
            let rest = [
                ratio(check.utilisation) + verdict,
                optional(capacity.and_then(|capacity| section.depth_ratio(&capacity.plane))),
                capacity.map_or("–".into(), |capacity| capacity.limit.to_string()),
            ];
            [check.case.name.clone()]
                .into_iter()
                .chain(cells(check.case.actions))
                .chain(rest)
                .collect()
        });
        let heads = ["Case", "N, kN", "Mx, kN m", "My, kN m", "Utilisation", "x/d", "Failure by"];
        let mut page = html::table(&heads, rows);
        if let Some(design) = &self.design {
            let (area, factor) = (design.area.ceil(), significant(design.factor, 4));
            page += &format!(
                "<p>All cases need {area:.0} mm² in the bars that are not fixed, which is {factor} times \
                 their given area. All other results are for the bars as given.</p>"
            );
        }
        if let Some((worst, (capacity, state))) =
            self.worst().and_then(|w| Some((w, w.failure.as_ref()?)))
        {
            let [n, x, y] = cells(capacity.forces);
            let title = format!(
                "{}, taken to failure: N = {n} kN, Mx = {x} kN m, My = {y} kN m",
                worst.case.name
            );
            page += &stresses(&title, section, state, 1);
        }
        page
    }

    fn interaction(&self) -> String {
        let cases = || self.checks.iter().map(|check| check.case.actions);
        let with_cases = |plot: Plot, points: Vec<(f64, f64)>| {
            let name = if points.is_empty() { "" } else { "Load cases" };
            plot.with_series(Series::markers(name, points).with_colour("#1d2530")).to_svg()
        };
        let mut figures = Vec::new();
        if let Some((direction, points)) = &self.cut {
            let (sin, cos) = direction.sin_cos();
            let place =
                |f: Forces| ((f.moment_x * cos + f.moment_y * sin) / MOMENT, -f.axial / FORCE);
            let in_plane = cases()
                .filter(|f| (f.moment_y * cos - f.moment_x * sin).abs() <= 1e-6 * f.moment());
            let label = if sin == 0.0 { "Mx, kN m" } else { "M, kN m" };
            let plot = Plot::new(label, "Compression −N, kN").with_size(540, 420);
            let plot =
                plot.with_series(Series::line("Resistance", points.iter().copied().map(place)));
            let degrees = shown(direction.to_degrees(), 1.0);
            let caption = format!(
                "The moment vector lies at {degrees}° from the x axis. Only cases in that plane are marked."
            );
            figures.push(figure(&with_cases(plot, in_plane.map(place).collect()), &caption));
        }
        if !self.contours.is_empty() {
            let place = |f: Forces| (f.moment_x / MOMENT, f.moment_y / MOMENT);
            let mut plot = Plot::new("Mx, kN m", "My, kN m").with_size(540, 420);
            for ((axial, points), colour) in self.contours.iter().zip(COLOURS.into_iter().cycle()) {
                let name = format!("N = {} kN", shown(*axial, FORCE));
                let marks = cases().filter(|actions| actions.axial == *axial).map(place);
                plot = plot
                    .with_series(
                        Series::line(name, points.iter().copied().map(place)).with_colour(colour),
                    )
                    .with_series(Series::markers("", marks).with_colour(colour));
            }

            let caption = "Contours of the failure surface. Dots are the load cases at the axial force of that colour.";
            figures.push(figure(&plot.to_svg(), caption));
        }
        columns(figures)
    }

    fn moment_curvature(&self) -> String {
        let place = |point: &ferrocrete_sections::CurvePoint| {
            (1e3 * point.curvature, point.moment / MOMENT)
        };
        let mut bending =
            Plot::new("Curvature, 1/m", "Moment about the neutral axis, kN m").with_size(540, 400);
        let mut beams =
            Plot::new("Deflection at midspan, mm", "Total load, kN").with_size(540, 400);
        let (mut events, mut rows) = (Vec::new(), Vec::new());
        for found in &self.curves {
            let (case, curve) = (&found.case, &found.curve);
            bending =
                bending.with_series(Series::line(&case.name, curve.points().iter().map(place)));
            // An empty series keeps the colours of the two plots alike.
            let name = if found.deflections.is_some() { case.name.as_str() } else { "" };
            let points = found.deflections.iter().flatten().map(|p| (p.deflection, p.load / FORCE));
            beams = beams.with_series(Series::line(name, points));
            events.extend(found.events().map(|(_, point)| place(point)));
            let moments =
                [curve.cracking(), curve.first_yield(), Some(curve.peak()), Some(curve.failure())];
            let mut row = vec![
                case.name.clone(),
                shown(case.axial, FORCE),
                shown(case.angle.to_degrees(), 1.0),
            ];
            row.extend(moments.map(|point| optional(point.map(|point| point.moment / MOMENT))));
            row.extend([optional(curve.ductility()), curve.limit().to_string()]);
            rows.push(row);
        }
        let bending = bending.with_series(Series::markers("", events).with_colour("#1d2530"));
        let mut figures = vec![figure(
            &bending.to_svg(),
            "Dots mark cracking, first yield, the peak and failure.",
        )];
        if self.curves.iter().any(|found| found.deflections.is_some()) {
            figures.push(figure(
                &beams.to_svg(),
                "A simply supported beam, in bending only and without its weight.",
            ));
        }
        let heads = [
            "Curve",
            "N, kN",
            "Axis, °",
            "Cracking, kN m",
            "Yield",
            "Peak",
            "Failure",
            "Ductility",
            "Ends by",
        ];
        let first = &self.curves[0];
        let title = format!("{}, at failure", first.case.name);
        columns(figures)
            + "<h3>Events</h3>"
            + &html::table(&heads, rows)
            + &stresses(&title, self.file.section(), &first.failure, 2)
    }

    fn in_service(&self) -> String {
        let rows = self.service.iter().map(|(case, found)| {
            let figures = (0..FIGURES.len()).map(|index| {
                let value =
                    found.figures[index].map_or("–".into(), |value| significant(value, 3));
                match (case.passes(found, index), optional(case.allowed[index])) {
                    (None, _) => value,
                    (Some(true), limit) => format!("{value} ≤ {limit}"),
                    (Some(false), limit) => format!("{value} (fails {limit})"),
                }
            });
            let creep =
                if case.creep > 0.0 { format!(", creep {}", case.creep) } else { String::new() };
            let start = [case.name.clone(), format!("{}{creep}", found.behaviour.name())];
            start.into_iter().chain(figures).collect()
        });
        let heads = [
            "Case",
            "Concrete",
            "Compression, MPa",
            "Tension, MPa",
            "Bars, MPa",
            "Tendons, MPa",
            "Crack width, mm",
        ];
        let drawings = self.service.iter().enumerate().map(|(index, (case, found))| {
            let [n, x, y] = cells(case.actions);
            let title = format!("{}: N = {n} kN, Mx = {x} kN m, My = {y} kN m", case.name);
            stresses(&title, &found.section, &found.state, 3 + index)
        });
        html::table(&heads, rows) + &drawings.collect::<String>()
    }

    fn materials(&self) -> String {
        columns(self.file.materials.0.iter().map(|Named { name, material, .. }| {
            let description = material.describe();
            let rows = description.parameters.into_iter().map(|(key, value)| {
                vec![
                    key.replace('_', " "),
                    value.parse().map_or(value, |number| significant(number, 4)),
                ]
            });
            format!(
                "<div><h3>{}: {}</h3>{}</div>",
                escape(name),
                escape(&description.name),
                html::table(&[], rows)
            )
        }))
    }
}
