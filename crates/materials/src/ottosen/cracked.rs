//! Concrete after it cracks: three uniaxial laws in fixed axes, and a reduced shear modulus.

use nalgebra::{Matrix3, Vector3, Vector6};
use serde::{Deserialize, Serialize};

use super::law::{RESIDUAL_STIFFNESS, Step};
use super::{Ottosen, OttosenState, Variant, hardening::Flow};
use crate::plasticity::principal::{Orthotropic, Outcome, ROUND_OFF, SHEAR_AXES};
use crate::plasticity::root::falling_root;
use crate::{Clock, Context, Crack, CrackStatus, MaterialError, Stiffness, require, voigt};

/// The strain at which Moreira's tension stiffening ends.
const STIFFENING_STRAIN: f64 = 0.002;

/// The share of the shear modulus that a wide crack keeps.
const LEAST_SHEAR_RETENTION: f64 = 1e-3;

/// The history of a cracked point.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct Cracked {
    /// The principal axes at cracking, as rows. The first is the normal of the first crack.
    axes: Matrix3<f64>,
    directions: [Direction; 3],
}

/// The history along one axis.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
struct Direction {
    /// The last strain, less the plastic one.
    strain: f64,
    /// The plastic shortening since the point cracked.
    shortening: f64,
    flow: Flow,
    crack: Option<Opening>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
struct Opening {
    largest_strain: f64,
    band_width: f64,
}

/// A stress with its tangent and secant moduli.
struct Uniaxial {
    stress: f64,
    tangent: f64,
    secant: f64,
}

impl Cracked {
    pub fn kappa(&self) -> f64 {
        self.directions.iter().map(|direction| direction.flow.kappa).fold(0.0, f64::max)
    }
}

impl Ottosen {
    /// The history of a point that cracks across the first of `axes`, at this elastic strain.
    pub(super) fn first_crack(
        &self,
        mut axes: Matrix3<f64>,
        strain: &Vector6<f64>,
        flow: Flow,
        context: &Context,
    ) -> Result<Cracked, MaterialError> {
        // Plane stress expects z to be the last axis.
        if axes.m23.abs() > axes.m33.abs() {
            axes.swap_rows(1, 2);
        }
        let normal = axes.row(0).transpose();
        let mut directions = [Direction { flow, ..Direction::default() }; 3];
        directions[0].strain = normal.dot(&(voigt::strain_tensor(strain) * normal));
        directions[0].crack = Some(self.new_opening(&normal, context)?);
        Ok(Cracked { axes, directions })
    }

    fn new_opening(
        &self,
        normal: &Vector3<f64>,
        context: &Context,
    ) -> Result<Opening, MaterialError> {
        let band_width = match self.variant {
            // Tension stiffening needs no band, except to report a width.
            Variant::Moreira => context.band_width(normal).unwrap_or(0.0),
            Variant::Machado => self.require_softening(context.band_width(normal)?)?,
        };
        Ok(Opening { largest_strain: self.cracking_strain(), band_width })
    }

    /// The band width, unless its elastic energy at cracking exceeds the fracture energy.
    pub(super) fn require_softening(&self, band_width: f64) -> Result<f64, MaterialError> {
        let limit = 2.0 * self.concrete.characteristic_length();
        let allowed = format_args!("below 2 E Gf/ft² = {limit:.4}: use smaller elements");
        require::that("band_width", band_width, band_width < limit, allowed)
    }

    fn cracking_strain(&self) -> f64 {
        self.concrete.tensile_strength() / self.concrete.modulus()
    }

    /// Updates a cracked point, whose history so far is `state`.
    pub(super) fn update_cracked(
        &self,
        step: &Step,
        old: &Cracked,
        mut state: OttosenState,
    ) -> Result<Outcome<OttosenState>, MaterialError> {
        let (axes, mut directions) = (old.axes, old.directions);
        let strain = axes * voigt::strain_tensor(&step.strain) * axes.transpose();
        let (mut stress, mut normal) = (Matrix3::zeros(), Matrix3::zeros());
        for (i, direction) in directions.iter_mut().enumerate().take(if step.plane { 2 } else { 3 })
        {
            let response = self.along(direction, strain[(i, i)], step.context.clock());
            stress[(i, i)] = response.stress;
            normal[(i, i)] = match step.stiffness {
                Some(Stiffness::Tangent) => response.tangent,
                Some(Stiffness::PositiveDefinite) => {
                    let total = direction.strain.abs() + direction.shortening;
                    let secant = if total > 0.0 { response.stress.abs() / total } else { 0.0 };
                    response.tangent.max(0.1 * secant)
                }
                _ => response.secant,
            };
            if direction.crack.is_none() && direction.strain > self.cracking_strain() {
                direction.crack = Some(self.new_opening(&axes.row(i).transpose(), step.context)?);
                state.released |= self.releases_at_second_crack;
                state.pending = true;
            }
        }
        // The shear modulus follows the last accepted openings, so that the stress has an energy.
        let retention = old.directions.map(|direction| self.shear_retention(&direction));
        let shear = SHEAR_AXES.map(|(i, j)| self.moduli.shear * retention[i].min(retention[j]));
        for ((i, j), modulus) in SHEAR_AXES.into_iter().zip(shear) {
            stress[(i, j)] = 2.0 * modulus * strain[(i, j)];
            stress[(j, i)] = stress[(i, j)];
        }
        let cracked = Cracked { axes, directions };
        state.cracked = Some(cracked);
        self.note_crushing(cracked.kappa(), &mut state);
        let shear = Vector3::from(shear);
        Ok(Outcome {
            stress: voigt::stress_vector(&(axes.transpose() * stress * axes)),
            stiffness: step.stiffness.map(|_| Orthotropic { axes: Some(axes), normal, shear }),
            state,
        })
    }

