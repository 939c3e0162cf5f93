//! What isotropic plasticity laws share: the way into principal axes, and back.
//!
//! A return mapping keeps the principal axes of the trial stress, so a law only has to map three
//! sorted values. This file turns such a map into a stress and a stiffness in three dimensions or
//! in plane stress (de Souza Neto, Perić and Owen 2008).

use nalgebra::{Matrix3, Matrix6, Vector3, Vector6};

use super::root::falling_root;
use crate::{MaterialError, Response, StressState, elastic::Elastic, voigt};

/// The round-off of a return mapping, as a share of the largest trial stress.
pub(crate) const ROUND_OFF: f64 = 4e-15;

/// The pairs of axes of the three shear components.
pub(crate) const SHEAR_AXES: [(usize, usize); 3] = [(0, 1), (1, 2), (2, 0)];

/// The result of a return mapping in principal stresses.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Return {
    pub stress: Vector3<f64>,
    /// The derivative of the stress by the trial stress.
    pub jacobian: Matrix3<f64>,
    /// The growth of the hardening variables of the yield surface and of the tension cut-off.
    pub hardening: [f64; 2],
}

impl Return {
    pub fn elastic(stress: Vector3<f64>) -> Self {
        Self { stress, jacobian: Matrix3::identity(), hardening: [0.0; 2] }
    }

    pub fn is_elastic(&self) -> bool {
        self.hardening == [0.0; 2]
    }
}

/// Hooke's law between principal values.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Moduli {
    pub shear: f64,
    pub bulk: f64,
}

impl Moduli {
    pub fn of(elastic: &Elastic) -> Self {
        Self { shear: elastic.shear_modulus(), bulk: elastic.bulk_modulus() }
    }

    pub fn lame(&self) -> f64 {
        self.bulk - 2.0 * self.shear / 3.0
    }

    pub fn matrix(&self) -> Matrix3<f64> {
        Matrix3::from_diagonal_element(2.0 * self.shear).add_scalar(self.lame())
    }

    pub fn stress(&self, strain: &Vector3<f64>) -> Vector3<f64> {
        (strain * (2.0 * self.shear)).add_scalar(self.lame() * strain.sum())
    }

    pub fn strain(&self, stress: &Vector3<f64>) -> Vector3<f64> {
        let mean = stress.mean();
        (stress.add_scalar(-mean) * (0.5 / self.shear)).add_scalar(mean / (3.0 * self.bulk))
    }
}

/// The stress that a step would reach if it were elastic.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Trial {
    pub stress: Vector6<f64>,
    moduli: Moduli,
    /// Whether εzz is free, so that σzz vanishes.
    plane: bool,
}

impl Trial {
    /// The stress of an elastic `strain`, whose zz component is ignored in `plane` stress.
    #[inline]
    pub fn new(moduli: Moduli, strain: &Vector6<f64>, plane: bool) -> Result<Self, MaterialError> {
        let (shear, lame) = (moduli.shear, moduli.lame());
        let mut normal = strain.xyz();
        if plane {
            normal.z = -lame / (lame + 2.0 * shear) * (normal.x + normal.y);
        }
        let mut stress = strain * shear;
        stress.fixed_rows_mut::<3>(0).copy_from(&moduli.stress(&normal));
        if plane {
            stress[2] = 0.0;
        }
        if !stress.norm_squared().is_finite() {
            return Err(MaterialError::NotFinite);
        }
        Ok(Self { stress, moduli, plane })
    }

    /// Sorted principal stresses, found without the axes, that are no safer than the true ones
    /// for any convex isotropic criterion. They are exact in plane stress.
    #[inline]
    pub fn bound(&self) -> Vector3<f64> {
        let s = &self.stress;
        if self.plane {
            let (centre, radius) = mohr_circle(s);
            return sorted(&Vector3::new(centre + radius, centre - radius, 0.0)).0;
        }
        let mean = s.xyz().mean();
        let twice_j2 =
            s.xyz().add_scalar(-mean).norm_squared() + 2.0 * s.fixed_rows::<3>(3).norm_squared();
        let reach = (2.0 / 3.0 * twice_j2).sqrt();
        Vector3::new(mean + reach, mean, mean - reach)
    }

