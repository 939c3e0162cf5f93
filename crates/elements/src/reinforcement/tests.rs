//! Embedded bars and grids against closed forms.

use std::f64::consts::{PI, TAU};

use approx::assert_relative_eq;
use nalgebra::{Matrix3, Rotation3};

use super::*;
use crate::CellShape::*;
use crate::Vector;
use crate::testing::{MODULUS, Mesh, PLANE, SOLID, System, elastic, xy};

fn embed(reinforcement: &dyn Reinforcement, mesh: &Mesh, axisymmetric: bool) -> System {
    System::new(mesh, reinforcement.embed(&mesh.hosts(axisymmetric), &elastic()).unwrap())
}

fn failure(reinforcement: &dyn Reinforcement, mesh: &Mesh) -> String {
    reinforcement.embed(&mesh.hosts(false), &elastic()).unwrap_err().to_string()
}

/// Checks that a uniform strain with a rigid motion gives each point the strain t · ε · t.
fn assert_follows_uniform_strain(system: &mut System) {
    let gradient = Matrix3::new(1.0, 0.9, -0.3, -0.4, -0.2, 0.7, 0.6, 0.1, 0.8);
    system.evaluate(&system.field(|point| gradient * point.coords + Vector::x()));
    for result in system.results() {
        let tangent = result.point.axis.unwrap().normalize();
        assert_relative_eq!(result.strain[0], tangent.dot(&(gradient * tangent)), epsilon = 1e-10);
    }
}

#[test]
fn bars_count_once_through_corners_along_sides_and_on_the_boundary() {
    for shape in PLANE.into_iter().chain(SOLID) {
        for distortion in [0.0, 0.2] {
            // A turned mesh far from the origin has round-off in every coordinate.
            let turn = Rotation3::from_euler_angles(0.0, 0.0, 2.5 * distortion);
            let place = |p: Point| turn * p + Vector::x() * 5000.0 * distortion;
            let mesh = Mesh::block(&[shape], [3; 3], distortion).mapped(place);
            let z = f64::from(shape.dimension() == 3);
            let at = |x, y, height: f64| place(Point::new(x, y, height * z));
            let corners =
                |cell: usize| mesh.cells[cell].nodes[..3].iter().map(|&n| mesh.nodes[n]).collect();
            let paths: [Vec<Point>; 6] = [
                vec![at(0.1, 0.3, 0.2), at(2.9, 2.2, 1.7), at(0.4, 2.6, 2.9)],
                vec![at(0.0, 0.0, 0.0), at(3.0, 3.0, 3.0)],
                vec![at(0.0, 1.0, 1.0), at(3.0, 1.0, 1.0)],
                vec![at(0.0, 0.0, 0.0), at(3.0, 0.0, 0.0), at(3.0, 3.0, 2.0)],
                vec![at(0.0, 2.0, 0.3), at(3.0, 2.0, 2.5)],
                corners(mesh.cells.len() / 2),
            ];
            let hosts = mesh.hosts(false);
            for path in paths {
                let bar = Bar::polyline(&path, 2.0).unwrap();
                let (mut end, mut distance) = (path[0], 0.0);
                for segment in bar.segments(&hosts).unwrap() {
                    assert_relative_eq!(segment.ends()[0], end, epsilon = 1e-10);
                    assert_relative_eq!(segment.distance(), distance, epsilon = 1e-10);
                    let host = &hosts.mappings[segment.cell()];
                    assert!(
                        segment.ends().iter().all(|end| host.find(end).is_some()),
                        "{shape} {path:?}"
                    );
                    (end, distance) = (segment.ends()[1], distance + segment.length());
                }
                let length: f64 = path.windows(2).map(|ends| (ends[1] - ends[0]).norm()).sum();
                assert_relative_eq!(distance, length, epsilon = 1e-10);
                let mut system = System::new(&mesh, bar.embed(&hosts, &elastic()).unwrap());
                assert_relative_eq!(system.volume(), 2.0 * length, epsilon = 1e-10);
                assert_follows_uniform_strain(&mut system);
            }
        }
    }
}

