//! The nodal forces that are equivalent to each kind of load.

use ferrocrete_elements::{Component, Point, Vector};

use super::spans::{FixedEndForces, Spans};
use crate::{
    Selection, Target,
    assembly::{
        Owner, Resolver, Structure,
        rows::{BoundarySample, components_of, unit_components},
    },
    definition::LoadKind,
    error::Problem,
};

/// The forces of a load at every degree of freedom.
pub(super) fn nodal_forces(
    load: &LoadKind,
    resolver: &Resolver,
    structure: &Structure,
    fixed_end: &mut FixedEndForces,
    warnings: &mut Vec<String>,
) -> Result<Vec<f64>, Problem> {
    let mut forces = vec![0.0; resolver.dofs.count()];
    let mut spans = Spans { resolver, structure, fixed_end };
    match load {
        LoadKind::Displacement { .. } => {}
        LoadKind::Force { target, direction, value } => {
            match (resolver.resolve(target, *direction), target) {
                (Ok(resolved), _) => resolved.mean().add_to(&mut forces, *value),
                (Err(problem), Target::Point(point))
                    if !direction.is_rotation()
                        && resolver.used_nodes(&Selection::at(*point)).is_err() =>
                {
                    let mut force = Vector::zeros();
                    for (axis, share) in unit_components(*direction)? {
                        force[axis as usize] = share * value;
                    }
                    spans.point(point, force, &mut forces)?.then_some(()).ok_or(problem)?;
                }
                (Err(problem), _) => return Err(problem),
            }
        }
        LoadKind::Line { cells, ends, is_local } => {
            spans.line(cells, *ends, *is_local, &mut forces)?
        }
        LoadKind::Edge { sides, force_per_length } => {
            spread(resolver, sides, None, &mut forces, |at| match at.side.shape.dimension() {
                1 if resolver.is_axisymmetric() => {
                    Err("give an axisymmetric model a traction or a pressure".into())
                }
                1 => Ok(*force_per_length),
                _ => Err("the selected sides are faces: give them a traction or a pressure".into()),
            })?
        }
        LoadKind::Traction { sides, force_per_area } => {
            spread(resolver, sides, None, &mut forces, |at| Ok(force_per_area * at.thickness))?;
        }
        LoadKind::Projected { sides, force_per_area } => {
            let direction = force_per_area.try_normalize(0.0).unwrap_or_default();
            spread(resolver, sides, None, &mut forces, |at| {
                Ok(force_per_area * at.thickness * at.sample.normal.dot(&direction).abs())
            })?;
        }
        LoadKind::Pressure { sides, pressure } => {
            spread(resolver, sides, None, &mut forces, |at| {
                Ok(-at.sample.normal * (pressure * at.thickness))
            })?;
        }
        LoadKind::Hydrostatic { sides, surface, unit_weight, factor } => {
            flood(resolver, sides, (*surface, *unit_weight), &mut forces)?;
            forces.iter_mut().for_each(|force| *force *= factor);
        }
        LoadKind::Gravity { acceleration } => {
            weigh(resolver, structure, acceleration, &mut forces, warnings)?;
            spans.weight(acceleration)?;
        }
    }
    if forces.iter().all(|force| force.is_finite()) { Ok(forces) } else { Err(NOT_FINITE.into()) }
}

pub(super) const NOT_FINITE: &str = "its value is not a finite number";

/// The pressure of a liquid below its `surface`.
fn flood(
    resolver: &Resolver,
    sides: &Selection,
    (surface, unit_weight): (Point, Vector),
    forces: &mut [f64],
) -> Result<(), Problem> {
    let depth = |point: &Point| (point - surface).dot(&unit_weight);
    finite(surface.coords + unit_weight)?;
    let mesh = resolver.model.mesh();
    if !sides.some_nodes(mesh)?.iter().any(|&node| depth(&mesh.nodes()[node]) > 0.0) {
        return Err(format!("nothing of {sides} lies below the surface of the liquid"));
    }
    // A level surface bounds a box, so the sides that it crosses can be cut there.
    let wet = (components_of(&unit_weight).len() == 1).then(|| {
        let (axis, mut limits) =
            (unit_weight.iamax(), [f64::NEG_INFINITY, f64::INFINITY].map(Vector::repeat));
        limits[usize::from(unit_weight[axis] < 0.0)][axis] = surface[axis];
        (limits[0].into(), limits[1].into())
    });
    spread(resolver, sides, wet, forces, |at| {
        Ok(-at.sample.normal * (depth(&at.sample.position).max(0.0) * at.thickness))
    })
}

/// f = ∫ Nᵀ t over the sides, for an `intensity` t per unit of their measure.
fn spread(
    resolver: &Resolver,
    sides: &Selection,
    limits: Option<(Point, Point)>,
    forces: &mut [f64],
    intensity: impl Fn(&BoundarySample) -> Result<Vector, Problem>,
) -> Result<(), Problem> {
    resolver.integrate(sides, limits, |at| {
        let intensity = finite(intensity(&at)?)?;
        resolver.row(at.shares(), &components_of(&intensity))?.add_to(forces, at.sample.measure);
        resolver.load_inner_node(&at, intensity * at.sample.measure, forces);
        Ok(())
    })
}

fn weigh(
    resolver: &Resolver,
    structure: &Structure,
    acceleration: &Vector,
    forces: &mut [f64],
    warnings: &mut Vec<String>,
) -> Result<(), Problem> {
    let exists =
        |axis: Component| (0..forces.len()).any(|dof| resolver.dofs.component(dof) == Some(axis));
    if let Some((axis, _)) =
        components_of(&finite(*acceleration)?).into_iter().find(|(axis, _)| !exists(*axis))
    {
        return Err(format!("gravity acts along {axis}, in which the model cannot move"));
    }
    let mut has_weight = false;
    for owner in Owner::all(resolver.model).filter(|&owner| resolver.has(owner)) {
        match owner.name_and_material(resolver.model) {
            (name, material) if let Some(density) = material.density() => {
                has_weight = true;
                structure
                    .add_body_forces(owner, &(acceleration * density), forces)
                    .ok_or_else(|| format!("the elements of {name:?} cannot carry their weight"))?;
            }
            // An interface has no volume.
            (name, _)
                if let Owner::Part(part) = owner
                    && resolver.model.parts()[part].formulation.opposite_nodes().is_empty() =>
            {
                warnings.push(format!("{name}: its material has no density, so it weighs nothing"));
            }
            _ => {}
        }
    }
    if has_weight { Ok(()) } else { Err("gravity needs a material with a density".into()) }
}

fn finite(vector: Vector) -> Result<Vector, Problem> {
    if vector.norm().is_finite() { Ok(vector) } else { Err(NOT_FINITE.into()) }
}
