//! Paths of small spring systems, against their closed forms.

use std::ops::ControlFlow;

use approx::assert_relative_eq;

use crate::{springs::*, *};

fn forced(drive: f64) -> Chain {
    Chain::forced(&[SOFTENING, STIFF_LINK], drive)
}

fn assert_on_the_path_through_the_peak(trace: &Trace) {
    for (step, u) in &trace.steps {
        assert_relative_eq!(step.load, SOFTENING(u[0]).0, epsilon = 1e-7);
        assert!(step.is_converged());
    }
    assert_relative_eq!(trace.peak(), 1.0, max_relative = 2e-3);
}

#[test]
fn fixed_steps_land_on_their_factors() {
    let sizes = Steps::in_proportion(&[0.5, 0.3, 0.1, 0.1]).unwrap();
    let trace = Trace::of(strict().with_steps(sizes), forced(0.75));
    assert_relative_eq!(trace.factors()[..], [0.5, 0.8, 0.9, 1.0], epsilon = 1e-12);
    assert_relative_eq!(trace.point(4)[0], 0.5, epsilon = 1e-7);
    assert_eq!(trace.end, Some(Ok(End::Complete)));
}

#[test]
fn adaptive_steps_follow_the_root_of_the_iteration_ratio() {
    let solver = textbook(Scheme::newton()).with_steps(Steps::by_iterations(6, 0.05, 1.0).unwrap());
    let trace = Trace::of(solver, forced(0.9));
    let (mut factor, mut size) = (0.0, 0.05_f64);
    for (step, _) in &trace.steps {
        factor = (factor + size).min(1.0);
        assert_relative_eq!(step.factor, factor, epsilon = 1e-12);
        size *= (6.0 / step.iterations as f64).sqrt();
    }
    assert_eq!(trace.end, Some(Ok(End::Complete)));
}

/// The tangent compliance is 1 / (2 − 2u), so a predictor of Δλ = 0.1 moves by 0.1 / (2 − 2u).
#[test]
fn a_variable_arc_length_repeats_the_first_load_increment() {
    let solver = textbook(Scheme::newton())
        .with_steps(Steps::variable(0.1, 1.0).unwrap())
        .with_control_until(ArcLength::cylindrical(), StopRule::steps(6).unwrap());
    let trace = Trace::of(solver, Chain::forced(&[SOFTENING], 1.0));
    let mut u = 0.0;
    for step in 1..=6 {
        u += 0.1 / (2.0 - 2.0 * u);
        assert_relative_eq!(trace.point(step)[0], u, epsilon = 1e-9);
    }
}

#[test]
fn a_force_above_the_capacity_fails_cleanly_at_the_capacity() {
    let trace = Trace::of(strict(), forced(1.1));
    assert_on_the_path_through_the_peak(&trace);
    assert_eq!(trace.end, Some(Err(FailureCause::Runaway)));
}

#[test]
fn a_residual_stiffness_does_not_carry_a_load_beyond_the_runaway_displacement() {
    let lingering: Spring = |u| if u < 1.0 { (u, 1.0) } else { (0.999 + 1e-3 * u, 1e-3) };
    let system = Chain::forced(&[lingering], 1.2);
    assert_eq!(Trace::of(strict(), system.clone()).end, Some(Ok(End::Complete)));
    let trace = Trace::of(strict().with_runaway_displacement(20.0).unwrap(), system);
    assert_eq!(trace.end, Some(Err(FailureCause::Runaway)));
    assert!(trace.steps.iter().all(|(step, _)| step.displacement < 21.0));
}

#[test]
fn displacement_control_passes_the_peak_under_a_force() {
    let control = DisplacementControl::new([(1, 1.0)]).unwrap();
    let trace = Trace::of(strict().with_control(control, 50.0).unwrap(), forced(1.0));
    assert_on_the_path_through_the_peak(&trace);
    assert_eq!(trace.end, Some(Ok(End::PastPeak)));
}

/// With a link of 0.5 the path turns back at u₂ = 3.125, and the next stable state has no load.
#[test]
fn a_snap_back_is_crossed_to_the_next_stable_state() {
    let trace =
        Trace::of(strict().with_peak_rule(None), Chain::pulled(&[SOFTENING, SOFT_LINK], 4.0));
    assert_on_the_path_through_the_peak(&trace);
    for (step, _) in &trace.steps {
        assert_eq!(step.displacement > 3.125, step.load.abs() < 1e-6 && step.displacement > 1.0);
    }
    assert_eq!(trace.end, Some(Ok(End::Complete)));
}

