//! Ready-made members against hand calculations, and tables of them.

use std::{f64::consts::TAU, ops::ControlFlow};

use approx::assert_relative_eq;
use ferrocrete::{
    members::{Beam, SlabColumn, Wall},
    predict::{Family, Resolution, Specimens},
    prelude::*,
};
use ferrocrete_tests::{Outcome, size_effect::PlainBeam};

const STRENGTH: f64 = 40.0;
const YIELD: f64 = 400.0;

fn materials() -> Outcome<(Concrete, Steel)> {
    Ok((Concrete::from_mean_strength(STRENGTH)?, Steel::new(200e3, YIELD)?))
}

/// The plastic moment of a layer of bars, with a rectangular stress block.
fn moment(area: f64, depth: f64, width: f64) -> f64 {
    area * YIELD * (depth - area * YIELD / (2.0 * STRENGTH * width))
}

#[test]
fn a_beam_with_stirrups_reaches_its_plastic_moment() -> Outcome {
    let (concrete, steel) = materials()?;
    let beam = Beam::new(200.0, 400.0, 3600.0, concrete)?
        .with_shear_span(1200.0)?
        .with_bars(350.0, 900.0, steel.clone())?
        .with_stirrups(0.005, steel)?
        .with_refinement(0.5)?;
    let results = beam.model()?.run()?;
    let by_hand = 2.0 * moment(900.0, 350.0, 200.0) / 1200.0;
    assert_relative_eq!(results.peak_load(), by_hand, max_relative = 0.08);
    assert_eq!(results.failure_mode(), FailureMode::Flexure);
    Ok(())
}

/// Model Code 2010 was fitted to such tests. An arch would carry half as much again.
#[test]
fn a_large_beam_with_little_steel_fails_at_its_diagonal_crack() -> Outcome {
    let beam = PlainBeam { depth: 1000.0, ratio: 0.0075, strength: 35.0 };
    let found = beam.predict()?;
    assert_relative_eq!(found.capacity, beam.by_model_code()?, max_relative = 0.15);
    assert_eq!(found.failure_mode, FailureMode::DiagonalTension);
    Ok(())
}

/// Both end zones yield, and the axial load is carried at the toe.
#[test]
fn a_slender_wall_reaches_its_plastic_moment() -> Outcome {
    let (concrete, steel) = materials()?;
    let (tie, axial) = (0.04 * 200.0 * 100.0 * YIELD, 200e3);
    let wall = Wall::new(1200.0, 3600.0, 100.0, concrete)?
        .with_ends(200.0, 100.0, 0.04, steel.clone())?
        .with_horizontal_bars(0.01, steel)?
        .with_axial_load(axial)?;
    let by_hand = (tie * 1000.0 + axial * 550.0) / 3600.0;
    assert_relative_eq!(wall.model()?.run()?.peak_load(), by_hand, max_relative = 0.1);
    Ok(())
}

/// The fan of yield lines: V = 2π m r / (r_support − r_column).
#[test]
fn a_thin_slab_reaches_its_yield_line_load() -> Outcome {
    let (concrete, steel) = materials()?;
    let slab = SlabColumn::new(120.0, 200.0, 1500.0, concrete)?
        .with_mesh(100.0, 0.006, steel)?
        .with_refinement(0.5)?;
    let by_hand = TAU * moment(0.6, 100.0, 1.0) * 1540.0 / 1300.0;
    assert_relative_eq!(slab.model()?.run()?.peak_load(), by_hand, max_relative = 0.15);
    Ok(())
}

#[test]
fn rows_come_in_order_and_neither_a_bad_one_nor_a_measured_value_changes_the_others() -> Outcome {
    let table = "specimen,b_mm,d_mm,a_mm,As_mm2,fc_MPa,V_test_kN\n\
                 A,150,250,750,600,30,50\nB,150,0.25,750,600,30,50\nC,150,250,750,600,30,5000\n";
    let mut outcomes = Vec::new();
    let coarse = Resolution::default().with_refinement(0.5)?;
    Specimens::parse(Family::SlenderBeams, "t.csv", table)?.predict(&coarse, |row, outcome| {
        outcomes.push((row.name().to_owned(), outcome.map(|found| found.capacity)));
        ControlFlow::Continue(())
    });
    let [(a, Ok(first)), (b, Err(error)), (c, Ok(last))] = &outcomes[..] else {
        panic!("{outcomes:?}");
    };
    assert_eq!([a, b, c], ["A", "B", "C"]);
    assert_eq!(first, last);
    assert!(error.to_string().starts_with("t.csv:3: `d_mm` is 0.25"), "{error}");
    Ok(())
}
