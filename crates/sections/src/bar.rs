//! Bars, tendons and strips: areas concentrated at a point.

use std::f64::consts::{PI, TAU};

use ferrocrete_materials::require;

use crate::error::{Result, count};
use crate::geometry::between;
use crate::plane::check_point;
use crate::{Point, SectionMaterial, StrainPlane};

/// The surface of a bar, which governs its bond in crack width formulas.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Surface {
    /// A ribbed bar.
    #[default]
    Ribbed,
    /// An indented bar or wire.
    Indented,
    /// A plain bar or wire.
    Plain,
    /// A prestressing strand.
    Strand,
}

/// A bar, tendon or strip with perfect bond. Its strain is that of the section plus its prestrain.
#[derive(Debug, Clone)]
pub struct Bar {
    pub(crate) position: Point,
    pub(crate) area: f64,
    pub(crate) material: SectionMaterial,
    pub(crate) prestrain: f64,
    pub(crate) surface: Surface,
    pub(crate) external: bool,
    pub(crate) fixed: bool,
    pub(crate) post_tensioned: bool,
    pub(crate) stage: usize,
    /// The strain of the section at this point when the bar was bonded.
    pub(crate) datum: f64,
    /// The region that the bar lies in.
    pub(crate) host: Option<usize>,
    diameter: f64,
}

impl Bar {
    /// A bar of the given area.
    ///
    /// # Errors
    /// Unless the position is finite and the area positive.
    pub fn new(position: Point, area: f64, material: &SectionMaterial) -> Result<Self> {
        check_point(position)?;
        Ok(Self {
            position,
            area: require::strictly_between("area", area, 0.0, 1e30)?,
            material: material.clone(),
            prestrain: 0.0,
            surface: Surface::default(),
            external: false,
            fixed: false,
            post_tensioned: false,
            stage: 0,
            datum: 0.0,
            host: None,
            diameter: (4.0 * area / PI).sqrt(),
        })
    }

    /// A round bar of the given diameter.
    ///
    /// # Errors
    /// Unless the position is finite and the diameter positive.
    pub fn round(position: Point, diameter: f64, material: &SectionMaterial) -> Result<Self> {
        Self::new(position, 0.25 * PI * require::positive("diameter", diameter)?.powi(2), material)
    }

    /// An unbonded tendon, whose stress does not follow the strain of the section.
    ///
    /// # Errors
    /// Unless the position is finite, and the area and the stress are positive.
    pub fn unbonded(position: Point, area: f64, stress: f64) -> Result<Self> {
        let material = SectionMaterial::constant(require::positive("prestress", stress)?);
        Ok(Self::new(position, area, &material)?.fixed())
    }

    /// Sets the strain that the bar has while the concrete round it has none. For a pretensioned
    /// tendon that is its strain on the bed; elastic shortening then follows by itself.
    ///
    /// # Errors
    /// Unless it lies within the strain limits of the material.
    pub fn with_prestrain(self, prestrain: f64) -> Result<Self> {
        let [low, high] = [self.material.compression_limit, self.material.tension_limit]
            .map(|limit| limit.unwrap_or(crate::material::UNLIMITED));
        Ok(Self {
            prestrain: require::strictly_between("prestrain", prestrain, -low, high)?,
            ..self
        })
    }

    /// Sets the [prestrain](Self::with_prestrain) by its stress. Losses are not computed.
    ///
    /// # Errors
    /// If the material does not reach that stress.
    pub fn with_prestress(self, stress: f64) -> Result<Self> {
        let prestrain = self.material.strain_at(stress)?;
        self.with_prestrain(prestrain)
    }

    /// Sets the diameter for covers and crack widths, in place of that of a solid round bar.
    ///
    /// # Errors
    /// Unless it is positive.
    pub fn with_diameter(self, diameter: f64) -> Result<Self> {
        Ok(Self { diameter: require::positive("diameter", diameter)?, ..self })
    }

    /// Sets the surface. Bars are ribbed by default.
    pub fn with_surface(self, surface: Surface) -> Self {
        Self { surface, ..self }
    }

    /// Allows the bar to lie outside the concrete, as a bonded strip does.
    pub fn external(self) -> Self {
        Self { external: true, ..self }
    }

    /// Keeps the area when the required reinforcement is sought.
    pub fn fixed(self) -> Self {
        Self { fixed: true, ..self }
    }

    /// Jacks the tendon against the section, and grouts it afterwards.
    ///
    /// It then has exactly its prestress under the load of its
    /// [stage](crate::SectionBuilder::stage), or under no load if it is in the first.
    pub fn post_tensioned(self) -> Self {
        Self { post_tensioned: true, ..self }
    }

    /// `number` copies, evenly spaced from this bar's position to `end`.
    ///
    /// # Errors
    /// Unless the end is finite, and there are 2 to 10,000 bars.
    pub fn row(&self, end: Point, number: usize) -> Result<Vec<Self>> {
        check_point(end)?;
        let gaps = (count("number of bars", number, 2, 10_000)? - 1) as f64;
        Ok((0..number).map(|i| self.at(between(self.position, end, i as f64 / gaps))).collect())
    }

    /// `number` copies, evenly spaced on the circle round `centre` through this bar.
    ///
    /// # Errors
    /// Unless the centre is finite, and there are 2 to 10,000 bars.
    pub fn ring(&self, centre: Point, number: usize) -> Result<Vec<Self>> {
        check_point(centre)?;
        let (x, y) = (self.position[0] - centre[0], self.position[1] - centre[1]);
        let bar = |i: usize| {
            let (sin, cos) = (TAU * i as f64 / number as f64).sin_cos();
            self.at([centre[0] + x * cos - y * sin, centre[1] + x * sin + y * cos])
        };
        Ok((0..count("number of bars", number, 2, 10_000)?).map(bar).collect())
    }

    /// The position.
    pub fn position(&self) -> Point {
        self.position
    }

    /// The area.
    pub fn area(&self) -> f64 {
        self.area
    }

    /// The diameter.
    pub fn diameter(&self) -> f64 {
        self.diameter
    }

    /// The material.
    pub fn material(&self) -> &SectionMaterial {
        &self.material
    }

    /// The prestrain.
    pub fn prestrain(&self) -> f64 {
        self.prestrain
    }

    /// The bar's own strain when its section has the strains `plane`.
    #[inline]
    pub fn strain(&self, plane: &StrainPlane) -> f64 {
        plane.at(self.position) + self.prestrain - self.datum
    }

    fn at(&self, position: Point) -> Self {
        Self { position, ..self.clone() }
    }
}
