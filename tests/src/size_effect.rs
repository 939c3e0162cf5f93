//! Beams without stirrups of any size, beside the shear resistance of Model Code 2010.

use ferrocrete::{
    codes::{
        PartialFactors,
        shear::{
            Section,
            model_code_2010::{Forces, Level, capacity},
        },
    },
    predict::{Family, Prediction, Resolution, Specimens},
};

use crate::Outcome;

/// A beam of 300 mm width, whose shear span is three times its effective depth.
#[derive(Debug, Clone, Copy)]
pub struct PlainBeam {
    /// The effective depth.
    pub depth: f64,
    /// The ratio of its tension steel.
    pub ratio: f64,
    /// The mean cylinder strength.
    pub strength: f64,
}

impl PlainBeam {
    const WIDTH: f64 = 300.0;

    fn steel_area(self) -> f64 {
        self.ratio * Self::WIDTH * self.depth
    }

    /// Its analysis as a row of the slender table.
    ///
    /// # Errors
    /// If a value is out of range.
    pub fn predict(self) -> Outcome<Prediction> {
        let cells = [Self::WIDTH, self.depth, 3.0 * self.depth, self.steel_area(), self.strength];
        let row = cells.map(|cell| format!("{cell:.0}")).join(",");
        let table = format!("b_mm,d_mm,a_mm,As_mm2,fc_MPa\n{row}\n");
        let specimens = Specimens::parse(Family::SlenderBeams, "beam", &table)?;
        Ok(specimens.as_slice()[0].predict(&Resolution::default())?)
    }

    /// The shear force in kN at level II, one depth from the load, with no partial factors.
    ///
    /// # Errors
    /// If a value is out of range.
    pub fn by_model_code(self) -> Outcome<f64> {
        let section = Section::new(Self::WIDTH, self.depth, self.steel_area(), self.strength)?;
        let forces = Forces { shear: 1.0, moment: 2.0 * self.depth, ..Forces::default() };
        Ok(capacity(&section, &forces, Level::II, &PartialFactors::UNITY)?.total / 1e3)
    }
}
