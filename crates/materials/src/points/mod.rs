//! Many points of one law behind one dynamic call, with their histories side by side.
//!
//! Elements exchange flat arrays with [`MaterialPoints`], so no element is compiled for any
//! particular law, and no law for any element.

mod array;
mod kernels;
mod layer;

use std::fmt::Debug;

pub(crate) use array::PointArray;
pub(crate) use kernels::{ContinuumKernel, InterfaceKernel, UniaxialKernel};
pub(crate) use layer::ElasticShearPoints;
use serde::de::{self, DeserializeSeed, Deserializer};

use crate::{Clock, MaterialError, PointReport, Saved, Stiffness, Stored, Surroundings};

/// A move between the three histories that each point keeps.
///
/// An update integrates from the *base* history to the *trial* one. The *accepted* history is
/// that of the last finished step.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum History {
    /// The trial history becomes the base, within a step that may still be taken back.
    Advance,
    /// The trial history becomes the base and the accepted one: the step is finished.
    Accept,
    /// The accepted history becomes the base and the trial one: the step is taken back.
    Revert,
}

/// A law failed at one of many points.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("point {point}: {cause}")]
#[non_exhaustive]
pub struct PointError {
    /// The index of the point.
    pub point: usize,
    /// The law's error.
    pub cause: MaterialError,
}

impl PointError {
    /// The failure of the point with this index.
    pub fn new(point: usize, cause: MaterialError) -> Self {
        Self { point, cause }
    }
}

/// The points of one law in one stress state. Get them from
/// [`Material::points`](crate::Material::points).
///
/// With n components in the stress state, each point takes n entries of a strain or stress
/// array, and n² entries, column by column, of a stiffness array.
pub trait MaterialPoints: Debug + Send + Sync {
    /// Updates the trial history of every point, and writes the stresses and, on request, the
    /// stiffness matrices.
    ///
    /// # Errors
    /// At the first point where the law fails, or gives a stress that is not finite.
    fn update(
        &mut self,
        strains: &[f64],
        surroundings: &dyn Surroundings,
        clock: Clock,
        stresses: &mut [f64],
        stiffness: Option<(Stiffness, &mut [f64])>,
    ) -> Result<(), PointError>;

    /// As [`update`](Self::update), but it may leave the trial histories out, and returns whether
    /// it has. The caller must then update at the same strains before it advances or accepts them.
    ///
    /// # Errors
    /// As [`update`](Self::update).
    fn probe(
        &mut self,
        strains: &[f64],
        surroundings: &dyn Surroundings,
        clock: Clock,
        stresses: &mut [f64],
        stiffness: Option<(Stiffness, &mut [f64])>,
    ) -> Result<bool, PointError> {
        self.update(strains, surroundings, clock, stresses, stiffness).map(|()| false)
    }

    /// Moves the histories.
    fn history(&mut self, action: History);

    /// Whether every trial history may end a step. See [`Law::is_settled`](crate::Law::is_settled).
    fn is_settled(&self) -> bool;

    /// The largest [`Law::utilisation`](crate::Law::utilisation) of any trial history.
    fn utilisation(&self) -> f64 {
        0.0
    }

    /// [Weakens](crate::Law::weaken) the first trial history whose utilisation is at least
    /// `least`, and returns whether there is one.
    fn weaken(&mut self, _least: f64) -> bool {
        false
    }

    /// The condition of a point's accepted history, if the point exists.
    fn report(&self, point: usize) -> Option<PointReport>;

    /// The accepted histories, for a checkpoint.
    fn save(&self) -> Saved<'_>;

    /// Reads back what [`save`](Self::save) gave.
    ///
    /// # Errors
    /// If the data are not histories of this law, one for each point.
    fn restore(&mut self, from: Stored) -> Result<(), MaterialError>;
}

/// Lets points be restored in the middle of other data.
impl<'de> DeserializeSeed<'de> for &mut (dyn MaterialPoints + '_) {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, from: D) -> Result<(), D::Error> {
        self.restore(Stored::new(from)).map_err(de::Error::custom)
    }
}
