//! Faces, edges and the way round of cells, from a mesh file to the results.

use approx::assert_relative_eq;
use ferrocrete::{elements::Cell, model::Face, prelude::*};

use super::{assert_refused, assert_warned, carried, force, run};

/// A mesh as an Abaqus file, with elements of one type. `listed` may reorder the nodes of each.
fn deck(mesh: &Mesh, kind: &str, listed: impl Fn(usize, &mut [usize])) -> String {
    let mut text = "*NODE\n".to_owned();
    for (node, label) in mesh.nodes().iter().zip(1..) {
        text += &format!("{label}, {}, {}, {}\n", node.x, node.y, node.z);
    }
    text += &format!("*ELEMENT, TYPE={kind}, ELSET=body\n");
    for (index, cell) in mesh.cells().iter().enumerate() {
        let mut nodes = cell.nodes.clone();
        listed(index, &mut nodes);
        text += &element(index + 1, &nodes);
    }
    text
}

fn element(label: usize, nodes: &[usize]) -> String {
    nodes.iter().fold(label.to_string(), |line, node| format!("{line}, {}", node + 1)) + "\n"
}

fn rectangle(shape: CellShape, [x, y]: [usize; 2]) -> Mesh {
    let axis = |count: usize| Axis::equal(0.0, 100.0 * count as f64, count).unwrap();
    Mesh::from_patch("body", &Patch::rectangle(axis(x), axis(y)).with_shape(shape)).unwrap()
}

/// A cube of tetrahedra with sides of 100, and its faces that are not level.
fn cube(shape: CellShape) -> (Mesh, Vec<(usize, Cell)>) {
    let axis = || Axis::equal(0.0, 100.0, 2).unwrap();
    let mesh = Mesh::from_patch("body", &Patch::cuboid(axis(), axis(), axis()).with_shape(shape));
    let mesh = mesh.unwrap();
    let mut faces = mesh.boundary(&mesh.cell_sets()["body"]);
    faces.retain(|(_, face)| face.centre(mesh.nodes()).z.round() % 100.0 != 0.0);
    (mesh, faces)
}

const SQUEEZED: &str = "mesh.file = 'mesh.inp'
    parts = [{ type = 'solid', cells = 'body', material = 'c' }]
    supports = [{ nodes = { x = 0 }, fixed = 'x' }, { nodes = { y = 0 }, fixed = 'y' }, { nodes = { z = 0 }, fixed = 'z' }]
    stages = [{ loads = [{ type = 'pressure', sides = SIDES, value = 10 }] }]";

/// By Hooke's law, 10 MPa on the four lateral faces lift the top by 2 ν p h / E. Two triangles of
/// the top have all their corners on those faces.
#[test]
fn a_set_of_faces_loads_no_others() {
    for (shape, solid, facet) in
        [(CellShape::Tet4, "C3D4", "CPS3"), (CellShape::Tet10, "C3D10", "CPS6")]
    {
        let (mesh, faces) = cube(shape);
        let mut file =
            deck(&mesh, solid, |_, _| {}) + &format!("*ELEMENT, TYPE={facet}, ELSET=group\n");
        file.extend(faces.iter().zip(1000..).map(|((_, face), label)| element(label, &face.nodes)));
        file +=
            "*NSET, NSET=nodes, ELSET=group\n*SURFACE, NAME=skin\nbody\n*SURFACE, NAME=surface\n";
        for (cell, face) in &faces {
            let index = mesh.cells()[*cell].sides().iter().position(|side| side == face).unwrap();
            file += &format!("{}, S{}\n", cell + 1, index + 1);
        }
        for sides in [
            "'group'",
            "'surface'",
            "{ set = 'skin', except = [{ z = 0 }, { z = 100 }] }",
            "[{ x = 0 }, { x = 100 }, { y = 0 }, { y = 100 }]",
            "[{ set = 'group', z = [0, 30] }, { set = 'surface', z = [30, 100] }]",
        ] {
            let results = run(&SQUEEZED.replace("SIDES", sides), &file);
            for (node, moved) in mesh.nodes().iter().zip(&results.last_snapshot().displacements) {
                assert_relative_eq!(moved.z, 2.0 * 0.2 * 10.0 * node.z / 30e3, epsilon = 1e-10);
            }
        }
        if shape == CellShape::Tet4 {
            assert_warned(
                &SQUEEZED.replace("SIDES", "'nodes'"),
                &file,
                "because all its nodes are",
            );
        }
    }
}

