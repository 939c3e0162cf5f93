//! The result files of a safety format.

use ferrocrete_codes::safety::{DesignResistance, MaterialValues, SafetyFormat};
use ferrocrete_model::CurveQuantities;
use serde_json::json;

use crate::{
    ModelFile, Units,
    output::{OutputError, OutputFolder, html},
};

/// A design resistance, for a folder in which each of its analyses has a folder of results.
#[derive(Debug, Clone)]
pub struct DesignSummary {
    title: String,
    units: Units,
    format: &'static str,
    design: DesignResistance,
    warnings: Vec<String>,
}

impl DesignSummary {
    /// The files that [`write`](Self::write) makes.
    pub const FILES: [&str; 2] = ["report.html", "summary.json"];

    /// Gathers what the analyses of a file found, and their `warnings`.
    pub fn new(
        file: &ModelFile,
        format: &SafetyFormat,
        design: DesignResistance,
        mut warnings: Vec<String>,
    ) -> Self {
        warnings.extend(design.warning.map(|warning| warning.to_string()));
        let (title, units) = (file.model().title().into(), file.notes().units.clone());
        Self { title, units, format: format.name(), design, warnings }
    }

    /// Shows the resistance as a moment, if the load on the curve is one.
    pub fn of_curve(self, quantities: CurveQuantities) -> Self {
        Self { units: self.units.of_curve(quantities), ..self }
    }

    /// The folder for the analysis with these values.
    pub fn folder(values: MaterialValues) -> String {
        values.name().replace(' ', "-")
    }

    /// The main results, each with its label.
    pub fn key_figures(&self) -> Vec<(&'static str, String)> {
        let (design, force) = (&self.design, |load| self.units.show_force(load));
        let mut figures =
            vec![("Design resistance", force(design.resistance)), ("Format", self.format.into())];
        for (values, peak) in &design.peaks {
            figures.push(("Peak load", format!("{} with {} values", force(*peak), values.name())));
        }
        figures.extend(design.variation.map(|value| ("Variation", format!("{value:.3}"))));
        figures.push(("Resistance factor", format!("{:.3}", design.resistance_factor)));
        figures.push(("Model factor", format!("{:.3}", design.model_factor)));
        figures
    }

    /// Those of the materials, the analyses and the format.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Writes the [files](Self::FILES), and puts them in place.
    ///
    /// # Errors
    /// If one cannot be written.
    pub fn write(&self, mut folder: OutputFolder) -> Result<(), OutputError> {
        let (mut links, mut peaks) = (String::new(), json!({}));
        for &(values, peak) in &self.design.peaks {
            let (own, name) = (Self::folder(values), values.name());
            links += &format!("<li><a href=\"{own}/report.html\">With {name} values</a></li>");
            peaks[own] = peak.into();
        }
        let body = html::key_figures(&self.key_figures()) + &html::warnings(&self.warnings);
        let title = if self.title.is_empty() { "Design resistance" } else { &self.title };
        let page = html::page(title, &format!("{body}<h2>Analyses</h2><ul>{links}</ul>"));
        let summary = json!({
            "format": 1,
            "title": self.title,
            "safety_format": self.format,
            "design_resistance": self.design.resistance,
            "resistance_factor": self.design.resistance_factor,
            "model_factor": self.design.model_factor,
            "variation": self.design.variation,
            "peak_loads": peaks,
            "warnings": self.warnings,
        });
        folder.write(Self::FILES[0], page)?;
        folder.write(Self::FILES[1], format!("{summary:#}\n"))?;
        folder.commit()
    }
}
