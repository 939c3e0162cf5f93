//! What temperature does to a material.

use std::sync::Arc;

use super::{AMBIENT, Curve, heated::Heated};
use crate::concrete::strength_class;
use crate::{Description, Material, MaterialError, StressState, require, wrapped::Wrapped};

/// Thermal strain, and the loss of strength and stiffness with temperature, round any law.
///
/// The law is the material at 20 °C. With the factors k_f on strength and k_E on stiffness,
///
/// σ = k_f law((ε − ε_th) k_E / k_f),
///
/// so its curve keeps its shape, and its strains grow by k_f / k_E. There is no separate transient
/// creep: the factors of concrete include it.
///
/// If the law is [one of concrete](crate::Law::concrete_strengths), no principal stress exceeds
/// k_t ft. The presets for concrete have k_t = 1 up to 100 °C, then (600 − T)/500 (EN 1992-1-2,
/// 3.2.2.2), and take the law's [strength class](Self::with_strength_class). Except in uniaxial
/// stress, their k_t stays at 0.1 from 550 °C on, which is our choice.
///
/// Concrete keeps the factors of its highest temperature. Steel recovers as it cools, and its
/// plastic strain does not scale. No factor falls below 0.001.
#[derive(Debug, Clone, PartialEq)]
pub struct Thermal {
    name: &'static str,
    strain: Curve,
    strength: Curve,
    stiffness: Curve,
    /// k_t, if the user has given it.
    tension: Option<Curve>,
    /// k_f of ordinary strength, while `strength` is that of a preset for concrete.
    ordinary: Option<Curve>,
    class: Option<f64>,
    /// Whether `stiffness` is that of a preset for concrete, and so follows its strength.
    has_code_stiffness: bool,
    is_concrete: bool,
    pub(super) is_steel: bool,
}

/// k_E of concrete, such that the strain at the peak grows as the code's does.
fn concrete_stiffness(strength: &Curve) -> Curve {
    let peak =
        by_hundreds([2.5, 4.0, 5.5, 7.0, 10.0, 15.0, 25.0, 25.0, 25.0, 25.0, 25.0, 25.0, 25.0]);
    Curve::sampled(|at| strength.at(at) * peak.at(AMBIENT) / peak.at(at))
}

/// k_f of a concrete above C50 (EN 1992-1-2, table 6.1N). Between two classes it is the higher's.
fn high_strength(fck: f64) -> Option<Curve> {
    // At 100, 200, … 1100 °C. Class 1 has a corner at 250 °C too.
    let values = match fck {
        ..=50.0 => return None,
        ..=60.0 => [0.9, 0.9, 0.85, 0.75, 0.6, 0.45, 0.3, 0.15, 0.08, 0.04, 0.01],
        ..=80.0 => [0.75, 0.75, 0.75, 0.75, 0.6, 0.45, 0.3, 0.15, 0.1125, 0.075, 0.0375],
        _ => [0.75, 0.7, 0.65, 0.45, 0.3, 0.25, 0.2, 0.15, 0.08, 0.04, 0.01],
    };
    let mut points = Vec::from_iter((1..).map(|step| f64::from(100 * step)).zip(values));
    points.splice(2..2, (fck <= 60.0).then_some((250.0, 0.9)));
    Some(Curve::through([(50.0, 1.0)].into_iter().chain(points).chain([(1200.0, 0.0)])))
}

/// Values at 20, 100, 200, … 1200 °C.
fn by_hundreds(values: [f64; 13]) -> Curve {
    Curve::through((0..).map(|step| f64::from(100 * step).max(AMBIENT)).zip(values))
}

impl Thermal {
    const LEAST_FACTOR: f64 = 1e-3;

    /// A constant `coefficient` of expansion for each °C, with no loss of strength or stiffness.
    ///
    /// # Errors
    /// Unless its magnitude is at most 10⁻³.
    pub fn expansion(coefficient: f64) -> Result<Self, MaterialError> {
        Self::of("thermal strain", 0.0.into(), 1.0.into(), 1.0.into()).with_expansion(coefficient)
    }

    fn of(name: &'static str, strain: Curve, strength: Curve, stiffness: Curve) -> Self {
        Self {
            name,
            strain,
            strength,
            stiffness,
            tension: None,
            ordinary: None,
            class: None,
            has_code_stiffness: false,
            is_concrete: false,
            is_steel: false,
        }
    }

