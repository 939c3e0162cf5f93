//! Interlock and re-orientation, against their closed forms.

use approx::assert_relative_eq;

use super::*;

/// A crack of 1 mm has lost its cohesion, and f = 11.9 · 0.31 / (0.31 + 24/32) · (1 − 24/32). At
/// ψ = 1 the contact density model gives τ = f/2 and σ = −f (π/4 − 1/2).
#[test]
fn a_sliding_crack_carries_shear_and_is_wedged_open() {
    let law = fixed().with_interlock(Interlock::ContactDensity);
    let (strain, capacity) = (1.0 / BAND, 11.9 * 0.31 / 1.06 / 4.0);
    let slip = strain + 30f64.sqrt() / (0.31 * 12_500.0);
    let stress = along(&law, &[[strain, 0.0, 0.0], [strain, 0.0, -slip]]).stress;
    let least_retained = 1e-4 * 12_500.0 * slip;
    assert_relative_eq!(stress[2], -capacity / 2.0 - least_retained, max_relative = 0.01);
    assert_relative_eq!(
        stress[0],
        -capacity * (std::f64::consts::FRAC_PI_4 - 0.5),
        max_relative = 0.01
    );
}

/// From (16 + 16)/24 mm on, the faces no longer touch.
#[test]
fn a_wide_crack_slides_as_if_it_had_no_interlock() {
    let path = [[1.4 / BAND, 0.0, 0.0], [1.4 / BAND, 0.0, 1.4 / BAND]];
    let stress = |interlock| along(&fixed().with_interlock(interlock), &path).stress;
    assert_eq!(stress(Interlock::ContactDensity), stress(Interlock::None));
}

#[test]
fn reorientation_keeps_the_principal_tension_near_the_strength() {
    let path: Vec<[f64; 3]> = (0..=200).map(|step| [1e-3, 0.0, 4e-5 * f64::from(step)]).collect();
    let tension = |law: &TotalStrainCrack| {
        let stress = along(law, &path).stress;
        (stress[0] + stress[1]) / 2.0 + ((stress[0] - stress[1]) / 2.0).hypot(stress[2])
    };
    let strength = PROPERTIES.tensile_strength;
    assert!(tension(&fixed().with_interlock(Interlock::ContactDensity)) > 1.4 * strength);
    assert!(tension(&TotalStrainCrack::new(concrete())) < 1.05 * strength);
}

#[test]
fn interlock_refuses_a_concrete_in_pascals() {
    let properties = ConcreteProperties {
        compressive_strength: 30e6,
        tensile_strength: 3e6,
        modulus: 30e9,
        ..PROPERTIES
    };
    let law = TotalStrainCrack::new(Concrete::new(properties).unwrap());
    assert!(law.check(&context()).unwrap_err().to_string().contains("not in MPa"));
}
