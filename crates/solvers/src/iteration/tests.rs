//! The iterates of one spring, f = 2u − u² under F = 0.75, which can be worked by hand.

use approx::assert_relative_eq;

use crate::{springs::*, *};

fn one_step(scheme: Scheme, convergence: Convergence) -> Solver {
    textbook(scheme).with_steps(Steps::equal(1).unwrap()).with_convergence(convergence)
}

fn spring(solver: Solver) -> Trace {
    Trace::of(solver, Chain::forced(&[SOFTENING], 0.75))
}

fn tolerance(share: f64) -> Convergence {
    Convergence::relative(share).unwrap()
}

/// Reference values from an independent implementation of these equations.
#[test]
fn every_scheme_makes_its_textbook_iterates() {
    let (constant, secant) = ([0.375, 0.4453125, 0.47415161], [0.375, 0.46153846, 0.49586777]);
    let cases = [
        (Scheme::newton(), [0.375, 0.4875, 0.49984756], 4, 4),
        (Scheme::modified_newton(), constant, 18, 1),
        (Scheme::initial_stiffness(), constant, 18, 1),
        (Scheme::broyden(), secant, 5, 1),
        (Scheme::bfgs(), secant, 5, 1),
        (Scheme::crisfield(), secant, 5, 1),
    ];
    for (scheme, expected, solutions, factorisations) in cases {
        let trace = spring(one_step(scheme, tolerance(1e-6)));
        let iterates: Vec<f64> = trace.iterates.iter().map(|(u, _)| u[0]).collect();
        assert_relative_eq!(iterates[..3], expected[..], epsilon = 1e-8);
        let step = trace.steps[0].0;
        assert_eq!(
            (step.iterations, step.factorisations),
            (solutions, factorisations),
            "{scheme:?}"
        );
    }
}

#[test]
fn the_secant_stiffness_is_the_fixed_point_iteration() {
    let trace = spring(one_step(Scheme::secant_stiffness(), tolerance(1e-6)));
    for pair in trace.iterates.windows(2) {
        assert_relative_eq!(pair[1].0[0], 0.75 / (2.0 - pair[0].0[0]), epsilon = 1e-14);
    }
    assert_relative_eq!(trace.point(1)[0], 0.5, epsilon = 1e-6);
}

#[test]
fn the_norms_after_newtons_second_solution() {
    let trace = spring(one_step(Scheme::newton(), tolerance(1e-6)));
    assert_relative_eq!(trace.iterates[1].1[..], [0.016875, 0.3, 0.663][..], epsilon = 1e-5);
}

#[test]
fn a_linear_problem_takes_one_solution_under_every_scheme() {
    for scheme in all_schemes() {
        let trace = Trace::of(
            one_step(scheme, tolerance(1e-6)),
            Chain::forced(&[STIFF_LINK, SOFT_LINK], 1.0),
        );
        assert_eq!(trace.steps[0].0.iterations, 1);
        assert_relative_eq!(trace.point(1)[..], [0.2, 2.2, 1.0][..], epsilon = 1e-12);
    }
}

#[test]
fn the_initial_stiffness_is_factorised_once() {
    let trace = spring(textbook(Scheme::initial_stiffness()).with_steps(Steps::equal(5).unwrap()));
    assert_eq!(trace.steps.iter().map(|(step, _)| step.factorisations).sum::<usize>(), 1);
}

#[test]
fn a_load_above_the_capacity_fails_cleanly_under_every_scheme() {
    for scheme in all_schemes() {
        let solver = one_step(scheme, tolerance(1e-4));
        let trace = Trace::of(solver, Chain::forced(&[SOFTENING], 1.1));
        assert!(matches!(trace.end, Some(Err(_))), "{scheme:?}");
        assert_relative_eq!(trace.peak(), 1.0, epsilon = 5e-3);
    }
}

