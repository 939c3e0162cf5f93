//! The property suite that every [`Control`] must pass.
//!
//! Enable the feature `testing` to run it on a control of your own.
//!
//! ```
//! use ferrocrete_solvers::{ArcLength, testing::Suite};
//!
//! Suite::new(5).control(&ArcLength::cylindrical())?;
//! # Ok::<(), ferrocrete_solvers::testing::Violation>(())
//! ```

use crate::{
    Balance, Control, Correction, Path, Solver, SparseMatrix, Steps, Stiffness, System,
    SystemError, vector::sum_scaled,
};

/// What the suite asks of a control.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Property {
    /// The measure scales with the increment, and changes its sign only if the control says so.
    Scaling,
    /// A control that says that it fixes the load factor measures nothing else.
    LoadFactor,
    /// Its changes of the load factor bring a disturbed increment back to the size of the step.
    Correction,
    /// It leads stiffening springs along their path, in steps that add up to the length.
    Path,
}

/// A property that a control does not have.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{property:?} fails: {details}")]
#[non_exhaustive]
pub struct Violation {
    /// The property.
    pub property: Property,
    /// What was found.
    pub details: String,
}

/// The settings of the suite.
#[derive(Debug, Clone)]
pub struct Suite {
    /// The displacements of the springs under a small load, for each unit of it.
    compliances: Vec<f64>,
    waived: Vec<Property>,
}

type Outcome = Result<(), Box<dyn std::error::Error>>;

fn ensure(holds: bool, finding: impl FnOnce() -> String) -> Outcome {
    if holds { Ok(()) } else { Err(finding().into()) }
}

impl Suite {
    /// A suite on a system with so many unknowns. Each moves further than the one before.
    pub fn new(unknowns: usize) -> Self {
        let compliances = (0..unknowns).map(|i| 1.0 + i as f64 / unknowns as f64).collect();
        Self { compliances, waived: Vec::new() }
    }

    /// Leaves out a property that the control cannot have. The reason is for the reader of the test.
    pub fn waiving(mut self, property: Property, _reason: &str) -> Self {
        self.waived.push(property);
        self
    }

    /// Checks a control.
    ///
    /// # Errors
    /// The first property that it breaks.
    pub fn control(&self, control: &(impl Control + Clone)) -> Result<(), Violation> {
        let size = control.measure(&self.compliances, 1.0).abs();
        let checks: [(Property, &dyn Fn() -> Outcome); 4] = [
            (Property::Scaling, &|| self.scaling(control)),
            (Property::LoadFactor, &|| self.load_factor(control)),
            (Property::Correction, &|| self.correction(control)),
            (Property::Path, &|| {
                self.path(Solver::new().with_control(control.clone(), size)?, control, size)
            }),
        ];
        for (property, check) in checks.into_iter().filter(|(p, _)| !self.waived.contains(p)) {
            check().map_err(|finding| Violation { property, details: finding.to_string() })?;
        }
        Ok(())
    }

    /// Unknowns with no pattern, of this size.
    fn scattered(&self, size: f64) -> Vec<f64> {
        (0..self.compliances.len()).map(|i| size * (1.0 + 1.7 * i as f64).cos()).collect()
    }

    fn scaling(&self, control: &dyn Control) -> Outcome {
        let measure = |scale: f64| control.measure(&self.scattered(scale), 0.4 * scale);
        for scale in [0.0, 1e-6, 3.0, -1.0_f64] {
            let expected = measure(1.0) * if control.is_signed() { scale } else { scale.abs() };
            let found = measure(scale);
            ensure((found - expected).abs() <= 1e-9 * expected.abs(), || {
                format!("{scale} times an increment measures {found}, and should {expected}")
            })?;
        }
        Ok(())
    }

    fn load_factor(&self, control: &dyn Control) -> Outcome {
        let found = control.measure(&self.scattered(1.0), 0.4);
        ensure(!control.fixes_load_factor() || found == 0.4, || {
            format!("it measures {found} where the load factor has grown by 0.4")
        })
    }

