//! The update of points that creep.
//!
//! The law has the strain e and gives the stress σ = s law(e), with s the growth of its strength.
//! A step first takes the shrinkage, and the creep of earlier stresses, from the growth of the
//! strain. The rest is shared between the law and the chain as if the law were linear, so the law
//! is called once, and a step stays the minimisation of an energy. Where the law was not linear,
//! the chain has taken less than its share. That lag goes to the law in the next step.

use std::sync::Arc;

use nalgebra::{Matrix6, Vector6};
use serde::{Deserialize, Serialize};

use super::{
    Creep,
    chain::{ChainStep, FittedChain, UNITS},
};
use crate::{
    Clock, Material, MaterialError, PointReport, StressState, voigt,
    wrapped::{Scales, Trial, Wrapper},
};

#[derive(Debug)]
pub(super) struct Creeping {
    shared: Arc<(Creep, FittedChain)>,
    state: StressState,
    /// **C**, in its first rows and columns.
    compliance: Matrix6<f64>,
    step: Step,
}

/// What all points share in the step under way.
#[derive(Debug, Default)]
struct Step {
    /// The ages at its start and end.
    ages: (f64, f64),
    chain: ChainStep,
    shrinkage: f64,
    /// s at the start and at the end.
    strengths: (f64, f64),
}

/// The history of all points, each array with their components side by side.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct CreepHistory {
    /// `None` before the first step.
    age: Option<f64>,
    strains: Vec<f64>,
    law_strains: Vec<f64>,
    stresses: Vec<f64>,
    lags: Vec<f64>,
    /// hᵢ: all units of each component.
    units: Vec<[f64; UNITS]>,
    /// For each point, the largest compression over fcm(t) under which time has passed.
    sustained: Vec<f64>,
}

impl Creeping {
    pub(super) fn new(
        shared: Arc<(Creep, FittedChain)>,
        material: &Material,
        state: StressState,
    ) -> Option<Self> {
        let inverse = material.elastic_stiffness(state).ok()?.cholesky()?.inverse();
        let compliance = Matrix6::from_fn(|i, j| inverse.get((i, j)).copied().unwrap_or(0.0));
        (state != StressState::Interface).then(|| Self {
            shared,
            state,
            compliance,
            step: Step::default(),
        })
    }

    fn set_step(&mut self, history: &CreepHistory, clock: Clock) -> Result<(), MaterialError> {
        let (creep, chain) = &*self.shared;
        let start = history.age.unwrap_or(clock.start() - creep.cast_on);
        let end = (clock.end() - creep.cast_on).max(start);
        if creep.model.maturity(start) < FittedChain::YOUNGEST || !end.is_finite() {
            let reason = format!(
                "the concrete is cast on day {}, and is too young to carry stress on day {}. Start \
                 the analysis, or add the part, at least a quarter of a day later",
                creep.cast_on,
                start + creep.cast_on
            );
            return Err(MaterialError::Invalid { name: "cast_on", reason });
        }
        if self.step.ages != (start, end) {
            let middle = (start + end) / 2.0;
            self.step = Step {
                ages: (start, end),
                chain: chain.step(middle, end - start, creep.model.modulus_ratio(middle)),
                shrinkage: creep.shrinkage(end) - creep.shrinkage(start),
                strengths: (creep.strength(start), creep.strength(end)),
            };
        }
        Ok(())
    }

    fn takes_time(&self) -> bool {
        self.step.ages.1 > self.step.ages.0
    }

    /// p of one component.
    fn released(&self, units: &[f64; UNITS]) -> f64 {
        units.iter().zip(&self.step.chain.release).map(|(unit, share)| unit * share).sum()
    }

    /// **C** times the components of one point, plus the shrinkage of the step if that is wanted.
    fn strain_of(&self, stress: impl Fn(usize) -> f64, shrinkage: f64) -> Vector6<f64> {
        let mut strain = Vector6::zeros();
        for (index, &component) in self.state.components().iter().enumerate() {
            strain += self.compliance.column(index) * stress(index);
            strain[index] += if component < 3 { shrinkage } else { 0.0 };
        }
        strain
    }
}

