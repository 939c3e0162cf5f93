//! The benchmark problems, against what other programs found.

use approx::assert_relative_eq;
use ferrocrete_tests::{Outcome, example};

/// OOFEM 2.6 gives 745.9 N and 357.7 N mm; OpenSees 3.8 gives 747.2 N and 356.7 N mm.
#[test]
fn the_notched_beam_agrees_with_oofem_and_opensees() -> Outcome {
    let results = example("peers/p2.toml")?.model().run()?;
    assert_eq!(results.steps().len(), 50);
    assert!(results.steps().iter().all(|step| step.residual <= 0.75));
    assert_relative_eq!(results.peak_load(), 746.0, max_relative = 0.02);
    assert_relative_eq!(results.dissipated_energy(), 357.0, max_relative = 0.03);
    Ok(())
}

#[test]
fn the_reinforced_beam_is_in_equilibrium_through_its_peak() -> Outcome {
    let results = example("peers/p3.toml")?.model().run()?;
    let steps = results.steps();
    assert!(steps.len() >= 50 && steps.iter().all(|step| step.residual <= 167.0));
    assert_relative_eq!(steps[steps.len() - 1].displacement, 10.0, max_relative = 1e-9);
    assert!(steps[steps.len() - 1].load < 0.9 * results.peak_load());
    Ok(())
}
