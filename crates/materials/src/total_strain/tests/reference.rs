//! Reference values from an independent implementation of these equations.

use approx::assert_relative_eq;
use nalgebra::{Matrix3, Vector6};

use super::super::frame::PlaneFrame;
use super::*;
use crate::UniaxialLaw;

#[track_caller]
fn assert_close(values: impl IntoIterator<Item = f64>, expected: &[f64]) {
    let values: Vec<f64> = values.into_iter().collect();
    assert_relative_eq!(&values[..], expected, max_relative = 1e-4, epsilon = 1e-9);
}

#[track_caller]
fn assert_stress(law: &TotalStrainCrack, strain: [f64; 3], expected: [f64; 3]) {
    assert_close(along(law, &[strain]).stress.iter().copied(), &expected);
}

fn current() -> TotalStrainCrack {
    rotating().with_coupling(Coupling::Current)
}

#[test]
fn softening_curves() -> Outcome {
    for (curve, expected, widest) in [
        (TensionCurve::Linear, [2.47059, 0.88235, 0.0], 2.0),
        (TensionCurve::Exponential, [2.01372, 0.71931, 0.15164], 1.0),
        (TensionCurve::Hordijk, [1.69885, 0.66525, 0.29164], 0.7382),
        (TensionCurve::Bilinear, [2.05263, 0.53299, 0.30457], 1.25),
    ] {
        let envelope = TensionEnvelope::new(&concrete(), curve)?;
        assert_close([2e-4, 5e-4, 1e-3].map(|e| envelope.at(e, BAND).unwrap().stress), &expected);
        assert_close([envelope.widest_band() * 1.2 / 0.95], &[widest * 333.33]);
    }
    assert_close([concrete().characteristic_length()], &[333.33]);
    Ok(())
}

#[test]
fn unloading_aims_at_the_origin() -> Outcome {
    let law = fixed();
    let loaded = law.update_uniaxial(5e-4, &law.initial_state(), &context(), Stiffness::Secant)?;
    let unloaded = law.update_uniaxial(2.5e-4, &loaded.state, &context(), Stiffness::Tangent)?;
    assert_close([loaded.stress, unloaded.stress], &[0.71931, 0.35966]);
    assert_close([loaded.stiffness, unloaded.stiffness], &[0.71931 / 5e-4; 2]);
    Ok(())
}

#[test]
fn compression_curves() -> Outcome {
    let stress = |envelope: &CompressionEnvelope, e| envelope.at(e, BAND, 1.0).unwrap().stress;
    let parabolic = CompressionEnvelope::new(&concrete(), CompressionCurve::Parabolic)?;
    let strains = [1e-3, 5e-3, 1e-2, 0.0141667];
    assert_close(strains.map(|e| stress(&parabolic, e)), &[25.0, 27.8667, 16.6667, 0.0]);
    assert!(stress(&parabolic, 0.014166) > 0.0);

    let thorenfeldt = CompressionEnvelope::new(&concrete(), CompressionCurve::Thorenfeldt)?;
    assert_close([1e-3, 3e-3].map(|e| stress(&thorenfeldt, e)), &[25.4247, 18.6593]);

    let c30 = Concrete::from_mean_strength(38.0)?;
    let eurocode = CompressionEnvelope::new(&c30, CompressionCurve::Eurocode2)?;
    assert_close([1e-3, 3.5e-3].map(|e| stress(&eurocode, e)), &[26.8252, 22.4746]);

    let peaks = [parabolic, thorenfeldt, eurocode].map(|envelope| envelope.peak_strain());
    assert_close(peaks, &[1.66667e-3, 1.63910e-3, 2.16188e-3]);
    Ok(())
}

/// Larsen (2015) gives the three strain limits to three digits.
#[test]
fn the_parabola_of_larsen() -> Outcome {
    let concrete = Concrete::from_mean_strength(37.2)?
        .with_rules(crate::concrete::Rules::Rtd2012)
        .with_crushing_energy(16.492)?;
    let envelope = CompressionEnvelope::new(&concrete, CompressionCurve::Parabolic)?;
    assert_relative_eq!(envelope.elastic_limit() / concrete.modulus(), 4.47e-4, epsilon = 5e-7);
    assert_relative_eq!(envelope.peak_strain(), 2.24e-3, epsilon = 5e-6);
    assert!(envelope.at(7.155e-3, 135.0, 1.0)?.stress > 0.0);
    assert_eq!(envelope.at(7.165e-3, 135.0, 1.0)?.stress, 0.0);
    Ok(())
}

#[test]
fn lateral_cracking_factors() {
    let factor = |ratio| LateralCracking::VecchioCollins1993.factor(ratio, 0.4).0;
    assert_close([0.36, 1.0, 2.0, 5.0, 5.93].map(factor), &[1.0, 0.85463, 0.69440, 0.44442, 0.4]);
    assert_close([LateralCracking::VecchioCollins1986.factor(2.0, 0.4).0], &[1.0 / (0.8 + 0.68)]);
}

#[test]
fn confinement_factors() {
    let rays =
        [[0.0, 0.0, -1.0], [0.0, -1.0, -1.0], [0.0, -0.5, -1.0], [-0.1, -0.1, -1.0], [-1.0; 3]];
    let factors = rays.map(|ray| Confinement::Radial.factor(ray, [0.0; 3], 30.0));
    assert_close(factors, &[1.00006, 1.15022, 1.27901, 2.12984, 10.0]);
    let by_stress = Confinement::LateralStress.factor([0.0; 3], [-3.0, -20.0, -3.0], 30.0);
    assert_relative_eq!(by_stress, 1.592, epsilon = 5e-4);
}

#[test]
fn uniaxial_strain() -> Outcome {
    assert_stress(&current(), [5e-4, 0.0, 0.0], [0.71710, 0.14342, 0.0]);
    let constant = current().with_poisson_effect(PoissonEffect::Constant);
    assert_stress(&constant, [5e-4, 0.0, 0.0], [0.67258, 2.94710, 0.0]);
    let solid =
        current().update(&(Vector6::x() * 5e-4), &fixed().initial_state(), &context(), None)?;
    assert_close(solid.stress.iter().copied(), &[0.71381, 0.17845, 0.17845, 0.0, 0.0, 0.0]);
    Ok(())
}

#[test]
fn shear_and_biaxial_strains() {
    assert_stress(&current(), [0.0, 0.0, 1e-3], [-6.76321, -6.76321, 7.75095]);
    assert_stress(&current(), [1e-3, -0.8e-3, 2e-3], [-4.13195, -21.09678, 9.42490]);
    assert_stress(&current(), [-1e-3, -0.6e-3, 2e-4], [-29.89231, -22.70435, 1.79699]);
}

#[test]
fn consistent_tangent_in_the_principal_axes() {
    let local_tangent = |strain: [f64; 3]| {
        let back =
            PlaneFrame::GLOBAL.follow(&strain.into()).strain_rotation().try_inverse().unwrap();
        back.transpose() * along(&current(), &[strain]).stiffness.unwrap() * back
    };
    assert_relative_eq!(local_tangent([0.0, 0.0, 1e-3]).m33, 7751.0, epsilon = 0.1);
    let expected = Matrix3::new(-202.9, -11.6, 0.0, 3783.6, 8788.7, 0.0, 0.0, 0.0, 4712.5);
    assert_relative_eq!(local_tangent([1e-3, -0.8e-3, 2e-3]), expected, epsilon = 0.1);
}
