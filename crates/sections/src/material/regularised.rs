//! A curve as the law of a fibre whose length is not the one the curve was measured on.

use ferrocrete_materials::nalgebra::Vector3;
use ferrocrete_materials::require;
use ferrocrete_materials::{
    Context, Crack, CrackStatus, Description, Law, Material, MaterialError, PointReport, Stiffness,
    UniaxialLaw, UniaxialResponse,
};

use super::SectionMaterial;
use crate::error::Result;

/// Beyond the peak strain εp, σ(ε) = curve(εp + (ε − εp) h / ℓ) in a band of width h.
#[derive(Debug)]
struct Regularised {
    material: SectionMaterial,
    /// εp and ℓ, in compression and in tension. εp is infinite where the curve never falls.
    sides: [(f64, f64); 2],
}

impl SectionMaterial {
    /// The law for a fibre of a beam element. The falling branches of the curve are taken to hold
    /// over these lengths, and are stretched so that a band of any width dissipates the same.
    ///
    /// A material [from a law](Self::from_law) gives that law, which has its own fracture energy.
    ///
    /// # Errors
    /// Unless both lengths are positive.
    pub fn regularised(&self, crushing_length: f64, cracking_length: f64) -> Result<Material> {
        let sides = [
            (self.peak_strain(-1.0), require::positive("crushing_length", crushing_length)?),
            (self.peak_strain(1.0), require::positive("cracking_length", cracking_length)?),
        ];
        let own = || Material::uniaxial(Regularised { material: self.clone(), sides });
        Ok(self.source.clone().unwrap_or_else(own))
    }

    /// The strain of this sign at which the curve first falls, to a thousandth of itself.
    fn peak_strain(&self, sign: f64) -> f64 {
        let strain = |step: i32| sign * 1e-7 * 1.001_f64.powi(step);
        let size = |step| self.stress(strain(step)).abs();
        let falls = (0..16_000).find(|&step| size(step + 1) < (1.0 - 1e-12) * size(step));
        falls.map_or(sign * f64::INFINITY, strain)
    }
}

impl Law for Regularised {
    /// The strain on the curve, and the width over which a crack there opens.
    type State = [f64; 2];

    fn initial_state(&self) -> [f64; 2] {
        [0.0; 2]
    }

    fn describe(&self) -> Description {
        self.material.describe()
    }

    fn report(&self, &[strain, length]: &[f64; 2]) -> PointReport {
        let (material, mut report) = (&self.material, PointReport::default());
        let inelastic = strain - material.stress(strain) / material.modulus;
        if material.tensile_strength.is_some() {
            let limit = material.compression_limit.map_or(f64::NEG_INFINITY, |limit| -limit);
            report.crushed = strain < self.sides[0].0.max(limit);
            if strain > material.cracking_strain.unwrap_or(0.0) {
                let crack = Crack::new(Vector3::x(), inelastic, length, CrackStatus::Opening);
                report.cracks.push(crack);
            }
        } else if material.yield_strain.is_some_and(|limit| strain.abs() > limit) {
            report.plastic_strain = inelastic.abs();
        }
        report.ruptured = material.tension_limit.is_some_and(|limit| strain > limit);
        report
    }
}

impl UniaxialLaw for Regularised {
    fn update_uniaxial(
        &self,
        strain: f64,
        _: &[f64; 2],
        context: &Context,
        stiffness: Stiffness,
    ) -> std::result::Result<UniaxialResponse<[f64; 2]>, MaterialError> {
        if !strain.is_finite() {
            return Err(MaterialError::NotFinite);
        }
        let (peak, length) = self.sides[usize::from(strain > 0.0)];
        let (on_curve, rate) = if strain.abs() > peak.abs() {
            let rate = context.band_width(&Vector3::x())? / length;
            (peak + (strain - peak) * rate, rate)
        } else {
            (strain, 1.0)
        };
        let (stress, tangent) = self.material.curve.response(on_curve);
        let (elastic, least) = (self.material.modulus, 1e-6 * self.material.modulus);
        let modulus = match stiffness {
            // Concrete with no tension has a kink here, and must not start out slack.
            _ if strain == 0.0 => elastic,
            Stiffness::Elastic => elastic,
            Stiffness::Tangent => tangent * rate,
            Stiffness::Secant => (stress / strain).max(least),
            Stiffness::PositiveDefinite if tangent > 0.0 => (tangent * rate).max(least),
            Stiffness::PositiveDefinite => (0.1 * stress / strain).max(least),
        };
        Ok(UniaxialResponse::new(stress, modulus, [on_curve, length]))
    }
}

#[cfg(test)]
mod tests {
    use ferrocrete_materials::{StressState, concrete::Concrete};

    use super::super::Band;
    use super::*;
    use crate::{DesignConcrete, MeanConcrete, Softening};

    #[test]
    fn stretched_curves_pass_the_property_suite() {
        let concrete = Concrete::from_mean_strength(38.0).unwrap();
        let materials = [
            MeanConcrete::new(concrete, Softening::Cornelissen { length: 100.0 }).build(),
            MeanConcrete::new(concrete, Softening::NoTension).build(),
            DesignConcrete::eurocode2(30.0).map(Into::into),
            SectionMaterial::hardening_steel(200e3, 500.0, 600.0, 0.05),
        ];
        for material in materials.map(Result::unwrap) {
            let sides = [(material.peak_strain(-1.0), 400.0), (material.peak_strain(1.0), 20.0)];
            crate::tests::check_curve(&Regularised { material, sides });
        }
    }

    #[test]
    fn the_falling_branch_is_stretched_by_length_over_band() {
        let curve = [[-0.006, 0.0], [-0.002, -30.0], [0.0, 0.0], [1e-3, 0.0]];
        let law = SectionMaterial::polyline(&curve).unwrap().regularised(400.0, 100.0).unwrap();
        let mut points = law.points(StressState::Uniaxial, 2).unwrap();
        let (mut stresses, mut tangents) = ([0.0; 2], [0.0; 2]);
        // Half of the branch is 0.002 on the curve, and 0.008 in a band a quarter as long.
        let strains = [-0.001, -0.010];
        Band(Some(100.0)).update(&mut *points, &strains, &mut stresses, &mut tangents).unwrap();
        assert!(stresses.iter().all(|stress| (stress + 15.0).abs() < 0.02), "{stresses:?}");
        assert!((tangents[1] + 7500.0 / 4.0).abs() < 1e-6);
    }
}
