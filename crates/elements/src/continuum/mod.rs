//! Plane, axisymmetric and solid isoparametric elements.

mod band;
mod element;
mod finite;
mod form;
mod kernels;
mod mass;
#[cfg(test)]
mod tests;

use std::collections::btree_map::{BTreeMap, Entry};
use std::{f64::consts::TAU, sync::Arc};

pub use band::BandWidth;
pub(crate) use band::{Band, BandSettings};
use element::{ContinuumElement, Place};
use ferrocrete_materials::{Description, Material, MaterialError, StressState, require};
use form::Form;
use rayon::prelude::*;

use crate::{
    Block, Cell, CellShape, ElementError, Formulation, GaussRule, Point, QuadraturePoint, Vector,
    block::BLOCK_SIZE, blocks, mapping::Mapping,
};

/// Isoparametric elements for small strains, on any mix of plane cells or of solid cells.
///
/// The strain is the symmetric part of Σ uₐ ⊗ ∇Nₐ. In axisymmetry the hoop strain is u_r / r, and
/// forces are those on the whole circumference.
///
/// ```
/// use ferrocrete_elements::{BandWidth, Continuum};
///
/// let web = Continuum::plane_stress(200.0)?.enhanced().with_band_width(BandWidth::Oliver)?;
/// # Ok::<(), ferrocrete_elements::ElementError>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Continuum {
    state: StressState,
    thickness: f64,
    rule: GaussRule,
    enhanced: bool,
    band: BandSettings,
}

impl Continuum {
    /// A plate of the given thickness in z = 0, free to strain across it.
    ///
    /// # Errors
    /// If the thickness is not positive.
    pub fn plane_stress(thickness: f64) -> Result<Self, ElementError> {
        Ok(Self::new(StressState::PlaneStress, require::positive("thickness", thickness)?))
    }

    /// A slice of the given thickness in z = 0, with no strain across it.
    ///
    /// # Errors
    /// If the thickness is not positive.
    pub fn plane_strain(thickness: f64) -> Result<Self, ElementError> {
        Ok(Self::new(StressState::PlaneStrain, require::positive("thickness", thickness)?))
    }

    /// A body of revolution, with x as the radius and y as the axis.
    pub fn axisymmetric() -> Self {
        Self::new(StressState::Axisymmetric, 1.0)
    }

    /// A body in three dimensions.
    pub fn solid() -> Self {
        Self::new(StressState::Solid, 1.0)
    }

    fn new(state: StressState, thickness: f64) -> Self {
        let band = BandSettings::default();
        Self { state, thickness, rule: GaussRule::default(), enhanced: false, band }
    }

    /// Sets the integration rule. The default is [`GaussRule::Full`].
    ///
    /// # Errors
    /// If there is no such rule. One that is singular for a cell is rejected on building.
    pub fn with_rule(self, rule: GaussRule) -> Result<Self, ElementError> {
        if self.state == StressState::Solid {
            rule.points(CellShape::Wedge6).or_else(|_| rule.points(CellShape::Tet4))?;
            rule.points(CellShape::Hex8)?;
        } else {
            rule.points(CellShape::Tri3)?;
            rule.points(CellShape::Quad4)?;
        }
        Ok(Self { rule, ..self })
    }

    /// Gives 4-node quadrilaterals and 8-node hexahedra the incompatible modes 1 − ξ² of Wilson
    /// and Taylor, so that they do not lock in bending. Other shapes stay as they are.
    ///
    /// The 4 or 9 amplitudes follow the nodal unknowns as [`Dof::Internal`](crate::Dof::Internal).
    pub fn enhanced(self) -> Self {
        Self { enhanced: true, ..self }
    }

    /// Sets the rule for the crack band width. The default is [`BandWidth::Govindjee`].
    ///
    /// # Errors
    /// If a given width is not positive.
    pub fn with_band_width(self, rule: BandWidth) -> Result<Self, ElementError> {
        Ok(Self { band: self.band.with_rule(rule)?, ..self })
    }

    /// Scales the band width, for quadratic elements in which a crack takes up only some rows of
    /// points: about 1/2 with two rows and 13/18 with three (Jirásek and Bauer 2012).
    ///
    /// # Errors
    /// If the factor is not positive.
    pub fn with_band_factor(self, factor: f64) -> Result<Self, ElementError> {
        Ok(Self { band: self.band.with_factor(factor)?, ..self })
    }

    /// Smears each radial crack of an axisymmetric body over 2πr / `count`. Without this, radial
    /// cracks are taken to lie as far apart as the element is large.
    ///
    /// # Errors
    /// If the count is zero, or the formulation is not axisymmetric.
    pub fn with_radial_cracks(mut self, count: usize) -> Result<Self, ElementError> {
        if !self.is_axisymmetric() {
            let reason = format!("only axisymmetry has radial cracks, not {}", self.state);
            return Err(MaterialError::Invalid { name: "radial_cracks", reason }.into());
        }
        self.band.radial_cracks = Some(require::positive("radial_cracks", count as f64)?);
        Ok(self)
    }

    /// The stress state of the elements.
    pub fn stress_state(&self) -> StressState {
        self.state
    }

    fn dimension(&self) -> usize {
        if self.state == StressState::Solid { 3 } else { 2 }
    }

