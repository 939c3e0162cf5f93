use super::*;
use crate::error::Result;
use crate::testing::{close, rejects};
use crate::{CodeError, PartialFactors};

/// Reference values from an independent implementation of these equations.
#[test]
fn ecov_from_two_peaks() -> Result<()> {
    let design = SafetyFormat::ecov().design_resistance(&[1000.0, 850.0])?;
    let found = [design.variation.unwrap(), design.resistance_factor, design.resistance];
    close(found, [0.098496, 1.34909, 699.28], 1e-5);
    assert_eq!(design.warning, None);
    Ok(())
}

#[test]
fn ecov_flags_peaks_that_are_close_or_out_of_order() -> Result<()> {
    let format = SafetyFormat::ecov().with_reliability(1.0, 4.0)?.with_model_factor(1.25)?;
    for (peak, warning) in [(990.0, Warning::LowVariation), (1010.0, Warning::PeaksOutOfOrder)] {
        let design = format.design_resistance(&[1000.0, peak])?;
        assert_eq!(design.warning, Some(warning));
        close([design.resistance], [800.0 * (-0.2f64).exp()], 1e-12);
    }
    Ok(())
}

/// The global format is calibrated so that a tie gets its design strength: 1.1/1.27 = 1/1.15.
#[test]
fn formats_agree_on_a_tie_and_on_a_strut() -> Result<()> {
    for format in [SafetyFormat::partial_factor(), SafetyFormat::global_resistance()] {
        let tie = format.assess(|values| values.steel(500.0))?;
        let strut =
            format.assess(|values| values.concrete(30.0).map(|c| c.compressive_strength))?;
        close([tie.resistance, strut.resistance], [434.78, 20.0], 6e-3);
    }
    Ok(())
}

/// Reference values for C30 and B500 from an independent implementation of these equations.
#[test]
fn material_values() -> Result<()> {
    for (values, expected) in [
        (MaterialValues::Mean, [38.0, 2.8965, 550.0]),
        (MaterialValues::Characteristic, [30.0, 0.7 * 2.8965, 500.0]),
        (MaterialValues::Design(PartialFactors::DESIGN), [20.0, 0.7 * 2.8965 / 1.5, 434.78]),
        (MaterialValues::GlobalResistance, [25.5, 0.3 * 25.5f64.powf(2.0 / 3.0), 550.0]),
    ] {
        let concrete = values.concrete(30.0)?;
        close(
            [concrete.compressive_strength, concrete.tensile_strength, values.steel(500.0)?],
            expected,
            1e-4,
        );
    }
    let mean = MaterialValues::Mean.concrete(30.0)?;
    close(
        [mean.modulus, mean.fracture_energy, mean.crushing_energy],
        [33_550.6, 0.1405, 35.125],
        1e-4,
    );
    Ok(())
}

/// RTD 1016-1:2020 for C30: 0.7 × 0.073 × 38^0.18, and 250 × 30/38 × 0.073 × 38^0.18.
#[test]
fn characteristic_energies_are_those_of_the_guideline() -> Result<()> {
    let values = MaterialValues::Characteristic.concrete(30.0)?;
    close([values.fracture_energy, values.crushing_energy], [0.09835, 27.73], 1e-3);
    let design = MaterialValues::Design(PartialFactors::DESIGN).concrete(30.0)?;
    close([design.fracture_energy, design.crushing_energy], [0.09835 / 1.5, 27.73 / 1.5], 1e-3);
    Ok(())
}

/// Closed forms. The logarithms ±0.1 have y = 0 and s² = 0.04/3, so σ² = 0.04.
#[test]
fn statistics_of_small_samples() -> Result<()> {
    let sample = ModelUncertainty::from_sample(&[1.0, 1.2, 1.4])?;
    close([sample.mean(), sample.variation()], [1.2, 0.2 / 1.2], 1e-12);
    let estimate = ModelUncertainty::bayesian(&[0.1, -0.1, 0.1, -0.1].map(f64::exp))?;
    close([estimate.mean(), estimate.variation()], [0.02f64.exp(), 0.04f64.exp_m1().sqrt()], 1e-12);
    close([ModelUncertainty::new(1.25, 0.125)?.model_factor(5.0)?], [0.8 * 0.2f64.exp()], 1e-12);
    Ok(())
}

#[test]
fn bad_input_is_named() {
    rejects(SafetyFormat::ecov().design_resistance(&[1.0]), "peaks");
    rejects(SafetyFormat::ecov().assess(|_| Ok::<_, CodeError>(f64::NAN)), "peak");
    rejects(SafetyFormat::ecov().assess(|values| values.steel(5e8)), "yield_strength");
    rejects(SafetyFormat::ecov().with_resistance_factor(1.3), "resistance_factor");
    rejects(SafetyFormat::partial_factor().with_reliability(0.8, 3.8), "reliability");
    rejects(ModelUncertainty::bayesian(&[1.0, 1.1, 1.2]), "ratios");
    rejects(ModelUncertainty::from_sample(&[1.0, 0.0]), "ratio");
}

#[test]
fn a_least_variation_and_other_partial_factors_are_used() -> Result<()> {
    let floored = SafetyFormat::ecov().with_least_variation(0.2)?;
    assert_eq!(floored.design_resistance(&[100.0, 99.0])?.variation, Some(0.2));
    let unity = PartialFactors::UNITY;
    let format = SafetyFormat::partial_factor().with_partial_factors(unity)?;
    assert_eq!(format.analyses(), [MaterialValues::Design(unity)]);
    Ok(())
}
