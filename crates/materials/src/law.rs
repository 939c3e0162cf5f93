//! The traits that a constitutive law implements.

use std::fmt::Debug;

use nalgebra::{SMatrix, SVector, Vector3, Vector6};
use serde::{Serialize, de::DeserializeOwned};

use crate::{Context, Description, MaterialError, PointReport, StressState, concrete::Strengths};

/// Which matrix a law returns for the solver to iterate with. None of them changes the stress.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Stiffness {
    /// The derivative of the update, ∂σ/∂ε. It may be unsymmetric or indefinite.
    Tangent,
    /// A symmetric positive definite matrix that is as close to the tangent as that allows.
    PositiveDefinite,
    /// The symmetric positive definite stiffness of unloading: the secant of a damaged
    /// material, and the elastic matrix of a plastic one.
    Secant,
    /// The stiffness of the virgin material.
    Elastic,
}

/// The result of an update with `N` strain components.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Response<const N: usize, State> {
    /// The stress at the given strain.
    pub stress: SVector<f64, N>,
    /// The matrix that was asked for, if one was.
    pub stiffness: Option<SMatrix<f64, N, N>>,
    /// The history to keep if this strain is accepted.
    pub state: State,
}

impl<const N: usize, State> Response<N, State> {
    /// Gathers the parts of a response.
    #[inline]
    pub fn new(
        stress: SVector<f64, N>,
        stiffness: Option<SMatrix<f64, N, N>>,
        state: State,
    ) -> Self {
        Self { stress, stiffness, state }
    }
}

/// The result of a uniaxial update.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct UniaxialResponse<State> {
    /// The stress at the given strain.
    pub stress: f64,
    /// The modulus that was asked for.
    pub stiffness: f64,
    /// The history to keep if this strain is accepted.
    pub state: State,
}

impl<State> UniaxialResponse<State> {
    /// Gathers the parts of a response.
    #[inline]
    pub fn new(stress: f64, stiffness: f64, state: State) -> Self {
        Self { stress, stiffness, state }
    }
}

/// What all laws share: a history, and a way to describe it and themselves.
pub trait Law: Debug + Send + Sync + 'static {
    /// The history of one point. Checkpoints store it, so add fields only at its end, with a
    /// serde default.
    type State: Clone + Debug + Send + Sync + Serialize + DeserializeOwned + 'static;

    /// The history of a point that has never been loaded.
    fn initial_state(&self) -> Self::State;

    /// The law's name and parameters, for reports.
    fn describe(&self) -> Description {
        Description::new(std::any::type_name::<Self>())
    }

    /// What a history means to an engineer: cracks, yielding, crushing.
    fn report(&self, _state: &Self::State) -> PointReport {
        PointReport::default()
    }

    /// The strengths of the concrete that the law stands for, if it is one for concrete.
    fn concrete_strengths(&self) -> Option<Strengths> {
        None
    }

    /// Whether the law holds in a stress state that its traits could give.
    fn serves(&self, _state: StressState) -> bool {
        true
    }

    /// Warnings about using the law in this context, such as a band too wide for its softening.
    ///
    /// # Errors
    /// If the law must not be used there.
    fn check(&self, _context: &Context) -> Result<Vec<String>, MaterialError> {
        Ok(Vec::new())
    }

    /// Whether a step may end with this history.
    ///
    /// A law with a stress jump can hold its events back while the solver iterates, and answer
    /// `false` here. The solver then makes the history the start of a further update, and finds
    /// equilibrium again at the same point of the path, until every point has settled.
    fn is_settled(&self, _state: &Self::State) -> bool {
        true
    }

    /// For a [saw-tooth law](crate::saw_tooth): the largest ratio of stress to strength.
    fn utilisation(&self, _state: &Self::State) -> f64 {
        0.0
    }

    /// For a saw-tooth law: moves a history to the next tooth, in the direction of that ratio.
    fn weaken(&self, _state: &mut Self::State) {}
}

/// A relation σ(ε) along one axis: a bar, a fibre, a spring.
pub trait UniaxialLaw: Law {
    /// The stress at a total `strain`, reached from the history `old`.
    ///
    /// # Errors
    /// If the context lacks something, or an iteration inside the law fails.
    fn update_uniaxial(
        &self,
        strain: f64,
        old: &Self::State,
        context: &Context,
        stiffness: Stiffness,
    ) -> Result<UniaxialResponse<Self::State>, MaterialError>;
}

/// A relation **σ**(**ε**) in three dimensions.
///
/// Every other stress state follows from it by a [`Reduction`](crate::Reduction).
pub trait ContinuumLaw: Law {
    /// Lets an analysis in plane stress drop the new history while it iterates, and update once
    /// more when the step is found. That pays if
    /// [`update_plane_stress`](Self::update_plane_stress) is `#[inline(always)]`, so that the
    /// compiler leaves out the work on the history. The law must always be
    /// [settled](Law::is_settled), and have no [utilisation](Law::utilisation).
    const DEFERS_HISTORY: bool = false;

    /// The stress at a total `strain`, reached from the history `old`.
    ///
    /// # Errors
    /// If the context lacks something, or an iteration inside the law fails.
    fn update(
        &self,
        strain: &Vector6<f64>,
        old: &Self::State,
        context: &Context,
        stiffness: Option<Stiffness>,
    ) -> Result<Response<6, Self::State>, MaterialError>;

    /// A direct update in plane stress, for the components (xx, yy, xy), or `None` if the law
    /// leaves that to the shared reduction. A law must give the same kind of answer every time.
    fn update_plane_stress(
        &self,
        _strain: &Vector3<f64>,
        _old: &Self::State,
        _context: &Context,
        _stiffness: Option<Stiffness>,
    ) -> Option<Result<Response<3, Self::State>, MaterialError>> {
        None
    }
}

/// A relation between the traction on a surface and the jump in displacement across it.
///
/// The components are the opening, then two slips. Plane models leave the second slip at zero.
pub trait InterfaceLaw: Law {
    /// The traction at a total `jump`, reached from the history `old`.
    ///
    /// # Errors
    /// If the context lacks something, or an iteration inside the law fails.
    fn update_interface(
        &self,
        jump: &Vector3<f64>,
        old: &Self::State,
        context: &Context,
        stiffness: Option<Stiffness>,
    ) -> Result<Response<3, Self::State>, MaterialError>;
}