    /// Takes one axis to a new strain.
    fn along(&self, direction: &mut Direction, strain: f64, clock: Clock) -> Uniaxial {
        let modulus = self.concrete.modulus();
        let strain = strain + direction.shortening;
        direction.strain = strain;
        if let Some(opening) = direction.crack.as_mut().filter(|_| strain > 0.0) {
            let is_opening = strain >= opening.largest_strain;
            opening.largest_strain = opening.largest_strain.max(strain);
            let (envelope, slope) = self.envelope(opening);
            let secant = envelope / opening.largest_strain;
            let tangent = if is_opening { slope } else { secant };
            return Uniaxial { stress: secant * strain, tangent, secant };
        }
        let (flow, compression) = (direction.flow, -modulus * strain);
        let mut tangent = modulus;
        if let Some(resistance) = flow.resistance(&self.curve, self.fluidity, clock)
            && compression > resistance(0.0).0 * (1.0 + 1e-12)
        {
            let sample = |growth: f64| {
                let (value, slope) = resistance(growth);
                (compression - modulus * growth - value, -modulus - slope, (growth, slope))
            };
            let (.., (growth, slope)) = falling_root(0.0, -strain, ROUND_OFF * compression, sample);
            direction.flow = flow.grown(growth, clock);
            direction.shortening += growth;
            direction.strain += growth;
            tangent = modulus * slope / (modulus + slope);
        }
        Uniaxial { stress: modulus * direction.strain, tangent, secant: modulus }
    }

    /// The stress across a crack at its largest strain, and the slope there.
    fn envelope(&self, opening: &Opening) -> (f64, f64) {
        let (strength, strain) = (self.concrete.tensile_strength(), opening.largest_strain);
        let (stress, slope) = match self.variant {
            Variant::Moreira => {
                let start = self.stiffening * strength;
                (start * (1.0 - strain / STIFFENING_STRAIN), -start / STIFFENING_STRAIN)
            }
            Variant::Machado => {
                let cracking = self.cracking_strain();
                let decay = self.concrete.fracture_energy() / (strength * opening.band_width)
                    - cracking / 2.0;
                let stress = strength * ((cracking - strain) / decay).exp();
                (stress, -stress / decay)
            }
        };
        let residual = RESIDUAL_STIFFNESS * self.concrete.modulus();
        if stress > residual * strain { (stress, slope) } else { (residual * strain, residual) }
    }

    fn shear_retention(&self, direction: &Direction) -> f64 {
        if direction.crack.is_none() || direction.strain <= 0.0 {
            return 1.0;
        }
        let retention = match self.variant {
            Variant::Moreira => 0.25 * (1.0 - direction.strain / 0.004),
            Variant::Machado => 1.0 - (direction.strain / 0.005).powf(self.shear_exponent),
        };
        retention.max(LEAST_SHEAR_RETENTION)
    }

    pub(super) fn cracks(&self, cracked: &Cracked) -> Vec<Crack> {
        let describe = |(i, direction): (usize, &Direction)| {
            let opening = direction.crack?;
            let envelope = self.envelope(&opening).0;
            let status = if direction.strain <= 0.0 {
                CrackStatus::Closed
            } else if envelope < 0.01 * self.concrete.tensile_strength() {
                CrackStatus::FullyOpen
            } else if direction.strain < opening.largest_strain {
                CrackStatus::Unloading
            } else {
                CrackStatus::Opening
            };
            let elastic_share = envelope / (opening.largest_strain * self.concrete.modulus());
            let strain = direction.strain.max(0.0) * (1.0 - elastic_share);
            Some(Crack::new(cracked.axes.row(i).transpose(), strain, opening.band_width, status))
        };
        cracked.directions.iter().enumerate().filter_map(describe).collect()
    }
}
