//! Water pressure, springs, constraints and rigid plates against closed forms.

use approx::assert_relative_eq;
use ferrocrete_elements::{
    CellShape::{self, *},
    Component::{X, Y, Z},
    Point, Vector,
};

use crate::{fixtures::*, *};

/// Shapes that are exact in pure bending.
const SHAPES: [CellShape; 5] = [Quad4, Tri6, Hex8, Tet10, Hex20];
/// E A / L.
const AXIAL: f64 = MODULUS * AREA / LENGTH;

fn end() -> Selection {
    Selection::x(LENGTH)
}

fn watch(model: &mut Model, name: &str, point: Point) {
    model.add_monitor(Monitor::displacement(name, point, X));
}

/// The nodes of the end face at this height.
fn end_line(y: f64) -> Selection {
    end().and(Selection::y(y))
}

#[test]
fn water_pushes_with_half_its_depth_squared_at_a_third_of_its_height() {
    for shape in SHAPES {
        // The surface lies inside a cell.
        let (mut model, depth, unit_weight) = (cantilever(shape), 70.0, 0.01);
        let cut = Cut::new(xy(200.0, 0.0), Vector::x());
        model.add_monitor(Monitor::resultant("moment", cut, ferrocrete_elements::Component::Rz));
        model.add_monitor(Monitor::reaction("force", Selection::x(0.0), X));
        let results =
            run(model, [Load::hydrostatic(end(), xy(0.0, depth), -Vector::y() * unit_weight)]);
        let force = unit_weight * depth * depth / 2.0 * WIDTH;
        assert_relative_eq!(results.monitor("force").unwrap(), force, max_relative = 1e-8);
        assert_relative_eq!(
            results.monitor("moment").unwrap(),
            force * depth / 3.0,
            max_relative = 1e-8
        );
    }
}

#[test]
fn a_submerged_body_is_lifted_by_the_weight_of_its_volume_of_water() {
    let (mut model, weight) = (cantilever(Hex8), Vector::new(0.003, -0.01, 0.002));
    for axis in [X, Y, Z] {
        model.add_monitor(Monitor::reaction(axis.to_string(), Selection::x(0.0), axis));
    }
    let results = run(model, [Load::hydrostatic(Selection::all(), xy(0.0, 500.0), weight)]);
    let reaction = Vector::from_column_slice(&results.steps().last().unwrap().monitors);
    assert_relative_eq!(reaction, weight * AREA * LENGTH, max_relative = 1e-8);
}

#[test]
fn springs_and_bedding_act_in_series_with_the_prism() {
    let (stiffness, base) = (2e5, || Selection::x(0.0));
    for shape in SHAPES {
        for supports in [
            vec![Support::elastic(Plate::on(base()).guided(), X, stiffness)],
            vec![Support::bedding(base(), stiffness / AREA)],
        ] {
            let mut model = prism(shape);
            supports.into_iter().for_each(|support| model.add_support(support));
            model.add_support(Support::fixed(base(), [Y, Z][..shape.dimension() - 1].to_vec()));
            model.add_monitor(Monitor::reaction("reaction", base(), X));
            let results = run(model, [Load::pressure(end(), 6000.0 / AREA)]);
            let shortening = 6000.0 / stiffness + 6000.0 / AXIAL;
            assert_relative_eq!(
                results.peak().unwrap().displacement,
                shortening,
                max_relative = 1e-8
            );
            assert_relative_eq!(results.monitor("reaction").unwrap(), 6000.0, max_relative = 1e-8);
        }
    }
}

#[test]
fn nodes_share_the_stiffness_of_their_springs() {
    let mut model = cantilever(Quad4);
    model.add_support(Support::elastic(end(), X, 2e5));
    let results = run(model, [Load::displacement(end(), X, 0.1)]);
    assert_relative_eq!(results.peak_load(), 0.1 * (2e5 + AXIAL), max_relative = 1e-8);
}

#[test]
fn a_rigid_end_turns_an_eccentric_force_into_plane_sections() {
    for shape in SHAPES {
        let eccentric = || Load::force(end_line(DEPTH), X, 6000.0);
        let strain = 6000.0 / (MODULUS * AREA);
        let bending = 6000.0 * (DEPTH / 2.0).powi(2) / (MODULUS * INERTIA);
        // A plate of no force, or a constraint, makes the end rigid.
        for (plate, constraint, bending) in [
            (Plate::on(end()).rigid(), None, bending),
            (Plate::on(end()).guided(), None, 0.0),
            (Plate::on(end()), Some(Constraint::rigid(end())), bending),
            (Plate::on(end()), Some(Constraint::equal(end(), X)), 0.0),
        ] {
            let mut model = cantilever(shape);
            constraint.into_iter().for_each(|constraint| model.add_constraint(constraint));
            watch(&mut model, "top", xy(LENGTH, DEPTH));
            watch(&mut model, "bottom", xy(LENGTH, 0.0));
            let results = run(model, [eccentric(), Load::force(plate, X, 0.0)]);
            let found = ["top", "bottom"].map(|name| results.monitor(name).unwrap() / LENGTH);
            assert_relative_eq!(
                found[..],
                [strain + bending, strain - bending][..],
                max_relative = 1e-7
            );
        }
    }
}