    /// Applies `map`, a return mapping of sorted principal stresses. In plane stress, also finds
    /// the strain εzz at which σzz vanishes, starting from a guess at the step's `crack_strain`.
    pub fn correct(
        &self,
        crack_strain: f64,
        map: &dyn Fn(&Vector3<f64>) -> Return,
    ) -> Result<Corrected, MaterialError> {
        let moduli = self.moduli;
        if !self.plane {
            let (trial, axes) = voigt::principal(&voigt::stress_tensor(&self.stress));
            return Ok(Corrected { moduli, axes, trial, result: map(&trial) });
        }
        let (first, axes) = plane_principal(&self.stress);
        let per_thinning = -moduli.stress(&Vector3::z());
        let scale = first.amax();
        // A crack in the plane lowers σzz by λ times its strain, which a change of εzz makes good.
        let first = first + per_thinning * (moduli.lame() * crack_strain / per_thinning.z);
        let mut sign = 1.0;
        let sample = |thinning: f64| {
            let trial = first + per_thinning * (sign * thinning);
            let result = map_unsorted(map, &trial);
            if thinning == 0.0 {
                sign = result.stress.z.signum();
            }
            (sign * result.stress.z, (result.jacobian * per_thinning).z, (trial, result))
        };
        let (residual, _, (trial, mut result)) =
            falling_root(0.0, 0.1 * scale / moduli.shear, 25.0 * ROUND_OFF * scale, sample);
        // Where softening makes σzz jump across zero, the nearest stress is still of use.
        if residual.is_nan() || trial.amax() > 1e12 * scale {
            return Err(MaterialError::NoConvergence("return mapping in plane stress"));
        }
        result.stress.z = 0.0;
        Ok(Corrected { moduli, axes, trial, result })
    }
}

fn mohr_circle(s: &Vector6<f64>) -> (f64, f64) {
    ((s[0] + s[1]) / 2.0, ((s[0] - s[1]).powi(2) / 4.0 + s[3] * s[3]).sqrt())
}

/// The principal values of a plane stress and their axes as rows: major, minor, z.
fn plane_principal(s: &Vector6<f64>) -> (Vector3<f64>, Matrix3<f64>) {
    let (centre, radius) = mohr_circle(s);
    let half = (s[0] - s[1]) / 2.0;
    let (x, y) = if half >= 0.0 { (radius + half, s[3]) } else { (s[3], radius - half) };
    let length = (x * x + y * y).sqrt();
    let (cos, sin) = if length > 0.0 { (x / length, y / length) } else { (1.0, 0.0) };
    let axes = Matrix3::new(cos, sin, 0.0, -sin, cos, 0.0, 0.0, 0.0, 1.0);
    (Vector3::new(centre + radius, centre - radius, 0.0), axes)
}

/// The values, largest first, and the rank of each. The first two must be in order already.
pub(crate) fn sorted(values: &Vector3<f64>) -> (Vector3<f64>, [usize; 3]) {
    if values.z > values.x {
        (values.zxy(), [1, 2, 0])
    } else if values.z > values.y {
        (values.xzy(), [0, 2, 1])
    } else {
        (*values, [0, 1, 2])
    }
}

fn map_unsorted(map: &dyn Fn(&Vector3<f64>) -> Return, trial: &Vector3<f64>) -> Return {
    let (trial, rank) = sorted(trial);
    let result = map(&trial);
    Return {
        stress: Vector3::from_fn(|i, _| result.stress[rank[i]]),
        jacobian: Matrix3::from_fn(|i, j| result.jacobian[(rank[i], rank[j])]),
        ..result
    }
}

/// A return mapping's result, with the axes that it holds in.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Corrected {
    moduli: Moduli,
    /// The principal axes, as rows. In plane stress the last is z.
    pub axes: Matrix3<f64>,
    trial: Vector3<f64>,
    pub result: Return,
}

impl Corrected {
    pub fn stress(&self) -> Vector6<f64> {
        from_axes(&self.axes, &self.result.stress, 1.0)
    }

    /// The plastic strain of the step.
    pub fn plastic_strain(&self) -> Vector6<f64> {
        from_axes(&self.axes, &self.moduli.strain(&(self.trial - self.result.stress)), 2.0)
    }

