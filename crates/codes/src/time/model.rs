//! A concrete in its climate.

use std::fmt;

use super::Cement;
use crate::Caveat;
use crate::concrete::LEAST_STRENGTH;
use crate::error::{Result, require};

/// The code whose formulas a [`CreepModel`] follows.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Code {
    /// CEB-FIP Model Code 1990, 2.1.6 and 2.1.8.
    ModelCode1990,
    /// fib Model Code 2010, 5.1.9.
    ModelCode2010,
    /// EN 1992-1-1:2004, 3.1.2 to 3.1.4 and annex B.
    Eurocode2,
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ModelCode1990 => "Model Code 1990",
            Self::ModelCode2010 => "Model Code 2010",
            Self::Eurocode2 => "Eurocode 2",
        })
    }
}

/// The development in time of a normal-weight concrete, as the mean over a cross-section.
///
/// By default the cement is normal, the relative humidity is 70 %, drying starts at 7 days, and
/// ages are not adjusted for temperature.
#[derive(Debug, Clone, PartialEq)]
pub struct CreepModel {
    pub(super) code: Code,
    pub(super) mean_strength: f64,
    pub(super) notional_size: f64,
    pub(super) humidity: f64,
    pub(super) cement: Cement,
    pub(super) drying_age: f64,
    pub(super) temperature: Option<f64>,
    pub(super) curing: Vec<(f64, f64)>,
}

impl CreepModel {
    /// Takes the mean strength at 28 days in MPa, and the notional size h = 2 Ac/u in mm, where u
    /// is the perimeter that dries.
    ///
    /// # Errors
    /// Unless the strength is from 5 to 130 MPa, and the size from 10 to 10,000 mm.
    pub fn new(code: Code, mean_strength: f64, notional_size: f64) -> Result<Self> {
        require::concrete_strength(mean_strength)?;
        let is_size = (10.0..=1e4).contains(&notional_size);
        require::that("notional_size", notional_size, is_size, "from 10 to 10000 mm")?;
        Ok(Self {
            code,
            mean_strength: require::between("mean_strength", mean_strength, LEAST_STRENGTH, 130.0)?,
            notional_size,
            humidity: 70.0,
            cement: Cement::Normal,
            drying_age: 7.0,
            temperature: None,
            curing: Vec::new(),
        })
    }

    /// Sets the relative humidity of the air.
    ///
    /// # Errors
    /// Unless it is from 40 to 100 %, the range of the formulas.
    pub fn with_humidity(self, percent: f64) -> Result<Self> {
        let holds = (40.0..=100.0).contains(&percent);
        Ok(Self {
            humidity: require::that("humidity", percent, holds, "from 40 to 100 %")?,
            ..self
        })
    }

    /// Sets the cement.
    pub fn with_cement(self, cement: Cement) -> Self {
        Self { cement, ..self }
    }

    /// Sets the age at which curing ends and drying starts.
    ///
    /// # Errors
    /// If it is negative.
    pub fn with_drying_age(self, days: f64) -> Result<Self> {
        Ok(Self { drying_age: require::non_negative("drying_age", days)?, ..self })
    }

    /// Sets a constant temperature in °C. It changes the [maturity](super::maturity), and in the
    /// Model Codes also the size and rate of creep and drying shrinkage (2.1.8.7 of 1990, 5.1.10.7
    /// of 2010). Eurocode 2 has no such terms.
    ///
    /// # Errors
    /// Unless it is from 0 to 80 °C.
    pub fn with_temperature(self, celsius: f64) -> Result<Self> {
        Ok(Self { temperature: Some(require::between("temperature", celsius, 0.0, 80.0)?), ..self })
    }

    /// Sets the first periods after casting, each as its days and its temperature in °C. They
    /// change the maturity only.
    ///
    /// # Errors
    /// As [`maturity`](super::maturity).
    pub fn with_curing(self, periods: &[(f64, f64)]) -> Result<Self> {
        super::maturity(periods)?;
        Ok(Self { curing: periods.to_vec(), ..self })
    }

    /// The code.
    pub fn code(&self) -> Code {
        self.code
    }

    /// The mean strength at 28 days.
    pub fn mean_strength(&self) -> f64 {
        self.mean_strength
    }

    /// The reasons to doubt its results.
    pub fn caveats(&self) -> Vec<Caveat> {
        const HOTTEST_OF_EUROCODE_2: f64 = 40.0;
        let is_hot =
            |&celsius: &f64| self.code == Code::Eurocode2 && celsius > HOTTEST_OF_EUROCODE_2;
        let heat = self.temperature.filter(is_hot).map(Caveat::HotCreep);
        Caveat::of_strength(self.mean_strength).into_iter().chain(heat).collect()
    }

    /// The name and value of every input, for reports.
    pub fn parameters(&self) -> Vec<(&'static str, String)> {
        let mut all = vec![
            ("code", self.code.to_string()),
            ("mean_strength", self.mean_strength.to_string()),
            ("notional_size", self.notional_size.to_string()),
            ("humidity", self.humidity.to_string()),
            ("cement", format!("{:?}", self.cement).to_lowercase()),
            ("drying_age", self.drying_age.to_string()),
        ];
        all.extend(self.temperature.map(|celsius| ("temperature", celsius.to_string())));
        all.extend((!self.curing.is_empty()).then(|| ("curing", format!("{:?}", self.curing))));
        all
    }

    /// T − 20 °C if a temperature is given, and otherwise zero.
    pub(super) fn warming(&self) -> f64 {
        self.temperature.map_or(0.0, |celsius| celsius - 20.0)
    }
}