#[test]
fn a_guided_plate_as_a_support_clamps_and_a_rigid_one_is_a_hinge() {
    for shape in [Quad4, Hex8] {
        let model = |plate: Plate| {
            let mut model = prism(shape);
            model.add_support(Support::fixed(plate, [X, Y, Z][..shape.dimension()].to_vec()));
            watch(&mut model, "top", xy(LENGTH, DEPTH));
            let moment =
                [(DEPTH, 1e3), (0.0, -1e3)].map(|(y, force)| Load::force(end_line(y), X, force));
            model.add_constraint(Constraint::rigid(end()));
            loaded(model, moment).run()
        };
        let expected = 1e3 * DEPTH * LENGTH / (MODULUS * INERTIA) * DEPTH / 2.0;
        let clamped = model(Plate::on(Selection::x(0.0)).guided()).unwrap();
        assert_relative_eq!(clamped.monitor("top").unwrap(), expected, max_relative = 1e-7);
        assert!(
            model(Plate::on(Selection::x(0.0)).rigid()).unwrap_err().problem.contains("not held")
        );
    }
}

/// A prism with a spring k along its top edge: under the plate's mean movement u, the end turns
/// by θ = −k u e / (E I / L + k e²), with the eccentricity e.
#[test]
fn a_driven_rigid_plate_tilts_and_stays_rigid_in_later_stages() {
    for shape in [Quad4, Hex8] {
        let (mut model, spring, arm) = (cantilever(shape), 3e5, DEPTH / 2.0);
        model.add_support(Support::elastic(end_line(DEPTH), X, spring));
        watch(&mut model, "top", xy(LENGTH, DEPTH));
        let model = loaded(model, [Load::displacement(Plate::on(end()).rigid(), X, 0.1)]);
        let results = run(model, [Load::force(end_line(DEPTH), X, 500.0)]);
        let turn = (500.0 - spring * 0.1) * arm / (MODULUS * INERTIA / LENGTH + spring * arm * arm);
        assert_relative_eq!(results.monitor("top").unwrap(), 0.1 + turn * arm, max_relative = 1e-7);
    }
}

/// With the end moving three times as far as the middle, the halves stretch by u and 2u.
#[test]
fn a_linear_constraint_acts_as_a_lever() {
    let mut model = cantilever(Hex8);
    model.add_constraint(Constraint::equal(Selection::x(200.0), X));
    let terms =
        [(1.0, Target::from(Plate::on(end())), X), (-3.0, xyz(200.0, 30.0, 20.0).into(), X)];
    model.add_constraint(Constraint::linear(terms));
    let results = run(model, [Load::displacement(end(), X, 0.3)]);
    assert_relative_eq!(results.peak_load(), 2.0 * AXIAL * 0.1 * 5.0 / 3.0, max_relative = 1e-8);
}

#[test]
fn bad_supports_constraints_and_loads_are_named() {
    let problem = |change: &dyn Fn(&mut Model)| {
        let mut model = cantilever(Quad4);
        change(&mut model);
        loaded(model, [Load::force(end(), X, 1.0)]).run().unwrap_err().to_string()
    };
    let load =
        |load: Load| problem(&|model| model.add_stage(Stage::new("").with_load(load.clone())));
    let partial = Plate::between(xy(LENGTH, 0.0), xy(LENGTH, 70.0)).rigid();
    for (found, expected) in [
        (
            problem(&|m| m.add_support(Support::elastic(end(), X, -1.0))),
            "support 2: `stiffness` is -1",
        ),
        (
            problem(&|m| m.add_support(Support::bedding(end(), f64::NAN))),
            "support 2: `modulus` is NaN",
        ),
        (
            problem(&|m| m.add_constraint(Constraint::linear([(0.0, end(), X)]))),
            "constraint 1: its factors",
        ),
        (problem(&|m| m.add_constraint(Constraint::equal(end(), Z))), "no degree of freedom z"),
        (load(Load::force(partial, X, 1.0)), "must end on nodes"),
        (load(Load::hydrostatic(end(), xy(0.0, -5.0), -Vector::y())), "below the surface"),
        (load(Load::hydrostatic(end(), xy(0.0, f64::NAN), -Vector::y())), "not a finite number"),
    ] {
        assert!(found.contains(expected), "{found}");
    }
}
