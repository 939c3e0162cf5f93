//! Single beams against closed forms.

use approx::assert_relative_eq;
use ferrocrete_sections::{Polygon, SectionMaterial};
use nalgebra::{DMatrix, DVector, Rotation3};

use super::*;
use crate::CellShape::{Line2, Line3};
use crate::testing::{MODULUS, Mesh, POISSON, System, elastic};
use crate::{SpanEffect, SpanLoad};

const LENGTH: f64 = 6.0;
const SHEAR_MODULUS: f64 = MODULUS / (2.0 + 2.0 * POISSON);

/// A line from the origin, in `count` elements.
fn line(direction: Vector, count: usize) -> Mesh {
    let node = |index| (direction.normalize() * LENGTH * index as f64 / count as f64).into();
    let cell = |index| Cell { shape: Line2, nodes: vec![index, index + 1] };
    Mesh { nodes: (0..=count).map(node).collect(), cells: (0..count).map(cell).collect() }
}

fn rectangle() -> Beam {
    Beam::elastic(Profile::rectangle(0.5, 1.0).unwrap())
}

/// The same rectangle as an elastic, a force-based and a displacement-based beam.
fn kinds() -> [Beam; 3] {
    let material = SectionMaterial::elastic(MODULUS).unwrap();
    let section = Section::builder().region(Polygon::rectangle(0.5, 1.0).unwrap(), material);
    let fibre = Beam::fibre(&section.build().unwrap()).with_fibres(40, 40).unwrap();
    let fibre = fibre.with_torsion_constant(rectangle().profile.torsion_constant.unwrap()).unwrap();
    [rectangle(), fibre.clone(), fibre.displacement_based()]
}

/// The nodal values of a displacement and a rotation, with zeros for internal unknowns.
fn motion(system: &System, field: impl Fn(Point) -> [Vector; 2]) -> DVector<f64> {
    let value =
        |unknown: &Option<(Point, usize)>| unknown.map_or(0.0, |(p, k)| field(p)[k / 3][k % 3]);
    DVector::from_vec(system.unknowns.iter().map(value).collect())
}

fn large(mesh: &Mesh, beam: &Beam) -> System {
    let mut system = mesh.system(beam);
    assert!(system.blocks.iter_mut().all(|block| block.use_large_displacements()));
    system
}

fn at_tip(system: &System, values: [Vector; 2]) -> DVector<f64> {
    motion(system, |p| values.map(|value| value * f64::from(p.coords.norm() > 0.999 * LENGTH)))
}

#[test]
fn a_skew_cantilever_has_the_flexibilities_of_timoshenko_theory() {
    let mesh = line(Vector::new(1.0, 2.0, 2.0), 1);
    let (x, y) = (Vector::new(1.0, 2.0, 2.0) / 3.0, Vector::new(-2.0, 1.0, 0.0).normalize());
    let (area, none) = (0.5, Vector::zeros());
    let bending = |inertia: f64| LENGTH.powi(3) / (3.0 * MODULUS * inertia);
    for beam in kinds() {
        for has_shear in [false, true] {
            let shear = f64::from(has_shear) * LENGTH / (SHEAR_MODULUS * area * 5.0 / 6.0);
            let mut system =
                mesh.system(&if has_shear { beam.clone().with_shear() } else { beam.clone() });
            // Timoshenko and Goodier give J = 0.229 a b³ for sides as 2 to 1.
            for (load, flexibility) in [
                ([x, none], LENGTH / (MODULUS * area)),
                ([y, none], bending(area / 12.0) + shear),
                ([x.cross(&y), none], bending(area / 48.0) + shear),
                ([none, x], LENGTH / (SHEAR_MODULUS * 0.229 / 8.0)),
            ] {
                let load = at_tip(&system, load);
                let u = system.solve(load.clone(), |point, _| point == Point::origin());
                assert_relative_eq!(u.dot(&load), flexibility, max_relative = 1.5e-3);
            }
        }
    }
}

