//! Beams and walls on bricks with the Kotsovos model, all built by one set of rules.
//!
//! The rules and the results are in `docs/validation/kotsovos.md`.

pub mod beams;
pub mod sensitivity;
pub mod walls;

use ferrocrete::prelude::*;

/// A model, or why it could not be built.
pub type Built<T = Model> = crate::Outcome<T>;

/// An analysis ends, at the latest, at this share of the span or height.
const LARGEST_DRIFT: f64 = 0.02;

/// A model of a laboratory test, and the load that the test reached.
#[derive(Debug, Clone)]
pub struct Specimen {
    /// The name in the test report.
    pub name: &'static str,
    /// The model. It knows nothing of the measured load.
    pub model: Model,
    /// The measured peak load, in N.
    pub measured: f64,
}

/// The three beams and the twelve walls.
///
/// # Errors
/// If a model is invalid.
pub fn specimens() -> Built<Vec<Specimen>> {
    Ok([beams::specimens()?, walls::specimens()?].concat())
}

/// The mean and the coefficient of variation of a sample.
pub fn statistics(values: &[f64]) -> (f64, f64) {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let variance = values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0);
    (mean, variance.sqrt() / mean)
}

/// A model whose cells of the set `concrete` are enhanced bricks of this cylinder strength.
fn concrete_model(mesh: Mesh, strength: f64, symmetry_factor: f64) -> Built {
    let mut model = Model::new(mesh);
    let bricks = Continuum::solid().enhanced();
    model.add_part("concrete", "concrete", bricks, Kotsovos::new(strength)?)?;
    model.add_support(Support::fixed(Selection::z(0.0), [Z]));
    model.set_symmetry_factor(symmetry_factor)?;
    Ok(model)
}

/// The bilinear steel of Engen et al.
fn steel(yield_strength: f64) -> Built<Steel> {
    Ok(Steel::new(200_000.0, yield_strength)?.with_hardening(2000.0)?)
}
