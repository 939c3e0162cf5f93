//! A search for a root that cannot miss it.

use std::convert::Infallible;

/// A root of a continuous `function` that is negative far to the left and positive far to the
/// right. It widens a bracket from `start`, beginning with `step`, and closes it to round-off.
pub(super) fn try_root<E>(
    start: f64,
    mut step: f64,
    function: &mut dyn FnMut(f64) -> Result<f64, E>,
) -> Result<f64, E> {
    const MAX_TRIALS: usize = 200;
    let resolution = f64::EPSILON * step;
    let (mut a, mut at_a) = (start, function(start)?);
    let (mut b, mut at_b) = (a, at_a);
    for _ in 0..MAX_TRIALS {
        if at_b == 0.0 || (at_a < 0.0) != (at_b < 0.0) {
            break;
        }
        (a, at_a) = (b, at_b);
        b -= step.copysign(at_a);
        at_b = function(b)?;
        step *= 2.0;
    }
    // The Illinois method. Every third trial bisects, which bounds their number.
    for trial in 1..=MAX_TRIALS {
        if at_b == 0.0 || (b - a).abs() <= 4.0 * f64::EPSILON * b.abs() + resolution {
            break;
        }
        let share = if trial % 3 == 0 { 0.5 } else { at_b / (at_b - at_a) };
        let next = b + share * (a - b);
        let at_next = function(next)?;
        if (at_next < 0.0) == (at_b < 0.0) {
            at_a /= 2.0;
        } else {
            (a, at_a) = (b, at_b);
        }
        (b, at_b) = (next, at_next);
    }
    Ok(b)
}

/// [`try_root`] for a function that cannot fail.
pub(super) fn root(start: f64, step: f64, function: impl Fn(f64) -> f64) -> f64 {
    let Ok(root) = try_root::<Infallible>(start, step, &mut |x| Ok(function(x)));
    root
}
