use approx::assert_relative_eq;
use ferrocrete_materials::interface::{BondCurve, BondSlip};
use nalgebra::{DVector, Rotation3};

use super::*;
use crate::CellShape::{self, *};
use crate::LineRule::*;
use crate::testing::{Mesh, System};

const NORMAL: f64 = 700.0;
const SHEAR: f64 = 100.0;

/// One cell and its opposite face, mapped from the reference cell.
fn system(
    shape: CellShape,
    interface: Interface,
    map: impl Fn(Point) -> Point,
) -> Result<System, ElementError> {
    let mut mesh = Mesh::single(shape).mapped(map);
    let count = mesh.nodes.len();
    mesh.nodes.extend_from_within(..);
    let law = BondSlip::new(BondCurve::linear(SHEAR)?).with_normal_stiffness(NORMAL)?;
    let formulation = interface.facing(vec![(count..2 * count).collect()]);
    Ok(System::new(&mesh, formulation.build(&mesh.nodes, &mesh.cells(), &law.into())?))
}

/// The opposite face moves by `jump`. The unknowns of the two faces alternate node by node.
fn parted(system: &System, axes: usize, jump: Vector) -> DVector<f64> {
    let value = |index: usize, _| if index / axes % 2 == 1 { jump[index % axes] } else { 0.0 };
    DVector::from_fn(system.unknowns.len(), value)
}

/// By hand, for a length of 10 and a perimeter of 18.68: 18680 shared by the weights of the rule,
/// or as the consistent ⅓ and ⅙.
#[test]
fn a_line_has_the_slip_stiffness_of_its_rule() {
    let slip_row = |shape, rule, pair: usize| {
        let interface = Interface::line(18.68).unwrap().with_rule(rule);
        let stiffness = system(shape, interface, |p| p * 5.0).unwrap().stiffness();
        stiffness.row(4 * pair).iter().step_by(4).copied().collect::<Vec<_>>()
    };
    assert_relative_eq!(slip_row(Line2, Lobatto, 0)[..], [9340.0, 0.0], epsilon = 0.01);
    assert_relative_eq!(slip_row(Line2, Gauss, 0)[..], [6226.67, 3113.33], epsilon = 0.01);
    assert_relative_eq!(slip_row(Line3, Lobatto, 0)[..], [3113.33, 0.0, 0.0], epsilon = 0.01);
    assert_relative_eq!(slip_row(Line3, NewtonCotes, 2)[..], [0.0, 0.0, 12453.33], epsilon = 0.01);
}

/// The patch test of an interface, turned out of the axes, for every shape and rule.
#[test]
fn a_uniform_jump_gives_its_traction_and_rigid_motion_none() {
    let (flat, tilted) =
        (Rotation3::from_euler_angles(0.0, 0.0, 0.5), Rotation3::from_euler_angles(0.3, -0.9, 0.5));
    let (x, y, z) = (Vector::x(), Vector::y(), Vector::z());
    let mut cases = vec![
        (Vertex, Interface::point(3.0, tilted * x).unwrap(), tilted, x, 3.0),
        (Vertex, Interface::planar_point(3.0, flat * y).unwrap(), flat, y, 3.0),
    ];
    for shape in [Line2, Line3] {
        cases.push((shape, Interface::line(3.0).unwrap(), flat, -y, 6.0));
        let ribbon = Interface::line_in_space(3.0, tilted * (z + x)).unwrap();
        cases.push((shape, ribbon.with_points(4), tilted, z, 6.0));
    }
    for (shape, area) in [(Tri3, 0.5), (Tri6, 0.5), (Quad4, 4.0), (Quad8, 4.0), (Quad9, 4.0)] {
        cases.push((shape, Interface::surface(), tilted, z, area));
    }
    for (shape, interface, turn, normal, area) in cases {
        for rule in [Gauss, Lobatto, NewtonCotes] {
            let (axes, normal) = (interface.axes(), turn * normal);
            let mut system =
                system(shape, interface.clone().with_rule(rule), |p| turn * p).unwrap();
            let rigid = system.field(|p| x + (z + y * (axes - 2) as f64).cross(&p.coords));
            let (forces, stiffness) = system.evaluate(&rigid);
            assert!(forces.amax() < 1e-9);
            assert_eq!(stiffness.rank(1e-6), axes * shape.node_count(), "{shape} {rule:?}");

            let jump = Vector::new(0.3, -0.2, 0.1 * (axes - 2) as f64);
            let u = parted(&system, axes, jump);
            let (opening, (forces, _)) = (jump.dot(&normal), system.evaluate(&u));
            let energy =
                NORMAL * opening.powi(2) + SHEAR * (jump - normal * opening).norm_squared();
            assert_relative_eq!(forces.dot(&u), energy * area, max_relative = 1e-9);
            assert_relative_eq!(forces, stiffness * u, epsilon = 1e-9);
            for point in system.results() {
                assert_relative_eq!(point.stress[0], NORMAL * opening, max_relative = 1e-9);
            }
        }
    }
}

#[test]
fn an_axisymmetric_line_has_the_area_of_its_ring() {
    let ring = system(Line2, Interface::axisymmetric(), |p| p + 2.0 * Vector::x()).unwrap();
    assert_relative_eq!(ring.volume(), std::f64::consts::PI * (9.0 - 1.0), max_relative = 1e-12);
}

#[test]
fn unusable_cells_and_rules_are_refused() {
    let error = |shape, interface| system(shape, interface, |p| p).err().unwrap().to_string();
    assert!(error(Line3, Interface::line(1.0).unwrap().with_points(2)).contains("3 or more"));
    assert!(error(Line2, Interface::surface()).contains("needs surfaces"));
    assert!(
        error(Line2, Interface::line_in_space(1.0, Vector::x()).unwrap()).contains("no normal")
    );
}
