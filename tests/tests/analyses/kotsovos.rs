//! The Kotsovos model against laboratory tests, and its sensitivity to mesh and steps.

use std::sync::LazyLock;

use approx::assert_relative_eq;
use ferrocrete::{io::ModelFile, prelude::Steps};
use ferrocrete_tests::{
    example,
    kotsovos::{
        Rules,
        sensitivity::{SHORT, SLENDER},
        specimens, statistics,
    },
    repository,
};
use rayon::prelude::*;

/// The mean and the CoV of test over predicted, with every step in equilibrium.
static PREDICTIONS: LazyLock<(f64, f64)> = LazyLock::new(|| {
    let specimens = specimens(Rules::default()).unwrap();
    let ratios: Vec<f64> = (specimens.par_iter())
        .map(|specimen| {
            let results = specimen.pushed(Steps::automatic()).run().unwrap();
            assert!(results.stop_reason().is_success(), "{}", specimen.name);
            assert_eq!(results.unconverged_steps(), 0, "{}", specimen.name);
            specimen.measured / results.peak_load()
        })
        .collect();
    assert_eq!(ratios.len(), 15);
    statistics(&ratios).unwrap()
});

#[test]
fn predicts_beams_and_walls_from_the_cylinder_strength_alone() {
    assert!((0.95..=1.15).contains(&PREDICTIONS.0), "{:?}", *PREDICTIONS);
}

/// A known miss, which the validation page states. Engen et al. (2017) report a CoV of 0.09.
#[test]
#[should_panic(expected = "the scatter is too large")]
fn the_scatter_of_those_predictions_misses_its_target() {
    assert!(PREDICTIONS.1 <= 0.10, "the scatter is too large: {}", PREDICTIONS.1);
}

/// An independent implementation gives 4.2 mm at half the load of the test. The capacity of this
/// beam is among the fifteen above.
#[test]
fn the_example_of_oa1_has_the_stiffness_of_a_cracked_beam_and_passes_its_peak() {
    let results = example("oa1-kotsovos.toml").unwrap().model().run().unwrap();
    assert_eq!((results.stop_reason().keyword(), results.unconverged_steps()), ("past_peak", 0));
    let halfway = results.steps().iter().find(|step| step.load >= 331e3 / 2.0).unwrap();
    assert_relative_eq!(halfway.displacement, 4.2, max_relative = 0.1);
}

/// On these narrow plates, cracks near failure have been seen to close and reopen without end.
#[test]
fn cracks_that_flip_do_not_keep_a_step_from_ending() {
    let text = std::fs::read_to_string(repository("examples/oa1-kotsovos.toml")).unwrap();
    let text = (text.replace("[184, 552", "[75, 552"))
        .replace("[[1610, 0, 0], [2050", "[[1755, 0, 0], [1905");
    let file = ModelFile::parse(&(text + "[solver]\nstep_scale = 0.8")).unwrap();
    let results = file.model().run().unwrap();
    assert!(results.stop_reason().is_success(), "{}", results.stop_reason());
    assert_eq!(results.unconverged_steps(), 0);
}

/// An independent implementation of the strategy gives 265 kN, in steps of 9 kN.
#[test]
fn the_published_strategy_finds_the_capacity_of_c3_and_reports_true_residuals() {
    let beam = &specimens(Rules::PUBLISHED).unwrap()[2];
    let results = beam.under_published_strategy(240e3).unwrap().run().unwrap();
    assert_eq!(results.stop_reason().keyword(), "capacity");
    assert_relative_eq!(results.peak_load(), 265e3, max_relative = 0.07);
    assert!(results.unconverged_steps() > 0);
    assert!(results.warnings().iter().any(|warning| warning.contains("not in equilibrium")));

    // Off the supports and the planes of symmetry, reactions are out-of-balance forces.
    let nodes = results.model().mesh().nodes().iter().zip(&results.last_snapshot().reactions);
    let free = nodes.filter(|(node, _)| node.coords.min() > 0.0);
    let out_of_balance = free.map(|(_, force)| force.norm_squared()).sum::<f64>().sqrt();
    let residual = results.steps().last().unwrap().residual;
    assert!((0.1 * residual..=residual).contains(&out_of_balance), "{out_of_balance}, {residual}");
}

/// Engen et al. (2017) report no noticeable dependence. The yield loads are from an independent
/// implementation, on three bricks over the depth.
#[test]
fn the_verification_beams_hardly_depend_on_mesh_or_steps() {
    for (beam, yield_load) in [(SLENDER, 497e3), (SHORT, 1197e3)] {
        let base = beam.run(3, 30).unwrap();
        assert_relative_eq!(base.yield_load, yield_load, max_relative = 0.03);
        for (divisions, steps) in [(3, 10), (3, 20), (6, 30)] {
            let other = beam.run(divisions, steps).unwrap();
            assert_relative_eq!(other.yield_load, base.yield_load, max_relative = 0.07);
            assert_relative_eq!(other.deflection, base.deflection, max_relative = 0.10);
        }
    }
}
