mod barcode;
mod geometry;
mod rules;
mod theory;

use std::f64::consts::PI;

use super::model_code_2010::{self as mc, Level};
use super::*;
use crate::error::Result;
use crate::testing::{close, rejects};
use crate::{NationalAnnex, PartialFactors};

const DEPTH: f64 = 239.0;
const DESIGN: &PartialFactors = &PartialFactors::DESIGN;

fn square() -> Column {
    Column::rectangular(400.0, 400.0).unwrap()
}

/// The basement slab of Bølviken (2013).
fn slab() -> Slab {
    Slab::new(DEPTH, 0.0112168, 35.0, 500.0)
        .and_then(|slab| slab.with_aggregate_size(20.0))
        .unwrap()
}

/// Rings 120 mm apart, from 100 mm outwards.
fn rings(count: u32, bars: u32, diameter: f64) -> ShearReinforcement {
    let rings: Vec<_> =
        (0..count).map(|i| Ring { distance: f64::from(100 + 120 * i), bars }).collect();
    ShearReinforcement::new(&rings, diameter, 500.0, 35.0).unwrap()
}
