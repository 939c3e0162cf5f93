//! Comparisons with the Eurocode 2 columns of the laboratory tables, which were computed
//! independently. `FERROCRETE_REFERENCE_DATA` names the folder that holds the tables.

use std::collections::HashMap;

use crate::NationalAnnex;
use crate::error::Result;
use crate::punching::{self, Column, Load, Slab};
use crate::safety::ModelUncertainty;
use crate::shear::{self, Section, Stirrups};
use crate::testing::close;

const ANNEX: &NationalAnnex = &NationalAnnex::UNFACTORED;

struct Row<'a>(HashMap<&'a str, &'a str>);

impl Row<'_> {
    fn number(&self, column: &str) -> f64 {
        self.0[column].parse().unwrap()
    }
}

/// Checks every row, and the table's stated mean and variation of test over prediction.
fn compare(table: &str, statistics: [f64; 2], predict: fn(&Row) -> Result<f64>) -> Result<()> {
    let folder = std::env::var("FERROCRETE_REFERENCE_DATA").expect("FERROCRETE_REFERENCE_DATA");
    let text = std::fs::read_to_string(std::path::Path::new(&folder).join(table)).unwrap();
    let (header, body) = text.split_once('\n').unwrap();
    let mut ratios = Vec::new();
    for line in body.lines() {
        let row = Row(header.trim().split(',').zip(line.split(',')).collect());
        let (found, expected) = (predict(&row)? / 1e3, row.number("V_EC2_kN"));
        // The tables are rounded to 0.1 kN.
        assert!((found - expected).abs() <= 0.05 + 1e-3 * expected, "{found} for {line}");
        ratios.push(row.number("V_test_kN") / found);
    }
    let sample = ModelUncertainty::from_sample(&ratios)?;
    close([sample.mean(), sample.variation()], statistics, 5e-3);
    Ok(())
}

#[test]
#[ignore = "needs FERROCRETE_REFERENCE_DATA"]
fn slender_beams() -> Result<()> {
    compare("beams-slender.csv", [1.07, 0.113], |row| {
        let [b, d, area, fc] = ["b_mm", "d_mm", "As_mm2", "fc_MPa"].map(|name| row.number(name));
        shear::eurocode2::resistance(&Section::new(b, d, area, fc)?, 0.0, ANNEX)
    })
}

/// The table applies the rule for loads near supports beyond av = 2d too, so those beams are
/// compared at av = 2d, with the table's amount of stirrups.
#[test]
#[ignore = "needs FERROCRETE_REFERENCE_DATA"]
fn deep_beams() -> Result<()> {
    compare("beams-deep.csv", [1.79, 0.306], |row| {
        let [b, d, rho, fc] = ["b_mm", "d_mm", "rho_pct", "fc_MPa"].map(|name| row.number(name));
        let plates = row.number("load_plate_mm") + row.number("support_plate_mm");
        let clear_span = row.number("a_mm") - 0.5 * plates;
        let span = clear_span.min(2.0 * d);
        let mut section = Section::new(b, d, rho / 100.0 * b * d, fc)?;
        if row.number("rho_v_pct") > 0.0 {
            let area = row.number("rho_v_pct") / 100.0 * b * clear_span / span;
            section = section.with_stirrups(Stirrups::new(area, row.number("fyv_MPa"))?);
        }
        shear::eurocode2::resistance_near_support(&section, span, 0.0, ANNEX)
    })
}

#[test]
#[ignore = "needs FERROCRETE_REFERENCE_DATA"]
fn punched_slabs() -> Result<()> {
    compare("slabs-punching.csv", [1.14, 0.165], |row| {
        let [c, d, rho, fc, fy] =
            ["column_size_mm", "d_mm", "rho_pct", "fc_MPa", "fy_MPa"].map(|name| row.number(name));
        let round = row.0["column_shape"] == "circle";
        let column = if round { Column::circular(c)? } else { Column::rectangular(c, c)? };
        let slab = Slab::new(d, rho / 100.0, fc, fy)?;
        Ok(punching::eurocode2::verify(&column, &slab, &Load::new(1.0)?, ANNEX)?.concrete)
    })
}
