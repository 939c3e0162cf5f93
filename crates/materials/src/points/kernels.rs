//! Each kind of law as an update on flat arrays.

use std::sync::Arc;

use nalgebra::{Vector3, Vector6};

use super::array::{Kernel, PointArray};
use crate::{
    Context, ContinuumLaw, InterfaceLaw, MaterialError, MaterialPoints, PointReport, Response,
    Stiffness, StressState, UniaxialLaw,
};

/// The parts of [`Kernel`] for a kernel whose history is that of its law.
macro_rules! history_of_the_law {
    () => {
        type State = L::State;

        fn initial_state(&self) -> L::State {
            self.law.initial_state()
        }

        fn is_settled(&self, state: &L::State) -> bool {
            self.law.is_settled(state)
        }

        fn utilisation(&self, state: &L::State) -> f64 {
            self.law.utilisation(state)
        }

        fn weaken(&self, state: &mut L::State) {
            self.law.weaken(state)
        }

        fn report(&self, state: &L::State) -> PointReport {
            self.law.report(state)
        }
    };
}

/// Copies the chosen components of a response into the flat arrays.
#[inline(always)]
fn unpack<const N: usize, State>(
    response: Response<N, State>,
    components: &[usize],
    stress: &mut [f64],
    stiffness: Option<(Stiffness, &mut [f64])>,
) -> Result<State, MaterialError> {
    for (out, &i) in stress.iter_mut().zip(components) {
        *out = response.stress[i];
    }
    if let Some((_, out)) = stiffness {
        let Some(matrix) = &response.stiffness else {
            let reason = "the law returned none, although one was asked for".into();
            return Err(MaterialError::Invalid { name: "stiffness", reason });
        };
        for (column, &j) in out.chunks_exact_mut(components.len()).zip(components) {
            for (out, &i) in column.iter_mut().zip(components) {
                *out = matrix[(i, j)];
            }
        }
    }
    Ok(response.state)
}

#[derive(Debug)]
pub(crate) struct UniaxialKernel<L> {
    pub(crate) law: Arc<L>,
}

impl<L: UniaxialLaw> Kernel for UniaxialKernel<L> {
    history_of_the_law!();

    fn components(&self) -> usize {
        1
    }

    #[inline]
    fn update(
        &self,
        strain: &[f64],
        old: &L::State,
        context: &Context,
        stress: &mut [f64],
        stiffness: Option<(Stiffness, &mut [f64])>,
    ) -> Result<L::State, MaterialError> {
        let kind = stiffness.as_ref().map_or(Stiffness::Tangent, |(kind, _)| *kind);
        let response = self.law.update_uniaxial(strain[0], old, context, kind)?;
        stress[0] = response.stress;
        if let Some((_, out)) = stiffness {
            out[0] = response.stiffness;
        }
        Ok(response.state)
    }
}

#[derive(Debug)]
pub(crate) struct InterfaceKernel<L> {
    pub(crate) law: Arc<L>,
}

impl<L: InterfaceLaw> Kernel for InterfaceKernel<L> {
    history_of_the_law!();

    fn components(&self) -> usize {
        3
    }

    #[inline]
    fn update(
        &self,
        jump: &[f64],
        old: &L::State,
        context: &Context,
        traction: &mut [f64],
        stiffness: Option<(Stiffness, &mut [f64])>,
    ) -> Result<L::State, MaterialError> {
        let kind = stiffness.as_ref().map(|(kind, _)| *kind);
        let jump = Vector3::new(jump[0], jump[1], jump[2]);
        unpack(
            self.law.update_interface(&jump, old, context, kind)?,
            &[0, 1, 2],
            traction,
            stiffness,
        )
    }
}

/// A continuum law in a state where the element supplies every strain that is not zero.
#[derive(Debug)]
pub(crate) struct ContinuumKernel<L> {
    law: Arc<L>,
    state: StressState,
}

