use approx::assert_relative_eq;
use ferrocrete_materials::steel::Steel;
use nalgebra::{DMatrix, DVector, Rotation3};

use super::*;
use crate::CellShape::{self, *};
use crate::mapping::Mapping;
use crate::testing::{MODULUS, Mesh, PLANE, POISSON, System, elastic, xy};
use crate::{Bar, Dof, Hosts, Reinforcement, ShellGrid};

fn shell(thickness: f64) -> Shell {
    Shell::new(thickness).unwrap().with_layers(Layers::Simpson(3)).unwrap()
}

/// One distorted cell on a doubly curved surface.
fn curved(shape: CellShape) -> Mesh {
    Mesh::single(shape).mapped(|p| {
        let (x, y) = (p.x + 0.1 * p.x * p.y + 0.2 * p.y, 0.8 * p.y - 0.05 * p.x * p.y);
        Point::new(x, y, 0.3 * x + 0.15 * x * x - 0.1 * x * y + 0.05 * y * y)
    })
}

/// The nodal values of a displacement and a rotation.
fn motion(system: &System, field: impl Fn(Point) -> [Vector; 2]) -> DVector<f64> {
    let value = |at: &Option<(Point, usize)>| at.map_or(0.0, |(p, k)| field(p)[k / 3][k % 3]);
    DVector::from_vec(system.unknowns.iter().map(value).collect())
}

fn hosts(mesh: &Mesh, shell: &Shell) -> Hosts {
    let (mut hosts, cells) = (Hosts::empty(), mesh.cells.iter().enumerate());
    hosts.add_shell(shell, &mesh.nodes, &cells.collect::<Vec<_>>()).unwrap();
    hosts
}

fn embedded(mesh: &Mesh, shell: &Shell, layout: impl Reinforcement) -> System {
    System::new(mesh, layout.embed(&hosts(mesh, shell), &elastic()).unwrap())
}

/// A shell and a grid in one curved cell, each by itself, for large displacements.
fn large(shape: CellShape) -> [System; 2] {
    let (mesh, shell) = (curved(shape), shell(0.2).with_offset(0.05).unwrap().with_joints([0]));
    let grid = ShellGrid::new(0.07, 30.0, 0.1).unwrap();
    [mesh.system(&shell), embedded(&mesh, &shell, grid)].map(|mut system| {
        assert!(system.blocks[0].use_large_displacements());
        system
    })
}

/// The five quadrilaterals of MacNeal and Harder (1985).
fn patch(shape: CellShape) -> Mesh {
    let outer = [(0.0, 0.0), (0.24, 0.0), (0.24, 0.12), (0.0, 0.12)];
    let inner = [(0.04, 0.02), (0.18, 0.03), (0.16, 0.08), (0.08, 0.08)];
    let rim = (0..4).map(|k| [outer[k], outer[(k + 1) % 4], inner[(k + 1) % 4], inner[k]]);
    let mut mesh = Mesh::default();
    for [a, b, c, d] in rim.chain([inner]).map(|corners| corners.map(|(x, y)| xy(x, y))) {
        let cells = match shape.linear() {
            Tri3 => vec![vec![a, b, c], vec![a, c, d]],
            _ => vec![vec![a, b, c, d]],
        };
        for points in cells {
            let linear = Mapping { shape: shape.linear(), points };
            let number = |&natural: &[f64; 3]| {
                let point = linear.position(natural);
                mesh.nodes.iter().position(|node| (node - point).norm() < 1e-9).unwrap_or_else(
                    || {
                        mesh.nodes.push(point);
                        mesh.nodes.len() - 1
                    },
                )
            };
            let nodes = shape.reference_nodes().iter().map(number).collect();
            mesh.cells.push(Cell { shape, nodes });
        }
    }
    mesh
}

#[test]
fn only_the_six_rigid_motions_cost_no_energy() {
    for shape in PLANE {
        for mesh in [Mesh::single(shape), curved(shape)] {
            let mut system = mesh.system(&shell(0.2));
            let stiffness = system.stiffness();
            let energies = stiffness.clone().symmetric_eigenvalues();
            let free = energies.iter().filter(|&&energy| energy < 1e-13 * energies.max()).count();
            assert_eq!(free, 6, "{shape}");
            let turn = Vector::new(0.3, -0.5, 0.7);
            let rigid = motion(&system, |p| [turn.cross(&p.coords) + Vector::x(), turn]);
            assert!((&stiffness * rigid).amax() < 1e-12 * stiffness.amax(), "{shape}");
        }
    }
}

