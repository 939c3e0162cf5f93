use approx::assert_relative_eq;
use ferrocrete_materials::interface::BondCurve;
use nalgebra::DVector;

use crate::testing::{MODULUS, Mesh, PLANE, SOLID, System, elastic, xy};
use crate::{
    Anchored, Bar, BarSection, Bond, CellShape, Point, Reinforcement, Vector, gather_bond,
};

fn bond() -> Bond {
    Bond::new(BondCurve::linear(50.0).unwrap(), 2.0).unwrap()
}

fn system(mesh: &Mesh, bar: &impl Reinforcement) -> System {
    System::new(mesh, bar.embed(&mesh.hosts(false), &elastic()).unwrap())
}

/// A distorted mesh of each shape, with a curved bar through it.
fn skew_cases() -> impl Iterator<Item = (Mesh, Bar)> {
    PLANE.into_iter().chain(SOLID).map(|shape| {
        let depth = f64::from(shape.dimension() == 3);
        let points = [[0.1, 0.3, 0.2], [1.0, 0.8, 0.9], [1.9, 1.7, 1.4]];
        let points = points.map(|[x, y, z]| Point::new(x, y, depth * z));
        (Mesh::block(&[shape], [2; 3], 0.15), Bar::curved(points, 0.5).unwrap())
    })
}

#[test]
fn rigid_motion_gives_no_force_and_uniform_strain_no_force_on_an_inner_slip() {
    for (mesh, bar) in skew_cases() {
        let mut system = system(&mesh, &bar.with_bond(bond().anchored(Anchored::Both)));
        let spin =
            if mesh.cells[0].shape.dimension() == 3 { [0.1, 0.2, 0.3] } else { [0.0, 0.0, 0.3] };
        let rigid =
            system.field(|p| Vector::new(1.0, 2.0, 3.0) + Vector::from(spin).cross(&p.coords));
        assert!(system.evaluate(&rigid).0.amax() < 1e-6);

        let (forces, _) = system.evaluate(&system.field(|p| p.coords * 1e-3));
        let on_slips = forces.iter().zip(&system.unknowns).filter(|(_, place)| place.is_none());
        assert!(on_slips.into_iter().all(|(force, _)| force.abs() < 1e-9));
        for point in gather_bond(system.results()) {
            assert_relative_eq!(point.stress[0], 1e-3 * MODULUS, max_relative = 1e-8);
        }
    }
}

#[test]
fn the_stiffness_is_symmetric_and_gives_the_forces() {
    for (mesh, bar) in skew_cases().step_by(4) {
        let mut system = system(&mesh, &bar.with_bond(bond().anchored(Anchored::End)));
        let u = DVector::from_fn(system.unknowns.len(), |i, _| (1.7 * i as f64).sin());
        let (forces, stiffness) = system.evaluate(&u);
        assert_relative_eq!(stiffness, stiffness.transpose(), epsilon = 1e-9 * stiffness.amax());
        assert_relative_eq!(&stiffness * u, forces, epsilon = 1e-9 * forces.amax());
    }
}

/// Closed form on a rigid host: N = EA ω tanh(ω L) s, with ω² = P k/EA. The free length adds a
/// spring in series.
#[test]
fn a_partly_bonded_bar_has_the_stiffness_of_the_closed_form() {
    let mesh = Mesh::block(&[CellShape::Quad4], [5, 1, 1], 0.0);
    let bar = Bar::straight(xy(0.0, 0.4), xy(5.0, 0.4), 0.5).unwrap();
    let mut system = system(&mesh, &bar.with_bond(bond().between(0.3, 3.7).unwrap()));
    let last = system.unknowns.iter().rposition(Option::is_none).unwrap();
    let pull = DVector::from_fn(system.unknowns.len(), |index, _| f64::from(index == last));
    let u = system.solve(pull, |_, _| true);
    let (axial, omega) = (0.5 * MODULUS, (2.0 * 50.0 / (0.5 * MODULUS)).sqrt());
    let expected = 1.0 / (axial * omega * (omega * 3.4).tanh()) + 1.3 / axial;
    assert_relative_eq!(u[last], expected, max_relative = 1e-5);

    system.evaluate(&u);
    for point in gather_bond(system.results()) {
        let (bond, x) = (point.condition.bond.unwrap(), point.point.position.x);
        assert_relative_eq!(bond.distance, x, max_relative = 1e-9);
        let slip = (omega * (x - 0.3)).cosh() / (axial * omega * (omega * 3.4).sinh());
        let stress = if (0.3..3.7).contains(&x) { 50.0 * slip } else { 0.0 };
        assert_relative_eq!(bond.stress, stress, max_relative = 2e-3);
    }
}

#[test]
fn a_bond_that_cannot_hold_is_refused() {
    let mesh = Mesh::block(&[CellShape::Quad4], [2, 1, 1], 0.0);
    let error = |bond: Bond| {
        let bar = Bar::straight(xy(0.0, 0.4), xy(2.0, 0.4), 0.5).unwrap().with_bond(bond);
        bar.embed(&mesh.hosts(false), &elastic()).unwrap_err().to_string()
    };
    assert!(error(Bond::unbonded().anchored(Anchored::Neither)).contains("neither bond nor"));
    assert!(error(bond().between(1.0, 3.0).unwrap()).contains("the bar is 2 long"));
    assert!(error(bond().with_element_length(1e-9).unwrap()).contains("too many"));
    assert!(Bond::new(elastic(), 2.0).unwrap_err().to_string().contains("interface"));
    assert!(BarSection::strip(10.0, 1.4).is_err());
}
