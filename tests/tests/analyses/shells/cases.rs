//! Linear analyses of published slabs, vaults and walls.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use ferrocrete::codes::punching::Column;
use ferrocrete::elements::Component::{Rx, Ry, Rz};
use ferrocrete::prelude::*;
use ferrocrete_tests::shells::{CLAMPED, changed_example, elastic, in_steps, rectangle};
use ferrocrete_tests::{Outcome, example};

use super::{force, moved};

/// The slab of Reyes (2015), against Levy's series for a thin plate.
#[test]
fn a_slab_with_two_clamped_edges_follows_levys_series() -> Outcome {
    for (shape, cells) in [(CellShape::Quad4, [20, 30]), (CellShape::Quad9, [20, 30])] {
        let patch = rectangle([0.0, 5000.0], [0.0, 7500.0], cells, shape)?;
        let mut model = elastic(&patch, 150.0, 20e3, 0.0)?;
        model.add_support(Support::fixed(Selection::x(0.0).or(Selection::x(5000.0)), [Z, Rx]));
        model.add_support(Support::fixed(
            Selection::y(0.0).or(Selection::y(7500.0)),
            [Z, Rx, Ry, Rz],
        ));
        model.add_support(Support::fixed(xy(0.0, 7500.0), [X, Y]));
        model.add_support(Support::fixed(xy(5000.0, 7500.0), [Y]));
        model.add_stage(in_steps(1, [Load::pressure("shell", 0.015)])?);
        let (results, centre) = (model.run()?, xy(2500.0, 3750.0));
        assert_relative_eq!(moved(&results, centre)?.z, -8.8774, max_relative = 0.01);
        assert_relative_eq!(force(&results, "mxx", centre)?, -18_419.0, max_relative = 0.01);
        assert_relative_eq!(force(&results, "myy", centre)?, -11_703.0, max_relative = 0.01);
        if shape.is_quadratic() {
            assert_relative_eq!(
                force(&results, "myy", xy(2500.0, 0.0))?,
                39_320.0,
                max_relative = 0.02
            );
        }
    }
    Ok(())
}

/// The vault of Reyes (2015). A strip in plane strain is checked against the theory of a clamped
/// arch with axial and shear strain, and the whole vault, with its free ends, against DIANA.
#[test]
fn a_clamped_vault_agrees_with_arch_theory_and_diana() -> Outcome {
    let springing = 8000.0 / 2f64.sqrt();
    let run = |cells, held: Selection| -> Outcome<Results> {
        let patch = rectangle([0.0, 13_335.0], [0.0, 45.0], [cells, 20], CellShape::Quad8)?;
        let mut model = elastic(&patch.on_cylinder(8000.0), 80.0, 25e3, 0.2)?;
        model.add_support(Support::fixed(Selection::z(springing), CLAMPED));
        model.add_support(Support::fixed(held, [X, Ry, Rz]));
        model.add_support(Support::fixed(Selection::y(0.0), [Y, Rx, Rz]));
        model.add_stage(in_steps(1, [Load::traction("shell", Vector::z() * -3.25e-3)])?);
        Ok(model.run()?)
    };
    let (crown, support) = (xyz(0.0, 0.0, 8000.0), xyz(0.0, springing, springing));
    let (strip, whole) = (run(1, Selection::all())?, run(5, Selection::x(0.0))?);
    assert_relative_eq!(moved(&strip, crown)?.z, -1.322, max_relative = 0.002);
    for (results, point, thrust, moment) in [
        (&strip, crown, -23.67, -577.6),
        (&strip, support, -31.176, -1445.8),
        (&whole, support, -30.6, -1360.0),
    ] {
        assert_relative_eq!(force(results, "nyy", point)?, thrust, max_relative = 0.01);
        assert_relative_eq!(force(results, "myy", point)?, moment, max_relative = 0.03);
    }
    Ok(())
}