#[test]
fn the_stiffness_depends_neither_on_the_numbering_nor_on_the_orientation() {
    let turn = Rotation3::new(Vector::new(0.9, -0.4, 1.3));
    let field = |p: Point| [p.coords.map(f64::sin).yzx(), p.coords.map(f64::cos).zxy()];
    // The energy of a nodal field, with the cell's own unknowns in equilibrium.
    let energy = |mesh: &Mesh, field: &dyn Fn(Point) -> [Vector; 2]| {
        let mut system = mesh.system(&shell(0.2));
        let (stiffness, mut u) = (system.stiffness(), motion(&system, field));
        u += system.solve(-&stiffness * &u, |_, _| true);
        u.dot(&(stiffness * &u))
    };
    for shape in PLANE {
        let mut turned = curved(shape).mapped(|p| turn * p);
        for ring in turned.cells[0].nodes.chunks_exact_mut(shape.corner_count()) {
            ring.rotate_left(1);
        }
        let other = energy(&turned, &|p| field(turn.inverse() * p).map(|vector| turn * vector));
        assert_relative_eq!(energy(&curved(shape), &field), other, max_relative = 1e-8);
    }
}

/// MacNeal and Harder (1985), for E = 1e6.
#[test]
fn distorted_patches_take_constant_forces_and_moments() {
    let field = |p: Point| {
        let (x, y) = (p.x, p.y);
        let displacement = Vector::new(x + y / 2.0, y + x / 2.0, (x * x + x * y + y * y) / 2.0);
        [displacement * 1e-3, Vector::new(y + x / 2.0, -x - y / 2.0, 0.0) * 1e-3]
    };
    let expected = [4.0 / 3.0, 4.0 / 3.0, 0.4, -1e-6 / 9.0, -1e-6 / 9.0, -1e-7 / 3.0, 0.0, 0.0];
    let is_outer = |p: Point, _| p.x.min(p.y).min(0.24 - p.x).min(0.12 - p.y) < 1e-9;
    for shape in PLANE {
        let mut system = patch(shape).system(&shell(0.001));
        let mut u = motion(&system, field);
        let forces = system.evaluate(&u).0;
        u += system.solve(-forces, is_outer);
        system.evaluate(&u);
        let unused = vec![0.0; system.blocks[0].dofs().concat().len()];
        for section in system.blocks[0].section_forces(&unused) {
            for (value, expected) in section.forces.values().iter().zip(expected) {
                let value = value * 1e6 / MODULUS;
                assert!(
                    (value - expected).abs() < 1e-6 * expected.abs() + 1e-11,
                    "{shape}: {value}"
                );
            }
        }
    }
}

#[test]
fn a_finite_rigid_rotation_causes_no_force() {
    for turn in [Vector::new(0.2, 0.1, -0.3), Vector::new(1.5, -2.0, 1.0)] {
        for mut system in PLANE.into_iter().flat_map(large) {
            let u = motion(&system, |p| [Rotation3::new(turn) * p - p, turn]);
            assert!(system.evaluate(&u).0.amax() < 1e-12 * MODULUS);
        }
    }
}

#[test]
fn the_tangent_of_large_displacements_is_the_derivative_of_the_forces() {
    for size in [0.1, 1.0] {
        for mut system in PLANE.into_iter().flat_map(large) {
            let count = system.unknowns.len();
            let u = DVector::from_fn(count, |k, _| size * (1.7 * (k * k) as f64).sin());
            let tangent = system.evaluate(&u).1;
            let mut differences = DMatrix::zeros(count, count);
            for k in 0..count {
                let step = DVector::from_fn(count, |i, _| if i == k { 1e-6 } else { 0.0 });
                let change = system.evaluate(&(&u + &step)).0 - system.evaluate(&(&u - step)).0;
                differences.set_column(k, &(change / 2e-6));
            }
            assert!((&tangent - differences).amax() < 1e-7 * tangent.amax());
        }
    }
}

