//! The iterative linear solver against the direct one, and the limits of memory.

use approx::assert_relative_eq;
use ferrocrete::{io::ModelFile, prelude::*};
use ferrocrete_tests::Outcome;

const CLAMPED: &str = "supports = [{ nodes = { x = 0 }, fixed = ['x', 'y', 'z'] }]";
const PRESSED: &str = "loads = [{ type = 'traction', sides = { x = 600 }, value = [0, -1, 0.3] }]";

/// An elastic block of 600 × 300 × 300, with the monitor `tip`.
fn block(patch: &str, part: &str, rest: &str) -> Outcome<ModelFile> {
    Ok(ModelFile::parse(&format!(
        "format = 1
        mesh.patches = [{{ x = [0, 600], y = [0, 300], z = [0, 300], {patch} }}]
        materials.body = {{ type = 'elastic', modulus = 30000, poisson_ratio = 0.2 }}
        parts = [{{ type = 'solid', {part} material = 'body' }}]
        monitors = [{{ name = 'tip', type = 'displacement', point = [600, 0, 0], direction = 'y' }}]
        {rest}"
    ))?)
}

fn cantilever(patch: &str, part: &str, keys: &str) -> Outcome<Model> {
    let rest = format!("{CLAMPED}\nstages = [{{ {PRESSED} }}]\n{keys}");
    Ok(block(patch, part, &rest)?.into_model())
}

fn tip(results: &Results) -> f64 {
    results.monitor("tip").unwrap()
}

#[test]
fn both_linear_solvers_agree_on_every_solid() -> Outcome {
    for (patch, is_enhanced) in [
        ("size = 50, shape = 'hex8'", true),
        ("size = 50, shape = 'tet4'", false),
        ("size = 50, shape = 'wedge6'", false),
        ("size = 100, shape = 'tet10'", false),
        ("size = 100, shape = 'hex20'", false),
        ("size = 100, shape = 'hex27'", false),
        ("divisions = [4, 24, 6]", false),
    ] {
        let run = |method: &str| -> Outcome<Results> {
            let (part, key) = (
                format!("enhanced = {is_enhanced},"),
                format!("solver.linear_solver = '{method}'"),
            );
            Ok(cantilever(patch, &part, &key)?.run()?)
        };
        let (direct, iterative) = (run("direct")?, run("iterative")?);
        assert_eq!(direct.linear_iterations(), 0);
        let iterations = iterative.linear_iterations();
        assert!((1..100).contains(&iterations), "{patch}: {iterations}");
        assert_relative_eq!(tip(&iterative), tip(&direct), max_relative = 1e-7);
    }
    Ok(())
}

/// A quarter of a reinforced beam, with these keys of its solver.
fn beam(solver: &str) -> Outcome<Model> {
    let text = format!(
        "format = 1
        mesh.patches = [{{ x = [0, 1000], y = [0, 400], z = [0, 200], size = 100 }}]
        materials.concrete = {{ type = 'concrete', mean_strength = 30 }}
        materials.steel = {{ type = 'steel', modulus = 200000, yield_strength = 500 }}
        parts = [{{ type = 'solid', material = 'concrete' }}]
        reinforcement = [
            {{ type = 'bar', points = [[0, 60, 90], [1000, 60, 90]], area = 1500, material = 'steel' }},
        ]
        supports = [
            {{ nodes = {{ z = 0 }}, fixed = 'z' }},
            {{ nodes = {{ x = 0 }}, fixed = 'x' }},
            {{ plate = [[800, 0, 0], [1000, 0, 200]], fixed = 'y' }},
        ]
        solver = {{ steps = 6, tolerance = 1e-5, {solver} }}
        [[stages]]
        {PUSHED}"
    );
    Ok(ModelFile::parse(&text)?.into_model())
}

const PUSHED: &str = "loads = [
    { type = 'displacement', plate = [[0, 400, 0], [100, 400, 200]], direction = 'y', value = -0.6 },
]";

