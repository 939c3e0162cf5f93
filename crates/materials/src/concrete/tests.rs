use approx::assert_relative_eq;

use super::*;
use crate::MaterialError;

/// Reference values from an independent implementation of these equations.
#[test]
fn one_strength_gives_every_property() -> Result<(), MaterialError> {
    let concrete = Concrete::from_characteristic_strength(30.0)?.with_rules(Rules::ModelCode2010);
    assert_relative_eq!(concrete.tensile_strength(), 2.8965, max_relative = 1e-4);
    assert_relative_eq!(concrete.modulus(), 33_550.6, max_relative = 1e-4);
    assert_relative_eq!(concrete.fracture_energy(), 0.14050, max_relative = 1e-4);
    let larsen =
        Concrete::from_mean_strength(37.2)?.with_aggregate_size(10.0)?.with_rules(Rules::Rtd2012);
    assert_relative_eq!(larsen.modulus(), 27_733.5, max_relative = 1e-4);
    assert_relative_eq!(larsen.tensile_strength(), 2.8601, max_relative = 1e-4);
    assert_relative_eq!(larsen.crushing_energy(), 250.0 * 0.06584, max_relative = 1e-4);
    Ok(())
}

#[test]
fn tensile_strength_is_a_plausible_share_over_the_whole_range() -> Result<(), MaterialError> {
    for strength in 12..=128 {
        let concrete = Concrete::from_mean_strength(f64::from(strength))?;
        let by_code = concrete.with_rules(Rules::ModelCode2010).tensile_strength();
        let share = by_code / concrete.compressive_strength();
        assert!((0.04..0.12).contains(&share), "ft/fc is {share} at {strength} MPa");
    }
    Ok(())
}

/// By hand: 0.65 · 38^0.33, and 0.075 · (38/30)^0.18 · (16/20)^⅓.
#[test]
fn the_default_has_the_tensile_properties_of_concrete_in_a_member() -> Result<(), MaterialError> {
    let concrete = Concrete::from_mean_strength(38.0)?;
    assert_relative_eq!(concrete.tensile_strength(), 2.159, max_relative = 1e-3);
    assert_relative_eq!(concrete.fracture_energy(), 0.07265, max_relative = 1e-3);
    Ok(())
}

#[test]
fn overrides_hold_in_any_order() -> Result<(), MaterialError> {
    let base = Concrete::from_mean_strength(40.0)?;
    let one = base.with_crushing_energy(9.0)?.with_fracture_energy(0.2)?.with_rules(Rules::Rtd2012);
    let other =
        base.with_rules(Rules::Rtd2012).with_fracture_energy(0.2)?.with_crushing_energy(9.0)?;
    assert_eq!(one, other);
    assert_eq!((one.fracture_energy(), one.crushing_energy()), (0.2, 9.0));
    Ok(())
}

#[test]
fn a_concrete_in_other_units_keeps_its_values() -> Result<(), MaterialError> {
    let values = ConcreteProperties {
        compressive_strength: 30e6,
        tensile_strength: 3e6,
        modulus: 30e9,
        poisson_ratio: 0.0,
        fracture_energy: 100.0,
        crushing_energy: 2e4,
        aggregate_size: 0.016,
    };
    let concrete = Concrete::new(values)?.with_rules(Rules::Rtd2012);
    assert_eq!(concrete.properties(), values);
    assert!(concrete.strength_in_megapascals().is_err());
    assert!(Concrete::new(ConcreteProperties { modulus: f64::NAN, ..values }).is_err());
    Ok(())
}

#[test]
fn errors_name_the_likely_unit() -> Result<(), MaterialError> {
    let message = |result: Result<Concrete, MaterialError>| result.unwrap_err().to_string();
    assert!(message(Concrete::from_mean_strength(30e6)).contains("pascals"));
    assert!(message(Concrete::from_characteristic_strength(-30.0)).contains("from 5 to 120"));
    let concrete = Concrete::from_mean_strength(30.0)?;
    assert!(message(concrete.with_modulus(30.0)).contains("GPa"));
    assert!(message(concrete.with_fracture_energy(140.0)).contains("N/m"));
    assert!(message(concrete.with_tensile_strength(3e6)).contains("compressive strength"));
    Ok(())
}
