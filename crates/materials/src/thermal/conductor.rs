//! How a material conducts and stores heat.

use super::Curve;
use crate::{MaterialError, require};

/// The conductivity λ in W/(m K), and the heat capacity of a volume ρ c in J/(m³ K).
#[derive(Debug, Clone, PartialEq)]
pub struct Conductor {
    conductivity: Curve,
    capacity: Curve,
}

impl Conductor {
    /// Takes λ and ρ c, each as a number or against temperature.
    ///
    /// # Errors
    /// Unless all values are positive.
    pub fn new(
        conductivity: impl Into<Curve>,
        capacity: impl Into<Curve>,
    ) -> Result<Self, MaterialError> {
        Ok(Self {
            conductivity: conductivity
                .into()
                .checked(|own| require::positive("conductivity", own))?,
            capacity: capacity.into().checked(|own| require::positive("heat_capacity", own))?,
        })
    }

    /// Normal-weight concrete of a `density` in kg/m³, with the lower limit of the conductivity
    /// (EN 1992-1-2, 3.3). Its `moisture`, in % by weight, adds a peak of specific heat from
    /// 100 °C to 200 °C.
    ///
    /// # Errors
    /// Unless the density is from 2000 to 2600, and the moisture from 0 to 3.
    pub fn concrete(density: f64, moisture: f64) -> Result<Self, MaterialError> {
        require::that(
            "density",
            density,
            (2000.0..=2600.0).contains(&density),
            "2000 to 2600 kg/m³",
        )?;
        // Dry concrete rises from 900 at 100 °C to 1000 at 200 °C.
        const DRY_AT_115: f64 = 915.0;
        let peaks = Curve::through([(0.0, 900.0), (1.5, 1470.0), (3.0, 2020.0)]);
        let peak = peaks.at(require::between("moisture", moisture, 0.0, 3.0)?);
        let heat = [
            (99.0, 900.0),
            (100.0, peak),
            (115.0, peak.max(DRY_AT_115)),
            (200.0, 1000.0),
            (400.0, 1100.0),
            (1200.0, 1100.0),
        ];
        let mass = Curve::through([(115.0, 1.0), (200.0, 0.98), (400.0, 0.95), (1200.0, 0.88)]);
        Ok(Self {
            conductivity: quadratic([1.36, -0.136, 0.0057]),
            capacity: Curve::through(heat.map(|(at, heat)| (at, density * mass.at(at) * heat))),
        })
    }

    /// Takes the upper limit of the conductivity of concrete.
    pub fn with_upper_conductivity(self) -> Self {
        Self { conductivity: quadratic([2.0, -0.2451, 0.0107]), ..self }
    }

    /// λ at a temperature.
    pub fn conductivity(&self, temperature: f64) -> f64 {
        self.conductivity.at(temperature)
    }

    /// ρ c at a temperature.
    pub fn capacity(&self, temperature: f64) -> f64 {
        self.capacity.at(temperature)
    }

    /// ∫ ρ c dT up to a temperature, in J/m³. Only its differences have a meaning.
    pub fn enthalpy(&self, temperature: f64) -> f64 {
        self.capacity.integral(temperature)
    }
}

/// a + b (T/100) + c (T/100)², which is level below 20 °C.
fn quadratic([a, b, c]: [f64; 3]) -> Curve {
    Curve::sampled(|at| {
        let hundreds = at.max(super::AMBIENT) / 100.0;
        a + (b + c * hundreds) * hundreds
    })
}
