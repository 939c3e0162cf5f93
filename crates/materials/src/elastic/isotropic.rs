//! Hooke's law for an isotropic solid.

use nalgebra::{Matrix3, Matrix6, Vector3, Vector6};

use crate::{
    Context, ContinuumLaw, Description, Law, Material, MaterialError, Response, Stiffness,
    UniaxialLaw, UniaxialResponse, require,
};

/// Isotropic linear elasticity: σ = λ tr(ε) I + 2 G ε.
///
/// With Young's modulus E and Poisson's ratio ν, G = E / (2 (1 + ν)) and
/// λ = E ν / ((1 + ν)(1 − 2ν)). Any consistent units; small strains; no strength limit.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Elastic {
    modulus: f64,
    poisson_ratio: f64,
}

impl Elastic {
    /// A solid of the given Young's modulus and Poisson's ratio.
    ///
    /// # Errors
    /// Unless the modulus is positive and the ratio lies strictly between −1 and 0.5.
    pub fn new(modulus: f64, poisson_ratio: f64) -> Result<Self, MaterialError> {
        Ok(Self {
            modulus: require::positive("modulus", modulus)?,
            poisson_ratio: require::strictly_between("poisson_ratio", poisson_ratio, -1.0, 0.5)?,
        })
    }

    /// Young's modulus E.
    pub fn modulus(&self) -> f64 {
        self.modulus
    }

    /// Poisson's ratio ν.
    pub fn poisson_ratio(&self) -> f64 {
        self.poisson_ratio
    }

    /// The shear modulus G.
    pub fn shear_modulus(&self) -> f64 {
        self.modulus / (2.0 * (1.0 + self.poisson_ratio))
    }

    /// The bulk modulus K = E / (3 (1 − 2ν)).
    pub fn bulk_modulus(&self) -> f64 {
        self.modulus / (3.0 * (1.0 - 2.0 * self.poisson_ratio))
    }

    /// The matrix D of σ = D ε in three dimensions.
    pub fn matrix(&self) -> Matrix6<f64> {
        let shear = self.shear_modulus();
        let mut matrix =
            Matrix6::from_diagonal(&Vector6::new(2.0, 2.0, 2.0, 1.0, 1.0, 1.0)) * shear;
        let lame = self.bulk_modulus() - 2.0 * shear / 3.0;
        matrix.fixed_view_mut::<3, 3>(0, 0).add_scalar_mut(lame);
        matrix
    }

    /// The matrix D of σ = D ε in plane stress, for the components (xx, yy, xy).
    pub fn plane_stress_matrix(&self) -> Matrix3<f64> {
        let nu = self.poisson_ratio;
        Matrix3::new(1.0, nu, 0.0, nu, 1.0, 0.0, 0.0, 0.0, (1.0 - nu) / 2.0)
            * (self.modulus / (1.0 - nu * nu))
    }
}

impl Law for Elastic {
    type State = ();

    fn initial_state(&self) {}

    fn describe(&self) -> Description {
        Description::new("Isotropic elasticity")
            .with("modulus", self.modulus)
            .with("poisson_ratio", self.poisson_ratio)
    }
}

impl UniaxialLaw for Elastic {
    fn update_uniaxial(
        &self,
        strain: f64,
        _: &(),
        _: &Context,
        _: Stiffness,
    ) -> Result<UniaxialResponse<()>, MaterialError> {
        Ok(UniaxialResponse::new(self.modulus * strain, self.modulus, ()))
    }
}

impl ContinuumLaw for Elastic {
    fn update(
        &self,
        strain: &Vector6<f64>,
        _: &(),
        _: &Context,
        stiffness: Option<Stiffness>,
    ) -> Result<Response<6, ()>, MaterialError> {
        let matrix = self.matrix();
        Ok(Response::new(matrix * strain, stiffness.map(|_| matrix), ()))
    }

    fn update_plane_stress(
        &self,
        strain: &Vector3<f64>,
        _: &(),
        _: &Context,
        stiffness: Option<Stiffness>,
    ) -> Option<Result<Response<3, ()>, MaterialError>> {
        let matrix = self.plane_stress_matrix();
        Some(Ok(Response::new(matrix * strain, stiffness.map(|_| matrix), ())))
    }
}

impl From<Elastic> for Material {
    fn from(law: Elastic) -> Self {
        Material::continuum_and_uniaxial(law)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Suite;

    #[test]
    fn passes_the_property_suite() {
        let law = Elastic::new(30_000.0, 0.2).unwrap();
        Suite::new(1e-3).continuum(&law).unwrap();
        Suite::new(1e-3).uniaxial(&law).unwrap();
    }
}
