//! The nonlinearity of a point whose cracks have all closed.
//!
//! Such a point may stay on the envelope, where the curves of an intact one have no potential and
//! iterations stall. So it yields on von Mises's surface, and hardens along their uniaxial curve.

use nalgebra::{Matrix6, Vector6};

use super::{
    envelope::Octahedral,
    intact::{Intact, Moduli},
    root,
};

impl Intact {
    /// The plastic part of the octahedral shear strain at which uniaxial compression has this τ.
    fn plastic_shear(&self, shear: f64) -> f64 {
        let pressure = shear / std::f64::consts::SQRT_2;
        let shortening = |bulk: f64, modulus: f64, internal: f64| {
            pressure / modulus + (pressure + internal) / (3.0 * bulk)
        };
        let internal = self.internal_pressure(pressure, shear);
        let whole = shortening(self.bulk_moduli(pressure).0, self.shear_moduli(shear).0, internal);
        (whole - shortening(self.initial.bulk, self.initial.shear, 0.0)) / std::f64::consts::SQRT_2
    }

    /// The `linear` stress after yielding beyond the `largest_shear` so far, and whether it yields.
    pub fn yielded(
        &self,
        moduli: &Moduli,
        linear: &Vector6<f64>,
        largest_shear: f64,
    ) -> (Vector6<f64>, bool) {
        let at = Octahedral::of(linear);
        let (excess, before) = (at.shear - largest_shear, self.plastic_shear(largest_shear));
        if excess <= 1e-10 * at.shear {
            return (*linear, false);
        }
        let flow = |gain: f64| self.plastic_shear(largest_shear + gain) - before;
        let gain = root(|gain| gain + 2.0 * moduli.shear * flow(gain).max(0.0) - excess, excess);
        (linear - at.deviator * ((excess - gain) / at.shear), true)
    }

    /// The tangent of [`yielded`](Self::yielded) for a short step that ends at this stress.
    pub fn yielding_matrix(&self, moduli: &Moduli, stress: &Vector6<f64>) -> Matrix6<f64> {
        let at = Octahedral::of(stress);
        let step = 1e-6 * at.shear;
        let flow = (self.plastic_shear(at.shear + step) - self.plastic_shear(at.shear)) / step;
        let lost = 1.0 - 1.0 / (1.0 + 2.0 * moduli.shear * flow.max(0.0));
        let direction = at.deviator / at.shear;
        moduli.matrix() - direction * direction.transpose() * (2.0 * moduli.shear * lost / 3.0)
    }
}
