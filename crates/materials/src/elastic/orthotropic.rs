//! Hooke's law for a solid with three planes of symmetry.

use nalgebra::{Matrix3, Matrix6, Vector3, Vector6};

use crate::{
    Context, ContinuumLaw, Description, Law, Material, MaterialError, Response, Stiffness, require,
    voigt,
};

/// The nine constants of an [`Orthotropic`] solid, in its own axes 1, 2, 3.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct OrthotropicConstants {
    /// E₁, E₂, E₃.
    pub moduli: [f64; 3],
    /// ν₁₂, ν₂₃, ν₃₁, where νᵢⱼ is the contraction along j under a stress along i.
    pub poisson_ratios: [f64; 3],
    /// G₁₂, G₂₃, G₃₁.
    pub shear_moduli: [f64; 3],
}

/// Orthotropic linear elasticity: εᵢ = σᵢ/Eᵢ − Σ νⱼᵢ σⱼ/Eⱼ and γᵢⱼ = τᵢⱼ/Gᵢⱼ in the material's
/// axes, with νᵢⱼ/Eᵢ = νⱼᵢ/Eⱼ.
///
/// Any consistent units; small strains; no strength limit. Plane models need one material axis
/// along z.
#[derive(Debug, Clone, PartialEq)]
pub struct Orthotropic {
    constants: OrthotropicConstants,
    axes: Matrix3<f64>,
    local: Matrix6<f64>,
    global: Matrix6<f64>,
}

impl Orthotropic {
    /// A solid whose axes are x, y and z.
    ///
    /// # Errors
    /// Unless the moduli are positive, and every strain stores energy.
    pub fn new(constants: OrthotropicConstants) -> Result<Self, MaterialError> {
        let mut compliance = Matrix3::zeros();
        let mut local = Matrix6::zeros();
        for i in 0..3 {
            let (j, modulus) = ((i + 1) % 3, require::positive("moduli", constants.moduli[i])?);
            compliance[(i, i)] = 1.0 / modulus;
            compliance[(i, j)] =
                -require::finite("poisson_ratios", constants.poisson_ratios[i])? / modulus;
            compliance[(j, i)] = compliance[(i, j)];
            local[(i + 3, i + 3)] = require::positive("shear_moduli", constants.shear_moduli[i])?;
        }
        let factor = compliance.cholesky().ok_or_else(|| MaterialError::Invalid {
            name: "poisson_ratios",
            reason: "they are too large for these moduli: some strain would release energy".into(),
        })?;
        local.fixed_view_mut::<3, 3>(0, 0).copy_from(&factor.inverse());
        Ok(Self { constants, axes: Matrix3::identity(), local, global: local })
    }

    /// Turns axis 1 along `first`, and axis 2 into the plane of `first` and `second`.
    ///
    /// # Errors
    /// If the two vectors do not span a plane.
    pub fn with_axes(
        self,
        first: Vector3<f64>,
        second: Vector3<f64>,
    ) -> Result<Self, MaterialError> {
        let (first, third) = (first.normalize(), first.normalize().cross(&second.normalize()));
        if !(1e-6..2.0).contains(&third.norm()) {
            let reason = "the two vectors must be finite, and neither zero nor parallel".into();
            return Err(MaterialError::Invalid { name: "axes", reason });
        }
        let third = third.normalize();
        let axes = Matrix3::from_columns(&[first, third.cross(&first), third]).transpose();
        let rotation = voigt::strain_rotation(&axes);
        Ok(Self { axes, global: rotation.transpose() * self.local * rotation, ..self })
    }

    /// The matrix D of σ = D ε, in the global axes.
    pub fn matrix(&self) -> Matrix6<f64> {
        self.global
    }
}

impl Law for Orthotropic {
    type State = ();

    fn initial_state(&self) {}

    fn describe(&self) -> Description {
        let axis = |i| format!("{:?}", self.axes.row(i).transpose().as_slice());
        Description::new("Orthotropic elasticity")
            .with("moduli", format_args!("{:?}", self.constants.moduli))
            .with("poisson_ratios", format_args!("{:?}", self.constants.poisson_ratios))
            .with("shear_moduli", format_args!("{:?}", self.constants.shear_moduli))
            .with("first_axis", axis(0))
            .with("second_axis", axis(1))
    }
}

impl ContinuumLaw for Orthotropic {
    fn update(
        &self,
        strain: &Vector6<f64>,
        _: &(),
        _: &Context,
        stiffness: Option<Stiffness>,
    ) -> Result<Response<6, ()>, MaterialError> {
        Ok(Response::new(self.global * strain, stiffness.map(|_| self.global), ()))
    }
}

impl From<Orthotropic> for Material {
    fn from(law: Orthotropic) -> Self {
        Material::continuum(law)
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;
    use crate::{
        driver::{Driver, Target},
        testing::{Property, Suite},
    };

    const CONSTANTS: OrthotropicConstants = OrthotropicConstants {
        moduli: [12_000.0, 800.0, 500.0],
        poisson_ratios: [0.4, 0.3, 0.02],
        shear_moduli: [700.0, 60.0, 600.0],
    };

    /// The closed form 1/E = c⁴/E₁ + s⁴/E₂ + c² s² (1/G₁₂ − 2 ν₁₂/E₁), at 30°.
    #[test]
    fn the_modulus_at_an_angle_is_that_of_laminate_theory() {
        let law = Orthotropic::new(CONSTANTS).unwrap();
        let law = law.with_axes(Vector3::new(3f64.sqrt(), 1.0, 0.0), Vector3::y()).unwrap();
        let mut driver = Driver::continuum(&law, Context::new());
        let strain = driver.go_to(&[Target::Stress(1.0)], 1).unwrap().strain[0];
        let expected = 0.5625 / 12_000.0 + 0.0625 / 800.0 + 0.1875 * (1.0 / 700.0 - 0.8 / 12_000.0);
        assert_relative_eq!(strain, expected, max_relative = 1e-9);
    }

    #[test]
    fn unstable_constants_are_refused() {
        assert!(
            Orthotropic::new(OrthotropicConstants { poisson_ratios: [0.4, 0.3, 0.4], ..CONSTANTS })
                .is_err()
        );
    }

    #[test]
    fn passes_the_property_suite() {
        let suite =
            Suite::new(1e-3).waiving(Property::RotationInvariance, "it has axes of its own");
        suite.continuum(&Orthotropic::new(CONSTANTS).unwrap()).unwrap();
    }
}
