//! Sections that are valid, but probably not what was meant.
//!
//! The tests are of ratios, which hold in any units.

use std::ops::RangeInclusive;

use ferrocrete_codes::brief;
use ferrocrete_materials::Law;

use crate::{Bar, Part, Section, SectionMaterial};

/// The area of all bars over that of the regions. Codes ask for 0.13 % to 8 %.
const STEEL_RATIOS: RangeInclusive<f64> = 2e-4..=0.2;
/// The area of one bar over that of the regions: a wire of 3 mm in 70 m².
const LEAST_BAR: f64 = 1e-7;
/// The modulus of a part over that of the first region.
const MODULAR_RATIOS: RangeInclusive<f64> = 0.02..=200.0;
/// The strength of a bar over its modulus, from mild steel to glass fibres.
const STRENGTH_RATIOS: RangeInclusive<f64> = 5e-4..=0.1;
/// A tendon under 20 MPa has this strain.
const LEAST_PRESTRAIN: f64 = 1e-4;

impl Section {
    /// What deserves a second look: concrete below 12 MPa, and values that seem to be in other
    /// units than the rest.
    pub fn warnings(&self) -> Vec<String> {
        let materials = self.regions().iter().map(|region| &region.material);
        let mut warnings = Vec::new();
        for weak in materials.filter_map(|material| material.concrete_strengths()?.warning()) {
            if !warnings.contains(&weak) {
                warnings.push(weak);
            }
        }
        let area = self.gross_properties().area;
        let first = |doubt: &dyn Fn(&Bar) -> Option<String>| {
            let mut bars = self.bars().iter().enumerate();
            bars.find_map(|(index, bar)| Some(format!("{} {}", Part::Bar(index), doubt(bar)?)))
        };
        warnings.extend(first(&|bar| self.odd_size(bar, area)).or_else(|| self.odd_ratio(area)));
        warnings.extend(self.odd_modulus().or_else(|| first(&odd_strength)));
        warnings
    }

    fn odd_size(&self, bar: &Bar, area: f64) -> Option<String> {
        let (diameter, own) = (rounded(bar.diameter()), rounded(bar.area));
        // A diameter beside an area may be that of one wire of many, or of the duct round them.
        let fill = bar.area / bar.diameter().powi(2);
        let verdict = if bar.area < LEAST_BAR * area || fill > 1e5 {
            "next to nothing beside the section: is it in other units?"
        } else if bar.diameter() > 2.0 * self.size || fill < 0.01 {
            "which cannot fit: is the diameter an area, or in other units?"
        } else {
            return None;
        };
        Some(format!("has a diameter of {diameter} and an area of {own}, {verdict}"))
    }

    fn odd_ratio(&self, area: f64) -> Option<String> {
        let ratio = self.bars().iter().map(|bar| bar.area).sum::<f64>() / area;
        (ratio > 0.0 && !STEEL_RATIOS.contains(&ratio)).then(|| {
            format!(
                "the bars are {} % of the section: is a diameter an area, or are their sizes in \
                 other units?",
                rounded(100.0 * ratio)
            )
        })
    }

    fn odd_modulus(&self) -> Option<String> {
        let usual = self.regions()[0].material.modulus();
        let regions =
            self.regions().iter().enumerate().map(|(i, r)| (Part::Region(i), &r.material));
        let bars = self.bars().iter().enumerate().map(|(i, bar)| (Part::Bar(i), &bar.material));
        let is_odd = |(_, material): &(Part, &SectionMaterial)| {
            material.modulus() > 0.0 && !MODULAR_RATIOS.contains(&(material.modulus() / usual))
        };
        regions.chain(bars).find(is_odd).map(|(part, material)| {
            format!(
                "{part} has a modulus of {}, but {} of {}: are their moduli and strengths in the \
                 same units?",
                rounded(material.modulus()),
                Part::Region(0),
                rounded(usual)
            )
        })
    }
}

fn odd_strength(bar: &Bar) -> Option<String> {
    if bar.prestrain != 0.0 && bar.prestrain.abs() < LEAST_PRESTRAIN {
        let stress = rounded(bar.material.stress(bar.prestrain));
        return Some(format!("has a prestress of only {stress}: is it in other units?"));
    }
    let strain = bar.material.yield_strain.or(bar.material.tension_limit)?;
    (!STRENGTH_RATIOS.contains(&strain) && bar.material.stress(strain) > 0.0).then(|| {
        format!(
            "yields or breaks at a strain of {}: are its strength and modulus in the same units?",
            rounded(strain)
        )
    })
}

/// To three digits.
fn rounded(value: f64) -> String {
    brief(format!("{value:.2e}").parse().unwrap_or(value))
}
