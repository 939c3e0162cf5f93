//! The envelopes against their closed forms.

use approx::assert_relative_eq;

use super::*;
use crate::UniaxialLaw;

/// The midpoint rule.
fn integral(from: f64, to: f64, function: impl Fn(f64) -> f64) -> f64 {
    let step = (to - from) / 50_000.0;
    (0..50_000).map(|i| step * function(from + (f64::from(i) + 0.5) * step)).sum()
}

fn tension(curve: TensionCurve, strain: f64) -> f64 {
    TensionEnvelope::new(&concrete(), curve).unwrap().at(strain, BAND).unwrap().stress
}

#[test]
fn a_band_of_any_width_dissipates_the_fracture_energy() -> Outcome {
    for curve in tension_curves().into_iter().take(5) {
        let law = fixed().with_tension(curve)?;
        // The widest band has its strength lowered.
        for band in [10.0, 100.0, 2000.0] {
            let end = 1.2 / band;
            let area = integral(0.0, end, |e| law.tension().at(e, band).unwrap().stress);
            assert_relative_eq!(band * area, 0.1, max_relative = 1e-4);
            let context = Context::new().with_band_width(band);
            let broken =
                law.update_uniaxial(end, &law.initial_state(), &context, Stiffness::Secant)?;
            let reported = law.report(&broken.state).dissipated_energy.unwrap();
            assert_relative_eq!(band * reported, 0.1, max_relative = 1e-4);
        }
    }
    Ok(())
}

#[test]
fn crushing_dissipates_its_energy_under_any_confinement() -> Outcome {
    let envelope = CompressionEnvelope::new(&concrete(), CompressionCurve::Parabolic)?;
    for factor in [1.0, 2.0] {
        let stress = |strain| envelope.at(strain, BAND, factor).unwrap().stress;
        let peak = factor * envelope.peak_strain();
        assert_relative_eq!(stress(peak), factor * 30.0, max_relative = 1e-12);
        assert_relative_eq!(BAND * integral(peak, 0.02, stress), 25.0, max_relative = 1e-6);
    }
    for curve in [CompressionCurve::Eurocode2, CompressionCurve::ParabolaRectangle] {
        let envelope = CompressionEnvelope::new(&concrete(), curve)?;
        let tail = integral(0.0035, 0.1, |e| envelope.at(e, BAND, 1.0).unwrap().stress);
        assert_relative_eq!(BAND * tail, 25.0, max_relative = 1e-6);
    }
    Ok(())
}

#[test]
fn every_compression_curve_peaks_at_the_strength() -> Outcome {
    for strength in [12.0, 38.0, 98.0, 128.0] {
        let concrete = Concrete::from_mean_strength(strength)?;
        for curve in compression_curves().into_iter().take(6) {
            let envelope = CompressionEnvelope::new(&concrete, curve)?;
            let stress = |strain| envelope.at(strain, BAND, 1.0).unwrap().stress;
            assert_relative_eq!(stress(envelope.peak_strain()), strength, max_relative = 1e-12);
            let mut stresses = (0..1000).map(|i| stress(f64::from(i) * 2e-5));
            assert!(stresses.all(|s| (0.0..strength + 1e-9).contains(&s)), "{envelope:?}");
        }
    }
    Ok(())
}

#[test]
fn specimen_length_and_residual_strength_hold_in_any_order() -> Outcome {
    let table = CompressionCurve::Multilinear(vec![(5e-4, 15.0), (2e-3, 30.0), (4e-3, 0.0)]);
    let law = fixed()
        .with_specimen_length(300.0)?
        .with_residual_strength(0.1)?
        .with_compression(table)?;
    assert_relative_eq!(law.compression().at(5e-3, BAND, 1.0)?.stress, 15.0, epsilon = 1e-12);
    assert_relative_eq!(law.compression().at(1.0, BAND, 1.0)?.stress, 3.0, epsilon = 1e-12);
    Ok(())
}

