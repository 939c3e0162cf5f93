//! The uniaxial law of each local direction during one step, with unloading to the origin.

use super::frame::Frame;
use super::state::{Axis, Crushing, Damage, Opening};
use super::{CurvePoint, TotalStrainCrack};
use crate::{Context, MaterialError};

/// The least secant modulus, as a share of E. It keeps a broken point from floating free.
pub(super) const RESIDUAL_STIFFNESS: f64 = 1e-6;

/// An error of the inner loops. It is boxed so that their results stay in registers.
pub(super) type Failure = Box<MaterialError>;

/// A point of a direction's curve, and its derivatives by the curve's parameter t.
///
/// t is the strain, except on the tension envelope, where it advances with the crack strain.
/// Softening is explicit in the crack strain, so that choice spares an iteration inside another.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Point {
    pub strain: f64,
    pub stress: f64,
    pub strain_rate: f64,
    pub stress_rate: f64,
    /// Whether a crack is opening further than it has before.
    pub softening: bool,
}

impl Point {
    #[inline]
    fn on_line(strain: f64, modulus: f64) -> Self {
        Self::explicit(strain, modulus * strain, modulus)
    }

    #[inline]
    fn explicit(strain: f64, stress: f64, slope: f64) -> Self {
        Self { strain, stress, strain_rate: 1.0, stress_rate: slope, softening: false }
    }

    /// The tangent modulus.
    #[inline]
    pub fn slope(&self) -> f64 {
        self.stress_rate / self.strain_rate
    }

    /// The secant modulus.
    #[inline]
    pub fn secant(&self) -> f64 {
        if self.strain * self.stress > 0.0 { self.stress / self.strain } else { self.slope() }
    }
}

/// How the directions affect each other's compressive curves.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Factors<const N: usize> {
    /// The factor b of each direction.
    pub lateral: [f64; N],
    /// The factor K.
    pub confinement: f64,
}

/// The laws of `N` directions, starting from the history `old`.
#[derive(Clone, Copy)]
pub(super) struct Directions<'a, const N: usize> {
    pub model: &'a TotalStrainCrack,
    pub old: &'a Damage,
    pub frame: &'a Frame,
    pub factors: Factors<N>,
    context: &'a Context<'a>,
    /// The band widths in tension and compression, or zero until one is needed.
    crack_bands: [f64; N],
    crushing_bands: [f64; N],
}

impl<'a, const N: usize> Directions<'a, N> {
    #[inline(always)]
    pub fn new(
        model: &'a TotalStrainCrack,
        old: &'a Damage,
        frame: &'a Frame,
        context: &'a Context<'a>,
    ) -> Self {
        Self {
            model,
            old,
            frame,
            factors: model.factors(&old.axes),
            context,
            crack_bands: std::array::from_fn(|i| old.axes[i].opening.band_width),
            crushing_bands: std::array::from_fn(|i| old.axes[i].crushing.band_width),
        }
    }

    /// Runs a rare search on a copy. Lending it `self` would force the common path through memory.
    #[inline(always)]
    pub fn on_copy(
        &mut self,
        search: impl FnOnce(&mut Self) -> Result<[Point; N], Failure>,
    ) -> Result<[Point; N], Failure> {
        let mut copy = *self;
        let points = search(&mut copy)?;
        *self = copy;
        Ok(points)
    }

    /// The point of direction `i` at the parameter `t`.
    #[inline(always)]
    pub fn at(&mut self, i: usize, t: f64) -> Result<Point, Failure> {
        if t >= 0.0 { self.in_tension(i, t) } else { self.in_compression(i, -t) }
    }

    /// The points of all directions. Written out, because a loop would keep them in memory.
    #[inline(always)]
    pub fn all_at(&mut self, t: &[f64; N]) -> Result<[Point; N], Failure> {
        let first = self.at(0, t[0])?;
        let second = if N > 1 { self.at(1, t[1])? } else { first };
        let third = if N > 2 { self.at(2, t[2])? } else { first };
        Ok(std::array::from_fn(|i| [first, second, third][i]))
    }

    /// The history of direction `i` if `point` is accepted.
    #[inline(always)]
    pub fn history(&self, i: usize, point: &Point) -> Axis {
        let Axis { mut opening, mut crushing, .. } = self.old.axes[i];
        if point.softening && point.strain > opening.reach {
            let secant = point.stress / point.strain;
            opening = Opening { reach: point.strain, secant, band_width: self.crack_bands[i] };
        }
        // Round-off can leave a closing crack just past zero, with the secant modulus of the crack.
        if point.strain < -1e-3 * self.cracking_strain() {
            let reach = crushing.reach.max(-point.strain);
            crushing = Crushing { reach, secant: point.secant(), ..crushing };
            if self.model.compression.is_past_peak(reach, self.factors.confinement) {
                crushing.band_width = self.crushing_bands[i];
            }
        }
        Axis { strain: point.strain, stress: point.stress, opening, crushing }
    }

