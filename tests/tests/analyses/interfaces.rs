//! Interface elements in whole models, against closed forms.

use approx::assert_relative_eq;
use ferrocrete::{io::ModelFile, model::Checkpoint, prelude::*};
use ferrocrete_tests::Outcome;

/// A model of a block of 100 × 40 (× 20), with materials for its interfaces.
fn block(shape: &str, rest: &str) -> Outcome<Model> {
    let is_solid = shape.starts_with(['h', 'w']) || shape.starts_with("te");
    let (depth, part) = match is_solid {
        true => (", z = [0, 20]", "type = 'solid'"),
        false => ("", "type = 'plane_stress', thickness = 20"),
    };
    let text = format!(
        "format = 1
        mesh.patches = [{{ x = [0, 50, 100], y = [0, 40]{depth}, size = 25, shape = '{shape}' }}]
        parts = [{{ {part}, material = 'elastic' }}]
        materials.elastic = {{ type = 'elastic', modulus = 30e3, poisson_ratio = 0 }}
        materials.crack = {{ type = 'cohesive_crack', mean_strength = 38, tensile_strength = 3, fracture_energy = 0.1, tension = 'linear' }}
        materials.pad = {{ type = 'bearing', normal_stiffness = 1, shear_stiffness = 1 }}
        materials.joint = {{ type = 'friction', normal_stiffness = 1e3, shear_stiffness = 1e3, friction_coefficient = 0.4 }}
        solver = {{ tolerance = 1e-6, peak_rule = false, steps = 40 }}
        {rest}"
    );
    Ok(ModelFile::parse(&text)?.into_model())
}

fn cracked_prism(shape: &str, interface: &str, fixed: &str) -> Outcome<Model> {
    let rest = format!(
        "interfaces = [{{ {interface}, nodes = {{ x = 50 }}, material = 'crack' }}]
        supports = [{{ nodes = {{ x = 0 }}, fixed = 'x' }}, {{ nodes = {{}}, fixed = {fixed} }}]
        stages = [{{ loads = [{{ type = 'displacement', nodes = {{ x = 100 }}, direction = 'x', value = 0.08 }}] }}]"
    );
    block(shape, &rest)
}

#[test]
fn a_discrete_crack_takes_its_strength_and_its_energy_in_every_kind_of_mesh() -> Outcome {
    let line = "type = 'line', thickness = 20";
    for (shape, interface, fixed) in [
        ("quad4", line, "'y'"),
        ("tri6", &format!("{line}, rule = 'gauss'"), "'y'"),
        ("hex8", "type = 'surface', rule = 'newton_cotes', points = 3", "['y', 'z']"),
        ("hex20", "type = 'surface'", "['y', 'z']"),
        ("tet10", "type = 'surface'", "['y', 'z']"),
    ] {
        let results = cracked_prism(shape, interface, fixed)?.run()?;
        assert_eq!(results.stop_reason(), &StopReason::Completed, "{shape}");
        assert_relative_eq!(results.peak_load(), 3.0 * 800.0, max_relative = 0.01);
        assert_relative_eq!(results.work(), 0.1 * 800.0, max_relative = 0.01);
        let last = results.last_snapshot();
        assert_relative_eq!(last.dissipated_energy(), 0.1 * 800.0, max_relative = 1e-6);
        assert_relative_eq!(last.largest_crack_width(), 0.08, max_relative = 1e-4);
    }
    Ok(())
}

#[test]
fn a_crack_that_ends_inside_keeps_one_node_at_its_tip() -> Outcome {
    let mut model = cracked_prism("quad4", "type = 'line', thickness = 20", "'y'")?;
    let before = model.mesh().nodes().len();
    let bearing = model.parts()[1].material.clone();
    let mut add = |name, nodes| {
        model
            .add_interface(name, nodes, Interface::line(20.0)?, bearing.clone())
            .map_err(Into::into)
    };
    let touching: Outcome = add("across", Selection::y(20.0));
    assert!(touching.unwrap_err().to_string().contains("touches"));
    assert!(
        add("none", Selection::at(xy(25.0, 20.0))).unwrap_err().to_string().contains("no whole")
    );
    add("notch", Selection::segment(xy(25.0, 0.0), xy(25.0, 20.0)))?;
    assert_eq!(model.mesh().nodes().len(), before + 1);
    Ok(())
}

const ON_THE_GROUND: &str = "supports = [{ nodes = 'base outside', fixed = ['x', 'y'] }]";

