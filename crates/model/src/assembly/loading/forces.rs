//! The nodal forces that are equivalent to each kind of load.

use std::cell::Cell;

use ferrocrete_elements::{Component, Point, Vector};

use super::spans::{FixedEndForces, Spans};
use crate::{
    Load, Selection, Target,
    assembly::{
        Owner, Resolver, Structure,
        rows::{ARE_FACES, BoundarySample, Region, components_of, unit_components},
    },
    definition::LoadKind,
    error::Problem,
    mesh::Extent,
};

/// A load as the structure takes it.
pub(super) struct Applied {
    /// The forces at every degree of freedom.
    pub(super) forces: Vec<f64>,
    /// For a load on sides, ∫ |t| over them. Unlike its nodal forces, that is the same on any mesh.
    pub(super) gross: f64,
    /// Whether it also acts between the nodes of beams.
    pub(super) is_in_span: bool,
}

pub(super) fn nodal_forces(
    load: &LoadKind,
    resolver: &Resolver,
    structure: &Structure,
    fixed_end: &mut FixedEndForces,
    warnings: &mut Vec<String>,
) -> Result<Applied, Problem> {
    let (mut forces, mut gross) = (vec![0.0; resolver.dofs.count()], 0.0);
    let mut is_in_span = matches!(load, LoadKind::Line { .. } | LoadKind::Gravity { .. });
    let mut spans = Spans { resolver, structure, fixed_end };
    let mut spread = |region, intensity: Intensity| {
        spread(resolver, region, (&mut forces, &mut gross), intensity)
    };
    let doubts = match load {
        LoadKind::Displacement { target, .. } => resolver.doubts_on(target),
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
                    is_in_span = true;
                }
                (Err(problem), _) => return Err(problem),
            }
            resolver.doubts_on(target)
        }
        LoadKind::Line { cells, ends, is_local } => {
            spans.line(cells, *ends, *is_local, &mut forces)?
        }
        LoadKind::Edge { sides, force_per_length } => {
            let region = Region { is_line: true, ..Region::of(sides) };
            spread(region, &|at| match at.side.shape.dimension() {
                1 if resolver.is_axisymmetric() => {
                    Err("give an axisymmetric model a traction or a pressure".into())
                }
                1 => Ok(*force_per_length),
                _ => Err(ARE_FACES.into()),
            })?
        }
        LoadKind::Traction { sides, force_per_area } => {
            spread(Region::of(sides), &|at| Ok(force_per_area * at.thickness))?
        }
        LoadKind::Projected { sides, force_per_area } => {
            let direction = force_per_area.try_normalize(0.0).unwrap_or_default();
            spread(Region::of(sides), &|at| {
                Ok(force_per_area * at.thickness * at.sample.normal.dot(&direction).abs())
            })?
        }
        LoadKind::Pressure { sides, pressure } => {
            spread(Region::of(sides), &|at| Ok(-at.sample.normal * (pressure * at.thickness)))?
        }
        LoadKind::Hydrostatic { sides, surface, unit_weight, factor } => {
            let doubts =
                flood(resolver, sides, (*surface, *unit_weight), (&mut forces, &mut gross))?;
            gross *= factor.abs();
            forces.iter_mut().for_each(|force| *force *= factor);
            doubts
        }
        LoadKind::Gravity { acceleration } => {
            weigh(resolver, structure, acceleration, &mut forces, warnings)?;
            spans.weight(acceleration)?;
            Vec::new()
        }
    };
    warnings.extend(doubts.iter().map(|doubt| format!("the {}: {doubt}", Load(load.clone()))));
    let is_finite = forces.iter().all(|force| force.is_finite());
    if is_finite { Ok(Applied { forces, gross, is_in_span }) } else { Err(NOT_FINITE.into()) }
}

pub(super) const NOT_FINITE: &str = "its value is not a finite number";

/// The force for each unit of a side's measure.
type Intensity<'a> = &'a dyn Fn(&BoundarySample) -> Result<Vector, Problem>;

/// The nodal forces and the [gross](Applied::gross) size that a load adds to.
type Sums<'a> = (&'a mut [f64], &'a mut f64);

/// The pressure of a liquid below its `surface`. Returns warnings.
fn flood(
    resolver: &Resolver,
    sides: &Selection,
    (surface, unit_weight): (Point, Vector),
    sums: Sums,
) -> Result<Vec<String>, Problem> {
    let depth = |point: &Point| (point - surface).dot(&unit_weight);
    finite(surface.coords + unit_weight)?;
    // A level surface bounds a box, so the sides that it crosses can be cut there.
    let (is_level, mut wet) = (components_of(&unit_weight).len() == 1, Extent::EVERYWHERE);
    if is_level {
        let axis = unit_weight.iamax();
        (if unit_weight[axis] < 0.0 { &mut wet.max } else { &mut wet.min })[axis] = surface[axis];
    }
    let mesh = resolver.model.mesh();
    let margin = mesh.tolerance() * unit_weight.norm();
    let (is_wet, is_crossed) = (Cell::new(false), Cell::new(false));
    let doubts = spread(resolver, Region { limits: wet, ..Region::of(sides) }, sums, &|at| {
        let depths = || at.side.nodes.iter().map(|&node| depth(&mesh.nodes()[node]));
        let own = depth(&at.sample.position).max(0.0);
        is_wet.set(is_wet.get() || own > 0.0);
        if !is_level && depths().any(|d| d > margin) && depths().any(|d| d < -margin) {
            is_crossed.set(true);
        }
        Ok(-at.sample.normal * (own * at.thickness))
    });
    if !is_wet.get() {
        resolver.integrate(sides, None, |_| Ok(()))?;
        return Err(format!("nothing of {sides} lies below the surface of the liquid"));
    }
    let inexact = "its surface is normal to no axis, so the sides that it crosses are not \
                   integrated exactly";
    Ok(doubts?.into_iter().chain(is_crossed.get().then(|| inexact.into())).collect())
}

/// f = ∫ Nᵀ t over the sides, for an `intensity` t per unit of their measure. Returns warnings.
fn spread(
    resolver: &Resolver,
    region: Region,
    (forces, gross): Sums,
    intensity: Intensity,
) -> Result<Vec<String>, Problem> {
    resolver.integrate_over(region, |at| {
        let intensity = finite(intensity(&at)?)?;
        resolver.row(at.shares(), &components_of(&intensity))?.add_to(forces, at.sample.measure);
        *gross += intensity.norm() * at.sample.measure;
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
