//! Yield surfaces, and the stress that a given amount of plastic flow leaves.

use nalgebra::{Matrix3, Vector3};

use super::principal::Moduli;
use crate::{Description, MaterialError, require};

/// A yield surface f = σeq − σy(κ), with its flow rule.
///
/// Each is scaled so that σy is a uniaxial strength and κ the axial plastic strain of the same
/// test: tension for Rankine, compression for the others. Angles are in degrees.
///
/// | Surface | σeq, with σ1 ≥ σ2 ≥ σ3 and q = √(3 J2) |
/// |---|---|
/// | Rankine | σ1 |
/// | Drucker-Prager; von Mises at αf = 0 | (q + αf I1) / (1 − αf) |
/// | Mohr-Coulomb; Tresca at φ = 0 | (σ1 − σ3 + (σ1 + σ3) sin φ) / (1 − sin φ) |
///
/// The plastic potential has αg in place of αf, or the dilatancy angle ψ in place of φ. A flow
/// that is not associated has an unsymmetric tangent, and no energy for a solver to minimise.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Surface {
    shape: Shape,
    /// αf or sin φ.
    friction: f64,
    /// αg or sin ψ.
    dilatancy: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Shape {
    Rankine,
    Cone,
    Pyramid,
}

/// The principal stresses after some plastic flow.
#[derive(Debug, Clone, Copy)]
pub(super) struct Relaxed {
    pub stress: Vector3<f64>,
    pub by_trial: Matrix3<f64>,
    pub by_multiplier: Vector3<f64>,
}

impl Surface {
    /// Rankine's limit on the largest principal stress.
    pub const fn rankine() -> Self {
        Self::associated(Shape::Rankine, 0.0)
    }

    /// The cylinder of von Mises.
    pub const fn von_mises() -> Self {
        Self::associated(Shape::Cone, 0.0)
    }

    /// Tresca's limit on the largest shear stress.
    pub const fn tresca() -> Self {
        Self::associated(Shape::Pyramid, 0.0)
    }

    /// The associated Drucker-Prager cone whose equibiaxial strength is r = `biaxial_ratio` times
    /// the uniaxial one: αf = (r − 1) / (2r − 1). Concrete has about 1.16 (Kupfer 1973).
    ///
    /// # Errors
    /// Unless the ratio is from 1 to 10.
    pub fn drucker_prager(biaxial_ratio: f64) -> Result<Self, MaterialError> {
        let ratio = require::between("biaxial_ratio", biaxial_ratio, 1.0, 10.0)?;
        Ok(Self::associated(Shape::Cone, (ratio - 1.0) / (2.0 * ratio - 1.0)))
    }

    /// The Drucker-Prager cone and potential through the compression edges of Mohr-Coulomb with
    /// these angles: αf = 2 sin φ / (3 − sin φ), and αg likewise from ψ.
    ///
    /// # Errors
    /// Unless 0 ≤ ψ ≤ φ ≤ 75°.
    pub fn drucker_prager_matching(
        friction_angle: f64,
        dilatancy_angle: f64,
    ) -> Result<Self, MaterialError> {
        let pyramid = Self::mohr_coulomb(friction_angle)?.with_dilatancy_angle(dilatancy_angle)?;
        let [friction, dilatancy] =
            [pyramid.friction, pyramid.dilatancy].map(|sin| 2.0 * sin / (3.0 - sin));
        Ok(Self { shape: Shape::Cone, friction, dilatancy })
    }

    /// The associated Mohr-Coulomb pyramid. Its cohesion is c = σy (1 − sin φ) / (2 cos φ).
    ///
    /// # Errors
    /// Unless the angle is from 0 to 75°.
    pub fn mohr_coulomb(friction_angle: f64) -> Result<Self, MaterialError> {
        let angle = require::between("friction_angle", friction_angle, 0.0, 75.0)?;
        Ok(Self::associated(Shape::Pyramid, angle.to_radians().sin()))
    }

