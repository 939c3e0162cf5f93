//! What is shown beside results, and never enters an analysis.

use ferrocrete_model::CurveQuantities;

use crate::output::significant;

/// Additions to a report. Start from the default, and set what applies.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Notes {
    /// The names of the model's units.
    pub units: Units,
    /// What a test of the structure measured.
    pub reference: Reference,
    /// The columns round which slabs are checked for punching.
    pub punching: Vec<crate::PunchingCheck>,
    /// The text of the model file, for the report's appendix.
    pub model_text: Option<String>,
}

/// Measured results, in the units of the model and for the whole specimen.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Reference {
    /// The largest load.
    pub peak_load: Option<f64>,
    /// Points of (displacement, load).
    pub curve: Vec<(f64, f64)>,
    /// Where they come from.
    pub source: Option<String>,
}

/// The names of the units, by default N and mm. They convert none of the model's values.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Units {
    /// The unit of force.
    pub force: String,
    /// The unit of length.
    pub length: String,
}

impl Default for Units {
    fn default() -> Self {
        Self { force: "N".into(), length: "mm".into() }
    }
}

impl Units {
    /// A force with its unit. From 10,000 N up, that is kN.
    pub fn show_force(&self, force: f64) -> String {
        let (size, unit) = self.force_unit_for(force);
        format!("{} {unit}", significant(force / size, 4))
    }

    /// A length with its unit.
    pub fn show_length(&self, length: f64) -> String {
        format!("{} {}", significant(length, 3), self.length)
    }

    /// The units in which to show the load and the displacement of a curve.
    pub fn of_curve(&self, quantities: CurveQuantities) -> Self {
        let mut units = self.clone();
        if quantities.load_is_moment {
            units.force = format!("{} {}", self.force, self.length);
        }
        if quantities.displacement_is_rotation {
            units.length = "rad".into();
        }
        units
    }

    /// The unit of stress.
    pub(crate) fn stress(&self) -> String {
        if *self == Self::default() {
            "MPa".into()
        } else {
            format!("{}/{}²", self.force, self.length)
        }
    }

    /// The size and the name of the unit in which to show forces up to `largest`.
    pub(crate) fn force_unit_for(&self, largest: f64) -> (f64, &str) {
        match (self.force.as_str(), largest.abs()) {
            ("N", 1e4..) => (1e3, "kN"),
            ("N mm", 1e5..) => (1e6, "kN m"),
            _ => (1.0, &self.force),
        }
    }
}
