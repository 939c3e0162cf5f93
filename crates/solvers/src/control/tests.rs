//! The snap-back of a softening spring behind a soft one: λ = 2u₁ − u₁², u₂ = u₁ + 2λ.
//!
//! Points given to eight digits are reference values from an independent implementation.

use approx::assert_relative_eq;

use crate::{springs::*, *};

fn snapping() -> Chain {
    Chain::forced(&[SOFTENING, SOFT_LINK], 1.0)
}

/// Newton's method, with `count` steps of `size`.
fn stepping(control: impl Control, size: f64, count: usize) -> Solver {
    let solver = textbook(Scheme::newton()).with_steps(Steps::equal(count).unwrap());
    solver.with_control(control, size * count as f64).unwrap()
}

#[test]
fn the_first_step_of_each_arc_length_form() {
    use ArcLengthForm::*;
    let form = |form| ArcLength::cylindrical().with_form(form);
    let on_the_cylinder = [0.10206113, 0.48947270, 0.19370579];
    let cases = [
        (form(Quadratic), on_the_cylinder),
        (form(Linearised), on_the_cylinder),
        (ArcLength::spherical(1.0).unwrap(), [0.09488543, 0.45642067, 0.18076762]),
        (form(NormalPlane), [0.10206468, 0.48948901, 0.19371217]),
        (form(UpdatedNormalPlane), [0.10206467, 0.48948896, 0.19371214]),
    ];
    for (control, expected) in cases {
        let trace = Trace::of(stepping(control, 0.5, 1), snapping());
        assert_relative_eq!(trace.point(1)[..], expected[..], epsilon = 1e-8);
    }
}

#[test]
fn a_constant_arc_length_rounds_the_snap_back() {
    let trace = Trace::of(stepping(ArcLength::cylindrical(), 0.5, 8), snapping());
    assert_relative_eq!(
        trace.point(7)[..],
        [1.30618907, 3.11868558, 0.90624825][..],
        epsilon = 1e-8
    );
    assert_relative_eq!(
        trace.point(8)[..],
        [1.66872125, 2.77434502, 0.55281188][..],
        epsilon = 1e-8
    );
}

#[test]
fn one_unknown_or_an_opening_passes_the_snap_back_and_the_loaded_point_does_not() {
    let expected = [0.51, 0.84, 0.99, 0.96, 0.75];
    let unknown = |index| DisplacementControl::new([(index, 1.0)]).unwrap();
    let trace = Trace::of(stepping(unknown(0), 0.3, 5), snapping());
    assert_relative_eq!(trace.factors()[..], expected[..], epsilon = 1e-9);

    let opening = stepping(DisplacementControl::opening(0, 1).unwrap(), 0.3, 5);
    let trace = Trace::of(opening, Chain::forced(&[SOFT_LINK, SOFTENING], 1.0));
    assert_relative_eq!(trace.factors()[..], expected[..], epsilon = 1e-9);

    let trace = Trace::of(stepping(unknown(1), 0.4, 10), snapping());
    let on_the_curve = trace.steps.iter().filter(|(_, u)| u[0] < 2.0);
    assert_relative_eq!(on_the_curve.map(|(_, u)| u[1]).fold(0.0, f64::max), 3.125, epsilon = 0.1);
    assert!(trace.steps.iter().all(|(_, u)| u[1] <= 3.125 || u[0] >= 2.0));
}

/// The secant from the origin sweeps ½ (λ₀ u₂ − λ u₂₀) between two points.
#[test]
fn a_step_from_the_peak_dissipates_the_given_energy() {
    let mut system = snapping();
    let to_peak = stepping(DisplacementControl::new([(0, 1.0)]).unwrap(), 0.1 + 1e-10, 10);
    let mut path = Path::new(to_peak, &system);
    path.run(&mut system, &mut ()).unwrap();

    let control = DissipationControl::new().with_energy(0.1).unwrap();
    let mut path = Path::resume(stepping(control, 10.0, 1), &system, path.save()).unwrap();
    let step = path.step(&mut system).unwrap().unwrap();
    assert_relative_eq!(path.unknowns(), &[1.17082039, 3.11246118][..], epsilon = 1e-8);
    assert_relative_eq!(step.factor, 0.97082039, epsilon = 1e-8);
}