/// Reyes (2015) finds 0.952 and −0.194 MPa with DIANA.
#[test]
fn a_deep_beam_of_shells_has_the_published_stresses() -> Outcome {
    let patch = rectangle([0.0, 5500.0], [0.0, 5000.0], [22, 20], CellShape::Quad4)?;
    let mut model = elastic(&patch, 250.0, 20e3, 0.2)?;
    let bearing = |x: f64| Selection::segment(xy(x, 0.0), xy(x + 500.0, 0.0));
    model.add_support(Support::fixed(bearing(0.0).or(bearing(5000.0)), [Y]));
    model.add_support(Support::fixed(Selection::x(2750.0), [X, Z, Ry]));
    model.add_stage(in_steps(1, [Load::edge(Selection::y(5000.0), Vector::y() * -150.0)])?);
    let results = model.run()?;
    let stress = |y: f64| force(&results, "nxx", xy(2750.0, y)).map(|force| force / 250.0);
    assert_relative_eq!(stress(0.0)?, 0.952, max_relative = 0.03);
    let inside = (6..15).map(|row| stress(250.0 * f64::from(row))).collect::<Outcome<Vec<_>>>()?;
    assert_relative_eq!(inside.into_iter().fold(0.0, f64::min), -0.194, max_relative = 0.03);
    Ok(())
}

/// The slab of Schlaich et al. (2007), in N and m. The reactions follow from statics, and the rest
/// from an independent plate solution.
#[test]
fn a_slab_with_an_overhang_carries_its_load_cases() -> Outcome {
    let run = |[own, span, overhang]: [f64; 3]| -> Outcome<Results> {
        let patch = rectangle([0.0, 8.0], [0.0, 12.0], [16, 24], CellShape::Quad8)?;
        let mut model = elastic(&patch, 0.24, 3e10, 0.17)?;
        model.parts_mut()[0].material =
            Material::from(Elastic::new(3e10, 0.17)?).with_density(2500.0)?;
        for (name, x) in [("end", 0.0), ("inner", 6.0)] {
            model.add_support(Support::fixed(Selection::x(x), [X, Y, Z, Rx, Rz]));
            model.add_monitor(Monitor::reaction(name, Selection::x(x), Z));
        }
        let strip = |from, to, factor: f64| {
            Load::pressure(Selection::within(xy(from, 0.0), xy(to, 12.0)), 5e3 * factor)
        };
        let weight = Load::gravity(Vector::z() * -9.81 * own);
        model.add_stage(in_steps(1, [weight, strip(0.0, 6.0, span), strip(6.0, 8.0, overhang)])?);
        Ok(model.run()?)
    };
    let deflections = [
        [-2.0441, 1.3133, -2.2082, 1.365],
        [-2.3654, 2.5259, -2.5513, 2.5829],
        [0.629, -1.4103, 0.6755, -1.4234],
    ];
    let moments = [[-20.58, 11.55], [-22.45, -0.17], [4.96, 9.99]];
    let reactions = [[188.352, 376.704], [180.0, 180.0], [-20.0, 140.0]];
    for factors in [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [1.35, 1.5, 0.0]] {
        let results = run(factors)?;
        let combined = |of: [f64; 3]| Vector::from(of).dot(&Vector::from(factors));
        for (k, (x, y)) in [(3.0, 6.0), (8.0, 6.0), (3.0, 0.0), (8.0, 12.0)].into_iter().enumerate()
        {
            let expected = combined(deflections.map(|case| case[k]));
            assert_relative_eq!(1e3 * moved(&results, xy(x, y))?.z, expected, max_relative = 0.005);
        }
        for (k, (name, x)) in [("end", 3.0), ("inner", 6.0)].into_iter().enumerate() {
            let reaction = results.monitor(name).ok_or("no step")? / 1e3;
            assert_relative_eq!(
                reaction,
                combined(reactions.map(|case| case[k])),
                max_relative = 1e-8
            );
            let moment = force(&results, "mxx", xy(x, 6.0))? / 1e3;
            assert_abs_diff_eq!(moment, combined(moments.map(|case| case[k])), epsilon = 0.3);
            assert_abs_diff_eq!(force(&results, "nxx", xy(x, 6.0))?, 0.0, epsilon = 1e-3);
        }
    }
    Ok(())
}

