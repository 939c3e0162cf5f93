//! The figures of a section for other programs: `summary.json` and the CSV curves.

use ferrocrete_sections::{Capacity, CurvePoint, Forces, Properties, State, StrainPlane};
use serde_json::{Value, json};

use super::analysis::{Check, Curve};
use super::service::{FIGURES, ServiceCase, ServiceResult};
use super::{SectionFile, SectionResults};
use crate::output::Csv;

const FORCES: [&str; 3] = ["axial", "moment_x", "moment_y"];

impl SectionResults<'_> {
    /// The names of all files that [`write`](Self::write) may replace or remove.
    pub const FILES: [&'static str; 7] = [
        "moment-curvature.csv",
        "load-deflection.csv",
        "interaction.csv",
        "contours.csv",
        "surface.csv",
        "report.html",
        "summary.json",
    ];

    /// The text of `summary.json`, in N and mm.
    pub fn summary_json(&self) -> String {
        let section = self.file.section();
        let pair = |ends: Option<[Capacity; 2]>| ends.map(|ends| ends.map(|end| capacity(&end)));
        let [transformed, cracked] = self.elastic_properties();
        let summary = json!({
            "format": SectionFile::FORMAT,
            "version": env!("CARGO_PKG_VERSION"),
            "title": self.file.title(),
            "reference": section.reference(),
            "gross": properties(section.gross_properties()),
            "modulus": section.regions()[0].material().modulus(),
            "transformed": transformed.map(properties),
            "cracked": cracked.map(properties),
            "bar_area": self.bar_area(),
            "least_cover": self.least_cover(),
            "axial_limits": pair(self.axial_limits),
            "moment_x_limits": pair(self.bending[0]),
            "moment_y_limits": pair(self.bending[1]),
            "utilisation": self.utilisation().map(finite),
            "governing_case": self.worst().map(|check| &check.case.name),
            "ultimate": self.checks.iter().map(|c| self.check(c)).collect::<Value>(),
            "design": self.design.as_ref().map(|d| json!({ "factor": d.factor, "area": d.area })),
            "service": self.service.iter().map(|(case, found)| service(case, found)).collect::<Value>(),
            "moment_curvature": self.curves.iter().map(curve).collect::<Value>(),
            "warnings": self.warnings(),
            "errors": self.errors().iter().map(|error| error.message()).collect::<Value>(),
        });
        format!("{summary:#}\n")
    }

    /// The transformed properties, and the cracked ones in sagging, in the first region's material.
    pub(super) fn elastic_properties(&self) -> [Option<Properties>; 2] {
        let section = self.file.section();
        let modulus = section.regions()[0].material().modulus();
        [
            section.transformed_properties(modulus).ok(),
            section.cracked_properties(0.0, modulus).ok(),
        ]
    }

    pub(super) fn bar_area(&self) -> f64 {
        self.file.section().bars().iter().fold(0.0, |sum, bar| sum + bar.area())
    }

    pub(super) fn least_cover(&self) -> Option<f64> {
        let section = self.file.section();
        (0..section.bars().len()).filter_map(|bar| section.cover(bar)).reduce(f64::min)
    }

    fn check(&self, check: &Check) -> Value {
        let failure = check.failure.as_ref().map(|(found, _)| found);
        json!({
            "name": check.case.name,
            "actions": forces(check.case.actions),
            "utilisation": finite(check.utilisation),
            "resisted": check.utilisation <= 1.0,
            "capacity": failure.map(capacity),
            "depth_ratio": failure.and_then(|found| self.file.section().depth_ratio(&found.plane)),
        })
    }

    /// Each CSV file, with its table if it has any rows.
    pub(super) fn tables(&self) -> impl Iterator<Item = (&'static str, Option<Csv>)> {
        let columns = ["curve", "curvature", "moment", "cross_moment", "strain", "event"];
        let (mut curves, mut beams) =
            (Csv::new(columns), Csv::new(["curve", "deflection", "load"]));
        for found @ Curve { case, curve, deflections, .. } in &self.curves {
            for point in curve.points() {
                let at = found.events().filter(|(_, event)| *event == point).map(|(name, _)| name);
                curves.text(&case.name).number(point.curvature).number(point.moment);
                curves.number(point.cross_moment).number(point.plane.strain);
                curves.text(&at.collect::<Vec<_>>().join(" ")).end_row();
            }
            for point in deflections.iter().flatten() {
                beams.text(&case.name).number(point.deflection).number(point.load).end_row();
            }
        }
        let cut = self.cut.iter().map(|(direction, points)| (direction.to_degrees(), &points[..]));
        let contours =
            (1..).zip(&self.contours).map(|(n, (_, points))| (f64::from(n), &points[..]));
        let meridians = self.surface.iter().flat_map(|surface| {
            let step = 360.0 / surface.meridians().len() as f64;
            surface
                .meridians()
                .enumerate()
                .map(move |(index, points)| (step * index as f64, points))
        });
        let tables = [
            curves,
            beams,
            forces_table("direction", cut.collect()),
            forces_table("contour", contours.collect()),
            forces_table("angle", meridians.collect()),
        ];
        let filled = tables.map(|table| (table.as_str().lines().count() > 1).then_some(table));
        Self::FILES.into_iter().zip(filled)
    }
}

