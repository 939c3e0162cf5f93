//! Loads, beddings and flows that end within a cell, and lists with a member that misses.

use std::f64::consts::PI;

use approx::assert_relative_eq;
use ferrocrete::{io::ModelFile, prelude::*};

use super::{ELASTIC, assert_refused, assert_warned, force, run};

const WALL: &str = "mesh.patches = [{ x = [0, 1600], y = [0, 400], size = 80 }]
    parts = [{ type = 'plane_stress', thickness = 200, material = 'c' }]";
const FOOT: &str = "supports = [{ nodes = { y = 0 }, fixed = ['x', 'y'] }]";
const SLAB: &str = "mesh.patches = [{ x = [0, 1000], y = [0, 500], divisions = 2 }]
    parts = [{ type = 'shell', thickness = 100, material = 'c' }]
    supports = [{ nodes = { x = 0 }, fixed = ['x', 'y', 'z', 'rx', 'ry', 'rz'] }]";

fn loaded(body: &str, load: &str) -> String {
    format!("{body}\nstages = [{{ loads = [{{ {load} }}] }}]")
}

fn wall(load: &str) -> String {
    loaded(&format!("{WALL}\n{FOOT}"), load)
}

/// A span of 10 in so many elements, whose ends are held as given.
fn span(divisions: usize, part: &str, held: &str, load: &str) -> String {
    let body = format!(
        "mesh.members = [{{ points = [[0, 0], [10, 0]], divisions = {divisions} }}]
        parts = [{{ {part}, material = 'c' }}]
        supports = [{{ nodes = [{{ x = 0 }}, {{ x = 10 }}], fixed = {held} }}]"
    );
    loaded(&body, &format!("type = 'line', {load}"))
}

const BEAM: &str = "type = 'elastic_beam', width = 0.3, height = 0.5";

/// 200 N/mm over the length that is selected.
#[test]
fn an_edge_load_ends_where_its_range_does() {
    for (sides, length) in [
        ("{ y = 400, x = [1450, 1600] }", 150.0),
        ("{ y = 400, x = [1450, 1460] }", 10.0),
        ("{ segment = [[1450, 400], [10, 400]] }", 1440.0),
        ("{ y = 400, except = { x = [0, 80] } }", 1520.0),
        ("[{ y = 400, x = [0, 100] }, { y = 400, x = [50, 130] }]", 130.0),
        ("[{ at = [0, 400] }, { at = [80, 400] }]", 80.0),
    ] {
        let results = run(&wall(&format!("type = 'edge', sides = {sides}, value = [0, -200]")), "");
        assert_relative_eq!(force(&results).y, -200.0 * length, max_relative = 1e-9);
    }
}

/// 10 from x = 1 to 4 gives A = 22.5, and M = 22.5 x − 5 (x − 1)² under the load.
#[test]
fn a_partial_line_load_gives_the_section_forces_of_statics() {
    for (divisions, local) in [(1, false), (4, false), (3, true)] {
        let load = format!("value = [0, -10], cells = {{ x = [1, 4] }}, local = {local}");
        let results = run(&span(divisions, BEAM, "['x', 'y']", &load), "");
        let state = results.last_snapshot();
        assert_relative_eq!(state.reactions[0].y, 22.5, max_relative = 1e-9);
        assert_relative_eq!(force(&results).y, -30.0, max_relative = 1e-9);
        for section in &state.sections[0] {
            let x = section.position.x;
            let length = x.clamp(1.0, 4.0) - 1.0;
            let moment = 22.5 * x - 10.0 * length * (x - 1.0 - length / 2.0);
            assert_relative_eq!(section.forces.get("Mz").unwrap(), moment, epsilon = 1e-7);
            let shear = section.forces.get("Vy").unwrap();
            assert_relative_eq!(shear, 10.0 * length - 22.5, epsilon = 1e-7);
        }
    }
}

/// A force P at x gives the fixed-end moment P x (L − x)² / L². With q = 3 x from 1 to 4, the
/// integral is 3 [x³/3 − x⁴/20 + x⁵/500].
#[test]
fn a_partial_rising_load_gives_the_fixed_end_moment_of_beam_theory() {
    let integral = |x: f64| 3.0 * (x.powi(3) / 3.0 - x.powi(4) / 20.0 + x.powi(5) / 500.0);
    let load = "values = [[0, 0], [0, -30]], between = [[0, 0], [10, 0]], cells = { x = [1, 4] }";
    for divisions in [2, 3] {
        let results = run(&span(divisions, BEAM, "['x', 'y', 'rz']", load), "");
        let moment = results.last_snapshot().reaction_moments[0].z;
        assert_relative_eq!(moment, integral(4.0) - integral(1.0), max_relative = 1e-9);
    }
}

