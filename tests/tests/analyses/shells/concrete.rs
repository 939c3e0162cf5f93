//! Reinforced concrete shells, to failure.

use approx::assert_relative_eq;
use ferrocrete::io::ModelFile;
use ferrocrete::prelude::*;
use ferrocrete_tests::Outcome;
use ferrocrete_tests::shells::{changed_example, vault_limit_load};

use super::force;

const COARSE_SLAB: (&str, &str) = ("size = 250", "size = 625");
const IDEAL: (&str, &str) = ("\"parabolic\"", "\"ideal\"");

/// Runs an example, and requires every step to be in equilibrium until well past the peak.
fn past_peak(name: &str, changes: &[(&str, &str)]) -> Outcome<Results> {
    let results = changed_example(name, changes)?.model().run()?;
    let last = results.steps().last().ok_or("no step")?;
    assert_eq!(results.unconverged_steps(), 0, "{name}");
    assert!(results.has_failed() && last.load < 0.9 * results.peak_load(), "{name}");
    Ok(results)
}

/// The vertical grid can hang 0.5 × 434 N/mm from the bottom edge, of the 150 that go with 1500 kN.
#[test]
fn the_wall_fails_when_its_hangers_yield() -> Outcome {
    let results = past_peak("wall.toml", &[])?;
    assert_relative_eq!(results.peak_load(), 1500e3 * 217.0 / 150.0, max_relative = 0.05);
    Ok(())
}

/// Yield lines give 20.33 kN/m², without the second layer of steel.
#[test]
fn the_slab_fails_near_its_yield_line_load() -> Outcome {
    let results = past_peak("slab.toml", &[COARSE_SLAB])?;
    assert_relative_eq!(results.peak_load(), 20.33e-3 * 37.5e6, max_relative = 0.15);
    assert_eq!(results.failure_mode(), FailureMode::Flexure);
    Ok(())
}

#[test]
fn the_vault_crushes_at_its_supports_before_any_bar_yields() -> Outcome {
    let results = past_peak("vault.toml", &[("[3, [6, 4]]", "[1, [6, 4]]")])?;
    let peak = results.peak_snapshot().ok_or("no peak")?;
    assert!(peak.reinforcement.iter().flatten().all(|bar| bar.condition.plastic_strain == 0.0));
    let crushed: Vec<_> = peak.parts[0].iter().filter(|point| point.condition.crushed).collect();
    let is_on_top = |at: Point| at.y > 5400.0 && at.yz().coords.norm() > 8000.0;
    assert!(!crushed.is_empty() && crushed.iter().all(|at| is_on_top(at.point.position)));
    assert_eq!(results.failure_mode(), FailureMode::Crushing);
    Ok(())
}

#[test]
fn an_ideally_plastic_vault_reaches_the_load_of_limit_analysis() -> Outcome {
    let changes = [
        IDEAL,
        ("[0, 13335]", "[0, 1000]"),
        ("[3, [6, 4]]", "[1, [12, 12]]"),
        ("nodes = { x = 0 }", "nodes = {}"),
        ("to_failure = true", "to_displacement = 25\nsolver = { steps = 15 }"),
    ];
    let results = changed_example("vault.toml", &changes)?.model().run()?;
    let area = 2000.0 * 4000.0 * std::f64::consts::PI;
    assert_relative_eq!(results.peak_load() / area, vault_limit_load(), max_relative = 0.04);
    Ok(())
}

/// Uncracked, it would buckle at 56.3 kN/m² (Timoshenko and Gere 1961).
#[test]
fn the_cracked_vault_buckles_below_its_elastic_critical_load() -> Outcome {
    let results = past_peak("vault-buckling.toml", &[("[1, 24]", "[1, 12]")])?;
    assert!(results.peak_load() < 56.3e-3 * 12.566e6);
    let sway = results.last_snapshot().displacements.iter().map(|u| u.y).sum::<f64>();
    assert!(sway.abs() > results.model().mesh().nodes().len() as f64, "it sways: {sway}");
    Ok(())
}

/// One cell of a slab 150 thick, with 413 mm²/m at a depth of 110, bent about y.
fn strip(part: &str, concrete: &str, rotation: f64) -> Outcome<Model> {
    let text = format!(
        r#"format = 1
        mesh.patches = [{{ x = [0, 200], y = [0, 200], divisions = 1 }}]
        materials.concrete = {{ {concrete} }}
        materials.steel = {{ type = "steel", modulus = 200e3, yield_strength = 434 }}
        parts = [{{ type = "shell", thickness = 150, material = "concrete", {part} }}]
        supports = [{{ nodes = {{ x = 0 }}, fixed = ["x", "z", "ry"] }}, {{ point = [0, 0], fixed = "y" }}]
        [[reinforcement]]
        type = "shell_grid"
        height = -35
        direction = "x"
        area_per_width = 0.413
        material = "steel"
        [[stages]]
        loads = [{{ type = "displacement", nodes = {{ x = 200 }}, direction = "ry", value = {rotation} }}]
        solver = {{ steps = 20, peak_rule = false }}"#
    );
    Ok(ModelFile::parse(&text)?.into_model())
}

