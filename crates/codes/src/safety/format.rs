//! From peak loads to a design resistance.

use super::{MaterialValues, RELIABILITY_INDEX, SENSITIVITY};
use crate::error::{Result, require};
use crate::{CodeError, PartialFactors};

/// A safety format of Model Code 2010, 7.11.3. Each gives R_d = R/(γ_R γ_Rd) from the peak load R
/// of an analysis with nominal geometry.
///
/// R is the whole load, permanent part included, and load cases cannot be superposed. A setter
/// for a parameter that the format does not have is an error.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SafetyFormat {
    method: Method,
    model_factor: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Method {
    PartialFactor(PartialFactors),
    GlobalResistance { factor: f64 },
    Ecov { sensitivity: f64, reliability_index: f64, least_variation: f64 },
}

/// The outcome of a safety format. Resistances are in the unit of the peak loads.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct DesignResistance {
    /// R_d, which the design load must not exceed.
    pub resistance: f64,
    /// γ_R, for the scatter of the materials.
    pub resistance_factor: f64,
    /// γ_Rd, for the uncertainty of the model.
    pub model_factor: f64,
    /// The coefficient of variation V_R that ECOV used.
    pub variation: Option<f64>,
    /// The peak load of each analysis.
    pub peaks: Vec<(MaterialValues, f64)>,
    /// A reason to look at the analyses again.
    pub warning: Option<Warning>,
}

/// Why ECOV used its least coefficient of variation in place of the estimate.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// The two peaks are so close that the estimate is below the least value.
    LowVariation,
    /// The weaker materials gave no lower peak. The analyses differ by numerical noise or by their
    /// mode of failure.
    PeaksOutOfOrder,
}

impl std::fmt::Display for Warning {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::LowVariation => "the estimated variation was raised to its least value",
            Self::PeaksOutOfOrder => {
                "characteristic values gave no lower peak than mean values: compare the failures"
            }
        })
    }
}

impl SafetyFormat {
    /// One analysis with design strengths, and γ_R = γ_Rd = 1 (7.11.3.4). Such low strengths can
    /// change the mode of failure.
    pub fn partial_factor() -> Self {
        Self { method: Method::PartialFactor(PartialFactors::DESIGN), model_factor: 1.0 }
    }

    /// One analysis with 0.85 fck and 1.1 fyk, γ_R = 1.2 and γ_Rd = 1.06 (7.11.3.3; EN 1992-2, 5.7).
    pub fn global_resistance() -> Self {
        Self { method: Method::GlobalResistance { factor: 1.2 }, model_factor: 1.06 }
    }

    /// The estimate of the coefficient of variation, of Červenka (2008), from analyses with mean
    /// and with characteristic values on the same mesh and steps (7.11.3.3):
    ///
    /// ```text
    /// V_R = ln(R_m/R_k)/1.65,   γ_R = exp(α_R β V_R),   R_d = R_m/(γ_R γ_Rd)
    /// ```
    ///
    /// The defaults are α_R = 0.8, β = 3.8 and γ_Rd = 1.06. V_R is kept at 0.05 or more, which is a
    /// choice of this library.
    pub fn ecov() -> Self {
        let (sensitivity, reliability_index) = (SENSITIVITY, RELIABILITY_INDEX);
        let method = Method::Ecov { sensitivity, reliability_index, least_variation: 0.05 };
        Self { method, model_factor: 1.06 }
    }

    /// Sets γ_Rd, from [`ModelUncertainty::model_factor`](super::ModelUncertainty::model_factor)
    /// for instance. The default of 1.06 presumes a well validated model. Shear failure without
    /// stirrups warrants more.
    pub fn with_model_factor(self, factor: f64) -> Result<Self> {
        Ok(Self { model_factor: require::positive("model_factor", factor)?, ..self })
    }

    /// Sets the factors of the partial factor format.
    pub fn with_partial_factors(self, factors: PartialFactors) -> Result<Self> {
        let applies = matches!(self.method, Method::PartialFactor(_));
        require::valid("partial_factors", applies, "only the partial factor format has them")?;
        factors.validate()?;
        Ok(Self { method: Method::PartialFactor(factors), ..self })
    }

