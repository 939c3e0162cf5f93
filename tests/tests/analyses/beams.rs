//! The beams of Vecchio and Shim (2004) on the defaults, against their measured loads.

use ferrocrete::{members::Beam, prelude::*, solvers::StopRule};
use ferrocrete_tests::{Outcome, example};

fn traced_past_its_peak(name: &str, measured: f64) -> Outcome<Results> {
    let results = example(name)?.model().run()?;
    assert_eq!(results.stop_reason(), &StopReason::PastPeak);
    let largest = results.peak_load();
    assert!(results.steps().iter().all(|step| step.residual <= 1e-3 * largest / 2.0 * 1.000_001));
    let ratio = measured / largest;
    assert!((0.85..1.15).contains(&ratio), "test/predicted is {ratio}");
    Ok(results)
}

#[test]
fn oa1_fails_in_diagonal_tension() -> Outcome {
    let results = traced_past_its_peak("oa1.toml", 331e3)?;
    assert_eq!(results.failure_mode(), FailureMode::DiagonalTension);
    Ok(())
}

#[test]
fn b1_is_carried_by_its_stirrups() -> Outcome {
    traced_past_its_peak("b1.toml", 434e3).map(drop)
}

#[test]
fn c3_fails_in_flexure() -> Outcome {
    assert_eq!(traced_past_its_peak("c3.toml", 265e3)?.failure_mode(), FailureMode::Flexure);
    Ok(())
}

/// A lightly reinforced beam under four-point bending, which loses load when it first cracks.
fn light_beam(area: f64) -> Outcome<Model> {
    let beam = Beam::new(200.0, 400.0, 2800.0, Concrete::from_mean_strength(30.0)?)?
        .with_bars(350.0, area, Steel::new(200e3, 550.0)?)?
        .with_refinement(1.0 / 3.0)?;
    Ok(beam.model()?)
}

/// By hand, the bars yield at a moment of about 0.95 As fy d, of which the held load takes q l²/8.
#[test]
fn first_cracking_under_a_held_load_is_not_taken_for_failure() -> Outcome {
    let (area, line_load) = (400.0, 15.0);
    let mut model = light_beam(area)?;
    let jack = model.stages()[0].clone();
    let held = Load::edge(Selection::y(400.0), Vector::new(0.0, -line_load, 0.0));
    model.stages_mut()[0] = Stage::new("held").with_load(held);
    model.add_stage(jack);
    let by_hand = 4.0 * (0.95 * area * 550.0 * 350.0 - line_load * 2800_f64.powi(2) / 8.0) / 2800.0;
    assert!(model.run()?.peak_load() > 0.85 * by_hand);
    Ok(())
}

#[test]
fn an_analysis_that_ends_short_of_its_peak_says_so() -> Outcome {
    let mut model = light_beam(400.0)?;
    let jack = model.stages()[0].clone();
    let limited = Solver::new().with_stop_rule(StopRule::steps(5)?);
    model.stages_mut()[0] = jack.clone().with_solver(limited);
    let results = model.run()?;
    assert_eq!(results.stop_reason(), &StopReason::StepLimit);
    assert_eq!(results.failure_mode(), FailureMode::None);

    model.stages_mut()[0] = jack;
    model.add_stage(Stage::new("more").with_load(Load::force(xy(500.0, 400.0), X, 1.0)));
    let results = model.run()?;
    assert!(results.warnings().iter().any(|warning| warning.contains("failed in stage 1 of 2")));
    assert_ne!(results.failure_mode(), FailureMode::None);
    Ok(())
}

#[test]
fn a_plate_beyond_the_end_gets_a_warning_and_steel_in_pascals_an_error() -> Outcome {
    let mut model = light_beam(400.0)?;
    assert_eq!(Analysis::new(&model)?.warnings(), [""; 0]);
    model.add_support(Support::fixed(Plate::between(xy(1500.0, 0.0), xy(1900.0, 0.0)), [Y]));
    let warnings = Analysis::new(&model)?.warnings().join("\n");
    assert!(warnings.contains("beyond the mesh"), "{warnings}");
    model.reinforcement_mut()[0].material = Steel::new(200e9, 550e6)?.into();
    assert!(Analysis::new(&model).is_err_and(|error| error.to_string().contains("pascals")));
    Ok(())
}
