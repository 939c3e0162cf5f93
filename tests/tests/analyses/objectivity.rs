//! What results must not depend on: the mesh, the axes, the threads.

use approx::assert_relative_eq;
use ferrocrete::{materials::nalgebra::Rotation3, prelude::*};
use ferrocrete_tests::Outcome;

const FRACTURE_ENERGY: f64 = 0.1;

/// A bar of 100 × 20 × 20 whose middle element is a little weaker, pulled until it has parted.
fn softening_bar(
    patch: Patch,
    formulation: impl ferrocrete::elements::Formulation + Clone,
    holds: &[Component],
) -> Outcome<Results> {
    let concrete = Concrete::from_mean_strength(38.0)?
        .with_fracture_energy(FRACTURE_ENERGY)?
        .with_poisson_ratio(0.0)?;
    let mesh = Mesh::from_patch("bar", &patch)?;
    let middle = Selection::nearest(xy(50.0, 0.0));
    let has_more = mesh.cells().len() > 1;
    let mut model = Model::new(mesh);
    model.add_part(
        "weak",
        middle.clone(),
        formulation.clone(),
        concrete.with_tensile_strength(2.9)?,
    )?;
    if has_more {
        model.add_part(
            "rest",
            Selection::all().except(middle),
            formulation,
            concrete.with_tensile_strength(3.2)?,
        )?;
    }
    model.add_support(Support::fixed(Selection::x(0.0), [X]));
    model.add_support(Support::fixed(Selection::y(0.0), holds.iter().copied()));
    let solver = Solver::new().with_peak_rule(None).with_convergence(Convergence::relative(1e-6)?);
    model.add_stage(
        Stage::new("pull")
            .with_load(Load::displacement(Selection::x(100.0), X, 0.3))
            .with_solver(solver),
    );
    Ok(model.run()?)
}

/// The closed form: Gf times the area.
#[test]
fn a_softening_bar_dissipates_the_fracture_energy_on_any_mesh() -> Outcome {
    for count in [1, 5, 25] {
        let along = Axis::equal(0.0, 100.0, count)?;
        let strip = Patch::rectangle(along.clone(), Axis::equal(0.0, 20.0, 1)?);
        for results in [
            softening_bar(Patch::line(along), Truss::new(400.0)?, &[Y, Z])?,
            softening_bar(strip, Continuum::plane_stress(20.0)?, &[Y])?,
        ] {
            assert_eq!(results.stop_reason(), &StopReason::Completed);
            assert_relative_eq!(results.work(), FRACTURE_ENERGY * 400.0, max_relative = 5e-3);
            assert_relative_eq!(
                results.last_snapshot().dissipated_energy(),
                FRACTURE_ENERGY * 400.0,
                max_relative = 5e-3
            );
        }
    }
    Ok(())
}

/// Half of a reinforced beam without stirrups, turned in its plane.
fn beam(degrees: f64, solver: Solver) -> Outcome<Model> {
    let turn = Rotation3::from_axis_angle(&Vector::z_axis(), degrees.to_radians());
    let (at, along, up) = (|x, y| turn * xy(x, y), turn * Vector::x(), turn * Vector::y());
    let patch = Patch::rectangle(Axis::equal(0.0, 1200.0, 48)?, Axis::equal(0.0, 300.0, 12)?);
    let mut model = Model::new(Mesh::from_patch("beam", &patch.rotated(degrees))?);
    model.add_part(
        "concrete",
        "beam",
        Continuum::plane_stress(200.0)?,
        Concrete::from_mean_strength(30.0)?,
    )?;
    model.add_reinforcement(
        "bars",
        Bar::straight(at(0.0, 40.0), at(1200.0, 40.0), 1000.0)?,
        Steel::new(200e3, 550.0)?,
    );
    let plate = |from, to, y| Plate::on(Selection::segment(at(from, y), at(to, y)));
    model.add_support(Support::fixed(Selection::segment(at(0.0, 0.0), at(0.0, 300.0)), [along]));
    model.add_support(Support::fixed(plate(950.0, 1050.0, 0.0), [up]));
    model.add_stage(
        Stage::new("load")
            .with_load(Load::displacement(plate(0.0, 50.0, 300.0), up, -7.5))
            .with_solver(solver),
    );
    Ok(model)
}

#[test]
fn a_turned_model_gives_the_same_curve() -> Outcome {
    let solver = Solver::new()
        .with_steps(Steps::equal(50)?)
        .with_convergence(Convergence::relative(1e-6)?)
        .with_peak_rule(None);
    let (plain, turned) = (beam(0.0, solver.clone())?.run()?, beam(30.0, solver)?.run()?);
    let failure = plain.first_major_drop().ok_or("the curve must include the failure")?.number;
    assert_eq!(plain.steps().len(), turned.steps().len());
    // Further on, the running cracks amplify round-off.
    for (one, other) in plain.steps().iter().zip(turned.steps()).take(failure + 1) {
        assert_relative_eq!(one.load, other.load, epsilon = 1e-3 * plain.peak_load());
    }
    Ok(())
}

#[test]
fn results_are_the_same_to_the_bit_on_any_number_of_threads() -> Outcome {
    let model = beam(0.0, Solver::new().with_steps(Steps::equal(20)?))?;
    let on = |threads| -> Outcome<Results> {
        Ok(rayon::ThreadPoolBuilder::new().num_threads(threads).build()?.install(|| model.run())?)
    };
    let (one, three) = (on(1)?, on(3)?);
    assert_eq!(one.steps(), three.steps());
    assert_eq!(one.last_snapshot(), three.last_snapshot());
    Ok(())
}

/// A plain strip cannot carry more than its strength times its area.
#[test]
fn a_force_above_the_capacity_ends_with_the_converged_steps_and_advice() -> Outcome {
    let patch = Patch::rectangle(Axis::equal(0.0, 100.0, 2)?, Axis::equal(0.0, 50.0, 1)?);
    let mut model = Model::new(Mesh::from_patch("strip", &patch)?);
    let concrete = Concrete::from_mean_strength(38.0)?.with_tensile_strength(3.0)?;
    model.add_part("strip", "strip", Continuum::plane_stress(10.0)?, concrete)?;
    model.add_support(Support::fixed(Selection::x(0.0), [X]));
    model.add_support(Support::fixed(xy(0.0, 0.0), [Y]));
    model.add_stage(Stage::new("pull").with_load(Load::force(Selection::x(100.0), X, 1800.0)));
    let results = model.run()?;
    assert_relative_eq!(results.peak_load(), 1500.0, max_relative = 2e-3);
    assert_eq!(results.unconverged_steps(), 0);
    let message = results.stop_reason().to_string();
    assert!(message.contains("largest at node") && message.contains("to failure"), "{message}");
    Ok(())
}
