//! The property suite that every law must pass.
//!
//! It takes a law along seeded random paths of strain, and shrinks any path that breaks a
//! [`Property`]. Enable the feature `testing` to run it on a law of your own.

#[cfg(test)]
mod every_law;
mod properties;
#[cfg(test)]
mod replayed;
#[cfg(test)]
mod tests;

use std::cell::Cell;

use nalgebra::Vector6;
use properties::Checker;
use proptest::{
    prelude::*,
    test_runner::{Config, RngAlgorithm, TestError, TestRng, TestRunner},
};
#[cfg(test)]
pub(crate) use replayed::Replayed;

use crate::{Context, ContinuumLaw, InterfaceLaw, Law, UniaxialLaw, view::View};

/// What the suite asks of a law.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Property {
    /// The update succeeds with finite values, also at zero, equal and very large strains.
    FiniteOutput,
    /// The tangent equals a finite difference of the stress, on one side at least of a kink.
    Tangent,
    /// The positive definite, secant and elastic matrices are symmetric and positive definite.
    DefiniteStiffness,
    /// A turned path gives the turned stresses.
    RotationInvariance,
    /// The reported dissipation never falls, and the work done from the start is never negative.
    Dissipation,
    /// A direct plane-stress update equals the shared reduction.
    PlaneStress,
}

/// A property that a law does not have.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{property:?} fails: {details}")]
#[non_exhaustive]
pub struct Violation {
    /// The property.
    pub property: Property,
    /// What was found, and on which path.
    pub details: String,
}

/// The settings of the suite.
#[derive(Debug, Clone)]
pub struct Suite {
    scale: f64,
    cases: u32,
    context: Context<'static>,
    waived: Vec<Property>,
}

impl Suite {
    /// A suite whose strains have sizes from a hundredth of `scale` up to it. It tries 48 paths,
    /// with a band width of 50.
    pub fn new(scale: f64) -> Self {
        Self { scale, cases: 48, context: Context::new().with_band_width(50.0), waived: Vec::new() }
    }

    /// Sets the number of paths.
    pub fn with_cases(self, cases: u32) -> Self {
        Self { cases, ..self }
    }

    /// Sets the context of every update.
    pub fn with_context(self, context: Context<'static>) -> Self {
        Self { context, ..self }
    }

    /// Leaves out a property that the law cannot have. The reason is for the reader of the test.
    pub fn waiving(mut self, property: Property, _reason: &str) -> Self {
        self.waived.push(property);
        self
    }

    /// Checks a continuum law.
    ///
    /// # Errors
    /// The first property that it breaks.
    pub fn continuum<L: ContinuumLaw>(&self, law: &L) -> Result<(), Violation> {
        self.run(&View::continuum(law))?;
        self.check(Property::PlaneStress, 6, &|path| {
            properties::plane_stress(law, &self.context, path)
        })
    }

    /// Checks a uniaxial law.
    ///
    /// # Errors
    /// The first property that it breaks.
    pub fn uniaxial<L: UniaxialLaw>(&self, law: &L) -> Result<(), Violation> {
        self.run(&View::uniaxial(law))
    }

    /// Checks an interface law, with rotations about its normal.
    ///
    /// # Errors
    /// The first property that it breaks.
    pub fn interface<L: InterfaceLaw>(&self, law: &L) -> Result<(), Violation> {
        self.run(&View::interface(law))
    }

    fn run<L: Law>(&self, view: &View<L>) -> Result<(), Violation> {
        let (checker, size) = (Checker { view, context: &self.context }, view.size);
        self.check(Property::FiniteOutput, size, &|path| checker.finite_output(path, self.scale))?;
        self.check(Property::Tangent, size, &|path| checker.tangent(path))?;
        self.check(Property::DefiniteStiffness, size, &|path| checker.definite_stiffness(path))?;
        self.check(Property::RotationInvariance, size, &|path| checker.rotation_invariance(path))?;
        self.check(Property::Dissipation, size, &|path| checker.dissipation(path))
    }

    fn check(
        &self,
        property: Property,
        size: usize,
        holds: &dyn Fn(&[Vector6<f64>]) -> properties::Outcome,
    ) -> Result<(), Violation> {
        if self.waived.contains(&property) {
            return Ok(());
        }
        let scale = self.scale;
        // A shift of the normal strains makes confined states as common as cracked ones.
        let strain = (prop::array::uniform6(-1.0..1.0), -1.0..0.5, -2.0..0.0).prop_map(
            move |(direction, shift, decades): ([f64; 6], f64, f64)| {
                let entry = |i: usize| direction[i] + if size == 6 && i < 3 { shift } else { 0.0 };
                Vector6::from_fn(|i, _| if i < size { entry(i) } else { 0.0 })
                    * scale
                    * 10f64.powf(decades)
            },
        );
        let config = Config {
            cases: self.cases,
            failure_persistence: None,
            max_shrink_iters: 200,
            ..Config::default()
        };
        let mut runner =
            TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
        let first = Cell::new(None);
        let outcome = runner.run(&prop::collection::vec(strain, 2..=4), |path| {
            holds(&path).map_err(|finding| {
                first.set(first.take().or_else(|| Some(format!("{finding} on the path {path:?}"))));
                TestCaseError::fail(finding.to_string())
            })
        });
        outcome.map_err(|error| {
            let details = match error {
                // Shrinking can end on a degenerate path, so the first one is shown too.
                TestError::Fail(reason, path) => {
                    format!(
                        "{reason} on the path {path:?}; first found: {}",
                        first.take().unwrap_or_default()
                    )
                }
                TestError::Abort(reason) => reason.to_string(),
            };
            Violation { property, details }
        })
    }
}