#[test]
fn both_linear_solvers_agree_on_a_cracking_beam() -> Outcome {
    for scheme in ["default", "newton"] {
        let run = |method: &str| -> Outcome<Results> {
            let solver = format!("scheme = '{scheme}', linear_solver = '{method}'");
            Ok(beam(&solver)?.run()?)
        };
        let (direct, iterative) = (run("direct")?, run("iterative")?);
        for results in [&direct, &iterative] {
            assert_eq!(*results.stop_reason(), StopReason::Completed);
            assert_eq!(results.unconverged_steps(), 0);
        }
        let (first, last) = (&direct.steps()[0], &direct.steps()[direct.steps().len() - 1]);
        assert!(last.load / last.displacement < 0.85 * first.load / first.displacement);
        assert_relative_eq!(iterative.peak_load(), direct.peak_load(), max_relative = 2e-3);
        assert_relative_eq!(iterative.work(), direct.work(), max_relative = 2e-3);
        // An indefinite tangent may hand over to the direct solver.
        let iterated = iterative.steps().iter().filter(|step| step.linear_iterations > 0).count();
        assert!(iterated >= if scheme == "newton" { 1 } else { 4 }, "{scheme}: {iterated}");
    }
    Ok(())
}

#[test]
fn an_iterative_analysis_goes_on_from_a_checkpoint_bit_for_bit() -> Outcome {
    let model = beam("linear_solver = 'iterative'")?;
    let mut analysis = Analysis::new(&model)?;
    for _ in 0..3 {
        analysis.step();
    }
    let mut resumed = Analysis::resume(&model, &analysis.checkpoint()?)?;
    assert_eq!(resumed.step(), analysis.step());
    assert!(resumed.steps()[3].linear_iterations > 0);
    Ok(())
}

#[test]
fn the_iterative_solver_names_a_missing_support() -> Outcome {
    let rest = "supports = [{ nodes = { x = 0 }, fixed = ['x', 'y'] }]
        stages = [{ loads = [{ type = 'pressure', sides = { x = 600 }, value = 1 }] }]
        solver.linear_solver = 'iterative'";
    let message = block("size = 40", "", rest)?.analysis().unwrap_err().to_string();
    assert!(message.contains("not held") && message.contains(" z"), "{message}");
    Ok(())
}

#[test]
fn a_bulky_solid_is_iterated_unasked_in_stages_and_in_load_cases() -> Outcome {
    let staged = cantilever("size = 20", "", "")?.run()?;
    assert!(staged.linear_iterations() > 0);
    // The factor would take over 100 MB.
    let mut model = staged.model().clone();
    model.set_memory_limit(model.estimated_memory() + 1);
    let file =
        block("size = 100", "", &format!("{CLAMPED}\nload_cases = [{{ name = 'a', {PRESSED} }}]"))?;
    let cases = file.linear_analysis().ok_or("there are no load cases")?.run(&model)?;
    assert_relative_eq!(cases.cases()[0].monitors[0], tip(&staged), max_relative = 1e-7);
    Ok(())
}

#[test]
fn a_model_beyond_the_memory_is_refused_with_its_need() -> Outcome {
    let model = cantilever("size = 20", "", "memory_limit = 0.03")?;
    let message = Analysis::new(&model).unwrap_err().to_string();
    let need = format!("needs about {:.0} MB", model.estimated_memory() as f64 * 1e-6);
    assert!(message.contains(&need) && message.contains("`memory_limit` is 30 MB"), "{message}");
    Ok(())
}

#[test]
fn a_factor_beyond_the_memory_is_avoided_or_refused() -> Outcome {
    let limited = |method: &str| -> Outcome<Model> {
        let mut model = cantilever("size = 30", "", &format!("solver.linear_solver = '{method}'"))?;
        model.set_memory_limit(model.estimated_memory() + 1);
        Ok(model)
    };
    let unlimited = cantilever("size = 30", "", "")?.run()?;
    let squeezed = limited("automatic")?.run()?;
    assert!(unlimited.linear_iterations() == 0 && squeezed.linear_iterations() > 0);
    assert_relative_eq!(tip(&squeezed), tip(&unlimited), max_relative = 1e-7);
    let message = Analysis::new(&limited("direct")?).unwrap_err().to_string();
    assert!(message.contains("GB for its factor"), "{message}");
    Ok(())
}