/// By the lever rule, the far end takes 30 × 2.5 / 10.
#[test]
fn a_truss_takes_a_line_load_of_its_own() {
    let text =
        span(4, "type = 'truss', area = 1", "'x'", "value = [10, 0], cells = { x = [1, 4] }");
    let results =
        run(&text.replace("supports = [", "supports = [{ nodes = {}, fixed = 'y' }, "), "");
    assert_relative_eq!(results.last_snapshot().reactions[4].x, -7.5, max_relative = 1e-9);

    let frame = "mesh.members = [{ name = 'girder', points = [[0, 0], [8, 0]], divisions = 2 },
            { name = 'tie', points = [[8, 0], [0, 6]], divisions = 1 }]
        parts = [{ cells = 'girder', type = 'elastic_beam', diameter = 0.3, material = 'c' },
            { cells = 'tie', type = 'truss', area = 1, material = 'c' }]
        supports = [{ nodes = { x = 0 }, fixed = ['x', 'y'] }]";
    let on =
        |cells: &str| loaded(frame, &format!("type = 'line', value = [0, -1], cells = {cells}"));
    assert_relative_eq!(force(&run(&on("{}"), "")).y, -8.0, max_relative = 1e-9);
    assert_relative_eq!(force(&run(&on("['girder', 'tie']"), "")).y, -18.0, max_relative = 1e-9);
    assert_warned(&on("{ x = [0, 4] }"), "", "not on the truss");
}

/// A stiff block sinks by P / (k b t) into a bedding of width b.
#[test]
fn a_bedding_ends_where_its_range_does() {
    let supports = "supports = [{ sides = { y = 0, x = [730, 870] }, bedding = 1e-6 }, \
                    { nodes = { x = 800 }, fixed = 'x' }]";
    let load = "type = 'force', point = [800, 400], direction = 'y', value = -0.014";
    let results = run(&loaded(&format!("{WALL}\n{supports}"), load), "");
    assert_relative_eq!(results.last_snapshot().displacements[0].y, -0.5, max_relative = 1e-5);
}

/// All that flows in through a width b leaves by the far face, whose mean lies q b / (h W) above the air.
#[test]
fn a_heat_flux_ends_where_its_range_does() {
    let [x, y] = [100.0, 50.0].map(|end| Axis::equal(0.0, end, 1).unwrap());
    let patch = Selection::within(xy(35.0, 50.0), xy(65.0, 50.0));
    let temperatures = HeatFlow::new(Mesh::from_patch("all", &Patch::rectangle(x, y)).unwrap())
        .with_region(Selection::all(), Conductor::new(2.0, 2e6).unwrap())
        .with_boundary(patch, HeatBoundary::flux(1000.0))
        .with_boundary(Selection::y(0.0), HeatBoundary::exchange(20.0, 10.0, 0.0).unwrap())
        .steady()
        .unwrap();
    assert_relative_eq!(temperatures.at(&xy(50.0, 0.0), 0.0).unwrap(), 50.0, max_relative = 1e-9);
}

/// A pressure p on a vault of radius R, between the angles α and β, has the vertical resultant
/// p R l (sin β − sin α). That is p times the plan area.
#[test]
fn a_pressure_ends_within_a_curved_cell() {
    let vault = "mesh.patches = [{ x = [0, 1000], y = [0, 60], divisions = 2, cylinder = 1000, shape = 'quad9' }]
        parts = [{ type = 'shell', thickness = 100, material = 'c' }]
        supports = [{ nodes = { x = 0 }, fixed = ['x', 'y', 'z', 'rx', 'ry', 'rz'] }]";
    let load =
        |sides: &str| loaded(vault, &format!("type = 'pressure', value = 1, sides = {sides}"));
    let part = run(&load("{ x = [130, 730], y = [100, 700] }"), "");
    assert_relative_eq!(force(&part).z, -600.0 * 600.0, max_relative = 1e-4);
    let whole = run(&load("{ z = [0, 1000] }"), "");
    assert_relative_eq!(force(&whole).z, -1e6 * (PI / 3.0).sin(), max_relative = 1e-9);
}

/// A second part on the nodes of the first hides none of its boundary.
#[test]
fn a_load_passes_over_parts_that_lie_on_each_other() {
    let body = "mesh.patches = [{ name = 'wall', x = [0, 400], y = [0, 100], size = 50 },
            { name = 'plate', x = [100, 200], y = [0, 100], size = 50 }]
        parts = [{ cells = 'wall', type = 'plane_stress', thickness = 200, material = 'c' },
            { cells = 'plate', type = 'plane_stress', thickness = 10, material = 'c' }]";
    let load = "type = 'edge', sides = { y = 100 }, value = [0, -2]";
    let results = run(&loaded(&format!("{body}\n{FOOT}"), load), "");
    assert_relative_eq!(force(&results).y, -800.0, max_relative = 1e-9);
}

#[test]
fn a_wheel_counts_within_the_range_of_its_cells() {
    let text = span(2, BEAM, "['x', 'y']", "value = [0, -1]");
    let vehicle = "vehicles = [{ name = 'cart', axles = [[0, 5]], path = [[0, 0], [10, 0]], \
                   distance = 1, cells = { x = [0.5, 6.5] } }]";
    let file = ModelFile::parse(&format!("format = 1\n{ELASTIC}\n{text}\n{vehicle}")).unwrap();
    let results = file.linear_analysis().unwrap().run(file.model()).unwrap();
    let total: f64 = results.cases().iter().map(|case| case.load.norm()).sum();
    assert_relative_eq!(total, 6.0 * 5.0, max_relative = 1e-9);
}

