//! The three kinds of law through one interface, for the code that treats them alike.

use nalgebra::{Matrix6, Vector6};

use crate::{
    Context, ContinuumLaw, InterfaceLaw, Law, MaterialError, PointReport, Response, Stiffness,
    UniaxialLaw,
};

type Update<L> = fn(
    &L,
    &Vector6<f64>,
    &<L as Law>::State,
    &Context,
    Option<Stiffness>,
) -> Result<Response<6, <L as Law>::State>, MaterialError>;

/// A law whose strains are the first `size` entries of a vector of six. The others have no stress.
pub(crate) struct View<'a, L: Law> {
    pub(crate) law: &'a L,
    pub(crate) size: usize,
    update: Update<L>,
}

impl<'a, L: Law> View<'a, L> {
    pub(crate) fn continuum(law: &'a L) -> Self
    where
        L: ContinuumLaw,
    {
        Self { law, size: 6, update: L::update }
    }

    pub(crate) fn uniaxial(law: &'a L) -> Self
    where
        L: UniaxialLaw,
    {
        let update: Update<L> = |law, strain, old, context, kind| {
            let response =
                law.update_uniaxial(strain[0], old, context, kind.unwrap_or(Stiffness::Tangent))?;
            let matrix = Matrix6::from_diagonal(&(Vector6::x() * response.stiffness));
            Ok(Response::new(Vector6::x() * response.stress, Some(matrix), response.state))
        };
        Self { law, size: 1, update }
    }

    pub(crate) fn interface(law: &'a L) -> Self
    where
        L: InterfaceLaw,
    {
        let update: Update<L> = |law, jump, old, context, kind| {
            let response = law.update_interface(&jump.xyz(), old, context, kind)?;
            let matrix = response.stiffness.map(|matrix| matrix.fixed_resize(0.0));
            Ok(Response::new(response.stress.fixed_resize(0.0), matrix, response.state))
        };
        Self { law, size: 3, update }
    }

    pub(crate) fn update(
        &self,
        strain: &Vector6<f64>,
        old: &L::State,
        context: &Context,
        stiffness: Option<Stiffness>,
    ) -> Result<Response<6, L::State>, MaterialError> {
        (self.update)(self.law, strain, old, context, stiffness)
    }

    /// Repeats `update` from its own result until the history has settled.
    pub(crate) fn settle(
        &self,
        old: &L::State,
        mut update: impl FnMut(&L::State) -> Result<Response<6, L::State>, MaterialError>,
    ) -> Result<Response<6, L::State>, MaterialError> {
        const MAX_PASSES: usize = 100;
        let mut response = update(old)?;
        for _ in 0..MAX_PASSES {
            if self.law.is_settled(&response.state) {
                return Ok(response);
            }
            response = update(&response.state)?;
        }
        Err(MaterialError::NoConvergence("settling of the history"))
    }

    pub(crate) fn report(&self, state: &L::State) -> PointReport {
        self.law.report(state)
    }
}