/// The force √u bends from the start. Steps of 4 % cover six decades in ln 10⁶ / ln 1.04 = 352.
#[test]
fn steps_grow_where_the_response_has_no_linear_range() {
    const ROOT: Spring = |u| ((u + 1e-4).sqrt() - 1e-2, 0.5 / (u + 1e-4).sqrt());
    const MILD: Spring = |u| (u - 0.1 * u * u, 1.0 - 0.2 * u);
    for spring in [ROOT, MILD] {
        let trace = Trace::of(Solver::new(), Chain::pulled(&[spring, STIFF_LINK], 1.0));
        assert_eq!(trace.end, Some(Ok(End::Complete)));
        assert!(trace.steps.len() < 352, "{}", trace.steps.len());
    }
}

/// A spring whose force jumps over the load, so that no equilibrium exists from λ = 0.5 to 0.75.
#[test]
fn an_iteration_that_gets_nowhere_is_given_up_long_before_its_limit() {
    const JUMPING: Spring = |u| (if u < 1.0 { u } else { u + 0.5 }, 1.0);
    let trace = Trace::of(Solver::new(), Chain::forced(&[JUMPING], 2.0));
    assert!(
        matches!(trace.end, Some(Err(FailureCause::IterationLimit(..=200)))),
        "{:?}",
        trace.end
    );
    assert!(trace.iterates.len() < 1000, "{}", trace.iterates.len());
    assert_relative_eq!(trace.peak(), 1.0, max_relative = 0.02);
}

/// A spring with an event that is always due, and that changes its stiffness to and fro.
struct Flicker {
    accepted: bool,
    base: bool,
}

impl System for Flicker {
    fn size(&self) -> usize {
        1
    }

    fn residual(&mut self, u: &[f64], factor: f64, r: &mut [f64]) -> Result<Balance, SystemError> {
        r[0] = factor - if self.base { 1.1 } else { 1.0 } * u[0];
        Ok(Balance::new(u[0], factor))
    }

    fn linearise(
        &mut self,
        _: &[f64],
        _: f64,
        _: Stiffness,
        matrix: &mut SparseMatrix,
        load: &mut [f64],
    ) -> Result<(), SystemError> {
        load[0] = 1.0;
        Ok(matrix.add(0, 0, 1.0)?)
    }

    fn history(&mut self, action: History) {
        self.base = if action == History::Revert { self.accepted } else { !self.base };
        if action == History::Accept {
            self.accepted = self.base;
        }
    }

    fn is_settled(&self) -> bool {
        false
    }
}

#[test]
fn events_that_undo_each_other_wait_for_the_next_step() {
    let solver = strict().with_steps(Steps::equal(2).unwrap());
    let trace = Trace::of(solver, Flicker { accepted: false, base: false });
    assert_eq!(trace.end, Some(Ok(End::Complete)));
    assert!(trace.steps.iter().all(|(step, _)| step.is_converged() && step.iterations < 200));
}

#[test]
fn a_loose_unknown_is_named_under_every_scheme() {
    for scheme in all_schemes() {
        let loose = Chain::forced(&[SOFTENING, |_| (0.0, 0.0)], 0.5);
        let trace = Trace::of(strict().with_scheme(scheme), loose);
        assert!(trace.steps.is_empty());
        assert_eq!(trace.end, Some(Err(FailureCause::Mechanism { equation: 1 })), "{scheme:?}");
    }
}

/// Stops at the given iteration from now.
struct Countdown(usize);

