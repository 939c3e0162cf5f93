//! Steps that are very long, or that start very short.

use approx::assert_relative_eq;

use super::*;

/// The last load on one cell of 100 x 200 x 50, after each of the `moves` in so many steps.
fn last_load(law: &str, part: &str, moves: &[(&str, f64)], steps: usize) -> f64 {
    let (z, held) = match part {
        "'solid'" => (", z = [0, 50]", ", { nodes = { z = 0 }, fixed = 'z' }"),
        _ => ("", ""),
    };
    let stages = moves.iter().map(|(axis, value)| {
        let side = if *axis == "x" { 100 } else { 200 };
        format!(
            "{{ release_displacements = true, loads = [{{ type = 'displacement', \
             nodes = {{ {axis} = {side} }}, direction = '{axis}', value = {value} }}] }}"
        )
    });
    let stages =
        stages.collect::<Vec<_>>().join(", ").replacen("release_displacements = true,", "", 1);
    let results = complete(&format!(
        "format = 1
        mesh.patches = [{{ x = [0, 100], y = [0, 200]{z}, divisions = 1 }}]
        materials.c = {{ type = '{law}', mean_strength = 30 }}
        parts = [{{ type = {part}, material = 'c' }}]
        supports = [{{ nodes = {{ x = 0 }}, fixed = 'x' }}, {{ nodes = {{ y = 0 }}, fixed = 'y' }}{held}]
        solver = {{ steps = {steps}, peak_rule = false }}
        stages = [{stages}]"
    ));
    results.steps().last().unwrap().load
}

const PARTS: [&str; 2] = ["'solid'", "'plane_stress', thickness = 50"];

/// Feenstra's parabola falls as fc (1 − s²), with s the plastic strain beyond the peak's 4 fc / 3E
/// over 1.5 Gc / (h fc) − 14 fc / 9E. The band h is the cell's length along the load.
#[test]
fn a_cell_crushes_along_its_parabola_in_any_number_of_steps() {
    let concrete = Concrete::from_mean_strength(30.0).unwrap();
    let (fc, modulus) = (30.0, concrete.modulus());
    let length = 1.5 * concrete.crushing_energy() / (100.0 * fc) - 14.0 * fc / (9.0 * modulus);
    let stress = (0..50).fold(fc, |stress, _| {
        fc * (1.0 - ((0.01 - stress / modulus - 4.0 * fc / (3.0 * modulus)) / length).powi(2))
    });
    for law in ["drucker_prager", "rankine_drucker_prager", "rankine_von_mises"] {
        for (part, steps) in PARTS.into_iter().flat_map(|part| [1, 2, 4].map(|n| (part, n))) {
            let load = last_load(law, part, &[("x", -1.0)], steps);
            assert_relative_eq!(load, stress * 1e4, max_relative = 3e-3);
        }
    }
}

/// Under uniaxial stress these laws do not depend on the steps, whatever came before.
#[test]
fn one_long_step_ends_where_many_short_ones_do() {
    let cases: [(&str, &[(&str, f64)]); 5] = [
        ("multi_fixed_crack", &[("x", -1.0)]),
        ("concrete", &[("x", -1.0)]),
        ("rankine", &[("x", 0.04)]),
        ("rankine_mohr_coulomb", &[("x", 0.04)]),
        ("rankine_von_mises", &[("y", -0.02), ("x", -1.0)]),
    ];
    for (law, moves) in cases {
        for part in PARTS {
            let [long, short] = [1, 50].map(|steps| last_load(law, part, moves, steps));
            assert!((long / short - 1.0).abs() < 0.02, "{law}, {part}: {long} and {short}");
        }
    }
}

/// The bond of Model Code 2010 rises with the power 0.4 of the slip, and so has no linear range.
/// Its strength is 2.5 √fcm, over a length of five diameters.
#[test]
fn the_steps_of_a_pull_out_grow() {
    let results = complete(
        "format = 1
        mesh.patches = [{ x = [0, 200], y = [-100, 100], size = 25 }]
        materials.c = { type = 'elastic', modulus = 3e4, poisson_ratio = 0.2 }
        materials.s = { type = 'steel', modulus = 2e5, yield_strength = 900 }
        materials.b = { type = 'bond', curve = 'model_code_2010', mean_strength = 30, rib_spacing = 8 }
        parts = [{ type = 'plane_stress', thickness = 200, material = 'c' }]
        supports = [{ nodes = { x = 200 }, fixed = ['x', 'y'] }]
        solver = { peak_rule = false, max_steps = 250 }
        stages = [{ loads = [{ type = 'displacement', bar = [200, 10], direction = 'x', value = 10 }] }]
        [[reinforcement]]
        type = 'bar'
        points = [[0, 10], [200, 10]]
        diameter = 16
        material = 's'
        bond = 'b'
        bonded = [0, 80]",
    );
    let strength = 2.5 * 30f64.sqrt() * std::f64::consts::PI * 16.0 * 80.0;
    assert_relative_eq!(results.peak_load(), strength, max_relative = 2e-3);
}

/// A bar of 2000 with one crack. It reaches ft A = 300 N at ft L / E = 0.2 mm, and linear
/// softening leads straight back to no load at 2 Gf / ft = 0.0667 mm.
#[test]
fn the_arc_length_turns_both_corners_of_a_sharp_snap_back() {
    let text = "format = 1
        mesh.patches = [{ x = [0, 990, 1010, 2000], divisions = [[5, 1, 5]] }]
        mesh.cell_sets = { weak = { x = [990, 1010] }, rest = { except = 'weak' } }
        materials.c = { type = 'total_strain_crack', mean_strength = 30, modulus = 3e4, tensile_strength = 3, fracture_energy = 0.1, tension = 'linear' }
        materials.e = { type = 'elastic', modulus = 3e4, poisson_ratio = 0.2 }
        parts = [{ type = 'truss', area = 100, cells = 'weak', material = 'c' }, { type = 'truss', area = 100, cells = 'rest', material = 'e' }]
        supports = [{ nodes = { x = 0 }, fixed = 'x' }, { nodes = {}, fixed = 'y' }]
        solver = { peak_rule = 0.02 }
        stages = [{ to_failure = true, control = { type = 'arc_length', form = 'FORM' }, loads = [{ type = 'force', nodes = { x = 2000 }, direction = 'x', value = 1 }] }]";
    for form in ["quadratic", "linearised", "normal_plane", "updated_normal_plane"] {
        let results = model(&edit(text, "FORM", form)).run().unwrap();
        assert_eq!(results.stop_reason(), &StopReason::PastPeak, "{form}");
        assert_relative_eq!(results.peak_load(), 300.0, max_relative = 2e-3);
        let after = &results.steps()[results.peak().unwrap().number..];
        let falling: Vec<_> = after.iter().filter(|step| step.load > 1.0).collect();
        assert!(falling.len() > 10, "{form}");
        for step in falling {
            let exact = (0.2 + 0.4 * step.load / 300.0) / 3.0;
            assert_relative_eq!(step.displacement, exact, epsilon = 1e-3);
        }
        let least = after.iter().map(|step| step.displacement).fold(1.0, f64::min);
        assert_relative_eq!(least, 0.2 / 3.0, epsilon = 1e-3);
    }
}