    /// The number of incompatible modes that a shape gets.
    fn modes(&self, shape: CellShape) -> usize {
        let has_modes = self.enhanced && matches!(shape, CellShape::Quad4 | CellShape::Hex8);
        if has_modes { shape.dimension() } else { 0 }
    }

    /// The rule for a shape, or why a cell of that shape cannot be used.
    fn points(&self, shape: CellShape) -> Result<Vec<QuadraturePoint>, String> {
        if shape.dimension() != self.dimension() {
            return Err(format!("is of the shape {shape}, which cannot model {}", self.state));
        }
        let rule = match (self.rule, shape) {
            // One point would let a ring turn about it without strain.
            (GaussRule::Full, CellShape::Tri3) if self.is_axisymmetric() => GaussRule::Simplex(3),
            (rule, _) => rule,
        };
        let points = rule.points(shape).map_err(|error| format!("has no such rule: {error}"))?;
        let is_sampled =
            |&axis: &usize| points.iter().any(|p| p.natural[axis] != points[0].natural[axis]);
        let directions = (0..3).filter(is_sampled).count();
        let needed = if shape.is_quadratic() { shape.dimension() - 1 } else { self.modes(shape) };
        if directions < needed {
            return Err(format!(
                "would be singular with the rule {rule:?}: this {shape} needs two or more points \
                 in at least {needed} of its directions"
            ));
        }
        Ok(points)
    }

    /// The elements of cells that are numbered from `first` on.
    fn elements(
        &self,
        nodes: &[Point],
        cells: &[&Cell],
        first: usize,
    ) -> Result<Vec<ContinuumElement>, ElementError> {
        let (mut rules, mut elements) = (BTreeMap::new(), Vec::with_capacity(cells.len()));
        for neighbours in cells.chunks(BLOCK_SIZE) {
            let (mut forms, mut numbers) = (Vec::<Arc<Form>>::new(), Vec::new());
            let mut place = |cell: &Cell| {
                let rule = match rules.entry(cell.shape) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(new) => new.insert(self.points(cell.shape)?),
                };
                let (mapping, nodes) = (Mapping::new(nodes, cell)?, cell.nodes.clone());
                for form in forms.iter().rev() {
                    if let Some(shift) = form.shift_to(&mapping) {
                        return Ok((form.clone(), Place { nodes, shift }));
                    }
                }
                let form = Arc::new(Form::new(self, mapping, rule, &mut numbers)?);
                forms.push(form.clone());
                Ok((form, Place { nodes, shift: Vector::zeros() }))
            };
            let each = neighbours.iter().zip(first + elements.len()..).map(|(cell, index)| {
                place(cell).map_err(|reason| ElementError::Cell { cell: index, reason })
            });
            let placed = each.collect::<Result<Vec<_>, _>>()?;
            let numbers: Arc<[f64]> = numbers.into();
            let element = |(form, place)| ContinuumElement::new(form, place, numbers.clone());
            elements.extend(placed.into_iter().map(element));
        }
        Ok(elements)
    }
}

/// All the items in their order, or the first error.
fn flattened<T, E>(lists: impl IntoIterator<Item = Result<Vec<T>, E>>) -> Result<Vec<T>, E> {
    Ok(lists.into_iter().collect::<Result<Vec<_>, E>>()?.into_iter().flatten().collect())
}

impl Formulation for Continuum {
    fn build(
        &self,
        nodes: &[Point],
        cells: &[&Cell],
        material: &Material,
    ) -> Result<Vec<Box<dyn Block>>, ElementError> {
        const TASK: usize = 16 * BLOCK_SIZE;
        let build = |(task, cells)| blocks(self.elements(nodes, cells, task * TASK)?, material);
        if cells.len() <= TASK || rayon::current_num_threads() == 1 {
            return flattened(cells.chunks(TASK).enumerate().map(build));
        }
        flattened(cells.par_chunks(TASK).enumerate().map(build).collect::<Vec<_>>())
    }

    fn describe(&self) -> Description {
        let mut description = match self.state {
            StressState::PlaneStress => {
                Description::new("Plane stress").with("thickness", self.thickness)
            }
            StressState::PlaneStrain => {
                Description::new("Plane strain").with("thickness", self.thickness)
            }
            StressState::Axisymmetric => Description::new("Axisymmetric"),
            _ => Description::new("Solid"),
        }
        .with("integration", format_args!("{:?}", self.rule))
        .with("incompatible modes", if self.enhanced { "yes" } else { "no" })
        .with("crack band width", format_args!("{:?}", self.band.rule))
        .with("crack band factor", self.band.factor);
        if let Some(count) = self.band.radial_cracks {
            description = description.with("radial cracks", count);
        }
        description
    }

    fn warnings(&self, cells: &[&Cell]) -> Vec<String> {
        let is_idle = self.enhanced && cells.iter().all(|cell| self.modes(cell.shape) == 0);
        let warning = "`enhanced` has no effect, as none of its cells is a quad4 or a hex8";
        is_idle.then(|| warning.into()).into_iter().collect()
    }

    fn thickness_at(&self, position: &Point) -> f64 {
        if self.is_axisymmetric() { TAU * position.x } else { self.thickness }
    }

    fn is_axisymmetric(&self) -> bool {
        self.state == StressState::Axisymmetric
    }
}
