//! Running the analyses of a section file.

use ferrocrete_sections::{
    Capacity, DeflectionPoint, Design, Forces, InteractionSurface, Limit, MomentCurvature,
    SectionError, State,
};

use super::cases::{CurveCase, UltimateCase};
use super::service::{ServiceCase, ServiceResult};
use super::{SectionFile, plausibility};
use crate::input::InputError;
use crate::output::{OutputError, OutputFolder, significant};

type Result<T> = std::result::Result<T, SectionError>;

/// The number of points of each interaction diagram.
const POINTS: usize = 97;

#[derive(Debug)]
pub(super) struct Check<'a> {
    pub case: &'a UltimateCase,
    pub utilisation: f64,
    /// Where the growing actions meet the failure surface, unless nothing grows.
    pub failure: Option<(Capacity, State)>,
}

#[derive(Debug)]
pub(super) struct Curve {
    pub case: CurveCase,
    pub curve: MomentCurvature,
    pub failure: State,
    pub deflections: Option<Vec<DeflectionPoint>>,
}

/// All that a [`SectionFile`] asks for.
#[derive(Debug)]
pub struct SectionResults<'a> {
    pub(super) file: &'a SectionFile,
    pub(super) axial_limits: Option<[Capacity; 2]>,
    /// The least and the greatest Mx, and then My, with no other action.
    pub(super) bending: [Option<[Capacity; 2]>; 2],
    pub(super) checks: Vec<Check<'a>>,
    pub(super) design: Option<Design>,
    pub(super) service: Vec<(&'a ServiceCase, ServiceResult)>,
    pub(super) curves: Vec<Curve>,
    /// The direction of the moment vector, and the N-M curve in that plane.
    pub(super) cut: Option<(f64, Vec<Forces>)>,
    pub(super) contours: Vec<(f64, Vec<Forces>)>,
    pub(super) surface: Option<InteractionSurface>,
    warnings: Vec<String>,
    errors: Vec<InputError>,
}

impl<'a> SectionResults<'a> {
    pub(super) fn new(file: &'a SectionFile) -> Self {
        let section = file.section();
        let headings = [Forces::new(0.0, 1.0, 0.0), Forces::new(0.0, 0.0, 1.0)];
        let mut results = Self {
            file,
            axial_limits: section.axial_limits().ok(),
            bending: headings.map(|heading| section.safe_interval(Forces::ZERO, heading).ok()),
            checks: Vec::new(),
            design: None,
            service: Vec::new(),
            curves: Vec::new(),
            cut: None,
            contours: Vec::new(),
            surface: section.interaction_surface(36, 35).ok(),
            warnings: file.document.warning.iter().cloned().collect(),
            errors: Vec::new(),
        };
        results.warnings.extend(plausibility::of_section(section));
        results.run_ultimate();
        results.run_service();
        results.run_curves();
        results.run_interaction();
        results
    }

    /// The greatest utilisation of the ultimate load cases that have one.
    pub fn utilisation(&self) -> Option<f64> {
        self.worst().map(|check| check.utilisation)
    }

    /// What deserves a second look.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The analyses that have no answer, such as service actions beyond capacity, each at its line.
    pub fn errors(&self) -> &[InputError] {
        &self.errors
    }

    /// Writes `summary.json`, `report.html` and the CSV curves, in place of earlier results.
    ///
    /// # Errors
    /// If a file cannot be written.
    pub fn write(&self, mut folder: OutputFolder) -> std::result::Result<(), OutputError> {
        for (name, table) in self.tables() {
            match table {
                Some(table) => folder.write(name, table.as_str())?,
                None => folder.retire(name),
            }
        }
        folder.write("report.html", self.report_html())?;
        folder.write("summary.json", self.summary_json())?;
        folder.commit()
    }

