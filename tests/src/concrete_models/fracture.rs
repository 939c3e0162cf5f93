//! Fracture tests on plain concrete.

use ferrocrete::prelude::Results;

use super::{measured, run_edited};
use crate::Outcome;

/// The crack model that the specimens' files have.
pub const HORDIJK: &str = "type = \"total_strain_crack\"\ntension = \"hordijk\"";
/// Rankine plasticity.
pub const RANKINE: &str = "type = \"rankine\"";
/// Multi-fixed cracks that carry practically no shear.
pub const MULTI_FIXED_WITHOUT_SHEAR: &str =
    "type = \"multi_fixed_crack\"\nshear_retention = { type = \"constant\", factor = 0.001 }";

/// One test.
#[derive(Debug)]
pub struct Specimen {
    /// The name of its file under `examples/specimens/`.
    pub name: &'static str,
    /// Who ran it.
    pub title: &'static str,
    /// What its load is plotted against.
    pub abscissa: &'static str,
    data: &'static str,
    /// The edit that ends the analysis soon after the peak.
    pub shortened: (&'static str, &'static str),
}

/// All the tests.
pub const SPECIMENS: [Specimen; 3] = [
    Specimen {
        name: "gregoire",
        title: "Grégoire et al. (2013)",
        abscissa: "Mouth opening (mm)",
        data: "gregoire-half-notched-d50.csv",
        shortened: ("length = 0.2", "length = 0.05"),
    },
    Specimen {
        name: "garcia-alvarez",
        title: "García-Álvarez et al. (2012)",
        abscissa: "Mouth opening (mm)",
        data: "garcia-alvarez-mixed-mode-d80.csv",
        shortened: ("length = 0.125", "length = 0.05"),
    },
    Specimen {
        name: "winkler",
        title: "Winkler (2001)",
        abscissa: "Lift (mm)",
        data: "winkler-l-panel.csv",
        shortened: ("value = 1 ", "value = 0.3 "),
    },
];

impl Specimen {
    /// Analyses it with the keys `law` as its crack model, and one more `edit` of its file.
    ///
    /// # Errors
    /// If the model is not valid.
    pub fn run(&self, law: &str, edit: (&str, &str)) -> Outcome<Results> {
        run_edited(&format!("specimens/{}.toml", self.name), &[(HORDIJK, law), edit])
    }

    /// The lower and upper edge of the measured curves, in kN. They are alike for a single curve.
    ///
    /// # Errors
    /// If the data cannot be read.
    pub fn band(&self) -> Outcome<[Vec<(f64, f64)>; 2]> {
        let rows = measured(self.data)?;
        let edge = |column: usize| rows.iter().map(|row| (row[0], row[column])).collect();
        Ok([edge(1), edge(rows.first().ok_or("the curve is empty")?.len() - 1)])
    }
}