const PLANE: &str = "mesh.file = 'mesh.inp'
    parts = [{ type = 'plane_stress', thickness = 10, material = 'c' }]
    supports = [{ nodes = { y = 0 }, fixed = 'y' }, { point = [100, 0], fixed = 'x' }]
    stages = [{ loads = [{ type = 'pressure', sides = 'top', value = 3 }] }]";

/// Lists every second cell clockwise, from the same first node.
fn mixed(index: usize, nodes: &mut [usize]) {
    if index % 2 == 1 {
        nodes[1..4].reverse();
        nodes[4..].reverse();
    }
}

/// A uniform stress of 3 shortens every fibre by 3 / E.
#[test]
fn plane_cells_may_run_either_way_round() {
    let ring = PLANE.replace("'plane_stress', thickness = 10", "'axisymmetric'");
    let ring = ring.replace("point = [100, 0]", "nodes = { x = 0 }");
    for (shape, kind) in [(CellShape::Quad4, "CPS4"), (CellShape::Quad8, "CAX8")] {
        let mesh = rectangle(shape, [2, 3]);
        // The top is the third edge of a cell that runs anticlockwise, and else the second.
        let file = deck(&mesh, kind, mixed) + "*SURFACE, NAME=top\n3, S3\n6, S2\n";
        for text in [PLANE, &ring] {
            let results = run(text, &file);
            for (node, moved) in mesh.nodes().iter().zip(&results.last_snapshot().displacements) {
                assert_relative_eq!(moved.y, -3.0 * node.y / 30e3, epsilon = 1e-10);
            }
        }
    }
}

#[test]
fn a_fold_is_refused_however_its_cells_are_listed() {
    let text = |second: &str, parts: &str| {
        format!(
            "mesh.nodes = [[0, 0], [100, 0], [100, 100], [30, 10], [0, 100]]
            mesh.cells = [{{ name = 'a', shape = 'tri3', nodes = [[1, 2, 3]] }},
                {{ name = 'b', shape = 'tri3', nodes = [{second}] }}]
            parts = {parts}
            supports = [{{ nodes = {{ y = 0 }}, fixed = ['x', 'y'] }}]
            stages = [{{ loads = [{{ type = 'force', nodes = {{ x = 100, y = 100 }}, direction = 'x', value = 1 }}] }}]"
        )
        .replace("PLANE", "type = 'plane_strain', thickness = 1, material = 'c'")
    };
    let (one, two) = ("[{ PLANE }]", "[{ cells = 'a', PLANE }, { cells = 'b', PLANE }]");
    run(&text("[1, 5, 3]", one), "");
    for (second, parts) in [("[1, 3, 4]", one), ("[1, 4, 3]", one), ("[1, 3, 4]", two)] {
        assert_refused(&text(second, parts), "", "folds over");
    }
    let file =
        "*NODE\n1, 0, 0\n2, 9, 0\n3, 9, 9\n4, 3, 1\n*ELEMENT, TYPE=CPS3\n1, 1, 2, 3\n2, 1, 3, 4\n";
    assert_refused(
        PLANE,
        file,
        "line 8: element 2 (3-node triangle) is inverted: it folds over element 1",
    );
}

/// A pressure pushes on the face that is named, and by default on the top.
#[test]
fn a_shell_keeps_its_faces() {
    let text = "mesh.file = 'mesh.inp'
        parts = [{ type = 'shell', thickness = 20, material = 'c' }]
        supports = [{ nodes = { x = 0 }, fixed = ['x', 'y', 'z', 'rx', 'ry', 'rz'] }]
        stages = [{ loads = [{ type = 'pressure', sides = 'face', value = 0.01 }] }]";
    let mesh = rectangle(CellShape::Quad4, [4, 4]);
    for (is_down, label, push) in [
        (false, "", -1.0),
        (true, "", 1.0),
        (false, ", SPOS", -1.0),
        (false, ", SNEG", 1.0),
        (true, ", S1", -1.0),
        (true, ", S2", 1.0),
    ] {
        let file = deck(&mesh, "S4R", |_, nodes| mixed(usize::from(is_down), nodes));
        let results = run(text, &format!("{file}*SURFACE, NAME=face\nbody{label}\n"));
        assert_relative_eq!(force(&results).z, push * 1600.0, max_relative = 1e-9);
    }
}