#[test]
fn a_plate_has_the_weight_and_the_inertia_of_its_volume() {
    let (thickness, offset) = (0.3, 0.1);
    for shape in [Quad4, Quad8, Quad9] {
        let system = Mesh::single(shape).system(&shell(thickness).with_offset(offset).unwrap());
        let (block, count) = (&system.blocks[0], system.unknowns.len());
        let mass = DMatrix::from_vec(count, count, block.mass().unwrap());
        let roll = motion(&system, |p| [Vector::x().cross(&p.coords), Vector::x()]);
        let gyration = (4.0 + thickness * thickness) / 12.0 + offset * offset;
        assert_relative_eq!(roll.dot(&(mass * &roll)), 4.0 * thickness * gyration, epsilon = 1e-12);
        let weight = DVector::from_vec(block.body_forces(&Vector::y()).unwrap());
        let shift = motion(&system, |_| [Vector::y(), Vector::zeros()]);
        assert_relative_eq!(weight.dot(&shift), 4.0 * thickness, epsilon = 1e-12);
        assert_relative_eq!(weight.dot(&roll), -4.0 * thickness * offset, epsilon = 1e-12);
    }
}

#[test]
fn simpson_layers_give_their_known_share_of_the_plastic_moment() {
    for (count, share) in [(3, 2.0 / 3.0), (5, 1.0), (7, 26.0 / 27.0), (9, 1.0), (11, 74.0 / 75.0)]
    {
        let layers = Layers::Simpson(count).across(2.0).unwrap();
        let sum =
            |of: fn(&layers::Layer) -> f64| layers.iter().map(|l| of(l) * l.thickness).sum::<f64>();
        assert_relative_eq!(sum(|layer| layer.height.abs()), share, epsilon = 1e-12);
        assert_relative_eq!(sum(|layer| layer.height.powi(2)), 2.0 / 3.0, epsilon = 1e-12);
        assert_relative_eq!(sum(|layer| layer.shear), 5.0 / 3.0, epsilon = 1e-12);
        assert_relative_eq!(sum(|layer| layer.shear.powi(2)), 5.0 / 3.0, epsilon = 1e-12);
    }
}

#[test]
fn grids_at_45_degrees_take_half_the_shear_strain() {
    for (shape, angle) in PLANE.into_iter().zip([45.0, -45.0].into_iter().cycle()) {
        let grid = ShellGrid::new(0.0, angle, 0.1).unwrap();
        let mut system = embedded(&patch(shape), &shell(0.01), grid);
        let spin = -Vector::z() / 2.0;
        system.evaluate(&motion(&system, |p| [Vector::x() * p.y, spin]));
        assert_relative_eq!(system.volume(), 0.1 * 0.24 * 0.12, max_relative = 1e-12);
        for result in system.results() {
            assert_relative_eq!(result.strain[0], 0.5 * angle.signum(), epsilon = 1e-10);
        }
    }
}

#[test]
fn an_inclined_bar_takes_the_strain_of_stretching_bending_and_shear() {
    let (from, to) = (Point::new(0.0, 0.01, -0.02), Point::new(0.24, 0.11, 0.015));
    let t = (to - from).normalize();
    for shape in PLANE {
        let bar = Bar::straight(from, to, 2.0).unwrap();
        let mut system = embedded(&patch(shape), &shell(0.05), bar);
        // e_xx = 1, κ_xx = 10 and γ_zx = 3.
        let field = |p: Point| {
            [Vector::new(p.x, 0.0, 3.0 * p.x - 5.0 * p.x * p.x), Vector::y() * 10.0 * p.x]
        };
        system.evaluate(&motion(&system, field));
        assert_relative_eq!(system.volume(), 2.0 * (to - from).norm(), max_relative = 1e-12);
        for result in system.results() {
            let strain = t.x * t.x * (1.0 + 10.0 * result.point.position.z) + 3.0 * t.x * t.z;
            // Without their own unknowns, 8-node cells and linear triangles miss a little shear.
            let tolerance = if matches!(shape, Quad8 | Tri3) { 0.1 } else { 1e-9 };
            assert_relative_eq!(result.strain[0], strain, epsilon = tolerance);
        }
    }
}

