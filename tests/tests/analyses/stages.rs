//! Creep, construction stages and repair in whole structures.

use ferrocrete::{io::ModelFile, model::Checkpoint, prelude::*};
use ferrocrete_tests::{
    Outcome,
    stages::{TESTED_BEAMS, after, exposed_bars, first_stiffness, linear_creep, run, variant},
};

#[track_caller]
fn assert_near(what: &str, found: f64, expected: f64, share: f64) {
    assert!((found / expected - 1.0).abs() < share, "{what}: {found}, and not {expected}");
}

#[test]
fn linear_creep_agrees_with_direct_integration() -> Outcome {
    for chain in ["kelvin", "maxwell"] {
        for (what, expected, found) in linear_creep(chain)? {
            assert_near(what, found, expected, 0.005);
        }
    }
    Ok(())
}

/// Day 128 is a date of the time steps anyway. Day 50 adds a step.
#[test]
fn splitting_a_stage_changes_nothing() -> Outcome {
    let end = |changes: &[(&str, &str)]| -> Outcome<f64> {
        Ok(after(&run("time/column.toml", changes)?, "27 years")[0])
    };
    let whole = end(&[("[[stages]]\nname = \"100 days\"\nuntil = 128\n", "")])?;
    assert_near("split on day 128", end(&[])?, whole, 1e-9);
    assert_near("split on day 50", end(&[("until = 128", "until = 50")])?, whole, 1e-4);
    let half = "value = -0.5e6 }]\n[[stages]]\n\
        loads = [{ type = \"force\", nodes = { y = 600 }, direction = \"y\", value = -0.5e6 }]";
    assert_near("load in halves", end(&[("value = -1e6 }]", half)])?, whole, 1e-9);
    Ok(())
}

/// EN 1992-1-1:2004, eq. 5.46, takes 0.8 of the relaxation at constant strain, over the restraint
/// 1 + n ρ (1 + 0.8 φ) = 1.115. Class 2 loses 35.4 MPa from 1245.7 MPa in 10,000 days. The code's
/// 0.8 is a round figure for all members.
#[test]
fn relaxation_adds_to_the_loss_and_survives_a_checkpoint() -> Outcome {
    let relaxing = [("= 1670", "= 1670\nrelaxation = { class = 2, tensile_strength = 1860 }")];
    let whole = run("time/pretensioned.toml", &relaxing)?;
    let loss = 1084.4 - after(&whole, "27 years")[0];
    assert!((0.5 * 35.4..0.8 * 35.4).contains(&(1.115 * loss)), "{loss}");

    let mut analysis = Analysis::new(whole.model())?;
    while analysis.step().is_some_and(|step| step.time < 40.0) {}
    let saved = Checkpoint::from_bytes(&analysis.checkpoint()?.to_bytes())?;
    let mut resumed = Analysis::resume(whole.model(), &saved)?;
    while resumed.step().is_some() {}
    assert_eq!(resumed.steps(), whole.steps());
    Ok(())
}

/// A cantilever of two segments of 4 m, 200 wide and 400 deep, of beams or of shells.
fn cantilever(mesh: &str, element: &str, held: &str, down: &str) -> Outcome<Results> {
    let file = ModelFile::parse(&format!(
        r#"format = 1
        start_date = 28
        {mesh}
        parts = [
          {{ name = "first", cells = {{ x = [0, 4000] }}, material = "concrete", {element} }},
          {{ name = "second", cells = {{ x = [4000, 8000] }}, material = "concrete", {element} }},
        ]
        supports = [{{ nodes = {{ x = 0 }}, fixed = {held} }}]
        stages = [
          {{ loads = [{{ type = "gravity", value = {down} }}] }},
          {{ name = "extend", add = "second" }},
          {{ name = "wait", until = 10028 }},
        ]
        monitors = [{{ name = "tip", type = "displacement", nodes = {{ x = 8000 }}, direction = {down} }}]
        [materials.concrete]
        type = "elastic"
        modulus = 30000
        poisson_ratio = 0
        density = 2.5e-9
        creep = {{ code = "model_code_1990", mean_strength = 38, notional_size = 150 }}"#
    ))?;
    Ok(file.model().run()?)
}

