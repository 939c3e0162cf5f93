//! One step of the model: when cracks form, and how the increment is divided.

use std::f64::consts::FRAC_PI_2;

use nalgebra::Vector3;

use super::dense::Factors;
use super::mandel::{self, Operator, Tensor};
use super::solid::Solid;
use super::system::{Point, System};
use super::{Crushing, FixedCrack, MultiFixedCrack, MultiFixedState, stiffness};
use crate::{Context, MaterialError, Stiffness};

/// How a step is integrated. Both ways tend to the same answer as the steps shrink.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Integration {
    /// Within a step the stress is the gradient of an energy, which suits structural analysis.
    ///
    /// Shear retention and the amplification of plastic flow are those of the start of the step.
    /// A point's first cracks lie across the principal axes of the end of the step in which they
    /// form. Later cracks, the collapse of several that soften together, and the loss of over a
    /// fifth of the yield stress are held back with [`Law::is_settled`](crate::Law::is_settled).
    Lagged,
    /// The published algorithm. The increment is cut wherever a crack forms, closes or reopens,
    /// and shear retention is that of the end of each part. Nothing is held back, so the stress
    /// can jump with the strain, and the tangent is exact only for a step that was not cut.
    SubIncremented,
}

/// The stress that slope limits may withhold from a settled step, as a share of the tensile
/// strength. The next step releases it.
const SETTLED_STRESS: f64 = 0.01;

/// From this share of its value at the peak on, hardening has shown the direction of crushing.
const GUIDING_HARDENING: f64 = 0.25;

/// How often the published algorithm may halve an increment that it cannot solve.
const MAX_HALVINGS: usize = 10;

/// One update of one point.
pub(super) struct Step<'a, const N: usize> {
    law: &'a MultiFixedCrack,
    context: &'a Context<'a>,
    kind: Option<Stiffness>,
    /// The tensile strength of the uncracked point.
    strength: f64,
    crushing_band: f64,
}

/// The end of a step, or of a part of it.
pub(super) struct Outcome<const N: usize> {
    pub(super) state: MultiFixedState,
    pub(super) stress: Tensor<N>,
    pub(super) matrix: Option<Operator<N>>,
    /// The stress that decides on a new crack.
    cracking_stress: Tensor<N>,
}

impl<'a, const N: usize> Step<'a, N> {
    /// Integrates from `old` to the total `strain`.
    pub(super) fn run(
        law: &'a MultiFixedCrack,
        strain: Tensor<N>,
        old: &MultiFixedState,
        context: &'a Context<'a>,
        kind: Option<Stiffness>,
    ) -> Result<Outcome<N>, MaterialError> {
        let band_width = if law.needs_band_width() { context.largest_band_width()? } else { 0.0 };
        let crushing_band = if old.crushing_band > 0.0 { old.crushing_band } else { band_width };
        let mut step =
            Self { law, context, kind, strength: law.strength_in(band_width), crushing_band };
        let mut outcome = step.integrate(strain, old)?;
        if step.leaps_over_the_peak(old, &outcome) {
            let (_, axes) = mandel::principal(&(strain - mandel::load::<N>(&old.plastic_strain)));
            step.crushing_band = context.band_width(&axes[mandel::dimension::<N>() - 1])?;
            outcome = step.integrate(strain, old)?;
        }
        if outcome.state.hardening > old.hardening {
            outcome.state.crushing_band = step.next_crushing_band(&outcome)?;
        }
        Ok(outcome)
    }

    fn integrate(
        &self,
        strain: Tensor<N>,
        old: &MultiFixedState,
    ) -> Result<Outcome<N>, MaterialError> {
        match self.law.integration {
            Integration::Lagged if old.cracks().is_empty() => self.crack_first(strain, old),
            Integration::Lagged => self.hold_back(strain, old),
            Integration::SubIncremented => self.halve_until_solved(strain, old, MAX_HALVINGS),
        }
    }

    /// Whether the step crushes a point that had hardened too little to show the band's direction.
    fn leaps_over_the_peak(&self, old: &MultiFixedState, outcome: &Outcome<N>) -> bool {
        self.law.plasticity.as_ref().is_some_and(|(_, curve)| {
            curve.crushing == Crushing::Regularised
                && old.hardening < GUIDING_HARDENING * curve.peak()
                && outcome.state.hardening > curve.peak()
        })
    }

    /// The band width along the largest compression, until the peak fixes it.
    fn next_crushing_band(&self, outcome: &Outcome<N>) -> Result<f64, MaterialError> {
        match &self.law.plasticity {
            Some((_, curve))
                if curve.crushing == Crushing::Regularised
                    && outcome.state.hardening <= curve.peak() =>
            {
                let (_, axes) = mandel::principal(&outcome.stress);
                self.context.band_width(&axes[mandel::dimension::<N>() - 1])
            }
            _ => Ok(self.crushing_band),
        }
    }

    fn solid(&self, old: &MultiFixedState) -> Solid<N> {
        Solid::new(self.law, old, self.crushing_band)
    }