/// Follows the path until u₁ = 1.9, and checks that it never turned round.
fn assert_snaps_back(solver: Solver, mut system: Chain) {
    let (mut path, mut last) = (Path::new(solver.clone(), &system), 0.0);
    while last < 1.9 {
        let step = path.step(&mut system).unwrap_or_else(|e| panic!("{e} at {last}: {solver:?}"));
        let (step, u) = (step.unwrap(), path.unknowns()[0]);
        assert!(u > last && u < last + 0.35, "from {last} to {u}: {solver:?}");
        assert_relative_eq!(step.load, SOFTENING(u).0, epsilon = 1e-7);
        last = u;
    }
}

#[test]
fn controls_combine_with_schemes_and_step_sizes_under_forces_and_prescribed_displacements() {
    let limit = StopRule::displacement(4.0).unwrap();
    let plans = [
        Steps::automatic(),
        Steps::equal(40).unwrap(),
        Steps::by_iterations(200, 0.01, 0.03).unwrap(),
        Steps::variable(0.01, 0.03).unwrap(),
    ];
    for scheme in
        [Scheme::default(), Scheme::newton(), Scheme::broyden(), Scheme::secant_stiffness()]
    {
        for steps in &plans {
            let solver =
                strict().with_scheme(scheme).with_steps(steps.clone()).with_peak_rule(None);
            let solvers = [
                solver.clone().with_control_until(ArcLength::cylindrical(), limit),
                solver.clone().with_control_until(DissipationControl::new(), limit),
                solver.with_control_until(DisplacementControl::new([(0, 1.0)]).unwrap(), limit),
            ];
            let knows_the_tangent = scheme != Scheme::secant_stiffness();
            for solver in solvers.into_iter().skip(usize::from(!knows_the_tangent)) {
                assert_snaps_back(solver.clone(), snapping());
                assert_snaps_back(solver, Chain::pulled(&[SOFTENING, SOFT_LINK], 1.0));
            }
        }
    }
}

/// Two bars of unit stiffness EA from (∓1, 0) to an apex at the height 0.1, in Green's strain.
/// The deflection w takes the force EA w (w − h) (w − 2h) / L³.
#[test]
fn a_shallow_truss_matches_its_closed_form_through_both_limit_points() {
    const RISE: f64 = 0.1;
    let truss: Spring = |w| {
        let (length, height) = (RISE.hypot(1.0), RISE - w);
        let strain = (height * height - RISE * RISE) / (2.0 * length * length);
        let slope = 2.0 * (strain + (height / length).powi(2)) / length;
        (-2.0 * strain * height / length, slope)
    };
    let closed_form = |w: f64| w * (w - RISE) * (w - 2.0 * RISE) / RISE.hypot(1.0).powi(3);
    let limit_load = closed_form(RISE * (1.0 - 1.0 / 3f64.sqrt()));
    for control in [ArcLength::cylindrical(), ArcLength::spherical(0.02).unwrap()] {
        let solver = textbook(Scheme::newton())
            .with_steps(Steps::equal(400).unwrap())
            .with_control_until(control, StopRule::displacement(2.5 * RISE).unwrap());
        let trace = Trace::of(solver, Chain::forced(&[truss], limit_load));
        assert_eq!(trace.end, Some(Ok(End::Complete)));
        for (step, w) in &trace.steps {
            assert_relative_eq!(step.load, closed_form(w[0]), epsilon = 1e-9 * limit_load);
        }
        let before_return = trace.steps.iter().filter(|(_, w)| w[0] < 2.0 * RISE);
        let factors = before_return.map(|(step, _)| step.factor);
        assert_relative_eq!(factors.clone().fold(0.0, f64::max), 1.0, epsilon = 1e-3);
        assert_relative_eq!(factors.fold(0.0, f64::min), -1.0, epsilon = 1e-3);
    }
}

#[test]
fn an_open_path_lands_on_its_limits() {
    let until =
        |rule| Trace::of(strict().with_control_until(ArcLength::cylindrical(), rule), snapping());
    let trace = until(StopRule::factor(0.75).unwrap());
    assert_relative_eq!(trace.point(trace.steps.len())[..], [0.5, 2.0, 0.75][..], epsilon = 1e-9);
    let trace = until(StopRule::displacement(2.0).unwrap());
    assert_relative_eq!(trace.point(trace.steps.len())[1], 2.001, epsilon = 1e-3);
    assert_eq!(until(StopRule::steps(7).unwrap()).steps.len(), 7);
}

#[test]
fn a_control_that_the_load_does_not_move_is_refused() {
    assert!(DisplacementControl::opening(1, 1).is_err());
    let outside = DisplacementControl::new([(5, 1.0)]).unwrap();
    let trace = Trace::of(stepping(outside, 0.1, 2), snapping());
    assert_eq!(trace.end, Some(Err(FailureCause::Control)));
}
