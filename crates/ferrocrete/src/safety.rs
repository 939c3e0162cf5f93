//! The design resistance of a model, under a safety format.
//!
//! ```
//! use ferrocrete::{prelude::*, safety::{SafetyFormat, design_resistance}};
//!
//! // A cube of C30 in compression.
//! let design = design_resistance(&SafetyFormat::global_resistance(), |materials| {
//!     let side = Axis::equal(0.0, 100.0, 1)?;
//!     let mut model = Model::new(Mesh::from_patch("cube", &Patch::rectangle(side.clone(), side))?);
//!     model.add_part("cube", "cube", Continuum::plane_stress(100.0)?, materials.concrete(30.0)?)?;
//!     model.add_support(Support::fixed(Selection::y(0.0), [Y]));
//!     model.add_support(Support::fixed(xy(0.0, 0.0), [X]));
//!     let load = Load::displacement(Selection::y(100.0), Y, -1.0);
//!     model.add_stage(Stage::new("load").with_load(load).to_failure());
//!     Ok(model)
//! })?;
//! let by_hand = 0.85 * 30.0 * 100.0 * 100.0 / (1.2 * 1.06);
//! assert!((design.resistance / by_hand - 1.0).abs() < 0.005);
//! # Ok::<(), ferrocrete::safety::SafetyError>(())
//! ```

pub use crate::codes::safety::{DesignResistance, MaterialValues, SafetyFormat};
use crate::{
    codes::CodeError,
    io::{ModelFile, input::InputError},
    materials::{
        concrete::{Concrete, ConcreteProperties},
        steel::Steel,
    },
    model::{Model, Results, StopReason},
};

/// Any error met in building a model.
pub type BuildError = Box<dyn std::error::Error + Send + Sync>;

/// Why there is no design resistance.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SafetyError {
    /// The model could not be built, or is invalid.
    #[error("the model with {} values: {cause}", values.name())]
    Model {
        /// The analysis that it was for.
        values: MaterialValues,
        /// The error.
        cause: BuildError,
    },
    /// An analysis ended before the structure had failed, so its largest load is no resistance.
    #[error("the analysis with {} values found no peak: {reason}", values.name())]
    NoPeak {
        /// The analysis.
        values: MaterialValues,
        /// Why it ended.
        reason: Box<StopReason>,
    },
    /// The structure failed under the loads that it holds, in time or in a fire.
    #[error(
        "with {} values the structure fails, but not under the last loads: it has no resistance to \
         them. Check the loads of the other stages",
        values.name()
    )]
    OtherFailure {
        /// The analysis.
        values: MaterialValues,
    },
    /// The format refused the peak loads.
    #[error(transparent)]
    Format(#[from] CodeError),
}

/// Makes the materials of one analysis from their characteristic strengths, in MPa.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Materials {
    values: MaterialValues,
}

impl Materials {
    /// The materials of the analysis with these values.
    pub fn new(values: MaterialValues) -> Self {
        Self { values }
    }

    /// A model file with these values for all its concretes and steels. They keep their laws.
    ///
    /// # Errors
    /// As [`ModelFile::with_strengths`].
    pub fn file(&self, file: &ModelFile) -> Result<ModelFile, InputError> {
        let concrete = |fck| self.concrete(fck).map_err(|error| error.to_string());
        let steel = |strength| self.values.steel(strength).map_err(|error| error.to_string());
        file.with_strengths(&concrete, &steel)
    }

    /// Which values this analysis uses.
    pub fn values(&self) -> MaterialValues {
        self.values
    }

    /// A concrete with the format's strengths and modulus.
    ///
    /// Its energies are those that the default crack model goes with, at that strength. They are
    /// not the format's own, whose fracture energy would overrate members without stirrups.
    ///
    /// # Errors
    /// If `fck` is out of range.
    pub fn concrete(&self, fck: f64) -> Result<Concrete, BuildError> {
        let values = self.values.concrete(fck)?;
        let usual = Concrete::from_mean_strength(
            values.compressive_strength.max(ferrocrete_codes::concrete::LEAST_STRENGTH),
        )?;
        Ok(Concrete::new(ConcreteProperties {
            compressive_strength: values.compressive_strength,
            tensile_strength: values.tensile_strength,
            modulus: values.modulus,
            ..usual.properties()
        })?
        .with_strength_class(fck)?)
    }

    /// A perfectly plastic steel with the format's yield strength, and a modulus of 200 GPa.
    ///
    /// # Errors
    /// If `fyk` is out of range.
    pub fn steel(&self, fyk: f64) -> Result<Steel, BuildError> {
        Ok(Steel::new(200_000.0, self.values.steel(fyk)?)?)
    }
}

/// Analyses the model that `build` makes, once for each set of materials that the format needs,
/// and returns the design value of its peak load.
///
/// The peak is that of the last stage's load. Loads that earlier stages hold get no factor, so
/// let all loads grow together where they are a large share.
///
/// # Errors
/// If a model is invalid, or its analysis ends before it has failed.
pub fn design_resistance(
    format: &SafetyFormat,
    mut build: impl FnMut(Materials) -> Result<Model, BuildError>,
) -> Result<DesignResistance, SafetyError> {
    design_resistance_by(format, |materials| Ok(build(materials)?.run()?))
}

/// As [`design_resistance`], for a caller who runs each analysis, to watch it or keep its results.
///
/// # Errors
/// If an analysis returns one, or ends before the structure has failed.
pub fn design_resistance_by(
    format: &SafetyFormat,
    mut analyse: impl FnMut(Materials) -> Result<Results, BuildError>,
) -> Result<DesignResistance, SafetyError> {
    format.assess(|values| {
        let results =
            analyse(Materials { values }).map_err(|cause| SafetyError::Model { values, cause })?;
        let reason = results.stop_reason();
        match results.resistance() {
            Some(resistance) if reason.is_success() => Ok(resistance),
            None if reason.is_success() && results.has_failed() => {
                Err(SafetyError::OtherFailure { values })
            }
            _ => Err(SafetyError::NoPeak { values, reason: Box::new(reason.clone()) }),
        }
    })
}
