//! Continuum elements against closed forms.

use std::f64::consts::{SQRT_2, TAU};

use approx::assert_relative_eq;
use ferrocrete_materials::voigt;
use nalgebra::{DVector, Matrix3};

use super::*;
use crate::CellShape::*;
use crate::testing::{MODULUS, Mesh, PLANE, POISSON, SOLID, elastic, xy};
use crate::{Element, Vector};

fn plane_stress() -> Continuum {
    Continuum::plane_stress(1.0).unwrap()
}

fn natural_for(shape: CellShape) -> Continuum {
    if shape.dimension() == 2 { plane_stress() } else { Continuum::solid() }
}

/// Every kind of element, and some meshes of mixed shapes.
fn cases() -> Vec<(Continuum, Vec<CellShape>)> {
    let planes = [plane_stress(), Continuum::plane_strain(0.5).unwrap(), Continuum::axisymmetric()];
    let mut cases = Vec::new();
    for plane in planes {
        cases.extend(PLANE.map(|shape| (plane, vec![shape])));
        cases.extend([(plane.enhanced(), vec![Quad4]), (plane.enhanced(), vec![Quad4, Tri3])]);
        cases.push((plane, vec![Quad8, Tri6, Quad9]));
    }
    cases.extend(SOLID.map(|shape| (Continuum::solid(), vec![shape])));
    cases.push((Continuum::solid().enhanced(), vec![Hex8]));
    cases
}

fn zero_energy_modes(formulation: Continuum, shape: CellShape) -> usize {
    let mesh = Mesh::single(shape).mapped(|p| p + Vector::x() * 3.0);
    let values = mesh.system(&formulation).stiffness().symmetric_eigenvalues();
    values.iter().filter(|value| value.abs() < 1e-10 * values.amax()).count()
}

#[test]
fn every_element_passes_the_patch_test_on_a_distorted_mesh() {
    for (formulation, shapes) in cases() {
        let dimension = formulation.dimension();
        let mut gradient = Matrix3::new(1.0, 0.4, -0.3, 0.2, -0.5, 0.7, 0.6, 0.1, 0.8);
        if formulation.is_axisymmetric() {
            gradient = Matrix3::from_diagonal(&Vector::new(1.0, -0.5, 1.0));
        } else if dimension == 2 {
            gradient = gradient.fixed_resize::<2, 2>(0.0).fixed_resize(0.0);
        }
        let mesh = Mesh::block(&shapes, [2; 3], 0.2);
        let mut system = mesh.system(&formulation);
        let displacements = system.field(|point| gradient * point.coords);
        let (forces, stiffness) = system.evaluate(&displacements);
        assert_relative_eq!(stiffness * displacements, forces, epsilon = 1e-8);
        let strain = voigt::strain_vector(&gradient.symmetric_part());
        for result in system.results() {
            assert_relative_eq!(result.strain, strain, epsilon = 1e-12);
        }
        for (unknown, force) in system.unknowns.iter().zip(&forces) {
            let is_inner = |p: Point| (0..dimension).all(|axis| (p[axis] - 1.0).abs() < 0.99);
            if unknown.is_none_or(|(point, _)| is_inner(point)) {
                assert!(force.abs() < 1e-8, "{formulation:?} {shapes:?}: {force}");
            }
        }
        let volume = 2_f64.powi(dimension as i32) * formulation.thickness_at(&xy(1.0, 1.0));
        assert_relative_eq!(system.volume(), volume, max_relative = 1e-12);
        let weights =
            system.blocks.iter().flat_map(|block| block.body_forces(&Vector::y()).unwrap());
        assert_relative_eq!(weights.sum::<f64>(), volume, max_relative = 1e-12);
    }
}

#[test]
fn rigid_motions_cause_no_force_and_are_the_only_free_modes_of_the_full_rule() {
    for (formulation, shapes) in cases() {
        let (shift, spin, count) = match formulation.state {
            StressState::Axisymmetric => (Vector::y(), Vector::zeros(), 1),
            StressState::Solid => (Vector::new(1.0, 2.0, 3.0), Vector::new(0.3, -0.2, 0.5), 6),
            _ => (Vector::new(1.0, 2.0, 0.0), Vector::z(), 3),
        };
        let mut system = Mesh::block(&shapes, [2; 3], 0.2).system(&formulation);
        let (forces, _) = system.evaluate(&system.field(|point| shift + spin.cross(&point.coords)));
        assert!(forces.amax() < 1e-9, "{formulation:?} {shapes:?}");
        assert_eq!(zero_energy_modes(formulation, shapes[0]), count, "{formulation:?} {shapes:?}");
    }
}