#[test]
fn rigid_motions_cost_nothing_however_large() {
    let mesh = line(Vector::new(1.0, 2.0, 2.0), 2);
    let (shift, turn) = (Vector::new(3.0, -1.0, 2.0), Vector::new(1.1, -2.0, 0.7));
    for beam in kinds().map(Beam::with_shear) {
        let mut system = mesh.system(&beam);
        let small = motion(&system, |p| [shift + turn.cross(&p.coords), turn]);
        assert!(system.evaluate(&small).0.amax() < 1e-9);
        let finite = motion(&system, |p| [shift + (Rotation3::new(turn) * p - p), turn]);
        assert!(system.evaluate(&finite).0.amax() > 1.0);
        assert!(large(&mesh, &beam).evaluate(&finite).0.amax() < 1e-9);
    }
}

#[test]
fn a_patch_of_uniform_stretch_and_curvature_leaves_inner_nodes_unloaded() {
    let mesh = line(Vector::x(), 3).mapped(|p| Point::new(p.x * p.x / LENGTH, 0.0, 0.0));
    for beam in kinds() {
        let mut system = mesh.system(&beam.planar().with_shear());
        let u = motion(&system, |p| [Vector::new(p.x, p.x * p.x / 2.0, 0.0), Vector::z() * p.x]);
        let ends = [Vector::x() * 0.5, Vector::z() * 0.5 / 12.0].map(|value| value * MODULUS);
        let sign = |x: f64| f64::from(x == LENGTH) - f64::from(x == 0.0);
        let expected = motion(&system, |p| ends.map(|value| value * sign(p.x)));
        assert_relative_eq!(system.evaluate(&u).0, expected, epsilon = 1e-8, max_relative = 1e-3);
    }
}

#[test]
fn the_tangent_is_the_derivative_of_the_forces_at_large_displacements() {
    let beam = kinds()[1].clone().with_fibres(3, 3).unwrap().with_sections(3).unwrap().with_shear();
    let beam = beam.with_release(Release::new(Point::origin(), [Component::Ry])).unwrap();
    let mut system = large(&line(Vector::new(1.0, 2.0, 2.0), 1), &beam);
    let size = system.unknowns.len();
    let u = DVector::from_fn(size, |k, _| 0.3 * (1.0 + 2.3 * k as f64).sin());
    let tangent = system.evaluate(&u).1;
    for column in 0..size {
        let step = DVector::from_fn(size, |k, _| 1e-6 * f64::from(k == column));
        let slope = (system.evaluate(&(&u + &step)).0 - system.evaluate(&(&u - step)).0) / 2e-6;
        assert!((slope - tangent.column(column)).amax() < 1e-7 * tangent.amax());
    }
}

#[test]
fn local_axes_follow_the_rule_of_femix() {
    let [i1, i2, i3] = [Vector::x(), Vector::y(), Vector::z()];
    let axes = |beam: &Beam, direction| {
        let axes = line(direction, 1).system(beam).blocks[0].section_forces(&[0.0; 12])[0].axes;
        [1, 2].map(|k| Vector::from(axes.column(k)).map(f64::round))
    };
    for (direction, expected) in [(i1, [i2, i3]), (i2, [-i1, i3]), (i3, [i2, -i1]), (-i3, [i2, i1])]
    {
        assert_eq!(axes(&rectangle(), direction), expected);
    }
    assert_eq!(axes(&rectangle().with_up(i3).unwrap(), i1), [i3, -i2]);
    assert_eq!(axes(&rectangle().with_angle(90.0).unwrap(), i1), [i3, -i2]);
}

#[test]
fn span_loads_give_the_fixed_end_forces_of_the_tables() {
    let (block, down) =
        (line(Vector::x(), 1).system(&rectangle().planar()).blocks.remove(0), -Vector::y());
    let square = LENGTH * LENGTH;
    for (load, shears, moments) in [
        (SpanLoad::Line([down; 2]), [LENGTH / 2.0; 2], [square / 12.0; 2]),
        (SpanLoad::Body(down * 2.0), [LENGTH / 2.0; 2], [square / 12.0; 2]),
        (
            SpanLoad::Line([down * 0.0, down]),
            [0.15 * LENGTH, 0.35 * LENGTH],
            [square / 30.0, square / 20.0],
        ),
        (
            SpanLoad::Point { at: 1.0 / 3.0, force: down },
            [20.0 / 27.0, 7.0 / 27.0],
            [4.0 * LENGTH / 27.0, 2.0 * LENGTH / 27.0],
        ),
    ] {
        let SpanEffect { forces, section_forces } = block.span_effect(0, &load).unwrap();
        let expected = [0.0, -shears[0], -moments[0], 0.0, -shears[1], moments[1]];
        assert_relative_eq!(forces[..], expected[..], epsilon = 1e-12);
        let ends = [0, 8].map(|end| [section_forces[end][1], section_forces[end][5]]);
        let expected = [-shears[0], -moments[0], shears[1], -moments[1]];
        assert_relative_eq!(*ends.as_flattened(), expected[..], epsilon = 1e-12);
    }
    assert_eq!(block.span_effect(0, &SpanLoad::Line([Vector::z(); 2])), None);
}