/// Bars 70 above the middle of a slab that faces down lie at its underside. By hand, the strip then
/// carries 8 M / L with M = As fy (d − As fy / 2 b fc) = 40.4 kNm.
#[test]
fn the_bars_of_a_slab_that_faces_down_lie_below() {
    let text = "mesh.file = 'mesh.inp'
        materials.concrete = { type = 'concrete', mean_strength = 30 }
        materials.steel = { type = 'steel', modulus = 2e5, yield_strength = 500 }
        parts = [{ type = 'shell', thickness = 200, material = 'concrete' }]
        reinforcement = [{ type = 'shell_grid', height = 70, direction = 'x', area_per_width = 1, material = 'steel' }]
        supports = [{ nodes = { x = 0 }, fixed = ['x', 'y', 'z'] }, { nodes = { x = 2000 }, fixed = 'z' }]
        stages = [{ to_failure = true, solver = {}, loads = [{ type = 'traction', sides = {}, value = [0, 0, -0.001] }] }]";
    let [x, y] =
        [(2000.0, 8), (500.0, 1)].map(|(end, count)| Axis::equal(0.0, end, count).unwrap());
    let mesh = Mesh::from_patch("slab", &Patch::rectangle(x, y)).unwrap();
    let results = super::attempt(text, &deck(&mesh, "S4R", |_, nodes| mixed(1, nodes))).unwrap();
    assert_relative_eq!(results.peak_load(), 161.7e3, max_relative = 0.03);
}

/// An L-shaped joint through triangles, one of whose diagonals has both ends on it.
#[test]
fn an_interface_parts_only_the_edges_of_its_set_and_sets_survive_it() {
    let mut mesh = rectangle(CellShape::Tri3, [2, 2]);
    let node = |mesh: &Mesh, x, y| Selection::at(xy(x, y)).nodes(mesh).unwrap()[0];
    let path = [(100.0, 0.0), (100.0, 100.0), (200.0, 100.0)].map(|(x, y)| node(&mesh, x, y));
    for ends in path.windows(2) {
        let line = mesh.add_cell(Cell { shape: CellShape::Line2, nodes: ends.to_vec() }).unwrap();
        mesh.add_cell_set("joint", &[line]).unwrap();
    }
    // The far edges of the two cells at x = 200, which the joint parts from each other.
    mesh.add_side_set("end", &[(4, Face::Side(1)), (6, Face::Side(1))]).unwrap();
    let (mut model, law) = (Model::new(mesh), Elastic::new(30e3, 0.2).unwrap());
    model.add_part("body", "body", Continuum::plane_stress(10.0).unwrap(), law).unwrap();
    let bond = BondSlip::new(BondCurve::linear(100.0).unwrap());
    model.add_interface("joint", "joint", Interface::line(10.0).unwrap(), bond).unwrap();
    assert_eq!(model.parts()[1].cells.len(), 2);

    model.add_support(Support::fixed(Selection::x(0.0), [X, Y]));
    model.add_stage(Stage::new("load").with_load(Load::pressure("end", 1.0)));
    let results = model.run().unwrap();
    let [force, moment] = carried(model.mesh(), results.last_snapshot());
    assert_relative_eq!(force, Vector::new(-2000.0, 0.0, 0.0), epsilon = 1e-4);
    assert_relative_eq!(moment.z, 2000.0 * 100.0, max_relative = 1e-7);
    assert_eq!(results.warnings(), [""; 0]);
}

#[test]
fn the_warnings_of_an_import_reach_the_results() {
    let file = deck(&rectangle(CellShape::Quad4, [2, 1]), "CPS4", |_, _| {});
    let file = file + "*SURFACE, NAME=top\n1, S3\n1, S2\n*TIE\n";
    let results = assert_warned(PLANE, &file, "*TIE is not imported");
    assert_warned(PLANE, &file, "that is not on the boundary");
    let case = LoadCase::new("case").with_load(Load::pressure("top", 1.0));
    let linear = LinearAnalysis::new().with_case(case).run(results.model()).unwrap();
    assert!(linear.warnings()[0].contains("*TIE is not imported"));
}
