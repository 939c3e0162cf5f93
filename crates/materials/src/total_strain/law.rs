//! The model in each stress state: into the local axes, and back.

use nalgebra::{Vector3, Vector6};

use super::directions::Directions;
use super::frame::Frame;
use super::state::{Damage, Phase};
use super::{TotalStrainCrack, TotalStrainState};
use crate::{
    Context, ContinuumLaw, Description, Law, MaterialError, PointReport, Response, Stiffness,
    UniaxialLaw, UniaxialResponse, voigt,
};

impl Law for TotalStrainCrack {
    type State = TotalStrainState;

    fn initial_state(&self) -> TotalStrainState {
        TotalStrainState(Phase::Intact(Vector6::zeros()))
    }

    fn describe(&self) -> Description {
        self.description()
    }

    fn concrete_strengths(&self) -> Option<crate::concrete::Strengths> {
        Some(self.concrete.strengths().cracking_at(self.tension.strength(0.0)))
    }

    fn report(&self, state: &TotalStrainState) -> PointReport {
        self.point_report(state)
    }

    fn check(&self, context: &Context) -> Result<Vec<String>, MaterialError> {
        let mut warnings = Vec::from_iter(self.check_units()?);
        warnings.extend(self.band_warnings(context)?);
        warnings.extend(self.tension.curve().warning(&self.concrete));
        warnings.extend(self.modulus_warning());
        Ok(warnings)
    }
}

impl UniaxialLaw for TotalStrainCrack {
    fn update_uniaxial(
        &self,
        strain: f64,
        old: &TotalStrainState,
        context: &Context,
        stiffness: Stiffness,
    ) -> Result<UniaxialResponse<TotalStrainState>, MaterialError> {
        let old = match &old.0 {
            Phase::Intact(_) => &Damage::UNLOADED,
            Phase::Damaged(damage) => damage,
        };
        let mut directions = Directions::new(self, old, &Frame::GLOBAL, context);
        let local = directions.update([strain], [0.0; 3]).map_err(|e| *e)?;
        let modulus = directions.stiffness(&local, stiffness).map_err(|e| *e)?.uniaxial();
        let state = TotalStrainState(Phase::Damaged(local.state));
        Ok(UniaxialResponse::new(local.points[0].stress, modulus, state))
    }
}

impl ContinuumLaw for TotalStrainCrack {
    const DEFERS_HISTORY: bool = true;

    fn update(
        &self,
        strain: &Vector6<f64>,
        old: &TotalStrainState,
        context: &Context,
        stiffness: Option<Stiffness>,
    ) -> Result<Response<6, TotalStrainState>, MaterialError> {
        let old = match &old.0 {
            Phase::Damaged(damage) => damage,
            Phase::Intact(old_stress) => {
                let (nu, shear) = (self.concrete.poisson_ratio(), self.shear_modulus);
                let swelling = nu / (1.0 - 2.0 * nu) * (strain[0] + strain[1] + strain[2]);
                let stress = strain.map_with_location(|i, _, e| {
                    shear * if i < 3 { 2.0 * (e + swelling) } else { e }
                });
                let (lowest, highest) = self.linear_range(context);
                if all_below(&stress, highest) && all_below(&-stress, -lowest) {
                    let matrix = stiffness.map(|_| self.elastic_blocks::<3>().solid());
                    return Ok(Response::new(
                        stress,
                        matrix,
                        TotalStrainState(Phase::Intact(stress)),
                    ));
                }
                &Damage::none(old_stress, self.compliance)
            }
        };
        self.damaged_solid(strain, old, context, stiffness)
    }

