//! Properties of normal-weight concrete from its strength, in N, mm and MPa.
//!
//! `fck` is the characteristic and `fcm` the mean cylinder strength. These are bare formulas: they
//! do not check that a strength lies within the classes that their code covers. Those of Eurocode 2
//! and Model Code 2010 agree with structuralcodes 0.7.2. The manual's page `validation/sources.md`
//! has the sources of the others.

pub mod eurocode2;
pub mod in_structures;
pub mod model_code_1990;
pub mod model_code_2010;
pub mod rtd_2012;
pub mod rtd_2017;

/// The difference fcm − fck, in MPa (EN 1992-1-1:2004, table 3.1; Model Code 2010, eq. 5.1-1).
pub const STRENGTH_MARGIN: f64 = 8.0;

/// The characteristic strength of the codes' weakest class, in MPa.
pub const WEAKEST_CLASS: f64 = 12.0;

/// The least mean or characteristic strength from which properties are derived, in MPa.
pub const LEAST_STRENGTH: f64 = 5.0;

/// fck/fcm of the weakest class.
const WEAKEST_RATIO: f64 = WEAKEST_CLASS / (WEAKEST_CLASS + STRENGTH_MARGIN);

/// The mean strength fcm = fck + 8 (EN 1992-1-1:2004, table 3.1). Below class C12 it is fck/0.6,
/// the inverse of [`characteristic_strength`].
pub fn mean_strength(fck: f64) -> f64 {
    if fck < WEAKEST_CLASS { fck / WEAKEST_RATIO } else { fck + STRENGTH_MARGIN }
}

/// The characteristic strength fck = fcm − 8 (EN 1992-1-1:2004, table 3.1).
///
/// The codes stop at class C12, where fck = 0.6 fcm. Weaker concrete keeps that ratio here, as a
/// fixed margin would leave it next to no strength.
pub fn characteristic_strength(fcm: f64) -> f64 {
    (fcm - STRENGTH_MARGIN).max(WEAKEST_RATIO * fcm)
}

/// Linear interpolation in a table of rising arguments, whose end values hold beyond it.
pub(crate) fn interpolate(arguments: &[f64], values: &[f64], at: f64) -> f64 {
    let upper = arguments.partition_point(|&x| x < at).clamp(1, arguments.len() - 1);
    let share = (at - arguments[upper - 1]) / (arguments[upper] - arguments[upper - 1]);
    values[upper - 1] + share.clamp(0.0, 1.0) * (values[upper] - values[upper - 1])
}

#[cfg(test)]
mod tests {
    //! Reference values from an independent implementation of these equations.

    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn rtd_2012_gives_the_parameters_of_larsen_2015() {
        assert_relative_eq!(rtd_2012::modulus(37.2), 27_733.5, max_relative = 1e-4);
        assert_relative_eq!(rtd_2012::tensile_strength(29.2), 2.8601, max_relative = 1e-4);
        assert_relative_eq!(rtd_2012::fracture_energy(37.2, 10.0), 0.06584, max_relative = 1e-4);
    }

    #[test]
    fn rtd_2017_for_class_c30() {
        let fcm = mean_strength(30.0);
        assert_relative_eq!(rtd_2017::tensile_strength(30.0), 2.8965, max_relative = 1e-4);
        assert_relative_eq!(rtd_2017::modulus(fcm), 33_550.6, max_relative = 1e-4);
        assert_relative_eq!(rtd_2017::fracture_energy(fcm), 0.14050, max_relative = 1e-4);
    }

    #[test]
    fn eurocode_2_for_class_c30() {
        assert_relative_eq!(eurocode2::modulus(38.0), 32_836.6, max_relative = 1e-4);
        assert_relative_eq!(eurocode2::peak_strain(38.0), 2.16188e-3, max_relative = 1e-4);
        assert_relative_eq!(eurocode2::plasticity_number(38.0), 1.96153, max_relative = 1e-4);
    }

    #[test]
    fn formulas_for_high_strength_join_those_for_normal_strength() {
        let formulas: [fn(f64) -> f64; 5] = [
            eurocode2::tensile_strength,
            |fck| eurocode2::ultimate_strain(mean_strength(fck)),
            eurocode2::parabola_peak_strain,
            eurocode2::parabola_ultimate_strain,
            eurocode2::parabola_exponent,
        ];
        for formula in formulas {
            assert_relative_eq!(formula(49.999), formula(50.001), max_relative = 5e-3);
        }
    }

    /// The values of structuralcodes 0.7.2.
    #[test]
    fn model_code_2010_tabulates_every_class() {
        use model_code_2010::{peak_strain, plasticity_number, ultimate_strain};
        for (fck, expected) in [
            (12.0, [1.9, 3.5, 2.44]),
            (25.0, [2.2, 3.5, 2.15]),
            (35.0, [2.3, 3.5, 1.92]),
            (55.0, [2.6, 3.4, 1.61]),
            (110.0, [3.0, 3.0, 1.24]),
            (120.0, [3.0, 3.0, 1.18]),
        ] {
            let found =
                [1e3 * peak_strain(fck), 1e3 * ultimate_strain(fck), plasticity_number(fck)];
            assert_relative_eq!(found[..], expected, max_relative = 1e-12);
        }
    }

    #[test]
    fn mean_and_characteristic_strengths_are_inverses_for_weak_concrete_too() {
        for fcm in [5.0, 11.0, 15.0, 20.0, 38.0] {
            assert_relative_eq!(mean_strength(characteristic_strength(fcm)), fcm, epsilon = 1e-12);
        }
    }

    #[test]
    fn tables_are_interpolated_and_hold_their_ends() {
        let at = |x| interpolate(&[1.0, 2.0, 4.0], &[10.0, 20.0, 0.0], x);
        assert_eq!([0.0, 1.5, 2.0, 3.0, 9.0].map(at), [10.0, 15.0, 20.0, 10.0, 0.0]);
    }
}
