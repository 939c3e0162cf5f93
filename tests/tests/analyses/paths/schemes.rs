//! The classical schemes on finite element models.

use std::ops::ControlFlow;

use approx::assert_relative_eq;
use ferrocrete::{
    materials::plasticity::Plasticity,
    model::StepResult,
    solvers::{Iteration, Ldlt, Observer},
};

use super::*;

#[test]
fn every_scheme_of_the_model_file_finds_the_same_state() {
    let rising = edit(&under(NOTCHED_BEAM, None), "to_displacement = 1", "to_displacement = 0.1");
    let schemes = [
        "newton",
        "modified_newton",
        "initial_stiffness",
        "secant_stiffness",
        "broyden",
        "bfgs",
        "crisfield",
    ];
    let others = [
        "state_update = \"path_dependent\"\npredictor = \"matrix\"\nstiffness = \"secant\"",
        "norms = { displacement = 1e-3, energy = 1e-3 }\nrequire = \"all\"",
    ];
    for keys in
        schemes.map(|name| format!("scheme = {name:?}")).into_iter().chain(others.map(Into::into))
    {
        let steps =
            "steps = { type = \"by_iterations\", iterations = 6, first = 0.1, largest = 0.1 }";
        let results = complete(&solved_with(&rising, &format!("{keys}\n{steps}")));
        // Reference value from an independent implementation.
        assert_relative_eq!(load_at(&results, 0.1), 1535.0, max_relative = 5e-3);
    }
}

/// The residuals of the last attempt, as shares of the load.
#[derive(Default)]
struct Residuals(Vec<f64>);

impl Observer<StepResult> for Residuals {
    fn iteration(&mut self, iteration: &Iteration) -> ControlFlow<()> {
        self.0.truncate(iteration.number);
        self.0.push(iteration.residual / iteration.balance.load);
        ControlFlow::Continue(())
    }
}

/// A block with glued ends, squeezed until all of it flows, with far less dilatancy than friction.
fn residuals_of_a_squeezed_block(solver: Solver) -> Vec<f64> {
    let side = || Axis::equal(0.0, 100.0, 4).unwrap();
    let mut model =
        Model::new(Mesh::from_patch("block", &Patch::rectangle(side(), side())).unwrap());
    let law = Plasticity::drucker_prager(Concrete::from_mean_strength(30.0).unwrap()).unwrap();
    let law = law.with_dilatancy_angle(0.0).unwrap();
    model.add_part("block", "block", Continuum::plane_stress(100.0).unwrap(), law).unwrap();
    model.add_support(Support::fixed(Selection::y(0.0), [X, Y]));
    let solver = solver
        .with_scheme(Scheme::newton())
        .with_line_search(None)
        .with_steps(Steps::in_proportion(&[1.0, 1.0]).unwrap())
        .with_convergence(Convergence::relative(1e-12).unwrap());
    let squeeze = Load::displacement(Selection::y(100.0), Y, -0.1);
    model.add_stage(Stage::new("squeeze").with_load(squeeze).with_solver(solver));
    let (mut analysis, mut residuals) = (Analysis::new(&model).unwrap(), Residuals::default());
    while analysis.step_with(&mut residuals).is_some() {}
    residuals.0
}

#[test]
fn newton_converges_quadratically_with_an_unsymmetric_tangent() {
    let residuals = residuals_of_a_squeezed_block(Solver::new());
    let orders = residuals
        .array_windows()
        .filter(|[_, _, c]| *c > 1e-14)
        .map(|[a, b, c]| (c / b).ln() / (b / a).ln());
    let orders: Vec<f64> = orders.collect();
    assert!(
        residuals.len() <= 5 && orders.last().is_some_and(|&order| order > 1.8),
        "{residuals:?}"
    );

    // One triangle of the same tangent is not enough.
    let symmetric = residuals_of_a_squeezed_block(Solver::new().with_linear_solver(Ldlt::new));
    assert!(symmetric.len() > residuals.len() + 1, "{symmetric:?}");
}

#[test]
fn the_strategy_of_engen_counts_the_steps_that_are_out_of_equilibrium() {
    let capacity = reinforced_beam(900.0, 1.0, Stage::to_failure).run().unwrap().peak_load();
    let engen = |stage: Stage| stage.with_solver(Solver::engen(45).unwrap());
    let results = reinforced_beam(900.0, 1.5 * capacity, engen).run().unwrap();
    assert!(results.unconverged_steps() > 0);
    assert!(results.warnings().iter().any(|warning| warning.contains("not in equilibrium")));

    // Away from the supports, the reactions of a snapshot are the out-of-balance forces.
    let nodes = results.model().mesh().nodes().iter().zip(&results.last_snapshot().reactions);
    let free = nodes.filter(|(node, _)| node.y > 0.0 && node.x < 1000.0);
    let out_of_balance = free.map(|(_, force)| force.norm_squared()).sum::<f64>().sqrt();
    assert!(out_of_balance > 0.0 && out_of_balance <= results.steps().last().unwrap().residual);
}
