//! Sequentially linear analysis.

use approx::assert_relative_eq;

use super::*;

pub(super) fn saw_tooth_beam() -> String {
    let options = "tension = \"linear\"\ncompression = \"elastic\"\nlateral_cracking = \"none\"\nband_width = 5";
    let text = edit(
        &edit(NOTCHED_BEAM, options, "ripple = 0.05"),
        "total_strain_crack",
        "saw_tooth_concrete",
    );
    solved_with(&under(&text, None), "strategy = \"sequentially_linear\"")
}

/// The smooth curve's values are from an independent implementation.
#[test]
fn the_notched_beam_ripples_about_its_smooth_curve_under_its_held_weight() {
    let results = complete(&saw_tooth_beam());
    assert_relative_eq!(results.peak_load(), 1621.0, max_relative = 0.05);
    let loads = [0.1, 0.2, 0.3, 0.6, 1.0].map(|deflection| load_at(&results, deflection));
    assert_relative_eq!(
        loads[..],
        [1535.0, 1447.0, 721.0, 69.0, -17.0][..],
        epsilon = 0.05 * 1621.0
    );
    assert!(results.steps().iter().all(|step| step.iterations == 1));
}

/// A uniform bar of ten elements, of which only one may crack.
const BAR: &str = r#"format = 1
mesh.patches = [{ x = [0, 1000], y = [0, 10], divisions = [10, 1] }]
materials.concrete = { type = "saw_tooth_concrete", mean_strength = 38, modulus = 30000, poisson_ratio = 0, tensile_strength = 3, fracture_energy = 0.15 }
parts = [{ type = "plane_stress", thickness = 10, material = "concrete", rule = [1, 2] }]
supports = [{ nodes = { x = 0 }, fixed = "x" }, { nodes = {}, fixed = "y" }]
stages = [{ loads = [{ type = "displacement", nodes = { x = 1000 }, direction = "x", value = 0.2 }] }]
solver = { strategy = "sequentially_linear", peak_rule = false }
"#;

#[test]
fn a_uniform_bar_cracks_once_and_snaps_back() {
    let results = complete(BAR);
    assert_relative_eq!(results.peak_load(), 3.27 * 100.0, max_relative = 1e-6);
    assert!(!results.steps().is_sorted_by_key(|step| step.displacement));
    assert_relative_eq!(
        results.last_snapshot().dissipated_energy(),
        0.15 * 100.0,
        max_relative = 0.05
    );
}

#[test]
fn a_law_without_teeth_is_refused() {
    let results = model(&edit(BAR, "saw_tooth_concrete", "concrete")).run().unwrap();
    assert!(results.stop_reason().to_string().contains("only saw-tooth and elastic"));
}