    /// Concrete with siliceous aggregate (EN 1992-1-2, table 3.1 and 3.3.1).
    pub fn siliceous_concrete() -> Self {
        let strain = |t: f64| (-1.8e-4 + 9e-6 * t + 2.3e-11 * t.powi(3)).min(0.014);
        let strength = [1.0, 1.0, 0.95, 0.85, 0.75, 0.6, 0.45, 0.3, 0.15, 0.08, 0.04, 0.01, 0.0];
        Self::concrete("heating of siliceous concrete", strain, strength)
    }

    /// Concrete with calcareous aggregate, from the same clauses.
    pub fn calcareous_concrete() -> Self {
        let strain = |t: f64| (-1.2e-4 + 6e-6 * t + 1.4e-11 * t.powi(3)).min(0.012);
        let strength = [1.0, 1.0, 0.97, 0.91, 0.85, 0.74, 0.6, 0.43, 0.27, 0.15, 0.06, 0.02, 0.0];
        Self::concrete("heating of calcareous concrete", strain, strength)
    }

    fn concrete(name: &'static str, strain: fn(f64) -> f64, strength: [f64; 13]) -> Self {
        let strength = by_hundreds(strength);
        let (ordinary, stiffness) = (Some(strength.clone()), concrete_stiffness(&strength));
        let base = Self::of(name, Curve::sampled(strain), strength, stiffness);
        Self { ordinary, has_code_stiffness: true, is_concrete: true, ..base }
    }

    /// Hot-rolled reinforcing steel (EN 1992-1-2, table 3.2a and 3.4). The curve between the
    /// proportional limit and the yield strength is that of the law, not the code's ellipse.
    pub fn hot_rolled_steel() -> Self {
        let strain = |t: f64| match t {
            ..=750.0 => -2.416e-4 + 1.2e-5 * t + 0.4e-8 * t * t,
            _ => (-6.2e-3 + 2e-5 * t).max(11e-3),
        };
        let strength = [1.0, 1.0, 1.0, 1.0, 1.0, 0.78, 0.47, 0.23, 0.11, 0.06, 0.04, 0.02, 0.0];
        let stiffness = [1.0, 1.0, 0.9, 0.8, 0.7, 0.6, 0.31, 0.13, 0.09, 0.07, 0.04, 0.02, 0.0];
        Self::steel("heating of hot-rolled steel", strain, strength, stiffness)
    }

    /// Cold-worked wires and strands of class A (EN 1992-1-2, table 3.3 and 3.4).
    pub fn prestressing_steel() -> Self {
        let strain = |t: f64| -2.016e-4 + 1e-5 * t + 0.4e-8 * t * t;
        let strength = [1.0, 1.0, 0.87, 0.7, 0.5, 0.3, 0.14, 0.06, 0.04, 0.02, 0.0, 0.0, 0.0];
        let stiffness = [1.0, 0.98, 0.95, 0.88, 0.81, 0.54, 0.41, 0.1, 0.07, 0.03, 0.0, 0.0, 0.0];
        Self::steel("heating of prestressing steel", strain, strength, stiffness)
    }

    fn steel(
        name: &'static str,
        strain: fn(f64) -> f64,
        strength: [f64; 13],
        stiffness: [f64; 13],
    ) -> Self {
        let (strength, stiffness) = (by_hundreds(strength), by_hundreds(stiffness));
        Self { is_steel: true, ..Self::of(name, Curve::sampled(strain), strength, stiffness) }
    }

    /// Replaces the thermal strain by that of a constant coefficient.
    ///
    /// # Errors
    /// Unless its magnitude is at most 10⁻³.
    pub fn with_expansion(self, coefficient: f64) -> Result<Self, MaterialError> {
        let coefficient = require::between("expansion", coefficient, -1e-3, 1e-3)?;
        let strain = Curve::through([-280.0, 3020.0].map(|at| (at, coefficient * (at - AMBIENT))));
        Ok(Self { strain, ..self })
    }

    /// Replaces the thermal strain. It counts from its value at 20 °C.
    ///
    /// # Errors
    /// Unless its magnitude is at most 0.1.
    pub fn with_strain(self, strain: Curve) -> Result<Self, MaterialError> {
        Ok(Self {
            strain: strain.checked(|own| require::between("strain", own, -0.1, 0.1))?,
            ..self
        })
    }

    /// Replaces k_f.
    ///
    /// # Errors
    /// Unless it is from 0 to 2.
    pub fn with_strength(self, factor: Curve) -> Result<Self, MaterialError> {
        Ok(Self {
            strength: factor.checked(|own| require::between("strength", own, 0.0, 2.0))?,
            ordinary: None,
            ..self
        })
    }

