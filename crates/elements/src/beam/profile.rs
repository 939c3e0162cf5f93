//! The properties of an elastic cross-section.

use std::f64::consts::PI;

use ferrocrete_materials::{MaterialError, require};
use ferrocrete_sections::{Properties, Section};

use crate::ElementError;

/// The area and second moments of an elastic beam, in its local axes: the height lies along y.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Profile {
    pub(super) area: f64,
    /// The area that has weight, and of which 5/6 carries shear.
    pub(super) gross_area: f64,
    /// The y and z of the centroid, from the line of the nodes.
    pub(super) centroid: [f64; 2],
    /// ∫ y² dA about the centroid.
    pub(super) inertia_z: f64,
    /// ∫ z² dA and ∫ y z dA, which only a beam in space needs.
    pub(super) sideways: Option<[f64; 2]>,
    pub(super) torsion_constant: Option<f64>,
    /// The least and the largest y and z of the outline, if it is known.
    pub(super) bounds: Option<[[f64; 2]; 2]>,
}

impl Profile {
    /// A profile for a plane beam, with its second moment about the local z.
    ///
    /// # Errors
    /// Unless both are positive.
    pub fn new(area: f64, inertia_z: f64) -> Result<Self, ElementError> {
        Ok(Self {
            area: require::positive("area", area)?,
            gross_area: area,
            centroid: [0.0; 2],
            inertia_z: require::positive("inertia_z", inertia_z)?,
            sideways: None,
            bounds: None,
            torsion_constant: None,
        })
    }

    /// Adds the second moment about the local y, for a beam in space.
    ///
    /// # Errors
    /// Unless it is positive.
    pub fn with_inertia_y(self, inertia: f64) -> Result<Self, ElementError> {
        Ok(Self { sideways: Some([require::positive("inertia_y", inertia)?, 0.0]), ..self })
    }

    /// A solid rectangle. Its torsion constant is Saint-Venant's series.
    ///
    /// # Errors
    /// Unless both sides are positive.
    pub fn rectangle(width: f64, height: f64) -> Result<Self, ElementError> {
        let area = require::positive("width", width)? * require::positive("height", height)?;
        let (short, ratio) = (width.min(height), width.max(height) / width.min(height));
        let odd = (1..200).step_by(2).map(f64::from);
        let series: f64 = odd.map(|n| (n * PI * ratio / 2.0).tanh() / n.powi(5)).sum();
        let torsion = area * short * short / 3.0 * (1.0 - 192.0 / PI.powi(5) / ratio * series);
        let profile = Self::new(area, area * height * height / 12.0)?;
        let bounds = Some([height, width].map(|side| [-side / 2.0, side / 2.0]));
        Self { torsion_constant: Some(torsion), bounds, ..profile }
            .with_inertia_y(area * width * width / 12.0)
    }

    /// A solid circle.
    ///
    /// # Errors
    /// Unless the diameter is positive.
    pub fn circle(diameter: f64) -> Result<Self, ElementError> {
        let area = PI * require::positive("diameter", diameter)?.powi(2) / 4.0;
        let inertia = area * diameter * diameter / 16.0;
        let bounds = Some([[-diameter / 2.0, diameter / 2.0]; 2]);
        Self { torsion_constant: Some(2.0 * inertia), bounds, ..Self::new(area, inertia)? }
            .with_inertia_y(inertia)
    }

    /// The uncracked section with its bars, transformed to the material of its first region. The
    /// nodes lie on its reference point, and its x is the local z. Prestress is left out.
    ///
    /// # Errors
    /// If that material has no modulus.
    pub fn of_section(section: &Section) -> Result<Self, ElementError> {
        let modulus = section.regions().first().map_or(0.0, |first| first.material().modulus());
        let transformed = section.transformed_properties(modulus).map_err(invalid_section)?;
        Ok(Self::of_properties(section, &transformed))
    }

    pub(super) fn of_properties(section: &Section, properties: &Properties) -> Self {
        let ([x, y], [x0, y0]) = (properties.centroid, section.reference());
        let range = |axis: usize, origin: f64| {
            let corners = section.regions().iter().flat_map(|region| region.polygon().outline());
            corners
                .map(|corner| [corner[axis] - origin; 2])
                .reduce(|[low, high], [at, _]| [low.min(at), high.max(at)])
        };
        Self {
            bounds: range(1, y0).zip(range(0, x0)).map(Into::into),
            area: properties.area,
            gross_area: section.gross_properties().area,
            centroid: [y - y0, x - x0],
            inertia_z: properties.inertia_x,
            sideways: Some([properties.inertia_y, properties.inertia_xy]),
            torsion_constant: None,
        }
    }

    /// The height of the rectangle with the same radius of gyration: in the plane, or else the
    /// lesser of the two.
    pub(super) fn depth(&self, is_planar: bool) -> f64 {
        let other =
            self.sideways.filter(|_| !is_planar).map_or(f64::INFINITY, |[inertia, _]| inertia);
        (12.0 * self.inertia_z.min(other) / self.area).sqrt()
    }

    /// The y and z of the fewest equal areas that have these moments.
    pub(super) fn equivalent_points(&self, is_planar: bool) -> Vec<[f64; 2]> {
        let radius = (self.inertia_z / self.area).sqrt();
        let arms = match self.sideways.filter(|_| !is_planar) {
            None => vec![[radius, 0.0]],
            Some([inertia_y, product]) => {
                // The columns of the Cholesky factor of the second moments.
                let skew = product / self.area / radius;
                let rest = (inertia_y / self.area - skew * skew).sqrt();
                [[radius, skew], [0.0, rest]].map(|arm| arm.map(|x| x * 2f64.sqrt())).into()
            }
        };
        let [y, z] = self.centroid;
        arms.iter().flat_map(|arm| [-1.0, 1.0].map(|s| [y + s * arm[0], z + s * arm[1]])).collect()
    }
}

pub(super) fn invalid_section(error: impl std::fmt::Display) -> ElementError {
    MaterialError::Invalid { name: "section", reason: error.to_string() }.into()
}