#[test]
fn bad_shells_are_refused_with_the_reason() {
    let build = |mesh: &Mesh, material: &Material| {
        shell(0.1).build(&mesh.nodes, &mesh.cells(), material).unwrap_err().to_string()
    };
    assert!(build(&Mesh::single(Hex8), &elastic()).contains("cannot model a shell"));
    let flat = Mesh::single(Quad4).mapped(|p| xy(p.x, 0.0));
    assert!(build(&flat, &elastic()).contains("degenerate"));
    let mut mesh = patch(Quad4);
    mesh.cells[4].nodes.reverse();
    assert!(build(&mesh, &elastic()).starts_with("cell 4 faces the other way"));
    let steel = Steel::new(200e3, 500.0).unwrap().into();
    assert!(build(&patch(Quad4), &steel).contains("plane stress"));
    assert!(shell(0.1).with_layers(Layers::Simpson(4)).unwrap_err().to_string().contains("odd"));

    let hosts = hosts(&patch(Quad4), &shell(0.1));
    let embed = |layout: &dyn Reinforcement| layout.embed(&hosts, &steel).unwrap_err().to_string();
    assert!(embed(&ShellGrid::new(0.06, 0.0, 1.0).unwrap()).contains("outside the shell"));
    assert!(embed(&ShellGrid::new(0.0, 0.0, 1.0).unwrap().in_cells([9])).contains("none"));
    let rising = Bar::straight(xy(0.0, 0.06), Point::new(0.2, 0.06, 0.1), 1.0).unwrap();
    assert!(embed(&rising).contains("leaves the shell at (0.1"));
}

/// A simply supported square plate buckles at n = 4π² D / a², and swings at ω² = 4π⁴ D / (ρ t a⁴).
#[test]
fn the_geometric_stiffness_and_the_mass_give_the_first_mode_of_a_plate() {
    let (side, thickness) = (4.0, 0.01);
    let rigidity = MODULUS * f64::powi(thickness, 3) / (12.0 * (1.0 - POISSON * POISSON));
    let mesh = Mesh::block(&[Quad9], [4, 4, 1], 0.0);
    let mut system = mesh.system(&shell(thickness));
    let wave = std::f64::consts::PI / side;
    let mode = motion(&system, |p| {
        let [(sx, cx), (sy, cy)] = [p.x, p.y].map(|x| (wave * x).sin_cos());
        [Vector::z() * sx * sy, Vector::new(sx * cy, -cx * sy, 0.0) * wave]
    });
    let assembled = |system: &System, matrices: Vec<f64>| {
        let (mut sum, dofs) = (DMatrix::zeros(mode.len(), mode.len()), system.blocks[0].dofs());
        for (dofs, matrix) in dofs.iter().zip(matrices.chunks(54 * 54)) {
            let number = |dof: &Dof| {
                let Dof::Nodal(node, k) = *dof else { unreachable!() };
                system.unknowns.iter().position(|at| *at == Some((mesh.nodes[node], k as usize)))
            };
            let numbers: Vec<usize> = dofs.iter().filter_map(number).collect();
            for (k, entry) in matrix.iter().enumerate() {
                sum[(numbers[k % 54], numbers[k / 54])] += entry;
            }
        }
        sum
    };
    // A unit force n_xx.
    let strain = 1.0 / (MODULUS * thickness);
    let pulled =
        motion(&system, |p| [Vector::new(p.x, -POISSON * p.y, 0.0) * strain, Vector::zeros()]);
    system.evaluate(&pulled);
    let geometric = assembled(&system, system.blocks[0].geometric_stiffness().unwrap());
    let mass = assembled(&system, system.blocks[0].mass().unwrap());
    let is_held = |p: Point, k: usize| k < 3 && p.x.min(p.y).min(side - p.x).min(side - p.y) < 1e-9;
    for (matrix, expected) in
        [(geometric, 4.0 * wave.powi(2)), (mass, 4.0 * wave.powi(4) / thickness)]
    {
        // One step of inverse iteration, and Rayleigh's quotient.
        let load = &matrix * &mode;
        let shape = system.solve(load.clone(), is_held);
        let quotient = shape.dot(&load) / shape.dot(&(matrix * &shape));
        assert_relative_eq!(quotient, expected * rigidity, max_relative = 0.005);
    }
}