/// The second segment continues the tangent, so the tip ends at q L⁴ / 8 EI = 32 as if the whole
/// had been built at once, and creeps to 1 + φ = 3.0552 times that.
#[test]
fn beams_and_shells_are_built_in_segments_and_creep() -> Outcome {
    let beams = cantilever(
        "mesh.members = [{ points = [[0, 0], [8000, 0]], divisions = 4 }]",
        r#"type = "elastic_beam", width = 200, height = 400"#,
        r#"["x", "y", "rz"]"#,
        "[0, -1e4]",
    )?;
    let shells = cantilever(
        r#"mesh.patches = [{ x = [0, 8000], y = [0, 200], divisions = [8, 1], shape = "quad9", corners = [[0, 0, 0], [8000, 0, 0], [8000, 0, 200], [0, 0, 200]] }]"#,
        r#"type = "shell", thickness = 400, layers = 3"#,
        r#"["x", "y", "z", "rx", "ry", "rz"]"#,
        "[0, -1e4, 0]",
    )?;
    for results in [&beams, &shells] {
        assert_near("extended", after(results, "extend")[0], 32.0, 0.01);
        assert_near("crept", after(results, "wait")[0], 32.0 * 3.0552, 0.01);
    }
    // The weight of the new segment shows in its moments: q x² / 2 from the tip.
    for section in &beams.last_snapshot().sections[1] {
        let ferrocrete::elements::SectionForces::Beam(forces) = section.forces else { continue };
        let expected = (8000.0 - section.position.x).powi(2);
        assert!((forces[5].abs() - expected).abs() < 1e4, "{forces:?} against {expected}");
    }
    Ok(())
}

#[test]
fn strengthened_beams_come_within_15_percent_of_their_tests() -> Outcome {
    for (name, measured) in TESTED_BEAMS {
        // The peak has been reached by then, and the plateau takes half of the steps.
        let limit = [("to_failure = true", "to_displacement = 35")];
        let results = run(&format!("strengthened/{name}.toml"), &limit)?;
        assert_near(name, results.peak_load(), measured, 0.15);
    }
    Ok(())
}

/// With the bars and the plate at yield, a stress block of the concrete's strength gives 105.3 kN,
/// whatever the beam carried when the plate was added.
#[test]
fn a_cracked_beam_is_repaired_and_strengthened_under_load() -> Outcome {
    let results =
        run("strengthened/under-load.toml", &[("to_failure = true", "to_displacement = 30")])?;
    let [loaded, aged, before, strengthened] =
        ["service load", "first year", "the mortar hardens", "strengthen"]
            .map(|stage| after(&results, stage));
    assert!(aged[0] > 1.2 * loaded[0], "{loaded:?} {aged:?}");
    // Only the weight of the new cover acts on the plate.
    assert!(before[2] == 0.0 && strengthened[2].abs() < 1.0, "{strengthened:?}");
    assert_near("bars", strengthened[1], before[1], 0.01);
    assert_near("peak", results.peak_load(), 105.3e3, 0.05);
    Ok(())
}

/// The bare bars have one force, and the lever arm follows the moment (Cairns and Zhao 1993). Near
/// the supports the thrust is therefore below the concrete, whose top is then in tension.
#[test]
fn exposed_bars_make_a_beam_softer_and_weaker() -> Outcome {
    let [bonded, short, long] = [exposed_bars(0)?, exposed_bars(1000)?, exposed_bars(1700)?];
    // A layered section gives the bonded beam 10.6 kN/mm and 28.9 kN.
    assert_near("stiffness", first_stiffness(&bonded), 10.6e3, 0.05);
    assert_near("capacity", bonded.peak_load(), 28.9e3, 0.05);
    for measure in [first_stiffness, Results::peak_load] {
        assert!([&long, &short, &bonded].map(measure).is_sorted());
    }
    let peak = long.peak_snapshot().ok_or("no peak")?;
    let is_bare = |point: &&ferrocrete::elements::PointResult| point.point.position.x < 850.0;
    assert_eq!(peak.reinforcement[0].iter().filter(is_bare).filter(|p| p.is_present).count(), 1);
    let near_end = |level: f64| {
        let distance = |p: &&ferrocrete::elements::PointResult| {
            (p.point.position - xy(800.0, level)).norm() as i64
        };
        peak.parts[0].iter().min_by_key(distance).map_or(0.0, |point| point.strain[0])
    };
    assert!(near_end(60.0) < 0.0 && near_end(180.0) > 0.0);
    Ok(())
}

#[test]
fn mistakes_in_a_history_are_named() -> Outcome {
    let cases = [
        ("start_date = 28", "", "too young"),
        ("until = 10028", "until = 100", "after day 128"),
        ("until = 128", "add = \"bar\"", "is named \"bar\""),
        ("until = 128", "add = \"bars\"\ntime_steps = { first = 1 }", "needs `until`"),
        ("notional_size = 150", "notional_size = 0.15", "10 to 10000 mm"),
        ("mean_strength = 38,", "", "mean_strength"),
        (
            "reinforcement = \"bars\"",
            "reinforcement = \"bars\", since = \"x\"",
            "no stage is named",
        ),
    ];
    for (old, new, expected) in cases {
        let analysis =
            variant("time/column.toml", &[(old, new)]).and_then(|file| Ok(file.analysis()?));
        let error = analysis.err().ok_or(expected)?.to_string();
        assert!(error.contains(expected), "{error}");
    }
    Ok(())
}