/// The strain is a reference value from an independent implementation of these equations.
#[test]
fn a_bar_at_30_degrees_has_the_projected_strain_and_pulls_only_at_its_ends() {
    for shape in PLANE.into_iter().chain(SOLID) {
        let mesh = Mesh::block(&[shape], [3; 3], 0.2);
        let from = Point::new(0.1, 0.6, if shape.dimension() == 3 { 1.4 } else { 0.0 });
        let tangent = Vector::new((PI / 6.0).cos(), 0.5, 0.0);
        let mut system =
            embed(&Bar::straight(from, from + tangent * 3.0, 1.0).unwrap(), &mesh, false);
        let field = system.field(|p| Vector::new(1e-3 * p.x + 5e-4 * p.y, -2e-4 * p.y, 0.0));
        let (forces, _) = system.evaluate(&field);
        for result in system.results() {
            assert_relative_eq!(result.strain[0], 9.16506e-4, epsilon = 1e-9);
        }
        let locator = mesh.hosts(false).locator;
        let pull = |end: Point| {
            let found = locator.locate(&end).unwrap();
            let shares = || mesh.cells[found.cell].nodes.iter().zip(&found.shape_values);
            system.field(|p| {
                tangent * shares().find(|(n, _)| mesh.nodes[**n] == p).map_or(0.0, |(_, v)| *v)
            })
        };
        let expected = pull(from + tangent * 3.0) - pull(from);
        assert_relative_eq!(forces / (MODULUS * 9.16506e-4), expected, epsilon = 2e-3);
    }
}

#[test]
fn a_bar_along_an_edge_is_a_truss_with_one_point() {
    for shape in [Quad4, Hex8] {
        let mesh = Mesh::block(&[shape], [1; 3], 0.0).mapped(|p| p * 4.0);
        let mut system =
            embed(&Bar::straight(xy(0.0, 0.0), xy(4.0, 0.0), 3.0).unwrap(), &mesh, false);
        let ends = system
            .field(|p| Vector::x() * (f64::from(p == xy(4.0, 0.0)) - f64::from(p == xy(0.0, 0.0))));
        assert_relative_eq!(
            system.stiffness(),
            &ends * ends.transpose() * MODULUS * 3.0 / 4.0,
            epsilon = 1e-10
        );
        assert_eq!(system.results().len(), 1);
    }
}

#[test]
fn the_number_of_points_follows_the_degree_of_the_strain() {
    for (shape, rise, count) in
        [(Tri3, 0.3, 1), (Tri6, 0.3, 2), (Quad4, 0.5, 2), (Quad8, 0.0, 2), (Quad8, 0.7, 3)]
    {
        let mesh = Mesh::block(&[shape], [1; 3], 0.0);
        let bar = Bar::straight(xy(0.0, 0.2), xy(1.0, 0.2 + rise), 1.0).unwrap();
        let segments = bar.segments(&mesh.hosts(false)).unwrap().len();
        let points = embed(&bar, &mesh, false).results().len();
        assert_eq!(points, count * segments, "{shape}");
    }
}

#[test]
fn curved_bars_and_curved_cells_are_cut_at_every_crossing() {
    for shape in [Tri6, Quad8, Tet10, Hex20] {
        // Half a ring, with radii from 2 to 4.
        let mesh = Mesh::block(&[shape], [2, 4, 1], 0.0).mapped(|p| {
            let (sin, cos) = (p.y * PI / 4.0).sin_cos();
            Point::new((2.0 + p.x) * cos, (2.0 + p.x) * sin, p.z)
        });
        let at = |x, y| Point::new(x, y, if shape.dimension() == 3 { 0.4 } else { 0.0 });
        // The parabola is y = 3.5 − x² / 4, for x from −2 to 2.
        let bars = [
            (Bar::arc(at(2.5, 0.0), at(0.0, 2.5), at(-2.5, 0.0), 1.0), 2.5 * PI),
            (
                Bar::curved([at(-2.0, 2.5), at(0.0, 3.5), at(2.0, 2.5)], 1.0),
                2.0 * (2_f64.sqrt() + 1_f64.asinh()),
            ),
            // This one dips into an inner cell through one side, and leaves through the same.
            (Bar::straight(at(2.0, 2.4), at(0.2, 3.12), 1.0), 1.8_f64.hypot(0.72)),
        ];
        let hosts = mesh.hosts(false);
        for (bar, length) in bars {
            let bar = bar.unwrap();
            for segment in bar.segments(&hosts).unwrap() {
                let points = segment.points(&hosts, crate::LineRule::Gauss, 10).unwrap();
                assert!(
                    points.iter().all(|point| shape.excess(point.natural) < 1e-6),
                    "{shape} {bar:?}"
                );
            }
            let mut system = embed(&bar, &mesh, false);
            assert_relative_eq!(system.volume(), length, max_relative = 1e-5);
            assert_follows_uniform_strain(&mut system);
        }
    }
}

