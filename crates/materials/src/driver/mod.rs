//! One material point under any mix of strain and stress control, with no mesh.
//!
//! ```
//! use ferrocrete_materials::driver::{Driver, Target::{Strain, Stress}};
//! use ferrocrete_materials::{Context, concrete::Concrete, total_strain::TotalStrainCrack};
//!
//! let law = TotalStrainCrack::new(Concrete::from_mean_strength(30.0)?);
//! let mut driver = Driver::continuum(&law, Context::new().with_band_width(100.0));
//! // A triaxial cell: first the pressure, then shortening along x while it is held.
//! driver.go_to(&[Stress(-3.0); 3], 5)?;
//! driver.go_to(&[Strain(-0.006), Stress(-3.0), Stress(-3.0)], 100)?;
//! let strength = driver.path().iter().map(|point| -point.stress[0]).fold(0.0, f64::max);
//! assert!(strength > 30.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use nalgebra::Vector6;

use crate::{
    Clock, Context, ContinuumLaw, InterfaceLaw, Law, MaterialError, PointReport, Reduction,
    Response, UniaxialLaw, require, view::View,
};

/// What one component must have reached at the end of a leg.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Target {
    /// This strain.
    Strain(f64),
    /// This stress.
    Stress(f64),
}

/// One step of a driven point. Components that the law does not have are zero.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct PathPoint {
    /// The strain.
    pub strain: Vector6<f64>,
    /// The stress.
    pub stress: Vector6<f64>,
    /// The time, in days.
    pub time: f64,
    /// Cracks, yielding and crushing.
    pub report: PointReport,
}

/// A leg that could not be finished. The driver keeps the steps before.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum DriverError {
    /// The leg is not well defined.
    #[error(transparent)]
    Input(MaterialError),
    /// A step has no solution, even in small parts.
    #[error(
        "step {step} of the leg has no solution: {cause}. If a stress is given, it may be above the strength"
    )]
    Step {
        /// The step, counted from 1.
        step: usize,
        /// What went wrong in it.
        cause: MaterialError,
    },
}

/// Takes a law along straight legs in strain and stress, and records its path.
pub struct Driver<'a, L: Law> {
    view: View<'a, L>,
    context: Context<'a>,
    state: L::State,
    path: Vec<PathPoint>,
}

impl<'a, L: Law> Driver<'a, L> {
    /// How often a step that fails is halved.
    const MAX_HALVINGS: usize = 8;
    /// A given stress is not sought at strains beyond this, where only the residual stiffness of
    /// a broken material could supply it.
    const LARGEST_STRAIN: f64 = 1.0;

    /// A point of a continuum, with the components (xx, yy, zz, xy, yz, zx).
    pub fn continuum(law: &'a L, context: Context<'a>) -> Self
    where
        L: ContinuumLaw,
    {
        Self::new(View::continuum(law), context)
    }

    /// A point of a bar, with one component.
    pub fn uniaxial(law: &'a L, context: Context<'a>) -> Self
    where
        L: UniaxialLaw,
    {
        Self::new(View::uniaxial(law), context)
    }

    /// A point of an interface, with an opening and two slips in place of strains.
    pub fn interface(law: &'a L, context: Context<'a>) -> Self
    where
        L: InterfaceLaw,
    {
        Self::new(View::interface(law), context)
    }

    fn new(view: View<'a, L>, context: Context<'a>) -> Self {
        let (state, zero) = (view.law.initial_state(), Vector6::zeros());
        let start = PathPoint {
            strain: zero,
            stress: zero,
            time: context.clock().end(),
            report: view.report(&state),
        };
        Self { view, context, state, path: vec![start] }
    }

    /// Goes to `targets` in equal steps, and returns the last. Components beyond the end of the
    /// list go to zero stress.
    ///
    /// # Errors
    /// If there are more targets than components, or a step has no solution.
    pub fn go_to(&mut self, targets: &[Target], steps: usize) -> Result<&PathPoint, DriverError> {
        self.go_to_over(targets, steps, 0.0)
    }