    /// A step of an uncracked point. Each principal axis is offered a crack, so the answer is
    /// continuous even where two principal stresses are equal.
    fn crack_first(
        &self,
        strain: Tensor<N>,
        old: &MultiFixedState,
    ) -> Result<Outcome<N>, MaterialError> {
        let trial = strain - mandel::load::<N>(&old.plastic_strain);
        let solid = self.solid(old);
        let stress = solid.elastic_stress(&trial);
        if self.law.max_cracks == 0 || mandel::largest_above(&stress, self.strength).is_none() {
            return Ok(self.uncracked(&solid, strain, old));
        }
        let principal = mandel::principal(&trial);
        let mut start = old.clone();
        for axis in &principal.1[..mandel::dimension::<N>()] {
            if self.has_room(&start, axis) {
                start.add(self.new_crack(&start, *axis, self.strength)?);
            }
        }
        let mut outcome = self.advance(strain, &start, self.kind)?;
        outcome.state.drop_unopened();
        if let (Some(matrix), Some(kind)) = (&mut outcome.matrix, self.kind) {
            let shear_modulus = self.law.concrete.shear_modulus();
            stiffness::let_axes_turn(matrix, &principal, &outcome.stress, shear_modulus, kind);
        }
        Ok(outcome)
    }

    /// A step with the cracks that exist. If it calls for another, the history stays at the start
    /// of the step and gains that crack, so the overshoot leaves no trace when it is repeated.
    fn hold_back(
        &self,
        strain: Tensor<N>,
        old: &MultiFixedState,
    ) -> Result<Outcome<N>, MaterialError> {
        let mut outcome = self.advance(strain, old, self.kind)?;
        if let Some(normal) = self.next_normal(&outcome) {
            let crack = self.new_crack(old, normal, self.current_strength(old))?;
            outcome.state.clone_from(old);
            outcome.state.add(crack);
            outcome.state.unsettled = true;
        } else {
            self.raise_strength(&mut outcome);
            if !outcome.state.unsettled {
                outcome.state.drop_unopened();
            }
        }
        Ok(outcome)
    }

    /// Amplified flow has no energy to descend, so its iteration can cycle in a long increment.
    fn halve_until_solved(
        &self,
        strain: Tensor<N>,
        old: &MultiFixedState,
        halvings: usize,
    ) -> Result<Outcome<N>, MaterialError> {
        match self.cut_at_events(strain, old) {
            Err(MaterialError::NoConvergence(_)) if halvings > 0 => {
                let middle = (mandel::load::<N>(&old.strain) + strain) / 2.0;
                let first = self.halve_until_solved(middle, old, halvings - 1)?;
                self.halve_until_solved(strain, &first.state, halvings - 1)
            }
            result => result,
        }
    }

    /// The published sub-incrementation, with each event found by bisection.
    fn cut_at_events(
        &self,
        strain: Tensor<N>,
        old: &MultiFixedState,
    ) -> Result<Outcome<N>, MaterialError> {
        /// After so many events the rest is taken whole, which still keeps every crack's law.
        const MAX_EVENTS: usize = 24;
        const BISECTIONS: usize = 36;
        let mut start = old.clone();
        let mut whole = self.advance(strain, &start, self.kind)?;
        for _ in 0..MAX_EVENTS {
            if !self.has_event(&start, &whole) {
                break;
            }
            let (mut before, mut after) = (mandel::load::<N>(&start.strain), strain);
            for _ in 0..BISECTIONS {
                let middle = (before + after) / 2.0;
                let outcome = self.advance(middle, &start, None)?;
                match self.has_event(&start, &outcome) {
                    true => (after, whole) = (middle, outcome),
                    false => before = middle,
                }
            }
            let normal = self.next_normal(&whole);
            self.raise_strength(&mut whole);
            start = whole.state;
            if let Some(normal) = normal {
                start.add(self.new_crack(&start, normal, self.current_strength(&start))?);
            }
            whole = self.advance(strain, &start, self.kind)?;
        }
        self.raise_strength(&mut whole);
        whole.state.drop_unopened();
        Ok(whole)
    }

    fn has_event(&self, start: &MultiFixedState, end: &Outcome<N>) -> bool {
        let closes_or_reopens = |(old, new): (&FixedCrack, &FixedCrack)| {
            old.has_opened() && (old.strain > 0.0) != (new.strain > 0.0)
        };
        start.cracks().iter().zip(end.state.cracks()).any(closes_or_reopens)
            || self.next_normal(end).is_some()
    }

    /// Solves for `strain` with no cracks at all.
    fn uncracked(&self, solid: &Solid<N>, strain: Tensor<N>, old: &MultiFixedState) -> Outcome<N> {
        let trial = strain - mandel::load::<N>(&old.plastic_strain);
        let end = solid.respond(&trial);
        let mut state = old.clone();
        state.record(solid, &strain, &trial, &end);
        Outcome {
            state,
            stress: end.stress,
            matrix: self.kind.map(|kind| stiffness::of_solid(solid, &end, kind)),
            cracking_stress: cracking_stress(solid.elastic_stress(&trial), end.stress),
        }
    }

