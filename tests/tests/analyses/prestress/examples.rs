//! The examples, in longer steps, against hand calculations.

use approx::assert_relative_eq;
use ferrocrete_tests::{example, repository};

use super::*;

/// An example of `examples/prestress`, with some of its text replaced.
fn beam(name: &str, changes: &[(&str, &str)]) -> Outcome<Results> {
    let text = std::fs::read_to_string(repository("examples/prestress").join(name))?;
    let text = changes.iter().fold(text, |text, (old, new)| text.replace(old, new));
    let results = ModelFile::parse(&format!("solver.step_scale = 4\n{text}"))?.model().run()?;
    assert_eq!(results.unconverged_steps(), 0);
    Ok(results)
}

/// The two loads that a stress block of 0.85 fc gives, with this force in the tendon, the bars at
/// their yield strength, and a uniform load in N/mm.
fn block_load(tendon: f64, strength: f64, uniform: f64, shear_span: f64) -> f64 {
    let bars = 603.0 * 500.0;
    let centre = (tendon + bars) / (0.85 * strength * 300.0) / 2.0;
    let moment = tendon * (570.0 - centre) + bars * (650.0 - centre);
    2.0 * (moment - uniform * 12e3 * 12e3 / 8.0) / shear_span
}

#[test]
fn a_beam_loses_prestress_for_thirty_years_and_then_fails_in_bending() -> Outcome {
    let results = beam("thirty-years.toml", &[])?;
    // Round-off decides whether the long plateau ends before the limit on the displacement.
    assert_eq!(results.failure_mode(), ferrocrete::model::FailureMode::Flexure);
    let ends = results.tendons()[0].stage_ends();
    let [before, after] = [1, 2].map(|stage| ends[stage].1[ends[stage].1.len() - 1]);
    assert!((0.05..0.2).contains(&(1.0 - after / before)), "{before} falls to {after}");
    // The tendon is between its yield and its ultimate strength.
    let [least, most] =
        [1640.0, 1860.0].map(|stress| block_load(600.0 * stress, 48.0, 10.15, 4050.0));
    assert!((0.98 * least..1.05 * most).contains(&results.peak_load()), "{}", results.peak_load());
    Ok(())
}

/// At one deflection, bond gives the largest force in the tendon. The external one carries the
/// least load, as it loses lever arm between its deviators.
#[test]
fn bond_and_a_duct_each_add_strength() -> Outcome {
    let mut states = Vec::new();
    for name in ["bonded.toml", "unbonded.toml", "external.toml"] {
        let coarse = [("to_failure = true", "to_displacement = 120"), ("[190, 117]", "[280, 140]")];
        let results = beam(name, &coarse)?;
        assert_eq!(results.stop_reason(), &StopReason::Completed);
        let (step, forces) = *results.tendons()[0].history.last().ok_or("no step")?;
        let [least, largest] =
            [f64::min, f64::max].map(|pick| forces.iter().copied().fold(forces[0], pick));
        assert_eq!(largest - least < 1e-3 * largest, name != "bonded.toml");
        if name != "external.toml" {
            assert_relative_eq!(
                step.load,
                block_load(largest, 43.0, 5.15, 4000.0),
                max_relative = 0.08
            );
        }
        states.push((step.load, largest));
    }
    assert!(states[0].0 > states[1].0 && states[1].0 > states[2].0, "{states:?}");
    assert!(states[0].1 > 1.1 * states[1].1, "{states:?}");
    Ok(())
}

/// With the hot concrete cracked, the bars carry about M / (0.95 d).
#[test]
fn a_slab_stands_two_hours_of_fire() -> Outcome {
    let results = completed(example("fire-slab.toml")?.model())?;
    let moment = (2.5e-9 * 9810.0 * 2e5 + 3.0) * 5000.0 * 5000.0 / 8.0;
    let stress = results.monitor("bar stress").ok_or("no monitor")?;
    assert_relative_eq!(stress, moment / (0.95 * 170.0 * 785.0), max_relative = 0.15);
    Ok(())
}
