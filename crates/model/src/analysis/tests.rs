//! Small elastic models against their closed forms, and the errors of bad ones.

use approx::assert_relative_eq;
use ferrocrete_elements::{
    CellShape,
    Component::{X, Y, Z},
    Continuum, Vector,
};
use ferrocrete_materials::{Material, elastic::Elastic};

use crate::*;

const MODULUS: f64 = 30_000.0;
const THICKNESS: f64 = 10.0;

fn elastic() -> Material {
    Material::from(Elastic::new(MODULUS, 0.2).unwrap()).with_density(2.5e-9).unwrap()
}

fn axis(length: f64, count: usize) -> Axis {
    Axis::equal(0.0, length, count).unwrap()
}

fn plane(patch: &Patch) -> Model {
    let mut model = Model::new(Mesh::from_patch("body", patch).unwrap());
    model.add_part("body", "body", Continuum::plane_stress(THICKNESS).unwrap(), elastic()).unwrap();
    model
}

/// A strip of 400 × 100, held so that it can stretch freely along x.
fn strip(shape: CellShape) -> Model {
    let mut model = plane(&Patch::rectangle(axis(400.0, 4), axis(100.0, 2)).with_shape(shape));
    model.add_support(Support::fixed(Selection::x(0.0), [X]));
    model.add_support(Support::fixed(xy(0.0, 0.0), [Y]));
    model
}

/// The force on the strip for each unit of elongation, E A / L.
const STRIP_STIFFNESS: f64 = MODULUS * 100.0 * THICKNESS / 400.0;

fn loaded(mut model: Model, load: Load) -> Model {
    model.add_stage(Stage::new("load").with_load(load));
    model
}

fn problem(model: &Model) -> (Item, String) {
    let error = model.run().unwrap_err();
    (error.item, error.problem)
}

#[test]
fn every_way_of_pulling_a_strip_gives_its_axial_stiffness_in_one_step() {
    let end = || Selection::x(400.0);
    let loads = [
        Load::displacement(end(), X, 6000.0 / STRIP_STIFFNESS),
        Load::displacement(Plate::on(end()), X, 6000.0 / STRIP_STIFFNESS),
        Load::force(Plate::between(xy(400.0, 0.0), xy(400.0, 100.0)), X, 6000.0),
        Load::edge(end(), Vector::x() * 60.0),
        Load::traction(end(), Vector::x() * 6.0),
        Load::pressure(end(), -6.0),
    ];
    for shape in
        [CellShape::Tri3, CellShape::Tri6, CellShape::Quad4, CellShape::Quad8, CellShape::Quad9]
    {
        for load in &loads {
            let mut model = loaded(strip(shape), load.clone());
            model.add_monitor(Monitor::reaction("reaction", Selection::x(0.0), X));
            model.add_monitor(Monitor::opening("gauge", xy(30.0, 20.0), xy(130.0, 70.0), X));
            let results = model.run().unwrap();
            let [step] = results.steps() else { panic!("{shape}, {load}: {:?}", results.steps()) };
            assert_relative_eq!(step.load, 6000.0, max_relative = 1e-9);
            assert_relative_eq!(step.displacement, 6000.0 / STRIP_STIFFNESS, max_relative = 1e-9);
            assert_relative_eq!(step.monitors[..], [-6000.0, 600.0 / MODULUS], max_relative = 1e-9);
        }
    }
}

#[test]
fn every_solid_patch_carries_a_uniform_stress() {
    use CellShape::*;
    for shape in [Tet4, Tet10, Wedge6, Wedge15, Hex8, Hex20, Hex27] {
        let patch = Patch::cuboid(axis(40.0, 2), axis(30.0, 2), axis(20.0, 2)).with_shape(shape);
        let mut model = Model::new(Mesh::from_patch("body", &patch).unwrap());
        model.add_part("body", "body", Continuum::solid(), elastic()).unwrap();
        for (face, axis) in [(Selection::x(0.0), X), (Selection::y(0.0), Y), (Selection::z(0.0), Z)]
        {
            model.add_support(Support::fixed(face, [axis]));
        }
        let results = loaded(model, Load::pressure(Selection::y(30.0), 3.0)).run().unwrap();
        assert_relative_eq!(results.peak_load(), 3.0 * 800.0, max_relative = 1e-9);
        for point in results.last_snapshot().points() {
            assert_relative_eq!(point.stress[1], -3.0, max_relative = 1e-8);
        }
    }
}

/// The lever rule, for a plate whose ends lie between nodes.
#[test]
fn a_plate_acts_at_its_centre_on_any_mesh() {
    let mut model = plane(&Patch::rectangle(axis(1000.0, 7), axis(100.0, 2)));
    let right = Plate::between(xy(850.0, 0.0), xy(950.0, 0.0));
    model.add_support(Support::fixed(xy(0.0, 0.0), [X, Y]));
    model.add_support(Support::fixed(right.clone(), [Y]));
    model.add_monitor(Monitor::reaction("right", right, Y));
    let plate = Plate::between(xy(260.0, 100.0), xy(340.0, 100.0));
    let results = loaded(model, Load::displacement(plate, Y, -1.0)).run().unwrap();
    assert_relative_eq!(
        results.monitor("right").unwrap(),
        results.peak_load() / 3.0,
        max_relative = 1e-9
    );
}