impl<L: ContinuumLaw> ContinuumKernel<L> {
    /// Points that take the cheapest way to `state` that the law offers.
    pub(crate) fn points(law: Arc<L>, state: StressState, count: usize) -> Box<dyn MaterialPoints> {
        let has_plane_stress = law
            .update_plane_stress(&Vector3::zeros(), &law.initial_state(), &Context::new(), None)
            .is_some();
        if state == StressState::PlaneStress && has_plane_stress {
            PointArray::boxed(PlaneStressKernel { law }, count)
        } else if state.reduction() == StressState::Solid.reduction() {
            PointArray::boxed(Self { law, state }, count)
        } else {
            PointArray::boxed(ReducedKernel { law, state }, count)
        }
    }
}

impl<L: ContinuumLaw> Kernel for ContinuumKernel<L> {
    history_of_the_law!();

    fn components(&self) -> usize {
        self.state.components().len()
    }

    #[inline]
    fn update(
        &self,
        strain: &[f64],
        old: &L::State,
        context: &Context,
        stress: &mut [f64],
        stiffness: Option<(Stiffness, &mut [f64])>,
    ) -> Result<L::State, MaterialError> {
        let kind = stiffness.as_ref().map(|(kind, _)| *kind);
        let response = self.law.update(&self.state.expand(strain), old, context, kind)?;
        unpack(response, self.state.components(), stress, stiffness)
    }
}

/// A continuum law's own plane-stress update.
#[derive(Debug)]
struct PlaneStressKernel<L> {
    law: Arc<L>,
}

impl<L: ContinuumLaw> Kernel for PlaneStressKernel<L> {
    const DEFERS_HISTORY: bool = L::DEFERS_HISTORY;

    history_of_the_law!();

    fn components(&self) -> usize {
        3
    }

    #[inline(always)]
    fn update(
        &self,
        strain: &[f64],
        old: &L::State,
        context: &Context,
        stress: &mut [f64],
        stiffness: Option<(Stiffness, &mut [f64])>,
    ) -> Result<L::State, MaterialError> {
        let kind = stiffness.as_ref().map(|(kind, _)| *kind);
        let strain = Vector3::new(strain[0], strain[1], strain[2]);
        match self.law.update_plane_stress(&strain, old, context, kind) {
            Some(response) => unpack(response?, &[0, 1, 2], stress, stiffness),
            None => Err(MaterialError::Unsupported {
                law: self.law.describe().name,
                state: StressState::PlaneStress,
            }),
        }
    }
}

/// A continuum law under the shared reduction. The last full strain starts the next search.
#[derive(Debug)]
struct ReducedKernel<L> {
    law: Arc<L>,
    state: StressState,
}

impl<L: ContinuumLaw> Kernel for ReducedKernel<L> {
    type State = (L::State, Vector6<f64>);

    fn components(&self) -> usize {
        self.state.components().len()
    }

    fn initial_state(&self) -> Self::State {
        (self.law.initial_state(), Vector6::zeros())
    }

    fn update(
        &self,
        strain: &[f64],
        (old, last_strain): &Self::State,
        context: &Context,
        stress: &mut [f64],
        stiffness: Option<(Stiffness, &mut [f64])>,
    ) -> Result<Self::State, MaterialError> {
        let kind = stiffness.as_ref().map(|(kind, _)| *kind);
        let mut full = *last_strain;
        for (&component, &value) in self.state.components().iter().zip(strain) {
            full[component] = value;
        }
        let response = self.state.reduction().update(&*self.law, &mut full, old, context, kind)?;
        Ok((unpack(response, self.state.components(), stress, stiffness)?, full))
    }

    fn is_settled(&self, (state, _): &Self::State) -> bool {
        self.law.is_settled(state)
    }

    fn utilisation(&self, (state, _): &Self::State) -> f64 {
        self.law.utilisation(state)
    }

    fn weaken(&self, (state, _): &mut Self::State) {
        self.law.weaken(state)
    }

    fn report(&self, (state, _): &Self::State) -> PointReport {
        self.law.report(state)
    }
}
