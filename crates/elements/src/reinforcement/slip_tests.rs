use approx::assert_relative_eq;
use ferrocrete_materials::interface::BondCurve;
use nalgebra::DVector;

use crate::testing::{Mesh, PLANE, SOLID, System, elastic, xy};
use crate::{Anchored, Bar, BarSection, Bond, CellShape, Point, Reinforcement};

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
fn the_stiffness_is_symmetric_and_gives_the_forces() {
    for (mesh, bar) in skew_cases().step_by(4) {
        let mut system = system(&mesh, &bar.with_bond(bond().anchored(Anchored::End)));
        let u = DVector::from_fn(system.unknowns.len(), |i, _| (1.7 * i as f64).sin());
        let (forces, stiffness) = system.evaluate(&u);
        assert_relative_eq!(stiffness, stiffness.transpose(), epsilon = 1e-9 * stiffness.amax());
        assert_relative_eq!(&stiffness * u, forces, epsilon = 1e-9 * forces.amax());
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
