//! Which matrix to iterate with, when to renew it, and how to improve it in between.

mod bfgs;
mod broyden;
mod crisfield;
mod initial_stiffness;
mod newton;
mod secant_stiffness;

use crate::{LinearError, SettingError, Stiffness};

/// How each correction du = K⁻¹ r is found.
///
/// The default is BFGS on the positive definite stiffness, which is factorised at the predicted
/// state and after every 10 iterations. It predicts by extrapolation. The classical schemes
/// predict with their matrix, as the textbooks do.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Scheme {
    pub(crate) stiffness: Stiffness,
    renewal: Renewal,
    update: Update,
    pub(crate) predictor: Predictor,
    pub(crate) state_update: StateUpdate,
}

/// How the first guess of a step is made.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Predictor {
    /// The last increment is repeated, except after a drop of the load.
    Extrapolation,
    /// By a solution with the scheme's matrix at the end of the last step.
    Matrix,
}

/// From which history an iteration integrates the materials.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum StateUpdate {
    /// From that of the last step, over the whole increment. Iterates leave no trace.
    PathIndependent,
    /// From that of the last iteration, so that its errors become history.
    PathDependent,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Renewal {
    Every(usize),
    EachStep,
    Never,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Update {
    None,
    Bfgs { memory: usize },
    Broyden,
}

impl Default for Scheme {
    fn default() -> Self {
        Self { renewal: Renewal::Every(10), predictor: Predictor::Extrapolation, ..Self::bfgs() }
    }
}

impl Scheme {
    fn classical(stiffness: Stiffness, renewal: Renewal, update: Update) -> Self {
        let (predictor, state_update) = (Predictor::Matrix, StateUpdate::PathIndependent);
        Self { stiffness, renewal, update, predictor, state_update }
    }

    /// Iterates with another kind of matrix.
    pub fn with_stiffness(self, stiffness: Stiffness) -> Self {
        Self { stiffness, ..self }
    }

    /// Factorises again after this many iterations.
    ///
    /// # Errors
    /// If the number is zero.
    pub fn with_refactorisation_every(self, iterations: usize) -> Result<Self, SettingError> {
        let interval = SettingError::count("refactorise_every", iterations)?;
        Ok(Self { renewal: Renewal::Every(interval), ..self })
    }

    /// Sets the predictor.
    pub fn with_predictor(self, predictor: Predictor) -> Self {
        Self { predictor, ..self }
    }

    /// Sets the state update. The default is path independent.
    pub fn with_state_update(self, state_update: StateUpdate) -> Self {
        Self { state_update, ..self }
    }

    /// Whether the matrix is renewed once a step has made this many solutions with it.
    pub(crate) fn refactorises_after(&self, solutions: usize) -> bool {
        match self.renewal {
            Renewal::Every(interval) => solutions.is_multiple_of(interval),
            Renewal::EachStep => solutions == 0,
            Renewal::Never => false,
        }
    }

    /// Whether one matrix serves the whole path.
    pub(crate) fn keeps_its_matrix(&self) -> bool {
        self.renewal == Renewal::Never
    }

    /// Whether a step begins with a matrix that the step before has left.
    pub(crate) fn inherits_a_matrix(&self) -> bool {
        self.predictor == Predictor::Matrix || self.keeps_its_matrix()
    }

    pub(crate) fn updates(&self) -> Box<dyn QuasiNewton> {
        match self.update {
            Update::None => Box::new(NoUpdate),
            Update::Bfgs { memory } => Box::new(bfgs::Bfgs::new(memory)),
            Update::Broyden => Box::new(broyden::Broyden::default()),
        }
    }
}

/// Replaces a vector v by H₀ v, with H₀ the inverse of the factorised matrix.
pub(crate) type Start<'a> = &'a mut dyn FnMut(&mut [f64]) -> Result<(), LinearError>;

/// An approximate inverse stiffness H: H₀ with corrections from the iterations so far.
pub(crate) trait QuasiNewton: Send {
    /// Goes back to H₀.
    fn clear(&mut self);

    /// Learns that the change s of the unknowns changed the internal forces by y.
    fn update(&mut self, s: Vec<f64>, y: Vec<f64>, start: Start) -> Result<(), LinearError>;

    /// Replaces v by H v.
    fn apply(&self, v: &mut [f64], start: Start) -> Result<(), LinearError>;
}

/// The most pairs (s, y) that are kept.
const MEMORY: usize = 20;
/// An update is skipped if its denominator is below this share of the product of the norms.
const DEGENERATE: f64 = 1e-10;

struct NoUpdate;

impl QuasiNewton for NoUpdate {
    fn clear(&mut self) {}

    fn update(&mut self, _: Vec<f64>, _: Vec<f64>, _: Start) -> Result<(), LinearError> {
        Ok(())
    }

    fn apply(&self, v: &mut [f64], start: Start) -> Result<(), LinearError> {
        start(v)
    }
}