#[test]
fn a_tolerance_round_a_surface_or_an_edge_adds_nothing_to_it() {
    let top = wall("type = 'edge', value = [0, -1], sides = { y = [398, 402] }");
    assert_relative_eq!(force(&run(&top, "")).y, -1600.0, max_relative = 1e-9);
    let [exact, loose] = ["1000", "[999, 1001]"].map(|x| {
        let load = format!("type = 'traction', value = [0, 0, -1], sides = {{ x = {x} }}");
        force(&run(&loaded(SLAB, &load), "")).z
    });
    assert_relative_eq!(loose, exact, max_relative = 1e-9);
    let plate = "plate = { y = [399, 401], x = [79, 241] }, bearing = 'rigid'";
    let load = wall(&format!("type = 'force', direction = 'y', value = -7, {plate}"));
    assert_relative_eq!(force(&run(&load, "")).y, -7.0, max_relative = 1e-9);
}

#[test]
fn what_cannot_be_exact_gets_a_word() {
    let edge =
        |sides: &str| loaded(SLAB, &format!("type = 'edge', value = [0, 0, -1], sides = {sides}"));
    assert_relative_eq!(
        force(&run(&edge("{ x = [999, 1001] }"), "")).z,
        -500.0,
        max_relative = 1e-9
    );
    assert_warned(&edge("{ x = [999, 1001], y = [0, 300] }"), "", "only whole edges count");
    assert_warned(&edge("{ x = 1000, except = { y = [600, 700] } }"), "", "leaves out nothing");
    assert_refused(&edge("{ x = 700 }"), "", "crosses the cell");
    assert_refused(&edge("{ x = [600, 700] }"), "", "are faces");

    let band = wall("type = 'edge', value = [0, -1], sides = { y = [370, 430] }");
    let results = assert_warned(&band, "", "runs across it");
    assert_relative_eq!(force(&results).y, -1660.0, max_relative = 1e-9);

    let plate = "plate = { y = 400, x = [0, 100] }, bearing = 'rigid'";
    let load = format!("type = 'force', direction = 'y', value = -1, {plate}");
    assert_refused(&wall(&load), "", "must end on nodes");
    let liquid =
        "type = 'hydrostatic', sides = { x = 0 }, surface = [0, 300], unit_weight = [1, -9]";
    assert_warned(&wall(liquid), "", "not integrated exactly");
    let load = "value = [0, -1], cells = { x = 1.25 }";
    assert_warned(&span(4, BEAM, "['x', 'y']", load), "", "loaded as a whole");
    let heat = "stages = [{ heat.regions = [{ type = 'concrete' }], heat.boundaries = \
                [{ type = 'temperature', value = 50, nodes = { y = 0, x = [0, 100] } }] }]";
    assert_warned(&format!("{WALL}\n{FOOT}\n{heat}"), "", "ends within the side at (120, 0)");
}

#[test]
fn a_member_of_a_list_that_selects_nothing_is_named() {
    let push = "type = 'edge', sides = { y = 400 }, value = [0, -1]";
    let list = "[{ x = 0 }, { x = 810 }, { x = 1600 }]";
    let with = |entry: &str| loaded(&format!("{WALL}\n{}", entry.replace("LIST", list)), push);
    for text in [
        with("supports = [{ nodes = LIST, fixed = ['x', 'y'] }]"),
        with("supports = [{ nodes = { y = 0, and = LIST }, fixed = ['x', 'y'] }]"),
        with("supports = [{ nodes = { y = 0, except = LIST }, fixed = ['x', 'y'] }]"),
        with("supports = [{ plate = LIST, fixed = ['x', 'y'] }]"),
        with("supports = [{ sides = LIST, bedding = 1 }]"),
        with("mesh.node_sets.feet = LIST"),
        with("mesh.cell_sets.piers = [{ x = 40 }, { x = 810 }]"),
        with(&format!(
            "{FOOT}\nconstraints = [{{ type = 'equal', nodes = LIST, direction = 'x' }}]"
        )),
        with(&format!(
            "{FOOT}\nmonitors = [{{ name = 'a', type = 'reaction', nodes = LIST, direction = 'x' }}]"
        )),
        wall(&format!("type = 'pressure', value = 1, sides = {list}")),
        span(4, BEAM, "['x', 'y']", "value = [0, -1], cells = [{ y = 0 }, { x = 810 }]"),
    ] {
        assert_refused(&text, "", "x = 810, a member of the list");
    }
    let text = with("supports = [{ nodes = LIST, fixed = 'y' }]");
    assert_refused(&text, "", "the nearest is at (800, 0)");
    // The nodes are there, but in no part.
    let left =
        text.replace("810", "800").replace("thickness", "cells = { x = [0, 800] }, thickness");
    assert_refused(&left, "", "x = 1600, a member of the list, belongs to a part");
}
