//! The model as a continuum law.

use nalgebra::{SVector, Vector3, Vector6};

use super::integration::Step;
use super::{FixedCrack, MultiFixedCrack, MultiFixedState, mandel};
use crate::{
    Context, ContinuumLaw, Description, Law, Material, MaterialError, PointReport, Response,
    Stiffness,
};

impl MultiFixedCrack {
    /// The update in plane stress (`N` = 3) or in a solid (`N` = 6), in Voigt components.
    fn respond<const N: usize>(
        &self,
        strain: &SVector<f64, N>,
        old: &MultiFixedState,
        context: &Context,
        stiffness: Option<Stiffness>,
    ) -> Result<Response<N, MultiFixedState>, MaterialError> {
        if !(strain * self.concrete.modulus()).norm_squared().is_finite() {
            return Err(MaterialError::NotFinite);
        }
        let factors = mandel::voigt_factors::<N>();
        let end = Step::run(self, strain.component_mul(&factors), old, context, stiffness)?;
        let matrix =
            end.matrix.map(|matrix| matrix.component_mul(&(factors * factors.transpose())));
        Ok(Response::new(end.stress.component_mul(&factors), matrix, end.state))
    }
}

impl Law for MultiFixedCrack {
    type State = MultiFixedState;

    fn initial_state(&self) -> MultiFixedState {
        MultiFixedState::default()
    }

    fn describe(&self) -> Description {
        let mut description = self.concrete.describe(match (self.max_cracks, &self.plasticity) {
            (0, None) => "Elastic concrete",
            (0, Some(_)) => "Compression plasticity",
            (_, None) => "Multi-fixed smeared cracks",
            (_, Some(_)) => "Multi-fixed smeared cracks with plasticity",
        });
        if self.max_cracks > 0 {
            description = description
                .with("softening", format_args!("{:?}", self.softening))
                .with("shear_retention", format_args!("{:?}", self.shear_retention))
                .with("shear_form", format_args!("{:?}", self.shear_form))
                .with("threshold_angle", self.threshold_angle)
                .with("energy_exponent", self.energy_exponent)
                .with("max_cracks", self.max_cracks)
                .with("integration", format_args!("{:?}", self.integration));
        }
        let Some((plasticity, hardening)) = &self.plasticity else { return description };
        description
            .with("yield_surface", format_args!("{:?}", plasticity.surface))
            .with("flow_amplification", plasticity.flow_amplification)
            .with("peak_strain", hardening.peak_strain)
            .with("first_yield", hardening.first_yield)
            .with("crushing", format_args!("{:?}", hardening.crushing))
    }

    fn concrete_strengths(&self) -> Option<crate::concrete::Strengths> {
        let strengths = self.concrete.strengths();
        Some(if self.max_cracks > 0 { strengths } else { strengths.cracking_at(f64::INFINITY) })
    }

    fn report(&self, state: &MultiFixedState) -> PointReport {
        PointReport {
            cracks: state.cracks().iter().map(FixedCrack::report).collect(),
            crushed: self.plasticity.is_some_and(|(_, curve)| state.hardening > curve.peak()),
            plastic_strain: state.hardening,
            ..PointReport::default()
        }
    }

    fn check(&self, context: &Context) -> Result<Vec<String>, MaterialError> {
        let mut warnings = Vec::new();
        if !self.needs_band_width() {
            return Ok(warnings);
        }
        let width = context.largest_band_width()?;
        let (given, used) = (self.concrete.tensile_strength(), self.strength_in(width));
        if self.max_cracks > 0 && used < given {
            warnings.push(format!(
                "tension softening snaps back in a band of {:.4}, and this one is {width:.4} wide, \
                 so the tensile strength is lowered from {given:.4} to {used:.4}: use smaller \
                 elements",
                self.snap_back_band_width()
            ));
        }
        let limit = self.regularised_crushing().map(|curve| curve.largest_band_width());
        if let Some(limit) = limit.filter(|&limit| width > limit) {
            warnings.push(format!(
                "a band wider than {limit:.4} dissipates more than the crushing energy, and this \
                 one is {width:.4} wide: use smaller elements"
            ));
        }
        Ok(warnings)
    }

    fn is_settled(&self, state: &MultiFixedState) -> bool {
        !state.unsettled
    }
}

impl ContinuumLaw for MultiFixedCrack {
    fn update(
        &self,
        strain: &Vector6<f64>,
        old: &MultiFixedState,
        context: &Context,
        stiffness: Option<Stiffness>,
    ) -> Result<Response<6, MultiFixedState>, MaterialError> {
        self.respond(strain, old, context, stiffness)
    }

    fn update_plane_stress(
        &self,
        strain: &Vector3<f64>,
        old: &MultiFixedState,
        context: &Context,
        stiffness: Option<Stiffness>,
    ) -> Option<Result<Response<3, MultiFixedState>, MaterialError>> {
        Some(self.respond(strain, old, context, stiffness))
    }
}

impl From<MultiFixedCrack> for Material {
    fn from(law: MultiFixedCrack) -> Self {
        Material::continuum(law)
    }
}
