//! The limit of a condition that an analysis decides.

use crate::error::Result;

/// The last argument at which `holds` is true, going from `inside` to `outside`, by bisection.
pub(crate) fn boundary(
    holds: &mut dyn FnMut(f64) -> Result<bool>,
    mut inside: f64,
    mut outside: f64,
) -> Result<f64> {
    for _ in 0..60 {
        if (outside - inside).abs() <= 1e-10 * inside.abs() {
            break;
        }
        let middle = 0.5 * (inside + outside);
        *(if holds(middle)? { &mut inside } else { &mut outside }) = middle;
    }
    Ok(inside)
}