    /// A plane through the predictor is off only by the square of the disturbance, and passes too.
    fn correction(&self, control: &dyn Control) -> Outcome {
        const DISTURBANCE: f64 = 1e-4;
        let load = &self.compliances[..];
        let size = control.measure(load, 1.0);
        let (mut increment, mut factor_increment) = (load.to_vec(), 1.0);
        for residual in [DISTURBANCE, 0.0, 0.0].map(|share| self.scattered(share)) {
            let correction = Correction {
                size,
                increment: &increment,
                factor_increment,
                predictor: (load, 1.0),
                residual_solution: &residual,
                load_solution: load,
            };
            let change = control.factor_change(&correction).ok_or("it finds no load factor")?;
            increment = sum_scaled(&sum_scaled(&increment, 1.0, &residual), change, load);
            factor_increment += change;
        }
        let reached = control.measure(&increment, factor_increment);
        ensure((reached / size - 1.0).abs() <= 100.0 * DISTURBANCE.powi(2), || {
            format!("a step of {size} ends at {reached}")
        })?;
        ensure(control.is_met(&increment, factor_increment, size), || {
            "it does not accept a step of the right size".into()
        })
    }

    fn path(&self, solver: Solver, control: &dyn Control, length: f64) -> Outcome {
        let mut springs = Springs(&self.compliances);
        let solver = solver.with_steps(Steps::equal(10)?).with_peak_rule(None);
        let mut path = Path::new(solver, &springs);
        let (mut before, mut covered) = ((path.unknowns().to_vec(), 0.0), 0.0);
        while let Some(step) = path.step(&mut springs)? {
            let increment = sum_scaled(path.unknowns(), -1.0, &before.0);
            covered += control.measure(&increment, step.factor - before.1);
            before = (path.unknowns().to_vec(), step.factor);
        }
        ensure((covered / length - 1.0).abs() <= 1e-2, || {
            format!("the steps add up to {covered}, on a path of {length}")
        })
    }
}

/// Springs side by side, each under the load λ = e + e³/10 with e = u / compliance.
struct Springs<'a>(&'a [f64]);

impl System for Springs<'_> {
    fn size(&self) -> usize {
        self.0.len()
    }

    fn residual(&mut self, u: &[f64], factor: f64, r: &mut [f64]) -> Result<Balance, SystemError> {
        for ((r, u), compliance) in r.iter_mut().zip(u).zip(self.0) {
            *r = factor - u / compliance - (u / compliance).powi(3) / 10.0;
        }
        Ok(Balance::new(u.iter().sum(), factor))
    }

    fn linearise(
        &mut self,
        u: &[f64],
        _: f64,
        _: Stiffness,
        matrix: &mut SparseMatrix,
        load: &mut [f64],
    ) -> Result<(), SystemError> {
        load.fill(1.0);
        for (i, (u, compliance)) in u.iter().zip(self.0).enumerate() {
            matrix.add(i, i, (1.0 + 0.3 * (u / compliance).powi(2)) / compliance)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{ArcLength, ArcLengthForm::*, DisplacementControl, LoadControl};

    #[test]
    fn the_controls_of_the_library_pass() {
        let suite = Suite::new(4);
        suite.control(&LoadControl).unwrap();
        suite.control(&DisplacementControl::opening(0, 3).unwrap()).unwrap();
        suite.control(&crate::DissipationControl::new()).unwrap();
        for form in [Quadratic, Linearised, NormalPlane, UpdatedNormalPlane] {
            suite.control(&ArcLength::spherical(2.0).unwrap().with_form(form)).unwrap();
        }
    }

    /// Controls the first unknown, with a fault that breaks one property.
    #[derive(Debug, Clone)]
    struct Faulty(Property);

    impl Control for Faulty {
        fn measure(&self, increment: &[f64], _: f64) -> f64 {
            if self.0 == Property::Scaling { increment[0].abs() } else { increment[0] }
        }

        fn fixes_load_factor(&self) -> bool {
            self.0 == Property::LoadFactor
        }

        fn factor_change(&self, at: &Correction) -> Option<f64> {
            let change =
                (at.size - at.increment[0] - at.residual_solution[0]) / at.load_solution[0];
            match self.0 {
                Property::Correction => Some(0.0),
                _ => Some(change).filter(|_| at.size == 1.0),
            }
        }
    }

    #[test]
    fn each_planted_fault_is_found() {
        for fault in [Property::Scaling, Property::LoadFactor, Property::Correction, Property::Path]
        {
            assert_eq!(Suite::new(3).control(&Faulty(fault)).unwrap_err().property, fault);
        }
    }
}