impl Observer for Countdown {
    fn iteration(&mut self, _: &Iteration) -> ControlFlow<()> {
        self.0 = self.0.wrapping_sub(1);
        if self.0 == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

#[test]
fn stopping_saving_and_resuming_leave_no_trace() {
    let convergence = Convergence::default().with_norm(Norm::Energy, 1e-3).unwrap();
    for scheme in all_schemes() {
        let solver = Solver::new().with_scheme(scheme).with_convergence(convergence);
        let limit = StopRule::displacement(1.5).unwrap();
        for solver in [solver.clone(), solver.with_control_until(DissipationControl::new(), limit)]
        {
            let mut system = forced(0.9);
            let whole = Trace::of(solver.clone(), system.clone());
            let mut path = Path::new(solver.clone(), &system);
            for (index, (expected, unknowns)) in whole.steps.iter().enumerate() {
                let mut step = path.step_with(&mut system, &mut Countdown(index % 4)).unwrap();
                if step.is_none() {
                    assert_eq!(path.end(), Some(End::Stopped));
                    if index % 3 != 0 {
                        path = Path::resume(solver.clone(), &system, path.save()).unwrap();
                    }
                    step = path.step(&mut system).unwrap();
                }
                assert_eq!((step, path.unknowns()), (Some(*expected), &unknowns[..]), "{solver:?}");
            }
        }
    }
}

#[test]
fn a_path_that_failed_under_load_control_resumes_under_another() {
    let mut system = forced(1.1);
    let mut path = Path::new(strict(), &system);
    assert!(path.run(&mut system, &mut ()).is_err());
    let control = DisplacementControl::new([(0, 1.0)]).unwrap();
    let solver = textbook(Scheme::newton()).with_control(control, 1.5).unwrap();
    assert!(Path::resume(solver.clone(), &Chain::forced(&[SOFTENING], 1.0), path.save()).is_err());
    let mut path = Path::resume(solver, &system, path.save()).unwrap();
    assert_eq!(path.run(&mut system, &mut ()), Ok(End::Complete));
    assert_relative_eq!(path.unknowns()[0], 1.5, epsilon = 1e-9);
    assert_relative_eq!(1.1 * path.factor(), 0.75, epsilon = 1e-9);
}

/// Two brittle springs side by side, of unit stiffness and the strengths 1 and 3, and an
/// unbreakable one. They hold a force while a unit force grows.
struct Bundle {
    held: f64,
    intact: [bool; 2],
    elongation: f64,
}

impl Bundle {
    fn stiffness(&self) -> f64 {
        1.0 + self.intact.iter().filter(|&&intact| intact).count() as f64
    }
}

impl System for Bundle {
    fn size(&self) -> usize {
        1
    }

    fn residual(&mut self, u: &[f64], factor: f64, r: &mut [f64]) -> Result<Balance, SystemError> {
        self.elongation = u[0];
        r[0] = self.held + factor - self.stiffness() * u[0];
        Ok(Balance::new(u[0], factor).with_force_scale(self.held))
    }

    fn linearise(
        &mut self,
        _: &[f64],
        _: f64,
        _: Stiffness,
        matrix: &mut SparseMatrix,
        load: &mut [f64],
    ) -> Result<(), SystemError> {
        load[0] = 1.0;
        Ok(matrix.add(0, 0, self.stiffness())?)
    }

    fn utilisation(&self) -> f64 {
        let weakest = self.intact.iter().position(|&intact| intact);
        weakest.map_or(0.0, |spring| self.elongation.abs() / [1.0, 3.0][spring])
    }

    fn weaken(&mut self) {
        self.intact = [false, self.intact[0]];
    }
}

#[test]
fn a_sequentially_linear_analysis_goes_from_event_to_event() {
    for held in [0.0, 2.0] {
        let solver = Solver::sequentially_linear().with_control(LoadControl, 10.0).unwrap();
        let trace = Trace::of(solver, Bundle { held, intact: [true; 2], elongation: 0.0 });
        let expected = [[1.0, 3.0 - held], [3.0, 6.0 - held], [10.0 + held, 10.0]];
        assert_eq!(trace.steps.len(), 3);
        for (index, expected) in expected.iter().enumerate() {
            assert_relative_eq!(trace.point(index + 1)[..], expected[..], epsilon = 1e-8);
        }
    }
}

#[test]
fn a_sequentially_linear_analysis_refuses_a_nonlinear_system() {
    let trace = Trace::of(Solver::sequentially_linear(), forced(0.5));
    assert_eq!(trace.end, Some(Err(FailureCause::NotLinear)));
}

#[test]
fn an_observer_can_stop_after_a_step() {
    struct Halfway;
    impl Observer for Halfway {
        fn step(&mut self, step: &Step) -> ControlFlow<()> {
            if step.factor == 0.5 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        }
    }
    let mut system = forced(0.5);
    let mut path = Path::new(strict().with_steps(Steps::equal(4).unwrap()), &system);
    assert_eq!((path.run(&mut system, &mut Halfway), path.factor()), (Ok(End::Stopped), 0.5));
    assert_eq!((path.run(&mut system, &mut Halfway), path.factor()), (Ok(End::Complete), 1.0));
}