#[test]
fn a_block_slides_at_the_friction_of_its_weight() -> Outcome {
    let rest = format!(
        "interfaces = [{{ name = 'base', type = 'line', thickness = 20, nodes = {{ y = 0 }}, material = 'joint' }}]
        {ON_THE_GROUND}
        [[stages]]
        loads = [{{ type = 'pressure', sides = {{ y = 40 }}, value = 2 }}]
        solver.steps = 1
        [[stages]]
        loads = [{{ type = 'displacement', point = [0, 40], direction = 'x', value = 0.2 }}]"
    );
    let results = block("quad4", &rest)?.run()?;
    assert_eq!((results.stop_reason(), results.unconverged_steps()), (&StopReason::Completed, 0));
    let load = results.steps().last().ok_or("no step")?.load;
    assert_relative_eq!(load, 0.4 * 2.0 * 2000.0, max_relative = 1e-4);
    Ok(())
}

/// A stiff block under a force 25 from its edge bears over 75, with a peak of 2 N/(75 t).
#[test]
fn a_bearing_lifts_off_under_an_eccentric_force() -> Outcome {
    let rest = format!(
        "interfaces = [{{ name = 'base', type = 'line', thickness = 20, nodes = {{ y = 0 }}, material = 'pad' }}]
        {ON_THE_GROUND}
        stages = [{{ loads = [{{ type = 'force', point = [25, 40], direction = 'y', value = -750 }}] }}]"
    );
    let results = block("quad8", &rest)?.run()?;
    for point in &results.last_snapshot().parts[1] {
        let expected = (point.point.position.x / 75.0 - 1.0).min(0.0);
        assert_relative_eq!(point.stress[0], expected, epsilon = 5e-3);
    }
    Ok(())
}

/// Closed form: springs of k A, under a block that is far stiffer.
#[test]
fn points_and_lines_in_space_are_springs() -> Outcome {
    let edge = "mesh.cells = [{ shape = 'line2', nodes = [[1, 2]] }]
        mesh.nodes = [[0, 0, 0], [25, 0, 0]]";
    for (interface, area) in
        [("'point', area = 3", 3.0 * 10.0), ("'line_in_space', width = 2", 50.0)]
    {
        let rest = format!(
            "{edge}
            interfaces = [{{ name = 'base', type = {interface}, nodes = {{ y = 0 }}, normal = [0, -1, 0], material = 'pad' }}]
            supports = [{{ nodes = ['base outside', {{ y = 40 }}], fixed = ['x', 'z'] }}, {{ nodes = 'base outside', fixed = 'y' }}]
            stages = [{{ loads = [{{ type = 'displacement', nodes = {{ y = 40 }}, direction = 'y', value = -1 }}] }}]"
        );
        assert_relative_eq!(block("hex8", &rest)?.run()?.peak_load(), area, max_relative = 5e-3);
    }
    Ok(())
}

/// Closed form: each half of the bar is pulled from a stiff block, with N = EA ω tanh(ω L) w/2.
#[test]
fn a_bar_that_slips_bridges_a_joint_and_resumes_from_a_checkpoint() -> Outcome {
    let model = |bond: &str| {
        let rest = format!(
            "materials.bond = {{ type = 'bond', curve = 'linear', stiffness = 50 }}
            interfaces = [{{ type = 'line', thickness = 20, nodes = {{ x = 50 }}, material = 'pad' }}]
            reinforcement = [{{ type = 'bar', points = [[0, 13], [100, 13]], area = 1, material = 'elastic'{bond} }}]
            supports = [{{ nodes = {{ x = 0 }}, fixed = 'x' }}, {{ nodes = {{}}, fixed = 'y' }}]
            stages = [{{ loads = [{{ type = 'displacement', nodes = {{ x = 100 }}, direction = 'x', value = 0.1 }}] }}]"
        );
        block("quad4", &rest)
    };
    assert!(model("")?.run().unwrap_err().to_string().contains("crosses an interface"));
    let model = model(", bond = 'bond', perimeter = 2")?;
    let omega = (2.0 * 50.0 / 30e3_f64).sqrt();
    let unbroken = model.run()?;
    let expected = 30e3 * omega * (50.0 * omega).tanh() * 0.05;
    assert_relative_eq!(unbroken.peak_load(), expected, max_relative = 0.01);

    let mut analysis = Analysis::new(&model)?;
    analysis.step();
    let saved = Checkpoint::from_bytes(&analysis.checkpoint()?.to_bytes())?;
    let mut resumed = Analysis::resume(&model, &saved)?;
    while resumed.step().is_some() {}
    assert_eq!(&resumed.snapshot(), unbroken.last_snapshot());
    Ok(())
}
