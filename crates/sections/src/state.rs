//! The strains and stresses of every part at one strain plane.

use crate::error::Result;
use crate::section::range;
use crate::{Forces, Section, StrainPlane};

/// A section at one strain plane.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct State {
    /// The strains, with their origin at the reference point.
    pub plane: StrainPlane,
    /// Their resultants.
    pub forces: Forces,
    /// An entry for each region.
    pub regions: Vec<RegionState>,
    /// An entry for each bar.
    pub bars: Vec<BarState>,
}

/// The extremes within one region.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct RegionState {
    /// The least and the greatest strain, counted from the casting of the region.
    pub strains: [f64; 2],
    /// The least and the greatest stress.
    pub stresses: [f64; 2],
}

/// The state of one bar.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct BarState {
    /// The strain, prestrain included.
    pub strain: f64,
    /// The stress.
    pub stress: f64,
    /// The force.
    pub force: f64,
}

impl State {
    /// The greatest strain of any region. The check of decompression asks that it is not positive.
    pub fn greatest_strain(&self) -> f64 {
        range(self.regions.iter().map(|region| region.strains[1]))[1]
    }
}

impl Section {
    /// The strains and stresses of all parts at a strain plane. The limits are not checked.
    ///
    /// # Errors
    /// If the plane is not finite.
    pub fn state(&self, plane: &StrainPlane) -> Result<State> {
        let regions = self.regions().iter().map(|region| {
            let strains @ [low, high] = region.strain_range(plane);
            let curve = &region.material.curve;
            // A softening curve may peak inside the region, at a breakpoint or between two.
            let samples = (1..200).map(|i| low + (high - low) * f64::from(i) / 200.0);
            let inner = curve.breakpoints.iter().copied().chain(samples);
            let inner = inner.filter(|&e| region.material.softens && low < e && e < high);
            let stresses = range(inner.chain(strains).map(|strain| curve.response(strain).0));
            RegionState { strains, stresses }
        });
        let bars = self.bars().iter().map(|bar| {
            let strain = bar.strain(plane);
            let stress = bar.material.stress(strain);
            BarState { strain, stress, force: stress * bar.area }
        });
        Ok(State {
            forces: self.forces(plane)?,
            plane: plane.about(self.reference),
            regions: regions.collect(),
            bars: bars.collect(),
        })
    }
}