/// With a stress block of 17 MPa, m = 179.2 × (110 − 5.27) N.
#[test]
fn the_plastic_moment_of_a_strip_tends_to_that_of_the_stress_block() -> Outcome {
    let concrete = r#"type = "total_strain_crack", compressive_strength = 17, tensile_strength = 0.01, modulus = 20e3, poisson_ratio = 0, fracture_energy = 0.1, crushing_energy = 25, aggregate_size = 16, compression = "ideal", tension = "brittle", lateral_cracking = "none", confinement = "none""#;
    for (layers, tolerance) in [(11, 0.03), (41, 0.003)] {
        let results = strip(&format!("layers = {layers}"), concrete, -0.08)?.run()?;
        let moment = force(&results, "mxx", xy(100.0, 100.0))?;
        assert_relative_eq!(moment, -18_772.0, max_relative = tolerance);
        assert_relative_eq!(moment, -results.peak_load() / 200.0, max_relative = 0.005);
        assert!(force(&results, "nxx", xy(100.0, 100.0))?.abs() < 1.0);
    }
    Ok(())
}

/// The same bars give m = 179.2 × (110 − 3) N with concrete of 30 MPa.
#[test]
fn every_concrete_law_serves_in_the_layers() -> Outcome {
    let laws = ["concrete", "multi_fixed_crack", "rankine_drucker_prager", "ottosen", "kotsovos"];
    for law in laws {
        for shear in ["elastic", "layered"] {
            let concrete = format!("type = \"{law}\", mean_strength = 30");
            let model =
                strip(&format!("layers = 21, transverse_shear = \"{shear}\""), &concrete, -0.015)?;
            let results = model.run().map_err(|error| format!("{law}, {shear}: {error}"))?;
            let moment = force(&results, "mxx", xy(100.0, 100.0))?;
            assert_relative_eq!(moment, -179.2 * 107.0, max_relative = 0.03);
            assert_eq!(results.unconverged_steps(), 0);
        }
    }
    Ok(())
}

#[test]
fn a_cracked_shell_resumes_from_a_checkpoint() -> Outcome {
    let model = strip("layers = 7", "type = \"concrete\", mean_strength = 30", -0.01)?;
    let mut analysis = Analysis::new(&model)?;
    for _ in 0..8 {
        analysis.step().ok_or("no step")?;
    }
    let mut resumed = Analysis::resume(&model, &analysis.checkpoint()?)?;
    while resumed.step().is_some() {}
    assert!(resumed.finish().last_snapshot() == model.run()?.last_snapshot());
    Ok(())
}

/// A bar at an eccentricity e, with a force P, gives the slab the moment P e.
#[test]
fn a_prestressed_bar_cambers_a_slab() -> Outcome {
    let text = r#"format = 1
        mesh.patches = [{ x = [0, 4000], y = [0, 500], divisions = [5, 1] }]
        materials.concrete = { type = "elastic", modulus = 30e3, poisson_ratio = 0 }
        materials.steel = { type = "steel", modulus = 200e3, yield_strength = 1600 }
        parts = [{ type = "shell", thickness = 200, material = "concrete" }]
        reinforcement = [{ name = "tendon", type = "bar", points = [[0, 250, -60], [4000, 250, -60]], area = 100, material = "steel" }]
        supports = [{ nodes = { x = 0 }, fixed = ["x", "y", "z", "ry"] }]
        stages = [{ loads = [] }]"#;
    let mut model = ModelFile::parse(text)?.into_model();
    model.stages_mut()[0] = Stage::new("release").adding_prestressed(
        "tendon",
        ferrocrete::elements::Prestress::Stress,
        1000.0,
    );
    let results = model.run()?;
    let pull = 100.0 * results.last_snapshot().reinforcement[0][0].stress[0];
    let stiffness = 30e3 * 500.0 * 8e6 / 12.0;
    let shortening = 200e3 * 100.0 * (1.0 / 3e9 + 3600.0 / stiffness);
    assert_relative_eq!(pull, 1e5 / (1.0 + shortening), max_relative = 1e-4);
    let tip = super::moved(&results, xy(4000.0, 0.0))?.z;
    assert_relative_eq!(tip, -pull * 60.0 * 8e6 / stiffness, max_relative = 1e-4);
    Ok(())
}
