//! Shape functions, rules, sides and the search for points, against closed forms.

use approx::assert_relative_eq;

use crate::CellShape::{self, *};
use crate::testing::{Mesh, PLANE, SOLID, xy};
use crate::{GaussRule, LineRule, Locator, Point, QuadraturePoint, SideSample, Vector};

fn shapes() -> impl Iterator<Item = CellShape> {
    [Vertex, Line2, Line3].into_iter().chain(PLANE).chain(SOLID)
}

fn integral(rule: &[QuadraturePoint], powers: [i32; 3]) -> f64 {
    let monomial =
        |p: &QuadraturePoint| (0..3).map(|i| p.natural[i].powi(powers[i])).product::<f64>();
    rule.iter().map(|point| point.weight * monomial(point)).sum()
}

fn measure(samples: &[SideSample]) -> f64 {
    samples.iter().map(|sample| sample.measure).sum()
}

#[test]
fn each_function_is_one_at_its_node_and_zero_at_the_others() {
    for shape in shapes() {
        for (node, &natural) in shape.reference_nodes().iter().enumerate() {
            for (other, value) in shape.shape_values(natural).into_iter().enumerate() {
                assert_relative_eq!(value, f64::from(node == other), epsilon = 1e-14);
            }
        }
    }
}

#[test]
fn functions_reproduce_polynomials_of_their_order_with_their_derivatives() {
    for shape in shapes() {
        let used =
            |v: [f64; 3]| Vector::from_fn(|i, _| if i < shape.dimension() { v[i] } else { 0.0 });
        let (at, slope) = (used([0.21, 0.13, 0.34]), used([0.7, -1.1, 0.4]));
        let order = if shape.is_quadratic() { 2 } else { 1 };
        let base = |x: Vector| 1.5 + slope.dot(&x);
        let nodal = shape.reference_nodes().iter().map(|&node| base(node.into()).powi(order));
        let value: f64 = nodal.clone().zip(shape.shape_values(at.into())).map(|(f, n)| f * n).sum();
        let gradient: Vector =
            nodal.zip(shape.shape_derivatives(at.into())).map(|(f, n)| f * n).sum();
        assert_relative_eq!(value, base(at).powi(order), epsilon = 1e-13);
        assert_relative_eq!(
            gradient,
            slope * f64::from(order) * base(at).powi(order - 1),
            epsilon = 1e-13
        );
    }
}

#[test]
fn line_rules_are_exact_to_their_degree() {
    let gauss = (1..=10).map(|n| (LineRule::Gauss, n, 2 * n - 1));
    let closed = (2..=5)
        .flat_map(|n| [(LineRule::Lobatto, n, 2 * n - 3), (LineRule::NewtonCotes, n, n - 1)]);
    for (family, count, degree) in gauss.chain(closed) {
        let rule = family.points(count).unwrap();
        assert_eq!(rule.len(), count);
        assert!(rule.is_sorted_by(|a, b| a.natural[0] < b.natural[0]));
        for power in 0..=degree as i32 {
            let exact = if power % 2 == 0 { 2.0 / f64::from(power + 1) } else { 0.0 };
            assert_relative_eq!(integral(&rule, [power, 0, 0]), exact, epsilon = 1e-14);
        }
    }
    assert!(LineRule::Gauss.points(0).is_err() && LineRule::Lobatto.points(1).is_err());
}

#[test]
fn simplex_rules_are_exact_to_their_degree() {
    let factorial = |n: i32| (1..=n).map(f64::from).product::<f64>();
    let triangles = [(1, 1), (3, 2), (6, 4), (7, 5)].map(|rule| (Tri3, rule));
    let tetrahedra = [(1, 1), (4, 2), (14, 5)].map(|rule| (Tet4, rule));
    for (shape, (count, degree)) in triangles.into_iter().chain(tetrahedra) {
        let rule = GaussRule::Simplex(count).points(shape).unwrap();
        for [i, j, k] in (0..216).map(|n| [n % 6, n / 6 % 6, n / 36]) {
            if i + j + k <= degree && (k == 0 || shape == Tet4) {
                let exact = factorial(i) * factorial(j) * factorial(k)
                    / factorial(i + j + k + shape.dimension() as i32);
                assert_relative_eq!(integral(&rule, [i, j, k]), exact, epsilon = 1e-15);
            }
        }
    }
}

