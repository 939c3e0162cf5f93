//! The suite must catch laws that are wrong on purpose.

use nalgebra::{Matrix3, Matrix6, Vector3, Vector6};

use super::{Property, Suite};
use crate::{
    Context, ContinuumLaw, Law, MaterialError, PointReport, Response, Stiffness, elastic::Elastic,
};

/// Hooke's law, with one property broken. Its history is the square of the last strain.
#[derive(Debug)]
struct Broken(Property);

impl Broken {
    fn sound() -> Elastic {
        Elastic::new(30_000.0, 0.2).unwrap()
    }
}

impl Law for Broken {
    type State = f64;

    fn initial_state(&self) -> f64 {
        0.0
    }

    fn report(&self, state: &f64) -> PointReport {
        let dissipated_energy = (self.0 == Property::Dissipation).then_some(30_000.0 * state);
        PointReport { dissipated_energy, ..PointReport::default() }
    }
}

impl ContinuumLaw for Broken {
    fn update(
        &self,
        strain: &Vector6<f64>,
        _: &f64,
        _: &Context,
        kind: Option<Stiffness>,
    ) -> Result<Response<6, f64>, MaterialError> {
        let mut matrix = Self::sound().matrix();
        matrix[(0, 0)] *= if self.0 == Property::RotationInvariance { 1.01 } else { 1.0 };
        let mut stress = matrix * strain;
        match (self.0, kind) {
            (Property::FiniteOutput, _) => {
                stress *= strain.norm() / strain.amax() * (strain.amax() / strain.norm())
            }
            (Property::Tangent, _) => matrix *= 1.01,
            (Property::DefiniteStiffness, Some(Stiffness::Secant)) => matrix = Matrix6::zeros(),
            _ => {}
        }
        Ok(Response::new(stress, Some(matrix), strain.norm_squared()))
    }

    fn update_plane_stress(
        &self,
        strain: &Vector3<f64>,
        _: &f64,
        _: &Context,
        _: Option<Stiffness>,
    ) -> Option<Result<Response<3, f64>, MaterialError>> {
        let matrix: Matrix3<f64> = Self::sound().plane_stress_matrix() * 1.001;
        Some(Ok(Response::new(matrix * strain, Some(matrix), 0.0)))
    }
}

#[test]
fn each_broken_property_is_caught() {
    use Property::*;
    for property in
        [FiniteOutput, Tangent, DefiniteStiffness, RotationInvariance, Dissipation, PlaneStress]
    {
        assert_eq!(Suite::new(1e-3).continuum(&Broken(property)).unwrap_err().property, property);
    }
}