    /// Replaces k_E.
    ///
    /// # Errors
    /// Unless it is from 0 to 2.
    pub fn with_stiffness(self, factor: Curve) -> Result<Self, MaterialError> {
        Ok(Self {
            stiffness: factor.checked(|own| require::between("stiffness", own, 0.0, 2.0))?,
            has_code_stiffness: false,
            ..self
        })
    }

    /// Replaces k_t. It acts where it is below k_f.
    ///
    /// # Errors
    /// Unless it is from 0 to 2.
    pub fn with_tension(self, factor: Curve) -> Result<Self, MaterialError> {
        let tension = Some(factor.checked(|own| require::between("tension", own, 0.0, 2.0))?);
        Ok(Self { tension, ..self })
    }

    /// Gives a preset for concrete the k_f of this characteristic strength in MPa, in place of that
    /// of its law. Above C50 those are the three classes of EN 1992-1-2, table 6.1N, whatever the
    /// aggregate. A k_f or a k_E that was replaced stays.
    ///
    /// # Errors
    /// Unless it is from 1 to 200 MPa.
    pub fn with_strength_class(self, fck: f64) -> Result<Self, MaterialError> {
        Ok(self.in_class(strength_class(fck)?))
    }

    fn in_class(mut self, fck: f64) -> Self {
        if let Some(ordinary) = &self.ordinary {
            self.strength = high_strength(fck).unwrap_or_else(|| ordinary.clone());
            if self.has_code_stiffness {
                self.stiffness = concrete_stiffness(&self.strength);
            }
        }
        Self { class: Some(fck), ..self }
    }

    /// The factor on the tensile strength of a concrete at a temperature: k_t, but at most k_f.
    pub fn tension_factor(&self, temperature: f64) -> f64 {
        let own = match &self.tension {
            Some(factor) => factor.at(temperature),
            None if self.is_concrete && temperature > 100.0 => (600.0 - temperature) / 500.0,
            None => f64::INFINITY,
        };
        own.min(self.strength.at(temperature)).max(Self::LEAST_FACTOR)
    }

    /// The code's k_t ends at zero, which is meant for the fibres of a section. A continuum with no
    /// tension at all passes no shear to its hot bars, and a sound slab would fail within an hour.
    pub(super) fn least_tension(&self, state: StressState) -> f64 {
        const IN_A_CONTINUUM: f64 = 0.1;
        if state == StressState::Uniaxial || self.tension.is_some() { 0.0 } else { IN_A_CONTINUUM }
    }

    /// What is in doubt about a preset for concrete round this material.
    fn warning(&self, material: &Material) -> Option<String> {
        const STRONGEST: f64 = 90.0;
        self.ordinary.as_ref()?;
        match self.class {
            Some(fck) => (fck > STRONGEST).then(|| {
                format!("the strengths in fire end at C90, and are taken for C{fck:.0} too")
            }),
            None => material.concrete_strengths().map(|_| {
                "the strength in fire is that of a concrete up to C50, as its units are unknown: \
                 declare them, or give its `strength_class`"
                    .into()
            }),
        }
    }

    /// The thermal strain at a temperature.
    pub fn strain(&self, temperature: f64) -> f64 {
        self.strain.at(temperature) - self.strain.at(AMBIENT)
    }

    /// k_f and k_E at a temperature.
    pub fn factors(&self, temperature: f64) -> [f64; 2] {
        [&self.strength, &self.stiffness].map(|curve| curve.at(temperature).max(Self::LEAST_FACTOR))
    }

    /// The material that feels the temperature of its points. Put it outside any creep. It serves
    /// the stress states of `material`, but for interfaces.
    pub fn around(mut self, material: impl Into<Material>) -> Material {
        let material: Material = material.into();
        if let Some(fck) = self.class.or_else(|| material.concrete_strengths()?.class()) {
            self = self.in_class(fck);
        }
        let mut description = Description::new(self.name)
            .with("thermal.strain", &self.strain)
            .with("thermal.strength", &self.strength)
            .with("thermal.stiffness", &self.stiffness);
        if let Some(factor) = &self.tension {
            description = description.with("thermal.tension", factor);
        }
        let warnings = Vec::from_iter(self.warning(&material));
        let shared = Arc::new(self);
        let make = move |material: &Material, state| {
            Heated::new(shared.clone(), material, state).filter(|_| state != StressState::Interface)
        };
        Wrapped::material(material, description, warnings, Arc::new(make))
    }
}