#[test]
fn sides_are_flat_point_outwards_and_obey_the_divergence_theorem() {
    for shape in PLANE.into_iter().chain(SOLID) {
        let Mesh { nodes, cells } = Mesh::single(shape);
        let mut flux = 0.0;
        for side in cells[0].sides() {
            assert!(crate::mapping::Mapping::new(&nodes, &side).unwrap().is_flat());
            for sample in side.side_samples(&nodes) {
                let height = (sample.position - cells[0].centre(&nodes)).dot(&sample.normal);
                assert!(height > 0.0, "{shape}");
                flux += height * sample.measure;
            }
        }
        let volume = integral(&GaussRule::Full.points(shape).unwrap(), [0; 3]);
        assert_relative_eq!(flux, shape.dimension() as f64 * volume, epsilon = 1e-13);
    }
}

#[test]
fn a_box_cuts_out_the_right_area_and_centroid() {
    for shape in PLANE.into_iter().chain(SOLID) {
        // The faces of hexahedra become trapezia, and those of the others are sheared.
        let is_box = shape.family() == super::Family::Cube;
        let mesh = Mesh::block(&[shape], [3, 1, 3], 0.0)
            .mapped(|p| p + Vector::x() * 0.1 * p.z * if is_box { p.x } else { 1.0 });
        let (min, max) = (Point::new(0.3, 1.0, -1.0), Point::new(2.2, 1.0, 1.6));
        let sides = mesh.cells.iter().flat_map(|cell| cell.sides());
        let samples: Vec<_> =
            sides.flat_map(|side| side.side_samples_within(&mesh.nodes, &min, &max)).collect();
        let depth = if shape.dimension() == 3 { 1.6 } else { 1.0 };
        assert_relative_eq!(measure(&samples), 1.9 * depth, epsilon = 1e-12);
        let moment: f64 = samples.iter().map(|sample| sample.position.x * sample.measure).sum();
        assert_relative_eq!(moment, 1.25 * 1.9 * depth, epsilon = 1e-9);
        assert!(samples.iter().all(|sample| (sample.normal - Vector::y()).norm() < 1e-12));
    }
}

#[test]
fn a_box_cuts_a_curved_side_closely() {
    // The parabola y = x² / 2 from 0 to 0.7, as a line and as a strip of width 2.
    let exact = (0.7 * 1.49_f64.sqrt() + 0.7_f64.asinh()) / 2.0;
    for (shape, width) in [(Line3, 1.0), (Quad8, 2.0)] {
        let mesh = Mesh::single(shape).mapped(|p| Point::new(p.x, p.x * p.x / 2.0, p.y));
        let far = f64::INFINITY;
        let (min, max) = (Point::new(0.0, -far, -far), Point::new(0.7, far, far));
        let samples = mesh.cells[0].side_samples_within(&mesh.nodes, &min, &max);
        assert_relative_eq!(measure(&samples), exact * width, max_relative = 2e-3);
    }
}

#[test]
fn the_locator_finds_points_inside_and_on_the_boundary_only() {
    for shape in PLANE.into_iter().chain(SOLID) {
        let mesh = Mesh::block(&[shape], [3; 3], 0.2);
        let locator = Locator::new(&mesh.nodes, &mesh.cells());
        let z = f64::from(shape.dimension() == 3);
        for point in [Point::new(1.1, 1.9, 0.8 * z), Point::new(3.0, 0.4, 3.0 * z), Point::origin()]
        {
            let found = locator.locate(&point).unwrap();
            let terms = mesh.cells[found.cell].nodes.iter().zip(&found.shape_values);
            let position: Vector =
                terms.map(|(&node, value)| mesh.nodes[node].coords * *value).sum();
            assert_relative_eq!(position, point.coords, epsilon = 1e-12);
            assert!(shape.excess(found.natural) < 1e-9);
        }
        for point in [xy(3.001, 1.0), Point::new(1.0, 1.0, -0.01), xy(f64::NAN, 0.0)] {
            assert_eq!(locator.locate(&point), None);
        }
    }
}
