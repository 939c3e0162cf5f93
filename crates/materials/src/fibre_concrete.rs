//! Steel-fibre concrete from the residual strengths of notched beams.

use ferrocrete_codes::concrete::model_code_2010;

use crate::total_strain::{TensionCurve, TotalStrainCrack};
use crate::{MaterialError, UnitSystem, concrete::Concrete, require};

/// The residual flexural strengths fR1 and fR3, at mouth openings of 0.5 and 2.5 mm (EN 14651).
///
/// They give the linear model of Model Code 2010, 5.6.4, in mm and MPa: see
/// [`TensionCurve::FibreLinear`]. It does not cover concrete that hardens in tension, nor the
/// orientation of the fibres. Its stresses agree with several public programs.
///
/// ```
/// use ferrocrete_materials::{concrete::Concrete, fibre_concrete::ResidualStrengths};
///
/// let law = ResidualStrengths::new(4.0, 3.0)?.law(Concrete::from_mean_strength(45.0)?)?;
/// # Ok::<(), ferrocrete_materials::MaterialError>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ResidualStrengths {
    first: f64,
    third: f64,
}

/// The sizes of a notched beam in three-point bending, in mm.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct NotchedBeam {
    /// The span l.
    pub span: f64,
    /// The width b.
    pub width: f64,
    /// The depth h above the notch.
    pub ligament: f64,
}

impl ResidualStrengths {
    /// From fR1 and fR3.
    ///
    /// # Errors
    /// Unless fR1 is positive, and fR3 is zero or more.
    pub fn new(first: f64, third: f64) -> Result<Self, MaterialError> {
        Ok(Self {
            first: require::positive("residual_strength_1", first)?,
            third: require::non_negative("residual_strength_3", third)?,
        })
    }

    /// From the loads F on a beam at the two openings, in N: fR = 3 F l / (2 b h²).
    ///
    /// # Errors
    /// As for [`new`](Self::new), and unless the sizes are positive.
    pub fn from_test(beam: NotchedBeam, loads: [f64; 2]) -> Result<Self, MaterialError> {
        let per_load = 1.5 * require::positive("span", beam.span)?
            / require::positive("width", beam.width)?
            / require::positive("ligament", beam.ligament)?.powi(2);
        Self::new(per_load * loads[0], per_load * loads[1])
    }

    /// The tensile stress that is left at an ultimate opening w, in mm:
    /// fFtu = fFts − w/2.5 (fFts − 0.5 fR3 + 0.2 fR1) ≥ 0, with fFts = 0.45 fR1.
    pub fn residual_stress(&self, opening: f64) -> f64 {
        model_code_2010::fibre_residual_stress(self.first, self.third, opening)
    }

    /// The curve in tension up to an opening of 2.5 mm, for a smeared or a discrete crack.
    pub fn curve(&self) -> TensionCurve {
        self.curve_in(UnitSystem::NEWTON_MILLIMETRE)
    }

    fn curve_in(&self, units: UnitSystem) -> TensionCurve {
        TensionCurve::FibreLinear {
            residual_strength_1: self.first,
            residual_strength_3: self.third,
            ultimate_opening: 2.5 * units.millimetre(),
        }
    }

    /// The default crack model of `concrete`, with this curve in tension.
    ///
    /// # Errors
    /// If the fibres carry more than the tensile strength of the concrete, or add nothing to it.
    pub fn law(&self, concrete: Concrete) -> Result<TotalStrainCrack, MaterialError> {
        TotalStrainCrack::new(concrete).with_tension(self.curve_in(concrete.units()))
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;
    use crate::{Context, driver::Driver, testing::Suite};

    /// By hand: 12.5 kN on the standard beam is 4 MPa; 0.45 × 4 = 1.8, and 0.5 × 3 − 0.2 × 4 = 0.7.
    #[test]
    fn a_crack_carries_the_residual_stresses_of_the_code() {
        let beam = NotchedBeam { span: 500.0, width: 150.0, ligament: 125.0 };
        let fibres = ResidualStrengths::from_test(beam, [12_500.0, 9375.0]).unwrap();
        assert_relative_eq!([0.0, 2.5].map(|w| fibres.residual_stress(w))[..], [1.8, 0.7]);

        let law = fibres.law(Concrete::from_mean_strength(45.0).unwrap()).unwrap();
        let mut driver = Driver::uniaxial(&law, Context::new().with_band_width(50.0));
        for (opening, stress) in [(0.5, 1.8), (2.5, 0.7)] {
            let strain = opening / 50.0 + stress / law.concrete().modulus();
            let found = driver.strain_to(&[strain], 10).unwrap().stress[0];
            assert_relative_eq!(found, stress, max_relative = 1e-3);
        }
        Suite::new(0.02).uniaxial(&law).unwrap();
    }

    /// By hand: from 1.8 at no opening to 0.2 at 2.5 mm, the line has 1.48 at 0.5 mm.
    #[test]
    fn fibres_that_soften_much_get_a_warning() {
        let warnings = |third| {
            let concrete = Concrete::from_mean_strength(45.0).unwrap();
            let law = ResidualStrengths::new(4.0, third).unwrap().law(concrete).unwrap();
            crate::Law::check(&law, &Context::new()).unwrap().concat()
        };
        assert!(warnings(2.0).contains("only 1.48 MPa"));
        assert_eq!(warnings(4.0), "");
    }
}
