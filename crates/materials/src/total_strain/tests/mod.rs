//! Tests of the total-strain crack model, and the fixtures that they share.

mod reference;

use nalgebra::Vector3;

use super::*;
use crate::concrete::{Concrete, ConcreteProperties};
use crate::{Context, ContinuumLaw, Law, MaterialError, Response, Stiffness};

type Outcome = Result<(), MaterialError>;

const BAND: f64 = 100.0;
const PROPERTIES: ConcreteProperties = ConcreteProperties {
    compressive_strength: 30.0,
    tensile_strength: 3.0,
    modulus: 30_000.0,
    poisson_ratio: 0.2,
    fracture_energy: 0.1,
    crushing_energy: 25.0,
    aggregate_size: 16.0,
};

fn concrete() -> Concrete {
    Concrete::new(PROPERTIES).unwrap()
}

fn context() -> Context<'static> {
    Context::new().with_band_width(BAND)
}

fn fixed() -> TotalStrainCrack {
    TotalStrainCrack::new(concrete())
}

fn rotating() -> TotalStrainCrack {
    fixed().with_orientation(CrackOrientation::Rotating).unwrap()
}

/// The last response along a path of plane strains, each of which is accepted.
fn along(law: &TotalStrainCrack, path: &[[f64; 3]]) -> Response<3, TotalStrainState> {
    let start = Response::new(Vector3::zeros(), None, law.initial_state());
    path.iter().fold(start, |last, &strain| {
        law.update_plane_stress(&strain.into(), &last.state, &context(), Some(Stiffness::Tangent))
            .unwrap()
            .unwrap()
    })
}