impl Curve {
    /// The events that occur, with their names in `summary.json`.
    pub(super) fn events(&self) -> impl Iterator<Item = (&'static str, &CurvePoint)> {
        let curve = &self.curve;
        let events = [
            ("cracking", curve.cracking()),
            ("first_yield", curve.first_yield()),
            ("peak", Some(curve.peak())),
            ("failure", Some(curve.failure())),
        ];
        events.into_iter().filter_map(|(name, point)| Some((name, point?)))
    }
}

fn forces_table(label: &str, groups: Vec<(f64, &[Forces])>) -> Csv {
    let mut table = Csv::new([label].into_iter().chain(FORCES));
    for (label, points) in groups {
        for point in points {
            table
                .number(label)
                .number(point.axial)
                .number(point.moment_x)
                .number(point.moment_y)
                .end_row();
        }
    }
    table
}

/// JSON has no infinity, and a null could pass for "not checked".
fn finite(utilisation: f64) -> f64 {
    utilisation.min(f64::MAX)
}

fn forces(forces: Forces) -> Value {
    FORCES.into_iter().zip([forces.axial, forces.moment_x, forces.moment_y]).collect()
}

fn plane(plane: &StrainPlane) -> Value {
    json!({
        "strain": plane.strain,
        "curvature_x": plane.curvature_x,
        "curvature_y": plane.curvature_y,
        "angle": plane.angle().to_degrees(),
    })
}

fn properties(p: Properties) -> Value {
    json!({
        "area": p.area,
        "centroid": p.centroid,
        "inertia_x": p.inertia_x,
        "inertia_y": p.inertia_y,
        "inertia_xy": p.inertia_xy,
        "principal_angle": p.principal_angle().to_degrees(),
    })
}

fn capacity(capacity: &Capacity) -> Value {
    let mut value = forces(capacity.forces);
    value["plane"] = plane(&capacity.plane);
    value["limit"] = capacity.limit.to_string().into();
    value
}

fn service(case: &ServiceCase, result: &ServiceResult) -> Value {
    let State { regions, bars, .. } = &result.state;
    let mut value: Value = FIGURES.into_iter().zip(result.figures).collect();
    value["name"] = case.name.as_str().into();
    value["actions"] = forces(case.actions);
    value["concrete"] = result.behaviour.name().into();
    value["plane"] = plane(&result.state.plane);
    value["wholly_compressed"] = (!result.is_stretched).into();
    value["exceeded"] = case.exceeded(result).into();
    value["regions"] =
        regions.iter().map(|r| json!({ "strains": r.strains, "stresses": r.stresses })).collect();
    value["bars"] = bars
        .iter()
        .map(|b| json!({ "strain": b.strain, "stress": b.stress, "force": b.force }))
        .collect();
    value
}

fn curve(found: &Curve) -> Value {
    let point =
        |point: &CurvePoint| json!({ "curvature": point.curvature, "moment": point.moment });
    let mut value = json!({
        "name": found.case.name,
        "axial": found.case.axial,
        "angle": found.case.angle.to_degrees(),
        "cracking": null,
        "first_yield": null,
        "zero_moment": found.curve.zero_moment().map(point),
        "ductility": found.curve.ductility(),
        "limit": found.curve.limit().to_string(),
        "peak_load": found.deflections.iter().flatten().map(|point| point.load).reduce(f64::max),
    });
    found.events().for_each(|(name, event)| value[name] = point(event));
    value
}