    pub(super) fn worst(&self) -> Option<&Check<'a>> {
        self.checks.iter().reduce(|a, b| if b.utilisation > a.utilisation { b } else { a })
    }

    /// The value, or else a record of why there is none: an error if the file asked for it.
    fn keep<T>(
        &mut self,
        name: &str,
        asked: Option<Option<usize>>,
        result: Result<T>,
    ) -> Option<T> {
        match (&result, asked) {
            (Err(error), Some(at)) => {
                self.errors.push(self.file.document.error(at, format!("{name}: {error}")))
            }
            (Err(error), None) => self.warnings.push(format!("{name} is left out: {error}.")),
            (Ok(_), _) => {}
        }
        result.ok()
    }

    fn run_ultimate(&mut self) {
        let (section, cases) = (self.file.section(), &self.file.cases);
        let check = |case: &'a UltimateCase| {
            let (utilisation, found) = section.failure_under(case.actions, case.loading)?;
            let failure =
                found.map(|found| section.state(&found.plane).map(|state| (found, state)));
            Ok(Check { case, utilisation, failure: failure.transpose()? })
        };
        for case in &cases.ultimate {
            let check = self.keep(&case.name, Some(case.offset), check(case));
            self.warnings.extend(check.as_ref().and_then(|check| self.brittleness(check)));
            self.checks.extend(check);
        }
        if let Some(used) = self.utilisation().filter(|used| (1e-300..2e-3).contains(used)) {
            let used = significant(used, 2);
            self.warnings.push(format!(
                "The greatest utilisation is only {used}. Actions are in N and N mm."
            ));
        } else {
            self.warnings.extend(plausibility::of_actions(section, cases));
        }
        if let Some(largest_area) = cases.largest_area {
            let actions: Vec<Forces> = cases.ultimate.iter().map(|case| case.actions).collect();
            self.design = self.keep(
                "design",
                Some(None),
                section.required_reinforcement(&actions, largest_area),
            );
        }
    }

    /// A warning if a case without axial force fails with a deeper neutral axis than its code allows.
    fn brittleness(&self, check: &Check) -> Option<String> {
        let (capacity, _) = check.failure.as_ref().filter(|_| check.case.actions.axial == 0.0)?;
        let Limit::Compression(part) = capacity.limit else { return None };
        let most = self.file.materials.0[self.file.parts.material(part)?].ductile_depth_ratio?;
        let ratio =
            self.file.section().depth_ratio(&capacity.plane).filter(|&ratio| ratio > most)?;
        Some(format!(
            "{}: x/d is {ratio:.2}, above the {most} of a ductile beam in NBR 6118.",
            check.case.name
        ))
    }

    fn run_service(&mut self) {
        for case in &self.file.cases.service {
            let Some(result) = self.keep(&case.name, Some(case.offset), case.solve(self.file))
            else {
                continue;
            };
            let doubt = |bar| {
                format!("{}: {bar} is past yield, so linear stresses do not hold.", case.name)
            };
            self.warnings.extend(result.yielded.map(doubt));
            self.service.push((case, result));
        }
    }

    fn run_curves(&mut self) {
        let (section, asked) = (self.file.section(), &self.file.cases.curves);
        let trace = |case: &CurveCase| {
            let curve = section.moment_curvature(case.axial, case.angle, case.points)?;
            let deflections =
                case.beam.map(|[span, shear, hinge]| curve.load_deflection(span, shear, hinge));
            let failure = section.state(&curve.failure().plane)?;
            Ok(Curve { case: case.clone(), curve, failure, deflections: deflections.transpose()? })
        };
        for case in asked {
            let curve = self.keep(&case.name, Some(case.offset), trace(case));
            self.curves.extend(curve);
        }
        if asked.is_empty() {
            let curve = self.keep("The moment-curvature curve", None, trace(&CurveCase::sagging()));
            self.curves.extend(curve);
        }
    }

    fn run_interaction(&mut self) {
        let (section, asked) = (self.file.section(), &self.file.cases.interaction);
        let worst = self.worst().map(|check| check.case.actions);
        let direction = asked.direction.unwrap_or_else(|| match worst {
            Some(actions) if actions.moment() > 0.0 => {
                (actions.moment_y / actions.moment_x).atan() + 0.0
            }
            _ => 0.0,
        });
        let cut = section.interaction_cut(direction, POINTS);
        let cut = self.keep("The N-M diagram", asked.direction.map(|_| asked.offset), cut);
        self.cut = cut.map(|points| (direction, points));

        let mut levels = asked.axial.clone().unwrap_or_default();
        if let (None, Some([compression, tension])) = (&asked.axial, self.axial_limits) {
            // The governing case first, then the others, up to four; or else a spread of forces.
            let range = compression.forces.axial..tension.forces.axial;
            let cases = worst.into_iter().chain(self.checks.iter().map(|check| check.case.actions));
            for axial in cases.map(|actions| actions.axial).filter(|axial| range.contains(axial)) {
                if levels.len() < 4 && !levels.contains(&axial) {
                    levels.push(axial);
                }
            }
            if levels.is_empty() {
                levels = [0.0, 0.25, 0.5, 0.75].map(|share| share * range.start + 0.0).into();
            }
        }
        for axial in levels {
            let contour = section.moment_contour(axial, POINTS);
            let contour =
                self.keep("An Mx-My contour", asked.axial.as_ref().map(|_| asked.offset), contour);
            self.contours.extend(contour.map(|points| (axial, points)));
        }
    }
}
