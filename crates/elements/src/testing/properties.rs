//! Each property, checked on elements that have not been loaded yet.

use ferrocrete_materials::{StressState, voigt};
use nalgebra::{DMatrix, DVector, Matrix3, Rotation3};

use super::{MODULUS, Mesh, Suite, System};
use crate::mapping::coordinates;
use crate::{Component, Point, Vector};

type Finding = Box<dyn std::error::Error>;
pub(super) type Outcome = Result<(), Finding>;

/// Round-off, as a share of the values that are compared.
const TOLERANCE: f64 = 1e-9;

fn ensure(holds: bool, finding: impl FnOnce() -> String) -> Outcome {
    if holds { Ok(()) } else { Err(finding().into()) }
}

/// The unknowns of a motion that turns every node alike. Internal ones stay at zero.
fn motion(system: &System, turn: Vector, displacement: impl Fn(Point) -> Vector) -> DVector<f64> {
    let value = |&(at, axis): &(Point, usize)| {
        if axis < 3 { displacement(at)[axis] } else { turn[axis - 3] }
    };
    system.unknowns.iter().map(|own| own.as_ref().map_or(0.0, value)).collect::<Vec<_>>().into()
}

fn is_plane(system: &System) -> bool {
    system.unknowns.iter().flatten().all(|&(_, axis)| axis != Component::Z as usize)
}

fn stiffness(system: &mut System) -> Result<DMatrix<f64>, Finding> {
    Ok(system.try_evaluate(&DVector::zeros(system.unknowns.len()))?.1)
}

/// Whether all entries are negligible beside `scale`. NaN is not.
fn vanishes<'a>(values: impl IntoIterator<Item = &'a f64>, scale: f64) -> bool {
    values.into_iter().all(|value| value.abs() <= TOLERANCE * scale)
}

pub(super) struct Checker<'a> {
    pub mesh: &'a Mesh,
    pub is_axisymmetric: bool,
    /// False for reinforcement, whose ends pull on inner nodes.
    pub fills_the_patch: bool,
}