    /// Goes to these strains in equal steps. Components beyond the list go to zero stress.
    ///
    /// # Errors
    /// As [`go_to`](Self::go_to).
    pub fn strain_to(&mut self, strains: &[f64], steps: usize) -> Result<&PathPoint, DriverError> {
        self.go_to(&strains.iter().copied().map(Target::Strain).collect::<Vec<_>>(), steps)
    }

    /// As [`go_to`](Self::go_to), while `days` pass.
    ///
    /// # Errors
    /// As [`go_to`](Self::go_to), or if the time is negative.
    pub fn go_to_over(
        &mut self,
        targets: &[Target],
        steps: usize,
        days: f64,
    ) -> Result<&PathPoint, DriverError> {
        let leg = self.leg(targets, steps, days).map_err(DriverError::Input)?;
        for step in 1..=steps {
            let share = |step| step as f64 / steps as f64;
            let (mut strain, mut state) = (self.last().strain, self.state.clone());
            let span = (share(step - 1), share(step));
            let stress = self
                .advance(&leg, span, &mut strain, &mut state, Self::MAX_HALVINGS)
                .map_err(|cause| DriverError::Step { step, cause })?;
            self.path.push(PathPoint {
                strain,
                stress,
                time: leg.time(span.1),
                report: self.view.report(&state),
            });
            self.state = state;
        }
        Ok(self.last())
    }

    /// The unloaded start, and every step since.
    pub fn path(&self) -> &[PathPoint] {
        &self.path
    }

    /// The law's history at the last step.
    pub fn state(&self) -> &L::State {
        &self.state
    }

    fn last(&self) -> &PathPoint {
        &self.path[self.path.len() - 1]
    }

    fn leg(&self, targets: &[Target], steps: usize, days: f64) -> Result<Leg, MaterialError> {
        let (size, last) = (self.view.size, self.last());
        require::between("number of targets", targets.len() as f64, 0.0, size as f64)?;
        require::between("steps", steps as f64, 1.0, 1e7)?;
        let times = (last.time, last.time + require::non_negative("days", days)?);
        let mut leg =
            Leg { stress_given: [false; 6], from: Vector6::zeros(), to: Vector6::zeros(), times };
        for i in 0..size {
            (leg.stress_given[i], leg.from[i], leg.to[i]) =
                match targets.get(i).unwrap_or(&Target::Stress(0.0)) {
                    Target::Strain(strain) => {
                        (false, last.strain[i], require::finite("strain", *strain)?)
                    }
                    Target::Stress(stress) => {
                        (true, last.stress[i], require::finite("stress", *stress)?)
                    }
                };
        }
        Ok(leg)
    }

    /// Takes `strain` and `state` through a `span` of the leg, and returns the stress.
    fn advance(
        &self,
        leg: &Leg,
        span: (f64, f64),
        strain: &mut Vector6<f64>,
        state: &mut L::State,
        halvings: usize,
    ) -> Result<Vector6<f64>, MaterialError> {
        match self.attempt(leg, span, *strain, state) {
            Ok((reached, response)) => {
                (*strain, *state) = (reached, response.state);
                Ok(response.stress)
            }
            Err(cause) if halvings == 0 => Err(cause),
            Err(_) => {
                let middle = (span.0 + span.1) / 2.0;
                self.advance(leg, (span.0, middle), strain, state, halvings - 1)?;
                self.advance(leg, (middle, span.1), strain, state, halvings - 1)
            }
        }
    }

    fn attempt(
        &self,
        leg: &Leg,
        (start, end): (f64, f64),
        guess: Vector6<f64>,
        old: &L::State,
    ) -> Result<(Vector6<f64>, Response<6, L::State>), MaterialError> {
        let values = leg.from.lerp(&leg.to, end);
        let mut strain =
            Vector6::from_fn(|i, _| if leg.stress_given[i] { guess[i] } else { values[i] });
        let reduction = Reduction::new(leg.stress_given).with_target(values);
        let context = self.context.with_clock(Clock::new(leg.time(start), leg.time(end)));
        let response = self.view.settle(old, |old| {
            reduction.solve(&mut strain, &|strain, kind| {
                self.view.update(strain, old, &context, Some(kind))
            })
        })?;
        // The jumps of an interface are lengths, so they have no natural limit.
        let is_far = |i: usize| {
            self.view.size != 3 && leg.stress_given[i] && strain[i].abs() > Self::LARGEST_STRAIN
        };
        if (0..6).any(is_far) {
            return Err(MaterialError::NoConvergence("search for the strains of given stress"));
        }
        Ok((strain, response))
    }
}