    /// Sets the dilatancy angle ψ.
    ///
    /// For a cone it is the slope of the potential in the plane of mean stress and q, so that
    /// tan ψ = 3 αg (Lubliner et al. 1989). A biaxial ratio of 1.16 is associated at 20°.
    ///
    /// # Errors
    /// For Rankine; for a pyramid unless 0 ≤ ψ ≤ φ; for a cone unless 0 ≤ ψ ≤ 56°, beyond which
    /// equibiaxial compression would make the material expand in its plane.
    pub fn with_dilatancy_angle(self, angle: f64) -> Result<Self, MaterialError> {
        let name = "dilatancy_angle";
        let dilatancy = match self.shape {
            Shape::Rankine => {
                let reason = "Rankine's surface has none, because its flow is associated".into();
                return Err(MaterialError::Invalid { name, reason });
            }
            Shape::Cone => require::between(name, angle, 0.0, 56.0)?.to_radians().tan() / 3.0,
            Shape::Pyramid => {
                let sin = angle.to_radians().sin();
                let holds = (0.0..90.0).contains(&angle) && sin <= self.friction;
                let limit = self.friction.asin().to_degrees();
                let allowed = format_args!("from 0 to the friction angle, {limit:.1}");
                require::that(name, angle, holds, allowed)?;
                sin
            }
        };
        Ok(Self { dilatancy, ..self })
    }

    const fn associated(shape: Shape, friction: f64) -> Self {
        Self { shape, friction, dilatancy: friction }
    }

    pub(super) fn is_rankine(&self) -> bool {
        self.shape == Shape::Rankine
    }

    pub(super) fn name(&self) -> &'static str {
        match (self.shape, self.friction > 0.0) {
            (Shape::Rankine, _) => "Rankine",
            (Shape::Cone, true) => "Drucker-Prager",
            (Shape::Cone, false) => "von Mises",
            (Shape::Pyramid, true) => "Mohr-Coulomb",
            (Shape::Pyramid, false) => "Tresca",
        }
    }

    pub(super) fn describe(&self, description: Description) -> Description {
        let degrees = |angle: f64| format!("{:.2}", angle.to_degrees());
        match self.shape {
            Shape::Rankine => description,
            Shape::Cone => description
                .with("friction_coefficient", self.friction)
                .with("dilatancy_angle", degrees((3.0 * self.dilatancy).atan())),
            Shape::Pyramid => description
                .with("friction_angle", degrees(self.friction.asin()))
                .with("dilatancy_angle", degrees(self.dilatancy.asin())),
        }
    }

    /// The gradient of σeq at sorted principal stresses. Its product with them is σeq itself.
    #[inline]
    pub(super) fn normal(&self, stress: &Vector3<f64>) -> Vector3<f64> {
        let friction = self.friction;
        match self.shape {
            Shape::Rankine => Vector3::x(),
            Shape::Pyramid => Vector3::new((1.0 + friction) / (1.0 - friction), 0.0, -1.0),
            Shape::Cone => {
                let deviator = deviator(stress);
                let q = (1.5 * deviator.norm_squared()).sqrt();
                let scale = if q > 0.0 { 1.5 / q } else { 0.0 };
                (deviator * scale).add_scalar(friction) * (1.0 / (1.0 - friction))
            }
        }
    }

    /// The growth of κ that a plastic strain causes, and its gradient.
    ///
    /// It is the sum of the crack strains for Rankine, and otherwise the norm of the plastic
    /// strain over that of a unit axial plastic strain in uniaxial compression.
    pub(super) fn hardening(&self, plastic_strain: &Vector3<f64>) -> (f64, Vector3<f64>) {
        let lateral = match self.shape {
            Shape::Rankine => return (plastic_strain.sum(), Vector3::repeat(1.0)),
            Shape::Cone => (0.5 + self.dilatancy) / (1.0 - self.dilatancy),
            Shape::Pyramid => 0.5 * (1.0 + self.dilatancy) / (1.0 - self.dilatancy),
        };
        let (norm, unit) = (plastic_strain.norm(), (1.0 + 2.0 * lateral * lateral).sqrt());
        (norm / unit, plastic_strain * if norm > 0.0 { 1.0 / (norm * unit) } else { 0.0 })
    }

    /// Solves σ = σ_trial − λ D ∂g/∂σ for a given multiplier λ, edges and apex included.
    pub(super) fn relax(&self, moduli: &Moduli, trial: &Vector3<f64>, multiplier: f64) -> Relaxed {
        let (shear, dilatancy) = (moduli.shear, self.dilatancy);
        let deviator = deviator(trial);
        match self.shape {
            Shape::Rankine => {
                Relaxed::from(trial).cut(multiplier, 2.0 * shear).shift(multiplier, moduli.lame())
            }
            Shape::Pyramid => {
                let to_apex = (deviator.x / (3.0 + dilatancy)).max(deviator.z / (dilatancy - 3.0));
                let to_apex = to_apex * 3.0 / shear;
                if multiplier >= to_apex {
                    return self.beyond_apex(moduli.bulk, trial, multiplier, to_apex);
                }
                Relaxed::from(trial)
                    .cut(multiplier, shear * (1.0 + dilatancy))
                    .cut(multiplier, -shear * (1.0 - dilatancy))
                    .shift(multiplier, moduli.lame() * dilatancy)
            }
            Shape::Cone => {
                let to_apex = (1.5 * deviator.norm_squared()).sqrt() / (3.0 * shear);
                if multiplier >= to_apex {
                    return self.beyond_apex(3.0 * moduli.bulk, trial, multiplier, to_apex);
                }
                let share = multiplier / to_apex;
                let across = Matrix3::identity().add_scalar(-1.0 / 3.0)
                    - deviator * deviator.transpose() * deviator.norm_squared().recip();
                Relaxed {
                    stress: trial - deviator * share,
                    by_trial: Matrix3::identity() - across * share,
                    by_multiplier: deviator * -to_apex.recip(),
                }
                .shift(multiplier, 3.0 * moduli.bulk * dilatancy)
            }
        }
    }

    /// Once the deviator is spent, the volume flows on as if associated, so that the apex is
    /// reached even without dilatancy. The derivative of `to_apex` is left out: it acts like a
    /// change of the multiplier, and so cancels in the tangent.
    fn beyond_apex(
        &self,
        modulus: f64,
        trial: &Vector3<f64>,
        multiplier: f64,
        to_apex: f64,
    ) -> Relaxed {
        let flow = self.dilatancy * to_apex + self.friction * (multiplier - to_apex);
        Relaxed {
            stress: Vector3::repeat(trial.mean() - modulus * flow),
            by_trial: Matrix3::repeat(1.0 / 3.0),
            by_multiplier: Vector3::repeat(-modulus * self.friction),
        }
    }
}

