//! What happens at a surface, and the fires that heat it.

use std::fmt;

use ferrocrete_materials::{MaterialError, require, thermal::Curve};

const STEFAN_BOLTZMANN: f64 = 5.67e-8;
pub(super) const ABSOLUTE_ZERO: f64 = -273.15;

/// A temperature in °C against time. The fires are those of EN 1991-1-2, 3.2, with t in minutes.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum TemperatureCurve {
    /// The standard fire of ISO 834: 20 + 345 log₁₀(8 t + 1).
    Standard,
    /// 20 + 660 (1 − 0.687 exp(−0.32 t) − 0.313 exp(−3.8 t)).
    External,
    /// 20 + 1080 (1 − 0.325 exp(−0.167 t) − 0.675 exp(−2.5 t)).
    Hydrocarbon,
    /// A table against seconds, or a constant.
    Table(Curve),
}

impl TemperatureCurve {
    /// The temperature at a time in seconds.
    pub fn at(&self, seconds: f64) -> f64 {
        let minutes = seconds.max(0.0) / 60.0;
        let rise = |share: f64, slow: f64, fast: f64| {
            1.0 - share * (-slow * minutes).exp() - (1.0 - share) * (-fast * minutes).exp()
        };
        match self {
            Self::Standard => 20.0 + 345.0 * (8.0 * minutes + 1.0).log10(),
            Self::External => 20.0 + 660.0 * rise(0.687, 0.32, 3.8),
            Self::Hydrocarbon => 20.0 + 1080.0 * rise(0.325, 0.167, 2.5),
            Self::Table(curve) => curve.at(seconds),
        }
    }

    pub(super) fn check(&self) -> Result<(), MaterialError> {
        let Self::Table(curve) = self else { return Ok(()) };
        curve.range().into_iter().try_for_each(|value| require_temperature(value).map(drop))
    }
}

pub(super) fn require_temperature(value: f64) -> Result<f64, MaterialError> {
    require::between("temperature", value, ABSOLUTE_ZERO, 3000.0)
}

impl From<f64> for TemperatureCurve {
    fn from(temperature: f64) -> Self {
        Self::Table(temperature.into())
    }
}

impl From<Curve> for TemperatureCurve {
    fn from(curve: Curve) -> Self {
        Self::Table(curve)
    }
}

impl fmt::Display for TemperatureCurve {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Standard => f.write_str("the standard fire"),
            Self::External => f.write_str("the external fire"),
            Self::Hydrocarbon => f.write_str("the hydrocarbon fire"),
            Self::Table(curve) => write!(f, "{curve} °C"),
        }
    }
}

/// A condition on a surface of a [`HeatFlow`](super::HeatFlow).
#[derive(Debug, Clone, PartialEq)]
pub struct HeatBoundary(pub(super) Kind);

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Kind {
    Prescribed(TemperatureCurve),
    Exchange { gas: TemperatureCurve, convection: f64, emissivity: f64 },
    Flux(Curve),
}

impl HeatBoundary {
    /// A prescribed temperature.
    pub fn temperature(temperature: impl Into<TemperatureCurve>) -> Self {
        Self(Kind::Prescribed(temperature.into()))
    }

    /// Convection and radiation: q = h (T_g − T) + ε σ (T_g⁴ − T⁴), with h in W/(m² K).
    ///
    /// # Errors
    /// Unless h is from 0 to 10⁶, and the resultant emissivity ε from 0 to 1.
    pub fn exchange(
        gas: impl Into<TemperatureCurve>,
        convection: f64,
        emissivity: f64,
    ) -> Result<Self, MaterialError> {
        Ok(Self(Kind::Exchange {
            gas: gas.into(),
            convection: require::between("convection", convection, 0.0, 1e6)?,
            emissivity: require::between("emissivity", emissivity, 0.0, 1.0)?,
        }))
    }

    /// Concrete in a fire: ε = 0.7, and h = 25, or 50 in the hydrocarbon fire.
    pub fn fire(gas: TemperatureCurve) -> Self {
        let convection = if gas == TemperatureCurve::Hydrocarbon { 50.0 } else { 25.0 };
        Self(Kind::Exchange { gas, convection, emissivity: 0.7 })
    }

    /// A flow into the surface, such as absorbed sunlight: W/m², as a number or against time.
    pub fn flux(flux: impl Into<Curve>) -> Self {
        Self(Kind::Flux(flux.into()))
    }

    /// h and ε, or zeros if it exchanges no heat with a gas.
    pub fn coefficients(&self) -> [f64; 2] {
        match self.0 {
            Kind::Exchange { convection, emissivity, .. } => [convection, emissivity],
            _ => [0.0; 2],
        }
    }

    /// The flow into a surface of this temperature, and by how much it falls for each degree.
    pub(super) fn inflow(&self, seconds: f64, surface: f64) -> (f64, f64) {
        match &self.0 {
            Kind::Prescribed(_) => (0.0, 0.0),
            Kind::Flux(flux) => (flux.at(seconds), 0.0),
            Kind::Exchange { gas, convection, emissivity } => {
                let [hot, cold] =
                    [gas.at(seconds), surface].map(|own| (own - ABSOLUTE_ZERO).max(0.0));
                let radiation = emissivity * STEFAN_BOLTZMANN;
                let flow = convection * (hot - cold) + radiation * (hot.powi(4) - cold.powi(4));
                (flow, convection + 4.0 * radiation * cold.powi(3))
            }
        }
    }
}

impl fmt::Display for HeatBoundary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Kind::Prescribed(temperature) => write!(f, "a surface at {temperature}"),
            Kind::Exchange { gas: gas @ TemperatureCurve::Table(_), .. } => {
                write!(f, "air at {gas}")
            }
            Kind::Exchange { gas, .. } => write!(f, "{gas}"),
            Kind::Flux(flux) => write!(f, "a flux of {flux} W/m²"),
        }
    }
}