    /// The consistent tangent. Its shear terms come from the turning of the principal axes.
    ///
    /// It keeps a trace of the elastic stiffness, since on an edge or at the apex a Newton step
    /// would otherwise divide by round-off.
    pub fn tangent(&self) -> Orthotropic {
        const TRACE: f64 = 1e-9;
        let Return { stress, jacobian, .. } = &self.result;
        let shear = SHEAR_AXES.map(|(i, j)| {
            let gap = self.trial[i] - self.trial[j];
            if gap.abs() > 1e-7 * self.trial.amax() {
                (stress[i] - stress[j]) / gap
            } else {
                (jacobian[(i, i)] - jacobian[(i, j)] + jacobian[(j, j)] - jacobian[(j, i)]) / 2.0
            }
        });
        Orthotropic {
            axes: Some(self.axes),
            normal: (jacobian + Matrix3::identity() * TRACE) * self.moduli.matrix(),
            shear: Vector3::from(shear).add_scalar(TRACE) * self.moduli.shear,
        }
    }
}

/// The Voigt vector of a tensor with these principal values: `shear_factor` is 2 for a strain.
pub(crate) fn from_axes(
    axes: &Matrix3<f64>,
    values: &Vector3<f64>,
    shear_factor: f64,
) -> Vector6<f64> {
    Vector6::from(voigt::AXES.map(|(i, j)| {
        let sum: f64 = (0..3).map(|k| values[k] * axes[(k, i)] * axes[(k, j)]).sum();
        if i == j { sum } else { shear_factor * sum }
    }))
}

/// A stiffness that does not couple normal and shear components in its own axes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Orthotropic {
    /// Its axes as rows, or `None` for the global ones.
    pub axes: Option<Matrix3<f64>>,
    pub normal: Matrix3<f64>,
    pub shear: Vector3<f64>,
}

impl Orthotropic {
    pub fn elastic(moduli: Moduli) -> Self {
        Self { axes: None, normal: moduli.matrix(), shear: Vector3::repeat(moduli.shear) }
    }

    /// In `plane` stress, frees the strain along the third axis.
    pub fn condensed(mut self, plane: bool) -> Self {
        if plane {
            let pivot = self.normal.m33;
            if pivot.abs() > 1e-14 * self.normal.amax() {
                self.normal -= self.normal.column(2) * self.normal.row(2) / pivot;
            }
            self.normal.fill_row(2, 0.0);
            self.normal.fill_column(2, 0.0);
        }
        self
    }

    /// The nearest symmetric stiffness with no modulus below `floor`.
    pub fn positive_definite(self, floor: f64) -> Self {
        let (values, modes) = voigt::principal(&((self.normal + self.normal.transpose()) / 2.0));
        let values = Matrix3::from_diagonal(&values.map(|value| value.max(floor)));
        let shear = self.shear.map(|value| value.max(floor / 2.0));
        Self { normal: modes.transpose() * values * modes, shear, ..self }
    }

    fn solid(&self) -> Matrix6<f64> {
        let mut local = Matrix6::zeros();
        local.fixed_view_mut::<3, 3>(0, 0).copy_from(&self.normal);
        local.fixed_view_mut::<3, 3>(3, 3).set_diagonal(&self.shear);
        self.axes.map_or(local, |axes| {
            let rotation = voigt::strain_rotation(&axes);
            rotation.transpose() * local * rotation
        })
    }

    fn plane(&self) -> Matrix3<f64> {
        let n = &self.normal;
        let local = Matrix3::new(n.m11, n.m12, 0.0, n.m21, n.m22, 0.0, 0.0, 0.0, self.shear.x);
        self.axes.map_or(local, |axes| {
            let (cc, ss, cs) = (axes.m11.powi(2), axes.m12.powi(2), axes.m11 * axes.m12);
            let rotation = Matrix3::new(cc, ss, cs, ss, cc, -cs, -2.0 * cs, 2.0 * cs, cc - ss);
            rotation.transpose() * local * rotation
        })
    }
}

/// An update that has yet to be put in the components of a solid, or of plane stress.
pub(crate) struct Outcome<State> {
    pub stress: Vector6<f64>,
    pub stiffness: Option<Orthotropic>,
    pub state: State,
}

impl<State> Outcome<State> {
    #[inline]
    pub fn solid(self) -> Response<6, State> {
        Response::new(self.stress, self.stiffness.map(|d| d.solid()), self.state)
    }

    #[inline]
    pub fn plane(self) -> Response<3, State> {
        let components = StressState::PlaneStress.components();
        let stress = Vector3::from_fn(|i, _| self.stress[components[i]]);
        Response::new(stress, self.stiffness.map(|d| d.plane()), self.state)
    }
}
