//! Section forces against statics, and smoothed stresses against beam theory.

use approx::assert_relative_eq;
use ferrocrete_elements::{
    Bar,
    CellShape::*,
    Component::{X, Y, Z},
    Continuum, Truss, Vector,
};
use ferrocrete_materials::elastic::Elastic;

use crate::{fixtures::*, *};

#[test]
fn any_cut_through_a_reinforced_cantilever_carries_its_tip_load() {
    for shape in [Tri3, Quad4, Quad8, Tet4, Tet10, Wedge6, Hex8, Hex27] {
        let depth = if shape.dimension() == 3 { 1.0 } else { 0.0 };
        let mut model = cantilever(shape);
        let bar =
            Bar::straight(xyz(0.0, 90.0, 10.0 * depth), xyz(LENGTH, 20.0, 45.0 * depth), 500.0);
        model.add_reinforcement("bar", bar.unwrap(), Elastic::new(2e5, 0.0).unwrap());
        let (tip, force) = (xyz(LENGTH, DEPTH, 0.0), Vector::new(900.0, -300.0, 200.0 * depth));
        let results = run(model, [Load::force(tip, force, force.norm())]);
        for (point, normal) in [
            (xyz(200.0, 50.0, 30.0 * depth), Vector::x()),
            (xyz(130.0, 20.0, 0.0), Vector::new(1.0, 0.4, -0.3 * depth)),
            (xy(0.0, 0.0), -Vector::x()),
        ] {
            let cut = Cut::new(point, normal);
            let found = cut.resultant(results.model(), results.last_snapshot()).unwrap();
            let force = force * normal.x;
            assert_relative_eq!(found.force, force, epsilon = 1e-4);
            assert_relative_eq!(found.moment, (tip - point).cross(&force), epsilon = 1e-2);
        }
    }
}

#[test]
fn a_cut_through_chosen_cells_carries_their_share() {
    let mut mesh = cantilever(Quad4).mesh().clone();
    let line = Patch::line(Axis::equal(0.0, LENGTH, 4).unwrap());
    mesh.add_patch("truss", &line).unwrap();
    let (mut model, elastic) = (Model::new(mesh), Elastic::new(MODULUS, 0.0).unwrap());
    model.add_part("body", "body", Continuum::plane_stress(WIDTH).unwrap(), elastic).unwrap();
    model.add_part("truss", "truss", Truss::new(100.0).unwrap().planar(), elastic).unwrap();
    model.add_support(Support::fixed(Selection::x(0.0), [X, Y]));
    let results = run(model, [Load::displacement(Selection::x(LENGTH), X, LENGTH / MODULUS)]);
    let upper = Selection::matching(|centre| centre.y > 50.0);
    for (cells, area) in
        [(Selection::all(), AREA + 100.0), (upper, AREA / 2.0), ("truss".into(), 100.0)]
    {
        let cut = Cut::new(xy(200.0, 0.0), Vector::x()).through(cells);
        let found = cut.resultant(results.model(), results.last_snapshot()).unwrap();
        assert_relative_eq!(found.force.x, area, max_relative = 1e-8);
    }
}

#[test]
fn a_cut_through_a_tube_carries_the_axial_force_of_the_ring() {
    let patch =
        Patch::rectangle(Axis::equal(50.0, 80.0, 2).unwrap(), Axis::equal(0.0, 90.0, 3).unwrap());
    let mut model = Model::new(Mesh::from_patch("tube", &patch).unwrap());
    model
        .add_part("tube", "tube", Continuum::axisymmetric(), Elastic::new(MODULUS, 0.2).unwrap())
        .unwrap();
    model.add_support(Support::fixed(Selection::y(0.0), [X, Y]));
    let results = run(model, [Load::force(Plate::on(Selection::y(90.0)).rigid(), Y, -700.0)]);
    let found =
        Cut::new(xy(0.0, 30.0), Vector::y()).resultant(results.model(), results.last_snapshot());
    assert_relative_eq!(found.unwrap().force, -700.0 * Vector::y(), epsilon = 1e-6);
}

#[test]
fn smoothing_recovers_the_stress_of_pure_bending_at_every_node() {
    for shape in [Quad4, Tri6, Quad9, Hex8, Tet10, Wedge15, Hex20] {
        // A pressure that grows with depth, less its mean, is a moment.
        let end = || Selection::x(LENGTH);
        let loads = [
            Load::hydrostatic(end(), xy(0.0, DEPTH), -0.1 * Vector::y()),
            Load::pressure(end(), -5.0),
        ];
        let results = run(cantilever(shape), loads);
        let stresses = results.last_snapshot().nodal_stresses(results.model(), "body").unwrap();
        for (node, stress) in results.model().mesh().nodes().iter().zip(stresses) {
            let expected = nalgebra::Vector6::x() * 0.1 * (node.y - DEPTH / 2.0);
            assert_relative_eq!(stress.unwrap(), expected, epsilon = 1e-7);
        }
    }
}

#[test]
fn a_cut_that_misses_and_a_foreign_snapshot_are_refused() {
    let results = run(cantilever(Hex8), [Load::force(Selection::x(LENGTH), Z, 1.0)]);
    let (model, snapshot) = (results.model(), results.last_snapshot());
    let problem = |cut: Cut| cut.resultant(model, snapshot).unwrap_err().problem;
    assert!(problem(Cut::new(xy(0.0, 0.0), Vector::x())).contains("crosses no cell"));
    assert!(problem(Cut::new(xy(9.0, 0.0), Vector::zeros())).contains("normal of finite length"));
    let error = snapshot.nodal_stresses(&prism(Quad4), "body").unwrap_err();
    assert!(error.problem.contains("another model"));
    let near = snapshot.nodal_stresses(model, Selection::matching(|p| p.x < 100.0)).unwrap();
    assert_eq!(near.iter().flatten().count(), 18);
}
