//! Loads between the ends of an element, and what they do.

use crate::Vector;

/// A force on the axis of one beam element, in global axes.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum SpanLoad {
    /// A force for each unit of length, which runs linearly from the first node to the second.
    Line([Vector; 2]),
    /// The same in the local axes of the beam.
    LocalLine([Vector; 2]),
    /// A force for each unit of length on a part of the element.
    Stretch {
        /// Where it begins and ends: from 0 at the first node to 1 at the second.
        between: [f64; 2],
        /// The force at those two places. It runs linearly from one to the other.
        forces: [Vector; 2],
        /// Whether those are in the local axes of the beam.
        is_local: bool,
    },
    /// A force for each unit of volume.
    Body(Vector),
    /// A single force.
    Point {
        /// Where it acts: from 0 at the first node to 1 at the second.
        at: f64,
        /// The force.
        force: Vector,
    },
}

/// What a [`SpanLoad`] does. Both parts are proportional to it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct SpanEffect {
    /// The equivalent force on each of the element's unknowns.
    pub forces: Vec<f64>,
    /// What it adds to each of the element's [section forces](crate::SectionForces::Beam): those
    /// of the element with all its unknowns held.
    pub section_forces: Vec<[f64; 6]>,
}
