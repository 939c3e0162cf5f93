//! The stress across a crack, as a function of its opening.

use crate::concrete::Concrete;
use crate::total_strain::curve::{area, interpolate, steepest_fall};

/// The constants c₁³ and c₂ of Hordijk (1991).
const CUBIC: f64 = 27.0;
const DECAY: f64 = 6.93;

/// A function σ(w). For the curves in total strain, w stands for the crack strain.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum Softening {
    /// It never cracks.
    None,
    /// σ = ft exp(−x), with x = rate × w.
    Exponential { strength: f64, rate: f64 },
    /// σ = ft ((1 + 27 x³) exp(−6.93 x) − 28 x exp(−6.93)), with x = rate × w up to 1.
    Hordijk { strength: f64, rate: f64 },
    /// Straight lines through (w, σ), from w = 0.
    Table(Vec<(f64, f64)>),
}

impl Softening {
    pub(super) fn exponential(concrete: &Concrete) -> Self {
        let strength = concrete.tensile_strength();
        Self::Exponential { strength, rate: strength / concrete.fracture_energy() }
    }

    pub(super) fn hordijk(concrete: &Concrete) -> Self {
        let strength = concrete.tensile_strength();
        Self::Hordijk { strength, rate: strength / (5.136 * concrete.fracture_energy()) }
    }

    /// σ and dσ/dw.
    #[inline(always)]
    pub(super) fn at(&self, opening: f64) -> (f64, f64) {
        match *self {
            Self::None => (f64::INFINITY, 0.0),
            Self::Exponential { strength, rate } => {
                let stress = strength * (-rate * opening).exp();
                (stress, -rate * stress)
            }
            Self::Hordijk { rate, .. } if rate * opening >= 1.0 => (0.0, 0.0),
            Self::Hordijk { strength, rate } => {
                let x = rate * opening;
                let (cubic, decay) = (1.0 + CUBIC * x.powi(3), (-DECAY * x).exp());
                let slope = (3.0 * CUBIC * x * x - DECAY * cubic) * decay - hordijk_tail();
                (strength * (cubic * decay - hordijk_tail() * x), strength * rate * slope)
            }
            Self::Table(ref points) => interpolate(points, opening),
        }
    }

    /// The integral of σ dw from zero.
    pub(super) fn area(&self, opening: f64) -> f64 {
        match *self {
            Self::None => 0.0,
            Self::Exponential { strength, rate } => -strength / rate * (-rate * opening).exp_m1(),
            Self::Hordijk { strength, rate } => {
                let x = (rate * opening).min(1.0);
                let primitive = |y: f64| {
                    let cubic = y.powi(3) + 3.0 * y * y + 6.0 * y + 6.0;
                    -(-y).exp() * (1.0 + CUBIC * cubic / DECAY.powi(3)) / DECAY
                };
                let tail = hordijk_tail() * x * x / 2.0;
                strength / rate * (primitive(DECAY * x) - primitive(0.0) - tail)
            }
            Self::Table(ref points) => area(points, opening),
        }
    }

    /// The largest value of −dσ/dw.
    pub(super) fn steepest_fall(&self) -> f64 {
        match self {
            Self::Table(points) => steepest_fall(points),
            _ => self.at(0.0).1.abs(),
        }
    }
}

/// The slope of the term that brings Hordijk's curve to zero at x = 1.
#[inline(always)]
fn hordijk_tail() -> f64 {
    (1.0 + CUBIC) * (-DECAY).exp()
}