impl<L: Law> std::fmt::Debug for Driver<'_, L> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Driver").field("law", self.view.law).field("last", self.last()).finish()
    }
}

/// A straight line in the strains and stresses that are given.
struct Leg {
    stress_given: [bool; 6],
    from: Vector6<f64>,
    to: Vector6<f64>,
    times: (f64, f64),
}

impl Leg {
    fn time(&self, share: f64) -> f64 {
        self.times.0 + share * (self.times.1 - self.times.0)
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::{Target::*, *};
    use crate::{
        concrete::Concrete, elastic::Elastic, kotsovos::Kotsovos, multi_fixed::MultiFixedCrack,
        ottosen::Ottosen, plasticity::Plasticity, steel::Steel, total_strain::TotalStrainCrack,
    };

    /// Hooke's law with εyy = 0 and σzz = 0: σyy = ν σxx and εxx = (1 − ν²) σxx / E.
    #[test]
    fn mixed_control_gives_hookes_closed_form_and_unloads_to_zero() {
        let law = Elastic::new(30_000.0, 0.2).unwrap();
        let mut driver = Driver::continuum(&law, Context::new());
        let point = driver.go_to(&[Stress(10.0), Strain(0.0)], 3).unwrap();
        assert_relative_eq!(point.stress[1], 2.0, max_relative = 1e-9);
        assert_relative_eq!(point.strain[0], 9.6 / 30_000.0, max_relative = 1e-9);
        assert!(driver.go_to(&[], 2).unwrap().strain.amax() < 1e-15);
        assert_eq!(driver.path().len(), 6);
    }

    /// Equal principal stresses leave the axes to round-off.
    #[test]
    fn every_concrete_takes_the_pressure_of_a_triaxial_cell() {
        fn check(law: &impl ContinuumLaw) {
            for pressure in [2.15, 8.6, 43.0] {
                let mut driver = Driver::continuum(law, Context::new().with_band_width(100.0));
                let point = driver.go_to(&[Stress(-pressure); 3], 20);
                let strain = point.unwrap_or_else(|error| panic!("{error}: {law:?}")).strain;
                assert_relative_eq!(strain[1], strain[0], max_relative = 1e-6);
            }
        }
        let concrete = Concrete::from_mean_strength(47.4).unwrap();
        check(&TotalStrainCrack::new(concrete));
        check(&MultiFixedCrack::new(concrete));
        check(&Plasticity::rankine_mohr_coulomb(concrete).unwrap());
        check(&Ottosen::new(concrete).unwrap());
        check(&Kotsovos::new(47.4).unwrap());
    }

    #[test]
    fn a_stress_above_the_strength_is_an_error_that_keeps_the_path() {
        let steel = Steel::new(200_000.0, 500.0).unwrap();
        let mut driver = Driver::uniaxial(&steel, Context::new());
        assert!(matches!(
            driver.go_to(&[Stress(600.0)], 4),
            Err(DriverError::Step { step: 4, .. })
        ));
        assert_eq!(driver.path().len(), 4);

        let concrete = TotalStrainCrack::new(Concrete::from_mean_strength(30.0).unwrap());
        let mut driver = Driver::continuum(&concrete, Context::new().with_band_width(100.0));
        assert!(matches!(
            driver.go_to(&[Stress(-36.0)], 4),
            Err(DriverError::Step { step: 4, .. })
        ));
        let mut driver = Driver::continuum(&concrete, Context::new().with_band_width(100.0));
        assert!(matches!(driver.go_to(&[Stress(2.6)], 2), Err(DriverError::Step { step: 2, .. })));
    }
}