impl Wrapper for Creeping {
    type History = CreepHistory;

    fn initial_history(&self, count: usize) -> CreepHistory {
        let zeros = vec![0.0; count * self.state.components().len()];
        CreepHistory {
            age: None,
            units: vec![[0.0; UNITS]; zeros.len()],
            sustained: vec![0.0; count],
            strains: zeros.clone(),
            law_strains: zeros.clone(),
            stresses: zeros.clone(),
            lags: zeros,
        }
    }

    fn fits(&self, history: &CreepHistory, count: usize) -> bool {
        let CreepHistory { strains, law_strains, stresses, lags, units, sustained, .. } = history;
        let sizes = [strains.len(), law_strains.len(), stresses.len(), lags.len(), units.len()];
        sustained.len() == count && sizes == [count * self.state.components().len(); 5]
    }

    fn law_strains(
        &mut self,
        old: &CreepHistory,
        strains: &[f64],
        clock: Clock,
        law_strains: &mut [f64],
    ) -> Result<Scales, MaterialError> {
        self.set_step(old, clock)?;
        let (before, after) = self.step.strengths;
        let share = 1.0 / (self.step.chain.compliance * after);
        for (index, law_strain) in law_strains.iter_mut().enumerate() {
            let growth = share * (strains[index] - old.strains[index]);
            *law_strain = old.law_strains[index] + growth + share.min(1.0) * old.lags[index];
        }
        if self.takes_time() {
            let n = self.state.components().len();
            for (point, law_strain) in law_strains.chunks_exact_mut(n).enumerate() {
                // A stronger concrete carries the same stress at a smaller strain of the law.
                let stress = |i: usize| {
                    old.stresses[point * n + i] * (1.0 / before - 1.0 / after)
                        + share * self.released(&old.units[point * n + i])
                };
                let taken = self.strain_of(stress, share * self.step.shrinkage);
                law_strain.iter_mut().zip(&taken).for_each(|(strain, taken)| *strain -= taken);
            }
        }
        Ok(Scales { stress: after, stiffness: after * share })
    }

    fn advance(&self, history: &mut CreepHistory, trial: &Trial) {
        let (n, Step { chain, strengths, ages, shrinkage }) =
            (self.state.components().len(), &self.step);
        let strength =
            self.shared.0.model.mean_strength() * self.shared.0.model.strength_ratio(ages.0);
        for point in 0..history.sustained.len() {
            // The stress whose elastic strain is the growth of the strain outside the law.
            let mut outside = [0.0; 6];
            for (i, index) in (point * n..(point + 1) * n).enumerate() {
                let (old, new) = (history.stresses[index], trial.stresses[index]);
                let released = self.released(&history.units[index]);
                let in_law = new / strengths.1 - old / strengths.0;
                outside[i] = chain.compliance * (new - old) + released - in_law;
                let drive = new - old + chain.feedback * released;
                for (unit, value) in history.units[index].iter_mut().enumerate() {
                    *value = chain.decay[unit] * *value + chain.gain[unit] * drive;
                }
            }
            let outside = self.strain_of(|i| outside[i], *shrinkage);
            for (i, index) in (point * n..(point + 1) * n).enumerate() {
                let in_law = trial.law_strains[index] - history.law_strains[index];
                history.lags[index] +=
                    trial.strains[index] - history.strains[index] - in_law - outside[i];
            }
            if self.takes_time() {
                let stress = self.state.expand(&trial.stresses[point * n..]);
                let compression = -voigt::principal(&voigt::stress_tensor(&stress)).0[2];
                history.sustained[point] = history.sustained[point].max(compression / strength);
            }
        }
        history.age = Some(ages.1);
        history.strains.copy_from_slice(&trial.strains);
        history.law_strains.copy_from_slice(&trial.law_strains);
        history.stresses.copy_from_slice(&trial.stresses);
    }

    fn report(&self, history: &CreepHistory, point: usize, report: &mut PointReport) {
        report.values.push(("sustained_stress_ratio", history.sustained[point]));
    }
}