    #[inline(always)]
    fn in_tension(&mut self, i: usize, t: f64) -> Result<Point, Failure> {
        let (model, opening) = (self.model, &self.old.axes[i].opening);
        let modulus = model.concrete.modulus();
        // The stress at which the direction joins its envelope.
        let joining = if opening.is_cracked() {
            if t < opening.reach {
                return Ok(Point::on_line(t, opening.secant));
            }
            opening.secant * opening.reach
        } else {
            if self.crack_bands[i] == 0.0 {
                let strength = model.least_tensile_strength(self.context);
                if modulus * t <= strength {
                    return Ok(Point::on_line(t, modulus));
                }
                let normal = self.frame.axis(i);
                self.crack_bands[i] = model.crack_band(self.context, &normal)?;
            }
            let strength = model.tension.strength(self.crack_bands[i]);
            if modulus * t <= strength {
                return Ok(Point::on_line(t, modulus));
            }
            strength
        };
        let crack_strain = (t - joining * model.compliance).max(0.0);
        let envelope = model.tension.across_crack(crack_strain, self.crack_bands[i]);
        let CurvePoint { stress, slope } = self.with_residual(envelope, crack_strain);
        Ok(Point {
            strain: crack_strain + stress * model.compliance,
            stress,
            strain_rate: 1.0 + slope * model.compliance,
            stress_rate: slope,
            softening: true,
        })
    }

    #[inline(always)]
    fn in_compression(&mut self, i: usize, shortening: f64) -> Result<Point, Failure> {
        let (model, confinement) = (self.model, self.factors.confinement);
        let reach = self.old.axes[i].crushing.reach.max(shortening);
        if self.crushing_bands[i] == 0.0 && model.compression.is_past_peak(reach, confinement) {
            let normal = self.frame.axis(i);
            self.crushing_bands[i] = model.crushing_band(self.context, &normal)?;
        }
        // The stored secant is only an upper bound, because the factors b and K move the envelope.
        let envelope = model.compression.confined(reach, self.crushing_bands[i], confinement);
        let lateral = self.factors.lateral[i];
        let weakened = CurvePoint::new(lateral * envelope.stress, lateral * envelope.slope);
        let CurvePoint { stress, slope } = self.with_residual(weakened, reach);
        Ok(if stress > self.stiffest(i) * reach {
            Point::on_line(-shortening, self.stiffest(i))
        } else if shortening < reach {
            Point::on_line(-shortening, stress / reach)
        } else {
            Point::explicit(-shortening, -stress, slope)
        })
    }

    /// The largest secant modulus in compression. Damage must not heal when confinement comes
    /// later, or a cycle of strain could gain energy.
    #[inline(always)]
    pub fn stiffest(&self, i: usize) -> f64 {
        let secant = self.old.axes[i].crushing.secant;
        // The margin keeps round-off from deciding whether a point is on its envelope.
        if secant > 0.0 { secant * (1.0 + 1e-12) } else { f64::INFINITY }
    }

    #[inline(always)]
    fn with_residual(&self, point: CurvePoint, strain: f64) -> CurvePoint {
        let residual = RESIDUAL_STIFFNESS * self.model.concrete.modulus();
        if point.stress < residual * strain {
            return CurvePoint::new(residual * strain, residual);
        }
        point
    }
}

impl TotalStrainCrack {
    /// The factors that follow from the state of the first `N` axes.
    #[inline(always)]
    pub(super) fn factors<const N: usize>(&self, axes: &[Axis; 3]) -> Factors<N> {
        let mut lateral = [1.0; N];
        for (i, factor) in lateral.iter_mut().enumerate() {
            *factor = self.lateral_factor::<N>(axes, i).0;
        }
        Factors { lateral, confinement: if N == 1 { 1.0 } else { self.confinement_factor(axes) } }
    }

    /// The factor b of direction `i`, and its derivative by half the sum of the squares of the
    /// lateral extensions.
    #[inline(always)]
    pub(super) fn lateral_factor<const N: usize>(&self, axes: &[Axis; 3], i: usize) -> (f64, f64) {
        let squares: f64 = (0..N).filter(|&j| j != i).map(|j| axes[j].extension().powi(2)).sum();
        let peak_strain = self.compression.peak_strain();
        if squares <= (self.lateral_cracking.onset() * peak_strain).powi(2) {
            return (1.0, 0.0);
        }
        let extension = squares.sqrt();
        let (factor, slope) =
            self.lateral_cracking.factor(extension / peak_strain, self.least_lateral_factor);
        (factor, slope / (peak_strain * extension))
    }

    #[inline(always)]
    pub(super) fn confinement_factor(&self, [a, b, c]: &[Axis; 3]) -> f64 {
        let (strains, stresses) = ([a.strain, b.strain, c.strain], [a.stress, b.stress, c.stress]);
        self.confinement.factor(strains, stresses, self.concrete.compressive_strength())
    }
}
