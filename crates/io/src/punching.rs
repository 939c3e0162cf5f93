//! The punching check of a slab, with the shear that its shells carry across the control perimeter.

use ferrocrete_codes::punching::{Column, Load, PerimeterPoint, Slab, eurocode2};
use ferrocrete_codes::{CodeError, NationalAnnex};
use ferrocrete_elements::{Point, Vector};
use ferrocrete_model::{Model, ModelError, Selection, Snapshot};

/// A column under a slab of shells that lies normal to z, in N and mm.
#[derive(Debug, Clone, PartialEq)]
pub struct PunchingCheck {
    name: String,
    centre: Point,
    column: Column,
    slab: Slab,
    annex: NationalAnnex,
    mirrored: [bool; 2],
}

/// The shear on the basic control perimeter, and its check to EN 1992-1-1:2004.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct PunchingResult {
    /// The shear in N/mm at each distance along the perimeter. It is positive where the slab
    /// outside presses down on that inside.
    pub shear: Vec<(f64, f64)>,
    /// Its integral in N: the support force less the load inside.
    pub total: f64,
    /// Its greatest magnitude, in N/mm.
    pub peak: f64,
    /// The check, for a force β V that is the peak times the length of the perimeter.
    pub verification: eurocode2::Verification,
}

/// Why a punching check cannot be made.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum PunchingError {
    /// The code's rules do not apply.
    #[error(transparent)]
    Code(#[from] CodeError),
    /// The perimeter does not lie on shells.
    #[error("{}", .0.problem)]
    Model(#[from] ModelError),
}

impl PunchingCheck {
    const SAMPLES: f64 = 120.0;

    /// A check round the column whose centre lies at this point of the slab.
    pub fn new(
        name: impl Into<String>,
        centre: Point,
        column: Column,
        slab: Slab,
        annex: NationalAnnex,
    ) -> Self {
        Self { name: name.into(), centre, column, slab, annex, mirrored: [false; 2] }
    }

    /// Says, for x and for y, whether the model holds only one side of a plane of symmetry that
    /// is normal to that axis and runs through the column.
    pub fn mirrored(self, mirrored: [bool; 2]) -> Self {
        Self { mirrored, ..self }
    }

    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Why the check is in doubt, if it is.
    pub(crate) fn warning(&self) -> Option<String> {
        self.slab.caveat().map(|caveat| format!("punching at {}: {caveat}", self.name))
    }

    /// Samples the shear in a snapshot of the model, and checks it.
    ///
    /// # Errors
    /// If the perimeter leaves the shells, or the code refuses the slab.
    pub fn evaluate(
        &self,
        model: &Model,
        snapshot: &Snapshot,
    ) -> Result<PunchingResult, PunchingError> {
        let field = snapshot.shell_field(model, Selection::all())?;
        let (mut shear, mut distance, mut total, mut peak) = (Vec::new(), 0.0, 0.0, 0.0_f64);
        for point in self.points()? {
            let across = |(position, normal): (Point, Vector)| -> Result<f64, ModelError> {
                let upwards = field.at(position)?.axes.m33.signum();
                Ok(-upwards * field.shear(position)?.dot(&normal))
            };
            let mut images = self.images(&point).into_iter().map(across);
            let first = images.next().unwrap_or(Ok(0.0));
            let value = first.or_else(|error| images.find(Result::is_ok).unwrap_or(Err(error)))?;
            shear.push((distance + point.length / 2.0, value));
            distance += point.length;
            total += value * point.length;
            peak = peak.max(value.abs());
        }
        let force = total.abs().max(peak * distance / 100.0);
        let concentration =
            if force > 0.0 { (peak * distance / force).clamp(1.0, 100.0) } else { 1.0 };
        let load = Load::new(force)?.with_concentration(concentration)?;
        let verification = eurocode2::verify(&self.column, &self.slab, &load, &self.annex)?;
        Ok(PunchingResult { shear, total, peak, verification })
    }

    pub(crate) fn points(&self) -> Result<Vec<PerimeterPoint>, CodeError> {
        let perimeter = eurocode2::control_perimeter(&self.column, &self.slab)?;
        perimeter.points(perimeter.length() / Self::SAMPLES)
    }

    /// The position and the normal of a point of the perimeter, and then of its mirror images.
    pub(crate) fn images(&self, point: &PerimeterPoint) -> Vec<(Point, Vector)> {
        let signs = |axis: usize| &[1.0, -1.0][..1 + usize::from(self.mirrored[axis])];
        let image = |x: f64, y: f64| {
            let [offset, normal] =
                [point.position, point.normal].map(|v| Vector::new(x * v[0], y * v[1], 0.0));
            (self.centre + offset, normal)
        };
        signs(0).iter().flat_map(|&x| signs(1).iter().map(move |&y| image(x, y))).collect()
    }
}
