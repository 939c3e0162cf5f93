//! Plates and shells against closed forms and published results.

mod cases;
mod concrete;
mod large;
mod mixed;

use ferrocrete::prelude::*;
use ferrocrete_tests::Outcome;
use ferrocrete_tests::shells::{PLATES, SHAPES, SHELLS};

/// A section force at the end of the analysis.
fn force(results: &Results, name: &str, point: Point) -> Outcome<f64> {
    let field = results.last_snapshot().shell_field(results.model(), Selection::all())?;
    Ok(field.at(point)?.forces.get(name).ok_or("no such force")?)
}

/// The displacement of the node at a point, at the end of the analysis.
fn moved(results: &Results, point: Point) -> Outcome<Vector> {
    Ok(results.last_snapshot().displacements
        [Selection::nearest(point).nodes(results.model().mesh())?[0]])
}

#[test]
fn thin_plates_do_not_lock() -> Outcome {
    for (plate, shape) in PLATES.iter().flat_map(|plate| SHAPES.map(|shape| (plate, shape))) {
        let ratio = plate.ratio(shape, 12)?;
        assert!((ratio - 1.0).abs() < 0.02, "{}, {shape}: {ratio}", plate.name);
    }
    Ok(())
}

/// With 32 spans a side, or 16 where that is enough. The constant strain of linear triangles needs
/// 48 in Cook's membrane.
#[test]
fn the_standard_shells_come_within_two_percent() -> Outcome {
    for (shell, shape) in SHELLS.iter().flat_map(|shell| SHAPES.map(|shape| (shell, shape))) {
        let is_stiff = shape == CellShape::Tri3 && shell.name.starts_with("Cook");
        let mut ratio = shell.ratio(shape, 16)?;
        if (ratio - 1.0).abs() >= 0.02 {
            ratio = shell.ratio(shape, if is_stiff { 48 } else { 32 })?;
        }
        assert!((ratio - 1.0).abs() < 0.02, "{}, {shape}: {ratio}", shell.name);
    }
    Ok(())
}
