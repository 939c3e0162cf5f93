//! The choice of methods for one path.

use std::{fmt, sync::Arc};

use crate::{
    Cholesky, Control, Convergence, LineSearch, LinearSolver, LoadControl, PeakRule, Scheme,
    SettingError, Steps,
};

/// The methods and limits with which a [`Path`](crate::Path) is followed.
///
/// The defaults treat each step as the minimisation of an energy: BFGS updates on a positive
/// definite stiffness, with a search along each direction on the energy's slope. The residual
/// may rise for many iterations while a crack runs, and at a snap-back the iteration descends to
/// the next stable state. Steps are automatic, and the path ends past its peak or at λ = 1.
#[derive(Clone)]
pub struct Solver {
    pub(crate) scheme: Scheme,
    pub(crate) line_search: Option<LineSearch>,
    pub(crate) convergence: Convergence,
    pub(crate) control: Arc<dyn Control>,
    pub(crate) length: f64,
    pub(crate) steps: Steps,
    pub(crate) peak_rule: Option<PeakRule>,
    pub(crate) linear: Arc<dyn Fn() -> Box<dyn LinearSolver> + Send + Sync>,
}

impl Default for Solver {
    fn default() -> Self {
        Self {
            scheme: Scheme::default(),
            line_search: Some(LineSearch::default()),
            convergence: Convergence::default(),
            control: Arc::new(LoadControl),
            length: 1.0,
            steps: Steps::automatic(),
            peak_rule: Some(PeakRule::default()),
            linear: Arc::new(|| Box::new(Cholesky::new())),
        }
    }
}

impl Solver {
    /// The default methods.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the iteration scheme.
    pub fn with_scheme(self, scheme: Scheme) -> Self {
        Self { scheme, ..self }
    }

    /// Sets the line search, or takes every correction whole.
    pub fn with_line_search(self, line_search: Option<LineSearch>) -> Self {
        Self { line_search, ..self }
    }

    /// Sets the convergence test.
    pub fn with_convergence(self, convergence: Convergence) -> Self {
        Self { convergence, ..self }
    }

    /// Sets the control, and the `length` of the path in the quantity that it controls.
    ///
    /// # Errors
    /// Unless the length is positive.
    pub fn with_control(self, control: impl Control, length: f64) -> Result<Self, SettingError> {
        let length = SettingError::positive("length", length)?;
        Ok(Self { control: Arc::new(control), length, ..self })
    }

    /// Sets the step sizes.
    pub fn with_steps(self, steps: Steps) -> Self {
        Self { steps, ..self }
    }

    /// Sets the rule that ends the path after its peak, or follows it to its whole length.
    pub fn with_peak_rule(self, peak_rule: Option<PeakRule>) -> Self {
        Self { peak_rule, ..self }
    }

    /// Sets the linear solver. `make` is called once for each path.
    pub fn with_linear_solver<L: LinearSolver + 'static>(
        self,
        make: impl Fn() -> L + Send + Sync + 'static,
    ) -> Self {
        Self { linear: Arc::new(move || Box::new(make())), ..self }
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver")
            .field("scheme", &self.scheme)
            .field("line_search", &self.line_search)
            .field("convergence", &self.convergence)
            .field("control", &self.control)
            .field("length", &self.length)
            .field("steps", &self.steps)
            .field("peak_rule", &self.peak_rule)
            .finish_non_exhaustive()
    }
}
