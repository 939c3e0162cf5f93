//! The assessment of two members without stirrups at four levels, after Larsen (2015).
//!
//! As there, strengths are mean values, partial factors are 1, and C_Rd,c is 0.15.

use ferrocrete::codes::hand::bending::{self, Rectangle};
use ferrocrete::codes::shear::{Section, eurocode2};
use ferrocrete::codes::{NationalAnnex, PartialFactors};
use ferrocrete::prelude::*;

use crate::{Outcome, concrete_models::run_edited, example, repository};

/// A member that has a file for each level under `examples/assessment/`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Member {
    /// Beam BN50, whose load is given in kN.
    Bn50,
    /// The subway box, whose load is given in kN/m².
    Tunnel,
}

/// The loads that a linear analysis allows.
#[derive(Debug, Clone, Copy)]
pub struct Checks {
    /// By the bending resistance at midspan.
    pub bending: f64,
    /// By the shear resistance beside the support.
    pub shear: f64,
}

impl Member {
    fn file(self, level: usize) -> String {
        format!("assessment/{}-{level}.toml", if self == Self::Bn50 { "bn50" } else { "tunnel" })
    }

    /// Runs level 4 with another concrete: its strength and aggregate size, and these further keys.
    ///
    /// # Errors
    /// If the keys are not valid.
    pub fn run_with_concrete(self, keys: &str) -> Outcome<Results> {
        let text = std::fs::read_to_string(repository("examples").join(self.file(4)))?;
        let (start, end) =
            text.find("orientation =").zip(text.find("[[stages]]")).ok_or("no concrete")?;
        run_edited(&self.file(4), &[(&text[start..end], &format!("{keys}\n"))])
    }

    /// Runs its file for a level from 1 to 4.
    ///
    /// # Errors
    /// If there is no such file.
    pub fn run(self, level: usize) -> Outcome<Results> {
        Ok(example(&self.file(level))?.model().run()?)
    }

    /// The load of a curve, in the member's own unit.
    pub fn load(self, force: f64) -> f64 {
        if self == Self::Bn50 { force / 1e3 } else { 1e3 * force / (5480.0 * 960.0) }
    }

    /// The checks to Eurocode 2 of the last state of an analysis, scaled from its load. The weight
    /// of the beam is 0.4 % of its reference load, and is scaled along.
    ///
    /// # Errors
    /// If the results are of another member.
    pub fn checks(self, results: &Results) -> Outcome<Checks> {
        let (model, state) = (results.model(), results.last_snapshot());
        let is_frame = !state.sections[0].is_empty();
        // The section, its steel, the reference load, and the cuts at midspan and for shear.
        let ([width, depth, steel, fc, fy], reference, [middle, side]) = match (self, is_frame) {
            (Self::Bn50, true) => (BN50, 1000e3, [xy(1350.0, 0.0), xy(675.0, 0.0)]),
            (Self::Bn50, false) => (BN50, 1000e3, [xy(1650.0, 250.0), xy(975.0, 250.0)]),
            (Self::Tunnel, true) => (TUNNEL, 3500e3, [xy(2570.0, 2855.0), xy(730.0, 2855.0)]),
            (Self::Tunnel, false) => (TUNNEL, 3500e3, [xy(2740.0, 1325.0), xy(830.0, 1325.0)]),
        };
        let above_floor = Selection::matching(move |point| self == Self::Bn50 || point.y > 900.0);
        let cut = |point| {
            Cut::new(point, Vector::x()).through(above_floor.clone()).resultant(model, state)
        };
        let (moment, shear) = (cut(middle)?.moment.z.abs(), cut(side)?.force.y.abs());

        let rectangle =
            Rectangle { width, effective_depth: depth, concrete_strength: fc, yield_strength: fy };
        let mut annex = NationalAnnex::UNFACTORED;
        annex.shear_coefficient = 0.15;
        let resistance =
            eurocode2::concrete_resistance(&Section::new(width, depth, steel, fc)?, 0.0, &annex)?;
        Ok(Checks {
            bending: self.load(reference)
                * bending::resistance(&rectangle, steel, &PartialFactors::UNITY)?
                / moment,
            shear: self.load(reference) * resistance / shear,
        })
    }

    /// The load at the first step at which a bar has yielded, in a run of level 3 or 4.
    ///
    /// # Errors
    /// If there is no such file.
    pub fn run_to_failure(self, level: usize) -> Outcome<(Option<f64>, Results)> {
        let mut analysis = example(&self.file(level))?.analysis()?;
        let mut first_yield = None;
        while let Some(load) = analysis.step().map(|step| step.load) {
            let has_yielded = || {
                let state = analysis.snapshot();
                let mut bars = state.points().filter(|result| result.point.axis.is_some());
                bars.any(|bar| bar.condition.plastic_strain > 0.0)
            };
            first_yield = first_yield.or_else(|| has_yielded().then(|| self.load(load)));
        }
        Ok((first_yield, analysis.finish()))
    }
}

/// b, d, As, fc and fy. The beam's fy is the mean of its bars; Larsen takes the roof's lowest.
const BN50: [f64; 5] = [300.0, 450.0, 1100.0, 37.2, 480.0];
const TUNNEL: [f64; 5] = [960.0, 615.0, 4200.0, 45.0, 460.0];