/// Reference values from an independent implementation of these equations.
#[test]
fn reduced_rules_have_the_known_spurious_modes() {
    let (reduced, across) = (GaussRule::Reduced, GaussRule::PerDirection([1, 2, 1]));
    let known = [
        (Quad4, reduced, 2),
        (Quad4, across, 0),
        (Quad8, reduced, 1),
        (Quad9, reduced, 3),
        (Hex8, reduced, 12),
        (Hex20, reduced, 6),
        // Unknowns, less rigid motions and six strains a point.
        (Wedge6, reduced, 18 - 6 - 6),
        (Wedge15, reduced, 45 - 6 - 36),
        (Hex27, reduced, 81 - 6 - 48),
    ];
    for (shape, rule, spurious) in known {
        let rigid = 3 * (shape.dimension() - 1);
        assert_eq!(
            zero_energy_modes(natural_for(shape).with_rule(rule).unwrap(), shape),
            rigid + spurious
        );
    }
}

#[test]
fn the_fast_loops_equal_the_matrix_products_for_unsymmetric_moduli() {
    for (formulation, shapes) in cases() {
        let mesh = Mesh::block(&shapes, [2; 3], 0.2);
        let element = formulation.elements(&mesh.nodes, &mesh.cells()[..1], 0).unwrap().remove(0);
        let (n, size) = (formulation.state.components().len(), element.dofs().len());
        let moduli: Vec<_> = (0..element.point_count() * n * n).map(|i| (i as f64).sin()).collect();
        let mut expected = nalgebra::DMatrix::zeros(size, size);
        for (point, d) in moduli.chunks(n * n).enumerate() {
            let (b, d) =
                (element.strain_matrix(point), nalgebra::DMatrix::from_column_slice(n, n, d));
            expected += b.transpose() * d * b * element.point(point).weight;
        }
        let mut stiffness = vec![0.0; size * size];
        element.add_stiffness(&[], &[], &moduli, &mut stiffness);
        assert_relative_eq!(&stiffness[..], expected.as_slice(), epsilon = 1e-10);
    }
}

/// A cantilever of length L under an end moment deflects by κ L² / 2.
#[test]
fn enhanced_and_quadratic_elements_are_exact_in_pure_bending() {
    let deflection = |shape: CellShape, formulation: Continuum| {
        let mesh =
            Mesh::block(&[shape], [2, 1, 1], 0.0).mapped(|p| Point::new(5.0 * p.x, p.y - 0.5, p.z));
        let mut system = mesh.system(&formulation);
        let loads = system.traction(&mesh, |p| p.x == 10.0, |p| -Vector::x() * MODULUS * p.y);
        let corner = xy(0.0, -0.5);
        let is_fixed = |p: Point, axis| {
            p == corner || (p.x == 0.0 && axis == 0) || (p == xy(0.0, 0.5) && axis == 2)
        };
        let tip = system.field(|p| Vector::y() * f64::from(p == xy(10.0, -0.5)));
        system.solve(loads, is_fixed).dot(&tip)
    };
    for shape in [Quad4, Tri6, Quad8, Quad9, Hex8, Tet10, Wedge15, Hex20, Hex27] {
        assert_relative_eq!(
            deflection(shape, natural_for(shape).enhanced()),
            50.0,
            max_relative = 1e-8
        );
    }
    assert!(deflection(Quad4, plane_stress()) < 5.0 && deflection(Hex8, Continuum::solid()) < 5.0);
}

/// Lamé's solution in plane strain, for radii of 1 and 2 and a unit pressure inside.
#[test]
fn a_thick_cylinder_expands_as_in_lames_solution() {
    let exact = (1.0 + POISSON) / (3.0 * MODULUS) * (1.0 - 2.0 * POISSON + 4.0);
    let (plain, enhanced) = (Continuum::axisymmetric(), Continuum::axisymmetric().enhanced());
    for (shape, formulation) in
        PLANE.map(|shape| (shape, plain)).into_iter().chain([(Quad4, enhanced)])
    {
        let mesh =
            Mesh::block(&[shape], [16, 1, 1], 0.0).mapped(|p| xy(1.0 + p.x / 16.0, p.y / 16.0));
        let mut system = mesh.system(&formulation);
        let loads =
            system.traction(&mesh, |p| p.x == 1.0, |p| Vector::x() * formulation.thickness_at(&p));
        let expansion = system.solve(loads.clone(), |_, axis| axis == 1).dot(&loads) / loads.sum();
        assert_relative_eq!(
            expansion,
            exact,
            max_relative = if shape.is_quadratic() { 1e-5 } else { 2e-3 }
        );
    }
}

