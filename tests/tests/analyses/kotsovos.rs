//! The Kotsovos model against laboratory tests, and its sensitivity to mesh and steps.

use approx::assert_relative_eq;
use ferrocrete::materials::kotsovos::EventTiming;
use ferrocrete_tests::{
    example,
    kotsovos::{
        sensitivity::{SHORT, SLENDER},
        specimens, statistics,
    },
};
use rayon::prelude::*;

#[test]
fn predicts_beams_and_walls_from_the_cylinder_strength_alone() {
    let specimens = specimens(EventTiming::default()).unwrap();
    let ratios: Vec<f64> = (specimens.par_iter())
        .map(|specimen| {
            let results = specimen.pushed().run().unwrap();
            assert!(results.stop_reason().is_success(), "{}", specimen.name);
            assert_eq!(results.unconverged_steps(), 0, "{}", specimen.name);
            specimen.measured / results.peak_load()
        })
        .collect();
    let (mean, variation) = statistics(&ratios);
    assert_eq!(ratios.len(), 15);
    assert!((0.95..=1.15).contains(&mean) && variation <= 0.10, "{mean}, {variation}: {ratios:?}");
}

#[test]
fn the_example_of_oa1_is_within_15_percent_of_its_test() {
    let results = example("oa1-kotsovos.toml").unwrap().model().run().unwrap();
    assert!(results.stop_reason().is_success() && results.unconverged_steps() == 0);
    assert_relative_eq!(results.peak_load(), 331e3, max_relative = 0.15);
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
