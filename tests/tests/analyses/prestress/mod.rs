//! Tendons and temperatures, through the model file.

mod closed_forms;
mod examples;
mod heat;

use ferrocrete::{io::ModelFile, prelude::*};
use ferrocrete_tests::Outcome;

/// A beam of 200 × 400 over 8000 with E = 30,000 and ν = 0, on the x axis, in one kind of element.
/// Its first monitor is the deflection at midspan.
struct Host {
    structure: &'static str,
    /// The keys of a load of 10 N/mm.
    load: &'static str,
}

const PLANE: Host = Host {
    structure: r#"
        mesh.patches = [{ x = [0, 8000], y = [-200, 200], divisions = [20, 2], shape = "quad8" }]
        parts = [{ type = "plane_stress", thickness = 200, material = "concrete" }]
        supports = [{ plate = { x = 0 }, fixed = ["x", "y"] }, { plate = { x = 8000 }, fixed = "y" }]"#,
    load: r#"type = "edge", sides = { y = 200 }, value = [0, -10]"#,
};

const SOLID: Host = Host {
    structure: r#"
        mesh.patches = [{ x = [0, 8000], y = [-200, 200], z = [-100, 100], divisions = [12, 1, 1], shape = "hex20" }]
        parts = [{ type = "solid", material = "concrete" }]
        supports = [
            { nodes = { x = 0, y = 0 }, fixed = ["x", "y", "z"] },
            { nodes = { x = 8000, y = 0 }, fixed = ["y", "z"] },
        ]"#,
    load: r#"type = "pressure", sides = { y = 200 }, value = 0.05"#,
};

const SHELL: Host = Host {
    structure: r#"
        mesh.patches = [{ x = [0, 8000], y = [-100, 100], divisions = [10, 1], shape = "quad9", corners = [[0, 0, -100], [8000, 0, -100], [8000, 0, 100], [0, 0, 100]] }]
        parts = [{ type = "shell", thickness = 400, material = "concrete" }]
        supports = [{ nodes = { x = 0 }, fixed = ["x", "y", "z"] }, { nodes = { x = 8000 }, fixed = "y" }]"#,
    load: r#"type = "gravity", value = [0, -1.25e-4, 0]"#,
};

const BEAM: Host = Host {
    structure: r#"
        mesh.members = [{ points = [[0, 0], [8000, 0]], divisions = 20 }]
        parts = [{ type = "elastic_beam", width = 200, height = 400, material = "concrete" }]
        supports = [{ nodes = { x = 0 }, fixed = ["x", "y"] }, { nodes = { x = 8000 }, fixed = "y" }]"#,
    load: r#"type = "line", value = [0, -10]"#,
};

impl Host {
    /// Its model, with further keys. `LOAD` stands for the load.
    fn model(&self, keys: &str) -> Outcome<Model> {
        let text = format!(
            r#"format = 1
            {}
            materials.concrete = {{ type = "elastic", modulus = 30000, poisson_ratio = 0, density = 1, thermal.expansion = 1e-5 }}
            materials.strand = {{ type = "steel", modulus = 195000, yield_strength = 1700 }}
            monitors = [{{ name = "sag", type = "displacement", point = [4000, 0, 0], direction = [0, -1, 0] }}]
            solver.tolerance = 1e-7
            {}"#,
            self.structure,
            keys.replace("LOAD", &format!("loads = [{{ {} }}]", self.load))
        );
        Ok(ModelFile::parse(&text)?.into_model())
    }

    fn run(&self, keys: &str) -> Outcome<Results> {
        completed(&self.model(keys)?)
    }
}

fn completed(model: &Model) -> Outcome<Results> {
    let results = model.run()?;
    assert_eq!(results.stop_reason(), &StopReason::Completed);
    assert_eq!(results.unconverged_steps(), 0);
    Ok(results)
}

/// The first monitor at the end of a stage.
fn sag(results: &Results, stage: usize) -> f64 {
    results
        .steps()
        .iter()
        .rfind(|step| step.stage == stage)
        .map_or(f64::NAN, |step| step.monitors[0])
}

/// Checks that a run from a checkpoint after so many steps is the unbroken one, bit for bit.
fn resumes(model: &Model, steps: usize, whole: &Results) -> Outcome {
    let mut analysis = Analysis::new(model)?;
    while analysis.steps().len() < steps && analysis.step().is_some() {}
    let mut resumed = Analysis::resume(model, &analysis.checkpoint()?)?;
    while resumed.step().is_some() {}
    assert!(resumed.steps() == whole.steps(), "the run differs after step {steps}");
    Ok(())
}
