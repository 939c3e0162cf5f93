//! The least and the largest of each result, with the cases that give them.

use ferrocrete_elements::{IntegrationPoint, SectionResult};

use super::plan::Family;

/// The range of one quantity over the cases of an envelope.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Extremes {
    /// The least value.
    pub least: f64,
    /// The largest value.
    pub largest: f64,
    /// The index, among the [cases](super::LinearResults::cases), of one that gives the least.
    pub least_in: usize,
    /// The index of one that gives the largest.
    pub largest_in: usize,
}

impl Extremes {
    const NONE: Self =
        Self { least: f64::INFINITY, largest: f64::NEG_INFINITY, least_in: 0, largest_in: 0 };

    /// Of the values of some cases, each with its index.
    pub(super) fn of(values: impl Iterator<Item = (usize, f64)>) -> Self {
        let one = |(case, v)| Self { least: v, largest: v, least_in: case, largest_in: case };
        values.map(one).fold(Self::NONE, Self::join)
    }

    /// Over the cases of some families, from the quantity's value in each column.
    ///
    /// The terms of a family choose their columns independently, so the extreme of their sum is
    /// the sum of their extremes, and its cases need not be formed.
    pub(super) fn over(families: &[Family], columns: &[f64]) -> Self {
        let of_family = |family: &Family| {
            let mut sum = Self { least: 0.0, largest: 0.0, least_in: 0, largest_in: 0 };
            for (factor, range) in &family.terms {
                let term = Self::of(columns[range.clone()].iter().map(|v| factor * v).enumerate());
                sum.least += term.least;
                sum.largest += term.largest;
                sum.least_in = sum.least_in * range.len() + term.least_in;
                sum.largest_in = sum.largest_in * range.len() + term.largest_in;
            }
            sum.least_in += family.first;
            sum.largest_in += family.first;
            sum
        };
        families.iter().map(of_family).fold(Self::NONE, Self::join)
    }

    /// The range that holds both. Where they tie, this one governs.
    #[inline]
    pub fn join(mut self, other: Self) -> Self {
        if other.least < self.least {
            (self.least, self.least_in) = (other.least, other.least_in);
        }
        if other.largest > self.largest {
            (self.largest, self.largest_in) = (other.largest, other.largest_in);
        }
        self
    }
}

/// The extremes of the forces at one section of a beam or shell.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct SectionExtremes {
    /// The section at rest: its element, place, axes and kind.
    pub section: SectionResult,
    /// One for each of [its components](ferrocrete_elements::SectionForces::components).
    pub forces: Vec<Extremes>,
}

/// The extremes of the stress at one integration point.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct StressExtremes {
    /// The index of its element in the part or reinforcement.
    pub element: usize,
    /// Where it lies.
    pub point: IntegrationPoint,
    /// The components in Voigt order. A bar's axial stress is the first.
    pub stress: [Extremes; 6],
}

/// The extremes of every result over some cases, laid out as in a [`Snapshot`](crate::Snapshot).
///
/// Each has its own governing case, so together they are no state of equilibrium.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Envelope {
    /// The name.
    pub name: String,
    /// The indices of its cases.
    pub cases: Vec<usize>,
    /// For each node, the displacements along x, y and z, and the rotations about them.
    pub displacements: Vec<[Extremes; 6]>,
    /// For each node, the forces and moments of the reaction.
    pub reactions: Vec<[Extremes; 6]>,
    /// For each monitor of the model.
    pub monitors: Vec<Extremes>,
    /// For each part, the sections of its beams or shells.
    pub sections: Vec<Vec<SectionExtremes>>,
    /// For each part, its integration points.
    pub parts: Vec<Vec<StressExtremes>>,
    /// For each reinforcement, its integration points.
    pub reinforcement: Vec<Vec<StressExtremes>>,
}
