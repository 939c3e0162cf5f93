//! The library's elements pass the suite, and elements with a planted fault do not.

use ferrocrete_materials::StressState;
use nalgebra::DMatrix;

use super::*;
use crate::CellShape::*;
use crate::{
    Bar, Cell, Continuum, Dof, Element, GaussRule, IntegrationPoint, Point, Shell, Tendon, Truss,
    blocks, dof::translations,
};

#[test]
fn continua_shells_and_trusses_pass() {
    let plate = Continuum::plane_stress(0.5).unwrap();
    let check = |shape, formulation: &dyn Formulation| {
        let outcome = Suite::new(shape).formulation(formulation);
        assert_eq!(outcome, Ok(()), "{shape}, {formulation:?}");
    };
    for shape in PLANE {
        check(shape, &plate.enhanced());
        check(shape, &Continuum::plane_strain(0.5).unwrap());
        check(shape, &Continuum::axisymmetric());
    }
    SOLID.into_iter().for_each(|shape| check(shape, &Continuum::solid().enhanced()));
    [Tri3, Quad4, Quad9].into_iter().for_each(|shape| check(shape, &Shell::new(0.1).unwrap()));
    [Line2, Line3].into_iter().for_each(|shape| check(shape, &Truss::new(0.1).unwrap()));
}

#[test]
fn bars_and_tendons_pass() {
    for (shape, z) in [(Tri3, 0.0), (Quad4, 0.0), (Quad8, 0.0), (Hex8, 0.7)] {
        let points = [[0.1, 0.3, z], [1.1, 0.6, z], [1.9, 1.6, 2.0 * z]].map(Point::from);
        let bar = Bar::polyline(points, 0.01).unwrap();
        let layouts: [&dyn Reinforcement; 4] = [
            &bar,
            &Tendon::pretensioned(bar.clone(), 1.0).unwrap(),
            &Tendon::post_tensioned(bar.clone(), 1.0).unwrap(),
            &Tendon::external(points, 0.01, 1.0).unwrap(),
        ];
        for layout in layouts {
            assert_eq!(Suite::new(shape).reinforcement(layout), Ok(()), "{shape}, {layout:?}");
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Fault {
    Grounded,
    WrongStrain,
    WrongWeight,
    WrongStiffness,
    FalselyLarge,
}

/// A bar along x, from `ends[0]` to `ends[1]`.
#[derive(Debug)]
struct Faulty {
    fault: Fault,
    nodes: Vec<usize>,
    ends: [Point; 2],
}

impl Element for Faulty {
    fn stress_state(&self) -> StressState {
        StressState::Uniaxial
    }

    fn dofs(&self) -> Vec<Dof> {
        translations(&self.nodes, 2)
    }

    fn point_count(&self) -> usize {
        1
    }

    fn point(&self, _: usize) -> IntegrationPoint {
        let chord = self.ends[1] - self.ends[0];
        let weight = if self.fault == Fault::WrongWeight { 1.0 } else { chord.x };
        IntegrationPoint::new(self.ends[0] + chord / 2.0, weight).along(chord)
    }

    fn strain_matrix(&self, _: usize) -> DMatrix<f64> {
        let row = match self.fault {
            Fault::Grounded => [-1.0, 0.0, 1.001, 0.0],
            Fault::WrongStrain => [-1.001, 0.0, 1.001, 0.0],
            _ => [-1.0, 0.0, 1.0, 0.0],
        };
        DMatrix::from_row_slice(1, 4, &row) / (self.ends[1].x - self.ends[0].x)
    }

    fn use_large_displacements(&mut self) -> bool {
        self.fault == Fault::FalselyLarge
    }

    fn add_stiffness(&self, _: &[f64], _: &[f64], moduli: &[f64], stiffness: &mut [f64]) {
        let error = if self.fault == Fault::WrongStiffness { 1.001 } else { 1.0 };
        let b = self.strain_matrix(0);
        let own = b.tr_mul(&b) * (moduli[0] * self.point(0).weight * error);
        stiffness.iter_mut().zip(&own).for_each(|(sum, entry)| *sum += entry);
    }
}

impl Formulation for Fault {
    fn build(
        &self,
        nodes: &[Point],
        cells: &[&Cell],
        material: &Material,
    ) -> Result<Vec<Box<dyn Block>>, ElementError> {
        let element = |cell: &&Cell| Faulty {
            fault: *self,
            nodes: cell.nodes.clone(),
            ends: [0, 1].map(|end| nodes[cell.nodes[end]]),
        };
        blocks(cells.iter().map(element).collect::<Vec<_>>(), material)
    }
}

#[test]
fn each_planted_fault_is_found() {
    let broken = |shape, formulation: &dyn Formulation| {
        Suite::new(shape).formulation(formulation).unwrap_err().property
    };
    assert_eq!(broken(Quad4, &Truss::new(1.0).unwrap()), Property::Builds);
    assert_eq!(broken(Line2, &Fault::Grounded), Property::RigidBody);
    assert_eq!(broken(Line2, &Fault::WrongStrain), Property::Patch);
    assert_eq!(broken(Line2, &Fault::WrongWeight), Property::Patch);
    assert_eq!(broken(Line2, &Fault::WrongStiffness), Property::Tangent);
    assert_eq!(broken(Line2, &Fault::FalselyLarge), Property::LargeRotation);
    let waived = Suite::new(Line2).waiving(Property::Tangent, "it is wrong on purpose");
    assert_eq!(waived.formulation(&Fault::WrongStiffness), Ok(()));

    // With 2 × 2 points, a patch of nine-node elements can hourglass.
    let reduced = Continuum::plane_stress(1.0).unwrap().with_rule(GaussRule::Reduced).unwrap();
    assert_eq!(broken(Quad9, &reduced), Property::NoSpuriousModes);
}
