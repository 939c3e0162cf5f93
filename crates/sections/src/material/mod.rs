//! Stress-strain curves with their strain limits.

mod concrete;
mod curve;
mod envelope;
mod mean;
mod regularised;
mod reinforcement;

use std::sync::Arc;

use ferrocrete_materials::search;
use ferrocrete_materials::{
    Context, Description, Law, Material, MaterialError, Stiffness, UniaxialLaw, UniaxialResponse,
    concrete::Strengths, require,
};

pub use concrete::DesignConcrete;
pub(crate) use curve::{Branch, Curve};
pub(crate) use envelope::Band;
pub use mean::{MeanConcrete, Softening};

use crate::error::Result;

/// The strain at which a material with no limit is taken to fail.
pub(crate) const UNLIMITED: f64 = 1.0;

/// The material of a region or a bar: a curve σ(ε) and the strains at which it fails.
///
/// It has no history, so it unloads along its curve. Past its limits the curve goes on without a
/// drop; the analyses apply the limits themselves. Cloning is cheap.
#[derive(Debug, Clone)]
pub struct SectionMaterial {
    pub(crate) curve: Arc<Curve>,
    pub(crate) softens: bool,
    pub(crate) tension_limit: Option<f64>,
    pub(crate) compression_limit: Option<f64>,
    /// The limit in uniform compression, which defines pivot C.
    pub(crate) uniform_limit: Option<f64>,
    pub(crate) increment_limit: Option<f64>,
    pub(crate) cracking_strain: Option<f64>,
    pub(crate) yield_strain: Option<f64>,
    pub(crate) band_width: Option<f64>,
    modulus: f64,
    tensile_strength: Option<f64>,
    description: Arc<Description>,
    strengths: Option<Strengths>,
    /// The law with history whose envelope this is.
    source: Option<Material>,
}

impl SectionMaterial {
    fn new(description: Description, curve: Curve, modulus: f64) -> Self {
        Self {
            softens: curve.softens(),
            curve: Arc::new(curve),
            tension_limit: None,
            compression_limit: None,
            uniform_limit: None,
            increment_limit: None,
            cracking_strain: None,
            yield_strain: None,
            band_width: None,
            modulus,
            tensile_strength: None,
            description: Arc::new(description),
            strengths: None,
            source: None,
        }
    }

    /// Hooke's law σ = E ε, with no limits.
    ///
    /// # Errors
    /// Unless the modulus is positive.
    pub fn elastic(modulus: f64) -> Result<Self> {
        let line = Branch::line(0.0, 0.0, require::positive("modulus", modulus)?);
        Ok(Self::new(Description::new("Linear elastic"), Curve::new(line), modulus))
    }

    /// Straight lines through `[strain, stress]` points, tension being positive.
    ///
    /// The end points are the strain limits, except that an end with no stress sets none. A curve
    /// whose last stress is zero counts as concrete, which cracks at its greatest stress.
    ///
    /// # Errors
    /// Unless the strains do not fall, each stress has the sign of its strain, and the curve rises
    /// through the origin.
    pub fn polyline(points: &[[f64; 2]]) -> Result<Self> {
        let mut previous = -UNLIMITED;
        for &[strain, stress] in points {
            previous = require::between("strain of a point", strain, previous, UNLIMITED)?;
            let signed = stress == 0.0 || stress * strain > 0.0;
            require::that("stress of a point", stress, signed, "of the sign of its strain")?;
        }
        let (Some(first), Some(last)) = (points.first(), points.last()) else {
            return Err(invalid("points", "there are none"));
        };
        let description = Description::new("Polyline").with("points", format_args!("{points:?}"));
        let mut material = Self::of_curve(description, Curve::polyline(points))?;
        material.compression_limit = (first[1] < 0.0).then_some(-first[0]);
        material.tension_limit = (last[1] > 0.0).then_some(last[0]);
        if last[1] == 0.0 {
            let peak = points.iter().fold([0.0; 2], |a, &b| if b[1] > a[1] { b } else { a });
            material.tensile_strength = Some(peak[1]);
            material.cracking_strain = (peak[1] > 0.0).then_some(peak[0]);
        }
        Ok(material)
    }

