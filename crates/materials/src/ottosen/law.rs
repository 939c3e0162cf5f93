//! The history of the Ottosen concrete, and the update that each of its phases gets.

use nalgebra::{Vector3, Vector6};
use serde::{Deserialize, Serialize};

use super::{Ottosen, Variant, cracked::Cracked, hardening::Flow, intact::Regime};
use crate::plasticity::principal::{Orthotropic, Outcome, Trial};
use crate::{
    Context, ContinuumLaw, Description, Law, Material, MaterialError, PointReport, Response,
    Stiffness, StressState,
};

/// The share of the elastic stiffness that is never lost.
pub(super) const RESIDUAL_STIFFNESS: f64 = 1e-6;

/// The history of an [`Ottosen`] point.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct OttosenState {
    /// The plastic strain and hardening of the intact concrete. Cracking freezes both.
    pub(super) plastic_strain: Vector6<f64>,
    pub(super) flow: Flow,
    pub(super) regime: Regime,
    pub(super) cracked: Option<Cracked>,
    pub(super) crushed: bool,
    pub(super) released: bool,
    /// Whether the update found a jump that its stress does not show yet.
    pub(super) pending: bool,
    /// How often a change of its regime has made the analysis repeat a step.
    #[serde(default)]
    pub(super) switches: u8,
}

/// What one update is given.
pub(super) struct Step<'a> {
    /// The strain, less the plastic strain of the intact concrete.
    pub strain: Vector6<f64>,
    pub plane: bool,
    pub context: &'a Context<'a>,
    pub stiffness: Option<Stiffness>,
}

impl Ottosen {
    fn advance(
        &self,
        strain: &Vector6<f64>,
        plane: bool,
        old: &OttosenState,
        context: &Context,
        stiffness: Option<Stiffness>,
    ) -> Result<Outcome<OttosenState>, MaterialError> {
        let step = Step { strain: strain - old.plastic_strain, plane, context, stiffness };
        let trial = Trial::new(self.moduli, &step.strain, plane)?;
        let state = OttosenState { pending: false, ..*old };
        let mut outcome = match &old.cracked {
            _ if old.released => {
                let Orthotropic { axes, normal, shear } =
                    Orthotropic::elastic(self.moduli).condensed(plane);
                let (normal, shear) = (normal * RESIDUAL_STIFFNESS, shear * RESIDUAL_STIFFNESS);
                let stiffness = stiffness.map(|_| Orthotropic { axes, normal, shear });
                Outcome { stress: trial.stress * RESIDUAL_STIFFNESS, stiffness, state }
            }
            Some(cracked) => self.update_cracked(&step, cracked, state)?,
            None => self.update_intact(&step, &trial, state)?,
        };
        if stiffness == Some(Stiffness::Elastic) {
            outcome.stiffness = Some(Orthotropic::elastic(self.moduli).condensed(plane));
        }
        Ok(outcome)
    }

    /// Marks a point as crushed past the peak, and releases it past the ultimate strain.
    pub(super) fn note_crushing(&self, kappa: f64, state: &mut OttosenState) {
        let elastic_strain = self.concrete.compressive_strength() / self.concrete.modulus();
        state.crushed |= kappa >= self.curve.peak();
        if kappa + elastic_strain > self.ultimate_strain {
            (state.released, state.pending) = (true, true);
        }
    }
}

impl Law for Ottosen {
    type State = OttosenState;

    fn initial_state(&self) -> OttosenState {
        OttosenState::default()
    }

    fn describe(&self) -> Description {
        let description = self
            .concrete
            .describe(&format!("Ottosen concrete ({:?})", self.variant))
            .with("peak_strain", self.curve.peak_strain())
            .with("ultimate_strain", self.ultimate_strain)
            .with("release_at_second_crack", self.releases_at_second_crack);
        let description = match self.variant {
            Variant::Moreira => description.with("tension_stiffening", self.stiffening),
            Variant::Machado => description.with("shear_exponent", self.shear_exponent),
        };
        match self.fluidity {
            Some(fluidity) => description.with("fluidity", fluidity),
            None => description,
        }
    }

    fn concrete_strengths(&self) -> Option<crate::concrete::Strengths> {
        Some(self.concrete.strengths())
    }

    fn report(&self, state: &OttosenState) -> PointReport {
        PointReport {
            cracks: state.cracked.map_or_else(Vec::new, |cracked| self.cracks(&cracked)),
            crushed: state.crushed,
            ruptured: state.released,
            plastic_strain: state.cracked.map_or(state.flow.kappa, |cracked| cracked.kappa()),
            ..PointReport::default()
        }
    }

    fn check(&self, context: &Context) -> Result<Vec<String>, MaterialError> {
        if self.variant == Variant::Machado {
            self.require_softening(context.largest_band_width()?)?;
        }
        Ok(Vec::new())
    }

    fn is_settled(&self, state: &OttosenState) -> bool {
        !state.pending
    }
}

impl ContinuumLaw for Ottosen {
    fn update(
        &self,
        strain: &Vector6<f64>,
        old: &OttosenState,
        context: &Context,
        stiffness: Option<Stiffness>,
    ) -> Result<Response<6, OttosenState>, MaterialError> {
        self.advance(strain, false, old, context, stiffness).map(Outcome::solid)
    }

    fn update_plane_stress(
        &self,
        strain: &Vector3<f64>,
        old: &OttosenState,
        context: &Context,
        stiffness: Option<Stiffness>,
    ) -> Option<Result<Response<3, OttosenState>, MaterialError>> {
        let strain = StressState::PlaneStress.expand(strain.as_slice());
        Some(self.advance(&strain, true, old, context, stiffness).map(Outcome::plane))
    }
}

impl From<Ottosen> for Material {
    fn from(law: Ottosen) -> Self {
        Material::continuum(law)
    }
}