#[test]
fn mass_and_geometric_stiffness_are_the_consistent_ones() {
    let mut system = line(Vector::x(), 1).system(&rectangle().planar());
    system.evaluate(&at_tip(&system, [Vector::x() * LENGTH / (MODULUS * 0.5), Vector::zeros()]));
    let bending = |entries: Vec<f64>| {
        let scales =
            DMatrix::from_diagonal(&DVector::from_vec(vec![1.0, 1.0 / LENGTH, 1.0, 1.0 / LENGTH]));
        let kept = [1, 2, 4, 5];
        &scales
            * DMatrix::from_vec(6, 6, entries).select_rows(&kept).select_columns(&kept)
            * &scales
    };
    // Przemieniecki (1968), for a unit axial force and a unit density.
    let geometric = [36, 3, -36, 3, 3, 4, -3, -1, -36, -3, 36, -3, 3, -1, -3, 4];
    let mass = [156, 22, 54, -13, 22, 4, 13, -3, 54, 13, 156, -22, -13, -3, -22, 4];
    let matrix = |entries: [i32; 16]| DMatrix::from_iterator(4, 4, entries.map(f64::from));
    let block = &system.blocks[0];
    assert_relative_eq!(
        bending(block.geometric_stiffness().unwrap()),
        matrix(geometric) / (30.0 * LENGTH),
        epsilon = 1e-8
    );
    assert_relative_eq!(
        bending(block.mass().unwrap()),
        matrix(mass) * 0.5 * LENGTH / 420.0,
        epsilon = 1e-12
    );
}

#[test]
fn a_spring_resists_only_relative_motion_in_its_directions() {
    let spring = Spring::new()
        .along(Vector::new(3.0, 4.0, 0.0), 2.0)
        .unwrap()
        .about(Vector::z(), 5.0)
        .unwrap();
    let mut system = line(Vector::x(), 1).system(&spring);
    assert_eq!(system.evaluate(&motion(&system, |_| [Vector::x(), Vector::z()])).0.amax(), 0.0);
    let forces = system.evaluate(&at_tip(&system, [Vector::x(), Vector::z()])).0 / MODULUS;
    assert_relative_eq!(forces.as_slice()[3..], [0.72, 0.96, 5.0][..], epsilon = 1e-12);
}

#[test]
fn unusable_input_is_refused_by_name() {
    let error = |beam: Beam, mesh: Mesh| {
        beam.build(&mesh.nodes, &mesh.cells(), &elastic()).unwrap_err().to_string()
    };
    let (plain, straight) = (Profile::new(1.0, 1.0).unwrap(), || line(Vector::x(), 1));
    let astray = rectangle().with_release(Release::hinge(Point::new(1.0, 0.0, 0.0))).unwrap();
    for (message, word) in [
        (error(rectangle(), Mesh::single(Line3)), "two nodes"),
        (error(rectangle(), straight().mapped(|p| p * 0.0)), "no length"),
        (error(rectangle().planar(), line(Vector::z(), 1)), "leaves the plane"),
        (error(rectangle().planar().with_angle(1.0).unwrap(), straight()), "in its plane"),
        (error(Beam::elastic(plain), straight()), "inertia_y"),
        (error(Beam::elastic(plain.with_inertia_y(1.0).unwrap()), straight()), "torsion_constant"),
        (error(astray, straight()), "no element has an end"),
    ] {
        assert!(message.contains(word), "{message}");
    }
}
