//! Cells that touch without being joined, by mistake or on purpose.

use super::{assert_warned, run};

/// Two cells side by side. At the top, the second has a node of its own.
fn wall(more: &str) -> String {
    format!(
        "mesh.nodes = [[0, 0], [100, 0], [200, 0], [0, 100], [100, 100], [200, 100], [100, 100]]
        mesh.cells = [{{ name = 'wall', shape = 'quad4', nodes = [[1, 2, 5, 4], [2, 3, 6, 7]] }},
            {{ name = 'link', shape = 'line2', nodes = [[5, 7]] }}]
        parts = [{{ cells = 'wall', type = 'plane_stress', thickness = 10, material = 'c' }}]
        supports = [{{ nodes = {{ y = 0 }}, fixed = ['x', 'y'] }}]
        stages = [{{ loads = [{{ type = 'pressure', sides = {{ x = 0 }}, value = 1 }}] }}]
        {more}"
    )
}

#[test]
fn nodes_in_one_place_get_a_warning() {
    assert_warned(&wall(""), "", "nodes 5 and 7 both lie at (100, 100) but are not joined");
}

#[test]
fn nodes_that_are_meant_to_be_apart_get_none_and_stay_apart() {
    let pad = "materials.pad = { type = 'bearing', normal_stiffness = 10, shear_stiffness = 10 }";
    let spring = "parts = [{ cells = 'link', type = 'spring', stiffness = { x = 100 } }, ";
    for text in [
        wall("mesh.node_sets.unjoined = { x = 100 }"),
        wall("constraints = [{ type = 'equal', nodes = { at = [100, 100] }, direction = 'y' }]"),
        wall(&format!(
            "{pad}\ninterfaces = [{{ type = 'line', thickness = 10, nodes = {{ x = 100 }}, material = 'pad' }}]"
        )),
        wall("").replace("parts = [", spring),
    ] {
        let results = run(&text, "");
        let moved = &results.last_snapshot().displacements;
        assert!((moved[4].x - moved[6].x).abs() > 0.1 * moved[4].x.abs(), "{text}");
    }
}

#[test]
fn a_node_on_the_side_of_another_cell_gets_a_warning() {
    let coarse_and_fine = "mesh.nodes = [[0, 0], [100, 0], [200, 0], [0, 100], [100, 100], [200, 100], [100, 50], [200, 50]]
        mesh.cells = [{ shape = 'quad4', nodes = [[1, 2, 5, 4], [2, 3, 8, 7], [7, 8, 6, 5]] }]
        parts = [{ type = 'plane_stress', thickness = 10, material = 'c' }]
        supports = [{ nodes = { y = 0 }, fixed = ['x', 'y'] }]
        stages = [{ loads = [{ type = 'pressure', sides = { x = 0 }, value = 1 }] }]";
    assert_warned(coarse_and_fine, "", "node 7 at (100, 50) lies on a cell that has no node there");

    let frame = "mesh.members = [{ points = [[0, 3], [9, 3]], divisions = 3 }, { points = [[4, 0], [4, 3]], divisions = 1 }]
        parts = [{ type = 'elastic_beam', diameter = 0.3, material = 'c' }]
        supports = [{ nodes = [{ x = 0 }, { y = 0 }], fixed = ['x', 'y', 'rz'] }]
        stages = [{ loads = [{ type = 'line', cells = { y = 3 }, value = [0, -1] }] }]";
    assert_warned(frame, "", "at (4, 3) lies on a cell that has no node there");
    run(&frame.replace("[4, ", "[6, "), "");
}

#[test]
fn an_interface_that_would_end_within_a_side_gets_a_warning() {
    let text = "mesh.patches = [{ x = [0, 200], y = [0, 200], size = 50 }]
        materials.pad = { type = 'bearing', normal_stiffness = 10, shear_stiffness = 10 }
        parts = [{ type = 'plane_stress', thickness = 10, material = 'c' }]
        interfaces = [{ type = 'line', thickness = 10, nodes = { x = 100, y = [70, 200] }, material = 'pad' }]
        supports = [{ nodes = { y = 0 }, fixed = ['x', 'y'] }]
        stages = [{ loads = [{ type = 'pressure', sides = { x = 0 }, value = 1 }] }]";
    assert_warned(text, "", "leaves out the side at (100, 75)");
    run(&text.replace("70", "100"), "");
}
