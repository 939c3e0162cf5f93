//! Factors on the loads of a model's stages.

use ferrocrete_model::Model;

use super::PlanError;
use crate::input::spelling;

/// A load combination for a nonlinear analysis, in which results cannot be added up.
///
/// Stages that it does not name keep their loads. In a stage that runs to failure, only the ratios
/// between its loads matter. A stage whose factors are all zero is left out, unless it also changes
/// the structure or lets time pass.
#[derive(Debug, Clone, PartialEq)]
pub struct Combination {
    name: String,
    factors: Vec<(String, Factors)>,
}

#[derive(Debug, Clone, PartialEq)]
enum Factors {
    All(f64),
    Each(Vec<f64>),
}

impl Combination {
    /// A combination that changes no load yet.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), factors: Vec::new() }
    }

    /// Multiplies all loads of the stages of this name.
    pub fn with_factor(mut self, stage: impl Into<String>, factor: f64) -> Self {
        self.factors.push((stage.into(), Factors::All(factor)));
        self
    }

    /// Multiplies each load of the stages of this name by a factor of its own.
    pub fn with_factors(
        mut self,
        stage: impl Into<String>,
        factors: impl IntoIterator<Item = f64>,
    ) -> Self {
        self.factors.push((stage.into(), Factors::Each(factors.into_iter().collect())));
        self
    }

    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The model with its loads factored.
    ///
    /// # Errors
    /// If a factor is not finite, or the model has no such stage or other loads in it.
    pub fn apply(&self, mut model: Model) -> Result<Model, PlanError> {
        for (name, factors) in &self.factors {
            let names: Vec<&str> = model.stages().iter().map(|stage| stage.name()).collect();
            if !names.contains(&name.as_str()) {
                let hint = spelling::hint(name, &names);
                return Err(PlanError(format!("the model has no stage `{name}`; {hint}")));
            }
            for stage in model.stages_mut().iter_mut().filter(|stage| stage.name() == name) {
                let count = stage.loads().len();
                let each = match factors {
                    Factors::All(factor) => &vec![*factor; count.max(1)],
                    Factors::Each(factors) => factors,
                };
                if each.len() != count {
                    return Err(PlanError(format!(
                        "the stage `{name}` has {count} loads, so it cannot take {} factors",
                        each.len()
                    )));
                }
                for (load, &factor) in stage.loads_mut().iter_mut().zip(each) {
                    let factor = PlanError::check("factor", factor, true, "a finite number")?;
                    *load = load.clone().scaled(factor);
                }
            }
            let is_zero = match factors {
                Factors::All(factor) => *factor == 0.0,
                Factors::Each(factors) => factors.iter().all(|factor| *factor == 0.0),
            };
            if is_zero {
                model.retain_stages(|s| s.name() != name || !s.describe_changes().is_empty());
            }
        }
        Ok(model)
    }
}