#[test]
fn weight_is_held_while_a_later_load_grows() {
    let mut model = loaded(strip(CellShape::Quad8), Load::gravity(Vector::x() * 9810.0));
    model.add_monitor(Monitor::reaction("reaction", Selection::x(0.0), X));
    let results =
        loaded(model, Load::displacement(Plate::on(Selection::x(400.0)), X, 0.01)).run().unwrap();
    let weight = 2.5e-9 * 9810.0 * 400.0 * 100.0 * THICKNESS;
    let (first, last) = (&results.steps()[0], results.steps().last().unwrap());
    assert_relative_eq!(first.load, 0.0, epsilon = 1e-9);
    assert_relative_eq!(first.monitors[0], -weight, max_relative = 1e-9);
    assert_relative_eq!(last.displacement - first.displacement, 0.01, max_relative = 1e-9);
    assert_relative_eq!(last.monitors[0], -weight - 0.01 * STRIP_STIFFNESS, max_relative = 1e-9);
}

#[test]
fn a_displacement_is_held_until_it_is_prescribed_again() {
    let pull = |value| Load::displacement(Selection::x(400.0), X, value);
    let model = loaded(loaded(strip(CellShape::Quad4), pull(0.3)), Load::gravity(Vector::y()));
    let results = loaded(loaded(model, pull(-0.2)), pull(0.1)).run().unwrap();
    let ends: Vec<f64> = results.steps().iter().map(|step| step.load / STRIP_STIFFNESS).collect();
    assert_relative_eq!(ends[..], [0.3, 0.3, 0.1, 0.2], max_relative = 1e-6);
}

#[test]
fn a_settlement_that_meets_no_resistance_is_in_equilibrium() {
    let mut model = plane(&Patch::rectangle(axis(1000.0, 10), axis(100.0, 2)));
    model.add_support(Support::fixed(xy(0.0, 0.0), [X, Y]));
    let results = loaded(model, Load::displacement(xy(1000.0, 0.0), Y, -1.0)).run().unwrap();
    assert_eq!(results.stop_reason(), &StopReason::Completed);
    assert!(results.peak_load() < 1e-6);
}

#[test]
fn an_unsupported_structure_is_reported_with_a_free_direction() {
    for divisions in [1, 3, 8, 40] {
        let mut model =
            plane(&Patch::rectangle(axis(400.0, 4 * divisions), axis(100.0, divisions)));
        model.add_support(Support::fixed(Selection::y(0.0), [Y]));
        let (_, problem) = problem(&loaded(model, Load::pressure(Selection::y(100.0), 1.0)));
        assert!(problem.contains("not held: node") && problem.contains("direction x"), "{problem}");
    }
}

#[test]
fn bad_loads_are_named_before_the_first_step() {
    let cases = [
        (Load::displacement(Selection::x(0.0), X, 1.0), "contradicts a support"),
        (Load::force(Selection::at(xy(390.0, 0.0)), X, 1.0), "the nearest is at (400, 0)"),
        (Load::force(xy(500.0, 0.0), X, 1.0), "lies in no part"),
        (Load::force("tip", X, 1.0), "no set named \"tip\""),
        (Load::force(xy(400.0, 0.0), Z, 1.0), "no degree of freedom z"),
        (Load::force(xy(400.0, 0.0), X, f64::NAN), "not a finite number"),
        (Load::force(xy(400.0, 0.0), Vector::zeros(), 1.0), "finite length"),
        (Load::pressure(Selection::x(200.0), 1.0), "no side of the boundary"),
        (Load::gravity(Vector::z()), "cannot move"),
    ];
    for (load, expected) in cases {
        let (item, problem) = problem(&loaded(strip(CellShape::Quad4), load));
        assert_eq!(item, Item::Load { stage: 0, index: 0 });
        assert!(problem.contains(expected), "{problem}");
    }
}

#[test]
fn patches_join_where_their_nodes_match_and_are_refused_elsewhere() {
    let above = |count| Patch::rectangle(axis(200.0, count), Axis::equal(100.0, 150.0, 1).unwrap());
    let mut mesh =
        Mesh::from_patch("web", &Patch::rectangle(axis(400.0, 4), axis(100.0, 1))).unwrap();
    assert!(
        mesh.add_patch("plate", &above(3)).unwrap_err().problem.contains("only one has a node")
    );
    mesh.add_patch("plate", &above(2)).unwrap();
    assert_eq!((mesh.nodes().len(), mesh.cell_sets()["plate"].len()), (13, 2));
}
