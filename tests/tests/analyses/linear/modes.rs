//! Frequencies and buckling.

use std::f64::consts::PI;

use approx::assert_relative_eq;
use ferrocrete_tests::linear::benchmarks;

use super::{STIFFNESS, solved, span};

#[test]
fn beams_plates_and_solids_meet_their_closed_forms() {
    for benchmark in benchmarks() {
        let ratios = benchmark.ratios().unwrap();
        assert_eq!(ratios.len(), benchmark.exact.len(), "{}", benchmark.name);
        let is_close = |ratio: &f64| (ratio - 1.0).abs() < benchmark.tolerance;
        assert!(ratios.iter().all(is_close), "{}: {ratios:?}", benchmark.name);
    }
}

/// The input is that of Schlaich, Arndt, Gaulke and Pöhner (2007). The frequencies are those of
/// three cubic elements with consistent mass, and the rest is beam theory.
#[test]
fn a_beam_of_three_elements_bends_and_vibrates() {
    let results = solved(
        "mesh.members = [{ points = [[0, 0], [6, 0]], divisions = 3 }]
        materials.m = { type = 'elastic', modulus = 1e10, poisson_ratio = 0, density = 2500 }
        parts = [{ type = 'elastic_beam', area = 0.08, inertia_z = 0.001066667, material = 'm' }]
        supports = [{ nodes = [{ x = 0 }, { x = 6 }], fixed = ['y'] }, { point = [4, 0], fixed = ['x'] }]
        load_cases = [{ name = 'weight', loads = [{ type = 'gravity', value = [0, 10] }] }]
        frequencies = 3",
    );
    let frequencies: Vec<f64> = results.frequencies().iter().map(|mode| mode.value).collect();
    assert_relative_eq!(frequencies[..], [10.0848, 40.7831, 100.6584][..], max_relative = 1e-5);
    let share = results.frequencies()[0].mass_shares.unwrap().y;
    assert_relative_eq!(share, 8.0 / (PI * PI), max_relative = 0.01);
    let state = results.snapshot(0).unwrap();
    let moment = state.sections[0].iter().map(|at| at.forces.values()[5].abs()).fold(0.0, f64::max);
    let found = [state.reactions[0].y, state.displacements[1].y, state.rotations[0].z, moment];
    assert_relative_eq!(found[..], [-6000.0, 2.75e-3, 1.6875e-3, 9000.0][..], max_relative = 1e-5);
}

#[test]
fn a_tie_does_not_buckle_until_its_load_is_reversed() {
    let results = solved(&span(
        &[0.0, 10.0],
        "load_cases = [{ name = 'pull', loads = [{ type = 'force', point = [10, 0], direction = 'x', value = 1 }] }]
        combinations = [{ name = 'push', factors = { pull = -2 } }]
        buckling = [{ case = 'pull' }, { case = 'push' }]",
    ));
    assert!(results.buckling()[0].modes.is_empty());
    assert_eq!(results.warnings(), ["pull: 0 of 1 buckling modes were found"]);
    let mode = &results.buckling()[1].modes[0];
    assert_relative_eq!(2.0 * mode.value, PI * PI * STIFFNESS / 100.0, max_relative = 1e-3);
    for (node, shape) in results.model().mesh().nodes().iter().zip(&mode.displacements) {
        assert_relative_eq!(shape.y, (PI * node.x / 10.0).sin(), epsilon = 1e-6);
    }
}
