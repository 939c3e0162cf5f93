//! The choice of methods for one path.

use std::{fmt, sync::Arc};

use crate::{
    Control, Convergence, LineSearch, LinearMethod, LinearSolver, LoadControl, Ordering, PeakRule,
    Predictor, Scheme, SettingError, Steps, Stiffness, StopRule, Unconverged, iteration::Methods,
    linear::LinearSettings,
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
    /// `None` if only the stop rule ends the path.
    pub(crate) length: Option<f64>,
    pub(crate) stop_rule: StopRule,
    pub(crate) steps: Steps,
    pub(crate) peak_rule: Option<PeakRule>,
    pub(crate) unconverged: Unconverged,
    pub(crate) runaway_displacement: Option<f64>,
    pub(crate) is_sequentially_linear: bool,
    linear_settings: LinearSettings,
    linear: Option<Arc<MakeLinearSolver>>,
}

type MakeLinearSolver = dyn Fn(Stiffness) -> Box<dyn LinearSolver> + Send + Sync;

impl Default for Solver {
    fn default() -> Self {
        Self {
            scheme: Scheme::default(),
            line_search: Some(LineSearch::default()),
            convergence: Convergence::default(),
            control: Arc::new(LoadControl),
            length: Some(1.0),
            stop_rule: StopRule::NONE,
            steps: Steps::automatic(),
            peak_rule: Some(PeakRule::default()),
            unconverged: Unconverged::Cut,
            runaway_displacement: None,
            is_sequentially_linear: false,
            linear_settings: LinearSettings::default(),
            linear: None,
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
        let length = Some(SettingError::positive("length", length)?);
        Ok(Self { control: Arc::new(control), length, ..self })
    }

    /// Sets a control whose length is not known beforehand, and adds the rule that ends the path.
    ///
    /// Step sizes are then shares of the length that a linear response would need to reach the
    /// rule's displacement or load factor, or else λ = 1. Fixed steps repeat beyond it.
    pub fn with_control_until(self, control: impl Control, stop_rule: StopRule) -> Self {
        let stop_rule = self.stop_rule.or(stop_rule);
        Self { control: Arc::new(control), length: None, stop_rule, ..self }
    }

    /// Adds a rule that ends the path before its whole length.
    pub fn with_stop_rule(self, stop_rule: StopRule) -> Self {
        Self { stop_rule: self.stop_rule.or(stop_rule), ..self }
    }

    /// Sets what becomes of a step whose iterations are used up.
    pub fn with_unconverged(self, unconverged: Unconverged) -> Self {
        Self { unconverged, ..self }
    }

    /// Gives up an iteration once the displacement exceeds both this value and ten times that of
    /// a linear response. A load above the capacity then fails quickly, and is not carried by some
    /// residual stiffness at a displacement without meaning.
    ///
    /// # Errors
    /// Unless the displacement is positive.
    pub fn with_runaway_displacement(self, displacement: f64) -> Result<Self, SettingError> {
        let displacement = SettingError::positive("runaway_displacement", displacement)?;
        Ok(Self { runaway_displacement: Some(displacement), ..self })
    }

    /// The displacement at which an iteration is given up, if one is set.
    pub fn runaway_displacement(&self) -> Option<f64> {
        self.runaway_displacement
    }

    /// Sets the step sizes.
    pub fn with_steps(self, steps: Steps) -> Self {
        Self { steps, ..self }
    }

    /// Sets the rule that ends the path after its peak, or follows it to its whole length.
    pub fn with_peak_rule(self, peak_rule: Option<PeakRule>) -> Self {
        Self { peak_rule, ..self }
    }

    /// Chooses between the direct and the iterative linear solver.
    pub fn with_linear_method(mut self, method: LinearMethod) -> Self {
        self.linear_settings.method = method;
        self
    }

    /// Sets the ordering of the direct linear solver.
    pub fn with_ordering(mut self, ordering: Ordering) -> Self {
        self.linear_settings.ordering = ordering;
        self
    }

    /// Limits the bytes that the factor of the direct linear solver may take. The least limit holds.
    pub fn with_factor_memory(mut self, bytes: usize) -> Self {
        let limit = &mut self.linear_settings.factor_memory;
        *limit = Some(limit.map_or(bytes, |limit| limit.min(bytes)));
        self
    }

    /// Sets the linear solver. `make` is called once for each path.
    ///
    /// The default follows the [`LinearMethod`], inside [`Gmres`](crate::Gmres) for a scheme on the
    /// tangent.
    pub fn with_linear_solver<L: LinearSolver + 'static>(
        self,
        make: impl Fn() -> L + Send + Sync + 'static,
    ) -> Self {
        self.with_linear_solver_for(move |_| make())
    }

    /// The same, where `make` is told which stiffness the path iterates on. A control may have
    /// changed that. Only the tangent can be unsymmetric, or is meant to be indefinite.
    pub fn with_linear_solver_for<L: LinearSolver + 'static>(
        self,
        make: impl Fn(Stiffness) -> L + Send + Sync + 'static,
    ) -> Self {
        Self { linear: Some(Arc::new(move |stiffness| Box::new(make(stiffness)))), ..self }
    }

    /// The iteration scheme.
    pub fn scheme(&self) -> Scheme {
        self.scheme
    }

    /// The line search, if there is one.
    pub fn line_search(&self) -> Option<LineSearch> {
        self.line_search
    }

    /// The convergence test.
    pub fn convergence(&self) -> Convergence {
        self.convergence
    }

    pub(crate) fn methods(&self) -> Methods {
        let &Self { scheme, line_search, convergence, unconverged, .. } = self;
        Methods { scheme, line_search, convergence, unconverged }
    }

    /// Replaces the parts of the scheme with which the control cannot work.
    pub(crate) fn fitted_to_its_control(mut self) -> Self {
        let Self { control, scheme, convergence, .. } = &mut self;
        if control.needs_the_tangent() && *scheme == Scheme::default() {
            (*scheme, *convergence) = (Scheme::newton(), convergence.for_newton());
        }
        // Along the secant nothing is dissipated.
        if control.largest_dissipation().is_some() && scheme.stiffness == Stiffness::Secant {
            scheme.stiffness = Stiffness::PositiveDefinite;
        }
        // Only the tangent points along a snap-back.
        if !control.is_signed() && scheme.stiffness != Stiffness::Tangent {
            scheme.predictor = Predictor::Extrapolation;
        }
        self
    }

    pub(crate) fn linear_solver(&self) -> Box<dyn LinearSolver> {
        match &self.linear {
            Some(make) => make(self.scheme.stiffness),
            None => self.linear_settings.solver(self.scheme.stiffness != Stiffness::Tangent),
        }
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
            .field("stop_rule", &self.stop_rule)
            .field("unconverged", &self.unconverged)
            .field("is_sequentially_linear", &self.is_sequentially_linear)
            .finish_non_exhaustive()
    }
}