#[test]
fn a_long_diagonal_bar_has_one_segment_in_each_cell() {
    let hosts = Mesh::block(&[Quad4], [60, 60, 1], 0.0).hosts(false);
    let count = |to| Bar::straight(xy(0.0, 0.0), to, 1.0).unwrap().segments(&hosts).unwrap().len();
    assert_eq!((count(xy(60.0, 60.0)), count(xy(60.0, 59.0))), (60, 118));
}

#[test]
fn grids_cover_their_polygon_once() {
    // An L of area 3.93, and the whole square.
    let ell = [(0.2, 0.3), (2.9, 0.3), (2.9, 1.0), (1.4, 1.0), (1.4, 2.7), (0.2, 2.7)];
    let square = [(0.0, 0.0), (0.0, 3.0), (3.0, 3.0), (3.0, 0.0)];
    // The integrals of 1 and of x² over each.
    let ell_moment = (0.7 * (2.9_f64.powi(3) - 0.008) + 1.7 * (1.4_f64.powi(3) - 0.008)) / 3.0;
    for shape in PLANE.into_iter().chain(SOLID) {
        // Heights and slopes: the boundaries, shared faces, the middle of cells, and inclined.
        let planes = [(0.0, 0.0), (3.0, 0.0), (1.0, 0.0), (1.5, 0.0), (0.0, 1.0), (0.4, 0.6)];
        for &(height, slope) in &planes[..if shape.dimension() == 3 { 6 } else { 1 }] {
            for (distortion, outline, area, moment) in
                [(0.0, &square[..], 9.0, 27.0), (0.2, &ell[..], 3.93, ell_moment)]
            {
                let mesh = Mesh::block(&[shape], [3; 3], distortion);
                let corners: Vec<_> =
                    outline.iter().map(|&(x, y)| Point::new(x, y, height + slope * x)).collect();
                let mut system = embed(
                    &Grid::new(corners, Vector::new(1.0, 2.0, slope), 0.5).unwrap(),
                    &mesh,
                    false,
                );
                let scale = 0.5 * slope.hypot(1.0);
                assert_relative_eq!(system.volume(), area * scale, max_relative = 1e-9);
                assert_follows_uniform_strain(&mut system);
                let points = system.results().into_iter().map(|result| result.point);
                let found: f64 = points.map(|point| point.weight * point.position.x.powi(2)).sum();
                let tolerance = if matches!(shape, Tri3 | Tet4) { 0.03 } else { 1e-9 };
                assert_relative_eq!(found, moment * scale, max_relative = tolerance);
                assert!(system.results().len() <= 15 * mesh.cells.len());
            }
        }
    }
}

#[test]
fn axisymmetric_reinforcement_has_the_right_volume_and_strain() {
    let mesh = Mesh::block(&[Quad4, Tri3], [3; 3], 0.2);
    let meridian = [xy(1.0, 0.0), xy(2.5, 2.0)];
    let cone = TAU * 1.75 * 2.5;
    // Under u_r = r and u_y = 2 y.
    let along = 0.36 + 2.0 * 0.64;
    let cases: [(&dyn Reinforcement, f64, f64); 4] = [
        (&Bar::hoop(xy(3.0, 1.0), 2.0).unwrap(), 2.0 * TAU * 3.0, 1.0),
        (&Bar::polyline(meridian, 2.0).unwrap(), 5.0, along),
        (&Grid::hoop(meridian, 0.1).unwrap(), 0.1 * cone, 1.0),
        (&Grid::meridional(meridian, 0.1).unwrap(), 0.1 * cone, along),
    ];
    for (reinforcement, volume, strain) in cases {
        let mut system = embed(reinforcement, &mesh, true);
        assert_relative_eq!(system.volume(), volume, max_relative = 1e-12);
        system.evaluate(&system.field(|p| Vector::new(p.x, 2.0 * p.y + 1.0, 0.0)));
        for result in system.results() {
            assert_relative_eq!(result.strain[0], strain, epsilon = 1e-12);
        }
    }
}

