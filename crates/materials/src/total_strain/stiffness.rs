//! The stiffness matrices in the local axes.

use std::array::from_fn;

use nalgebra::{Matrix3, Matrix6, Vector3};

use super::directions::{Directions, Failure, RESIDUAL_STIFFNESS};
use super::shear::LEAST_RETENTION;
use super::state::Axis;
use super::update::{Local, pairs};
use super::{Confinement, Coupling, PoissonEffect, TotalStrainCrack};
use crate::{MaterialError, Stiffness};

/// The share of the secant modulus that stands in for a tangent modulus below it.
const SECANT_SHARE: f64 = 0.1;

/// A local stiffness, in blocks. Rows and columns beyond the number of axes are zero.
pub(super) struct Blocks {
    /// ∂s/∂e.
    normal: Matrix3<f64>,
    /// The diagonal of ∂τ/∂γ.
    shear: Vector3<f64>,
    /// ∂τ/∂e, which is there only if the shear retention is current.
    mixed: Matrix3<f64>,
    /// What interlock adds to all of them.
    contact: Option<Matrix6<f64>>,
}

impl Blocks {
    pub fn uniaxial(&self) -> f64 {
        self.normal[(0, 0)]
    }

    pub fn plane_stress(&self) -> Matrix3<f64> {
        let mut matrix = self.normal;
        matrix.set_row(2, &self.mixed.row(0));
        matrix[(2, 2)] = self.shear[0];
        if let Some(contact) = &self.contact {
            matrix += Matrix3::from_fn(|i, j| contact[([0, 1, 3][i], [0, 1, 3][j])]);
        }
        matrix
    }

    pub fn solid(&self) -> Matrix6<f64> {
        let mut matrix = Matrix6::zeros();
        matrix.fixed_view_mut::<3, 3>(0, 0).copy_from(&self.normal);
        matrix.fixed_view_mut::<3, 3>(3, 0).copy_from(&self.mixed);
        matrix.fixed_view_mut::<3, 3>(3, 3).set_diagonal(&self.shear);
        self.contact.map_or(matrix, |contact| matrix + contact)
    }
}

impl TotalStrainCrack {
    /// Hooke's law, which is the same in all axes.
    pub(super) fn elastic_blocks<const N: usize>(&self) -> Blocks {
        Blocks {
            normal: self.compliant_block([self.concrete.modulus(); N]),
            shear: Vector3::repeat(self.shear_modulus),
            mixed: Matrix3::zeros(),
            contact: None,
        }
    }

    /// The inverse of the compliance with 1/Aᵢ on its diagonal and −κ = −ν/E elsewhere:
    /// diag(a) + κ a aᵀ / (1 − κ Σa), with aᵢ = Aᵢ / (1 + κ Aᵢ).
    #[inline(always)]
    fn compliant_block<const N: usize>(&self, moduli: [f64; N]) -> Matrix3<f64> {
        let kappa = self.concrete.poisson_ratio() * self.compliance;
        let a = padded(moduli.map(|modulus| modulus / (1.0 + kappa * modulus)));
        Matrix3::from_diagonal(&a) + a * a.transpose() * (kappa / (1.0 - kappa * a.sum()))
    }

    /// ∂q/∂e for a constant Poisson's ratio.
    fn constant_split<const N: usize>(&self) -> Matrix3<f64> {
        self.elastic_blocks::<N>().normal * self.compliance
    }
}