    /// A curve of your own. `formula` gives the stress and the tangent modulus at a strain.
    ///
    /// It must be continuous, and smooth between the rising `breakpoints`. The first and last of
    /// these are the strain limits, unless the stress is zero there. Each stretch is integrated
    /// with 8 × 5 Gauss points.
    ///
    /// # Errors
    /// Unless there are two or more rising breakpoints, the formula is finite, and it rises
    /// through the origin.
    pub fn custom(
        name: &str,
        breakpoints: &[f64],
        formula: impl Fn(f64) -> (f64, f64) + Send + Sync + 'static,
    ) -> Result<Self> {
        let &[first, .., last] = breakpoints else {
            return Err(invalid("breakpoints", "give at least the two ends of the curve"));
        };
        let mut strains = Vec::new();
        for pair in breakpoints.windows(2) {
            require::that("breakpoint", pair[1], pair[1] > pair[0], "above the one before")?;
            strains.extend((0..8).map(|i| pair[0] + (pair[1] - pair[0]) * f64::from(i) / 8.0));
        }
        for &strain in strains.iter().chain([&last]) {
            require::finite("stress of the formula", formula(strain).0)?;
        }
        let [low, high] = [first, last].map(|strain| formula(strain).0);
        let curve = Curve::new(Branch::line(0.0, low, 0.0))
            .then_smooth(strains.into_iter(), Arc::new(formula))
            .then(last, Branch::line(0.0, high, 0.0));
        Ok(Self {
            compression_limit: (low < 0.0).then_some(-first),
            tension_limit: (high > 0.0).then_some(last),
            ..Self::of_curve(Description::new(name), curve)?
        })
    }

    /// A material whose modulus is the slope of its curve at the origin.
    fn of_curve(description: Description, curve: Curve) -> Result<Self> {
        let modulus = curve.response(-1e-12).1.max(curve.response(1e-12).1);
        if !(modulus > 0.0 && modulus.is_finite()) || curve.response(0.0).0.abs() > 1e-9 * modulus {
            return Err(invalid("curve", "it must rise through zero stress at zero strain"));
        }
        Ok(Self::new(description, curve, modulus))
    }

    /// Sets the elongation at which the material fails, prestrain included. A low value can stand
    /// for the debonding of FRP.
    ///
    /// # Errors
    /// Unless it is above 0 and below 1.
    pub fn with_tension_limit(self, strain: f64) -> Result<Self> {
        Ok(Self { tension_limit: Some(limit("tension_limit", strain)?), ..self })
    }

    /// Sets the magnitude of the shortening at which the material fails.
    ///
    /// # Errors
    /// Unless it is above 0 and below 1.
    pub fn with_compression_limit(self, strain: f64) -> Result<Self> {
        Ok(Self { compression_limit: Some(limit("compression_limit", strain)?), ..self })
    }

    /// Also limits the elongation that a bar gains beyond its prestrain: 0.01 in NBR 6118.
    ///
    /// # Errors
    /// Unless it is above 0 and below 1.
    pub fn with_increment_limit(self, strain: f64) -> Result<Self> {
        Ok(Self { increment_limit: Some(limit("increment_limit", strain)?), ..self })
    }

    /// Sets the strain at which a bar counts as yielded. The curve does not change.
    ///
    /// # Errors
    /// Unless it is above 0 and below 1.
    pub fn with_yield_strain(self, strain: f64) -> Result<Self> {
        Ok(Self { yield_strain: Some(limit("yield_strain", strain)?), ..self })
    }

    /// Sets the modulus for transformed properties and service stresses. The curve does not change.
    ///
    /// # Errors
    /// Unless it is positive.
    pub fn with_modulus(self, modulus: f64) -> Result<Self> {
        Ok(Self { modulus: require::positive("modulus", modulus)?, ..self })
    }

    /// Marks the material as concrete, with this strength for service checks. The curve does not
    /// change.
    ///
    /// # Errors
    /// If it is negative.
    pub fn with_tensile_strength(self, strength: f64) -> Result<Self> {
        let tensile_strength = Some(require::non_negative("tensile_strength", strength)?);
        Ok(Self { tensile_strength, ..self })
    }

    /// The stress at a strain.
    pub fn stress(&self, strain: f64) -> f64 {
        self.curve.response(strain).0
    }

    /// The tangent modulus at a strain.
    pub fn tangent(&self, strain: f64) -> f64 {
        self.curve.response(strain).1
    }

