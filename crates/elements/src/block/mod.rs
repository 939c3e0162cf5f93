//! Groups of like elements: the unit of dispatch, of storage and of work for a thread.

mod saved;
mod staging;
mod standard;
#[cfg(test)]
mod tests;

use std::fmt::Debug;

use ferrocrete_materials::{Clock, History, Saved, Stiffness, Stored};
pub use staging::Prestress;
pub(crate) use standard::BLOCK_SIZE;
pub use standard::{blocks, blocks_with_points};

use crate::{
    Dof, ElementError, IntegrationPoint, PointResult, SectionResult, SpanEffect, SpanLoad,
    TendonState, Vector,
};

/// Elements with their materials and histories, as a model assembles them.
///
/// Most elements get this from [`blocks`]. Implement it directly for one that keeps a history
/// of its own. Arrays hold the values of one element after those of the one before.
pub trait Block: Debug + Send + Sync {
    /// The unknowns of each element.
    fn dofs(&self) -> Vec<Vec<Dof>>;

    /// Updates the trial history, and writes the internal forces and, on request, each element's
    /// stiffness matrix, column by column.
    ///
    /// # Errors
    /// If a material fails.
    fn update(
        &mut self,
        displacements: &[f64],
        clock: Clock,
        forces: &mut [f64],
        stiffness: Option<(Stiffness, &mut [f64])>,
    ) -> Result<(), ElementError>;

    /// Moves the histories.
    fn history(&mut self, action: History);

    /// Puts each element into the structure or takes it out, between two steps.
    ///
    /// One that is out has no forces and no stiffness, and its strains stand still. One that comes
    /// in at these `displacements` goes on from those strains, which are zero if it is new.
    ///
    /// The default returns `false`: the block cannot do this. A model can then still add or remove
    /// it as a whole, and hands it the displacements since it was added.
    fn set_presence(&mut self, _is_present: &[bool], _displacements: &[f64]) -> bool {
        false
    }

    /// Stretches the points that have a value while their nodes stand still, between two steps,
    /// and accepts the history that this leaves.
    ///
    /// # Errors
    /// If the points are not in uniaxial stress, or the law cannot reach a stress.
    fn prestress(
        &mut self,
        _kind: Prestress,
        _values: &[Option<f64>],
        _clock: Clock,
    ) -> Result<(), ElementError> {
        Err(staging::refusal("prestress", "these elements cannot take one"))
    }

    /// For a tendon, changes how it is joined to the structure, between two steps. Its strains and
    /// its forces at these `displacements` stay as they are.
    fn set_tendon_state(&mut self, _state: TendonState, _displacements: &[f64]) {}

    /// For a tendon, the stress that stressing leaves at each point.
    fn initial_stresses(&self) -> Vec<f64> {
        Vec::new()
    }

    /// The points that prestresses and temperatures are given at. The default is those of the
    /// [results](Self::results).
    fn points(&self) -> Vec<IntegrationPoint> {
        self.results().into_iter().map(|result| result.point).collect()
    }

    /// The accepted temperature of each point, or nothing if they have never been set.
    fn temperatures(&self) -> &[f64] {
        &[]
    }

    /// Sets the temperature of each point in °C, for the updates that follow.
    ///
    /// # Errors
    /// If the elements cannot take one.
    fn set_temperatures(&mut self, _temperatures: &[f64]) -> Result<(), ElementError> {
        Err(staging::refusal("temperature", "these elements cannot take one"))
    }

    /// Whether the trial history may end a step.
    fn is_settled(&self) -> bool {
        true
    }

    /// For sequentially linear analysis: the largest ratio of stress to strength at any point.
    fn utilisation(&self) -> f64 {
        0.0
    }

    /// Moves the first point whose ratio is at least `least` to its next tooth, and returns
    /// whether there is one.
    fn weaken(&mut self, _least: f64) -> bool {
        false
    }

    /// The nodal forces equivalent to a uniform force per unit volume, or `None` if the elements
    /// cannot carry one.
    fn body_forces(&self, _force_per_volume: &Vector) -> Option<Vec<f64>> {
        None
    }

    /// An upper bound of the crack band width over all elements and directions.
    fn largest_band_width(&self) -> Option<f64> {
        None
    }

    /// The accepted results at every integration point.
    fn results(&self) -> Vec<PointResult>;

    /// The accepted section forces of beams and shells, given the accepted displacements.
    fn section_forces(&self, _displacements: &[f64]) -> Vec<SectionResult> {
        Vec::new()
    }

    /// What a load between the ends of one element does, or `None` if that is no beam.
    fn span_effect(&self, _element: usize, _load: &SpanLoad) -> Option<SpanEffect> {
        None
    }

    /// The [motion of a point](crate::Element::span_motion) of one element, given that element's
    /// displacements.
    fn span_motion(
        &self,
        _element: usize,
        _at: f64,
        _displacements: &[f64],
        _loads: &[SpanLoad],
    ) -> Option<[Vector; 2]> {
        None
    }

    /// Makes the elements find equilibrium in their deformed shape, and returns whether they can.
    /// It is called before the first update.
    fn use_large_displacements(&mut self) -> bool {
        false
    }

    /// Each element's geometric stiffness under the accepted stresses, in the undeformed shape, or
    /// `None` if the elements have none. It is proportional to the stresses.
    fn geometric_stiffness(&self) -> Option<Vec<f64>> {
        None
    }

    /// Each element's consistent mass matrix for a density of 1, or `None` if they have no mass.
    fn mass(&self) -> Option<Vec<f64>> {
        None
    }

    /// The accepted history, for a checkpoint.
    fn save(&self) -> Saved<'_>;

    /// Reads back what [`save`](Self::save) gave.
    ///
    /// # Errors
    /// If the data do not fit this block.
    fn restore(&mut self, from: Stored) -> Result<(), ElementError>;
}