    /// Solves for `strain` with the cracks of `start`.
    fn advance(
        &self,
        strain: Tensor<N>,
        start: &MultiFixedState,
        kind: Option<Stiffness>,
    ) -> Result<Outcome<N>, MaterialError> {
        if start.cracks().is_empty() {
            return Ok(self.uncracked(&self.solid(start), strain, start));
        }
        let mut system = System::new(self.law, start, self.solid(start), strain);
        let factors = &mut Factors::new();
        // The snap-back guard has already made a lone crack convex.
        if self.law.integration == Integration::Lagged && start.cracks().len() > 1 {
            system.keep_convex(factors);
        }
        let (mut point, elastic_stress) = system.solve(factors)?;
        if self.law.integration == Integration::SubIncremented {
            point = update_shear_retention(&mut system, factors, point)?;
        }
        let mut state = system.history(&point);
        state.unsettled |= system.withheld_stress(&point, &state) > SETTLED_STRESS * self.strength;
        Ok(Outcome {
            state,
            stress: point.solid.stress,
            matrix: kind.map(|kind| system.stiffness(factors, &point, kind)),
            cracking_stress: cracking_stress(elastic_stress, point.solid.stress),
        })
    }

    fn current_strength(&self, state: &MultiFixedState) -> f64 {
        self.strength.max(state.raised_strength)
    }

    /// Whether a crack with this normal is allowed, by the count and by the threshold angle.
    fn has_room(&self, state: &MultiFixedState, normal: &Vector3<f64>) -> bool {
        let threshold = self.law.threshold_angle.to_radians();
        state.cracks().len() < self.law.max_cracks
            && state.cracks().iter().all(|crack| crack.angle_to(normal) > threshold)
    }

    /// The normal of the crack that this outcome calls for, if any.
    fn next_normal(&self, outcome: &Outcome<N>) -> Option<Vector3<f64>> {
        let strength = self.current_strength(&outcome.state);
        let (_, normal) = mandel::largest_above(&outcome.cracking_stress, strength)?;
        self.has_room(&outcome.state, &normal).then_some(normal)
    }

    /// Makes a principal stress above the strength the strength of the next crack.
    fn raise_strength(&self, outcome: &mut Outcome<N>) {
        let strength = self.current_strength(&outcome.state);
        if let Some((stress, _)) = mandel::largest_above(&outcome.stress, strength) {
            outcome.state.raised_strength = stress;
        }
    }

    /// A crack with the energy of Barros (1995), but with no less than avoids a snap-back.
    fn new_crack(
        &self,
        state: &MultiFixedState,
        normal: Vector3<f64>,
        strength: f64,
    ) -> Result<FixedCrack, MaterialError> {
        let law = self.law;
        let mut energy = law.concrete.fracture_energy();
        if let Some(previous) = state.cracks().last() {
            let renewed = (previous.angle_to(&normal) / FRAC_PI_2).powf(law.energy_exponent);
            energy -= (1.0 - renewed) * previous.consumed_energy(law.softening);
        }
        let band_width = self.context.band_width(&normal)?;
        let energy = energy.max(law.least_energy(strength, band_width));
        Ok(FixedCrack::new(normal, strength, energy, band_width, law.softening))
    }
}

/// A long step in tension or shear can yield and soften past the crack that it should have
/// formed, so there the stress without plastic flow decides.
fn cracking_stress<const N: usize>(elastic: Tensor<N>, actual: Tensor<N>) -> Tensor<N> {
    let spherical = mandel::isotropic::<N>().dot(&elastic);
    if spherical > -0.1 * elastic.norm() { elastic } else { actual }
}

/// Solves again with the shear stiffnesses of the last solution, until they no longer change it.
/// Should they cycle, the last solution is kept: it is in equilibrium with nearby stiffnesses.
fn update_shear_retention<const N: usize>(
    system: &mut System<N>,
    factors: &mut Factors,
    mut point: Point<N>,
) -> Result<Point<N>, MaterialError> {
    const MAX_SWEEPS: usize = 60;
    const UNDAMPED_SWEEPS: usize = 12;
    let mut used = point.unknowns;
    for sweep in 0..MAX_SWEEPS {
        let damping = if sweep < UNDAMPED_SWEEPS { 0.0 } else { 0.5 };
        let mut start = point.unknowns;
        for index in 0..system.size {
            if system.crack_of(index).is_some() {
                used[index] = damping * used[index] + (1.0 - damping) * start[index];
                system.retain_shear(index / System::<N>::STRIDE, used[index]);
            } else if system.is_rigid(index) {
                start[index] = 0.0;
            }
        }
        let last = point.unknowns;
        point = system.minimise(factors, &system.solid, start)?;
        if point.unknowns == last {
            break;
        }
    }
    Ok(point)
}