    /// The first elongation at which the curve reaches a tensile stress.
    ///
    /// # Errors
    /// If the stress is negative, or is not reached within the tension limit.
    pub fn strain_at(&self, stress: f64) -> Result<f64> {
        require::non_negative("prestress", stress)?;
        let range = [0.0, self.tension_limit.unwrap_or(UNLIMITED)];
        let mut excess = |strain| self.stress(strain) - stress;
        search::rising_root(&mut excess, 0.0, [1e-5, 1.2], range, 1e-13 * stress)
            .ok_or_else(|| invalid("prestress", &format!("the material never reaches {stress}")))
    }

    /// The modulus for transformed properties and service stresses.
    pub fn modulus(&self) -> f64 {
        self.modulus
    }

    /// The tensile strength of a concrete, or `None` for a material that does not crack.
    pub fn tensile_strength(&self) -> Option<f64> {
        self.tensile_strength
    }

    /// The elongation at which the material fails, if there is one.
    pub fn tension_limit(&self) -> Option<f64> {
        self.tension_limit
    }

    /// The magnitude of the shortening at which the material fails, if there is one.
    pub fn compression_limit(&self) -> Option<f64> {
        self.compression_limit
    }

    /// A constant stress, for a tendon that slides in its duct.
    pub(crate) fn constant(stress: f64) -> Self {
        let description = Description::new("Constant stress").with("stress", stress);
        Self::new(description, Curve::new(Branch::line(0.0, stress, 0.0)), 0.0)
    }

    /// The linear material for service, with no limits. Only concrete creeps and cracks.
    pub(crate) fn linearised(&self, cracked: bool, creep: f64) -> Self {
        if self.modulus == 0.0 {
            return self.clone();
        }
        let concrete = self.tensile_strength.is_some();
        let modulus = if concrete { self.modulus / (1.0 + creep) } else { self.modulus };
        let mut curve = Curve::new(Branch::line(0.0, 0.0, modulus));
        if concrete && cracked {
            curve = curve.then(0.0, Branch::Slack);
        }
        let linear = Self::new(Description::new("Linear elastic"), curve, modulus);
        Self { tensile_strength: self.tensile_strength, ..linear }
    }
}

fn limit(name: &'static str, strain: f64) -> Result<f64> {
    Ok(require::strictly_between(name, strain, 0.0, UNLIMITED)?)
}

fn invalid(name: &'static str, reason: &str) -> crate::SectionError {
    MaterialError::Invalid { name, reason: reason.into() }.into()
}

impl Law for SectionMaterial {
    type State = ();

    fn initial_state(&self) {}

    fn describe(&self) -> Description {
        let optional = [
            ("tension_limit", self.tension_limit),
            ("compression_limit", self.compression_limit),
            ("increment_limit", self.increment_limit),
            ("service_modulus", Some(self.modulus)),
            ("service_tensile_strength", self.tensile_strength),
        ];
        let given = optional.into_iter().filter_map(|(name, value)| Some((name, value?)));
        given.fold((*self.description).clone(), |all, (name, value)| all.with(name, value))
    }

    fn concrete_strengths(&self) -> Option<Strengths> {
        self.strengths
    }
}

impl UniaxialLaw for SectionMaterial {
    fn update_uniaxial(
        &self,
        strain: f64,
        _: &(),
        _: &Context,
        stiffness: Stiffness,
    ) -> std::result::Result<UniaxialResponse<()>, MaterialError> {
        if !strain.is_finite() {
            return Err(MaterialError::NotFinite);
        }
        let (stress, tangent) = self.curve.response(strain);
        let least = 1e-6 * self.modulus;
        let modulus = match stiffness {
            Stiffness::Tangent => tangent,
            Stiffness::Elastic => self.modulus,
            Stiffness::Secant if strain != 0.0 => (stress / strain).max(least),
            Stiffness::PositiveDefinite | Stiffness::Secant => tangent.max(least),
        };
        Ok(UniaxialResponse::new(stress, modulus, ()))
    }
}

impl From<SectionMaterial> for Material {
    /// The law given to [`SectionMaterial::from_law`], or else the curve as a law with no history.
    fn from(material: SectionMaterial) -> Self {
        material.source.clone().unwrap_or_else(|| Material::uniaxial(material))
    }
}