#[test]
fn layers_and_stirrups_have_the_right_volume() {
    let mesh = Mesh::block(&[Hex8], [3; 3], 0.2);
    let corners =
        [(0.5, 0.5), (2.5, 0.5), (2.5, 2.0), (0.5, 2.0)].map(|(y, z)| Point::new(0.0, y, z));
    let volume = |bars: Result<Vec<Bar>, _>| embed(&bars.unwrap(), &mesh, false).volume();
    let spacing = Vector::x() * 0.75;
    assert_relative_eq!(volume(Bar::stirrups(corners, spacing, 5, 0.1)), 3.5, epsilon = 1e-12);
    assert_relative_eq!(
        volume(Bar::stirrups(&corners[..2], spacing, 5, 0.1)),
        1.0,
        epsilon = 1e-12
    );
    assert_relative_eq!(
        volume(Bar::layer(corners[1], corners[2], spacing, 4, 0.1)),
        0.6,
        epsilon = 1e-12
    );
    assert!(Bar::stirrups(corners, Vector::zeros(), 2, 0.1).is_err());
}

#[test]
fn parts_outside_the_mesh_are_reported_with_their_place() {
    let mut mesh = Mesh::block(&[Quad4], [3; 3], 0.0);
    mesh.cells.remove(4);
    let bar = |from, to| Bar::straight(from, to, 1.0).unwrap();
    assert!(
        failure(&bar(xy(0.0, 1.5), xy(3.0, 1.5)), &mesh)
            .contains("from (1, 1.5, 0) to (2, 1.5, 0)")
    );
    assert!(failure(&bar(xy(0.0, 0.5), xy(1e9, 0.5)), &mesh).contains("to (1000000000, 0.5, 0)"));
    assert!(failure(&bar(xy(0.5, 0.5), Point::new(0.5, 0.5, 1.0)), &mesh).contains("outside"));
    assert!(failure(&Bar::hoop(xy(1.0, 1.0), 1.0).unwrap(), &mesh).contains("axisymmetric"));
    let grid =
        Grid::new([xy(0.0, 0.0), xy(3.0, 0.0), xy(3.0, 3.0), xy(0.0, 3.0)], Vector::x(), 1.0)
            .unwrap();
    assert!(
        failure(&grid, &mesh)
            .contains("11.111 % of the grid lies outside the mesh, around (1.5, 1.5, 0)")
    );
    assert_relative_eq!(embed(&grid.trimmed(), &mesh, false).volume(), 8.0, epsilon = 1e-12);
}

#[test]
fn unusable_geometry_is_rejected() {
    let [a, b, c, d] = [xy(0.0, 0.0), xy(2.0, 0.0), xy(1.0, 1.0), xy(0.0, 1.0)];
    let bars = [
        Bar::straight(a, a, 1.0),
        Bar::straight(a, b, 0.0),
        Bar::straight(a, b * f64::NAN, 1.0),
        Bar::polyline([a], 1.0),
        Bar::curved([a, b, c, d], 1.0),
        Bar::curved([a, b, xy(1.0, 0.0)], 1.0),
        Bar::arc(a, b, b * 2.0, 1.0),
        Bar::hoop(a, 1.0),
    ];
    assert!(bars.iter().all(Result::is_err));
    let grids = [
        Grid::new([], Vector::x(), 1.0),
        Grid::new([a, b], Vector::x(), 1.0),
        Grid::new([a, b, d, c], Vector::x(), 1.0),
        Grid::new([a, b, c, d + Vector::z()], Vector::x(), 1.0),
        Grid::new([a, b, c], Vector::z(), 1.0),
        Grid::new([a, b, c], Vector::zeros(), 1.0),
        Grid::meridional([a, d], 1.0),
    ];
    assert!(grids.iter().all(Result::is_err));
    assert!(Hosts::new(&[], &[], false).is_err());
    let cube = Mesh::single(Hex8);
    assert!(Hosts::new(&cube.nodes, &cube.cells(), true).is_err());
}