/// The example of the flat slab, with some of its text replaced.
fn flat_slab(changes: &[(&str, &str)]) -> Outcome<Results> {
    Ok(changed_example("flat-slab.toml", changes)?.model().run()?)
}

/// The integral of the shear on the control perimeter, and its peak over the thickness.
fn shear_flow(results: &Results) -> Outcome<(f64, f64)> {
    let field = results.last_snapshot().shell_field(results.model(), "slab")?;
    let shear = |[x, y]: [f64; 2]| field.shear(xy(x, y)).map_or([f64::NAN; 2], |v| [-v.x, -v.y]);
    let flow = Column::rectangular(400.0, 400.0)?.perimeter(478.0)?.shear_flow(50.0, shear)?;
    Ok((flow.total, flow.peak / 300.0))
}

/// Statics gives 4735.7 kN. The stresses are those of Bølviken (2013), from DIANA.
#[test]
fn the_control_perimeter_carries_the_load_outside_it() -> Outcome {
    let file = example("shells/flat-slab.toml")?;
    let results = file.model().run()?;
    let (snapshot, model) = (results.last_snapshot(), results.model());
    assert_relative_eq!(snapshot.reactions.iter().sum::<Vector>().z, 4900e3, max_relative = 1e-6);
    let check = file.notes().punching[0].evaluate(model, snapshot)?;
    assert_relative_eq!(check.total, 4735.7e3, max_relative = 0.02);
    assert_relative_eq!(check.total, shear_flow(&results)?.0, max_relative = 1e-3);
    assert_relative_eq!(check.verification.stress, check.peak / 239.0, max_relative = 1e-9);
    let field = snapshot.shell_field(model, "slab")?;
    let points = [
        (0.0, 0.0, 3.7),
        (100.0, 0.0, 3.6),
        (200.0, 0.0, 3.4),
        (200.0, 22.5, 3.4),
        (200.0, 45.0, 3.3),
    ];
    for (y, degrees, published) in points {
        let (sin, cos) = f64::to_radians(degrees).sin_cos();
        let normal = Vector::new(cos, sin, 0.0);
        let stress = -field.shear(xy(200.0, y) + normal * 478.0)?.dot(&normal) / 300.0;
        assert_relative_eq!(stress, published, max_relative = 0.1);
    }
    Ok(())
}

/// Bølviken (2013) finds a peak of 3.2e-3 MPa under 3 kNm, and 4883.9 kN with two openings.
#[test]
fn a_moment_and_openings_make_the_shear_uneven() -> Outcome {
    let push = r#"type = "force", point = [0, 0, -3000], direction = "x", value = 1000"#;
    let (total, peak) =
        shear_flow(&flat_slab(&[(r#"type = "pressure", sides = "slab", value = 0.1"#, push)])?)?;
    assert_abs_diff_eq!(total, 0.0, epsilon = 1.0);
    assert_relative_eq!(peak, 3.2e-3, max_relative = 0.15);

    let holes = "without = { y = [-200, 200], and = [{ x = [880, 1080] }, { x = [-1080, -880] }] }";
    let results = flat_slab(&[("shape = \"quad8\"", &format!("shape = \"quad8\"\n{holes}"))])?;
    let reaction = results.last_snapshot().reactions.iter().sum::<Vector>().z;
    assert_relative_eq!(reaction, 4883.9e3, max_relative = 1e-4);
    assert_relative_eq!(shear_flow(&results)?.0, 4883.9e3 - 164.3e3, max_relative = 0.02);
    Ok(())
}

#[test]
fn a_perimeter_that_leaves_the_slab_is_refused_on_reading() {
    let error = flat_slab(&[("centre = [0, 0, 0]", "centre = [3200, 0, 0]")]).unwrap_err();
    assert!(error.to_string().contains("leaves the shells"), "{error}");
}