/// Built from differences, so that equal stresses have no deviator at all.
fn deviator(stress: &Vector3<f64>) -> Vector3<f64> {
    ((stress - stress.yzx()) + (stress - stress.zxy())) * (1.0 / 3.0)
}

impl From<&Vector3<f64>> for Relaxed {
    fn from(trial: &Vector3<f64>) -> Self {
        Self { stress: *trial, by_trial: Matrix3::identity(), by_multiplier: Vector3::zeros() }
    }
}

impl Relaxed {
    /// Takes `rate` × `multiplier` off every stress.
    fn shift(self, multiplier: f64, rate: f64) -> Self {
        Self {
            stress: self.stress.add_scalar(-rate * multiplier),
            by_multiplier: self.by_multiplier.add_scalar(-rate),
            ..self
        }
    }

    /// Takes `rate` × `multiplier` off the largest stress, which shares the cut with those that
    /// it comes level with: that is an edge of the surface. A negative rate raises the smallest.
    fn cut(mut self, multiplier: f64, rate: f64) -> Self {
        let order = if rate > 0.0 { [0, 1, 2] } else { [2, 1, 0] };
        let (mut sum, mut count) = (self.stress[order[0]] - rate * multiplier, 1);
        while count < 3 && rate * (count as f64 * self.stress[order[count]] - sum) >= 0.0 {
            sum += self.stress[order[count]];
            count += 1;
        }
        let (level, share) = (&order[..count], 1.0 / count as f64);
        let by_multiplier = level.iter().map(|&i| self.by_multiplier[i]).sum::<f64>() - rate;
        let by_trial = Vector3::from_fn(|j, _| level.iter().map(|&i| self.by_trial[(i, j)]).sum());
        for &i in level {
            self.stress[i] = sum * share;
            self.by_multiplier[i] = by_multiplier * share;
            self.by_trial.set_row(i, &(by_trial.transpose() * share));
        }
        self
    }
}
