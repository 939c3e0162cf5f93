//! The points of a law at their temperatures.

use std::sync::Arc;

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use super::{AMBIENT, Thermal, tension::TensionLimit};
use crate::{
    Clock, Material, MaterialError, PointReport, Stiffness, StressState, Surroundings,
    wrapped::{Scales, Trial, Wrapper},
};

#[derive(Debug)]
pub(super) struct Heated {
    law: Arc<Thermal>,
    state: StressState,
    compliance: DMatrix<f64>,
    /// The trial temperature of each point.
    temperatures: Vec<f64>,
    /// Its k_f and k_E.
    scales: Vec<Scales>,
    /// The stress at which the law cracks at 20 °C, if it is a concrete that does.
    tensile_strength: Option<f64>,
    /// The least k_t.
    least_tension: f64,
    /// The tensile strength of each point, where that is below k_f times the law's.
    limits: Vec<Option<f64>>,
    tension: TensionLimit,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct HeatHistory {
    /// The temperature that set the factors of each point.
    governing: Vec<f64>,
    /// For steel, the plastic strain in the material and in the law.
    plastic: Vec<[f64; 2]>,
}

impl Heated {
    pub(super) fn new(law: Arc<Thermal>, material: &Material, state: StressState) -> Option<Self> {
        let elastic = material.elastic_stiffness(state).ok()?;
        let tensile_strength = material.concrete_strengths().map(|strengths| strengths.tensile);
        Some(Self {
            least_tension: law.least_tension(state),
            law,
            state,
            tension: TensionLimit::new(state, &elastic),
            compliance: elastic.cholesky()?.inverse(),
            temperatures: Vec::new(),
            scales: Vec::new(),
            tensile_strength: tensile_strength.filter(|strength| strength.is_finite()),
            limits: Vec::new(),
        })
    }

    fn governing(&self, history: &HeatHistory, point: usize) -> f64 {
        let (now, before) = (self.temperatures[point], history.governing[point]);
        if self.law.is_steel { now } else { now.max(before) }
    }

    /// By how much the strains of the material exceed those of the law.
    fn stretch(&self, temperature: f64) -> f64 {
        let [strength, stiffness] = self.law.factors(temperature);
        strength / stiffness
    }
}

impl Wrapper for Heated {
    type History = HeatHistory;

    fn initial_history(&self, count: usize) -> HeatHistory {
        let plastic = if self.law.is_steel { count * self.compliance.nrows() } else { 0 };
        HeatHistory { governing: vec![AMBIENT; count], plastic: vec![[0.0; 2]; plastic] }
    }

    fn fits(&self, history: &HeatHistory, count: usize) -> bool {
        history.governing.len() == count
            && history.plastic.len() == self.initial_history(count).plastic.len()
    }

    fn sense(&mut self, surroundings: &dyn Surroundings, count: usize) {
        self.temperatures.clear();
        self.temperatures
            .extend((0..count).map(|at| surroundings.temperature(at).unwrap_or(AMBIENT)));
    }

    fn law_strains(
        &mut self,
        old: &HeatHistory,
        strains: &[f64],
        _: Clock,
        law_strains: &mut [f64],
    ) -> Result<Scales, MaterialError> {
        let components = self.state.components();
        self.scales.clear();
        self.limits.clear();
        for (point, &temperature) in self.temperatures.iter().enumerate() {
            let governing = self.governing(old, point);
            let [stress, stiffness] = self.law.factors(governing);
            let tension = self.law.tension_factor(governing).max(self.least_tension);
            let limit = self.tensile_strength.filter(|_| tension < stress);
            self.limits.push(limit.map(|strength| tension * strength));
            let thermal = self.law.strain(temperature);
            for (index, &component) in (point * components.len()..).zip(components) {
                let [plastic, in_law] = old.plastic.get(index).copied().unwrap_or_default();
                let free = plastic + if component < 3 { thermal } else { 0.0 };
                law_strains[index] = in_law + (strains[index] - free) * stiffness / stress;
            }
            self.scales.push(Scales { stress, stiffness });
        }
        Ok(Scales { stress: 1.0, stiffness: 1.0 })
    }

    fn point_scales(&self) -> &[Scales] {
        &self.scales
    }

    fn limit(&self, stresses: &mut [f64], mut stiffness: Option<(Stiffness, &mut [f64])>) {
        let n = self.compliance.nrows();
        for (point, (stress, limit)) in stresses.chunks_exact_mut(n).zip(&self.limits).enumerate() {
            let Some(limit) = *limit else { continue };
            let own =
                stiffness.as_mut().map(|(kind, all)| (*kind, &mut all[point * n * n..][..n * n]));
            self.tension.apply(limit, stress, own);
        }
    }

    fn advance(&self, history: &mut HeatHistory, trial: &Trial) {
        let n = self.compliance.nrows();
        for (point, scales) in self.scales.iter().enumerate() {
            history.governing[point] = self.governing(history, point);
            for row in (0..n).filter(|_| self.law.is_steel) {
                let stresses =
                    self.compliance.row(row).into_iter().zip(&trial.stresses[point * n..]);
                let elastic: f64 =
                    stresses.map(|(entry, stress)| entry * stress / scales.stress).sum();
                let [plastic, in_law] = &mut history.plastic[point * n + row];
                let growth = trial.law_strains[point * n + row] - elastic - *in_law;
                *plastic += growth * scales.stress / scales.stiffness;
                *in_law += growth;
            }
        }
    }

    fn report(&self, history: &HeatHistory, point: usize, report: &mut PointReport) {
        let governing = history.governing[point];
        for crack in &mut report.cracks {
            let values = [&mut crack.strain, &mut crack.width, &mut crack.slip];
            values.into_iter().for_each(|value| *value *= self.stretch(governing));
        }
        report.values.push(("strength_factor", self.law.factors(governing)[0]));
    }
}
