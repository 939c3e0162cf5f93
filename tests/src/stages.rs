//! Analyses with stages and time, for the tests and for `docs/validation/stages.md`.

use ferrocrete::{io::ModelFile, prelude::*};

use crate::{Outcome, repository};

/// The text of an example, with some pieces of it replaced.
///
/// # Errors
/// If it cannot be read, lacks one of the pieces, or is no longer a model.
pub fn variant(name: &str, replacements: &[(&str, &str)]) -> Outcome<ModelFile> {
    let mut text = std::fs::read_to_string(repository("examples").join(name))?;
    for (old, new) in replacements {
        if !text.contains(old) {
            return Err(format!("{name} lacks {old:?}").into());
        }
        text = text.replace(old, new);
    }
    Ok(ModelFile::parse(&text)?)
}

/// The results of a [`variant`].
///
/// # Errors
/// Unless it runs to its end with every step in equilibrium.
pub fn run(name: &str, replacements: &[(&str, &str)]) -> Outcome<Results> {
    let results = variant(name, replacements)?.model().run()?;
    if !results.stop_reason().is_success() || results.unconverged_steps() > 0 {
        return Err(format!("{name}: {}", results.stop_reason()).into());
    }
    Ok(results)
}

/// The monitors at the end of the stage of this name. They are empty if it has no step.
pub fn after<'a>(results: &'a Results, stage: &str) -> &'a [f64] {
    let stages = results.model().stages();
    let last = results.steps().iter().rfind(|step| stages[step.stage].name() == stage);
    last.map_or(&[], |step| &step.monitors)
}

/// What is compared, the reference value, and the computed one. Stresses are in MPa.
pub type Comparison = (&'static str, f64, f64);

/// The linear problems of `examples/time/`. The references come from integrating the compliance
/// of Model Code 1990 directly, in an independent program.
///
/// # Errors
/// If an analysis fails.
pub fn linear_creep(chain: &str) -> Outcome<Vec<Comparison>> {
    let code = format!("chain = {chain:?}, code =");
    let run = |name: &str, more: &[(&str, &str)]| {
        run(&format!("time/{name}.toml"), &[&[("code =", &code[..])], more].concat())
    };
    let sealed = run("column", &[("notional_size", "shrinkage_factor = 0, notional_size")])?;
    let [column, prism] = [run("column", &[])?, run("pretensioned", &[])?];
    let [jacket, beam] = [run("jacket", &[])?, run("propped-beam", &[])?];
    let at = |results: &Results, stage| after(results, stage)[0];
    let stress = |part: usize| jacket.last_snapshot().parts[part][0].stress[1];
    Ok(vec![
        ("Column: bars at loading", -59.18, at(&column, "load")),
        ("Column: bars after 100 days, no shrinkage", -117.6, at(&sealed, "100 days")),
        ("Column: bars after 10,000 days, no shrinkage", -152.1, at(&sealed, "27 years")),
        ("Column: bars after 100 days", -131.9, at(&column, "100 days")),
        ("Column: bars after 10,000 days", -206.3, at(&column, "27 years")),
        ("Prism: strand at release", 1245.7, at(&prism, "release")),
        ("Prism: strand after 100 days", 1168.8, at(&prism, "100 days")),
        ("Prism: strand after 10,000 days", 1084.4, at(&prism, "27 years")),
        ("Jacketed column: core after 10,000 days", -9.670, stress(0)),
        ("Jacketed column: jacket after 10,000 days", -2.882, stress(1)),
        ("Propped beam: kN in the prop after 10,000 days", 37.22, at(&beam, "27 years") / 1e3),
    ])
}

/// The tested beams under `examples/strengthened/`, with their measured peak loads in N
/// (Campagnolo, Campos Filho and Silva Filho 1997).
pub const TESTED_BEAMS: [(&str, f64); 3] = [("control", 53e3), ("mortar", 101e3), ("plate", 114e3)];

/// The beam whose bars are bare over 0, 1000 or 1700 mm.
///
/// # Errors
/// If the analysis fails.
pub fn exposed_bars(length: u32) -> Outcome<Results> {
    let changes: &[(&str, &str)] = match length {
        0 => &[("[[stages]]\nname = \"expose the bars\"\nremove = \"recess\"\n", "")],
        1700 => &[("recess = { x = [0, 500]", "recess = { x = [0, 850]")],
        _ => &[],
    };
    let limit = [("to_failure = true", "to_displacement = 25")];
    run("strengthened/exposed-bars.toml", &[changes, &limit].concat())
}

/// The load over the displacement at the first step that has a load.
pub fn first_stiffness(results: &Results) -> f64 {
    let first = results.steps().iter().find(|step| step.load > 0.0);
    first.map_or(0.0, |step| step.load / step.displacement)
}