    #[inline(always)]
    fn update_plane_stress(
        &self,
        strain: &Vector3<f64>,
        old: &TotalStrainState,
        context: &Context,
        stiffness: Option<Stiffness>,
    ) -> Option<Result<Response<3, TotalStrainState>, MaterialError>> {
        let old = match &old.0 {
            Phase::Damaged(damage) => damage,
            Phase::Intact(old_stress) => {
                let hooke = &self.in_plane;
                let normal = |i: usize| hooke.m11 * strain[i] + hooke.m12 * strain[1 - i];
                let (xx, yy, xy) = (normal(0), normal(1), hooke.m33 * strain[2]);
                // Mohr's circle must fit into the linear range.
                let (lowest, highest) = self.linear_range(context);
                let room = (highest - (xx + yy) / 2.0).min((xx + yy) / 2.0 - lowest);
                if room > 0.0 && (xx - yy).powi(2) / 4.0 + xy * xy < room * room {
                    let matrix = stiffness.map(|_| *hooke);
                    let state =
                        TotalStrainState(Phase::Intact(Vector6::new(xx, yy, 0.0, xy, 0.0, 0.0)));
                    return Some(Ok(Response::new(Vector3::new(xx, yy, xy), matrix, state)));
                }
                &Damage::none_in_plane(old_stress, self.compliance)
            }
        };
        Some(self.damaged_plane_stress(strain, old, context, stiffness))
    }
}

impl TotalStrainCrack {
    /// The principal stresses between which an intact point obeys Hooke's law.
    #[inline(always)]
    fn linear_range(&self, context: &Context) -> (f64, f64) {
        let (lowest, highest) = self.linear_in_compression;
        let strength = self.least_tensile_strength(context);
        (lowest, if strength < highest { strength } else { highest })
    }

    #[inline(always)]
    fn damaged_plane_stress(
        &self,
        strain: &Vector3<f64>,
        old: &Damage,
        context: &Context,
        stiffness: Option<Stiffness>,
    ) -> Result<Response<3, TotalStrainState>, MaterialError> {
        let Frame::Plane(old_plane) = old.frame else {
            return Err(MaterialError::Restore("its axes are not those of plane stress".into()));
        };
        let plane = if old.frozen { old_plane } else { old_plane.follow(strain) };
        let (frame, e) = (Frame::Plane(plane), plane.local_strain(strain));
        let mut directions = Directions::new(self, old, &frame, context);
        let local = directions.update([e[0], e[1]], [e[2], 0.0, 0.0]).map_err(|e| *e)?;
        let stress = plane.global_stress(local.normal_stresses, local.shear_stresses[0]);
        let mut matrix = None;
        if let Some(kind) = stiffness {
            let rotation = plane.strain_rotation();
            let blocks = directions.stiffness(&local, kind).map_err(|e| *e)?;
            matrix = Some(rotation.transpose() * blocks.plane_stress() * rotation);
        }
        Ok(Response::new(stress, matrix, TotalStrainState(Phase::Damaged(local.state))))
    }

    fn damaged_solid(
        &self,
        strain: &Vector6<f64>,
        old: &Damage,
        context: &Context,
        stiffness: Option<Stiffness>,
    ) -> Result<Response<6, TotalStrainState>, MaterialError> {
        let frame = if old.frozen { old.frame } else { old.frame.follow(strain) };
        let old = match (old.frame, frame) {
            (Frame::Plane(_), Frame::Space(_)) => &old.renumbered_for(&frame),
            _ => old,
        };
        let axes = frame.axes();
        let e = voigt::strain_vector(&(axes * voigt::strain_tensor(strain) * axes.transpose()));
        let mut directions = Directions::new(self, old, &frame, context);
        let local = directions.update([e[0], e[1], e[2]], [e[3], e[4], e[5]]).map_err(|e| *e)?;
        let s = Vector6::from_fn(|i, _| {
            if i < 3 { local.normal_stresses[i] } else { local.shear_stresses[i - 3] }
        });
        let stress = voigt::stress_vector(&(axes.transpose() * voigt::stress_tensor(&s) * axes));
        let mut matrix = None;
        if let Some(kind) = stiffness {
            let rotation = voigt::strain_rotation(&axes);
            matrix = Some(
                rotation.tr_mul(&directions.stiffness(&local, kind).map_err(|e| *e)?.solid())
                    * rotation,
            );
        }
        Ok(Response::new(stress, matrix, TotalStrainState(Phase::Damaged(local.state))))
    }
}

/// Whether all principal stresses lie below `limit`, by Sylvester's criterion on limit I − σ.
fn all_below(stress: &Vector6<f64>, limit: f64) -> bool {
    let room = nalgebra::Matrix3::from_diagonal_element(limit) - voigt::stress_tensor(stress);
    room.m11 > 0.0 && room.m11 * room.m22 > room.m12 * room.m12 && room.determinant() > 0.0
}
