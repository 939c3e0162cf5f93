//! Unless a test names another source, its reference values are from an independent
//! implementation of these equations.

mod cases;
mod formulas;
mod robustness;

use nalgebra::{SMatrix, SVector, Vector3, Vector6};

use super::*;
use crate::concrete::{Concrete, ConcreteProperties};
use crate::{Context, ContinuumLaw, Law, Response, Stiffness, StressState};

fn concrete(modulus: f64, compression: f64, tension: f64, energy: f64) -> Concrete {
    Concrete::new(ConcreteProperties {
        compressive_strength: compression,
        tensile_strength: tension,
        modulus,
        poisson_ratio: 0.2,
        fracture_energy: energy,
        crushing_energy: 250.0 * energy,
        aggregate_size: 16.0,
    })
    .unwrap()
}

/// The published plasticity with the given strain at the peak and c₀.
fn published_plasticity(peak_strain: f64, amplification: f64) -> CompressionPlasticity {
    let plasticity = CompressionPlasticity::default().with_crushing(Crushing::ModelCode1990);
    plasticity
        .with_peak_strain(peak_strain)
        .unwrap()
        .with_flow_amplification(amplification)
        .unwrap()
}

fn drucker_prager() -> CompressionPlasticity {
    let surface = YieldSurface::DruckerPrager { biaxial_ratio: 1.16 };
    CompressionPlasticity::default().with_surface(surface).unwrap()
}

/// A material point in plane stress (`N` = 3) or in a solid (`N` = 6).
#[derive(Clone)]
struct Specimen<const N: usize> {
    law: MultiFixedCrack,
    context: Context<'static>,
    state: MultiFixedState,
    strain: SVector<f64, N>,
    stress: SVector<f64, N>,
}

impl<const N: usize> Specimen<N> {
    fn new(law: &MultiFixedCrack, band_width: f64) -> Self {
        let (context, zero) = (Context::new().with_band_width(band_width), SVector::zeros());
        Self { law: law.clone(), context, state: law.initial_state(), strain: zero, stress: zero }
    }

    /// The response to a strain, which is not kept.
    fn probe(&self, strain: &SVector<f64, N>, kind: Stiffness) -> Response<N, MultiFixedState> {
        fn resized<const M: usize, const N: usize>(
            response: Response<M, MultiFixedState>,
        ) -> Response<N, MultiFixedState> {
            let matrix = response.stiffness.map(|d| SMatrix::from_column_slice(d.as_slice()));
            Response::new(
                SVector::from_column_slice(response.stress.as_slice()),
                matrix,
                response.state,
            )
        }
        let (Self { law, state, context, .. }, values) = (self, strain.as_slice());
        let response = if N == 3 {
            let strain = Vector3::from_column_slice(values);
            law.update_plane_stress(&strain, state, context, Some(kind)).unwrap().map(resized)
        } else {
            law.update(&Vector6::from_column_slice(values), state, context, Some(kind)).map(resized)
        };
        response.unwrap_or_else(|error| panic!("{error} at {values:?} from {state:?}"))
    }

    /// Repeats `update` until the history has settled.
    fn settle(&mut self, update: impl Fn(&mut Self) -> Response<N, MultiFixedState>) {
        for _ in 0..100 {
            let response = update(self);
            (self.stress, self.state) = (response.stress, response.state);
            if self.law.is_settled(&self.state) {
                return;
            }
        }
        panic!("the point did not settle");
    }

    /// Goes straight to a strain.
    fn go(&mut self, target: impl Into<SVector<f64, N>>, steps: usize) -> SVector<f64, N> {
        let (start, target) = (self.strain, target.into());
        for step in 1..=steps {
            self.strain = start.lerp(&target, step as f64 / steps as f64);
            self.settle(|point| point.probe(&point.strain, Stiffness::Tangent));
        }
        self.stress
    }

    /// The largest difference between the tangent and central differences, as a share of E.
    fn tangent_error(&self, strain: &SVector<f64, N>) -> f64 {
        let tangent = self.probe(strain, Stiffness::Tangent).stiffness.unwrap();
        let error = |column: usize| {
            let step = SVector::from_fn(|i, _| if i == column { 1e-9 } else { 0.0 });
            let [above, below] =
                [step, -step].map(|d| self.probe(&(strain + d), Stiffness::Elastic));
            ((above.stress - below.stress) / 2e-9 - tangent.column(column)).amax()
        };
        (0..N).map(error).fold(0.0, f64::max) / self.law.concrete.modulus()
    }
}

impl Specimen<6> {
    /// Goes to the given strains of a stress state, and returns σxx.
    fn go_in(&mut self, state: StressState, target: &[f64], steps: usize) -> f64 {
        let start = self.strain;
        for step in 1..=steps {
            for (&i, target) in state.components().iter().zip(target) {
                self.strain[i] = start[i] + (target - start[i]) * step as f64 / steps as f64;
            }
            self.settle(|Self { law, strain, state: old, context, .. }| {
                state.reduction().update(law, strain, old, context, None).unwrap()
            });
        }
        self.stress[0]
    }

    fn pull(&mut self, strain: f64, steps: usize) -> f64 {
        self.go_in(StressState::Uniaxial, &[strain], steps)
    }
}
