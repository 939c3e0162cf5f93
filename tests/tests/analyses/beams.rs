//! The beams of Vecchio and Shim (2004) on the defaults, against their measured loads.

use ferrocrete::prelude::*;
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
