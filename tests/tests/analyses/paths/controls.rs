//! The examples of Ventura-Gouveia et al. (2006) under each control. Their curves are lost, so the
//! reference values are from an independent implementation, on the same meshes.

use approx::assert_relative_eq;
use ferrocrete::{model::Item, solvers::FailureCause};

use super::*;

const DISSIPATION: Option<&str> = Some("\"dissipation\"");

#[test]
fn the_notched_beam_has_one_curve_under_every_control() {
    let deflections = [0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.6, 1.0];
    let reference = [1055.0, 1535.0, 1619.0, 1447.0, 721.0, 278.0, 69.0, -17.0];
    let prescribed = |text: &str| edit(text, "type = \"force\"", "type = \"displacement\"");
    let texts = [
        NOTCHED_BEAM.into(),
        under(NOTCHED_BEAM, None),
        under(NOTCHED_BEAM, DISSIPATION),
        under(NOTCHED_BEAM, Some("\"arc_length\"")),
        under(
            NOTCHED_BEAM,
            Some("{ type = \"displacement\", point = [225, 80], direction = \"y\" }"),
        ),
        prescribed(&under(NOTCHED_BEAM, None)),
        prescribed(&under(NOTCHED_BEAM, DISSIPATION)),
    ];
    for text in texts {
        let results = complete(&text);
        assert_relative_eq!(results.peak_load(), 1621.0, max_relative = 5e-3);
        let loads = deflections.map(|deflection| load_at(&results, deflection));
        assert_relative_eq!(loads[..], reference[..], epsilon = 5e-3 * 1621.0);
        assert!(results.steps().is_sorted_by_key(|step| step.displacement));
        assert!(results.last_snapshot().dissipated_energy() < 0.113 * 50.0 * 100.0);
    }
}

/// The work to separation is the fracture energy times the net section.
#[test]
fn the_prism_snaps_back_and_takes_its_fracture_energy() {
    let pulled = edit(
        PRISM,
        "{ type = \"edge\", sides = { y = 250 }, value = [0, 1] }",
        "{ type = \"displacement\", nodes = { y = 250 }, direction = \"y\", value = 1 }",
    );
    // Under a prescribed displacement, round-off decides whether the default scheme stays on the
    // snap-back or jumps across it. The turn is a sharp corner, which needs short steps.
    let by_newton =
        solved_with(&under(&pulled, DISSIPATION), "scheme = \"newton\"\nstep_scale = 0.5");
    for text in [PRISM.into(), under(PRISM, DISSIPATION), by_newton, pulled] {
        let results = complete(&text);
        assert_relative_eq!(results.work(), 0.0593 * 2500.0, max_relative = 0.01);
        let peak = results.peak().unwrap();
        let turn =
            results.steps()[peak.number..].iter().map(|step| step.displacement).fold(1.0, f64::min);
        let found = [peak.load / 2500.0, peak.displacement, turn, load_at(&results, 0.06) / 2500.0];
        assert_relative_eq!(found[..], [2.88, 0.035, 0.0207, 0.42][..], max_relative = 0.03);
    }
}

#[test]
fn displacement_control_jumps_the_snap_back_to_the_same_tail() {
    let results = complete(&under(PRISM, None));
    assert!(results.steps().is_sorted_by_key(|step| step.displacement));
    assert_relative_eq!(load_at(&results, 0.06) / 2500.0, 0.42, max_relative = 0.03);
}

#[test]
fn the_arc_length_follows_the_snap_back_and_never_turns_into_unloading() {
    let results = model(&under(PRISM, Some("\"arc_length\""))).run().unwrap();
    assert!(results.steps().array_windows().all(|[a, b]| b.monitors[0] > 0.99 * a.monitors[0]));
    assert!(results.steps().last().unwrap().load < 0.5 * results.peak_load());
}

#[test]
fn a_control_ends_at_its_length_or_with_the_loads_in_full() {
    let in_full =
        edit(&edit(NOTCHED_BEAM, "to_displacement = 1", ""), "value = -1 }", "value = -1500 }");
    assert_relative_eq!(complete(&in_full).peak_load(), 1500.0, max_relative = 1e-9);
    let results =
        complete(&edit(&in_full, "direction = \"x\" }", "direction = \"x\", length = 0.2 }"));
    let opened = results.monitor("mouth_opening").unwrap() - results.steps()[0].monitors[0];
    assert_relative_eq!(opened, 0.2, max_relative = 1e-9);
}

#[test]
fn a_control_that_cannot_move_is_refused() {
    let supported =
        under(NOTCHED_BEAM, Some("{ type = \"displacement\", point = [0, 0], direction = \"y\" }"));
    let error = model(&supported).run().unwrap_err();
    assert!(error.item == Item::Stage(1) && error.problem.contains("cannot move"), "{error}");
}

#[test]
fn a_force_of_six_fifths_of_the_capacity_ends_soon_at_the_capacity_and_says_why() {
    let plain = |force: f64| {
        let forced = edit(&under(NOTCHED_BEAM, None), "to_displacement = 1", "");
        model(&edit(&forced, "value = -1 }", &format!("value = {} }}", -force)))
    };
    let reinforced = |force| reinforced_beam(150.0, force, |stage| stage);
    let cases = [
        (model(NOTCHED_BEAM), &plain as &dyn Fn(f64) -> Model, 450.0),
        (reinforced_beam(150.0, 1.0, |stage| stage.to_displacement(18.0)), &reinforced, 1800.0),
    ];
    for (traced, overloaded, span) in cases {
        let traced = traced.run().unwrap();
        let results = overloaded(1.2 * traced.peak_load()).run().unwrap();
        let StopReason::NoEquilibrium(failure) = results.stop_reason() else {
            panic!("{:?}", results.peak())
        };
        assert_eq!((&failure.cause, results.unconverged_steps()), (&FailureCause::Runaway, 0));
        assert!(failure.to_string().contains("above the capacity"));
        assert_relative_eq!(results.peak_load(), traced.peak_load(), max_relative = 0.05);
        assert!(results.peak().unwrap().displacement < span / 50.0);
        assert!(results.iterations() + failure.iterations < 3 * traced.iterations());
    }
}

#[test]
fn dissipation_control_takes_a_reinforced_beam_through_its_many_cracks() {
    let control = StageControl::dissipation(DissipationControl::new());
    let plain = reinforced_beam(150.0, 1.0, |stage| stage.to_displacement(8.0)).run().unwrap();
    let led = reinforced_beam(150.0, 1.0, |stage| stage.to_displacement(8.0).with_control(control));
    let led = led.run().unwrap();
    assert_eq!((led.stop_reason(), led.unconverged_steps()), (&StopReason::Completed, 0));
    assert_relative_eq!(led.peak_load(), plain.peak_load(), max_relative = 0.1);
}