impl<const N: usize> Directions<'_, N> {
    /// The stiffness of the given kind at the outcome of an update.
    #[inline(always)]
    pub fn stiffness(&self, local: &Local<N>, kind: Stiffness) -> Result<Blocks, Failure> {
        let model = self.model;
        let residual = RESIDUAL_STIFFNESS * model.concrete.modulus();
        let moduli = match kind {
            Stiffness::Elastic => return Ok(model.elastic_blocks::<N>()),
            Stiffness::Tangent => local.points.map(|point| point.slope()),
            Stiffness::Secant => local.points.map(|point| point.secant()),
            Stiffness::PositiveDefinite => local
                .points
                .map(|point| point.slope().max(SECANT_SHARE * point.secant()).max(residual)),
        };
        let mut mixed = Matrix3::zeros();
        let normal = match (kind, model.poisson_effect) {
            (Stiffness::Tangent, _) if model.coupling == Coupling::Current => {
                let slopes = self.coupled_slopes(local)?;
                let split = self.split(&slopes)?;
                mixed = self.retention_slopes(local) * split;
                slopes * split
            }
            (_, PoissonEffect::Damage) => model.compliant_block(moduli),
            (Stiffness::Tangent, _) => {
                Matrix3::from_diagonal(&padded(moduli)) * model.constant_split::<N>()
            }
            // The true secant is unsymmetric. This one has its diagonal, and is positive definite.
            _ => {
                let roots = Matrix3::from_diagonal(&padded(moduli.map(f64::sqrt)));
                roots * model.constant_split::<N>() * roots
            }
        };
        let mut shear = Vector3::from(local.shear_moduli);
        if !self.old.frozen {
            for (k, pair) in pairs::<N>() {
                shear[k] = self.turning_modulus(local, &normal, pair, kind);
            }
        }
        let mut contact = None;
        model.contacts(
            self.old,
            &local.normal_strains,
            &local.state.shear_strains,
            |axis, crack| {
                crack.add_stiffness(
                    axis,
                    kind == Stiffness::Tangent,
                    contact.get_or_insert_default(),
                );
            },
        );
        Ok(Blocks { normal, shear, mixed, contact })
    }

    /// The shear modulus that keeps stress and strain coaxial: (sᵢ − sⱼ) / (2 (eᵢ − eⱼ)).
    fn turning_modulus(
        &self,
        local: &Local<N>,
        normal: &Matrix3<f64>,
        (i, j): (usize, usize),
        kind: Stiffness,
    ) -> f64 {
        let (e, points, elastic) = (&local.normal_strains, &local.points, self.model.shear_modulus);
        let cracking_strain = self.model.concrete.tensile_strength() * self.model.compliance;
        let modulus = if (e[i] - e[j]).abs() < 1e-8 * e[i].abs().max(cracking_strain) {
            (normal[(i, i)] + normal[(j, j)] - normal[(i, j)] - normal[(j, i)]) / 4.0
        } else {
            (points[i].stress - points[j].stress) / (2.0 * (e[i] - e[j]))
        };
        if kind == Stiffness::Tangent {
            return modulus;
        }
        let weaker = points[i].secant().min(points[j].secant());
        modulus.max(SECANT_SHARE * weaker / 2.0).clamp(LEAST_RETENTION * elastic, elastic)
    }

    /// ∂q/∂e, from e = q − κ O s(q), where O has zeros on its diagonal and ones elsewhere.
    fn split(&self, slopes: &Matrix3<f64>) -> Result<Matrix3<f64>, Failure> {
        if self.model.poisson_effect == PoissonEffect::Constant {
            return Ok(self.model.constant_split::<N>());
        }
        let kappa = self.model.concrete.poisson_ratio() * self.model.compliance;
        let others = Matrix3::from_fn(|i, j| f64::from(i != j && i < N && j < N));
        (Matrix3::identity() - others * slopes * kappa)
            .try_inverse()
            .ok_or_else(|| MaterialError::NotFinite.into())
    }

    /// ∂s/∂q, with the changes of the factors b and K.
    fn coupled_slopes(&self, local: &Local<N>) -> Result<Matrix3<f64>, Failure> {
        let (model, axes) = (self.model, &local.state.axes);
        let mut slopes = Matrix3::from_diagonal(&padded(local.points.map(|point| point.slope())));
        let residual = RESIDUAL_STIFFNESS * model.concrete.modulus();
        let carries = |i: usize| local.points[i].secant() > 1.000_001 * residual;
        let follows_envelope =
            |i: usize| local.points[i].secant() < 0.999_999_999 * self.stiffest(i);
        for i in (0..N).filter(|&i| axes[i].strain < 0.0 && carries(i) && follows_envelope(i)) {
            let (factor, slope) = model.lateral_factor::<N>(axes, i);
            for j in (0..N).filter(|&j| j != i && axes[j].strain >= axes[j].opening.reach) {
                slopes[(i, j)] += axes[i].stress / factor * slope * axes[j].strain;
            }
        }
        if self.factors.confinement <= 1.0 {
            return Ok(slopes);
        }
        let (by_factor, of_factor) = self.confinement_slopes(local)?;
        Ok(match model.confinement {
            Confinement::LateralStress => {
                slopes
                    + by_factor * (of_factor.transpose() * slopes)
                        / (1.0 - of_factor.dot(&by_factor))
            }
            _ => slopes + by_factor * of_factor.transpose(),
        })
    }

    /// ∂s/∂K, and the gradient of K in the strains or stresses that it is found from.
    ///
    /// Both are central differences of explicit functions. On an edge of the failure surface, where
    /// two lateral values are equal, that gives the mean of its two sides.
    fn confinement_slopes(
        &self,
        local: &Local<N>,
    ) -> Result<(Vector3<f64>, Vector3<f64>), Failure> {
        const STEP: f64 = 1e-6;
        let (model, axes) = (self.model, local.state.axes);
        let (mut by_factor, mut of_factor) = (Vector3::zeros(), Vector3::zeros());
        let size =
            |value: fn(&Axis) -> f64| axes.iter().map(|a| value(a).abs()).fold(0.0, f64::max);
        let step = STEP
            * match model.confinement {
                Confinement::LateralStress => model.concrete.compressive_strength(),
                _ => size(|axis| axis.strain),
            };
        for sign in [-1.0, 1.0] {
            let mut shifted = *self;
            shifted.factors.confinement += sign * STEP;
            for i in 0..N {
                if axes[i].strain < 0.0 {
                    by_factor[i] += sign * shifted.at(i, axes[i].strain)?.stress / (2.0 * STEP);
                }
                // Each form of confinement reads only one of the two.
                let mut moved = axes;
                moved[i].strain += sign * step;
                moved[i].stress += sign * step;
                of_factor[i] += sign * model.confinement_factor(&moved) / (2.0 * step);
            }
        }
        Ok((by_factor, of_factor))
    }

    /// ∂τ/∂q, from the loss of shear retention in a fixed crack that opens.
    fn retention_slopes(&self, local: &Local<N>) -> Matrix3<f64> {
        let model = self.model;
        let retentions: [(f64, f64); N] = from_fn(|i| {
            let (opening, slope) = (&local.state.axes[i].opening, local.points[i].slope());
            model.shear_retention.factor_and_slope(opening, slope, &model.concrete)
        });
        let mut slopes = Matrix3::zeros();
        for (k, (i, j)) in pairs::<N>() {
            let weaker = if retentions[i].0 <= retentions[j].0 { i } else { j };
            if self.old.frozen && local.points[weaker].softening {
                slopes[(k, weaker)] =
                    model.shear_modulus * local.state.shear_strains[k] * retentions[weaker].1;
            }
        }
        slopes
    }
}

fn padded<const N: usize>(values: [f64; N]) -> Vector3<f64> {
    Vector3::from_fn(|i, _| values.get(i).copied().unwrap_or(0.0))
}
