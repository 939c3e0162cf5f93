//! A checkpoint is refused by any other model, and taken by one that differs only as allowed.

use ferrocrete_model::{Analysis, Checkpoint, CheckpointError};

use super::Outcome;
use crate::ModelFile;

const COLUMN: &str = r#"format = 1
large_displacements = false
mesh.members = [{ points = [[0, 0], [0, 6000]], divisions = 3 }]
materials.c = { type = "concrete", mean_strength = 38 }
materials.s = { type = "steel", modulus = 200e3, yield_strength = 550 }
sections.a.regions = [{ type = "rectangle", width = 300, height = 300, material = "c" }]
sections.a.bars = [{ at = [0, -110], area = 900, material = "s" }, { at = [0, 110], area = 900, material = "s" }]
parts = [{ type = "fibre_beam", section = "a", material = "c" }]
supports = [{ point = [0, 0], fixed = ["x", "y", "rz"] }]
solver.steps = 2
stages = [
  { loads = [{ type = "force", point = [0, 6000], direction = "y", value = -500e3 }] },
  { loads = [{ type = "displacement", point = [0, 6000], direction = "x", value = 40 }] },
]
"#;

const TIE: &str = r#"format = 1
title = "Tie"
start_date = 28
mesh.patches = [{ x = [0, 200], y = [0, 50], size = 50 }]
mesh.node_sets = { held = { x = 0 }, gauged = { x = 100 } }
materials.c = { type = "concrete", mean_strength = 30, density = 2.5e-9 }
materials.s = { type = "steel", modulus = 200e3, yield_strength = 500 }
materials.bond = { type = "bond", curve = "bilinear", strength = 5, peak_slip = 0.1, ultimate_slip = 1 }
parts = [{ name = "body", type = "plane_stress", thickness = 50, material = "c" }]
reinforcement = [
  { name = "upper", type = "bar", points = [[0, 40], [200, 40]], area = 50, material = "s" },
  { name = "lower", type = "bar", points = [[0, 10], [200, 10]], diameter = 8, bond = "bond", material = "s" },
]
supports = [{ nodes = "held", fixed = "x" }, { point = [0, 0], fixed = "y" }]
monitors = [
  { name = "stress", type = "bar_stress", reinforcement = "upper", since = "pull" },
  { name = "u", type = "displacement", nodes = "gauged", direction = "x" },
]
solver.steps = 2
[[stages]]
name = "pull"
loads = [{ type = "displacement", nodes = { x = 200 }, direction = "x", value = 0.01 }]
[[stages]]
name = "wait"
until = 30
time_steps = { first = 1, per_decade = 2 }
"#;

fn checkpoint(text: &str) -> Outcome<Checkpoint> {
    let mut analysis = ModelFile::parse(text)?.analysis()?;
    while analysis.step().is_some() {}
    Ok(analysis.checkpoint()?)
}

/// Why the model with this change does not resume, or nothing if it does.
fn refusal(checkpoint: &Checkpoint, text: &str, from: &str, to: &str) -> Outcome<String> {
    assert!(text.contains(from), "{from}");
    match Analysis::resume(ModelFile::parse(&text.replace(from, to))?.model(), checkpoint) {
        Ok(_) => Ok(String::new()),
        Err(CheckpointError::OtherModel(difference)) => Ok(difference),
        Err(other) => Err(other.into()),
    }
}

#[test]
fn every_change_that_bears_on_the_results_is_named() -> Outcome {
    let of_column = [
        ("= false", "= true", "`large_displacements` was false, and is now true"),
        ("[0, 110], area = 900", "[0, 100], area = 900", "part 1"),
        ("yield_strength = 550", "yield_strength = 551", "in part 1"),
    ];
    let of_tie = [
        ("2.5e-9", "2.4e-9", "`material.density` in part 1 was 2.5e-9, and is now 2.4e-9"),
        ("strength = 5,", "strength = 6,", "in reinforcement 2"),
        ("bond = \"bond\"", "bond = \"bond\", perimeter = 20", "in reinforcement 2"),
        ("per_decade = 2", "per_decade = 3", "per_decade` in stage 2 was 2.0, and is now 3.0"),
        ("reinforcement = \"upper\"", "reinforcement = \"lower\"", "in monitor 1"),
        ("since = \"pull\"", "since = \"wait\"", "`since` in monitor 1 was stage 1"),
        ("gauged = { x = 100 }", "gauged = { x = 150 }", "`place` in monitor 2"),
    ];
    for (text, changes) in [(COLUMN, &of_column[..]), (TIE, &of_tie[..])] {
        let checkpoint = checkpoint(text)?;
        for (from, to, expected) in changes {
            let message = refusal(&checkpoint, text, from, to)?;
            assert!(message.contains(expected), "{to}: {message}");
        }
    }
    Ok(())
}

#[test]
fn names_and_solver_settings_may_change() -> Outcome {
    let checkpoint = checkpoint(TIE)?;
    let names = ["Tie", "held", "gauged", "body", "upper", "pull", "wait"];
    let settings =
        [("solver.steps = 2", "solver = { steps = 7, peak_rule = false }\nmemory_limit = 3")];
    // The first stage is over, so its end may not.
    let moved =
        refusal(&checkpoint, TIE, "name = \"pull\"", "name = \"pull\"\nto_displacement = 1")?;
    assert!(moved.contains("the end of stage 1 has moved"), "{moved}");
    for (from, to) in names.map(|name| (name, "another")).into_iter().chain(settings) {
        assert_eq!(refusal(&checkpoint, TIE, from, to)?, "", "{from}");
    }
    Ok(())
}

/// The checkpoint with another first letter in a word.
fn with_changed(word: &str, checkpoint: &Checkpoint) -> Outcome<Checkpoint> {
    let mut bytes = checkpoint.to_bytes();
    let start = bytes.windows(word.len()).position(|own| own == word.as_bytes());
    bytes[start.ok_or("it has no such word")?] = b'_';
    bytes.truncate(bytes.len() - 4);
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    Ok(Checkpoint::from_bytes(&bytes)?)
}

#[test]
fn another_version_may_rename_a_type_and_still_notices_a_switch() -> Outcome {
    let renamed = with_changed("Section {", &checkpoint(COLUMN)?)?;
    assert!(refusal(&renamed, COLUMN, "steps = 2", "steps = 3")?.contains("section"));
    let earlier = with_changed(env!("CARGO_PKG_VERSION"), &renamed)?;
    assert_eq!(refusal(&earlier, COLUMN, "steps = 2", "steps = 3")?, "");
    assert!(refusal(&earlier, COLUMN, "= false", "= true")?.contains("`large_displacements`"));
    Ok(())
}

#[test]
fn a_checkpoint_without_a_definition_is_known_by_its_state() -> Outcome {
    let checkpoint = with_changed("definition", &checkpoint(COLUMN)?)?;
    assert_eq!(refusal(&checkpoint, COLUMN, "steps = 2", "steps = 3")?, "");
    assert!(refusal(&checkpoint, COLUMN, "= false", "= true")?.contains("state of part 1"));

    let checkpoint = with_changed("definition", &self::checkpoint(TIE)?)?;
    assert_eq!(refusal(&checkpoint, TIE, "steps = 2", "steps = 3")?, "");
    let stronger = refusal(&checkpoint, TIE, "strength = 5,", "strength = 6,")?;
    assert!(stronger.contains("state of reinforcement 2"), "{stronger}");
    Ok(())
}
