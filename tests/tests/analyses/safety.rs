//! Safety formats on a steel tie, whose resistance has a closed form.

use approx::assert_relative_eq;
use ferrocrete::{prelude::*, safety::*};

/// 100 mm² of B500, stretched by `strain`.
fn tie(materials: Materials, strain: f64) -> Result<Model, BuildError> {
    let mut model =
        Model::new(Mesh::from_patch("tie", &Patch::line(Axis::equal(0.0, 1000.0, 2)?))?);
    model.add_part("tie", "tie", Truss::new(100.0)?, materials.steel(500.0)?)?;
    model.add_support(Support::fixed(Selection::all(), [Y, Z]));
    model.add_support(Support::fixed(Selection::x(0.0), [X]));
    model.add_stage(Stage::new("pull").with_load(Load::displacement(
        Selection::x(1000.0),
        X,
        1000.0 * strain,
    )));
    Ok(model)
}

/// The formulas of Model Code 2010, 7.11.3, with R = A fy.
#[test]
fn each_format_gives_its_hand_value() -> Result<(), SafetyError> {
    let ecov_factor = (0.8 * 3.8 * 1.1_f64.ln() / 1.65).exp();
    for (format, expected) in [
        (SafetyFormat::partial_factor(), 50e3 / 1.15),
        (SafetyFormat::global_resistance(), 55e3 / (1.2 * 1.06)),
        (SafetyFormat::ecov(), 55e3 / (ecov_factor * 1.06)),
    ] {
        let design = design_resistance(&format, |materials| tie(materials, 0.01))?;
        assert_relative_eq!(design.resistance, expected, max_relative = 1e-6);
    }
    Ok(())
}

#[test]
fn a_load_that_is_still_rising_is_no_resistance() {
    let outcome = design_resistance(&SafetyFormat::ecov(), |materials| tie(materials, 0.001));
    assert!(matches!(outcome, Err(SafetyError::NoPeak { .. })));
}
