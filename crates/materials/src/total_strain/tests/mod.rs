//! Tests of the total-strain crack model, and the fixtures that they share.

mod behaviour;
mod curves;
mod interlock;
mod reference;
mod robustness;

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
    let law = TotalStrainCrack::new(concrete()).with_interlock(Interlock::None);
    law.with_orientation(CrackOrientation::Fixed).unwrap()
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

fn tension_curves() -> Vec<TensionCurve> {
    vec![
        TensionCurve::Linear,
        TensionCurve::Exponential,
        TensionCurve::Hordijk,
        TensionCurve::Bilinear,
        TensionCurve::OpeningTable(vec![(0.0, 3.0), (0.02, 1.0), (0.14, 0.0)]),
        TensionCurve::FibreLinear {
            residual_strength_1: 3.0,
            residual_strength_3: 2.5,
            ultimate_opening: 2.5,
        },
        TensionCurve::FibreRigidPlastic { residual_strength_3: 2.4, ultimate_opening: 1.5 },
        TensionCurve::Elastic,
        TensionCurve::Ideal,
        TensionCurve::Brittle,
        TensionCurve::LinearToStrain { ultimate_strain: 2e-3 },
        TensionCurve::Multilinear(vec![(0.0, 0.0), (1e-4, 3.0), (3e-4, 3.5), (1e-3, 0.5)]),
        TensionCurve::VecchioCollins { yield_strain: 2.5e-3 },
        TensionCurve::CollinsMitchell { yield_strain: 2.5e-3 },
        TensionCurve::BelarbiHsu { yield_strain: 2.5e-3 },
    ]
}

fn compression_curves() -> Vec<CompressionCurve> {
    vec![
        CompressionCurve::Parabolic,
        CompressionCurve::Thorenfeldt,
        CompressionCurve::Eurocode2,
        CompressionCurve::ParabolaRectangle,
        CompressionCurve::ModelCode2010,
        CompressionCurve::Ideal,
        CompressionCurve::Multilinear(vec![(5e-4, 15.0), (2e-3, 30.0), (6e-3, 6.0)]),
        CompressionCurve::Elastic,
    ]
}

/// Each shear-retention law, with its β for a linear softening curve at a strain of 5e-4, where
/// the stress is 15/17 and so the secant modulus is E/17.
fn retention_laws() -> Vec<(ShearRetention, f64)> {
    let width = BAND * 5e-4 * 16.0 / 17.0;
    vec![
        (ShearRetention::Damage, 1.0 / 17.0),
        (ShearRetention::DamageWithPoisson, 1.2 / 17.2),
        (ShearRetention::Constant(0.2), 0.2),
        (ShearRetention::AggregateSize { mean_size: 8.0 }, 1.0 - 2.0 * width / 8.0),
        (ShearRetention::AlMahaidi, 0.08),
        (ShearRetention::Table(vec![(0.0, 0.5), (1e-3, 0.1)]), 0.3),
    ]
}
