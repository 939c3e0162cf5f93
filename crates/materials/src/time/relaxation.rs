//! Relaxation of prestressing steel.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::RelaxationModel;
use crate::{
    Clock, Description, Material, MaterialError, PointReport, StressState, require,
    wrapped::{Scales, Trial, Wrapped, Wrapper},
};

/// The loss of stress with time in any uniaxial law, by the method of equivalent time
/// (EN 1992-1-1:2004, annex D).
///
/// With L the loss so far, the unrelaxed stress is σ + L. A step goes on along the curve of that
/// stress from where it gives L, and the law sees the strain ε − L/E. That is exact at constant
/// strain, and relaxes less as the concrete shortens. σ is that at the start of the step.
///
/// In days, at 20 °C. The report of a point has L as `relaxation_loss`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Relaxation {
    model: RelaxationModel,
    tensile_strength: f64,
}

impl Relaxation {
    /// Takes the characteristic tensile strength that the model's stress ratio refers to.
    ///
    /// # Errors
    /// Unless the strength is positive.
    pub fn new(model: RelaxationModel, tensile_strength: f64) -> Result<Self, MaterialError> {
        Ok(Self {
            model,
            tensile_strength: require::positive("tensile_strength", tensile_strength)?,
        })
    }

    /// The material that relaxes. It serves uniaxial stress only.
    pub fn around(self, material: impl Into<Material>) -> Material {
        let description = Description::new("relaxation")
            .with("relaxation", self.model)
            .with("relaxation.tensile_strength", self.tensile_strength);
        let make = move |material: &Material, state| {
            let modulus = material.elastic_stiffness(state).ok()?[(0, 0)];
            let relaxing = Relaxing { law: self, modulus, time: 0.0, losses: Vec::new() };
            (state == StressState::Uniaxial).then_some(relaxing)
        };
        Wrapped::material(material.into(), description, Vec::new(), Arc::new(make))
    }
}

#[derive(Debug)]
struct Relaxing {
    law: Relaxation,
    modulus: f64,
    /// The trial time and losses.
    time: f64,
    losses: Vec<f64>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
struct RelaxationHistory {
    /// `None` before the first step.
    time: Option<f64>,
    stresses: Vec<f64>,
    losses: Vec<f64>,
}

impl Wrapper for Relaxing {
    type History = RelaxationHistory;

    fn initial_history(&self, count: usize) -> RelaxationHistory {
        RelaxationHistory { time: None, stresses: vec![0.0; count], losses: vec![0.0; count] }
    }

    fn fits(&self, history: &RelaxationHistory, count: usize) -> bool {
        history.stresses.len() == count && history.losses.len() == count
    }

    fn law_strains(
        &mut self,
        old: &RelaxationHistory,
        strains: &[f64],
        clock: Clock,
        law_strains: &mut [f64],
    ) -> Result<Scales, MaterialError> {
        let Relaxation { model, tensile_strength } = self.law;
        let start = old.time.unwrap_or(clock.start());
        self.time = clock.end().max(start);
        self.losses.clone_from(&old.losses);
        for (point, loss) in self.losses.iter_mut().enumerate() {
            if self.time > start && old.stresses[point] > 0.0 {
                let unrelaxed = old.stresses[point] + *loss;
                let (ratio, days) = (unrelaxed / tensile_strength, self.time - start);
                *loss = unrelaxed * model.loss_after(ratio, *loss / unrelaxed, days).min(1.0);
            }
            law_strains[point] = strains[point] - *loss / self.modulus;
        }
        Ok(Scales { stress: 1.0, stiffness: 1.0 })
    }

    fn advance(&self, history: &mut RelaxationHistory, trial: &Trial) {
        history.time = Some(self.time);
        history.losses.clone_from(&self.losses);
        history.stresses.clone_from(&trial.stresses);
    }

    fn report(&self, history: &RelaxationHistory, point: usize, report: &mut PointReport) {
        report.values.push(("relaxation_loss", history.losses[point]));
    }
}