    /// Sets γ_R of the global resistance format.
    pub fn with_resistance_factor(self, factor: f64) -> Result<Self> {
        let applies = matches!(self.method, Method::GlobalResistance { .. });
        require::valid("resistance_factor", applies, "only the global resistance format takes it")?;
        let factor = require::between("resistance_factor", factor, 1.0, 10.0)?;
        Ok(Self { method: Method::GlobalResistance { factor }, ..self })
    }

    /// Sets α_R and β of ECOV.
    pub fn with_reliability(mut self, sensitivity: f64, index: f64) -> Result<Self> {
        let Method::Ecov { least_variation, .. } = self.method else {
            return Err(CodeError::Invalid { name: "reliability", reason: "only ECOV takes it" });
        };
        self.method = Method::Ecov {
            sensitivity: require::between("sensitivity", sensitivity, 0.0, 1.0)?,
            reliability_index: require::between("reliability_index", index, 0.0, 10.0)?,
            least_variation,
        };
        Ok(self)
    }

    /// Sets the least V_R of ECOV.
    pub fn with_least_variation(mut self, variation: f64) -> Result<Self> {
        let Method::Ecov { least_variation, .. } = &mut self.method else {
            return Err(CodeError::Invalid {
                name: "least_variation",
                reason: "only ECOV takes it",
            });
        };
        *least_variation = require::between("least_variation", variation, 0.0, 1.0)?;
        Ok(self)
    }

    /// A name for reports.
    pub fn name(&self) -> &'static str {
        match self.method {
            Method::PartialFactor(_) => "partial factor",
            Method::GlobalResistance { .. } => "global resistance factor",
            Method::Ecov { .. } => "ECOV",
        }
    }

    /// The material values of each analysis that the format needs.
    pub fn analyses(&self) -> Vec<MaterialValues> {
        match self.method {
            Method::PartialFactor(factors) => vec![MaterialValues::Design(factors)],
            Method::GlobalResistance { .. } => vec![MaterialValues::GlobalResistance],
            Method::Ecov { .. } => vec![MaterialValues::Mean, MaterialValues::Characteristic],
        }
    }

    /// The design resistance from the `peaks` of the [`analyses`](Self::analyses), in their order.
    pub fn design_resistance(&self, peaks: &[f64]) -> Result<DesignResistance> {
        let analyses = self.analyses();
        let reason = "there must be one for each analysis of the format";
        require::valid("peaks", peaks.len() == analyses.len(), reason)?;
        for &peak in peaks {
            require::positive("peak", peak)?;
        }
        let (resistance_factor, variation, warning) = match self.method {
            Method::PartialFactor(_) => (1.0, None, None),
            Method::GlobalResistance { factor } => (factor, None, None),
            Method::Ecov { sensitivity, reliability_index, least_variation } => {
                let estimate = (peaks[0] / peaks[1]).ln() / 1.65;
                let warning = if estimate <= 0.0 {
                    Some(Warning::PeaksOutOfOrder)
                } else {
                    (estimate < least_variation).then_some(Warning::LowVariation)
                };
                let variation = estimate.max(least_variation);
                ((sensitivity * reliability_index * variation).exp(), Some(variation), warning)
            }
        };
        Ok(DesignResistance {
            resistance: peaks[0] / (resistance_factor * self.model_factor),
            resistance_factor,
            model_factor: self.model_factor,
            variation,
            peaks: analyses.into_iter().zip(peaks.iter().copied()).collect(),
            warning,
        })
    }

    /// Calls `peak_load` for each of the [`analyses`](Self::analyses), and returns the design
    /// resistance or the first error.
    pub fn assess<E: From<CodeError>>(
        &self,
        peak_load: impl FnMut(MaterialValues) -> std::result::Result<f64, E>,
    ) -> std::result::Result<DesignResistance, E> {
        let peaks: std::result::Result<Vec<f64>, E> =
            self.analyses().into_iter().map(peak_load).collect();
        Ok(self.design_resistance(&peaks?)?)
    }
}
