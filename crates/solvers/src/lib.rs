//! Sparse linear solvers, equilibrium iteration and path following.
//!
//! The crate sees a [`System`] of equations r(u, λ) = 0 and nothing else. A [`Path`] follows its
//! solution step by step, with the methods chosen in a [`Solver`], and reports only states that
//! pass the convergence test.
//!
//! ```
//! use ferrocrete_solvers::{Balance, Path, Solver, SparseMatrix, Stiffness, System, SystemError};
//!
//! /// A spring with the force 2u − u², under a load of 0.75 λ.
//! struct Spring;
//!
//! impl System for Spring {
//!     fn size(&self) -> usize {
//!         1
//!     }
//!
//!     fn residual(&mut self, u: &[f64], factor: f64, r: &mut [f64]) -> Result<Balance, SystemError> {
//!         r[0] = 0.75 * factor - (2.0 * u[0] - u[0] * u[0]);
//!         Ok(Balance::new(u[0], 0.75 * factor))
//!     }
//!
//!     fn linearise(
//!         &mut self,
//!         u: &[f64],
//!         _factor: f64,
//!         _kind: Stiffness,
//!         matrix: &mut SparseMatrix,
//!         load: &mut [f64],
//!     ) -> Result<(), SystemError> {
//!         matrix.add(0, 0, 2.0 - 2.0 * u[0])?;
//!         load[0] = 0.75;
//!         Ok(())
//!     }
//! }
//!
//! let mut path = Path::new(Solver::new(), &Spring);
//! while path.step(&mut Spring)?.is_some() {}
//! assert!((path.unknowns()[0] - 0.5).abs() < 1e-3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod control;
mod eigen;
mod engen;
mod error;
mod iteration;
mod linear;
mod path;
#[cfg(test)]
mod springs;
mod step;
mod system;
#[cfg(any(test, feature = "testing"))]
pub mod testing;
pub mod threads;
mod vector;

pub use control::{
    ArcLength, ArcLengthForm, Control, Correction, DisplacementControl, DissipationControl,
    LoadControl,
};
pub use eigen::{Eigenpair, lowest_modes};
pub use error::{FailureCause, SettingError, StepFailure};
pub use iteration::{
    Convergence, Iteration, LineSearch, Norm, Observer, Predictor, Require, Scheme, StateUpdate,
    Unconverged,
};
pub use linear::{
    Cholesky, Gmres, Ldlt, LinearError, LinearMethod, LinearSolver, Multigrid, Ordering,
    SparseMatrix,
};
pub use path::{End, Path, PeakRule, SavedPath, Solver, Steps, StopRule};
pub use step::Step;
pub use system::{Balance, History, Stiffness, System, SystemError};
