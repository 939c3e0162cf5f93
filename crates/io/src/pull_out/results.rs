//! The result files of a pull-out.

use serde_json::json;

use super::PullOutResults;
use crate::{
    Units,
    output::{Csv, OutputError, OutputFolder, Plot, Series, html, significant},
};

impl PullOutResults {
    /// The files that [`write`](Self::write) makes.
    pub const FILES: [&str; 4] = ["curve.csv", "profile.csv", "report.html", "summary.json"];

    /// The main results, each with its label.
    pub fn key_figures(&self) -> Vec<(&'static str, String)> {
        let (units, mut figures) = (Units::default(), Vec::new());
        if let Some(peak) = self.peak {
            let (force, slip) =
                (units.show_force(peak.force), units.show_length(peak.loaded_end_slip));
            figures.push(("Peak force", format!("{force} at {slip}")));
        }
        figures.push(("Free end slips from", units.show_force(self.test.onset().force)));
        if let Some(fitted) = self.fit() {
            let listed = self
                .fitted()
                .into_iter()
                .map(|(key, value)| format!("{key} = {}", significant(value, 4)));
            figures.push(("Fitted curve", listed.collect::<Vec<_>>().join(", ")));
            figures.push(("Misfit", format!("{:.1} % of the area", 100.0 * fitted.area_error)));
        }
        if let Some(lengths) = &self.lengths {
            figures.push(("Length in service", units.show_length(lengths.service)));
            figures.push(("Length at failure", units.show_length(lengths.ultimate)));
        }
        figures
    }

    /// Whether the bar breaks first, and whether a length lies outside those tested.
    pub fn warnings(&self) -> Vec<String> {
        let broken = self.peak.filter(|peak| peak.breaks_bar);
        let broken = broken.map(|_| "the bar breaks before the bond reaches its peak".to_owned());
        let of_lengths = self.lengths.iter().flat_map(|own| own.warnings.clone());
        self.warnings
            .iter()
            .chain(self.bond.warnings())
            .cloned()
            .chain(broken)
            .chain(of_lengths)
            .collect()
    }

    /// Writes the [files](Self::FILES), and puts them in place.
    ///
    /// # Errors
    /// If one cannot be written.
    pub fn write(&self, mut folder: OutputFolder) -> Result<(), OutputError> {
        let mut curve = Csv::new(["loaded_end_slip", "free_end_slip", "force"]);
        for at in &self.curve {
            curve.number(at.loaded_end_slip).number(at.free_end_slip).number(at.force).end_row();
        }
        let mut profile = Csv::new(["distance", "slip", "bond_stress", "strain", "force"]);
        for at in self.peak.iter().flat_map(|peak| self.test.profile(peak)) {
            profile.number(at.distance).number(at.slip).number(at.bond_stress);
            profile.number(at.strain).number(at.force).end_row();
        }
        let contents = [curve.as_str(), profile.as_str(), &self.report(), &self.summary()];
        Self::FILES
            .into_iter()
            .zip(contents)
            .try_for_each(|(name, text)| folder.write(name, text))?;
        folder.commit()
    }

    /// The fitted parameters, by their keys in a file.
    fn fitted(&self) -> Vec<(&'static str, f64)> {
        let Some(bond) = self.fit().map(|fitted| fitted.parameters) else { return Vec::new() };
        let mut keys = vec![
            ("strength", bond.rise.strength),
            ("peak_slip", bond.rise.peak_slip),
            ("exponent", bond.rise.exponent),
            ("decay", bond.decay),
        ];
        keys.extend(bond.half_slip.map(|slip| ("half_slip", slip)));
        keys
    }

    fn summary(&self) -> String {
        let fit = self.fit().map(|fitted| {
            let mut fit = json!({
                "area_error": fitted.area_error,
                "peak_force_error": fitted.peak_force_error,
                "peak_slip_error": fitted.peak_slip_error,
            });
            self.fitted().into_iter().for_each(|(key, value)| fit[key] = value.into());
            fit
        });
        let summary = json!({
            "format": Self::FORMAT,
            "title": self.title,
            "peak_force": self.peak.map(|peak| peak.force),
            "peak_slip": self.peak.map(|peak| peak.loaded_end_slip),
            "onset_force": self.test.onset().force,
            "fit": fit,
            "service_length": self.lengths().map(|lengths| lengths.service),
            "ultimate_length": self.lengths().map(|lengths| lengths.ultimate),
            "warnings": self.warnings(),
        });
        format!("{summary:#}\n")
    }

    fn report(&self) -> String {
        let loaded = self.curve.iter().map(|at| (at.loaded_end_slip, at.force / 1e3));
        let free = self.curve.iter().map(|at| (at.free_end_slip, at.force / 1e3));
        let mut forces = Plot::new("Slip (mm)", "Force (kN)")
            .with_series(Series::line("loaded end", loaded))
            .with_series(Series::line("free end", free).dashed());
        if let Some((_, readings)) = &self.fit {
            let measured = readings.iter().map(|at| (at.loaded_end_slip, at.force / 1e3));
            forces = forces.with_series(Series::markers("readings", measured));
        }
        let last = self.curve.iter().map(|at| at.loaded_end_slip).fold(0.0, f64::max);
        let slips = (0..=200).map(|index| last * (f64::from(index) / 200.0).powi(2));
        let bond = Plot::new("Slip (mm)", "Bond stress (MPa)")
            .with_series(Series::line("", slips.map(|slip| (slip, self.bond.stress(slip)))));
        let mut body = html::key_figures(&self.key_figures()) + &html::warnings(&self.warnings());
        body += &format!(
            "<h2>Force and slip</h2>{}<h2>Bond curve</h2>{}",
            forces.to_svg(),
            bond.to_svg()
        );
        if let Some(peak) = &self.peak {
            let stresses =
                self.test.profile(peak).into_iter().map(|at| (at.distance, at.bond_stress));
            let plot = Plot::new("Distance from the free end (mm)", "Bond stress (MPa)");
            body += &format!(
                "<h2>At the peak</h2>{}",
                plot.with_series(Series::line("", stresses)).to_svg()
            );
        }
        html::page(&self.title, &body)
    }
}