#[test]
fn band_widths_follow_their_definitions() {
    // A cell of 4 × 2 (× 1), centred on x = 10.
    let width = |formulation: Continuum, shape, normal: Vector| {
        let mesh = Mesh::single(shape).mapped(|p| Point::new(10.0 + 2.0 * p.x, p.y, p.z / 2.0));
        let element = formulation.elements(&mesh.nodes, &mesh.cells(), 0).unwrap().remove(0);
        let width = element.band_width(element.point_count() / 2, &normal.normalize()).unwrap();
        assert!(width <= element.largest_band_width().unwrap());
        width
    };
    let with = |rule| plane_stress().with_band_width(rule).unwrap();
    let (x, y, z) = (Vector::x(), Vector::y(), Vector::z());
    let cases = [
        (plane_stress(), Quad4, x, 4.0),
        (plane_stress(), Quad8, x + y, 6.0 / SQRT_2),
        (plane_stress(), Quad4, z, 8_f64.sqrt()),
        (plane_stress().with_band_factor(0.5).unwrap(), Quad8, y, 1.0),
        (with(BandWidth::Rots), Quad4, x, 4.0),
        (with(BandWidth::Rots), Quad8, x, 8_f64.sqrt()),
        (with(BandWidth::Oliver), Quad4, y, 2.0),
        (with(BandWidth::Oliver), Quad8, x * 0.8 + y * 0.6, 20_f64.sqrt()),
        (with(BandWidth::Oliver), Quad4, x * 0.28 + y * 0.96, 2.0 / 0.96),
        (with(BandWidth::Given(0.3)), Tri3, x, 0.3),
        (Continuum::solid(), Hex8, z, 1.0),
        (Continuum::solid().with_band_width(BandWidth::Rots).unwrap(), Hex20, x, 2.0),
        (Continuum::axisymmetric().with_radial_cracks(8).unwrap(), Quad9, z, TAU * 10.0 / 8.0),
    ];
    for (formulation, shape, normal, expected) in cases {
        assert_relative_eq!(width(formulation, shape, normal), expected, max_relative = 1e-12);
    }
}

#[test]
fn unusable_cells_and_rules_are_named() {
    let fails = |formulation: Continuum, mesh: Mesh, words: &str| {
        let error = formulation.build(&mesh.nodes, &mesh.cells(), &elastic()).unwrap_err();
        assert!(matches!(error, ElementError::Cell { cell: 0, .. }));
        assert!(error.to_string().contains(words), "{error}");
    };
    let square = || Mesh::single(Quad4);
    fails(plane_stress(), square().mapped(|p| xy(-p.x, p.y)), "inverted");
    fails(
        plane_stress(),
        square().mapped(|p| if p == xy(1.0, 1.0) { xy(-0.1, -0.1) } else { p }),
        "inverted",
    );
    fails(Continuum::solid(), Mesh::single(Tet4).mapped(|p| -p), "inverted");
    fails(plane_stress(), square().mapped(|p| xy(p.x, 0.0)), "degenerate");
    fails(plane_stress(), square().mapped(|_| xy(0.0, 0.0)), "degenerate");
    fails(plane_stress(), square().mapped(|p| p + Vector::z()), "leaves the plane");
    fails(plane_stress(), square().mapped(|p| p * f64::NAN), "not finite");
    fails(plane_stress(), Mesh { nodes: Vec::new(), ..square() }, "has node 0");
    fails(Continuum::axisymmetric(), square(), "negative radius");
    fails(Continuum::solid(), square(), "4-node quadrilateral");
    let with = |rule| plane_stress().with_rule(rule).unwrap();
    fails(with(GaussRule::PerDirection([1; 3])), Mesh::single(Quad8), "singular");
    fails(with(GaussRule::Simplex(1)), Mesh::single(Tri6), "singular");
    fails(with(GaussRule::Reduced).enhanced(), square(), "singular");
    assert!(plane_stress().with_rule(GaussRule::Simplex(2)).is_err());
    assert!(plane_stress().with_radial_cracks(4).is_err() && Continuum::plane_stress(0.0).is_err());
}

#[test]
fn a_block_is_restored_from_what_it_saved() {
    let system =
        |count| Mesh::block(&[Quad4], [count, 2, 1], 0.2).system(&plane_stress().enhanced());
    let mut loaded = system(2);
    loaded.evaluate(&DVector::from_fn(loaded.unknowns.len(), |i, _| (i as f64).sin()));
    let saved = serde_json::to_value(loaded.blocks[0].save()).unwrap();
    let reader = || ferrocrete_materials::Stored::new(&saved);
    let mut fresh = system(2);
    assert_ne!(fresh.results(), loaded.results());
    fresh.blocks[0].restore(reader()).unwrap();
    assert_eq!(fresh.results(), loaded.results());
    assert!(system(3).blocks[0].restore(reader()).is_err());
}