#[test]
fn a_step_that_passes_only_another_norm_is_unconverged() {
    for norm in [Norm::Displacement, Norm::Energy, Norm::ResidualEnergy, Norm::Stagnation] {
        let convergence = tolerance(1e-6).with_norm(norm, 0.05).unwrap();
        let with =
            |require| spring(one_step(Scheme::modified_newton(), convergence.requiring(require)));
        let (step, u) = &with(Require::Any).steps[0];
        assert_relative_eq!(step.residual, 0.75 - SOFTENING(u[0]).0, epsilon = 1e-15);
        assert!(!step.is_converged() && step.iterations < 8, "{norm:?}: {step:?}");
        assert_eq!(with(Require::All).steps[0].0.iterations, 18);
    }
    let both = tolerance(0.1).with_norm(Norm::Force, 1e-6).unwrap();
    assert_eq!(spring(one_step(Scheme::modified_newton(), both)).steps[0].0.iterations, 18);
}

#[test]
fn a_cut_step_equals_a_direct_run_with_the_shorter_step() {
    let few = tolerance(1e-6).with_max_iterations(2).unwrap();
    let cut = spring(one_step(Scheme::newton(), few));
    let direct = spring(one_step(Scheme::newton(), few).with_steps(Steps::equal(4).unwrap()));
    assert_eq!(cut.point(1), direct.point(1));
}

#[test]
fn going_on_after_an_unconverged_step_carries_its_residual_over() {
    let solver =
        one_step(Scheme::modified_newton(), tolerance(1e-6).with_max_iterations(1).unwrap())
            .with_steps(Steps::equal(2).unwrap())
            .with_unconverged(Unconverged::Continue);
    let trace = spring(solver);
    assert!(trace.steps.iter().all(|(step, _)| !step.is_converged()));
    let first = trace.point(1)[0];
    let (force, slope) = SOFTENING(first);
    assert_relative_eq!(trace.iterates[2].0[0], first + (0.75 - force) / slope, epsilon = 1e-14);
}

/// A spring of unit stiffness, which stiffens threefold at u = 1, and remembers its largest u.
#[derive(Default)]
struct Recorder {
    base: f64,
    trial: f64,
}

impl System for Recorder {
    fn size(&self) -> usize {
        1
    }

    fn residual(&mut self, u: &[f64], factor: f64, r: &mut [f64]) -> Result<Balance, SystemError> {
        self.trial = self.base.max(u[0]);
        r[0] = 4.0 * factor - u[0] - 2.0 * (u[0] - 1.0).max(0.0);
        Ok(Balance::new(u[0], 4.0 * factor))
    }

    fn linearise(
        &mut self,
        u: &[f64],
        _: f64,
        _: Stiffness,
        matrix: &mut SparseMatrix,
        load: &mut [f64],
    ) -> Result<(), SystemError> {
        load[0] = 4.0;
        Ok(matrix.add(0, 0, if u[0] > 1.0 { 3.0 } else { 1.0 })?)
    }

    fn history(&mut self, _: History) {
        self.base = self.trial;
    }
}

/// The predictor overshoots to u = 4, and the solution is u = 2.
#[test]
fn only_a_path_dependent_update_makes_history_of_the_iterates() {
    for (update, largest) in
        [(StateUpdate::PathIndependent, 2.0), (StateUpdate::PathDependent, 4.0)]
    {
        let solver = one_step(Scheme::newton().with_state_update(update), tolerance(1e-9));
        let mut system = Recorder::default();
        Path::new(solver, &system).run(&mut system, &mut ()).unwrap();
        assert_relative_eq!(system.base, largest, epsilon = 1e-12);
    }
}

#[test]
fn engens_strategy_stops_at_the_capacity_and_reports_true_residuals() {
    let trace = Trace::of(Solver::engen(30).unwrap(), Chain::forced(&[SOFTENING], 1.1));
    assert_eq!(trace.end, Some(Ok(End::Capacity)));
    assert_relative_eq!(trace.peak(), 1.1 * 27.0 / 30.0, epsilon = 1e-12);
    for (step, u) in &trace.steps {
        assert_relative_eq!(step.residual, (step.load - SOFTENING(u[0]).0).abs(), epsilon = 1e-14);
    }
}
