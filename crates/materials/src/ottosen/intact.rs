//! Concrete before it cracks: hardening, and the choice between cracking and crushing.

use nalgebra::Vector3;
use serde::{Deserialize, Serialize};

use super::law::Step;
use super::{Ottosen, OttosenState, Variant};
use crate::plasticity::principal::{Orthotropic, Outcome, Return, Trial, sorted};
use crate::plasticity::{Surface, return_mapping::Mechanism};
use crate::{MaterialError, Stiffness};

/// How often a point may have a step repeated in another regime. Points on the border between the
/// two can switch each other for ever, so later switches wait for the next update.
const MOST_SWITCHES: u8 = 4;

/// Whether the next update may flow. It is fixed within an update, to keep the stress continuous.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(super) enum Regime {
    /// The stress is mainly tensile, or there is none.
    #[default]
    Elastic,
    /// The stress is mainly compressive.
    Plastic,
    /// Flow was tried and ended in tension. The step is repeated without.
    Barred,
}

impl Ottosen {
    /// Updates an uncracked point, whose history so far is `state`.
    pub(super) fn update_intact(
        &self,
        step: &Step,
        trial: &Trial,
        mut state: OttosenState,
    ) -> Result<Outcome<OttosenState>, MaterialError> {
        let (moduli, clock) = (self.moduli, step.context.clock());
        let (flow, regime) = (state.flow, state.regime);
        let resistance = flow.resistance(&self.curve, self.fluidity, clock);
        let corrected = trial.correct(0.0, &|trial| match (&resistance, regime, self.variant) {
            (Some(resistance), Regime::Plastic, Variant::Moreira) => {
                self.surface.project(&moduli, trial, resistance)
            }
            (Some(resistance), Regime::Plastic, Variant::Machado) => {
                Mechanism::new(Surface::von_mises(), moduli, resistance, 0)
                    .project(trial, |stress| Return::elastic(*stress))
            }
            _ => Return::elastic(*trial),
        })?;
        let growth = corrected.result.hardening[0];
        let stiffness = step.stiffness.map(|kind| match kind {
            Stiffness::Tangent if growth > 0.0 => corrected.tangent().condensed(step.plane),
            Stiffness::PositiveDefinite if growth > 0.0 => {
                let kappa = flow.kappa + growth;
                let compliance = 1.0 / self.concrete.modulus() + kappa / self.curve.at(kappa).0;
                corrected.tangent().condensed(step.plane).positive_definite(0.1 / compliance)
            }
            _ => Orthotropic::elastic(moduli).condensed(step.plane),
        });

        let (fc, ft) = (self.concrete.compressive_strength(), self.concrete.tensile_strength());
        let principal = sorted(&corrected.result.stress).0;
        let equivalent = self.surface.equivalent(&principal);
        let (is_compressive, loading) = match self.variant {
            // Scaled up to failure, this stress would crush rather than crack.
            Variant::Moreira => (principal.x * fc < 0.5 * ft * equivalent, equivalent),
            Variant::Machado => (principal.sum() < 0.0, von_mises(&principal)),
        };
        let starts_to_flow = regime == Regime::Elastic
            && is_compressive
            && resistance.is_some_and(|resistance| loading > resistance(0.0).0);
        state.regime = if is_compressive { Regime::Plastic } else { Regime::Elastic };
        let is_barred = growth > 0.0 && !is_compressive;
        if (starts_to_flow || is_barred) && state.switches < MOST_SWITCHES {
            (state.pending, state.switches) = (true, state.switches + 1);
            if is_barred {
                state.regime = Regime::Barred;
            }
        } else {
            let mut strain = step.strain;
            if growth > 0.0 {
                let plastic_strain = corrected.plastic_strain();
                strain -= plastic_strain;
                state.plastic_strain += plastic_strain;
                state.flow = flow.grown(growth, clock);
            }
            if equivalent >= fc && principal.x >= 0.5 * ft {
                let cracked =
                    self.first_crack(corrected.axes, &strain, state.flow, step.context)?;
                (state.cracked, state.pending) = (Some(cracked), true);
            } else {
                state.crushed |= equivalent >= fc && growth > 0.0;
                self.note_crushing(state.flow.kappa, &mut state);
            }
        }
        Ok(Outcome { stress: corrected.stress(), stiffness, state })
    }
}

fn von_mises(stress: &Vector3<f64>) -> f64 {
    ((stress - stress.yzx()).norm_squared() / 2.0).sqrt()
}