impl Checker<'_> {
    fn dimension(&self) -> usize {
        self.mesh.cells[0].shape.dimension()
    }

    fn rigid_motions(&self, system: &System) -> Vec<(String, DVector<f64>)> {
        let (along, about): (&[usize], &[usize]) = match (self.is_axisymmetric, is_plane(system)) {
            (true, _) => (&[1], &[]),
            (false, true) => (&[0, 1], &[2]),
            (false, false) => (&[0, 1, 2], &[0, 1, 2]),
        };
        let name = |axis: usize| Component::TRANSLATIONS[axis];
        let translations = along.iter().map(|&axis| {
            let unknowns = motion(system, Vector::zeros(), |_| Vector::ith(axis, 1.0));
            (format!("a translation along {}", name(axis)), unknowns)
        });
        let rotations = about.iter().map(|&axis| {
            let turn = Vector::ith(axis, 1.0);
            let unknowns = motion(system, turn, |at| turn.cross(&at.coords));
            (format!("a rotation about {}", name(axis)), unknowns)
        });
        translations.chain(rotations).collect()
    }

    pub fn builds(&self, mut system: System) -> Outcome {
        ensure(!system.unknowns.is_empty(), || "there are no elements".into())?;
        let matrix = stiffness(&mut system)?;
        ensure(matrix.sum().is_finite() && matrix.amax() > 0.0, || {
            "the stiffness is zero, or is not finite".into()
        })
    }

    pub fn rigid_body(&self, mut system: System) -> Outcome {
        for (name, unknowns) in self.rigid_motions(&system) {
            let (forces, matrix) = system.try_evaluate(&unknowns)?;
            ensure(vanishes(&forces, matrix.amax()), || {
                format!("{name} by 1 gives a force of {:.3e}", forces.amax())
            })?;
        }
        Ok(())
    }

    pub fn patch(&self, mut system: System) -> Outcome {
        let size = self.dimension();
        let strain = if self.is_axisymmetric {
            Matrix3::from_diagonal(&Vector::new(0.3, -0.2, 0.3))
        } else {
            let full = Matrix3::new(0.3, 0.1, -0.4, 0.1, -0.2, 0.25, -0.4, 0.25, 0.5);
            full.map_with_location(|i, j, entry| if i.max(j) < size { entry } else { 0.0 })
        };
        let unknowns = motion(&system, Vector::zeros(), |at| strain * at.coords);
        let (forces, matrix) = system.try_evaluate(&unknowns)?;

        for result in system.results() {
            let state = result.stress_state;
            let (found, exact) = match (state, result.point.axis) {
                (StressState::Interface, _) | (StressState::Uniaxial, None) => continue,
                (StressState::Uniaxial, Some(axis)) => {
                    (vec![result.strain[0]], vec![axis.dot(&(strain * axis)) / axis.norm_squared()])
                }
                _ => {
                    let exact = voigt::strain_vector(&strain);
                    state.components().iter().map(|&k| (result.strain[k], exact[k])).unzip()
                }
            };
            let errors: Vec<f64> = found.iter().zip(&exact).map(|(a, b)| a - b).collect();
            ensure(vanishes(&errors, 1.0), || {
                let place = coordinates(&result.point.position);
                format!("the strain at {place} is {found:.4?}, and should be {exact:.4?}")
            })?;
        }

        let is_inner =
            |at: Point| (0..size).all(|k| at[k] > 0.01 && at[k] < Suite::SIZE as f64 - 0.01);
        for (unknown, force) in system.unknowns.iter().zip(&forces) {
            let is_free = self.fills_the_patch && unknown.is_none_or(|(at, _)| is_inner(at));
            ensure(!is_free || vanishes([force], matrix.amax()), || {
                let place =
                    unknown.map_or("an internal unknown".into(), |(at, _)| coordinates(&at));
                format!("a uniform stress leaves a force of {force:.3e} at {place}")
            })?;
        }
        Ok(())
    }

    /// The material is linear, so the forces are the stiffness times the unknowns.
    pub fn tangent(&self, mut system: System) -> Outcome {
        let unknowns = DVector::from_fn(system.unknowns.len(), |i, _| (1.7 * i as f64).cos());
        let (forces, matrix) = system.try_evaluate(&unknowns)?;
        let skew = &matrix - matrix.transpose();
        ensure(vanishes(&skew, matrix.amax()), || "the stiffness is not symmetric".into())?;
        let error = &matrix * unknowns - &forces;
        ensure(vanishes(&error, matrix.amax()), || {
            format!("K u is off the forces by {:.3e}, of {:.3e}", error.amax(), forces.amax())
        })
    }

    /// Springs against the rigid motions must leave the matrix positive definite.
    pub fn no_spurious_modes(&self, mut system: System) -> Outcome {
        if !self.fills_the_patch || self.dimension() < 2 {
            return Ok(());
        }
        let mut matrix = stiffness(&mut system)?;
        let least = 1e-12 * matrix.amax();
        for (_, unknowns) in self.rigid_motions(&system) {
            matrix.ger(MODULUS, &unknowns, &unknowns, 1.0);
        }
        (0..matrix.nrows()).for_each(|i| matrix[(i, i)] -= least);
        ensure(matrix.cholesky().is_some(), || "the patch can deform without energy".into())
    }

    pub fn large_rotation(&self, mut system: System) -> Outcome {
        if self.is_axisymmetric || !system.blocks.iter_mut().all(|b| b.use_large_displacements()) {
            return Ok(());
        }
        let turn = if is_plane(&system) { Vector::z() } else { Vector::new(0.48, -0.6, 0.64) };
        let unknowns = motion(&system, turn, |at| Rotation3::new(turn) * at - at);
        let (forces, matrix) = system.try_evaluate(&unknowns)?;
        ensure(vanishes(&forces, matrix.amax()), || {
            format!("the rotation gives a force of {:.3e}", forces.amax())
        })
    }
}