#[test]
fn curves_in_total_strain_follow_their_formulas() {
    let yield_strain = 2.5e-3;
    for (curve, expected) in [
        (TensionCurve::Elastic, 30.0),
        (TensionCurve::Ideal, 3.0),
        (TensionCurve::Brittle, 0.0),
        (TensionCurve::LinearToStrain { ultimate_strain: 1.9e-3 }, 1.5),
        (TensionCurve::Multilinear(vec![(1e-4, 3.0), (5e-4, 2.0), (1.5e-3, 1.0)]), 1.5),
        (TensionCurve::VecchioCollins { yield_strain }, 3.0 / (1.0 + 0.2_f64.sqrt())),
        (TensionCurve::CollinsMitchell { yield_strain }, 3.0 / (1.0 + 0.5_f64.sqrt())),
        (TensionCurve::BelarbiHsu { yield_strain }, 3.0 * 0.1_f64.powf(0.4)),
    ] {
        assert_relative_eq!(tension(curve, 1e-3), expected, max_relative = 1e-4);
    }
    assert_eq!(tension(TensionCurve::BelarbiHsu { yield_strain }, 1.001 * yield_strain), 0.0);
}

#[test]
fn fibres_carry_their_residual_strengths() {
    let curves = tension_curves();
    for (curve, opening, stress) in [
        (&curves[5], 0.5, 0.45 * 3.0),
        (&curves[5], 2.5, 0.5 * 2.5 - 0.2 * 3.0),
        (&curves[5], 2.8, 0.0),
        (&curves[6], 1.0, 2.4 / 3.0),
    ] {
        let strain = opening / BAND + stress / 30_000.0;
        assert_relative_eq!(tension(curve.clone(), strain), stress, epsilon = 1e-9);
    }
}

#[test]
fn bad_parameters_are_named() {
    let table = |points: &[(f64, f64)]| TensionCurve::Multilinear(points.to_vec());
    let hardening =
        TensionCurve::FibreRigidPlastic { residual_strength_3: 12.0, ultimate_opening: 2.0 };
    let in_pascals = Concrete::new(ConcreteProperties { compressive_strength: 3e7, ..PROPERTIES });
    for (result, expected) in [
        (fixed().with_tension(table(&[])), "no points"),
        (fixed().with_tension(table(&[(0.0, 0.0)])), "first segment"),
        (fixed().with_tension(table(&[(2e-4, 3.0)])), "first segment"),
        (fixed().with_tension(table(&[(1e-4, 3.0), (1e-4, 0.0)])), "point 2"),
        (fixed().with_tension(table(&[(1e-4, 3.0), (2e-4, 9.0)])), "less steep"),
        (fixed().with_tension(TensionCurve::OpeningTable(vec![(0.1, 3.0)])), "first opening"),
        (fixed().with_tension(TensionCurve::LinearToStrain { ultimate_strain: 0.0 }), "ultimate"),
        (fixed().with_tension(hardening), "Keep them below 9.00"),
        (fixed().with_shear_retention(ShearRetention::Constant(1.5)), "shear_retention"),
        (fixed().with_lateral_cracking(LateralCracking::Table(vec![(0.0, 0.5)])), "first point"),
        (fixed().with_crack_spacing(f64::NAN), "crack_spacing"),
        (
            TotalStrainCrack::new(in_pascals.unwrap())
                .with_compression(CompressionCurve::Thorenfeldt),
            "pascals",
        ),
    ] {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

/// By the function of 5.1.8.1 with the table of structuralcodes 0.7.2.
#[test]
fn the_curve_of_model_code_2010_holds_for_the_weakest_and_strongest_classes() {
    use crate::total_strain::{CompressionCurve, CompressionEnvelope};
    for (fck, strain, stress) in [(12.0, 0.5e-3, 10.3), (110.0, 2e-3, 91.4)] {
        let concrete = crate::concrete::Concrete::from_characteristic_strength(fck).unwrap();
        let curve = CompressionEnvelope::new(&concrete, CompressionCurve::ModelCode2010).unwrap();
        assert!((curve.at(strain, 100.0, 1.0).unwrap().stress - stress).abs() < 0.05);
    }
}
